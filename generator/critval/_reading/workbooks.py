"""The cells of a spreadsheet."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import python_calamine

from .._common.words import brief
from .._errors import CritvalError, LimitError

_MOST_UNPACKED = 2_000_000_000
# An error such as #DIV/0!, or a formula that was saved without its value. Calamine gives both as blanks.
_UNCOMPUTED = re.compile(rb' t="e"|</f>(?:<v ?/>|<v></v>)?</c>')


def _shown(cell: Any) -> Any:
    """A spreadsheet keeps 15 digits; what a formula leaves past them is noise."""
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else float(f"{cell:.15g}")
    return "" if cell is None else cell


def _has_uncomputed_cells(content: bytes) -> bool:
    if not content.startswith(b"PK"):
        return False
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
        raise LimitError(f"it unpacks past the limit of {_MOST_UNPACKED // 10**9} GB")
    sheets = (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name))
    return any(_UNCOMPUTED.search(archive.read(name)) for name in sheets)


def _careful_rows(content: bytes, name: str) -> Iterator[list[Any]]:
    """The slower reader, which shows errors. A formula without a value stands as its own text."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)[name]
            for cached in (True, False)
        )
        values.reset_dimensions()
        formulas.reset_dimensions()
        for cells, sources in zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True):
            yield [
                source if cell.value is None and cell.data_type == "n" else cell.value
                for cell, source in zip(cells, sources, strict=True)
            ]


def _checked(read: Callable[[], Any]) -> Any:
    try:
        return read()
    except (python_calamine.CalamineError, zipfile.BadZipFile, zlib.error, OSError, KeyError, SyntaxError) as error:
        raise CritvalError(f"it is not a spreadsheet that can be read ({brief(error)})") from None


def grids(content: bytes) -> dict[str, Callable[[], list[list[Any]]]]:
    """For each sheet, a function that reads its rows, from the first."""
    careful = _checked(lambda: _has_uncomputed_cells(content))
    book = _checked(lambda: python_calamine.load_workbook(io.BytesIO(content)))

    def rows(name: str) -> list[list[Any]]:
        found = _careful_rows(content, name) if careful else book.get_sheet_by_name(name).to_python(False)
        return [list(map(_shown, row)) for row in found]

    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == python_calamine.SheetTypeEnum.WorkSheet]
    return {name: partial(_checked, partial(rows, name)) for name in names}
