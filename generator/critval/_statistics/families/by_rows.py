"""The rank statistics of many data sets at once."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _laws as laws
from ..._common.inputs import LESS, Number
from ..._designs.pairs import is_pratt
from ..._laws import row_tails
from ..._laws.row_tails import MOST_CELLS, MOST_KEYS, MOST_OBSERVATIONS, MOST_STEPS, RowTails
from ..._laws.transforms import Root
from ..._samples.rows import PooledRows, Rows

# Up to this many observations, comparing every pair of every row at once beats sorting each row.
_ALL_PAIRS_TO = 400
# With more observations than this, a row is counted by its own law, whose set-up then costs little beside the counting.
_PAIRINGS_TO = 30


class Counting(NamedTuple):
    """A way to every row's exact tails that makes no law."""

    statistics: NDArray[np.float64]
    #: Takes some rows, and a number for the pattern of each.
    tails: Callable[[NDArray[np.int64], NDArray[np.int64]], RowTails]


class ObservedRows(NamedTuple):
    """A statistic on many data sets."""

    #: Rows that agree in these have the same law.
    patterns: NDArray[Any]
    #: Those that agree in this too have the same value.
    keys: NDArray[Any]
    #: The value in a row that is not degenerate. Without it, each distinct value is observed, with its own notes.
    value: Callable[[int], Number] | None = None
    counting: Counting | None = None
    #: Whether a simulation from one seed is the same for all the rows of a pattern.
    same_draws: bool = True


def _summed(
    patterns: NDArray[Any], scores: NDArray[Any], chosen: NDArray[np.bool_], m: int | None, denominator: int, less: int
) -> ObservedRows:
    """The sum of the chosen scores, less a constant, over a denominator. They are m of all, or else any of them."""
    size, top = scores.shape[1], int(scores.max())
    totals = np.einsum("ij,ij->i", scores if size * top < 2**62 else scores.astype(object), chosen)
    k = size if m is None else min(m, size - m)
    steps = size * k * top * (1 if m is None else k / 4)
    counting = None
    if size <= MOST_OBSERVATIONS and steps <= MOST_STEPS and k * top <= MOST_KEYS:
        counting = Counting((totals - less) / denominator, partial(row_tails.sums, scores, m, totals))
    return ObservedRows(patterns, totals, lambda row: Fraction(int(totals[row]) - less, denominator), counting)


def score_sums(pooled: PooledRows, scores: NDArray[Any], denominator: int | None, less: int = 0) -> ObservedRows:
    """The sum of the first sample's integer scores, less a constant, over a denominator."""
    assert denominator is not None
    return _summed(pooled.ends, scores, pooled.in_first, pooled.sizes[0], denominator, less)


def signs(rows: Rows) -> ObservedRows:
    differences = rows.differences()
    return ObservedRows(np.count_nonzero(differences, axis=1), (differences > 0).sum(axis=1))


def signed_ranks(rows: Rows) -> ObservedRows:
    differences = rows.differences()
    pooled = PooledRows([np.abs(differences)])
    kept = pooled.ascending > 0
    rows.facts.append((pooled.shared & kept).sum(axis=1))
    doubled = pooled.doubled if is_pratt(rows.options) else pooled.doubled - 2 * (~kept).sum(axis=1, keepdims=True)
    positive = np.take_along_axis(differences > 0, pooled.order, axis=1)
    return _summed(np.hstack([pooled.ends, kept[:, :1]]), doubled * kept, positive, None, 2, 0)


def distances(rows: Rows, one_sided: bool) -> ObservedRows:
    """The largest gap between two distribution functions."""
    pooled, exchanged = rows.pooled(), rows.alternative == LESS
    m, n = pooled.sizes[::-1] if exchanged else pooled.sizes
    deviations = np.cumsum(pooled.in_first ^ exchanged, axis=1) * (m + n) - np.arange(1, m + n + 1) * m
    keys = ((deviations if one_sided else np.abs(deviations)) * pooled.ends).max(axis=1)

    def tails(chosen: NDArray[np.int64], labels: NDArray[np.int64]) -> RowTails:
        _, firsts, places = np.unique(labels * (m * n + 1) + keys[chosen], return_index=True, return_inverse=True)
        counted = row_tails.deviations(m, n, not one_sided, pooled.ends[chosen[firsts]], keys[chosen[firsts]])
        return RowTails(*(part[places] for part in counted))

    counting = Counting(keys / (m * n), tails) if m + n <= MOST_OBSERVATIONS else None
    return ObservedRows(pooled.ends, keys, lambda row: Fraction(int(keys[row]), m * n), counting)


