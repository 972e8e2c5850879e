"""Two measurements on each of n subjects: their differences, or how they go together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import choice
from .._common.words import counted
from .._samples.numbers import Numbers, comparable, exact_differences, floats_will_do
from .._samples.observations import Observations, Options, Parsed, Reader
from .._samples.pooled import Pooled
from .base import DIGITS, Design, Example, Option, Size, Sizes, Uniform, listed
from .working import Working, half, term


def is_pratt(options: Options) -> bool:
    """Whether zero differences are ranked before they are left out (Pratt 1959)."""
    zeros = "drop" if options.zeros is None else options.zeros
    return choice(zeros, "zeros", ("drop", "pratt"), {"wilcox": "drop"}) == "pratt"


@dataclass(frozen=True, kw_only=True)
class Differences(Design):
    """The differences within pairs; or one sample, less its hypothesised median."""

    kind = "pairs"
    samples = (1, 2)
    matched = True

    @property
    def options(self) -> tuple[Option, ...]:
        return (
            Option("mu", "the hypothesised median (default 0)"),
            Option("zeros", "drop (default) zero differences, or rank them first with pratt"),
            DIGITS,
        )

    def _mu(self, data: Parsed) -> Fraction:
        if len(data.kept) == 1:
            return data.mu(data.unit)
        mu = data.shift
        if mu:
            data.need_distances()
        return mu

    def _centred(self, data: Parsed, samples: list[Numbers]) -> tuple[NDArray[Any], NDArray[np.float64]]:
        """Values with the signs of the differences and the order of their sizes; and the differences as floats."""
        mu = self._mu(data)
        if data.digits is None and abs(mu) <= 1e300:
            with np.errstate(invalid="ignore"):
                floats = samples[0].floats - sum(sample.floats for sample in samples[1:]) - float(mu)
            as_given = len(samples) == 1 and not mu and samples[0].longer is None
            if as_given or floats_will_do(samples, mu, np.append(np.abs(floats), 0)):
                return floats, floats
        grid = exact_differences(samples, mu, data.digits)
        return grid.samples[0], grid.floats()

    def _drop_zeros(self, reader: Reader, zeros: int, others: int) -> None:
        reader.drop(zeros, "zero difference")
        reader.zeros_dropped = zeros
        if not others:
            reader.note_degenerate("Every difference is zero")

    def differences(self, data: Observations) -> tuple[NDArray[Any], Pooled, int]:
        """The non-zero differences, their sizes ranked, and how many zeros rank below them."""
        return data.arranged

    def arrange(self, reader: Reader) -> Any:
        pratt = is_pratt(reader.options)
        reader.count_samples(1, 2)
        samples = reader.matched()
        reader.need_distances()
        values, floats = self._centred(reader, samples)
        reader.note_rounding(floats, about_zero=True)
        kept = values[values != 0]
        zeros = len(values) - len(kept)
        if not (pratt and len(kept)):
            self._drop_zeros(reader, zeros, len(kept))
            zeros = 0
        if zeros:
            reader.notes.append(
                f"Ranked {counted(zeros, 'zero difference')}, then left out their ranks (Pratt's method)."
            )
        pooled = Pooled([np.abs(kept)])
        reader.note_ties(pooled)
        return kept, pooled, zeros

    def laid_out(self, data: Observations, names: Sequence[str]) -> tuple[str, list[tuple[str, Any]], NDArray[Any]]:
        """How the differences are taken; the columns that show it; and values with their signs and order of size."""
        samples, mu = data.listed(), self._mu(data)
        grid = exact_differences(samples, mu, data.digits)
        (values,) = grid.samples
        shown = (Fraction(int(d), grid.denominator) if abs(d) <= grid.reach else "∞" if d > 0 else "−∞" for d in values)
        formula = " − ".join([*names, term(mu)] if mu or len(names) == 1 else names)
        columns = [(name, sample.floats) for name, sample in zip(names, samples, strict=True)]
        return f"Take each difference, d = {formula}.", [*columns, ("d", shown)], values

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        signed = [(2 * place + 1 + int(2 * uniform())) * (1 if uniform() < 0.8 else -1) for place in range(sizes[0])]
        signed = [-abs(value) if place in (1, 4) else value for place, value in enumerate(signed)]
        y = [10 + max(0, -min(signed)) + int(30 * uniform()) for _ in signed]
        x = [value + difference for value, difference in zip(y, signed, strict=True)]
        pairs = sorted(zip(x, y, strict=True), key=lambda _: uniform())
        x, y = map(list, zip(*pairs, strict=True))
        text = f"Each subject is measured twice. The values of x are {listed(x)}, and those of y, in the same order, "
        return Example(f"{text}{listed(y)}. Are the differences centred on 0?", [x, y])


@dataclass(frozen=True, kw_only=True)
class Signs(Differences):
    def signs(self, data: Observations) -> tuple[int, int]:
        """How many differences are positive, and how many are not zero."""
        return data.arranged

    def arrange(self, reader: Reader) -> tuple[int, int]:
        is_pratt(reader.options)  # The option is checked, though signs are the same either way.
        if reader.count_samples(1, 2) == 1:
            ((numbers, _, counts),) = reader.tallies()
            samples = [numbers]
        else:
            samples, counts = reader.matched(), None
        values, floats = self._centred(reader, samples)
        reader.note_rounding(floats, about_zero=True)
        above, zeros, below = (
            int(part.sum() if counts is None else counts[part].sum()) for part in (values > 0, values == 0, values < 0)
        )
        self._drop_zeros(reader, zeros, above + below)
        return above, above + below


@dataclass(frozen=True, kw_only=True)
class Pairs(Design):
    """Two variables, each ranked by itself; or one series, against its order."""

    kind = "pairs"
    samples = (1, 2)
    matched = True
    one_scale = False
    sizes = (Size("n", "Pairs"),)

    smallest: int = 2

    @property
    def options(self) -> tuple[Option, ...]:
        return (DIGITS,)

    def named(self, names: Sequence[str]) -> Sequence[str]:
        """The names of both variables, from those of the samples."""
        return ["order", names[0] or "the series"] if len(names) == 1 else names

    def _note_series(self, reader: Reader) -> None:
        reader.names = self.named(reader.names)
        reader.notes.append("The one series was tested against its order, so a positive correlation is a rising trend.")
        index = getattr(reader.samples[0], "index", None)
        if hasattr(index, "year") and not getattr(index, "is_monotonic_increasing", True):
            reader.notes.append("The dates of its index do not ascend; to test against them, give the index as well.")

    def ranked(self, data: Observations) -> tuple[Pooled, Pooled]:
        """Each variable ranked. Ties are conditioned on."""
        return data.arranged[0]

    def arrange(self, reader: Reader) -> tuple[tuple[Pooled, Pooled], list[Numbers]]:
        if is_series := reader.count_samples(1, 2) == 1:
            self._note_series(reader)
        first, second = reader.variables()
        # The order of a series is never rounded.
        variables = [first if is_series else reader.rounded([first])[0], *reader.rounded([second])]
        x, y = (Pooled(comparable([variable])) for variable in variables)
        self.check(reader.name, x.sizes)
        reader.ties = [x.counts, y.counts]
        reader.tied = int(((x.counts[x.codes[0]] > 1) | (y.counts[y.codes[0]] > 1)).sum())
        if len(x.counts) == 1 or len(y.counts) == 1:
            reader.note_degenerate("One variable has the same value throughout")
        elif reader.tied:
            reader.notes.append(
                f"{reader.tied:,} observations are tied in x or in y; the null distribution is conditional on the ties."
            )
        return (x, y), variables

    def laid_out(self, data: Observations, names: Sequence[str], *more: tuple[str, Any]) -> Working:
        """The two variables and their ranks, then any further columns."""
        columns: list[tuple[str, Any]] = []
        for name, pooled, values in zip(self.named(names), *data.arranged, strict=True):
            columns += [(name, values.floats), ("rank", map(half, pooled.doubled[pooled.codes[0]]))]
        n = len(columns[0][1])
        return Working.of(f"Rank the n = {n} values of each variable.", n, [*columns, *more])

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        return self.laid_out(data, names)

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        (n,) = sizes
        x, values = ([start + 3 * place + int(3 * uniform()) for place in range(n)] for start in (10, 40))
        y = [values[place] for place in sorted(range(n), key=lambda place: place + 0.7 * n * uniform())]
        return Example(f"The values of x are {listed(x)}, and those of y, in the same order, {listed(y)}.", [x, y])
