"""The law of Σ wᵢcᵢ² for counts with a fixed total: Pearson's X² for given probabilities, and for a 2 × k table.

The cells are split into two halves. Each half lists its states (total, sum), a cell at a time, merging equal ones. A
tail pairs each state of one half with a running sum over the other (Horowitz and Sahni 1974), so the work is about the
square root of the number of tables. Only non-negative terms are multiplied and added, in floats or in integers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.arithmetic import ROUNDING, Floats
from . import tuning
from .approximate import chi_square
from .base import HIGH, LOW, Chance, DiscreteLaw, Scale
from .route import NO_ROUTE, Route

# The bits in all up to which integers are used from the start, and up to which they are the fallback.
_SMALL, _MOST_BITS = 2e6, 8e9
# More than all that underflow can lose, as a share of the total.
_UNDERFLOW = Fraction(1, 10**300)


def from_ratios(ratios: Floats) -> Floats:
    """Weights with these falling ratios, the largest 1. A step from it adds one rounding to the ratio's own."""
    mode = int((ratios > 1).sum())
    return np.concatenate([np.divide.accumulate([1.0, *ratios[:mode][::-1]])[::-1], np.cumprod(ratios[mode:])])


class CountCell(NamedTuple):
    """A Poisson count, or a binomial one if it has a `size`. Given their total, the cells have the law wanted."""

    weight: int
    #: The mean, or the odds.
    rate: Fraction
    size: int | None = None

    def most(self, total: int) -> int:
        return total if self.size is None else min(total, self.size)

    def masses(self, total: int, exact: bool) -> NDArray[Any]:
        """In proportion to the probabilities of 0, 1, 2, ..."""
        counts = range(self.most(total))
        tops = [self.rate.numerator * (1 if self.size is None else self.size - c) for c in counts]
        bottoms = [self.rate.denominator * (c + 1) for c in counts]
        if not exact:
            weights = from_ratios(np.array([top / bottom for top, bottom in zip(tops, bottoms, strict=True)]))
            return weights / weights.sum()
        rising, falling = accumulate(tops, mul, initial=1), list(accumulate(bottoms[::-1], mul, initial=1))
        masses = list(map(mul, rising, falling[::-1]))
        return np.array(masses, object) // math.gcd(*masses)


