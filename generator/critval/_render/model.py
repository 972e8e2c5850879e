"""The table model that every renderer draws. All of it is plain text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

Row: TypeAlias = tuple[str, ...]

DASH = "–"
_ROWS_A_GROUP = 5


class Head(NamedTuple):
    text: str
    start: int
    span: int


class Mark(NamedTuple):
    """The cells of a worked example: the stubs of their row, and the labels of their columns."""

    stubs: Row
    columns: tuple[Row, ...]


@dataclass(frozen=True)
class Block:
    """A table of figures. An empty cell is outside the table; a dash is no region."""

    caption: str
    #: For each column, its label in each row of the heading. Equal neighbours merge.
    columns: tuple[Row, ...]
    #: Rows in groups, with space between.
    groups: tuple[tuple[Row, ...], ...]
    #: Leading columns that label the rows, and how many columns after them belong together.
    stubs: int = 1
    unit: int = 1
    #: Whether it is a list, which a page may set in several columns.
    foldable: bool = False
    #: Whether sizes run both down and across.
    matrix: bool = False
    #: For a matrix: what its rows and its columns count, in words; and how many of its groups and units make up the
    #: commonest block, which a PDF keeps on one page.
    axes: Row = ()
    common: tuple[int, int] | None = None
    #: Whether each unit begins with a lower and an upper bound, which print parts with a comma.
    both_bounds: bool = False
    #: What parts them there.
    separator: str = ","
    #: In a fragment, which has no headings, what its caption begins with.
    lead: str = ""
    #: The caption in a PDF, if it has words where `critval audit` needs a parameter's name.
    worded_caption: str = ""
    #: For running heads: the kind of level, as "two-tailed α", and the levels held.
    tails: str = ""
    levels: Row = ()
    mark: Mark | None = None

    @property
    def rows(self) -> list[Row]:
        return [row for group in self.groups for row in group]

    @property
    def has_figures(self) -> bool:
        return any(cell not in ("", DASH) for row in self.rows for cell in row[self.stubs :])

    def marked(self, row: Row) -> list[int]:
        """The columns in which this row holds the example's cells."""
        if self.mark is None or self.mark.stubs != row[: self.stubs]:
            return []
        return [k for k, labels in enumerate(self.columns) if labels in self.mark.columns]

    @property
    def heads(self) -> list[list[Head]]:
        lines = []
        for labels in zip(*self.columns, strict=True):
            runs = groupby(enumerate(labels), key=lambda item: (item[1], item[0] < self.stubs))
            spans = [(text, [place for place, _ in run]) for (text, _), run in runs]
            lines.append([Head(text, places[0], len(places)) for text, places in spans])
        return lines

    def only(self, columns: Sequence[int]) -> Block:
        """The stubs and these columns, without the rows that are empty in them."""
        kept = [*range(self.stubs), *columns]
        groups = (
            tuple(tuple(row[k] for k in kept) for row in group if any(row[k] for k in columns)) for group in self.groups
        )
        return replace(self, columns=tuple(self.columns[k] for k in kept), groups=tuple(filter(None, groups)))

    def parted(self) -> Block:
        """With commas between the figures of an entry, so that a dash is not read as the sign of the next."""
        if not self.both_bounds:
            return self
        inner = {k for k in range(self.stubs, len(self.columns)) if (k + 1 - self.stubs) % self.unit}

        def with_commas(row: Row) -> Row:
            return tuple(cell + self.separator if cell and k in inner else cell for k, cell in enumerate(row))

        return replace(self, groups=tuple(tuple(map(with_commas, group)) for group in self.groups))

    def paired(self) -> Block:
        """A matrix with both bounds in one cell, as `2, 9`, for a format whose heads cannot span columns."""
        if not self.matrix or self.unit != 2 or self.columns[2][-1] == "level":
            return self

        def joined(row: Row) -> Row:
            pairs = zip(row[1::2], row[2::2], strict=True)
            return (row[0], *(f"{low}{self.separator} {high}" if low else "" for low, high in pairs))

        columns = (self.columns[0][1:], *(labels[:-1] for labels in self.columns[1::2]))
        return replace(self, columns=columns, groups=tuple(tuple(map(joined, group)) for group in self.groups), unit=1)


def in_fives(rows: Iterable[Row], counter: int | None = None) -> tuple[tuple[Row, ...], ...]:
    """If the column `counter` counts up in ones, the groups end at its multiples of five."""
    rows, early = tuple(rows), 0
    if len(rows) <= _ROWS_A_GROUP + 1:  # A sixth row is not left alone.
        return (rows,) if rows else ()
    if counter is not None and int(rows[1][counter]) == int(rows[0][counter]) + 1:
        early = (int(rows[0][counter]) - 1) % _ROWS_A_GROUP
    return tuple(rows[max(0, start) : start + _ROWS_A_GROUP] for start in range(-early, len(rows), _ROWS_A_GROUP))


