"""Sums of scores that take few distinct values, or nearly all one value, however many scores there are.

`weighted_squares` also lists two halves and joins them. It adds in another order, so its tails differ from those of
`TallyLaw` in the last digit, and released p-values would move if one did the other's work.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.arithmetic import ROUNDING, UNIT_BITS, Integers
from . import tuning
from .base import HIGH, LOW, Chance, DiscreteLaw, Scale
from .enumerated import FloatLaw
from .residues import Reconstructed
from .route import NO_ROUTE, Route

# ---- The law of the sum of a few scores, drawn from many that take few distinct values.
#
# A draw is a tally t_v for each value v, which occurs c_v times, and it comes about in Π C(c_v, t_v) ways. The values
# are parted in two halves, and the tallies of each half are listed in order of their sums (Horowitz and Sahni 1974).
# The cost depends neither on how many scores there are, nor on how long they are.

_MOST_VALUES, _MOST_DRAWN, _MOST_TALLIES, _TALLY_BYTES = 2000, 1000, 2e7, 56
# All the products that underflow, in a law whose float weights are at most 1, come to less than this.
_UNDERFLOW = Fraction(1, 2**1000)


class _Tie(NamedTuple):
    score: int
    size: int


class _Group(NamedTuple):
    """One half's tallies that take the same number of scores."""

    #: Distinct and ascending.
    sums: Integers
    weights: NDArray[Any]


