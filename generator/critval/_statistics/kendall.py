"""Kendall's rank correlation τ."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, islice

import numpy as np

from .. import _laws as laws
from .._designs import Pairs
from .._errors import CritvalError
from .._laws.base import HIGH, Law, Scale
from .._laws.grid_cuts import Cuts, GridCuts, Region, Tick
from .._samples.data import Data
from .base import Case, Grid, Observed, Statistic
from .records import ASSOCIATION, Extent, Form, Layout, Mirror, Text
from .tails import TREND

_LARGEST = 200


def _concordance_counts() -> Iterator[list[int]]:
    """For n = 1, 2, ..., the orders with 0, 1, ... concordant pairs. The nth item adds from 0 to n − 1 of them."""
    counts, n = [1], 1
    while True:
        yield counts
        n += 1
        sums = [*[0] * n, *accumulate([*counts, *[0] * (n - 1)])]
        counts = [sums[k + n] - sums[k] for k in range(len(sums) - n)]


class Kendall(Statistic):
    name = "kendall"
    design = Pairs()
    tails = TREND
    integer = False

    text = Text(
        title="Kendall's rank correlation",
        aliases=("kendall-tau", "kendalls-tau", "tau"),
        symbol="τ",
        summary="τ = S/C(n, 2)",
        definition=(
            "Two of the n observations (x, y) are concordant if x and y put them in the same order, and discordant "
            "otherwise. S is the concordant pairs less the discordant, and τ = S/(n(n − 1)/2)."
        ),
        source="Kendall (1938)",
        use="Do two variables tend to rise together?",
        hypotheses=ASSOCIATION,
        limit=f"n up to {_LARGEST}",
        large_sample="τ is nearly normal, with mean 0 and variance 2(2n + 5)/(9n(n − 1)).",
    )
    extent = Extent(shipped=100, most=_LARGEST, splittable=False)
    layout = Layout(
        printed=100,
        book=60,
        example=(12,),
        places=3,
        mirror=Mirror(HIGH, "minus the upper"),
        form=Form("S", lambda sizes: (0, math.comb(sizes[0], 2)), "S is τ × n(n − 1)/2"),
    )

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def lattice(self, case: Case) -> Scale:
        pairs = math.comb(case.sizes[0], 2)
        return Scale(-pairs, 2, pairs)

    def _law(self, case: Case, counts: list[int]) -> Law:
        return laws.enumerated.CountedLaw(range(len(counts)), counts, self.lattice(case))

    def law(self, case: Case) -> Law:
        return self._law(case, next(islice(_concordance_counts(), case.sizes[0] - 1, None)))

    def span(self, case: Case) -> tuple[int, int]:
        return -1, 1

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        (n,) = case.sizes
        return Fraction(0), Fraction(2 * (2 * n + 5), 9 * n * (n - 1))

    def observe(self, data: Data) -> Observed:
        x, y = self.design.ranked(data)
        if x.tied or y.tied:
            raise CritvalError("kendall takes data without ties")
        case, ranks = Case(x.sizes), y.codes[0][np.argsort(x.codes[0])]
        concordant = sum(int(np.count_nonzero(ranks[:place] < rank)) for place, rank in enumerate(ranks))
        return Observed([self.lattice(case).value(concordant)], case)

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        cases, cut = grid.cases(), Cuts.cutter(regions, tick)
        from_first = islice(_concordance_counts(), cases[0].sizes[0] - 1, None)
        return GridCuts.of([cut(self._law(case, counts)) for case, counts in zip(cases, from_first, strict=False)])


STATISTIC = Kendall()
