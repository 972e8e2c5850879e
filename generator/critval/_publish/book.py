"""The book of tables."""

from __future__ import annotations

from pathlib import Path

from .._inference.result import summary
from .._inference.testing import run_test
from .._render.derived import derived_section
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


def _pitman() -> Section:
    """It has no table, as its law depends on the data. The example is Hunt's."""
    statistic, samples = STATISTICS["pitman"], ((0, 11, 12, 20), (16, 19, 22, 24))
    result = run_test(statistic.name, *samples, alpha="0.1")
    rule = (
        "The two-sided p-value is the share of all divisions whose |d| is at least the observed one. Reject when p ≤ α."
    )
    example = f"The samples are {samples[0]} and {samples[1]}. At α = .1: {result.rule}. Here {summary(result)}."
    paragraphs = (
        ("", f"{statistic.text.definition} The distribution depends on the values themselves, so there is no table."),
        ("Rule", f"{rule} The command “critval test pitman” counts them."),
        ("Example", example), ("Larger samples", statistic.text.large_sample), ("Source", f"{statistic.text.source}."),
    )  # fmt: skip
    return Section(statistic.text.title, paragraphs, rule, (), name=statistic.name)


def book(folder: Path) -> bytes:
    uses = [(statistic.text.use, _section(statistic, folder)) for statistic in tabulated()]
    uses.append((STATISTICS["pitman"].text.use, _pitman()))
    for derived in DERIVED.values():
        table = store.read(folder / f"{derived.name}.parquet", derived.name)
        uses.append((derived.use, derived_section(derived, table, derived.book_size)))
    return typeset("book.typ.j2", [each for _, each in uses], uses=uses)
