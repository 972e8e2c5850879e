"""Linear rank statistics: their scores, and the sum of those of one sample or of the positive differences."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _laws as laws
from ..._common.inputs import GREATER, Number, choice, exact, several
from ..._designs.independent import TwoSamples
from ..._designs.working import Working
from ..._errors import CritvalError, LimitError
from ..._laws.base import LOW, DiscreteLaw, Law, Scale
from ..._laws.null import ENOUGH, Null
from ..._laws.tuning import A_FEW_SECONDS, A_MINUTE
from ..._samples.observations import Observations
from ..._samples.pooled import Pooled
from .. import findings
from ..base import Case, Observed, Statistic
from ..findings import WIDER, Finding, standardised
from ..records import SPREAD

if TYPE_CHECKING:
    from ..._laws.subset_sums import SignedSums, Sums

# ---- Scores for linear rank statistics: integers over a denominator, or floats where they are irrational

# Savage's scores are held exactly while the least common multiple of 1..N leaves room in 64 bits.
_SAVAGE_EXACT_TO = 30
_MOST_DIGITS = 200
# A float, or its digits, may be this far from the number that it stands for, relative to the largest score.
_NOISE = Fraction(1, 10**14)


class Scores(NamedTuple):
    """A score for each distinct value: integers over `denominator`, or floats if that is None."""

    values: NDArray[Any]
    denominator: int | None = 1
    #: Whether they are a caller's floats, which may have any magnitude, and sums that are equal but for rounding.
    given: bool = False


class _Floats(tuple[Fraction, ...]):
    """Scores that were rounded to floats, and so differ from the same digits given exactly."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Floats) and super().__eq__(other)

    def __hash__(self) -> int:
        return super().__hash__()


