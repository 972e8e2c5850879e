"""Laws on consecutive integers whose successive counts have a simple ratio."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._common.late import LazyModule
from .._common.threads import parallel_map
from .._errors import LimitError
from .._kernels import ratio_series as kernels
from .._kernels.arithmetic import ACCEPTED, BOUND, ROUNDING, UNIT, Floats, Integers, running_sum
from .._kernels.ratio_series import cut_tables
from . import tuning
from .base import (
    ALWAYS,
    HIGH,
    IDENTITY,
    LOW,
    NO_REGION,
    Chance,
    Cut,
    DiscreteLaw,
    Scale,
    either_tail,
    log2_binomial,
)
from .enumerated import CountedLaw, check_listable
from .null import Null
from .route import Route
from .sweeps import GridCuts, Region, Tick, share_array

flint = LazyModule("flint")

# Laws of up to this many bits in all are counted in integers from the start.
_SMALL = 1 << 22
# Ratios handled at a time in a sweep.
_BATCH = 1 << 18
# A longer series is worked only near its mode, if it says where that is; and one past the second, only there.
_LONG, _LONGEST_EXACT = 100_000, 10_000_000
# More than the probability that lies outside a series' bulk.
_OUTSIDE = Chance(0, 1 << 1800, 1)


def binomial(n: int, k: int) -> int:
    """C(n, k), quick even for millions."""
    if n < 2000:
        return math.comb(n, k)
    return int(flint.fmpz.bin_uiui(n, k))


class Series(NamedTuple):
    """count(k + 1)/count(k) = odds · top/bottom, where top, bottom = ratio(k, *arguments), on arrays too."""

    lowest: int
    highest: int
    ratio: Callable[..., tuple[Any, Any]]
    arguments: tuple[int, ...]
    #: The count at `lowest`, and a bound on the bits of any count.
    first: Callable[[], int]
    bits: float
    odds: Fraction = Fraction(1)
    #: Keys between which lies all but 2^-1800 of the probability, where they are known.
    bulk: tuple[int, int] | None = None

    def ratios(self) -> tuple[Integers, Integers]:
        return self.ratio(np.arange(self.lowest, self.highest), *self.arguments)

    def counts(self) -> tuple[list[int], list[int]]:
        check_listable(self.highest - self.lowest + 1, self.bits)
        counts = [self.first()]
        for top, bottom in zip(*(part.tolist() for part in self.ratios()), strict=True):
            counts.append(counts[-1] * top * self.odds.numerator // (bottom * self.odds.denominator))
        return list(range(self.lowest, self.highest + 1)), counts

    def law(self, scale: Scale = IDENTITY) -> DiscreteLaw:
        if self.bulk and self.highest - self.lowest > _LONG:
            return _BulkLaw(self, self.bulk, scale)
        small = (self.highest - self.lowest) * self.bits <= _SMALL
        return CountedLaw(*self.counts(), scale) if small else _SeriesLaw(self, scale)

    def route(self, scale: Scale = IDENTITY) -> Route:
        lowest, highest = self.bulk or (self.lowest, self.highest)
        terms = min(highest - lowest, _LONGEST_EXACT)
        return Route("ratio series", terms * tuning.SERIES_TERM, 56 * terms, lambda: self.law(scale), tuning.UNLIMITED)

    def null(self, moments: Callable[[], tuple[Fraction, ...]]) -> Null:
        return Null(route=lambda _: self.route(), support=(self.lowest, self.highest), moments=moments)


def _binomial_ratio(k: Any, n: Any) -> tuple[Any, Any]:
    return n - k, k + 1


def binomial_series(n: int, p: Fraction) -> Series:
    """With p = a/b, the counts C(n, k) a^k (b − a)^(n − k)."""
    failures = p.denominator - p.numerator
    # By Bernstein's inequality, the chance of lying further than this from the mean is under 2 exp(−1300).
    mean, reach = round(n * float(p)), 26 * math.isqrt(n) + 930
    return Series(
        0, n, _binomial_ratio, (n,), lambda: failures**n, n * math.log2(p.denominator), p / (1 - p),
        bulk=(max(0, mean - reach), min(n, mean + reach)),
    )  # fmt: skip


def _hypergeometric_ratio(k: Any, size: Any, marked: Any, drawn: Any) -> tuple[Any, Any]:
    return (marked - k) * (drawn - k), (k + 1) * (size - marked - drawn + k + 1)


def hypergeometric(size: int, marked: int, drawn: int) -> Series:
    """The counts C(marked, k) C(size − marked, drawn − k)."""
    lowest = max(0, marked + drawn - size)
    return Series(
        lowest, min(marked, drawn), _hypergeometric_ratio, (size, marked, drawn),
        lambda: binomial(marked, lowest) * binomial(size - marked, drawn - lowest), log2_binomial(size, drawn),
    )  # fmt: skip


class _SeriesLaw(DiscreteLaw):
    def __init__(self, series: Series, scale: Scale) -> None:
        self.scale = scale
        self._series, self.lowest, self.highest = series, series.lowest, series.highest
        self._tops, self._bottoms = series.ratios()
        self._weights, self._error = kernels.weights(self._tops / self._bottoms * float(series.odds))
        self._sums = {side: running_sum(self._weights[::-side].copy(), 0.0)[::-side] for side in (-1, 1)}

    def counts(self) -> tuple[list[int], list[int]]:
        return self._series.counts()

    def mass(self, key: int) -> Chance:
        """It is given to a float's precision, without a proved enclosure: no decision rests on it."""
        inside = self.lowest <= key <= self.highest
        return Chance.computed(float(self._weights[key - self.lowest] / self._sums[LOW][-1]) if inside else 0.0)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        value = Fraction(self._sums[side][key - self.lowest]) / Fraction(self._sums[LOW][-1])
        dropped = Fraction(len(self._sums[side]) ** 2 << 64, 4**kernels.PEAK_BITS)  # Counts of runs zigzag.
        yield Chance.near(value, value * Fraction(3 * self._error) + dropped)
        split = key - self.lowest + (side == LOW)
        below, rest = self._split(0, split), self._split(split, len(self._tops) + 1)
        mass = below[2] * rest[1]
        chance = Chance(int(mass), int(mass + below[0] * rest[2]))
        yield chance if side == LOW else chance.complement()

    @cached_property
    def _factors(self) -> tuple[list[int], list[int]]:
        a, b = self._series.odds.as_integer_ratio()
        return [*(a * t for t in self._tops.tolist()), 1], [*(b * t for t in self._bottoms.tolist()), 1]

    def _split(self, start: int, stop: int) -> tuple[Any, Any, Any]:
        """Binary splitting: P, Q, T with P/Q = count(stop)/count(start) and T/Q = Σ counts/count(start)."""
        if stop - start <= 16:
            p, q, t = 1, 1, 0
            for top, bottom in zip(*(factors[start:stop] for factors in self._factors), strict=True):
                p, q, t = p * top, q * bottom, (t + p) * bottom
            return flint.fmpz(p), flint.fmpz(q), flint.fmpz(t)
        (p1, q1, t1), (p2, q2, t2) = self._split(start, (start + stop) // 2), self._split((start + stop) // 2, stop)
        return p1 * p2, q1 * q2, t1 * q2 + p1 * t2


class _BulkLaw(DiscreteLaw):
    """Tails from the law given that the key is in the bulk, which differ from the true ones by less than `_OUTSIDE`."""

    def __init__(self, series: Series, bulk: tuple[int, int], scale: Scale) -> None:
        self.scale = scale
        self._series, self.lowest, self.highest = series, series.lowest, series.highest
        self._near = _SeriesLaw(series._replace(lowest=bulk[0], highest=bulk[1]), scale)

    def counts(self) -> tuple[list[int], list[int]]:
        return self._series.counts()

    def mass(self, key: int) -> Chance:
        return self._near.mass(key)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        for chance in self._near.enclosures(side, key):
            yield chance.plus(_OUTSIDE)
        if self.highest - self.lowest <= _LONGEST_EXACT:
            yield from _SeriesLaw(self._series, self.scale).enclosures(side, key)


def sweep(laws: Sequence[Series], regions: Sequence[Region], tick: Tick) -> GridCuts:
    """Cut many series that share one `ratio` function."""
    is_low = np.array([region.side == LOW for region in regions])
    shares = share_array([region.share for region in regions])

    def batch(part: Sequence[Series]) -> Floats:
        lowest, highest = np.array([(law.lowest, law.highest) for law in part]).T
        lengths = highest - lowest
        ends = np.concatenate([[0], np.cumsum(lengths)])
        keys = np.arange(ends[-1]) - np.repeat(ends[:-1] - lowest, lengths)
        arguments = (np.repeat(column, lengths) for column in np.array([law.arguments for law in part]).T)
        tops, bottoms = part[0].ratio(keys, *arguments)
        ratios = tops / bottoms * np.repeat([float(law.odds) for law in part], lengths)
        firsts = np.array([law.first() if law.bits < 1000 else np.inf for law in part], float)
        low, high = np.empty((len(part), is_low.sum(), 4)), np.empty((len(part), (~is_low).sum(), 4))
        kernels.series_sweep(ratios, ends, firsts, shares[is_low], shares[~is_low], low, high)
        for column in BOUND, ACCEPTED:
            low[..., column] += lowest[:, None]
            high[..., column] = highest[:, None] - high[..., column]
        found = np.empty((len(part), len(regions), 4))
        found[:, is_low], found[:, ~is_low] = low, high
        tick(len(part))
        return found

    size = max(1, _BATCH // (1 + max(law.highest - law.lowest for law in laws)))
    parts = [laws[start : start + size] for start in range(0, len(laws), size)]
    return GridCuts.from_kernel(np.concatenate(parallel_map(batch, parts)))


class PlacementLaw(DiscreteLaw):
    """At most k of the y precede that x just when the first rank + k places hold at least `rank` of the x.

    So each tail is a hypergeometric one of at most m + 1 terms, where the law's own `series` has n + 1.
    """

    def __init__(self, m: int, n: int, rank: int, series: Series) -> None:
        self._m, self._n, self._rank, self._series = m, n, rank, series
        self.lowest, self.highest = 0, n

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        places = self._rank + (key if side == LOW else key - 1)
        among = hypergeometric(self._m + self._n, places, self._m).law()
        return among.enclosures(HIGH, self._rank) if side == LOW else among.enclosures(LOW, self._rank - 1)

    def counts(self) -> tuple[list[int], list[int]]:
        return self._series.counts()


# ---- The cuts of a whole grid of 2 × 2 tables.
#
# The general sweep of `ratio_series` gives the same cuts. This one is kept beside it for speed: its tables share one
# array of binomial coefficients.

_TABLES_A_TASK = 1 << 15


def sweep_tables(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """For rows (m, n, s), with m + n below 1,000."""
    size = int(sizes[:, :2].max()) + 1
    binomials = np.array([[float(math.comb(n, k)) for k in range(size)] for n in range(size)])
    sides, shares = np.array([region.side for region in regions]), share_array([region.share for region in regions])
    shape = len(sizes), len(regions)
    found = GridCuts(
        bound=np.empty(shape, np.int64),
        accepted=np.empty(shape, np.int64),
        mass=np.empty(shape),
        total=np.empty(shape),
        denominator=np.ones(len(sizes), np.int64),
    )
    sizes, error = np.ascontiguousarray(sizes), 2 * (size + 4) * ROUNDING

    def cut(start: int) -> None:
        part = slice(start, start + _TABLES_A_TASK)
        results = found.bound[part], found.accepted[part], found.mass[part], found.total[part]
        cut_tables(sizes[part], binomials, UNIT, error, sides, shares, *results)
        tick(len(sizes[part]))

    parallel_map(cut, range(0, len(sizes), _TABLES_A_TASK))
    return found


# ---- Two-sided tails that hold every outcome no likelier than a given one (Sterne 1954)

# Outcomes are ordered as far as exp(−1400) times the likeliest. Those beyond have less than `_BEYOND` together.
_DEPTH, _BEYOND = 1400, Chance(0, 1 << 1900, 1)


def _product(factors: Sequence[int]) -> Any:
    if len(factors) <= 16:
        return flint.fmpz(math.prod(factors))
    return _product(factors[: len(factors) // 2]) * _product(factors[len(factors) // 2 :])


class ByLikelihood:
    """For a law whose counts rise to a mode and then fall. Logarithms order the outcomes; integers settle near ties."""

    def __init__(self, series: Series, law: DiscreteLaw) -> None:
        self._series, self._law = series, law
        self._mode = series.lowest + bisect_left(range(series.lowest, series.highest), True, key=self._falls_after)
        self._depths = {side: self._descent(side) for side in (LOW, HIGH)}

    def _falls_after(self, key: int) -> bool:
        top, bottom = self._series.ratio(key, *self._series.arguments)
        return bool(top * self._series.odds <= bottom)

    def _descent(self, side: int) -> Floats:
        """log(count(mode)/count(key)) for the keys from the mode outwards."""
        series, reach = self._series, 256
        to_end = series.highest - self._mode if side == HIGH else self._mode - series.lowest
        while True:
            keys = self._mode + side * np.arange(min(reach, to_end)) - (side == LOW)
            tops, bottoms = series.ratio(keys, *series.arguments)
            depths = np.concatenate([[0], np.cumsum(-side * np.log(tops / bottoms * float(series.odds)))])
            if reach >= to_end or depths[-1] > _DEPTH + 1:
                return depths
            reach *= 4

    def _compare(self, low: int, high: int) -> int:
        """The sign of count(high) − count(low), in integers."""
        series = self._series
        tops, bottoms = series.ratio(np.arange(low, high), *series.arguments)
        if series.odds == 1 and np.array_equal(tops, bottoms[::-1]):
            return 0
        above = _product(tops.tolist()) * flint.fmpz(series.odds.numerator) ** (high - low)
        below = _product(bottoms.tolist()) * flint.fmpz(series.odds.denominator) ** (high - low)
        return (above > below) - (above < below)

    def _opposite(self, side: int, key: int, depth: float) -> int:
        """The first key from the mode towards −side that is no likelier than `key`."""
        depths = self._depths[-side]
        margin = 8 * ROUNDING * (len(depths) + abs(key - self._mode)) * (1 + depth)
        near, far = depths.searchsorted([depth - margin, depth + margin]).tolist()
        for steps in range(near, far):
            other = self._mode - side * steps
            if side * self._compare(min(key, other), max(key, other)) >= 0:
                return other
        return self._mode - side * far

    def enclosures(self, key: int) -> Iterator[Chance]:
        side, steps = HIGH if key > self._mode else LOW, abs(key - self._mode)
        if steps >= len(self._depths[side]) or self._depths[side][steps] > _DEPTH:
            yield _BEYOND
            return
        other = self._opposite(side, key, float(self._depths[side][steps])) if steps else self._mode
        if other == self._mode:
            yield ALWAYS
        else:
            yield from either_tail(self._law.enclosures(side, key), self._law.enclosures(-side, other))

    def _rejects(self, key: int, alpha: Fraction) -> bool:
        for chance in self.enclosures(key):
            if (verdict := chance.within(alpha)) is not None:
                return verdict
        raise LimitError("alpha is too close to a p-value to decide exactly at these sizes")

    def cut(self, side: int, alpha: Fraction) -> Cut:
        """The keys on this side of the mode whose p-values are within the whole of α."""
        keys = range(self._mode, self._mode + side * len(self._depths[side]), side)
        first = bisect_left(keys, True, key=lambda key: self._rejects(key, alpha))
        if first == len(keys):
            return NO_REGION
        return Cut(keys[first], keys[first] - side, self._law.tail(side, Fraction(keys[first])))
