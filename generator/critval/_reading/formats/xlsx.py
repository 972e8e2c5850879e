"""Excel's xlsx, ordinary or Strict, streamed a row at a time."""

from __future__ import annotations

import posixpath
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache, partial
from string import digits
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from ..table import rows_text
from .grids import Details, Line, SheetCells, SheetReader, Style, from_days, from_iso, styles_of

# ---- What Excel's xlsx and xlsb have in common: a zip file of linked parts, and the strings and styles of its sheets

# So few elements are alive at once that the garbage collector seldom runs.
_CHUNK = 4096


class Package:
    """A workbook's zip file, in which each part has links to others."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        books = [*self.links("", "officeDocument").values(), "xl/workbook.xml", "xl/workbook.bin"]
        self.book = next((self._names[path.lower()] for path in books if path.lower() in self._names), "")

    def links(self, part: str, kind: str) -> dict[str, str]:
        """The parts of this kind that a part links to, by the links' names."""
        folder, file = posixpath.split(part.replace("\\", "/"))
        listing = self._names.get(posixpath.join(folder, "_rels", f"{file}.rels").lower())
        paths = {
            link.attrib["Id"]: posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/")
            for link in (ElementTree.fromstring(self.archive.read(listing)) if listing else ())
            if link.attrib["Type"].endswith(f"/{kind}")
        }
        return {link: self._names.get(path.lower(), path) for link, path in paths.items()}

    def shared(self, kind: str) -> list[str]:
        """The part that holds the workbook's `styles` or `sharedStrings`, if there is one."""
        usual = self._names.get(f"xl/{kind}{self.book[-4:]}".lower(), "")
        return [path for path in [*self.links(self.book, kind).values(), usual] if path in self._names.values()][:1]

    def children(self, part: str, parents: str) -> Iterator[Element]:
        """Stream the children of the elements at this path. It is twice as quick as `iterparse`, having no events."""
        builder = ElementTree.TreeBuilder()
        document, parser = builder.start("document", {}), ElementTree.XMLParser(target=builder)
        with self.archive.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                parser.feed(chunk)
                for parent in document.findall(parents):
                    yield from parent[:-1]  # The last may be unfinished.
                    del parent[:-1]
        builder.end("document")
        parser.close()
        yield from document.iterfind(f"{parents}/*")


class Book(NamedTuple):
    """What the sheets of a workbook share."""

    strings: list[str]
    styles: list[Style]
    from_1904: bool

    def number(self, value: float, style: int) -> Any:
        shown_as = self.styles[style] if style < len(self.styles) else None
        return from_days(value, shown_as, self.from_1904) if shown_as else value


# ---- The sheets of an xlsx. Elements are known by name, in any namespace

_TRUE = ("1", "true")
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


