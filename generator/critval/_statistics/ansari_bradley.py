"""The Ansari-Bradley statistic."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common.inputs import TWO_SIDED
from .._designs.independent import TwoSamples
from .._designs.made_up import same_centre
from .._samples.pooled import Pooled
from .base import Case
from .families.scores import Scores, ScoreSum
from .records import SAME_CENTRE, SPREAD, TIED_SCORES, Extent, Layout, Text
from .tails import LESS_IS_HIGH

if TYPE_CHECKING:
    from .._samples.rows import PooledRows, Rows
    from .families.by_rows import ObservedRows


class AnsariBradley(ScoreSum):
    name = "ansari-bradley"
    design = TwoSamples()
    tails = LESS_IS_HIGH

    text = Text(
        title="Ansari-Bradley test",
        aliases=("ansari", "freund-ansari-bradley"),
        symbol="W",
        summary="Σ min(r, N + 1 − r)",
        definition=(
            "With r the pooled ranks of the first sample's m values and N = m + n, W = Σ min(r, N + 1 − r). "
            "A first sample that is less spread out makes W large."
        ),
        notation=(
            "Rank the m values of the first sample and the n of the second together, from 1 to N = m + n, and let rᵢ "
            "be the ranks of the first. A first sample that is less spread out makes W large."
        ),
        formulas=("W = sum_(i=1)^m min(r_i, N + 1 - r_i)",),
        known_as=("Freund-Ansari-Bradley test",),
        place=6,
        premises=SAME_CENTRE,
        ties=TIED_SCORES,
        source="Ansari and Bradley (1960)",
        use="Is one of two samples with the same centre more spread out?",
        hypotheses=SPREAD,
        limit="two samples of 1,000; against a small sample, one of 20,000",
        large_sample=(
            "W is nearly normal. For even N its mean is m(N + 2)/4 and its variance mn(N² − 4)/(48(N − 1)); "
            "for odd N they are m(N + 1)²/(4N) and mn(N + 1)(N² + 3)/(48N²)."
        ),
    )
    extent = Extent(shipped=50, most=200)
    layout = Layout(printed=30, book=20, example=(8, 10), example_alternative=TWO_SIDED, example_data=same_centre)

    def within_limit(self, case: Case) -> bool:
        return math.prod(case.sizes) <= 1_000_000 and max(case.sizes) <= 20_000

    def scores(self, pooled: Pooled | PooledRows, parameter: Any) -> Scores:
        doubled = np.minimum(pooled.doubled, 2 * (pooled.size + 1) - pooled.doubled)
        return Scores(doubled, 2) if pooled.tied else Scores(doubled // 2)

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import score_sums

        pooled = rows.pooled()
        return score_sums(pooled, *self.scores(pooled, rows.parameter))


STATISTIC = AnsariBradley()
