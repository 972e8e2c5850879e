"""Designs whose data are counts of outcomes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._common.decimals import level
from .._common.inputs import count
from .._common.words import brief, first_few
from .._errors import CritvalError, LimitError
from .._samples.distributions import labelled, read_probabilities
from .._samples.numbers import is_missing
from .._samples.observations import Observations, Options, Reader
from .._samples.outcomes import are_successes, named_success, read_independent, read_paired, read_table
from .._samples.symbols import label_of, written
from .base import Design, Example, Option, Size, SizeRows, Sizes, Uniform, listed
from .one_sample import DISTRIBUTION

# ---- Counts of outcomes: successes in trials, and observations in cells

_MOST_CELLS, _MOST_UNEQUAL = 1_000_000, 1000

SUCCESS = Option("success", "the outcome that is a success", "LABEL")
TWO_SIDED_RULE = Option("two_sided", "doubled (default), or likelihood as in R and SciPy", "RULE")
_COUNTS = Option("counts", "the data are the cells' counts, or the rows of a table", takes="nothing")
_PROBABILITIES = Option("probabilities", "the cells' probabilities or ratio, as 9:3:3:1 or a=3,b=1", "P", "values")


@dataclass(frozen=True, kw_only=True)
class Trials(Design):
    """n trials, each a success or a failure. The statistic's parameter is the chance of success."""

    kind = "counts"

    @property
    def options(self) -> tuple[Option, ...]:
        return SUCCESS, TWO_SIDED_RULE

    def takes_symbols(self, options: Options) -> bool:
        return True

    def arrange(self, reader: Reader) -> None:
        named = named_success(reader)
        symbols = reader.symbols(lambda kinds: named is None or kinds >= 2, named)
        successes = int(symbols.counts[are_successes(symbols.distinct, reader)].sum())
        trials = int(symbols.counts.sum())
        reader.table, reader.outcomes = [[successes, trials - successes]], [(successes, trials)]

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        outcomes = [int(uniform() < (1 + 2 * parameter) / 3) for _ in range(sizes[0])]
        text = f"Of {sizes[0]} trials, {sum(outcomes)} succeed. Is the chance of success {level(parameter)}?"
        return Example(text, [outcomes])


def _by_label(reader: Reader, labels: list[Any]) -> list[int]:
    """How often each label occurs. Letter case counts only where it tells the labels apart."""
    fold = len(set(map(label_of, labels))) == len(labels)
    places = {label_of(label, fold=fold): k for k, label in enumerate(labels)}
    if len(places) < len(labels):
        raise CritvalError("the probabilities name one cell twice")
    (sample,), counts, missing = reader.items(), [0] * len(labels), 0
    times = Counter(sample.values.tolist()) if sample.counts is None else reader.samples[0]
    for value, number in times.items():
        label = label_of(str(value) if isinstance(value, str) else value, fold=fold)
        if label in places:
            counts[places[label]] += count(number, "each count", 0)
        elif written(value) is None or is_missing(value):
            missing += count(number, "each count", 0)
        else:
            raise CritvalError(f"the sample holds {brief(value)}, but the probabilities are for {first_few(labels)}")
    reader.drop(missing + int((~sample.present).sum()), "missing value")
    if not any(counts):
        raise CritvalError("the sample has no observations")
    return counts


