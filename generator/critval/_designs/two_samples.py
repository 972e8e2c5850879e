"""Two independent samples."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import CritvalError
from .._samples.data import Data
from .._samples.numbers import comparable
from .._samples.pooled import Pooled
from .base import Design, Example, Size, SizeRows, Sizes, Uniform
from .groups import shifted_samples


@dataclass(frozen=True, kw_only=True)
class TwoSamples(Design):
    kind = "two samples"
    samples = (2, 2)
    sizes = (Size("m", "First size"), Size("n", "Second size"))
    matrix = True

    def grids(self, largest: int) -> list[SizeRows]:
        pairs = np.triu_indices(largest) if self.symmetric else np.indices((largest, largest)).reshape(2, -1)
        return [np.column_stack(tuple(pairs)) + 1]

    def cells(self, largest: int) -> int:
        return largest * (largest + 1) // 2 if self.symmetric else largest**2

    def pooled(self, data: Data, *, broken: bool = False) -> Pooled:
        """The samples ranked together. Ties are conditioned on unless `broken`."""
        data.count_samples(2)
        pooled = Pooled(comparable(data.numbers()))
        if not broken:
            data.note_ties(pooled)
        elif np.minimum(*pooled.tallies).any():
            data.note_ties(pooled, "ties between the samples are broken in the way least favourable to rejection")
        else:
            data.note_ties(pooled, "no tie is between the samples, so none matters")
        self.check(data.name, pooled.sizes)
        return pooled

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        return shifted_samples(sizes, uniform)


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
