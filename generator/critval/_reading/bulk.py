"""Samples from a large, clean file, read by Arrow and kept in arrays."""

from __future__ import annotations

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .._common.threads import parallel_map
from .._errors import CritvalError
from .._samples.containers import MOST_OBSERVATIONS
from .arranging import Arranged, grouping_note, note_unused_groups
from .columns import WITNESS_ROWS, figures_of, marks_of
from .formats import text
from .formats.datasets import cells_of, parquet_file
from .formats.grids import Line, trimmed
from .headers import Located
from .labels import chosen_groups
from .requests import Places, Request
from .summaries import ROWS_JUDGED, Figures, check_foot
from .table import Table, replicates
from .values import infinity, is_absent, is_number, is_word

# ---- A large file's rows as Arrow columns, if none of them needs a closer look

# Wider than what the careful reader takes for a comment, a fence or the label of a summary.
_SUSPECT = r"(?i)^[^a-z0-9]*(?:[#`]|(?:(?:grand |sub-?)?totals?|sum|mean|average)[^a-z0-9]*$)"
# Python's reader of text refuses a longer cell.
_LONGEST_CELL = 100_000


class UnsureError(Exception):
    """The file has something that only the careful reader can judge."""


def as_numpy(array: Any, dtype: type) -> NDArray[Any]:
    """Numbers or flags, with anything at all where one is null. Arrow's own conversion would import pandas."""
    if not len(array):
        return np.empty(0, dtype)
    cast = array.cast(pa.uint8() if dtype is bool else pa.from_numpy_dtype(dtype))
    return np.frombuffer(cast.buffers()[1], dtype, cast.offset + len(cast))[cast.offset :]


def taken(array: Any, rows: NDArray[np.int64]) -> Any:
    """Arrow's `take`, likewise."""
    places = pa.py_buffer(np.ascontiguousarray(rows, np.int64))
    return array.take(pa.Array.from_buffers(pa.int64(), len(rows), [None, places]))


def is_text(column: Any) -> bool:
    return bool(column.type == pa.string())


@dataclass
class Body:
    """The rows under the header, without the blank ones."""

    columns: list[Any]
    #: Each row's number, as the user sees it.
    numbers: NDArray[np.int64]

    def cells(self, place: int, rows: NDArray[np.int64]) -> list[Any]:
        return list(map(trimmed, cells_of(taken(self.columns[place], rows))))

    def lines(self, rows: NDArray[np.int64]) -> list[Line]:
        """These rows as the careful reader has them."""
        columns = [self.cells(place, rows) for place in range(len(self.columns))]
        return list(zip(self.numbers[rows].tolist(), map(list, zip(*columns, strict=True)), strict=True))


def _count_lines(content: bytes) -> int:
    lone_returns = content.count(b"\r") - content.count(b"\r\n") if b"\r" in content else 0
    return content.count(b"\n") + lone_returns + (not content.endswith((b"\n", b"\r")))


def _blank_rows(body: Body, first: int) -> NDArray[np.int64]:
    """The column at `first` is already trimmed."""
    blank = np.flatnonzero(as_numpy(pc.binary_length(body.columns[first]), np.int32) == 0)
    for column in body.columns:
        cells = pc.dictionary_encode(taken(column, blank))
        empty = np.array([trimmed(cell) == "" for cell in cells.dictionary.to_pylist()], bool)
        blank = blank[empty[as_numpy(cells.indices, np.int32)]]
    return blank


