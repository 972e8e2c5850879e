"""Lehmann's two-sample statistic T, as Sukhatme and Deshpande give it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED
from .._designs.independent import TwoSamples
from .._designs.working import Working, added
from .._laws.null import ENOUGH, Null
from .._laws.route import cheapest
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from .base import Case, Grid, Observed, Statistic
from .records import BROKEN_TIES, LOCATION, SAME_POPULATION, BookPart, Extent, Layout, Text
from .tails import LARGE_ONLY

if TYPE_CHECKING:
    pass

_LARGEST, _LARGEST_TABLE = 100, 80


def from_ranks(ranks: Any, n: int) -> Any:
    """T for each row of the first sample's ascending ranks, by equation 2.7."""
    m = ranks.shape[-1]
    places = np.arange(1, m + 1)
    before = ranks - places
    return (2 * before.sum(axis=-1) - m * n) ** 2 / 2 + m * m * n + (before * (before + 1 - 2 * places)).sum(axis=-1)


def _moments(m: int, n: int) -> tuple[Fraction, ...]:
    """Equations 3.1, 3.3 and 3.5."""
    p, s1, s2, s3, s4 = m * n, *(m**k + n**k for k in range(1, 5))
    second = 10 * p * s1 + 14 * s2 - 12 * p - 10 * s1 - 16
    third = (
        140 * p**2 * s2 + 280 * p**3 + 147 * p * s3 - 119 * p**2 * s1 - 71 * s4 - 37 * p * s2 - 1612 * p**2
        - 16 * s3 - 346 * p * s1 + 425 * s2 + 442 * p + 334 * s1 - 24
    )  # fmt: skip
    return tuple(p * (s1 + 1) * part for part in (Fraction(1, 2), Fraction(second, 180), Fraction(third, 3780)))


class Lehmann(Statistic):
    name = "lehmann"
    design = TwoSamples(breaks_ties=True, symmetric=True)
    tails = LARGE_ONLY
    integer = False

    text = Text(
        title="Lehmann's two-sample test",
        aliases=("sukhatme-deshpande", "lehmann-t"),
        symbol="T",
        summary="T of Sukhatme and Deshpande",
        definition=(
            "With rᵢ and sᵢ the pooled ranks of the ith smallest values of the two samples, and N = m + n, "
            "T = (Σrᵢ − m(N + 1)/2)² + (Σsᵢ − n(N + 1)/2)² + Σ(rᵢ − i)² + Σ(sᵢ − i)²."
        ),
        notation=(
            "Rank the two samples together, from 1 to N = m + n. The ith smallest value of the first has rank rᵢ, and"
            " that of the second sᵢ."
        ),
        formulas=("T = (sum r_i - (m(N + 1))/2)^2 + (sum s_i - (n(N + 1))/2)^2 + sum (r_i - i)^2 + sum (s_i - i)^2",),
        known_as=("Sukhatme-Deshpande test",),
        part=BookPart.HISTORICAL,
        place=5,
        premises=SAME_POPULATION,
        ties=BROKEN_TIES,
        source="Lehmann (1953); Sukhatme and Deshpande, equations 2.7 to 2.10",
        use="Does one of two samples tend to be larger? (Two-sided only.)",
        hypotheses={TWO_SIDED: LOCATION[TWO_SIDED]},
        limit=f"two samples of {_LARGEST}; against a sample of 5, one of 447",
        large_sample="T/(2V) − 2 is nearly χ² with one degree of freedom, where V = mn(m + n + 1)/12.",
    )
    extent = Extent(shipped=60, most=_LARGEST_TABLE, splittable=False, memory=lambda largest: 0.021 * largest**6)
    layout = Layout(printed=40, book=20, example=(6, 6), distribution_to=6)

    def within_limit(self, case: Case) -> bool:
        m, n = sorted(case.sizes)
        return m * n * n <= _LARGEST**3

    def null(self, case: Case) -> Null:
        m, n = sorted(case.sizes)
        support, unit = (0, Fraction(m * n * (m * n + 2 * n), 2)), Fraction(m * n * (m + n + 1), 6)
        return Null(
            route=lambda _: cheapest(laws.lehmann.whole_route(m, n), laws.lehmann.halves_route(m, n)),
            support=support,
            moments=lambda: _moments(m, n),
            approximation=lambda _: laws.approximate.Approximation(
                laws.approximate.chi_square(1), 2 * unit, unit, support
            ),
            sampler=lambda: laws.simulated.rank_draws(m, n).then(lambda ranks: from_ranks(ranks, n)),
            large=m >= 4 * ENOUGH,
        )

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        return Observed([Fraction(laws.tie_orders.least_lehmann(*pooled.tallies), 2)], Case(pooled.sizes))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return laws.lehmann.sweep(grid.sizes, regions, tick)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        working, pooled = ranking.working(), ranking.pooled
        if pooled.tied:
            return working
        for symbol, codes in zip("rs", pooled.codes, strict=True):
            gaps = (np.sort(codes) - np.arange(len(codes))).tolist()
            terms = (f"{gap}²" for gap in gaps)
            working = working.then(added(f"Σ({symbol}ᵢ − i)²", terms, sum(gap**2 for gap in gaps)))
        return working


STATISTIC = Lehmann()
