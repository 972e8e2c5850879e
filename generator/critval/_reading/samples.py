"""Samples from a file, wide (a column each) or long (a column of values and one of groups)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from .._common.words import brief, counted, first_few
from .._errors import CritvalError
from .._samples.frames import Chosen
from .._samples.groups import folded
from .._samples.symbols import Label
from .arranging import (
    Arranged,
    by_block,
    by_group,
    by_rows,
    frequencies,
    grouping_note,
    note_infinite,
    side_by_side,
    size_of,
    sizes_note,
    tallied,
    under_headings,
    weighted,
)
from .columns import are_dates, check_numbers, dates_of, figures_of, scores_of, with_scores
from .guesses import (
    check_crossed,
    check_layout,
    check_order_of_counts,
    check_remarks,
    layout_notes,
    not_obvious,
    obvious_columns,
)
from .headers import Located, locate, place_meant
from .labels import are_words, chosen_groups, outcomes_of
from .requests import Places, Request
from .sources import Source
from .summaries import check_summaries
from .table import Table, has_row_names, read_table, replicates
from .values import is_absent

#: From so many rows, reading in bulk repays the import of Arrow.
LARGE = 10_000


#: Refuses a cell, in these rows, that is neither an observation nor missing.
Check = Callable[[Sequence[int]], None]


def _places(located: Located, header: list[Any], request: Request) -> tuple[Places, bool]:
    """Where the columns are, and whether the rows start with names."""
    values = [place_meant(name, header) for name in request.columns]
    keys = [place_meant(name, header) if name else None for name in request.keys]
    if any(key is not None and [*values, *keys].count(key) > 1 for key in keys):
        raise CritvalError("the values, --group, --block, --frequency and --by each need a column of their own")
    row_names = has_row_names(located, values)
    remarks: list[int] = []
    if not values:
        rows = [cells[1:] if row_names else cells for _, cells in located.early]
        if not rows:
            raise CritvalError("there are no rows below the header")
        merges = [merge.columns for merge in located.reading.grid.details.merges if located.header_row in merge.rows]
        taken = {*keys, *(place for columns in merges for place in columns[1:])}
        free = [place for place in range(len(header)) if place not in taken]
        values, keys[0], remarks = obvious_columns(header, rows, free, request)
    group, block, frequency, by = keys
    return Places(values, group, block, frequency, by, remarks), row_names


def _is_unscored(cell: Any, request: Request) -> bool:
    return not is_absent(cell) and folded(cell) not in map(folded, request.order or ())


def _observations(table: Table, source: Source, request: Request, places: Places, samples: int) -> list[list[Any]]:
    """Each column of values, as words, numbers or dates. None is for a cell that is missing or yet to be refused."""
    named = [str(value).strip() for value in request.keywords.values()]
    columns = list(map(table.column, places.values))
    words = request.takes_words(samples) and (
        are_words(columns)
        or any(name in table.details.labels.get(k, {}).values() for k in places.values for name in named)
    )
    dates = {
        place: dates_of(table, place)
        for place, column in zip(places.values, columns, strict=True)
        if not request.design.one_scale and are_dates([cell for cell in column[:1000] if _is_unscored(cell, request)])
    }
    undated = [place for place in places.values if place not in dates]
    figures: list[list[Any]] = []
    if request.order:
        found = scores_of(table, undated, request.order)
    elif words:
        outcomes = outcomes_of(table, places.values, named, request.all_rows)
        found = [[label and Label(label) for label in column] for column in outcomes]
    else:
        scored = with_scores(table, undated, request.design.one_scale)
        found = figures = figures_of(scored, undated, source.decimal, request.design.one_scale)
    if not request.all_rows:
        if places.frequency is None:
            check_summaries(table, figures, undated, places.group)
        else:
            counts = figures_of(table, [places.frequency], source.decimal, True)
            check_summaries(table, counts, [places.frequency], places.group)
    by_place = dates | dict(zip(undated, found, strict=True))
    return [by_place[place] for place in places.values]


def _unlabelled(places: Places, columns: list[list[Any]]) -> dict[int, list[Any]]:
    """The columns that hold numbers, by their places."""
    found = zip(places.values, columns, strict=True)
    return {place: column for place, column in found if not any(isinstance(cell, Label) for cell in column)}


def _check(table: Table, request: Request, columns: dict[int, list[Any]], rows: Sequence[int]) -> None:
    for place, column in columns.items():
        check_numbers(table, place, column, bool(request.order), rows)


def _wide(table: Table, source: Source, request: Request, places: Places, header_row: int) -> tuple[Arranged, Check]:
    design, names = request.design, list(map(table.name, places.values))
    spans = replicates(table, header_row, places.values)
    for name, span in zip(names, spans, strict=True):
        if len(span) > 1 and (design.matched or design.sequential):
            raise CritvalError(
                f"the heading {brief(name)} in row {header_row} is merged over {len(span)} columns, whose order is "
                "unknown; give each a heading of its own"
            )
        if len(span) > 1:
            table.notes.append(f"Pooled the {len(span)} columns under the merged heading {brief(name)}.")
    places = places._replace(values=[place for span in spans for place in span])
    columns = _observations(table, source, request, places, len(names))
    arranged = side_by_side(table, names, spans, dict(zip(places.values, columns, strict=True)), design.matched)
    return arranged, partial(_check, table, request, _unlabelled(places, columns))


def _long(table: Table, source: Source, request: Request, places: Places, group: int) -> tuple[Arranged, Check]:
    names, labels = chosen_groups(table, group, request.groups, request.trend, source.decimal)
    (column,) = _observations(table, source, request, places, len(names))
    wanted, numbers = {None, *names}, _unlabelled(places, [column])
    table.notes.insert(0, grouping_note(table, places.values[0], group))

    def check(rows: Sequence[int]) -> None:
        _check(table, request, numbers, [row for row in rows if labels[row] in wanted])

    return by_group(table, names, labels, column), check


def _check_groups(table: Table, groups: Arranged, request: Request, place: int) -> None:
    unasked_series = len(groups.names) == 1 and not (request.design.one_scale or request.columns)
    if unasked_series and (len(table.header) > 2 or groups.ungrouped):
        raise not_obvious(table.header)  # The series may be meant to go with another column, and not with its order.
    if len(groups.names) > (most := request.design.samples[1]) and not request.design.crossable:
        raise CritvalError(
            f"column {brief(table.name(place))} has {len(groups.names):,} groups ({first_few(groups.names)}), "
            f"but this takes at most {most:,}; choose with --groups"
        )


def _match_by_order(table: Table, groups: Arranged) -> None:
    if len({len(sample) for sample in groups.samples}) > 1:
        raise CritvalError("the groups differ in size, so their order cannot match them; give --block ID")
    table.notes.append("Rows were matched by their order in each group; give --block ID to match by subject.")


def _header(located: Located) -> list[Any]:
    """The headings, with blanks for the columns of a spreadsheet that lie past the last."""
    header, grid = located.names, located.reading.grid
    if located.header is None:
        return header
    merged = [merge.columns.stop for merge in grid.details.merges if located.header_row in merge.rows]
    written = grid.details.widths.get(located.header_row, 0) if grid.delimiter else 0
    filled = max((len(cells) for _, cells in located.early), default=0)
    return header + [""] * (max([min(written, filled), *merged]) - len(header))


def _in_bulk(located: Located, source: Source, request: Request, places: Places) -> tuple[Table, Arranged] | None:
    """None unless the file is large and clean, and plain numbers are wanted from it. The table has only the notes."""
    grid, design, options = located.reading.grid, request.design, request.options
    if max(grid.last, grid.details.rows) < LARGE or located.start >= len(located.reading.top):
        return None
    if request.block or request.frequency or request.order or (request.groups and places.group is None):
        return None
    if design.takes_symbols(options) or options.counts or places.remarks:
        return None
    from .bulk import read_in_bulk

    table = Table(_header(located), [], grid.delimiter, grid.details)
    table.notes += layout_notes(located, table, places, request, source.decimal)
    arranged = read_in_bulk(located, table, request, places, source.decimal)
    return None if arranged is None else (table, arranged)


def locate_columns(source: Source, request: Request) -> tuple[Located, Places, bool]:
    """The header, the columns that are wanted, and whether the rows start with names."""
    labels = [*(request.groups or []), *(request.order or []), *map(str, request.keywords.values())]
    located = locate(source, [*request.columns, *filter(None, request.keys)], labels)
    if request.design.crossable and request.options.counts:
        located = under_headings(located)
    places, row_names = _places(located, _header(located), request)
    check_layout(located, places, request, source.decimal)
    return located, places, row_names


def whole_table(located: Located, source: Source, request: Request, places: Places, row_names: bool) -> Table:
    header = _header(located)
    table = read_table(located, header, places.used, places.values, row_names=row_names, all_rows=request.all_rows)
    table.notes += layout_notes(located, table, places, request, source.decimal)
    check_remarks(table, places.remarks)
    return table


def arrange(table: Table, source: Source, request: Request, places: Places, header_row: int) -> tuple[Arranged, Check]:
    """The samples, not yet matched by block. A cell that is no observation is None in them until it is checked."""
    if places.group is not None:
        if len(replicates(table, header_row, places.values)[0]) > 1:
            raise CritvalError(f"the heading of the values in row {header_row} is merged; keep them in one column")
        return _long(table, source, request, places, places.group)
    if places.block is not None or request.groups:
        raise CritvalError("--block and --groups go with --value V --group G")
    return _wide(table, source, request, places, header_row)


def finished(table: Table, arranged: Arranged, source: Source, request: Request, places: Places) -> Chosen:
    """Numbers are plain decimal text, words `Label`, and missing values None; or a sample says how often each occurs.

    From a large file the samples may be arrays of floats, with NaN where missing. The first note gives their sizes.
    """
    design = request.design
    if places.block is not None:
        arranged = by_block(table, arranged, places.block)
    if request.options.counts:
        check_order_of_counts(table, arranged, places, request)
    if places.group is not None:
        _check_groups(table, arranged, request, places.group)
        if places.block is None and design.matched and len(arranged.names) > 1:
            _match_by_order(table, arranged)
    elif request.takes_rows(len(arranged.names)):
        return Chosen(*by_rows(table, arranged, places, request), table.notes)
    elif design.crossable and len(arranged.names) > 1:
        check_crossed(table, arranged, places, request)
    for name, sample in zip(arranged.names, arranged.samples, strict=True):
        if not size_of(sample):
            raise CritvalError(f"{brief(name)} has no observations")
    note_infinite(table, arranged)
    if places.frequency is not None:
        in_order = (design.matched and len(arranged.names) > 1) or (design.sequential and len(arranged.names) == 1)
        arranged = weighted(table, arranged, frequencies(table, places.frequency, source.decimal), in_order)
        table.notes.append(f"Each row counts as often as {brief(table.name(places.frequency))} says.")
    notes = [sizes_note(arranged)]
    if places.frequency is None and request.takes_tallies(len(arranged.names)):
        arranged = tallied(table, arranged)
    if arranged.missing:
        table.notes.append(f"Dropped {counted(arranged.missing, 'missing value')}.")
    return Chosen(arranged.names, arranged.samples, notes + table.notes, arranged.ungrouped + arranged.missing)


def read_samples(source: Source, request: Request) -> Chosen:
    with source.named_in_errors():
        located, places, row_names = locate_columns(source, request)
        if not row_names and (quick := _in_bulk(located, source, request, places)):
            return finished(*quick, source, request, places)
        table = whole_table(located, source, request, places, row_names)
        arranged, check = arrange(table, source, request, places, located.header_row)
        check(range(len(table.rows)))
        return finished(table, arranged, source, request, places)
