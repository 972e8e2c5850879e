"""Null distributions given the data's own scores."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from ... import _laws as laws
from ..._laws.base import Law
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

    def law(self, case: Case) -> Law:
        raise without_table(self.name)


def sum_null(sums: Sums | SignedSums, large: bool, step: Fraction | None = None) -> Null:
    def approximate(continuity: bool) -> Law:
        return laws.approximate.normal(sums.moments(), sums.span(), sums.scale, continuity, step)

    return Null(sums.cost, sums.law, approximate, sums.sampler, large, memory=sums.memory)
