"""Joint counts of the score sums of k groups, for the Kruskal-Wallis test and the range of the sums.

Group i's sum, less its least value, is u_i in 0..top_i. The u_i have a fixed total, so a box is a flat array over
all groups but the last. With evenly spaced scores u → top − u is a symmetry that reverses that array, and a
`mirrored` box stores the first half. Cells where the last u is out of range are neither written nor read.
`prefix` holds the partial sums of the ascending scores.
"""

from __future__ import annotations

import math

import numpy as np

from .arithmetic import ACCEPTED, BOUND, MASS, ROUNDING, TOTAL, Floats, Integers, add_into, plus, thresholds
from .compiling import inlined, kernel, long_kernel, stands_in_for

#: `binned` sums the residues of a whole box, of up to 2^29 cells, without reducing them.
PRIME_BITS = 24
#: `binned` adds at most this many cells, and a row, into a bin before it sets the sum aside.
BLOCK = 1 << 14


@kernel
def shape(sizes: Integers, prefix: Integers) -> tuple[Integers, Integers, int, int]:
    """Each group's top and stride, the total of the u, and the number of cells."""
    seen = sizes.sum()
    tops, strides = np.empty(len(sizes), np.int64), np.zeros(len(sizes), np.int64)
    total, cells = prefix[seen], 1
    for i in range(len(sizes) - 1, -1, -1):
        tops[i] = prefix[seen] - prefix[seen - sizes[i]] - prefix[sizes[i]]
        total -= prefix[sizes[i]]
        if i < len(sizes) - 1:
            strides[i] = cells
            cells *= tops[i] + 1
    return tops, strides, total, cells


@inlined
def enter_row(first: int, stored: int, tops: Integers, total: int, u: Integers) -> tuple[int, int]:
    """Set u to the cell `first`, the start of a row, and give the range of the row that is in use."""
    inner = len(tops) - 2
    row, rest = first // (tops[inner] + 1), total
    for i in range(inner - 1, -1, -1):
        row, u[i] = divmod(row, tops[i] + 1)
        rest -= u[i]
    u[inner], u[inner + 1] = 0, rest
    return max(0, rest - tops[inner + 1]), min(tops[inner] + 1, rest + 1, stored - first)


@inlined
def _add_strided(target: Floats, source: Floats, at: int, stride: int, modulus: float) -> None:
    if stride == 1:
        add_into(target, source[at : at + len(target)], modulus)
    else:
        for c in range(len(target)):
            target[c] = plus(target[c], source[np.uint64(at + c * stride)], modulus)


@stands_in_for(_add_strided)
def _add_strided_slice(target: Floats, source: Floats, at: int, stride: int, modulus: float) -> None:
    add_into(target, source[at::stride][: len(target)] if stride else source[at].repeat(len(target)), modulus)