def _averaged(by_rank: NDArray[Any], denominator: int | None, pooled: Pooled) -> Scores:
    """Tied observations share the mean of their ranks' scores."""
    if not pooled.tied:
        return Scores(by_rank, denominator)
    sums = np.add.reduceat(by_rank, np.cumsum(pooled.counts) - pooled.counts)
    if denominator is None:
        return Scores(sums / pooled.counts, None)
    common = math.lcm(*np.unique(pooled.counts).tolist())
    return Scores(sums.astype(object) * (common // pooled.counts.astype(object)), denominator * common)


def _siegel_tukey(pooled: Pooled) -> Scores:
    """1 to the lowest, 2 and 3 to the two highest, 4 and 5 to the next two lowest, and so on inwards."""
    from_low = np.arange(1, pooled.size + 1)
    from_high = from_low[::-1]
    turns = np.minimum(2 * from_low - from_low % 2, 2 * from_high - 1 + from_high % 2)
    return _averaged(turns, 1, pooled)


def _normal_quantiles(shares: NDArray[np.float64]) -> NDArray[np.float64]:
    if len(shares) <= 10_000:  # So few take less time than importing SciPy.
        return np.array(list(map(NormalDist().inv_cdf, shares.tolist())))
    from scipy.special import ndtri

    return ndtri(shares)


def _van_der_waerden(pooled: Pooled) -> Scores:
    # From the nearer end, so that mirrored ranks get exactly opposite scores.
    whole = 2 * (pooled.size + 1)
    nearer = np.minimum(pooled.doubled, whole - pooled.doubled)
    return Scores(_normal_quantiles(nearer / whole) * np.sign(whole - 2 * pooled.doubled), None)


def _klotz(pooled: Pooled) -> Scores:
    return Scores(_van_der_waerden(pooled).values ** 2, None)


def _savage(pooled: Pooled) -> Scores:
    """The expected order statistics of a standard exponential sample: 1/N + 1/(N − 1) + ..., r terms."""
    remaining = np.arange(pooled.size, 0, -1)
    if pooled.size > _SAVAGE_EXACT_TO:
        from scipy.special import digamma

        return _averaged(digamma(pooled.size + 1) - digamma(remaining), None, pooled)
    common = math.lcm(*remaining.tolist())
    return _averaged(np.cumsum(common // remaining), common, pooled)


NAMED: dict[str, Callable[[Pooled], Scores]] = {
    "siegel-tukey": _siegel_tukey,
    "van-der-waerden": _van_der_waerden,
    "savage": _savage,
    "klotz": _klotz,
}


def _fills_a_float(written: Any, score: Fraction) -> bool:
    """Whether a float, or text that could be one's digits, has so many that the last must have been rounded."""
    if isinstance(written, (Rational, Decimal)) or "." not in str(written) or "/" in str(written):
        return False
    digits = Decimal(str(written).strip().replace("−", "-")).normalize(Context(prec=20)).as_tuple().digits
    return 14 <= len(digits) <= 17 and abs(score) < 10**_MOST_DIGITS and score != float(score)


def simple_fractions(values: Sequence[Any]) -> list[Fraction] | None:
    """The simple fractions that floats stand for, such as r/11; or None if any stands for none."""
    if all(abs(value) < 2**48 and 4 * value % 1 == 0 for value in values):
        return list(map(Fraction, values))
    noise, found = Fraction(max(map(abs, values))) * _NOISE, []
    # So few fractions have denominators this small that hardly any irrational number is within the noise of one.
    if not (largest := math.isqrt(int(1 / noise)) // 100):
        return None
    for value in map(Fraction, values):
        found.append(value.limit_denominator(largest))
        if abs(found[-1] - value) > noise:
            return None
    return found


def common_denominator(values: Sequence[Any]) -> int | None:
    """Of integers and fractions. None if it, or one of them, is too long."""
    common, most = 1, 10**_MOST_DIGITS
    for value in values:
        common = math.lcm(common, value.denominator)
        if max(common, abs(value)) > most:
            return None
    return common


def listed_scores(written: Sequence[Any]) -> tuple[Fraction, ...]:
    """One score for each rank."""
    scores = tuple(exact(score, "each score") for score in written)
    if not any(map(_fills_a_float, written, scores)):
        return scores
    return tuple(simple) if (simple := simple_fractions(scores)) else _Floats(scores)


def read_scores(value: Any) -> str | tuple[Fraction, ...]:
    """A name, or one score for each rank: a sequence, or text with commas between."""
    if isinstance(value, _Floats):
        return value
    if isinstance(value, str) and "," not in value:
        return choice(value, "scores, unless a list of numbers,", list(NAMED), {"vdw": "van-der-waerden"})
    return listed_scores(value.split(",") if isinstance(value, str) else several(value))


def scores_of(parameter: str | tuple[Fraction, ...], pooled: Pooled) -> Scores:
    if isinstance(parameter, str):
        return NAMED[parameter](pooled)
    if len(parameter) != pooled.size:
        raise CritvalError(f"scores must have one value for each of the {pooled.size} ranks, not {len(parameter)}")
    if isinstance(parameter, _Floats) and 10**-_MOST_DIGITS < max(map(abs, parameter)) < 10**_MOST_DIGITS:
        return _averaged(np.array(parameter, float), None, pooled)._replace(given=True)
    if (common := common_denominator(parameter)) is None:
        raise CritvalError(f"the scores and their common denominator may have at most {_MOST_DIGITS} digits")
    return _averaged(np.array([int(score * common) for score in parameter], object), common, pooled)


# ---- Sums of scores of the first sample's ranks, or of the ranks of positive differences

# Irrational scores keep as many of these decimals as a few seconds' counting allows.
_MOST_PLACES, _FEWEST_PLACES = 12, 2
_MOST_SCORES = 4_000_000
ANY_SCORES_LIMIT = "a minute's counting: any scores of up to 35 digits to 25 × 25, and small whole ones to 400 × 400"
NAMED_SCORES_LIMIT = "a minute's counting, as at 400 × 400"


class _Scored(NamedTuple):
    sums: Sums | SignedSums
    #: An integer for each distinct value.
    scores: NDArray[Any]
    denominator: int
    #: The most that rounding the scores can move the statistic.
    error_bound: float | None
    #: Keys this near to each other are taken as tied.
    tolerance: int = 0

    def law(self, counted: DiscreteLaw) -> Law:
        return (
            laws.transforms.of_rounded_values(counted, self.error_bound, self.tolerance)
            if self.error_bound
            else counted
        )


def _scored(scores: Scores, pooled: Pooled, sizes: tuple[int, ...]) -> _Scored:
    """Of two sizes, the first is how many scores are added. With one, any of them may be."""
    m = sizes[0]

    def summed(values: NDArray[Any], denominator: int, error_bound: float | None) -> _Scored:
        each, scale = pooled.each(values), Scale(denominator=denominator)
        sums = laws.subset_sums.Sums(each, m, scale) if sizes[1:] else laws.subset_sums.SignedSums(each, scale)
        return _Scored(sums, values, denominator, error_bound)

    def rounded(places: int) -> _Scored:
        # A caller's scores keep their places after the largest one's first figure.
        size = Fraction(10) ** math.floor(math.log10(np.abs(scores.values).max() or 1)) if scores.given else 1
        unit = Fraction(size, 10**places)
        whole = np.rint(scores.values * float(1 / unit)).astype(np.int64)
        whole = whole.astype(object) * unit.numerator if unit > 1 else whole
        scored = summed(whole, unit.denominator, m * (0.5 / 10**places + 1e-14) * float(size))
        # Sums that are equal before rounding, as log 2 + log 3 and log 1 + log 6 are, end within m units.
        has_near_ties = scores.given and places == _MOST_PLACES
        return scored._replace(tolerance=int(m * unit / scored.sums.scale.spacing)) if has_near_ties else scored

    if scores.denominator:
        return summed(scores.values, scores.denominator, None)
    finest, coarsest = rounded(_MOST_PLACES), rounded(_FEWEST_PLACES)
    if finest.sums.counting.is_within(A_FEW_SECONDS) or not coarsest.sums.counting.is_within(A_MINUTE):
        return finest
    between = map(rounded, range(_MOST_PLACES - 1, _FEWEST_PLACES, -1))
    return next((scored for scored in between if scored.sums.counting.is_within(A_FEW_SECONDS)), coarsest)


@lru_cache(maxsize=8)
def untied(statistic: OfScores, case: Case) -> _Scored:
    if sum(case.sizes) > _MOST_SCORES:
        raise LimitError(f"{statistic.name} has a limit of {_MOST_SCORES:,} observations in all, by any method")
    pooled = Pooled.untied(sum(case.sizes))
    return _scored(statistic.scores(pooled, case.parameter), pooled, case.sizes)


class OfScores(Statistic):
    @abstractmethod
    def scores(self, pooled: Pooled, parameter: Any) -> Scores: ...

    def within_limit(self, case: Case) -> bool:
        return sum(case.sizes) <= 200_000 and untied(self, case).sums.counting.is_within(A_MINUTE)

    def null(self, case: Case) -> Null:
        """A table needs the values that are attained, which only counting shows."""
        scored = untied(self, case)
        return scored.sums.null()._replace(route=lambda _: scored.sums.counting.then(scored.law))

    def summed(self, case: Case, scores: Scores, pooled: Pooled, tallies: NDArray[np.int64], large: bool) -> Observed:
        """The statistic that adds each distinct value's score as many times as `tallies` says."""
        scored, taken = _scored(scores, pooled, case.sizes), np.flatnonzero(tallies)
        null = scored.sums.null(large=large).then(scored.law)
        unrounded = None if scores.denominator else math.fsum(scores.values.repeat(tallies))
        total = int(scored.scores[taken].astype(object) @ tallies[taken].astype(object))
        return Observed([Fraction(total, scored.denominator)], case, null, unrounded)


class ScoreSum(OfScores):
    design: TwoSamples

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        pooled = self.design.pooled(data)
        scores = self.scores(pooled, case.parameter)
        if (scores.values == scores.values[0]).all():
            return Finding()
        (m, n), values = pooled.sizes, (scores.values / np.abs(scores.values).max()).astype(float)
        centred = values - np.average(values, weights=pooled.counts)
        variance = m * n * float(pooled.counts @ centred**2) / (pooled.size * (pooled.size - 1))
        z = standardised(float(pooled.tallies[0] @ centred), 0, variance)
        # Where `greater` rejects for low values, as in Ansari and Bradley's test, z is turned to match.
        finding = Finding(z=-z if z and self.tails.sides[GREATER] == (LOW,) else z)
        if self.text.hypotheses is not SPREAD:
            return finding
        return finding.leaning(round(finding.z or 0, 12), WIDER, findings.tending(data))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking, symbol = self.design.ranking(data, names), self.text.symbol
        scores = self.scores(ranking.pooled, data.parameter)
        if not scores.denominator:
            shown = ranking.table(("score", np.round(1000 * scores.values), 1000))
            return shown.then(f"Add the scores of {names[0]}, which are shown to three places.")
        total = ranking.total(f"Add the scores of {names[0]}: {symbol}", scores.values, scores.denominator)
        return ranking.table(("score", scores.values, scores.denominator)).ending(self.text.definition, total)

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        case, scores = Case(pooled.sizes, data.parameter), self.scores(pooled, data.parameter)
        return self.summed(case, scores, pooled, pooled.tallies[0], pooled.effective_size >= 10 * ENOUGH)
