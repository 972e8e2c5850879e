"""Mann and Whitney's U, and Wilcoxon's rank sum, which is U plus a constant."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .. import _laws as laws
from .._laws.base import Law, Scale, log2_binomial
from .._laws.swept import Region, Swept, Tick
from .base import Case, Grid, Null, Observed, Statistic
from .conditional import ENOUGH, sum_null

if TYPE_CHECKING:
    from .._data.samples import Data
    from .._laws.simulated import Sampler

_LARGEST = 10_000_000
# From this smaller size on, the Fourier sum's proved error is small enough; below it, integers do the work.
_FOURIER_FROM, _MOST_STEPS = 60, 10**9


class MannWhitney(Statistic):
    name = "mann-whitney"
    aliases: tuple[str, ...] = (
        "u", "mw", "mwu", "mww", "wmw", "mann-whitney-u", "wilcoxon-mann-whitney", "mann-whitney-wilcoxon", "wilcoxon",
    )  # fmt: skip
    title = "Mann-Whitney test"
    symbol = "U"
    definition = (
        "U is the number of pairs (x, y), one value from each sample, in which x is the larger. "
        "The first sample, x, has m values and the second, y, has n."
    )
    source = "Mann and Whitney (1947)"
    use = "Does one of two samples tend to be larger?"
    symmetric = True
    limit = f"each size up to {_LARGEST:,}; if the smaller is under {_FOURIER_FROM}, smaller² × larger up to 10⁹"
    grid_limit = 1000
    shipped_size, printed_size, book_size = 200, 40, 40
    splittable = False
    bounds_sum: str | None = "mn"
    large_sample = "U is nearly normal, with mean mn/2 and variance mn(m + n + 1)/12."

    def _least(self, m: Any) -> Any:
        """The statistic when U is 0."""
        return 0 * m

    def within_limit(self, case: Case) -> bool:
        m, n = sorted(case.sizes)
        return n <= _LARGEST and (m >= _FOURIER_FROM or m * m * n <= _MOST_STEPS)

    def cost(self, case: Case) -> float:
        m, n = sorted(case.sizes)
        return 0 if m >= _FOURIER_FROM else m * m * n * (1 + log2_binomial(m + n, m) / 61) / 2

    def law(self, case: Case) -> Law:
        product = laws.product.GaussianBinomial(*sorted(case.sizes))
        return laws.product.ProductLaw(product, Scale(self._least(case.sizes[0])))

    def span(self, case: Case) -> tuple[int, int]:
        m, n = case.sizes
        return self._least(m), self._least(m) + m * n

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        m, n = case.sizes
        return Fraction(sum(self.span(case)), 2), Fraction(m * n * (m + n + 1), 12)

    def sampler(self, case: Case) -> Sampler:
        (m, n), k, least = case.sizes, min(case.sizes), self._least(case.sizes[0])
        # U has the same law from either sample, and the smaller is quicker to draw.
        return laws.simulated.rank_draws(k, m + n - k).then(lambda r: r.sum(axis=1) - k * (k + 1) // 2 + least)

    def null(self, case: Case) -> Null:
        return super().null(case)._replace(large=min(case.sizes) >= ENOUGH)

    def observe(self, data: Data) -> Observed:
        pooled = data.pooled()
        m = pooled.sizes[0]
        scale = Scale(2 * self._least(m) - m * (m + 1), 1, 2)
        observed = Observed([scale.value(pooled.total(pooled.doubled))], Case(pooled.sizes))
        if not pooled.tied:
            return observed
        sums = laws.sums.Sums(pooled.each(pooled.doubled), m, scale)
        return observed._replace(null=sum_null(sums, pooled.effective_size >= ENOUGH, Fraction(1)))

    def sweep_memory(self, largest: int) -> float:
        return 3 * largest**3

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> Swept:
        swept = laws.product_sweeps.mann_whitney(grid.sizes, regions, tick)
        least = self._least(grid.sizes[:, :1])
        swept.bound += least
        swept.accepted += least
        return swept


class RankSum(MannWhitney):
    name = "rank-sum"
    aliases = ("wilcoxon-rank-sum", "ranksums", "wilcoxon")
    title = "Wilcoxon rank-sum test"
    symbol = "T"
    definition = (
        "Rank the two samples together, from 1 to m + n. T is the sum of the ranks of the first sample, "
        "which has m values. It equals Mann and Whitney's U plus m(m + 1)/2."
    )
    source = "Wilcoxon (1945); Mann and Whitney (1947)"
    use = "The Mann-Whitney test, worked from the sum of the ranks."
    symmetric = False
    printed_size, book_size = 40, 20
    bounds_sum, pair_heads, smaller_first = None, ("T_L", "T_U"), True
    large_sample = "T is nearly normal, with mean m(m + n + 1)/2 and variance mn(m + n + 1)/12."

    def _least(self, m: Any) -> Any:
        return m * (m + 1) // 2
