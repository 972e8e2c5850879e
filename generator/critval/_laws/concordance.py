"""Kendall's S over all pairings of two variables, given the ties in each. Jonckheere's count is S with the group as x.

If one variable has no ties the law is a Gaussian multinomial. If one has two values, S is a rank sum. Otherwise the
tables with these margins are counted, row by row.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property, reduce

import numpy as np

from .._kernels.arithmetic import FLOAT_BITS, Floats, Integers, lattice_paths, one
from .._kernels.concordance import PRIME_BITS, deal_row, scores
from . import tuning
from .base import DiscreteLaw, Scale
from .enumerated import KernelLaw
from .null import ENOUGH, Null
from .partitions import GaussianMultinomial, ProductLaw
from .route import NO_ROUTE, Route, cheapest
from .simulated import Sampler
from .subset_sums import Sums

# A count of tables: the most observations, so that a binomial coefficient is a float; and the most states.
_MOST_OBSERVATIONS, _MOST_STATES = 1000, 2e7
_EMPTY_SPAN = (1 << 40, -(1 << 40))


def untied_pairs(counts: Integers) -> int:
    return (int(counts.sum()) ** 2 - int(counts @ counts)) // 2


def score(x: Integers, y: Integers) -> int:
    """S, from each observation's place among the distinct values of each variable."""
    return int(scores(y[np.argsort(x)][None, :], np.bincount(x), int(y.max()) + 1)[0])


def in_order(groups: Mapping[int, int], scale: Scale) -> Route:
    """The pairs in order among groups of untied values. `groups` says how many there are of each size."""
    return ProductLaw(GaussianMultinomial(groups), scale).route()


def _rescaled(scale: Scale, least: int, step: int) -> Scale:
    """From a scale for S, the one for the key of S = least + step·key."""
    return Scale(scale.numerator(least), scale.step * step, scale.denominator)


