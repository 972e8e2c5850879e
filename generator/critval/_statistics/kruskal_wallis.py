"""The Kruskal-Wallis statistic H, and the unweighted sum of squares S."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number, choice
from .._designs.independent import Groups
from .._designs.working import Working, added, figure, half, outcome, term, tie_sum
from .._laws import tuning
from .._laws.base import DiscreteLaw, Law, Scale
from .._laws.null import ENOUGH, Null
from .._laws.route import NO_ROUTE, Route, cheapest
from .._laws.size_lattice import Ranks
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from . import findings
from .base import Case, Grid, Observed, Parameter
from .families.rank_sums import (
    MOST_WORK,
    RankSumsOfGroups,
    box_work,
    sweep_extent,
    tied_walk,
    two_groups,
    two_untied_groups,
    untied_walk,
)
from .families.subset_moments import cross_moment, fourth_moments, rank_power_sums
from .findings import Finding
from .records import DUNN, EACH_TIE, MID_RANKS, RANGE, SAME_GROUPS, STEEL_DWASS, FollowUp, Layout, Text

if TYPE_CHECKING:
    from .._designs.base import SizeRows
    from .._laws.group_sums import WeightedGroups
    from .._laws.simulated import Sampler
    from .._laws.three_groups import ThreeGroupLaw
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows

# ---- When three groups' rank sums are left to a Fourier sum, with counting as the fallback

Fallback: TypeAlias = Callable[[], DiscreteLaw] | None
#: From the ranks, the budget and the fallback to the law.
Summed: TypeAlias = Callable[[Ranks, float, Fallback], "ThreeGroupLaw"]

_NAME = "Fourier sum in the plane"
# The sizes that the sum takes without ties. On tied data, where it is tried before it is chosen, it takes smaller ones.
_FEWEST, _MOST, _FEWEST_TIED = 30, 2000, 20
# The unweighted S reaches far beyond a small group's own spread, which lengthens the sum.
_MOST_UNEVEN = 20
# From this group size on, the bound rules out the far frequencies without trying each.
_CLEAR_FROM = 45
# The sum's memory without ties: for its points, and for each observation.
_BYTES, _BYTES_EACH = 2e7, 2e4
# The largest error at which the sum is taken. Where counting is affordable, the usual levels must come out exact.
# Elsewhere the sum need only beat a simulation.
_EXACT_ERROR, _USEFUL_ERROR = 2e-11, 1e-5


def _can_be_summed(case: Case, fewest: int = _FEWEST) -> bool:
    least, most = min(case.sizes), max(case.sizes)
    is_even_enough = case.parameter != "S" or most <= _MOST_UNEVEN * least
    return len(case.sizes) == 3 and fewest <= least and most <= _MOST and is_even_enough


def _is_quicker_summed(case: Case) -> bool:
    """Whether, without ties, the sum takes much less than counting would."""
    return _can_be_summed(case) and sum(case.sizes) > 3 * 40


def _untied_three(case: Case, counting: Route, law: Summed, budget: float) -> Route:
    """The quicker of counting and the sum. On the longer budget, counting is the fallback however long it takes."""
    if not _can_be_summed(case):
        return counting
    sizes = case.sizes
    sum_budget, counting_budget = (budget, budget) if budget < tuning.A_MINUTE else (budget / 4, math.inf)

    def build() -> DiscreteLaw:
        return law(Ranks.untied(sum(sizes)), sum_budget, counting.build if counting.fits(counting_budget) else None)

    cost = tuning.PLANE_OBSERVATION * sum(sizes) + tuning.PLANE_FAR * (min(sizes) < _CLEAR_FROM)
    return cheapest(counting, Route(_NAME, cost, _BYTES + _BYTES_EACH * sum(sizes), build))


def _tied_three(case: Case, doubled: Any, counting: Route, law: Summed, budget: float) -> Route:
    """The same for these doubled mid-ranks. Whether the sum will do depends on the ties, so it is done here."""
    if not _can_be_summed(case, _FEWEST_TIED) or counting.cost <= tuning.A_FEW_SECONDS / 4:
        return counting
    fallback = counting.build if counting.fits(budget) else None
    summed = law(Ranks(doubled), counting.cost / 2 if fallback else budget, fallback)
    cost = summed.cost(_EXACT_ERROR if fallback else _USEFUL_ERROR)
    return counting if cost == math.inf else Route(_NAME, cost, 0, lambda: summed, tuning.UNLIMITED)


# ---- The statistic

# Every three sizes are shipped up to the first, and equal ones up to the second.
_ALL_SHIPPED, _EQUAL_SHIPPED = 40, 200


def _weights(case: Case, squares: Fraction) -> list[Fraction]:
    """The statistic is Σ weight·(rank sum − its mean)². For H this includes the correction for ties."""
    return [Fraction(1) if case.parameter == "S" else (sum(case.sizes) - 1) / (squares * size) for size in case.sizes]


def _groups(case: Case, squares: Fraction) -> WeightedGroups:
    sizes = sorted(case.sizes)
    common = 1 if case.parameter == "S" else math.lcm(*sizes)
    weights = [1 if case.parameter == "S" else common // size for size in sizes]
    unit = Fraction(1, 4) if case.parameter == "S" else (sum(sizes) - 1) / (4 * squares * common)
    return laws.group_sums.WeightedGroups(tuple(sizes), weights, Scale(0, unit.numerator, unit.denominator))


def _of_two(case: Case, squares: Fraction, signed: DiscreteLaw) -> Law:
    """With two groups the statistic is a multiple of d², where d is twice a rank sum's distance from its mean."""
    unit = sum(_weights(case, squares), Fraction(0)) / 4
    return laws.transforms.Squared(signed, Scale(0, unit.numerator, unit.denominator))


