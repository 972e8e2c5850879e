"""Worked examples: made-up data, run through the test."""

from __future__ import annotations

import random
from collections.abc import Sequence

from .._common.decimals import level
from .._inference.answer import value_text
from .._inference.cutoffs import Cutoffs
from .._inference.result import summary
from .._inference.testing import run_test


def _from_usual(rule: Cutoffs) -> tuple[float, ...]:
    """How far a rule is from the statistic's usual example."""
    statistic, case, _ = rule.question
    usual = statistic.layout.example
    sizes = sum(abs(a - b) for a, b in zip(case.sizes, usual, strict=False))
    numbers = [value for value in rule.question.parameters.values() if not isinstance(value, str)]
    typical = sum(abs(value - (4 if value > 1 else 0.25)) for value in numbers)
    return len(case.sizes) != len(usual), sizes, abs(rule.alpha - 0.05), typical


def worked_example(rules: Sequence[Cutoffs]) -> str:
    """At the printed rule that is nearest to the statistic's usual example."""
    rule = min(rules, key=_from_usual)
    statistic, case, alternative = question = rule.question
    # `random` is the one method whose stream Python keeps the same in every version.
    text, samples, options = statistic.design.example(case.sizes, case.parameter, random.Random(statistic.name).random)
    result = run_test(
        statistic.name, *samples, alpha=rule.alpha, alternative=alternative, **question.parameters, **options
    )
    at = f"{question.sidedness} α = {level(rule.alpha)}".strip()
    verdict = "reject" if result.reject else "do not reject"
    text += f" For {question.sizes_text} and {at}: {rule}. Here {summary(result)}, so {verdict}."
    if form := statistic.layout.form:
        origin, factor = form.line(case.sizes)
        text += (
            f" In the table, {form.symbol.format(question.symbol)} = {value_text(origin + factor * result.statistic)}."
        )
    return text
