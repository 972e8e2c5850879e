"""The book of tables."""

from __future__ import annotations

from pathlib import Path

from .._render.derived import derived_section
from .._render.examples import example_without_table
from .._render.formats import typeset
from .._render.model import Section
from .._render.sections import section
from .._render.selection import printed_plan
from .._statistics import STATISTICS, tabulated
from .._statistics.base import Statistic
from .._tables import store
from .._tables.derived import DERIVED

# A matrix takes a page for each level, so the book keeps to those that are used most.
_TWO_TAILED, _ONE_TAILED = ("0.1", "0.05", "0.02", "0.01"), ("0.1", "0.05", "0.025", "0.01")


def _section(statistic: Statistic, folder: Path) -> Section:
    parameter = statistic.parameter
    parameters = {parameter.name: parameter.in_book} if parameter else None
    alphas = (_ONE_TAILED if statistic.tails.large_only else _TWO_TAILED) if statistic.design.matrix else None
    plan = printed_plan(statistic, statistic.layout.book, alphas, None, parameters)
    table = store.read(folder / f"{statistic.name}.parquet", statistic.name) if statistic.extent.shipped else None
    return section(plan, table, brief=True)


def _without_table(statistic: Statistic) -> Section:
    """The section of a test whose law depends on the data."""
    text = statistic.text
    rule = f"Reject when the p-value is at most α. The command “critval test {statistic.name}” counts it."
    paragraphs = (
        ("", f"{text.definition} The distribution depends on the data themselves, so there is no table."),
        ("Rule", rule),
        ("Example", example_without_table(statistic)),
        ("Larger samples", text.large_sample),
        ("Source", f"{text.source}."),
    )
    return Section(text.title, paragraphs, rule, (), name=statistic.name)


def book(folder: Path) -> bytes:
    uses = [(statistic.text.use, _section(statistic, folder)) for statistic in tabulated()]
    uses += [(each.text.use, _without_table(each)) for each in STATISTICS.values() if not each.extent.tabulated]
    for derived in DERIVED.values():
        table = store.read(folder / f"{derived.name}.parquet", derived.name)
        uses.append((derived.use, derived_section(derived, table, derived.book_size)))
    return typeset("book.typ.j2", [each for _, each in uses], uses=uses)