def _delimited(located: Located, whole: str, width: int, values: list[int]) -> Body:
    from pyarrow import csv

    grid, first = located.reading.grid, located.reading.top[located.start][0]
    if grid.delimiter == text.SPACES or not str(grid.delimiter).isascii() or "\x1e" in whole or "\0" in whole:
        raise UnsureError
    whole = whole.lstrip("\ufeff")
    content = whole.encode(errors="replace")
    start = len("".join(islice(text.lines(whole), first - 1)).encode(errors="replace"))
    quoted, spaced = content.find(b'"', start) >= 0, content.find(b" ", start) >= 0
    # The two readers differ over a quotation mark that is never closed, or that follows a space.
    if quoted and (content.count(b'"', start) % 2 or (spaced and content.find(b' "', start) >= 0)):
        raise UnsureError
    names = list(map(str, range(width)))
    table = csv.read_csv(
        pa.BufferReader(pa.py_buffer(content)[start:]),
        csv.ReadOptions(column_names=names),
        csv.ParseOptions(delimiter=grid.delimiter, ignore_empty_lines=False, newlines_in_values=quoted),
        csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
    )
    body = Body([column.combine_chunks() for column in table.columns], np.arange(first, first + table.num_rows))
    if max(pc.max(pc.binary_length(column)).as_py() or 0 for column in body.columns) > _LONGEST_CELL:
        raise UnsureError
    if quoted and first - 1 + table.num_rows != _count_lines(content):
        raise UnsureError  # A cell has a line break in it.
    for place in values if spaced else []:
        body.columns[place] = pc.ascii_trim_whitespace(body.columns[place])
    blank = _blank_rows(body, values[0])
    if len(blank):
        kept = np.delete(np.arange(table.num_rows), blank)
        body = Body([taken(column, kept) for column in body.columns], body.numbers[kept])
    return body


def _parquet(content: bytes) -> Body:
    file = parquet_file(content)
    table, columns = file.read(), []
    table.validate(full=True)
    if table.num_rows != file.metadata.num_rows:
        raise UnsureError
    for column in table.columns:
        kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
        if kind in (pa.string(), pa.large_string(), pa.string_view()):
            kind = pa.string()
        elif not (pa.types.is_primitive(kind) or pa.types.is_decimal(kind)):
            raise UnsureError
        columns.append(column.cast(kind).combine_chunks())
    return Body(columns, np.arange(1, table.num_rows + 1))


def read_body(located: Located, width: int, values: list[int]) -> Body:
    """`values` are the columns that must hold numbers. The others are searched for comments and totals."""
    whole = located.reading.grid.whole
    if isinstance(whole, bytes) and located.header and located.header[0] == 0:
        body = _parquet(whole)
    elif isinstance(whole, str):
        body = _delimited(located, whole, width, values)
    else:
        raise UnsureError
    if not 0 < len(body.numbers) <= MOST_OBSERVATIONS or len(body.columns) != width:
        raise UnsureError
    for place, column in enumerate(body.columns):
        if place not in values and is_text(column):
            repeats = len(pc.unique(column[:1000])) < 500
            if pc.any(pc.match_substring_regex(pc.unique(column) if repeats else column, _SUSPECT)).as_py():
                raise UnsureError
    return body


# ---- Arrow columns as floats, where each float stands for just the decimal that was written

# A decimal of so many digits is the shortest that gives its float, if that is within these magnitudes.
_SURE_DIGITS, _SMALLEST, _LARGEST = 15, 1e-290, 1e290
_PART = 1 << 15


def _bytes(column: Any) -> tuple[NDArray[np.uint8], NDArray[np.int32]]:
    """The text of all the cells, and where each starts and the last ends."""
    _, offsets, data = column.buffers()
    ends = np.frombuffer(offsets, np.int32, column.offset + len(column) + 1)[column.offset :]
    return np.frombuffer(data or b"", np.uint8)[ends[0] : ends[-1]], ends - ends[0]


def _ends_in_digit(column: Any) -> NDArray[np.bool_]:
    data, ends = _bytes(column)
    last = data[ends[1:] - 1] if len(data) else np.zeros(len(column), np.uint8)
    return (last >= ord("0")) & (last <= ord("9")) & (ends[1:] > ends[:-1])


def first_with_mark(column: Any) -> list[int]:
    """The first row whose number has a point or a comma, if there is one."""
    if not is_text(column):
        return []
    for start in range(0, len(column), _PART):
        part = column[start : start + _PART]
        data, ends = _bytes(part)
        rows = np.searchsorted(ends, np.flatnonzero((data == ord(".")) | (data == ord(","))), "right") - 1
        if len(rows := rows[_ends_in_digit(part)[rows]]):
            return [start + int(rows[0])]
    return []


def _word(cell: str) -> float:
    if not (is_absent(cell) or infinity(cell)):
        raise UnsureError
    return float(infinity(cell) or "nan")