class _Tables:
    """The tables with these margins. The work grows with Π(column + 1), and hardly with the number of rows."""

    def __init__(self, rows: Integers, columns: Integers) -> None:
        self._rows, self._columns, self._ends = rows, columns, np.cumsum(rows)
        self._size, self._reach = int(rows.sum()), min(untied_pairs(rows), untied_pairs(columns))

    @cached_property
    def _row_pairs(self) -> Integers:
        """The pairs from different rows among the first 0, 1, 2, ... items."""
        return np.append(0, np.cumsum(np.repeat(self._ends - self._rows, self._rows)))

    def route(self, scale: Scale) -> Route:
        def law() -> DiscreteLaw:
            roundings = len(self._rows) * self._size + len(self._columns) * (self._size + len(self._rows))
            return KernelLaw(self._run, roundings, self._total(), _rescaled(scale, -self._reach, 1), bits=PRIME_BITS)

        if (
            self._size > _MOST_OBSERVATIONS
            or math.prod((self._columns + 1).tolist()) > _MOST_STATES
            or self._total().bit_length() > FLOAT_BITS
        ):
            return NO_ROUTE
        states = reduce(np.convolve, (np.ones(column + 1) for column in self._columns))
        share = (np.arange(self._size + 1) / self._size) ** 2
        cells = states * (2 * np.minimum(self._row_pairs, untied_pairs(self._columns) * share) + 1)
        wanted = np.repeat(self._ends, self._rows) - np.arange(self._size)
        moves = np.minimum(wanted[:, None], self._columns / 2).sum(axis=1)
        bands = [cells[end - row : end + 1].sum() for row, end in zip(self._rows, self._ends, strict=True)]
        cost = tuning.TABLE_ADD * float((cells + 100 * states)[:-1] @ moves) + tuning.TABLE_CELL * sum(bands)
        return Route("tables with given margins", cost, 12 * max(bands) + 64 * states.sum(), law).capped(
            2 * tuning.A_MINUTE
        )

    def _total(self) -> int:
        return math.prod(map(math.comb, self._ends.tolist(), self._rows.tolist()))

    def _run(self, modulus: float) -> Floats:
        levels, squares = np.zeros(1, np.int64), np.zeros(1, np.int64)
        for column in self._columns:
            digit = np.arange(column + 1)[:, None]
            levels, squares = (digit + levels).ravel(), (digit**2 + squares).ravel()
        order = np.argsort(levels.astype(np.int16), kind="stable")
        firsts = np.append(0, np.cumsum(np.bincount(levels)))
        # |S| is at most the pairs from different rows, and at most those from different columns.
        reaches = np.minimum((levels**2 - squares) // 2, self._row_pairs[levels])[order]
        choices = lattice_paths(int(self._columns.max()), int(self._columns.max()), 1.0, modulus)
        places, done, done_spans = np.empty_like(order), np.array([one(modulus)]), np.array([[0, 1]])
        for start, end in zip((self._ends - self._rows).tolist(), self._ends.tolist(), strict=True):
            band = slice(firsts[start], firsts[end + 1])
            states, edges = order[band], np.append(0, np.cumsum(2 * reaches[band] + 1))
            places[states] = np.arange(len(states))
            counts, spans = np.zeros(edges[-1]), np.tile(_EMPTY_SPAN, (len(states), 1))
            counts[: len(done)], spans[: len(done_spans)] = done, done_spans
            centres = edges[:-1] + reaches[band]
            deal_row(counts, centres, spans, states, places, self._columns, (start, end), choices, modulus)
            full = firsts[end] - firsts[start]
            done, done_spans = counts[edges[full] :].copy(), spans[full:]
            del counts
        return done


def variance_of_score(x: Integers, y: Integers) -> Fraction:
    """Of S, given how often each value occurs (Kendall 1947)."""
    n = int(x.sum())

    def untied(counts: Integers, k: int) -> int:
        """The ordered sets of k observations that are not all tied."""
        ties = zip(*(each.tolist() for each in np.unique(counts, return_counts=True)), strict=True)
        return math.perm(n, k) - sum(times * math.perm(tie, k) for tie, times in ties)

    terms = (
        Fraction(untied(x, k) * untied(y, k), weight * math.perm(n, k)) for k, weight in ((2, 2), (3, 9)) if k <= n
    )
    return sum(terms, Fraction(0))


def null(x: Integers, y: Integers, scale: Scale) -> Null:
    """Of the statistic `scale` of S. `x` and `y` say how often each value occurs, and neither is constant."""
    # The variable with fewer values is the one to draw, and the only one that can be tied alone.
    few, many = sorted((x, y), key=len)
    size, reach = int(x.sum()), min(untied_pairs(x), untied_pairs(y))
    both_tied = len(many) < size
    lattice = _rescaled(scale, -reach, 1 if both_tied else 2)

    def route(budget: float) -> Route:
        if not both_tied:
            return in_order(Counter(few.tolist()), lattice)
        if len(few) == 2:
            centred = 2 * np.cumsum(many) - many - size
            return Sums(np.repeat(centred, many), int(few[1]), scale).route(budget)
        return cheapest(_Tables(many, few).route(scale), _Tables(few, many).route(scale))

    def sampler() -> Sampler:
        codes, origin, unit = np.repeat(np.arange(len(few)), few), float(scale.value(0)), float(scale.spacing)

        def draw(rng: np.random.Generator, count: int) -> Floats:
            return origin + unit * scores(rng.permuted(np.tile(codes, (count, 1)), axis=1), many, len(few))

        return Sampler(draw, size * (25 + 5 * len(few).bit_length()))

    return Null(
        route=route,
        support=(scale.value(-reach), scale.value(reach)),
        lattice=lattice,
        moments=lambda: (scale.value(0), variance_of_score(x, y) * scale.spacing**2),
        step=2 * scale.spacing,  # Exchanging two neighbours moves S by 2.
        sampler=sampler,
        large=(size - int(x.max())) * (size - int(y.max())) / size >= 4 * ENOUGH,
    )
