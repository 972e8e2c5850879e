"""Critical values at given sizes: from a stored table, a law or an approximation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, Unpack

from .._common.inputs import TWO_SIDED, Written
from .._common.progress import doing
from .._laws.base import Law
from .._statistics import Name
from .._statistics.base import Case
from .._statistics.methods import checked_law, is_exact_lookup, look_up
from .._statistics.request import check_limit, read_alpha
from . import recent
from .judging import rule_of_law, rule_of_row
from .keywords import Alternative, Parameters
from .question import Question
from .rule import Rule

Sizes = int | Iterable[int]


def _stored_rule(question: Question, alpha: Fraction) -> Rule | None:
    from .._tables.shipped import stored_row

    statistic, case, alternative = question
    check_limit(statistic, case)
    row = stored_row(statistic, case, alpha, alternative)
    return rule_of_row(question, row) if row else None


@doing("finding the critical values")
def _counted_rule(question: Question, alpha: Fraction, law_of: Callable[[Case], Law] | None = None) -> Rule:
    statistic, case, _ = question
    law = law_of(case) if law_of else checked_law(statistic, case)
    return rule_of_law(question, alpha, law)


def exact_rule(question: Question, alpha: Fraction, law_of: Callable[[Case], Law] | None = None) -> Rule:
    """From the stored table if it has them, and otherwise from the law."""
    return _stored_rule(question, alpha) or _counted_rule(question, alpha, law_of)


@doing("finding the critical values")
def find_rule(question: Question, alpha: Written, method: str = "exact", continuity: bool = True) -> Rule:
    (statistic, case, _), level = question, read_alpha(alpha)
    if is_exact_lookup(statistic, method):
        return exact_rule(question, level)
    chosen = look_up(statistic, case, exact=False, continuity=continuity)
    return rule_of_law(question, level, chosen.law, chosen.exact_law)


def computed_rule(name: str, sizes: Sizes, alpha: Fraction, alternative: str, **parameters: Any) -> Rule:
    """As `critical`, but never from a stored table: at small sizes, counting is quicker than loading Arrow."""
    question = Question.read(name, sizes, alternative, parameters)
    return _counted_rule(question, alpha)


def critical(
    name: Name, sizes: Sizes, alpha: Written = 0.05, alternative: Alternative = TWO_SIDED, *, method: str = "exact",
    continuity: bool = True, **parameters: Unpack[Parameters],
) -> Rule:  # fmt: skip
    """Find the critical values of a test, for data without ties.

    The rule is read from the shipped table, or computed if it is not there. Each tail is the widest whose null
    probability is at most its share of `alpha`, so the true level is never above `alpha`.

    Parameters
    ----------
    name : str
        The statistic, such as ``"mann-whitney"``. ``critval list`` names them all.
    sizes : int or sequence of int
        The sample sizes, first sample first.
    alpha : float, Fraction or str, default 0.05
        The level, as the decimal that is written: ``0.05``, ``"5%"`` and ``Fraction(1, 20)`` are the same.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        ``"less"`` is the hypothesis that the first sample is the smaller, or the less spread out. A two-sided test
        gives each tail half of `alpha`.
    method : {"exact", "approximate"}, default "exact"
        ``"approximate"`` gives the large-sample rule, with its true level where that is in reach.
    continuity : bool, default True
        Whether a normal approximation is corrected for continuity.
    **parameters
        The statistic's own parameter, if it has one: ``p`` (binomial), ``q`` (median), ``cells`` (chi-square),
        ``scores`` (linear-rank) or ``form`` (kruskal-wallis).

    Returns
    -------
    Rule
        Reject when the statistic is ≤ ``lower`` or ≥ ``upper``.

    Raises
    ------
    CritvalError
        If an argument cannot be used.
    LimitError
        If the sizes are past the statistic's limit, or need more memory than is free.

    See Also
    --------
    pvalue : The p-value of an observed statistic.
    run_test : A test on the data themselves, exact with ties.

    Examples
    --------
    >>> rule = critval.critical("mann-whitney", (8, 10), alpha=0.05)
    >>> rule.lower, rule.upper, round(rule.attained, 4)
    (17, 63, 0.0434)
    >>> print(critval.critical("binomial", 20, "1%", "greater", p=0.25))
    Reject when X ≥ 11 (attained level 0.00394, exact)
    """
    key = recent.key_of(sizes, name, alpha, alternative, method, continuity, *parameters, *parameters.values())
    if rule := recent.recall(key):
        return rule
    question, level = Question.read(name, sizes, alternative, parameters), read_alpha(alpha)
    if not is_exact_lookup(question.statistic, method):
        return find_rule(question, alpha, method, continuity)
    stamp = recent.stamp_of(question.statistic.name)
    if (rule := _stored_rule(question, level)) is None:
        return _counted_rule(question, level)
    recent.keep(key, stamp, rule)
    return rule