def _check_digits(cells: Any, parsed: Any, floats: NDArray[np.float64]) -> None:
    """A float must not lose any digit of its cell."""
    lengths, sizes = np.diff(_bytes(cells)[1]), np.abs(floats)
    if not (sizes < _LARGEST).all():
        raise UnsureError
    digits = lengths - (floats < 0) - (floats != np.rint(floats))
    rows = np.flatnonzero((digits > _SURE_DIGITS) | ((sizes < _SMALLEST) & (lengths > 3)))
    written = taken(cells, rows)
    unlike = written.filter(pc.not_equal(written, taken(parsed, rows).cast(pa.string())))
    for cell in pc.unique(unlike).to_pylist():
        if len(cell.lower().partition("e")[2]) > 4 or Decimal(cell) != Decimal(repr(float(cell))):
            raise UnsureError


def _from_text(column: Any, mark: str) -> NDArray[np.float64]:
    floats, plain = np.empty(len(column)), _ends_in_digit(column)
    if not plain.all():
        words = pc.dictionary_encode(taken(column, np.flatnonzero(~plain)))
        meanings = np.array([_word(trimmed(cell)) for cell in words.dictionary.to_pylist()])
        floats[~plain] = meanings[as_numpy(words.indices, np.int32)]
        column = taken(column, np.flatnonzero(plain))
    if mark == ",":
        if (_bytes(column)[0] == ord(".")).any():
            raise UnsureError
        column = pc.replace_substring(column, ",", ".")
    parsed = column.cast(pa.float64())
    floats[plain] = numbers = as_numpy(parsed, np.float64)
    _check_digits(column, parsed, numbers)
    return floats


def floats_of(column: Any, mark: str) -> NDArray[np.float64]:
    """With NaN where a value is missing. Text is read with this decimal mark."""
    if is_text(column) and not column.null_count:
        parts = [column[start : start + _PART] for start in range(0, len(column), _PART)]
        return np.concatenate(parallel_map(lambda part: _from_text(part, mark), parts))
    whole = pa.types.is_integer(column.type)
    if column.type == pa.float32():
        column = column.cast(pa.string())
    elif not (whole or column.type == pa.float64()):
        raise UnsureError
    floats = np.where(as_numpy(column.is_valid(), bool), as_numpy(column, np.float64), np.nan)
    if (np.isfinite(floats) & (np.abs(floats) >= (10**_SURE_DIGITS if whole else _LARGEST))).any():
        raise UnsureError
    return floats


def filled_length(column: Any) -> int:
    """A column's rows without the blanks at its foot."""
    filled = as_numpy(pc.binary_length(column), np.int32) > 0 if is_text(column) else as_numpy(column.is_valid(), bool)
    length = len(filled) - int(filled[::-1].argmax()) if filled.any() else 0
    if length and trimmed(column[length - 1].as_py()) == "":
        raise UnsureError
    return length


# ---- The samples.
#
# Nothing is judged here. The careful reader's own rules are applied to the rows that decide them: the first for the
# decimal mark, the last for a summary, and one for each label. Where those would not be enough, it takes over.

_MOST_LABELS = 5000


def _check_ends(body: Body, table: Table, values: list[int]) -> None:
    """The first row may be a rule and the last a footnote; and a repeated header may pass for numbers."""
    (_, first), (_, last) = body.lines(np.array([0, len(body.numbers) - 1]))
    ruled = not any(map(str.isalnum, "".join(map(str, first))))
    footnote = len(str(last[0]).split()) > 1 and not any(map(is_number, last))
    numeric_headings = any(map(is_word, table.header)) and not any(is_word(table.header[k]) for k in values)
    if ruled or footnote or numeric_headings:
        raise UnsureError


def _marks(body: Body, top: Table, values: list[int], decimal: str | None) -> list[str]:
    marked = np.array([row for place in values for row in first_with_mark(body.columns[place])], np.int64)
    witnesses = replace(top, rows=top.rows + body.lines(marked))
    try:
        return marks_of(witnesses, list(map(witnesses.column, values)), decimal)
    except CritvalError:
        raise UnsureError from None


