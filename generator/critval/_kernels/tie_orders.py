"""The ways in which ties between two samples can be broken, and random draws of positions."""

from __future__ import annotations

import numpy as np

from .arithmetic import Integers
from .compiling import kernel


@kernel
def run_ranges(xs: Integers, ys: Integers) -> Integers:
    """The fewest and most runs, by first and last symbol, when block t has xs[t] and ys[t] items in any order.

    The two symbols fix the parity, and every number of that parity between the two occurs. Where the pair of
    symbols cannot occur, the most is below the fewest. Linear time.
    """
    none = 1 << 60
    ranges = np.empty((2, 2, 2), np.int64)
    ranges[:, :, 0], ranges[:, :, 1] = none, -none
    before = ranges.copy()
    for t in range(len(xs)):
        before[:] = ranges
        ranges[:, :, 0], ranges[:, :, 1] = none, -none
        for opening in range(2):
            own, other = (ys[t], xs[t]) if opening else (xs[t], ys[t])
            for closing in range(2):
                if opening != closing:
                    fewest, most = 2, 2 * min(own, other)
                else:
                    fewest, most = 3 if other else 1, 2 * min(own - 1, other) + 1
                if most < fewest:
                    continue
                if t == 0:
                    ranges[opening, closing, 0], ranges[opening, closing, 1] = fewest, most
                for first in range(2):
                    for last in range(2):
                        if before[first, last, 1] > 0:
                            joined, result = int(last == opening), ranges[first, closing]
                            result[0] = min(result[0], before[first, last, 0] + fewest - joined)
                            result[1] = max(result[1], before[first, last, 1] + most - joined)
    return ranges.reshape(4, 2)


@kernel
def least_squares(lows: Integers, highs: Integers) -> int:
    """The least Σ(Y[i + 1] − Y[i])² over integers lows[i] ≤ Y[i] ≤ highs[i], whose two ends are fixed.

    A taut string through the gates minimises every convex sum of increments. It bends only at integers, and
    along a straight piece the integer increments differ by at most one.
    """
    at, height, total = 0, lows[0], 0
    while at < len(lows) - 1:
        floor = ceiling = at + 1  # The gates that bound the slope from below and above.
        bend, level = len(lows) - 1, lows[-1]
        for i in range(at + 2, len(lows)):
            if (lows[i] - height) * (ceiling - at) > (highs[ceiling] - height) * (i - at):
                bend, level = ceiling, highs[ceiling]
                break
            if (highs[i] - height) * (floor - at) < (lows[floor] - height) * (i - at):
                bend, level = floor, lows[floor]
                break
            if (lows[i] - height) * (floor - at) >= (lows[floor] - height) * (i - at):
                floor = i
            if (highs[i] - height) * (ceiling - at) <= (highs[ceiling] - height) * (i - at):
                ceiling = i
        each, extra = divmod(level - height, bend - at)
        total += (bend - at) * each * each + extra * (2 * each + 1)
        at, height = bend, level
    return total


@kernel
def shuffled_heads(size: int, picks: Integers) -> None:
    """Turn each row of picks, uniform on i..size − 1 at place i, into distinct positions (Fisher and Yates)."""
    deck = np.arange(size)
    for row in picks:
        for i in range(len(row)):
            deck[i], deck[row[i]] = deck[row[i]], deck[i]
            row[i] = deck[i]