@lru_cache(maxsize=1 << 14)
def _place(letters: str) -> int:
    """A is 0, and AA is 26."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a cell has no proper address")
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1


def _address(reference: str) -> tuple[int, int]:
    """The row and column of a cell such as B7."""
    letters = reference.rstrip(digits)
    return int(reference[len(letters) :]), _place(letters)


def ranged_columns(formula: str) -> set[int]:
    """The columns of its own sheet that a formula takes a range of, as Excel or OpenDocument writes it."""
    ranges = re.findall(r"(?<![\w!.'])\.?([A-Z]{1,3})\d+:\.?\1\d+", formula.replace("$", "")) if ":" in formula else []
    return set(map(_place, ranges))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _text(item: Element, space: str) -> str:
    """A string, which may come in runs of different fonts, without its phonetic guide."""
    text = item.findtext(f"{space}t", "")
    for run in item.findall(f"{space}r"):
        text += run.findtext(f"{space}t", "")
    return _unescaped(text)


def _iso_value(text: str, style: int, book: Book) -> Any:
    """Strict workbooks write a duration as a date just after the start of their calendar."""
    value = from_iso(text)
    if isinstance(value, date) and value.year <= (1904 if book.from_1904 else 1900):
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
        origin = datetime(1904, 1, 1) if book.from_1904 else datetime(1899, 12, 31 if text < "1900-03" else 30)
        length = book.number((moment - origin) / timedelta(days=1), style)
        return value if isinstance(length, (float, date)) else length
    return value


def _value(cell: Element, text: str | None, space: str, book: Book) -> Any:
    """`text` is what the cell stores. None comes back if it has no value."""
    kind = cell.get("t", "n")
    if kind == "inlineStr" and (item := cell.find(f"{space}is")) is not None:
        return _text(item, space)
    if not text or text.isspace():
        return {"str": "", "e": "#ERROR"}.get(kind)
    if kind == "n":
        try:
            number = float(text)
        except ValueError:
            return text
        return book.number(number, int(style)) if (style := cell.get("s")) else number
    if kind == "s" and text.strip().isdigit():
        return book.strings[int(text)]
    if kind == "b":
        return text.strip() in _TRUE
    if kind == "d":
        return _iso_value(text.strip(), int(cell.get("s", 0)), book)
    if kind in ("str", "e", "inlineStr"):
        return _unescaped(text)
    raise ValueError("a cell is of no known type")


class _Formulas:
    """A sheet's formulas: which sum up their own column, and which may never have been calculated."""

    def __init__(self, details: Details) -> None:
        self._details = details
        # A formula that was dragged along is written out only in its first cell.
        self._dragged: dict[str | None, tuple[str, bool]] = {}
        self._counts = Counter[int]()
        self._zeros = defaultdict[int, dict[int, str]](dict)

    def met(self, formula: Element, row: int, column: int, stored: str | None) -> str:
        """Take note of a formula, and give it as it was typed."""
        text = formula.text or ""
        about = f"={text}", column in ranged_columns(text) or "SUBTOTAL(" in text
        typed, is_aggregate = self._dragged.setdefault(formula.get("si"), about) if formula.get("si") else about
        if is_aggregate:
            self._details.aggregates.add((row, column))
        self._counts[column] += 1
        if stored == "0":
            self._zeros[column][row] = typed
        return typed

    def expose_stand_ins(self, cells: SheetCells) -> None:
        """XlsxWriter, which pandas uses, saves 0 for a formula unless it is told the value. A few zeros may be true."""
        doubtful = set[int]()
        for column, zeros in self._zeros.items():
            if 2 * len(zeros) < self._counts[column]:
                doubtful.update(zeros)
            else:
                for row, typed in zeros.items():
                    cells.rows[row][column] = typed
        if doubtful:
            self._details.notes.append(
                f"A formula that was saved as 0 may never have been calculated ({rows_text(sorted(doubtful))}); "
                "to be sure, recalculate the workbook in a spreadsheet program and save it."
            )


def _rows(package: Package, part: str, book: Book, calculated: bool, details: Details) -> list[Line]:
    cells, formulas, number = SheetCells(), _Formulas(details), 0
    for element in package.children(part, "*/*"):
        if element.tag.endswith("mergeCell"):
            corners = element.attrib["ref"].replace("$", "").split(":")
            details.merge(*_address(corners[0]), *_address(corners[-1]))
        if not element.tag.endswith("row"):
            continue
        space = element.tag.removesuffix("row")
        row, stored_tag, formula_tag = element.findall(f"{space}c"), f"{space}v", f"{space}f"
        first = row[0].get("r") if row else None
        number, column = _address(first)[0] if first else int(element.get("r", number + 1)), -1
        if element.get("hidden") in _TRUE:
            details.hidden.add(number)
        for cell in row:
            reference, stored = cell.get("r"), cell.findtext(stored_tag)
            column = _place(reference.rstrip(digits)) if reference else column + 1
            value = _value(cell, stored, space, book)
            if (formula := cell.find(formula_tag)) is not None:
                typed = formulas.met(formula, number, column, stored if cell.get("t", "n") == "n" else None)
                value = typed if value is None else value
            if value is not None:
                cells.put(number, column, value)
    if not calculated:
        formulas.expose_stand_ins(cells)
    return cells.lines()


def sheets(package: Package) -> dict[str, SheetReader]:
    strings, styles = list[str](), list[Style]()
    for part in package.shared("sharedStrings"):
        items = (item for item in package.children(part, "*") if item.tag.endswith("si"))
        strings = [_text(item, item.tag.removesuffix("si")) for item in items]
    for part in package.shared("styles"):
        root = ElementTree.fromstring(package.archive.read(part))
        codes = {int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/*")}
        styles = styles_of((int(each.get("numFmtId", 0)) for each in root.iterfind("{*}cellXfs/{*}xf")), codes)
    root, parts = ElementTree.fromstring(package.archive.read(package.book)), package.links(package.book, "worksheet")
    book = Book(strings, styles, any(each.get("date1904") in _TRUE for each in root.iterfind("{*}workbookPr")))
    calculated = not any(each.get("fullCalcOnLoad") in _TRUE for each in root.iterfind("{*}calcPr"))
    return {
        sheet.attrib["name"]: partial(_rows, package, parts[link], book, calculated)
        for sheet in root.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link in parts
    }
