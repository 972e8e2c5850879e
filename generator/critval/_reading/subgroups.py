"""A study from a file. Each column is read whole, so that all subgroups share its labels and decimal mark."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from .._common.words import brief
from .._errors import CritvalError
from .._samples.frames import Chosen, Portion, Study, order_note
from .._samples.groups import in_subgroups
from .arranging import Arranged, grouping_note
from .labels import chosen_groups, labels_of
from .requests import Places, Request
from .samples import arrange, finished, locate_columns, whole_table
from .sources import Source
from .table import Table


def _subgroups(table: Table, place: int) -> dict[str, list[int]]:
    found, unlabelled = in_subgroups(labels_of(table, place), table.name(place), table.notes)
    table.note_left_out([table.rows[row][0] for row in unlabelled], "row", f" with no {brief(table.name(place))}")
    return found


def _outcome(
    table: Table, source: Source, request: Request, places: Places, header_row: int
) -> Callable[[Sequence[int]], Chosen]:
    """A function from some of the rows to their samples. The column is read when it is first called."""
    whole = replace(table, notes=[])

    @cache
    def read() -> tuple[Arranged, Callable[[Sequence[int]], None], list[dict[int | None, int]]]:
        arranged, check = arrange(whole, source, request, places, header_row)
        return arranged, check, [{row: k for k, row in enumerate(rows)} for rows in arranged.rows]

    def chosen(rows: Sequence[int]) -> Chosen:
        arranged, check, positions = read()
        check(rows)
        if places.by is not None:
            if any(len(each) < len(sample) for each, sample in zip(positions, arranged.samples, strict=True)):
                raise CritvalError("a heading is merged over several columns; keep each sample in one")
            kept = [[row for row in rows if row in each] for each in positions]
            samples = [[arranged.samples[k][positions[k][row]] for row in own] for k, own in enumerate(kept)]
            arranged = Arranged(arranged.names, samples, kept)
        said = [*table.notes, *([] if places.group is None else [grouping_note(table, places.values[0], places.group)])]
        found = finished(replace(table, notes=list(whole.notes)), arranged, source, request, places)
        return found._replace(notes=[note for note in found.notes[1:] if note not in said])

    return chosen


def read_study(source: Source, request: Request, *, apart: bool) -> Study:
    """With `apart`, each of the request's columns is an outcome. Otherwise they are the samples of one."""
    with source.named_in_errors():
        if request.by and request.options.counts:
            raise CritvalError("--by needs a row for each observation or, with --frequency, for each cell")
        located, places, row_names = locate_columns(source, request)
        table, order = whole_table(located, source, request, places, row_names), []
        if places.group is not None:
            order = chosen_groups(table, places.group, request.groups, request.trend, source.decimal)[0]
        elif not apart:
            order = list(map(table.name, places.values))
        subgroups = {None: range(len(table.rows))} if places.by is None else _subgroups(table, places.by)
    portions = []
    for values in [[place] for place in places.values] if apart else [places.values]:
        read = _outcome(table, source, request, places._replace(values=values), located.header_row)
        outcome = ", ".join(map(table.name, values))
        portions += [Portion(outcome, label, partial(read, rows)) for label, rows in subgroups.items()]
    by = None if places.by is None else table.name(places.by)
    return Study(portions, by, [*([order_note(order)] if order else []), *table.notes])
