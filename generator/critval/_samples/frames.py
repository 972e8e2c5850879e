"""Samples from the columns of a frame: pandas, polars, Arrow, or a mapping of names to columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._common.inputs import several
from .._common.words import brief, counted, either
from .._errors import CritvalError
from .containers import Items, items
from .group_order import trend_order
from .groups import (
    composed,
    distinct_labels,
    in_blocks,
    in_groups,
    in_subgroups,
    labels_named,
    may_be_a_code,
    note_near_duplicates,
    note_other_groups,
    read_labels,
)
from .numbers import is_missing
from .units import NUMBERS, measured

# ---- The samples of one test


class Chosen(NamedTuple):
    """Samples as they were taken from a frame or a file."""

    #: Empty where the samples were given as they are.
    names: list[str]
    samples: list[Any]
    notes: list[str]
    #: Values, or whole blocks, that were left out here and that the test will not see.
    dropped: int = 0


def _headings(frame: Any) -> list[Any]:
    if isinstance(frame, Mapping):
        return list(frame)
    for attribute in "column_names", "columns":
        if hasattr(type(frame), attribute) and hasattr(frame, "shape"):
            return list(getattr(frame, attribute))
    raise CritvalError(f"data must be a DataFrame, an Arrow table or a dict of columns, not {type(frame).__name__}")


def _column(frame: Any, name: Any) -> Any:
    if not isinstance(name, (str, int, tuple, np.integer)):
        raise CritvalError(f"with data, give the name of a column, not a {type(name).__name__}")
    headings = _headings(frame)
    if name not in headings:
        raise CritvalError(f"data has no column {brief(name)}, only {', '.join(map(brief, headings[:12])) or 'none'}")
    if headings.count(name) > 1:
        raise CritvalError(f"data has {headings.count(name)} columns named {brief(name)}")
    return frame[name]


def _long_column(frame: Any, name: Any) -> Any:
    column = _column(frame, name)
    if isinstance(column, (str, bytes, Mapping, set, frozenset)) or not hasattr(column, "__len__"):
        raise CritvalError(f"column {brief(name)} must be a list, array or Series, with an item for each row")
    return column if hasattr(column, "shape") or hasattr(column, "take") else list(column)


def taken(column: Any, rows: list[int]) -> Any:
    """Some rows, in the column's own container, which knows their unit or their order."""
    if isinstance(column, list):
        return [column[row] for row in rows]
    return column.take(rows) if hasattr(column, "take") else column[rows]


def _written(label: Any) -> str:
    """The codes 1 and 1.0 are the same."""
    if isinstance(label, (float, np.floating)) and float(label).is_integer():
        label = int(label)
    return " ".join(str(label).split())


def labels_in(
    column: Any, name: Any, notes: list[str], named: Sequence[str] = ()
) -> tuple[list[str | None], list[str] | None]:
    """Each row's label; and the labels from the lowest, if the column itself puts them in order."""
    found, texts = items(column, f"column {brief(name)}"), list[Any]([None] * len(column))
    rows = np.flatnonzero(found.present).tolist()
    for row, label in zip(rows, found.values, strict=True):
        # Naming a group makes a label of the text "nan", but not of the number.
        if label is not None and not (named and not isinstance(label, str) and is_missing(label)):
            texts[row] = _written(label)
    if found.codes is not None:  # Each category is a label, whatever it looks like.
        by_code = dict(zip(found.codes.tolist(), map(texts.__getitem__, rows), strict=True))
        firsts: dict[str, str] = {}
        ascending = (text for _, text in sorted(by_code.items()) if text is not None)
        meant = {text: firsts.setdefault(composed(text), text) for text in ascending}
        return list(map(meant.get, texts)), list(firsts.values())
    labels = read_labels([text or "" for text in texts], notes, from_file=False, named=filter(None, named))
    if "NA" not in named and may_be_a_code(texts, labels):
        raise CritvalError(f"column {brief(name)} has 'NA', which could be a label or missing; rename it, or use None")
    return labels, None


def _ascending(names: list[str], firsts: Items, notes: list[str]) -> list[str]:
    """The groups from the lowest. `firsts` are their labels as the frame has them: numbers, times or text."""
    # A date such as 3/4 is no fraction.
    if not any(isinstance(label, str) and ("/" in label or "_" in label) for label in firsts.values):
        with suppress(CritvalError):
            (numbers,), unit = measured([firsts], ["the groups"])
            how = "in numeric order" if unit.kind == NUMBERS else "in ascending order"
            notes.append(f"The groups are {unit.kind}, so they were taken {how}.")
            return [name for _, name in sorted(zip(numbers.floats.tolist(), names, strict=True))]
    order, how = trend_order(names, "make them ordered categories")
    notes.append(f"{how}; ordered categories give another order.")
    return order


def _left_out(column: Any, rows: list[int], lacking: str, notes: list[str]) -> int:
    """Note rows that have no label, and count those that have a value."""
    if not rows:
        return 0
    notes.append(f"Left out {counted(len(rows), 'row')} with no {lacking}.")
    return sum(not is_missing(value) for value in items(taken(column, rows), "the values").values)


class Named(NamedTuple):
    """The columns that a call names, and which of the groups it wants, in order."""

    value: Any = None
    group: Any = None
    block: Any = None
    groups: Any = None


