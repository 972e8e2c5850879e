"""A caller's samples are read once: `Data` goes into a `Reader`, and `Observations` come out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import TWO_SIDED, Written
from .._common.words import counted, either
from .._errors import CritvalError
from .containers import Items, check_size, differ_in_order, items
from .distributions import Hypothesised, hypothesised
from .numbers import Numbers, read_digits, rounded, rounding_note
from .pooled import Pooled
from .symbols import Symbols, symbols_of
from .units import CATEGORIES, DATES, NUMBERS, Unit, measured

# ---- What a caller gave for a test, before any of it is read


@dataclass(frozen=True)
class Options:
    """The options of `run_test`, as they were written, or None. Each is checked by the design that takes it."""

    mu: object = None
    digits: Written | None = None
    zeros: str | None = None
    success: object = None
    counts: bool | None = None
    two_sided: str | None = None
    cells: object = None
    probabilities: Any = None
    distribution: Any = None
    args: Sequence[float] | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Options:
        return cls(*(keywords.get(option.name) for option in fields(cls)))


class Data(NamedTuple):
    #: What messages call the test.
    name: str
    samples: Sequence[Any]
    options: Options = Options()
    parameter: Any = None
    alternative: str = TWO_SIDED
    #: The samples' names, where they have them.
    names: Sequence[str] = ()


# ---- Samples once they are read: what a statistic, its finding, its working and its interval all share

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


# ---- One reading of a caller's samples, as numbers or symbols, with a record of what was dropped or tied


class Reader(Parsed):
    """It lasts only until `finish`. Its attributes are those of `Data` and `Observations`."""

    def __init__(self, data: Data) -> None:
        self.name, self.samples, self.options, self.parameter, self.alternative, self.names = data
        self.unit, self.kept, self.degenerate = Unit(), (), False
        self.dropped = self.zeros_dropped = self.tied = 0
        self.notes: list[str] = []
        self.ties: Sequence[NDArray[np.int64]] = ()
        self.outcomes: Sequence[tuple[int, int]] = ()
        self.table: Sequence[Sequence[int]] = ()
        self.crossed: CrossTable | None = None

    def finish(self, arranged: Any = None) -> Observations:
        return Observations(
            self.name, self.options, self.parameter, self.alternative, tuple(map(str, self.names)),
            self.unit, tuple(self.kept), arranged, tuple(self.notes), self.dropped, self.zeros_dropped, self.tied,
            self.ties, self.degenerate, self.outcomes, self.table, self.crossed,
        )  # fmt: skip

    def count_samples(self, *allowed: int) -> int:
        if len(self.samples) not in allowed:
            wanted = "1 sample" if allowed == (1,) else f"{either(allowed)} samples"
            raise CritvalError(f"{self.name} takes {wanted}, not {len(self.samples)}")
        return len(self.samples)

    def _what(self, index: int) -> str:
        return sample_name(index, self.samples)

    def drop(self, number: int, noun: str, why: str = "") -> None:
        if number:
            self.dropped += int(number)
            self.notes.append(f"Dropped {counted(int(number), noun)}{why}.")

    @property
    def tallied(self) -> bool:
        return any(isinstance(sample, Mapping) for sample in self.samples)

    def refuse_tallies(self, lost: str) -> None:
        if self.tallied:
            raise CritvalError(f"{self.name} needs the observations one by one: tallies do not say {lost}")

    def items(self) -> list[Items]:
        return [items(sample, self._what(index)) for index, sample in enumerate(self.samples)]

    def _read(self, samples: Sequence[Items]) -> list[Numbers]:
        numbers, self.unit = measured(samples, [self._what(index) for index in range(len(samples))])
        return numbers

    def tallies(self) -> Sequence[Kept]:
        """Each sample without its missing values, and how often each value occurs if it came as tallies."""
        samples, found, missing = self.items(), [], 0
        for index, (sample, numbers) in enumerate(zip(samples, self._read(samples), strict=True)):
            absent, counts = np.isnan(numbers.floats), sample.counts
            missing += int(absent.sum() if counts is None else counts[absent].sum())
            keep = ~absent if counts is None else ~absent & (counts > 0)
            if not keep.any():
                raise CritvalError(f"{self._what(index)} has no observations")
            found.append(Kept(numbers.kept(keep), self.unit, None if counts is None else counts[keep]))
        self.drop(missing, "missing value")
        self.kept = found
        return found

    def numbers(self) -> list[Numbers]:
        """Each sample's observations, without the missing ones."""
        self.tallies()
        return self.listed()

    def matched(self, unit: str = "pair") -> list[Numbers]:
        """Samples whose values go together place by place, without any `unit` that has a value missing."""
        if len(self.samples) == 1:
            return self.numbers()
        self.refuse_tallies(f"which values form a {unit}")
        samples = self._complete(self._read(self.items()), unit)
        self.kept = [Kept(numbers, self.unit) for numbers in samples]
        return samples

    def variables(self) -> list[Numbers]:
        """Paired samples that need not share a unit. A single series is paired with its order, which comes first."""
        if len(self.samples) == 1:
            self.refuse_tallies("in what order they came")
            (series,) = self.numbers()
            order = Numbers(np.arange(1.0, len(series.floats) + 1))
            self.kept = [Kept(order, Unit()), *self.kept]
            return [order, series]
        self.refuse_tallies("which values form a pair")
        read = [measured([each], [self._what(k)]) for k, each in enumerate(self.items())]
        samples = self._complete([numbers for (numbers,), _ in read], "pair")
        self.kept = [Kept(numbers, unit) for numbers, (_, unit) in zip(samples, read, strict=True)]
        return samples

    def match(self, lengths: Sequence[int], unit: str) -> None:
        """Check that samples of these lengths can go together place by place."""
        if len(set(lengths)) > 1:
            kind = "paired samples" if unit == "pair" else f"samples in {unit}s"
            raise CritvalError(f"{kind} must be of equal length, not {either(lengths, 'and')}")
        if differ_in_order(self.samples):
            self.notes.append("The Series have the same labels in different orders, and were matched by position.")

    def _complete(self, samples: list[Numbers], unit: str) -> list[Numbers]:
        self.match([len(sample.floats) for sample in samples], unit)
        complete = np.logical_and.reduce([~np.isnan(sample.floats) for sample in samples])
        self.drop((~complete).sum(), unit, " with a missing value")
        if not complete.any():
            raise CritvalError(f"{self._what(0)} has no complete observations")
        return [sample.kept(complete) for sample in samples]

    def note_rounding(self, floats: NDArray[np.float64], *, about_zero: bool = False) -> None:
        if self.digits is None and self.unit.kind == NUMBERS and (note := rounding_note(floats, about_zero=about_zero)):
            self.notes.append(note)

    def rounded(self, samples: list[Numbers]) -> list[Numbers]:
        """To `digits` places; without that option, as they are, with a note if they seem to need it."""
        if (digits := self.digits) is not None:
            return [rounded(sample, digits) for sample in samples]
        self.note_rounding(np.concatenate([sample.floats for sample in samples]))
        return samples

    def measurements(self, numbers: Numbers) -> NDArray[np.float64]:
        """Finite floats, to hold against a distribution."""
        self.need_distances()
        self.need_finite([numbers])
        if self.unit.words:
            self.notes.append(f"The values are in {self.unit.words}.")
        return numbers.floats + self.unit.origin

    def note_degenerate(self, cause: str = ALL_EQUAL) -> None:
        self.degenerate = True
        self.notes.append(degenerate_note(cause))

    def note_ties(self, pooled: Pooled, treatment: str = "the null distribution is conditional on the ties") -> None:
        self.ties = [pooled.counts]
        self.tied = int(pooled.counts[pooled.counts > 1].sum())
        if self.tied:
            self.notes.append(f"{self.tied:,} observations are tied; {treatment}.")

    def pooled(self, samples: Sequence[NDArray[Any]]) -> Pooled:
        """The samples ranked together, with a note if all their values are equal."""
        pooled = Pooled(samples)
        if len(pooled.counts) == 1:
            self.note_degenerate()
        return pooled

    def symbols(self, enough: Callable[[int], bool], named: str | None = None) -> Symbols:
        """One sample of outcomes. The arguments are those of `symbols_of`."""
        self.count_samples(1)
        sample = list(self.samples[0]) if isinstance(self.samples[0], str) else self.samples[0]
        symbols = symbols_of(items(sample, "the sample"), enough, named)
        self.drop(symbols.missing, "missing value")
        self.notes += symbols.notes
        if not symbols.counts.any():
            raise CritvalError("the sample has no observations")
        return symbols
