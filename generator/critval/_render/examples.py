"""Worked examples: made-up data, run through the test."""

from __future__ import annotations

import random
from collections.abc import Sequence

from .._common.decimals import level
from .._designs import Example
from .._inference.answer import value_text
from .._inference.cutoffs import Cutoffs
from .._inference.result import summary
from .._inference.testing import run_test
from .._statistics.base import Case, Statistic


def _from_usual(rule: Cutoffs) -> tuple[float, ...]:
    """How far a rule is from the statistic's usual example."""
    statistic, case, _ = rule.question
    usual = statistic.layout.example
    sizes = sum(abs(a - b) for a, b in zip(case.sizes, usual, strict=False))
    numbers = [value for value in rule.question.parameters.values() if not isinstance(value, str)]
    typical = sum(abs(value - (4 if value > 1 else 0.25)) for value in numbers)
    return len(case.sizes) != len(usual), sizes, abs(rule.alpha - 0.05), typical


def _made_up(statistic: Statistic, case: Case) -> Example:
    # `random` is the one method whose stream Python keeps the same in every version.
    return statistic.design.example(case.sizes, case.parameter, random.Random(statistic.name).random)


def example_without_table(statistic: Statistic) -> str:
    case = Case(statistic.layout.example, statistic.parameter and statistic.parameter.default)
    text, samples, options = _made_up(statistic, case)
    result = run_test(statistic.name, *samples, **options)
    verdict = "reject" if result.reject else "do not reject"
    return f"{text} At α = {level(result.alpha)}: {result.rule}. Here {summary(result)}, so {verdict}."


def worked_example(rules: Sequence[Cutoffs]) -> str:
    """At the printed rule that is nearest to the statistic's usual example."""
    rule = min(rules, key=_from_usual)
    statistic, case, alternative = question = rule.question
    text, samples, options = _made_up(statistic, case)
    result = run_test(
        statistic.name, *samples, alpha=rule.alpha, alternative=alternative, **question.parameters, **options
    )
    at = f"{question.sidedness} α = {level(rule.alpha)}".strip()
    verdict = "reject" if result.reject else "do not reject"
    text += f" For {question.sizes_text} and {at}: {rule}. Here {summary(result)}, so {verdict}."
    if form := statistic.layout.form:
        origin, factor = form.line(case.sizes)
        lead = "In the table," if form.first else "In the other form,"
        text += f" {lead} {form.symbol.format(question.symbol)} = {value_text(origin + factor * result.statistic)}."
    return text
