"""Blocks as `templates/tables.typ` reads them. On paper, two triangles at different levels share a square."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from .model import DASH, Block, Row

#: The levels that are looked up most. They come first, two to a square.
_FIRST = {".05": 0, ".01": 0, ".1": 1, ".02": 1, ".025": 1}
_EQUAL = "="
_ABOVE = "Smaller size at the side, larger at the top."
_BELOW = f"Larger size at the side; equal sizes in the row “{_EQUAL}”."


def _row(cells: Row, marked: Sequence[int] = (), shaded: int = 0) -> dict[str, Any]:
    """`marked` are the example's columns, and the columns before `shaded` belong to a square's second level."""
    return {"cells": [cell.replace("-", "−") for cell in cells], "marked": marked, "shaded": shaded}


def _marked(block: Block, row: Row) -> list[int]:
    mark = block.mark
    if mark is None or mark.stubs != row[: block.stubs]:
        return []
    return [k for k, labels in enumerate(block.columns) if labels in mark.columns]


def _table(block: Block, groups: list[list[dict[str, Any]]]) -> dict[str, Any]:
    title, _, detail = block.caption.partition(": ")
    columns = zip(*(row["cells"] for group in groups for row in group), strict=True)
    # All digits have one width, so a column's few shapes are all that need measuring.
    shapes = [sorted({re.sub(r"\d", "0", cell) for cell in set(cells) - {DASH, ""}}) for cells in columns]
    return {
        "title": title,
        "detail": detail,
        "key": [],
        "tails": block.tails,
        "levels": block.levels,
        "heads": block.heads,
        "stubs": block.stubs,
        "unit": block.unit,
        "foldable": block.foldable,
        "matrix": block.matrix,
        "shapes": shapes,
        "groups": groups,
    }


def _plain(block: Block) -> dict[str, Any]:
    return _table(block, [[_row(row, _marked(block, row)) for row in group] for group in block.groups])


def _square(upper: Block, lower: Block) -> dict[str, Any]:
    """`lower` is turned over to lie under the diagonal, and its own diagonal becomes a last row."""
    unit, turned = upper.unit, lower.rows
    turned_marks = [_marked(lower, row) for row in turned]

    def from_lower(places: Sequence[tuple[int, int]]) -> tuple[list[str], list[int]]:
        """The cells of `lower` at these rows and columns, side by side, and which of them are marked."""
        sources = [(i, 1 + j * unit + k) for i, j in places for k in range(unit)]
        return [turned[i][k] for i, k in sources], [at for at, (i, k) in enumerate(sources, 1) if k in turned_marks[i]]

    rows = {}
    for i, row in enumerate(upper.rows):
        cells, marked = from_lower([(j, i) for j in range(i)])
        shaded = 1 + len(cells)
        rows[row[0]] = _row((row[0], *cells, *row[shaded:]), marked + _marked(upper, row), shaded)
    cells, marked = from_lower([(i, i) for i in range(len(turned))])
    groups = [[rows[row[0]] for row in group] for group in upper.groups]
    groups.append([_row((_EQUAL, *cells), marked, 1 + len(cells))])
    # Either sample may be at the side, so the sizes lose their names.
    columns = ((*upper.columns[0][:-1], "size"), *(("other size", *labels[1:]) for labels in upper.columns[1:]))
    square = replace(upper, columns=columns, levels=upper.levels + lower.levels)
    key = [(block.caption.partition(": ")[2], where) for block, where in ((upper, _ABOVE), (lower, _BELOW))]
    return _table(square, groups) | {"detail": "", "key": key}


def _tables(blocks: Sequence[Block]) -> Iterator[dict[str, Any]]:
    waiting = list(blocks)
    while waiting:
        first = waiting[0]
        if not first.triangle:
            yield _plain(waiting.pop(0))
            continue
        alike = [block for block in waiting if block.triangle == first.triangle]
        waiting = [block for block in waiting if block.triangle != first.triangle]
        alike.sort(key=lambda block: _FIRST.get(block.levels[0], 2))
        yield from map(_square, alike[::2], alike[1::2])
        if len(alike) % 2:
            yield _plain(alike[-1])


def table_data(blocks: Sequence[Block]) -> list[str]:
    """The JSON of each printed table."""
    return [json.dumps(table, ensure_ascii=False, separators=(",", ":")) for table in _tables(blocks)]
