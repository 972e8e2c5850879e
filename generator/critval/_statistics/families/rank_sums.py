"""Statistics of how far apart several rank sums lie: those of independent groups, and of treatments in blocks."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ... import _laws as laws
from ..._designs.blocks import Blocks
from ..._errors import LimitError
from ..._laws import tuning
from ..._laws.base import Law, Scale
from ..._laws.null import ENOUGH, Null
from ..._laws.route import NO_ROUTE, Route, cheapest, check_memory
from ..._laws.size_lattice import Ranks, peak, points_up_to
from ..._laws.sweeps import Cuts, GridCuts, Region, Tick
from ..._laws.transforms import Root
from ..._samples.observations import Observations
from ..base import Case, Grid, Observed, Statistic
from ..mann_whitney import STATISTIC as MANN_WHITNEY
from ..records import Extent
from ..request import limit_near
from ..tails import LARGE_ONLY

if TYPE_CHECKING:
    from ..._laws.block_sums import BlockSums, Dispersion

# ---- What it takes to count the groups' rank sums jointly

#: The limit of the exact methods.
MOST_WORK = 1.05e12
_MOST_CELLS, _MOST_OBSERVATIONS = 2.5e8, 20_000
# Counting a whole tie at each step takes time to plan. It is tried only where counting one observation at a time costs
# more than the first figure, and for no more observations than the second.
_BY_TIES_FROM, _BY_TIES_UP_TO = 1e8, 500


def box_work(sizes: Sequence[int], spacing: float = 1) -> float:
    """The cells of the last box times the boxes on the way; infinite if the last is too large."""
    sizes, total = sorted(sizes), sum(sizes)
    if len(sizes) > 9 or total > _MOST_OBSERVATIONS:
        return math.inf
    cells = math.prod(size * (total - size) * spacing + 1 for size in sizes[:-1])
    if cells > _MOST_CELLS:
        return math.inf
    ways = [1]  # Ascending sizes so far, by the last of them.
    for size in sizes:
        ways = list(accumulate(ways + [0] * (size + 1 - len(ways))))
    return (cells + 100_000) * sum(ways)


def _cells(points: Any, spacing: float) -> Any:
    others = points.sum(axis=1, keepdims=True) - points
    return (points * others * spacing + 1)[:, :-1].prod(axis=1)


def _by_observations(sizes: Sequence[int], ranks: Ranks, law: Callable[[Ranks], Law]) -> Route:
    """For a walk that is within the limit. Without ties only half of each box is kept."""
    target, spacing, kept = tuple(sorted(sizes)), 2 / ranks.step, 0.5 if ranks.mirrored else 1
    cells = _cells(points_up_to(target, ordered=True), spacing)
    cost = float(cells.sum()) * kept * tuning.BOX_CELL + len(cells) * tuning.BOX
    memory = 8 * kept * peak(target, lambda points: _cells(points, spacing), ordered=True)
    return Route("boxes of rank sums", cost, memory, lambda: law(ranks))


def untied_walk(sizes: Sequence[int], law: Callable[[Ranks], Law]) -> Route:
    """The way to a `law` of three or more groups' rank sums."""
    return _by_observations(sizes, Ranks.untied(sum(sizes)), law)


def tied_walk(sizes: Sequence[int], doubled: Any, law: Callable[[Ranks], Law]) -> Route:
    """The same, given these doubled mid-ranks."""
    ranks = Ranks(doubled)
    if box_work(sizes, 2 / ranks.step) > MOST_WORK:
        return NO_ROUTE
    route = _by_observations(sizes, ranks, law)
    if route.cost >= _BY_TIES_FROM and len(doubled) <= _BY_TIES_UP_TO:
        walk = laws.group_sums.quickest_walk(tuple(sorted(sizes)), ranks.scores)
        build = partial(law, Ranks(doubled, by_ties=True))
        route = cheapest(route, Route("boxes by ties", walk.cost, walk.memory, build, tuning.TIED_GROUPS_FACTOR))
    return route.capped()


def two_untied_groups(sizes: Sequence[int]) -> Route:
    """The way to the law of twice a rank sum's distance from its mean."""
    product = laws.partitions.GaussianBinomial(*sorted(sizes))
    return laws.partitions.ProductLaw(product, Scale(-math.prod(sizes), 2)).route()


def two_groups(size: int, doubled: Any, budget: float) -> Route:
    """The way to the same law given ties. Counting shows which values are attained."""
    sums = laws.subset_sums.Sums(doubled - len(doubled) - 1, size)
    return sums.counting if sums.counting.is_within(tuning.A_FEW_SECONDS) else sums.route(budget)


def sweep_extent(heavy_from: int) -> Extent:
    """Three groups need the most memory in a large table. From `heavy_from` on, those with more groups need 1.5 GB."""
    return Extent(
        shipped=40,
        most=54,
        splittable=False,
        memory=lambda largest: max(0.6 * largest**6, 1.5e9 if largest >= heavy_from else 2e8),
    )


class RankSumsOfGroups(Statistic):
    """A measure of how far apart the groups' rank sums lie. With two groups it follows from Mann and Whitney's U."""

    tails = LARGE_ONLY

    def within_limit(self, case: Case) -> bool:
        return MANN_WHITNEY.within_limit(case) if len(case.sizes) == 2 else box_work(case.sizes) <= MOST_WORK