def group_squares(rows: Rows, weighted: bool) -> ObservedRows:
    """The squared distances of the groups' rank sums from their means: Kruskal and Wallis's H, or their plain sum."""
    pooled = rows.pooled()
    centred, common = pooled.doubled - pooled.size - 1, math.lcm(*pooled.sizes)
    kind = np.int64 if common * pooled.size**4 < 2**62 else object
    sums = np.add.reduceat(pooled.as_given(centred), np.cumsum([0, *pooled.sizes[:-1]]), axis=1).astype(kind)
    keys = sums**2 @ np.array([common // size if weighted else 1 for size in pooled.sizes], kind)
    squares = (centred**2).sum(axis=1, dtype=kind)

    def value(row: int) -> Fraction:
        key = int(keys[row])
        return Fraction((pooled.size - 1) * key, common * int(squares[row])) if weighted else Fraction(key, 4)

    return ObservedRows(pooled.ends, keys, value)


def block_squares(rows: Rows) -> ObservedRows:
    """The same within blocks, whose order does not matter."""
    pooled, k, (tests, b) = rows.blocks(), len(rows.samples), rows.samples[0].shape
    sums = (pooled.as_given(pooled.doubled) - k - 1).reshape(tests, b, k).sum(axis=1)
    packed = np.packbits(pooled.ends, axis=1)
    ties = np.sort(np.ascontiguousarray(packed).view(f"S{packed.shape[1]}").reshape(tests, b), axis=1)
    keys = (sums.astype(np.int64 if b * b * k**3 < 2**62 else object) ** 2).sum(axis=1)
    return ObservedRows(ties.view(np.uint8), keys, same_draws=False)


def _correlations(
    x: PooledRows, y: PooledRows, keys: NDArray[Any], squares: list[NDArray[Any]], *, products: bool
) -> ObservedRows:
    """Each key over the root of its two squares. It is a sum of products of ranks, or else Kendall's S."""

    def value(row: int) -> Number:
        return Root(Fraction(1, max(1, int(squares[0][row]) * int(squares[1][row])))).times(int(keys[row]))

    observed = ObservedRows(np.hstack([x.ends, y.ends]), keys, value, same_draws=not products)
    if x.size > _PAIRINGS_TO or not (x.tied or y.tied):
        return observed
    reach = (x.size**3 - x.size) // 3 if products else math.comb(x.size, 2)
    # The states are those of the second variable, so it is the one that has fewer.
    ties = np.array([x.tie_lengths(), y.tie_lengths()])
    states = (ties + 1.0).prod(axis=2)
    if states.min(axis=0).max() * 2 * reach > MOST_CELLS:
        return observed
    first, second = np.where((states[0] < states[1])[:, None], ties[::-1], ties)
    alike = squares[0] * squares[1] * (2 * reach + 1) + keys
    _, firsts, places = np.unique(alike, return_index=True, return_inverse=True)
    statistics = np.array([float(value(row)) for row in firsts])[places]
    tails = partial(row_tails.pairings, first, second, products, reach, keys)
    return observed._replace(counting=Counting(statistics, tails))


def rank_correlations(rows: Rows) -> ObservedRows:
    x, y = rows.variables()
    a, b = (variable.as_given(variable.doubled) - x.size - 1 for variable in (x, y))
    squares = [(a * a).sum(axis=1), (b * b).sum(axis=1)]
    return _correlations(x, y, (a * b).sum(axis=1), squares, products=True)


def concordances(rows: Rows) -> ObservedRows:
    x, y = rows.variables()
    a, b = (variable.as_given(np.cumsum(variable.starts, axis=1) - 1) for variable in (x, y))
    if x.size <= _ALL_PAIRS_TO:
        a, b = (np.ascontiguousarray(codes.T, np.int16) for codes in (a, b))
        scores = np.zeros(a.shape[1], np.int64)
        for lag in range(1, x.size):
            scores += (np.sign(a[lag:] - a[:-lag]) * np.sign(b[lag:] - b[:-lag])).sum(axis=0)
    else:
        scores = np.array([laws.concordance.score(*pair) for pair in zip(a, b, strict=True)])
    # An observation makes an untied pair with each one before the first that has its value.
    untied = [np.maximum.accumulate(each.starts * np.arange(x.size), axis=1).sum(axis=1) for each in (x, y)]
    return _correlations(x, y, scores, untied, products=False)
