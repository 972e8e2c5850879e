"""Page's L, for a trend across treatments in blocks."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._designs.blocks import Blocks
from .._designs.working import Working, added, figure
from .._laws import spearman_counts
from .._laws.base import HIGH, Scale
from .._laws.null import ENOUGH, Null
from .._laws.route import Route
from .._laws.sweeps import GridCuts, Region, Tick
from .._laws.tuning import A_MINUTE
from .._samples.observations import Observations
from . import findings
from .base import Case, Grid, Observed, Statistic
from .families.rank_sums import with_ties
from .findings import Finding
from .records import DUNN, MID_RANKS, SAME_TREATMENTS, Extent, FollowUp, Layout, Mirror, Text
from .tails import TREND

if TYPE_CHECKING:
    from .._laws.convolved import Term
    from .._laws.pairings import Pairings
    from .._laws.simulated import Sampler

# The most blocks, and the most of bk⁵, which is about 144 times the variance.
_MOST_BLOCKS, _MOST_SPREAD = 10_000, 3 * 10**9


def _scale(k: int, b: int) -> Scale:
    return Scale(b * math.comb(k + 2, 3))


def _sampler(doubled: NDArray[np.int64]) -> Sampler:
    places = np.arange(1, doubled.shape[1] + 1)

    def draw(rng: np.random.Generator, count: int) -> Any:
        return rng.permuted(np.broadcast_to(doubled, (count, *doubled.shape)), axis=2).sum(axis=1) @ places / 2

    return laws.simulated.Sampler(draw, 20 * doubled.size)


class _GivenTies:
    """L for blocks that hold these doubled mid-ranks. Blocks with the same pattern of ties share a law."""

    def __init__(self, doubled: NDArray[np.int64]) -> None:
        self._doubled, (b, k) = doubled, doubled.shape
        ascending, places = np.sort(doubled), np.arange(1, k + 1)
        least, most = (sum((ascending @ order).tolist()) for order in (places[::-1], places))
        self._ascending = ascending[ascending[:, 0] < ascending[:, -1]]
        self._scale = Scale(least, int(np.gcd.reduce(np.diff(ascending), axis=None)), 2)
        self._support = Fraction(least, 2), Fraction(most, 2)
        squares = sum(((doubled - k - 1) ** 2).sum(axis=1).tolist())
        self._moments = Fraction(b * k * (k + 1) ** 2, 4), Fraction(k * (k + 1) * squares, 48)

    def _is_kept(self, pattern: tuple[int, ...]) -> bool:
        return len(set(pattern)) == len(pattern) <= spearman_counts.LARGEST

    def _block(self, pattern: tuple[int, ...]) -> Pairings:
        return laws.pairings.Pairings(np.arange(1, len(pattern) + 1), np.array(pattern))

    def _term(self, pattern: tuple[int, ...], times: int) -> Term:
        keys: Sequence[int]
        if self._is_kept(pattern):
            counts, step = spearman_counts.counts(len(pattern)), 2
            keys = range(len(counts))
        else:
            law = self._block(pattern).counting.build()
            keys, counts = law.counts()
            step = law.scale.step
        stride = step // self._scale.step
        spread = [0] * ((keys[-1] - keys[0]) * stride + 1)
        for key, count in zip(keys, counts, strict=True):
            spread[(key - keys[0]) * stride] = count
        return laws.convolved.Term(spread, times)

    def _route(self, budget: float) -> Route:
        deviation = math.sqrt(self._moments[1]) / self._scale.spacing
        patterns = Counter(map(tuple, self._ascending.tolist()))
        route = laws.convolved.route(
            deviation, len(patterns), lambda: [self._term(*each) for each in patterns.items()], self._scale
        )
        for pattern in patterns:
            if route.is_within(A_MINUTE) and not self._is_kept(pattern):
                block = self._block(pattern).counting
                route = route._replace(cost=route.cost + 2 * block.cost, memory=max(route.memory, block.memory))
        return route.capped()

    def null(self) -> Null:
        return Null(
            route=self._route,
            support=self._support,
            lattice=self._scale,
            moments=lambda: self._moments,
            sampler=lambda: _sampler(self._doubled),
            large=len(self._ascending) >= ENOUGH,
        )


class Page(Statistic):
    name = "page"
    design = Blocks(reach=dict.fromkeys(range(2, 13), _MOST_BLOCKS))
    tails = TREND
    follow_up = FollowUp(("signed-rank", "sign", DUNN), ordinal="sign")

    text = Text(
        title="Page's trend test",
        aliases=("page-l", "pages-l", "page-trend"),
        symbol="L",
        summary="L = Σ j·Rⱼ",
        definition=(
            "Rank the k treatments within each of the b blocks. With the treatments in their expected order, and Rⱼ "
            "the rank sum of the jth, L = R₁ + 2R₂ + … + kRₖ."
        ),
        notation=(
            "Put the treatments in their expected order. Rank the k treatments within each of the b blocks, and let "
            "Rⱼ be the rank sum of treatment j."
        ),
        formulas=("L = sum_(j=1)^k j R_j",),
        known_as=("L test", "Ordered alternatives, blocks"),
        place=3,
        premises=SAME_TREATMENTS,
        ties=(
            f"{MID_RANKS} For large samples, multiply the variance by 1 − Σ(t³ − t)/(b(k³ − k)), where each tie within "
            "a block has t values."
        ),
        source="Page (1963)",
        use="Do matched measurements rise or fall across treatments in a given order?",
        hypotheses={
            TWO_SIDED: "the values tend to rise or to fall across the treatments in the order given",
            LESS: "the values tend to fall across the treatments in the order given",
            GREATER: "the values tend to rise across the treatments in the order given",
        },
        limit=f"{_MOST_BLOCKS:,} blocks of up to 12 treatments; fewer blocks of up to {spearman_counts.LARGEST}",
        large_sample="L is nearly normal, with mean bk(k + 1)²/4 and variance bk²(k + 1)²(k − 1)/144.",
    )
    extent = Extent(shipped=100, most=1000, splittable=False)
    layout = Layout(
        printed=50,
        book=20,
        example=(4, 6),
        example_alternative=GREATER,
        mirror=Mirror(HIGH, "bk(k + 1)²/2 minus the upper"),
    )

    def within_limit(self, case: Case) -> bool:
        k, b = case.sizes
        return k <= spearman_counts.LARGEST and b <= _MOST_BLOCKS and b * k**5 <= _MOST_SPREAD

    def null(self, case: Case) -> Null:
        (k, b), lattice = case.sizes, _scale(*case.sizes)
        mean, variance = Fraction(b * k * (k + 1) ** 2, 4), Fraction(b * k**2 * (k + 1) ** 2 * (k - 1), 144)

        def terms() -> list[Term]:
            return [laws.convolved.Term(spearman_counts.counts(k), b)]

        return Null(
            route=lambda _: laws.convolved.route(math.sqrt(variance), 1, terms, lattice),
            support=(lattice.offset, b * k * (k + 1) * (2 * k + 1) // 6),
            lattice=lattice,
            moments=lambda: (mean, variance),
            large=b >= ENOUGH,
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_trend_in_blocks(self.design.ranked(data))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        sums = list(enumerate(self.design.rank_sums(data), 1))
        terms, value = (f"{j} × {figure(total)}" for j, total in sums), sum(j * total for j, total in sums)
        return self.design.working(data, names).ending(added("L = ΣjRⱼ", terms, value))

    def observe(self, data: Observations) -> Observed:
        doubled = self.design.ranked(data)
        b, k = doubled.shape
        case = Case((k, b))
        value = Fraction(sum(place * total for place, total in enumerate(doubled.sum(axis=0).tolist(), 1)), 2)
        observed = with_ties(Observed([value], case), doubled)
        if (doubled == k + 1).all():
            return observed._replace(degenerate="The values within each block are all the same")
        if not observed.tied:
            return observed._replace(null=self.limited(case)._replace(sampler=lambda: _sampler(doubled)))
        return observed._replace(null=_GivenTies(doubled).null())

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        k, blocks = int(grid.sizes[0, 0]), grid.sizes[:, 1]
        cuts = laws.partitions.sweep_repeated(spearman_counts.counts(k), blocks, regions, tick)
        for keys in cuts.bound, cuts.accepted:
            keys += _scale(k, 1).offset * blocks[:, None]
        return cuts


STATISTIC = Page()
