"""The law of the two-sample Kolmogorov-Smirnov statistic, held as the integer mnD."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from .._common.threads import parallel_map
from .._errors import LimitError
from .._kernels import band_paths as kernels
from .._kernels.arithmetic import ROUNDING, UNIT, Floats, Integers, lattice_paths
from . import tuning
from .base import HIGH, LOW, Chance, DiscreteLaw, Scale, log2_binomial
from .enumerated import differences
from .ratio_series import binomial
from .residues import Reconstructed
from .route import Route, cheapest
from .sweeps import GridCuts, Region, Tick, share_array

# Up to this many observations, tails are counted in integers from the start.
_SMALL = 64
# Limits on the integer count (points of the band times bits) and on listing the whole law (steps).
_MOST_BIT_STEPS, _MOST_LISTING_STEPS = 2e12, 2e10
_CELLS_A_TASK = 64
# From this ratio of the sizes, integers are counted by a determinant; and from this smaller size, with FLINT's.
_LOPSIDED, _FLINT_FROM = 8, 40
# Past this many steps a band's rounding error is too large for a p-value, which is then counted in integers.
_FLOATS_SUFFICE = 500_000
_STEP_BYTES = 40


class SmirnovLaw(DiscreteLaw):
    """The largest deviation in − jm of a random path, or of its absolute value, for m ≤ n.

    With ties the deviation is seen only after the steps in `checked`: 0, and the ends of the groups of equal values.
    Without `floats` every tail is counted in integers, and nothing as long as the larger sample is made.
    """

    def __init__(self, m: int, n: int, two_sided: bool, checked: Integers | None = None, floats: bool = True) -> None:
        self._m, self._n, self._two_sided, self._checked, self._floats = m, n, two_sided, checked, floats
        self._rows = np.arange(m + 1)
        self.scale = Scale(denominator=m * n)
        self.lowest, self.highest = 0, self.attainable(LOW, m * n)

    def _next_checked(self, steps: Integers, side: int) -> Integers:
        """The first checked step from each of these towards `side`. A step off the path stays where it is."""
        if self._checked is None:
            return steps
        places = self._checked.searchsorted(steps) if side == HIGH else self._checked.searchsorted(steps, "right") - 1
        return np.where((steps < 0) | (steps > self._checked[-1]), steps, self._checked.take(places, mode="clip"))

    def _steps(self, sign: int, side: int, key: int) -> Integers:
        """In each row i, the first checked step at which sign × deviation is the key or beyond it on `side`.

        After s steps the deviation is i(m + n) − sm. A step outside i..i + n means that the row has none.
        """
        rows, towards = self._rows, -sign * side
        level = rows * (self._m + self._n) - sign * key
        steps = (
            np.maximum(-(-level // self._m), rows) if towards == HIGH else np.minimum(level // self._m, rows + self._n)
        )
        return self._next_checked(steps, towards)

    def attainable(self, side: int, key: int) -> int:
        # Once some path stays under a deviation, a path through any point that has it can rejoin that one.
        rows, seen = self._rows, []
        for sign in (1, -1)[: 1 + self._two_sided]:
            steps = self._steps(sign, side, key)
            seen.append(
                sign * (rows * (self._m + self._n) - steps * self._m)[(rows <= steps) & (steps <= rows + self._n)]
            )
        return side * int((side * np.concatenate(seen)).min())

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        m, n = self._m, self._n
        depth = math.log((1 + self._two_sided) * share.denominator) - math.log(share.numerator)
        return round(math.sqrt(m * n * (m + n) * depth / 2) - (m + n) / 5), (m + n) // 8 + 1

    def _band(self, key: int) -> tuple[Integers, Integers]:
        """After each step, the least and the greatest i whose deviation is not seen to reach the key."""
        m, size = self._m, self._m + self._n
        steps = np.arange(size + 1) if self._checked is None else self._checked
        lows, highs = np.zeros(size + 1, np.int64), np.full(size + 1, m)
        highs[steps] = (steps * m + key - 1) // size
        if self._two_sided:
            lows[steps] = (steps * m - key) // size + 1
        return lows, highs

    def _places(self, key: int) -> tuple[Integers, Integers]:
        """For each value of the smaller sample, the fewest and the most of the larger that precede it in the band."""
        m, n, rows = self._m, self._n, self._rows[1:]
        fewest, most = self._steps(1, HIGH, key)[1:] + 1 - rows, np.full(m, n)
        if self._two_sided:
            most = self._steps(-1, HIGH, key)[:-1] - rows
        return np.maximum.accumulate(fewest.clip(0)), np.minimum.accumulate(most.clip(max=n)[::-1])[::-1]

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side != HIGH:
            yield from (chance.complement() for chance in self.enclosures(HIGH, key + 1))
            return
        m, n = self._m, self._n
        if self._floats and m + n > _SMALL:
            value = Fraction(kernels.crossing_chance(m, n, *self._band(key))) / 2**kernels.MASS_BITS
            dropped = Fraction((m + 1) * (n + 1), 2 ** (kernels.MASS_BITS + kernels.DROPPED_BITS))
            yield Chance.near(value, value * Fraction(4 * (m + n) * ROUNDING) + dropped)
        if (staying := self._count(key)) is not None:
            yield Chance(staying, self._total).complement()

    @cached_property
    def _total(self) -> int:
        return math.comb(self._m + self._n, self._m) if self._m < _FLINT_FROM else binomial(self._m + self._n, self._m)

    def _count(self, key: int) -> int | None:
        """The paths that never leave the band; None if counting them would take too long."""
        m, n = self._m, self._n
        if n >= _LOPSIDED * m:
            fewest, most = self._places(key)
            overlap = float(np.mean(np.arange(1, m + 1) - most.searchsorted(fewest)))
            if not self._floats or _determinant_cost(m, n, max(overlap, 0)) <= 5 * tuning.A_MINUTE:
                return _ascending_sequences(fewest.tolist(), most.tolist())
        lows, highs = self._band(key)
        if np.minimum(highs - lows + 1, m + 1).sum(dtype=float) * (m + n) > _MOST_BIT_STEPS:
            return None
        return self._staying(lows.tolist(), highs.tolist())

    def _staying(self, lows: list[int], highs: list[int]) -> int:
        """The paths that never leave the band, a step at a time in Python integers."""
        counts, low = [1], 0
        for step in range(1, self._m + self._n + 1):
            start, end = max(low, lows[step], step - self._n), min(low + len(counts), highs[step], self._m)
            if start > end:
                return 0
            counts = [a + b for a, b in zip([0, *counts], [*counts, 0], strict=True)][start - low : end - low + 1]
            low = start
        return counts[0]

    def counts(self) -> tuple[list[int], list[int]]:
        return listing(self._m, self._n, self._two_sided) if self._checked is None else super().counts()


def _ascending_sequences(fewest: list[int], most: list[int]) -> int:
    """How many sequences j₁ ≤ j₂ ≤ ... lie between these ascending bounds: the determinant of Steck (1969).

    Q(k) = Σ (−1)^(k − i) Q(i − 1) C(most_i − fewest_k + 1, k − i + 1), over the i ≤ k whose ranges meet that of k.
    """
    choose: Callable[[int, int], Any] = math.comb
    if len(most) >= _FLINT_FROM:
        from flint import fmpz

        choose = fmpz.bin_uiui
    counts = [1]
    for k, least in enumerate(fewest):
        count = 0
        for i in range(bisect_left(most, least), k + 1):
            count = counts[i] * choose(most[i] - least + 1, k - i + 1) - count
        counts.append(count)
    return int(counts[-1])


def _determinant_cost(m: int, n: int, overlap: float) -> float:
    """For one tail, if the range of each of the m values meets those of `overlap` earlier ones."""
    words = log2_binomial(m + n, m) / 64
    return m * overlap * (tuning.STECK_TERM + tuning.STECK_WORD * words * (words * overlap / m + 4))


def route(m: int, n: int, two_sided: bool, ties: Integers | None = None) -> Route:
    """`ties` says how often each value occurs. Paths are dropped only at the end of a tie, so a long one costs more."""
    if m > n:  # Exchanging the samples and reversing their order keeps every deviation.
        return route(n, m, two_sided, None if ties is None else ties[::-1])
    longest = 0 if ties is None else int(ties.max())
    law = partial(SmirnovLaw, m, n, two_sided, None if ties is None else np.append(0, np.cumsum(ties)))
    overlap = min(m / 2, 3 * math.sqrt(m) + m * longest / (m + n)) if two_sided else m / 2
    one_tail = _determinant_cost(m, n, overlap)
    width = min(m, 3 * math.sqrt(m * (m + n) / n) + 20 * math.sqrt(longest * 2 * m / (m + n)))
    cost = (m + n) * max(tuning.BAND_POINT * width, tuning.BAND_STEP) + (2 * one_tail if n > _FLOATS_SUFFICE else 0)
    budget_factor = tuning.UNLIMITED if ties is None else 1
    band = Route("lattice paths in a band", cost, _STEP_BYTES * (m + n), law, budget_factor)
    if n < _LOPSIDED * m:
        return band
    # Each tail of a search halves the range of keys, which is a few times n.
    return cheapest(
        band, Route("Steck's determinant", one_tail * math.log2(4 * n), 0, partial(law, floats=False), budget_factor)
    )


def listing(m: int, n: int, two_sided: bool) -> tuple[list[int], list[int]]:
    """The attainable values of mnD without ties, and their counts."""
    steps = (m * n) ** 2 / math.gcd(m, n) / 4 * (1 + log2_binomial(m + n, m) / 52)
    if steps > _MOST_LISTING_STEPS:
        raise LimitError("the limit for the whole distribution of D is about 250 for unequal sizes, 1,000 for equal")
    keys, total = kernels.deviations(m, n), binomial(m + n, m)

    def tails(prime: int) -> Floats:
        return kernels.crossing_counts(m, n, keys, two_sided, lattice_paths(m, n, 1.0, float(prime)), float(prime))

    counts = differences(Reconstructed(tails, total.bit_length(), kernels.PRIME_BITS).tolist()[::-1])[::-1]
    return [key for key, c in zip(keys.tolist(), counts, strict=True) if c], [c for c in counts if c]


def sweep(sizes: Integers, two_sided: bool, regions: Sequence[Region], tick: Tick) -> GridCuts:
    shares = share_array([region.share for region in regions])
    paths = lattice_paths(int(sizes[:, 0].max()), int(sizes[:, 1].max()), UNIT, 0.0)
    found = np.empty((len(sizes), len(regions), 4))

    def search(start: int) -> None:
        part = slice(start, start + _CELLS_A_TASK)
        kernels.smirnov_sweep(sizes[part], two_sided, paths, shares, found[part])
        tick(len(sizes[part]))

    parallel_map(search, reversed(range(0, len(sizes), _CELLS_A_TASK)))
    cuts = GridCuts.from_kernel(found)
    cuts.denominator = sizes.prod(axis=1)
    return cuts
