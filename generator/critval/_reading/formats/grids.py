"""What every kind of file is turned into: numbered rows of cells, times among them, and what the file says of them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, Literal, NamedTuple, TypeAlias

from ..._common.words import brief
from ..._errors import CritvalError, LimitError
from ..._samples.containers import MOST_OBSERVATIONS

# ---- Rows, cells and limits

Line: TypeAlias = tuple[int, list[Any]]

_MOST_COLUMNS = 16_384
_MOST_CELLS = 100_000_000


class _Null(str):
    """Reads as NA, but is never a label."""


#: An empty cell in a file whose columns have types.
NULL = _Null("NA")


class Merge(NamedTuple):
    """Merged cells. Rows are numbered as the user sees them, and columns from 0."""

    rows: range
    columns: range


@dataclass
class Details:
    """Complete only when the rows have been read."""

    merges: list[Merge] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    #: The row and column of each formula over a range of its own column.
    aggregates: set[tuple[int, int]] = field(default_factory=set)
    #: By column, the label of each code.
    labels: dict[int, dict[Any, str]] = field(default_factory=dict)
    #: By column, its labels from the lowest, where the file puts them in order.
    levels: dict[int, list[Any]] = field(default_factory=dict)
    #: What the user should know of this kind of file.
    notes: list[str] = field(default_factory=list)
    #: The number of cells in each early row, with the blank ones at its end.
    widths: dict[int, int] = field(default_factory=dict)
    #: Whether the first row is known to hold the columns' names.
    named: bool = False
    #: How many rows the file says that it has.
    rows: int = 0

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Record merged cells by their corners."""
        if not (0 < top <= bottom and 0 <= left <= right):
            raise ValueError("merged cells have no proper address")
        check_sheet(bottom, right + 1)
        self.merges.append(Merge(range(top, bottom + 1), range(left, right + 1)))


#: Gives a sheet's rows, and fills in its details.
SheetReader: TypeAlias = Callable[[Details], Iterable[Line]]


class SheetCells:
    """A sheet's rows, from cells that come in any order. Empty rows take no room."""

    def __init__(self) -> None:
        self.rows: dict[int, list[Any]] = {}
        self._blanks = 0

    def put(self, number: int, column: int, value: Any) -> None:
        row = self.rows.get(number)
        if row is None:
            check_sheet(number, 0)
            row = self.rows[number] = []
        if column == len(row):
            row.append(value)
        elif column > len(row):
            self._blanks += column - len(row)
            check_sheet(number, column + 1, self._blanks)
            row += [""] * (column - len(row)) + [value]
        elif row[column] == "":
            row[column] = value
        else:
            raise ValueError(f"row {number} has two cells in one place")

    def lines(self) -> list[Line]:
        return sorted(self.rows.items())


class RawSheet(NamedTuple):
    lines: Iterator[Line]
    details: Details
    #: None unless the file is text.
    delimiter: str | None = None
    #: The number of the last row, where that is known beforehand.
    last: int = 0
    #: All the text, or the bytes of a Parquet file, for reading in bulk.
    whole: str | bytes | None = None


def trimmed(cell: Any) -> Any:
    return cell.strip().strip("\u200b\ufeff") if type(cell) is str else cell


@contextmanager
def damage_refused(verdict: str) -> Iterator[None]:
    """A parser that meets damage may raise anything at all. Each becomes this verdict, with the cause in brackets."""
    try:
        yield
    except CritvalError:
        raise
    except Exception as error:
        cause = "it asks for more memory than there is" if isinstance(error, MemoryError) else brief(error)
        raise CritvalError(f"{verdict} ({cause or type(error).__name__})") from None


def check_rows(rows: int) -> None:
    if rows > MOST_OBSERVATIONS:
        raise LimitError(f"it is past the limit of {MOST_OBSERVATIONS:,} rows")


def check_sheet(last_row: int, columns: int, cells: int = 0) -> None:
    check_rows(last_row - 1)
    if columns > _MOST_COLUMNS:
        raise LimitError(f"it is past the limit of {_MOST_COLUMNS:,} columns")
    if cells > _MOST_CELLS:
        raise LimitError(f"it is past the limit of {_MOST_CELLS:,} cells")


def shown(cell: Any) -> Any:
    """A number as a spreadsheet shows it. It keeps 15 digits, and a subtraction leaves noise in the last of those."""
    if not isinstance(cell, float):
        return cell
    if cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    if float(f"{cell:.13g}") == cell:
        return cell
    short = float(f"{cell:.8g}")
    if abs(cell - short) <= min(1e-9, 1e-11 * abs(cell)):
        return short
    return float(f"{cell:.15g}")


# ---- Dates, times and durations, from the numbers and the ISO text that files store for them

#: What a number format shows: a date, a time of day, or elapsed hours as in `[h]:mm`. None is for a plain number.
Style: TypeAlias = Literal["date", "clock", "elapsed"] | None

#: A cell that shows only a time of day, but holds more than this, is a point in time and not a duration.
LONGEST_CLOCK = timedelta(days=366)

_DAY = timedelta(days=1)
# Excel's own formats, with those of its East Asian editions, are known by their numbers alone.
_BUILT_IN = dict.fromkeys([14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)], "yyyy")
_BUILT_IN |= dict.fromkeys([18, 19, 20, 21, 32, 33, 34, 35, 45, 47], "h") | {46: "[h]"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]')
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?")


def style_of(code: str) -> Style:
    """What an Excel number format, such as `h:mm:ss`, shows."""
    code = _LITERAL.sub("", code.lower()).partition(";")[0]
    if "[" in code:
        return "elapsed"
    if "d" in code or "y" in code:
        return "date"
    if "h" in code or "s" in code:
        return "clock"
    return "date" if "m" in code else None


def styles_of(formats: Iterable[int], codes: Mapping[int, str]) -> list[Style]:
    """The style of each of these numbered formats. `codes` are those that the workbook defines."""
    return [style_of(codes.get(number) or _BUILT_IN.get(number, "")) for number in formats]


def on_clock(length: timedelta) -> time | timedelta:
    """A time of day if the length is one. A negative or longer one does not wrap round."""
    return (datetime.min + length).time() if timedelta(0) <= length < _DAY else length


def _without_midnight(moment: datetime) -> date:
    return moment.date() if moment.time() == time() else moment


def from_days(days: float, style: Style, from_1904: bool) -> date | time | timedelta | str:
    """Excel counts days, from 1900 or 1904, and shows them to the millisecond."""
    try:
        length = timedelta(milliseconds=round(days * 86_400_000))
        if style == "elapsed":
            return length
        if length < (LONGEST_CLOCK if style == "clock" else timedelta(0) if from_1904 else _DAY):
            return on_clock(length)
        # Excel's day 60 is 29 February 1900, which never was.
        origin = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30)
        return _without_midnight(origin + length)
    except (OverflowError, ValueError):
        return "#NUM!"


def from_iso(text: str) -> date | time | timedelta | str:
    """A date, a time of day, or a duration such as `PT26H30M`. Anything else stays text."""
    try:
        if found := _DURATION.fullmatch(text):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
            return timedelta(days, seconds, hours=hours, minutes=minutes) * (-1 if found[1] else 1)
        if ":" in text[:3]:
            return time.fromisoformat(text)
        return _without_midnight(datetime.fromisoformat(text))
    except (OverflowError, ValueError):
        return text
