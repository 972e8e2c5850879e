"""Choosing how a test on data is judged: exactly, by simulation or by an approximation."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from .. import _laws as laws
from .._common.inputs import Number, choice, count
from .._errors import CritvalError, ExactReachError, LimitError
from .._laws.base import Law
from .._laws.route import check_room, shortage
from .._laws.tuning import A_FEW_SECONDS, A_MINUTE
from .._samples.observations import Observations
from .._statistics.base import Null, Statistic
from .._statistics.request import check_memory, read_alpha

_METHODS = ("auto", "exact", "approximate", "simulated")
# Replications when none are named; the fewest that `auto` will settle for; the most that may be asked for.
_USUAL, _FEWEST, _MOST = 100_000, 20_000, 100_000_000
# A draw is held in its block, among all the draws, and sorted.
_DRAW_BYTES = 24
#: From a value of the statistic to the law that judges it.
LawAt = Callable[[Number], Law]


class Settings(NamedTuple):
    alpha: Fraction
    method: str
    continuity: bool
    replications: int | None
    seed: int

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


def _replications(null: Null, settings: Settings, tails: int) -> int | None:
    """How many draws to simulate; None if `auto` cannot afford enough."""
    assert null.sampler is not None
    weight, needed = null.sampler().weight, math.ceil(100 * tails / settings.alpha)
    affordable = int(laws.simulated.USUAL_WEIGHT / weight) // 1000 * 1000
    wanted = settings.replications or max(min(_USUAL, affordable), needed, _FEWEST)
    if settings.method == "auto" and not settings.replications:
        return wanted if wanted <= min(affordable, _MOST // 10) else None
    if wanted > _MOST or wanted * weight > laws.simulated.MOST_WEIGHT:
        most = min(_MOST, int(laws.simulated.MOST_WEIGHT / weight))
        raise LimitError(
            f"the limit on these data is {most:,} replications; use fewer, a larger alpha or the approximation"
        )
    check_room(wanted * _DRAW_BYTES, f"a simulation of {wanted:,} replications", "use fewer")
    return wanted


def out_of_reach(statistic: Statistic, limit: str) -> ExactReachError:
    return ExactReachError(
        f"these data are past the limit of the exact {statistic.name} test ({limit}); "
        "method auto approximates or simulates, and says which"
    )


def chosen_law(
    statistic: Statistic, data: Observations, null: Null, settings: Settings
) -> tuple[LawAt, tuple[str, ...]]:
    """The law, and the notes that say why it was chosen."""
    method, notes = settings.method, list[str]()
    if (
        method == "simulated"
        and statistic.method == "simulated"
        and not settings.replications
        and null.exact.is_within(A_MINUTE)
    ):
        method = "exact"
    if method == "exact" or (method == "auto" and null.exact.fits(A_FEW_SECONDS)):
        if null.exact.cost == math.inf:
            raise out_of_reach(
                statistic, f"{statistic.text.limit}; less with ties" if data.tied else statistic.text.limit
            )
        check_memory(statistic, null.exact.memory, "method auto approximates or simulates, and says which")
        law = ((method == "auto" and null.exact.promptly) or null.exact.build)()
        return lambda _: law, ()
    if method == "auto":
        lacking = shortage(null.exact.memory) if null.exact.is_within(A_FEW_SECONDS) else None
        notes.append(f"The exact distribution would take {lacking or 'more than a few seconds'}.")
    if method == "simulated" and null.sampler is None:
        raise CritvalError(f"{statistic.name} has no simulated method, as its exact one reaches further")
    if null.sampler and (method == "simulated" or (method == "auto" and not null.large)):
        replications = _replications(null, settings, len(statistic.tails.sides[data.alternative]))
        if replications:
            draws = null.sampler().run(replications, [settings.seed])
            notes.append(f"Monte Carlo, with {replications:,} replications from seed {settings.seed}.")
            discrete = statistic.discrete
            return lambda value: laws.simulated.SimulatedLaw(draws, float(value) if discrete else None), tuple(notes)
    law = null.approximate(settings.continuity)
    return lambda _: law, (*notes, *null.approximation_notes)
