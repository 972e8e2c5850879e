"""Choosing the method of an answer: exact, simulated or approximate. Every answer's law comes from `choose`."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from .. import _laws as laws
from .._common.inputs import choice, count
from .._errors import CritvalError, ExactReachError, LimitError
from .._laws.base import Law
from .._laws.null import Null
from .._laws.route import Route, check_memory, memory_shortage
from .._laws.tuning import A_FEW_SECONDS, A_MINUTE
from .base import Case, Statistic
from .request import check_limit, past_limit_remedy, read_alpha

_METHODS = ("auto", "exact", "approximate", "simulated")
_AUTO_REMEDY = "method auto approximates or simulates, and says which"
# Replications when none are named; the fewest that `auto` will settle for; the most that may be asked for.
_USUAL, _FEWEST, _MOST = 100_000, 20_000, 100_000_000
# A draw is held in its block, among all the draws, and sorted.
_DRAW_BYTES = 24


class Settings(NamedTuple):
    alpha: Fraction = Fraction(1, 20)
    method: str = "auto"
    continuity: bool = True
    replications: int | None = None
    seed: int = 0
    #: Whether only the sizes are known. `exact` then means the method of the statistic's tables.
    is_lookup: bool = False

    @classmethod
    def read(
        cls, alpha: Any = 0.05, method: str = "auto", continuity: bool = True, replications: Any = None, seed: Any = 0
    ) -> Settings:
        return cls(
            alpha=read_alpha(alpha),
            method=choice(method, "method", _METHODS, {"monte-carlo": "simulated", "numerical": "exact"}),
            continuity=continuity,
            replications=None if replications is None else count(replications, "replications"),
            seed=count(seed, "seed", 0),
        )

    @property
    def budget(self) -> float:
        """The nanoseconds that an exact law may take."""
        return A_MINUTE if self.method == "exact" or self.is_lookup else A_FEW_SECONDS


class Choice(NamedTuple):
    law: Law
    #: Gives the way to the exact law, whether or not that was followed.
    route: Callable[[], Route]
    budget: float
    #: Why this law was chosen.
    notes: tuple[str, ...] = ()

    def exact_law(self) -> Law | None:
        """The law that gives an approximate rule's true level, if it is within the budget."""
        return self.route().build() if self.route().fits(self.budget) else None


def _replications(sampler: laws.simulated.Sampler, settings: Settings, tails: int) -> int | None:
    """How many draws to simulate; None if `auto` cannot afford enough."""
    weight, needed = sampler.weight, math.ceil(100 * tails / settings.alpha)
    affordable = int(laws.simulated.USUAL_WEIGHT / weight) // 1000 * 1000
    wanted = settings.replications or max(min(_USUAL, affordable), needed, _FEWEST)
    if settings.method == "auto" and not settings.replications:
        return wanted if wanted <= min(affordable, _MOST // 10) else None
    if wanted > _MOST or wanted * weight > laws.simulated.MOST_WEIGHT:
        most = min(_MOST, int(laws.simulated.MOST_WEIGHT / weight))
        raise LimitError(
            f"the limit on these data is {most:,} replications; use fewer, a larger alpha or the approximation"
        )
    check_memory(wanted * _DRAW_BYTES, f"a simulation of {wanted:,} replications", "use fewer")
    return wanted


def out_of_reach(statistic: Statistic, limit: str) -> ExactReachError:
    return ExactReachError(
        f"these data are past the limit of the exact {statistic.name} test ({limit}); {_AUTO_REMEDY}"
    )


def choose(statistic: Statistic, null: Null, settings: Settings, tails: int = 1) -> Choice:
    """Make the law that the settings call for.

    `auto` counts exactly if that takes a few seconds. If not, it simulates, unless the samples are large or the draws
    would take too long. Otherwise it approximates, by a series in the moments if there is one.

    `tails` is how many the test has, since each needs enough draws of its own.
    """
    method, notes = settings.method, list[str]()
    is_tabulated = settings.is_lookup and method == "exact"
    route = cache(null.tabulated if is_tabulated else partial(null.route, settings.budget))
    # A statistic whose own law is simulated gives that one, unless other draws are asked for.
    if method == statistic.method == "simulated" and not settings.replications and route().is_within(A_MINUTE):
        method = "exact"

    if method == "exact" or (method == "auto" and route().fits(A_FEW_SECONDS)):
        if route().cost == math.inf and not is_tabulated:
            raise out_of_reach(statistic, statistic.text.limit)
        remedy = past_limit_remedy(statistic) if is_tabulated else _AUTO_REMEDY
        check_memory(route().memory, f"the exact distribution of {statistic.name} at these sizes", remedy)
        return Choice(route().build(), route, settings.budget)
    if method == "auto":
        lacking = memory_shortage(route().memory) if route().is_within(A_FEW_SECONDS) else None
        notes.append(f"The exact distribution would take {lacking or 'more than a few seconds'}.")

    curve = partial(null.series if null.series and method != "approximate" else null.approximate, settings.continuity)
    if method == "simulated" and null.sampler is None:
        raise CritvalError(f"{statistic.name} has no simulated method, as its exact one reaches further")
    is_drawn = method == "simulated" or (method == "auto" and not null.large)
    if null.sampler and is_drawn and (replications := _replications(sampler := null.sampler(), settings, tails)):
        law = laws.simulated.SimulatedLaw(sampler.run(replications, [settings.seed]), statistic.discrete)
        # Where no draw is as extreme as the data, the approximation gives a figure beside the bound.
        law.rougher = None if statistic.method == "simulated" else curve
        notes.append(f"Monte Carlo, with {replications:,} replications from seed {settings.seed}.")
        return Choice(law, route, settings.budget, tuple(notes))

    return Choice(curve(), route, settings.budget, tuple(notes))


def is_exact_lookup(statistic: Statistic, method: str) -> bool:
    """Read a look-up's method. `exact` stands for the statistic's own, which the answer names."""
    aliases = {statistic.method: "exact", "auto": "exact"}
    return choice(method, "method", ("exact", statistic.past_limit), aliases) == "exact"


def look_up(statistic: Statistic, case: Case, exact: bool = True, continuity: bool = True) -> Choice:
    """The same choice, from the sizes alone."""
    if exact:
        check_limit(statistic, case)
    settings = Settings(method="exact" if exact else "approximate", continuity=continuity, is_lookup=True)
    return choose(statistic, statistic.limited(case), settings)


def checked_law(statistic: Statistic, case: Case) -> Law:
    """The law of a table's cell, unless it is past the limit or would not fit in memory."""
    return look_up(statistic, case).law
