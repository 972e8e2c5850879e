"""Worked examples: made-up data, taken through the ranks and the table to the decision."""

from __future__ import annotations

import random
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from .._common.decimals import level
from .._common.inputs import TWO_SIDED
from .._common.words import either
from .._designs.base import Example
from .._designs.working import Working, outcome
from .._inference.critical_values import find_rule
from .._inference.question import Question, question_of
from .._inference.result import Result
from .._inference.rule import SIGNS, Rule, bounds_of, on_one_side
from .._inference.run_test import run_test
from .._laws.base import LOW
from .._samples.observations import Data, Options
from .._statistics import STATISTICS
from .._statistics.base import Case, Statistic
from .model import Row, Worked
from .rule_tables import SIDE_NAMES, bare, figure, level_name, parameter_words, turn

# The characters in a row of working that fit across a page, with two between its cells.
_WIDEST = 115
# The shares of the usual sizes that are tried, until the working fits.
_SCALES = (1, 0.75, 0.5)
# How many sets of data are tried, until no step of the working can be taken for a critical value.
_TRIES = 20
# Groups and treatments are numbered, since letters name statistics.
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


def drawn(statistic: Statistic, case: Case, attempt: int = 0) -> Example:
    # `random` is the one method whose stream Python keeps the same in every version.
    uniform = random.Random(statistic.name + "+" * attempt).random
    own = statistic.layout.example_data
    return own(case.sizes, uniform) if own else statistic.design.example(case.sizes, case.parameter, uniform)


