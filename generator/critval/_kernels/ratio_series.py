"""Laws given by the ratio of each count to the one before: runs, the binomial and the hypergeometric kinds."""

from __future__ import annotations

import numpy as np

from .arithmetic import ROUNDING, UNIT, Floats, Integers, cut_cumulative, running_sum, thresholds
from .compiling import kernel, long_kernel

#: Weights start from 2^900 at the mode and are dropped below 2^-900, far under any float probability.
PEAK_BITS = 900
PEAK = 2.0**PEAK_BITS


@kernel
def weights(ratios: Floats) -> tuple[Floats, float]:
    """Weights with w[k + 1]/w[k] = ratios[k], outwards from the largest, and their relative error in any sum.

    A ratio may carry five roundings; using it adds one. Linear time.
    """
    mode, level = 0, 1.0
    for k in range(len(ratios)):
        level *= ratios[k]
        if level > 1.0:
            mode, level = k + 1, 1.0
    result = np.zeros(len(ratios) + 1)
    result[mode] = PEAK
    low = high = mode
    while high < len(ratios) and result[high] > 1 / PEAK:
        result[high + 1] = result[high] * ratios[high]
        high += 1
    while low > 0 and result[low] > 1 / PEAK:
        result[low - 1] = result[low] / ratios[low - 1]
        low -= 1
    return result, (3 * max(mode - low, high - mode) + 3) * ROUNDING


@long_kernel(lambda ratios, *_: 10 * len(ratios))
def series_sweep(
    ratios: Floats, ends: Integers, firsts: Floats, low_shares: Floats, high_shares: Floats, low: Floats, high: Floats
) -> None:
    """Cut both tails of many laws, whose ratios lie end to end. High indices count down from the top.

    `firsts` has each law's first count. Where the error is under a quarter of a count, rounding makes it exact.
    """
    for law in range(len(ends) - 1):
        terms, error = weights(ratios[ends[law] : ends[law + 1]])
        if terms[0] > 0 and terms.sum() / terms[0] * firsts[law] * (2 * error + 2 * ROUNDING) < 0.25:
            terms = np.rint(terms / terms[0] * firsts[law]) * UNIT
        top = len(terms) - 1
        rising = running_sum(terms, 0.0)
        cut_cumulative(rising, top, rising[top], 2 * error, low_shares, low[law])
        cut_cumulative(running_sum(terms[::-1].copy(), 0.0), top, rising[top], 2 * error, high_shares, high[law])


# ---- Cutting many hypergeometric laws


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