def _labels(body: Body, table: Table, place: int) -> tuple[Table, NDArray[np.int32]]:
    """A table with the first row of each spelling of a group, twice, as it recurs; and which spelling each row has."""
    encoded = pc.dictionary_encode(body.columns[place], null_encoding="encode")
    if len(encoded.dictionary) > _MOST_LABELS:
        raise UnsureError
    codes = as_numpy(encoded.indices, np.int32)
    firsts = np.searchsorted(np.maximum.accumulate(codes), np.arange(len(encoded.dictionary), dtype=np.int32))
    lines = body.lines(firsts)
    counts = [count for (_, row), count in zip(lines, np.bincount(codes), strict=True) if not is_absent(row[place])]
    if min(counts, default=1) == 1:  # A label that comes once may be a subtotal's, or be meant for the rows below.
        raise UnsureError
    return replace(table, rows=[line for line in lines for _ in range(2)]), codes


def _check_foot(body: Body, table: Table, values: list[int], floats: list[NDArray[Any]], marks: list[str]) -> None:
    start = max(0, len(body.numbers) - ROWS_JUDGED)
    foot = replace(table, rows=body.lines(np.arange(start, len(body.numbers))))
    figures = [
        Figures(figures_of(foot, [place], mark, True)[0], earlier=column[:start])
        for place, column, mark in zip(values, floats, marks, strict=True)
    ]
    check_foot(foot, figures, [k for k in range(len(table.header)) if k not in values], None)


def _in_groups(
    body: Body, table: Table, names: list[str], labels: list[str | None], codes: NDArray[Any], floats: NDArray[Any]
) -> Arranged:
    """`labels` has the group of each code."""
    numbered = {label: number for number, label in enumerate(dict.fromkeys([None, *labels]))}
    groups = np.array([numbered[label] for label in labels], np.int16)[codes]
    sizes = np.bincount(groups, minlength=len(numbered))
    rows = dict(zip(numbered, np.split(np.argsort(groups, kind="stable"), np.cumsum(sizes[:-1])), strict=True))
    without = rows.pop(None)
    empty = np.isnan(floats[without])
    ungrouped = body.numbers[without[~empty]].tolist()
    others = {str(label): len(group) for label, group in rows.items() if label not in names}
    note_unused_groups(table, ungrouped, body.numbers[without[empty]].tolist(), others)
    return Arranged(names, [floats[rows[name]] for name in names], [], len(ungrouped))


def _arranged(located: Located, table: Table, request: Request, places: Places, decimal: str | None) -> Arranged:
    values = places.values
    body = read_body(located, len(table.header), values)
    _check_ends(body, table, values)
    top = replace(table, rows=body.lines(np.arange(min(WITNESS_ROWS, len(body.numbers)))))
    marks = _marks(body, top, values, decimal)
    floats = [floats_of(body.columns[place], mark) for place, mark in zip(values, marks, strict=True)]
    if places.group is not None:
        spellings, codes = _labels(body, table, places.group)
        names, labels = chosen_groups(spellings, places.group, request.groups, request.trend, decimal)
        if not request.all_rows:
            _check_foot(body, table, values, floats, marks)
        table.notes.insert(0, grouping_note(table, values[0], places.group))
        return _in_groups(body, table, names, labels[::2], codes, floats[0])
    lengths = [filled_length(body.columns[place]) for place in values]
    replicates(top, located.header_row, values)
    if not request.all_rows:
        _check_foot(body, table, values, floats, marks)
    if request.design.matched:
        lengths = [max(lengths)] * len(lengths)
    table.note_left_out(body.numbers[max(lengths) :].tolist(), "row", " below the last value")
    samples = [column[:length] for column, length in zip(floats, lengths, strict=True)]
    return Arranged(list(map(table.name, values)), samples, [])


def read_in_bulk(
    located: Located, table: Table, request: Request, places: Places, decimal: str | None
) -> Arranged | None:
    """The samples as floats, or None if the file needs the careful reader. `table` has no rows, and takes the notes."""
    try:
        return _arranged(located, table, request, places, decimal)
    except (UnsureError, pa.ArrowException, OSError):
        return None
