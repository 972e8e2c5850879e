"""Sums of scores of the first sample's ranks: Ansari-Bradley, Mood, and any scores."""

from __future__ import annotations

import math
from abc import abstractmethod
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._data.pooled import Pooled
from .._errors import LimitError
from .._inputs import GREATER, LESS, TWO_SIDED
from .._laws.base import HIGH, Law, Scale
from . import scores as named
from .base import A_FEW_SECONDS, A_MINUTE, SPREAD, Case, Observed, Parameter, Statistic
from .conditional import ENOUGH, sum_null
from .scores import Scores

if TYPE_CHECKING:
    from .._data.samples import Data
    from .._laws.sums import Sums

# Irrational scores keep as many of these decimals as a few seconds' counting allows.
_MOST_PLACES, _FEWEST_PLACES = 12, 2
_MOST_SCORES = 4_000_000


class _Scored(NamedTuple):
    sums: Sums
    #: An integer for each distinct value.
    scores: NDArray[Any]
    denominator: int
    #: The most that rounding the scores can move the statistic.
    error_bound: float | None


def _scored(scores: Scores, pooled: Pooled, m: int) -> _Scored:
    def summed(values: NDArray[Any], denominator: int, error_bound: float | None) -> _Scored:
        sums = laws.sums.Sums(pooled.each(values), m, Scale(denominator=denominator))
        return _Scored(sums, values, denominator, error_bound)

    def rounded(places: int) -> _Scored:
        return summed(np.rint(scores.values * 10**places).astype(np.int64), 10**places, m * (0.5 / 10**places + 1e-14))

    if scores.denominator:
        return summed(scores.values, scores.denominator, None)
    finest, coarsest = rounded(_MOST_PLACES), rounded(_FEWEST_PLACES)
    if finest.sums.cost <= A_FEW_SECONDS or coarsest.sums.cost > A_MINUTE:
        return finest
    between = map(rounded, range(_MOST_PLACES - 1, _FEWEST_PLACES, -1))
    return next((scored for scored in between if scored.sums.cost <= A_FEW_SECONDS), coarsest)


@lru_cache(maxsize=8)
def _untied(statistic: ScoreSum, case: Case) -> _Scored:
    if sum(case.sizes) > _MOST_SCORES:
        raise LimitError(f"{statistic.name} has a limit of {_MOST_SCORES:,} observations in all, by any method")
    pooled = Pooled.untied(sum(case.sizes))
    return _scored(statistic.scores(pooled, case.parameter), pooled, case.sizes[0])


class ScoreSum(Statistic):
    @abstractmethod
    def scores(self, pooled: Pooled, parameter: Any) -> Scores: ...

    def cost(self, case: Case) -> float:
        return _untied(self, case).sums.cost

    def law(self, case: Case) -> Law:
        return _untied(self, case).sums.law()

    def span(self, case: Case) -> tuple[Fraction, Fraction]:
        return _untied(self, case).sums.span()

    def lattice(self, case: Case) -> Scale:
        return _untied(self, case).sums.scale

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        return _untied(self, case).sums.moments()

    def observe(self, data: Data) -> Observed:
        pooled = data.pooled()
        scores = self.scores(pooled, data.parameter)
        scored = _scored(scores, pooled, pooled.sizes[0])
        null = sum_null(scored.sums, pooled.effective_size >= 10 * ENOUGH)._replace(error_bound=scored.error_bound)
        unrounded = None if scores.denominator else math.fsum(scores.values[pooled.codes[0]])
        value = Fraction(pooled.total(scored.scores), scored.denominator)
        return Observed([value], Case(pooled.sizes, data.parameter), null, unrounded)


class AnsariBradley(ScoreSum):
    name = "ansari-bradley"
    aliases = ("ansari", "freund-ansari-bradley")
    title = "Ansari-Bradley test"
    symbol = "W"
    definition = (
        "With r the pooled ranks of the first sample's m values and N = m + n, W = Σ min(r, N + 1 − r). "
        "A first sample that is less spread out makes W large."
    )
    source = "Ansari and Bradley (1960)"
    use = "Is one of two samples with the same centre more spread out?"
    hypotheses = SPREAD
    less = HIGH
    limit = "m × n up to 1,000,000 and each size up to 20,000"
    grid_limit = 200
    shipped_size, printed_size, book_size = 50, 30, 20
    large_sample = (
        "W is nearly normal. For even N its mean is m(N + 2)/4 and its variance mn(N² − 4)/(48(N − 1)); "
        "for odd N they are m(N + 1)²/(4N) and mn(N + 1)(N² + 3)/(48N²)."
    )

    def within_limit(self, case: Case) -> bool:
        return math.prod(case.sizes) <= 1_000_000 and max(case.sizes) <= 20_000

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        doubled = np.minimum(pooled.doubled, 2 * (pooled.size + 1) - pooled.doubled)
        return Scores(doubled, 2) if pooled.tied else Scores(doubled // 2)


class Mood(ScoreSum):
    name = "mood"
    aliases = ("mood-dispersion", "mood-scale")
    title = "Mood's dispersion test"
    symbol = "M"
    definition = "With r the pooled ranks of the first sample's m values and N = m + n, M = Σ(r − (N + 1)/2)²."
    source = "Mood (1954)"
    use = "Is one of two samples with the same centre more spread out?"
    hypotheses = SPREAD
    limit = "smaller² × (m + n)³ up to that of 150 × 150, as at 5 × 2,890"
    grid_limit = 100
    shipped_size, printed_size, book_size = 30, 30, 15
    integer = False
    large_sample = "M is nearly normal, with mean m(N² − 1)/12 and variance mn(N + 1)(N² − 4)/180."

    def within_limit(self, case: Case) -> bool:
        return min(case.sizes) ** 2 * sum(case.sizes) ** 3 <= 150**2 * 300**3

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        return Scores((pooled.doubled - pooled.size - 1) ** 2, 4)

    def sweep_memory(self, largest: int) -> float:
        return 8 * largest**4


class LinearRank(ScoreSum):
    name = "linear-rank"
    aliases = ("linear", "scores")
    title = "Linear rank test"
    symbol = "L"
    definition = "With r the pooled ranks of the first sample's m values and a score a(r) for each rank, L = Σa(r)."
    source = "Hájek and Šidák (1967)"
    use = "Any two-sample rank test, given its scores."
    hypotheses = {
        TWO_SIDED: "one sample tends to have the higher scores",
        LESS: "the first sample tends to have the lower scores",
        GREATER: "the first sample tends to have the higher scores",
    }
    parameter = Parameter("scores", named.read, None, (), f"a score for each rank, or one of {', '.join(named.NAMED)}")
    bounded = True
    limit = "a minute's counting: any scores of up to 35 digits to 25 × 25, and the named ones to 400 × 400"
    grid_limit = 40
    shipped_size, printed_size, book_size = 0, 12, 10
    integer, places = False, 3
    large_sample = "L is nearly normal, with mean mā and variance mnΣ(a − ā)²/(N(N − 1)), where ā is the mean score."

    def within_limit(self, case: Case) -> bool:
        return sum(case.sizes) <= 200_000 and self.cost(case) <= A_MINUTE

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        return named.of(parameter, pooled)

    def error_bound(self, case: Case) -> float | None:
        return _untied(self, case).error_bound

    def sweep_memory(self, largest: int) -> float:
        return 3e9 if largest > 16 else 0
