"""A column of dates, as a variable whose order is all that counts."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from ..._common.words import brief
from ..._errors import CritvalError
from ..._samples.group_order import NO_DAY, date_readings
from ..layout.table import Table
from .quantities import is_absent, is_word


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
