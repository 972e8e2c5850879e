"""Samples from a file, wide (a column each) or long (a column of values and one of groups)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._common.words import brief, counted, either
from .._errors import CritvalError
from .._samples.numbers import is_missing
from . import text
from .number_formats import as_decimal, decimal_mark, telling_marks
from .sources import Line, Sheet, Source, find_sheet, folded

_SUMMARIES = frozenset(["total", "totals", "grand total", "subtotal", "sum", "mean", "average"])
# Rows whose unused cells are kept, in case they show the decimal mark.
_WITNESS_ROWS = 1000


class Samples(NamedTuple):
    names: list[str]
    #: Numbers as plain decimal text, symbols as written, and None where missing.
    values: list[list[Any]]
    #: Rows that had a value but no group.
    ungrouped: int = 0

    def notes(self) -> list[str]:
        notes = []
        if len(self.names) > 1:
            notes.append(f"The samples, in order, are {either(map(brief, self.names), 'and')}.")
        if self.ungrouped:
            notes.append(f"Dropped {counted(self.ungrouped, 'row')} with no group.")
        return notes


def place_of(name: str, header: Sequence[Any]) -> int:
    places = [k for k, cell in enumerate(header) if str(cell) == name]
    places = places or [k for k, cell in enumerate(header) if folded(cell) == folded(name)]
    if len(places) > 1:
        raise CritvalError(f"{len(places)} columns are called {brief(name)}")
    return places[0]


def picked(sheet: Sheet, places: Sequence[int]) -> tuple[list[Line], list[Any]]:
    """The chosen cells of each row, and some of the other cells."""
    width, rows, others = len(sheet.header), [], []
    for number, cells in sheet.rows:
        if sheet.delimiter and (len(cells) > width or (sheet.delimiter == text.SPACES and len(cells) < width)):
            hint = "; a number with a comma in it needs quotation marks" if sheet.delimiter == "," else ""
            raise CritvalError(f"row {number} has {len(cells)} cells but the header has {width}{hint}")
        cells += [""] * (width - len(cells))
        rows.append((number, [cells[place] for place in places]))
        if len(rows) <= _WITNESS_ROWS:
            others += cells
        if 0 not in places and isinstance(cells[0], str) and cells[0].casefold().rstrip(":") in _SUMMARIES:
            raise CritvalError(
                f"row {number} is labelled {brief(cells[0])}, so it is a summary and not data; remove it"
            )
    if not rows:
        raise CritvalError("there are no rows below the header")
    return rows, others


def _value(cell: Any, mark: str, row: int, name: str, symbols: bool) -> Any:
    number = as_decimal(cell, mark)
    if number is not None and math.isfinite(float(number)):
        return number
    if is_missing(cell):
        return None
    if symbols:
        return cell
    raise CritvalError(f"row {row} of column {brief(name)} has {brief(cell)}, which is not a finite number")


def _marks(sheet: Sheet, rows: Sequence[Line], others: Sequence[Any], numeric: int, given: str | None) -> list[str]:
    """One decimal mark for all the columns, unless each plainly has its own."""
    cells = ((number, cell) for number, row in rows for cell in row[:numeric])
    try:
        return [decimal_mark(cells, others, sheet.delimiter if len(sheet.header) > 1 else None, given)] * numeric
    except CritvalError:
        own = [telling_marks(row[k] for _, row in rows) for k in range(numeric)]
        if any(len(marks) != 1 for marks in own):
            raise
        return [marks.pop() for marks in own]


def _read(source: Source, names: Sequence[str], numeric: int, symbols: bool) -> list[list[Any]]:
    """The named columns; the first `numeric` of them are values."""
    wanted = set(map(folded, names))
    sheet = find_sheet(source, lambda cells: wanted <= set(map(folded, cells)), either(map(brief, names), "and"))
    rows, others = picked(sheet, [place_of(name, sheet.header) for name in names])
    marks = _marks(sheet, rows, others, numeric, source.decimal)
    if symbols:  # Words are symbols only in a column that is not mostly numbers, or that has just two values.
        present = [row[0] for _, row in rows if not is_missing(row[0])]
        symbols = len(set(map(folded, present))) <= 2 or 2 * sum(
            as_decimal(c, marks[0]) is None for c in present
        ) > len(present)
    values = [[_value(row[k], marks[k], number, names[k], symbols) for number, row in rows] for k in range(numeric)]
    return values + [[row[k] for _, row in rows] for k in range(numeric, len(names))]


def read_wide(source: Source, columns: Sequence[str], symbols: bool = False) -> Samples:
    with source.named_in_errors():
        return Samples(list(columns), _read(source, columns, len(columns), symbols and len(columns) == 1))


def read_long(source: Source, value: str, group: str, order: Sequence[str] | None = None) -> Samples:
    """Groups come in the `order` given, or else in order of first appearance."""
    with source.named_in_errors():
        values, labels = _read(source, [value, group], 1, False)
        keys = {
            label: None if is_missing(label) else folded(label).removesuffix(".0") for label in dict.fromkeys(labels)
        }
        names = {key: str(label) for label, key in reversed(keys.items()) if key is not None}
        groups: dict[str | None, list[Any]] = {key: [] for key in keys.values()}
        for label, item in zip(labels, values, strict=True):
            groups[keys[label]].append(item)
        ungrouped = sum(item is not None for item in groups.pop(None, []))
        chosen = (
            [folded(name).removesuffix(".0") for name in order] if order else [key for key in groups if key is not None]
        )
        for name, key in zip(order or [], chosen, strict=False):
            if key not in groups:
                raise CritvalError(
                    f"column {brief(group)} has no group {brief(name)}, only "
                    f"{', '.join(map(brief, list(names.values())[:12]))}"
                )
        return Samples([names[key] for key in chosen], [groups[key] for key in chosen], ungrouped)
