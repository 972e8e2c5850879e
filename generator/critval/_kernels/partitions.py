"""Laws whose generating function is a product of factors (1 − q^a)/(1 − q^b): U and the signed-rank sum."""

from __future__ import annotations

import numpy as np

from .arithmetic import ROUNDING, UNIT, Floats, Integers, add_into
from .compiling import inlined, long_kernel
from .thresholds import cut_cumulative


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
    """
    for j in range(columns[0], columns[1]):
        for i in range(first, min(first + len(rows), j + 1)):
            row = rows[i - first]
            fewer = below[j - columns[0]] if i == first else rows[i - first - 1]
            length = i * j // 2 + 1
            if i == j:
                known = i * (j - 1) // 2 + 1
                row[:known] = fewer[:known]
            _extend(row, i * (j - 1), paths[i, j - 1], length)
            if length > j:
                add_into(row[j:length], fewer[: length - j], 0.0)
            cut_cumulative(row[:length], i * j, paths[i, j], (i + j + 2) ** 2 * ROUNDING, shares, found[i, j])
            if i == first + len(rows) - 1:
                kept = above[j - columns[0]]
                for u in range(length):
                    kept[u] = row[u]


@long_kernel(lambda largest, *_: largest**3 / 4)
def signed_rank_sweep(largest: int, shares: Floats, found: Floats) -> None:
    """Cut the law of T⁺ for n = 1..largest from F(n, t) = F(n − 1, t) + F(n − 1, t − n) (Wilcoxon 1945).

    Cumulative counts, lower half only: n²/4 additions and two roundings a step.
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
        for start in range(b, reach, b):
            end = min(reach, start + b)
            _combine(series[start:end], series[start - b : end - b], modulus, False)
    total = 0
    for k in range(length):
        total += series[k]
        total = total - modulus if total >= modulus else total
        series[k] = total
    return series
