"""The range of Friedman's rank sums, which judges every pair of treatments at once."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.working import Working, figure, outcome
from .._samples.observations import Observations
from . import findings
from .base import Case
from .families.rank_sums import LIMIT, RankSumsInBlocks, counted_moments
from .findings import Finding
from .records import MID_RANKS, RANGE, SAME_TREATMENTS, FollowUp, Layout, Text

if TYPE_CHECKING:
    from .._laws.block_sums import BlockSums, Dispersion


class FriedmanRange(RankSumsInBlocks):
    name = "friedman-range"
    follow_up = FollowUp((RANGE,), range="friedman-range")

    text = Text(
        title="Range of Friedman's rank sums",
        aliases=("wilcoxon-nemenyi-mcdonald-thompson", "wnmt"),
        symbol="D",
        summary="largest rank sum less the smallest",
        definition=(
            "Rank the k treatments within each of the b blocks. D is the largest rank sum less the smallest. Any two "
            "treatments whose rank sums differ by the critical value or more are declared different; if no treatments "
            "differ, the chance of declaring any is at most α."
        ),
        notation=(
            "Rank the k treatments within each of the b blocks, and let Rⱼ be the rank sum of treatment j. Two "
            "treatments whose rank sums differ by the critical value or more are declared different. If all are "
            "alike, the chance of declaring any difference is at most α."
        ),
        formulas=("D = max_j R_j - min_j R_j",),
        known_as=("Nemenyi test, blocks", "Wilcoxon-Nemenyi-McDonald-Thompson test", "Multiple comparisons, blocks"),
        place=2,
        premises=SAME_TREATMENTS,
        ties=(
            f"{MID_RANKS} With many blocks, multiply bk(k + 1)/12 by 1 − Σ(t³ − t)/(b(k³ − k)), where each tie within "
            "a block has t values."
        ),
        source="Nemenyi (1963)",
        use="Which treatments differ, when each is measured once in every block?",
        hypotheses={TWO_SIDED: "the treatments with the largest and the smallest rank sum differ"},
        limit=LIMIT,
        large_sample="With many blocks, D/√(bk(k + 1)/12) is nearly the range of k standard normal values.",
    )
    layout = Layout(printed=200, book=20, example=(4, 5))

    @property
    def measure(self) -> Dispersion:
        return laws.block_sums.Dispersion.RANGE

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        return counted_moments(self, case)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_blocks(self.design.ranked(data))

    def value(self, sums: BlockSums, doubled: NDArray[np.int64]) -> Fraction:
        return Fraction(int(np.ptp(doubled.sum(axis=0))), 2)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        sums = self.design.rank_sums(data)
        most, least = max(sums), min(sums)
        return self.design.working(data, names).ending(f"D = {figure(most)} − {figure(least)} {outcome(most - least)}")


STATISTIC = FriedmanRange()
