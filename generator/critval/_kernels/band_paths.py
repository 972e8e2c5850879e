"""Lattice paths from (0, 0) to (m, n) and how far they stray: the deviation at (i, j) is in − jm."""

from __future__ import annotations

import math

import numpy as np

from .arithmetic import ACCEPTED, BOUND, MASS, ROUNDING, TOTAL, UNIT_BITS, Floats, Integers, plus, thresholds
from .compiling import inlined, kernel, long_kernel

#: Residues are only added, two at a time.
PRIME_BITS = 52
#: `crossing_chance` starts from a mass of 2^900 and drops points at the band's edge that hold under 2^-300.
MASS_BITS, DROPPED_BITS = 900, 300
# A product of two counts has `UNIT` twice over. Each factor gives half of one back.
_ROOT = 2.0 ** (UNIT_BITS // 2)
# Limits that are counted side by side. A sum along a row waits for the one before, but lanes are independent.
_LANES = 8
# Their scratch arrays; as rows of one array they would not vectorise. Point j has its counts from (j + 1)·_LANES,
# and from j·_LANES the values that i·n lies above and below in the band.
_CROSSED, _ALL, _KEPT, _ABOVE, _BELOW = range(5)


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
def _spread(work: tuple[Floats, ...], j: int, count: float) -> None:
    for lane in range(_LANES):
        at = np.uint64((j + 1) * _LANES + lane)
        work[_CROSSED][at] = work[_ALL][at] = count


@kernel
def _advance_lanes(
    m: int, n: int, first: int, last: int, widest: int, two_sided: bool, paths: Floats, work: tuple[Floats, ...]
) -> None:
    """As `_advance`, in floats, over the widest lane's band. It leaves the whole of the last row.

    A lane takes the count of all paths wherever it is outside its own band. That is summed beside it, as it was in
    `paths`, so that every array is read in order and the loop vectorises.
    """
    crossed, every, above, below = work[_CROSSED], work[_ALL], work[_ABOVE], work[_BELOW]
    low, high, step = 0, n if first else -1, np.uint64(_LANES)
    for i in range(first, last + 1):
        entered, place = high + 1, float(i * n)
        low, high = max(0, (i * n - widest) // m + 1), min(n, (i * n + widest - 1) // m) if two_sided else n
        for j in range(entered, high + 1):
            _spread(work, j, paths[i - 1, j] if i else 0.0)
        _spread(work, low - 1, paths[i, low - 1] if low else 0.0)
        if i == 0:
            for lane in range(_LANES):
                work[_ALL][lane] = paths[0, 0]
        for at in range(np.uint64(low * _LANES), np.uint64((high + 1) * _LANES)):
            some, total = crossed[at] + crossed[at + step], every[at] + every[at + step]
            crossed[at + step] = some if (above[at] < place) & (place < below[at]) else total
            every[at + step] = total
    for j in range(n + 1):
        if not low <= j <= high:
            _spread(work, j, paths[last, j])


@kernel
def _lane_counts(m: int, n: int, limits: Integers, two_sided: bool, paths: Floats, work: tuple[Floats, ...]) -> Floats:
    """`crossing_counts` in floats, for a limit in each lane, with at most 5(m + n) + 4 roundings.

    A two-sided band looks the same from either end, so half the lattice is enough: a path is a first half,
    a step in i, and a reversed first half. It has crossed if the first did, or else the second.
    """
    widest = 0
    for lane in range(_LANES):
        limit, widest = limits[lane], max(widest, limits[lane])
        work[_ABOVE][lane], work[_BELOW][lane] = -limit if two_sided else -np.inf, limit
    for at in range(np.uint64(n * _LANES)):
        work[_ABOVE][at + np.uint64(_LANES)] = work[_ABOVE][at] + m
    for at in range(np.uint64(n * _LANES)):
        work[_BELOW][at + np.uint64(_LANES)] = work[_BELOW][at] + m
    a, b = ((m - 1) // 2, m // 2) if two_sided else (m, m)
    start = np.int64(0)  # A plain 0 would have Numba compile a second copy.
    _advance_lanes(m, n, int(start), a, widest, two_sided, paths, work)
    if not two_sided:
        return work[_CROSSED][(n + 1) * _LANES : (n + 2) * _LANES]
    for at in range(np.uint64((n + 2) * _LANES)):
        work[_KEPT][at] = work[_CROSSED][at]
    if b > a:
        _advance_lanes(m, n, b, b, widest, two_sided, paths, work)
    counts = np.zeros(_LANES)
    for j in range(n + 1):
        firsts, seconds = paths[a, j], paths[b, n - j]
        for lane in range(_LANES):
            first = work[_KEPT][np.uint64((j + 1) * _LANES + lane)]
            second = work[_CROSSED][np.uint64((n - j + 1) * _LANES + lane)]
            counts[lane] += (first * _ROOT) * (seconds * _ROOT) + ((firsts - first) * _ROOT) * (second * _ROOT)
    return counts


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
def _choose(values: Integers, brackets: Integers, guesses: Floats, tried: Integers, owners: Integers) -> int:
    """Share the lanes among the open brackets, each taking the indices nearest its guess. Gives the lanes used."""
    waiting = used = 0
    for s in range(len(brackets)):
        waiting += brackets[s, 1] - brackets[s, 0] > 1
    for s in range(len(brackets)):
        low, high = brackets[s, 0], brackets[s, 1]
        if high - low > 1:
            width = min(max(1, (_LANES - used) // waiting), high - low - 1, _LANES - used)
            first = min(max(int(np.searchsorted(values, guesses[s])) - width // 2, low + 1), high - width)
            for k in range(width):
                tried[used + k], owners[used + k] = first + k, s
            used, waiting = used + width, waiting - 1
    return used


@long_kernel(lambda sizes, two_sided, paths, shares, _: len(sizes) * paths.size * len(shares))
def smirnov_sweep(sizes: Integers, two_sided: bool, paths: Floats, shares: Floats, found: Floats) -> None:
    """For each pair of sizes and each share, the least deviation whose crossing count is within the share.

    The search brackets the answer, so it is right whatever it tries. It tries those near the root of
    log P = −2(d + shift)²/(mn(m + n)), Smirnov's limit with the shift fitted to the latest count.
    """
    capacity = (paths.shape[1] + 1) * _LANES
    work = np.empty(capacity), np.empty(capacity), np.empty(capacity), np.empty(capacity), np.empty(capacity)
    tried, owners, limits = np.empty(_LANES, np.int64), np.empty(_LANES, np.int64), np.empty(_LANES, np.int64)
    # For each share: the indices known to be beyond it and within it, their counts, and the two `thresholds`.
    brackets, ends, edges = np.empty((len(shares), 2), np.int64), np.empty((len(shares), 2)), np.empty((len(shares), 2))
    tails = 2.0 if two_sided else 1.0
    depths, guesses = np.empty(len(shares)), np.empty(len(shares))
    for s in range(len(shares)):
        depths[s] = math.sqrt(math.log(tails / shares[s, 0]))
    for cell in range(len(sizes)):
        m, n = sizes[cell, 0], sizes[cell, 1]
        values, total, spread = deviations(m, n), paths[m, n], math.sqrt(m * n * (m + n) / 2)
        for s in range(len(shares)):
            edges[s, 0], edges[s, 1] = thresholds(total, (6 * (m + n) + 4) * ROUNDING, shares[s])
            brackets[s, 0], brackets[s, 1], ends[s, 0], ends[s, 1] = 0, len(values), total, 0.0
            guesses[s] = spread * depths[s] - (m + n) / 6
        while True:
            used = _choose(values, brackets, guesses, tried, owners)
            if not used:
                break
            for lane in range(_LANES):
                limits[lane] = values[tried[min(lane, used - 1)]]
            counts = _lane_counts(m, n, limits, two_sided, paths, work)
            for lane in range(used):
                s, end = owners[lane], int(counts[lane] <= edges[owners[lane], 0])
                if brackets[s, 0] < tried[lane] < brackets[s, 1]:
                    brackets[s, end], ends[s, end] = tried[lane], counts[lane]
                    depth = math.sqrt(max(0.0, math.log(tails * total) - math.log(counts[lane])))
                    guesses[s] = limits[lane] + spread * (depths[s] - depth)
        for s in range(len(shares)):
            result, low, high = found[cell, s], brackets[s, 0], brackets[s, 1]
            result[BOUND], result[ACCEPTED], result[TOTAL] = values[min(high, len(values) - 1)], values[low], total
            result[MASS] = ends[s, 1] if ends[s, 0] > edges[s, 1] else np.nan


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
