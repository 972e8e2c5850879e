"""What a result is made of: its fields, and the data that it keeps for the figures that are found on demand."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .._common.inputs import Number
from .._errors import CritvalError
from .._samples.containers import MOST_OBSERVATIONS
from .._samples.observations import Kept, Observations
from .._samples.units import CATEGORIES, DATES
from .._statistics import named
from .._statistics.base import Case, Statistic
from .._statistics.findings import Finding, extremes
from .question import About, Answer, p_text, question_of, value_text
from .rule import Rule

if TYPE_CHECKING:
    from .intervals import Interval

# ---- The fields of a result, apart from the methods that put them into words


@dataclass(frozen=True)
class Conclusion(About):
    statistic: Number
    pvalue: float
    method: str
    alpha: float
    rule: Rule | None
    attained: float | None
    reject: bool
    decision: str
    dropped: int
    tied: int
    notes: tuple[str, ...]
    is_bound: bool = False
    standard_error: float | None = None
    parts: tuple[Self, ...] = ()
    large_sample_pvalue: float | None = None


def summary(result: Conclusion) -> str:
    """The statistic and its p-value."""
    answer = p_text(
        result.pvalue, result.is_bound, result.method, result.standard_error, result.alpha, result.large_sample_pvalue
    )
    if result.parts:
        return f"Hunt's Integer test, mean rank {value_text(result.statistic)}, {answer}"
    return f"{question_of(result).symbol} = {value_text(result.statistic)}, {answer}"


# ---- Each sample in a few figures


@dataclass(frozen=True)
class Group(Answer):
    """One sample. `Result` describes the fields."""

    name: str
    size: int
    median: float | None = None
    q1: float | None = None
    q3: float | None = None
    successes: int | None = None
    unit: str | None = None
    labels: tuple[str, ...] | None = None

    def _lines(self) -> list[str]:
        if self.successes is not None:
            return [f"{self.name}: success in {self.successes:,} of {self.size:,} ({self.successes / self.size:.1%})"]
        q1, median, q3 = quartile_texts(self)
        return [f"{self.name}: n = {self.size:,}, median {median}, quartiles {q1} to {q3}"]


def figure(value: Number | None) -> str:
    """A value on the data's scale."""
    if value is None or math.isnan(value):
        return "undefined"
    rounded = f"{float(value):.15g}"
    if len(rounded.lstrip("-0.")) > 12 and abs(float(value)) < 1e6:  # No one wrote so many digits.
        rounded = f"{float(value):.7g}"
    return rounded.replace("inf", "∞").replace("-", "−")


def quartile_texts(group: Group) -> tuple[str, ...]:
    unit = f" {group.unit}" if group.unit else ""
    return group.labels or (figure(group.q1), figure(group.median) + unit, figure(group.q3) + unit)


def _between(low: float, high: float, quarters: int) -> Fraction | float:
    """Worked in the decimals that were written. It is NaN between the two infinities."""
    if not quarters:
        high = low
    if math.isinf(low) or math.isinf(high):
        return low + high
    return (Fraction(repr(low)) * (4 - quarters) + Fraction(repr(high)) * quarters) / 4


def described(name: str, sample: Kept) -> Group:
    """Quartiles are type 7 of Hyndman and Fan (1996), as in R and NumPy."""
    values, counts, unit = sample.numbers.floats, sample.counts, sample.unit
    size = sample.size
    places = [divmod((size - 1) * quarter, 4) for quarter in (1, 2, 3)]
    ranks = np.minimum([[whole, whole + 1] for whole, _ in places], size - 1)
    if counts is None:
        neighbours = np.sort(values)[ranks]
    else:
        order = np.argsort(values)
        neighbours = values[order][np.cumsum(counts[order]).searchsorted(ranks, "right")]
    quartiles = [
        _between(low, high, quarters) + unit.origin
        for (low, high), (_, quarters) in zip(neighbours.tolist(), places, strict=True)
    ]
    labels = tuple(unit.label(Fraction(q)) for q in quartiles) if unit.kind in (DATES, CATEGORIES) else None
    q1, median, q3 = (None if math.isnan(q) else float(q) for q in quartiles)
    return Group(name=name, size=size, median=median, q1=q1, q3=q3, unit=unit.words, labels=labels)