def _moments(case: Case, squares: Fraction, fourths: Fraction) -> tuple[Fraction, Fraction]:
    size, groups = sum(case.sizes), Counter(zip(case.sizes, _weights(case, squares), strict=True))
    mean = second = Fraction(0)
    for (m, weight), times in groups.items():
        own = fourth_moments(m, size, squares, fourths)
        mean += times * weight * own.b
        second += times * weight**2 * own.bb
        for (n, other), others in groups.items():
            second += times * (others - (m == n)) * weight * other * cross_moment(m, n, size, squares, fourths)
    return mean, second - mean**2


def _approximation(case: Case, squares: Fraction, fourths: Fraction) -> Law:
    """χ² with k − 1 degrees of freedom for H; for S, the multiple of a χ² with its mean and variance."""
    if case.parameter == "S":
        return laws.approximate.matched(*_moments(case, squares, fourths), support=(0, math.inf))
    return laws.approximate.chi_square_law(len(case.sizes) - 1, sum(case.sizes) - 1)


def _sampler(case: Case, squares: Fraction, ranks: Any) -> Sampler:
    sizes, weights = np.array(sorted(zip(case.sizes, map(float, _weights(case, squares)), strict=True))).T
    centred, ends = ranks - ranks.mean(), np.cumsum(sizes[:-1]).astype(int)

    def draw(rng: np.random.Generator, count: int) -> Any:
        drawn = centred[laws.simulated.positions(rng, len(ranks), ends[-1], count)]
        sums = np.add.reduceat(drawn, np.append(0, ends[:-1]), axis=1)
        return (sums**2 * weights[:-1]).sum(axis=1) + sums.sum(axis=1) ** 2 * weights[-1]

    return laws.simulated.Sampler(draw, 15 * int(ends[-1]))


def _of_several(case: Case, squares: Fraction, ranks: Ranks) -> Law:
    return laws.group_sums.law(_groups(case, squares), ranks)


def _summed(
    case: Case, squares: Fraction, fourths: Fraction, ranks: Ranks, budget: float, fallback: Fallback
) -> ThreeGroupLaw:
    law = laws.three_groups.ThreeGroupLaw(_groups(case, squares), ranks, budget, fallback)
    law.rougher = partial(_approximation, case, squares, fourths)
    return law


def _route(case: Case, squares: Fraction, fourths: Fraction, doubled: Any, budget: float) -> Route:
    """The way to the exact law of these doubled mid-ranks; or of untied ranks, if they are None."""
    sizes, counted, summed = case.sizes, partial(_of_several, case, squares), partial(_summed, case, squares, fourths)
    if len(sizes) == 2:
        signed = two_untied_groups(sizes) if doubled is None else two_groups(sizes[0], doubled, budget)
        return signed.then(partial(_of_two, case, squares))
    if doubled is not None:
        return _tied_three(case, doubled, tied_walk(sizes, doubled, counted), summed, budget)
    counting = untied_walk(sizes, counted) if box_work(sizes) <= MOST_WORK else NO_ROUTE
    return _untied_three(case, counting, summed, budget)


def _null(case: Case, squares: Fraction, fourths: Fraction, doubled: Any = None) -> Null:
    """`squares` and `fourths` are the sums of those powers of the centred ranks."""
    return Null(
        route=partial(_route, case, squares, fourths, doubled),
        support=(0, sum(case.sizes) - 1 if case.parameter == "H" else math.inf),
        moments=partial(_moments, case, squares, fourths),
        approximation=lambda _: _approximation(case, squares, fourths),
    )


def _shipped_cells() -> list[SizeRows]:
    three, *others = KruskalWallis.design.grids(_ALL_SHIPPED)
    return [three, np.arange(_ALL_SHIPPED + 1, _EQUAL_SHIPPED + 1)[:, None].repeat(3, axis=1), *others]


