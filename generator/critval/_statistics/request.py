"""Turning a caller's arguments into a statistic, a case, a level and an alternative, or into a clear error."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .._common.inputs import ALTERNATIVES, choice, probability, several
from .._common.words import brief, either
from .._errors import CritvalError, LimitError
from . import find
from .base import Case, Statistic, without_table

# Below this α, or above this size, a float could not report the level, or hold an approximation's moments.
_SMALLEST_ALPHA, _LARGEST_SIZE = Fraction(1, 10**300), 10**12
# The functions' own arguments, which a caller may misspell; and what to write for those of R and SciPy.
_ARGUMENTS = (
    "alpha", "alternative", "method", "continuity", "replications", "seed", "data", "value", "group", "groups", "block",
    "adjust",
)  # fmt: skip
_FROM_ELSEWHERE = {
    "paired": "the test's name says so: signed-rank and sign are for pairs, and mann-whitney for independent samples",
    "exact": 'write method="exact" or method="approximate"',
    "correct": "write continuity=",
    "use_continuity": "write continuity=",
    "zero_method": "signed-rank takes zeros=",
}
_REMEDIES = {
    "approximate": 'method="approximate" (--approximate) gives the large-sample rule',
    "simulated": 'method="simulated" draws arrangements at random',
}


def tabulated_statistic(name: object) -> Statistic:
    statistic = find(name)
    if not statistic.extent.tabulated:
        raise without_table(statistic.name)
    return statistic


def read_alpha(value: Any) -> Fraction:
    alpha = probability(value)
    if alpha < _SMALLEST_ALPHA:
        raise LimitError(f"alpha must be at least 1e-300, not {brief(value)}")
    return alpha


def read_alternative(statistic: Statistic, value: object) -> str:
    aliases = {"two-tailed": "two-sided", "both": "two-sided", **statistic.tails.aliases}
    alternative = choice(value, "alternative", ALTERNATIVES, aliases)
    if alternative not in statistic.tails.alternatives:
        what = f"{statistic.name}, on a table of this size," if statistic.variant == "table" else statistic.name
        size = "large" if statistic.tails.large_only else "small"
        raise CritvalError(
            f"{what} rejects only for {size} {statistic.text.symbol}, whichever way the data depart; "
            f"leave the alternative at two-sided, not {alternative}"
        )
    return alternative


def _remedy(keyword: str, allowed: list[str]) -> str:
    from difflib import get_close_matches

    if keyword in _FROM_ELSEWHERE:
        return f"; {_FROM_ELSEWHERE[keyword]}"
    close = get_close_matches(keyword, [*allowed, *_ARGUMENTS], 1, 0.7)
    if close and close != [keyword]:
        return f"; did you mean {close[0]}?"
    return f"; it takes {either(allowed, 'and')}" if allowed else ""


def check_keywords(name: str, given: Mapping[str, Any], allowed: list[str]) -> None:
    for keyword, value in given.items():
        if value is not None and keyword not in allowed:
            raise CritvalError(f"{name} takes no {keyword}{_remedy(keyword, allowed)}")


def given_parameter(statistic: Statistic, given: Mapping[str, Any], also: tuple[str, ...] = ()) -> Any:
    """The statistic's parameter, or None if it was not given."""
    parameter = statistic.parameter
    check_keywords(statistic.name, given, [*([parameter.name] if parameter else []), *also])
    return None if parameter is None or given.get(parameter.name) is None else parameter.read(given[parameter.name])


def with_default(statistic: Statistic, value: Any) -> Any:
    parameter = statistic.parameter
    if parameter is None or value is not None:
        return value
    if parameter.default is None:
        raise CritvalError(f"{statistic.name} needs {parameter.name}: {parameter.meaning}")
    return parameter.default


def read_sizes(statistic: Statistic, written: Any) -> tuple[int, ...]:
    sizes = statistic.design.read(statistic.name, several(written))
    if max(sizes) > _LARGEST_SIZE:
        limit = f"no method takes more than {_LARGEST_SIZE:,}"
        raise LimitError(f"a sample size of {brief(max(sizes))} is past the limit of {statistic.name} ({limit})")
    statistic.design.check(statistic.name, sizes)
    return sizes


def read_case(statistic: Statistic, sizes: Any, alternative: str, parameters: Mapping[str, Any]) -> Case:
    sizes = read_sizes(statistic, sizes)
    parameter = with_default(statistic, given_parameter(statistic, parameters))
    return Case(sizes, parameter, statistic.tails.is_one_sided(alternative))


def past_limit_remedy(statistic: Statistic) -> str:
    return _REMEDIES[statistic.past_limit]


def limit_near(statistic: Statistic, case: Case) -> str:
    """The limit in words, as the largest study of this shape that is within it.

    The stated limit serves for a single size, and for a caller's own scores or function, which may fit no other sizes.
    """
    design, largest = statistic.design, max(case.sizes)
    if not statistic.extent.shipped or (len(case.sizes) == 1 and statistic.parameter is None):
        return statistic.text.limit

    def scaled(size: int) -> tuple[int, ...]:
        return design.scaled(case.sizes, Fraction(size, largest))

    def is_past(size: int) -> bool:
        return not statistic.within_limit(case._replace(sizes=scaled(size)))

    if is_past(1):
        return f"it does not reach even {design.describe(scaled(1))}"
    within = 1
    while 2 * within < largest and not is_past(2 * within):  # From below, where a trial is quick.
        within *= 2
    within = bisect_left(range(min(2 * within, largest)), True, within + 1, key=is_past) - 1
    return f"for a study of this shape, it reaches {design.describe(scaled(within))}"


def check_limit(statistic: Statistic, case: Case, remedy: str = "") -> None:
    if not statistic.within_limit(case):
        sizes = " × ".join(f"{size:,}" for size in case.sizes[:10])
        remedy = remedy or past_limit_remedy(statistic)
        limit = limit_near(statistic, case)
        raise LimitError(f"size {sizes} is past the limit of {statistic.name} ({limit}); {remedy}")
