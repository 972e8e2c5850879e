"""What a statistic that is already worked out means: its p-value, and what a rule makes of it."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable
from dataclasses import astuple, dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, Unpack

from .._common.decimals import plain, probability_text
from .._common.inputs import TWO_SIDED, Number, Written, simplest
from .._common.progress import doing
from .._errors import CritvalError
from .._laws.base import DiscreteLaw, Law
from .._laws.tuning import A_FEW_SECONDS
from .._statistics import Name
from .._statistics.base import Case, Statistic
from .._statistics.methods import is_exact_lookup, look_up
from . import recent
from .critical_values import Sizes
from .judging import judge, with_two_sided_rule
from .keywords import Alternative, Parameters
from .question import About, Question, bound_text, p_text, question_of, value_text
from .rule import Rule, bounds_of, undecided
from .typed import Typed, neighbours

# ---- The p-value of a statistic that is already worked out, and whether it can have that value


def support_of(statistic: Statistic, case: Case, law: Law) -> tuple[Number, Number]:
    if isinstance(law, DiscreteLaw):
        return law.scale.value(law.lowest), law.scale.value(law.highest)
    return statistic.null(case).support


def allowed_range(test: Statistic, support: tuple[Number, Number]) -> tuple[Number, Number]:
    """A value that is too small for a test that rejects when large is harmless: its p-value is 1."""
    return min(support[0], 0) if test.tails.large_only else support[0], support[1]


def check_possible(question: Question, support: tuple[Number, Number], value: Number, slack: float) -> None:
    least, most = allowed_range(question.statistic, support)
    if not least <= value + Fraction(slack) or value - Fraction(slack) > most:
        ends = f"{plain(least)} and {'∞' if most == math.inf else plain(most)}"
        raise CritvalError(f"{question.symbol} lies between {ends} at these sizes; it cannot be {plain(value)}")


@dataclass(frozen=True, eq=False)
class PValue(About):
    """The p-value of an observed statistic. It compares, rounds and formats as that number, which ``float()`` gives.

    Attributes
    ----------
    name, sizes, parameters, alternative, variant
        As in `Rule`.
    statistic : int, Fraction or float
        The observed value.
    pvalue : float
        For a two-sided test with two tails, the smaller tail doubled and capped at 1.
    method : str
        ``"exact"``, ``"numerical"``, ``"simulated"`` or ``"approximate"``.
    is_bound : bool
        Whether `pvalue` is only an upper bound: it is too small for a float, or no simulated value was as extreme.
    standard_error : float or None
        The simulation's, in a simulated p-value.
    notes : tuple of str
        Anything else that a reader should know.
    large_sample_pvalue : float or None
        A rougher approximation's p-value, where the usual one gave only a bound.

    Examples
    --------
    >>> float(critval.pvalue("sign", 10, 9, "greater"))
    0.0107421875
    >>> found = critval.pvalue("mann-whitney", (8, 10), 17)
    >>> found <= 0.05, f"{found:.3f}"
    (True, '0.043')
    """

    statistic: Number
    pvalue: float
    method: str
    is_bound: bool = False
    standard_error: float | None = None
    notes: tuple[str, ...] = ()
    large_sample_pvalue: float | None = None
    # Whether the first note is printed before the answer.
    _warns: bool = field(default=False, repr=False, compare=False)

    def __float__(self) -> float:
        return self.pvalue

    def __round__(self, places: int | None = None) -> float:
        return round(self.pvalue, places)

    def __format__(self, spec: str) -> str:
        return format(self.pvalue, spec) if spec else str(self)

    def __hash__(self) -> int:
        return hash(self.pvalue)

    def __eq__(self, other: object) -> bool:
        """Two results are equal if they answer the same question alike."""
        return astuple(self) == astuple(other) if isinstance(other, PValue) else self._compared(operator.eq, other)

    def __lt__(self, other: Any) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: Any) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: Any) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: Any) -> bool:
        return self._compared(operator.ge, other)

    def _compared(self, relation: Callable[[float, Any], bool], other: Any) -> bool:
        """A level such as 1/20 is rounded as the p-value was, so that equality counts."""
        return relation(self.pvalue, float(other) if isinstance(other, (PValue, Fraction, Decimal)) else other)

    def _lines(self) -> list[str]:
        question, first = question_of(self), int(self._warns)
        answer = p_text(self.pvalue, self.is_bound, self.method, self.standard_error, None, self.large_sample_pvalue)
        answer = f"{question.symbol} = {value_text(self.statistic)}, {answer}"
        return [*self.notes[:first], answer, *question.context(), *self.notes[first:]]


class Meaning(NamedTuple):
    """The value that a typed statistic is taken for, and what to say of that."""

    value: Fraction
    notes: tuple[str, ...] = ()
    #: Whether the statistic cannot take it, which is said before the answer.
    impossible: bool = False


def meaning(question: Question, law: DiscreteLaw, typed: Typed) -> Meaning:
    found, symbol = typed.meanings(law), question.symbol
    value, slack = typed.within(found), law.error_bound or 0

    def with_p(values: list[Fraction], joint: str) -> str:
        verdicts = (judge(law, question.sides, each, slack) for each in values)
        texts = (f"p ≤ {bound_text(v.pvalue)}" if v.is_bound else f"p = {probability_text(v.pvalue)}" for v in verdicts)
        return joint.join(f"{value_text(each)} ({text})" for each, text in zip(values, texts, strict=True))

    if len(found) > 1:
        several = f"Several values of {symbol} give {plain(typed.value)}, from {with_p(found, ' to ')}"
        return Meaning(value, (f"{several}; give more places to tell them apart.",))
    if found and not typed.is_close_to(value):
        return Meaning(value, (f"{plain(typed.value)} is read as {value_text(value)}, the one value that gives it.",))
    if found or slack or not law.lowest <= law.scale.key(value) <= law.highest:
        return Meaning(value)
    nearest = with_p(neighbours(law, value), " and ")
    return Meaning(value, (f"Without ties {symbol} cannot take this value; the nearest are {nearest}.",), True)


@doing("finding the p-value")
def pvalue(
    name: Name, sizes: Sizes, statistic: Written, alternative: Alternative = TWO_SIDED, *, method: str = "exact",
    continuity: bool = True, two_sided: str = "doubled", **parameters: Unpack[Parameters],
) -> PValue:  # fmt: skip
    """Find the p-value of an observed statistic, for data without ties.

    It is at most α just when the rule that `critical` gives at α rejects.

    Parameters
    ----------
    name : str
        The statistic, such as ``"mann-whitney"``.
    sizes : int or sequence of int
        The sample sizes, first sample first.
    statistic : int, float, Fraction or str
        The observed value. Text such as ``"7/10"`` is read exactly. A decimal of two or more places that only one
        attainable value rounds to, or starts with, means that value.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        The two-sided p-value is the smaller tail doubled, and capped at 1.
    method : {"exact", "approximate"}, default "exact"
        ``"approximate"`` uses the large-sample distribution.
    continuity : bool, default True
        Whether a normal approximation is corrected for continuity.
    two_sided : {"doubled", "likelihood"}, default "doubled"
        For ``fisher`` and ``binomial``, ``"likelihood"`` adds up the outcomes no likelier than the one seen, as R and
        SciPy do. That p-value goes with the rule of `run_test` under the same option, not with that of `critical`.
    **parameters
        The statistic's own parameter, as in `critical`.

    Returns
    -------
    PValue
        With ``pvalue`` and ``method``.

    Raises
    ------
    CritvalError
        If the value is impossible at these sizes, or another argument cannot be used.
    LimitError
        If the sizes are past the statistic's limit, or need more memory than is free.

    Examples
    --------
    >>> found = critval.pvalue("mann-whitney", (3, 3), 0, "less")
    >>> found.pvalue, found.method
    (0.05, 'exact')
    """
    question = Question.read(name, sizes, alternative, parameters)
    test, case, _ = question
    Typed.read(0 if statistic == math.inf else statistic)  # A mistyped value is refused before the law is counted.
    law = recent.law_of(test, case) if is_exact_lookup(test, method) else look_up(test, case, False, continuity).law
    return pvalue_of(question, law, statistic, two_sided)


def pvalue_of(question: Question, law: Law, statistic: Written, two_sided: str = "doubled") -> PValue:
    infinite = isinstance(statistic, float) and statistic == math.inf and question.may_be_infinite
    typed = Typed.read(Fraction(sys.float_info.max) if infinite else statistic)
    test, case, _ = question
    value, notes, impossible = meaning(question, law, typed) if isinstance(law, DiscreteLaw) else Meaning(typed.value)
    slack = (law.error_bound or 0.0) if isinstance(law, DiscreteLaw) else 0.0
    check_possible(question, support_of(test, case, law), value, slack)
    if slack:
        notes += (f"The scores are rounded, which moves {question.symbol} by at most {slack:.2g}; p allows for that.",)
    verdict = with_two_sided_rule(question, judge(law, question.sides, value, slack), two_sided)
    return PValue(
        **question.fields(),
        statistic=simplest(value) if test.discrete else math.inf if infinite else float(value),
        pvalue=verdict.pvalue,
        method=verdict.method,
        is_bound=verdict.is_bound,
        standard_error=verdict.standard_error,
        notes=(*notes, *verdict.notes()),
        large_sample_pvalue=verdict.large_sample_pvalue(),
        _warns=impossible,
    )


# ---- What a rule makes of a typed statistic

# An extreme value that was rounded as it was typed may lie this far outside the range.
_ROUNDED_BY = 0.005


class Decision(NamedTuple):
    value: Fraction
    #: None if the number has too few places to tell.
    reject: bool | None
    notes: tuple[str, ...]
    lines: list[str]


def _meaning(rule: Rule, typed: Typed) -> Meaning:
    """From the law, where the number needs it and it is quick. The rule alone is enough for the decision."""
    statistic, case, _ = question = question_of(rule)
    if not statistic.discrete or rule.method == "approximate" or (statistic.integer and typed.value % 1 == 0):
        return Meaning(typed.value)
    route = statistic.limited(case).tabulated()
    if route.cost <= A_FEW_SECONDS / 4 and route.fits(A_FEW_SECONDS):
        return meaning(question, route.build(), typed)
    near = [bound for bound in bounds_of(rule).values() if typed.gives(bound) and bound != typed.value]
    return Meaning(typed.value, tuple(f"{plain(typed.value)} may stand for {value_text(bound)}." for bound in near))


def decide(rule: Rule, written: str) -> Decision:
    question, typed = question_of(rule), Typed.read(written)
    value, notes, impossible = _meaning(rule, typed)
    check_possible(question, question.statistic.null(question.case).support, value, _ROUNDED_BY)
    reject: bool | None = rule.rejects(written)
    verdict = "reject" if reject else "do not reject"
    if rivals := undecided(rule, typed):
        bound, accepted = map(value_text, rivals)
        reject, verdict = None, f"give more places, as it may be {bound}, which rejects, or {accepted}, which does not"
    line = f"{question.symbol} = {value_text(value)}: {verdict}."
    return Decision(value, reject, notes, [*notes, line] if impossible else [line, *notes])
