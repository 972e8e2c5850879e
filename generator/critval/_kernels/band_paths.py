"""Lattice paths from (0, 0) to (m, n) and how far they stray: the deviation at (i, j) is in − jm."""

from __future__ import annotations

import math

import numpy as np

from .arithmetic import ROUNDING, UNIT_BITS, Floats, Integers, plus
from .compiling import inlined, long_kernel
from .thresholds import ACCEPTED, BOUND, MASS, TOTAL, thresholds

#: `crossing_chance` starts from a mass of 2^900 and drops points at the band's edge that hold under 2^-300.
MASS_BITS, DROPPED_BITS = 900, 300
# A product of two counts has `UNIT` twice over. Each factor gives half of one back.
_ROOT = 2.0 ** (UNIT_BITS // 2)


@inlined
def _advance(
    m: int, n: int, rows: tuple[int, int], band: tuple[int, int], limit: int, two_sided: bool,
    paths: Floats, row: Floats, modulus: float,
) -> tuple[int, int]:  # fmt: skip
    """Move `row` through a range of i. In its band, it counts the paths that have crossed; outside, all have."""
    low, high = band
    for i in range(rows[0], rows[1]):
        while i * n - low * m >= limit:
            low += 1
        while high < n and (not two_sided or (high + 1) * m - i * n < limit):
            high += 1
            row[high] = paths[i - 1, high] if i else 0.0
        left = paths[i, low - 1] if low else 0.0
        for j in range(np.uint64(low), np.uint64(high + 1)):
            left = left + row[j] if modulus == 0.0 else plus(left, row[j], modulus)
            row[j] = left
    return low, high


@long_kernel(lambda m, n, limits, *_: float(m) * n * len(limits))
def crossing_counts(m: int, n: int, limits: Integers, two_sided: bool, paths: Floats, modulus: float) -> Floats:
    """For each limit, count the paths whose deviation (or its absolute value) reaches it.

    B(i, j) = B(i − 1, j) + B(i, j − 1) inside the band, and every path to a point outside it has crossed
    (after Hodges 1958). The tail is summed directly, over the band alone; m + n roundings.
    """
    row, counts = np.empty(n + 1), np.full(len(limits), paths[m, n])
    for k in range(len(limits)):
        if limits[k]:
            _advance(m, n, (0, m + 1), (0, -1), limits[k], two_sided, paths, row, modulus)
            counts[k] = row[n]
    return counts


@inlined
def _crossing_count(m: int, n: int, limit: int, two_sided: bool, paths: Floats, row: Floats, kept: Floats) -> float:
    """One such count in floats, with at most 5(m + n) + 4 roundings. `row` and `kept` are scratch.

    A two-sided band looks the same from either end, so half the lattice is enough: a path is a first half,
    a step in i, and a reversed first half. It has crossed if the first did, or else the second.
    """
    if not two_sided:
        _advance(m, n, (0, m + 1), (0, -1), limit, False, paths, row, 0.0)
        return row[n]
    a, b = (m - 1) // 2, m // 2
    low, high = _advance(m, n, (0, a + 1), (0, -1), limit, True, paths, row, 0.0)
    for j in range(low, high + 1):
        kept[j] = row[j]
    least, most = _advance(m, n, (a + 1, b + 1), (low, high), limit, True, paths, row, 0.0)
    count = 0.0
    for j in range(n + 1):
        firsts, seconds = paths[a, np.uint64(j)], paths[b, np.uint64(n - j)]
        first = kept[np.uint64(j)] if low <= j <= high else firsts
        second = row[np.uint64(n - j)] if least <= n - j <= most else seconds
        count += (first * _ROOT) * (seconds * _ROOT) + ((firsts - first) * _ROOT) * (second * _ROOT)
    return count


@long_kernel(lambda m, n: 3.0 * m * n)
def deviations(m: int, n: int) -> Integers:
    """The non-negative deviations that some point of the lattice has, ascending."""
    step = math.gcd(m, n)
    seen = np.zeros(m * n // step + 1, np.bool_)
    for i in range(m + 1):
        for value in range(i * n // step, -1, -m // step):
            seen[value] = True
    values, count = np.empty(len(seen) + 1, np.int64), 0
    for value in range(len(seen)):  # Without a branch, which could not be predicted.
        values[count] = value * step
        count += seen[value]
    return values[:count]


@inlined
def _index_at(values: Integers, target: float, low: int, high: int) -> int:
    """The first index strictly between low and high whose value is at least the target, or the last such."""
    return min(max(int(np.searchsorted(values, target)), low + 1), high - 1)


@long_kernel(lambda sizes, two_sided, paths, shares, _: len(sizes) * paths.size * len(shares))
def smirnov_sweep(sizes: Integers, two_sided: bool, paths: Floats, shares: Floats, found: Floats) -> None:
    """For each pair of sizes and each share, the least deviation whose crossing count is within the share.

    The search brackets the answer, so it is right whatever it tries. It tries the root of
    log P = −2(d + shift)²/(mn(m + n)), Smirnov's limit with the shift fitted to the latest count.
    """
    row, kept = np.empty(paths.shape[1]), np.empty(paths.shape[1])
    for cell in range(len(sizes)):
        m, n = sizes[cell, 0], sizes[cell, 1]
        values, total = deviations(m, n), paths[m, n]
        counts = np.full(len(values) + 1, -1.0)
        counts[0], counts[-1] = total, 0.0
        spread, tails = m * n * (m + n) / 2, 2.0 if two_sided else 1.0
        shift = (m + n) / 6
        for s in range(len(shares)):
            within, beyond = thresholds(total, (6 * (m + n) + 4) * ROUNDING, shares[s])
            target = math.sqrt(spread * math.log(tails / shares[s, 0]))
            low, high = 0, len(values)
            while high - low > 1:
                k = _index_at(values, target - shift, low, high)
                if counts[k] < 0:
                    counts[k] = _crossing_count(m, n, values[k], two_sided, paths, row, kept)
                shift = math.sqrt(spread * max(0.0, math.log(tails * total) - math.log(counts[k]))) - values[k]
                if counts[k] <= within:
                    high = k
                else:
                    low = k
            result = found[cell, s]
            result[BOUND], result[ACCEPTED], result[TOTAL] = values[min(high, len(values) - 1)], values[low], total
            result[MASS] = counts[high] if counts[low] > beyond else np.nan


@long_kernel(lambda m, n, *_: float(m) * n)
def crossing_chance(m: int, n: int, lows: Integers, highs: Integers) -> float:
    """2^`MASS_BITS` times the chance that after some s steps i lies outside lows[s]..highs[s].

    Probabilities flow forward over anti-diagonals, so nothing overflows and the inner loop vectorises;
    mass that leaves is summed. Six roundings a step; the work is the area of the band.
    """
    mass, moved = np.zeros(m + 3), np.zeros(m + 3)  # Index i + 1, with a zero on each side of the live range.
    mass[1] = 2.0**MASS_BITS
    places = np.arange(m + 2) * 1.0
    low = high = 0
    crossed = 0.0
    for s in range(1, m + n + 1):
        low, high = max(low, s - n), min(high + 1, m)
        per_step = 1.0 / (m + n - s + 1)
        fewer, same, target, at = mass[low : high + 1], mass[low + 1 : high + 2], moved[low + 1 :], places[low:]
        for k in range(len(fewer)):
            target[k] = (fewer[k] * (m + 1 - at[k]) + same[k] * (n - s + 1 + at[k])) * per_step
        mass, moved = moved, mass
        left = 0.0
        while low <= high and (low < lows[s] or mass[low + 1] < 2.0**-DROPPED_BITS):
            left += mass[low + 1] if low < lows[s] else 0.0
            low += 1
        while low <= high and (high > highs[s] or mass[high + 1] < 2.0**-DROPPED_BITS):
            left += mass[high + 1] if high > highs[s] else 0.0
            high -= 1
        crossed += left
        if low > high:
            break
        mass[low] = mass[high + 2] = 0.0
    return crossed
