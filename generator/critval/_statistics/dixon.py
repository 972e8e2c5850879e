"""Dixon's criterion."""

from __future__ import annotations

from fractions import Fraction

from .. import _laws as laws
from .._common.inputs import Number
from .._designs.independent import TwoSamples
from .._laws.base import Law, Scale
from .base import Case
from .families.occupancy import MOST_ITEMS, MOST_STEPS, GapStatistic, sweep_memory
from .records import ANY_DIFFERENCE, BROKEN_TIES, SAME_POPULATION, BookPart, Extent, Layout, Text


class Dixon(GapStatistic):
    name = "dixon"
    design = TwoSamples(breaks_ties=True)

    text = Text(
        title="Dixon's two-sample test",
        aliases=("dixon-two-sample",),
        symbol="D²",
        summary="D², from the y in each gap of x",
        definition=(
            "The m values of the first sample leave m + 1 gaps, counting the two ends. With cᵢ the number of the "
            "second "
            "sample's n values in each, D² = Σ(1/(m + 1) − cᵢ/n)²."
        ),
        notation=(
            "The m values of the first sample leave m + 1 gaps, counting the two ends, and cᵢ of the second sample's "
            "n values fall in gap i."
        ),
        formulas=("D^2 = sum_(i=1)^(m+1) (1/(m + 1) - c_i/n)^2",),
        part=BookPart.HISTORICAL,
        place=3,
        premises=SAME_POPULATION,
        ties=BROKEN_TIES,
        source="Dixon (1940); Hunt (1951)",
        use="Do two samples differ in any way?",
        hypotheses=ANY_DIFFERENCE,
        limit=f"two samples of 300; against a much smaller first sample, a second of {MOST_ITEMS}",
        large_sample=(
            "D² has mean E = m(m + n + 1)/(n(m + 1)(m + 2)), and νD²/E is nearly χ² with "
            "ν = mn(m + n + 1)(m + 3)(m + 4)/(2(n − 1)(m + n + 2)(m + 1)²) degrees of freedom."
        ),
    )
    extent = Extent(shipped=50, most=150, memory=sweep_memory)
    layout = Layout(printed=30, book=15, example=(10, 10), places=3)

    def within_limit(self, case: Case) -> bool:
        m, n = case.sizes
        return m * n**4 <= 300**5 and m * n <= MOST_STEPS and n <= MOST_ITEMS

    def shape(self, case: Case) -> tuple[int, int, int, Scale]:
        m, n = case.sizes
        return n, m + 1, 1, Scale(-n * n, m + 1, (m + 1) * n * n)

    def approximation(self, case: Case, moments: tuple[Fraction, Fraction], most: Number) -> Law:
        return laws.approximate.matched(*moments, support=(0, most))


STATISTIC = Dixon()
