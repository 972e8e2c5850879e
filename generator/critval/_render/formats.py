"""The renderers: from sections to the bytes of a file, whole or as a fragment."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from .._common.words import brief
from .._errors import CritvalError, LimitError
from . import data_files, fitting
from .data_files import as_json
from .fitting import A4, TERMINAL, Panel, Paper
from .model import Section
from .templates import from_template

# ---- Whole documents

# The typesetter holds a whole document in memory, at about 10 kB a figure.
_MOST_FIGURES = 300_000
# Outside Latin, Greek, Cyrillic and the common signs, a user's title needs the fonts of their machine.
_OTHER_SCRIPTS = re.compile("[^\u0000-\u052f\u1e00-\u22ff]")


def typeset(template: str, sections: Sequence[Section], paper: Paper = A4, **values: Any) -> bytes:
    """The same input always gives the same bytes: the fonts are the typesetter's own, and there is no date."""
    import typst

    figures = sum(bool(cell) for section in sections for block in section.blocks for row in block.rows for cell in row)
    if figures > _MOST_FIGURES:
        raise LimitError(
            f"the limit for a PDF is {_MOST_FIGURES:,} figures, not {figures:,}; print fewer sizes or levels at a time"
        )
    foreign = any(_OTHER_SCRIPTS.search(section.heading or "") for section in sections)
    source = from_template(template, sections=sections, paper=paper, **values)
    document, warnings = typst.compile_with_warnings(
        source.encode(), ignore_system_fonts=not foreign, format="pdf", timestamp=0, pdf_tags=False
    )
    if warnings or not isinstance(document, bytes):
        raise RuntimeError(f"the typesetter warned: {'; '.join(warning.message for warning in warnings)}")
    return document


def _text_panel(panel: Panel) -> list[str]:
    widths, gaps = [round(width) for width in panel.widths], [" " * round(gap) for gap in panel.gaps]
    rule, lines = "-" * (sum(widths) + sum(map(len, gaps))), []
    for heads in panel.block.heads:
        cells = []
        for text, start, span in heads:
            width = sum(widths[start : start + span]) + sum(map(len, gaps[start + 1 : start + span]))
            cells.append(gaps[start] + (text.center(width) if span > 1 else text.rjust(width)))
        lines.append("".join(cells).rstrip())
    lines = [panel.block.caption, rule, *lines, rule]
    for group in panel.block.groups:
        for row in group:
            padded = (cell + " " * round(panel.padding(k, cell, TERMINAL)) for k, cell in enumerate(row))
            lines.append(
                "".join(gap + cell.rjust(width) for gap, cell, width in zip(gaps, padded, widths, strict=True)).rstrip()
            )
        lines.append("")
    return lines


def _text_section(section: Section) -> str:
    def prose(paragraphs: Sequence[tuple[str, str]]) -> list[str]:
        return [textwrap.fill(f"{lead}. {text}" if lead else text, 100) + "\n" for lead, text in paragraphs]

    titles = [*filter(None, [section.heading]), section.title]
    panels = (panel for block in section.named_blocks for panel in fitting.panels(block, TERMINAL))
    tables = [line for panel in panels for line in _text_panel(panel)]
    return "\n".join(
        [*titles, "=" * max(map(len, titles)), "", *prose(section.paragraphs), *tables, *prose(section.notes)]
    )


def _text(sections: Sequence[Section], paper: Paper) -> str:
    return "\n".join(map(_text_section, sections))


def _templated(name: str) -> Callable[[Sequence[Section], Paper], str]:
    return lambda sections, paper: from_template(name, sections=sections, paper=paper, whole_page=True)


def _docx(sections: Sequence[Section], paper: Paper) -> bytes:
    try:
        from .word import word_document
    except ImportError:
        raise CritvalError("the docx format needs python-docx: pip install python-docx") from None
    return word_document(sections, paper)


def _xlsx(sections: Sequence[Section], paper: Paper) -> bytes:
    from .workbook import workbook

    return workbook(sections, paper)


RENDERERS: dict[str, Callable[[Sequence[Section], Paper], str | bytes]] = {
    "text": _text,
    "pdf": lambda sections, paper: typeset("table.typ.j2", sections, paper),
    "html": _templated("table.html.j2"),
    "latex": _templated("table.tex.j2"),
    "markdown": _templated("table.md.j2"),
    "csv": lambda sections, paper: data_files.long_form(sections),
    "json": lambda sections, paper: as_json(sections),
    "docx": _docx,
    "xlsx": _xlsx,
}
BINARY_FORMATS = ("pdf", "docx", "xlsx")


# ---- Tables alone, for a page of someone else's

_TEMPLATES = {"latex": "fragment.tex.j2", "html": "table.html.j2"}


def _without_prose(section: Section) -> Section:
    """Each caption names its test. The rule follows the tables, and so does the method, which may be no exact one."""
    title = section.heading or section.title
    blocks = tuple(replace(block, lead=title if title[-1] in ".:?!" else f"{title}.") for block in section.blocks)
    method = (paragraph for paragraph in section.paragraphs if paragraph[0] == "Method")
    return replace(section, paragraphs=(), blocks=blocks, notes=(("", section.rule), *section.notes, *method))


def _labels(sections: Sequence[Section], label: Any) -> list[list[str]]:
    """For each table of each section. All but the first of one name are numbered."""
    if label is not None and not re.fullmatch(r"[A-Za-z][\w:.-]{0,99}", str(label), re.ASCII):
        raise CritvalError(f"a label starts with a letter, and has only letters, digits and :.-_, not {brief(label)}")
    counts: dict[str, int] = {}

    def following(name: str) -> str:
        counts[name] = counts.get(name, 0) + 1
        return name if counts[name] == 1 else f"{name}-{counts[name]}"

    return [[following(label or f"tab:{section.name}") for _ in section.blocks] for section in sections]


def as_fragment(sections: Sequence[Section], format: str, label: Any) -> str:
    if format not in _TEMPLATES:
        raise CritvalError(f"a fragment is LaTeX or HTML, not {format}; name the format, or a file ending in .tex")
    tables = list(map(_without_prose, sections))
    return from_template(_TEMPLATES[format], sections=tables, labels=_labels(tables, label), whole_page=False)
