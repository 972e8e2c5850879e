"""Excel's binary xlsb. Each part is a run of records, whose numbers and fields are those of Microsoft's [MS-XLSB]."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from struct import unpack, unpack_from
from typing import Any

from .grids import Details, Line, SheetCells, SheetReader, Style, styles_of
from .xlsx import Book, Package

_ROW, _STRING, _FORMAT, _STYLE, _END_OF_CELLS, _PROPERTIES, _SHEET, _MERGE = 0, 19, 44, 47, 146, 153, 156, 176
_CELL_STYLES = 617
# The records of cells. Where there are two, the second is a formula with its result.
_PACKED, _SHARED, _RICH, _ERROR, _FLAG, _NUMBER, _TEXT = 2, 7, 62, (3, 11), (4, 10), (5, 9), (6, 8)
_CELLS = {_PACKED, _SHARED, _RICH, *_ERROR, *_FLAG, *_NUMBER, *_TEXT}
# Each of the first seven kinds of cell has a short form, without its column, for the cell after the last.
_BLANK, _SHORT = 1, range(12, 19)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def _seven_bits_a_byte(content: bytes, start: int) -> tuple[int, int]:
    """A number, and where it ends. A byte's top bit says that another follows."""
    number = 0
    for count in range(4):
        number |= (content[start + count] & 127) << 7 * count
        if content[start + count] < 128:
            break
    return number, start + count + 1


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    content, start = package.archive.read(part), 0
    while start < len(content):
        kind, size = content[start : start + 2]
        if kind < 128 and size < 128:
            start += 2
        else:
            kind, start = _seven_bits_a_byte(content, start)
            size, start = _seven_bits_a_byte(content, start)
        yield kind, content[start : start + size]
        start += size


def _text(body: bytes, start: int) -> str:
    (length,) = unpack_from("<I", body, start)
    return unpack_from(f"{2 * length}s", body, start + 4)[0].decode("utf-16-le", "replace")


def _packed_number(bits: int) -> float:
    """Thirty bits of an integer or of a float, as the second bit says. The first means hundredths."""
    number = bits >> 2 if bits & 2 else unpack("<d", bytes(4) + (bits & ~3).to_bytes(4, "little", signed=True))[0]
    return number / (100 if bits & 1 else 1)


def _value(kind: int, body: bytes, style: int, book: Book) -> Any:
    if kind in _NUMBER:
        return book.number(unpack_from("<d", body, 8)[0], style)
    if kind == _PACKED:
        return book.number(_packed_number(unpack_from("<i", body, 8)[0]), style)
    if kind == _SHARED:
        return book.strings[unpack_from("<I", body, 8)[0]]
    if kind in _ERROR:
        return _ERRORS.get(body[8], "#ERROR")
    return bool(body[8]) if kind in _FLAG else _text(body, 9 if kind == _RICH else 8)


def _rows(package: Package, part: str, book: Book, details: Details) -> list[Line]:
    cells, number, column, ended = SheetCells(), 0, -1, False
    for kind, body in _records(package, part):
        if kind in _SHORT:
            kind, body = kind - _SHORT.start + _BLANK, (column + 1).to_bytes(4, "little") + body
        if kind in _CELLS or kind == _BLANK:
            column, style = unpack_from("<IH", body)
            if kind != _BLANK:
                cells.put(number, column, _value(kind, body, style, book))
        elif kind == _ROW:
            number, column = unpack_from("<I", body)[0] + 1, -1
            if body[11] & 16:
                details.hidden.add(number)
        elif kind == _MERGE:
            top, bottom, left, right = unpack_from("<4I", body)
            details.merge(top + 1, left, bottom + 1, right)
        elif kind == _END_OF_CELLS:
            ended = True
    if not ended:
        raise ValueError("a sheet is cut short")
    return cells.lines()


def sheets(package: Package) -> dict[str, SheetReader]:
    strings, styles = list[str](), list[Style]()
    for part in package.shared("sharedStrings"):
        strings = [_text(body, 1) for kind, body in _records(package, part) if kind == _STRING]
    for part in package.shared("styles"):
        codes, formats = {}, list[int]()
        for kind, body in _records(package, part):
            if kind == _FORMAT:
                codes[unpack_from("<H", body)[0]] = _text(body, 2)
            elif kind == _CELL_STYLES:  # The named styles come before these.
                formats.clear()
            elif kind == _STYLE:
                formats.append(unpack_from("<H", body, 2)[0])
        styles = styles_of(formats, codes)
    records, parts = list(_records(package, package.book)), package.links(package.book, "worksheet")
    book = Book(strings, styles, any(kind == _PROPERTIES and body[0] & 1 for kind, body in records))
    linked = [(_text(body, 8), body) for kind, body in records if kind == _SHEET and body[8:12] != b"\xff" * 4]
    return {
        _text(body, 12 + 2 * len(link)): partial(_rows, package, parts[link], book)
        for link, body in linked
        if link in parts
    }
