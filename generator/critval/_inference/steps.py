"""The working behind a result, from the data to the look-up."""

from __future__ import annotations

from collections.abc import Sequence

from .._designs.working import Working
from .question import question_of, value_text
from .result import Result, summary
from .run_test import Analysis, Prepared


def steps_of(analysis: Analysis, names: Sequence[str]) -> list[Working]:
    """One for each statistic in the test."""
    parts = zip(analysis.result.parts or [analysis.result], analysis.prepared, strict=True)
    return [_steps(result, prepared, names) for result, prepared in parts]


def _steps(result: Result, prepared: Prepared, names: Sequence[str]) -> Working:
    question, data = question_of(result), prepared.data
    statistic, has_own_law = question.statistic, prepared.observed.null is not None
    if data.degenerate:
        return Working(lines=["These data leave nothing to chance, so there is nothing to work out or look up."])
    working, value = statistic.working(data, names), f"{question.symbol} = {value_text(result.statistic)}"
    if not working.complete:
        working = working.ending(statistic.text.definition, f"Here {value}")
    verdict = "reject" if result.reject else "do not reject"
    if result.rule is None:
        tail = f"p is the chance of so large a {question.symbol} among all the tables with these totals."
        return working.then(tail, f"{summary(result)}, so {verdict} the null hypothesis at α = {result.alpha:g}.")
    where = ", ".join(filter(None, [question.heading(result.alpha), question.sidedness]))
    ties = " The rule is for these very ties, so a printed table may differ." if has_own_law and result.tied else ""
    return working.then(f"Look up: {where}.{ties}", f"{result.rule}.", f"{value}, so {verdict} the null hypothesis.")
