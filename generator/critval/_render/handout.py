"""The sections of one document, from one set of choices that its tables share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from .._common.inputs import TWO_SIDED, count, several
from .._errors import CritvalError
from .._statistics.base import Statistic
from .._statistics.request import read_alternative, tabulated_statistic
from .._tables import derived
from .._tables.derived import QUANTILE_INTERVAL, Derived
from .derived import derived_section
from .model import Section
from .sections import section
from .selection import printed_plan


def _takes_parameter(table: Statistic | Derived, name: str) -> bool:
    if isinstance(table, Derived):
        return table is QUANTILE_INTERVAL and name == "q"
    return table.parameter is not None and table.parameter.name == name


def _takes_alternative(table: Statistic | Derived, alternative: Any) -> bool:
    if isinstance(table, Derived):
        return bool(alternative == TWO_SIDED)
    with suppress(CritvalError):
        return bool(read_alternative(table, alternative))
    return False


def _own_parameters(
    table: Statistic | Derived, tables: Sequence[Statistic | Derived], given: Mapping[str, Any]
) -> dict[str, Any]:
    """Those that it takes, and those that no table takes, which it will then refuse in its own words."""
    return {
        name: value
        for name, value in given.items()
        if _takes_parameter(table, name) or not any(_takes_parameter(other, name) for other in tables)
    }


def _own_alternatives(
    table: Statistic | Derived, tables: Sequence[Statistic | Derived], given: list[Any] | None
) -> list[Any] | None:
    """Likewise. If all are for other tables, it keeps its default."""
    if not given:
        return given
    return [
        name
        for name in given
        if _takes_alternative(table, name) or not any(_takes_alternative(other, name) for other in tables)
    ] or None


def _bare(full: Section) -> Section:
    unmarked = tuple(replace(block, mark=None) for block in full.blocks)
    return Section(
        title=full.title, paragraphs=(("", full.rule),), rule=full.rule, blocks=unmarked, records=full.records,
        name=full.name,
    )  # fmt: skip


def chosen_sections(
    names: Any, max_size: Any, alphas: Any, alternatives: Any, parameters: Mapping[str, Any], *, attained: bool,
    bare: bool,
) -> list[Section]:  # fmt: skip
    """In the order named, and each once. Every statistic's choices are checked before any table is computed."""
    named: list[Statistic | Derived] = [derived.find(name) or tabulated_statistic(name) for name in several(names)]
    tables = list({table.name: table for table in named}.values())
    if not tables:
        raise CritvalError("name at least one table")
    alphas = None if alphas is None else several(alphas)
    alternatives = None if alternatives is None else several(alternatives)
    choices = {
        table.name: (alphas, _own_alternatives(table, tables, alternatives), _own_parameters(table, tables, parameters))
        for table in tables
    }
    plans = {
        table.name: printed_plan(table, max_size, *choices[table.name])
        for table in tables
        if not isinstance(table, Derived)
    }

    def section_of(table: Statistic | Derived) -> Section:
        if not isinstance(table, Derived):
            return section(plans[table.name], attained=attained)
        largest = table.printed_size if max_size is None else count(max_size, "the largest size")
        return derived_section(table, table.compute(largest or None, *choices[table.name]), largest)

    sections = list(map(section_of, tables))
    return list(map(_bare, sections)) if bare else sections
