"""Checking a table of critical values against the exact rules, and against other conventions."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from .._common.decimals import level, probability_text
from .._common.inputs import TWO_SIDED, Number, exact, simplest
from .._common.words import counted
from .._errors import CritvalError, LimitError
from .._inference.critical_values import exact_rule
from .._inference.question import Question, question_of
from .._inference.rule import Rule, bounds_of, printed_bound, worded_bound
from .._inference.typed import Typed
from .._laws.base import HIGH, LOW, DiscreteLaw, Law
from .._statistics.base import Case, Statistic
from .._statistics.methods import checked_law
from .._statistics.records import Form
from .entries import PrintedEntry, PrintedTable, Terms, precision, whole_unit
from .readings import TAIL_NAMES, Interpretation, Units, is_other_form, readings, symbol_in
from .report import Audit, Difference, each_entry, in_order, refuse_approximate
from .spellings import TAILS

# ---- One printed bound, read one way, beside our rule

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
    def in_support(self) -> bool:
        lowest, highest = question_of(self.rule).statistic.null(question_of(self.rule).case).support
        return self.printed is not None and lowest <= self.printed <= highest

    def stands_for_dash(self) -> bool:
        """Whether the statistic cannot reach the number, which either rejects nothing or is a placeholder like 999."""
        if self.printed is None or self.entry.printed is None:
            return False
        placeholder = _PLACEHOLDER.fullmatch(self.entry.printed)
        if not question_of(self.rule).statistic.discrete:
            return bool(placeholder) and not self.in_support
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


# ---- Other rules by which a table may have been made

# A convention is recognised if it accounts for this share of the differences, and of the whole table.
_EXPLAINED, _THROUGHOUT = 0.8, 0.95


def _nearest(cell: Cell) -> bool:
    distances = {value: abs(cell.tail(value) - cell.share) for value in (cell.bound, cell.accepted())}
    # A table may or may not count a dash as level 0 in choosing the nearest.
    return any(cell.shows(v) for v, d in distances.items() if d == min(distances.values()) or cell.bound is None)


def _beyond(cell: Cell) -> bool:
    one_less = (
        cell.bound is not None and question_of(cell.rule).statistic.integer and cell.shows(cell.bound - cell.side)
    )
    return cell.shows(cell.accepted()) or one_less or (cell.bound is None and cell.printed is None)


def _below(cell: Cell) -> bool:
    return cell.shows(cell.bound_at(cell.share * (1 - Fraction(1, 10**30))))


CONVENTIONS: dict[str, tuple[str, Callable[[Cell], bool]]] = {
    "strict inequality (P < α)": ("a tail whose probability equals its share of α does not reject", _below),
    "strict inequality (beyond the value)": ("the printed value itself does not reject", _beyond),
    "nearest level": ("it takes the tail whose probability is nearest to its share of α, even above it", _nearest),
}


def convention(cells: Sequence[Cell], differing: Sequence[Cell]) -> tuple[str | None, int | None]:
    """The name of the one that the table follows, if any, and how many cells agree with it."""
    for name, (_, follows) in CONVENTIONS.items():
        if differing and sum(map(follows, differing)) >= _EXPLAINED * len(differing):
            agreeing = sum(map(follows, cells))
            if agreeing >= _THROUGHOUT * len(cells) and len(cells) - agreeing <= (1 - _EXPLAINED) * len(differing):
                return name, agreeing
    return None, None


# ---- The whole table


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
            sum(cell.in_support for cell in cells),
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


# ---- Noticing a one-sided table that was audited as two-sided, and the reverse

# The other sidedness is tried if this share of the cells differ. It must then make this share agree, and leave at
# most this share of the differences.
_SUSPECT, _NEARLY_ALL, _LEFT = 0.1, 0.8, 0.34


def _is_one_sided(terms: Terms) -> bool:
    return terms.sides == 1 or (terms.sides is None and terms.alternative not in (None, TWO_SIDED))


def _one_sided_remedy(statistic: Statistic, other: Audit, sizes: tuple[int, ...]) -> str:
    side = TAILS.get(other.holds.split()[0])
    if side is None:
        return "write `one-sided` in its caption, since --alternative less or greater is for one bound alone"
    form = statistic.layout.form if is_other_form(statistic, other.units) else None
    return f"give --alternative {statistic.tails.towards(Units.of(form, sizes).turned(side))}"


def sidedness_note(statistic: Statistic, table: PrintedTable, parameters: Mapping[str, Any], found: Audit) -> list[str]:
    differing, taken = len(found.differences), {_is_one_sided(entry.terms) for entry in table.entries}
    if not statistic.tails.directed or len(taken) > 1 or differing < max(2, _SUSPECT * found.checked):
        return []
    sides = 2 if taken == {True} else 1
    entries = [entry._replace(terms=entry.terms._replace(sides=sides, alternative=None)) for entry in table.entries]
    try:
        other = audit_bounds(statistic, PrintedTable(entries, []), parameters)
    except CritvalError:
        return []
    agreeing = other.checked - len(other.differences)
    if agreeing < _NEARLY_ALL * found.checked or len(other.differences) > _LEFT * differing:
        return []
    if sides == 2:
        name, remedy = "two-sided", "give --alternative two-sided"
    else:
        name, remedy = "one-sided", _one_sided_remedy(statistic, other, found.differences[-1].sizes)
    if any(entry.terms.sides or entry.terms.alternative for entry in table.entries):
        remedy += ", and correct any heading or column that says otherwise"
    return [f"Read as {name}, {agreeing:,} of the {other.checked:,} cells would agree: {remedy}."]