class Grouping:
    """Each row's group and block. The groups' order is settled once, so that any part of the rows keeps to it."""

    def __init__(self, frame: Any, named: Named, matched: bool, trend: bool) -> None:
        self._named, self._matched, self.notes = named, matched, list[str]()
        column = _long_column(frame, named.group)
        wanted = [] if named.groups is None else list(map(_written, several(named.groups)))
        self._groups, order = labels_in(column, named.group, self.notes, wanted)
        self.names = order or distinct_labels(self._groups, named.group)
        if named.groups is not None:
            self.names = labels_named(wanted, self.names, named.group)
            if twice := [name for name, times in Counter(self.names).items() if times > 1]:
                raise CritvalError(f"groups names {brief(twice[0])} twice")
            if not wanted or isinstance(named.groups, (set, frozenset)):
                raise CritvalError("groups must be a list of the groups' labels, in order")
        else:
            note_near_duplicates(self.names, self.notes)
            if trend and not order:
                firsts = [rows[0] for rows in in_groups(self.names, self._groups, range(len(column))).rows]
                self.names = _ascending(self.names, items(taken(column, firsts), "the groups"), self.notes)
        if named.block is not None:
            self._blocks, order = labels_in(_long_column(frame, named.block), named.block, self.notes)
            self._block_places = {block: k for k, block in enumerate(order or dict.fromkeys(self._blocks))}

    def _in_blocks(self, values: Any, groups: list[list[int]], notes: list[str]) -> tuple[list[list[int]], int]:
        """Each group's rows, block by block, and the number of values and blocks that are dropped."""
        heading = brief(self._named.block)
        members, unplaced = in_blocks(self.names, groups, self._blocks, "the rows at positions {} and {}".format)
        blocks = [members[block] for block in sorted(members, key=self._block_places.__getitem__)]
        complete = [rows.values() for rows in blocks if len(rows) == len(groups)]
        if not complete:
            raise CritvalError(f"too few blocks of {heading} have a row in every group")
        notes.append(f"Matched the rows by {heading}, in {counted(len(blocks), 'block')}.")
        dropped = _left_out(values, unplaced, "block", notes)
        if lacking := len(blocks) - len(complete):
            notes.append(f"Dropped {counted(lacking, 'block')} without a row in every group.")
        return [list(rows) for rows in zip(*complete, strict=True)], dropped + lacking

    def chosen(self, values: Any, rows: Sequence[int]) -> Chosen:
        """The samples that these rows of a column give."""
        (groups, unlabelled, others), notes = in_groups(self.names, self._groups, rows), list[str]()
        if empty := [name for name, each in zip(self.names, groups, strict=True) if not each]:
            raise CritvalError(f"{brief(empty[0])} has no observations")
        dropped = _left_out(values, unlabelled, "group", notes)
        note_other_groups(others, notes)
        if self._named.block is not None:
            groups, unmatched = self._in_blocks(values, groups, notes)
            dropped += unmatched
        elif self._matched and len(groups) > 1:
            if len(set(map(len, groups))) > 1:
                raise CritvalError("the groups differ in size, so their order cannot match them; give block")
            notes.append("Rows were matched by their order in each group; give block to match by subject.")
        return Chosen(self.names, [taken(values, each) for each in groups], notes, dropped)


def long_columns(frame: Any, names: Sequence[Any]) -> list[Any]:
    """Columns that have an item for each row."""
    columns = [_long_column(frame, name) for name in names]
    if len(set(names)) < len(names):
        raise CritvalError("value, group, block and by each need a column of their own")
    if len(set(map(len, columns))) > 1:
        raise CritvalError(f"the columns must be of equal length, not {either(map(len, columns), 'and')}")
    return columns


def check_named(samples: Sequence[Any], data: Any, named: Named, matched: bool) -> None:
    if data is None:
        if any(name is not None for name in named):
            raise CritvalError("value, group and block name columns, so they need data")
        return
    _headings(data)
    if bool(samples) == (named.value is not None) or (named.value is None and named.group is not None):
        raise CritvalError("with data, name a column for each sample, or give value and group")
    for keyword in "block", "groups":
        if getattr(named, keyword) is not None and named.group is None:
            raise CritvalError(f"{keyword} goes with value and group")
    if named.block is not None and not matched:
        raise CritvalError("block is for pairs or blocks, but here the observations are independent")


def order_note(labels: Sequence[str]) -> str:
    listed = either([*map(brief, labels[:20]), *([f"{len(labels) - 20:,} more"] if labels[20:] else [])], "and")
    return f"The sample is {listed}." if len(labels) == 1 else f"The samples, in order, are {listed}."


def from_frame(samples: Sequence[Any], data: Any, named: Named, *, matched: bool, trend: bool = False) -> Chosen:
    """The samples that a call means. Without `data` they are `samples`; with it, `samples` name its columns.

    `matched` says whether the samples go together place by place, and `trend` whether a trend over them is sought.
    """
    check_named(samples, data, named, matched)
    if data is None:
        return Chosen([], list(samples), [])
    value, group, block, _ = named
    if group is None:
        names = list(samples) or [value]
        columns, labels = [_column(data, name) for name in names], list(map(str, names))
        return Chosen(labels, columns, [order_note(labels)])
    values = long_columns(data, [value, group] if block is None else [value, group, block])[0]
    grouping = Grouping(data, named, matched, trend)
    found = grouping.chosen(values, range(len(values)))
    read = f"Read {brief(value)}, grouped by {brief(group)}."
    return found._replace(notes=[order_note(grouping.names), read, *grouping.notes, *found.notes])


# ---- A study: several outcomes, each in every subgroup, with the groups in one order throughout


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
