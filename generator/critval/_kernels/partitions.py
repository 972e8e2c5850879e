"""Symmetric laws whose generating function is a product: U, T⁺, the pairs in order, and Page's L."""

from __future__ import annotations

import math

import numpy as np

from .arithmetic import BOUND, MASS, ROUNDING, TOTAL, UNIT, Floats, Integers, add_into, cut_cumulative, cut_near
from .compiling import fma, inlined, kernel, long_kernel

# ---- Laws whose generating function is a product of factors (1 − q^a)/(1 − q^b): U, T⁺ and the pairs in order

#: `product_residues` adds and subtracts residues in int64.
PRIME_BITS = 62
# A piece of an array with fewer entries costs more to set up than to add.
_SHORT = 16
# The part of the least share that the sweep of U may leave out of a tail.
_NEGLECTED = 2.0**-40


@inlined
def _extend(row: Floats, top: int, total: float, length: int) -> None:
    """Continue the lower half of a symmetric cumulative count on 0..top up to `length` entries.

    What is subtracted is at most half the total, so its relative error does not grow.
    """
    known = top // 2 + 1
    mirrored = max(0, min(length, top) - known)
    source = row[top - known - mirrored : top - known]
    target = row[known : known + mirrored]
    for k in range(mirrored):
        target[k] = total - source[mirrored - 1 - k]
    row[known + mirrored : length] = total


@inlined
def _first_needed(i: int, j: int, depth: float) -> int:
    """Below this value U has a chance under e^-depth, since it is sub-Gaussian with its own variance."""
    return int(i * j / 2 - math.sqrt(depth * i * j * (i + j + 1) / 6))


@long_kernel(lambda rows, first, columns, *_: rows.size * (columns[1] - columns[0]))
def mann_whitney_tile(
    rows: Floats, first: int, columns: tuple[int, int], below: Floats, above: Floats,
    paths: Floats, shares: Floats, found: Floats,
) -> None:  # fmt: skip
    """Advance the sizes i = first, first + 1, ... through the given range of j ≥ i, and cut each cell's law.

    F(i, j, u) = F(i, j − 1, u) + F(i − 1, j, u − j) (Mann and Whitney 1947) holds for cumulative counts too,
    so no cell needs summing. Each row holds u ≤ ij/2 and is updated in place: ij/2 additions a cell.
    `below` has row first − 1 at each j; `above` receives the last row. Each step adds at most 2(i + j) + 2
    roundings, from the total that `_extend` uses, so (i + j + 2)² bounds them all.

    The far tail of a row is left as it was, which is short by less than a fixed part of the row's total. Totals add as
    rows do, so no later entry is out by more than that part of its own total.
    """
    depth = -math.log(shares[:, 0].min()) - math.log(_NEGLECTED)
    for j in range(columns[0], columns[1]):
        for i in range(first, min(first + len(rows), j + 1)):
            row = rows[i - first]
            fewer = below[j - columns[0]] if i == first else rows[i - first - 1]
            length = i * j // 2 + 1
            if i == j:
                known = i * (j - 1) // 2 + 1
                row[:known] = fewer[:known]
            _extend(row, i * (j - 1), paths[i, j - 1], length)
            start = max(j, _first_needed(i, j, depth))
            if length > start:
                add_into(row[start:length], fewer[start - j : length - j], 0.0)
            for s in range(len(shares)):  # Along a row the bounds rise almost evenly.
                found[i, j, s, BOUND] = 2 * found[i, j - 1, s, BOUND] - found[i, j - 2, s, BOUND] if j > i + 1 else 0
            error = (i + j + 2) ** 2 * ROUNDING + 2 * _NEGLECTED
            cut_near(row[:length], i * j, paths[i, j], error, shares, found[i, j], 2)
            if i == first + len(rows) - 1:
                start = 0 if j == i + 1 else max(0, _first_needed(i + 1, j, depth) - j)
                kept, source = above[j - columns[0], start:], row[start:length]
                for u in range(len(source)):
                    kept[u] = source[u]


