"""Which rules a printed table shows, and where they come from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._common.inputs import GREATER, TWO_SIDED
from .._common.machine import available
from .._errors import LimitError
from .._inference.judging import rule_of_row
from .._inference.question import Question, question_of
from .._inference.rule import Rule
from .._statistics.base import Case, Statistic
from .._tables import store
from .._tables.compute import whole_table
from .._tables.meanings import check_distinct, stands_for, stored_form
from .._tables.plan import SHIPPED_LEVELS, Plan
from .._tables.shipped import stored_path

MOST_RULES = 1_000_000
_TWO_TAILED = ("0.2", "0.1", "0.05", "0.02", "0.01", "0.002")
_ONE_TAILED = ("0.1", "0.05", "0.025", "0.01", "0.005", "0.001")


def _is_shipped(plan: Plan) -> bool:
    """Whether the shipped table has its levels and parameters."""
    parameter = plan.statistic.parameter
    return {*plan.alphas} <= {*SHIPPED_LEVELS} and (not parameter or {*plan.parameters} <= {*parameter.shipped})


def with_equal_groups(plan: Plan, held: int | None = None) -> Plan:
    """The plan, going on with equal groups as far as its layout asks and a table up to `held` allows."""
    statistic = plan.statistic
    return plan._replace(equal_to=min(statistic.layout.equal_to, held or statistic.extent.shipped))


def printed_plan(
    statistic: Statistic, max_size: Any = None, alphas: Any = None, alternatives: Any = None,
    parameters: Mapping[str, Any] | None = None, cases: Any = None,
) -> Plan:  # fmt: skip
    """A plan whose defaults are what people print."""
    if alternatives is None:
        alternatives = [TWO_SIDED, GREATER] if statistic.tails.other_statistics else [TWO_SIDED]
    is_usual = max_size is None and cases is None
    largest = statistic.layout.printed if is_usual else max_size
    plan = Plan.read(statistic, largest, alphas, alternatives, parameters, cases)
    if is_usual and _is_shipped(plan):
        plan = with_equal_groups(plan)
    if alphas is not None:
        return plan
    two_tailed = plan.alternatives == (TWO_SIDED,) and not statistic.tails.one_tail
    usual: tuple[str, ...] = _TWO_TAILED if two_tailed else _ONE_TAILED
    levels = tuple(map(Fraction, usual))
    if statistic.tails.other_statistics and TWO_SIDED in plan.alternatives:
        levels = tuple(sorted({*levels, *map(Fraction, _TWO_TAILED)}, reverse=True))
    form = plan.statistic.layout.form
    if statistic.design.matrix and form and not form.alone:  # Each level takes a table in each form.
        levels = tuple(alpha for alpha in levels if alpha >= Fraction("0.01"))
    return plan._replace(alphas=levels)


def at_usual_levels(rules: Sequence[Rule]) -> list[Rule]:
    """Where the one-tailed test has a table of its own, each of the two keeps to the levels that are usual for it."""
    if not question_of(rules[0]).statistic.tails.other_statistics:
        return list(rules)
    return [
        rule for rule in rules if str(rule.alpha) in (_TWO_TAILED if rule.alternative == TWO_SIDED else _ONE_TAILED)
    ]


def _chosen(plan: Plan, cases: Sequence[Case], table: pa.Table) -> list[dict[str, Any]]:
    """The table's rows for these cases, in their order."""
    statistic, wanted = plan.statistic, {case.sizes for case in cases}

    def among(column: str, values: Sequence[Any]) -> pc.Expression:
        held = [value for value in values if stands_for(stored_form(value), value, column, table.schema.metadata)]
        return pc.field(column).isin(list(map(stored_form, held))) if held else pc.scalar(False)

    keep = among("alpha", plan.alphas) & among("alternative", plan.alternatives)
    for place, name in enumerate(statistic.design.names):
        keep &= pc.field(name) <= max(sizes[place] for sizes in wanted)
    if statistic.parameter:
        keep &= among(statistic.parameter.name, plan.parameters)
    table, design = table.filter(keep), statistic.design
    parameter = statistic.parameter.name if statistic.parameter else None
    keys = table.select([*design.column_names, *filter(None, [parameter])])
    places = {(case.sizes, stored_form(case.parameter)): place for place, case in enumerate(cases)}
    held = (places.get((design.sizes_in(row), row.get(parameter))) for row in keys.to_pylist())
    order = sorted((place, row) for row, place in enumerate(held) if place is not None)
    return table.take(pa.array([row for _, row in order], pa.int64())).to_pylist()


def rules_of(plan: Plan, table: pa.Table | None = None) -> list[Rule]:
    """From the given table or the shipped one if that holds them all, and computed otherwise."""
    statistic = plan.statistic
    check_distinct(plan.alphas)
    each = len(plan.alphas) * len(plan.alternatives)
    if plan.size > statistic.extent.most and not plan.chosen:
        plan.check_fits(available())
    if plan.rules(plan.size) > MOST_RULES:
        raise LimitError(
            f"the limit for printing is {MOST_RULES:,} rules; choose fewer sizes or levels, or use `critval build`"
        )
    cases = [case for grid in plan.grids() for case in grid.cases()]
    if table is None and (path := stored_path(statistic.name)):
        table = store.read(path, statistic.name)
    rows = [] if table is None else _chosen(plan, cases, table)
    if len(rows) != each * len(cases):
        rows = whole_table(plan).to_pylist()
    return [
        rule_of_row(Question(statistic, case, row["alternative"]), row)
        for k, case in enumerate(cases)
        for row in rows[k * each : (k + 1) * each]
    ]
