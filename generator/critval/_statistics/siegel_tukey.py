"""Siegel and Tukey's statistic: `linear-rank` with their scores."""

from __future__ import annotations

from typing import Any

from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._designs.independent import TwoSamples
from .._designs.made_up import same_centre
from .._samples.observations import Observations
from .._samples.pooled import Pooled
from . import findings
from .base import Case
from .families.scores import NAMED, NAMED_SCORES_LIMIT, Scores, ScoreSum
from .findings import WIDER, Finding
from .records import SAME_CENTRE, SPREAD, Extent, Layout, Text


class SiegelTukey(ScoreSum):
    name = "siegel-tukey"
    design = TwoSamples()

    text = Text(
        title="Siegel-Tukey test",
        symbol="R",
        summary="Σ of ranks given from the ends inwards",
        definition=(
            "Put the m values of the first sample and the n of the second in one order. Score 1 for the lowest, 2 and "
            "3 for the two highest, 4 and 5 for the next two lowest, and so on inwards. R is the sum of the first "
            "sample's scores. A first sample that is more spread out makes R small."
        ),
        formulas=("R = sum_(i=1)^m a(r_i)", "a(1), a(2), a(3), dots, a(N - 1), a(N) = 1, 4, 5, dots, 3, 2"),
        place=6,
        premises=SAME_CENTRE,
        ties=(
            "Tied values share the mean of their scores. With ā the mean of the N = m + n scores a, the variance for "
            "large samples is then mnΣ(a − ā)²/(N(N − 1))."
        ),
        remark=(
            "Without ties R has the distribution of Wilcoxon's rank sum, so that table serves for larger samples. "
            "Where m + n is odd, the middle value keeps its score."
        ),
        source="Siegel and Tukey (1960)",
        use="Is one of two samples with the same centre more spread out?",
        hypotheses={
            TWO_SIDED: SPREAD[TWO_SIDED],
            LESS: "the first sample tends to have the lower scores (it is more spread out)",
            GREATER: "the first sample tends to have the higher scores (it is less spread out)",
        },
        limit=NAMED_SCORES_LIMIT,
        large_sample="R is nearly normal, with mean m(m + n + 1)/2 and variance mn(m + n + 1)/12.",
    )
    extent = Extent(shipped=20, most=100)
    layout = Layout(printed=20, book=10, example=(7, 8), example_alternative=TWO_SIDED, example_data=same_centre)

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        return NAMED[self.name](pooled)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        finding = super().finding(data, value, case)
        return finding._replace(direction=WIDER.seen(findings.tending(data), -round(finding.z or 0, 12)))


STATISTIC = SiegelTukey()
