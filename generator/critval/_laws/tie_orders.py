"""Breaking ties between two samples in the way least favourable to rejection.

`xs` and `ys` count each sample's observations at each distinct value, in ascending order.
"""

from __future__ import annotations

import numpy as np

from .._kernels import tie_orders as kernels
from .._kernels.arithmetic import Integers


def possible_runs(xs: Integers, ys: Integers) -> Integers:
    """Every number of runs that some order of the ties gives, ascending."""
    ranges = kernels.run_ranges(xs, ys).tolist()
    return np.unique(np.concatenate([np.arange(fewest, most + 1, 2) for fewest, most in ranges if most > 0]))


def _windows(xs: Integers, ys: Integers) -> tuple[Integers, Integers]:
    """For each x in order, the fewest and the most y that can precede it."""
    through = np.cumsum(ys)
    return np.repeat(through - ys, xs), np.repeat(through, xs)


def possible_below(xs: Integers, ys: Integers, rank: int) -> range:
    """How many y can precede the x of this rank."""
    fewest, most = _windows(xs, ys)
    return range(int(fewest[rank - 1]), int(most[rank - 1]) + 1)


def least_squares(xs: Integers, ys: Integers, every: int) -> int:
    """The least Σc² over the counts of y in the cells that every so many x bound."""
    lows, highs = (np.concatenate([[0], ends[every - 1 :: every], [ys.sum()]]) for ends in _windows(xs, ys))
    return int(kernels.least_squares(lows, highs))


def least_lehmann(xs: Integers, ys: Integers) -> int:
    """The least 2T.

    T = 2(u − mn/2)² + m²n + 2Σ(j − i), over the u pairs in which the jth y precedes the ith x. For a given u the
    best tied pairs to take are those with the least j − i, which some order of the ties always allows, and T is
    then convex in u. So pairs are taken, diagonal by diagonal, while T falls.
    """
    m, n = int(xs.sum()), int(ys.sum())
    below = _windows(xs, ys)[0].astype(object)
    u = int(below.sum())
    offsets = int((below * (below + 1) // 2 - below * np.arange(1, m + 1)).sum())
    # The tied pairs of a block are a rectangle; its diagonals' lengths are a double sum of four corner marks.
    corner = (np.cumsum(ys) - ys) - np.cumsum(xs) + m
    marks = np.zeros(m + n + 1, np.int64)
    for shift, sign in (0, 1), (xs, -1), (ys, -1), (xs + ys, 1):
        np.add.at(marks, corner + shift, sign)
    lengths, diagonals = np.cumsum(np.cumsum(marks)), np.arange(m + n + 1) + 1 - m
    taken = np.clip((m * n - diagonals) // 2 - u - (np.cumsum(lengths) - lengths), 0, lengths)
    u += int(taken.sum())
    offsets += int(taken.astype(object) @ diagonals.astype(object))
    return (2 * u - m * n) ** 2 + 2 * m * m * n + 4 * offsets
