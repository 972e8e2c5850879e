"""A column as observations: numbers with their decimal mark and unit, words on a scale, or dates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from .._common.words import brief, either, first_few
from .._errors import CritvalError
from .._samples.group_order import NO_DAY, date_readings
from .._samples.groups import folded
from .formats import text
from .formats.grids import Line, trimmed
from .sources import Sheet
from .table import Table, too_wide
from .values import (
    PERCENT,
    SECONDS,
    as_decimal,
    decimal_mark,
    infinity,
    is_absent,
    is_number,
    is_word,
    telling_marks,
    without_unit,
)

# ---- The numbers in a table's columns: their decimal marks, their units, and words on a scale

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


# ---- Parquet's ordered categories, as values


def _scale(table: Table, place: int) -> tuple[str, ...]:
    """A column's categories from the lowest. It is empty if they are numbers, or if the cells hold codes for them."""
    levels = [] if place in table.details.labels else table.details.levels.get(place, [])
    words = tuple(trimmed(level) for level in levels if not is_absent(trimmed(level)))
    return () if all(map(is_number, words)) else words


def with_scores(table: Table, places: Sequence[int], one_scale: bool) -> Table:
    """The table with each ordered category of these columns as its place in the order, from 1."""
    scales = {place: _scale(table, place) for place in places}
    if not any(scales.values()):
        return table
    if one_scale and len(set(scales.values())) > 1:
        raise CritvalError("the columns do not have the same ordered categories; list all from the lowest with --order")
    rows = [(number, list(cells)) for number, cells in table.rows]
    for place, scale in scales.items():
        scores = {word: score for score, word in enumerate(scale, 1)}
        if scores:
            name = brief(table.name(place))
            table.notes.append(f"Scored the ordered categories of {name} ({first_few(scale, 8)}) as 1 to {len(scale)}.")
            for _, cells in rows:
                cells[place] = scores.get(cells[place], cells[place])
    return replace(table, rows=rows)


# ---- A column of dates, as a variable whose order is all that counts


def is_date(cell: Any) -> bool:
    return is_word(cell) and bool(date_readings([str(cell)]))


def are_dates(cells: Sequence[Any]) -> bool:
    """Whether most of these cells, none of which is missing, are dates."""
    return 2 * sum(map(is_date, cells[:20])) > len(cells[:20])


def _ranks(dates: dict[str, datetime]) -> list[int]:
    places = {date: place for place, date in enumerate(sorted(set(dates.values())))}
    return [places[date] for date in dates.values()]


def dates_of(table: Table, place: int) -> list[Any]:
    """The column's dates, with None where one is missing; or their ranks, if those are all that is sure."""
    rows = {str(cells[place]): number for number, cells in reversed(table.rows) if not is_absent(cells[place])}
    name, readings = brief(table.name(place)), date_readings(rows)
    if not readings:
        odd = next((text for text in list(rows)[:1000] if not is_date(text)), None)
        cause = f"row {rows[odd]} has {brief(odd)}, which is not a date" if odd else "the dates are not of one form"
        raise CritvalError(f"in column {name}, {cause}; write them all as 2024-03-31")
    ranks = _ranks(readings[0])
    if any(_ranks(other) != ranks for other in readings[1:]):
        raise CritvalError(
            f"the order of the dates in column {name} depends on which of their numbers is the day and which the "
            "month or year; write them as 2024-03-31"
        )
    values: dict[str, Any] = readings[0]
    how = "dates"
    if any(other != values for other in readings[1:]):
        values = {text: rank + 1 for text, rank in zip(rows, ranks, strict=True)}
        how = "dates, and ranked them: the order is the same whichever number is the day"
    elif {date.date() for date in values.values()} == {NO_DAY}:
        values = {text: date - date.replace(hour=0, minute=0, second=0) for text, date in values.items()}
        how = "times of day, counted from midnight"
    table.notes.append(f"Read {name} as {how}.")
    return [values.get(str(cell)) for cell in table.column(place)]
