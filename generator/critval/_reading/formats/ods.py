"""OpenDocument spreadsheets. A cell is read from its value, and not from the text that shows it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from .grids import Details, Line, SheetReader, check_sheet, from_iso
from .xlsx import ranged_columns

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")


def _count(element: Element, what: str) -> int:
    count = int(element.get(f"{_TABLE}number-{what}", 1))
    if count < 0:
        raise ValueError(f"the number of {what} is negative")
    return count


def _text(element: Element) -> str:
    """A run of spaces, a tab and a line break are elements of their own. Each reads as one space."""
    inner = ((" " if child.tag in _SPACES else _text(child)) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)


def _value(cell: Element) -> Any:
    kind, text = cell.get(f"{_OFFICE}value-type"), " ".join(map(_text, cell.findall(f"{_TEXT}p")))
    formula = cell.get(f"{_TABLE}formula", "")
    if cell.get(f"{_CALC}value-type") == "error" or (formula and re.match(r"#[A-Z]|Err:", text)):
        return text or "#ERROR"
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "boolean":
        return cell.attrib[f"{_OFFICE}boolean-value"].lower() in ("true", "1")
    if kind in ("date", "time") and (stored := cell.get(f"{_OFFICE}{kind}-value")):
        return from_iso(stored)
    return text or (cell.get(f"{_OFFICE}string-value", "") if kind else formula)


def _cells(row: Element, number: int, details: Details) -> list[Any]:
    cells, column = list[Any](), 0
    for cell in row:
        value, repeats = _value(cell), _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            details.merge(number, column, number + down - 1, column + across - 1)
        if column in ranged_columns(cell.get(f"{_TABLE}formula", "")):
            details.aggregates.add((number, column))
        if value != "":
            check_sheet(number, column + repeats)
            cells += [""] * (column - len(cells)) + [value] * repeats
        column += repeats
    return cells


def _rows(table: Element, details: Details) -> Iterator[Line]:
    number, total = 1, 0
    for row in table.iter(f"{_TABLE}table-row"):
        numbers = range(number, number + _count(row, "rows-repeated"))
        if cells := _cells(row, number, details):
            total += len(cells) * (numbers.stop - number)
            check_sheet(numbers.stop - 1, len(cells), total)
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                details.hidden.update(numbers)
            yield from ((each, cells) for each in numbers)
        number = numbers.stop


def sheets(archive: ZipFile) -> dict[str, SheetReader]:
    root = ElementTree.fromstring(archive.read("content.xml"))
    return {table.get(f"{_TABLE}name", ""): partial(_rows, table) for table in root.iter(f"{_TABLE}table")}
