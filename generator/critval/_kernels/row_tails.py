"""The tails of many small sums of scores, in one call."""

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
