"""Order statistics of all the sums of two samples, without forming them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SAMPLE = 20_000


def kth_sum(a: NDArray[Any], b: NDArray[Any], starts: NDArray[np.int64], k: int) -> int:
    """The kth smallest, from 1, of a[i] + b[j] over j ≥ starts[i], for ascending integers b.

    Each row keeps a window of candidates. A random sample of them gives a pivot just beside the answer, on the side
    where most are, so that a few rounds leave few (after Monahan 1984). The answer does not depend on the draws.
    """
    rng = np.random.default_rng(0)
    low, high = starts, np.full(len(a), len(b))
    while True:
        live = high > low
        a, low, high = a[live], low[live], high[live]
        ends = np.cumsum(high - low)
        total = int(ends[-1])
        picks = np.arange(total) if total <= _SAMPLE else np.sort(rng.integers(total, size=_SAMPLE))
        rows = ends.searchsorted(picks, "right")
        sums = np.sort(a[rows] + b[high[rows] - (ends[rows] - picks)])
        if total <= _SAMPLE:
            return int(sums[k - 1])
        share = k / total
        margin = 2 * math.sqrt(_SAMPLE * share * (1 - share)) + 1
        pivot = sums[round(share * _SAMPLE + math.copysign(margin, 0.5 - share))]
        below = b.searchsorted(pivot - a).clip(low, high)
        if k <= (below - low).sum():
            high = below
            continue
        through = b.searchsorted(pivot - a, "right").clip(low, high)
        passed = int((through - low).sum())
        if k <= passed:
            return int(pivot)
        k, low = k - passed, through
