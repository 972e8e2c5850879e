"""A table's observations sorted into samples: by column, by group, by block, by frequency, or by row of counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import chain, zip_longest
from typing import Any, NamedTuple

import numpy as np

from .._common.words import brief, counted, either, first_few
from .._errors import CritvalError, LimitError
from .._samples.containers import MOST_OBSERVATIONS
from .._samples.groups import Labels, in_blocks, in_groups, note_other_groups
from .._samples.symbols import Label
from .columns import figures_of
from .formats.grids import NULL
from .headers import Located
from .labels import labels_of, spellings
from .requests import Places, Request
from .table import Table
from .values import is_absent

# ---- By column, group, block and frequency

_MOST_NAMED = 20


class Arranged(NamedTuple):
    names: list[str]
    samples: list[Any]
    #: Where each observation is among the table's rows. None is for a member that a block lacks.
    #: It is empty for samples that were read in bulk.
    rows: Sequence[Sequence[int | None]]
    #: Values that have no group, or no block.
    ungrouped: int = 0
    #: Missing values that are not among the samples.
    missing: int = 0


def _length(table: Table, place: int) -> int:
    """A column's rows without the blanks at its foot."""
    length = len(table.rows)
    while length and ((cell := table.rows[length - 1][1][place]) == "" or cell is NULL):
        length -= 1
    return length


def side_by_side(
    table: Table, names: list[str], spans: Sequence[range], columns: Mapping[int, list[Any]], matched: bool
) -> Arranged:
    """A sample from each span of columns."""
    lengths = {place: _length(table, place) for place in columns}
    if matched:
        lengths = dict.fromkeys(lengths, max(lengths.values()))
    unused = [number for number, _ in table.rows[max(lengths.values()) :]]
    table.note_left_out(unused, "row", " below the last value")
    samples = [[cell for place in span for cell in columns[place][: lengths[place]]] for span in spans]
    return Arranged(names, samples, [[row for place in span for row in range(lengths[place])] for span in spans])


def unused_note(names: list[str]) -> str:
    return f"Did not use the {'column' if len(names) == 1 else 'columns'} {first_few(names)}."


def grouping_note(table: Table, values: int, group: int) -> str:
    return f"Read {brief(table.name(values))}, grouped by {brief(table.name(group))}."


def note_unused_groups(table: Table, ungrouped: list[int], empty: list[int], others: Mapping[str, int]) -> None:
    """The rows with a value but no group, those with neither, and the size of each group that was not chosen."""
    table.note_left_out(ungrouped, "row", " with no group")
    table.note_left_out(empty, "row", " with no value or group")
    note_other_groups(others, table.notes)


def by_group(table: Table, names: list[str], labels: Labels, column: Sequence[Any]) -> Arranged:
    chosen, unlabelled, others = in_groups(names, labels, range(len(labels)))
    ungrouped = [table.rows[row][0] for row in unlabelled if column[row] is not None]
    note_unused_groups(table, ungrouped, [table.rows[row][0] for row in unlabelled if column[row] is None], others)
    return Arranged(names, [[column[row] for row in group] for group in chosen], chosen, len(ungrouped))


def by_block(table: Table, groups: Arranged, place: int) -> Arranged:
    """The groups lined up by the column at `place`, with a missing value where a block lacks a member."""

    def two_rows(first: int, second: int) -> str:
        return f"rows {table.rows[first][0]} and {table.rows[second][0]}"

    rows = [[row for row in each if row is not None] for each in groups.rows]
    values: dict[int | None, Any] = dict(zip(chain(*rows), chain(*groups.samples), strict=True))
    blocks, unplaced = in_blocks(groups.names, rows, labels_of(table, place), two_rows)
    heading, places = brief(table.name(place)), range(len(rows))
    if len(blocks) * len(rows) > 4 * MOST_OBSERVATIONS or len(rows) not in map(len, blocks.values()):
        sizes = Counter(chain(*blocks.values()))
        size, name = min((sizes[k], groups.names[k]) for k in places)
        raise CritvalError(f"too few blocks of {heading} have a row in every group; {brief(name)} is in {size:,}")
    table.notes.append(f"Matched the rows by {heading}, in {counted(len(blocks), 'block')}.")
    unplaced = [table.rows[row][0] for row in unplaced if values[row] is not None]
    table.note_left_out(unplaced, "row", " with no block")
    lined_up = [[members.get(k) for members in blocks.values()] for k in places]
    samples = [list(map(values.get, each)) for each in lined_up]
    return Arranged(groups.names, samples, lined_up, groups.ungrouped + len(unplaced))


def frequencies(table: Table, place: int, decimal: str | None) -> list[int | None]:
    """Each row's count. None is for a cell that is not one."""
    figures = figures_of(table, [place], decimal, True)[0]
    numbers = [None if figure is None else Decimal(figure) for figure in figures]
    for (row, cells), number in zip(table.rows, numbers, strict=True):
        cell = cells[place]
        whole = number is not None and 0 <= number <= 10**15 and number == int(number) and "%" not in str(cell)
        if not whole and not is_absent(cell):
            where = f"row {row} of column {brief(table.name(place))}"
            raise CritvalError(f"{where} has {brief(cell)}, but a frequency is a whole number from 0 to 10¹⁵")
    return [None if number is None else int(number) for number in numbers]


