"""Tails for many small laws at once.

The laws of `subset_sums` give the same tails. This counter is kept beside them for speed: for a row of `run_tests`,
making a `Law` takes longer than the counting.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.threads import parallel_map
from .._kernels import subset_sums as kernels
from .._kernels.arithmetic import Floats, Integers

#: With at most this many observations, counts fit in floats.
MOST_OBSERVATIONS = 900
#: No law is counted here that has more steps than this, nor more keys.
MOST_STEPS, MOST_KEYS = 3e7, 1e6
#: Nor pairings with more cells in all their states.
MOST_CELLS = 2e6
#: More than the relative error of any count, which is exact while the total is below 2^53.
ERROR = 2e-10
_CELLS_AT_ONCE, _PATTERNS_A_TASK = 2**15, 1500


class RowTails(NamedTuple):
    """For each row, the arrangements with a key at most its own, those with one at least its own, and all."""

    below: Floats
    above: Floats
    total: Floats


def _by_pattern(patterns: Integers) -> tuple[Integers, Integers]:
    """The rows in the order of their patterns, and where each pattern starts in that order, with the end."""
    order = np.argsort(patterns)
    return order, np.append(np.flatnonzero(np.diff(patterns[order], prepend=-1)), len(order))


def _counted(
    kernel: Callable[[slice, Integers, Integers], Floats], order: Integers, starts: Integers, keys: Integers
) -> RowTails:
    """Share the patterns among the cores. `kernel` takes some of them, with their starts and their keys."""
    tails = np.empty((len(order), 3))

    def count(first: int) -> None:
        bounds = starts[first : first + _PATTERNS_A_TASK + 1]
        part = slice(bounds[0], bounds[-1])
        tails[order[part]] = kernel(slice(first, first + _PATTERNS_A_TASK), bounds - bounds[0], keys[part])

    parallel_map(count, range(0, len(starts) - 1, _PATTERNS_A_TASK))
    return RowTails(*tails.T)


def sums(scores: Integers, m: int | None, totals: Integers, rows: Integers, patterns: Integers) -> RowTails:
    """For these rows, sums of m of their scores or, if m is None, of any. Rows of one pattern have the same scores."""
    order, starts = _by_pattern(patterns)
    distinct, size, times = np.sort(scores[rows[order[starts[:-1]]]], axis=1), scores.shape[1], np.diff(starts)
    keys, k = totals[rows[order]], 0
    if m is not None:
        keys, k = keys - np.repeat(distinct[:, :m].sum(axis=1), times), min(m, size - m)
        # The larger sample's sum follows from the smaller one's, taken over reflected scores.
        distinct = distinct - distinct[:, :1] if m == k else distinct[:, -1:] - distinct[:, ::-1]
    steps = np.maximum(1, np.gcd.reduce(distinct, axis=1))
    distinct, keys = distinct // steps[:, None], keys // np.repeat(steps, times)
    return _counted(lambda some, *rest: kernels.sum_tails(distinct[some], k, *rest), order, starts, keys)


def pairings(
    x: Integers, y: Integers, products: bool, reach: int, keys: Integers, rows: Integers, patterns: Integers
) -> RowTails:
    """For these rows, the pairings of two variables. The first arguments are those of the kernel."""
    order, starts = _by_pattern(patterns)
    firsts = rows[order[starts[:-1]]]

    def kernel(some: slice, starts: Integers, keys: Integers) -> Floats:
        return kernels.pairing_tails(x[firsts[some]], y[firsts[some]], products, reach, starts, keys)

    return _counted(kernel, order, starts, keys[rows[order]])


def deviations(m: int, n: int, two_sided: bool, checked: NDArray[np.bool_], keys: Integers) -> RowTails:
    """The paths to (m, n) whose deviation in − jm reaches the row's key after one of its checked steps.

    Only the upper tail is counted. A point that reaches the key passes on all the paths to it.
    """
    above, rows_at_once = np.empty(len(keys)), max(1, _CELLS_AT_ONCE // m)
    for start in range(0, len(keys), rows_at_once):
        part = slice(start, start + rows_at_once)
        bounds = np.where(checked[part].T, keys[part], 2 * (m + n) ** 2)
        paths, crossed = np.zeros((m + 1, 1)), np.zeros((m + 1, bounds.shape[1]))
        paths[0] = 1
        for step, bound in enumerate(bounds, 1):
            paths[1:], crossed[1:] = paths[1:] + paths[:-1], crossed[1:] + crossed[:-1]
            deviation = np.arange(m + 1)[:, None] * (m + n) - step * m
            np.copyto(crossed, paths, where=(np.abs(deviation) if two_sided else deviation) >= bound)
        above[part] = crossed[m]
    return RowTails(np.full(len(keys), np.nan), above, np.full(len(keys), paths[m, 0]))
