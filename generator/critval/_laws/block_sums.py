"""The laws of the treatments' rank sums when each block is ranked by itself: Friedman's statistic, and the range."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._common.inputs import HALF
from .._common.threads import jobs, parallel_map
from .._kernels import block_sums as kernels
from .._kernels.arithmetic import FLOAT_BITS, Floats, Integers, add_into, one
from . import tuning
from .base import DiscreteLaw, Scale, multinomial
from .enumerated import CountedLaw, KernelLaw
from .ratio_series import binomial_series
from .route import NO_ROUTE, Route
from .simulated import Sampler
from .transforms import Absolute, Squared

# ---- Counting the treatments' rank sums block by block, and what that costs

#: A block's scores, ascending from 0, and not all 0.
Scores: TypeAlias = tuple[int, ...]

# A block with more distinct orders is added one rank at a time.
_MOST_ORDERS = 120
# Work of fewer steps than this is quicker on one thread.
_THREADS_FROM = 200_000
# Each thread that tries orders fills an array of its own.
_MOST_COPIES = 4
# Matrices that are filled together, because they read the same lines of the cache.
_NEIGHBOURS = 12


@lru_cache(maxsize=256)
def order_count(block: Scores) -> int:
    return multinomial(Counter(block).values())


@lru_cache(maxsize=64)
def distinct_orders(block: Scores) -> list[Scores]:
    """Each score goes in only ahead of the equal ones, so no order is made twice."""
    orders: list[Scores] = [()]
    for score in block:
        orders = [
            (*order[:place], score, *order[place:])
            for order in orders
            for place in range((*order, score).index(score) + 1)
        ]
    return orders


def _by_orders(block: Scores) -> bool:
    return order_count(block) <= _MOST_ORDERS


def arrangements(block: Scores) -> int:
    """What the block multiplies the total count by. One rank at a time, equal scores are told apart."""
    return order_count(block) if _by_orders(block) else math.factorial(len(block))


def roundings(block: Scores) -> int:
    return order_count(block) ** 2 + _MOST_COPIES if _by_orders(block) else len(block) * (len(block) + 1)


def prime_bits(k: int) -> int:
    """Residues of so many bits stay exact through one rank."""
    return 52 - (k * k).bit_length()


def _starts(sizes: Integers) -> Integers:
    return np.append(0, sizes.cumsum())


class _Stage(NamedTuple):
    """Counts part of the way through a block: a matrix for each sum of the treatments that still wait for a rank."""

    counts: Floats
    heights: Integers
    widths: Integers
    #: The treatments that have their rank, and the sum of all the sums.
    served: int
    total: int


class SortedSums:
    """The count of each sorted vector of k score sums. Add some or all of `blocks`, in their order.

    Sums are held in units of the greatest common divisor of the scores so far.
    """

    def __init__(self, blocks: Sequence[Scores], modulus: float) -> None:
        self._k, self._modulus = len(blocks[0]), modulus
        self._below = kernels.tuple_counts(self._k, sum(map(sum, blocks)), sum(block[-1] for block in blocks))
        self._unit = self._total = self._top = 0
        self._hold(np.array([one(modulus)]), total=0, top=0)

    def _hold(self, counts: Floats, *, total: int, top: int) -> None:
        self._counts, self._total, self._top = counts, total, top
        starts = np.zeros(total + 2, np.int64)
        starts[-1] = len(counts)
        self._tuples = kernels.listed(self._k, starts)

    def add(self, block: Scores) -> None:
        unit = math.gcd(self._unit, *block)
        if self._unit > unit:
            self._stretch(self._unit // unit)
        self._unit, ranks = unit, tuple(score // unit for score in block)
        total, top = self._total + sum(ranks), self._top + ranks[-1]
        counts = self._in_each_order(ranks, total, top) if _by_orders(ranks) else self._rank_by_rank(ranks)
        self._hold(counts, total=total, top=top)

    def folded(self) -> tuple[Floats, Floats]:
        """The counts by the key of the sum of squares, and by the range."""
        return kernels.fold(self._tuples, self._counts, self._total, self._top, self._modulus)

    def _stretch(self, factor: int) -> None:
        tuples, total, top = self._tuples * np.int16(factor), self._total * factor, self._top * factor
        rests = tuples[:, ::-1].cumsum(axis=1)[:, ::-1]
        counts = np.zeros(self._below[self._k, total, top + 1])
        counts[self._below[np.arange(self._k, 0, -1), rests, tuples].sum(axis=1)] = self._counts
        self._hold(counts, total=total, top=top)

    def _in_each_order(self, ranks: Scores, total: int, top: int) -> Floats:
        orders, size = np.array(distinct_orders(ranks), np.int16), len(self._counts)
        parts = min(jobs(), _MOST_COPIES) if size * len(orders) >= _THREADS_FROM else 1

        def counted(part: int) -> Floats:
            new = np.zeros(self._below[self._k, total, top + 1])
            some = slice(size * part // parts, size * (part + 1) // parts)
            kernels.add_orders(new, self._tuples[some], self._counts[some], orders, self._below, total, self._modulus)
            return new

        counts, *others = parallel_map(counted, range(parts), worthwhile=parts > 1)
        for other in others:
            add_into(counts, other, self._modulus)
        return counts

    def _rank_by_rank(self, ranks: Scores) -> Floats:
        heights = (np.arange(self._total + 1) == self._total).astype(np.int64)
        stage = _Stage(self._counts, heights, self._widths(self._k), served=0, total=self._total)
        for rank in ranks:
            stage = self._give(stage, rank)
        return stage.counts

    def _widths(self, waiting: int) -> Integers:
        return self._below[waiting, : self._total + 1, self._top + 1].copy()

    def _give(self, old: _Stage, rank: int) -> _Stage:
        served, total, sums = old.served + 1, old.total + rank, self._total + 1
        heights = self._below[served, total - self._total : total + 1, self._top + rank + 1][::-1]
        widths = self._widths(self._k - served)
        starts, old_starts = _starts(heights * widths), _starts(old.heights * old.widths)
        row_starts = _starts(np.pad(np.where(old.widths, old.heights, 0)[::-1], (old.total - self._total, 0)))
        column_starts = _starts(np.where(heights, widths, 0))
        rows, columns = kernels.listed(old.served, row_starts), kernels.listed(self._k - served, column_starts)
        counts = np.zeros(starts[-1])

        def fill(low: int) -> None:
            kernels.give_rank(
                counts, starts, old.counts, old_starts, old.widths, rows, row_starts, columns, column_starts,
                self._below, rank, self._top, low, min(low + _NEIGHBOURS, sums),
            )  # fmt: skip

        parallel_map(fill, range(0, sums, _NEIGHBOURS), worthwhile=len(counts) * served >= _THREADS_FROM)
        if self._modulus:
            np.fmod(counts, self._modulus, out=counts)
        return _Stage(counts, heights, widths, served=served, total=total)


def _states(boxes: Sequence[tuple[int, int]], total: int) -> float:
    """Roughly the ways to pick a tuple of each length and top so that they add up to `total`: a normal density."""
    log_all = sum(math.log(math.comb(n + top, n)) for n, top in boxes)
    mean = sum(n * top for n, top in boxes) / 2
    variance = sum(n * top * (n + top + 1) for n, top in boxes) / 12 + 1 / 6
    return math.exp(min(200, log_all - (total - mean) ** 2 / (2 * variance))) / math.sqrt(2 * math.pi * variance)


def estimate(blocks: Sequence[Scores]) -> tuple[float, float, float]:
    """The cost and memory of `SortedSums`; and the sums to form if each later block is tried in each of its orders."""
    k = len(blocks[0])
    cost = memory = steps = bits = 0.0
    unit = total = top = 0
    for block in blocks:
        bits += math.log2(arrangements(block))
        if bits > FLOAT_BITS:
            return math.inf, 0, math.inf
        unit = math.gcd(unit, *block)
        before = _states([(k, top // unit)], total // unit)
        after = _states([(k, (top + block[-1]) // unit)], (total + sum(block)) // unit)
        steps += before * k * min(order_count(block), 10**9) if top else 0
        held = (8 + 2 * k) * (before + after)
        if _by_orders(block):
            cost += before * order_count(block) * k * (1 + k / 40) * tuning.ORDER_SUM + after * k * tuning.LISTED_VECTOR
            memory = max(memory, held + 8 * before + 8 * (_MOST_COPIES - 1) * after)
        else:
            for served, score in enumerate(block, 1):
                sums = (total + sum(block[:served])) // unit
                after = _states([(served, (top + score) // unit), (k - served, top // unit)], sums)
                # Near either end few rows or columns share the work of finding a number.
                numbered = after * served if served <= 2 else before * (k - served + 1) if served >= k - 1 else 0
                cost += after * (tuning.RANK_COUNT + served * tuning.RANK_SOURCE) + numbered * k * tuning.RANK_NUMBERING
                listed = after if served == 1 else before if served == k else 0
                memory, before = max(memory, held + 8 * (before + after) + 2 * k * listed), after
        total, top = total + sum(block), top + block[-1]
    table = (k + 1) * total * top
    return cost + 2 * table, 1.1 * memory + 8 * table, steps


# ---- The laws of two measures of how far apart the treatments' rank sums lie: their sum of squares, and their range

# Up to this many sums are formed in plain Python, in some hundredths of a second: less than loading a kernel takes.
_FEW_STEPS = 200_000


class Dispersion(IntEnum):
    """The values are places in what `SortedSums.folded` gives."""

    SQUARES = 0
    RANGE = 1


class BlockSums:
    """The rank sums of k treatments when each block's ranks come in every order.

    `patterns` says how many blocks have each ascending vector of doubled ranks. Those tied throughout change nothing.
    """

    def __init__(self, patterns: Mapping[tuple[int, ...], int]) -> None:
        self.k = len(next(iter(patterns)))
        varied = {ranks: times for ranks, times in patterns.items() if ranks[0] < ranks[-1]}
        self.b = sum(varied.values())
        #: The sum over all the blocks of (rank − the mean rank)².
        self.squares = Fraction(sum(n * (r - self.k - 1) ** 2 for ranks, n in varied.items() for r in ranks), 4)
        doubled = math.gcd(*(rank - ranks[0] for ranks in varied for rank in ranks))
        #: A score is a rank less its block's lowest, in this unit.
        self.unit = Fraction(doubled, 2)
        self._scores = {tuple((rank - ranks[0]) // doubled for rank in ranks): n for ranks, n in varied.items()}

    @classmethod
    def untied(cls, k: int, b: int) -> BlockSums:
        return cls({tuple(range(2, 2 * k + 1, 2)): b})

    @cached_property
    def _blocks(self) -> list[Scores]:
        """Coarse blocks first and then narrow ones, which keeps the sums few for as long as can be."""
        commonest_coarse = max(self._scores, key=lambda scores: (math.gcd(*scores) > 1, self._scores[scores]))
        order = sorted(self._scores, key=lambda scores: (-math.gcd(*commonest_coarse, *scores), scores[-1], scores))
        return [scores for scores in order for _ in range(self._scores[scores])]

    def _scale(self, measure: Dispersion) -> Scale:
        if measure is Dispersion.RANGE:
            return Scale(0, self.unit.numerator, self.unit.denominator)
        # With T = kc + e the sum of the sums x, and the key Σ C(x − c, 2), kΣ(x − T/k)² = 2k·key + e(k − e).
        k, unit = self.k, self._per_square / self.k
        extra = sum(times * sum(scores) for scores, times in self._scores.items()) % k
        return Scale(extra * (k - extra) * unit.numerator, 2 * k * unit.numerator, unit.denominator)

    @property
    def _per_square(self) -> Fraction:
        """Friedman's statistic is this multiple of the sum of the squared, centred score sums."""
        return (self.k - 1) * self.unit**2 / self.squares

    def route(self, measure: Dispersion) -> Route:
        """To the law of Friedman's statistic, corrected for ties, or of the range of the rank sums."""
        if self.k == 2:
            signed = binomial_series(self.b, HALF).route(Scale(-self.b, 2))
            squared = partial(Squared, scale=Scale(denominator=self.b))
            return signed.then(Absolute if measure is Dispersion.RANGE else squared)
        if self.b > FLOAT_BITS:  # Every block at least doubles the count.
            return NO_ROUTE
        cost, memory, steps = (0, 0, 0) if self.b == 1 else estimate(self._blocks)
        law = self.listed_law if steps <= _FEW_STEPS else self.kernel_law
        return Route("sorted rank sums", cost, memory, lambda: law(measure))

    def listed_law(self, measure: Dispersion) -> DiscreteLaw:
        """In Python's integers, for a small case. The kernel counts the same, but uncompiled it is six times slower."""
        first, *others = self._blocks
        states = Counter({first: order_count(first)})
        for block in others:
            earlier, states = states, Counter()
            for order in distinct_orders(block):
                for sums, count in earlier.items():
                    states[tuple(sorted(map(int.__add__, sums, order)))] += count
        counts: Counter[int] = Counter()
        for sums, count in states.items():
            centre = sum(sums) // self.k
            squares = sum((x - centre) * (x - centre - 1) for x in sums) // 2
            counts[sums[-1] - sums[0] if measure is Dispersion.RANGE else squares] += count
        keys = sorted(counts)
        return CountedLaw(keys, [counts[key] for key in keys], self._scale(measure))

    def kernel_law(self, measure: Dispersion, weights: Floats | None = None) -> DiscreteLaw:
        """In floats, which may be given, with residues as the fallback."""

        def run(modulus: float) -> Floats:
            sums = SortedSums(self._blocks, modulus)
            for block in self._blocks:
                sums.add(block)
            return sums.folded()[measure]

        return KernelLaw(
            run,
            roundings=3 + sum(times * roundings(block) for block, times in self._scores.items()),
            total=math.prod(arrangements(block) ** times for block, times in self._scores.items()),
            scale=self._scale(measure),
            weights=weights,
            bits=prime_bits(self.k),
        )

    def sampler(self, measure: Dispersion) -> Sampler:
        scores = np.repeat(np.array(list(self._scores), float), list(self._scores.values()), axis=0)
        scores -= scores.mean(axis=1, keepdims=True)
        unit, per_square = float(self.unit), float(self._per_square)

        def draw(rng: np.random.Generator, count: int) -> Any:
            sums = rng.permuted(np.broadcast_to(scores, (count, *scores.shape)), axis=2).sum(axis=1)
            return np.ptp(sums, axis=1) * unit if measure is Dispersion.RANGE else (sums**2).sum(axis=1) * per_square

        return Sampler(draw, 25 * scores.size)


@lru_cache(maxsize=8)
def swept(k: int, most: int) -> list[list[tuple[Integers, Floats]]]:
    """For 1 to `most` untied blocks and each measure, the keys and their counts. Kept, since two tables need them."""
    blocks, found = [tuple(range(k))] * most, []
    sums = SortedSums(blocks, 0.0)
    for block in blocks:
        sums.add(block)
        found.append([(np.flatnonzero(weights), weights[weights > 0]) for weights in sums.folded()])
    return found


def untied_laws(k: int, blocks: list[int], measure: Dispersion) -> Iterator[DiscreteLaw]:
    """The law at each number of blocks, all from one count."""
    found = swept(k, max(blocks))
    for b in blocks:
        keys, weights = found[b - 1][measure]
        yield BlockSums.untied(k, b).kernel_law(measure, np.bincount(keys, weights).astype(float))
