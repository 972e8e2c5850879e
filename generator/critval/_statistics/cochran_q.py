"""Cochran's Q: Friedman's statistic when every value is a success or a failure."""

from __future__ import annotations

from collections.abc import Sequence

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._common.words import counted
from .._designs.blocks import OutcomesInBlocks
from .._designs.working import Working, added
from .._samples.observations import Observations
from .base import Case, Observed, OnDataOnly
from .families.rank_sums import block_sums, friedman_value, null_of_blocks
from .findings import Finding, extremes
from .records import DUNN, FollowUp, Layout, Premises, Text
from .tails import LARGE_ONLY


class CochranQ(OnDataOnly):
    name = "cochran-q"
    design = OutcomesInBlocks(reach={})
    tails = LARGE_ONLY
    integer = False
    follow_up = FollowUp(("mcnemar", DUNN))

    text = Text(
        title="Cochran's Q test",
        aliases=("cochran", "cochrans-q"),
        symbol="Q",
        summary="Friedman's statistic, of successes and failures",
        definition=(
            "Each of k treatments succeeds or fails in each of b blocks. With Cⱼ the successes of treatment j, Lᵢ "
            "those in block i and T all of them, Q = (k − 1)(kΣCⱼ² − T²)/(kT − ΣLᵢ²). Every arrangement of each "
            "block's successes is equally likely."
        ),
        notation=(
            "Each of k treatments succeeds or fails in each of b blocks. Treatment j has Cⱼ successes, block i has "
            "Lᵢ, and there are T in all."
        ),
        formulas=("Q = (k - 1) (k sum_j C_j^2 - T^2)/(k T - sum_i L_i^2)",),
        known_as=("Q test",),
        place=4,
        premises=Premises(
            "Within each block, every treatment has the same chance of success.",
            "The blocks are independent of each other, and each has one outcome of every treatment.",
        ),
        ties="Q is Friedman's statistic with its correction for ties already made, so it needs no other.",
        source="Cochran (1950)",
        use="Do treatments differ in their chance of success, when each is tried once in every block?",
        hypotheses={TWO_SIDED: "some treatments succeed more often than others"},
        limit="about 1,200 blocks of three treatments, 200 blocks of five, or 20 blocks of ten",
        large_sample="With many blocks, Q is nearly χ² with k − 1 degrees of freedom.",
    )
    layout = Layout(printed=0, book=0, example=(3, 8), places=3)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        direction = extremes([successes for successes, _ in data.outcomes], "share of successes")
        return Finding(direction=direction, freedom=case.sizes[0] - 1)

    def observe(self, data: Observations) -> Observed:
        doubled = self.design.ranked(data)
        case, sums = Case(doubled.shape[::-1]), block_sums(doubled)
        if not sums.b:
            return Observed([0], case, degenerate="The treatments have the same outcome within every block")
        alike = len(doubled) - sums.b
        notes = (f"In {counted(alike, 'block')} the outcomes are all alike, which leaves Q as it is.",) if alike else ()
        null = null_of_blocks(sums, laws.block_sums.Dispersion.SQUARES).capped()
        return Observed([friedman_value(sums, doubled)], case, null, notes=notes)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        doubled = self.design.ranked(data)
        successes = doubled > doubled.shape[1] + 1
        columns, rows = successes.sum(axis=0).tolist(), successes.sum(axis=1)
        rows = rows[rows > 0].tolist()
        return Working("Blocks whose outcomes are all alike do not change Q, so leave them out.").then(
            added("Add the treatments' successes: T", columns, sum(columns)),
            added("ΣCⱼ²", (f"{count}²" for count in columns), sum(count**2 for count in columns)),
            added("ΣLᵢ²", (f"{count}²" for count in rows), sum(count**2 for count in rows)),
        )


STATISTIC = CochranQ()
