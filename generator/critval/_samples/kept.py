"""Data that have been read, set aside so that more can be said of them later."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .data import Data
from .numbers import Numbers


class KeptData(Data):
    """It holds nothing of the caller's that could change, or that could fail to pickle."""

    @classmethod
    def of(cls, data: Data) -> KeptData:
        return cls(
            name=data.name,
            samples=[None] * len(data.samples),
            options={key: data.options[key] for key in ("mu", "digits") if key in data.options},
            alternative=data.alternative,
            dropped=data.dropped - data.zeros_dropped,  # An interval keeps the zeros.
            flat=data.flat,
            unit=data.unit,
            kept=data.kept,
            ties=data.ties,
            zeros_dropped=data.zeros_dropped,
            outcomes=data.outcomes,
            table=data.table,
        )

    def tallies(self) -> list[tuple[Numbers, NDArray[np.int64] | None]]:
        return [(sample.numbers, sample.counts) for sample in self.kept]

    def matched(self, unit: str = "pair") -> list[Numbers]:
        return self.numbers()

    def variables(self) -> list[Numbers]:
        return self.numbers()

    def note_rounding(self, floats: NDArray[np.float64], *, about_zero: bool = False) -> None:
        """The test has said it already."""
