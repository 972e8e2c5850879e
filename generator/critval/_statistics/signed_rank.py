"""Wilcoxon's signed-rank statistic."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from .. import _laws as laws
from .._data.pooled import Pooled
from .._laws.base import Law, Scale
from .._laws.swept import Region, Swept, Tick
from .base import Case, Grid, Observed, Statistic
from .binomial import CENTRE
from .conditional import ENOUGH, sum_null

if TYPE_CHECKING:
    from .._data.samples import Data

_LARGEST = 10_000_000


class SignedRank(Statistic):
    name = "signed-rank"
    aliases = ("signrank", "signed-ranks", "wilcoxon-signed-rank", "wilcoxon")
    title = "Wilcoxon signed-rank test"
    symbol = "T⁺"
    definition = (
        "Take the n non-zero differences from the hypothesised median, or within pairs, and rank them by absolute "
        "size. T⁺ is the sum of the ranks of the positive ones."
    )
    source = "Wilcoxon (1945)"
    use = "Is a symmetric sample, or are paired differences, centred on a given value?"
    hypotheses = CENTRE
    size_names = ("n",)
    options = ("mu", "zeros")
    limit = f"n up to {_LARGEST:,}"
    grid_limit = 2000  # The sweep's float counts reach 2^2020.
    shipped_size, printed_size, book_size = 1000, 200, 100
    splittable = False
    bounds_sum = "n(n + 1)/2"
    large_sample = "T⁺ is nearly normal, with mean n(n + 1)/4 and variance n(n + 1)(2n + 1)/24."
    example = (12,)

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def law(self, case: Case) -> Law:
        return laws.product.ProductLaw(laws.product.DistinctParts(case.sizes[0]))

    def span(self, case: Case) -> tuple[int, int]:
        (n,) = case.sizes
        return 0, n * (n + 1) // 2

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        (n,) = case.sizes
        return Fraction(n * (n + 1), 4), Fraction(n * (n + 1) * (2 * n + 1), 24)

    def observe(self, data: Data) -> Observed:
        differences, zeros = data.differences(ranked=True)
        pooled = Pooled([np.abs(differences)])
        data.note_ties(pooled)
        doubled = pooled.doubled[pooled.codes[0]] + 2 * zeros
        value, case = Fraction(int(doubled[differences > 0].sum()), 2), Case((len(differences),))
        sums = laws.sums.SignedSums(doubled, Scale(denominator=2))
        if pooled.tied or zeros:
            return Observed([value], case, sum_null(sums, len(differences) >= 4 * ENOUGH, Fraction(1)))
        return Observed([value], case, self.null(case)._replace(sampler=sums.sampler))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> Swept:
        return laws.product_sweeps.signed_rank(grid.sizes[:, 0], regions, tick)
