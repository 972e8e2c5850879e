"""Mood's statistic of dispersion."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._common.inputs import TWO_SIDED
from .._designs.independent import TwoSamples
from .._designs.made_up import same_centre
from .._samples.pooled import Pooled
from .base import Case
from .families.scores import Scores, ScoreSum
from .records import SAME_CENTRE, SPREAD, TIED_SCORES, Extent, Layout, Text

if TYPE_CHECKING:
    from .._samples.rows import PooledRows, Rows
    from .families.by_rows import ObservedRows


class Mood(ScoreSum):
    name = "mood"
    design = TwoSamples()
    integer = False

    text = Text(
        title="Mood's dispersion test",
        aliases=("mood-dispersion", "mood-scale"),
        symbol="M",
        summary="Σ(r − (N + 1)/2)²",
        definition="With r the pooled ranks of the first sample's m values and N = m + n, M = Σ(r − (N + 1)/2)².",
        notation=(
            "Rank the m values of the first sample and the n of the second together, from 1 to N = m + n, and let rᵢ "
            "be the ranks of the first. A first sample that is more spread out makes M large."
        ),
        formulas=("M = sum_(i=1)^m (r_i - (N + 1)/2)^2",),
        known_as=("Mood's scale test",),
        place=7,
        premises=SAME_CENTRE,
        ties=TIED_SCORES,
        source="Mood (1954)",
        use="Is one of two samples with the same centre more spread out?",
        hypotheses=SPREAD,
        limit="two samples of 150; against a sample of 5, one of 2,890",
        large_sample="M is nearly normal, with mean m(N² − 1)/12 and variance mn(N + 1)(N² − 4)/180.",
    )
    extent = Extent(shipped=30, most=100, memory=lambda largest: 8 * largest**4)
    layout = Layout(printed=30, book=15, example=(8, 10), example_alternative=TWO_SIDED, example_data=same_centre)

    def within_limit(self, case: Case) -> bool:
        return min(case.sizes) ** 2 * sum(case.sizes) ** 3 <= 150**2 * 300**3

    def scores(self, pooled: Pooled | PooledRows, parameter: Any) -> Scores:
        return Scores((pooled.doubled - pooled.size - 1) ** 2, 4)

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import score_sums

        pooled = rows.pooled()
        return score_sums(pooled, *self.scores(pooled, rows.parameter))


STATISTIC = Mood()
