"""A computed table's two files: Parquet and PDF."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from .._common.files import replace
from .._render.derived import derived_section
from .._render.formats import typeset
from .._render.sections import section
from .._render.selection import printed_plan, with_equal_groups
from .._statistics.families.simulated_fit import REPLICATIONS
from .._tables import derived, store
from .._tables.plan import Plan

_RULE = (
    "Reject when the statistic is <= lower or >= upper; null means no such region. Each tail is the widest whose null "
    "probability is <= its share of alpha: half each for a two-sided rule with two tails, and otherwise all of it. "
    "attained is the true size of the whole rule."
)


def encoded(plan: Plan, table: pa.Table) -> bytes:
    statistic, text = plan.statistic, plan.statistic.text
    about = {"title": text.title, "definition": text.definition, "rule": _RULE, "source": text.source}
    about |= {f"alternative {name}": words for name, words in text.hypotheses.items()}
    if statistic.design.symmetric:
        about["order"] = "Sizes are stored ascending; any other order has the same rule."
    if statistic.method == "simulated":
        about["replications"] = str(REPLICATIONS)
    keys = list(statistic.design.column_names)
    if statistic.parameter:
        keys.append(statistic.parameter.name)
    return store.encode(table, statistic.name, about | plan.exact_values(), keys)


def table_pdf(
    plan: Plan, table: pa.Table, alphas: Any = None, alternatives: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> bytes:  # fmt: skip
    """The printed part of a built table. Levels, alternatives and parameters that are left out are the usual ones."""
    statistic = plan.statistic
    printed = printed_plan(statistic, min(plan.size, statistic.layout.printed), alphas, alternatives, parameters)
    printed = with_equal_groups(printed, plan.size)
    return typeset("table.typ.j2", [section(printed, table.replace_schema_metadata(plan.exact_values()))])


def derived_pdf(extra: derived.Derived, table: pa.Table) -> bytes:
    return typeset("table.typ.j2", [derived_section(extra, table, extra.printed_size)])


def write(out: Path, name: str, parquet: bytes, pdf: bytes) -> None:
    for suffix, content in ("parquet", parquet), ("pdf", pdf):
        replace(out / f"{name}.{suffix}", content)
        for stale in out.glob(f".{name}.{suffix}.*.tmp"):  # Left by a build that was killed.
            stale.unlink(missing_ok=True)
