"""The tails of many small laws, in one call."""

from __future__ import annotations

import numpy as np

from .arithmetic import Floats, Integers
from .compiling import long_kernel
from .subset_sums import signed_sums, subset_sums


@long_kernel(lambda scores, *_: float(scores.sum()) * scores.shape[1] ** 2 / 8)
def sum_tails(scores: Integers, k: int, starts: Integers, keys: Integers) -> Floats:
    """For each key, how many sums are at most it, how many at least it, and how many there are.

    Row i of `scores` is ascending and serves keys[starts[i]:starts[i + 1]]. A sum is of k of its scores, less the
    least such sum; or, if k is 0, of any of its positive scores. One rounding for each score and each sum.
    """
    tails = np.empty((len(keys), 3))
    for i in range(len(scores)):
        row = scores[i]
        counts = subset_sums(row, k, 1.0, 0.0) if k else signed_sums(row[row > 0], 1.0, 0.0)
        below = np.cumsum(counts)
        for key in range(len(counts) - 2, -1, -1):
            counts[key] += counts[key + 1]
        for at in range(starts[i], starts[i + 1]):
            tails[at, 0], tails[at, 1], tails[at, 2] = below[keys[at]], counts[keys[at]], below[-1]
    return tails


@long_kernel(lambda x, y, products, reach, *_: float((y + 1).prod(axis=1).sum()) * reach * x.shape[1])
def pairing_tails(x: Integers, y: Integers, products: bool, reach: int, starts: Integers, keys: Integers) -> Floats:
    """The same for the pairings of two variables, whose rows hold the lengths of their ties and then zeros.

    The key is the sum of the products of the doubled, centred mid-ranks, or else Kendall's S; no part of it passes
    ±reach. A state says how many of each value of y are used. Each tie of x takes its values of y in ascending order.
    """
    tails, n = np.empty((len(keys), 3)), x[0].sum()
    for i in range(len(x)):
        states = 1
        for length in y[i]:
            states *= length + 1
        counts, used = np.zeros((states, 2 * reach + 1)), np.zeros(states, np.int64)
        lows, highs = np.full(states, 2 * reach), np.zeros(states, np.int64)
        counts[0, reach], lows[0], highs[0] = 1, reach, reach
        stride = 1
        for length in y[i]:
            for state in range(stride, stride * (length + 1)):
                used[state] = used[state - stride] + 1
            stride *= length + 1
        before = 0
        for tie in x[i]:
            stride, under = 1, 0
            for length in y[i]:
                for state in range(states - 1 if tie and length else -1, -1, -1):
                    taken = used[state] - before
                    if not 0 <= taken < tie or lows[state] > highs[state]:
                        continue
                    lower, equal, ways = used[state % stride], state // stride % (length + 1), 1.0
                    concordant = (lower - taken) - (used[state] - lower - equal)
                    shift = (2 * before + tie - n) * (2 * under + length - n) if products else concordant
                    for more in range(1, min(tie - taken, length - equal) + 1):
                        ways = ways * (length - equal - more + 1) / more
                        to, low, high = state + more * stride, lows[state] + more * shift, highs[state] + more * shift
                        lows[to], highs[to] = min(lows[to], low), max(highs[to], high)
                        source, target = counts[state, lows[state] :], counts[to, low : high + 1]
                        for key in range(len(target)):
                            target[key] += ways * source[key]
                stride, under = stride * (length + 1), under + length
            before += tie
        for at in range(starts[i], starts[i + 1]):
            last, key = counts[states - 1], keys[at] + reach
            tails[at, 0], tails[at, 1], tails[at, 2] = last[: key + 1].sum(), last[key:].sum(), last.sum()
    return tails
