"""Finding the table in a file of any kind."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from .._common.words import brief, either
from .._errors import CritvalError, LimitError
from .._samples.numbers import MOST_OBSERVATIONS
from . import text

Line: TypeAlias = tuple[int, list[Any]]

_MOST_BYTES = 200_000_000
_HEADER_WITHIN = 100


class Source(NamedTuple):
    """A file, `-` for standard input, and what the user has said about it."""

    path: str
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        try:
            yield
        except CritvalError as error:
            raise type(error)(f"{'standard input' if self.path == '-' else self.path}: {error}") from None


class Sheet(NamedTuple):
    """Rows that are not blank, numbered as the user sees them. Cells are trimmed text, or numbers where typed so."""

    header: list[Any]
    rows: Iterator[Line]
    #: None for a spreadsheet or Parquet.
    delimiter: str | None


def folded(cell: Any) -> str:
    """A name or label, with letter case and stray spaces set aside."""
    return " ".join(unicodedata.normalize("NFKC", str(cell)).casefold().split())


def _content(path: str) -> bytes:
    try:
        if path != "-" and Path(path).stat().st_size > _MOST_BYTES:
            content = None
        else:
            with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
                content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise CritvalError(f"cannot read it: {error.strerror}") from None
    if content is None or len(content) > _MOST_BYTES:
        raise LimitError(f"it is past the limit of {_MOST_BYTES // 10**6} MB")
    if not content.strip():
        raise CritvalError("it is empty")
    return content


def _tidy(lines: Iterator[Line]) -> Iterator[Line]:
    for count, (number, cells) in enumerate(lines):
        if count > MOST_OBSERVATIONS + _HEADER_WITHIN:
            raise LimitError(f"it is past the limit of {MOST_OBSERVATIONS:,} rows")
        cells = [cell.strip().strip("\u200b\ufeff") if isinstance(cell, str) else cell for cell in cells]
        while cells and cells[-1] == "":
            cells.pop()
        if cells and not str(cells[0]).startswith("# "):
            yield number, cells


def _parquet(content: bytes) -> Iterator[Line]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        if file.metadata.num_rows > MOST_OBSERVATIONS:
            raise LimitError(f"it is past the limit of {MOST_OBSERVATIONS:,} rows")
        yield 0, file.schema_arrow.names
        number = 1
        for batch in file.iter_batches():
            # A float32 is the short decimal that it was written as, not its wider binary value.
            columns = (c.cast(pa.string()).cast(pa.float64()) if c.type == pa.float32() else c for c in batch.columns)
            for number, cells in enumerate(zip(*(column.to_pylist() for column in columns), strict=True), number):  # noqa: B020
                yield number, ["NA" if cell is None else cell for cell in cells]
            number += 1
    except (pa.ArrowException, OSError) as error:
        raise CritvalError(f"it is damaged Parquet ({brief(error)})") from None


def _workbook(content: bytes, wanted: str | None) -> dict[str, Iterator[Line]]:
    from .workbooks import grids

    found = grids(content)
    names = [name for name in found if wanted is None or folded(name) == folded(wanted)]
    if not names:
        raise CritvalError(f"it has no sheet {brief(wanted)}, only {either(map(brief, found), 'and')}")
    return {name: enumerate(found[name](), 1) for name in names}


def _has_figures(cells: list[Any]) -> bool:
    return any(str(cell).lstrip("+-−.,")[:1].isdigit() and not any(map(str.isalpha, str(cell))) for cell in cells)


def find_sheet(source: Source, is_header: Callable[[list[Any]], bool], lacking: str) -> Sheet:
    """The first reading of the file in which some early row is the header. `lacking` says what that must have."""
    content, tops = _content(source.path), list[list[Any]]()

    def located(lines: Iterator[Line], delimiter: str | None) -> Sheet | None:
        lines, top = _tidy(lines), list[Line]()
        try:
            top.extend(islice(lines, _HEADER_WITHIN))
        except CritvalError as error:
            lines = _failing(error)
            if delimiter is None:
                raise
        tops.extend(cells for _, cells in top[:5] if delimiter != text.SPACES)
        places = [place for place, (_, cells) in enumerate(top) if is_header(cells)]
        if delimiter == text.SPACES:  # A caption such as "Table 8" is much shorter than the row below it.
            places = [k for k in places if k + 1 == len(top) or len(top[k + 1][1]) <= len(top[k][1]) + 1]
        if not places:
            return None
        # A title may repeat a column's name: the header is the last such row before the figures.
        figures = next((place for place in range(places[0], len(top)) if _has_figures(top[place][1])), places[0])
        widest = max((place for place in places if place <= figures), key=lambda place: len(top[place][1]))
        return Sheet(top[widest][1], chain(top[widest + 1 :], lines), delimiter)

    if content.startswith(b"PAR1"):
        if sheet := located(_parquet(content), None):
            return sheet
    elif content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        found = {
            name: sheet for name, lines in _workbook(content, source.sheet).items() if (sheet := located(lines, None))
        }
        if len(found) > 1:
            raise CritvalError(f"the sheets {either(map(brief, found), 'and')} all fit; choose one with --sheet")
        if found:
            return found.popitem()[1]
    else:
        for decoded in text.decodings(content, source.encoding):
            readings = [
                sheet for mark in text.delimiters(decoded) if (sheet := located(text.rows(decoded, mark), mark))
            ]
            separated = [sheet for sheet in readings if sheet.delimiter != text.SPACES]
            if readings:
                return max(separated or readings, key=lambda sheet: len(sheet.header))
    names = max(tops, key=lambda cells: (not _has_figures(cells), len(cells)), default=[])
    raise CritvalError(
        f"no header row has {lacking}; the likeliest holds {', '.join(map(brief, names[:12])) or 'nothing'}"
    )


def _failing(error: CritvalError) -> Iterator[Line]:
    """Rows that raise when read: a fault matters only if this reading of the file is the one chosen."""
    raise error
    yield
