"""Statistics that are sums of squared cell counts."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _laws as laws
from ..._common.inputs import Number
from ..._designs.independent import TwoSamples
from ..._designs.working import MOST_ROWS, Working, figure
from ..._laws.base import Law, Scale
from ..._laws.null import Null
from ..._samples.observations import Observations
from ..base import Case, Observed, Statistic
from ..tails import LARGE_ONLY

if TYPE_CHECKING:
    from ..._laws.simulated import Sampler

#: The most items that are counted into cells.
MOST_ITEMS = 600
#: Past this many cells times items, rounding could show in a p-value, and counting in integers would be slow.
MOST_STEPS = 400_000


def sweep_memory(largest: int) -> float:
    return 3 * largest**3


class OccupancyStatistic(Statistic):
    tails = LARGE_ONLY
    integer = False

    @abstractmethod
    def shape(self, case: Case) -> tuple[int, int, int, Scale]:
        """The arguments of `Occupancy`."""

    @abstractmethod
    def approximation(self, case: Case, moments: tuple[Fraction, Fraction], most: Number) -> Law:
        """The large-sample law of a statistic that has this mean and variance, and is at most `most`."""

    @abstractmethod
    def sampler(self, case: Case) -> Sampler: ...

    def null(self, case: Case) -> Null:
        counts = laws.occupancy.Occupancy(*self.shape(case))
        most = counts.scale.value(counts.n**2)
        return Null(
            route=lambda _: counts.route(),
            support=(0, most),
            moments=counts.moments,
            approximation=lambda _: self.approximation(case, counts.moments(), most),
            sampler=lambda: self.sampler(case),
        )


class GapStatistic(OccupancyStatistic):
    """The cells are bounded by every so many values of the first sample, and the second sample falls in them."""

    design: TwoSamples

    def sampler(self, case: Case) -> Sampler:
        (m, n), (_, cells, every, scale) = case.sizes, self.shape(case)

        def value(squares: Any) -> Any:
            return (scale.offset + scale.step * squares) / scale.denominator

        def by_first(ranks: Any) -> Any:
            before = (ranks - np.arange(1, m + 1))[:, every - 1 :: every]
            return value((np.diff(before, prepend=0, append=n) ** 2).sum(axis=1))

        def by_second(ranks: Any) -> Any:
            cell, places = (ranks - np.arange(1, n + 1)) // every, np.arange(n)
            opened = np.maximum.accumulate(np.where(np.diff(cell, prepend=-1) > 0, places, 0), axis=1)
            return value((2.0 * (places - opened) + 1).sum(axis=1))

        def by_chances(rng: np.random.Generator, count: int) -> Any:
            return value((rng.multinomial(n, rng.dirichlet([every] * cells, count)) ** 2.0).sum(axis=1))

        ways = (
            laws.simulated.rank_draws(m, n).then(by_first),
            laws.simulated.rank_draws(n, m).then(by_second),
            laws.simulated.Sampler(by_chances, 200 * cells),
        )
        return min(ways, key=lambda way: way.weight)

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        case = Case(pooled.sizes)
        _, _, every, scale = self.shape(case)
        return Observed([scale.value(laws.tie_orders.least_squares(*pooled.tallies, every))], case)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        pooled = ranking.pooled
        _, cells, every, _ = self.shape(Case(pooled.sizes))
        if pooled.tied or pooled.size > MOST_ROWS:
            return ranking.table()
        edges = np.sort(pooled.codes[0])[every - 1 :: every]
        counts = np.bincount(edges.searchsorted(pooled.codes[1]), minlength=cells)
        return ranking.table().then(
            f"The cuts are at {', '.join(map(figure, ranking.values[edges]))}.",
            f"From the lowest interval up, the counts of {names[1]} are {', '.join(map(figure, counts))}.",
        )
