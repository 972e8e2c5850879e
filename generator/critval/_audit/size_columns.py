"""Which of a design's sizes each column holds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .._common.words import brief, either
from .._designs.base import Design
from .._errors import CritvalError
from .._samples.groups import folded
from . import spellings

#: Other headings for a size, by its label in the design.
_ALSO = {
    "treatments": ("t", "c", "conditions", "groups", "columns", "objects", "samples"),
    "blocks": ("n", "r", "subjects", "judges", "raters", "rows", "replicates"),
}
_HOW_MANY_GROUPS = ("k", "groups", "samples")


def _bare(heading: Any) -> str:
    return re.sub(r"^(number|no\.?) of |[_{}$*]", "", folded(heading))


def is_size_heading(design: Design, heading: Any) -> bool:
    """A letter with perhaps a subscript, several of those, or a word for a size."""
    name, labels = _bare(heading), [size.label.casefold() for size in design.sizes]
    words = {*design.names, *labels, *_HOW_MANY_GROUPS, *(word for label in labels for word in _ALSO.get(label, ()))}
    letters = re.fullmatch(r"\(?[a-z][\dabi]?(?:[ ,=\\/]+[a-z][\dab]?)*\)?", name)
    return bool(letters or words & set(re.findall(r"\w{3,}", name)) or re.search(r"\bsizes?\b", name))


def says_equal(heading: Any) -> bool:
    return bool(re.fullmatch(r"\w+( ?= ?\w+)+", _bare(heading)))


def counts_groups(heading: Any) -> bool:
    return _bare(heading) in _HOW_MANY_GROUPS


def order_of(design: Design, headings: Sequence[Any]) -> list[int]:
    """For each of the design's sizes, its place among as many headings. Those not known by name go in turn."""
    names = list(map(_bare, headings))
    free = list(range(len(names)))
    if all(re.fullmatch(r"n\d", name) for name in names):
        free.sort(key=names.__getitem__)
    own = [(size.name.casefold(), size.label.casefold()) for size in design.sizes]
    found: dict[int, int] = {}
    for known in own, [_ALSO.get(label, ()) for _, label in own]:
        for which, words in enumerate(known):
            places = [place for place in free if set(words) & {names[place], *re.findall(r"\w+", names[place])}]
            if which not in found and len(places) == 1:
                found[which] = places[0]
                free.remove(places[0])
    return [found[which] if which in found else free.pop(0) for which in range(len(own))]


def order_note(design: Design, headings: Sequence[Any]) -> list[str]:
    """Which column was taken for which size, where the headings are not the design's own and the order matters."""
    if design.symmetric or not 1 < len(headings) == len(design.sizes) or set(map(_bare, headings)) == {*design.names}:
        return []
    taken = (
        f"{brief(headings[place]) if headings[place] else f'size {place + 1}'} as {size.name} ({size.label.lower()})"
        for size, place in zip(design.sizes, order_of(design, headings), strict=True)
    )
    return [f"Took {either(taken, 'and')}."]


def sizes_in(design: Design, headings: Sequence[Any], cells: Sequence[Any]) -> tuple[str, ...]:
    """The sizes of a row, in the design's order."""
    parts = [spellings.sizes(cell) for cell in cells]
    for cell, found in zip(cells, parts, strict=True):
        if not found and (design.sizes or not spellings.is_dash(cell)):
            raise CritvalError("a size is missing" if cell == "" else f"{brief(cell)} is not a size")
    written = [size for found in parts for size in found]
    if not design.sizes:
        return _group_sizes(headings, parts)
    if len(written) == 1 and design.matrix:
        return (written[0],) * len(design.sizes)
    if len(cells) == 1:
        headings = re.findall(r"\w+", _bare(headings[0]))
    if len(written) == len(headings) == len(design.sizes):
        return tuple(written[place] for place in order_of(design, headings))
    return tuple(written)


def _group_sizes(headings: Sequence[Any], parts: list[list[str]]) -> tuple[str, ...]:
    """Each group's size; or the number of groups, and the size that they share."""
    counts = [found for heading, found in zip(headings, parts, strict=True) if counts_groups(heading)]
    if len(counts) != 1 or len(counts[0]) != 1 or not counts[0][0].isdigit():
        return tuple(size for found in parts for size in found)
    groups = int(counts[0][0][:5])  # Five digits are past every limit, and more would fill the memory.
    sizes = tuple(size for found in parts if found is not counts[0] for size in found)
    if len(sizes) not in (1, groups):
        raise CritvalError(f"it has {len(sizes)} sizes for {groups} groups")
    return sizes * groups if len(sizes) == 1 else sizes
