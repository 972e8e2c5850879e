"""The law of the number of runs up and down, without ties and with them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import count, islice, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import LimitError
from .._kernels.arithmetic import ROUNDING, Integers
from . import tuning
from .base import LOW, Chance, DiscreteLaw
from .enumerated import CountedLaw
from .route import Route

# ---- The law of the runs up and down among n distinct values, by André's (1884) recurrence.
#
# Of the n places for a new largest value in an order with r runs, r keep the runs, 2 add one, and the rest add two.

#: The largest n that is counted in integers, which takes time as n³.
MOST_COUNTED = 3000
# Up to this n, counting in integers takes no longer than in floats.
_FEW = 100
# In floats a chance of 1 is held as 2^900, and chances below 2^-1200 are dropped. So nothing underflows.
_CERTAIN, _NEGLIGIBLE = 2.0**900, 2.0**-300


def _extended(weights: NDArray[Any], fewest: int, n: int) -> NDArray[Any]:
    """From the weights of `fewest`, `fewest` + 1, ... runs among n − 1 values, those among n. Three roundings."""
    runs = np.arange(fewest, fewest + len(weights)).astype(weights.dtype)
    after = np.zeros(len(weights) + 2, weights.dtype)
    after[:-2] = runs * weights
    after[1:-1] += 2 * weights
    after[2:] += (n - 2 - runs) * weights
    return after


def _counts() -> Iterator[NDArray[Any]]:
    counts = np.array([2], object)
    for n in count(3):
        yield counts
        counts = _extended(counts, 1, n)[:-1]


def counted_laws(first: int) -> Iterator[CountedLaw]:
    """For n = first, first + 1, ..., where first is at least 2."""
    return (CountedLaw(range(1, len(counts) + 1), counts.tolist()) for counts in islice(_counts(), first - 2, None))


class _RoundedLaw(DiscreteLaw):
    """Chances in floats, with 4 roundings a step. At most 2n + 1 are ever dropped, as each step adds two."""

    def __init__(self, n: int) -> None:
        self._n, self.lowest, self.highest = n, 1, n - 1
        weights, fewest = np.array([_CERTAIN]), 1
        for size in range(3, n + 1):
            weights = _extended(weights, fewest, size) / size
            while weights[0] < _NEGLIGIBLE:
                weights, fewest = weights[1:], fewest + 1
            while weights[-1] < _NEGLIGIBLE:
                weights = weights[:-1]
        self._weights, self._fewest = weights.tolist(), fewest

    @cached_property
    def _counted(self) -> CountedLaw:
        return next(counted_laws(self._n))

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        place = max(0, key - self._fewest + (side == LOW))
        mass = Fraction(math.fsum(self._weights[:place] if side == LOW else self._weights[place:]))
        error = mass * Fraction(4 * self._n * ROUNDING) + Fraction(4 * self._n * _NEGLIGIBLE)
        yield Chance.near(mass / Fraction(_CERTAIN), error / Fraction(_CERTAIN))
        if self._n <= MOST_COUNTED:
            yield from self._counted.enclosures(side, key)

    def counts(self) -> tuple[list[int], list[int]]:
        if self._n > MOST_COUNTED:
            raise LimitError(f"the whole distribution is too large to list past n = {MOST_COUNTED:,}")
        return self._counted.counts()


def law(n: int) -> DiscreteLaw:
    return next(counted_laws(n)) if n <= _FEW else _RoundedLaw(n)


def route(n: int) -> Route:
    """About 35√n chances are held at each step."""
    return Route("André's recurrence", n * tuning.UP_DOWN_STEP + n**1.5 * tuning.UP_DOWN_CHANCE, 0, lambda: law(n))


# ---- The runs up and down over the orders of tied values, where equal neighbours count as one value.
#
# `ties` says how often each distinct value occurs, ascending; there are at least two. A stretch of equal values is a
# peak if no neighbour is higher, and a valley if none is lower. The runs are one fewer than the peaks and valleys.


def _moves(gaps: int, ends: int, copies: int, higher: int) -> Iterator[tuple[int, int, int, int]]:
    """Ways to put the copies of the next value into the gaps: new gaps, open ends, the score gained, and how many.

    A gap is a stretch kept for higher values, and `ends` of them reach an end of the sequence. Copies may fill a gap
    (a peak, scoring 2), close an open end (a valley, scoring 1), split a gap (a valley), or line a gap's sides.
    """
    inner = max(0, gaps - ends)
    for end_peaks in range(ends + 1 if gaps >= ends else 1):
        open_ends = ends - end_peaks
        fewest = max(0, gaps - end_peaks - higher)
        for end_valleys, inner_peaks in product(range(open_ends + 1), range(fewest, min(inner, copies) + 1)):
            peaks = end_peaks + inner_peaks
            kept, spare = gaps - peaks, copies - peaks - end_valleys
            ways = math.comb(ends, end_peaks) * math.comb(open_ends, end_valleys) * math.comb(inner, inner_peaks)
            sides = 2 * kept - open_ends
            for splits in range(min(spare, higher - kept if kept else 0) + 1):
                stretches = peaks + end_valleys + splits + sides
                if stretches and (kept or not higher):
                    splittings = math.comb(splits + kept - 1, splits) if kept else 1
                    sharings = math.comb(copies + sides - 1, stretches - 1)
                    yield kept + splits, open_ends - end_valleys, 2 * peaks + end_valleys, ways * splittings * sharings


def tied_law(ties: Integers) -> CountedLaw:
    """Place the values from the lowest up, counting by score. Peaks and valleys alternate, so runs = score − 2."""
    from flint import fmpz_poly

    states, higher = {(1, 2): fmpz_poly([1])}, int(ties.sum())
    for copies in ties.tolist():
        higher -= copies
        after: defaultdict[tuple[int, int], fmpz_poly] = defaultdict(fmpz_poly)
        for state, scores in states.items():
            for gaps, ends, gained, ways in _moves(*state, copies, higher):
                after[gaps, ends] += (scores * ways).left_shift(gained)
        states = after
    counts = {score - 2: int(count) for score, count in enumerate(states[0, 0].coeffs()) if count}
    return CountedLaw(list(counts), list(counts.values()))


def tied_route(ties: Integers) -> Route:
    copies = ties.astype(float)
    lower = np.cumsum(copies) - copies
    higher = copies.sum() - lower - copies
    bits = float(copies @ np.log2(copies.sum() / copies))
    gaps = np.minimum(lower + 1, higher + copies)
    peaks, splits = np.minimum(np.minimum(copies, gaps), higher), np.minimum(copies, higher)
    moves = 3 * gaps * (1 + (peaks + 1) * (splits + 1) / 2)
    length = 1 + np.minimum(lower, 2 * (copies.sum() - copies.max()))
    coefficient = tuning.TIED_RUNS_COEFFICIENT + bits * tuning.TIED_RUNS_BIT
    cost = float(moves @ (tuning.TIED_RUNS_MOVE + length * coefficient / 2 + bits**2 / 2000))
    return Route("peaks and valleys", cost, 0, lambda: tied_law(ties)).capped()


def tied_mean(ties: Integers) -> float:
    """Exactly, but for rounding. Each space among the other values holds a copy with chance copies/n."""
    copies = ties.astype(float)
    n, lower = copies.sum(), np.cumsum(copies) - copies
    higher = n - lower - copies
    return math.fsum(copies / n * ((lower * (lower - 1) + higher * (higher - 1)) / (n - copies) + 2)) - 1


def _valleys(copies: Any, higher: Any, size: float) -> Any:
    """The expected valleys at one value, on a circle of `size` values."""
    others = size - copies
    both_higher = np.where(others > 1, higher * (higher - 1) / np.maximum(others - 1, 1), higher)
    return copies * both_higher / max(size - 1, 1)


def valley_variance(ties: Integers) -> float:
    """The variance of the number of valleys. The runs are twice the valleys, less 0, 1 or 2.

    Join the ends by one more value, above all. A valley and its two neighbours then shrink to one higher value,
    and the rest is again in random order, which gives the expected pairs of valleys.
    """
    copies = ties.astype(float)
    size = copies.sum() + 1
    higher = size - np.cumsum(copies)
    expected, pairs = _valleys(copies, higher, size).sum(), 0.0
    of_length = higher * (higher - 1) / (size - 1)
    for length in range(1, int(ties.max()) + 1):
        of_length = of_length * np.maximum(copies - length + 1, 0) / (size - length - 1)
        if of_length.sum() * size**2 < 1e-12:
            break
        each = _valleys(copies, higher - length - 1, size - length - 1)
        below = np.concatenate([[0], np.cumsum(each[:-1])])
        pairs += of_length @ (2 * below + _valleys(copies - length, higher - 1, size - length - 1))
    return max(0.0, float(pairs + expected - expected**2))