@dataclass(frozen=True, kw_only=True)
class Cells(Design):
    """n observations, each in one cell. The statistic's parameter is the number of cells."""

    kind = "counts"
    measured = False
    crossable = True

    @property
    def options(self) -> tuple[Option, ...]:
        return (*DISTRIBUTION, _COUNTS, _PROBABILITIES)

    def takes_symbols(self, options: Options) -> bool:
        return not (options.counts or options.distribution)

    def takes_tallies(self, options: Options) -> bool:
        return self.takes_symbols(options) and options.cells is None and options.probabilities is None

    def counts(self, data: Observations) -> tuple[list[int], int]:
        """The counts of the occupied cells, at least, and the number of cells."""
        return data.arranged

    def arrange(self, reader: Reader) -> tuple[list[int], Any]:
        cells = reader.parameter
        if cells is not None and cells > _MOST_CELLS:
            raise LimitError(f"cells is past the limit of {_MOST_CELLS:,}")
        if reader.tallied and cells is None and reader.options.distribution is None:
            named = sum(written(key) is not None for key in reader.samples[0])
            counts = reader.symbols(lambda kinds: kinds == named).counts
            if len(counts) < 2:
                raise CritvalError("tallies must give each of two or more cells, or go with cells")
            reader.notes.append(f"The {len(counts):,} values that are tallied are taken as all the cells.")
            return counts.tolist(), len(counts)
        if reader.options.counts and not reader.tallied:
            reader.count_samples(1)
            given = [count(value, "each count", 0) for value in reader.numbers()[0].floats.tolist()]
            if len(given) < 2 or not 0 < sum(given) <= 10**12 or cells not in (None, len(given)):
                raise CritvalError("counts must give each of two or more cells, with a total from 1 to 10¹²")
            return given, len(given)
        if cells is None:
            raise CritvalError(
                f"{reader.name} needs cells, the number of equally likely cells, unless the values are counts"
            )
        if reader.options.distribution is not None:
            reader.count_samples(1)
            ((numbers, _, weights),) = reader.tallies()
            chances = reader.distribution().cdf(reader.measurements(numbers))
            counts = np.bincount(np.minimum((chances * cells).astype(int), cells - 1), weights).astype(np.int64)
            return counts[counts > 0].tolist(), cells
        counts = reader.symbols(lambda kinds: kinds == cells).counts
        if len(counts) > cells:
            raise CritvalError(
                f"the sample has {len(counts):,} distinct values for {cells} cells; measurements need a distribution"
            )
        if not reader.tallied:
            reader.notes.append("Each value is read as the name of a cell, not as a count.")
        return counts.tolist(), cells

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        cells = [int(uniform() ** 2 * parameter) for _ in range(sizes[0])]
        counts = [cells.count(cell) for cell in range(parameter)]
        return Example(f"Are cells with the counts {listed(counts)} equally likely?", [counts], {"counts": True})


@dataclass(frozen=True, kw_only=True)
class UnequalCells(Cells):
    def counts_and_shares(self, data: Observations) -> tuple[list[int], list[Fraction]]:
        """The count and the hypothesised probability of every cell."""
        return data.arranged

    def arrange(self, reader: Reader) -> tuple[list[int], list[Fraction]]:
        reader.count_samples(1)
        options = reader.options
        shares, labels, _, notes = read_probabilities(options.probabilities)
        reader.notes += notes
        if len(shares) > _MOST_UNEQUAL:
            raise LimitError(f"the probabilities are past the limit of {_MOST_UNEQUAL:,} cells")
        if len(shares) < 2 or min(shares) < 1e-100:
            raise CritvalError("probabilities must give two or more cells, each above 0 (at least 1e-100)")
        if reader.parameter not in (None, len(shares)) or options.distribution is not None or options.args is not None:
            raise CritvalError("probabilities say what the cells are, so leave out cells, distribution and args")
        if labels is not None and reader.options.counts:
            reader.samples = [labelled(reader.samples[0])]
        if labels is not None and (reader.tallied or not reader.options.counts):
            counts = _by_label(reader, labels)
            reader.table = [counts]
            return counts, shares
        if reader.tallied:
            symbols = reader.symbols(lambda kinds: kinds == len(shares))
            counts = symbols.counts.tolist()
            reader.notes.append(f"The probabilities go with the tallies in their order: {first_few(symbols.distinct)}.")
        else:
            (sample,) = reader.items()
            if len(sample.values) != len(shares) or not sample.present.all():
                raise CritvalError(
                    f"{len(shares)} probabilities need {len(shares)} counts, not {len(sample.values):,}; "
                    "for single observations, name the cells, as in a=3,b=1"
                )
            counts = [count(value, "each count", 0) for value in sample.values.tolist()]
            if labels is not None:
                reader.notes.append(f"The counts are taken in the order {first_few(labels)}.")
            elif not reader.options.counts:
                reader.notes.append("The values are read as the cells' counts.")
        if len(counts) != len(shares) or not 0 < sum(counts) <= 10**12:
            raise CritvalError(f"counts must give each of the {len(shares)} cells, with a total from 1 to 10¹²")
        reader.table = [counts]
        return counts, shares


