"""The sum of many counts that share one symmetric law, in pairs of floats: a value, and what rounding left of it.

The pairs hold about 100 bits, so that a tail's probability can be given as the nearest float.
"""

from __future__ import annotations

import numpy as np

from .arithmetic import ROUNDING, UNIT, Floats
from .compiling import fma, inlined, kernel, long_kernel
from .thresholds import BOUND, MASS, TOTAL, cut_cumulative

# What underflows is far less than the error allowed for in a share this small.
_LEAST_SHARE = 2.0**-800


@inlined
def _two_sum(a: float, b: float) -> tuple[float, float]:
    """a + b, and exactly what rounding took from it (Knuth 1969)."""
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


@kernel
def _convolved(old: Floats, weights: Floats, factor: float) -> Floats:
    """The counts with one more term, times a power of two.

    Sums of w products are within a relative (w + 4)²·`ROUNDING`² (Ogita, Rump and Oishi 2005).
    """
    length = old.shape[1] + len(weights) - 1
    new, half = np.zeros((2, length)), (length + 1) // 2
    for shift in range(min(len(weights), half)):
        weight, values, rests = weights[shift] * factor, old[0], old[1]
        sums, lost = new[0, shift:], new[1, shift:]
        for k in range(min(half - shift, len(values))):
            product = weight * values[k]
            sums[k], error = _two_sum(sums[k], product)
            lost[k] += error + fma(weight, values[k], -product) + weight * rests[k]
    for k in range(half):
        value, rest = _two_sum(new[0, k], new[1, k])
        new[0, k] = new[0, length - 1 - k] = value
        new[1, k] = new[1, length - 1 - k] = rest
    return new


@inlined
def _nearest_quotient(tails: Floats, index: int, error: float) -> float:
    """A tail over the total. NaN if the relative error leaves the nearest float open."""
    scale = 2.0**500 if tails[0, -1] < 1 else 1.0
    mass, total = tails[0, index] * scale, tails[0, -1] * scale
    quotient = mass / total
    rest = (fma(-quotient, total, mass) + tails[1, index] * scale - quotient * (tails[1, -1] * scale)) / total
    least, most = quotient + (rest - quotient * error), quotient + (rest + quotient * error)
    return least if least == most else np.nan


@long_kernel(lambda weights, shares, found: 2.0 * (len(weights) * len(found)) ** 2)
def repeated_sweep(weights: Floats, shares: Floats, found: Floats) -> None:
    """Cut the lower tail of the sum of 1, 2, ... terms, whose counts are integers that add up to less than 2^53.

    From a total of 2^53 the mass is a probability. `ACCEPTED` may be a key that has no count.
    """
    counts, total = np.zeros((2, 1)), UNIT
    counts[0, 0] = UNIT
    for row in range(len(found)):
        counts = _convolved(counts, weights, 2.0**-400 if total > 2.0**900 else 1.0)
        tails, total, lost = np.empty_like(counts), 0.0, 0.0
        for k in range(counts.shape[1]):
            total, error = _two_sum(total, counts[0, k])
            lost += error + counts[1, k]
            tails[0, k], tails[1, k] = _two_sum(total, lost)
        total = tails[0, -1]
        error = 4 * ((row + 1) * (len(weights) + 4.0) ** 2 + (counts.shape[1] + 4.0) ** 2) * ROUNDING**2
        cut_cumulative(tails[0], counts.shape[1] - 1, total, 2 * ROUNDING + error, shares, found[row])
        for s in range(len(shares)):
            cut = found[row, s]
            while cut[BOUND] > 0 and counts[0, int(cut[BOUND])] == 0:
                cut[BOUND] -= 1
            if total >= 2.0**53 * UNIT:
                cut[TOTAL] = 1.0
                if shares[s, 0] < _LEAST_SHARE:
                    cut[MASS] = np.nan
                elif cut[MASS] > 0:
                    cut[MASS] = _nearest_quotient(tails, int(cut[BOUND]), error)
