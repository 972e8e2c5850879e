"""Mathisen's test of two intervals: the second sample counted below the first one's median."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED
from .._designs.base import SizeRows
from .._designs.independent import TwoSamples
from .._designs.working import Working, figure
from .._laws import tuning
from .._laws.base import log2_binomial
from .._laws.null import Null
from .._laws.route import Route
from .._samples.observations import Observations
from .base import Case, Observed
from .families.ratio_series import LIMIT, SeriesStatistic
from .records import BROKEN_TIES, LOCATION, SAME_POPULATION, BookPart, Extent, Layout, Text

if TYPE_CHECKING:
    from .._laws.ratio_series import Series

#: The sizes in the paper's Table I.
TABLE_I = ((11, 10), (41, 40), (101, 100), (101, 200), (201, 200), (201, 400), (401, 400), (401, 800), (1001, 1000))


def _ratio(below: Any, rank: Any, above: Any, n: Any) -> tuple[Any, Any]:
    """Equation 5, for the x of any rank: the counts are C(rank − 1 + below, below) C(above + n − below, above)."""
    return (rank + below) * (n - below), (below + 1) * (above + n - below)


def _middle(m: int) -> int:
    return (m + 1) // 2


def _lopsided(case: Case) -> bool:
    """Whether the series is so long and flat that its roundings would force a slow count in integers."""
    m, n = case.sizes
    return n > max(5 * m, 50_000)


def _shipped_cells() -> list[SizeRows]:
    """To 101 × 100, and the paper's own sizes."""
    (square,) = TwoSamples().grids(101)
    return [np.unique(np.concatenate([square[square[:, 1] <= 100], np.array(TABLE_I)]), axis=0)]


class MathisenMedian(SeriesStatistic):
    name = "mathisen-median"
    design = TwoSamples(breaks_ties=True)

    text = Text(
        title="Mathisen's median test",
        aliases=("control-median", "mathisen-two-interval", "mathisen"),
        symbol="M",
        summary="y below the median of x",
        definition=(
            "M is the number of the second sample's n values that lie below the median of the first sample's m values "
            "(the lower of the two middle values if m is even)."
        ),
        formulas=(r"M = \#{j : y_j < x_((k))}", "k = ceil(m slash 2)"),
        known_as=("Control median test",),
        part=BookPart.HISTORICAL,
        place=1,
        premises=SAME_POPULATION,
        ties=BROKEN_TIES,
        source="Mathisen (1943), the case of two intervals",
        use="Is a second sample shifted from the median of a first, or control, sample?",
        hypotheses=LOCATION,
        limit=LIMIT,
        large_sample=(
            "With k = ⌈m/2⌉, M is nearly normal, with mean nk/(m + 1) and variance "
            "nk(m + 1 − k)(m + n + 1)/((m + 1)²(m + 2))."
        ),
    )
    extent = Extent(shipped=101, most=2000, shipped_cells=_shipped_cells)
    layout = Layout(printed=30, book=15, example=(15, 14), example_alternative=TWO_SIDED)

    def series(self, case: Case) -> Series:
        m, n = case.sizes
        above = m - _middle(m)
        return laws.ratio_series.Series(
            0,
            n,
            _ratio,
            (_middle(m), above, n),
            lambda: laws.ratio_series.binomial(above + n, n),
            log2_binomial(m + n, m),
        )

    def null(self, case: Case) -> Null:
        (m, n), null = case.sizes, super().null(case)
        if not _lopsided(case):
            return null
        law = partial(laws.ratio_series.PlacementLaw, m, n, _middle(m), self.series(case))
        return null._replace(route=lambda _: Route("placement", m * tuning.PLACEMENT, 56 * m, law))

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        m, n = case.sizes
        share = Fraction(_middle(m), m + 1)
        return n * share, n * share * (1 - share) * (m + n + 1) / (m + 2)

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        return Observed(laws.tie_orders.possible_below(*pooled.tallies, _middle(pooled.sizes[0])), Case(pooled.sizes))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        pooled = ranking.pooled
        if pooled.tied:
            return ranking.table()
        median = np.sort(pooled.codes[0])[_middle(pooled.sizes[0]) - 1]
        return ranking.table().ending(
            f"The median of {names[0]} is {figure(ranking.values[median])}.",
            f"Count the values of {names[1]} below it: M = {(pooled.codes[1] < median).sum()}",
        )


STATISTIC = MathisenMedian()
