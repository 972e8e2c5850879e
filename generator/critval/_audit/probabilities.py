"""Checking a table of probabilities: either tail, or single values."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple

from .._common.inputs import TWO_SIDED, exact
from .._errors import CritvalError
from .._inference.question import Question
from .._laws.base import HIGH, LOW, Law
from .._statistics.base import Statistic
from .._statistics.methods import checked_law
from .._statistics.request import check_limit
from .bounds import STANDARD_ERRORS
from .entries import PrintedEntry, PrintedTable, last_place, precision, whole_unit
from .readings import TAIL_NAMES, Units, forms, symbol_in
from .report import Audit, Difference, each_entry, in_order, refuse_approximate
from .spellings import amount

#: Whichever of P(≤) and P(≥) is smaller.
_NEARER = "≤ or ≥"
#: Each relation that a table may give the probability of, with its side; the usual ones first.
_RELATIONS = {"≤": LOW, "≥": HIGH, "=": None, "<": LOW, ">": HIGH, _NEARER: None}
# Our probabilities are good to nine digits or better.
_ACCURACY = Fraction(1, 10**9)


class _Figure(NamedTuple):
    """A printed probability, and ours under one reading."""

    entry: PrintedEntry
    question: Question
    side: int | None
    printed: Fraction
    ours: Fraction
    #: One unit in the last printed place, and the error of our probability.
    unit: Fraction
    error: Fraction
    relation: str
    method: str

    @property
    def agrees(self) -> bool:
        gap = self.printed - self.ours
        if self.entry.sign:
            return gap > -self.error if self.entry.sign == "<" else gap < self.error
        return abs(gap) <= self.unit / 2 + self.error or (self.entry.rounded_up and 0 <= gap < self.unit)


def _chances(law: Law, value: str, units: Units, discrete: bool) -> dict[str, Fraction]:
    """A decimal such as 6.33 stands for the attainable value that rounds to it."""
    number = amount(value, "a value")
    rounding = last_place(value) / 2 if discrete and last_place(value) < 1 else 0
    tails = (law.tail(units.turned(side), units.statistic(number - side * rounding)) for side in (LOW, HIGH))
    low, high = (Fraction(tail.mass, tail.total) for tail in tails)
    return {"≤": low, "≥": high, "=": max(Fraction(0), low + high - 1), "<": 1 - high, ">": 1 - low}


def _difference(figure: _Figure, units: str) -> Difference:
    entry = figure.entry
    places = len(str(last_place(str(entry.printed)).denominator)) - 1
    ours = f"{float(figure.ours):.{places or 4}f}"
    printed = f"{entry.sign}{entry.printed}"
    return Difference(
        row=entry.row,
        sizes=figure.question.case.sizes,
        alpha=None,
        alternative=figure.question.alternative,
        tail=TAIL_NAMES[figure.side] if figure.side else "point",
        printed=figure.printed,
        exact=float(figure.ours),
        true_level=float(figure.ours),
        verdict="liberal" if figure.printed < figure.ours else "conservative",
        expected=float(figure.ours),
        value=exact(entry.value, "a value"),
        _finding=f"P({units} {figure.relation} {entry.value}): printed {printed}, {figure.method} {ours}",
    )


def audit_probabilities(statistic: Statistic, table: PrintedTable, parameters: Mapping[str, Any]) -> Audit:
    law_of = lru_cache(maxsize=4)(partial(checked_law, statistic))
    whole = min(whole_unit(table.entries), Fraction(1, 100))
    tail = table.entries[0].terms.tail if len({entry.terms.tail for entry in table.entries}) == 1 else None
    relations = [relation for relation, side in _RELATIONS.items() if tail in (None, side)]
    ways = [(form, relation) for form in forms(statistic) for relation in relations]

    def figures(entry: PrintedEntry) -> list[_Figure]:
        assert entry.printed is not None and entry.value is not None
        printed, alternative = exact(entry.printed, "an entry"), entry.terms.alternative or TWO_SIDED
        if printed > 2:  # Less might be a misprint.
            raise CritvalError(
                f"{entry.printed} is not a probability; if the top row holds levels, write them as 0.05 or 5%"
            )
        case = entry.case(statistic, alternative, parameters)
        check_limit(statistic, case)
        law, found = law_of(case), []
        refuse_approximate(law.method)
        for form in forms(statistic):
            units = Units.of(form, case.sizes)
            chances = _chances(law, entry.value, units, statistic.discrete)
            for relation in relations:
                if relation == _NEARER:
                    relation = min("≤≥", key=chances.__getitem__)
                ours, side = chances[relation], _RELATIONS[relation]
                error = Fraction(STANDARD_ERRORS * (law.standard_error(float(ours)) or 0)) + _ACCURACY * ours
                figure = _Figure(
                    entry=entry,
                    question=Question(statistic, case, alternative),
                    side=units.turned(side) if side else None,
                    printed=printed,
                    ours=ours,
                    unit=precision(entry.printed, whole),
                    error=error,
                    relation=relation,
                    method=law.method,
                )
                found.append(figure)
        return found

    rows, skipped = each_entry(table.entries, figures)

    def merit(way: int) -> tuple[int, bool, float]:
        column = [found[way] for found in rows]
        return (
            sum(f.agrees for f in column),
            ways[way][1] != _NEARER,
            -sum(abs(float(f.printed - f.ours)) for f in column),
        )

    way = max(range(len(ways)), key=merit)
    form, relation = ways[way]
    units = symbol_in(form, rows[0][way].question.symbol)
    holds = f"min(P({units} ≤ x), P({units} ≥ x))" if relation == _NEARER else f"P({units} {relation} x)"
    return Audit(
        name=statistic.name,
        checked=len(rows),
        differences=in_order([_difference(row[way], units) for row in rows if not row[way].agrees]),
        skipped=skipped,
        holds=holds,
        units=units,
        notes=[*table.notes, f"Read as the probabilities {holds}{f': {form.meaning}' if form else ''}."],
    )