# ---- Statistics that measure how far apart the treatments' rank sums lie, when each block is ranked by itself

# The most blocks, by the number of treatments.
_MOST_BLOCKS = {2: 100_000_000, 3: 750, 4: 200, 5: 50, 6: 20, 7: 10, 8: 6, 9: 4, 10: 3, 11: 2, 12: 2}
LIMIT = f"{_MOST_BLOCKS[3]} blocks of three treatments; with more treatments, far fewer blocks"


def friedman_value(sums: BlockSums, doubled: NDArray[np.int64]) -> Fraction:
    """Friedman's statistic, corrected for ties, from twice the mid-ranks."""
    centred = (doubled - sums.k - 1).sum(axis=0).tolist()
    return (sums.k - 1) * Fraction(sum(total**2 for total in centred), 4) / sums.squares


def block_sums(doubled: NDArray[np.int64]) -> BlockSums:
    return laws.block_sums.BlockSums(Counter(map(tuple, np.sort(doubled, axis=1).tolist())))


def null_of_blocks(sums: BlockSums, measure: Dispersion) -> Null:
    """Of Friedman's statistic, or of the range of the rank sums, given each block's ties."""
    k, most = sums.k, sums.b * (sums.k - 1)

    def approximation(continuity: bool) -> Law:
        if measure is laws.block_sums.Dispersion.SQUARES:
            return laws.approximate.chi_square_law(k - 1, most)
        lattice = Scale(-sums.b, 2) if k == 2 else Scale(0, sums.unit.numerator, sums.unit.denominator)
        return normal_range(k, sums.squares / (k - 1), most, lattice, continuity)

    return Null(
        route=lambda _: sums.route(measure),
        support=(0, most),
        approximation=approximation,
        sampler=lambda: sums.sampler(measure),
        large=sums.b >= 4 * ENOUGH,
    )


class RankSumsInBlocks(Statistic):
    design: Blocks = Blocks(reach={2: 200, 3: 200, 4: 60, 5: 25, 6: 12, 7: 7, 8: 4})
    tails = LARGE_ONLY
    extent = Extent(shipped=200, most=200, splittable=False, memory=lambda largest: 4e8 if largest > 3 else 3e7)

    @property
    @abstractmethod
    def measure(self) -> Dispersion: ...

    @abstractmethod
    def value(self, sums: BlockSums, doubled: NDArray[np.int64]) -> Fraction:
        """The statistic, from twice the mid-ranks: a row for each block."""

    @abstractmethod
    def moments(self, case: Case) -> tuple[Fraction, ...]: ...

    def within_limit(self, case: Case) -> bool:
        k, b = case.sizes
        return b <= _MOST_BLOCKS.get(k, 1)

    def null(self, case: Case) -> Null:
        null = null_of_blocks(laws.block_sums.BlockSums.untied(*case.sizes), self.measure)
        return null._replace(moments=partial(self.moments, case))

    def observe(self, data: Observations) -> Observed:
        doubled = self.design.ranked(data)
        case, sums = Case(doubled.shape[::-1]), block_sums(doubled)
        if not sums.b:
            return Observed([0], case, degenerate="Every block is tied throughout")
        observed = with_ties(Observed([self.value(sums, doubled)], case), doubled)
        return observed._replace(null=null_of_blocks(sums, self.measure).capped()) if observed.tied else observed

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        each = laws.block_sums.untied_laws(int(grid.sizes[0, 0]), grid.sizes[:, 1].tolist(), self.measure)
        return GridCuts.of(list(map(Cuts.cutter(regions, tick), each)))


def with_ties(observed: Observed, doubled: NDArray[np.int64]) -> Observed:
    """With the number of observations that are tied within their blocks, and a note of it."""
    same = np.diff(np.sort(doubled, axis=1), axis=1) == 0
    tied = int(np.count_nonzero(np.pad(same, ((0, 0), (1, 0))) | np.pad(same, ((0, 0), (0, 1)))))
    note = f"{tied:,} observations are tied within their blocks; the null distribution is conditional on the ties."
    return observed._replace(tied=tied, notes=(note,)) if tied else observed


# ---- What the two ranges of rank sums share: that of groups, and that of treatments in blocks


def counted_moments(statistic: Statistic, case: Case) -> tuple[Fraction, Fraction]:
    """A range's mean and variance have no formula, so they come from its counts."""
    if not statistic.within_limit(case):
        limit = limit_near(statistic, case)
        raise LimitError(f"the moments of {statistic.name} come from its counts, which are past their limit ({limit})")
    route = statistic.null(case).tabulated()
    check_memory(route.memory, f"the exact distribution of {statistic.name}", "its moments come from it")
    return laws.enumerated.mean_and_variance(*route.build().counts())


def normal_range(k: int, variance: Fraction, most: int, lattice: Scale, continuity: bool) -> Law:
    """The range of k independent normal values with this variance, for a statistic that is at most `most`."""
    return laws.approximate.Approximation(
        curve=laws.approximate.normal_range(k),
        origin=0,
        unit=Root(variance).value,
        support=(0, most),
        correction=lattice.spacing / 2 if continuity else 0,
        lattice=lattice,
    )
