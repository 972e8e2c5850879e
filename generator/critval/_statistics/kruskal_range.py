"""The range of the rank sums of equal groups, for comparing every pair at once."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.independent import EqualGroups
from .._designs.working import Working, figure, outcome
from .._laws.base import Law, Scale
from .._laws.null import ENOUGH, Null
from .._laws.route import Route
from .._laws.size_lattice import Ranks
from .._laws.sweeps import Cuts, GridCuts, Region, Tick
from .._samples.observations import Observations
from .._samples.pooled import Pooled
from . import findings
from .base import Case, Grid, Observed
from .families.rank_sums import (
    RankSumsOfGroups,
    counted_moments,
    normal_range,
    sweep_extent,
    tied_walk,
    two_groups,
    two_untied_groups,
    untied_walk,
)
from .families.subset_moments import rank_power_sums
from .findings import Finding
from .records import EACH_TIE, MID_RANKS, RANGE, SAME_GROUPS, FollowUp, Layout, Text

if TYPE_CHECKING:
    from .._laws.simulated import Sampler


def _approximation(case: Case, squares: Fraction, lattice: Scale, continuity: bool) -> Law:
    """`squares` is the sum of the squared, centred mid-ranks."""
    k, n = len(case.sizes), case.sizes[0]
    return normal_range(k, n * squares / (k * n - 1), (k - 1) * n * n, lattice, continuity)


def _sampler(case: Case, doubled: NDArray[np.int64]) -> Sampler:
    def draw(rng: np.random.Generator, count: int) -> Any:
        orders = rng.permuted(np.broadcast_to(doubled, (count, len(doubled))), axis=1)
        return np.ptp(orders.reshape(count, len(case.sizes), -1).sum(axis=2), axis=1) / 2

    return laws.simulated.Sampler(draw, 20 * len(doubled))


def _of_several(case: Case, ranks: Ranks) -> Law:
    return laws.group_sums.range_laws([case.sizes], ranks, lambda law: law)[0]


def _untied(case: Case, budget: float) -> Route:
    if len(case.sizes) == 2:
        return two_untied_groups(case.sizes).then(laws.transforms.Absolute)
    return untied_walk(case.sizes, partial(_of_several, case))


def _given_ties(case: Case, doubled: NDArray[np.int64], budget: float) -> Route:
    if len(case.sizes) == 2:
        return two_groups(case.sizes[0], doubled, budget).then(laws.transforms.Absolute)
    return tied_walk(case.sizes, doubled, partial(_of_several, case))


class KruskalRange(RankSumsOfGroups):
    name = "kruskal-range"
    design = EqualGroups(reach={3: 54, 4: 10, 5: 5, 6: 3})
    follow_up = FollowUp((RANGE,), range="kruskal-range")

    text = Text(
        title="Range of Kruskal-Wallis rank sums",
        aliases=("kruskal-wallis-range", "kw-range"),
        symbol="D",
        summary="largest rank sum less the smallest",
        definition=(
            "Rank all N observations of k groups of equal size n together. D is the largest rank sum less the "
            "smallest. Any two groups whose rank sums differ by the critical value or more are declared different; "
            "if all the groups are alike, the chance of declaring any difference is at most α."
        ),
        notation=(
            "Rank all N observations of k groups of equal size n together. Two groups whose rank sums Rᵢ differ by "
            "the critical value or more are declared different. If all are alike, the chance of declaring any "
            "difference is at most α."
        ),
        formulas=("D = max_i R_i - min_i R_i",),
        known_as=("Nemenyi test, independent groups", "Multiple comparisons, independent groups"),
        place=2,
        premises=SAME_GROUPS,
        ties=f"{MID_RANKS} For large samples, multiply nN(N + 1)/12 by 1 − Σ(t³ − t)/(N³ − N), {EACH_TIE}.",
        source="Nemenyi (1963)",
        use="Which of several samples of equal size differ?",
        hypotheses={TWO_SIDED: "the groups with the largest and the smallest rank sums differ"},
        limit="three groups of up to 54; with more groups, far smaller ones",
        large_sample="D/√(nN(N + 1)/12) is nearly the range of k independent standard normal values.",
    )
    extent = sweep_extent(heavy_from=3)
    layout = Layout(printed=40, book=40, example=(5, 5, 5))

    def null(self, case: Case) -> Null:
        k, n = len(case.sizes), case.sizes[0]
        lattice = Scale(n % 2, 2) if k == 2 else Scale()
        return Null(
            route=partial(_untied, case),
            support=(0, (k - 1) * n * n),
            lattice=lattice,
            moments=partial(counted_moments, self, case),
            approximation=partial(_approximation, case, rank_power_sums(k * n)[0], lattice),
        )

    def _null_on_data(self, pooled: Pooled) -> Null:
        """For equal groups that are not all one value."""
        case, doubled = Case(pooled.sizes), pooled.each(pooled.doubled)
        null = self.limited(case)._replace(
            sampler=lambda: _sampler(case, doubled), large=pooled.effective_size >= 4 * ENOUGH
        )
        if not pooled.tied:
            return null
        squares, step = pooled.power_sums()[0], Ranks(doubled).step
        lattice = Scale(0, step, 2)
        if len(case.sizes) == 2:
            lattice = Scale(case.sizes[0] * (int(doubled[0]) - pooled.size - 1), step)
        approximation = partial(_approximation, case, squares, lattice)
        return null._replace(route=partial(_given_ties, case, doubled), lattice=lattice, approximation=approximation)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_groups(self.design.pooled(data))

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        sums = [pooled.total(pooled.doubled, group) for group in range(len(pooled.sizes))]
        null = None if data.degenerate else self._null_on_data(pooled)
        return Observed([Fraction(max(sums) - min(sums), 2)], Case(pooled.sizes), null)

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        wanted = [case.sizes for case in grid.cases()]
        ranks = Ranks.untied(max(map(sum, wanted)))
        return GridCuts.of(laws.group_sums.range_laws(wanted, ranks, Cuts.cutter(regions, tick)))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        most, least = max(ranking.sums), min(ranking.sums)
        return ranking.working().ending(f"D = {figure(most)} − {figure(least)} {outcome(most - least)}")


STATISTIC = KruskalRange()
