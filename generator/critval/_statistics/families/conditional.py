"""Null distributions given the data's own scores."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ... import _laws as laws
from ..._laws.base import DiscreteLaw, Law
from ..._laws.room import shortage
from ..base import A_FEW_SECONDS, A_MINUTE, Case, Null, Statistic, without_table
from ..records import NO_TABLE

if TYPE_CHECKING:
    from ..._laws.subset_sums import SignedSums, Sums

#: A sum of ranks is near enough to normal when each sample has this many observations outside the largest tie.
ENOUGH = 50
# Counting that costs no more than this is done without looking for another way.
_AT_ONCE = 5e6


class OnDataOnly(Statistic):
    """A statistic whose law depends on the data throughout, so that it has no table."""

    extent = NO_TABLE

    def within_limit(self, case: Case) -> bool:
        return False

    def law(self, case: Case) -> Law:
        raise without_table(self.name)


class Route(NamedTuple):
    """A way to an exact law."""

    cost: float
    memory: float
    law: Callable[[], DiscreteLaw]


def _counting(sums: Sums | SignedSums) -> Route:
    """Count all the scores; or, if that is slow and one tie holds most of them, only the others."""
    scores, drawn = sums.urn
    if sums.cost > A_FEW_SECONDS / 10 and drawn is not None and scores.dtype != object:
        beside = laws.huge_tie.HugeTie(scores, drawn, sums.scale)
        if beside.cost < sums.cost:
            return Route(beside.cost, beside.memory, beside.law)
    return Route(sums.cost, sums.memory, sums.law)


def quickest(sums: Sums | SignedSums, method: str) -> Route:
    """Counting, or else a Fourier sum where that is cheaper. A caller who insists on `exact` will wait longer."""
    counting, (scores, drawn) = _counting(sums), sums.urn
    if counting.cost <= _AT_ONCE or method == "simulated" or not laws.tied_sums.TiedSumLaw.takes(scores):
        return counting
    patience = 10 * A_MINUTE if method == "exact" else A_FEW_SECONDS
    reserve = counting.law if counting.cost <= patience and not shortage(counting.memory) else None
    law = laws.tied_sums.TiedSumLaw(scores, drawn, sums.scale, min(patience, 4 * counting.cost), reserve)
    return Route(law.cost, 0, lambda: law) if law.cost < min(counting.cost, 2 * patience) else counting


def sum_null(sums: Sums | SignedSums, method: str, large: bool, step: Fraction | None = None) -> Null:
    def approximate(continuity: bool) -> Law:
        return laws.approximate.normal(sums.moments(), sums.span(), sums.scale, continuity, step)

    route = quickest(sums, method)
    return Null(route.cost, route.law, approximate, sums.sampler, large, memory=route.memory)
