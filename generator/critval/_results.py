"""The answers that critval gives, and how they read."""

from __future__ import annotations

import html
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any

from ._decimals import plain, probability_text, safe_decimal, significant, supported_places, terminating
from ._inputs import TWO_SIDED, Exact, Number, Written, exact, simplest
from ._laws.base import HIGH, LOW
from ._statistics import STATISTICS
from ._statistics.base import Case, Statistic

SIGNS = {LOW: "≤", HIGH: "≥"}


def jsonable(value: Any) -> Any:
    if isinstance(value, Answer):
        return value.to_dict()
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else float(value)
    if isinstance(value, Mapping):
        return {key: jsonable(item) for key, item in value.items()}
    return [jsonable(item) for item in value] if isinstance(value, (tuple, list)) else value


class Answer:
    """A result that prints as sentences, displays in Jupyter and converts to JSON."""

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON types. A fraction becomes the nearest float."""
        names = [item.name for item in fields(self) if not item.name.startswith("_")]  # type: ignore[arg-type]
        return {name: jsonable(getattr(self, name)) for name in names}

    def _lines(self) -> list[str]:
        """The answer first, then what it is about."""
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        first, *rest = map(html.escape, self._lines())
        return f"<p><strong>{first}</strong>{''.join(f'<br>{line}' for line in rest)}</p>"


def parameters_of(statistic: Statistic, case: Case) -> dict[str, Any]:
    return {statistic.parameter.name: case.parameter} if statistic.parameter else {}


def parameter_text(value: Any) -> str:
    return value if isinstance(value, str) else plain(value)


def sizes_text(statistic: Statistic, sizes: tuple[int, ...], parameters: Mapping[str, Any]) -> str:
    parts = [f"{name} = {size:,}" for name, size in zip(statistic.size_names, sizes, strict=False)]
    parts = parts or ["sizes " + ", ".join(map(str, sizes))]
    for name, value in parameters.items():
        parts.append(f"{name} as given" if isinstance(value, tuple) else f"{name} = {parameter_text(value)}")
    return ", ".join(parts)


def value_text(value: Number) -> str:
    """An observed value: exactly where that is short, with a decimal beside a fraction."""
    if isinstance(value, float) or value.denominator == 1:
        return plain(value)
    short = terminating(value, 6)
    return short or (f"{value} ≈ {float(value):.6g}" if value.denominator < 10**7 else f"{float(value):.6g}")


@dataclass(frozen=True)
class About(Answer):
    """Which test, at which sizes, against which alternative."""

    name: str
    sizes: tuple[int, ...]
    parameters: Mapping[str, Any] = field(hash=False)
    alternative: str

    @property
    def _statistic(self) -> Statistic:
        return STATISTICS[self.name]

    @property
    def _case(self) -> Case:
        parameter = next(iter(self.parameters.values()), None)
        return Case(self.sizes, parameter, self._statistic.is_one_sided(self.alternative))

    @property
    def _symbol(self) -> str:
        return self._statistic.symbol_for(self.alternative, self._case.parameter)

    def _context(self, alpha: float | None = None) -> list[str]:
        statistic = self._statistic
        at = "" if alpha is None else f", α = {plain(Fraction(str(alpha))) if alpha > 1e-9 else alpha}"
        kind = (
            ""
            if len(statistic.hypotheses) == 1
            else " (two-sided)"
            if self.alternative == TWO_SIDED
            else " (one-sided)"
        )
        return [
            f"{statistic.title}, {sizes_text(statistic, self.sizes, self.parameters)}{at}.",
            f"Alternative{kind}: {statistic.hypotheses[self.alternative]}.",
        ]


def method_text(method: str, standard_error: float | None, error_bound: float | None) -> str:
    if standard_error is not None:
        return f"{method}, standard error {significant(standard_error, 2)}"
    return method if error_bound is None else f"{method}, bounds within {error_bound:.2g}"


@dataclass(frozen=True)
class Rule(About):
    """Reject when the statistic is ≤ `lower` or ≥ `upper`. A bound is None where there is no such region."""

    alpha: float
    lower: Number | None
    upper: Number | None
    #: The true size of the whole rule. None only for an approximate rule whose exact law is out of reach.
    attained: float | None
    method: str
    #: Of a simulated bound.
    standard_error: float | None = None
    #: How far a numerical bound may be from the truth.
    error_bound: float | None = None
    # On each side, the nearest attainable value that does not reject.
    _accepted: tuple[Exact | None, Exact | None] = field(default=(None, None), repr=False, compare=False)

    def rejects(self, statistic: Written) -> bool:
        """Whether this value of the statistic is in the rejection region."""
        value = exact(statistic, "the statistic")
        for side, bound in self._bounds().items():
            # A float cannot hold 5/6, so it is compared with the float of the bound.
            slack = 1e-12 * abs(bound) if isinstance(statistic, float) and isinstance(bound, Fraction) else 0
            if side * ((float(value) if isinstance(bound, float) else value) - bound) >= -slack:
                return True
        return False

    def to_dict(self) -> dict[str, Any]:
        bounds = {"lower_exact": self.lower, "upper_exact": self.upper}
        texts = {key: str(bound) if isinstance(bound, (int, Fraction)) else None for key, bound in bounds.items()}
        return super().to_dict() | texts | {"text": str(self)}

    def _bounds(self) -> dict[int, Number]:
        return {side: bound for side, bound in ((LOW, self.lower), (HIGH, self.upper)) if bound is not None}

    def _marks(self, values: Any) -> Any:
        """Which of an array of floats are in the rejection region."""
        bounds = {LOW: -math.inf, HIGH: math.inf} | self._bounds()
        return (values <= float(bounds[LOW])) | (values >= float(bounds[HIGH]))

    def _decimal(self, side: int) -> str:
        """The bound as a table prints it: a decimal that decides as the bound itself does."""
        bound, places = self._bounds()[side], self._statistic.places
        if isinstance(bound, float) or (self.method == "approximate" and bound.denominator >= 10**7):
            if self._statistic.discrete:
                return f"{float(bound):.{max(6, len(str(int(abs(float(bound))))) + 2)}g}"
            if self.standard_error is not None:
                places = supported_places(self.standard_error)
            elif 0 < bound < 0.01:
                places = 3 - math.floor(math.log10(bound))
            return f"{float(bound):.{places}f}"
        if not places and (whole := terminating(bound, 4)):
            return whole
        return safe_decimal(bound, self._accepted[side == HIGH], upper=side == HIGH, places=places)

    def _decimals(self) -> list[str]:
        """The lower bound and the upper, each empty if there is none."""
        return [self._decimal(side) if side in self._bounds() else "" for side in (LOW, HIGH)]

    def _bound_text(self, side: int) -> str:
        bound = self._bounds()[side]
        if isinstance(bound, float) or self.error_bound or bound.denominator >= 10**7:
            return self._decimal(side)
        whole = terminating(bound, 6)
        if whole and (bound.denominator == 1 or not self._statistic.places):
            return whole
        return f"{bound} = {whole}" if whole else f"{bound} ≈ {self._decimal(side)}"

    def __str__(self) -> str:
        tails = [f"{self._symbol} {SIGNS[side]} {self._bound_text(side)}" for side in self._bounds()]
        action = f"Reject when {' or '.join(tails)}" if tails else f"No value of {self._symbol} rejects at this level"
        if self.attained is None:
            return f"{action} ({self.method}; the true level is out of exact reach)"
        kind = "true" if self.method == "approximate" else "attained"
        level = probability_text(self.attained, self.alpha, 3)
        return f"{action} ({kind} level {level}, {method_text(self.method, self.standard_error, self.error_bound)})"

    def _lines(self) -> list[str]:
        return [str(self), *self._context(self.alpha)]


def p_text(pvalue: float, is_bound: bool, method: str, standard_error: float | None, alpha: float | None = None) -> str:
    figure = probability_text(pvalue * 1.001 if is_bound else pvalue, alpha)  # A bound is never rounded down.
    return f"p {'≤' if is_bound else '='} {figure} ({method_text(method, standard_error, None)})"


@dataclass(frozen=True)
class PValue(About):
    statistic: Number
    pvalue: float
    method: str
    #: Whether `pvalue` is only an upper bound, as it is below the range of floats.
    is_bound: bool = False
    #: Of a simulated p-value.
    standard_error: float | None = None
    notes: tuple[str, ...] = ()

    def __float__(self) -> float:
        return self.pvalue

    def _lines(self) -> list[str]:
        answer = p_text(self.pvalue, self.is_bound, self.method, self.standard_error)
        return [f"{self._symbol} = {value_text(self.statistic)}, {answer}", *self._context(), *self.notes]


@dataclass(frozen=True)
class Moments(Answer):
    mean: Exact
    variance: Exact
    #: The third central moment and Pearson's β₁ = third²/variance³; given for Lehmann's T.
    third: Exact | None = None
    beta1: Exact | None = None

    def _lines(self) -> list[str]:
        named = {"Mean": self.mean, "variance": self.variance, "third central moment": self.third, "β₁": self.beta1}
        return [", ".join(f"{name} {value_text(value)}" for name, value in named.items() if value is not None)]


@dataclass(frozen=True, repr=False)
class Distribution(Answer):
    """`counts[i]` of the `total` equally likely arrangements give the value `support[i]`."""

    name: str
    sizes: tuple[int, ...]
    support: list[Exact]
    counts: list[int]
    total: int
    #: `numerical` where irrational scores were rounded.
    method: str = "exact"

    def _moment(self, power: int) -> Fraction:
        return Fraction(sum(value**power * c for value, c in zip(self.support, self.counts, strict=True)), self.total)

    @property
    def mean(self) -> Exact:
        return simplest(self._moment(1))

    @property
    def variance(self) -> Exact:
        return simplest(self._moment(2) - self._moment(1) ** 2)

    def _lines(self) -> list[str]:
        total = f"{self.total:,}" if self.total < 10**30 else f"about 2^{self.total.bit_length()}"
        ends = f"from {value_text(self.support[0])} to {value_text(self.support[-1])}"
        return [
            f"Null distribution of {self.name} at {self.sizes}",
            f"{len(self.support):,} values {ends}; {total} arrangements.",
        ]

    def __repr__(self) -> str:
        return f"<{': '.join(self._lines())}>"
