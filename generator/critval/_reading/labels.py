"""Columns of words: groups, blocks and outcomes. Which spellings are one label, and which cells are missing."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from .._common.words import brief, counted, either
from .._errors import CritvalError
from .._samples.group_order import trend_order
from .._samples.groups import (
    distinct_labels,
    folded,
    labels_named,
    may_be_a_code,
    near_duplicates,
    note_near_duplicates,
    read_labels,
)
from .formats.grids import NULL
from .table import KEEP, Table
from .values import as_decimal, decimal_mark, infinity, is_absent, is_number, without_unit

_WHOLE = re.compile(r"[-+]?\d+[.,]0{1,2}")


def written(cell: Any) -> str:
    """A label as text. The codes 1 and 1.0 are the same."""
    text = "" if cell is NULL else " ".join(str(cell).split())
    return re.split("[.,]", text)[0] if _WHOLE.fullmatch(text) else text


def spellings(table: Table, place: int, named: Sequence[str] = ()) -> list[str]:
    """A column as text. A merged cell fills its rows, and a code gives way to its label unless it is `named`."""
    cells = table.column(place)
    labels = table.details.labels.get(place)
    if labels and not any(written(code) in named for code in labels) and len(set(labels.values())) == len(labels):
        cells = [labels.get(cell, cell) for cell in cells]
    column = list(map(written, cells))
    merges = [merge.rows for merge in table.details.merges if merge.columns[0] == place and len(merge.rows) > 1]
    rows = {number: row for row, (number, _) in enumerate(table.rows)} if merges else {}
    for numbers in merges:
        if numbers[0] in rows:
            for row in (rows[number] for number in numbers if number in rows):
                column[row] = column[rows[numbers[0]]]
    return column


def filled_down(table: Table, place: int, column: list[str]) -> list[str]:
    """Where each label is written once, above blanks, as merged cells are when saved as text."""
    starts = [row for row, label in enumerate(column) if label]
    once = len({column[row] for row in starts}) == len(starts) > 1
    if not (once and starts[0] == 0 and all(column[row + 1 : row + 2] == [""] for row in starts)):
        return column
    table.notes.append(f"Each label in {brief(table.name(place))} is written once, and was carried down.")
    filled = column[:1]
    for label in column[1:]:
        filled.append(label or filled[-1])
    return filled


def labels_of(table: Table, place: int) -> list[str | None]:
    """Each row's block or subgroup."""
    column = filled_down(table, place, spellings(table, place))
    labels = read_labels(column, table.notes, from_file=True)
    if may_be_a_code(column, labels):
        table.notes.append(f"Read 'NA' in {brief(table.name(place))} as missing; rename it if it is a label.")
    return labels


def _ascending(table: Table, found: list[str], labels: list[str | None], decimal: str | None) -> list[str] | None:
    """The groups in numeric order, if they are all numbers in one unit. A zero needs no unit."""
    if not all(is_number(label) or infinity(label) for label in found):
        return None
    figures = {label: without_unit(label) for label in found}
    if len({unit for label, (_, unit) in figures.items() if label != "0" and not infinity(label)}) > 1:
        return None
    rows = {label: number for (number, _), label in zip(table.rows[::-1], labels[::-1], strict=True)}
    mark = decimal_mark([(rows[label], figures[label][0]) for label in found], [], table.delimiter, decimal)
    numbers = {label: infinity(label) or as_decimal(figures[label][0], mark) for label in found}
    if not all(numbers.values()):
        return None
    sizes = {label: float(str(number)) for label, number in numbers.items()}
    ascending = sorted(found, key=sizes.__getitem__)
    for low, high in pairwise(ascending):
        if sizes[low] == sizes[high]:
            raise CritvalError(f"the groups {brief(low)} and {brief(high)} are the same number; write them alike")
    table.notes.append("The groups are numbers, so they were taken in numeric order; --groups gives another.")
    return ascending


