"""What the user must be asked, or told, when a file's layout had to be worked out."""

from __future__ import annotations

import re
from itertools import pairwise

from ..._common.words import brief, first_few
from ..._errors import CritvalError
from ..._samples.distributions import read_probabilities
from ..._samples.groups import folded
from ..._samples.symbols import Label
from ..cells.labels import spellings
from ..cells.number_formats import as_decimal
from ..cells.quantities import is_absent, is_number, rise
from ..requests import Places, Request
from .arranging import Arranged
from .headers import Located, cell_at
from .table import KEEP, Table

_PAIR = re.compile(r"[-−]?(?:0|[1-9]\d*),(0|[1-9]\d*)")
_JOINED_HEADINGS = re.compile(r"[^,;|]*[^,;| ](?:,| ?[;|] ?)[^,;| ][^,;|]*")
_SAMPLE = re.compile(r"[ab]|(?:group|sample|arm|treatment|drug|column)[ _]?\w")
_CONTROL = re.compile(r"(?:controls?|ctrl|placebo|sham|untreated|vehicle)(?:[ _](?:group|arm))?")


def _first_row_may_be_headings(located: Located, values: list[int]) -> bool:
    """Whether it has rising whole numbers, and either a blank corner or mostly fractions below them."""
    first, *below = (cells for _, cells in located.early)
    headings = [str(cell_at(first, place)) for place in values]
    if len(below) < 3 or not (rise(headings) and all(map(str.isdigit, headings))):
        return False
    if first[0] == "" and all(cells[0] != "" for cells in below):
        return True
    columns = [[cell for cells in below if is_number(cell := cell_at(cells, place))] for place in values]
    return all(2 * sum(bool({".", ","} & set(str(cell))) for cell in column) > len(column) for column in columns)


def _may_be_one_column(located: Located, decimal: str | None) -> bool:
    """Whether the commas that were taken for separators could all be decimal marks."""
    if located.header or located.reading.grid.delimiter != "," or decimal:
        return False
    return all(as_decimal(line := ",".join(cells), ",") or is_absent(line) for _, cells in located.early)


def _is_one_column(located: Located) -> bool:
    widths = located.reading.grid.details.widths
    return all(widths.get(number, len(cells)) == 1 for number, cells in located.early)


def _possible_pairs(located: Located, place: int, request: Request, decimal: str | None) -> list[tuple[int, str]]:
    """The first cells of a column, if each could be two whole numbers and nothing speaks for decimal commas."""
    if request.order or request.design.takes_symbols(request.options):
        return []
    cells = [(number, str(cell)) for number, row in located.early if not is_absent(cell := cell_at(row, place))]
    semicolons = located.reading.grid.delimiter == ";" and not _is_one_column(located)
    if decimal or semicolons or all(as_decimal(cell, ".") for _, cell in cells):
        return []
    return cells if all(_PAIR.fullmatch(cell) for _, cell in cells) else []


def _check_pairs(located: Located, request: Request, decimal: str | None) -> None:
    """Refuse a lone column of cells such as 10,26, if its heading, its digits or the test suggests pairs."""
    if not (_is_one_column(located) and (cells := _possible_pairs(located, 0, request, decimal))):
        return
    seconds = [cell.partition(",")[2] for _, cell in cells]
    # Decimals are written to a fixed number of places, or else without zeros at the end.
    uneven = len(set(map(len, seconds))) > 1 and any(len(second) > 1 and second[-1] == "0" for second in seconds)
    two_headings = len(located.names) > 1 or _JOINED_HEADINGS.fullmatch(str(located.names[0]))
    if two_headings or not request.design.one_scale or (uneven and request.design.samples[1] > 1):
        raise CritvalError(
            f"row {cells[0][0]} has {brief(cells[0][1])}, which could be one number or two; give --decimal comma for "
            "one, or give each of the two a column and a heading of its own"
        )