def _count(table: Table, counts: Sequence[int | None], row: int, value: Any) -> int:
    if counts[row] is None and value is not None:
        raise CritvalError(f"row {table.rows[row][0]} has a value but no frequency; write 0 if it never occurs")
    return counts[row] or 0


def weighted(table: Table, arranged: Arranged, counts: Sequence[int | None], in_order: bool) -> Arranged:
    """Each sample as a tally or, where the order matters, with its rows repeated."""
    times = [
        [None if row is None else _count(table, counts, row, value) for row, value in zip(rows, sample, strict=True)]
        for rows, sample in zip(arranged.rows, arranged.samples, strict=True)
    ]
    if not in_order:
        tallies = [Counter[Any]() for _ in times]
        for tally, sample, repeats in zip(tallies, arranged.samples, times, strict=True):
            for value, count in zip(sample, repeats, strict=True):
                tally[value] += count or 0
        missing = sum(tally.pop(None, 0) for tally in tallies)
        return arranged._replace(samples=list(map(dict, tallies)), missing=missing)
    shared = []
    for rows, members in zip(zip(*arranged.rows, strict=True), zip(*times, strict=True), strict=True):
        if len(set(members) - {None}) > 1:
            numbers = either((table.rows[row][0] for row in rows if row is not None), "and")
            raise CritvalError(f"rows {numbers} are matched, but their frequencies differ")
        shared.append(max(count or 0 for count in members))
    if sum(shared) > MOST_OBSERVATIONS:
        raise LimitError(f"its frequencies add up past the limit of {MOST_OBSERVATIONS:,} observations")
    repeated = [[v for v, count in zip(each, shared, strict=True) for _ in range(count)] for each in arranged.samples]
    return arranged._replace(samples=repeated)


def tallied(table: Table, arranged: Arranged) -> Arranged:
    """Samples of words as tallies. Numbers stay as they are, since they may be counts or measurements."""
    if not any(isinstance(cell, Label) for sample in arranged.samples for cell in sample):
        return arranged
    table.notes.append("Counted each label as a cell; give --cells K if there are more cells, which never occur.")
    return arranged._replace(samples=[dict(Counter(sample)) for sample in arranged.samples])


def size_of(sample: Any) -> int:
    """Its observations that are not missing."""
    if isinstance(sample, np.ndarray):
        return len(sample) - int(np.isnan(sample).sum())
    return int(sum(sample.values()) if isinstance(sample, dict) else len(sample) - sample.count(None))


def note_infinite(table: Table, arranged: Arranged) -> None:
    for written, words in ("inf", "larger"), ("-inf", "smaller"):
        count = sum(
            int((sample == float(written)).sum())
            if isinstance(sample, np.ndarray)
            else sum(cell == written and not isinstance(cell, Label) for cell in sample)
            for sample in arranged.samples
        )
        if count:
            table.notes.append(f"Read {counted(count, 'cell')} as {written}, {words} than any finite value.")


def sizes_note(arranged: Arranged) -> str:
    sizes = map(size_of, arranged.samples)
    named = [f"{brief(name)} ({counted(size, 'value')})" for name, size in zip(arranged.names, sizes, strict=True)]
    if len(named) == 1:
        return f"The sample is {named[0]}."
    more = [f"{len(named) - _MOST_NAMED:,} more"] if len(named) > _MOST_NAMED else []
    return f"The samples, in order, are {either([*named[:_MOST_NAMED], *more], 'and')}."


# ---- A file that is itself a table of counts, whose rows are the samples


def under_headings(located: Located) -> Located:
    """A first row of numbers is the header if its corner is blank, as when R writes a table of coded variables."""
    corners = [cells[0] for _, cells in located.early]
    if located.header or corners[:1] != [""] or "" in corners[1:]:
        return located
    return Located(located.reading, located.reading.top.index(located.early[0]) + 1, located.early[0])


def _row_names(table: Table, places: Places, rows: int) -> list[str] | None:
    """From the first column that is not of counts and tells the rows apart."""
    for place in range(len(table.header)):
        if place not in places.used and len(set(names := spellings(table, place)[:rows]) - {""}) == rows:
            table.notes[:] = [note for note in table.notes if note != unused_note([table.name(place)])]
            return names
    return None


def by_rows(table: Table, columns: Arranged, places: Places, request: Request) -> tuple[list[str], list[Any]]:
    """The rows' names, and their counts. Those are keyed by their headings, unless it is their order that matters."""
    if places.frequency is not None:
        raise CritvalError("--counts reads a table of counts, and --frequency rows of outcomes; choose one")
    rows = [list(row) for row in zip_longest(*columns.samples)]
    for (number, _), row in zip(table.rows, rows, strict=False):
        if None in row:
            raise CritvalError(f"row {number} lacks a count; write 0 if there were none")
    table.notes.insert(0, f"Read a table of counts with the columns {either(map(brief, columns.names), 'and')}.")
    numbered, width = [f"row {place + 1}" for place in range(len(rows))], len(columns.names)
    successes_first = request.design.takes_rows(request.options) and (len(rows), width) == (2, 2)
    if successes_first or not request.design.crossable or min(len(rows), width) < 2:
        return numbered, rows
    names = _row_names(table, places, len(rows)) or numbered
    if len(set(columns.names)) < width or request.options.success is not None:
        return names, rows
    return names, [dict(zip(map(Label, columns.names), row, strict=True)) for row in rows]
