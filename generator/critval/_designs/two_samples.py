"""Two independent samples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from .._common.decimals import plain
from .._errors import CritvalError
from .._samples.data import Data
from .._samples.differences import floats_will_do, shifted
from .._samples.numbers import Numbers, comparable
from .._samples.pooled import Pooled
from .base import DIGITS, Design, Example, Option, Size, SizeRows, Sizes, Uniform
from .groups import MOST_GROUPS, shifted_samples
from .working import Ranking, Working


@dataclass(frozen=True, kw_only=True)
class TwoSamples(Design):
    kind = "two samples"
    samples: ClassVar[tuple[int, float]] = (2, 2)
    sizes = (Size("m", "First size"), Size("n", "Second size"))
    matrix = True

    def grids(self, largest: int) -> list[SizeRows]:
        pairs = np.triu_indices(largest) if self.symmetric else np.indices((largest, largest)).reshape(2, -1)
        return [np.column_stack(tuple(pairs)) + 1]

    def cells(self, largest: int) -> int:
        return largest * (largest + 1) // 2 if self.symmetric else largest**2

    @property
    def options(self) -> tuple[Option, ...]:
        return Option("mu", "the hypothesised shift, taken from the first sample (default 0)"), DIGITS

    def _read(self, data: Data) -> tuple[list[Numbers], Fraction]:
        data.count_samples(2)
        samples, unit = data.rounded(data.numbers()), data.unit.of_differences()
        mu = data.mu(unit)
        if mu:
            data.need_distances()
            shift = f"{plain(mu)} {unit.name}" if unit.name else plain(mu)
            data.notes.append(f"The first sample is taken less mu = {shift}.")
        return samples, mu

    def on_one_grid(self, data: Data) -> tuple[list[NDArray[Any]], int]:
        """Finite samples, the first less `mu`, as integers over a denominator."""
        samples, mu = self._read(data)
        data.need_distances()
        data.need_finite(samples)
        if data.unit.name:
            data.notes.append(f"The values are in {data.unit.name}.")
        grid = shifted(samples, mu)
        if all((sample == grid.samples[0][0]).all() for sample in grid.samples):
            data.note_flat()
        return grid.samples, grid.denominator

    def _comparable(self, data: Data) -> list[NDArray[Any]]:
        samples, mu = self._read(data)
        if not mu:
            return comparable(samples)
        if abs(mu) <= 1e300:
            floats = [samples[0].floats - float(mu), samples[1].floats]
            if floats_will_do(samples, mu, np.concatenate(floats)):
                return floats
        return shifted(samples, mu).samples

    def pooled(self, data: Data, *, broken: bool = False) -> Pooled:
        """The samples ranked together. Ties are conditioned on unless `broken`."""
        pooled = Pooled(self._comparable(data))
        if len(pooled.counts) == 1:
            data.note_flat()
        if not broken:
            data.note_ties(pooled)
        elif np.minimum(*pooled.tallies).any():
            data.note_ties(pooled, "ties between the samples are broken in the way least favourable to rejection")
        else:
            data.note_ties(pooled, "no tie is between the samples, so none matters")
        self.check(data.name, pooled.sizes)
        return pooled

    def ranking(self, data: Data, names: Sequence[str]) -> Ranking:
        return Ranking.of(self.pooled(data), names, data)

    def working(self, data: Data, names: Sequence[str]) -> Working:
        return self.ranking(data, names).working()

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        return shifted_samples(sizes, uniform)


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

    def grids(self, largest: int) -> list[SizeRows]:
        sizes = [(m, n) for m in range(3, largest + 1, 4) for n in range(4, largest + 1, 4)]
        return [np.array(sizes, np.int64).reshape(-1, 2)]

    def cells(self, largest: int) -> int:
        return (largest // 4 + 1) ** 2
