"""Samples once they are read: what a statistic, its finding, its working and its interval all share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._errors import CritvalError
from .containers import check_size
from .data import Options
from .distributions import Hypothesised, hypothesised
from .numbers import Numbers
from .rounding import read_digits, rounded
from .units import CATEGORIES, DATES, Unit

ALL_EQUAL = "Every observation has the same value"


def degenerate_note(cause: str) -> str:
    return f"{cause}, so there is no evidence either way and p = 1."


def sample_name(index: int, samples: Sequence[Any]) -> str:
    return "the sample" if len(samples) == 1 else f"sample {index + 1}"


class Kept(NamedTuple):
    """A copy of one sample as the test used it."""

    numbers: Numbers
    unit: Unit
    #: For tallies, how often each number occurs.
    counts: NDArray[np.int64] | None = None

    @property
    def size(self) -> int:
        return len(self.numbers.floats) if self.counts is None else int(self.counts.sum())


class CrossTable(NamedTuple):
    """A table of counts, with the names of its rows and columns."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]


class Parsed:
    """What can be asked of parsed numbers, during their reading or after it. None of it changes anything."""

    name: str
    options: Options
    #: What the numbers stand for.
    unit: Unit
    kept: Sequence[Kept]

    @property
    def digits(self) -> int | None:
        return read_digits(self.options.digits)

    def listed(self) -> list[Numbers]:
        """Each sample's observations, with any tallies written out."""
        samples = []
        for index, (numbers, _, counts) in enumerate(self.kept):
            if counts is not None:
                check_size(int(counts.sum()), sample_name(index, self.kept))
            samples.append(numbers if counts is None else numbers.kept(np.repeat(np.arange(len(counts)), counts)))
        return samples

    def to_digits(self) -> list[Numbers]:
        """Each sample's observations, rounded if `digits` was given."""
        samples, digits = self.listed(), self.digits
        return samples if digits is None else [rounded(sample, digits) for sample in samples]

    def mu(self, unit: Unit) -> Fraction:
        """The hypothesised median or shift, in this unit."""
        if self.options.mu is None and unit.kind in (DATES, CATEGORIES):
            raise CritvalError(f"{self.name} needs mu, the hypothesised median, for one sample of {unit.kind}")
        return Fraction(0) if self.options.mu is None else unit.number(self.options.mu, "mu")

    @property
    def shift(self) -> Fraction:
        """The hypothesised difference between two samples."""
        return self.mu(self.unit.of_differences())

    def need_distances(self) -> None:
        if self.unit.kind == CATEGORIES:
            raise CritvalError(f"{self.name} needs distances between values, and ordered categories have none")

    def need_finite(self, samples: Sequence[Numbers]) -> None:
        for index, sample in enumerate(samples):
            if np.isinf(sample.floats).any():
                which = sample_name(index, samples)
                raise CritvalError(f"{self.name} needs finite values, and {which} has an infinite one")

    def distribution(self) -> Hypothesised:
        found = hypothesised(self.options.distribution, self.options.args)
        if found.discrete:
            raise CritvalError(f"the hypothesised distribution must be continuous for {self.name}; this is discrete")
        return found


@dataclass(frozen=True, eq=False)
class Observations(Parsed):
    name: str
    options: Options
    parameter: Any
    alternative: str
    names: tuple[str, ...]
    unit: Unit
    kept: Sequence[Kept]
    #: The ranks or counts, in the design's own form. A statistic gets them through a method of its design.
    arranged: Any
    notes: tuple[str, ...]
    dropped: int
    zeros_dropped: int
    tied: int
    #: For each ranking, how often each distinct value occurs.
    ties: Sequence[NDArray[np.int64]]
    #: Whether the values leave nothing to chance.
    degenerate: bool
    #: For samples of outcomes, each one's successes and size; and the table of counts that the test used.
    outcomes: Sequence[tuple[int, int]]
    table: Sequence[Sequence[int]]
    #: For a test of an r × c table, that table.
    crossed: CrossTable | None

    def for_keeping(self) -> Observations:
        """Without the ranks, which are large and follow from `kept`, and the caller's objects, which may not pickle."""
        return replace(self, arranged=None, parameter=None, options=Options(self.options.mu, self.options.digits))
