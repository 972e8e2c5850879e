"""Lattice paths as the diagrams under them: joint counts of a diagram's area u and its moment w.

A diagram fills a corner of an m × n box, and w is Σ(i + j) over its cells, counted from 0. The counts are ragged rows,
as in `joint_sums`. Turning the box over takes a diagram to its complement, so only the rows u ≤ mn/2 are stored.
"""

from __future__ import annotations

import numpy as np

from .arithmetic import ACCEPTED, BOUND, MASS, TOTAL, UNIT, Floats, Integers, add_into, plus, thresholds
from .compiling import inlined, kernel, long_kernel, stands_in_for
from .joint_sums import FIRST, LENGTH, START

#: Residues are only added, two at a time.
PRIME_BITS = 52


@long_kernel(lambda m, n: 3.0 * m * n)
def laid_out(m: int, n: int) -> Integers:
    """The stored rows of a box with m ≤ n, one after another. Each has room for the same row of any smaller box.

    The least moment fills the diagonals in turn, and the greatest the long sides.
    """
    rows = np.empty((m * n // 2 + 1, 3), np.int64)
    least = most = start = diagonal = filled = 0
    for u in range(len(rows)):
        rows[u, FIRST], rows[u, LENGTH], rows[u, START] = least, most - least + 1, start
        start += most - least + 1
        least, most, filled = least + diagonal, most + u // max(n, 1) + u % max(n, 1), filled + 1
        if filled == min(diagonal + 1, m):
            diagonal, filled = diagonal + 1, 0
    return rows


@long_kernel(lambda m, n, _: 3.0 * m * n)
def with_mirrored(m: int, n: int, stored: Integers) -> Integers:
    """All mn + 1 rows. Row u is row mn − u, with its moments raised by (m + n − 2)(u − mn/2)."""
    rows = np.empty((m * n + 1, 3), np.int64)
    for u in range(len(rows)):
        twin = min(u, m * n - u)
        rows[u, FIRST] = stored[twin, FIRST] + (u - twin) * (m + n - 2) // 2
        rows[u, LENGTH], rows[u, START] = stored[twin, LENGTH], stored[twin, START]
    return rows


@inlined
def _add_to_each(target: Floats, value: float) -> None:
    for k in range(len(target)):
        target[k] += value


@stands_in_for(_add_to_each)
def _add_to_slice(target: Floats, value: float) -> None:
    target += value


@kernel
def _add_rows(
    data: Floats, rows: Integers, source_data: Floats, source: Integers, moves: Integers, summed: bool, modulus: float
) -> None:
    """For each move (u, v, shift), add row v of the source to row u, with its moments raised by the shift."""
    for move in range(len(moves)):
        u, v = moves[move, 0], moves[move, 1]
        first, length, start = source[v, FIRST] + moves[move, 2], source[v, LENGTH], source[v, START]
        origin = rows[u, START] - rows[u, FIRST]
        old_first = rows[u, FIRST] if rows[u, LENGTH] else first
        least, end = min(first, old_first), max(first + length, old_first + rows[u, LENGTH])
        if summed:  # Below its least moment, a row's sum is its whole count.
            _add_to_each(data[origin + least : origin + old_first], data[origin + old_first])
            _add_to_each(data[origin + least : origin + first], source_data[start])
        add_into(data[origin + first :], source_data[start : start + length], modulus)
        rows[u, FIRST], rows[u, LENGTH], rows[u, START] = least, end - least, origin + least


@long_kernel(
    lambda m, n, data, *_: len(data), lambda m, n, data, rows, *_: 15 * m * n + len(data) / len(rows) * m * n / 100
)
def widen(
    m: int, n: int, data: Floats, rows: Integers, fewer_data: Floats, fewer: Integers, summed: bool, modulus: float
) -> None:
    """Turn the counts of m × (n − 1) into those of m × n, in place, from `fewer`, those of (m − 1) × n.

    N(m, n; u, w) = N(m, n − 1; u, w) + N(m − 1, n; u − n, w − C(n, 2) − (u − n)), as a diagram's longest side is full
    or not: equation 2.8 of Sukhatme and Deshpande. At m = n the table begins empty, and `fewer` serves for both terms.
    If `summed`, a cell counts its moment and all greater ones, which obey the same recurrence. One rounding.
    """
    old, half = m * (n - 1), m * n // 2
    moves, count = np.empty((half + 1, 3), np.int64), 0
    for u in range(0 if m == n else old // 2 + 1, half + 1):
        twin = min(u, old - u)
        moves[count, 0], moves[count, 1], moves[count, 2] = u, twin, (u - twin) * (m + n - 3) // 2
        count += 1
    _add_rows(data, rows, fewer_data if m == n else data, fewer if m == n else rows, moves[:count], summed, modulus)
    count = max(0, half + 1 - n)
    for v in range(count):
        moves[v, 0], moves[v, 1], moves[v, 2] = v + n, v, n * (n - 1) // 2 + v
    _add_rows(data, rows, fewer_data, fewer, moves[:count], summed, modulus)


@inlined
def total_of(values: Floats, modulus: float) -> float:
    """The sum. Floats are added in four chains, which do not wait for each other."""
    a = b = c = d = 0.0
    fours = 0 if modulus else len(values) // 4
    for k in range(np.uint64(fours)):
        at = np.uint64(4) * k
        a, b = a + values[at], b + values[at + np.uint64(1)]
        c, d = c + values[at + np.uint64(2)], d + values[at + np.uint64(3)]
    for k in range(4 * fours, len(values)):
        a = plus(a, values[k], modulus)
    return a + b + c + d


@long_kernel(lambda data, *_: len(data))
def counts_before(data: Floats, rows: Integers, modulus: float) -> Floats:
    """For each u, the diagrams of a smaller area; by symmetry, also those in the last u rows."""
    counts, before = np.empty(len(rows)), np.zeros(len(rows) + 1)
    for u in range(len(rows)):
        twin = len(rows) - 1 - u
        row = data[rows[u, START] : rows[u, START] + rows[u, LENGTH]]
        counts[u] = counts[twin] if twin < u else total_of(row, modulus)
        before[u + 1] = plus(before[u], counts[u], modulus)
    return before


# ---- Tails of the key bases[u] + w, read from the joint counts of `diagrams` without forming the key's own law.
#
# `bases` is convex, and so is a row's least moment. So the rows that lie wholly in a tail are those at the two ends,
# and only a few next to them reach into it.

#: Two residues are multiplied, in 64-bit integers.
JOINED_PRIME_BITS = 31


@kernel
def _open_rows(rows: Integers, bases: Integers, key: int, reach: int) -> tuple[int, int, int, int]:
    """a ≤ b ≤ c ≤ d, such that rows before a and from d on begin at the key or above it, and rows b to c − 1 begin
    more than `reach` below it."""
    a, high = 0, len(rows) - 1
    while a < high:
        u = (a + high) >> 1
        least = bases[u] + rows[u, FIRST]
        a, high = (u + 1, high) if least >= max(key, bases[u + 1] + rows[u + 1, FIRST] + 1) else (a, u)
    low, d = a + 1, len(rows)
    while low < d:
        u = (low + d) >> 1
        low, d = (low, u) if bases[u] + rows[u, FIRST] >= key else (u + 1, d)
    b, c = a, d
    while b < c and bases[b] + rows[b, FIRST] + reach >= key:
        b += 1
    while b < c and bases[c - 1] + rows[c - 1, FIRST] + reach >= key:
        c -= 1
    return a, b, c, d


@kernel
def _summed_tail(sums: Floats, rows: Integers, before: Floats, bases: Integers, longest: int, key: int) -> float:
    a, b, c, d = _open_rows(rows, bases, key, longest - 1)
    tail = before[a] + before[len(rows) - d]
    for first, end in ((a, b), (c, d)):
        for u in range(first, end):
            needed = max(0, key - bases[u] - rows[u, FIRST])
            if needed < rows[u, LENGTH]:
                tail += sums[rows[u, START] + needed]
    return tail


@long_kernel(lambda sums, rows, bases, total, error, shares, _: 4 * len(rows) + 1500 * len(shares))
def cut(
    sums: Floats, rows: Integers, bases: Integers, total: float, error: float, shares: Floats, found: Floats
) -> None:
    """The widest upper tail within each share, from rows that are summed from their upper ends.

    A tail is one look-up in each open row, and takes a rounding for each row.
    """
    before, longest, lowest, highest = np.zeros(len(rows) + 1), 0, 2**62, 0
    for u in range(len(rows)):
        before[u + 1] = before[u] + sums[rows[u, START]]
        least = bases[u] + rows[u, FIRST]
        longest, lowest, highest = (
            max(longest, rows[u, LENGTH]),
            min(lowest, least),
            max(highest, least + rows[u, LENGTH]),
        )
    for s in range(len(shares)):
        within, beyond = thresholds(total, error, shares[s])
        low, high, wider, tail = lowest, highest, total, 0.0
        while high - low > 1:
            key = (low + high) >> 1
            mass = _summed_tail(sums, rows, before, bases, longest, key)
            low, high, wider, tail = (low, key, wider, mass) if mass <= within else (key, high, mass, tail)
        # The bound is the last key with this tail. Where the counts are rounded, only a clear drop shows which it is.
        exact, past, stride = tail < 2.0**53 * UNIT, highest, 1
        while tail and past - high > 1:
            key = min(high + stride, (high + past) >> 1)
            if _summed_tail(sums, rows, before, bases, longest, key) < (tail if exact else tail * (1 - error)):
                past = key
            elif exact:
                high, stride = key, 2 * stride
            else:
                wider = past = 0
        found[s, BOUND], found[s, ACCEPTED], found[s, TOTAL] = high, low, total
        found[s, MASS] = tail if wider > beyond else np.nan


@inlined
def _times(a: float, b: float, modulus: float) -> float:
    return float(int(a) * int(b) % int(modulus)) if modulus else a * b


@long_kernel(lambda a_data, a, before, b_data, *_: 10 * len(b_data) + 100 * len(a))
def joined_tail(
    a_data: Floats, a: Integers, before: Floats, b_data: Floats, b: Integers, bases: Integers, key: int, modulus: float
) -> float:
    """How many pairs of diagrams, one from each table, have bases[u + u′] + w + w′ at least the key.

    For each stored row of b, the open rows of a are added up, in line with it; then one pass takes the suffix sums
    and their products with that row. Beyond those of the counts and of `before`, a term takes at most
    2·len(a) + len(b) roundings, and as many as the cells of a row of a and two rows of b.
    """
    longest = a[:, LENGTH].max()
    lined_up, tail = np.zeros(longest + b[:, LENGTH].max()), 0.0
    for stored in range((len(b) + 1) // 2):
        row = b_data[b[stored, START] : b[stored, START] + b[stored, LENGTH]]
        # An entry of `lined_up` reaches the key with the cells of the row from its own distance below `last` on.
        last, used, running = len(row) - 1, len(row), 0.0
        for v in range(stored, len(b) - stored, max(1, len(b) - 1 - 2 * stored)):
            wanted = key - b[v, FIRST] - last
            low, low_end, high, high_end = _open_rows(a, bases[v:], wanted + last, longest - 1 + last)
            running = plus(running, plus(before[low], before[len(a) - high_end], modulus), modulus)
            for first, end in ((low, low_end), (high, high_end)):
                for u in range(first, end):
                    place = min(bases[u + v] + a[u, FIRST] - wanted, last)
                    if place + a[u, LENGTH] > 0:
                        cells = a_data[a[u, START] + max(0, -place) : a[u, START] + a[u, LENGTH]]
                        add_into(lined_up[max(0, place) :], cells, modulus)
                        used = max(used, place + a[u, LENGTH])
        running, part = plus(running, total_of(lined_up[len(row) : used], modulus), modulus), 0.0
        if modulus:
            for k in range(len(row)):
                running = plus(running, lined_up[last - k], modulus)
                part = plus(part, _times(running, row[k], modulus), modulus)
        else:
            for k in range(np.uint64(len(row))):
                running += lined_up[np.uint64(last) - k]
                part += running * row[k]
        tail = plus(tail, part, modulus)
        lined_up[:used] = 0.0
    return tail


@long_kernel(lambda a_data, a, b_data, b, *_: len(a) * len(b))
def joined_gap(a_data: Floats, a: Integers, b_data: Floats, b: Integers, bases: Integers, key: int, side: int) -> int:
    """How far it is from the key, towards `side`, to the first that a pair of diagrams has; 2^62 if none has."""
    gap = 2**62
    for v in range(len(b)):
        for u in range(len(a)):
            spread = a[u, LENGTH] + b[v, LENGTH] - 2
            needed = side * (key - bases[u + v] - a[u, FIRST] - b[v, FIRST]) + (0 if side > 0 else spread)
            if needed <= 0:  # A row's two ends are never empty.
                gap = min(gap, -needed)
            elif needed <= spread:
                one = a_data[a[u, START] : a[u, START] + a[u, LENGTH]][::side]
                other = b_data[b[v, START] : b[v, START] + b[v, LENGTH]][::side]
                for k in range(max(0, needed - len(other) + 1), len(one)):
                    if one[k]:
                        j = max(0, needed - k)
                        while not other[j]:
                            j += 1
                        gap = min(gap, k + j - needed)
                        if gap == 0 or k >= needed:
                            break
            if gap == 0:
                return 0
    return gap
