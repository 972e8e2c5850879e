"""Filling in the files of `templates/`, and the text and data that they are given."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import jinja2

from .._common import escaping
from .._common.escaping import typst, typst_words
from .._common.files import shipped
from .._version import __version__
from . import fitting
from .model import DASH, Block, Head

# ---- The package's own sentences in a PDF: variables in italics, and no break inside a formula's brackets

_OPENING, _CLOSING = "(⌊⌈", ")⌋⌉"
# A word, or a long list of data.
_PROSE = re.compile(r"[A-Za-z]{4,}|(\d+, ){6}")
# A lone letter that is not a word, or a product of the usual letters, as in mn; the i of ith; or a Greek variable.
_LATIN = r"T_[LU]|m?ā|jR|[bdjkmnpqstzCDENSV]{2,3}|[b-zA-HJ-Z]|a(?=\(| −)"
_VARIABLE = re.compile(rf"((?<![A-Za-zÀ-ž'’_])(?<![a-z]-)(?:{_LATIN})(?![A-Za-zÀ-ž_])|\bi(?=th\b)|[ανστ])")


def _bracket_end(text: str, start: int) -> int:
    """Just past the bracket that closes the one at `start`; if none does, just past that one."""
    depth = 0
    for place in range(start, len(text)):
        depth += (text[place] in _OPENING) - (text[place] in _CLOSING)
        if not depth:
            return place + 1
    return start + 1


def unbroken(text: str) -> Iterator[str]:
    """The pieces between which a line may break. Brackets that hold prose may be broken."""
    start = place = 0
    while place < len(text):
        if text[place] in _OPENING and not _PROSE.search(text, place, end := _bracket_end(text, place)):
            place = end
            continue
        at_relation = text[place + 1 : place + 2] in tuple("+−×=≤≥≈") or text[place - 1] in "×=≤≥≈"
        if text[place] == " " and not at_relation:
            yield text[start:place]
            start = place + 1
        place += 1
    yield text[start:]


def _with_italics(text: str) -> str:
    parts = enumerate(_VARIABLE.split(text))
    return " + ".join(f"emph({typst_words(part)})" if k % 2 else typst_words(part) for k, part in parts if part)


def _set(before: str, piece: str, after: str) -> str:
    if piece == "A" and before.endswith(".") and re.match("[a-z]{3}", after):  # The article, and not "A is".
        return typst(piece)
    return f"box({_with_italics(piece)})" if re.search("[/ ⁺⁻]", piece) else _with_italics(piece)


def typst_prose(text: str) -> str:
    """A Typst expression."""
    words = [piece for piece in unbroken(text) if piece]
    pieces = map(_set, [".", *words], words, [*words[1:], ""])
    return f'({"".join(f"{piece}, " for piece in pieces)}).join(" ")'


# ---- Blocks as `templates/tables.typ` reads them


def _shapes(groups: Sequence[Sequence[dict[str, Any]]]) -> list[list[str]]:
    """All digits have one width, so a column's few shapes are all that need measuring."""
    columns = zip(*(row["cells"] for group in groups for row in group), strict=True)
    return [sorted({re.sub(r"\d", "0", cell) for cell in set(cells) if cell and DASH not in cell}) for cells in columns]


def _table(block: Block) -> dict[str, Any]:
    title, _, detail = (block.worded_caption or block.caption).replace("'", "’").partition(": ")
    groups = [
        [{"cells": [cell.replace("-", "−") for cell in row], "marked": block.marked(row)} for row in group]
        for group in block.parted().groups
    ]
    heads, common = block.heads, None
    if block.axes:
        heads[0][-1] = Head(block.axes[1], *heads[0][-1][1:])
    if block.common and block.common[0]:
        count, columns = block.common[0], block.stubs + block.common[1] * block.unit
        common = {"groups": count, "shapes": _shapes(groups[:count])[:columns]}
    return {
        "title": title,
        "detail": detail,
        "tails": block.tails,
        "levels": block.levels,
        "heads": heads,
        "side": block.axes[0] if block.axes else "",
        "stubs": block.stubs,
        "unit": block.unit,
        "paired": block.both_bounds,
        "foldable": block.foldable,
        "matrix": block.matrix,
        "shapes": _shapes(groups),
        "common": common,
        "groups": groups,
    }


def table_data(blocks: Sequence[Block]) -> list[str]:
    """The JSON of each printed table."""
    return [json.dumps(_table(block), ensure_ascii=False, separators=(",", ":")) for block in blocks]


# ---- The templates


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("templates")), autoescape=jinja2.select_autoescape(["html.j2"]),
        undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True,
        comment_start_string="{##", comment_end_string="##}",
    )  # fmt: skip
    for name in "typst", "typst_words", "latex", "latex_figure", "latex_words", "html_words", "markdown":
        environment.filters[name] = getattr(escaping, name)
    environment.filters["typst_prose"] = typst_prose
    environment.globals.update(fitting=fitting, labels=None, version=__version__, table_data=table_data)
    return environment


def from_template(name: str, **values: Any) -> str:
    return _environment().get_template(name).render(**values)
