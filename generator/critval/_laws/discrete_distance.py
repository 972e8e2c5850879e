"""Kolmogorov's distances from a discrete distribution (Conover 1972).

The number of observations at or below each value must keep inside a band. It rises by Poisson steps, given their total,
so the chance of each count is carried from one value to the next by a convolution, and what leaves the band is added
up directly. Only values at which the band changes are visited: at most 2n. Integers are the fallback.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.arithmetic import ROUNDING, Floats
from . import tuning
from .base import HIGH, LOW, Chance, DiscreteLaw, Scale
from .route import NO_ROUTE, Route
from .simulated import Sampler
from .weighted_squares import from_ratios

#: Distances closer than this are one, where the probabilities are floats.
TOLERANCE = 1e-12
_UNDERFLOW = Fraction(1, 10**300)
# Past this many roundings, a p-value would not have its nine digits.
_MOST_ROUNDINGS = 2e6
# The tails that the searches for a p-value and a rule take.
_SEARCHED = 15


def _roundings(n: int, terms: float) -> float:
    """Behind a tail, if its Poisson steps have this many terms in all.

    A term has four roundings for each count from its mode: at most 2n counts along a path, or half of the terms.
    Scaling a step and convolving with it each add one for every term.
    """
    return 2 * terms + min(10 * n, 3 * terms) + 500 * math.sqrt(n) + 2000


def _with_ties_restored(expected: NDArray[np.int64], unit: int, tolerance: float) -> NDArray[np.int64]:
    """Distances are equal just when two expected counts are equally far from whole numbers. Make the near ones so."""
    whole = (expected + unit // 2) // unit * unit
    gaps, places = np.unique(np.abs(expected - whole), return_inverse=True)
    anchors, anchor = [], 0
    for gap in gaps.tolist():
        if gap - anchor > tolerance:
            anchor = unit // 2 if unit // 2 - gap <= tolerance else gap
        anchors.append(anchor)
    return np.maximum.accumulate(whole + np.sign(expected - whole) * np.array(anchors)[places])


class Distances(NamedTuple):
    n: int
    #: At each value, n times the distribution function, in parts of which `unit` make one observation.
    expected: NDArray[Any]
    unit: int
    #: HIGH for a sample's function above the hypothesised one, LOW for below.
    sides: tuple[int, ...]
    rounded: bool

    @classmethod
    def of(cls, n: int, chances: Sequence[Fraction] | Floats, sides: tuple[int, ...]) -> Distances:
        if isinstance(chances, np.ndarray):
            parts = 2**60 // n // 2 * 2
            sums = np.cumsum(np.rint(chances * 2.0**62).astype(np.int64))
            expected = np.minimum(np.rint(sums / sums[-1] * (n * parts)).astype(np.int64), n * parts)
            expected[-1] = n * parts
            return cls(n, _with_ties_restored(expected, parts, TOLERANCE * n * parts), parts, sides, True)
        parts = math.lcm(*(chance.denominator for chance in chances))
        counts = [int(n * parts * share) for share in accumulate(chances)]
        return cls(n, np.array(counts, np.int64 if n * parts < 2**61 else object), parts, sides, False)

    @property
    def scale(self) -> Scale:
        return Scale(denominator=self.n * self.unit)

    @property
    def levels(self) -> NDArray[Any]:
        """The distinct expected counts, from 0."""
        return np.unique(np.concatenate([np.zeros(1, self.expected.dtype), self.expected]))

    def keys(self, counts: NDArray[np.int64], expected: NDArray[Any]) -> Any:
        """The distance of each row of cumulative counts."""
        gaps = counts.astype(expected.dtype) * self.unit - expected
        return np.max([(side * gaps).max(axis=-1) for side in self.sides], axis=0)

    def route(self) -> Route:
        n, values = self.n, len(self.levels)
        steps = min(values, 2 * n)
        if _roundings(n, 78 * math.sqrt(n * steps) + 260 * steps) > _MOST_ROUNDINGS:
            return NO_ROUTE
        width = min(n, (5 if len(self.sides) == 2 else 40) * math.sqrt(n))
        products = width * min(n, 75 * math.sqrt(n / steps) + 170)
        step = products * tuning.DISTANCE_PRODUCT + math.sqrt(n) * tuning.DISTANCE_ROOT + tuning.DISTANCE_STEP
        cost = _SEARCHED * (steps * step + values * tuning.DISTANCE_VALUE)
        return Route("Poisson steps in a band", cost, 0, self.law).capped(5 * tuning.A_MINUTE)

    def sampler(self) -> Sampler:
        levels = self.levels
        shares = (levels[1:] / levels[-1]).astype(float)

        def draw(rng: np.random.Generator, draws: int) -> Any:
            counts = rng.multinomial(self.n, np.diff(shares, prepend=0), draws).cumsum(axis=1)
            return (self.keys(counts, levels[1:]) / self.scale.denominator).astype(float)

        return Sampler(draw, 100 * len(levels))

    def law(self) -> DiscreteLaw:
        return _DistanceLaw(self)


def _poisson(mean: float) -> tuple[int, Floats]:
    """The first count whose probability a float holds, and the probabilities from there."""
    if not mean:
        return 0, np.ones(1)
    reach = 39 * math.sqrt(mean)
    first = max(0, int(mean - reach))
    weights = from_ratios(mean / np.arange(first + 1, mean + reach + 250))
    return first, np.trim_zeros(weights, "b") / weights.sum()


def _at(first: int, chances: Floats, counts: NDArray[np.int64]) -> Floats:
    inside = (first <= counts) & (counts < first + len(chances))
    return np.where(inside, chances.take(counts - first, mode="clip"), 0)


class _DistanceLaw(DiscreteLaw):
    def __init__(self, distances: Distances) -> None:
        self._n, self._unit, self._sides = distances.n, distances.unit, distances.sides
        self._inner, self.scale = distances.levels[1:-1], distances.scale
        self.method = "numerical" if distances.rounded else "exact"
        rests = self._inner % self._unit
        self.lowest = int(np.minimum(rests, self._unit - rests).max(initial=0)) if len(self._sides) == 2 else 0
        self.highest = self.attainable(LOW, self.scale.denominator)

    def attainable(self, side: int, key: int) -> int:
        """From the lowest distance up, any count at any value can be the one that is furthest out."""
        found = [0] if side == LOW or key <= 0 else []
        for direction in self._sides:
            edges = self._inner + direction * key
            counts = -(-edges // self._unit) if side == direction else edges // self._unit
            keys = direction * (np.minimum(np.maximum(counts, 0), self._n) * self._unit - self._inner)
            keys = keys[side * keys >= side * key]
            if len(keys):
                found.append(int(keys.min() if side == HIGH else keys.max()))
        return min(found) if side == HIGH else max(found)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        key = math.isqrt(int(-math.log(share / len(self._sides)) / 2 * self._n)) * self._unit
        return key, key // 8 + 1

    def _band(self, key: int) -> list[tuple[int, int, int]]:
        """The expected count, and the least and most counts nearer than `key`, wherever they bind."""
        n, inner = self._n, self._inner
        least = np.maximum((inner - key) // self._unit + 1, 0) if LOW in self._sides else np.zeros(len(inner), int)
        most = np.minimum((inner + key - 1) // self._unit, n) if HIGH in self._sides else np.full(len(inner), n)
        binds = (np.diff(least, prepend=0) > 0) | (np.diff(most, append=n) > 0)
        return list(zip(inner[binds].tolist(), least[binds].tolist(), most[binds].tolist(), strict=True))

    def _in_floats(self, band: Sequence[tuple[int, int, int]]) -> Chance:
        n, unit = self._n, self._unit
        first, chances, before, left = 0, np.ones(1), 0, []
        terms = 0
        for expected, least, most in band:
            start, step = _poisson((expected - before) / unit)
            first, chances, before = first + start, np.convolve(chances, step), expected
            counts = first + np.arange(len(chances))
            outside = (counts < least) | (counts > most)
            left.append(chances[outside] @ _at(*_poisson((n * unit - expected) / unit), n - counts[outside]))
            terms += len(step) + 5
            kept = np.flatnonzero(~outside & (chances > 0))
            if not len(kept):
                break
            first, chances = first + int(kept[0]), chances[kept[0] : kept[-1] + 1]
        value = Fraction(math.fsum(left) / _at(*_poisson(n), np.array([n]))[0])
        return Chance.near(value, value * Fraction(_roundings(n, terms) * ROUNDING) + _UNDERFLOW)

    def _in_integers(self, band: Sequence[tuple[int, int, int]]) -> Chance:
        n, whole = self._n, self.scale.denominator
        ways, before = {0: 1}, 0
        for expected, least, most in [*band, (whole, n, n)]:
            powers = [(expected - before) ** k for k in range(most + 1)]
            ways = {
                count: sum(math.comb(count, k) * way * powers[count - k] for k, way in ways.items() if k <= count)
                for count in range(least, most + 1)
            }
            before = expected
        return Chance(ways[n], whole**n).complement()

    def _above(self, key: int) -> Iterator[Chance]:
        band = self._band(key)
        bits = self._n * self.scale.denominator.bit_length()
        work = sum((most - least + 1) ** 2 for _, least, most in band) * (500 + bits**1.6 / 100) + self._n * bits
        if work > 1e6:
            yield self._in_floats(band)
        if work <= 5e9:
            yield self._in_integers(band)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        return self._above(key) if side == HIGH else map(Chance.complement, self._above(key + 1))
