"""Tables of probabilities: a statistic's whole null distribution at every size. docs/format.md describes them."""

from __future__ import annotations

import numpy as np
import pyarrow as pa

from .._common.inputs import TWO_SIDED
from .._common.machine import available
from .._common.progress import doing
from .._errors import CritvalError, LimitError
from .._laws.sweeps import Tick
from .._statistics.base import Grid, Statistic
from . import store
from .compute import size_column
from .distribution_plan import Counted, DistributionPlan, counted
from .distribution_ranges import Largest, ranges_of
from .distribution_rows import distribution_columns
from .kinds import Choices, OfStatistic
from .meanings import recorded, stored_form
from .parts import Part, parts_of

_COLUMNS = (
    "A row for each attainable value. count of the total equally likely arrangements give it; both are decimal text. "
    "probability is P(statistic = value), at_most is P(statistic <= value) and at_least is P(statistic >= value)."
)


def _rows(plan: DistributionPlan, law: Counted, alternative: str) -> pa.Table:
    statistic, rows = plan.statistic, len(law.values)
    sizes = statistic.design.columns(np.tile(law.case.sizes, (rows, 1)))
    columns = {name: size_column(values) for name, values in sizes.items()}
    if statistic.parameter:
        columns[statistic.parameter.name] = pa.repeat(stored_form(law.case.parameter), rows)
    if any(map(statistic.tails.is_one_sided, plan.alternatives)):
        columns["alternative"] = pa.repeat(alternative, rows)
    try:
        return pa.table(columns | distribution_columns(law.values, law.counts, not statistic.integer))
    except OverflowError:
        raise LimitError(f"the values of {statistic.name} are too long for a table's 64-bit columns here") from None


def _grid_table(plan: DistributionPlan, grid: Grid, tick: Tick) -> pa.Table:
    """A cell's distributions stand together, so that the rows do not depend on how the grid was cut into parts."""
    tails = plan.statistic.tails
    alternatives = plan.alternatives if tails.other_statistics else [TWO_SIDED]
    sidedness = dict.fromkeys(map(tails.is_one_sided, alternatives))
    laws = {one_sided: counted(plan.statistic, grid._replace(one_sided=one_sided), tick) for one_sided in sidedness}
    tables = (
        _rows(plan, laws[tails.is_one_sided(name)][cell], name)
        for cell in range(len(grid.sizes))
        for name in alternatives
    )
    return pa.concat_tables(tables).combine_chunks()


class Distributions(OfStatistic):
    folder = store.DISTRIBUTIONS
    has_pdf = False

    def __init__(self, statistic: Statistic) -> None:
        if not statistic.discrete:
            raise CritvalError(f"{statistic.name} is continuous, so it has no table of probabilities; use pvalue")
        super().__init__(statistic)

    def plan(self, choices: Choices, usual: Largest | None = None) -> DistributionPlan:
        if choices.alphas is not None or choices.attained:
            raise CritvalError("a table of probabilities has no levels; leave out alpha and attained")
        usual = usual or ranges_of(self.statistic).stored
        largest, _, alternatives, parameters, *_ = choices
        return DistributionPlan.read(self.statistic, largest, alternatives, parameters, usual, choices.cases)

    def parts(self, choices: Choices, available: float) -> list[Part]:
        self.refuse_form(choices)
        plan = self.plan(choices)
        plan.check_fits(available)
        return parts_of(plan, _grid_table, self.label)

    def compute(self, choices: Choices) -> pa.Table:
        parts = self.parts(choices, available())
        with doing(f"counting the distributions of {self.name}", sum(part.cells for part in parts)) as counting:
            return pa.concat_tables(part.lay_out(part.plan, part.grid, counting.advance) for part in parts)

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
