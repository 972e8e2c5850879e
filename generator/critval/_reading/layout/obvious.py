"""The columns that are meant when the user names none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ..._common.words import brief
from ..._errors import CritvalError
from ..._samples.groups import folded
from ..._samples.symbols import OUTCOMES
from ..cells.dates import are_dates
from ..cells.number_formats import as_decimal
from ..cells.quantities import counts_up, is_absent, is_number, rise, whole_numbers
from ..requests import Request
from .headers import cell_at
from .table import Table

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