def _listed(ties: list[_Tie], factors: list[NDArray[Any]], drawn: int, radix: int) -> list[_Group]:
    """The groups that take 0, 1, ... of these ties' scores. A tally's weight is the product of factors[v][t_v].

    A tally is coded as radix × the number taken + its sum, so that one sort orders them all.
    """
    codes, weights = np.zeros(1, np.int64), np.ones(1, factors[0].dtype)
    for tie, factor in zip(ties, factors, strict=True):
        choices = np.minimum(tie.size, drawn - codes // radix) + 1
        taken = np.arange(choices.sum()) - (choices.cumsum() - choices).repeat(choices)
        codes, weights = codes.repeat(choices) + taken * (radix + tie.score), weights.repeat(choices) * factor[taken]
    order = codes.argsort()
    codes, weights = codes[order], weights[order]
    firsts = np.flatnonzero(np.append(True, codes[1:] != codes[:-1]))
    codes, weights = codes[firsts], np.add.reduceat(weights, firsts)
    edges = codes.searchsorted(radix * np.arange(drawn + 2))
    return [_Group(codes[a:b] - j * radix, weights[a:b]) for j, (a, b) in enumerate(pairwise(edges))]


class _Pairs:
    """The groups of the two halves that together take the whole draw, the shorter of each pair first."""

    def __init__(self, halves: list[list[_Group]]) -> None:
        pairs = zip(halves[0], halves[1][::-1], strict=True)
        self.groups = [sorted(pair, key=lambda g: len(g.sums)) for pair in pairs if all(len(g.sums) for g in pair)]
        self._tails: dict[int, list[NDArray[Any]]] = {}

    def weight(self, side: int, total: int) -> Any:
        """Of the draws whose sum is `total` or beyond on `side`. Each tail is summed from its own end."""
        if side not in self._tails:
            self._tails[side] = [np.append(0, b.weights[::-side].cumsum())[::-side] for _, b in self.groups]
        weight = 0
        for (a, b), tails in zip(self.groups, self._tails[side], strict=True):
            weight += (a.weights * tails[b.sums.searchsorted(total - a.sums + (side == LOW))]).sum()
        return weight


class TallyLaw(DiscreteLaw):
    """The key is the sum of `drawn` scores, less its least value."""

    def __init__(self, halves: list[list[_Tie]], drawn: int, radix: int, scale: Scale, roundings: float) -> None:
        self._halves, self._drawn, self._radix, self.scale = halves, drawn, radix, scale
        self._size = sum(tie.size for half in halves for tie in half)
        self._error = Fraction(roundings * ROUNDING)
        self._floats = self._paired(exact=False)
        self._least = min(int(a.sums[0] + b.sums[0]) for a, b in self._floats.groups)
        self.lowest, self.highest = 0, max(int(a.sums[-1] + b.sums[-1]) for a, b in self._floats.groups) - self._least
        self._whole = Fraction(float(self._floats.weight(HIGH, self._least)))

    def _factor(self, tie: _Tie, exact: bool) -> NDArray[Any]:
        """C(c, t) for each t. In floats it is tilted to a binomial chance, which scales every whole draw alike."""
        ways, most = [1], min(tie.size, self._drawn)
        for taken in range(most):
            ways.append(ways[-1] * (tie.size - taken) // (taken + 1))
        if exact:
            return np.array(ways, object)
        tilted = [count * self._drawn**t * (self._size - self._drawn) ** (most - t) for t, count in enumerate(ways)]
        total = sum(tilted)
        return np.array([count / total for count in tilted])

    def _paired(self, exact: bool) -> _Pairs:
        return _Pairs(
            [
                _listed(half, [self._factor(tie, exact) for tie in half], self._drawn, self._radix)
                for half in self._halves
            ]
        )

    @cached_property
    def _integers(self) -> _Pairs:
        return self._paired(exact=True)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        chance = Fraction(float(self._floats.weight(side, key + self._least))) / self._whole
        yield Chance.near(chance, chance * self._error + _UNDERFLOW / self._whole)
        yield Chance(int(self._integers.weight(side, key + self._least)), math.comb(self._size, self._drawn))

    def attainable(self, side: int, key: int) -> int:
        total, nearest = key + self._least, []
        for a, b in self._floats.groups:
            places = b.sums.searchsorted(total - a.sums + (side == LOW)) - (side == LOW)
            sums = side * (a.sums + b.sums.take(places, mode="clip"))
            nearest.append(int(sums.min(initial=self._radix, where=sums >= side * total)))
        return side * min(nearest) - self._least


def _listing_work(ties: list[_Tie], drawn: int) -> tuple[NDArray[np.float64], float]:
    """How many tallies take each number of scores, and how many are made on the way."""
    tallies, made = np.append(1.0, np.zeros(drawn)), 0.0
    for tie in ties:
        tallies = np.convolve(tallies, np.ones(min(tie.size, drawn) + 1))[: drawn + 1]
        made += tallies.sum()
        if tallies.sum() > _MOST_TALLIES:
            return tallies, math.inf
    return tallies, made


def tally_route(scores: NDArray[Any], drawn: int, scale: Scale) -> Route:
    """For ascending scores that begin at 0."""
    radix = drawn * int(scores[-1]) + 1
    if drawn > _MOST_DRAWN or (drawn + 2) * radix >= 2**62:
        return NO_ROUTE
    firsts = np.flatnonzero(np.append(True, scores[1:] != scores[:-1]))
    if not 2 <= len(firsts) <= _MOST_VALUES:
        return NO_ROUTE
    sizes = np.diff(firsts, append=len(scores))
    ties = sorted(map(_Tie, scores[firsts].tolist(), sizes.tolist()), key=lambda tie: tie.size)
    halves = [ties[0::2], ties[1::2]]
    (first, made_first), (second, made_second) = (_listing_work(half, drawn) for half in halves)
    listed, searched = float(first.sum() + second.sum()), float(np.minimum(first, second[::-1]).sum())
    cost = (made_first + made_second) * tuning.TALLY_MADE + listed * tuning.TALLY_SORTED
    cost += searched * tuning.TALLY_SEARCH + len(ties) * tuning.TALLY_SCORE + drawn * tuning.TALLY_GROUP
    # A term takes two roundings for each tie, and at most one for each other term of its groups and for each pair.
    # The whole weight, which divides it, takes as many again.
    roundings = 2 * len(ties) + float((first + second[::-1]).max()) + drawn + 4
    law = partial(TallyLaw, halves, drawn, radix, scale, 2 * roundings)
    return Route("tallies met in the middle", float(cost), listed * _TALLY_BYTES, law)


# ---- The law of a sum of integer scores that are nearly all equal, as in samples that are mostly zeros.
#
# Of N scores, k are drawn, and r lie outside the tie. Any given j of those r are the ones drawn with the chance
# k!/(k − j)! · (N − k)!/(N − k − r + j)! over N!/(N − r)!. So only their subsets are counted, however large the tie.

# Certainty weighs 2^_TOTAL_BITS, and no subset may be so rare that its weight is taken for an exact integer.
_TOTAL_BITS, _RAREST_BITS = 1900, 1800
_MOST_OTHERS, _MOST_CELLS, _PRIME_BITS = 900, 1e8, 31
_CELL_BYTES = 80


class HugeTie:
    """The key is the sum of `drawn` of the ascending scores, less its least value."""

    def __init__(self, scores: Integers, drawn: int, scale: Scale) -> None:
        values, counts = np.unique(scores, return_counts=True)
        self._tied, self._size, self._drawn, self._scale = int(values[counts.argmax()]), len(scores), drawn, scale
        others = scores[scores != self._tied]
        self._first, self._least = int(others[0]), int(scores[:drawn].sum())
        self._step = int(np.gcd.reduce(others - self._first)) or 1
        self._others = (others - self._first) // self._step
        self._prefix = np.append(0, np.cumsum(self._others))
        #: How many of the others can be drawn.
        self._taken = range(max(0, drawn - int(counts.max())), min(drawn, len(others)) + 1)

    def _ways(self, taken: int) -> int:
        return math.perm(self._drawn, taken) * math.perm(self._size - self._drawn, len(self._others) - taken)

    @cached_property
    def _total(self) -> int:
        return math.perm(self._size, len(self._others))

    @cached_property
    def _widths(self) -> Integers:
        return (self._prefix[-1] - self._prefix[::-1] - self._prefix + 1)[: self._taken.stop]

    def route(self) -> Route:
        others = len(self._others)
        if others > min(_MOST_OTHERS, self._size / 2) or (cells := self._widths.sum(dtype=float)) > _MOST_CELLS:
            return NO_ROUTE
        if min(map(self._ways, self._taken)) << _RAREST_BITS < self._total:
            return NO_ROUTE
        cost = cells * (others / 4 * tuning.BESIDE_TIE_ADD + tuning.BESIDE_TIE_CELL)
        return Route("subsets beside a tie", cost, cells * _CELL_BYTES, self.law)

    def _subsets(self, prime: int = 0) -> list[NDArray[Any]]:
        """For each j, the counts of the sums of j others, from the least up. In floats they take r roundings."""
        rows = [np.zeros(width, np.int64 if prime else float) for width in self._widths]
        rows[0][0], others, prefix = 1, self._others.tolist(), self._prefix.tolist()
        for seen, score in enumerate(others):
            for j in range(min(seen, len(rows) - 2), -1, -1):
                width = prefix[seen] - prefix[seen - j] - prefix[j] + 1
                row = rows[j + 1][score - others[j] :][:width]
                row += rows[j][:width]
                if prime:
                    row %= prime
        return rows

    def _keys(self, taken: int) -> Integers:
        least = (self._drawn - taken) * self._tied + taken * self._first - self._least
        return least + self._step * (self._prefix[taken] + np.arange(self._widths[taken]))

    def _exact_tail(self, side: int, key: int) -> Chance:
        def residues(prime: int) -> list[int]:
            rows = self._subsets(prime)
            return [int(rows[j][side * self._keys(j) >= side * key].sum()) % prime for j in self._taken]

        counts = Reconstructed(residues, len(self._others) + 1, _PRIME_BITS, threaded=False).tolist()
        return Chance(sum(count * self._ways(j) for j, count in zip(self._taken, counts, strict=True)), self._total)

    def law(self) -> DiscreteLaw:
        rows, certainty = self._subsets(), 1 << _TOTAL_BITS - UNIT_BITS
        keys = np.concatenate([self._keys(j)[rows[j] > 0] for j in self._taken])
        weights = np.concatenate(
            [rows[j][rows[j] > 0] * (self._ways(j) * certainty / self._total) for j in self._taken]
        )
        keys, places = np.unique(keys, return_inverse=True)
        error = (2 * len(self._others) + 3) * ROUNDING
        merged = np.bincount(places, weights).astype(float)
        return FloatLaw(keys, merged, error, 1 << _TOTAL_BITS, self._scale, self._exact_tail)
