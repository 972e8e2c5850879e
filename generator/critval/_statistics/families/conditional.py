"""Null distributions given the data's own scores."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from ... import _laws as laws
from ..._laws.base import Law
from ..._laws.route import Route, cheapest
from ..._laws.tuning import A_FEW_SECONDS, A_MINUTE, AT_ONCE
from ..base import Case, Null, Statistic, without_table
from ..records import NO_TABLE

if TYPE_CHECKING:
    from ..._laws.subset_sums import SignedSums, Sums

#: A sum of ranks is near enough to normal when each sample has this many observations outside the largest tie.
ENOUGH = 50


class OnDataOnly(Statistic):
    """A statistic whose law depends on the data throughout, so that it has no table."""

    extent = NO_TABLE

    def within_limit(self, case: Case) -> bool:
        return False

    def route(self, case: Case) -> Route:
        raise without_table(self.name)


def quickest(sums: Sums | SignedSums, method: str) -> Route:
    """The cheapest of counting all the scores, their tallies or those outside a huge tie, and of a Fourier sum."""
    counting, (scores, drawn) = sums.route, sums.urn
    if counting.is_within(AT_ONCE):
        return counting
    if drawn is not None:
        counting = cheapest(counting, laws.few_values.tally_route(scores, drawn, sums.scale))
    if counting.cost > A_FEW_SECONDS / 10 and drawn is not None and scores.dtype != object:
        counting = cheapest(counting, laws.few_values.HugeTie(scores, drawn, sums.scale).route())
    if counting.is_within(AT_ONCE) or method == "simulated" or not laws.tied_sums.TiedSumLaw.takes(scores):
        return counting
    # A caller who insists on `exact` will wait longer.
    wait = 10 * A_MINUTE if method == "exact" else A_FEW_SECONDS
    reserve = counting.build if counting.fits(wait) else None
    law = laws.tied_sums.TiedSumLaw(scores, drawn, sums.scale, min(wait, 4 * counting.cost), reserve)
    return cheapest(counting, law.route().capped(2 * wait))


def sum_null(sums: Sums | SignedSums, method: str, large: bool, step: Fraction | None = None) -> Null:
    def approximate(continuity: bool) -> Law:
        return laws.approximate.normal(sums.moments(), sums.span(), sums.scale, continuity, step)

    return Null(quickest(sums, method), approximate, sums.sampler, large)
