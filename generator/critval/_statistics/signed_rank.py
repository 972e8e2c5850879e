"""Wilcoxon's signed-rank statistic."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.pairs import Differences
from .._designs.working import Working, added, half
from .._laws.base import LOW, Scale
from .._laws.null import ENOUGH, Null
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from . import findings
from .base import Case, Grid, Observed, Statistic
from .families.shifted import POSITIVE_RANKS
from .findings import Finding
from .records import CENTRE, EACH_TIE, MID_RANKS, SYMMETRIC_DIFFERENCES, Extent, Layout, Mirror, Text

if TYPE_CHECKING:
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows

_LARGEST = 10_000_000


class SignedRank(Statistic):
    name = "signed-rank"
    under_shift = POSITIVE_RANKS
    design = Differences()

    text = Text(
        title="Wilcoxon signed-rank test",
        aliases=("signrank", "signed-ranks", "wilcoxon-signed-rank", "wilcoxon"),
        symbol="T⁺",
        summary="T⁺",
        definition=(
            "Take the n non-zero differences from the hypothesised median, or within pairs, and rank them by absolute "
            "size. T⁺ is the sum of the ranks of the positive ones."
        ),
        notation=(
            "Take the differences dᵢ within pairs, or from the hypothesised median. Drop any zeros, and rank the n "
            "that remain by absolute size."
        ),
        formulas=('T^+ = sum_(d_i > 0) "rank" abs(d_i)', "T^- = (n(n + 1))/2 - T^+"),
        known_as=("Wilcoxon matched-pairs test", "Wilcoxon's T"),
        place=1,
        premises=SYMMETRIC_DIFFERENCES,
        ties=(
            f"Drop the differences that are zero. {MID_RANKS} For large samples, subtract Σ(t³ − t)/48 from the "
            f"variance, {EACH_TIE}."
        ),
        remark="For two tails it comes to the same to reject when the smaller of T⁺ and T⁻ is at most the entry.",
        source="Wilcoxon (1945)",
        use="Is a symmetric sample, or are paired differences, centred on a given value?",
        hypotheses=CENTRE,
        limit=f"n up to {_LARGEST:,}",
        large_sample="T⁺ is nearly normal, with mean n(n + 1)/4 and variance n(n + 1)(2n + 1)/24.",
    )
    extent = Extent(shipped=1000, most=2000, splittable=False)
    layout = Layout(
        printed=200,
        book=100,
        example=(12,),
        example_alternative=TWO_SIDED,
        mirror=Mirror(LOW, "n(n + 1)/2 minus the lower"),
    )

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def null(self, case: Case) -> Null:
        (n,) = case.sizes
        return Null(
            route=lambda _: laws.partitions.ProductLaw(laws.partitions.DistinctParts(n)).route(),
            support=(0, n * (n + 1) // 2),
            moments=lambda: (Fraction(n * (n + 1), 4), Fraction(n * (n + 1) * (2 * n + 1), 24)),
            sampler=lambda: laws.subset_sums.SignedSums(np.arange(1, n + 1), Scale()).sampler(),
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_signed_ranks(data, value, case.sizes[0])

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        differences, pooled, zeros = self.design.differences(data)
        doubled = pooled.doubled[pooled.codes[0]] + 2 * zeros
        caption, columns, values = self.design.laid_out(data, names)
        caption += " Rank them by size, whatever their sign"
        caption += ", then leave out the zeros." if zeros else ", without any zeros."
        ranks = map(half, doubled)
        columns.append(("rank of |d|", (next(ranks) if value else "none" for value in values)))
        sides = {"negative: T⁻": np.sort(doubled[differences < 0]), "positive: T⁺": np.sort(doubled[differences > 0])}
        sums = (added(f"Where d is {name}", map(half, side), half(side.sum())) for name, side in sides.items())
        return Working.of(caption, len(values), columns).ending(*sums)

    def observe(self, data: Observations) -> Observed:
        differences, pooled, zeros = self.design.differences(data)
        if not len(differences):
            return Observed([0], Case((0,)))
        doubled = pooled.doubled[pooled.codes[0]] + 2 * zeros
        value, case = Fraction(int(doubled[differences > 0].sum()), 2), Case((len(differences),))
        if not (pooled.tied or zeros):
            return Observed([value], case)
        sums = laws.subset_sums.SignedSums(doubled, Scale(denominator=2))
        return Observed([value], case, sums.null(large=len(differences) >= 4 * ENOUGH, step=Fraction(1)))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return laws.partitions.sweep_signed_rank(grid.sizes[:, 0], regions, tick)

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import signed_ranks

        return signed_ranks(rows)


STATISTIC = SignedRank()
