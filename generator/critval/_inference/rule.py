"""A rejection rule, what it decides, and how its bounds are printed."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from .._common.decimals import probability_text, safe_decimal, supported_places, terminating
from .._common.inputs import Number, Written, simplest
from .._laws.base import HIGH, LOW
from .._statistics.records import Form
from .question import About, method_text, question_of
from .typed import Typed

SIGNS = {LOW: "≤", HIGH: "≥"}


@dataclass(frozen=True)
class Rule(About):
    """A rejection rule: reject when the statistic is ≤ `lower` or ≥ `upper`.

    Attributes
    ----------
    name : str
        The statistic.
    sizes : tuple of int
        The sample sizes.
    parameters : dict
        The statistic's parameter, if it has one.
    alternative : str
        ``"two-sided"``, ``"less"`` or ``"greater"``.
    variant : str or None
        Where data called for another form of the test: ``"groups"``, ``"probabilities"``, ``"discrete"`` or, in
        a `Result`, ``"table"``.
    alpha : float
        The level asked for.
    lower, upper : int, Fraction, float or None
        The bounds, which themselves reject. None where there is no such region. They are exact for a discrete
        statistic.
    attained : float or None
        The true size of the whole rule. None only for an approximate rule whose exact law is out of reach.
    method : str
        ``"exact"``, ``"numerical"``, ``"simulated"`` or ``"approximate"``.
    standard_error : float or None
        The simulation's, in a simulated bound.
    error_bound : float or None
        How far a numerical bound may be from the truth.

    Examples
    --------
    >>> print(critval.critical("mann-whitney", (8, 10)))
    Reject when U ≤ 17 or U ≥ 63 (attained level 0.0434, exact)
    """

    alpha: float
    lower: Number | None
    upper: Number | None
    attained: float | None
    method: str
    standard_error: float | None = None
    error_bound: float | None = None
    # On each side, the nearest attainable value that does not reject.
    _accepted: tuple[Number | None, Number | None] = field(default=(None, None), repr=False, compare=False)

    def rejects(self, statistic: Written) -> bool:
        """Say whether a value of the statistic is in the rejection region.

        Parameters
        ----------
        statistic : int, float, Fraction or str
            The observed value. Text such as ``"7/10"`` is read exactly. A decimal of two or more places means the bound
            if it may have been rounded or cut short from it, and from no value that does not reject.

        Returns
        -------
        bool

        Examples
        --------
        >>> rule = critval.critical("mann-whitney", (8, 10))
        >>> rule.rejects(17), rule.rejects(18)
        (True, False)
        """
        if isinstance(statistic, float) and statistic == math.inf and question_of(self).may_be_infinite:
            return self.upper is not None
        typed = Typed.read(statistic)
        return any(_is_beyond(self, typed, side) for side in bounds_of(self))

    def to_dict(self) -> dict[str, Any]:
        """Give the fields as JSON types.

        Returns
        -------
        dict
            The fields, the bounds as exact text in ``lower_exact`` and ``upper_exact``, and the sentence in ``text``.

        Examples
        --------
        >>> critval.critical("ks-two-sample", (10, 10)).to_dict()["upper_exact"]
        '7/10'
        """
        bounds = {"lower_exact": self.lower, "upper_exact": self.upper}
        texts = {key: str(bound) if isinstance(bound, (int, Fraction)) else None for key, bound in bounds.items()}
        return super().to_dict() | texts | {"text": str(self)}

    def __str__(self) -> str:
        symbol = question_of(self).symbol
        tails = [f"{symbol} {SIGNS[side]} {worded_bound(self, side)}" for side in bounds_of(self)]
        action = f"Reject when {' or '.join(tails)}" if tails else f"No value of {symbol} rejects at this level"
        if self.attained is None:
            return f"{action} ({self.method}; the true level is out of exact reach)"
        kind = "true" if self.method == "approximate" else "attained"
        level = probability_text(self.attained, self.alpha, 3)
        method = method_text(self.method, self.standard_error, self.error_bound, of="the bound")
        return f"{action} ({kind} level {level}, {method})"

    def _lines(self) -> list[str]:
        return [str(self), *question_of(self).context(self.alpha)]


def bounds_of(rule: Rule) -> dict[int, Number]:
    """The bound on each side that has a region."""
    return {side: bound for side, bound in ((LOW, rule.lower), (HIGH, rule.upper)) if bound is not None}


def accepted_by(rule: Rule, side: int) -> Number | None:
    """The nearest attainable value on this side that does not reject."""
    return rule._accepted[side == HIGH]  # noqa: SLF001


def on_one_side(rule: Rule, side: int) -> Rule:
    return replace(rule, lower=None) if side == HIGH else replace(rule, upper=None)


def _is_beyond(rule: Rule, typed: Typed, side: int) -> bool:
    bound = bounds_of(rule)[side]
    if question_of(rule).statistic.discrete and typed.gives(bound) and typed.is_close_to(bound):
        return True
    if isinstance(bound, float):
        return side * (float(typed.value) - bound) >= 0
    if rule.method != "approximate" and typed.gives(bound) != typed.gives(accepted_by(rule, side)):
        return typed.gives(bound)
    return side * (typed.value - bound) >= 0


def undecided(rule: Rule, typed: Typed) -> list[Number]:
    """A bound and the nearest value that does not reject, if the number may have been rounded from either."""
    for side, bound in bounds_of(rule).items():
        accepted = accepted_by(rule, side)
        if accepted is not None and typed.gives(bound) and typed.gives(accepted) and typed.is_short:
            return [bound, accepted]
    return []


def in_region(rule: Rule, values: Any) -> Any:
    """Which of an array of floats reject."""
    bounds = bounds_of(rule)
    return (values <= float(bounds.get(LOW, -math.inf))) | (values >= float(bounds.get(HIGH, math.inf)))


def printed_bound(rule: Rule, side: int, form: Form | None = None) -> str:
    """The bound as a table prints it, perhaps in another form: a decimal that decides as the bound itself does."""
    question, bound, accepted = question_of(rule), bounds_of(rule)[side], accepted_by(rule, side)
    places = question.statistic.layout.places
    if form:
        origin, factor = form.line(rule.sizes)
        bound = origin + factor * bound if isinstance(bound, float) else simplest(Fraction(origin + factor * bound))
        accepted = None if accepted is None else origin + factor * accepted
        side, places = side if factor > 0 else -side, form.places
    if isinstance(bound, float) and isinstance(accepted, float):  # An irrational value of a discrete statistic.
        return safe_decimal(Fraction(str(bound)), Fraction(str(accepted)), upper=side == HIGH, places=places)
    if isinstance(bound, float) or (rule.method == "approximate" and bound.denominator >= 10**7):
        if question.statistic.discrete:
            return f"{float(bound):.{max(6, len(str(int(abs(float(bound))))) + 2)}g}"
        if rule.standard_error is not None:
            places = supported_places(rule.standard_error)
        elif 0 < bound < 0.01:
            places = 3 - math.floor(math.log10(bound))
        return f"{float(bound):.{places}f}"
    if not places and (whole := terminating(bound, 4)):
        return whole
    return safe_decimal(bound, None if accepted is None else Fraction(accepted), upper=side == HIGH, places=places)


def printed_bounds(rule: Rule) -> list[str]:
    """The lower bound and the upper, each empty if there is none."""
    return [printed_bound(rule, side) if side in bounds_of(rule) else "" for side in (LOW, HIGH)]


def worded_bound(rule: Rule, side: int) -> str:
    """The bound as a sentence gives it: with its fraction, if that is short."""
    bound = bounds_of(rule)[side]
    if isinstance(bound, float) or rule.error_bound or bound.denominator >= 10**7:
        return printed_bound(rule, side)
    whole = terminating(bound, 6)
    if whole and (bound.denominator == 1 or not question_of(rule).statistic.layout.places):
        return whole
    return f"{bound} = {whole}" if whole else f"{bound} ≈ {printed_bound(rule, side)}"
