"""Rows that sum up the data, or follow them, and must not be read as data.

A row is judged by its arithmetic, by how it stands apart and by its label. No label is needed, so no language is.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from .._common.words import brief
from .._errors import CritvalError
from .quantities import is_number, is_word
from .table import KEEP, Table

#: By column, its numbers as plain decimal text. Anything else is None.
Figures: TypeAlias = Sequence[Sequence[str | None]]

_PLAIN = re.compile(r"(?:grand |sub-?)?totals?:?|(?:sum|mean|average):?", re.IGNORECASE)
# These are also names, places and units, so they count only along with the arithmetic.
_SUGGESTIVE = re.compile(r"\b(?:\w*total\w*|sum\w*|mean|av[eg]\w*|medi\w+|s\.?[de]\.?m?|st\.?d\w*|min|max|n)\b", re.I)
_FOOT, _BODY = 12, 200
# The chances of a coincidence below which a row is refused, refused if it stands apart, or only remarked on.
_SURE, _SURE_IF_APART, _WORTH_A_NOTE = 1e-4, 0.35, 0.03


def _chances(above: Sequence[str | None], written: str) -> dict[str, float]:
    """The summaries that round to the written number, each with the rough chance that an observation would."""
    x, value = np.array([float(cell) for cell in above if cell is not None]), float(written)
    if len(x) < 2 or not max(np.abs(x).max(), abs(value)) < 1e100:
        return {}
    unit = max(10.0 ** min(int(Decimal(written).as_tuple().exponent), 0), abs(value) * 1e-12, 1e-300)
    sd, median = x.std(ddof=1), np.median(x)
    summaries = {
        "sum": x.sum(), "mean": x.mean(), "median": median, "standard deviation": sd, "variance": sd**2,
        "standard error": sd / math.sqrt(len(x)), "population standard deviation": x.std(), "count": len(x),
        "least": x.min(), "greatest": x.max(),
    }  # fmt: skip
    chance = float(max(unit / max(np.ptp(x), abs(value - median), unit), np.mean(x == value)))
    found = {name: chance for name, summary in summaries.items() if abs(summary - value) <= 0.501 * unit}
    if "sum" in found and len(x) > 3 and abs(value) >= 2 * np.abs(x).max() > 0:
        found["sum"] = chance * _SURE  # An observation is seldom far past all the others, let alone by just so much.
    return found


def _summary(figures: Figures, above: slice, row: int) -> tuple[str, float]:
    """What all the row's numbers are of those above, and the chance of that. It is 1 if they are nothing."""
    columns = [_chances(column[above], cell) for column in figures if (cell := column[row]) is not None]
    shared = [name for name in columns[0] if all(name in each for each in columns)] if columns else []
    chances = {name: math.prod(each[name] for each in columns) for name in shared}
    return min(chances.items(), key=lambda pair: pair[1], default=("", 1.0))


def _refuse(table: Table, row: int, why: str) -> CritvalError:
    return CritvalError(f"row {table.rows[row][0]} {why}; remove it, {KEEP}")


def _signs(table: Table, row: int, others: Sequence[int], group: int | None) -> set[str]:
    """The ways in which a row stands apart from those above it."""
    number, cells = table.rows[row]
    body, signs = table.rows[max(0, row - _BODY) : row], set()
    if number > body[-1][0] + 1 and body[-1][0] - body[0][0] == len(body) - 1:
        signs.add("gap")
    for k in others:
        above, cell = [line[k] for _, line in body], cells[k]
        if cell == "" and "" not in above:
            signs.add("blank")
        elif is_word(cell) and cell not in above:
            if all(map(is_number, above)):
                serial = k == 0 and len(set(above)) == len(above) > 3 and not re.match(r"\W*\d", str(cell))
                signs.add("in place of a serial number" if serial else "word")
            elif _SUGGESTIVE.search(str(cell)) or set(above) == {""}:
                signs.add("label")
            elif k == group and 2 * len(set(above)) <= len(above) and table.column(k).count(cell) == 1:
                signs.add("lone group")
    return signs


def _check_foot(table: Table, figures: Figures, others: Sequence[int], group: int | None) -> None:
    total, doubt = len(table.rows), None
    for row in range(max(2, total - _FOOT), total):
        if all(column[row] is None for column in figures):
            continue
        signs, (name, chance) = _signs(table, row, others, group), _summary(figures, slice(row), row)
        cause = f"holds the {name} of the rows above it, so it looks like a summary"
        if signs and chance < _SURE_IF_APART and (signs != {"blank"} or chance < _WORTH_A_NOTE):
            raise _refuse(table, row, cause)
        if name and row > 2:
            below = [_summary(figures, slice(row), later) for later in range(row + 1, total)]
            if all(other and other != name for other, _ in below):
                together = chance * math.prod(dict(below).values())
                if together < _SURE:
                    raise _refuse(table, row, cause)
                if together < _WORTH_A_NOTE:
                    doubt = doubt or f"Row {table.rows[row][0]} was read as data, but equals the {name} of those above."
        first = table.rows[row][1][0]
        sentence = 0 in others and re.search(r"\w[:：]|\w \w+ \w", str(first))
        short = any(column[row] is None for column in figures) or "blank" in signs
        serials_end = not any(is_number(cells[0]) for _, cells in table.rows[row:])
        if ("in place of a serial number" in signs and serials_end) or ("gap" in signs and sentence and short):
            raise _refuse(table, row, f"starts with {brief(first)}, so it looks like a summary or a footer")
    if doubt:
        table.notes.append(doubt)


def _check_labels(table: Table, figures: Figures, others: Sequence[int], group: int | None) -> None:
    """Totals by name, and subtotals anywhere: a rare label on a row that sums up those since the last such row."""
    for k in others:
        column = table.column(k)
        counts: Counter[Any] = Counter(cell for cell in column if isinstance(cell, str))
        plain = {cell for cell in counts if _PLAIN.fullmatch(cell)}
        lone = {cell for cell, count in counts.items() if count == 1 and is_word(cell)} if k == group else set()
        if 2 * len(counts) > len(column) + len(lone) or len(lone) > _BODY:
            lone = set()
        if not (plain or lone):
            continue
        start = 0
        for row in [
            row for row, cell in enumerate(column) if isinstance(cell, str) and (cell in plain or cell in lone)
        ]:
            cell = column[row]
            name, chance = _summary(figures, slice(start, row), row)
            certain = cell in plain and ((k == 0 and k != group) or counts[cell] == 1)
            if certain or (chance < _WORTH_A_NOTE and name in ("sum", "mean")):
                raise _refuse(table, row, f"is labelled {brief(cell)}, and looks like a summary")
            start = row + 1


def check_summaries(table: Table, figures: Figures, values: Sequence[int], group: int | None) -> None:
    """Refuse a row that is not an observation. `figures` are the numbers of the columns at `values`."""
    formulas = {number for number, place in table.details.aggregates if place in values}
    for row, (number, _) in enumerate(table.rows if 2 * len(formulas) < len(table.rows) else []):
        if number in formulas:
            raise _refuse(table, row, "has a formula over its own column, so it is a summary")
    others = [k for k in range(len(table.header)) if k not in values]
    _check_labels(table, figures, others, group)
    _check_foot(table, figures, others, group)
