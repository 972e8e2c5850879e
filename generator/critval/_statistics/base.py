"""What a statistic's module provides. Commands, tables, the book and the contract tests follow from it."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._errors import CritvalError
from .._inputs import GREATER, LESS, TWO_SIDED, Number
from .._laws.base import HIGH, IDENTITY, LOW, Law, Scale
from .._laws.swept import Cuts, Region, Swept, Tick
from .._threads import parallel_map

if TYPE_CHECKING:
    from .._data.samples import Data
    from .._laws.simulated import Sampler

#: Costs are rough nanoseconds, worked out from sizes alone so that every machine chooses the same method.
A_FEW_SECONDS, A_MINUTE = 4e9, 6e10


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


class Null(NamedTuple):
    """The ways to a null distribution, none of them yet computed."""

    cost: float
    exact: Callable[[], Law]
    #: Takes whether to correct for continuity.
    approximate: Callable[[bool], Law]
    sampler: Callable[[], Sampler] | None = None
    #: Whether the samples are large enough to prefer the approximation to a simulation.
    large: bool = False
    error_bound: float | None = None


class Observed(NamedTuple):
    """A statistic on data."""

    #: Its value; or, ascending, each value that an order of the ties can give.
    values: Sequence[Number] | NDArray[np.int64]
    case: Case
    #: The law given the ties, where they change it.
    null: Null | None = None
    #: The value to show, where `values` holds it for rounded scores.
    unrounded: float | None = None


def comparing(smaller: str, larger: str) -> Mapping[str, str]:
    return {
        TWO_SIDED: f"one sample tends to be {larger} than the other",
        LESS: f"the first sample tends to be {smaller}",
        GREATER: f"the first sample tends to be {larger}",
    }


LOCATION = comparing("smaller", "larger")
SPREAD = comparing("less spread out", "more spread out")
ANY_DIFFERENCE = {TWO_SIDED: "the two samples come from different distributions"}


class Statistic(ABC):
    name: str
    aliases: tuple[str, ...] = ()
    title: str
    symbol: str
    definition: str
    source: str
    #: The question that it answers, for choosing a test.
    use: str
    #: Each alternative that it takes, in words. With `two-sided` alone, only large values reject.
    hypotheses: Mapping[str, str] = LOCATION
    #: The side on which `less` rejects.
    less = LOW
    #: The symbols of the one-sided statistics, where those differ and every alternative rejects when large.
    one_sided_symbols: Mapping[str, str] = {}
    #: The names of the sizes; empty for any number of groups.
    size_names: tuple[str, ...] = ("m", "n")
    smallest = 1
    #: Whether the order of the sizes leaves the law as it is.
    symmetric = False
    parameter: Parameter | None = None
    #: The keywords that a test on data takes.
    options: tuple[str, ...] = ()
    method = "exact"
    #: Whether `error_bound` can have something to say.
    bounded = False
    #: Whether it has a law without data.
    tabulated = True
    #: The limit of the exact method, in words, and the largest grid.
    limit: str
    grid_limit: int
    #: The largest sizes in the shipped table, in its PDF and in the book.
    shipped_size: int
    printed_size: int
    book_size: int
    #: Whether a grid's cells can be computed in separate parts without repeating work.
    splittable = True
    #: Whether every value is an integer; and the decimals to print, 0 meaning as many as the value has.
    integer = True
    places = 0
    #: What the two bounds add up to, if the law is symmetric and tables print the lower alone.
    bounds_sum: str | None = None
    #: How a printed matrix shows two bounds: side by side under these heads, or else in a table each.
    pair_heads: tuple[str, str] | None = ("≤", "≥")
    #: Whether printed tables show m ≤ n alone although the law is not symmetric.
    smaller_first = False
    #: Whether tables also print the statistic times mn, which is an integer.
    times_sizes = False
    large_sample: str
    #: Sizes for a worked example.
    example: tuple[int, ...] = (8, 10)

    def __reduce__(self) -> tuple[Any, ...]:
        """A statistic travels to a worker as its name."""
        from . import find

        return find, (self.name,)

    # ---- Tails

    @property
    def discrete(self) -> bool:
        return self.method == "exact"

    @property
    def large_only(self) -> bool:
        return len(self.hypotheses) == 1 or bool(self.one_sided_symbols)

    def sides(self, alternative: str) -> tuple[int, ...]:
        if self.large_only:
            return (HIGH,)
        return {TWO_SIDED: (LOW, HIGH), LESS: (self.less,), GREATER: (-self.less,)}[alternative]

    def regions(self, alpha: Fraction, alternative: str) -> list[Region]:
        sides = self.sides(alternative)
        return [Region(side, alpha / len(sides)) for side in sides]

    def is_one_sided(self, alternative: str) -> bool:
        return alternative in self.one_sided_symbols

    def symbol_for(self, alternative: str, parameter: Any = None) -> str:
        return self.one_sided_symbols.get(alternative, self.symbol)

    # ---- One case

    def check(self, case: Case) -> None:
        """Refuse sizes for which the statistic is not defined."""
        if min(case.sizes) < self.smallest:
            raise CritvalError(f"{self.name} needs at least {self.smallest} observations, not {min(case.sizes)}")

    @abstractmethod
    def within_limit(self, case: Case) -> bool:
        """Whether the case is within `limit`, judged before anything is allocated."""

    def cost(self, case: Case) -> float:
        """The cost of the law of a case within the limit."""
        return 0

    @abstractmethod
    def law(self, case: Case) -> Law: ...

    def error_bound(self, case: Case) -> float | None:
        """How far a bound may be from the truth, if the method is numerical."""
        return None

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        """The mean, the variance and, if there is a formula for it, the third central moment."""
        raise CritvalError(f"{self.name} is continuous; exact moments are given for discrete statistics")

    def span(self, case: Case) -> tuple[Number, Number]:
        """Bounds on the statistic's values."""
        return 0, math.inf

    def lattice(self, case: Case) -> Scale:
        return IDENTITY

    def approximation(self, case: Case, continuity: bool) -> Law:
        mean, variance, *_ = self.moments(case)
        return laws.approximate.normal((mean, variance), self.span(case), self.lattice(case), continuity)

    def sampler(self, case: Case) -> Sampler | None:
        """Random values of the statistic, where the exact law can be out of reach."""
        return None

    def null(self, case: Case) -> Null:
        sampler = self.sampler(case)
        return Null(
            self.cost(case) if self.within_limit(case) else math.inf,
            lambda: self.law(case),
            lambda continuity: self.approximation(case, continuity),
            None if sampler is None else lambda: sampler,
            error_bound=self.error_bound(case),
        )

    @abstractmethod
    def observe(self, data: Data) -> Observed: ...

    # ---- Grids

    def grid_sizes(self, largest: int) -> list[NDArray[np.int64]]:
        """The sizes of a table that goes up to `largest`: one array for each number of groups."""
        if len(self.size_names) == 1:
            return [np.arange(self.smallest, largest + 1)[:, None]]
        pairs = np.triu_indices(largest) if self.symmetric else np.indices((largest, largest)).reshape(2, -1)
        return [np.column_stack(tuple(pairs)) + 1]

    def shipped_sizes(self) -> list[NDArray[np.int64]]:
        return self.grid_sizes(self.shipped_size)

    def grid_cells(self, largest: int) -> int:
        """At least the number of rows of `grid_sizes`, without making them."""
        return largest * (largest + 1) // 2 if self.symmetric else largest ** len(self.size_names)

    def sweep_memory(self, largest: int) -> float:
        """The bytes that a sweep works in, beside its results."""
        return 0

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> Swept:
        cut = Cuts.cutter(regions, tick)
        return Swept.of(parallel_map(lambda case: cut(self.law(case)), grid.cases()), continuous=not self.discrete)