def check_layout(located: Located, places: Places, request: Request, decimal: str | None) -> None:
    """Refuse a file if it could as well be read another way."""
    _check_pairs(located, request, decimal)
    if located.header:
        return
    number, cells = located.early[0]
    if not request.all_rows and _first_row_may_be_headings(located, places.values):
        raise CritvalError(f"row {number} has numbers that look like headings; give those in --columns, {KEEP}")
    padded = not request.columns and any(re.fullmatch(r"0\d+", str(row[-1])) for _, row in located.early)  # As in 3,05.
    if (len(places.used) == 1 or padded) and _may_be_one_column(located, decimal):
        raise CritvalError(
            f"row {number} has {brief(','.join(cells))}, which could be one number or two; "
            "give --decimal comma for one, or --decimal point for two"
        )


def check_order_of_counts(table: Table, arranged: Arranged, places: Places, request: Request) -> None:
    """Counts are told apart by their order, so a column that names them must not show another."""
    given = request.options.probabilities
    cells = read_probabilities(given).labels if given else None
    for place in (place for place in range(len(table.header)) if place not in places.used):
        column = spellings(table, place)
        orders = {tuple(folded(column[row]) for row in rows if row is not None) for rows in arranged.rows}
        orders |= {tuple(map(folded, cells))} if cells else set()
        if len(orders) > len(set(map(frozenset, orders))) == 1:
            raise CritvalError(
                f"the counts go by their order, but {brief(table.name(place))} names them in another; "
                "in place of --counts, give that column as --value and the counts as --frequency"
            )


def _differ_in_kind(arranged: Arranged) -> bool:
    """Whether two of the columns hold words, and share fewer than a third of them."""
    kinds = [{cell for cell in sample if isinstance(cell, Label)} for sample in arranged.samples]
    return any(min(len(a), len(b)) > 1 and 3 * len(a & b) < len(a | b) for a, b in pairwise(kinds))


def check_crossed(table: Table, arranged: Arranged, places: Places, request: Request) -> None:
    """Columns of outcomes may be samples, or variables with a row for each subject."""
    names, lengths = list(map(folded, arranged.names)), list(map(len, arranged.samples))
    has_others = any(name != "" for k, name in enumerate(table.header) if k not in places.used)
    alike = min(lengths) >= (0.9 if has_others else 1) * max(lengths)  # The last subjects may lack a value.
    # Headings such as drug and placebo, or A and B, are those of samples.
    of_samples = any(map(_CONTROL.fullmatch, names)) or (all(map(_SAMPLE.fullmatch, names)) and not has_others)
    crossing = f"--value {brief(arranged.names[1])} --group {brief(arranged.names[0])}"
    if alike and not request.columns and not of_samples:
        raise CritvalError(
            f"each row may be one subject; give {crossing} to cross two variables, "
            f"or --columns {' '.join(map(brief, arranged.names))} for two independent samples"
        )
    if alike and not of_samples and request.options.success is None and _differ_in_kind(arranged):
        raise CritvalError(f"the columns have few labels in common, so they look like variables; give {crossing}")
    if alike or has_others:
        table.notes.append(
            f"The columns were read as independent samples; if each row is one subject, give {crossing}."
        )


def unused_note(names: list[str]) -> str:
    return f"Did not use the {'column' if len(names) == 1 else 'columns'} {first_few(names)}."


def layout_notes(located: Located, table: Table, places: Places, request: Request, decimal: str | None) -> list[str]:
    notes = []
    if not located.header:
        notes.append("There is no header, so the first row was read as data.")
    elif all(is_number(table.header[place]) for place in places.used):
        notes.append(f"Row {located.header[0]} was read as the header; if it is data, put headings above it.")
    if not request.columns and request.design.samples[0] == 1 and _may_be_one_column(located, decimal):
        notes.append("The commas were read as separators; give --decimal comma if each row is one number.")
    pairs = [cell for place in places.values for cell in _possible_pairs(located, place, request, decimal)]
    if pairs:
        number, cell = pairs[0]
        notes.append(f"Commas were read as decimal marks, so {brief(cell)} in row {number} is one number, not two.")
    named = [k for k, name in enumerate(table.header) if name != "" or k == 0 or not located.header]
    unused = [table.name(k) for k in named if k not in places.used]
    if unused and not request.columns:
        notes.append(unused_note(unused))
    return notes
