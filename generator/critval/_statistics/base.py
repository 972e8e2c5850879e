"""What a statistic's module provides. Commands, tables, the book and the contract tests follow from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import Number
from .._common.threads import parallel_map
from .._designs.base import Design
from .._designs.working import Working
from .._errors import CritvalError
from .._laws.base import Law, Scale
from .._laws.null import Null, no_route
from .._laws.route import known
from .._laws.sweeps import Cuts, GridCuts, Region, Tick
from .._samples.observations import Observations, Options, degenerate_note
from .findings import Finding
from .records import NO_TABLE, Extent, FollowUp, Layout, Text
from .tails import LESS_IS_LOW, Tails

if TYPE_CHECKING:
    from .._laws.ratio_series import Series
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows
    from .families.shifted import UnderShift


class Case(NamedTuple):
    """What fixes a null distribution."""

    sizes: tuple[int, ...]
    parameter: Any = None
    #: Only where the one-sided tests use another statistic, as D⁺ for D.
    one_sided: bool = False


class Grid(NamedTuple):
    """Cases that differ only in their sizes, a row for each."""

    sizes: NDArray[np.int64]
    parameter: Any = None
    one_sided: bool = False

    def cases(self) -> list[Case]:
        return [Case(tuple(sizes), self.parameter, self.one_sided) for sizes in self.sizes.tolist()]


class Parameter(NamedTuple):
    name: str
    read: Callable[[Any], Any]
    #: None if it must be given.
    default: Any
    shipped: tuple[Any, ...]
    meaning: str
    #: Where no table is shipped, the values that the page offers, and the one that the book prints.
    offered: tuple[Any, ...] = ()
    in_book: Any = None
    #: Whether its value is the statistic's symbol.
    is_symbol: bool = False


class Observed(NamedTuple):
    """A statistic on data."""

    #: Its value; or, ascending, each value that an order of the ties can give.
    values: Sequence[Number] | NDArray[np.int64]
    case: Case
    #: The null distribution given these data, where the sizes alone do not fix it. Its route sets its own limits.
    null: Null | None = None
    #: The value to show, where `values` holds it for rounded scores, or holds the largest float for infinity.
    unrounded: float | None = None
    #: What the statistic has to say, after the notes of the reading.
    notes: tuple[str, ...] = ()
    #: Why the data leave this statistic nothing to chance, where the design could not tell.
    degenerate: str = ""
    #: How many observations are tied, where the design does not count them.
    tied: int = 0

    def value(self, place: int = 0) -> Number:
        """One of the values, as a number of Python's."""
        value = self.values[place]
        return value if isinstance(value, (Fraction, float)) else int(value)

    def added_to(self, data: Observations) -> Observations:
        """The observations, with what the statistic said of them."""
        if not (self.notes or self.degenerate):
            return data
        notes = (*data.notes, *([degenerate_note(self.degenerate)] if self.degenerate else []), *self.notes)
        return replace(
            data, notes=notes, degenerate=data.degenerate or bool(self.degenerate), tied=data.tied + self.tied
        )