# ---- Tables of two rows and two columns: two samples of outcomes, independent or paired


@dataclass(frozen=True, kw_only=True)
class _TwoByTwo(Design):
    kind = "counts"
    samples = (2, 2)

    @property
    def options(self) -> tuple[Option, ...]:
        return SUCCESS, Option("counts", "the data are the rows of a table", takes="nothing")

    def takes_symbols(self, options: Options) -> bool:
        return not options.counts

    def takes_rows(self, options: Options) -> bool:
        return bool(options.counts)


@dataclass(frozen=True, kw_only=True)
class TwoProportions(_TwoByTwo):
    """Two independent samples of outcomes, given the successes in both together."""

    crossable = True
    sizes = (Size("m", "First size"), Size("n", "Second size"), Size("s", "Successes in all", may_be_zero=True))

    def read(self, test: str, written: Sequence[Any]) -> Sizes:
        if len(written) != 3:
            raise CritvalError(f"{test} takes three sizes (m, n and s, the successes in all), not {len(written)}")
        m, n, s = written
        return count(m, "a sample size"), count(n, "a sample size"), count(s, "the number of successes", 0)

    def check(self, test: str, sizes: Sizes) -> None:
        m, n, s = sizes
        if s > m + n:
            raise CritvalError(f"samples of {m:,} and {n:,} cannot have {s:,} successes in all")

    def grids(self, largest: int) -> list[SizeRows]:
        m, n = np.indices((largest, largest)).reshape(2, -1) + 1
        each = m + n + 1
        s = np.arange(each.sum()) - np.repeat(np.cumsum(each) - each, each)
        return [np.column_stack((m.repeat(each), n.repeat(each), s))]

    def cells(self, largest: int) -> int:
        return largest**2 * (largest + 2)

    @property
    def options(self) -> tuple[Option, ...]:
        return (*super().options, TWO_SIDED_RULE)

    def arrange(self, reader: Reader) -> None:
        read_independent(reader)

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        m, n, s = sizes
        first = max(min(m, s) - 1, s - n, 0)
        text = f"In the first sample {first} of {m} succeed, and in the second {s - first} of {n}."
        return Example(text, [[first, m - first], [s - first, n - s + first]], {"counts": True})


@dataclass(frozen=True, kw_only=True)
class PairedOutcomes(_TwoByTwo):
    """Pairs of outcomes. The size is the number of pairs whose outcomes differ."""

    kind = "pairs"
    matched = True

    def arrange(self, reader: Reader) -> None:
        read_paired(reader)

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        (n,) = sizes
        second = n // 5
        text = f"Of {3 * n} pairs, {n - second} succeed only the first time and {second} only the second."
        text += f" So n = {n} of them differ."
        return Example(text, [[n, n - second], [second, n]], {"counts": True})


# ---- Tables of counts of any size


@dataclass(frozen=True, kw_only=True)
class CrossTabulated(Design):
    """Samples of categories, or two variables crossed, given both margins. The sizes are the row totals."""

    kind = "counts"
    sizes = ()
    measured = False

    def describe(self, sizes: Sizes) -> str:
        return f"n = {sum(sizes):,}"

    def arrange(self, reader: Reader) -> None:
        read_table(reader)

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        raise NotImplementedError("only a statistic with a table has a worked example")
