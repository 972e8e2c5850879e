"""Critical values, p-values, distributions and moments at given sizes."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ._decimals import plain
from ._errors import CritvalError
from ._inputs import TWO_SIDED, Number, Written, choice, exact, simplest
from ._laws.base import HIGH, LOW, DiscreteLaw, Law
from ._request import check_limit, read_alpha, read_alternative, read_case, tabulated_statistic
from ._results import Distribution, Moments, PValue, Rule, parameters_of, value_text
from ._rules import method_of, p_error, p_value, rule_from
from ._statistics.base import A_MINUTE, Case, Statistic

Sizes = int | Iterable[int]


def _is_approximate(statistic: Statistic, method: str) -> bool:
    """`exact` stands for the statistic's own method, which the answer names."""
    return (
        choice(method, "method", ("exact", "approximate"), {statistic.method: "exact", "auto": "exact"})
        == "approximate"
    )


def exact_rule(statistic: Statistic, case: Case, alpha: Fraction, alternative: str) -> Rule:
    from ._tables.shipped import stored_rule

    check_limit(statistic, case)
    stored = stored_rule(statistic, case, alpha, alternative)
    return stored or rule_from(statistic, case, alpha, alternative, statistic.law(case), statistic.error_bound(case))


def critical(
    name: str, sizes: Sizes, alpha: Written = 0.05, alternative: str = TWO_SIDED, *,
    method: str = "exact", continuity: bool = True, **parameters: Any,
) -> Rule:  # fmt: skip
    """The rejection rule at level `alpha`: read from the shipped table, or computed if it is not there.

    `method="approximate"` gives the large-sample rule; `continuity` applies to the normal ones.
    `parameters` is the statistic's own, if it has one: `p`, `q`, `cells`, `scores` or `form`.
    """
    statistic = tabulated_statistic(name)
    level, alternative = read_alpha(alpha), read_alternative(statistic, alternative)
    case = read_case(statistic, sizes, alternative, parameters)
    if not _is_approximate(statistic, method):
        return exact_rule(statistic, case, level, alternative)
    in_reach = statistic.within_limit(case) and statistic.cost(case) <= A_MINUTE
    truth = (lambda: statistic.law(case)) if in_reach else None
    return rule_from(statistic, case, level, alternative, statistic.approximation(case, continuity), truth=truth)


def _meant(written: Any, value: Fraction, law: DiscreteLaw) -> Fraction:
    """A float, or its digits, cannot hold 5/6: within rounding of a value that the law has, it means that value."""
    if isinstance(written, (int, Fraction)) or "/" in str(written):
        return value
    key = min(max(round(law.scale.key(value)), law.lowest), law.highest)
    nearest = min((law.scale.value(law.attainable(side, key)) for side in (LOW, HIGH)), key=lambda v: abs(v - value))
    return nearest if abs(nearest - value) <= min(abs(value) / 10**12, Fraction(1, 1000)) else value


def _span(statistic: Statistic, case: Case, law: Law) -> tuple[Number, Number]:
    if isinstance(law, DiscreteLaw):
        return law.scale.value(law.lowest), law.scale.value(law.highest)
    return statistic.span(case)


def allowed_span(test: Statistic, span: tuple[Number, Number]) -> tuple[Number, Number]:
    """A value that is too small for a test that rejects when large is harmless: its p-value is 1."""
    return min(span[0], 0) if test.large_only else span[0], span[1]


def check_possible(test: Statistic, symbol: str, span: tuple[Number, Number], value: Number, slack: float) -> None:
    least, most = allowed_span(test, span)
    if not least <= value + Fraction(slack) or value - Fraction(slack) > most:
        raise CritvalError(
            f"{symbol} lies between {plain(least)} and {plain(most)} at these sizes; it cannot be {plain(value)}"
        )


def pvalue(
    name: str, sizes: Sizes, statistic: Written, alternative: str = TWO_SIDED, *,
    method: str = "exact", continuity: bool = True, **parameters: Any,
) -> PValue:  # fmt: skip
    """The p-value of an observed statistic, for data without ties. Other arguments are those of `critical`."""
    test = tabulated_statistic(name)
    alternative = read_alternative(test, alternative)
    case, value = read_case(test, sizes, alternative, parameters), exact(statistic, "the statistic")
    if _is_approximate(test, method):
        law = test.approximation(case, continuity)
    else:
        check_limit(test, case)
        law = test.law(case)
    symbol, slack, notes = test.symbol_for(alternative, case.parameter), 0.0, []
    if isinstance(law, DiscreteLaw):
        value, slack = _meant(statistic, value, law), test.error_bound(case) or 0.0
    check_possible(test, symbol, _span(test, case, law), value, slack)
    if slack:
        notes.append(f"The scores are rounded, which moves {symbol} by at most {slack:.2g}; p allows for that.")
    elif isinstance(law, DiscreteLaw) and law.scale.key(value) >= law.lowest:
        below, above = (
            law.scale.value(law.attainable(side, side * -(-side * law.scale.key(value) // 1))) for side in (LOW, HIGH)
        )
        if below != above:
            notes.append(
                f"Without ties {symbol} cannot take this value; the nearest are {value_text(below)} and "
                f"{value_text(above)}."
            )
    p, is_bound = p_value(test, alternative, law, value, slack).reported()
    return PValue(
        test.name, case.sizes, parameters_of(test, case), alternative,
        simplest(value) if test.discrete else float(value), p, method_of(law, slack), is_bound,
        p_error(test, alternative, law, p), tuple(notes),
    )  # fmt: skip


def null(name: str, sizes: Sizes, alternative: str = TWO_SIDED, **parameters: Any) -> Distribution:
    """The exact null distribution of a discrete statistic. `alternative` matters only in choosing D⁺ or D⁻ over D."""
    statistic = tabulated_statistic(name)
    case = read_case(statistic, sizes, read_alternative(statistic, alternative), parameters)
    if not statistic.discrete:
        raise CritvalError(f"{statistic.name} is continuous, so it has no counts; use critical or pvalue")
    check_limit(statistic, case)
    law = statistic.law(case)
    assert isinstance(law, DiscreteLaw)
    keys, counts = law.counts()
    value = law.scale.numerator if law.scale.denominator == 1 else lambda key: simplest(law.scale.value(key))
    method = method_of(law, statistic.error_bound(case))
    return Distribution(statistic.name, case.sizes, [value(key) for key in keys], counts, sum(counts), method)


def moments(name: str, sizes: Sizes, alternative: str = TWO_SIDED, **parameters: Any) -> Moments:
    """The exact mean and variance of a discrete statistic; for Lehmann's T, its third moment and β₁ too."""
    statistic = tabulated_statistic(name)
    case = read_case(statistic, sizes, read_alternative(statistic, alternative), parameters)
    found = statistic.moments(case)
    if len(found) == 3 and found[1]:
        found = (*found, found[2] ** 2 / found[1] ** 3)
    return Moments(*map(simplest, found))
