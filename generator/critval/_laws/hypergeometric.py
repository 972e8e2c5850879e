"""The cuts of a whole grid of 2 × 2 tables."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .._kernels.arithmetic import ROUNDING, UNIT, Integers
from .._kernels.hypergeometric import cut_tables
from .grid_cuts import GridCuts, Region, Tick, share_array


def sweep(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """For rows (m, n, s), with m + n below 1,000."""
    size = int(sizes[:, :2].max()) + 1
    binomials = np.array([[float(math.comb(n, k)) for k in range(size)] for n in range(size)])
    sides, shares = np.array([region.side for region in regions]), share_array([region.share for region in regions])
    shape = len(sizes), len(regions)
    found = np.empty(shape, np.int64), np.empty(shape, np.int64), np.empty(shape), np.empty(shape)
    cut_tables(np.ascontiguousarray(sizes), binomials, UNIT, 2 * (size + 4) * ROUNDING, sides, shares, *found)
    tick(len(sizes))
    return GridCuts(*found, np.ones(len(sizes), np.int64))
