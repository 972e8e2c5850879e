"""Rows that sum up the data, or follow them, and must not be read as data."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.words import brief
from .._errors import CritvalError
from .table import KEEP, Table
from .values import is_number, is_word

# ---- The sum, spread and median of many numbers and a few more, without going through the many again

#: Larger numbers are not summed up, since their squares could overflow.
LARGEST = 1e100
_AT_ONCE = 1 << 15


class Spread(NamedTuple):
    size: int
    total: float
    #: The sum of the squared distances from the mean.
    squares: float
    median: float
    least: float
    greatest: float
    occurrences: Callable[[float], int]


class Bulk:
    """The many. Only finite numbers count."""

    def __init__(self, floats: NDArray[np.float64]) -> None:
        self._sorted = floats[np.isfinite(floats)]
        self._sorted.sort()
        with np.errstate(all="ignore"):
            self._total = float(self._sorted.sum())
            self._mean = self._total / max(len(self._sorted), 1)
            parts = np.array_split(self._sorted, 1 + len(self._sorted) // _AT_ONCE)
            self._squares = sum(float(np.square(part - self._mean).sum()) for part in parts)

    def with_more(self, floats: NDArray[np.float64]) -> Spread | None:
        """None if there are too few in all, or they are too large."""
        many, few = self._sorted, floats[np.isfinite(floats)]
        size, ends = len(many) + len(few), np.concatenate([many[:1], many[-1:], few])
        if size < 2 or np.abs(ends).max() >= LARGEST:
            return None
        total = self._total + float(few.sum())
        mean = total / size
        # The few cannot move the median past this many from either end.
        outer = max(0, len(many) // 2 - len(few) - 1)
        middle = np.sort(np.concatenate([many[outer : len(many) - outer], few]))
        return Spread(
            size=size,
            total=total,
            squares=self._squares + len(many) * (self._mean - mean) ** 2 + float(np.square(few - mean).sum()),
            median=float(middle[(len(middle) - 1) // 2] + middle[len(middle) // 2]) / 2,
            least=float(ends.min()),
            greatest=float(ends.max()),
            occurrences=lambda x: int(many.searchsorted(x, "right") - many.searchsorted(x) + (few == x).sum()),
        )


# ---- Judging a row.
#
# A row is judged by its arithmetic, by how it stands apart and by its label. No label is needed, so no language is.

_PLAIN = re.compile(r"(?:grand |sub-?)?totals?:?|(?:sum|mean|average):?", re.IGNORECASE)
# These are also names, places and units, so they count only along with the arithmetic.
_SUGGESTIVE = re.compile(r"\b(?:\w*total\w*|sum\w*|mean|av[eg]\w*|medi\w+|s\.?[de]\.?m?|st\.?d\w*|min|max|n)\b", re.I)
_FOOT, _BODY = 12, 200
#: The last rows, which are all that `check_foot` needs cell by cell.
ROWS_JUDGED = _FOOT + _BODY
# The chances of a coincidence below which a row is refused, refused if it stands apart, or only remarked on.
_SURE, _SURE_IF_APART, _WORTH_A_NOTE = 1e-4, 0.35, 0.03


class Figures:
    """A column's numbers as plain decimal text, or None. `earlier` are those of any rows above the table's own."""

    def __init__(self, written: Sequence[str | None], earlier: NDArray[np.float64] | None = None) -> None:
        self.written = written
        self._floats = np.array([math.nan if cell is None else float(cell) for cell in written])
        self._foot = max(0, len(written) - _FOOT)
        self._body = Bulk(np.concatenate([[] if earlier is None else earlier, self._floats[: self._foot]]))

    def spread(self, rows: range) -> Spread | None:
        if rows.start == 0 and rows.stop >= self._foot:
            return self._body.with_more(self._floats[self._foot : rows.stop])
        return Bulk(self._floats[rows.start : rows.stop]).with_more(np.empty(0))


def _chances(x: Spread | None, written: str) -> dict[str, float]:
    """The summaries that round to the written number, each with the rough chance that an observation would."""
    value = float(written)
    if x is None or not abs(value) < LARGEST:
        return {}
    unit = max(10.0 ** min(int(Decimal(written).as_tuple().exponent), 0), abs(value) * 1e-12, 1e-300)
    sd = math.sqrt(x.squares / (x.size - 1))
    summaries = {
        "sum": x.total, "mean": x.total / x.size, "median": x.median, "standard deviation": sd, "variance": sd**2,
        "standard error": sd / math.sqrt(x.size), "population standard deviation": math.sqrt(x.squares / x.size),
        "count": x.size, "least": x.least, "greatest": x.greatest,
    }  # fmt: skip
    chance = max(unit / max(x.greatest - x.least, abs(value - x.median), unit), x.occurrences(value) / x.size)
    found = {name: chance for name, summary in summaries.items() if abs(summary - value) <= 0.501 * unit}
    if "sum" in found and x.size > 3 and abs(value) >= 2 * max(x.greatest, -x.least) > 0:
        found["sum"] = chance * _SURE  # An observation is seldom far past all the others, let alone by just so much.
    return found


def _summary(columns: Sequence[Figures], above: range, row: int) -> tuple[str, float]:
    """What all the row's numbers are of those above, and the chance of that. It is 1 if they are nothing."""
    found = [_chances(column.spread(above), cell) for column in columns if (cell := column.written[row]) is not None]
    shared = [name for name in found[0] if all(name in each for each in found)] if found else []
    chances = {name: math.prod(each[name] for each in found) for name in shared}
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
            following = [line[k] for _, line in table.rows[row + 1 : row + 2]]
            if following == [cell] and 2 * len(set(above)) <= len(above):
                continue  # The row starts the next group, whatever that is called.
            if all(map(is_number, above)):
                serial = k == 0 and len(set(above)) == len(above) > 3 and not re.match(r"\W*\d", str(cell))
                signs.add("in place of a serial number" if serial else "word")
            elif _SUGGESTIVE.search(str(cell)) or set(above) == {""}:
                signs.add("label")
            elif k == group and 2 * len(set(above)) <= len(above) and table.column(k).count(cell) == 1:
                signs.add("lone group")
    return signs


