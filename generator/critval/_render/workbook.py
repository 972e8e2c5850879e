"""An Excel workbook: a sheet for each table, and one for the prose."""

from __future__ import annotations

import io
import math
import re
import textwrap
import zipfile
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from . import office
from .data_files import heading_rows, is_number
from .fitting import Paper
from .model import Block, Section

# Widths are in characters, and heights in points.
_PROSE_WIDTH, _HEAD_WIDTH, _LINE_HEIGHT = 80, 22, 15
_MOST_DIGITS = 15  # Excel drops any more.
_LONGEST_NAME = 27  # It allows a sheet's name 31 characters, and a number may follow.
_PAPER_CODES = {"letter": 1, "a4": 9, "a5": 11, "b5": 34}
_BOLD, _LARGE = Font(name="Calibri", size=11, bold=True), Font(name="Calibri", size=14, bold=True)
_RIGHT, _WRAPPED = Alignment(horizontal="right"), Alignment(wrap_text=True, vertical="top")
_HEAD = Alignment(horizontal="right", vertical="bottom", wrap_text=True)
_RULED, _FAINTLY_RULED = Border(bottom=Side("thin")), Border(bottom=Side("hair"))


def put_text(cell: Any, text: str) -> None:
    """As text, even if it looks like a formula, an error, or Excel's own escape for a character."""
    cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", office.xml_text(text))
    cell.data_type = "s"
    if text.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # It then stays text when it is edited.


def _put_figure(cell: Any, figure: str) -> None:
    """A number, shown to its printed places."""
    digits, _, exponent = figure.partition("e")
    if is_number(figure) and len(re.sub(r"\D", "", digits).lstrip("0")) <= _MOST_DIGITS:
        places = len(digits.partition(".")[2])
        cell.value = float(figure) if places or exponent else int(figure)
        cell.number_format = f"{0:.{places}f}" + ("E+00" if exponent else "")
    elif figure:
        put_text(cell, figure)
        cell.alignment = _RIGHT


def _put_paragraph(sheet: Any, row: int, text: str, widths: Sequence[float], font: Font | None = None) -> None:
    """Across columns of these widths. Excel does not fit a row's height to merged cells, so it is set here."""
    cell = sheet.cell(row, 1)
    put_text(cell, text)
    cell.alignment = _WRAPPED
    if font:
        cell.font = font
    if len(widths) > 1:
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(widths))
    scale = cell.font.size / 11
    sheet.row_dimensions[row].height = _LINE_HEIGHT * scale * math.ceil(1.05 * scale * len(text) / sum(widths))


def _new_sheet(book: Any, name: str, paper: Paper) -> Any:
    sheet = book.create_sheet(name)
    if paper.name in _PAPER_CODES:
        sheet.page_setup.paperSize = _PAPER_CODES[paper.name]
    else:
        sheet.page_setup.paperWidth, sheet.page_setup.paperHeight = paper.millimetres
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    return sheet


def _widths(block: Block) -> list[float]:
    """Of the table's columns, and of one more if the words above it need the room."""
    heads = [min(_HEAD_WIDTH, max(map(len, cells))) for cells in zip(*heading_rows(block), strict=True)]
    figures = [max(map(len, cells)) + 1 for cells in zip(*block.rows, strict=True)]
    widths: list[float] = [max(pair) + 1.5 for pair in zip(heads, figures, strict=True)]
    lacking = _PROSE_WIDTH - sum(widths)
    return [*widths, lacking] if lacking > 1 else widths


def _fill_table(sheet: Any, section: Section, block: Block, heading: str | None) -> None:
    widths, heads = _widths(block), heading_rows(block)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    in_view = widths[: sum(sum(widths[:k]) < _PROSE_WIDTH for k in range(len(widths)))]
    titles = [(title, _LARGE) for title in (heading, section.title) if title]
    row = 0
    for text, font in [*titles, (block.caption, _BOLD)]:
        row += 1
        _put_paragraph(sheet, row, text, in_view, font)
    for place, labels in enumerate(heads, 1):
        row += 1
        lines = max(len(textwrap.wrap(label, _HEAD_WIDTH - 2)) for label in labels)
        sheet.row_dimensions[row].height = _LINE_HEIGHT * lines
        for column, label in enumerate(labels, 1):
            cell = sheet.cell(row, column)
            _put_figure(cell, label)
            cell.font, cell.alignment = _BOLD, _HEAD
            if place == len(heads):
                cell.border = _RULED
    sheet.freeze_panes = f"{get_column_letter(block.stubs + 1)}{row + 1}"
    sheet.print_title_rows = f"{len(titles)}:{row}"
    for group in block.groups:
        for place, figures in enumerate(group, 1):
            row += 1
            for column, figure in enumerate(figures, 1):
                cell = sheet.cell(row, column)
                _put_figure(cell, figure)
                if column <= block.stubs:
                    cell.font = _BOLD
                if place == len(group):
                    cell.border = _FAINTLY_RULED
    _put_paragraph(sheet, row + 2, section.rule, in_view)


def _fill_notes(sheet: Any, sections: Sequence[Section]) -> None:
    sheet.column_dimensions["A"].width = _PROSE_WIDTH
    row = 1
    for section in sections:
        _put_paragraph(sheet, row, section.title, [_PROSE_WIDTH], _LARGE)
        for lead, text in (*section.paragraphs, *section.notes):
            row += 1
            _put_paragraph(sheet, row, f"{lead}. {text}" if lead else text, [_PROSE_WIDTH])
        row += 2


def workbook(sections: Sequence[Section], paper: Paper) -> bytes:
    office.check_size(sections, "xlsx")
    book, heading = Workbook(), sections[0].heading
    book.remove(book.active)
    for section in sections:
        for number, block in enumerate(section.blocks, 1):
            name = section.name[:_LONGEST_NAME] + (f" {number}" if len(section.blocks) > 1 else "")
            _fill_table(_new_sheet(book, name, paper), section, block, heading)
    if any(text != section.rule for section in sections for _, text in section.paragraphs):
        _fill_notes(_new_sheet(book, "Notes", paper), sections)
    book.properties.title = office.xml_text(heading or sections[0].title)
    return saved(book)


def saved(book: Workbook) -> bytes:
    book.properties.creator = "critval"
    book.properties.created = book.properties.modified = office.NO_DATE
    archive = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(archive, "w")).save()  # The workbook's own `save` would read the clock.
    return office.undated(archive)
