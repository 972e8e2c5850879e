"""The treatments' rank sums over blocks, counted as sorted vectors.

A *tuple* is a descending vector of non-negative integers. Those of one length and sum are numbered in lexicographic
order, so the ones whose largest entry is at most some `top` come first, and a tuple's number does not depend on `top`.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .arithmetic import Floats, Integers, plus
from .compiling import inlined, kernel, long_kernel, stands_in_for

#: A row for each tuple.
Tuples: TypeAlias = NDArray[np.int16]

# The number of tuples that are worked on together, which fit in the first-level cache.
_PIECE = 256


@long_kernel(lambda length, total, top: 2.0 * length * total * top)
def tuple_counts(length: int, total: int, top: int) -> Integers:
    """below[n, s, m]: the tuples of length n and sum s with every entry below m, for m up to top + 1.

    The largest entry is below m or is m: below[n, s, m + 1] = below[n, s, m] + below[n − 1, s − m, m + 1].
    """
    below = np.zeros((length + 1, total + 1, top + 2), np.int64)
    below[0, 0] = 1
    for n in range(1, length + 1):
        for s in range(min(total, n * top) + 1):
            for m in range(top + 1):
                below[n, s, m + 1] = below[n, s, m] + (below[n - 1, s - m, m + 1] if m <= s else 0)
    return below


@long_kernel(lambda length, starts: 6.0 * length * starts[-1])
def listed(length: int, starts: Integers) -> Tuples:
    """The first starts[s + 1] − starts[s] tuples of each sum s, in order."""
    tuples = np.empty((starts[-1], length), np.int16)
    for total in range(len(starts) - 1):
        for row in range(starts[total], starts[total + 1]):
            place, rest = 0, np.int64(total)
            if row > starts[total]:  # Raise the last entry that can take one from those after it.
                place, rest = length - 2, np.int64(tuples[row - 1, length - 1]) - 1
                while rest < 0 or (place > 0 and tuples[row - 1, place] == tuples[row - 1, place - 1]):
                    rest += tuples[row - 1, place]
                    place -= 1
                for i in range(place + 1):
                    tuples[row, i] = tuples[row - 1, i]
                tuples[row, place] += 1
                place += 1
            for i in range(place, length - 1):  # Spread the rest as evenly as it goes.
                tuples[row, i] = np.uint32(rest + length - i - 1) // np.uint32(length - i)
                rest -= tuples[row, i]
            if length:
                tuples[row, length - 1] = rest
    return tuples


@inlined
def _sort_columns(piece: NDArray[np.int32], width: int) -> None:
    """Descending, by one fixed network of exchanges, so that many columns are sorted at once."""
    for end in range(1, len(piece)):
        for i in range(end, 0, -1):
            upper, lower = piece[i - 1], piece[i]
            for c in range(width):
                upper[c], lower[c] = max(upper[c], lower[c]), min(upper[c], lower[c])


@stands_in_for(_sort_columns)
def _sort_slice(piece: NDArray[np.int32], width: int) -> None:
    piece[::-1, :width].sort(axis=0)


@long_kernel(
    lambda new, tuples, counts, orders, *_: tuples.size * len(orders),
    lambda new, tuples, counts, orders, *_: 5 * np.count_nonzero(counts) * orders.size,
)
def add_orders(
    new: Floats, tuples: Tuples, counts: Floats, orders: Tuples, below: Integers, total: int, modulus: float
) -> None:
    """Add a block in each of its orders: new[sorted(x + order)] += counts[x] (Kendall and Babington Smith 1939).

    `total` is the new sum. A tuple's number is the sum over its places of below[the entries from there on, their sum,
    the entry there]. With m orders a tuple takes about mk steps, and a new count has at most m sources, each in at most
    m ways: m² roundings. Unsigned indices spare Numba its test for negative ones.
    """
    k, tops, used = tuples.shape[1], below.shape[2], np.flatnonzero(counts)
    before, after = np.empty((k, _PIECE), np.int32), np.empty((k, _PIECE), np.int32)
    weights, numbers, rests = np.empty(_PIECE), np.empty(_PIECE, np.int64), np.empty(_PIECE, np.int64)
    for start in range(0, len(used), _PIECE):
        width = min(_PIECE, len(used) - start)
        for c in range(width):
            weights[c] = counts[used[start + c]]
            for i in range(k):
                before[i, c] = tuples[used[start + c], i]
        for order in orders:
            for i in range(k):
                score = order[i]
                for c in range(width):
                    after[i, c] = before[i, c] + score
            _sort_columns(after, width)
            for c in range(width):
                numbers[c], rests[c] = 0, total
            for i in range(k - 1):
                earlier = below[k - i].ravel()
                for c in range(width):
                    numbers[c] += earlier[np.uint64(rests[c] * tops + after[i, c])]
                    rests[c] -= after[i, c]
            for c in range(width):
                new[np.uint64(numbers[c])] = plus(new[np.uint64(numbers[c])], weights[c], modulus)


@kernel
def _number_with(
    numbers: Integers, copies: Floats, below: Integers, tuples: Tuples, first: int, count: int, value: int, total: int
) -> None:
    """For `count` tuples: each one's number once `value` is put in, making its sum `total`; and its copies of that."""
    length = tuples.shape[1]
    for row in range(count):
        number, same, carried, rest = 0, 1, value, total
        for i in range(length):
            entry = int(tuples[np.uint64(first + row), np.uint64(i)])
            larger, carried = max(entry, carried), min(entry, carried)
            number += below[np.uint64(length + 1 - i), np.uint64(rest), np.uint64(larger)]
            rest -= larger
            same += entry == value
        numbers[row], copies[row] = number, same


