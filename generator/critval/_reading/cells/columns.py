"""The numbers in a table's columns: their decimal marks, their units, and words on a scale."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ..._common.words import brief, either
from ..._errors import CritvalError
from ..._samples.groups import folded
from ..formats import text
from ..formats.grids import Line
from ..layout.table import Table, too_wide
from ..sources import Sheet
from .number_formats import as_decimal, decimal_mark, telling_marks
from .quantities import PERCENT, SECONDS, infinity, is_absent, without_unit

# Rows whose unused cells are looked at, in case they show the decimal mark.
WITNESS_ROWS = 1000


def picked(sheet: Sheet, places: Sequence[int]) -> tuple[list[Line], list[Any]]:
    """The chosen cells of each row, and some of the other cells."""
    width, rows, others = len(sheet.header), [], []
    for number, cells in sheet.rows:
        if sheet.delimiter and (len(cells) > width or (sheet.delimiter == text.SPACES and len(cells) < width)):
            raise too_wide(number, len(cells), width, sheet.delimiter)
        cells += [""] * (width - len(cells))
        rows.append((number, [cells[place] for place in places]))
        if len(rows) <= WITNESS_ROWS:
            others += cells
    if not rows:
        raise CritvalError("there are no rows below the header")
    return rows, others


def marks_of(table: Table, columns: Sequence[Sequence[Any]], given: str | None) -> list[str]:
    """One decimal mark for all the columns, unless each plainly has its own."""
    cells = ((line[0], cell) for line, *row in zip(table.rows, *columns, strict=True) for cell in row)
    others = (without_unit(cell)[0] for _, row in table.rows[:WITNESS_ROWS] for cell in row)
    try:
        return [decimal_mark(cells, others, table.delimiter if len(table.header) > 1 else None, given)] * len(columns)
    except CritvalError:
        own = list(map(telling_marks, columns))
        if any(len(marks) != 1 for marks in own):
            raise
        return [marks.pop() for marks in own]


def _note_unit(table: Table, places: Sequence[int], units: dict[str | None, tuple[int, Any]]) -> None:
    """A bare number may be money, but beside a percentage or a duration its scale is unknown."""
    if not {PERCENT, "‰", SECONDS} & set(units):
        units.pop(None, None)
    if len(units) > 1:
        (a, first), (b, second), *_ = units.values()
        raise CritvalError(f"row {a} has {brief(first)} but row {b} has {brief(second)}; write them in one unit")
    for unit, (_, cell) in units.items():
        clock = f", with {brief(cell)} read as minutes and seconds" if str(cell).count(":") == 1 else ""
        names = either(dict.fromkeys(brief(table.name(place)) for place in places), "and")
        table.notes.append(f"The values of {names} are in {unit}{clock}.")


def _figure(cell: Any, mark: str) -> str | None:
    number = as_decimal(cell, mark)
    return number if number and math.isfinite(float(number)) else infinity(cell)


def figures_of(table: Table, places: Sequence[int], decimal: str | None, one_scale: bool) -> list[list[str | None]]:
    """Each column as plain decimal text, `inf` or `-inf`, with None for whatever is not a number."""
    columns, units = [], list[dict[str | None, tuple[int, Any]]]()
    for place in places:
        column, seen = table.column(place), dict[str | None, tuple[int, Any]]()
        for row, cell in enumerate(column):
            unit = None
            if not as_decimal(cell, "."):
                column[row], unit = without_unit(cell)
            if unit not in seen and (
                unit or (not is_absent(cell) and float(as_decimal(cell, ",") or as_decimal(cell, ".") or 0))
            ):
                seen[unit] = table.rows[row][0], cell
        columns.append(column)
        units.append(seen)
    if one_scale:
        _note_unit(table, places, {unit: where for seen in reversed(units) for unit, where in seen.items()})
    else:
        for place, seen in zip(places, units, strict=True):
            _note_unit(table, [place], seen)
    return [
        [_figure(cell, mark) for cell in column]
        for column, mark in zip(columns, marks_of(table, columns, decimal), strict=True)
    ]


def scores_of(table: Table, places: Sequence[int], order: Sequence[str]) -> list[list[str | None]]:
    """Each word's place on the scale, from 1, with None for whatever is not on it."""
    exact = {word.strip(): str(score) for score, word in enumerate(order, 1)}
    if len(exact) < max(2, len(order)):
        raise CritvalError("--order needs two or more different words, lowest first, as in --order poor fair good")
    loose = {folded(word): score for word, score in exact.items()}
    loose = loose if len(loose) == len(exact) else {}
    table.notes.append(f"Scored {either(map(brief, order), 'and')} as 1 to {len(order)}.")

    def score(cell: Any, labels: dict[Any, str]) -> str | None:
        spellings = [str(cell).removesuffix(".0"), *([labels[cell]] if labels and cell in labels else [])]
        return next(filter(None, (exact.get(word) or loose.get(folded(word)) for word in spellings)), None)

    return [[score(cell, table.details.labels.get(place, {})) for cell in table.column(place)] for place in places]


def check_numbers(table: Table, place: int, figures: Sequence[str | None], scored: bool, rows: Sequence[int]) -> None:
    """Refuse a cell in these `rows` that is neither a number nor missing."""
    for row in rows:
        if figures[row] is None and not is_absent(cell := table.rows[row][1][place]):
            cause = "not in --order" if scored else "not a finite number"
            if not scored and not any(figures) and str(cell)[:1].isalpha():
                cause += "; if the words are a scale, list them from the lowest with --order"
            if str(cell).startswith("="):
                cause = "a formula that was never calculated; recalculate it in a spreadsheet program and save it"
            where = f"row {table.rows[row][0]} of column {brief(table.name(place))}"
            raise CritvalError(f"{where} has {brief(cell)}, which is {cause}")
