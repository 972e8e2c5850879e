"""The description of a null distribution: all the ways to it, before any of them is followed."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import _laws as laws
from .._common.inputs import Number
from .base import IDENTITY, Law, Scale
from .route import NO_ROUTE, Route
from .tuning import A_MINUTE, MOMENT_SERIES

if TYPE_CHECKING:
    from .simulated import Sampler

#: A sum of ranks is near enough to normal when each sample has this many observations outside the largest tie.
ENOUGH = 50


def no_route(budget: float) -> Route:
    return NO_ROUTE


class Null(NamedTuple):
    """A statistic's null distribution, with ties or without. Making one computes nothing.

    `_statistics/methods.py` chooses among the methods that it offers.
    """

    #: The way to the exact law, given a time budget in nanoseconds. Where no formula foretells the cost, the counting
    #: is tried within the budget, and the route comes back already followed.
    route: Callable[[float], Route] = no_route
    #: No value lies outside this range.
    support: tuple[Number, Number] = (0, math.inf)
    #: Every value lies on this.
    lattice: Scale = IDENTITY
    #: The mean, the variance and, if there is a formula for it, the third central moment.
    moments: Callable[[], tuple[Fraction, ...]] | None = None
    #: The textbook's large-sample law, if that is not the normal one. It takes whether to correct for continuity.
    approximation: Callable[[bool], Law] | None = None
    #: The normal law's correction for continuity is half of this, or else half of the lattice's spacing.
    step: Fraction | None = None
    #: A curve fitted to the exact moments. Tables and `auto` use it past exact reach. It takes the same argument.
    series: Callable[[bool], Law] | None = None
    sampler: Callable[[], Sampler] | None = None
    #: Whether the samples are large enough for `auto` to prefer an approximation to a simulation.
    large: bool = False

    def approximate(self, continuity: bool) -> Law:
        """The textbook's large-sample law."""
        if self.approximation:
            return self.approximation(continuity)
        assert self.moments
        mean, variance, *_ = self.moments()
        correction = (self.step or self.lattice.spacing) / 2 if continuity else 0
        deviation, curve = laws.transforms.Root(variance).value, laws.approximate.NORMAL
        return laws.approximate.Approximation(curve, mean, deviation, self.support, correction, self.lattice)

    def tabulated(self) -> Route:
        """The way to the law that a table is cut from: the exact one, or past its reach the series."""
        route = self.route(A_MINUTE)
        if route is NO_ROUTE and self.series:
            return Route("series of moments", MOMENT_SERIES, 0, partial(self.series, True))
        return route

    def then(self, change: Callable[[Any], Law]) -> Null:
        """The same, with this change to its exact law."""
        return self._replace(route=lambda budget: self.route(budget).then(change))

    def capped(self) -> Null:
        """The same, with its exact law out of reach if that takes more than a minute."""
        return self._replace(route=lambda budget: self.route(budget).capped())
