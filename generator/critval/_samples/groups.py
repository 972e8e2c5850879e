"""Long data, from a file or a frame, sorted by a column of labels into groups, blocks and subgroups.

A label is text, and is shown as it was first spelt. Rows are places from 0, and None is the label of a row that has
none. Files and frames differ in one way. A file's cells were typed, so a dash among words is a missing value. A frame
has missing values of its own, so there a dash is a label. A note says which was done.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from .._common.words import brief, counted, either, first_few
from .._errors import CritvalError
from .numbers import MISSING

Labels: TypeAlias = Sequence[str | None]

_MARK = re.compile(r"[-.–—−…?]{1,3}")
_WHOLE_NUMBER = re.compile(r"\+?(-?)0*(\d+)(?:[.,]0{0,2})?")
# Invisible characters, spaces and stops; but none between two digits, and no decimal point at the start of a number.
_STOPS = re.compile(r"[\u200b\ufeff]|[ .,;:*_](?!\d)|(?<=[^\W\d])[.,]|(?<!\d)[ ;:*_]")
_MOST_NOTES = 5


# ---- Which spellings are one label, and which are missing


def composed(text: str) -> str:
    """One spelling of all those that Unicode holds equal, such as é and an e with a combining accent."""
    return unicodedata.normalize("NFC", text)


def folded(cell: Any) -> str:
    """A name or label, with letter case, stray spaces and forms such as full-width letters set aside."""
    return " ".join(unicodedata.normalize("NFKC", str(cell)).casefold().split())


def folded_letters(label: str) -> str:
    """As `folded`, but the only forms that are set aside are full and half widths: x² is not x2."""
    if not label.isascii():
        has_width = {c for c in label if unicodedata.decomposition(c).startswith(("<wide>", "<narrow>"))}
        label = composed("".join(unicodedata.normalize("NFKC", c) if c in has_width else c for c in label))
    return " ".join(label.casefold().split())


def is_mark(cell: Any) -> bool:
    """A dot, a dash or a question mark, which may stand for a missing value."""
    return isinstance(cell, str) and bool(_MARK.fullmatch(cell))


def marks_for_missing(labels: Collection[str]) -> list[str]:
    """The marks among these that look like missing values. Among signs, such as + and −, a mark is one more sign."""
    marks = [label for label in labels if len(label) <= 3 and is_mark(label)]
    words = [label for label in labels if label not in marks] if marks else []
    if "+" in words or (len(words) < 2 and all(len(word) == 1 and not word.isdigit() for word in words)):
        dots = [mark for mark in marks if mark[0] in ".?…"]
        return dots if len(dots) < len(marks) or len(words) > 1 else []
    return marks


def _present(spellings: Iterable[str], named: set[str], marks_are_missing: bool, notes: list[str]) -> list[str]:
    """The spellings that are labels. Any that the user has named is one."""
    wanted = set(map(folded, named))
    present = [each for each in spellings if each.casefold() not in MISSING or folded(each) in wanted]
    marks = [mark for mark in marks_for_missing(present) if folded(mark) not in wanted]
    if marks and marks_are_missing:
        notes.append(f"Read {first_few(marks)} as missing.")
        return [label for label in present if label not in marks]
    if marks:
        notes.append(f"Read {first_few(marks)} as a label, not as missing.")
    return present


def _is_genotype(key: str) -> bool:
    """Whether folded labels are one letter over and over, as AA, Aa and aa are."""
    return len(set(key)) == 1


def read_labels(
    column: Sequence[str], notes: list[str], *, from_file: bool, named: Iterable[str] = (), as_groups: bool = False
) -> list[str | None]:
    """Each cell as the first spelling of its label, or None where it is missing.

    Letter case is set aside, unless the user has `named` two labels that differ so. It also counts where it is all
    that tells a column's labels apart: in a frame, in a file's column that is read `as_groups`, and in genotypes.
    """
    named, key_of = set(map(composed, named)), folded if from_file else folded_letters
    asked, distinct = Counter(map(key_of, named)), dict.fromkeys(column)
    words: dict[str, list[str]] = {}
    for label in _present(distinct, named, from_file, notes):
        words.setdefault(key_of(label), []).append(label)
    meant: dict[str, str | None] = distinct
    merged = []
    for key, spellings in words.items():
        if len(spellings) == 1:
            meant[spellings[0]] = spellings[0]
            continue
        apart = asked[key] > 1 or (len(words) == 1 and (not from_file or as_groups or _is_genotype(key)))
        firsts: dict[str, str] = {}
        for label in spellings:
            first = firsts.setdefault(composed(label), label)
            meant[label] = first if apart else spellings[0]
        if len(firsts) > 1 and not apart:
            merged.append(either(map(brief, firsts.values()), "and"))
    remedy = "; name each in --groups to keep them apart" if from_file and as_groups else ""
    notes += [f"Read {labels} as one label{remedy}." for labels in merged[:_MOST_NOTES]]
    return list(map(meant.__getitem__, column))


def near_duplicates(labels: Iterable[str]) -> list[list[str]]:
    """The sets of labels that differ only in letter case, spaces and stops, or in how a whole number is written."""
    alike: dict[str, list[str]] = {}
    for label in labels:
        text = folded(label)
        number = _WHOLE_NUMBER.fullmatch(text)
        alike.setdefault(number[1] + number[2] if number else _STOPS.sub("", text) or text, []).append(label)
    return [each for each in alike.values() if len(each) > 1]


def note_near_duplicates(labels: Iterable[str], notes: list[str]) -> None:
    for alike in near_duplicates(labels)[:_MOST_NOTES]:
        keys = set(map(folded_letters, alike))
        if len(keys) > 1 or not (alike[0].isalpha() and _is_genotype(*keys)):
            notes.append(f"Kept {either(map(brief, alike[:4]), 'and')} apart; if they are one label, write them alike.")


def may_be_a_code(column: Collection[str], labels: Iterable[str | None]) -> bool:
    """Whether the column has NA among labels of two capitals, where it could be Namibia or North America."""
    if "NA" not in column:
        return False
    distinct = set(filter(None, labels))
    return bool(distinct) and all(len(label) == 2 and label.isalpha() and label.isupper() for label in distinct)


def labels_named(names: Iterable[str], labels: Sequence[str], heading: Any) -> list[str]:
    """The label that each of the user's names means."""
    chosen, spelt = [], {composed(label): [label] for label in labels}
    for name in names:
        matches = spelt.get(composed(name)) or [label for label in labels if folded(label) == folded(name)]
        if len(matches) != 1:
            raise CritvalError(f"column {brief(heading)} has no group {brief(name)}, only {first_few(labels, 12)}")
        chosen += matches
    return chosen


