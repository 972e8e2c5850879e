"""Mathisen's tests: the second sample counted in two, or four, intervals that the first sample marks out."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._errors import CritvalError
from .._laws.base import Law, Scale, log2_binomial
from .base import Case, Observed
from .counted import SeriesStatistic
from .occupancy import MOST_ITEMS, GapStatistic

if TYPE_CHECKING:
    from .._data.samples import Data
    from .._laws.series import Series

#: The sizes in the paper's Table I.
TABLE_I = ((11, 10), (41, 40), (101, 100), (101, 200), (201, 200), (201, 400), (401, 400), (401, 800), (1001, 1000))


def _ratio(below: Any, rank: Any, above: Any, n: Any) -> tuple[Any, Any]:
    """Equation 5, for the x of any rank: the counts are C(rank − 1 + below, below) C(above + n − below, above)."""
    return (rank + below) * (n - below), (below + 1) * (above + n - below)


def _middle(m: int) -> int:
    return (m + 1) // 2


class MathisenMedian(SeriesStatistic):
    name = "mathisen-median"
    aliases = ("control-median", "mathisen-two-interval", "mathisen")
    title = "Mathisen's median test"
    symbol = "M"
    definition = (
        "M is the number of the second sample's n values that lie below the median of the first sample's m values "
        "(the lower of the two middle values if m is even)."
    )
    source = "Mathisen (1943), the case of two intervals"
    use = "Is a second sample shifted from the median of a first, or control, sample?"
    shipped_size, printed_size, book_size = 101, 30, 20
    large_sample = (
        "With k = ⌈m/2⌉, M is nearly normal, with mean nk/(m + 1) and variance "
        "nk(m + 1 − k)(m + n + 1)/((m + 1)²(m + 2))."
    )
    example = (15, 14)

    def series(self, case: Case) -> Series:
        m, n = case.sizes
        above = m - _middle(m)
        return laws.series.Series(
            0, n, _ratio, (_middle(m), above, n), lambda: laws.series.binomial(above + n, n), log2_binomial(m + n, m)
        )

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        m, n = case.sizes
        share = Fraction(_middle(m), m + 1)
        return n * share, n * share * (1 - share) * (m + n + 1) / (m + 2)

    def observe(self, data: Data) -> Observed:
        pooled = data.pooled(broken=True)
        return Observed(laws.ties.possible_below(*pooled.tallies, _middle(pooled.sizes[0])), Case(pooled.sizes))

    def shipped_sizes(self) -> list[NDArray[np.int64]]:
        (square,) = super().shipped_sizes()
        return [np.unique(np.concatenate([square[square[:, 1] < self.shipped_size], np.array(TABLE_I)]), axis=0)]


class MathisenQuartiles(GapStatistic):
    name = "mathisen-quartiles"
    aliases = ("mathisen-quartile", "mathisen-four-interval", "mathisen")
    title = "Mathisen's quartile test"
    symbol = "C"
    definition = (
        "The quartiles of the first sample (m = 4k + 3 values) mark out four intervals. With cᵢ the number of the "
        "second sample's n = 4j values in each, C = Σ(cᵢ − j)²/(9j²). It can reach 4/3."
    )
    source = "Mathisen (1943), the case of four intervals"
    use = "Does a second sample spread evenly over the quartiles of a first?"
    limit = f"n up to {MOST_ITEMS}, with C(m + n, n) below 2¹⁰⁰⁰, as at 499 × 500"
    grid_limit = 500
    shipped_size, printed_size, book_size = 103, 103, 63
    large_sample = (
        "C has mean E = 4(m + n + 1)/(3n(m + 2)). Mathisen fits a beta (Pearson type I) curve to its mean and "
        "variance; more simply, 3C/E is nearly χ² with three degrees of freedom."
    )
    example = (15, 12)

    def check(self, case: Case) -> None:
        m, n = case.sizes
        if m % 4 != 3 or n % 4:
            raise CritvalError(f"{self.name} needs sizes m = 4k + 3 and n = 4j, such as 15 and 12, not {m} and {n}")

    def within_limit(self, case: Case) -> bool:
        m, n = case.sizes
        return n <= MOST_ITEMS and log2_binomial(m + n, n) < 1000

    def shape(self, case: Case) -> tuple[int, int, int, Scale]:
        m, n = case.sizes
        return n, 4, (m + 1) // 4, Scale(-n * n // 4, 1, 9 * n * n // 16)

    def approximation(self, case: Case, continuity: bool) -> Law:
        mean, variance = self.moments(case)
        weight = mean * (1 - mean) / variance - 1  # Equation 23.
        curve = laws.approximate.beta(mean * weight, (1 - mean) * weight)
        return laws.approximate.Approximation(curve, 0, 1, self.span(case))

    def grid_sizes(self, largest: int) -> list[NDArray[np.int64]]:
        sizes = [(m, n) for m in range(3, largest + 1, 4) for n in range(4, largest + 1, 4)]
        return [np.array(sizes, np.int64).reshape(-1, 2)]

    def grid_cells(self, largest: int) -> int:
        return (largest // 4 + 1) ** 2