def _working(question: Question, example: Example) -> Working:
    statistic, case, alternative = question
    count = len(example.samples)
    names = list("xy")[:count] if count <= 2 else ["X" * (k // 10) + _ROMAN_UNITS[k % 10] for k in range(1, count + 1)]
    given = Data(statistic.name, example.samples, Options.of(example.options), case.parameter, alternative)
    data = statistic.design.observations(given)
    return Working() if data.degenerate or statistic.observe(data).degenerate else statistic.working(data, names)


def made_up(rule: Rule) -> Example:
    """Data for which no line of the working ends in one of the rule's critical values."""
    statistic, case, _ = question_of(rule)
    bounds = {_signed(figure(rule, side)) for side in bounds_of(rule)}
    for attempt in range(_TRIES):
        example = drawn(statistic, case, attempt)
        if not bounds & {re.split("= |≈ ", line)[-1] for line in _working(question_of(rule), example).lines}:
            break
    return example


def _as_worked(rule: Rule) -> Rule:
    """Where the usual test is one-tailed, the half of a two-tailed rule that it uses."""
    asked = question_of(rule)
    question = asked._replace(alternative=asked.statistic.layout.example_alternative or TWO_SIDED)
    if len(asked.sides) == 1 or len(question.sides) == 2:
        return rule
    return replace(on_one_side(rule, *question.sides), alternative=question.alternative, alpha=rule.alpha / 2)


def _flattest(working: Working) -> tuple[Row, ...]:
    """The table, turned on its side if it then has fewer rows."""
    rows = tuple(map(tuple, working.table))
    return min(rows, tuple(zip(*rows, strict=True)), key=len)


def _is_printed(rule: Rule) -> bool:
    layout, sizes = question_of(rule).statistic.layout, rule.sizes
    return not layout.abridged or layout.abridged.shows(sizes)


def _from_usual(rule: Rule, scale: float) -> tuple[float, ...]:
    """How far a rule is from the statistic's usual example, with its sizes scaled."""
    statistic, case, _ = question = question_of(rule)
    usual = statistic.layout.example
    sizes = sum(abs(a - scale * b) for a, b in zip(case.sizes, usual, strict=False))
    numbers = [value for value in question.parameters.values() if not isinstance(value, (str, tuple))]
    typical = sum(abs(value - (4 if value > 1 else 0.25)) for value in numbers)
    dashes = len(question.sides) - len(bounds_of(rule))
    worked = _as_worked(rule)
    unusual = worked.alternative != (statistic.layout.example_alternative or TWO_SIDED)
    shape = len(case.sizes) != len(usual)
    return not _is_printed(rule), dashes, unusual, shape, sizes, abs(worked.alpha - 0.05), typical


def nearest_rule(rules: Sequence[Rule], scale: float = 1) -> Rule:
    return min(rules, key=partial(_from_usual, scale=scale))


def example_rule(rules: Sequence[Rule]) -> Rule:
    """The printed rule nearest to the statistic's usual example, or to a smaller one whose working fits the page."""
    for scale in _SCALES:
        rule = nearest_rule(rules, scale)
        table = _flattest(_working(question_of(rule), made_up(rule)))
        if sum(max(map(len, column)) + 2 for column in zip(*table, strict=True)) <= _WIDEST:
            break
    return rule


def _signed(decimal: str) -> str:
    return decimal.replace("-", "−")


def _entry(rule: Rule, places: int | None) -> str:
    question, layout = question_of(rule), question_of(rule).statistic.layout
    case = [question.statistic.design.describe(question.case.sizes), *parameter_words(question)]
    at = f"{', '.join(case)} and {level_name(question)} = {level(rule.alpha)}"
    sides = [
        side for side in bounds_of(rule) if len(question.sides) == 1 or not layout.mirror or side == layout.mirror.side
    ]
    form = layout.form if layout.form and layout.form.first else None
    figures = [_signed(figure(rule, side, form, places)) for side in sides]
    table = f"table of the {STATISTICS[layout.table_of].text.title.lower()}" if layout.table_of else "table"
    return f"For {at}, the {table} gives {either(figures, 'and') if figures else 'a dash'}"


def _verdict(question: Question, result: Result) -> str:
    if result.reject:
        return f"we reject the null hypothesis, and conclude that {question.hypothesis}."
    return "we do not reject the null hypothesis."


def _as_printed(rule: Rule, places: int | None) -> tuple[str, dict[int, str]]:
    """The symbol of the form that is printed first, and its bound on each side."""
    question, form = question_of(rule), question_of(rule).statistic.layout.form
    form = form if form and form.first else None
    figures = {side * turn(question): _signed(figure(rule, side, form, places)) for side in bounds_of(rule)}
    return form.symbol.format(question.symbol) if form else question.symbol, dict(sorted(figures.items()))


def _decision(rule: Rule, result: Result, places: int | None) -> str:
    question, layout = question_of(rule), question_of(rule).statistic.layout
    symbol, value, lead = question.symbol, result.statistic, ""
    if not bounds_of(rule):
        return f"No value of {symbol} is extreme enough, so {_verdict(question, result)}"
    symbol, figures = _as_printed(rule, places)
    if layout.mirror and len(figures) == 2:
        other = -layout.mirror.side * turn(question)
        how = f"{layout.mirror.other}, or " if turn(question) > 0 else ""
        lead = f"The {SIDE_NAMES[other]} critical value is {how}{figures[other]}. "
    if (form := layout.form) and form.first:
        origin, factor = form.line(question.case.sizes)
        lead += f"Here {symbol} {outcome(origin + factor * value)}. "
    if result.reject:
        side = next(side for side in bounds_of(rule) if on_one_side(rule, side).rejects(value))
        where = f"{SIGNS[side * turn(question)]} {figures[side * turn(question)]}"
    elif len(figures) == 2:
        where = f"lies between {either(figures.values(), 'and')}"
    else:
        ((side, entry),) = figures.items()
        where = f"is {'above' if side == LOW else 'below'} {entry}"
    return f"{lead}Since {symbol} {where}, {_verdict(question, result)}"


def _up_to_the_statistic(question: Question, example: Example, result: Result) -> Worked:
    working = _working(question, example)
    lines = [line for line in working.lines if line != question.statistic.text.definition]
    if not working.complete:
        lines.append(f"By the definition, {question.symbol} {outcome(result.statistic)}")
    return Worked(
        data=f"{example.text} {working.caption}".strip(),
        table=_flattest(working),
        arithmetic=" ".join(f"{line.removesuffix('.')}." for line in lines),
        entry="",
        decision="",
    )


def worked_example(rule: Rule, places: int | None = None) -> Worked:
    """`places` are those of its cell in the table."""
    example, rule = made_up(rule), _as_worked(rule)
    statistic, _, alternative = question = question_of(rule)
    options = {**question.parameters, **example.options}
    result = run_test(statistic.name, *example.samples, alpha=rule.alpha, alternative=alternative, **options)
    return _up_to_the_statistic(question, example, result)._replace(
        entry=_entry(rule, places), decision=_decision(rule, result, places), table_of=statistic.layout.table_of
    )


def looked_up(rule: Rule, places: int | None = None) -> Worked:
    """An example without data, since chosen sizes may be too large to work by hand."""
    symbol, figures = _as_printed(rule, places)
    tails = either([f"{symbol} {SIGNS[side]} {text}" for side, text in figures.items()]) if figures else ""
    decision = f"So reject when {tails}." if tails else f"No value of {symbol} is extreme enough."
    return Worked("", (), "", _entry(rule, places), decision)


def example_without_table(statistic: Statistic) -> Worked:
    """It uses another statistic's table if one serves, and otherwise the p-value."""
    case = Case(statistic.layout.example, statistic.parameter and statistic.parameter.default)
    question, example = Question(statistic, case, TWO_SIDED), drawn(statistic, case)
    if other := STATISTICS.get(statistic.layout.table_of):
        return worked_example(
            replace(find_rule(question._replace(statistic=other), "0.05"), name=question.statistic.name)
        )
    result = run_test(statistic.name, *example.samples, **example.options)
    tails = "two-tailed " if question.sidedness else ""
    decision = (
        f"The exact {tails}p-value is {bare(f'{float(result.pvalue):.3g}')}, so at α = {level(result.alpha)} "
        + _verdict(question, result)
    )
    return _up_to_the_statistic(question, example, result)._replace(decision=decision)
