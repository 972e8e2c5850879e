"""The law of the sum of m of N integer scores, by dynamic programming or by meeting in the middle."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.threads import parallel_map
from .._kernels import subset_sums as kernels
from .._kernels.arithmetic import FLOAT_BITS, Floats, Integers, one
from .._kernels.subset_sums import LIMB, LIMB_BITS
from . import tuning
from .base import HIGH, IDENTITY, LOW, Chance, DiscreteLaw, Scale, log2_binomial
from .enumerated import KernelLaw, check_listable
from .null import Null
from .ratio_series import binomial_series, hypergeometric
from .route import NO_ROUTE, Route, cheapest
from .simulated import Sampler, positions, urn_draws

# Cells of the dynamic program, and sums in the two halves, that may be held at once.
_MOST_CELLS, _MOST_SUMS = 4e8, 7e7
# Bytes for a cell of the result, and for a listed sum.
_CELL_BYTES, _SUM_BYTES = 40, 24


def _narrow(values: NDArray[Any]) -> NDArray[Any]:
    """Integers as int64 where no sum of them can overflow, and as Python integers otherwise."""
    fits = max(int(values.max()), -int(values.min())) * 2 * len(values) < LIMB
    return values.astype(np.int64 if fits else object)


def _sum_of_squares(scores: NDArray[Any]) -> int:
    """Of scores from 0 up. Squares that fit in int64 are summed in two halves, so that the sums do too."""
    if scores.dtype == object or scores.max(initial=0) >= 2**31:
        return int(scores.astype(object) @ scores.astype(object))
    squares = scores * scores
    return (int((squares >> 31).sum()) << 31) + int((squares & 2**31 - 1).sum())


class _ScoreSum(ABC):
    """The key is a sum of ascending scores less its least value, and runs from 0 to `_top`."""

    _scores: NDArray[Any]
    #: How many of the scores are drawn; None for any number.
    _drawn: int | None
    _top: int
    scale: Scale

    @property
    @abstractmethod
    def counting(self) -> Route:
        """The quickest way to count every sum, which also shows the values that are attained."""

    @abstractmethod
    def moments(self) -> tuple[Fraction, Fraction]: ...

    @abstractmethod
    def sampler(self) -> Sampler: ...

    def route(self, budget: float) -> Route:
        """The quickest of counting all the scores, their tallies or those outside a huge tie, and of a Fourier sum."""
        counting, scores, drawn = self.counting, self._scores, self._drawn
        if counting.is_within(tuning.AT_ONCE):
            return counting
        if drawn is not None:
            counting = cheapest(counting, laws.few_values.tally_route(scores, drawn, self.scale))
        if counting.cost > tuning.A_FEW_SECONDS / 10 and drawn is not None and scores.dtype != object:
            counting = cheapest(counting, laws.few_values.HugeTie(scores, drawn, self.scale).route())
        if counting.is_within(tuning.AT_ONCE) or not laws.tied_sums.TiedSumLaw.takes(scores):
            return counting
        if budget >= tuning.A_MINUTE:
            budget *= tuning.EXACT_SUMS_FACTOR
        fallback = counting.build if counting.fits(budget) else None
        law = laws.tied_sums.TiedSumLaw(scores, drawn, self.scale, min(budget, 4 * counting.cost), fallback)
        return cheapest(counting, law.route().capped(2 * budget))

    def null(self, *, large: bool = False, step: Fraction | None = None) -> Null:
        return Null(
            route=self.route,
            support=(self.scale.value(0), self.scale.value(self._top)),
            lattice=self.scale,
            moments=self.moments,
            step=step,
            sampler=self.sampler,
            large=large,
        )


class Sums(_ScoreSum):
    """The statistic `scale` of the sum of m of the scores, each choice being equally likely."""

    def __init__(self, scores: NDArray[Any], m: int, scale: Scale = IDENTITY) -> None:
        scores, size = np.sort(_narrow(scores)), len(scores)
        self._drawn = self._k = min(m, size - m)
        # The larger sample's sum follows from the smaller one's, taken over reflected scores.
        least = int(scores[:m].sum())
        reduced = scores - scores[0] if m == self._k else scores[-1] - scores[::-1]
        step = int(np.gcd.reduce(reduced)) or 1
        self._scores = _narrow(reduced // step)
        self._least = int(self._scores[: self._k].sum())
        self._top = int(self._scores[size - self._k :].sum()) - self._least
        self.scale = Scale(scale.numerator(least), scale.step * step, scale.denominator)

    def moments(self) -> tuple[Fraction, Fraction]:
        size, k = len(self._scores), self._k
        total, squares = int(self._scores.sum()), _sum_of_squares(self._scores)
        variance = Fraction(k * (size - k) * (size * squares - total**2), size**2 * (size - 1))
        return self.scale.value(Fraction(k * total, size) - self._least), variance * self.scale.spacing**2

    def _shifting(self) -> Route:
        size, k = len(self._scores), self._k
        if self._top > _MOST_CELLS or self._scores.dtype == object or log2_binomial(size, k) > FLOAT_BITS:
            return NO_ROUTE
        prefix = np.concatenate([[0], np.cumsum(self._scores, dtype=float)])
        j, rest = np.arange(k + 1), size - k
        cells = float((prefix[rest + j] - prefix[rest] - prefix[j] + 1).sum())
        if cells > _MOST_CELLS:
            return NO_ROUTE
        twice, j = np.concatenate([[0], np.cumsum(prefix)]), j[:-1]
        # Row j is read after i = 2j + 1, ..., j + rest scores, when it is prefix[i] − prefix[i − j] − prefix[j] wide.
        widths = twice[j + rest + 1] - twice[2 * j + 1] - twice[rest + 1] + twice[j + 1] - (rest - j) * prefix[j]
        additions = float((widths + 30 * (rest - j)).sum())

        def law() -> DiscreteLaw:
            return KernelLaw(
                lambda modulus: kernels.subset_sums(self._scores, k, one(modulus), modulus),
                size, math.comb(size, k), self.scale, bits=kernels.PRIME_BITS,
            )  # fmt: skip

        cost = additions * tuning.SHIFT_ADD + self._top * tuning.SHIFT_CELL
        return Route("shift algorithm", cost, 8 * cells + self._top * _CELL_BYTES, law)

    def _listing(self) -> Route:
        """Its cost does not depend on how long the scores are."""
        half, k = (len(self._scores) + 1) // 2, self._k
        if k > 30 or int(self._scores[-1]) * k >= LIMB**2 // 4:
            return NO_ROUTE
        if (sums := 2 * sum(math.comb(half, j) for j in range(k + 1))) > _MOST_SUMS:
            return NO_ROUTE
        law = partial(_ListedSumsLaw, self._scores, k, self._least, self._top, self.scale)
        return Route("meet in the middle", sums * tuning.LISTED_SUM, sums * _SUM_BYTES, law)

    @cached_property
    def counting(self) -> Route:
        if self._scores[-1] > 1:
            return cheapest(self._shifting(), self._listing())
        scale = self.scale._replace(offset=self.scale.numerator(-self._least))
        return hypergeometric(len(self._scores), int(self._scores.sum()), self._k).route(scale)

    def sampler(self) -> Sampler:
        values, counts = np.unique(self._scores, return_counts=True)
        spacing, origin = self.scale.spacing, float(self.scale.value(-self._least))
        by_urn = urn_draws(counts, self._k)
        if by_urn.weight < 15 * self._k:
            floats = _scaled(values, spacing)
            return Sampler(lambda rng, count: (by_urn.draw(rng, count) * floats).sum(axis=1) + origin, by_urn.weight)
        scores = _scaled(self._scores, spacing)

        def draw(rng: np.random.Generator, count: int) -> Floats:
            return scores[positions(rng, len(scores), self._k, count)].sum(axis=1) + origin

        return Sampler(draw, 15 * self._k)


def _scaled(values: NDArray[Any], factor: Fraction) -> Floats:
    return np.array([v * factor.numerator / factor.denominator for v in values.tolist()])


class SignedSums(_ScoreSum):
    """The statistic `scale` of the sum of any subset of the scores, each subset being equally likely."""

    def __init__(self, scores: NDArray[Any], scale: Scale) -> None:
        # To take a negative score is to leave out its absolute value, from a sum that starts lower.
        scores = _narrow(scores)
        least, sizes = int(scores[scores < 0].sum()), np.abs(scores[scores != 0])
        step = int(np.gcd.reduce(sizes, initial=0)) or 1
        self._scores = _narrow(np.sort(sizes) // step) if len(sizes) else sizes
        self._drawn, self._size, self._top = None, len(scores), int(self._scores.sum())
        self.scale = Scale(scale.numerator(least), scale.step * step, scale.denominator)

    def moments(self) -> tuple[Fraction, Fraction]:
        variance = Fraction(_sum_of_squares(self._scores), 4) * self.scale.spacing**2
        return self.scale.value(Fraction(self._top, 2)), variance

    def _shifting(self) -> Route:
        scores, size, top = self._scores, self._size, self._top
        if size > FLOAT_BITS or top > _MOST_CELLS:
            return NO_ROUTE

        def run(modulus: float) -> Floats:
            zeros = size - len(scores)  # Each doubles every count.
            start = float(pow(2, zeros, int(modulus))) if modulus else math.ldexp(one(modulus), zeros)
            return kernels.signed_sums(scores, start, modulus)

        law = partial(KernelLaw, run, size, 2**size, self.scale, bits=kernels.PRIME_BITS)
        cost = float(np.minimum(np.cumsum(scores), top // 2).sum()) * tuning.SHIFT_ADD + top * tuning.SHIFT_CELL
        return Route("shift algorithm for signs", cost, top * _CELL_BYTES, law)

    def _listing(self) -> Route:
        if (sums := 2 << (self._size + 1) // 2) > _MOST_SUMS or self._top >= LIMB**2 // 4:
            return NO_ROUTE
        scores = np.append(np.zeros(self._size - len(self._scores), self._scores.dtype), self._scores)
        law = partial(_ListedSumsLaw, scores, None, 0, self._top, self.scale)
        return Route("meet in the middle", sums * tuning.LISTED_SUM, 2 * sums * _SUM_BYTES, law)

    @cached_property
    def counting(self) -> Route:
        if self._top == len(self._scores) == self._size:
            return binomial_series(self._size, Fraction(1, 2)).route(self.scale)
        return cheapest(self._shifting(), self._listing())

    def sampler(self) -> Sampler:
        values, counts = np.unique(self._scores, return_counts=True)
        floats, origin = _scaled(values, self.scale.spacing), float(self.scale.value(0))
        return Sampler(
            lambda rng, n: (rng.binomial(counts, 0.5, (n, len(counts))) * floats).sum(axis=1) + origin,
            60 * max(1, len(counts)),
        )


def _whole(limbs: Integers) -> int:
    return (int(limbs[0]) << LIMB_BITS) + int(limbs[1])


class _ListedSumsLaw(DiscreteLaw):
    """Every sum is one from each half of the scores. With those listed in order, a tail takes one pass.

    A sum has k of the scores; or any number, if k is None.
    """

    def __init__(self, scores: NDArray[Any], k: int | None, least: int, top: int, scale: Scale) -> None:
        self.lowest, self.highest, self.scale = 0, top, scale
        self._least, self._total = least, 2 ** len(scores) if k is None else math.comb(len(scores), k)
        limbs = np.array([divmod(score, LIMB) for score in scores.tolist()], np.int64)
        halves, most = [limbs[0::2].copy(), limbs[1::2].copy()], len(scores) if k is None else k
        a, b = parallel_map(lambda half: _sorted_sums(half, most), halves, worthwhile=self._total > 10**7)
        if k is None:
            self._pairs = [(_ascending(np.concatenate(a)), _ascending(np.concatenate(b)))]
        else:
            self._pairs = [(a[j], b[k - j]) for j in range(len(a)) if k - j < len(b)]
        self._passes: dict[int, tuple[int, int, int]] = {}

    def _up_to(self, key: int) -> tuple[int, int, int]:
        """How many sums are at most the key, the largest of them, and the least other."""
        if key not in self._passes:
            nearest = np.array([[-1, 0], [LIMB, 0]])
            count = sum(kernels.pairs_up_to(*pair, *divmod(key + self._least, LIMB), nearest) for pair in self._pairs)
            below, above = (_whole(limbs) - self._least for limbs in nearest)
            self._passes.update(dict.fromkeys([key, below, above - 1], (count, below, above)))
        return self._passes[key]

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        chance = Chance(self._up_to(key - (side == HIGH))[0], self._total)
        yield chance if side == LOW else chance.complement()

    def attainable(self, side: int, key: int) -> int:
        return self._up_to(key)[1] if side == LOW else self._up_to(key - 1)[2]

    def counts(self) -> tuple[list[int], list[int]]:
        check_listable(self._total, 1)
        counts: Counter[int] = Counter()
        for a, b in self._pairs:
            seconds = [_whole(limbs) - self._least for limbs in b]
            counts.update(first + second for first in map(_whole, a) for second in seconds)
        return sorted(counts), [counts[key] for key in sorted(counts)]


def _ascending(sums: Integers) -> Integers:
    return sums[np.lexsort(sums.T[::-1]) if sums[:, 0].any() else np.argsort(sums[:, 1])]


def _sorted_sums(scores: Integers, most: int) -> list[Integers]:
    """For j = 0..most, the sums of j of the scores in ascending order."""
    sums = np.zeros((1, 2), np.int64)
    lists = [sums]
    for j in range(1, min(most, len(scores)) + 1):
        sums = kernels.extended_sums(sums, scores, j, math.comb(len(scores), j))
        lists.append(_ascending(sums))
    return lists
