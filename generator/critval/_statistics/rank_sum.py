"""Wilcoxon's rank sum, which is Mann and Whitney's U plus a constant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._common.inputs import TWO_SIDED
from .._designs.independent import TwoSamples
from .._designs.working import Working, figure
from .._samples.observations import Observations
from .families.shifted import RANK_SUM
from .mann_whitney import MannWhitney
from .records import EACH_TIE, LOCATION, MID_RANKS, SAME_POPULATION, Layout, Text


class RankSum(MannWhitney):
    name = "rank-sum"
    under_shift = RANK_SUM
    design = TwoSamples()

    text = Text(
        title="Wilcoxon rank-sum test",
        aliases=("wilcoxon-rank-sum", "ranksums", "wilcoxon"),
        symbol="T",
        summary="Σr",
        definition=(
            "Rank the two samples together, from 1 to m + n. T is the sum of the ranks of the first sample, "
            "which has m values. It equals Mann and Whitney's U plus m(m + 1)/2."
        ),
        notation=(
            "Rank the m values of the first sample and the n of the second together, from 1 to N = m + n, and let rᵢ "
            "be the ranks of the first. Their sum T differs from Mann and Whitney's U by a constant."
        ),
        formulas=("T = sum_(i=1)^m r_i = U + (m(m + 1))/2",),
        known_as=("Rank-sum test", "Wilcoxon two-sample test"),
        place=2,
        premises=SAME_POPULATION,
        ties=(
            f"{MID_RANKS} For large samples, subtract mnΣ(t³ − t)/(12N(N − 1)) from the variance, {EACH_TIE} and N = m "
            "+ n."
        ),
        source="Wilcoxon (1945); Mann and Whitney (1947)",
        use="The Mann-Whitney test, worked from the sum of the ranks.",
        hypotheses=LOCATION,
        limit=MannWhitney.text.limit,
        large_sample="T is nearly normal, with mean m(m + n + 1)/2 and variance mn(m + n + 1)/12.",
    )
    extent = MannWhitney.extent
    layout = Layout(
        printed=40,
        book=20,
        example=(8, 10),
        example_alternative=TWO_SIDED,
        pair_heads=("T_L", "T_U"),
        reading="The first sample is the one whose ranks are added.",
    )

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        return ranking.working().ending(f"T = R₁ = {figure(ranking.sums[0])}")

    def _least(self, m: Any) -> Any:
        return m * (m + 1) // 2


STATISTIC = RankSum()
