"""A way to an exact law, with what it would take; and the choice among such ways."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from .._errors import LimitError
from .base import Law
from .tuning import A_FEW_SECONDS, A_MINUTE

# Work that needs no more bytes than this is assumed to fit, so a small case never asks the system what is free.
_SMALL = 5e7


class Route(NamedTuple):
    """An algorithm applied to one case. Nothing is counted until `build` is called."""

    #: The algorithm, as the literature names it.
    name: str
    #: Nanoseconds on one core for a p-value and a rule; infinite if the case is out of the algorithm's reach.
    cost: float
    #: Roughly the most bytes that are held at once. A few megabytes count as 0.
    memory: float
    build: Callable[[], Any]
    #: How many times the time budget is accepted for this algorithm. See `tuning`.
    budget_factor: float = 1

    def is_within(self, budget: float) -> bool:
        return self.cost < math.inf and self.cost <= budget * self.budget_factor

    def fits(self, budget: float) -> bool:
        """Whether it is done within the budget, in the memory that is free."""
        return self.is_within(budget) and not memory_shortage(self.memory)

    def capped(self, budget: float = A_MINUTE) -> Route:
        """The same route, out of reach if it takes longer than the budget."""
        return self if self.is_within(budget) else self._replace(cost=math.inf)

    def then(self, change: Callable[[Any], Law]) -> Route:
        """The route to a law that follows from this one at no cost."""
        return self._replace(build=lambda: change(self.build()))


def _refuse() -> Law:
    raise LimitError("the exact distribution is out of reach at these sizes")


NO_ROUTE = Route("none", math.inf, 0, _refuse)


def known(law: Law) -> Route:
    """The route to a law that needs no counting."""
    return Route("closed form", 0, 0, lambda: law)


def cheapest(*routes: Route) -> Route:
    """The quickest of the routes that `auto` would wait for; or else that `exact` would; or else of all."""
    return min(
        routes, key=lambda route: (not route.is_within(A_FEW_SECONDS), not route.is_within(A_MINUTE), route.cost)
    )


def memory_shortage(needed: float) -> str | None:
    """If so many bytes are not free, words that say so."""
    if needed <= _SMALL:
        return None
    from .._common import machine

    free = machine.available()
    return None if needed <= free else f"about {needed / 1e9:.3g} GB of memory, and {free / 1e9:.3g} GB is free"


def check_memory(needed: float, what: str, remedy: str) -> None:
    if words := memory_shortage(needed):
        raise LimitError(f"{what} needs {words}; {remedy}")