def _in_order(table: Table, place: int, found: list[str], labels: list[str | None], decimal: str | None) -> list[str]:
    """The groups in the order that the file or their labels give them, if any."""
    levels = [written(level) for level in table.details.levels.get(place, [])]
    if set(found) <= set(levels):
        table.notes.append("The groups were taken in the order that the file gives its labels; --groups gives another.")
        return sorted(found, key=levels.index)
    if ascending := _ascending(table, found, labels, decimal):
        return ascending
    order, how = trend_order(found, "give their order in --groups", decimal or ("," if table.delimiter == ";" else "."))
    table.notes.append(f"{how}; --groups gives another order.")
    return order


def _check_slips(table: Table, labels: list[str | None]) -> None:
    """Refuse a group of one row that differs from a larger group only in its spaces or stops."""
    counts = Counter(label for label in labels if label is not None)
    for alike in near_duplicates(label for label in counts if not is_number(label)):
        usual = max(alike, key=counts.__getitem__)
        for label in alike:
            if counts[label] == 1 < counts[usual] and folded(label) != folded(usual):
                raise CritvalError(
                    f"row {table.rows[labels.index(label)][0]} has {brief(label)} where others have {brief(usual)}; "
                    "write them alike, or name each in --groups"
                )


def chosen_groups(
    table: Table, place: int, order: Sequence[str] | None, trend: bool, decimal: str | None
) -> tuple[list[str], list[str | None]]:
    """The groups to use, in order, and each row's group. A `trend` needs them from the lowest."""
    named = [written(name) for name in order or []]
    column = filled_down(table, place, spellings(table, place, named))
    labels = read_labels(column, table.notes, from_file=True, named=named, as_groups=True)
    found = distinct_labels(labels, table.name(place))
    if named:
        return labels_named(named, found, table.name(place)), labels
    if may_be_a_code(column, found):
        row = table.rows[column.index("NA")][0]
        raise CritvalError(f"row {row} has 'NA', which could be a group or a missing value; name the --groups")
    _check_slips(table, labels)
    note_near_duplicates(found, table.notes)
    return _in_order(table, place, found, labels, decimal) if trend else found, labels


def are_words(columns: Sequence[Sequence[Any]]) -> bool:
    """Words are outcomes only in columns that are not mostly numbers, or that have just two values."""
    present = Counter(written(cell) for column in columns for cell in column if not is_absent(cell))
    numbers = sum(count for cell, count in present.items() if is_number(cell))
    return numbers < max(present.total(), 1) and (len(set(map(folded, present))) <= 2 or 2 * numbers < present.total())


def outcomes_of(table: Table, places: Sequence[int], named: Sequence[str], all_rows: bool) -> list[list[str | None]]:
    """The columns' labels, spelt alike in all of them."""
    size = len(table.rows)
    cells = [label for place in places for label in spellings(table, place, named)]
    for index, label in enumerate(cells):
        if re.fullmatch(r"#[A-Z/0]+[!?]|Err:\d+|=[A-Z]+[(\d].*", label):
            raise CritvalError(f"row {table.rows[index % size][0]} has {brief(label)}, which is not an outcome")
    labels = read_labels(cells, table.notes, from_file=True, named=named)
    counts = Counter(label for label in labels if label is not None)
    top = labels[0]
    is_question = top is not None and (top.endswith(("?", "？")) or len(top.split()) > 3)
    if is_question and not all_rows and [label for label, count in counts.items() if count == 1] == [top]:
        raise CritvalError(f"row {table.rows[0][0]} has {brief(top)}, which looks like a heading; remove it, {KEEP}")
    shown = [f"{brief(label)} ({counted(count, 'cell')})" for label, count in counts.most_common(8)]
    if shown:
        more = [f"{len(counts) - 8:,} more"] if len(counts) > 8 else []
        table.notes.append(f"The outcomes are {either([*shown, *more], 'and')}.")
    return [labels[start : start + size] for start in range(0, len(labels), size)]
