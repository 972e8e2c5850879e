"""The two books: that of critical values, and that of probabilities."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from critval._render.derived import derived_section
from critval._render.formats import typeset
from critval._render.model import Section
from critval._render.printable import printer
from critval._render.sections import printed_plan, section, section_without_table, with_equal_groups
from critval._statistics import STATISTICS
from critval._statistics.base import Statistic
from critval._statistics.records import BookPart
from critval._tables import store
from critval._tables.catalogue import shipped_kinds
from critval._tables.derived import DERIVED
from critval._tables.kinds import Choices
from critval._version import RELEASED

from .bibliography import bibliography

# ---- What the book holds, and in which order

# Where a design's statistics go, unless they name a part.
_PARTS = {
    "pairs": BookPart.ONE_SAMPLE,
    "counts": BookPart.ONE_SAMPLE,
    "two samples": BookPart.TWO_SAMPLES,
    "groups": BookPart.GROUPS,
    "blocks": BookPart.BLOCKS,
    "sequence": BookPart.RANDOMNESS,
    "one sample": BookPart.FIT,
}


class Entry(NamedTuple):
    name: str
    title: str
    #: The question that it answers.
    use: str
    known_as: tuple[str, ...]
    source: str


def contents() -> dict[BookPart, list[Entry]]:
    """In each part the tests come first, the most used leading, and then the tables that follow from them."""
    found: dict[BookPart, list[Entry]] = {part: [] for part in BookPart}
    for statistic in sorted(STATISTICS.values(), key=lambda each: each.text.place):
        text = statistic.text
        part = text.part or _PARTS.get(statistic.design.kind, BookPart.ONE_SAMPLE)
        found[part].append(Entry(statistic.name, text.title, text.use, text.known_as, text.source))
    for table in DERIVED.values():
        found[table.part].append(Entry(table.name, table.title, table.use, table.known_as, table.source))
    return {part: entries for part, entries in found.items() if entries}


def index(entries: list[Entry]) -> list[tuple[str, Entry]]:
    """Every title and other name, in alphabetical order."""
    names = [(name, entry) for entry in entries for name in (entry.title, *entry.known_as)]
    return sorted(names, key=lambda item: item[0].casefold())


# ---- The book of tables

# A matrix takes much room for each level, so the book keeps to those that are used most.
_TWO_TAILED, _ONE_TAILED = ("0.1", "0.05", "0.02", "0.01"), ("0.1", "0.05", "0.025", "0.01")
#: The table that a rule for larger samples needs, by the words that it uses.
_POINTS = {
    "nearly the range": "range-points",
    "Student's t": "t-points",
    "χ² (with|distribution)": "chi-square-points",
    "nearly normal|normal point": "normal-points",
}


def _section(statistic: Statistic, folder: Path) -> Section:
    parameter = statistic.parameter
    parameters = {parameter.name: parameter.in_book} if parameter else None
    usual = _ONE_TAILED if statistic.tails.large_only else _TWO_TAILED
    alphas = statistic.layout.book_levels or (usual if statistic.design.matrix else None)
    plan = with_equal_groups(printed_plan(statistic, statistic.layout.book, alphas, None, parameters))
    table = store.read(folder / f"{statistic.name}.parquet", statistic.name) if statistic.extent.shipped else None
    return section(plan, table, brief=True)


def _named(name: str, folder: Path) -> Section:
    if derived := DERIVED.get(name):
        return derived_section(derived, store.read(folder / f"{name}.parquet", name), derived.book_size)
    statistic = STATISTICS[name]
    return _section(statistic, folder) if statistic.extent.tabulated else section_without_table(statistic)


def _with_points(section: Section) -> Section:
    words = dict(section.paragraphs).get("Larger samples", "")
    return replace(section, points=next((name for phrase, name in _POINTS.items() if re.search(phrase, words)), ""))


def book(folder: Path) -> bytes:
    parts, sections = contents(), []
    for number, (part, members) in enumerate(parts.items(), 1):
        first, *rest = (_with_points(_named(entry.name, folder)) for entry in members)
        sections += [replace(first, opens=(str(number), part.value)), *rest]
    entries = [entry for members in parts.values() for entry in members]
    return typeset(
        "book.typ.j2",
        sections,
        parts=parts,
        index=index(entries),
        works=bibliography(entry.source for entry in entries),
        released=date.fromisoformat(RELEASED),
    )


# ---- The book of probabilities: every discrete statistic's distribution over its classic range


def second_volume() -> bytes:
    """In the parts and the order of the book of critical values."""
    kinds, sections = {kind.name: kind for kind in shipped_kinds(probabilities=True)}, []
    parts = {part: [kinds[e.name] for e in entries if e.name in kinds] for part, entries in contents().items()}
    for number, part in enumerate(filter(parts.get, parts), 1):
        first, *rest = (printer(kind, Choices())() for kind in parts[part])
        sections += [replace(first, opens=(str(number), part.value)), *rest]
    return typeset("probabilities.typ.j2", sections, released=date.fromisoformat(RELEASED))