def distinct_labels(labels: Labels, heading: Any) -> list[str]:
    """As they first appear."""
    found = [label for label in dict.fromkeys(labels) if label is not None]
    if not found:
        raise CritvalError(f"column {brief(heading)} has no labels")
    return found


# ---- Rows by group, by block and by subgroup


def _rows_by_label(labels: Labels, rows: Iterable[int]) -> tuple[dict[str, list[int]], list[int]]:
    """Each label's rows, and the rows that have none."""
    found: dict[Any, list[int]] = {}
    for row in rows:
        found.setdefault(labels[row], []).append(row)
    unlabelled = found.pop(None, [])
    return found, unlabelled


class Grouped(NamedTuple):
    #: The rows of each group that was asked for.
    rows: list[list[int]]
    #: The rows that have no group.
    unlabelled: list[int]
    #: The size of each other group.
    others: dict[str, int]


def in_groups(names: Sequence[str], labels: Labels, rows: Iterable[int]) -> Grouped:
    (found, unlabelled), wanted = _rows_by_label(labels, rows), set(names)
    others = {label: len(each) for label, each in found.items() if label not in wanted}
    return Grouped([found.get(name, []) for name in names], unlabelled, others)


def note_other_groups(others: Mapping[str, int], notes: list[str]) -> None:
    if others:
        notes.append(f"Left out {counted(sum(others.values()), 'row')} of other groups: {first_few(list(others))}.")


def in_blocks(
    names: Sequence[str], groups: Sequence[Iterable[int]], blocks: Labels, two_rows: Callable[[int, int], str]
) -> tuple[dict[str, dict[int, int]], list[int]]:
    """Each block's row in each group that it has one in, by the group's place; and the rows that have no block.

    `two_rows` names two rows as the user knows them.
    """
    members: dict[str, dict[int, int]] = {}
    unplaced = []
    for place, rows in enumerate(groups):
        for row in rows:
            if (block := blocks[row]) is None:
                unplaced.append(row)
            elif (first := members.setdefault(block, {}).setdefault(place, row)) != row:
                raise CritvalError(
                    f"{two_rows(first, row)} both have {brief(block)} in group {brief(names[place])}; "
                    "each block needs just one row for each group"
                )
    return members, sorted(unplaced)


def in_subgroups(
    labels: Labels, heading: Any, notes: list[str], order: Sequence[str] | None = None
) -> tuple[dict[str, list[int]], list[int]]:
    """Each subgroup's rows, and the rows that have none.

    Without an `order`, numbers ascend, and any other labels stay as they first appear.
    """
    names = distinct_labels(labels, heading)
    note_near_duplicates(names, notes)
    try:
        order = order or sorted(names, key=float)
    except ValueError:
        order = names
    found, unlabelled = _rows_by_label(labels, range(len(labels)))
    return {name: found[name] for name in order}, unlabelled
