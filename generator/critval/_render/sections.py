"""A statistic's section: which rules it shows, and its words around their tables."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._common.machine import available
from .._errors import LimitError
from .._inference.judging import rule_of_row
from .._inference.question import Question, question_of
from .._inference.rule import SIGNS, Rule
from .._laws.base import LOW
from .._statistics import STATISTICS
from .._statistics.base import Case, Statistic
from .._statistics.families.simulated_fit import REPLICATIONS
from .._tables import store
from .._tables.compute import whole_table
from .._tables.plan import SHIPPED_LEVELS, Plan
from .._tables.shipped import stored_path
from .._tables.store import check_distinct, stands_for, stored_form
from . import rule_tables
from .examples import example_rule, example_without_table, looked_up, nearest_rule, worked_example
from .model import DASH, Row, Section, Worked
from .probability_tables import PrintedTails, Tail, distribution_list
from .rule_tables import bare, places_in

# ---- Which rules a printed table shows, and where they come from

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


# ---- The words


def _two_tails(statistic: Statistic, symbol: str, turn: int = 1) -> list[str]:
    """With a `turn` of −1, the symbol is that of a form which falls as the statistic rises."""
    mirror = statistic.layout.mirror
    side = turn * mirror.side if mirror else LOW
    near, far = rule_tables.SIDE_NAMES[side], rule_tables.SIDE_NAMES[-side]
    shown = statistic.text.hypotheses[statistic.tails.towards(turn * side)]
    return [
        f"The table gives the {near} critical value{f'; the {far} is {mirror.other}' if turn > 0 else ''}."
        if mirror
        else "Each entry is a pair: the lower critical value, and then the upper.",
        f"Two-tailed: reject when {symbol} ≤ the lower or {symbol} ≥ the upper.",
        f"One-tailed: to show that {shown}, reject only when {symbol} {SIGNS[side]} the {near}; to show the opposite, "
        f"only when {symbol} {SIGNS[-side]} the {far}.",
    ]


def _printed_symbol(rule: Rule) -> str:
    """That of the first table: mnD, and not D."""
    form, symbol = question_of(rule).statistic.layout.form, question_of(rule).symbol
    return form.symbol.format(symbol) if form and form.first else symbol


def _rule_text(plan: Plan, rules: Sequence[Rule], attained: bool, brief: bool) -> str:
    statistic, symbol = plan.statistic, question_of(rules[0]).symbol
    text, tails, layout = statistic.text, statistic.tails, statistic.layout
    turn = rule_tables.turn(question_of(rules[0]))
    if layout.form and layout.form.alone:
        symbol = _printed_symbol(rules[0])
    if tails.one_tail:
        shared = all(question_of(rule).symbol == question_of(rules[0]).symbol for rule in rules)
        named, sign = shared and _printed_symbol(rules[0]) == symbol, SIGNS[question_of(rules[0]).sides[0]]
        sentences = [f"Reject when {symbol if named else 'the statistic'} {sign} its critical value."]
    elif TWO_SIDED in plan.alternatives:
        sentences = _two_tails(statistic, symbol, turn)
    else:
        sentences = [
            f"To show that {text.hypotheses[name]}, reject when {symbol} {SIGNS[turn * tails.sides[name][0]]} the "
            "entry."
            for name in plan.alternatives
        ]
    if layout.form and (layout.form.first or not brief):
        sentences.append(f"The statistic is the one in the caption; {layout.form.meaning}.")
    if text.one_sided_symbols and plan.alternatives != (TWO_SIDED,):
        plus, minus = text.one_sided_symbols[GREATER], text.one_sided_symbols[LESS]
        sentences.append(
            f"One-tailed: {plus} shows that {text.hypotheses[GREATER]}, and {minus} the opposite; both use the "
            "one-tailed table."
        )
    sentences += filter(None, [layout.reading, "" if plan.chosen or not layout.abridged else layout.abridged.how])
    if statistic.design.symmetric:
        order = (
            ""
            if statistic.design.matrix and (not plan.chosen or plan.chosen.axes)
            else ", so look them up from the smallest"
        )
        sentences.append(f"The order of the sizes does not matter{order}.")
    elif statistic.design.matrix:
        sentences.append("The order of the sizes matters: m is that of the first sample.")
    if statistic.discrete and plan.chosen:
        sentences.append("A dash means that no value is extreme enough.")
    elif statistic.discrete:
        sentences.append("A dash means that no value is extreme enough; sizes too small for any entry are left out.")
    if attained:
        sentences.append("The level column is the true size of the whole rule.")
    return " ".join(sentences)


def assumes_no_ties(statistic: Statistic) -> bool:
    return statistic.design.kind != "counts"


def _power_of_ten_above(error: float) -> str:
    exponent = math.floor(math.log10(error)) + 1
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _method_text(statistic: Statistic, rules: Sequence[Rule], brief: bool) -> str:
    if statistic.method == "simulated":
        worst = max(rule.standard_error or 0 for rule in rules)
        return (
            f"Simulated, with {REPLICATIONS:,} replications at each size. The last printed place is no finer than the "
            f"entry's standard error, which is at most {worst:.2g}."
        )
    if statistic.method == "numerical":
        return (
            f"Computed from the exact finite-sample distribution to within 10⁻⁹, and rounded to "
            f"{statistic.layout.places} places."
        )
    text = "Exact: each tail is the widest whose probability is at most its share of α"
    text += ", for data without ties." if assumes_no_ties(statistic) else "."
    if worst := max(rule.error_bound or 0 for rule in rules):
        text += f" Irrational scores are rounded first, which moves an entry by less than {_power_of_ten_above(worst)}."
    form = statistic.layout.form
    if form.places if brief and form and form.first else statistic.layout.places:
        text += " Decimals are rounded so that they decide as the exact fractions do."
    if any(rule.method == "approximate" for rule in rules):
        text += f" {statistic.text.approximated}"
    return text


def _rounded_up(_: PrintedTails, tail: Tail) -> Row:
    return tail.written, bare(f"{math.ceil(tail.chance * 10**4) / 10**4:.4f}")


def _with_words(statistic: Statistic, rule: str, example: Worked, method: str = "") -> Section:
    """A section, as yet without tables."""
    text = statistic.text
    null, assumes = text.premises or ("", "")
    paragraphs = (
        ("", text.definition), ("Null hypothesis", null), ("Assumptions", assumes), ("Rule", rule),
        ("Example", str(example)), ("Larger samples", text.large_sample), ("Ties", text.ties), ("Note", text.remark),
        ("Method", method), ("Source", f"{text.source}."),
    )  # fmt: skip
    return Section(
        title=text.title,
        paragraphs=tuple((lead, words) for lead, words in paragraphs if words),
        rule=rule,
        blocks=(),
        name=statistic.name,
        notation=text.notation,
        formulas=text.formulas,
        example=example,
    )


def section(plan: Plan, table: pa.Table | None = None, attained: bool = False, brief: bool = False) -> Section:
    statistic, rules = plan.statistic, rules_of(plan, table)
    if brief:
        rules = at_usual_levels(rules)
    marked = nearest_rule(rules) if plan.chosen else example_rule(rules)
    blocks, notes = rule_tables.blocks(rules, attained, brief, marked, plan.chosen), []
    cells = (row[k] for block in blocks if block.mark for row in block.rows for k in block.marked(row))
    places = next((places_in(cell) for cell in cells if cell != DASH), None)
    example = looked_up(marked, places) if plan.chosen else worked_example(marked, places)
    if (largest := min(statistic.layout.distribution_to, plan.size)) > 1 and not (brief or plan.chosen):
        blocks += (distribution_list(statistic, largest, _rounded_up),)
        notes.append(("", "P is rounded up, so that it is within α only if the true probability is."))
    rule, method = _rule_text(plan, rules, attained, brief), _method_text(statistic, rules, brief)
    return replace(
        _with_words(statistic, rule, example, method),
        blocks=blocks,
        records=rule_tables.records(rules, attained),
        notes=tuple(notes),
        subtitle=f"Critical values of {_printed_symbol(marked)}",
    )


def section_without_table(statistic: Statistic) -> Section:
    """Of a test that uses another's table, or whose law depends on the data."""
    if other := STATISTICS.get(statistic.layout.table_of):
        sentences = [f"Use the table of the {other.text.title.lower()}.", *_two_tails(statistic, statistic.text.symbol)]
    else:
        sentences = [
            "The null distribution depends on the data, so this test has no table. Reject when the p-value is at most "
            "α. Find it with critval, or from the rule for larger samples."
        ]
    return _with_words(statistic, " ".join(sentences), example_without_table(statistic))
