"""Cutting many hypergeometric laws."""

from __future__ import annotations

import numpy as np

from .arithmetic import Floats, Integers
from .compiling import long_kernel
from .thresholds import thresholds


@long_kernel(lambda sizes, binomials, *_: 2 * len(sizes) * len(binomials))
def cut_tables(
    sizes: Integers, binomials: Floats, unit: float, error: float, sides: Integers, shares: Floats,
    bounds: Integers, accepted: Integers, masses: Floats, totals: Floats,
) -> None:  # fmt: skip
    """For each row (m, n, s), cut the counts C(m, k) C(n, s − k) on each side at its share. Linear time.

    `binomials` are rounded once, so a tail of j terms has j + 3 roundings, and none below 2^53. The results have a row
    for each law. Each search starts from the bound before it, so shares in order take the fewest steps.
    """
    tails = np.zeros((2, len(binomials) + 1))
    for law in range(len(sizes)):
        m, n, s = sizes[law, 0], sizes[law, 1], sizes[law, 2]
        lowest, highest = max(0, s - n), min(m, s)
        for j in range(highest - lowest + 1):
            low, high = lowest + j, highest - j
            tails[0, j + 1] = tails[0, j] + binomials[m, low] * binomials[n, s - low] * unit
            tails[1, j + 1] = tails[1, j] + binomials[m, high] * binomials[n, s - high] * unit
        total, taken = tails[0, highest - lowest + 1], 0
        for r in range(len(sides)):
            within, beyond = thresholds(total, error, shares[r])
            row, outside = (0, lowest - 1) if sides[r] < 0 else (1, highest + 1)
            while tails[row, taken] > within:
                taken -= 1
            while taken < highest - lowest and tails[row, taken + 1] <= within:
                taken += 1
            bounds[law, r] = outside - sides[r] * taken
            accepted[law, r] = outside - sides[r] * (taken + 1)
            masses[law, r] = tails[row, taken] if tails[row, taken + 1] > beyond else np.nan
            totals[law, r] = total
