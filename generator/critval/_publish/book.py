"""The book of tables."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import NormalDist

from .._common.decimals import level
from .._render.derived import derived_section
from .._render.examples import example_without_table
from .._render.formats import typeset
from .._render.model import Section
from .._render.sections import section
from .._render.selection import printed_plan, with_equal_groups
from .._statistics import STATISTICS
from .._statistics.base import Statistic
from .._tables import store
from .._tables.derived import DERIVED
from .._version import RELEASED
from . import contents
from .bibliography import bibliography

# A matrix takes much room for each level, so the book keeps to those that are used most.
_TWO_TAILED, _ONE_TAILED = ("0.1", "0.05", "0.02", "0.01"), ("0.1", "0.05", "0.025", "0.01")


def _section(statistic: Statistic, folder: Path) -> Section:
    parameter = statistic.parameter
    parameters = {parameter.name: parameter.in_book} if parameter else None
    usual = _ONE_TAILED if statistic.tails.large_only else _TWO_TAILED
    alphas = statistic.layout.book_levels or (usual if statistic.design.matrix else None)
    plan = with_equal_groups(printed_plan(statistic, statistic.layout.book, alphas, None, parameters))
    table = store.read(folder / f"{statistic.name}.parquet", statistic.name) if statistic.extent.shipped else None
    return section(plan, table, brief=True)


def _without_table(statistic: Statistic) -> Section:
    """The section of a test whose law depends on the data."""
    text = statistic.text
    rule = (
        "This test has no table of its own. Reject when the p-value is at most α; "
        f"the command “critval test {statistic.name}” counts it."
    )
    example = example_without_table(statistic)
    paragraphs = (
        ("", text.definition),
        ("Rule", rule),
        ("Example", str(example)),
        ("Larger samples", text.large_sample),
        ("Source", f"{text.source}."),
    )
    return Section(
        title=text.title,
        paragraphs=paragraphs,
        rule=rule,
        blocks=(),
        name=statistic.name,
        notation=text.notation,
        formulas=text.formulas,
        example=example,
    )


def _named(name: str, folder: Path) -> Section:
    if derived := DERIVED.get(name):
        return derived_section(derived, store.read(folder / f"{name}.parquet", name), derived.book_size)
    statistic = STATISTICS[name]
    return _section(statistic, folder) if statistic.extent.tabulated else _without_table(statistic)


def _normal_points() -> list[tuple[str, str, str]]:
    """The two-tailed level, the one-tailed level and z."""
    alphas = (0.2, 0.1, 0.05, 0.02, 0.01, 0.002)
    return [(level(alpha), level(alpha / 2), f"{NormalDist().inv_cdf(1 - alpha / 2):.3f}") for alpha in alphas]


def book(folder: Path) -> bytes:
    parts, sections = contents.parts(), []
    for number, (part, members) in enumerate(parts.items(), 1):
        first, *rest = (_named(entry.name, folder) for entry in members)
        sections += [replace(first, opens=(str(number), part.value)), *rest]
    entries = [entry for members in parts.values() for entry in members]
    return typeset(
        "book.typ.j2",
        sections,
        parts=parts,
        index=contents.index(entries),
        works=bibliography(entry.source for entry in entries),
        normal_points=_normal_points(),
        released=date.fromisoformat(RELEASED),
    )
