"""A statistic's section: its words, and the rules that its tables print."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._errors import LimitError
from .._inputs import GREATER, LESS, TWO_SIDED
from .._laws.base import LOW
from .._results import SIGNS, Rule
from .._statistics.base import Statistic
from .._statistics.fitted import REPLICATIONS
from .._tables import store
from .._tables.compute import stored_parameter, whole_table
from .._tables.memory import available
from .._tables.plan import Plan
from .._tables.shipped import rule_of_row, stored_path
from . import layouts
from .examples import worked_example
from .lehmann_table import lehmann_table_one
from .model import Section

MOST_RULES = 1_000_000
_TWO_TAILED = ("0.2", "0.1", "0.05", "0.02", "0.01", "0.002")
_ONE_TAILED = ("0.1", "0.05", "0.025", "0.01", "0.005", "0.001")


def printed_plan(
    statistic: Statistic, max_size: Any = None, alphas: Any = None, alternatives: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> Plan:  # fmt: skip
    """A plan whose defaults are what people print."""
    if alternatives is None:
        alternatives = [TWO_SIDED, GREATER] if statistic.one_sided_symbols else [TWO_SIDED]
    plan = Plan.read(
        statistic, statistic.printed_size if max_size is None else max_size, alphas, alternatives, parameters
    )
    if alphas is not None:
        return plan
    two_tailed = plan.alternatives == (TWO_SIDED,) and not statistic.large_only
    usual = _TWO_TAILED if two_tailed else _ONE_TAILED[:4] if statistic.times_sizes else _ONE_TAILED
    return plan._replace(alphas=tuple(map(Fraction, usual)))


def _chosen(plan: Plan, table: pa.Table) -> list[dict[str, Any]]:
    statistic = plan.statistic
    keep = pc.field("alpha").isin(list(map(float, plan.alphas))) & pc.field("alternative").isin(plan.alternatives)
    for name in statistic.size_names:
        keep &= pc.field(name) <= plan.size
    if statistic.parameter:
        keep &= pc.field(statistic.parameter.name).isin(list(map(stored_parameter, plan.parameters)))
    return [row for row in table.filter(keep).to_pylist() if max(row.get("sizes", [0])) <= plan.size]


def rules_of(plan: Plan, table: pa.Table | None = None) -> list[Rule]:
    """From the given table or the shipped one if that holds them all, and computed otherwise."""
    statistic = plan.statistic
    each = len(plan.alphas) * len(plan.alternatives)
    if plan.size > statistic.grid_limit:
        plan.check_fits(available())
    if statistic.grid_cells(plan.size) * each * len(plan.parameters) > MOST_RULES:
        raise LimitError(
            f"the limit for printing is {MOST_RULES:,} rules; choose fewer sizes or levels, or use `critval build`"
        )
    cases = [case for grid in plan.grids() for case in grid.cases()]
    if table is None and (path := stored_path(statistic.name)):
        table = store.read(path, statistic.name)
    rows = [] if table is None else _chosen(plan, table)
    if len(rows) != each * len(cases) or any(
        _sizes(statistic, row) != case.sizes for row, case in zip(rows[::each], cases, strict=True)
    ):
        rows = whole_table(plan).to_pylist()
    return [
        rule_of_row(statistic, case, row) for k, case in enumerate(cases) for row in rows[k * each : (k + 1) * each]
    ]


def _sizes(statistic: Statistic, row: Mapping[str, Any]) -> tuple[int, ...]:
    return tuple(row[name] for name in statistic.size_names) or tuple(row["sizes"])


def _rule_text(plan: Plan, symbols: Sequence[str], attained: bool) -> str:
    statistic, symbol = plan.statistic, symbols[0]
    sentences = []
    if statistic.large_only:
        sentences.append(f"Reject when {symbol if len(symbols) == 1 else 'the statistic'} ≥ the entry for the level α.")
        if statistic.times_sizes:
            sentences.append("The statistic is the one in the caption; mnD is m × n × D.")
        if plan.alternatives != (TWO_SIDED,):
            sentences.append("D⁺ and D⁻ have the same bounds.")
    elif TWO_SIDED in plan.alternatives:
        lower, upper = (
            statistic.pair_heads
            if statistic.smaller_first and statistic.pair_heads
            else ("the lower bound", "the upper")
        )
        if statistic.bounds_sum:
            upper = f"the upper, which is {statistic.bounds_sum} minus the lower"
        low = statistic.hypotheses[LESS if statistic.less == LOW else GREATER]
        sentences += [
            f"Two-sided: reject when {symbol} ≤ {lower} or {symbol} ≥ {upper}.",
            f"One-sided: use one bound alone, the lower to show that {low}.",
        ]
    for alternative in [] if statistic.large_only or TWO_SIDED in plan.alternatives else plan.alternatives:
        (side,) = statistic.sides(alternative)
        sentences.append(
            f"To show that {statistic.hypotheses[alternative]}, reject when {symbol} {SIGNS[side]} its bound."
        )
    if statistic.symmetric or statistic.smaller_first:
        sentences.append(
            "Take the smaller sample as the first."
            if statistic.smaller_first
            else "The order of the sizes does not matter."
        )
    if statistic.discrete:
        sentences.append("A dash means that no value is extreme enough at that level.")
    if attained:
        sentences.append("The level column is the true size of the whole rule.")
    return " ".join(sentences)


def _method_text(statistic: Statistic, rules: Sequence[Rule]) -> str:
    if statistic.method == "simulated":
        worst = max(rule.standard_error or 0 for rule in rules)
        return (
            f"Simulated, with {REPLICATIONS:,} replications at each size. The last printed place is no finer than the "
            f"entry's standard error, which is at most {worst:.2g}."
        )
    if statistic.method == "numerical":
        return (
            f"Computed from the exact finite-sample distribution to within 10⁻⁹, and rounded to "
            f"{statistic.places} places."
        )
    text = "Exact: each tail is the widest whose probability is at most its share of α, for data without ties."
    if worst := max(rule.error_bound or 0 for rule in rules):
        text += f" Irrational scores are rounded first, which moves a bound by at most {worst:.2g}."
    return text + " Decimals are rounded so that they decide as the exact fractions do." * bool(statistic.places)


def section(
    plan: Plan, table: pa.Table | None = None, attained: bool = False, heading: str | None = None, brief: bool = False
) -> Section:
    statistic, rules = plan.statistic, rules_of(plan, table)
    blocks, notes = layouts.blocks(statistic, rules, attained, brief), []
    if statistic.name == "lehmann" and plan.size > 1 and not brief:
        blocks += (
            lehmann_table_one(
                lambda _, value, tail: (value, layouts.bare(f"{math.ceil(tail * 10**4) / 10**4:.4f}")),
                min(6, plan.size),
            ),
        )
        notes.append(("", "P is rounded up, so that it is within α only if the true probability is."))
    rule = _rule_text(plan, list(dict.fromkeys(rule._symbol for rule in rules[: len(plan.alphas) * 3])), attained)
    paragraphs = (
        ("", statistic.definition), ("Rule", rule), ("Example", worked_example(statistic, rules)),
        ("Larger samples", statistic.large_sample), ("Method", _method_text(statistic, rules)),
        ("Source", f"{statistic.source}."),
    )  # fmt: skip
    return Section(
        statistic.title,
        paragraphs,
        rule,
        blocks,
        layouts.records(statistic, rules, attained),
        statistic.name,
        heading,
        tuple(notes),
    )
