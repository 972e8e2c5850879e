"""The largest |z| among the rank-sum tests of all pairs of groups (Steel 1960; Dwass 1960; Critchlow and Fligner 1991).

Each pair is ranked by itself and standardised given its own ties. The observations are dealt to the groups from the
lowest, a tie at a time. A state holds each group's count so far and, for each pair, S and T: S is the comparisons that
the first wins less those that it loses, and T is Σ(t³ − t) over the pair's ties. Then, with N = m + n,

    z² = 3S²N(N − 1) / (mn(N³ − N − T)).

Equal states are merged, and their counts are exact integers.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._kernels.arithmetic import Floats, Integers
from . import tuning
from .base import HIGH, Law, Scale, multinomial
from .enumerated import CountedLaw
from .null import Null
from .route import NO_ROUTE, Route, memory_shortage

_STATE_BYTES = 64
# The exact law is not tried for more groups or observations than these.
_MOST_GROUPS, _MOST_VALUES = 6, 1000


def squared_z(score: int, tied: int, m: int, n: int) -> Fraction:
    """0 where all the pair's values are equal."""
    size = m + n
    return Fraction(3 * score**2 * size * (size - 1), m * n * (size**3 - size - tied) or 1)


def _shares(tie: int, sizes: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Each way to share out a tie among groups of these sizes."""
    first, *others = sizes
    for taken in range(max(0, tie - sum(others)), min(tie, first) + 1):
        yield from ((taken, *rest) for rest in (_shares(tie - taken, others) if others else [()]))


def _merged(states: Integers, counts: NDArray[Any]) -> tuple[Integers, NDArray[Any]]:
    order = states.argsort(kind="stable")
    states = states[order]
    firsts = np.flatnonzero(np.diff(states, prepend=-1))
    return states[firsts], np.add.reduceat(counts[order], firsts)


class PairMaxima(NamedTuple):
    """The statistic is the largest z²."""

    sizes: Sequence[int]
    #: How often each distinct value occurs, from the lowest.
    ties: Sequence[int]

    @property
    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(range(len(self.sizes)), 2))

    def _digits(self) -> tuple[list[int], list[int]]:
        """The bases and the place values of a state: the counts, then each pair's S + mn, then each pair's T/6."""
        sizes = [(self.sizes[g], self.sizes[h]) for g, h in self.pairs]
        most_tied = sum(t**3 - t for t in self.ties)
        bases = [n + 1 for n in self.sizes] + [2 * m * n + 1 for m, n in sizes]
        bases += [min(most_tied, (m + n) ** 3) // 6 + 1 for m, n in sizes]
        return bases, [math.prod(bases[:place]) for place in range(len(bases))]

    def _rough_states(self) -> int:
        """Over the whole deal: as if there were no ties, or else as if no states merged."""
        k, untied = len(self.sizes), math.prod(self.sizes[g] * self.sizes[h] + 1 for g, h in self.pairs)
        deals = math.prod(math.comb(tie + k - 1, tie) for tie in sorted(self.ties)[:-1])
        return k * min(untied * sum(self.sizes), deals, multinomial(self.sizes))

    def _moves(self, states: Integers, tie: int) -> Iterator[tuple[NDArray[np.intp], Integers, int]]:
        """For each way to share out the tie: the states that have room for it, what they become, and how often."""
        (bases, places), k, pairs = self._digits(), len(self.sizes), self.pairs
        dealt = [states // places[g] % bases[g] for g in range(k)]
        for share in _shares(tie, self.sizes):
            fits = np.flatnonzero(np.logical_and.reduce([dealt[g] <= self.sizes[g] - share[g] for g in range(k)]))
            # A new value beats every earlier one of another group, so the change is linear in the counts.
            step, slopes = sum(share[g] * places[g] for g in range(k)), [0] * k
            for pair, (g, h) in enumerate(pairs):
                step += ((share[g] + share[h]) ** 3 - share[g] - share[h]) // 6 * places[k + len(pairs) + pair]
                slopes[h] += share[g] * places[k + pair]
                slopes[g] -= share[h] * places[k + pair]
            yield fits, states[fits] + step + sum(slopes[g] * dealt[g][fits] for g in range(k)), multinomial(share)

    def null(self) -> Null:
        return Null(route=self._route, approximation=self._approximation, sampler=self._sampler, large=True)

    def _route(self, budget: float) -> Route:
        """The route, already followed; or none. How far states merge is known only by trying, within the budget."""
        k = len(self.sizes)
        if k > _MOST_GROUPS or sum(self.sizes) > _MOST_VALUES or self._rough_states() * tuning.PAIR_STATE > budget:
            return NO_ROUTE
        bases, places = self._digits()
        if math.prod(bases) >= 2**63:
            return NO_ROUTE
        states = np.array([sum(bases[d] // 2 * places[d] for d in range(k, k + len(self.pairs)))])
        counts, cost = np.ones(1, np.int64 if multinomial(self.sizes) < 2**63 else object), 0.0
        for tie in self.ties:
            moved, weights, made = [], [], 0
            for fits, reached, ways in self._moves(states, tie):
                moved.append(reached)
                weights.append(counts[fits] * ways)
                made += len(fits)
                cost += tuning.PAIR_SHARE + k * len(states) + len(fits) * tuning.PAIR_STATE
                if cost > budget or memory_shortage(made * _STATE_BYTES):
                    return NO_ROUTE
            states, counts = _merged(np.concatenate(moved), np.concatenate(weights))
        return Route("states of all pairs", cost, 0, lambda: self._law(states, counts))

    def _law(self, states: Integers, counts: NDArray[Any]) -> Law:
        (bases, places), k, pairs = self._digits(), len(self.sizes), self.pairs
        squares, which = [], []
        for pair, (g, h) in enumerate(pairs):
            score, tied = (states // places[d] % bases[d] for d in (k + pair, k + len(pairs) + pair))
            base, m, n = bases[k + pair], self.sizes[g], self.sizes[h]
            kinds, inverse = np.unique(tied * base + np.abs(score - m * n), return_inverse=True)
            squares.append([squared_z(kind % base, 6 * (kind // base), m, n) for kind in kinds.tolist()])
            which.append(inverse)
        values = sorted(set[Fraction]().union(*squares))
        rank = {value: place for place, value in enumerate(values)}
        ranks = [np.array([rank[z] for z in each])[inverse] for each, inverse in zip(squares, which, strict=True)]
        largest, counts = _merged(np.maximum.reduce(ranks), counts)
        unit = math.lcm(*(values[place].denominator for place in largest))
        return CountedLaw([int(values[place] * unit) for place in largest], counts.tolist(), Scale(denominator=unit))

    def _approximation(self, continuity: bool) -> Law:
        """√2·|z| is at most the range of k normal values, in large groups."""
        above, point = laws.approximate.normal_range(len(self.sizes)).tails[HIGH]
        curve = laws.approximate.Curve(
            {HIGH: (lambda square: above(math.sqrt(2 * square)), lambda p: point(p) ** 2 / 2)}
        )
        return laws.approximate.Approximation(curve, 0, 1, (0, math.inf))

    def _sampler(self) -> laws.simulated.Sampler:
        sizes, k, starts = self.sizes, len(self.sizes), np.cumsum([0, *self.ties[:-1]])
        groups = np.repeat(np.arange(k), sizes)

        def draw(rng: np.random.Generator, count: int) -> Floats:
            dealt, largest = rng.permuted(np.tile(groups, (count, 1)), axis=1), np.zeros(count)
            tallies = [np.add.reduceat(dealt == g, starts, axis=1, dtype=float) for g in range(k)]
            leads = [2 * each.cumsum(axis=1) - each - n for each, n in zip(tallies, sizes, strict=True)]
            for g, h in self.pairs:
                size, both = sizes[g] + sizes[h], tallies[g] + tallies[h]
                spread = np.maximum(float(size) ** 3 - (both**3).sum(axis=1), 1) * sizes[g] * sizes[h]
                largest = np.maximum(
                    largest, (tallies[g] * leads[h]).sum(axis=1) ** 2 * (3 * size * (size - 1)) / spread
                )
            return largest

        return laws.simulated.Sampler(draw, 30 * k * len(groups) + 10 * k * k * len(starts))
