"""Which columns are meant when the user names none, and what the user is asked or told about a guessed layout."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from .._common.words import brief
from .._errors import CritvalError
from .._samples.distributions import read_probabilities
from .._samples.groups import folded
from .._samples.symbols import OUTCOMES, Label
from .arranging import Arranged, unused_note
from .columns import are_dates
from .headers import Located, cell_at
from .labels import spellings
from .requests import Places, Request
from .table import KEEP, Table
from .values import as_decimal, counts_up, is_absent, is_number, rise, whole_numbers

# ---- The columns that are meant when the user names none

# Fewer rows than this may count up, or add up, by chance.
_TELLING_ROWS = 5
_PANDAS_INDEX = re.compile(r"__index_level_\d+__")


def _repeats(column: Sequence[Any]) -> bool:
    return len(set(map(folded, column))) < len(column)


def _names_the_rows(names: list[Any], column: list[Any]) -> bool:
    """Whether the first column only tells the rows apart."""
    if counts_up(column):
        return len(column) >= _TELLING_ROWS or names[0] == ""
    only_unnamed = names[0] == "" and "" not in names[1:]
    return only_unnamed and bool(whole_numbers(column)) and not _repeats(column)


def _last_sums_up(rows: list[list[Any]], places: list[int]) -> bool:
    """Whether in every full row the last of these cells is the sum or the mean of the others, as rounded."""
    written = [[as_decimal(cell_at(row, k), ".") or as_decimal(cell_at(row, k), ",") for k in places] for row in rows]
    full = [[cell for cell in row if cell] for row in written if all(row)]

    def holds(row: list[str], divisor: int) -> bool:
        *parts, last = map(float, row)
        decimals = len(row[-1].partition(".")[2])
        rounding = 0.5 * 10.0**-decimals if decimals else 0
        return abs(sum(parts) / divisor - last) <= rounding + 1e-9 * abs(last)

    enough = len(places) > 2 and len(full) >= _TELLING_ROWS
    return enough and any(all(holds(row, divisor) for row in full) for divisor in (1, len(places) - 1))


def _may_be_serial(numbers: list[int]) -> bool:
    """Whether they go up by one, or would count up if they were sorted."""
    in_steps = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return len(numbers) >= _TELLING_ROWS and (in_steps or counts_up(sorted(numbers)))


def _may_hold_other_things(rows: list[list[Any]], numeric: dict[int, list[Any]], fewest: int) -> bool:
    """Whether a column of numbers may be the codes of groups, the numbers of subjects, or a total."""
    whole = {k: numbers for k, cells in numeric.items() if (numbers := whole_numbers(cells))}
    codes = [k for k, numbers in whole.items() if 2 * len(set(numbers)) <= len(numbers)]
    if 0 < len(codes) < len(numeric) or rise(numeric.get(0, [])):
        return True
    serials = [k for k, numbers in whole.items() if _may_be_serial(numbers)]
    return len(numeric) > fewest and (0 < len(serials) < len(numeric) or _last_sums_up(rows, list(numeric)))


def _are_remarks(cells: Sequence[Any], rows: int) -> bool:
    """Whether the words of a column cannot be the groups: there is only one, or most rows have none."""
    return len(set(map(folded, cells))) == 1 or 2 * len(cells) < rows


def not_obvious(names: Sequence[Any]) -> CritvalError:
    held = ", ".join(brief(name) if name != "" else str(k + 1) for k, name in enumerate(names[:12]))
    return CritvalError(f"name the data with --columns A [B ...], or with --value V --group G; the columns are {held}")


def check_remarks(table: Table, places: Sequence[int]) -> None:
    """Columns that the first rows showed as remarks must be so throughout."""
    for place in places:
        if not _are_remarks([cell for cell in table.column(place) if not is_absent(cell)], len(table.rows)):
            raise not_obvious(table.header)


def _are_numbers(cells: Sequence[Any]) -> bool:
    return 2 * sum(map(is_number, cells)) > len(cells)


def _are_variables(filled: dict[int, list[Any]]) -> bool:
    """Whether a test of association can only mean these columns: one series, or two of numbers or dates."""
    if len(filled) > 2 or not all(_are_numbers(cells) or are_dates(cells) for cells in filled.values()):
        return False
    # Two codes may tell one variable's rows from the other's.
    codes = (len(set(cells)) <= 2 and _repeats(cells) for cells in filled.values())
    return len(filled) == 1 or (len(filled) == 2 and not any(codes))


def _may_name_rows(names: list[Any], first: list[Any]) -> bool:
    """Whether a first column of numbers may be doses or codes, and not counts."""
    over_numbers = not is_number(names[0]) and all(map(is_number, names[1:]))
    return any(names) and bool(first) and (over_numbers or counts_up(first) or (len(first) > 2 and rise(first)))


def _crossed(names: list[Any], numeric: dict[int, list[Any]], words: list[int], request: Request) -> list[int]:
    """The columns of a table of counts, or two columns of labels, if they are all that the file has."""
    if not request.options.counts:
        return words if len(words) == 2 and not numeric else []
    return [] if words or request.options.probabilities or _may_name_rows(names, numeric.get(0, [])) else list(numeric)


def obvious_columns(
    names: list[Any], rows: list[list[Any]], free: list[int], request: Request
) -> tuple[list[int], int | None, list[int]]:
    """The columns of values among those that are `free`, the column of groups if any, and those of remarks."""
    design, options = request.design, request.options
    (fewest, most), counts = design.samples, design.takes_rows(options)
    filled = {
        k: cells
        for k in free
        if (cells := [cell for row in rows if not is_absent(cell := cell_at(row, k))])
        and not _PANDAS_INDEX.fullmatch(str(names[k]))
    }
    variables = not (design.one_scale or request.block or request.groups)
    needed = 2 if counts or (variables and names[0] != "" and _are_variables(filled)) else 1
    if len(filled) > needed and 0 in filled and _names_the_rows(names, filled[0]):
        del filled[0]
    numeric = {k: cells for k, cells in filled.items() if _are_numbers(cells)}
    if variables and _are_variables(filled):
        return list(filled), None, []
    if not design.one_scale:
        fewest = 2  # Beside other columns, a series may be meant to go with one of them, and not with its order.
    words = [k for k, cells in filled.items() if k not in numeric and _repeats(cells)]
    symbols = design.takes_symbols(options)
    idle = [k for k in words if _are_remarks(filled[k], len(rows))]
    idle = [k for k in idle if not (symbols and folded(filled[k][0]) in OUTCOMES)]
    partly_named = len({names[k] == "" for k in numeric}) > 1  # Those without a heading may be replicates.
    doubtful = not counts and len(numeric) > 1 and (partly_named or _may_hold_other_things(rows, numeric, fewest))
    # One word in a few rows is a remark for sure. Other such columns are set aside only if nothing else will do.
    sure = [k for k in idle if len(set(map(folded, filled[k]))) == 1 and 2 * len(filled[k]) < len(rows)]
    for remarks in sure, idle:
        labels = [k for k in words if k not in remarks]
        if symbols and fewest <= len(labels) <= most and not numeric:
            return labels, None, remarks
        if fewest <= len(numeric) <= most and not labels and not doubtful:
            return list(numeric), None, remarks
        if len(numeric) == len(labels) == 1 and most > 1:
            return list(numeric), labels[0], remarks
    if design.crossable and (columns := _crossed(names, numeric, words, request)):
        return columns, None, []
    raise not_obvious(names)


# ---- What the user must be asked, or told, when a file's layout had to be worked out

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
