"""Rounding at the caller's request, and seeing when float arithmetic has broken ties."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact
from .._common.words import brief
from .._errors import CritvalError
from .numbers import Numbers

# Powers of ten up to this are exact as floats.
_MOST_DIGITS = 22


def read_digits(value: Any) -> int | None:
    if value is None:
        return None
    digits = exact(value, "digits")
    if digits.denominator != 1 or abs(digits) > _MOST_DIGITS:
        raise CritvalError(f"digits must be a whole number from -{_MOST_DIGITS} to {_MOST_DIGITS}, not {brief(value)}")
    return int(digits)


def rounded(numbers: Numbers, digits: int) -> Numbers:
    """The decimals that were written, to `digits` places. A half goes to the even digit."""
    floats = numbers.floats.copy()
    with np.errstate(all="ignore"):
        scaled = np.abs(floats * 10.0**digits)
        clear = np.abs(scaled % 1 - 0.5) > scaled * 1e-15
    floats[clear] = np.round(floats[clear], digits)
    doubtful = ~clear & np.isfinite(floats)
    exactly = [round(Fraction(*ratio), digits) for ratio in numbers.kept(doubtful).ratios()]
    rest = Numbers.read(np.array(exactly, object), "the rounded values").spread(doubtful)
    return Numbers(np.where(doubtful, rest.floats, floats), rest.longer)


def rounded_grid(values: NDArray[Any], denominator: int, digits: int) -> tuple[NDArray[Any], int]:
    """The same, for integers over a denominator."""
    step = Fraction(10) ** -digits
    top, bottom = (1 / (step * denominator)).as_integer_ratio()
    if bottom == 1:
        return values, denominator
    if max(top * (int(np.abs(values).max(initial=0)) + 1), bottom * step.numerator) > 10**16:
        values = values.astype(object)
    whole, rest = values * top // bottom, values * top % bottom
    whole = whole + ((2 * rest > bottom) | ((2 * rest == bottom) & (whole % 2 == 1)))
    return whole * step.numerator, step.denominator


def _is_long(value: float) -> bool:
    return float(f"{value:.13g}") != value


def rounding_note(floats: NDArray[np.float64], *, about_zero: bool = False) -> str | None:
    """A warning, if two values are far closer than chance would put them and have the digits of a float's error.

    With `about_zero` the values are differences: their signs are set aside, and they may have missed zero.
    """
    values = np.append(np.abs(floats), 0) if about_zero else floats
    values = values[np.isfinite(values)]
    values.sort()
    if (repeats := values[1:] == values[:-1]).any():
        values = values[np.append(True, ~repeats)]
    if len(values) < 2:
        return None
    gaps, share = np.diff(values), min(1e-9, 1e-4 / len(values) ** 2)
    largest = max(values[-1], -values[0])
    close = gaps <= max(share * largest, 4 * np.spacing(largest))
    sizes = np.abs(values[1:][close])
    close[close.copy()] = gaps[close] <= np.maximum(
        share * np.minimum(sizes, values[-1] - values[0]), 4 * np.spacing(sizes)
    )
    # What is left when nearly equal floats cancel has only a few bits.
    if about_zero and gaps[0] <= 1e-9 * max(values[-1], 1e-3) and (math.frexp(gaps[0])[0] * 256).is_integer():
        close[0] = True
    for place in np.flatnonzero(close)[:100]:
        low, high = values[place : place + 2].tolist()
        if _is_long(low) or _is_long(high):
            digits = min(_MOST_DIGITS, math.floor(-math.log10(gaps[close].max())) - 3)
            return (
                f"Some values differ only by rounding error, such as {low!r} and {high!r}, and are not counted as "
                f"equal. If they should be, give digits={digits} (--digits {digits})."
            )
    return None
