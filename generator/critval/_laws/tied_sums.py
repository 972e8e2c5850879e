"""The law of a sum of tied integer scores at sizes too large to count, from Fourier sums with a proved error."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from .._common.threads import parallel_map
from .._kernels.arithmetic import Floats, Integers
from . import tuning
from .base import HIGH, LOW, Chance, Cut, DiscreteLaw, Scale
from .partitions import precision
from .route import Route

# ---- Which points of a Fourier sum over tied scores can matter. docs/fourier.md has the proof.
#
# With weights w and scores r, the term at (θ, t) is at most exp(−fall), where fall = Σ w(1 − cos(θ + tr)).

#: Far more than the rounding of a sum or a transform of the weights, as a share of their total.
TRANSFORM_ROUNDING = 1e-11
_AT_ONCE = 1 << 20


class Torus(NamedTuple):
    """The points θ = 2πk/`counts` and t = 2πj/`sums`. The first divides the second, so angles reduce in integers."""

    counts: int
    sums: int

    def angles(self, turns: Integers, dtype: Any = np.float64) -> NDArray[Any]:
        """2π·turns/`sums`, brought between −π and π before anything is rounded."""
        half = self.sums // 2
        return ((turns + half) % self.sums - half).astype(dtype) * (2 * np.arctan2(dtype(0), dtype(-1)) / self.sums)


class Points(NamedTuple):
    """For each j that is kept, from 0 to half a turn, the first k and how many follow on."""

    j: Integers
    first: Integers
    lengths: Integers


def _ragged(starts: Integers, lengths: Integers) -> Integers:
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def spread(points: Points) -> tuple[Integers, Integers]:
    """j and k for every point."""
    return np.repeat(points.j, points.lengths), _ragged(points.first, points.lengths)


def _transform(scores: Integers, weights: Floats, torus: Torus, j: Integers) -> NDArray[np.complex128]:
    """Σ w·exp(itr) at each j."""
    found, step = np.empty(len(j), complex), max(1, _AT_ONCE // len(scores))
    for start in range(0, len(j), step):
        angles = torus.angles(np.multiply.outer(j[start : start + step], scores))
        found[start : start + step] = (np.cos(angles) * weights).sum(axis=1) + 1j * (np.sin(angles) * weights).sum(1)
    return found


def kept_points(scores: Integers, weights: Floats, torus: Torus, fall: float, most: float) -> Points | None:
    """Every point but those that surely fall by `fall`; None if finding them takes over `most` terms.

    One FFT looks at all t on a coarse grid. The root of the fall is a norm, so it changes by at most
    √(Σwr²/2) for each radian of t; stretches that this does not clear are cut up until they are single points.
    """
    total, period = float(weights.sum()), torus.sums
    slope = math.sqrt(float(weights @ scores.astype(float) ** 2) / 2) * 2 * math.pi / period

    def may_matter(transform: NDArray[np.complex128], radius: Any) -> Any:
        peak = np.abs(transform) if torus.counts > 1 else transform.real
        least = np.sqrt(np.maximum(0, total * (1 - TRANSFORM_ROUNDING) - peak)) - slope * radius
        return least < math.sqrt(fall)

    width = int(scores.max() - scores.min())
    grid = 1 << min(period, max(width, min(64 * width, 1 << 17))).bit_length()
    coarse = np.fft.rfft(np.bincount(scores % grid, weights, grid))
    cells = np.flatnonzero(may_matter(coarse, period / grid / 2))
    # Cell f holds the j from (f − ½) to (f + ½) times period/grid.
    whole, part = divmod(period, 2 * grid)
    starts, stops = (
        np.clip(edge * whole - (-edge * part) // (2 * grid), 0, period // 2 + 1)
        for edge in (2 * cells - 1, 2 * cells + 1)
    )
    kept, transforms = [], []
    while len(starts := starts[live := stops > starts]):
        stops, most = stops[live], most - len(starts) * len(scores)
        if most < 0:
            return None
        middles, single = (starts + stops) // 2, stops - starts == 1
        transform = _transform(scores, weights, torus, middles)
        matters = may_matter(transform, middles - starts)
        kept.append(middles[matters & single])
        transforms.append(transform[matters & single])
        edges = starts[matters & ~single, None] + np.outer((stops - starts)[matters & ~single], np.arange(5)) // 4
        starts, stops = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    return _windows(np.concatenate(kept), np.concatenate(transforms), total * (1 - TRANSFORM_ROUNDING) - fall, torus)


def _windows(j: Integers, transform: NDArray[np.complex128], threshold: float, torus: Torus) -> Points:
    """The k at which |transform|·cos(θ + its angle) is above the threshold."""
    if torus.counts == 1:
        return Points(j, np.zeros_like(j), np.ones_like(j))
    reach = np.arccos(np.clip(threshold / np.maximum(np.abs(transform), 1e-300), -1, 1)) + 1e-7
    low, high = ((sign * reach - np.angle(transform)) * torus.counts / (2 * math.pi) for sign in (-1, 1))
    first = np.ceil(low).astype(np.int64)
    return Points(j, first, np.clip(np.floor(high).astype(np.int64) - first + 1, 1, torus.counts))


# ---- Upper tails of a sum of tied scores, by a Fourier sum about a tilted law. docs/fourier.md has the proof.
#
# Each item is chosen independently, with odds exp(a + b·score) times the untilted ones. That moves the mean to the tail
# that is wanted, so a small probability keeps its relative accuracy.

# Roundings allowed for each term and its share of a pairwise sum. Library functions err by a few.
_ROUNDINGS = 64
# Terms that are worked on at once: few enough to stay in the cache.
_TERMS_AT_ONCE = 1 << 15
# So that a frequency times a score, or times a part of a key, fits in 64 bits.
LARGEST_SCORE, _LONGEST_PERIOD = 1 << 23, 1 << 39
_DEEPEST = 7000


class Urn(NamedTuple):
    """Distinct scores and how many items have each. `drawn` are chosen; or, if that is None, any subset."""

    scores: Integers
    counts: Integers
    drawn: int | None


def _bernstein_distance(variance: float, largest: float, fall: float) -> float:
    return fall * largest / 3 + math.sqrt((fall * largest / 3) ** 2 + 2 * fall * variance)


def _bernstein(distance: float, variance: float, largest: float) -> float:
    """A bound on the chance that a sum of independent terms, each within `largest` of its mean, is this far above."""
    return math.exp(-0.999 * distance**2 / (2 * (variance + largest * distance / 3))) if distance > 0 else 1.0


class Tilt:
    """The chances of being chosen at one slope b, with the a at which `drawn` items are expected."""

    def __init__(self, urn: Urn, slope: float, dtype: Any = np.float64) -> None:
        self.urn, self.slope, self.dtype = urn, slope, dtype
        self.rounding = _ROUNDINGS * float(np.finfo(dtype).eps) / 2
        self._share = 0.5 if urn.drawn is None else urn.drawn / int(urn.counts.sum())
        self._level = 0.0 if urn.drawn is None else self._balancing_level(urn.drawn)
        self._powers = dtype(self._level) + dtype(slope) * urn.scores
        self._growth = self._share * np.expm1(self._powers)
        self.chances = self._share * np.exp(self._powers) / (1 + self._growth)
        self.weights = (urn.counts * self.chances * (1 - self._share) / (1 + self._growth)).astype(float)
        self.mean = float((urn.counts * self.chances * urn.scores).sum())

    def _balancing_level(self, drawn: int) -> float:
        """By Newton's method, with its steps held in. Only the accuracy depends on how near it comes."""
        odds, level = self._share / (1 - self._share), 0.0
        for _ in range(200):
            tilted = odds * np.exp(level + self.slope * self.urn.scores)
            chosen = self.urn.counts * tilted / (1 + tilted)
            excess = float(chosen.sum()) - drawn
            if abs(excess) < 1e-3:
                break
            level -= min(2, max(-2, excess / max(1e-9, float((chosen / (1 + tilted)).sum()))))
        return level

    @cached_property
    def _log_constant(self) -> tuple[Any, float]:
        """The logarithm of the scale at key 0, and the sum of the sizes of its terms."""
        scores, counts, drawn = self.urn
        logs, level = counts * np.log1p(self._growth), self.dtype(self._level) * (drawn or 0)
        size = np.abs(logs).sum() + (counts * (abs(self._level) + self.slope * np.abs(scores))).sum() + abs(level)
        exactly = self.dtype(0 if drawn is None else _log_binomial(int(counts.sum()), drawn, self._share))
        return logs.sum() - level - exactly, float(size + abs(exactly))

    def log_scale(self, key: float) -> Any:
        """P(sum ≥ key) is the scale times the tilted mean of exp(−b(sum − key)), taken over that event."""
        return self._log_constant[0] - self.dtype(self.slope) * key

    def scale(self, key: int) -> tuple[Fraction, Fraction]:
        """The scale and its relative error. One far below any float is raised, which keeps a bound true."""
        log = max(self.log_scale(key), self.dtype(-_DEEPEST))
        twos = math.floor(log / math.log(2))
        mantissa = np.exp(log - twos * np.log(self.dtype(2)))
        error = self.rounding * (1 + self._log_constant[1] + abs(self.slope * key) + abs(float(log)))
        return Fraction(*mantissa.as_integer_ratio()) * Fraction(2) ** twos, Fraction(math.expm1(error))

    def bound(self, key: int) -> Chance:
        """Chernoff's: the mean is at most 1."""
        scale, error = self.scale(key)
        half = min(Fraction(1), scale * (1 + error)) / 2
        return Chance.near(half, half)


