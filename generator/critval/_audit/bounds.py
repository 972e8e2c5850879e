"""Checking a table of critical values against the exact rules."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Any

from .._common.decimals import level, probability_text
from .._common.inputs import TWO_SIDED, Number, exact, simplest
from .._common.words import counted
from .._errors import CritvalError, LimitError
from .._inference.critical_values import exact_rule
from .._inference.question import Question, question_of
from .._inference.rule import Rule, printed_bound, worded_bound
from .._inference.typed import Typed
from .._statistics.base import Case, Statistic
from .._statistics.methods import checked_law
from .._statistics.records import Form
from .cells import Cell
from .conventions import CONVENTIONS, convention
from .each_entry import each_entry, refuse_approximate
from .entries import PrintedEntry, PrintedTable, precision, whole_unit
from .readings import TAIL_NAMES, Interpretation, Units, readings, symbol_in
from .report import Audit, Difference, in_order


class _Rules:
    """Our rule for each entry of a table."""

    def __init__(self, statistic: Statistic, entries: Sequence[PrintedEntry], parameters: Mapping[str, Any]) -> None:
        self.statistic, self.parameters, self.whole = statistic, parameters, whole_unit(entries)
        self.law_of = lru_cache(maxsize=4)(partial(checked_law, statistic))
        self.rule_of = cache(self._rule)

    def _rule(self, case: Case, alternative: str, alpha: Fraction) -> Rule:
        rule = exact_rule(Question(self.statistic, case, alternative), alpha, self.law_of)
        refuse_approximate(rule.method)
        return rule

    def cell(self, entry: PrintedEntry, reading: Interpretation) -> Cell:
        statistic, alpha = self.statistic, entry.terms.alpha
        assert alpha is not None
        units = Units.of(reading.form, entry.case(statistic, TWO_SIDED, self.parameters).sizes)
        alternative, side = reading.aim(statistic, entry.terms, units)
        case = entry.case(statistic, alternative, self.parameters)
        return Cell(
            entry=entry,
            rule=self.rule_of(case, alternative, alpha),
            law=lambda: self.law_of(case),
            units=units,
            side=side,
            share=alpha / len(statistic.tails.sides[alternative]),
            printed=units.statistic(exact(entry.printed, "an entry")) if entry.printed else None,
            unit=precision(entry.printed, self.whole) / abs(units.factor) if entry.printed else Fraction(0),
        )

    def cells(self, entry: PrintedEntry, ways: Sequence[Interpretation]) -> list[Cell | None]:
        """The entry read each way; None where its tail and its alternative then contradict each other."""
        cells, errors = list[Cell | None](), []
        for reading in ways:
            try:
                cells.append(self.cell(entry, reading))
            except LimitError:
                raise
            except CritvalError as error:
                cells.append(None)
                errors.append(error)
        if len(errors) == len(ways):
            raise errors[0]
        return cells


def _likeliest(rows: Sequence[Sequence[Cell | None]]) -> int:
    """The reading that puts most entries nearest to our bounds.

    Nearness, unlike agreement, also tells the reading of a table whose convention leaves every cell one step off.
    """
    distances = [[cell.distance if cell else math.inf for cell in cells] for cells in rows]
    ballots = [found for found in distances if math.inf not in found]

    def merit(way: int) -> tuple[int, ...]:
        cells = [cell for found in rows if (cell := found[way])]
        return (
            len(cells),
            sum(found[way] == min(found) for found in ballots),
            sum(cell.distance <= cell.unit * abs(cell.units.factor) for cell in cells),
            sum(cell.in_span for cell in cells),
        )

    return max(range(len(rows[0])), key=merit) if len(rows[0]) > 1 else 0


def _expected(cell: Cell, form: Form | None) -> tuple[Number | None, str]:
    """Our bound in the table's units, as a number and as text."""
    if cell.bound is None:
        return None, "a dash"
    if form is None:
        return cell.bound, worded_bound(cell.rule, cell.side)
    value = cell.units.printed(Fraction(cell.bound))
    return float(value) if isinstance(cell.bound, float) else simplest(value), printed_bound(cell.rule, cell.side, form)


def _difference(cell: Cell, form: Form | None) -> Difference:
    entry, rule, tail = cell.entry, cell.rule, cell.tail(cell.meant())
    same = question_of(rule).statistic.discrete and tail == cell.tail(cell.bound)
    true_level = min(1.0, float(tail * len(question_of(rule).sides)))
    expected, ours = _expected(cell, form)
    is_short = entry.printed and Typed.read(entry.printed).gives(expected)
    return Difference(
        row=entry.row,
        sizes=rule.sizes,
        alpha=rule.alpha,
        alternative=rule.alternative,
        tail=TAIL_NAMES[cell.side],
        printed=None if entry.printed is None else exact(entry.printed, "an entry"),
        exact=cell.bound,
        true_level=true_level,
        verdict="equivalent" if same else "liberal" if tail > cell.share else "conservative",
        expected=expected,
        _finding=(
            f"{rule.alternative} α = {level(rule.alpha)}, {TAIL_NAMES[cell.units.turned(cell.side)]}: "
            f"printed {entry.printed or 'a dash'}, {rule.method} {ours}; "
            f"true level {probability_text(true_level, rule.alpha, 3)}"
            + ("; it may be our bound cut short, but needs more places to decide as that does" if is_short else "")
        ),
    )


def _dash_note(dashes: Sequence[Cell]) -> list[str]:
    numbers = ", ".join(list(dict.fromkeys(str(cell.entry.printed) for cell in dashes))[:5])
    return [f"Took an impossible value ({numbers}) as a dash in {counted(len(dashes), 'cell')}."] if dashes else []


def _convention_note(name: str | None, agreeing: int | None, checked: int) -> list[str]:
    if name is None:
        return []
    return [
        f"The table follows another convention, {name}: {CONVENTIONS[name][0]}. "
        f"On that convention {agreeing:,} of the {checked:,} cells agree."
    ]


def audit_bounds(statistic: Statistic, table: PrintedTable, parameters: Mapping[str, Any]) -> Audit:
    rules, ways = _Rules(statistic, table.entries, parameters), readings(statistic)
    rows, skipped = each_entry(table.entries, lambda entry: rules.cells(entry, ways))
    way = _likeliest(rows)
    reading = ways[way]
    cells, dashes, differing, differences = [], [], [], []
    for found in rows:
        cell = found[way]
        if cell is None:
            row = next(other.entry.row for other in found if other)
            raise CritvalError(f"row {row}: its tail is not that of its alternative")
        if not cell.shows(cell.bound) and cell.stands_for_dash():
            cell = cell._replace(printed=None)
            dashes.append(cell)
        cells.append(cell)
        if not cell.shows(cell.bound):
            differing.append(cell)
            differences.append(_difference(cell, reading.form))
    name, agreeing = convention(cells, differing) if statistic.discrete else (None, None)
    tails = {TAIL_NAMES[cell.units.turned(cell.side)] for cell in cells}
    holds = f"{tails.pop()} bounds" if len(tails) == 1 else "bounds"
    units = symbol_in(reading.form, question_of(cells[0].rule).symbol)
    notes = list(table.notes)
    if way:
        notes.append(f"Read as {holds} of {units}{f': {reading.form.meaning}' if reading.form else ''}.")
    return Audit(
        name=statistic.name,
        checked=len(cells),
        differences=in_order(differences),
        convention=name,
        convention_agrees=agreeing,
        skipped=skipped,
        holds=holds,
        units=units,
        notes=notes + _dash_note(dashes) + _convention_note(name, agreeing, len(cells)),
    )
