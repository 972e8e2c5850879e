"""The null distribution of a sum of scores, given the data's own scores."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from .. import _laws as laws
from .._laws.base import Law
from .base import Null

if TYPE_CHECKING:
    from .._laws.sums import SignedSums, Sums

#: A sum of ranks is near enough to normal when each sample has this many observations outside the largest tie.
ENOUGH = 50


def sum_null(sums: Sums | SignedSums, large: bool, step: Fraction | None = None) -> Null:
    def approximate(continuity: bool) -> Law:
        return laws.approximate.normal(sums.moments(), sums.span(), sums.scale, continuity, step)

    return Null(sums.cost, sums.law, approximate, sums.sampler, large)