class KruskalWallis(RankSumsOfGroups):
    name = "kruskal-wallis"
    design = Groups(reach={3: 60, 4: 10, 5: 5})
    parameter = Parameter(
        "form", lambda value: choice(value, "form", ("H", "S")), "H", ("H",), "H, or unweighted S", is_symbol=True
    )
    integer = False
    follow_up = FollowUp(("mann-whitney", DUNN, RANGE, STEEL_DWASS), range="kruskal-range")

    text = Text(
        title="Kruskal-Wallis test",
        aliases=("kruskal", "kw", "kruskal-wallis-h"),
        symbol="H",
        summary="H, or S",
        definition=(
            "Rank all N observations together. With Rᵢ the rank sum of group i, of size nᵢ, and dᵢ = Rᵢ − nᵢ(N + 1)/2, "
            "H = 12Σ(dᵢ²/nᵢ)/(N(N + 1)). The unweighted form is S = Σdᵢ²."
        ),
        notation=(
            "Rank all N observations together, and let Rᵢ be the rank sum of group i, of size nᵢ. S is the unweighted"
            " form of H."
        ),
        formulas=("H = 12/(N(N + 1)) sum_(i=1)^k R_i^2/n_i - 3(N + 1)", "S = sum_(i=1)^k (R_i - (n_i (N + 1))/2)^2"),
        known_as=("H test", "Analysis of variance by ranks, one-way"),
        place=1,
        premises=SAME_GROUPS,
        ties=f"{MID_RANKS} Divide H by 1 − Σ(t³ − t)/(N³ − N), {EACH_TIE}.",
        source="Kruskal and Wallis (1952)",
        use="Does any of three or more samples tend to be larger?",
        hypotheses={TWO_SIDED: "some groups tend to be larger than others"},
        limit=f"three groups of up to {_MOST:,}; with more groups, far smaller ones",
        large_sample="With k groups, H is nearly χ² with k − 1 degrees of freedom.",
    )
    extent = replace(sweep_extent(heavy_from=5), shipped_cells=_shipped_cells)
    layout = Layout(
        printed=12, book=12, book_levels=("0.1", "0.05", "0.01", "0.001"), equal_to=40, example=(5, 5, 5), places=3
    )

    def within_limit(self, case: Case) -> bool:
        return _can_be_summed(case) or super().within_limit(case)

    def null(self, case: Case) -> Null:
        return _null(case, *rank_power_sums(sum(case.sizes)))

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        freedom = None if case.parameter == "S" else len(case.sizes) - 1
        return findings.of_groups(self.design.pooled(data))._replace(freedom=freedom)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        size, groups = ranking.pooled.size, list(zip(ranking.sums, ranking.pooled.sizes, strict=True))
        if data.parameter == "S":
            terms = (f"({figure(total)} − {n} × {size + 1}/2)²" for total, n in groups)
            value = sum(((total - half(n * (size + 1))) ** 2 for total, n in groups), Fraction(0))
            return ranking.working().ending(added("S = Σ(Rᵢ − nᵢ(N + 1)/2)²", terms, value))
        squares = sum((total**2 / n for total, n in groups), Fraction(0))
        value = 12 * squares / (size * (size + 1)) - 3 * (size + 1)
        working = ranking.working().then(
            added("ΣRᵢ²/nᵢ", (f"{figure(total)}²/{n}" for total, n in groups), squares),
            f"H = 12Σ(Rᵢ²/nᵢ)/(N(N + 1)) − 3(N + 1) = 12 × {term(squares)}/({size} × {size + 1}) − 3 × {size + 1} "
            + outcome(value),
        )
        ties, line = tie_sum(ranking.pooled.counts)
        if not ties:
            return working.ending()
        corrected = outcome(value / (1 - Fraction(ties, size**3 - size)))
        return working.ending(
            line, f"Corrected for ties, H = {term(value)}/(1 − {ties}/({size}³ − {size})) {corrected}"
        )

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        case, doubled = Case(pooled.sizes, data.parameter), pooled.each(pooled.doubled)
        squares, fourths = pooled.power_sums()
        if not squares:
            return Observed([0], case)
        centred = pooled.doubled - pooled.size - 1
        doubled_value = sum(w * pooled.total(centred, group) ** 2 for group, w in enumerate(_weights(case, squares)))
        null = _null(case, squares, fourths, doubled) if pooled.tied else self.limited(case)
        null = null._replace(
            sampler=lambda: _sampler(case, squares, doubled / 2), large=pooled.effective_size >= 4 * ENOUGH
        )
        return Observed([Fraction(doubled_value, 4)], case, null)

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        if all(map(_is_quicker_summed, grid.cases())):
            return super().sweep(grid, regions, tick)
        squares = {size: rank_power_sums(size)[0] for size in set(grid.sizes.sum(axis=1).tolist())}
        wanted = [_groups(case, squares[sum(case.sizes)]) for case in grid.cases()]
        return laws.group_sums.upper_cuts(wanted, [region.share for region in regions], tick)

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import group_squares

        return group_squares(rows, weighted=rows.parameter == "H")


STATISTIC = KruskalWallis()