def as_degenerate(observed: Observed) -> Observed:
    """For degenerate data: a law with the observed value alone, so that p = 1."""
    value = observed.value(len(observed.values) // 2)
    numerator, denominator = value.as_integer_ratio()
    law = laws.enumerated.CountedLaw([numerator], [1], Scale(denominator=denominator))
    return observed._replace(values=[value], null=Null(route=lambda _: known(law)))


#: How the name of a caller's own statistic begins. No table under such a name is ever read.
OWN_PREFIX = "defined-"


class OwnName(str):
    """The name of a statistic that is not in the registry. Results keep a name, so this one holds its statistic."""

    _statistic: Statistic

    @classmethod
    def of(cls, statistic: Statistic) -> OwnName:
        """For an altered copy of a registered statistic. Pickled, it stands for the registered one."""
        name = cls(statistic.name)
        name._statistic = statistic
        return name

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def without_table(name: str) -> CritvalError:
    return CritvalError(f"{name}'s null distribution depends on the data: use `critval test` or run_test")


class Statistic(ABC):
    """The mathematics of one statistic. Its words, its tables' extent and their layout are records."""

    name: str
    design: Design
    tails: Tails = LESS_IS_LOW
    parameter: Parameter | None = None
    method = "exact"
    #: Whether every value is an integer.
    integer = True
    #: Whether its laws can have an `error_bound`.
    bounded = False
    #: Whether a test on data gives a rule beside its p-value.
    has_rule = True
    #: The method of its null's `approximate`, which a look-up may ask for in place of the exact one.
    past_limit = "approximate"
    #: What planning a study needs, if its power can be found.
    under_shift: UnderShift | None = None
    #: Its pairwise comparisons, if it has any. Its design then has `compared`.
    follow_up: FollowUp | None = None

    #: Its name among the `variants` of another statistic, if it is one.
    variant: str | None = None

    text: Text
    extent: Extent
    layout: Layout

    def __reduce__(self) -> tuple[Any, ...]:
        """A statistic travels to a worker as its name."""
        from . import find

        return find, (self.name,)

    @property
    def discrete(self) -> bool:
        return self.method == "exact"

    @abstractmethod
    def within_limit(self, case: Case) -> bool:
        """Whether the case is within the stated limit, judged before anything is allocated."""

    @abstractmethod
    def null(self, case: Case) -> Null:
        """The null distribution without ties, at any size. Its route may assume a case within the limit."""

    def is_approximate(self, case: Case) -> bool:
        """Whether the case is past exact reach, where a table goes on with the null's series."""
        return max(case.sizes) > self.extent.exact_to

    def limited(self, case: Case, null: Null | None = None) -> Null:
        """That null distribution, or another of the same sizes, with no exact route past the stated limit."""
        null = null or self.null(case)
        return null if self.within_limit(case) and not self.is_approximate(case) else null._replace(route=no_route)

    def null_given(self, observed: Observed) -> Null:
        """The null distribution of a test on data: the one that they call for, or else that of their sizes."""
        return observed.null or self.limited(observed.case)

    def law(self, case: Case) -> Law:
        """The law that a table is cut from, for a case within the limit."""
        return self.limited(case).tabulated().build()

    def likelihoods(self, case: Case) -> Series | None:
        """The outcomes' counts, where a two-sided test may order the outcomes by them."""
        return None

    @property
    def variants(self) -> Mapping[str, Statistic]:
        """Other forms that the test takes on some data. They have its name, and no tables."""
        return {}

    def variant_for(self, samples: Sequence[Any], options: Options) -> Statistic:
        """The form of the test that these data call for."""
        return self

    def variant_after(self, data: Observations) -> Statistic:
        """The same, where only the reading of the data can tell."""
        return self

    @abstractmethod
    def observe(self, data: Observations) -> Observed: ...

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        """The effect size, z, direction and kind of interval, from the observations that a result keeps."""
        return Finding()

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        """The working by hand, on data that are not degenerate. If it stops short, the definition follows."""
        return self.design.working(data, names)

    def swept_laws(self, grid: Grid) -> Iterator[Law] | None:
        """Each cell's law, if one sweep gives all their exact counts. Most sweeps are in floats, and do not."""
        return None

    def observe_rows(self, rows: Rows) -> ObservedRows | None:
        """The statistic on many data sets at once; None if they have to be observed one by one."""
        return None

    @property
    def observes_rows(self) -> bool:
        return type(self).observe_rows is not Statistic.observe_rows

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        """Cut every cell of a grid. This default makes each law by itself."""
        cut = Cuts.cutter(regions, tick)
        return GridCuts.of(parallel_map(lambda case: cut(self.law(case)), grid.cases()), continuous=not self.discrete)


class OnDataOnly(Statistic):
    """A statistic whose null distribution depends on the data throughout, so that it has no table."""

    extent = NO_TABLE

    def within_limit(self, case: Case) -> bool:
        return False

    def null(self, case: Case) -> Null:
        return Null()
