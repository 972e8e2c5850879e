"""The law of a sum of independent counts, as a product of their generating polynomials.

After each multiplication the chances are rounded down to a fixed number of binary places. Each is then a lower
bound, and what their sum lacks of 1 bounds the error of every tail. The last resort is the unrounded product.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

from flint import fmpz, fmpz_poly

from . import tuning
from .base import HIGH, Chance, DiscreteLaw, Scale
from .enumerated import check_listable, is_listable
from .route import Route

T = TypeVar("T")

# Binary places: for usual levels, for small p-values, and for the least that a float holds.
_PLACES = (100, 400, 1150)
# Bytes for each key of the sum's standard deviation, when a p-value is very small.
_KEY_BYTES = 2e5


class Term(NamedTuple):
    """The counts of the keys 0, 1, 2, ..., of which the first and last are positive; and how often it is added."""

    counts: Sequence[int]
    times: int


def route(deviation: float, distinct: int, terms: Callable[[], Sequence[Term]], scale: Scale) -> Route:
    """For a sum whose standard deviation is so many keys, and that has so many distinct terms."""
    cost = deviation * tuning.CONVOLVED_KEY * (1 + math.log2(distinct) / 6)
    return Route("product of polynomials", cost, deviation * _KEY_BYTES, lambda: ConvolvedLaw(terms(), scale))


class _Masses(NamedTuple):
    """At least polynomial[i] of `total` falls on the key first + i."""

    first: int
    polynomial: fmpz_poly
    total: int

    @classmethod
    def of(cls, counts: Sequence[int]) -> _Masses:
        return cls(0, fmpz_poly(list(counts)), sum(counts))


def _times(a: _Masses, b: _Masses, places: int | None) -> _Masses:
    product, total = a.polynomial * b.polynomial, a.total * b.total
    if places is None or total.bit_length() <= places + 1:
        return _Masses(a.first + b.first, product, total)
    divisor = total >> places
    product, skipped = product // divisor, 0
    while not product[skipped]:
        skipped += 1
    return _Masses(a.first + b.first + skipped, product.right_shift(skipped), -(-total // divisor))


def _marks(counts: Sequence[int]) -> fmpz_poly:
    return fmpz_poly([1 if count else 0 for count in counts])


def _product(terms: Sequence[Term], start: Callable[[Sequence[int]], T], times: Callable[[T, T], T]) -> T:
    """Powers by squaring, and then products of like sizes."""

    def power(base: T, exponent: int) -> T:
        if exponent == 1:
            return base
        half = power(base, exponent // 2)
        return times(times(half, half), base) if exponent % 2 else times(half, half)

    if len(terms) == 1:
        return power(start(terms[0].counts), terms[0].times)
    middle = len(terms) // 2
    return times(_product(terms[:middle], start, times), _product(terms[middle:], start, times))


class _Tails:
    def __init__(self, masses: _Masses) -> None:
        self._first, self._total = masses.first, masses.total
        # Synthetic division by x − 1 sums the coefficients from the top down.
        self._sums = masses.polynomial.left_shift(1) // fmpz_poly([-1, 1])
        self._kept = int(self._sums[0])
        self.lost = self._total - self._kept

    def _from(self, key: int) -> int:
        return int(self._sums[max(key - self._first, 0)])

    def holds(self, key: int) -> bool:
        return self._from(key) > self._from(key + 1)

    def chance(self, side: int, key: int) -> Chance:
        mass = self._from(key) if side == HIGH else self._kept - self._from(key + 1)
        return Chance(2 * mass + self.lost, 2 * self._total, self.lost) if self.lost else Chance(mass, self._total)

    def last_above(self, share: Fraction) -> int:
        """The last key whose upper tail seems to exceed the share."""
        most = fmpz(self._kept * share.numerator // share.denominator)
        return self._first - 1 + bisect_left(range(len(self._sums)), True, key=lambda i: self._sums[i] <= most)


class ConvolvedLaw(DiscreteLaw):
    def __init__(self, terms: Sequence[Term], scale: Scale) -> None:
        self._terms, self.scale = terms, scale
        self.lowest, self.highest = 0, sum((len(term.counts) - 1) * term.times for term in terms)
        self._bits = sum(math.log2(sum(term.counts)) * term.times for term in terms)
        self._found: dict[int | None, _Tails] = {}

    def _tails(self, places: int | None) -> _Tails:
        if places not in self._found:
            self._found[places] = _Tails(_product(self._terms, _Masses.of, partial(_times, places=places)))
        return self._found[places]

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        for places in _PLACES:
            yield self._tails(places).chance(side, key)
            if not self._tails(places).lost:
                return
        if is_listable(self.highest + 1, self._bits):
            yield self._tails(None).chance(side, key)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        return self._tails(_PLACES[0]).last_above(share if side == HIGH else 1 - share), 1

    @cached_property
    def _support(self) -> fmpz_poly:
        return _product(self._terms, _marks, lambda a, b: _marks((a * b).coeffs()))

    def attainable(self, side: int, key: int) -> int:
        if not any(tails.holds(key) for tails in self._found.values()):
            while self.lowest < key < self.highest and not self._support[key]:
                key += 1 if side == HIGH else -1
        return key

    def counts(self) -> tuple[list[int], list[int]]:
        check_listable(self.highest + 1, self._bits)
        counts = list(map(int, _product(self._terms, _Masses.of, partial(_times, places=None)).polynomial.coeffs()))
        return [key for key, count in enumerate(counts) if count], [count for count in counts if count]