@long_kernel(lambda largest, *_: largest**3 / 4)
def signed_rank_sweep(largest: int, shares: Floats, found: Floats) -> Floats:
    """Cut the law of T⁺ for n = 1..largest from F(n, t) = F(n − 1, t) + F(n − 1, t − n) (Wilcoxon 1945).

    Cumulative counts, lower half only: n²/4 additions and two roundings a step. Gives those of the largest n.
    """
    row = np.empty(largest * (largest + 1) // 4 + 1)
    row[0] = total = UNIT
    for n in range(1, largest + 1):
        top = n * (n + 1) // 2
        length = top // 2 + 1
        _extend(row, top - n, total, length)
        for end in range(length, n, -n):  # Downwards, in pieces that do not overlap their source.
            start = max(n, end - n)
            add_into(row[start:end], row[start - n : end - n], 0.0)
        total *= 2
        cut_cumulative(row[:length], top, total, 2 * n * ROUNDING, shares, found[n])
    return row


@long_kernel(lambda largest, *_: largest**3 / 4)
def kendall_sweep(largest: int, shares: Floats, found: Floats) -> None:
    """Cut the law of the pairs in order for n = 2..largest from F(n, u) = Σ F(n − 1, u − j), j < n (Kendall 1938).

    Cumulative counts, lower half only. In blocks of n, a window is the end of one block and the start of the next,
    so none is found by subtracting: 3n²/4 additions a step. A step adds at most 3n + 2 roundings, with those of the
    total that `_extend` uses, so 2(n + 1)² bounds them all. Counts are scaled down by powers of two to keep the total
    between 2^490 and 2^1020, so what underflows is far less than one rounding of any share of it.
    """
    row, ends = np.empty(largest * (largest - 1) // 4 + 1), np.zeros(largest + 1)
    row[0] = total = UNIT
    for n in range(2, largest + 1):
        top = n * (n - 1) // 2
        length = top // 2 + 1
        _extend(row, top - n + 1, total, length)
        for start in range((length - 1) // n * n, -1, -n):
            block, running = row[start : min(length, start + n)], 0.0
            before = row[max(0, start - n) : start]
            ends[:n] = 0.0
            for k in range(len(before) - 1, 0, -1):
                running += before[k]
                ends[k - 1] = running
            running = 0.0
            for k in range(len(block)):
                running += block[k]
                block[k] = running + ends[k]
        total *= n
        if total > 2.0**1000:
            total *= 2.0**-500
            for u in range(length):
                row[u] *= 2.0**-500
        cut_cumulative(row[:length], top, total, 2 * (n + 1) ** 2 * ROUNDING, shares, found[n])


@inlined
def _add_symmetric(target: Floats, half: Floats, top: int, total: float) -> None:
    """Add a symmetric cumulative count on 0..top, given its lower half, as `_extend` would continue it."""
    known = min(len(target), top // 2 + 1)
    mirrored = max(0, min(len(target), top) - known)
    add_into(target, half[:known], 0.0)
    source, middle, rest = half[top - known - mirrored : top - known], target[known:], target[known + mirrored :]
    for k in range(mirrored):
        middle[k] += total - source[mirrored - 1 - k]
    for k in range(len(rest)):
        rest[k] += total


@long_kernel(lambda sizes, fewer, tops, *_: sizes.shape[1] * tops.sum() / 2)
def multinomial_sweep(sizes: Integers, fewer: Integers, tops: Integers, shares: Floats, found: Floats) -> None:
    """Cut the law of the pairs in order for each row of group sizes, of which the first is all zeros.

    The least value is in some group g, and is in order with every value of the groups on one side of it. So
    F(sizes, u) = Σ F(sizes with one fewer in g, u − the sizes before g) (Jonckheere 1954), and `fewer` has the earlier
    row that holds each. Cumulative counts, lower half only: k·top/2 additions a row. With N values in k groups a step
    adds at most 2kN + k + 1 roundings, with those of the totals, so k(N + 2)² bounds them all.
    """
    starts, window = np.zeros(len(tops) + 1, np.int64), 1
    for cell in range(len(tops)):
        starts[cell + 1] = starts[cell] + tops[cell] // 2 + 1
        for group in range(sizes.shape[1]):
            if sizes[cell, group]:
                window = max(window, starts[cell + 1] - starts[fewer[cell, group]])
    # A row is overwritten once no later one needs it.
    rows, totals = np.empty(window + tops[-1] // 2 + 1), np.zeros(len(tops))
    rows[0] = totals[0] = UNIT
    for cell in range(1, len(tops)):
        row, before = rows[starts[cell] % window :][: tops[cell] // 2 + 1], 0
        row[:] = 0.0
        for group in range(sizes.shape[1]):
            if sizes[cell, group]:
                source = fewer[cell, group]
                _add_symmetric(row[before:], rows[starts[source] % window :], tops[source], totals[source])
                totals[cell] += totals[source]
                before += sizes[cell, group]
        error = sizes.shape[1] * (before + 2) ** 2 * ROUNDING
        for s in range(len(shares)):  # Most rows follow two that differ only in the last size.
            found[cell, s, BOUND] = 2 * found[cell - 1, s, BOUND] - found[cell - 2, s, BOUND] if cell > 2 else 0
        cut_near(row, tops[cell], totals[cell], error, shares, found[cell], 2)


@inlined
def _combine(target: Integers, source: Integers, modulus: int, subtract: bool) -> None:
    for k in range(len(target)):
        value = target[k] - source[k] if subtract else target[k] + source[k] - modulus
        target[k] = value + modulus if value < 0 else value


@long_kernel(lambda numerators, denominators, length, _: 2.0 * len(numerators) * length)
def product_residues(numerators: Integers, denominators: Integers, length: int, modulus: int) -> Integers:
    """The first coefficients of Π(1 − q^a)/(1 − q^b), divided by 1 − q, modulo a number below 2^62.

    This is Harding's (1984) product. It subtracts, so it runs on residues only. Each partial product is a
    polynomial, which bounds the work: at most 2·length steps a factor.
    """
    series = np.zeros(length, np.int64)
    series[0] = 1
    degree = 0
    for f in range(len(numerators)):
        a, b = numerators[f], denominators[f]
        degree += a - b
        reach = min(length, degree + 1)
        for end in range(reach, a, -a):
            start = max(a, end - a)
            _combine(series[start:end], series[start - a : end - a], modulus, True)
        stride = b if b >= _SHORT else reach  # In one overlapping piece, each sum still feeds the later ones.
        for start in range(b, reach, stride):
            end = min(reach, start + stride)
            _combine(series[start:end], series[start - b : end - b], modulus, False)
    total = 0
    for k in range(length):
        total += series[k]
        total = total - modulus if total >= modulus else total
        series[k] = total
    return series


# ---- The sum of many counts that share one symmetric law, in pairs of floats: a value, and what rounding left of it.
#
# The pairs hold about 100 bits, so that a tail's probability can be given as the nearest float.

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
