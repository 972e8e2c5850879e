"""The rows under a header, lined up with it, without those that plainly are not data."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._common.words import brief, counted, either
from .._errors import CritvalError
from .formats import text
from .formats.grids import Details, Line
from .headers import Located, cell_at
from .values import counts_up, is_absent, is_number, is_unit, is_word

KEEP = "or give --all-rows if it is data"
_MOST_EXTRA_HEADERS = 4
_RULE = re.compile(r"[-–—=:]+")
_BRACKETED = re.compile(r"\(\D*\)|\[\D*\]|\{.*\}")


def rows_text(numbers: Sequence[int]) -> str:
    shown = [*map(str, numbers[:5]), *([f"{len(numbers) - 5:,} more"] if len(numbers) > 5 else [])]
    return f"{'row' if len(numbers) == 1 else 'rows'} {either(shown, 'and')}"


@dataclass
class Table:
    header: list[Any]
    #: Each is at least as wide as the header.
    rows: list[Line]
    delimiter: str | None
    details: Details
    notes: list[str] = field(default_factory=list)

    def column(self, place: int) -> list[Any]:
        return [cells[place] for _, cells in self.rows]

    def name(self, place: int) -> str:
        return str(self.header[place]) or f"column {place + 1}"

    def note_left_out(self, numbers: Sequence[int], noun: str, why: str = "") -> None:
        if numbers:
            self.notes.append(f"Left out {counted(len(numbers), noun)}{why} ({rows_text(numbers)}).")

    def leave_out(self, numbers: Sequence[int], noun: str, why: str = "") -> None:
        if gone := set(numbers):
            self.rows = [line for line in self.rows if line[0] not in gone]
            self.note_left_out(numbers, noun, why)


def too_wide(number: int, cells: int, width: int, delimiter: str | None) -> CritvalError:
    hint = "; a number with a comma in it needs quotation marks" if delimiter == "," else ""
    return CritvalError(f"row {number} has {cells} cells but the header has {width}{hint}")


def has_row_names(located: Located, values: Sequence[int]) -> bool:
    """Whether each row starts with a name that has no heading, as R writes them. `values` should hold numbers."""
    rows, widths = located.early, located.reading.grid.details.widths
    if not (located.header and located.reading.grid.delimiter and len(rows) > 1):
        return False
    width, firsts = len(located.names), [cells[0] for _, cells in rows]
    if widths.get(located.header[0]) != width or any(widths.get(n, width + 1) != width + 1 for n, _ in rows):
        return False
    if len(set(firsts)) < len(firsts) or not (all(cell.isdigit() for cell in firsts) or all(map(is_word, firsts))):
        return False
    if located.reading.grid.delimiter == text.SPACES:
        return True

    def fits(shift: int) -> bool:
        columns = [[cell_at(cells, place + shift) for _, cells in rows] for place in values]
        return all(any(map(is_number, column)) and not any(map(is_word, column)) for column in columns)

    spare = all(len(cells) <= width for _, cells in rows)
    if fits(1) and not fits(0):
        return True
    if fits(1) and counts_up(firsts):
        if not spare and (0 in values or not values):
            return True
        if not spare or 0 in values:
            raise CritvalError(
                f"row {rows[0][0]} and those below have one cell more than the header, so their first cells may be "
                "row names; give every column a heading"
            )
    return False


def _is_remark(cells: list[Any], width: int, whole_rows: list[list[Any]]) -> bool:
    """Whether the cells past the header are words, and not the end of a row that a stray separator has pushed on."""
    if any(map(is_number, cells[width:])):
        return False
    last = cells[width - 1]
    kinds = {is_number(row[-1]) for row in whole_rows if len(row) == width}
    return is_absent(last) or is_number(last) in kinds or (not whole_rows and not str(last).isdigit())


def _lined_up(located: Located, table: Table, used: Sequence[int], row_names: bool, all_rows: bool) -> Iterator[Line]:
    width, comments, remarks, repeats = len(table.header), [], [], []
    whole_rows = [cells for _, cells in located.early if len(cells) <= width]
    for number, cells in located.reading.rows_from(located.start):
        if located.reading.is_comment(cells):
            fits = 0 not in used and max(used) < len(cells) <= width and any(is_number(cells[k]) for k in used)
            if not fits:
                comments.append(number)
                continue
            if located.early and not all_rows:
                raise CritvalError(f"row {number} starts with #, like a comment, but has values; remove it, {KEEP}")
        cells = cells[1:] if row_names else cells
        if cells == table.header and any(map(is_word, cells)):
            repeats.append(number)
            continue
        if table.delimiter and len(cells) > width:
            if table.delimiter == text.SPACES or not _is_remark(cells, width, whole_rows):
                raise too_wide(number, len(cells), width, table.delimiter)
            remarks.append(number)
        elif table.delimiter == text.SPACES and len(cells) < width:
            raise too_wide(number, len(cells), width, table.delimiter)
        yield number, cells if len(cells) >= width else cells + [""] * (width - len(cells))
    table.note_left_out(comments, "comment")
    table.note_left_out(repeats, "repeated header")
    if remarks:
        table.notes.append(f"Ignored text that has no heading ({rows_text(remarks)}).")


def _extra_headers(table: Table, used: Sequence[int], values: Sequence[int]) -> list[int]:
    """The first rows, if they hold dashes, units, or the questions and codes of a survey."""
    rows = [cells for _, cells in table.rows[:200]]
    if len(rows) > 1 and _RULE.fullmatch("".join(map(str, rows[0]))) and any(is_number(rows[1][k]) for k in values):
        return [table.rows[0][0]]
    merged = any(len(merge.columns) > 1 and merge.columns[0] in values for merge in table.details.merges)
    for count in range(min(_MOST_EXTRA_HEADERS, len(rows) - 1), 0, -1):
        top, body = rows[:count], rows[count:]
        if any(is_number(cell) for cells in top for cell in cells):
            continue
        if not all(any(is_word(cells[k]) for k in values) for cells in top):
            continue
        if any(is_word(cells[k]) and cells[k] == row[k] for cells in top for k in used for row in body):
            continue
        numeric = [k for k in range(len(table.header)) if all(is_number(row[k]) for row in body)]
        # An unused column of numbers, such as the subjects', shows where the data start.
        shown = len(body) > 1 and (merged or any(k not in used for k in numeric))
        # A row that has no group is no observation.
        ungrouped = any(all(is_absent(cells[k]) for cells in top) for k in used if k not in values)
        units = count == 1 and all(is_unit(top[0][k]) or top[0][k] in ("", "-") for k in values)
        has_numbers = any(is_number(body[0][k]) for k in values)
        if (
            shown
            or (has_numbers and (units or ungrouped))
            or all(_BRACKETED.fullmatch(str(top[-1][k])) for k in values)
        ):
            return [number for number, _ in table.rows[:count]]
    return []


def _footnotes(table: Table) -> list[int]:
    """Sentences that stand alone at the foot, below a blank row."""
    start = len(table.rows)
    while start > 1:
        cells = table.rows[start - 1][1]
        if any(map(is_number, cells)) or len(str(cells[0]).split()) < 2:
            break
        start -= 1
        if table.rows[start][0] > table.rows[start - 1][0] + 1:
            above = {row[0] for _, row in table.rows[:start]}
            if not any(row[0] in above for _, row in table.rows[start:]):
                return [number for number, _ in table.rows[start:]]
    return []


def read_table(
    located: Located, header: list[Any], used: Sequence[int], values: Sequence[int], *, row_names: bool, all_rows: bool
) -> Table:
    """`used` are the columns that will be read, and `values` those of them that hold observations."""
    grid = located.reading.grid
    table = Table(header, [], grid.delimiter, grid.details)
    table.rows = list(_lined_up(located, table, used, row_names, all_rows))
    if row_names:
        table.notes.append("The header is one cell short, so each row's first cell was read as its name.")
    if not (all_rows or grid.details.named):
        table.leave_out(_extra_headers(table, used, values), "extra header row")
        table.leave_out(_footnotes(table), "footnote")
    if not table.rows:
        raise CritvalError("there are no rows below the header")
    table.notes += grid.details.notes
    if hidden := [number for number, _ in table.rows if number in grid.details.hidden]:
        table.notes.append(f"Included {counted(len(hidden), 'hidden row')} ({rows_text(hidden)}).")
    return table


def replicates(table: Table, header_row: int, places: Sequence[int]) -> list[range]:
    """For each column, those that share its heading because it is merged across them."""
    spans = {merge.columns[0]: merge.columns for merge in table.details.merges if header_row in merge.rows}
    found = [spans.get(place, range(place, place + 1)) for place in places]

    def has_unnamed_neighbour(place: int) -> bool:
        beside = [cell_at(cells, place + 1) for _, cells in table.rows[:100]]
        return cell_at(table.header, place + 1) == "" and 2 * sum(map(is_number, beside)) > len(beside)

    if len(places) > 1 and not spans and all(table.header[k] != "" and has_unnamed_neighbour(k) for k in places):
        raise CritvalError(
            f"the numbers beside {brief(table.name(places[0]))} have no heading in row {header_row}, and may be "
            "replicates; move them into its column, or give them a heading"
        )
    return found