@long_kernel(lambda box, sizes, *_: len(box) * len(sizes))
def fill(box: Floats, sizes: Integers, prefix: Integers, mirrored: bool, sources: tuple, modulus: float) -> None:
    """W(sizes; u) = Σ_g W(sizes less one in g; u less the newest score's share in g) (Iman, Quade and Alexander 1975).

    The sizes ascend. A source is stored with ascending sizes too, so group g may have changed places with the
    first group of its size; either way a row reads its source at an even stride. k roundings.
    """
    k, seen = len(sizes), sizes.sum()
    tops, _, total, _ = shape(sizes, prefix)
    their_tops, their_strides, their_cells = (
        np.empty((k, k), np.int64),
        np.empty((k, k), np.int64),
        np.ones(k, np.int64),
    )
    for g in range(k):
        if sizes[g]:
            first, fewer = np.searchsorted(sizes, sizes[g]), sizes.copy()
            fewer[first] -= 1
            source_tops, source_strides, _, their_cells[g] = shape(fewer, prefix)
            for i in range(k):
                place = first if i == g else g if i == first else i
                their_tops[g, i], their_strides[g, i] = source_tops[place], source_strides[place]
    u = np.empty(k, np.int64)
    for start in range(0, len(box), tops[k - 2] + 1):
        low, high = enter_row(start, len(box), tops, total, u)
        if low >= high:
            continue
        box[start + low : start + high] = 0.0
        for g in range(k):
            if not sizes[g]:
                continue
            shift = prefix[seen] - prefix[seen - 1] - (prefix[sizes[g]] - prefix[sizes[g] - 1])
            a, b, at = low, high, 0
            for i in range(k):
                v = u[i] - shift if i == g else u[i]
                at += v * their_strides[g, i]
                if i == k - 2:
                    a, b = max(a, -v), min(b, their_tops[g, i] - v + 1)
                elif i == k - 1:
                    a, b = max(a, v - their_tops[g, i]), min(b, v + 1)
                elif v < 0 or v > their_tops[g, i]:
                    b = 0
            source, stride = sources[g], their_strides[g, k - 2] - their_strides[g, k - 1]
            while a < b:  # At most twice: the stored half, and the half that is read backwards.
                index, step, end = at + a * stride, stride, b
                if index >= len(source):
                    index, step = their_cells[g] - 1 - index, -stride
                if mirrored and step > 0:
                    end = min(b, a + (len(source) - 1 - index) // step + 1)
                _add_strided(box[start + a : start + end], source, index, step, modulus)
                a = end


@inlined
def quadratic(u: Integers, form: Integers) -> tuple[int, int, int]:
    """The key Σ weight·(step·u + offset)² along a row, as a polynomial in the place in the row."""
    weights, steps, offsets = form[0], form[1], form[2]
    constant = linear = square = 0
    for i in range(len(u)):
        d = steps[i] * u[i] + offsets[i]
        constant += weights[i] * d * d
        if i >= len(u) - 2:
            linear += 2 * weights[i] * d * (steps[i] if i == len(u) - 2 else -steps[i])
            square += weights[i] * steps[i] * steps[i]
    return constant, linear, square


@long_kernel(lambda box, *_: 4 * len(box))
def binned(
    box: Floats, sizes: Integers, prefix: Integers, mirrored: bool, form: Integers, shift: int, bins: int
) -> Floats:
    """The counts of key >> shift. The roundings are at most `BLOCK` + a row + the number of blocks."""
    tops, _, total, cells = shape(sizes, prefix)
    counts, block, u = np.zeros(bins), np.zeros(bins), np.empty(len(sizes), np.int64)
    pending = 0
    for start in range(0, len(box), tops[-2] + 1):
        low, high = enter_row(start, len(box), tops, total, u)
        constant, linear, square = quadratic(u, form)
        for c in range(low, high):
            weight = box[np.uint64(start + c)]
            if weight:
                twice = mirrored and 2 * (start + c) + 1 != cells
                block[np.uint64((constant + c * (linear + c * square)) >> shift)] += 2 * weight if twice else weight
        pending += max(0, high - low)
        if pending >= BLOCK:
            add_into(counts, block, 0.0)
            block[:], pending = 0.0, 0
    return counts + block


@long_kernel(lambda box, *_: 4 * len(box))
def cells_in_bins(
    box: Floats, sizes: Integers, prefix: Integers, mirrored: bool, form: Integers, shift: int,
    wanted: np.ndarray, keys: Integers, weights: Floats,
) -> int:  # fmt: skip
    """List the keys and counts of the cells in the wanted bins, as far as there is room, and say how many there are."""
    tops, _, total, cells = shape(sizes, prefix)
    u = np.empty(len(sizes), np.int64)
    found = 0
    for start in range(0, len(box), tops[-2] + 1):
        low, high = enter_row(start, len(box), tops, total, u)
        constant, linear, square = quadratic(u, form)
        for c in range(low, high):
            key = constant + c * (linear + c * square)
            if wanted[np.uint64(min(key >> shift, len(wanted) - 1))] and box[start + c]:
                if found < len(keys):
                    twice = mirrored and 2 * (start + c) + 1 != cells
                    keys[found], weights[found] = key, 2 * box[start + c] if twice else box[start + c]
                found += 1
    return found


@long_kernel(lambda box, *_: 4 * len(box))
def by_range(box: Floats, sizes: Integers, prefix: Integers, mirrored: bool, modulus: float) -> Floats:
    """The counts of the largest u less the least, for equal sizes. The roundings are as in `binned`."""
    tops, _, total, cells = shape(sizes, prefix)
    counts, block, u = np.zeros(tops[0] + 1), np.zeros(tops[0] + 1), np.empty(len(sizes), np.int64)
    pending = 0
    for start in range(0, len(box), tops[-2] + 1):
        low, high = enter_row(start, len(box), tops, total, u)
        least, largest, rest = tops[0], 0, u[-1]
        for i in range(len(sizes) - 2):
            least, largest = min(least, u[i]), max(largest, u[i])
        for c in range(low, high):
            weight = box[np.uint64(start + c)]
            if mirrored and 2 * (start + c) + 1 != cells:
                weight = plus(weight, weight, modulus)
            key = np.uint64(max(largest, c, rest - c) - min(least, c, rest - c))
            block[key] = plus(block[key], weight, modulus)
        pending += max(0, high - low)
        if pending >= BLOCK:
            add_into(counts, block, modulus)
            block[:], pending = 0.0, 0
    add_into(counts, block, modulus)
    return counts


# ---- Cutting the upper tail of a weighted sum of squares straight from a mirrored box of rank sums.
#
# Along a row of the box the key is a parabola, so a tail takes the row's two ends. Each row is summed once from each
# end to its lowest key, and a tail is then two look-ups a row.

# The columns that describe a row: its first cell, its places in use and that of its lowest key, and its parabola.
_START, _LOW, _TURN, _HIGH, _CONSTANT, _LINEAR, _SUMS = range(7)
# Rows are added so many at a time. The search bisects after so many secant steps.
_ROWS_AT_ONCE, _SECANT_STEPS = 256, 10
_NO_KEY = 1 << 62


@kernel
def _summed_rows(box: Floats, sizes: Integers, prefix: Integers, form: Integers) -> tuple[Integers, Floats, int]:
    """The rows in use, their sums, and the parabolas' leading coefficient.

    From a row's `_SUMS`, place c holds the sum of the cells before c up to the turn, and c + 1 that from c on after it.
    """
    tops, _, total, _ = shape(sizes, prefix)
    width, u = tops[-2] + 1, np.empty(len(sizes), np.int64)
    rows = np.empty((len(box) // width + 1, 7), np.int64)
    sums = np.empty(len(box) + 2 * len(rows))
    count = used = square = 0
    for start in range(0, len(box), width):
        low, high = enter_row(start, len(box), tops, total, u)
        if low >= high:
            continue
        constant, linear, square = quadratic(u, form)
        turn = min(max((square - linear) // (2 * square), low), high)
        rows[count, _START], rows[count, _LOW], rows[count, _TURN], rows[count, _HIGH] = start, low, turn, high
        rows[count, _CONSTANT], rows[count, _LINEAR], rows[count, _SUMS] = constant, linear, used - low
        first, last, end = start + low, start + high - 1, used + high - low + 1
        left = right = sums[used] = sums[end] = 0.0
        both = min(turn - low, high - turn)
        for c in range(both):  # Two sums at once take no longer than one.
            left += box[np.uint64(first + c)]
            right += box[np.uint64(last - c)]
            sums[np.uint64(used + 1 + c)], sums[np.uint64(end - 1 - c)] = left, right
        for c in range(both, turn - low):
            left += box[np.uint64(first + c)]
            sums[np.uint64(used + 1 + c)] = left
        for c in range(both, high - turn):
            right += box[np.uint64(last - c)]
            sums[np.uint64(end - 1 - c)] = right
        count, used = count + 1, end + 1
    return rows[:count], sums, square


@kernel
def _accepted(rows: Integers, row: int, square: int, key: int) -> tuple[int, int]:
    """The range of a row's places whose keys are under `key`. Floats find each end to half a step."""
    constant, linear, turn = rows[row, _CONSTANT] - key, rows[row, _LINEAR], rows[row, _TURN]
    middle = linear * (-0.5 / square)
    squared = middle * middle - constant * (1 / square)
    if squared < -1:
        return turn, turn
    half = math.sqrt(max(0.0, squared))
    start, stop = math.floor(middle - half + 0.5), math.floor(middle + half + 0.5)
    start += int(constant + start * (linear + start * square) >= 0)
    stop += int(constant + stop * (linear + stop * square) < 0)
    start, stop = max(start, rows[row, _LOW]), min(stop, rows[row, _HIGH])
    return (start, stop) if start < stop else (turn, turn)


@kernel
def _tail(rows: Integers, sums: Floats, square: int, key: int) -> tuple[float, int, int]:
    """The mass from a positive key on, the greatest key of any cell under it, and the least of any other."""
    mass, below, above = 0.0, 0, _NO_KEY
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        part = 0.0
        for row in range(np.uint64(first), np.uint64(min(first + _ROWS_AT_ONCE, len(rows)))):
            start, stop = _accepted(rows, row, square, key)
            constant, linear, at = rows[row, _CONSTANT], rows[row, _LINEAR], rows[row, _SUMS]
            part += sums[np.uint64(at + start)] + sums[np.uint64(at + stop + 1)]
            left, right = constant + start * (linear + start * square), constant + stop * (linear + stop * square)
            if start > rows[row, _LOW]:
                above = min(above, left - linear - (2 * start - 1) * square)
            if stop < rows[row, _HIGH]:
                above = min(above, right)
            if start < stop:
                below = max(below, left, right - linear - (2 * stop - 1) * square)
        mass += part
    return 2 * mass, below, above


@kernel
def _attainable(box: Floats, rows: Integers, square: int, key: int) -> int:
    """The first key from `key` on that has a count."""
    least = _NO_KEY
    for row in range(len(rows)):
        start, stop = _accepted(rows, row, square, key)
        for c, step in (start - 1, -1), (stop, 1):
            while rows[row, _LOW] <= c < rows[row, _HIGH]:
                own = rows[row, _CONSTANT] + c * (rows[row, _LINEAR] + c * square)
                if own >= least or box[rows[row, _START] + c]:
                    least = min(least, own)
                    break
                c += step
    return least


@long_kernel(lambda box, *_: 2 * len(box), lambda box, *_: 40 * len(box))
def cut_box(
    box: Floats, sizes: Integers, prefix: Integers, form: Integers, total: float, unit: float, shares: Floats,
    found: Floats,
) -> None:  # fmt: skip
    """Fill `found` with the widest upper tail within each share. Keys must be under 2⁵³.

    The logarithm of the tail falls by about ½ for each `unit` of the key, which starts the search.
    """
    rows, sums, square = _summed_rows(box, sizes, prefix, form)
    width = (rows[:, _HIGH] - rows[:, _LOW]).max()
    error = (len(sizes) ** 2 * sizes.sum() + width + _ROWS_AT_ONCE + len(rows) // _ROWS_AT_ONCE + 4) * ROUNDING
    key, log, slope = int((len(sizes) - 3) * unit), 0.0, -0.5 / unit
    for s in range(len(shares)):
        within, beyond = thresholds(total, error, shares[s])
        inner, outer, tail, steps, wanted = 0, _NO_KEY, 0.0, 0, math.log(shares[s, 0])
        while outer - inner > 1:
            trial = int(min(key + (wanted - log) / slope, 2.0**53))
            if steps >= _SECANT_STEPS:
                trial = min((inner + outer) // 2, 2 * inner + 1)
            trial = min(max(trial, inner + 1), outer - 1)
            mass, below, above = _tail(rows, sums, square, trial)
            if within < mass <= beyond:
                tail = math.nan
                break
            if mass > within:
                inner = above
            else:
                outer, tail = below + 1, mass
            steps = steps + 1 if mass else _SECANT_STEPS
            if mass:
                now = math.log(mass / total)
                if abs(now - log) > 0.02 and (now - log) * (trial - key) < 0:
                    slope = (now - log) / (trial - key)
                key, log = trial, now
        found[s, MASS], found[s, TOTAL] = tail, total
        found[s, BOUND] = _attainable(box, rows, square, outer) if tail > 0 else 0
        found[s, ACCEPTED] = inner if tail > 0 else 0


# ---- Dealing a few equal scores among k groups, for all the boxes of a level at once. Boxes are as in `group_sums`

#: `deal` reduces a cell once, after adding residues whose weights come to less than 2^13.
TIED_PRIME_BITS = 40


@inlined
def _add_weighted(row: Floats, source: Floats, at: int, stride: int, weight: float) -> None:
    if stride == 1:
        ahead = source[at : at + len(row)]
        for c in range(len(row)):
            row[c] += weight * ahead[c]
    elif stride == -1:
        for c in range(len(row)):
            row[c] += weight * source[np.uint64(at - c)]
    else:
        for c in range(len(row)):
            row[c] += weight * source[np.uint64(at + c * stride)]


@long_kernel(lambda after, *_: 4 * len(after))
def deal(
    after: Floats, before: Floats, boxes: Integers, tops: Integers, moves: Integers, views: Integers,
    slabs: Integers, modulus: float,
) -> None:  # fmt: skip
    """W(sizes; u) = Σ_d multinomial(d)·W(sizes − d; u − shift), over the ways d to deal the scores.

    A row of `boxes` has the box's start in `after`, the total of its u, the place of its first u on an axis that all
    the boxes share, and its range of moves. A row of `moves` has the source's start in `before` and the weight; its
    view has each group's shift, and its top and stride in the source. Only the `slabs` of the shared axis are filled.
    In a slab all the boxes read the same part of their sources, which therefore stays in the cache.
    One rounding for each move of a box, and one more.
    """
    k = tops.shape[1]
    u = np.empty(k, np.int64)
    for slab in range(len(slabs)):
        for box in range(len(boxes)):
            start, total, place = boxes[box, 0], boxes[box, 1], boxes[box, 2]
            width, rows = tops[box, k - 2] + 1, 1
            for i in range(1, k - 2):
                rows *= tops[box, i] + 1
            first, last = max(0, slabs[slab, 0] - place), min(tops[box, 0] + 1, slabs[slab, 1] - place)
            for row in range(first * rows, last * rows):
                digits, rest = row, total
                for i in range(k - 3, -1, -1):
                    digits, u[i] = divmod(digits, tops[box, i] + 1)
                    rest -= u[i]
                u[k - 2], u[k - 1] = 0, rest
                low, high = max(0, rest - tops[box, k - 1]), min(width, rest + 1)
                if low >= high:
                    continue
                cells = after[start + row * width : start + row * width + high]
                cells[low:] = 0.0
                for move in range(boxes[box, 3], boxes[box, 4]):
                    a, b, at = low, high, moves[move, 0]
                    for i in range(k):
                        v, top = u[i] - views[move, i, 0], views[move, i, 1]
                        at += v * views[move, i, 2]
                        if i == k - 2:
                            a, b = max(a, -v), min(b, top - v + 1)
                        elif i == k - 1:
                            a, b = max(a, v - top), min(b, v + 1)
                        elif v < 0 or v > top:
                            b = 0
                    if a < b:
                        stride = views[move, k - 2, 2] - views[move, k - 1, 2]
                        _add_weighted(cells[a:b], before, at + a * stride, stride, float(moves[move, 1]))
                if modulus:
                    for c in range(low, high):
                        cells[c] = int(cells[c]) % int(modulus)
