"""Mathisen's test of four intervals, which the first sample's quartiles mark out."""

from __future__ import annotations

from fractions import Fraction

from .. import _laws as laws
from .._common.inputs import Number
from .._designs.independent import Quartered
from .._laws.base import Law, Scale, log2_binomial
from .base import Case
from .families.occupancy import MOST_ITEMS, GapStatistic, sweep_memory
from .records import ANY_DIFFERENCE, BROKEN_TIES, SAME_POPULATION, BookPart, Extent, Layout, Text


class MathisenQuartiles(GapStatistic):
    name = "mathisen-quartiles"
    design = Quartered(breaks_ties=True)

    text = Text(
        title="Mathisen's quartile test",
        aliases=("mathisen-quartile", "mathisen-four-interval", "mathisen"),
        symbol="C",
        summary="C; m = 4k + 3, n = 4j",
        definition=(
            "The quartiles of the first sample (m = 4k + 3 values) mark out four intervals. With cᵢ the number of the "
            "second sample's n = 4j values in each, C = Σ(cᵢ − j)²/(9j²). It can reach 4/3."
        ),
        notation=(
            "The quartiles of the first sample, of m = 4k + 3 values, mark out four intervals, and cᵢ of the second "
            "sample's n = 4j values fall in interval i. C can reach 4/3."
        ),
        formulas=("C = 1/(9j^2) sum_(i=1)^4 (c_i - j)^2",),
        known_as=("Four-interval test",),
        part=BookPart.HISTORICAL,
        place=2,
        premises=SAME_POPULATION,
        ties=BROKEN_TIES,
        source="Mathisen (1943), the case of four intervals",
        use="Does a second sample spread evenly over the quartiles of a first?",
        hypotheses=ANY_DIFFERENCE,
        limit=f"samples of 499 and 500; against a smaller first sample, a second of {MOST_ITEMS}",
        large_sample=("C has mean E = 4(m + n + 1)/(3n(m + 2)), and 3C/E is nearly χ² with three degrees of freedom."),
    )
    extent = Extent(shipped=103, most=500, memory=sweep_memory)
    layout = Layout(printed=103, book=40, example=(15, 12), places=3)

    def within_limit(self, case: Case) -> bool:
        m, n = case.sizes
        return n <= MOST_ITEMS and log2_binomial(m + n, n) < 1000

    def shape(self, case: Case) -> tuple[int, int, int, Scale]:
        m, n = case.sizes
        return n, 4, (m + 1) // 4, Scale(-n * n // 4, 1, 9 * n * n // 16)

    def approximation(self, case: Case, moments: tuple[Fraction, Fraction], most: Number) -> Law:
        mean, variance = moments
        weight = mean * (1 - mean) / variance - 1  # Equation 23.
        curve = laws.approximate.beta(mean * weight, (1 - mean) * weight)
        return laws.approximate.Approximation(curve, 0, 1, (0, most))


STATISTIC = MathisenQuartiles()
