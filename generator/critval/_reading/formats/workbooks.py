"""The sheets of a spreadsheet of any kind. A library reads the old xls; each other kind has a module."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time
from functools import partial
from typing import Any

from ..._errors import CritvalError, LimitError
from . import ods, xlsb, xlsx
from .grids import Details, Line, RawSheet, SheetReader, Style, damage_refused, from_days, shown, styles_of
from .xlsx import Package

# ---- Excel's xls, of 1997 to 2003


def _rows(sheet: Any, styles: list[Style], details: Details) -> Iterator[Line]:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype in (xlrd.XL_CELL_DATE, xlrd.XL_CELL_NUMBER) and (style := styles[cell.xf_index]):
            found = from_days(cell.value, style, sheet.book.datemode)
            # As labels, the times of an xls are spelt 9:30:00, and its dates have a time of day.
            if isinstance(found, time):
                return datetime.combine(date.min, found) - datetime.min
            return datetime.combine(found, time()) if type(found) is date else found
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for top, bottom, left, right in sheet.merged_cells:
        details.merge(top + 1, left, bottom, right - 1)
    details.hidden.update(row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden)
    return enumerate((list(map(value, row)) for row in sheet.get_rows()), 1)


def _check_chains(content: bytes) -> None:
    """A small workbook is a chain of short sectors, which xlrd would follow for ever if it were a loop."""
    from xlrd.compdoc import CompDoc

    file = CompDoc(content, logfile=io.StringIO())
    for stream in file.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < file.min_size_std_stream:
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("its sectors form a loop")
                seen.add(sector)
                sector = file.SSAT[sector]


def sheets(content: bytes) -> dict[str, SheetReader]:
    import xlrd

    _check_chains(content)
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    codes = {number: each.format_str for number, each in book.format_map.items()}
    styles = styles_of((each.format_key for each in book.xf_list), codes)
    return {sheet.name: partial(_rows, sheet, styles) for sheet in book.sheets()}


# ---- Any workbook

_MOST_UNPACKED = 2_000_000_000
_DAMAGED = "it is not a spreadsheet that can be read"


def _readers(content: bytes) -> dict[str, SheetReader]:
    if not content.startswith(b"PK"):
        return sheets(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
        raise LimitError(f"it unpacks past the limit of {_MOST_UNPACKED // 10**9} GB")
    if "content.xml" in archive.namelist():
        return ods.sheets(archive)
    package = Package(archive)
    if not package.book:
        raise CritvalError(f"{_DAMAGED}, but a zip file of something else; unpack it")
    return xlsb.sheets(package) if package.book.endswith(".bin") else xlsx.sheets(package)


def _lines(read: SheetReader, details: Details) -> Iterator[Line]:
    with damage_refused(_DAMAGED):
        for number, cells in read(details):
            yield number, list(map(shown, cells))


def grids(content: bytes) -> dict[str, RawSheet]:
    """Each sheet by its name. None is read until its rows are asked for."""
    with damage_refused(_DAMAGED):
        readers = _readers(content)
    if not readers:
        raise CritvalError("it has no sheets")
    details = {name: Details() for name in readers}
    return {name: RawSheet(_lines(read, details[name]), details[name]) for name, read in readers.items()}