def check_foot(table: Table, figures: Sequence[Figures], others: Sequence[int], group: int | None) -> None:
    total, doubt = len(table.rows), None
    for row in range(max(2, total - _FOOT), total):
        if all(column.written[row] is None for column in figures):
            continue
        signs, (name, chance) = _signs(table, row, others, group), _summary(figures, range(row), row)
        cause = f"holds the {name} of the rows above it, so it looks like a summary"
        if signs and chance < _SURE_IF_APART and (signs != {"blank"} or chance < _WORTH_A_NOTE):
            raise _refuse(table, row, cause)
        if name and row > 2:
            below = [_summary(figures, range(row), later) for later in range(row + 1, total)]
            if all(other and other != name for other, _ in below):
                together = chance * math.prod(dict(below).values())
                if together < _SURE:
                    raise _refuse(table, row, cause)
                if together < _WORTH_A_NOTE:
                    doubt = doubt or f"Row {table.rows[row][0]} was read as data, but equals the {name} of those above."
        first = table.rows[row][1][0]
        sentence = 0 in others and re.search(r"\w[:：]|\w \w+ \w", str(first))
        short = any(column.written[row] is None for column in figures) or "blank" in signs
        serials_end = not any(is_number(cells[0]) for _, cells in table.rows[row:])
        if ("in place of a serial number" in signs and serials_end) or ("gap" in signs and sentence and short):
            raise _refuse(table, row, f"starts with {brief(first)}, so it looks like a summary or a footer")
    if doubt:
        table.notes.append(doubt)


def _check_labels(table: Table, figures: Sequence[Figures], others: Sequence[int], group: int | None) -> None:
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
            name, chance = _summary(figures, range(start, row), row)
            certain = cell in plain and ((k == 0 and k != group) or counts[cell] == 1)
            if certain or (chance < _WORTH_A_NOTE and name in ("sum", "mean")):
                raise _refuse(table, row, f"is labelled {brief(cell)}, and looks like a summary")
            start = row + 1


def check_summaries(
    table: Table, written: Sequence[Sequence[str | None]], values: Sequence[int], group: int | None
) -> None:
    """Refuse a row that is not an observation. `written` are the numbers of the columns at `values`."""
    formulas = {number for number, place in table.details.aggregates if place in values}
    for row, (number, _) in enumerate(table.rows if 2 * len(formulas) < len(table.rows) else []):
        if number in formulas:
            raise _refuse(table, row, "has a formula over its own column, so it is a summary")
    others = [k for k in range(len(table.header)) if k not in values]
    figures = list(map(Figures, written))
    _check_labels(table, figures, others, group)
    check_foot(table, figures, others, group)
