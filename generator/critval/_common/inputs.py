"""Reading what a caller wrote: numbers as exact decimals, levels, counts and choices."""

from __future__ import annotations

import numbers
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal, InvalidOperation, localcontext
from fractions import Fraction
from typing import Any, TypeAlias

from .._errors import CritvalError
from .words import brief, either

# ---- A fraction that f-strings can format, which Python's own cannot before 3.12


class Ratio(Fraction):
    __slots__ = ()

    def __repr__(self) -> str:
        return f"Fraction({self.numerator}, {self.denominator})"

    def __format__(self, spec: str, /) -> str:
        if not spec or (sys.version_info >= (3, 12) and spec[-1] in "eEfFgG%"):
            return super().__format__(spec)
        if spec[-1] in "fF%" and not set(spec) & set("_#"):  # The true value is rounded, not its float.
            with localcontext(Context(prec=400 + self.numerator.bit_length())):
                return format(Decimal(self.numerator) / self.denominator, spec)
        if spec[-1] in "eEfFgGn%" or set(spec) & set(".,+") or spec.startswith("0"):
            return format(float(self), spec)
        return format(str(self), spec if set(spec) & set("<>^") else ">" + spec)


def formattable(value: Any) -> Any:
    return Ratio(value) if isinstance(value, Fraction) else value


# ---- Numbers, levels, counts and choices

Exact: TypeAlias = int | Fraction
Number: TypeAlias = int | Fraction | float
Written: TypeAlias = int | Fraction | float | Decimal | str

TWO_SIDED, LESS, GREATER = ALTERNATIVES = ("two-sided", "less", "greater")
HALF = Fraction(1, 2)

# Wider than float64, and small enough that "1e999999999" is refused instead of expanded.
_LARGEST_EXPONENT = 2000


def spelling(name: object) -> str:
    """Fold letter case and punctuation, so that "Mann_Whitney" and "mann-whitney" compare equal."""
    return re.sub(r"[\W_]+", "", str(name).casefold())


def simplest(value: Fraction) -> Exact:
    return value.numerator if value.denominator == 1 else Ratio(value)


def exact(value: Any, what: str) -> Fraction:
    """The number that the caller wrote: the float 0.1 is one tenth, not its binary neighbour."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        top, slash, bottom = str(value).strip().replace("−", "-").partition("/")
        return _decimal(top) / _decimal(bottom) if slash else _decimal(top)
    except (InvalidOperation, ValueError, ZeroDivisionError):
        raise CritvalError(f"{what} must be a finite number, not {brief(value)}") from None


def _decimal(text: str) -> Fraction:
    number = Decimal(text)
    if not number.is_finite() or abs(number.adjusted()) > _LARGEST_EXPONENT:
        raise ValueError(text)
    return Fraction(number)


def probability(value: Any, what: str = "alpha") -> Fraction:
    """A probability strictly between 0 and 1, written as 0.05, "0.05", "5%" or 1/20."""
    if isinstance(value, str) and value.strip().endswith("%"):
        number = exact(value.strip()[:-1], what) / 100
    else:
        number = exact(value, what)
    if not 0 < number < 1:
        may_be_percent = 1 <= number < 100 and "%" not in str(value)
        hint = (
            f"; for {float(number):g} per cent, write {float(number / 100):g} or '{float(number):g}%'" * may_be_percent
        )
        raise CritvalError(f"{what} must lie strictly between 0 and 1, not {brief(value)}{hint}")
    return number


def proportion(value: Any, what: str) -> Fraction:
    """A probability short enough to raise to large powers exactly."""
    number = probability(value, what)
    if number.denominator > 10**100:
        raise CritvalError(f"{what} may have at most 100 decimal places, not {brief(value)}")
    return number


def count(value: Any, what: str, least: int = 1) -> int:
    number = exact(value, what)
    if number.denominator != 1 or number < least:
        raise CritvalError(f"{what} must be a whole number of at least {least}, not {brief(value)}")
    return number.numerator


def several(values: Any) -> list[Any]:
    """One value or many, as a list."""
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0:
        return [values]
    return list(values)


def choice(value: object, what: str, choices: Sequence[str], aliases: Mapping[str, str] | None = None) -> str:
    known = {spelling(name): name for name in choices} | {spelling(k): v for k, v in (aliases or {}).items()}
    if spelling(value) not in known:
        raise CritvalError(f"{what} must be {either(choices)}, not {brief(value)}")
    return known[spelling(value)]