class Entry(NamedTuple):
    """What stands where a row of a table meets a column: a figure, or a few that belong together."""

    #: The row's stubs, and the column's labels from the top of the heading.
    row: Row
    column: Row
    figures: Row
    #: Whether the worked example uses it.
    is_marked: bool = False


def pivot(
    caption: str, stubs: Sequence[str], entries: Iterable[Entry], *, heads: Row = (), counts_up: bool = False,
    fixed_stubs: int = 0, **settings: Any,
) -> Block:  # fmt: skip
    """A block from its entries, which come row by row, with one for each column.

    `stubs` head the rows' labels, and `heads` the figures of an entry that has several. Rows go in fives, which start
    afresh when one of the first `fixed_stubs` changes. If the last stub `counts_up`, all before it are fixed, and the
    fives end at its multiples of five. `settings` are the block's own.
    """

    def labels(entry: Entry) -> tuple[Row, ...]:
        return tuple((*entry.column, head) for head in heads) if len(heads) > 1 else (entry.column,)

    lines = [list(line) for _, line in groupby(entries, key=lambda entry: entry.row)]
    columns = [column for entry in lines[0] for column in labels(entry)]
    rows = ((*line[0].row, *(figure for entry in line for figure in entry.figures)) for line in lines)
    counter = len(stubs) - 1 if counts_up else None
    fixed = len(stubs) - 1 if counts_up else fixed_stubs
    runs = groupby(rows, key=lambda row: row[:fixed])
    marks = (Mark(entry.row, labels(entry)) for line in lines for entry in line if entry.is_marked)
    return Block(
        caption=caption,
        columns=(*((*[""] * (len(columns[0]) - 1), stub) for stub in stubs), *columns),
        groups=tuple(group for _, run in runs for group in in_fives(run, counter)),
        stubs=len(stubs),
        unit=max(1, len(heads)),
        mark=next(marks, None),
        **settings,
    )


def after_units(cell: str) -> str:
    """What follows a figure's units digit, which is where a column lines up."""
    return re.sub(rf"^[-<>{DASH}]?\d*", "", cell) if not cell[:1].isalpha() else ""


class Worked(NamedTuple):
    """An example, from the data to the decision."""

    data: str
    #: Each row begins with its heading.
    table: tuple[Row, ...]
    arithmetic: str
    #: What the table gives, without a full stop; empty if there is no table.
    entry: str
    decision: str
    #: The section whose boxed cell it uses, if that is another's.
    table_of: str = ""

    def __str__(self) -> str:
        rows = [f"{head or 'Columns'}: {', '.join(cells)}" for head, *cells in self.table]
        table = f"The working, row by row, is {'; '.join(rows)}." if rows else ""
        return " ".join(
            filter(None, [self.data, table, self.arithmetic, self.entry and f"{self.entry}.", self.decision])
        )


@dataclass(frozen=True)
class Section:
    title: str
    #: Each with a short lead-in, which may be empty.
    paragraphs: tuple[tuple[str, str], ...]
    #: How to read the tables. It stands on every page.
    rule: str
    blocks: tuple[Block, ...]
    #: The same figures in long form, the column names first.
    records: tuple[Row, ...] = ()
    name: str = ""
    #: A user's own heading, set above the title.
    heading: str | None = None
    #: Paragraphs that follow the tables.
    notes: tuple[tuple[str, str], ...] = ()
    #: What the tables hold: "Critical values of U".
    subtitle: str = ""
    #: A PDF sets these words, if any, in place of the first paragraph, and displays the formulas after them.
    #: Formulas alone are not plain text but Typst mathematics, and never a user's.
    notation: str = ""
    formulas: tuple[str, ...] = ()
    #: A PDF sets this in place of the paragraph "Example".
    example: Worked | None = None
    #: In the book, the number and title of the part that this section opens.
    opens: tuple[str, str] | None = None
    #: In the book, the section whose points its rule for larger samples needs.
    points: str = ""
    #: Whether a PDF sets it straight after the section before, and not on a new page.
    runs_on: bool = False

    @property
    def named_blocks(self) -> list[Block]:
        """Each with the name of its test before its caption, since two tests may share a symbol."""
        return [replace(block, caption=f"{self.title}. {block.caption}") for block in self.blocks]
