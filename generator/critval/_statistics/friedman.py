"""Friedman's statistic, and Kendall's coefficient of concordance W."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.working import Working, added, figure, outcome, term, tie_sum
from .._samples.observations import Observations
from . import findings
from .base import Case, Observed
from .families.rank_sums import LIMIT, RankSumsInBlocks, friedman_value
from .findings import Finding
from .records import DUNN, MID_RANKS, RANGE, SAME_TREATMENTS, FollowUp, Form, Layout, Text

if TYPE_CHECKING:
    from .._laws.block_sums import BlockSums, Dispersion
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows


class Friedman(RankSumsInBlocks):
    name = "friedman"
    integer = False
    follow_up = FollowUp(("signed-rank", "sign", DUNN, RANGE), range="friedman-range", ordinal="sign")

    text = Text(
        title="Friedman test",
        aliases=("friedmans", "friedman-anova", "kendall-w", "kendalls-w", "concordance"),
        symbol="χ²",
        summary="χ² of the rank sums, or Kendall's W",
        definition=(
            "Rank the k treatments within each of the b blocks. With Rⱼ the rank sum of treatment j, "
            "χ² = 12ΣRⱼ²/(bk(k + 1)) − 3b(k + 1)."
        ),
        notation=(
            "Rank the k treatments within each of the b blocks, and let Rⱼ be the rank sum of treatment j. W is "
            "Kendall's coefficient of concordance."
        ),
        formulas=("chi^2 = 12/(b k(k + 1)) sum_(j=1)^k R_j^2 - 3b(k + 1)", "W = chi^2/(b(k - 1))"),
        known_as=("Kendall's W", "Concordance, coefficient of", "Analysis of variance by ranks, two-way"),
        place=1,
        premises=SAME_TREATMENTS,
        ties=f"{MID_RANKS} Divide χ² by 1 − Σ(t³ − t)/(b(k³ − k)), where each tie within a block has t values.",
        source="Friedman (1937); Kendall and Babington Smith (1939)",
        use="Do treatments differ, when each is measured once in every block?",
        hypotheses={TWO_SIDED: "some treatments tend to give larger values than others"},
        limit=LIMIT,
        large_sample="With many blocks, the statistic has nearly the χ² distribution with k − 1 degrees of freedom.",
    )
    layout = Layout(
        printed=200,
        book=30,
        example=(4, 5),
        places=3,
        form=Form(
            "W",
            lambda sizes: (0, Fraction(1, sizes[1] * (sizes[0] - 1))),
            "Kendall's coefficient of concordance W is χ²/(b(k − 1))",
            places=3,
        ),
    )

    @property
    def measure(self) -> Dispersion:
        return laws.block_sums.Dispersion.SQUARES

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        k, b = case.sizes
        return Fraction(k - 1), Fraction(2 * (k - 1) * (b - 1), b)

    def value(self, sums: BlockSums, doubled: NDArray[np.int64]) -> Fraction:
        return friedman_value(sums, doubled)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_blocks(self.design.ranked(data))._replace(freedom=case.sizes[0] - 1)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        doubled, sums = self.design.ranked(data), self.design.rank_sums(data)
        (b, k), squares = doubled.shape, sum((total**2 for total in sums), Fraction(0))
        value = 12 * squares / (b * k * (k + 1)) - 3 * b * (k + 1)
        working = self.design.working(data, names).then(
            added("ΣRⱼ²", (f"{figure(total)}²" for total in sums), squares),
            f"χ² = 12ΣRⱼ²/(bk(k + 1)) − 3b(k + 1) = 12 × {figure(squares)}/({b} × {k} × {k + 1}) − 3 × {b} × {k + 1} "
            + outcome(value),
        )
        ties, line = tie_sum(np.unique(doubled + 2 * k * np.arange(b)[:, None], return_counts=True)[1])
        if not ties:
            return working.ending()
        corrected = outcome(value / (1 - Fraction(ties, b * (k**3 - k))))
        return working.ending(
            line, f"Corrected for ties, χ² = {term(value)}/(1 − {ties}/({b} × ({k}³ − {k}))) {corrected}"
        )

    def observe(self, data: Observations) -> Observed:
        observed = super().observe(data)
        if observed.degenerate:
            return observed
        k, b = observed.case.sizes
        concordance = float(observed.values[0]) / (b * (k - 1))
        note = f"Kendall's coefficient of concordance is W = {concordance:.4g}."
        return observed._replace(notes=(*observed.notes, note))

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import block_squares

        return block_squares(rows)


STATISTIC = Friedman()
