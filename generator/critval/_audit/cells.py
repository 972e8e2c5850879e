"""One printed bound, read one way, beside our rule."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from .._common.inputs import Number
from .._inference.question import question_of
from .._inference.rule import Rule, bounds_of
from .._inference.typed import Typed
from .._laws.base import HIGH, LOW, DiscreteLaw, Law
from .entries import PrintedEntry
from .readings import Units

#: A simulated figure is matched to within this many of its standard errors, beside the printed precision.
STANDARD_ERRORS = 5
_PLACEHOLDER = re.compile(r"(0|-1|-?9{2,})(\.0*)?")


class Cell(NamedTuple):
    entry: PrintedEntry
    rule: Rule
    law: Callable[[], Law]
    units: Units
    #: The side of the statistic that it bounds, and that side's part of α.
    side: int
    share: Fraction
    #: The printed value and one unit in its last place, both as values of the statistic.
    printed: Fraction | None
    unit: Fraction

    @property
    def bound(self) -> Number | None:
        return bounds_of(self.rule).get(self.side)

    @property
    def distance(self) -> Fraction | float:
        """How far the print is from our bound, in the table's units."""
        if self.printed is None or self.bound is None:
            return math.inf
        return abs((self.printed - Fraction(self.bound)) * self.units.factor)

    @property
    def in_span(self) -> bool:
        lowest, highest = question_of(self.rule).statistic.null(question_of(self.rule).case).support
        return self.printed is not None and lowest <= self.printed <= highest

    def stands_for_dash(self) -> bool:
        """Whether the statistic cannot reach the number, which either rejects nothing or is a placeholder like 999."""
        if self.printed is None or self.entry.printed is None:
            return False
        placeholder = _PLACEHOLDER.fullmatch(self.entry.printed)
        if not question_of(self.rule).statistic.discrete:
            return bool(placeholder) and not self.in_span
        rounding = self.unit / 2 if "." in self.entry.printed else 0
        return any(
            not self.law().tail(side, self.printed - side * rounding).mass
            for side in ((LOW, HIGH) if placeholder else (self.side,))
        )

    def tail(self, value: Number | None) -> Fraction:
        chance = None if value is None else self.law().tail(self.side, Fraction(value))
        return Fraction(chance.mass, chance.total) if chance else Fraction(0)

    def meant(self) -> Fraction | None:
        """The attainable value that the print was rounded or cut short from, or else the print as it stands."""
        law = self.law()
        if self.printed is None or not self.entry.printed or not isinstance(law, DiscreteLaw):
            return self.printed
        written = Typed.read(self.entry.printed)
        typed = Typed(self.printed, *sorted(map(self.units.statistic, (written.low, written.high))))
        return typed.within(typed.meanings(law))

    def shows(self, value: Number | None) -> bool:
        """Whether the print is this value to its own precision: the nearest figure, or the next on the safe side."""
        if value is None or self.printed is None:
            return value is None and self.printed is None
        gap = abs(self.printed - Fraction(value))
        if gap <= self.unit / 2 + STANDARD_ERRORS * (self.rule.standard_error or 0) + (self.rule.error_bound or 0):
            return True
        return (
            gap < self.unit
            and question_of(self.rule).statistic.discrete
            and self.tail(self.printed) == self.tail(value)
        )

    def bound_at(self, share: Fraction) -> Fraction | None:
        law = self.law()
        bound = law.cuts(self.side, [share])[0].bound
        return None if bound is None else Fraction(bound) / law.scale.denominator

    def accepted(self) -> Fraction:
        """The most extreme attainable value that does not reject."""
        law: Any = self.law()
        side, end = self.side, law.highest if self.side == HIGH else law.lowest
        start = end if self.bound is None else int(law.scale.key(Fraction(self.bound))) - side
        return law.scale.value(law.attainable(-side, start))
