"""Tables of probabilities: a statistic's whole null distribution at every size. docs/format.md describes them."""

from __future__ import annotations

import pyarrow as pa

from .._common.machine import available
from .._common.progress import doing
from .._errors import CritvalError
from .._statistics.base import Statistic
from . import store
from .compute import grid_table
from .distribution_ranges import Largest, ranges_of
from .kinds import Choices, OfStatistic
from .meanings import recorded
from .parts import Part
from .plan import Plan

_COLUMNS = (
    "A row for each attainable value. count of the total equally likely arrangements give it; both are decimal text. "
    "probability is P(statistic = value), at_most is P(statistic <= value) and at_least is P(statistic >= value)."
)


class Distributions(OfStatistic):
    folder = store.DISTRIBUTIONS
    has_pdf = False

    def __init__(self, statistic: Statistic) -> None:
        if not statistic.discrete:
            raise CritvalError(f"{statistic.name} is continuous, so it has no table of probabilities; use pvalue")
        super().__init__(statistic)

    def plan(self, choices: Choices, usual: Largest | None = None) -> Plan:
        if choices.alphas is not None or choices.attained:
            raise CritvalError("a table of probabilities has no levels; leave out alpha and attained")
        usual = usual or ranges_of(self.statistic).stored
        largest, _, alternatives, parameters, *_ = choices
        return Plan.read_probabilities(self.statistic, largest, alternatives, parameters, usual, choices.cases)

    def parts(self, choices: Choices, available: float) -> list[Part]:
        self.refuse_form(choices)
        return super().parts(choices, available)

    def compute(self, choices: Choices) -> pa.Table:
        parts = self.parts(choices, available())
        with doing(f"counting the distributions of {self.name}", sum(part.cells for part in parts)) as counting:
            return pa.concat_tables(grid_table(part.plan, part.grid, counting.advance) for part in parts)

    def encode(self, choices: Choices, table: pa.Table) -> bytes:
        statistic, text = self.statistic, self.statistic.text
        about = {"title": text.title, "definition": text.definition, "columns": _COLUMNS, "source": text.source}
        if statistic.design.symmetric:
            about["order"] = "Sizes are stored ascending; any other order has the same distribution."
        if statistic.bounded:
            about["rounding"] = "Irrational scores are rounded first, so their sums are close to the true values."
        if statistic.parameter:
            about |= recorded(statistic.parameter.name, self.plan(choices).parameters)
        return store.encode(table, self.stored_as, about, [*self.keys, "denominator", "total"])
