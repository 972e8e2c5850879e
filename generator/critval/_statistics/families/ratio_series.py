"""Statistics whose successive counts have a simple ratio."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from ... import _laws as laws
from ..._common.inputs import HALF
from ..._laws.null import Null
from ..._laws.sweeps import GridCuts, Region, Tick
from ..base import Case, Grid, Statistic

if TYPE_CHECKING:
    from ..._laws.ratio_series import Series

_LARGEST = 10_000_000
LIMIT = f"each size up to {_LARGEST:,}"


class SeriesStatistic(Statistic):
    @abstractmethod
    def series(self, case: Case) -> Series: ...

    def within_limit(self, case: Case) -> bool:
        return max(case.sizes) <= _LARGEST

    @abstractmethod
    def moments(self, case: Case) -> tuple[Fraction, ...]: ...

    def null(self, case: Case) -> Null:
        return self.series(case).null(partial(self.moments, case))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return laws.ratio_series.sweep([self.series(case) for case in grid.cases()], regions, tick)


# ---- The binomial law, which the sign test shares at p = 1/2

_MOST_TRIALS = 100_000_000
TRIALS_LIMIT = f"n up to {_MOST_TRIALS:,}"


class Successes(SeriesStatistic):
    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _MOST_TRIALS

    def series(self, case: Case) -> Series:
        return laws.ratio_series.binomial_series(case.sizes[0], case.parameter or HALF)

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        (n,), p = case.sizes, case.parameter or HALF
        return n * p, n * p * (1 - p)
