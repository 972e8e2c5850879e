"""How each kind of table is printed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pyarrow as pa

from .._common.inputs import count
from .._common.machine import available
from .._errors import LimitError
from .._tables.derived import Derived
from .._tables.distribution_ranges import ranges_of
from .._tables.distributions import Distributions
from .._tables.kinds import Choices, Kind, Rules
from .derived import derived_section
from .model import Section
from .probabilities import MOST_PLACES, USUAL_PLACES, probability_section
from .sections import section
from .selection import printed_plan, with_equal_groups

# The chosen cases that a build's PDF shows.
_MOST_BUILT_CASES = 900


def _rules(kind: Rules, choices: Choices, built: pa.Table | None) -> Callable[[], Section]:
    statistic, others = kind.statistic, (choices.alphas, choices.alternatives, choices.parameters)
    if built is None:
        plan = printed_plan(statistic, choices.max_size, *others, choices.cases)
        return lambda: section(plan, attained=choices.attained)
    whole = kind.plan(choices)
    if whole.chosen:
        plan = printed_plan(statistic, None, *others, whole.chosen.smallest(statistic.design, _MOST_BUILT_CASES))
    else:
        plan = printed_plan(statistic, min(whole.size, statistic.layout.printed), *others)
        plan = with_equal_groups(plan, whole.size)
    return lambda: section(plan, built.replace_schema_metadata(whole.exact_values()))


def _derived(kind: Derived, choices: Choices, built: pa.Table | None) -> Callable[[], Section]:
    if choices.cases is not None:
        table = kind.compute(choices) if built is None else built
        sizes = sorted(set(table["n"].to_pylist()))[: None if built is None else _MOST_BUILT_CASES]
        return lambda: derived_section(kind, table, sizes[-1])
    if built is not None:
        return lambda: derived_section(kind, built, kind.printed_size)
    largest = kind.printed_size if choices.max_size is None else count(choices.max_size, "the largest size")
    return lambda: derived_section(kind, kind.compute(choices._replace(max_size=largest or None)), largest)


def _distributions(kind: Distributions, choices: Choices, built: pa.Table | None) -> Callable[[], Section]:
    places = USUAL_PLACES if choices.places is None else count(choices.places, "places")
    if places > MOST_PLACES:
        raise LimitError(f"the limit is {MOST_PLACES} places; `critval build --probabilities` gives the exact counts")
    parameter = kind.statistic.parameter
    if parameter and parameter.in_book and choices.parameters.get(parameter.name) is None:
        choices = choices._replace(parameters={**choices.parameters, parameter.name: parameter.in_book})
    plan = kind.plan(choices, ranges_of(kind.statistic).printed)
    plan.check_fits(available())
    plan.grids()  # It refuses sizes that have no distribution.
    return lambda: probability_section(plan, places)


_PRINTERS: dict[type[Kind], Callable[[Any, Choices, pa.Table | None], Callable[[], Section]]] = {
    Rules: _rules,
    Derived: _derived,
    Distributions: _distributions,
}


def printer(kind: Kind, choices: Choices, built: pa.Table | None = None) -> Callable[[], Section]:
    """Check the choices, and give a function that lays out the table. A `built` one stops at its printed range."""
    return _PRINTERS[type(kind)](kind, choices, built)
