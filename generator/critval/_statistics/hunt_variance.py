"""The variance of the ranks: the second part of Hunt's Integer test."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED
from .._designs.independent import TwoSamples
from .._designs.made_up import same_centre
from .._designs.working import Working, figure, outcome
from .._laws.base import Law
from .._laws.null import Null
from .._laws.size_lattice import Ranks
from .._laws.sweeps import Cuts, GridCuts, Region, Tick
from .._samples.observations import Observations
from .base import Case, Grid, Observed, Statistic
from .families.subset_moments import fourth_moments, rank_power_sums
from .records import EACH_TIE, MID_RANKS, SAME_CENTRE, SPREAD, BookPart, Extent, Layout, Text

if TYPE_CHECKING:
    from .._laws.simulated import Sampler

_LARGEST = 60


def _sampler(ranks: Any, m: int) -> Sampler:
    """Variances of m of the ranks, from whichever sample is the quicker to draw."""
    centred = ranks - ranks.mean()
    k, squares = min(m, len(ranks) - m), (centred**2).sum()

    def draw(rng: np.random.Generator, count: int) -> Any:
        drawn = centred[laws.simulated.positions(rng, len(ranks), k, count)]
        own = (drawn**2).sum(axis=1)
        return (m * (own if k == m else squares - own) - drawn.sum(axis=1) ** 2) / m**2

    return laws.simulated.Sampler(draw, 18 * k)


def _moments(m: int, size: int, squares: Fraction, fourths: Fraction) -> tuple[Fraction, Fraction]:
    """Of S² = A/m − B/m², where A is the sum of the squared centred ranks and B the square of their sum."""
    moments = fourth_moments(m, size, squares, fourths)
    mean = moments.a / m - moments.b / m**2
    return mean, moments.aa / m**2 - 2 * moments.ab / m**3 + moments.bb / m**4 - mean**2


def _null(sizes: tuple[int, ...], power_sums: tuple[Fraction, Fraction], doubled: Callable[[], Any]) -> Null:
    """Given twice the mid-ranks, and the sums of the squares and the fourth powers of the centred ranks."""
    (m, n), moments = sizes, partial(_moments, sizes[0], sum(sizes), *power_sums)
    support = 0, Fraction((m + n - 1) ** 2, 4)
    note = "The approximation to S² is χ² with the exact mean and variance, not Hunt's."

    def matched(continuity: bool) -> Law:
        return laws.approximate.matched(*moments(), support=support, notes=(note,))

    return Null(
        route=lambda _: laws.joint_sums.RankSpread(Ranks(doubled())).route(m, n),
        support=support,
        moments=moments,
        approximation=matched,
        series=matched,
        sampler=lambda: _sampler(doubled() / 2, m),
    )


class HuntVariance(Statistic):
    name = "hunt-variance"
    design = TwoSamples()
    integer = False

    text = Text(
        title="Hunt's variance test",
        aliases=("integer-variance", "rank-variance"),
        symbol="S²",
        summary="variance of r",
        definition=(
            "With r the pooled ranks of the first sample's m values, S² = Σr²/m − (Σr/m)². "
            "Hunt's Integer test pairs it with the mean rank Σr/m, for which see the rank-sum table."
        ),
        notation=(
            "Rank the m values of the first sample and the n of the second together, from 1 to N = m + n, and let rᵢ "
            "be the ranks of the first. Hunt's Integer test pairs their variance with their mean, for which see the "
            "rank-sum table."
        ),
        formulas=("S^2 = 1/m sum_(i=1)^m r_i^2 - (1/m sum_(i=1)^m r_i)^2",),
        known_as=("Integer test, Hunt's",),
        part=BookPart.HISTORICAL,
        place=4,
        premises=SAME_CENTRE,
        ties=f"{MID_RANKS} For large samples, subtract Σ(t³ − t)/(12N) from σ², {EACH_TIE}.",
        source="Hunt (1951)",
        use="Is one of two samples more spread out?",
        hypotheses=SPREAD,
        limit=f"two samples of {_LARGEST}; against a sample of 5, one of 290",
        large_sample=(
            "Hunt takes NmS²/(nσ²) as χ² with N(m − 1)/n degrees of freedom, where N = m + n and σ² = (N² − 1)/12. "
            "Ranks have lighter tails than this assumes, so his rule rejects far less often than α."
        ),
    )
    extent = Extent(shipped=25, most=_LARGEST, splittable=False, memory=lambda largest: 0.05 * largest**6)
    layout = Layout(
        printed=25, book=10, example=(6, 6), example_alternative=TWO_SIDED, example_data=same_centre, places=2
    )

    def within_limit(self, case: Case) -> bool:
        m, n = case.sizes
        return m * n * (m + n) <= 2 * _LARGEST**3

    def null(self, case: Case) -> Null:
        (m, n), size = case.sizes, sum(case.sizes)
        null = _null(case.sizes, rank_power_sums(size), lambda: 2 * np.arange(1, size + 1))

        def hunts(continuity: bool) -> Law:
            curve = laws.approximate.chi_square(Fraction(size * (m - 1), n))
            return laws.approximate.Approximation(curve, 0, Fraction(n * (size**2 - 1), 12 * size * m), null.support)

        return null._replace(approximation=hunts)

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        case, m = Case(pooled.sizes), pooled.sizes[0]
        value = Fraction(m * pooled.total(pooled.doubled**2) - pooled.total(pooled.doubled) ** 2, 4 * m * m)
        if not pooled.tied:
            return Observed([value], case)
        null = _null(case.sizes, pooled.power_sums(), partial(pooled.each, pooled.doubled))
        return Observed([value], case, self.limited(case, null.capped()))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        sizes = [case.sizes for case in grid.cases()]
        spread = laws.joint_sums.RankSpread(Ranks.untied(max(map(sum, sizes))))
        found = spread.variance_laws(sizes, Cuts.cutter(regions, tick))
        return GridCuts.of([found[pair] for pair in sizes])

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        pooled, total = ranking.pooled, ranking.sums[0]
        m, squares = pooled.sizes[0], Fraction(pooled.total(pooled.doubled**2), 4)
        return ranking.table().ending(
            ranking.total(f"For {names[0]}, Σr", pooled.doubled, 2),
            ranking.total("Σr²", pooled.doubled**2, 4),
            f"S² = {figure(squares)}/{m} − ({figure(total)}/{m})² {outcome(squares / m - (total / m) ** 2)}",
        )


STATISTIC = HuntVariance()
