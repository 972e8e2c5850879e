"""Finding the table in a file of any kind."""

from __future__ import annotations

import gzip
import io
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from .._common.words import brief, either
from .._errors import CritvalError, LimitError
from .._samples.groups import folded
from .formats import text
from .formats.datasets import dataset
from .formats.grids import Details, Line, RawSheet, check_rows, trimmed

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
    #: None unless the file is text.
    delimiter: str | None


class Reading(NamedTuple):
    """One way to read a file: a sheet of it, or an encoding and a separator. It leaves out only blank rows."""

    top: list[Line]
    rest: Iterator[Line]
    grid: RawSheet
    sheet: str = ""

    def is_comment(self, cells: list[Any]) -> bool:
        return _is_comment(self.grid, cells)

    def uncommented(self, start: int = 0, stop: int | None = None) -> list[Line]:
        """These of the top rows, without the comments."""
        return [line for line in self.top[start:stop] if not self.is_comment(line[1])]

    def rows_from(self, place: int) -> Iterator[Line]:
        if place < len(self.top):
            check_rows(self.grid.last - self.top[place][0] + 1)
        return chain(self.top[place:], self.rest)


def _is_comment(grid: RawSheet, cells: list[Any]) -> bool:
    return not grid.details.named and str(cells[0]).startswith("# ")


def _content(path: str) -> bytes:
    try:
        if path != "-" and Path(path).stat().st_size > _MOST_BYTES:
            content = None
        else:
            with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
                content = file.read(_MOST_BYTES + 1)
    except OSError as error:
        raise CritvalError(f"cannot read it: {error.strerror}") from None
    if content and len(content) <= _MOST_BYTES and content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(_MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise CritvalError(f"it is damaged gzip ({brief(error)})") from None
    if content is None or len(content) > _MOST_BYTES:
        raise LimitError(f"it is past the limit of {_MOST_BYTES // 10**6} MB")
    if not content or content.isspace():
        raise CritvalError("it is empty")
    return content


def _tidy(grid: RawSheet) -> Iterator[Line]:
    for count, (number, cells) in enumerate(grid.lines):
        check_rows(count - _HEADER_WITHIN)
        if len(grid.details.widths) < 3 * _HEADER_WITHIN:
            grid.details.widths[number] = len(cells)
        cells = list(map(trimmed, cells))
        while cells and cells[-1] == "":
            cells.pop()
        if cells and not (grid.delimiter and cells[0].startswith("```")):  # A fence from Markdown.
            yield number, cells


def _failing(error: CritvalError) -> Iterator[Line]:
    """Rows that raise when read: a fault matters only if this reading of the file is the one chosen."""
    raise error
    yield


def _begun(grid: RawSheet, sheet: str = "") -> Reading:
    lines, top, plain = _tidy(grid), list[Line](), 0
    try:
        for line in lines:
            top.append(line)
            plain += not _is_comment(grid, line[1])
            if plain == _HEADER_WITHIN:
                break
    except CritvalError as error:
        if grid.delimiter is None:
            raise
        lines = _failing(error)
    return Reading(top, lines, grid, sheet)


def readings(source: Source, labels: Sequence[str] = ()) -> Iterator[list[Reading]]:
    """The rival readings of a file. Text has a list for each encoding that it may be in, the likeliest first."""
    content = _content(source.path)
    if grid := dataset(content):
        yield [_begun(grid)]
    elif content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from .formats.workbooks import grids

        sheets = grids(content)
        names = [name for name in sheets if source.sheet is None or folded(name) == folded(source.sheet)]
        if not names:
            raise CritvalError(f"it has no sheet {brief(source.sheet)}, only {either(map(brief, sheets), 'and')}")
        yield [_begun(sheets[name], name) for name in names]
    else:
        for decoded in text.holding(labels, content, source.encoding):
            last = text.count_rows(decoded)
            check_rows(last - _HEADER_WITHIN)
            marks = text.delimiters(decoded)
            yield [_begun(RawSheet(text.rows(decoded, mark), Details(), mark, last, decoded)) for mark in marks]


def only_sheet(fitting: list[Reading]) -> None:
    if len(fitting) > 1 and fitting[0].grid.delimiter is None:
        names = either((brief(reading.sheet) for reading in fitting), "and")
        raise CritvalError(f"the sheets {names} all fit; choose one with --sheet")


def has_figures(cells: list[Any]) -> bool:
    return any(str(cell).lstrip("+-−.,$€£¥")[:1].isdigit() and not any(map(str.isalpha, str(cell))) for cell in cells)


def _header_place(reading: Reading, is_header: Callable[[list[Any]], bool], comments: bool) -> int | None:
    if reading.grid.details.named:
        return 0 if reading.top and is_header(reading.top[0][1]) else None
    kept = [place for place, (_, cells) in enumerate(reading.top) if comments or not reading.is_comment(cells)]
    top = [reading.top[place][1] for place in kept]
    places = [place for place, cells in enumerate(top) if is_header(cells)]
    if reading.grid.delimiter == text.SPACES:  # A caption such as "Table 8" is much shorter than the row below it.
        places = [k for k in places if k + 1 == len(top) or len(top[k + 1]) <= len(top[k]) + 1]
    if not places:
        return None
    # A title may repeat a column's name: the header is the widest such row before the figures.
    figures = next((place for place in range(places[0], len(top)) if has_figures(top[place])), places[0])
    return kept[max((place for place in places if place <= figures), key=lambda place: len(top[place]))]


def find_header(
    rivals: list[Reading], is_header: Callable[[list[Any]], bool], comments: bool = False
) -> tuple[Reading, int] | None:
    """The best reading in which an early row is the header, and that row's place. It may be among the `comments`."""
    found = [(each, place) for each in rivals if (place := _header_place(each, is_header, comments)) is not None]
    only_sheet([reading for reading, _ in found])
    separated = [pair for pair in found if pair[0].grid.delimiter != text.SPACES]
    return max(separated or found, key=lambda pair: len(pair[0].top[pair[1]][1]), default=None)


def no_header(rivals: list[Reading], lacking: str) -> CritvalError:
    tops = [cells for each in rivals if each.grid.delimiter != text.SPACES for _, cells in each.uncommented()[:5]]
    names = max(tops, key=lambda cells: (not has_figures(cells), len(cells)), default=[])
    return CritvalError(
        f"no header row has {lacking}; the likeliest holds {', '.join(map(brief, names[:12])) or 'nothing'}"
    )
