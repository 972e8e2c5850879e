"""The median test, and its form for any quantile: tables for two samples, and on data for more."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .. import _laws as laws
from .._common.decimals import plain
from .._common.inputs import HALF, TWO_SIDED, Number, proportion
from .._designs.independent import Groups, TwoOrMore
from .._designs.working import Working
from .._samples.observations import Observations, Options
from . import findings
from .base import Case, Observed, OnDataOnly, Parameter, Statistic
from .families.ratio_series import LIMIT, SeriesStatistic
from .families.tables_of_counts import of_two_columns
from .findings import LARGER, Finding
from .records import LOCATION, MID_RANKS, SAME_POPULATION, Extent, Layout, Text
from .tails import LARGE_ONLY, LESS_IS_HIGH

if TYPE_CHECKING:
    from .._laws.ratio_series import Series


def _smallest(case: Case) -> int:
    return math.floor(case.parameter * sum(case.sizes))


class Median(SeriesStatistic):
    name = "median"
    design = TwoOrMore()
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
        formulas=("P(V = v) = binom(m, v) binom(n, t - v) slash.big binom(N, t)", "t = floor(q N)"),
        known_as=("Brown-Mood test", "Mood's median test", "Westenberg's test"),
        place=5,
        parameter_phrase="quantile q = {}",
        premises=SAME_POPULATION,
        ties=(
            f"{MID_RANKS} A value is low if that rank is at most ⌊qN⌋. If a tie spans the split, take t to be the "
            "number of low values; the table holds only if t is still ⌊qN⌋."
        ),
        source="Westenberg (1948); Mood (1950)",
        use="Do two samples have the same median, or other quantile?",
        hypotheses=LOCATION,
        limit=LIMIT,
        large_sample="With t = ⌊qN⌋, V is nearly normal, with mean mt/N and variance mnt(N − t)/(N²(N − 1)).",
    )
    extent = Extent(shipped=100, most=2000)
    layout = Layout(printed=30, book=20, example=(10, 12), example_alternative=TWO_SIDED)

    def series(self, case: Case) -> Series:
        return laws.ratio_series.hypergeometric(sum(case.sizes), _smallest(case), case.sizes[0])

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        (m, n), t = case.sizes, _smallest(case)
        return Fraction(m * t, m + n), Fraction(m * n * t * (m + n - t), (m + n) ** 2 * (m + n - 1))

    @property
    def variants(self) -> Mapping[str, Statistic]:
        return {"groups": MedianOfGroups()}

    def variant_for(self, samples: Sequence[Any], options: Options) -> Statistic:
        return MedianOfGroups() if len(samples) > 2 else self

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        claims = LARGER.claims(findings.tending(data))
        if case.parameter == HALF:
            return Finding(interval="median-shift", claims=claims)
        return Finding(claims=claims, remark=f"split at the {plain(case.parameter)} quantile")

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        pooled, split = ranking.pooled, _smallest(Case(ranking.pooled.sizes, data.parameter))
        low = (pooled.doubled <= 2 * split).astype(int)
        return ranking.table(("low", low, 1)).ending(
            f"A value is low if its rank is at most ⌊qN⌋ = {split}",
            ranking.total(f"Count the low values of {names[0]}: V", low, 1),
        )

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        case = Case(pooled.sizes, data.parameter)
        low = (pooled.doubled <= 2 * _smallest(case)).astype(int)
        scores = pooled.each(low)
        note = f"A tie spans the split, so V counts among the {scores.sum():,} smallest values."
        null = laws.subset_sums.Sums(scores, pooled.sizes[0]).null()
        return Observed([pooled.total(low)], case, null, notes=() if scores.sum() == _smallest(case) else (note,))


class MedianOfGroups(OnDataOnly):
    """Pearson's X² of the groups' counts on either side of the split, given the margins (Brown and Mood 1951)."""

    name, variant = Median.name, "groups"
    design = Groups(reach={})
    tails = LARGE_ONLY
    parameter = Median.parameter
    integer = False
    layout = replace(Median.layout, places=2)
    text = replace(
        Median.text,
        symbol="X²",
        definition=(
            "A value is low if its rank is at most ⌊qN⌋. X² is Σ(O − E)²/E over each group's low values and its other "
            "values, where E shares out each kind in proportion to the groups' sizes."
        ),
        hypotheses={TWO_SIDED: "the groups differ in their median, or other quantile"},
        limit="about four groups of 6,000, six of 350, or eight of 110; less if their sizes differ",
    )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        quantile = "median" if case.parameter == HALF else f"{plain(case.parameter)} quantile"
        return Finding(freedom=len(case.sizes) - 1, claims={TWO_SIDED: f"the groups differ in their {quantile}"})

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        sizes, size, case = pooled.sizes, pooled.size, Case(pooled.sizes, data.parameter)
        low = (pooled.doubled <= 2 * _smallest(case)).astype(int)
        counts = [pooled.total(low, group) for group in range(len(sizes))]
        t = sum(counts)
        if t in (0, size):
            return Observed(
                [0], case, degenerate="" if data.degenerate else "Every observation is on one side of the split"
            )
        note = f"A tie spans the split, so the groups are counted among the {t:,} smallest values."
        notes = () if t == _smallest(case) else (note,)
        return of_two_columns(case, counts)._replace(notes=notes)


STATISTIC = Median()
