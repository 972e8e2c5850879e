"""What every design provides. The defaults are for a fixed number of sizes, each with a name."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import count
from .._common.words import either
from .._errors import CritvalError
from .._samples.observations import Data, Observations, Options, Reader
from .working import Working

# ---- Several samples, made ready to be compared two at a time


class Compared(NamedTuple):
    #: What a test of two of them takes: just the observations that the test of them all used.
    samples: Sequence[Any]
    #: Each sample's size, and the sum of the ranks that the test of them all gave it.
    sizes: Sequence[int]
    rank_sums: Sequence[Fraction]
    #: Given the ties, the difference of two mean ranks has this times 1/m + 1/n as its null variance.
    rank_variance: Fraction


# ---- The design. Its defaults are for a fixed number of sizes, each with a name

Sizes: TypeAlias = tuple[int, ...]
#: A row for each cell of a table, and a column for each size.
SizeRows: TypeAlias = NDArray[np.int64]
#: Gives the next of a fixed stream of numbers between 0 and 1.
Uniform: TypeAlias = Callable[[], float]

#: Each kind of design as a guide heads it, in the guide's order.
KINDS = {
    "two samples": "Two independent samples",
    "pairs": "Pairs, or one sample's centre",
    "groups": "Several independent samples",
    "blocks": "Repeated measures, or blocks",
    "sequence": "Randomness of a sequence",
    "counts": "Counts",
    "one sample": "Goodness of fit",
}

_HOW_MANY = {1: "one size", 2: "two sizes", 3: "three sizes"}


class Size(NamedTuple):
    """One of the numbers that fix a null distribution: its column in a table, and its label on a form."""

    name: str
    label: str
    may_be_zero: bool = False


class Option(NamedTuple):
    """A keyword of a test on data, and the flag of the same name."""

    name: str
    meaning: str
    metavar: str | None = None
    takes: Literal["a value", "values", "nothing"] = "a value"


DIGITS = Option("digits", "round to this many decimal places before comparing", "D")


class Example(NamedTuple):
    """Made-up data without ties: in words, as samples, and the options that their test needs."""

    text: str
    samples: Sequence[Sequence[int]]
    options: Mapping[str, Any] = {}


def listed(values: Iterable[int]) -> str:
    return ", ".join(str(value).replace("-", "−") for value in values)


@dataclass(frozen=True, kw_only=True)
class Design(ABC):
    #: `one sample`, `pairs`, `two samples`, `groups`, `blocks`, `sequence` or `counts`.
    kind: ClassVar[str]
    #: Empty where there may be any number of them.
    sizes: ClassVar[tuple[Size, ...]] = (Size("n", "Size"),)
    #: Whether print runs the second size along the top, with a table for each level. If not, the levels run there.
    matrix: ClassVar[bool] = False
    #: The fewest and the most samples that make up its data.
    samples: ClassVar[tuple[int, float]] = (1, 1)
    #: Whether the samples go together place by place, as pairs or blocks.
    matched: ClassVar[bool] = False
    #: Whether the order of a lone sample matters. Only such a sample may then hold words.
    sequential: ClassVar[bool] = False
    #: Whether values of different samples are compared, and so must have one unit.
    one_scale: ClassVar[bool] = True
    #: Whether its data may be a table of counts of any size. Two columns may then be two variables to cross.
    crossable: ClassVar[bool] = False
    #: Whether numbers in its samples are measurements, which have a median and quartiles.
    measured: ClassVar[bool] = True

    smallest: int = 1
    #: Whether the order of the sizes leaves the law as it is.
    symmetric: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(size.name for size in self.sizes)

    # ---- Checking

    def read(self, test: str, written: Sequence[Any]) -> Sizes:
        """The sizes that a caller wrote, as whole numbers."""
        if len(written) != len(self.sizes):
            wanted = f"{_HOW_MANY[len(self.sizes)]} ({either(self.names, 'and')})"
            raise CritvalError(f"{test} takes {wanted}, not {len(written)}")
        return tuple(count(size, "a sample size") for size in written)

    def check(self, test: str, sizes: Sizes) -> None:
        """Refuse sizes for which the statistic is not defined."""
        if min(sizes) < self.smallest:
            raise CritvalError(f"{test} needs at least {self.smallest} observations, not {min(sizes)}")

    def scaled(self, sizes: Sizes, share: Fraction) -> Sizes:
        """A smaller study of the same shape, with about this share of the observations."""
        return tuple(max(self.smallest, math.ceil(size * share)) if size else 0 for size in sizes)

    # ---- Storing

    def ordered(self, sizes: Sizes) -> Sizes:
        """The order in which a table holds these sizes."""
        return tuple(sorted(sizes)) if self.symmetric else sizes

    @property
    def column_names(self) -> tuple[str, ...]:
        return self.names

    def columns(self, rows: SizeRows) -> dict[str, NDArray[np.int64]]:
        """A table's size columns. One with two dimensions holds a list in each cell."""
        return {name: rows[:, place] for place, name in enumerate(self.names)}

    def sizes_in(self, row: Mapping[str, Any]) -> Sizes:
        return tuple(row[name] for name in self.names)

    def written(self, sizes: Sizes) -> list[str]:
        """The size columns as text, for CSV."""
        return list(map(str, sizes))

    # ---- Grids

    def grids(self, largest: int) -> list[SizeRows]:
        """The cells of a table that goes up to `largest`, in as many parts as need a sweep each."""
        return [np.arange(self.smallest, largest + 1)[:, None]]

    def cells(self, largest: int) -> int:
        """At least the number of rows of `grids`, without making them."""
        return largest

    # ---- Print

    @property
    def synopsis(self) -> str:
        return " ".join(self.names)

    def describe(self, sizes: Sizes) -> str:
        return ", ".join(f"{name} = {size:,}" for name, size in zip(self.names, sizes, strict=True))

    def stubs(self, sizes: Sizes) -> tuple[str, ...]:
        """The heads of the columns that hold the sizes, in a printed list."""
        return self.names

    def stub_values(self, sizes: Sizes) -> Sizes:
        """What those columns hold."""
        return sizes

    def part(self, sizes: Sizes) -> str:
        """The name of the printed list that holds these sizes, where there are several."""
        return ""

    # ---- Data

    @property
    def options(self) -> tuple[Option, ...]:
        return ()

    def takes_symbols(self, options: Options) -> bool:
        """Whether, with these options, the columns may hold words."""
        return False

    def observations(self, data: Data) -> Observations:
        """The one reading of the samples."""
        reader = Reader(data)
        return reader.finish(self.arrange(reader))

    @abstractmethod
    def arrange(self, reader: Reader) -> Any:
        """Read the samples, and give their ranks or counts."""

    def compared(self, data: Observations) -> Compared:
        """The samples, ready for pairwise comparisons."""
        raise CritvalError(f"{data.name} has no pairwise comparisons")

    def takes_rows(self, options: Options) -> bool:
        """Whether, with these options, a file is a table of counts whose rows are the samples."""
        return False

    def takes_tallies(self, options: Options) -> bool:
        """Whether, with these options, a column of words is counted, and the words that occur are all the cells."""
        return False

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        """The data laid out as a student would begin, whatever the statistic."""
        return Working()

    @abstractmethod
    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example: ...
