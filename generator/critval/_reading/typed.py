"""Samples that were typed on the command line."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from .._common.words import brief
from .._errors import CritvalError
from .._samples.frames import Chosen
from .._samples.symbols import Label
from .arranging import Arranged, note_infinite, sizes_note, tallied
from .columns import figures_of, scores_of
from .formats.grids import Details
from .labels import are_words, outcomes_of
from .requests import Request
from .table import Table
from .values import is_absent, is_number


def _refuse_doubtful_commas(text: str, decimal: str | None) -> None:
    """A comma between digits separates them only where it cannot be read another way."""
    doubtful = re.search(r"[\d.]*\d,\d[\d.]*", text)
    if not doubtful:
        return
    has_other_separators = re.search(r"[;\s]", text)
    may_be_one_number = not decimal and re.fullmatch(r"[-+−]?(\d+,\d+|[1-9]\d{0,2},\d{3}\.\d+)", text)
    if has_other_separators or may_be_one_number or re.search(r"\d,0\d\d", text):
        raise CritvalError(
            f"--data has {brief(doubtful[0])}, which could be one number or two; give --decimal comma for decimal "
            "commas, or else put spaces between the values and no commas within them"
        )


def _cells(text: str, decimal: str | None) -> list[str]:
    text = re.sub(r"^[\[(](.*)[\])]$", r"\1", text.strip(), flags=re.DOTALL).strip().rstrip(",;")
    if not text:
        raise CritvalError('--data needs values, as in --data "1 2 3"')
    if decimal != ",":
        _refuse_doubtful_commas(text, decimal)
    separator = r";|,\s" if decimal == "," else "[;,]"
    if not re.search(separator, text):
        return text.split()
    cells = [cell.strip() for cell in re.split(rf"(?:{separator})\s*|\n", text)]
    for cell in cells:
        if sum(map(is_number, cell.split())) > 1:
            raise CritvalError(
                f"--data has {brief(cell)} as one value; keep to one separator, and repeat --data for each sample"
            )
    return cells


def _numbers(table: Table, request: Request, decimal: str | None) -> list[list[Any]]:
    places = range(len(table.header))
    if request.order:
        columns, cause = scores_of(table, places, request.order), "not in --order"
    else:
        columns = figures_of(table, places, decimal or ".", request.design.one_scale)
        cause = "not a number; for words on a scale, list them from the lowest with --order"
    for place, column in enumerate(columns):
        for cell, figure in zip(table.column(place), column, strict=True):
            if figure is None and not is_absent(cell):
                raise CritvalError(f"{table.name(place)} has {brief(cell)}, which is {cause}")
    return columns


def typed_samples(texts: Sequence[str], request: Request, decimal: str | None) -> Chosen:
    """A sample from each text. Its values are read as the cells of a file are."""
    cells = [_cells(text, decimal) for text in texts]
    if request.design.sequential and len(cells) == len(cells[0]) == 1 and len(set(cells[0][0])) == 2:
        cells = [list(cells[0][0])]  # A sequence such as HHTHT.
    names = [f"sample {place}" for place in range(1, len(cells) + 1)]
    rows = [(number, list(row)) for number, row in enumerate(zip_longest(*cells, fillvalue=""), 1)]
    table = Table(list(names), rows, ";", Details())
    if request.takes_words(len(cells)) and are_words(cells):
        named = [str(value).strip() for value in request.keywords.values()]
        outcomes = outcomes_of(table, range(len(cells)), named, all_rows=True)
        columns: list[list[Any]] = [[label and Label(label) for label in column] for column in outcomes]
    else:
        columns = _numbers(table, request, decimal)
    arranged = Arranged(names, [column[: len(each)] for column, each in zip(columns, cells, strict=True)], [])
    note_infinite(table, arranged)
    sizes = sizes_note(arranged)
    if request.takes_tallies(len(cells)):
        arranged = tallied(table, arranged)
    return Chosen(names, arranged.samples, [sizes, *table.notes])
