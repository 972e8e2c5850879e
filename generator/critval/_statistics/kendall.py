"""Kendall's rank correlation τ."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.pairs import Pairs
from .._designs.working import Working, added, figure, outcome
from .._laws.base import HIGH, IDENTITY, Scale
from .._laws.null import Null
from .._laws.sweeps import GridCuts, Region, Tick
from .._laws.transforms import Root, stretched
from .._samples.observations import Observations
from .._samples.pooled import Pooled
from . import findings
from .base import Case, Grid, Observed, Statistic
from .findings import Finding
from .records import ASSOCIATION, INDEPENDENCE, BookPart, Extent, Form, Layout, Mirror, Text
from .tails import TREND

if TYPE_CHECKING:
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows

_LARGEST = 10_000_000


def _tau_b(x: Pooled, y: Pooled) -> tuple[Number, Null]:
    """τ-b is S over a root that the ties fix, so every decision is made on S."""
    score = laws.concordance.score(x.codes[0], y.codes[0])
    square = laws.concordance.untied_pairs(x.counts) * laws.concordance.untied_pairs(y.counts)
    if (root := Root(Fraction(1, square))).is_exact:
        scale = Scale(denominator=root.value.denominator)
        return scale.value(score), laws.concordance.null(x.counts, y.counts, scale)
    return root.times(score), stretched(laws.concordance.null(x.counts, y.counts, IDENTITY), root)


class Kendall(Statistic):
    name = "kendall"
    design: Pairs = Pairs()
    tails = TREND
    integer = False

    text = Text(
        title="Kendall's rank correlation",
        aliases=("kendall-tau", "kendalls-tau", "tau", "kendall-tau-b", "tau-b"),
        symbol="τ",
        summary="τ = S/C(n, 2)",
        definition=(
            "Two of the n observations (x, y) are concordant if x and y put them in the same order, and discordant "
            "otherwise. S is the concordant pairs less the discordant, and τ = S/(n(n − 1)/2). With ties it is τ-b: S "
            "over the geometric mean of the numbers of pairs that x and that y leave untied."
        ),
        notation=(
            "Two of the n observations (x, y) are concordant if x and y put them in the same order, and discordant "
            "otherwise. There are C concordant pairs and D discordant ones."
        ),
        formulas=("S = C - D", "tau = (2S)/(n(n - 1))"),
        known_as=("Tau, Kendall's",),
        part=BookPart.ASSOCIATION,
        place=2,
        premises=INDEPENDENCE,
        ties=(
            "A pair that is tied in x or in y is neither concordant nor discordant. For large samples, test S, whose "
            "mean is 0. Where each tie in x has t values and each in y has u, the variance of S is (n(n − 1)(2n + 5) "
            "− Σt(t − 1)(2t + 5) − Σu(u − 1)(2u + 5))/18 + Σt(t − 1)(t − 2) × Σu(u − 1)(u − 2)/(9n(n − 1)(n − 2)) + "
            "Σt(t − 1) × Σu(u − 1)/(2n(n − 1))."
        ),
        source="Kendall (1938)",
        use="Do two variables tend to rise together?",
        hypotheses=ASSOCIATION,
        limit=f"n up to {_LARGEST:,}",
        large_sample="τ is nearly normal, with mean 0 and variance 2(2n + 5)/(9n(n − 1)).",
    )
    extent = Extent(shipped=1000, most=2000, splittable=False)
    layout = Layout(
        printed=100,
        book=100,
        example=(12,),
        example_alternative=TWO_SIDED,
        places=3,
        mirror=Mirror(HIGH, "the negative of the upper"),
        form=Form("S", lambda sizes: (0, math.comb(sizes[0], 2)), "S is τ × n(n − 1)/2"),
    )

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def null(self, case: Case) -> Null:
        (n,), pairs = case.sizes, math.comb(case.sizes[0], 2)
        lattice = Scale(-pairs, 2, pairs)
        return Null(
            route=lambda _: laws.concordance.in_order({1: n}, lattice),
            support=(-1, 1),
            lattice=lattice,
            moments=lambda: (Fraction(0), Fraction(2 * (2 * n + 5), 9 * n * (n - 1))),
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return Finding() if data.degenerate else findings.of_tau(data, value)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        names, (x, y) = self.design.named(names), self.design.ranked(data)
        n, (a, b) = x.size, (x.codes[0], y.codes[0])
        pairs, score = n * (n - 1) // 2, int(laws.concordance.score(a, b))
        both = np.unique(a * n + b, return_counts=True)[1]
        in_x, in_y, in_both = (int((t * (t - 1) // 2).sum()) for t in (x.counts, y.counts, both))
        concordant = (pairs - in_x - in_y + in_both + score) // 2

        def below(sign: int) -> Iterator[int]:
            return (int((np.sign((a[i:] - a[i]) * (b[i:] - b[i])) == sign).sum()) for i in range(n))

        working = self.design.laid_out(data, names, ("concordant", below(1)), ("discordant", below(-1))).then(
            "Each observation is compared with those after it.",
            added("Concordant pairs: C", below(1), concordant),
            added("Discordant pairs: D", below(-1), concordant - score),
            f"S = C − D = {concordant} − {concordant - score} {outcome(score)}",
            f"All pairs: P = n(n − 1)/2 = {n} × {n - 1}/2 = {pairs}",
        )
        if not in_x + in_y:
            return working.ending(f"τ = S/P = {figure(score)}/{pairs} {outcome(Fraction(score, pairs))}")
        value = outcome(score / math.sqrt((pairs - in_x) * (pairs - in_y)))
        return working.ending(
            f"Of these, {in_x} are tied in {names[0]} and {in_y} in {names[1]}.",
            f"τ = {figure(score)}/√(({pairs} − {in_x}) × ({pairs} − {in_y})) {value}",
        )

    def observe(self, data: Observations) -> Observed:
        x, y = self.design.ranked(data)
        if data.degenerate:
            return Observed([0], Case(x.sizes))
        case, (value, null) = Case(x.sizes), _tau_b(x, y)
        return Observed([value], case, self.limited(case, null))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        sizes = grid.sizes[:, 0]
        cuts = laws.partitions.sweep_kendall(sizes, regions, tick)
        cuts.denominator = sizes * (sizes - 1) // 2
        cuts.bound, cuts.accepted = (2 * keys - cuts.denominator[:, None] for keys in (cuts.bound, cuts.accepted))
        return cuts

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import concordances

        return concordances(rows)


STATISTIC = Kendall()
