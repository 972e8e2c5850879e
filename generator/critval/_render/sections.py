"""A statistic's section: its words, around its tables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa

from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._inference.question import question_of
from .._inference.rule import SIGNS, Rule
from .._laws.base import LOW
from .._statistics import STATISTICS
from .._statistics.base import Statistic
from .._statistics.families.simulated_fit import REPLICATIONS
from .._tables.plan import Plan
from . import layouts
from .examples import example_rule, example_without_table, looked_up, nearest_rule, worked_example
from .figures import bare, places_in
from .model import DASH, Row, Section, Worked
from .probability_layouts import PrintedTails, Tail, distribution_list
from .selection import at_usual_levels, rules_of


def _two_tails(statistic: Statistic, symbol: str, turn: int = 1) -> list[str]:
    """With a `turn` of −1, the symbol is that of a form which falls as the statistic rises."""
    mirror = statistic.layout.mirror
    side = turn * mirror.side if mirror else LOW
    near, far = layouts.SIDE_NAMES[side], layouts.SIDE_NAMES[-side]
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
    turn = layouts.turn(question_of(rules[0]))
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
    blocks, notes = layouts.blocks(rules, attained, brief, marked, plan.chosen), []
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
        records=layouts.records(rules, attained),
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