def _log_binomial(size: int, drawn: int, share: float) -> str:
    """The logarithm of the untilted chance that just `drawn` items are chosen."""
    with precision(160):
        ways = arb(size + 1).lgamma() - arb(drawn + 1).lgamma() - arb(size - drawn + 1).lgamma()
        return (ways + drawn * arb(share).log() + (size - drawn) * (1 - arb(share)).log()).str(30, radius=False)


class TiltedInversion:
    """Enclosures of the tails from keys near a tilt's mean, and at most `below` under it."""

    def __init__(self, tilt: Tilt, below: float, most_terms: float) -> None:
        scores, counts, drawn = tilt.urn
        self._tilt, self._fall = tilt, 6 - math.log(np.finfo(tilt.dtype).eps)
        self._variance, self._largest = float(tilt.weights @ scores.astype(float) ** 2), float(np.abs(scores).max())
        period, self._other_counts = 1, 0.0
        if drawn is not None:
            variance, off = float(tilt.weights.sum()), abs(float((counts * tilt.chances).sum()) - drawn) + 1e-6
            period = math.ceil(_bernstein_distance(variance, 1, self._fall) + off)
            self._other_counts = 2 * _bernstein(period - off, variance, 1)
        depth = max(0.0, -float(tilt.log_scale(tilt.mean)))
        length = max(
            (self._fall + depth) / tilt.slope, _bernstein_distance(self._variance, self._largest, self._fall) + below
        )
        self._torus = Torus(period, period * math.ceil(length / period))
        self._points: Points | None = None
        if self._torus.sums < _LONGEST_PERIOD and self._fewest_points() * len(scores) <= most_terms:
            self._points = kept_points(scores, tilt.weights, self._torus, self._fall, most_terms / 8)
        #: How many factors the sum takes; infinite if that is too many.
        self.terms = math.inf if self._points is None else float(self._points.lengths.sum()) * len(scores)

    def _fewest_points(self) -> float:
        """Those in a rhombus about the origin, which are all kept since 1 − cos x ≤ x²/2. It spares a vain search."""
        spreads = float(self._tilt.weights.sum()), self._variance
        across, along = (
            period * min(0.5, math.sqrt(2 * self._fall / max(spread, 1e-300)) / (2 * math.pi)) - 1
            for period, spread in zip(self._torus, spreads, strict=True)
        )
        return max(1, across) * max(1, along)

    def _values(self, j: Integers, k: Integers) -> tuple[NDArray[Any], NDArray[Any]]:
        """exp(−iθ·drawn) Π(1 + p(exp(i(θ + tr)) − 1))^count at each point, and a bound on its error."""
        tilt, torus = self._tilt, self._torus
        (scores, counts, drawn), turns = tilt.urn, k * (torus.sums // torus.counts)
        halves = torus.angles(np.multiply.outer(j, scores) + turns[:, None], tilt.dtype) / 2
        sines = np.sin(halves)
        step = 2 * tilt.chances * sines  # The factor is 1 + step·i·exp(i·half).
        along, across = -step * sines, step * np.cos(halves)
        gain, squared = 2 * along + step * step, np.maximum((1 + along) ** 2 + across**2, 1e-300)
        logs = np.log1p(np.maximum(gain, -0.5))
        np.log(squared, out=logs, where=gain < -0.5)
        log_modulus = (logs * counts).sum(axis=1) / 2
        phase = (np.arctan2(across, 1 + along) * counts).sum(axis=1)
        phase -= torus.angles(k * (drawn or 0) % torus.counts * (torus.sums // torus.counts), tilt.dtype)
        # An error e in a factor z moves the product by at most the share Π(1 + e/|z|) − 1 ≤ exp(Σe/|z|) − 1.
        doubt = tilt.rounding * (1 + (np.abs(step) / np.sqrt(squared) * counts).sum(axis=1))
        modulus = np.exp(log_modulus)
        return modulus * np.exp(1j * phase), np.where(doubt < 1, modulus * doubt * (1 + doubt), 2)

    @cached_property
    def _coefficients(self) -> tuple[NDArray[Any], float]:
        """What multiplies exp(−it·key) at each j, and a bound on the error of their sum."""
        tilt, torus, points = self._tilt, self._torus, self._points
        assert points is not None
        (j, k), step = spread(points), max(1, _TERMS_AT_ONCE // len(tilt.urn.scores))
        parts = parallel_map(
            lambda at: self._values(j[at : at + step], k[at : at + step]),
            range(0, len(j), step),
            words="summing frequencies",
        )
        values, errors = (np.concatenate(each) for each in zip(*parts, strict=True))
        errors += np.abs(values) * tilt.rounding * (1 + points.lengths.max() / _ROUNDINGS)
        starts, t, slope = np.cumsum(points.lengths) - points.lengths, torus.angles(points.j, tilt.dtype), tilt.slope
        divisor = -np.expm1(-tilt.dtype(slope)) + np.exp(-tilt.dtype(slope)) * (2 * np.sin(t / 2) ** 2 + 1j * np.sin(t))
        factor = np.where(2 * points.j % torus.sums, 2, 1) / divisor / torus.counts / torus.sums
        dropped = 1 / (-math.expm1(-slope) * torus.sums) + math.exp(slope / 2) * (1 + math.log(torus.sums)) / 2
        error = float((np.add.reduceat(errors, starts) * np.abs(factor)).sum()) + math.exp(-self._fall) * dropped
        return np.add.reduceat(values, starts) * factor, error

    def tail(self, key: int) -> Chance:
        tilt, period, (coefficients, error) = self._tilt, self._torus.sums, self._coefficients
        assert self._points is not None
        high, low = divmod(key % period, 1 << 20)
        turns = (self._points.j * high % period << 20) + self._points.j * low
        mean = (coefficients * np.exp(-1j * self._torus.angles(turns, tilt.dtype))).real.sum()
        # The sum repeats itself: it takes in other counts, sums a period above the key, and those below the key.
        wrapped = math.exp(-min(700, tilt.slope * period))
        above = _bernstein(key + period - tilt.mean - 1, self._variance, self._largest)
        error += 2 * (self._other_counts + above + wrapped)
        scale, scale_error = tilt.scale(key)
        value = scale * Fraction(*mean.as_integer_ratio())
        below = Fraction(1, 2 ** min(2 * _DEEPEST, math.floor(tilt.slope * period / math.log(2)) - 2))
        return Chance.near(value, abs(value) * scale_error + scale * Fraction(error) * (1 + scale_error) + below)


# ---- What the laws that rest on Fourier sums share: counting as the fallback, for whatever the sums cannot settle


def tightening(enclosures: Iterator[Chance]) -> Iterator[Chance]:
    """Those that are narrower than all before them."""
    yield (best := next(enclosures))
    for chance in enclosures:
        if chance.slack * best.total < best.slack * chance.total:
            yield (best := chance)


class SummedLaw(DiscreteLaw):
    """`fallback` counts the same law, where that is affordable."""

    def __init__(self, fallback: Callable[[], DiscreteLaw] | None) -> None:
        self._fallback = fallback and cache(fallback)

    def _is_surely_attained(self, side: int, cut: Cut) -> bool:
        if cut.bound is None:
            return True
        beyond = self.tail(side, Fraction(cut.bound + side * self.scale.step) / self.scale.denominator)
        return (cut.chance.mass - cut.chance.slack) * beyond.total > (beyond.mass + beyond.slack) * cut.chance.total

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        """The sums cannot tell a very rare value from an impossible one, though the two decide alike."""
        cuts = super().cuts(side, shares)
        if self._fallback and not all(self._is_surely_attained(side, cut) for cut in cuts):
            return self._fallback().cuts(side, shares)
        return cuts


# ---- The law

# A test usually takes a tilt for each tail.
_USUAL_TILTS = 2
# Tilts move the mean by this many standard deviations at a time, as far as the odds stay in the range of floats.
_TILT_STEP, _MOST_TILTS, _LARGEST_POWER = 2, 1024, 300
# A tail this many bits down is left as a bound: no float and no level comes near it.
_NEGLIGIBLE_BITS = 2000


class _UpperTails:
    """Evenly spaced tilts. Each serves the keys nearest to its mean."""

    def __init__(self, urn: Urn, deviation: float, most_terms: float) -> None:
        self._urn, self._most_terms = urn, most_terms
        width = int(urn.scores.max() - urn.scores.min())
        self._step = min(_TILT_STEP / deviation, _LARGEST_POWER / width / 2)
        self._indices = range(1, min(_MOST_TILTS, int(_LARGEST_POWER / width / self._step)))
        self.tilt, self.inversion = cache(self._tilt), cache(self._inversion)

    def _tilt(self, index: float, dtype: type = np.float64) -> Tilt:
        return Tilt(self._urn, index * self._step, dtype)

    def _inversion(self, index: int, dtype: type = np.float64) -> TiltedInversion:
        return TiltedInversion(
            self.tilt(index, dtype), self.tilt(index).mean - self.tilt(index - 1).mean, self._most_terms
        )

    def _index(self, key: int) -> int:
        if key <= self.tilt(1.5).mean:
            return 1
        return 1 + bisect_left(self._indices, True, key=lambda index: key <= self.tilt(index + 0.5).mean)

    def _each(self, key: int) -> Iterator[Chance]:
        index = self._index(key)
        yield (bound := self.tilt(index).bound(key))
        if bound.slack << _NEGLIGIBLE_BITS < bound.total:
            return
        for dtype in np.float64, np.longdouble:  # On some machines the second is no longer.
            inversion = self.inversion(index, dtype)
            if inversion.terms > self._most_terms:
                return
            yield inversion.tail(key)

    def enclosures(self, key: int) -> Iterator[Chance]:
        return tightening(self._each(key))


class TiedSumLaw(SummedLaw):
    """The key is the sum of `drawn` of the ascending scores, or of any subset, less its least value."""

    def __init__(
        self, scores: Integers, drawn: int | None, scale: Scale, budget: float,
        fallback: Callable[[], DiscreteLaw] | None,
    ) -> None:  # fmt: skip
        super().__init__(fallback)
        values, counts = np.unique(scores, return_counts=True)
        size, mean = len(scores), float(scores.mean())
        if drawn is None:
            centre, least, self.highest = 0, 0, int(scores.sum())
            self._mean, self._deviation = self.highest / 2, math.sqrt(float(counts @ values.astype(float) ** 2)) / 2
        else:
            centre, least = round(mean), int(scores[:drawn].sum())
            self.highest, self._mean = int(scores[size - drawn :].sum()) - least, drawn * mean - least
            self._deviation = math.sqrt(float(counts @ (values - mean) ** 2) * drawn * (size - drawn) / size**2)
        self.lowest, self.scale, self._offset = 0, scale, least - centre * (drawn or 0)
        self._tails = {
            side: _UpperTails(
                Urn(side * (values - centre), counts, drawn), self._deviation, budget / tuning.TILTED_FACTOR
            )
            for side in (LOW, HIGH)
        }

    @staticmethod
    def takes(scores: Integers) -> bool:
        return scores.dtype == np.int64 and len(scores) > 0 and int(scores[-1]) < LARGEST_SCORE

    def route(self) -> Route:
        cost = _USUAL_TILTS * tuning.TILTED_FACTOR * self._tails[HIGH].inversion(1, np.float64).terms
        return Route("tilted Fourier sum", cost, 0, lambda: self)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        z = NormalDist().inv_cdf(min(max(float(share), 1e-300), 1 - 1e-16))
        return round(self._mean - side * z * self._deviation), 1 + int(self._deviation / 500)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side * (key - self._mean) >= 0:
            yield from self._tails[side].enclosures(side * (key + self._offset))
        else:
            other = self._tails[-side].enclosures(-side * (key - side + self._offset))
            yield from (chance.complement() for chance in other)
        if self._fallback:
            yield from self._fallback().enclosures(side, key)
