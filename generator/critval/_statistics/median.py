"""The median test, and its form for any quantile."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from .. import _laws as laws
from .._common.inputs import HALF, proportion
from .._designs import TwoSamples
from .._samples.data import Data
from .base import Case, Observed, Parameter
from .families.conditional import sum_null
from .families.ratio_series import LIMIT, SeriesStatistic
from .records import LOCATION, Extent, Layout, Text
from .tails import LESS_IS_HIGH

if TYPE_CHECKING:
    from .._laws.ratio_series import Series


def _smallest(case: Case) -> int:
    return math.floor(case.parameter * sum(case.sizes))


class Median(SeriesStatistic):
    name = "median"
    design = TwoSamples()
    tails = LESS_IS_HIGH
    parameter = Parameter("q", lambda value: proportion(value, "q"), HALF, (HALF,), "the quantile at which to split")

    text = Text(
        title="Median test",
        aliases=("mood-median", "moods-median", "brown-mood", "westenberg"),
        symbol="V",
        summary="x among the ⌊qN⌋ smallest",
        definition=(
            "Pool the two samples, N = m + n values in all. V is the number of the first sample's m values among the "
            "⌊qN⌋ smallest; q = 1/2 gives the median test. A first sample that tends to be smaller makes V large."
        ),
        source="Westenberg (1948); Mood (1950)",
        use="Do two samples have the same median, or other quantile?",
        hypotheses=LOCATION,
        limit=LIMIT,
        large_sample="With t = ⌊qN⌋, V is nearly normal, with mean mt/N and variance mnt(N − t)/(N²(N − 1)).",
    )
    extent = Extent(shipped=100, most=2000)
    layout = Layout(printed=30, book=20, example=(10, 12))

    def series(self, case: Case) -> Series:
        return laws.ratio_series.hypergeometric(sum(case.sizes), _smallest(case), case.sizes[0])

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        (m, n), t = case.sizes, _smallest(case)
        return Fraction(m * t, m + n), Fraction(m * n * t * (m + n - t), (m + n) ** 2 * (m + n - 1))

    def observe(self, data: Data) -> Observed:
        pooled = self.design.pooled(data)
        case = Case(pooled.sizes, data.parameter)
        low = (pooled.doubled <= 2 * _smallest(case)).astype(int)
        scores = pooled.each(low)
        if scores.sum() != _smallest(case):
            data.notes.append(f"A tie spans the split, so V counts among the {scores.sum():,} smallest values.")
        return Observed(
            [pooled.total(low)], case, sum_null(laws.subset_sums.Sums(scores, pooled.sizes[0]), data.method, False)
        )


STATISTIC = Median()
