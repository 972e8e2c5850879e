"""What is asked, and what every answer to it shares."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from .._common.decimals import plain, probability_text, significant, terminating
from .._common.inputs import TWO_SIDED, Number, formattable
from .._statistics import named
from .._statistics.base import Case, Statistic
from .._statistics.request import read_alternative, read_case, tabulated_statistic

# ---- What is being asked: which statistic, at which sizes, against which alternative


def parameter_text(value: Any) -> str:
    return value if isinstance(value, str) else plain(value)


class Question(NamedTuple):
    statistic: Statistic
    case: Case
    alternative: str

    @classmethod
    def read(cls, name: object, sizes: Any, alternative: object, parameters: Mapping[str, Any]) -> Question:
        """From a caller's arguments, checked."""
        statistic = tabulated_statistic(name)
        side = read_alternative(statistic, alternative)
        return cls(statistic, read_case(statistic, sizes, side, parameters), side)

    @property
    def may_be_infinite(self) -> bool:
        return not self.statistic.discrete and self.statistic.null(self.case).support[1] == math.inf

    @property
    def sides(self) -> tuple[int, ...]:
        return self.statistic.tails.sides[self.alternative]

    @property
    def parameters(self) -> dict[str, Any]:
        parameter = self.statistic.parameter
        return {parameter.name: self.case.parameter} if parameter else {}

    @property
    def symbol(self) -> str:
        parameter, text = self.statistic.parameter, self.statistic.text
        if parameter and parameter.is_symbol and self.case.parameter:
            return self.case.parameter
        return (text.one_sided_symbols or {}).get(self.alternative, text.symbol)

    @property
    def hypothesis(self) -> str:
        return self.statistic.text.hypotheses[self.alternative]

    @property
    def sidedness(self) -> str:
        """`two-sided` or `one-sided`; empty where there is no choice."""
        if not self.statistic.tails.directed:
            return ""
        return "two-sided" if self.alternative == TWO_SIDED else "one-sided"

    @property
    def sizes_text(self) -> str:
        parts = [self.statistic.design.describe(self.case.sizes)]
        for name, value in self.parameters.items():
            parts.append(f"{name} as given" if isinstance(value, tuple) else f"{name} = {parameter_text(value)}")
        return ", ".join(parts)

    def heading(self, alpha: float | None = None) -> str:
        at = "" if alpha is None else f", α = {plain(Fraction(str(alpha))) if alpha > 1e-9 else alpha}"
        return f"{self.statistic.text.title}, {self.sizes_text}{at}"

    def context(self, alpha: float | None = None) -> list[str]:
        kind = f" ({self.sidedness})" if self.sidedness else ""
        return [f"{self.heading(alpha)}.", f"Alternative{kind}: {self.hypothesis}."]

    def fields(self) -> dict[str, Any]:
        """The fields with which every result about it begins."""
        return {
            "name": self.statistic.name,
            "sizes": self.case.sizes,
            "parameters": {name: formattable(value) for name, value in self.parameters.items()},
            "alternative": self.alternative,
            "variant": self.statistic.variant,
        }


# ---- What all results share: they print as sentences, display in Jupyter and convert to JSON


def jsonable(value: Any) -> Any:
    if isinstance(value, Answer):
        return value.to_dict()
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else float(value)
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, Mapping):
        return {key: jsonable(item) for key, item in value.items()}
    return [jsonable(item) for item in value] if isinstance(value, (tuple, list)) else value


def value_text(value: Number) -> str:
    """An observed value: exactly where that is short, with a decimal beside a fraction."""
    if value == math.inf:
        return "∞"
    if isinstance(value, float) or value.denominator == 1:
        return plain(value)
    short = terminating(value, 6)
    return short or (f"{value} ≈ {float(value):.6g}" if value.denominator < 10**7 else f"{float(value):.6g}")


def method_text(method: str, standard_error: float | None, error_bound: float | None = None, of: str = "p") -> str:
    if standard_error is not None:
        return f"{method}; the simulation's standard error in {of} is {significant(standard_error, 2)}"
    return method if error_bound is None else f"{method}, bounds within {error_bound:.2g}"


def p_text(
    pvalue: float, is_bound: bool, method: str, standard_error: float | None,
    alpha: float | None = None, large_sample: float | None = None,
) -> str:  # fmt: skip
    if not is_bound:
        return f"p = {probability_text(pvalue, alpha)} ({method_text(method, standard_error)})"
    if large_sample is not None:
        figure = f"≈ {significant(large_sample, 2)}" if large_sample >= 1e-300 else "< 1e-300"
        method += f"; large-sample p {figure}"
    return f"p ≤ {bound_text(pvalue, alpha)} ({method})"


def bound_text(bound: float, alpha: float | None = None) -> str:
    """An upper bound on a probability, rounded up."""
    return probability_text(float(Context(prec=4, rounding=ROUND_CEILING).plus(Decimal(repr(bound)))), alpha)


class Answer:
    def to_dict(self) -> dict[str, Any]:
        """Give the fields as JSON types.

        Returns
        -------
        dict
            What ``--json`` prints. A fraction becomes the nearest float, and infinity None.

        Examples
        --------
        >>> critval.moments("mann-whitney", (3, 3)).to_dict()["variance"]
        5.25
        """
        names = [item.name for item in fields(self) if not item.name.startswith("_")]  # type: ignore[arg-type]
        return {name: jsonable(getattr(self, name)) for name in names}

    def _lines(self) -> list[str]:
        """The answer first, then what it is about."""
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        import html

        first, *rest = map(html.escape, self._lines())
        return f"<p><strong>{first}</strong>{''.join(f'<br>{line}' for line in rest)}</p>"


@dataclass(frozen=True)
class About(Answer):
    """Which test, at which sizes, against which alternative."""

    name: str
    sizes: tuple[int, ...]
    parameters: Mapping[str, Any] = field(hash=False)
    alternative: str
    variant: str | None = field(default=None, kw_only=True)


def question_of(about: About) -> Question:
    statistic, parameter = named(about.name), next(iter(about.parameters.values()), None)
    if about.variant:
        statistic = statistic.variants[about.variant]
    case = Case(about.sizes, parameter, statistic.tails.is_one_sided(about.alternative))
    return Question(statistic, case, about.alternative)
