"""Turning a caller's arguments into a statistic, a case, a level and an alternative, or into a clear error."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ._errors import CritvalError, LimitError
from ._inputs import ALTERNATIVES, brief, choice, count, either, probability, several
from ._statistics import find
from ._statistics.base import Case, Statistic
from ._statistics.pitman import ON_DATA_ONLY

# Past these, a float could not report the level, or hold an approximation's moments.
_SMALLEST_ALPHA, _LARGEST_SIZE, _MOST_GROUPS = Fraction(1, 10**300), 10**12, 1000


def tabulated_statistic(name: object) -> Statistic:
    statistic = find(name)
    if not statistic.tabulated:
        raise CritvalError(ON_DATA_ONLY)
    return statistic


def read_alpha(value: Any) -> Fraction:
    alpha = probability(value)
    if alpha < _SMALLEST_ALPHA:
        raise LimitError(f"alpha must be at least 1e-300, not {brief(value)}")
    return alpha


def read_alternative(statistic: Statistic, value: object) -> str:
    alternative = choice(value, "alternative", ALTERNATIVES, {"two-tailed": "two-sided", "both": "two-sided"})
    if alternative not in statistic.hypotheses:
        raise CritvalError(
            f"{statistic.name} rejects only for large {statistic.symbol}, whichever way the data depart; "
            f"leave the alternative at two-sided, not {alternative}"
        )
    return alternative


def check_keywords(name: str, given: Mapping[str, Any], allowed: list[str]) -> None:
    for keyword, value in given.items():
        if value is not None and keyword not in allowed:
            raise CritvalError(
                f"{name} takes no {keyword}" + (f"; it takes {either(allowed, 'and')}" if allowed else "")
            )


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


def read_case(statistic: Statistic, sizes: Any, alternative: str, parameters: Mapping[str, Any]) -> Case:
    sizes, names = several(sizes), statistic.size_names
    if len(sizes) != len(names) if names else not 2 <= len(sizes) <= _MOST_GROUPS:
        wanted = {0: f"from 2 to {_MOST_GROUPS:,} group sizes", 1: "one size (n)", 2: "two sizes (m and n)"}[len(names)]
        raise CritvalError(f"{statistic.name} takes {wanted}, not {len(sizes)}")
    parameter = with_default(statistic, given_parameter(statistic, parameters))
    case = Case(tuple(count(size, "a sample size") for size in sizes), parameter, statistic.is_one_sided(alternative))
    if max(case.sizes) > _LARGEST_SIZE:
        raise LimitError(
            f"a sample size of {brief(max(case.sizes))} is past the limit of {statistic.name} ({statistic.limit})"
        )
    statistic.check(case)
    return case


def check_limit(statistic: Statistic, case: Case) -> None:
    if not statistic.within_limit(case):
        sizes = " × ".join(f"{size:,}" for size in case.sizes[:10])
        raise LimitError(
            f"size {sizes} is past the limit of {statistic.name} ({statistic.limit}); "
            'method="approximate" (--approximate) gives the large-sample rule'
        )
