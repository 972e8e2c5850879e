"""Worked examples: made-up data, run through the test."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

from .._data.testing import run_test
from .._decimals import level
from .._inputs import either
from .._results import Rule, sizes_text
from .._statistics.base import Statistic


def _listed(values: Sequence[int]) -> str:
    return ", ".join(str(value).replace("-", "−") for value in values)


def _data(statistic: Statistic, rule: Rule) -> tuple[str, list[list[int]], dict[str, Any]]:
    """A description, the samples, and the test's options. The values are distinct, as the tables assume."""
    rng, n = random.Random(statistic.name), rule.sizes[0]
    uniform = rng.random  # The one method whose stream Python keeps the same in every version.
    if len(rule.sizes) > 1:
        labels = [group for group, size in enumerate(rule.sizes) for _ in range(size)]
        labels = [label for _, label in sorted((uniform() + 0.3 * label, label) for label in labels)]
        values = [10 + 3 * place + int(3 * uniform()) for place in range(len(labels))]
        samples = [
            [v for v, label in zip(values, labels, strict=True) if label == group] for group in range(len(rule.sizes))
        ]
        return f"The samples are {either((f'({_listed(sample)})' for sample in samples), 'and')}.", samples, {}
    if "mu" in statistic.options:
        signed = [(2 * place + 1 + int(2 * uniform())) * (1 if uniform() < 0.8 else -1) for place in range(n)]
        return f"The differences are {_listed(signed)}.", [signed], {}
    if "success" in statistic.options:
        outcomes = [int(uniform() < (1 + 2 * rule.parameters["p"]) / 3) for _ in range(n)]
        return f"Of {n} trials, {sum(outcomes)} succeed.", [outcomes], {}
    if "counts" in statistic.options:
        cells = [int(uniform() ** 2 * rule.parameters["cells"]) for _ in range(n)]
        counts = [cells.count(cell) for cell in range(rule.parameters["cells"])]
        return f"The counts are {_listed(counts)}.", [counts], {"counts": True}
    values = sorted(sorted(range(1, max(100, 2 * n)), key=lambda value: uniform() * value**0.6)[:n])
    if "distribution" in statistic.options:
        top = max(100, 2 * n)
        return (
            f"Is {_listed(values)} a uniform sample between 0 and {top}?",
            [values],
            {"distribution": "uniform", "args": (0, top)},
        )
    return f"The sample is {_listed(values)}.", [values], {}


def worked_example(statistic: Statistic, rules: Sequence[Rule]) -> str:
    """At the printed rule that is nearest to the statistic's usual example."""

    def distance(rule: Rule) -> tuple[float, ...]:
        sizes = sum(abs(a - b) for a, b in zip(rule.sizes, statistic.example, strict=False))
        numbers = [value for value in rule.parameters.values() if not isinstance(value, str)]
        typical = sum(abs(value - (4 if value > 1 else 0.25)) for value in numbers)
        return len(rule.sizes) != len(statistic.example), sizes, abs(rule.alpha - 0.05), typical

    rule = min(rules, key=distance)
    text, samples, options = _data(statistic, rule)
    result = run_test(
        statistic.name, *samples, alpha=rule.alpha, alternative=rule.alternative, **rule.parameters, **options
    )
    sided = "" if len(statistic.hypotheses) == 1 else "two-sided " if rule.alternative == "two-sided" else "one-sided "
    integer = (
        f" In the table, mn{rule._symbol} = {result.statistic * rule.sizes[0] * rule.sizes[1]}."
        if statistic.times_sizes
        else ""
    )
    return (
        f"{text} For {sizes_text(statistic, rule.sizes, rule.parameters)} and {sided}α = {level(rule.alpha)}: {rule}. "
        f"Here {result._summary()}, so {'reject' if result.reject else 'do not reject'}.{integer}"
    )
