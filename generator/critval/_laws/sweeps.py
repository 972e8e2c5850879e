"""The cuts of many laws at once, as arrays: what a sweep over a grid of sizes returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._errors import LimitError
from .base import Cut, Law

#: Told how many more cells are finished.
Tick: TypeAlias = Callable[[int], object]


class Region(NamedTuple):
    """A tail, and its share of α."""

    side: int
    share: Fraction


class Cuts(NamedTuple):
    """One law's cuts, one for each region."""

    denominator: int
    cuts: list[Cut]
    error_bound: float | None

    @classmethod
    def of(cls, law: Law, regions: Sequence[Region]) -> Cuts:
        sides = dict.fromkeys(region.side for region in regions)
        found = {side: iter(law.cuts(side, [r.share for r in regions if r.side == side])) for side in sides}
        return cls(law.scale.denominator, [next(found[region.side]) for region in regions], law.error_bound)

    @classmethod
    def cutter(cls, regions: Sequence[Region], tick: Tick) -> Callable[[Law], Cuts]:
        """A function that cuts a law and reports one cell done."""

        def cut(law: Law) -> Cuts:
            cuts = cls.of(law, regions)
            tick(1)
            return cuts

        return cut


@dataclass
class GridCuts:
    """A row for each cell, a column for each region. A mass of 0 means no region; NaN, that floats could not tell."""

    bound: NDArray[Any]
    accepted: NDArray[np.int64]
    mass: NDArray[np.float64]
    total: NDArray[np.float64]
    denominator: NDArray[np.int64]
    #: The standard error of each simulated bound.
    error: NDArray[np.float64] | None = None
    #: For each cell, the law's `error_bound`, or 0.
    error_bound: NDArray[np.float64] | None = None

    @classmethod
    def of(cls, rows: Sequence[Cuts], continuous: bool = False) -> GridCuts:
        shape = len(rows), len(rows[0].cuts)
        table = cls(
            np.zeros(shape, float if continuous else np.int64), np.zeros(shape, np.int64),
            np.zeros(shape), np.ones(shape), np.ones(len(rows), np.int64), np.zeros(shape) if continuous else None,
        )  # fmt: skip
        table.error_bound = np.array([row.error_bound or 0.0 for row in rows])
        for index, row in enumerate(rows):
            table.put(index, row)
        return table

    @classmethod
    def from_kernel(cls, found: NDArray[np.float64]) -> GridCuts:
        """From the `found` array that the sweeping kernels fill."""
        bound, accepted, mass, total = np.moveaxis(found, -1, 0)
        return cls(bound.astype(np.int64), accepted.astype(np.int64), mass, total, np.ones(len(found), np.int64))

    def put(self, index: int, row: Cuts) -> None:
        if any(cut.doubt for cut in row.cuts):
            raise LimitError(
                "alpha is too small, or too close to a tail probability, for an exact table at these sizes"
            )
        self.denominator[index] = row.denominator
        self.bound[index] = [cut.bound or 0 for cut in row.cuts]
        self.accepted[index] = [cut.accepted or 0 for cut in row.cuts]
        # Small counts are kept as counts, so that the sum of two tails is rounded only once.
        chances = [cut.chance for cut in row.cuts]
        self.mass[index] = [c.mass if c.total < 2**53 else c.reported()[0] for c in chances]
        self.total[index] = [c.total if c.total < 2**53 else 1 for c in chances]
        if self.error is not None:
            self.error[index] = [cut.error or 0.0 for cut in row.cuts]

    def doubtful(self) -> list[int]:
        return np.unique(np.flatnonzero(np.isnan(self.mass)) // self.mass.shape[1]).tolist()


def share_array(shares: Sequence[Fraction]) -> NDArray[np.float64]:
    """Shares in the form that the kernels compare with."""
    rows = [(s, s.numerator, s.denominator) if s.denominator < 2**53 else (s, 0, 0) for s in shares]
    return np.array(rows, float).reshape(-1, 3)
