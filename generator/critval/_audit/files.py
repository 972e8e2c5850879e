"""Finding a table in a file, and handing it to the reader of its layout."""

from __future__ import annotations

from typing import Any

from .._common.inputs import choice
from .._errors import CritvalError
from .._reading.sources import Sheet, Source, find_sheet
from .._statistics.base import Statistic
from .._statistics.request import read_alpha, read_alternative
from . import spellings
from .entries import Table, Terms
from .grids import read_grid
from .headings import heading_of
from .long_form import is_long, read_long

_CAPTION_ROWS = 3
_LACKING = "the columns sizes, alpha, sides, tail and value, or sizes, levels or values along the top"


def _margin(cells: list[Any]) -> int:
    return next((place for place, cell in enumerate(cells) if cell != ""), len(cells))


def _find(statistic: Statistic, source: Source) -> tuple[Sheet, list[list[Any]]]:
    """The table without markup, ruled lines or empty columns on its left; and the rows just above its header."""
    seen: list[list[Any]] = []

    def is_header(cells: list[Any]) -> bool:
        seen.append(cells)
        row = spellings.tidied(cells)
        return is_long(statistic, row) or heading_of(statistic, row) is not None

    sheet = find_sheet(source, is_header, _LACKING)
    lines = list(sheet.rows)
    end = seen.index(sheet.header) if sheet.header in seen else 0
    count = min(_CAPTION_ROWS, end, max(0, lines[0][0] - 2) if lines else 0)
    above = [spellings.tidied(cells) for cells in seen[end - count : end] if not spellings.is_rule(cells)]
    rows = [(number, spellings.tidied(cells)) for number, cells in lines if not spellings.is_rule(cells)]
    header = spellings.tidied(sheet.header)
    # A footnote in a single cell need not keep to the table's margin.
    margin = min(map(_margin, [header, *(cells for _, cells in rows if len(cells) > 1)]))

    def trimmed(cells: list[Any]) -> list[Any]:
        return cells[min(margin, _margin(cells)) :]

    body = ((number, trimmed(cells)) for number, cells in rows)
    return sheet._replace(header=trimmed(header), rows=body), list(map(trimmed, above))


def read_printed(statistic: Statistic, source: Source, alpha: Any, alternative: str | None, tail: str | None) -> Table:
    """The last three arguments speak for the cells of which the table does not."""
    given = Terms(
        alpha=None if alpha is None else read_alpha(alpha),
        alternative=read_alternative(statistic, alternative) if alternative else None,
        tail=spellings.TAILS[choice(tail, "the tail", list(spellings.TAILS))] if tail else None,
    )
    with source.named_in_errors():
        sheet, above = _find(statistic, source)
        if is_long(statistic, sheet.header):
            table = read_long(statistic, sheet, given, source.decimal)
        else:
            table = read_grid(statistic, sheet, above, given, source.decimal)
        if not table.entries:
            raise CritvalError("it has no entries to check")
        if len({entry.value is None for entry in table.entries}) > 1:
            raise CritvalError("some rows give one size and some give all; write the sizes alike in each")
        for entry in table.entries:
            if entry.value is None and entry.terms.alpha is None:
                raise CritvalError(f"row {entry.row}: the table does not give its level; give --alpha")
        return table