# ---- What a result keeps of its data, and the figures that are worked out from them on demand

# Past so many observations an interval can take longer than the test, and is found only when it is named.
_QUICK_MEASUREMENTS, _QUICK_OUTCOMES = 10_000, 10_000_000


def names_of(samples: Sequence[Any]) -> list[str]:
    """Each sample's own name, as a Series has; or else an empty one."""
    names = [getattr(sample, "name", None) for sample in samples]
    return [str(name) if isinstance(name, (str, int)) else "" for name in names]


@dataclass(frozen=True, eq=False)
class Evidence:
    name: str
    variant: str | None
    data: Observations
    value: Number
    case: Case
    alpha: Fraction
    #: Runs the test again, for a picture: its law may be far too large to keep.
    again: Callable[[], Any] | None = None

    def __getstate__(self) -> dict[str, Any]:
        """The caller's own objects, which `again` holds, may not pickle."""
        return vars(self) | {"again": None}

    @property
    def statistic(self) -> Statistic:
        statistic = named(self.name)
        return statistic.variants[self.variant] if self.variant else statistic

    @cached_property
    def names(self) -> list[str]:
        """Names that do not tell the samples apart, as two slices of one column have, give way to numbers."""
        count = len(self.data.outcomes or self.data.kept)
        numbered = [f"sample {place + 1}" for place in range(count)]
        if len(self.data.names) != count:
            return numbered
        names = [" ".join(name.split()) or number for name, number in zip(self.data.names, numbered, strict=True)]
        return names if len(set(names)) == count else numbered

    @cached_property
    def finding(self) -> Finding:
        return self.statistic.finding(self.data, self.value, self.case)

    @cached_property
    def groups(self) -> tuple[Group, ...] | None:
        if self.data.outcomes:
            pairs = zip(self.names, self.data.outcomes, strict=True)
            return tuple(Group(name, size, successes=successes) for name, (successes, size) in pairs)
        if not self.statistic.design.measured:
            return None
        return tuple(map(described, self.names, self.data.kept)) or None

    @property
    def _has_interval(self) -> bool:
        """Ordered categories have no shift, and tallies may stand for more values than can be listed."""
        kept = self.data.kept
        if self.finding.interval is None or (self.data.unit.kind == CATEGORIES and len(kept) > 1):
            return False
        return all(sample.size <= MOST_OBSERVATIONS for sample in kept)

    @cached_property
    def interval(self) -> Interval | None:
        """None also where too many values are infinite, or the sizes are past a limit."""
        from .critical_values import computed_rule
        from .intervals import OF_COUNTS, interval_of, odds_interval

        kind, data = self.finding.interval, self.data
        if kind is None or not self._has_interval:
            return None
        try:
            if kind in OF_COUNTS:
                return replace(odds_interval(kind, data.table, self.alpha, data.alternative), dropped=data.dropped)
            return interval_of(kind, data, self.alpha, find=computed_rule)
        except CritvalError:
            return None

    @property
    def direction(self) -> str | None:
        """The statistic's own; or else, where samples share a scale, how their medians compare."""
        medians = [group.median for group in self.groups or () if group.median is not None]
        if self.finding.direction or self.data.degenerate or not self.statistic.design.one_scale:
            return self.finding.direction
        return extremes(medians, "median") if len(medians) == len(self.names) > 1 else None

    @property
    def interval_is_slow(self) -> bool:
        if not self._has_interval:
            return False
        if self.data.table:
            return sum(map(sum, self.data.table)) > _QUICK_OUTCOMES
        return sum(sample.size for sample in self.data.kept) > _QUICK_MEASUREMENTS

    @property
    def quick_interval(self) -> Interval | None:
        return None if self.interval_is_slow else self.interval

    @property
    def mu(self) -> str:
        """The hypothesised median or shift, written as the samples' medians are."""
        if self.data.options.mu is None:
            return "0"
        unit = self.data.unit if len(self.data.kept) == 1 else self.data.unit.of_differences()
        mu = self.data.mu(unit) + unit.origin
        if unit.kind in (DATES, CATEGORIES):
            return unit.label(mu)
        return f"{figure(mu)} {unit.name}" if mu and unit.name else figure(mu)