@long_kernel(lambda new, *_: len(new), lambda new, *_: 15 * len(new))
def give_rank(
    new: Floats, new_starts: Integers, old: Floats, old_starts: Integers, old_widths: Integers,
    served: Tuples, served_starts: Integers, waiting: Tuples, waiting_starts: Integers,
    below: Integers, rank: int, top: int, low: int, high: int,
) -> None:  # fmt: skip
    """Give one rank of a block to each treatment that has had none yet.

    A state is two tuples: the sums A of the treatments already served, and the sums B ≤ `top` of those waiting. Counts
    are held as a matrix for each sum of B, with a row for each A and a column for each B. For each value v,

        new[A ∪ {v + rank}, B] += (the copies of v in B ∪ {v}) · old[A, B ∪ {v}].

    `served` lists the old A by their sum, and `waiting` the new B. Only the matrices of the sums from `low` to before
    `high` are filled. The numbers of a row and of a column are found apart, so the inner loop neither sorts nor
    searches, and a whole block takes about k·2^(k−1) steps a tuple in place of k!. A count is a sum of at most k
    products: k + 1 roundings, and at most k² times the largest old count.
    """
    total = len(served_starts) - 2
    most = 1
    for s in range(total + 1):
        most = max(most, served_starts[s + 1] - served_starts[s])
    for s in range(low, high):
        most = max(most, waiting_starts[s + 1] - waiting_starts[s])
    rows, columns, copies = np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most)
    for old_sum in range(low, min(high + top, len(old_widths))):
        first = served_starts[total - old_sum]
        height = served_starts[total - old_sum + 1] - first
        for left in range(max(low, old_sum - top), min(high, old_sum + 1)):
            value, width = old_sum - left, waiting_starts[left + 1] - waiting_starts[left]
            if height == 0 or width == 0:
                continue
            _number_with(rows, copies, below, served, first, height, value + rank, total - left + rank)
            _number_with(columns, copies, below, waiting, waiting_starts[left], width, value, old_sum)
            old_start, old_width, new_start = old_starts[old_sum], old_widths[old_sum], new_starts[left]
            for row in range(height):
                source, target = old_start + row * old_width, new_start + rows[row] * width
                for c in range(width):
                    new[np.uint64(target + c)] += copies[c] * old[np.uint64(source + columns[c])]


@kernel
def fold(tuples: Tuples, counts: Floats, total: int, top: int, modulus: float) -> tuple[Floats, Floats]:
    """The counts by Σ C(x − ⌊mean⌋, 2), which rises with Σx², and by range. Sums are compensated: 3 roundings."""
    length = tuples.shape[1]
    centre = total // length
    # Between 0 and `top` the convex C(x − centre, 2) lies under its chord, which at the mean is less than this.
    ranges_from = length * ((centre + 2) * (top - centre + 1) // 2 + 1)
    sums, lost = np.zeros(ranges_from + top + 1), np.zeros(ranges_from + top + 1)
    for row in range(len(tuples)):
        if counts[row] == 0.0:
            continue
        doubled = 0
        for i in range(length):
            apart = np.int64(tuples[row, i]) - centre
            doubled += apart * (apart - 1)
        for key in (doubled // 2, ranges_from + np.int64(tuples[row, 0] - tuples[row, length - 1])):
            if modulus == 0.0:
                term = counts[row] - lost[key]
                moved = sums[key] + term
                lost[key] = (moved - sums[key]) - term
                sums[key] = moved
            else:
                sums[key] = plus(sums[key], counts[row], modulus)
    return sums[:ranges_from], sums[ranges_from:]
