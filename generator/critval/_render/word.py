"""A Word document, whose tables repeat their headings on each page."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.shared import Mm, Pt, RGBColor

from .._common.escaping import subscripted
from . import fitting, office
from .fitting import Paper
from .model import Section
from .templates import from_template

_MARGIN, _FONT, _FIGURE_SIZE = Mm(17), "Times New Roman", 9
# Widths in ems of that font: exact for figures, generous for the rest.
_WIDTHS = dict.fromkeys("0123456789–", 0.5) | {".": 0.25, ",": 0.25, " ": 0.25, "-": 0.57, "_": 0, "m": 0.8}
_MEASURE = fitting.Measure(lambda text: sum(_WIDTHS.get(c, 0.6) for c in text), 55, 0.7, 0.5)
#: For each style: its size, and the space before and after it, in points.
_STYLES = {
    "Normal": (10, 0, 4), "Title": (18, 0, 6), "Heading 1": (13, 4, 3), "Caption": (9.5, 2, 3),
    "Table Figure": (_FIGURE_SIZE, 0, 0),
}  # fmt: skip


def _new_document(paper: Paper) -> Any:
    document: Any = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Pt(paper.width), Pt(paper.height)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
    for name, (size, before, after) in _STYLES.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style = document.styles[name]
        for themed in style.element.xpath("w:rPr/w:rFonts | w:pPr/w:pBdr"):
            themed.getparent().remove(themed)
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    figures = document.styles["Table Figure"].paragraph_format
    figures.alignment, figures.line_spacing = WD_ALIGN_PARAGRAPH.RIGHT, Pt(_FIGURE_SIZE + 1)
    return document


def _add_words(document: Any, text: str, lead: str = "", style: str | None = None) -> None:
    paragraph = document.add_paragraph(style=style)
    if lead:
        paragraph.add_run(f"{lead}. ").bold = True
    for part, lowered in subscripted(text):
        paragraph.add_run(part).font.subscript = lowered or None


def _add_table(document: Any, panel: fitting.Panel, measure: fitting.Measure) -> None:
    """The table's XML comes from a template: the library takes time quadratic in a table's size to fill its cells."""
    twips_an_em = 20 * _FIGURE_SIZE
    widths = [round(twips_an_em * (width + gap + 0.1)) for width, gap in zip(panel.widths, panel.gaps, strict=True)]
    # The caption is a heading row, so that it too is repeated. A last, empty column gives it room over a narrow table.
    spare = round(twips_an_em * measure.page) - sum(widths)
    table = from_template(
        "table.docx.xml.j2", block=panel.block, widths=widths, spare=spare, subscripted=subscripted,
        indent=lambda column, cell: round(twips_an_em * panel.padding(column, cell, measure)),
    )  # fmt: skip
    document.element.body.sectPr.addprevious(parse_xml(table))
    document.add_paragraph(style="Table Figure")  # Without it, Word would join two tables.


def word_document(sections: Sequence[Section], paper: Paper) -> bytes:
    office.check_size(sections, "docx")
    document, heading = _new_document(paper), sections[0].heading
    measure = paper.fitted(_MEASURE, _MARGIN.mm)
    if heading:
        document.add_paragraph(office.xml_text(heading), "Title")
    for section in sections:
        _add_words(document, section.title, style="Heading 1")
        for lead, text in section.paragraphs:
            _add_words(document, text, lead)
        document.paragraphs[-1].paragraph_format.keep_with_next = True
        for block in section.named_blocks:
            for panel in fitting.panels(block, measure):
                _add_table(document, panel, measure)
        for lead, text in section.notes:
            _add_words(document, text, lead)
    properties = document.core_properties
    properties.title = office.xml_text(heading or sections[0].title)[:255]
    properties.author, properties.comments = "critval", ""
    properties.created = properties.modified = office.NO_DATE
    archive = io.BytesIO()
    document.save(archive)
    return office.undated(archive)
