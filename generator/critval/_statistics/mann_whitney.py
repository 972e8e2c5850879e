"""Mann and Whitney's U."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.independent import TwoSamples
from .._designs.working import Working, figure
from .._laws.base import LOW, Scale
from .._laws.null import ENOUGH, Null
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from . import findings
from .base import Case, Grid, Observed, Statistic
from .families.shifted import PAIRS_ABOVE
from .findings import Finding
from .records import EACH_TIE, LOCATION, MID_RANKS, SAME_POPULATION, Extent, Layout, Mirror, Text

if TYPE_CHECKING:
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows

_LARGEST = 10_000_000
# From this smaller size on, the Fourier sum's proved error is small enough; below it, integers do the work.
_FOURIER_FROM, _MOST_STEPS = 60, 10**9


class MannWhitney(Statistic):
    name = "mann-whitney"
    under_shift = PAIRS_ABOVE
    design = TwoSamples(symmetric=True)

    text = Text(
        title="Mann-Whitney test",
        aliases=(
            "u",
            "mw",
            "mwu",
            "mww",
            "wmw",
            "mann-whitney-u",
            "wilcoxon-mann-whitney",
            "mann-whitney-wilcoxon",
            "wilcoxon",
        ),
        symbol="U",
        summary="pairs with x > y",
        definition=(
            "U is the number of pairs (x, y), one value from each sample, in which x is the larger. "
            "The first sample, x, has m values and the second, y, has n."
        ),
        notation=(
            "Rank the m values of the first sample, x, and the n of the second, y, together, and let R₁ be the rank "
            "sum of the first. U counts the pairs, one value from each sample, in which x is the larger."
        ),
        formulas=(r"U = \#{(i, j) : x_i > y_j} = R_1 - (m(m + 1))/2",),
        known_as=("U test", "Wilcoxon-Mann-Whitney test"),
        place=1,
        premises=SAME_POPULATION,
        ties=(
            f"{MID_RANKS} So a tied pair counts ½. For large samples, subtract mnΣ(t³ − t)/(12N(N − 1)) from the "
            f"variance, {EACH_TIE} and N = m + n."
        ),
        remark="For two tails it comes to the same to reject when the smaller of U and mn − U is at most the entry.",
        source="Mann and Whitney (1947)",
        use="Does one of two samples tend to be larger?",
        hypotheses=LOCATION,
        limit=f"two samples of {_LARGEST:,}; less if the smaller has fewer than {_FOURIER_FROM}",
        large_sample="U is nearly normal, with mean mn/2 and variance mn(m + n + 1)/12.",
    )
    extent = Extent(shipped=200, most=1000, splittable=False, memory=lambda largest: 3 * largest**3)
    layout = Layout(
        printed=40, book=40, example=(8, 10), example_alternative=TWO_SIDED, mirror=Mirror(LOW, "mn minus the lower")
    )

    def _least(self, m: Any) -> Any:
        """The statistic when U is 0."""
        return 0 * m

    def within_limit(self, case: Case) -> bool:
        m, n = sorted(case.sizes)
        return n <= _LARGEST and (m >= _FOURIER_FROM or m * m * n <= _MOST_STEPS)

    def null(self, case: Case) -> Null:
        (m, n), least = sorted(case.sizes), self._least(case.sizes[0])
        return Null(
            route=lambda _: laws.partitions.ProductLaw(laws.partitions.GaussianBinomial(m, n), Scale(least)).route(),
            support=(least, least + m * n),
            moments=lambda: (least + Fraction(m * n, 2), Fraction(m * n * (m + n + 1), 12)),
            # U has the same law from either sample, and the smaller is quicker to draw.
            sampler=lambda: laws.simulated.rank_draws(m, n).then(lambda r: r.sum(axis=1) - m * (m + 1) // 2 + least),
            large=m >= ENOUGH,
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        m, n = case.sizes
        return findings.of_two_samples(data, value - self._least(m), m, n)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        m, total = ranking.pooled.sizes[0], ranking.sums[0]
        u = total - m * (m + 1) // 2
        return ranking.working().ending(f"U = R₁ − m(m + 1)/2 = {figure(total)} − {m} × {m + 1}/2 = {figure(u)}")

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        m = pooled.sizes[0]
        # U = R₁ − m(m + 1)/2, and twice R₁ is the sum of the doubled mid-ranks, which are integers.
        scale = Scale(2 * self._least(m) - m * (m + 1), 1, 2)
        observed = Observed([scale.value(pooled.total(pooled.doubled))], Case(pooled.sizes))
        if not pooled.tied:
            return observed
        sums = laws.subset_sums.Sums(pooled.each(pooled.doubled), m, scale)
        return observed._replace(null=sums.null(large=pooled.effective_size >= ENOUGH, step=Fraction(1)))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        cuts = laws.partitions.sweep_mann_whitney(grid.sizes, regions, tick)
        least = self._least(grid.sizes[:, :1])
        cuts.bound += least
        cuts.accepted += least
        return cuts

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import score_sums

        pooled = rows.pooled()
        m = pooled.sizes[0]
        return score_sums(pooled, pooled.doubled, 2, less=m * (m + 1) - 2 * self._least(m))


STATISTIC = MannWhitney()
