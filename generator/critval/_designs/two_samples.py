"""Two independent samples."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from .._common.decimals import plain
from .._errors import CritvalError
from .._samples.differences import Gridded, comparable_less, shifted
from .._samples.numbers import Numbers
from .._samples.observations import Observations
from .._samples.reader import Reader
from .base import DIGITS, Option, Size, SizeRows, Sizes
from .groups import MOST_GROUPS, Independent


@dataclass(frozen=True, kw_only=True)
class TwoSamples(Independent):
    kind = "two samples"
    samples: ClassVar[tuple[int, float]] = (2, 2)
    sizes = (Size("m", "First size"), Size("n", "Second size"))
    matrix = True

    #: Whether ties between the samples are broken, rather than conditioned on.
    breaks_ties: bool = False

    def grids(self, largest: int) -> list[SizeRows]:
        sizes = max(0, largest - self.smallest + 1)
        pairs = np.triu_indices(sizes) if self.symmetric else np.indices((sizes, sizes)).reshape(2, -1)
        return [np.column_stack(tuple(pairs)) + self.smallest]

    def cells(self, largest: int) -> int:
        return largest * (largest + 1) // 2 if self.symmetric else largest**2

    @property
    def options(self) -> tuple[Option, ...]:
        return Option("mu", "the hypothesised shift, taken from the first sample (default 0)"), DIGITS

    def _numbers(self, reader: Reader) -> tuple[list[Numbers], Fraction]:
        reader.count_samples(2)
        samples, mu = reader.rounded(reader.numbers()), reader.shift
        if mu:
            reader.need_distances()
            unit = reader.unit.of_differences().name
            shift = f"{plain(mu)} {unit}" if unit else plain(mu)
            reader.notes.append(f"The first sample is taken less mu = {shift}.")
        return samples, mu

    def arrange(self, reader: Reader) -> Any:
        pooled = reader.pooled(comparable_less(*self._numbers(reader)))
        if not self.breaks_ties:
            reader.note_ties(pooled)
        elif np.minimum(*pooled.tallies).any():
            reader.note_ties(pooled, "ties between the samples are broken in the way least favourable to rejection")
        else:
            reader.note_ties(pooled, "no tie is between the samples, so none matters")
        self.check(reader.name, pooled.sizes)
        return pooled


@dataclass(frozen=True, kw_only=True)
class TwoUnranked(TwoSamples):
    def on_one_grid(self, data: Observations) -> Gridded:
        """Finite samples, the first less `mu`, as integers over a denominator."""
        return data.arranged or shifted(data.to_digits(), data.shift)

    def arrange(self, reader: Reader) -> Gridded:
        samples, mu = self._numbers(reader)
        reader.need_distances()
        reader.need_finite(samples)
        if reader.unit.name:
            reader.notes.append(f"The values are in {reader.unit.name}.")
        grid = shifted(samples, mu)
        if all((sample == grid.samples[0][0]).all() for sample in grid.samples):
            reader.note_flat()
        return grid


@dataclass(frozen=True, kw_only=True)
class TwoOrMore(TwoSamples):
    """Tables are for two samples, but data may have more."""

    samples = (2, MOST_GROUPS)


@dataclass(frozen=True, kw_only=True)
class Quartered(TwoSamples):
    """The first sample has quartiles among its values, and the second divides by four."""

    def check(self, test: str, sizes: Sizes) -> None:
        m, n = sizes
        if m % 4 != 3 or n % 4:
            raise CritvalError(f"{test} needs sizes m = 4k + 3 and n = 4j, such as 15 and 12, not {m} and {n}")

    def scaled(self, sizes: Sizes, share: Fraction) -> Sizes:
        m, n = super().scaled(sizes, share)
        return m // 4 * 4 + 3, -(-n // 4) * 4

    def grids(self, largest: int) -> list[SizeRows]:
        sizes = [(m, n) for m in range(3, largest + 1, 4) for n in range(4, largest + 1, 4)]
        return [np.array(sizes, np.int64).reshape(-1, 2)]

    def cells(self, largest: int) -> int:
        return (largest // 4 + 1) ** 2
