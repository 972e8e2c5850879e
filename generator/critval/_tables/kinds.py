"""What every kind of table provides, and a statistic's two kinds: its rules, and its probabilities."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, ClassVar, NamedTuple

import pandas as pd
import pyarrow as pa

from .._common.inputs import TWO_SIDED, count
from .._common.machine import available
from .._common.progress import doing
from .._errors import CritvalError
from .._statistics.base import Statistic
from .._statistics.families.simulated_fit import REPLICATIONS
from .._statistics.request import read_alternative
from . import frames, store
from .compute import grid_table, whole_table
from .parts import Part, parts_of
from .plan import FORM, Plan
from .probabilities import Largest, ranges_of
from .store import check_distinct, recorded

# ---- Any kind of table, and a statistic's rules

_RULE = (
    "Reject when the statistic is <= lower or >= upper; null means no such region. Each tail is the widest whose null "
    "probability is <= its share of alpha: half each for a two-sided rule with two tails, and otherwise all of it. "
    "attained is the true size of the whole rule."
)


class Choices(NamedTuple):
    """What a caller asks of a table, as yet unchecked. None is the table's own default."""

    max_size: Any = None
    alphas: Any = None
    alternatives: Any = None
    parameters: Mapping[str, Any] = {}
    #: In print, whether each rule's true level is shown.
    attained: bool = False
    #: In print, the decimal places of a probability.
    places: Any = None
    #: Chosen sizes, in place of `max_size`.
    cases: Any = None


class Kind(ABC):
    """How a table is computed and stored. `_render/printers.py` says how each kind is printed."""

    name: str
    #: The keyword that it takes, if any.
    keyword: str | None
    #: The folder of its file within a folder of tables, and whether a build writes a PDF beside it.
    folder: ClassVar[str] = ""
    has_pdf: ClassVar[bool] = True

    @property
    def stored_as(self) -> str:
        """Its file within a folder of tables, without the ending."""
        return f"{self.folder}/{self.name}".lstrip("/")

    @property
    def label(self) -> str:
        """What a build calls it, and its parts."""
        return self.stored_as.replace("/", "-")

    def takes_alternative(self, alternative: Any) -> bool:
        return bool(alternative == TWO_SIDED)

    def has_sizes(self, choices: Choices) -> bool:
        """Whether any of its sizes is as small as the largest chosen."""
        return True

    def parts(self, choices: Choices, available: float) -> list[Part] | pa.Table:
        """What a build shares out and resumes from, if it fits in the bytes available. A small table comes whole."""
        return self.compute(choices)

    @abstractmethod
    def compute(self, choices: Choices) -> pa.Table: ...

    def frame(self, choices: Choices) -> pd.DataFrame:
        return frames.frame(self.compute(choices))

    @abstractmethod
    def encode(self, choices: Choices, table: pa.Table) -> bytes:
        """Its Parquet file."""


class OfStatistic(Kind):
    def __init__(self, statistic: Statistic) -> None:
        self.statistic, self.name = statistic, statistic.name
        parameter = statistic.parameter.name if statistic.parameter else None
        self.keyword = FORM if statistic.layout.form else parameter
        #: The columns that say which case a row is for.
        self.keys = [*statistic.design.column_names, *filter(None, [parameter])]

    def takes_alternative(self, alternative: Any) -> bool:
        with suppress(CritvalError):
            return bool(read_alternative(self.statistic, alternative))
        return False

    def has_sizes(self, choices: Choices) -> bool:
        largest = 4 if choices.max_size is None else count(choices.max_size, "the largest size")
        return any(map(len, self.statistic.design.grids(min(largest, 4))))

    def refuse_form(self, choices: Choices) -> None:
        if self.statistic.layout.form and choices.parameters.get(FORM) is not None:
            raise CritvalError(f"form is for print; a stored table of {self.name} holds {self.statistic.text.symbol}")

    @abstractmethod
    def plan(self, choices: Choices) -> Plan: ...

    def parts(self, choices: Choices, available: float) -> list[Part]:
        plan = self.plan(choices)
        check_distinct(plan.alphas)
        plan.check_fits(available)
        return parts_of(plan, self.label)


class Rules(OfStatistic):
    def plan(self, choices: Choices) -> Plan:
        largest, alphas, alternatives, parameters, *_ = choices
        return Plan.read(self.statistic, largest, alphas, alternatives, parameters, choices.cases)

    def compute(self, choices: Choices) -> pa.Table:
        return whole_table(self.plan(choices))

    def frame(self, choices: Choices) -> pd.DataFrame:
        self.refuse_form(choices)
        plan = self.plan(choices)
        return frames.computed_frame(plan, whole_table(plan))

    def encode(self, choices: Choices, table: pa.Table) -> bytes:
        statistic, text = self.statistic, self.statistic.text
        about = {"title": text.title, "definition": text.definition, "rule": _RULE, "source": text.source}
        about |= {f"alternative {name}": words for name, words in text.hypotheses.items()}
        if statistic.design.symmetric:
            about["order"] = "Sizes are stored ascending; any other order has the same rule."
        if statistic.method == "simulated":
            about["replications"] = str(REPLICATIONS)
        return store.encode(table, self.name, about | self.plan(choices).exact_values(), self.keys)


# ---- A statistic's probabilities: its whole null distribution at every size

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
