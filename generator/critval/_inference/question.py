"""What is being asked: which statistic, at which sizes, against which alternative."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from .._common.decimals import plain
from .._common.inputs import TWO_SIDED
from .._common.ratio import formattable
from .._statistics.base import Case, Statistic
from .._statistics.request import read_alternative, read_case, tabulated_statistic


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
        return not self.statistic.discrete and self.statistic.span(self.case)[1] == math.inf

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
