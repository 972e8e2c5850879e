"""A study: several outcomes, each in every subgroup, with the groups in one order throughout."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from .._common.inputs import several
from .._common.words import brief, counted
from .._errors import CritvalError
from .containers import items
from .frames import Chosen, Grouping, Named, check_named, labels_in, long_columns, order_note, taken
from .groups import in_subgroups


class Portion(NamedTuple):
    """One outcome in one subgroup."""

    outcome: str
    subgroup: Any
    #: Gives its samples, or raises the cause for which it has none.
    read: Callable[[], Chosen]


class Study(NamedTuple):
    portions: list[Portion]
    #: The heading of the column of subgroups, if there is one.
    by: str | None
    #: What holds for every portion, starting with the order of the groups.
    notes: list[str]


def _subgroups(column: Any, by: Any, notes: list[str]) -> list[tuple[Any, Sequence[int]]]:
    """Each subgroup's label, as the frame has it, and its rows."""
    labels, order = labels_in(column, by, notes)
    found, unlabelled = in_subgroups(labels, by, notes, order)
    if unlabelled:
        notes.append(f"Left out {counted(len(unlabelled), 'row')} with no {brief(by)}.")
    own = order or items(taken(column, [rows[0] for rows in found.values()]), "the subgroups").values
    return list(zip(own, found.values(), strict=True))


def _side_by_side(names: Sequence[Any], columns: Sequence[Any], rows: Sequence[int]) -> Chosen:
    return Chosen(list(map(str, names)), [taken(column, list(rows)) for column in columns], [])


def study_of(samples: Sequence[Any], frame: Any, named: Named, by: Any, *, matched: bool, trend: bool) -> Study:
    """From a frame. Each of the `value` columns is an outcome; `samples`, if they name columns, are one together."""
    check_named(samples, frame, named, matched)
    names = list(samples) or ([named.value] if isinstance(named.value, tuple) else several(named.value))
    if not names:
        raise CritvalError("value must name at least one column")
    keys = [key for key in (named.group, named.block, by) if key is not None]
    columns, notes = long_columns(frame, [*names, *keys]), list[str]()
    outcomes: dict[str, Callable[[Sequence[int]], Chosen]]
    if samples:
        outcomes = {", ".join(map(str, names)): partial(_side_by_side, names, columns[: len(names)])}
        notes.append(order_note(list(map(str, names))))
    elif named.group is None:
        outcomes = {str(name): partial(_side_by_side, [name], [columns[k]]) for k, name in enumerate(names)}
    else:
        grouping = Grouping(frame, named, matched, trend)
        outcomes = {str(name): partial(grouping.chosen, columns[k]) for k, name in enumerate(names)}
        notes += [order_note(grouping.names), *grouping.notes]
    subgroups = [(None, range(len(columns[0])))] if by is None else _subgroups(columns[-1], by, notes)
    portions = [
        Portion(outcome, label, partial(read, rows)) for outcome, read in outcomes.items() for label, rows in subgroups
    ]
    return Study(portions, None if by is None else str(by), notes)