class WeightedSquares(NamedTuple):
    cells: Sequence[CountCell]
    total: int
    scale: Scale

    @property
    def halves(self) -> tuple[Sequence[CountCell], Sequence[CountCell]]:
        """The smaller half first. Cells of one weight stay together, since their states merge."""
        cells = sorted(self.cells, key=lambda cell: -cell.weight)
        return cells[: len(cells) // 2], cells[len(cells) // 2 :]

    @property
    def radix(self) -> int:
        """More than any sum. A state is held as total × radix + sum."""
        return max(cell.weight * cell.most(self.total) for cell in self.cells) * self.total + 2

    @property
    def is_long(self) -> bool:
        return self.radix * (self.total + 2) >= 2**63

    def sizes(self, cells: Sequence[CountCell]) -> tuple[int, int]:
        """Bounds on a half's states, and on those made on the way."""
        states, made, reach, widest, step = 1, 0, 0, 0, 0
        for place, cell in enumerate(cells, 1):
            most = cell.most(self.total)
            states = min(states * (most + 1), math.comb(self.total + place, place))
            made += states + 50 * most
            reach, step = min(self.total, reach + most), math.gcd(step, cell.weight)
            widest = max(widest, cell.weight * most)
            states = min(states, (reach + 1) * (widest * reach // step // 2 + 1))
            if made > tuning.A_MINUTE:
                break
        return states, made

    def route(self) -> Route:
        (searched, first), (_, second) = map(self.sizes, self.halves)
        bits = self.radix.bit_length()
        slower, state_bytes = (12 + bits // 100, 150 + bits // 2) if self.is_long else (1, 80)
        cost = ((first + second) * tuning.SQUARES_STATE + searched * tuning.SQUARES_SEARCH) * slower
        if cost > tuning.A_MINUTE:
            return NO_ROUTE
        return Route("two halves of the cells", cost, (first + second) * state_bytes, lambda: _WeightedSquaresLaw(self))


class _Halves:
    """Both halves' states, with masses in floats or in integers."""

    def __init__(self, squares: WeightedSquares, exact: bool) -> None:
        self._squares, self._exact, self._radix = squares, exact, squares.radix
        (left, masses), (self._right, right_masses) = map(self._states, squares.halves)
        rows = (self._right // self._radix).astype(np.int64)
        starts = rows.searchsorted(np.arange(rows[-1] + 2))
        self._onwards = np.concatenate([np.cumsum(right_masses[a:b][::-1])[::-1] for a, b in pairwise(starts.tolist())])
        # The left states that can be completed, in the order in which their partners ascend.
        needed = squares.total - (left // self._radix).astype(np.int64)
        kept = np.flatnonzero(needed <= rows[-1])[::-1]
        needed, self._sums, self._masses = needed[kept], left[kept] % self._radix, masses[kept]
        self._origins = needed.astype(left.dtype) * self._radix
        self._starts, self._stops = starts[needed], starts[needed + 1]
        self._rows = np.flatnonzero(np.diff(needed, prepend=-1))
        #: The most additions behind a tail, once the halves are made.
        self.additions = int(np.diff(starts).max() + np.bincount(needed).max()) + 1
        self.whole = self.mass_from(0)

    def _states(self, cells: Sequence[CountCell]) -> tuple[NDArray[Any], NDArray[Any]]:
        total, radix = self._squares.total, self._radix
        codes = np.zeros(1, object if self._squares.is_long else np.int64)
        masses = np.ones(1, object if self._exact else float)
        for cell in cells:
            factors = cell.masses(total, self._exact)
            fitting = codes.searchsorted(np.array([(total - c + 1) * radix for c in range(len(factors))], codes.dtype))
            codes = np.concatenate([codes[:k] + (c * radix + cell.weight * c * c) for c, k in enumerate(fitting)])
            masses = np.concatenate([masses[:k] * factor for factor, k in zip(factors, fitting, strict=True)])
            order = np.argsort(codes, kind="stable")
            codes = codes[order]
            firsts = np.flatnonzero(np.concatenate([[True], codes[1:] != codes[:-1]]))
            codes, masses = codes[firsts], np.add.reduceat(masses[order], firsts)
        return codes, masses

    def _partners(self, key: int) -> NDArray[np.intp]:
        """For each left state, the first right state that brings the sum to `key` or more."""
        return self._right.searchsorted(self._origins + np.maximum(min(key, self._radix - 1) - self._sums, 0))

    def mass_from(self, key: int) -> Any:
        places = self._partners(key)
        onwards = np.where(places < self._stops, self._onwards.take(places, mode="clip"), 0)
        rows = np.add.reduceat(self._masses * onwards, self._rows)
        return rows.sum() if self._exact else math.fsum(rows)

    def attainable(self, side: int, key: int) -> int:
        places = self._partners(key) if side == HIGH else self._partners(key + 1) - 1
        found = (self._starts <= places) & (places < self._stops)
        sums = self._sums[found] + self._right[places[found]] - self._origins[found]
        return int(sums.min() if side == HIGH else sums.max())


class _WeightedSquaresLaw(DiscreteLaw):
    def __init__(self, squares: WeightedSquares) -> None:
        self._squares, self.scale = squares, squares.scale
        digits = sum(
            cell.most(squares.total) * math.log2(2 * math.prod(cell.rate.as_integer_ratio()) * squares.total)
            for cell in squares.cells
        )
        self._bits = sum(squares.sizes(half)[1] for half in squares.halves) * (300 + digits / 2)
        self._first = self._in_integers if self._bits <= _SMALL else _Halves(squares, exact=False)
        self.lowest, self.highest = self.attainable(HIGH, 0), self.attainable(LOW, squares.radix)

    @cached_property
    def _in_integers(self) -> _Halves:
        return _Halves(self._squares, exact=True)

    def attainable(self, side: int, key: int) -> int:
        return self._first.attainable(side, key)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        point = Fraction(chi_square(len(self._squares.cells) - 1).tails[side][1](float(share)))
        return round(self.scale.key(point)), math.ceil(point / 200 / self.scale.spacing)

    def _above(self, key: int) -> Iterator[Chance]:
        if self._bits > _SMALL:
            # A cell's mass has two roundings a step from its mode; merging its states, one for each count.
            total = self._squares.total
            held = 80 * math.isqrt(total) + 500  # The masses of all other counts underflow.
            steps = sum(3 * min(cell.most(total), held) + 3 for cell in self._squares.cells)
            value = Fraction(self._first.mass_from(key)) / Fraction(self._first.whole)
            yield Chance.near(value, value * Fraction(2 * (steps + self._first.additions) * ROUNDING) + _UNDERFLOW)
        if self._bits <= _MOST_BITS:
            yield Chance(self._in_integers.mass_from(key), self._in_integers.whole)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        return self._above(key) if side == HIGH else map(Chance.complement, self._above(key + 1))
