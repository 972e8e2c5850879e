"""Van der Waerden's statistic: `linear-rank` with normal scores."""

from __future__ import annotations

from typing import Any

from .._common.inputs import TWO_SIDED, Number
from .._designs.independent import TwoSamples
from .._laws.base import HIGH
from .._samples.observations import Observations
from .._samples.pooled import Pooled
from . import findings
from .base import Case
from .families.scores import NAMED, NAMED_SCORES_LIMIT, Scores, ScoreSum
from .findings import LARGER, Finding
from .records import LOCATION, SAME_POPULATION, TIED_SCORES, Extent, Layout, Mirror, Text

_SCORE = "The score a(r) of rank r is the point of the standard normal distribution that has r/(N + 1) below it."


class VanDerWaerden(ScoreSum):
    name = "van-der-waerden"
    design = TwoSamples(symmetric=True)
    bounded = True
    integer = False

    text = Text(
        title="Van der Waerden normal scores test",
        aliases=("vdw", "waerden", "normal-scores"),
        symbol="X",
        summary="Σ Φ⁻¹(r/(N + 1))",
        definition=(
            f"Rank the m values of the first sample and the n of the second together, from 1 to N = m + n. {_SCORE} "
            "X is the sum of the first sample's scores."
        ),
        formulas=("X = sum_(i=1)^m a(r_i)", "a(r) = Phi^(-1) (r/(N + 1))"),
        known_as=("Normal scores test",),
        place=5,
        premises=SAME_POPULATION,
        ties=TIED_SCORES,
        source="van der Waerden (1952)",
        use="Does one of two nearly normal samples tend to be larger?",
        hypotheses=LOCATION,
        limit=NAMED_SCORES_LIMIT,
        large_sample="X is nearly normal, with mean 0 and variance mnΣa²/(N(N − 1)), the sum being over all N scores.",
    )
    extent = Extent(shipped=15, most=40, memory=lambda largest: 3e9 if largest > 16 else 0)
    layout = Layout(
        printed=15,
        book=12,
        example=(5, 7),
        example_alternative=TWO_SIDED,
        places=3,
        mirror=Mirror(HIGH, "the negative of the upper"),
    )

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        return NAMED[self.name](pooled)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        finding = super().finding(data, value, case)
        return finding.leaning(round(finding.z or 0, 12), LARGER, findings.tending(data))


STATISTIC = VanDerWaerden()
