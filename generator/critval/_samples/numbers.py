"""A sample's values as the decimals that the user wrote, with their rounding and their exact differences."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact
from .._common.words import brief
from .._errors import CritvalError, LimitError

# ---- Reading the values

MISSING = frozenset(["", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null"])
# Magnitudes outside this range would overflow, or vanish, in the floats that report a result.
_LARGEST = 1e300
_MOST_GRID_BITS = 2200


def is_missing(item: Any) -> bool:
    if item is None or item is np.ma.masked:
        return True
    if isinstance(item, (int, Fraction)):
        return False
    return math.isnan(item) if isinstance(item, float) else str(item).strip().casefold() in MISSING


class Numbers(NamedTuple):
    """Floats, NaN where missing. Each stands for its shortest decimal, unless `longer` holds the true value."""

    floats: NDArray[np.float64]
    longer: NDArray[Any] | None = None

    @classmethod
    def read(cls, array: NDArray[Any], what: str, present: NDArray[np.bool_] | None = None) -> Numbers:
        """`present` says where in the sample the array's items stand, for messages."""
        places = range(len(array)) if present is None or present.all() else np.flatnonzero(present).tolist()
        if array.dtype.kind == "f" and array.dtype.itemsize <= 8:
            numbers = cls(array if array.dtype == float else array.astype(str).astype(float))
        elif array.dtype.kind in "biu" and np.abs(array.astype(float)).max(initial=0) < 1e15:
            numbers = cls(array.astype(float))
        else:
            listed = array.astype(float if array.dtype.kind == "f" else object)
            pairs = [_read_item(item, what, place + 1) for place, item in zip(places, listed, strict=True)]
            longer = np.array([pair[1] for pair in pairs], object)
            numbers = cls(np.array([pair[0] for pair in pairs]), longer if any(longer) else None)
        too_large = (numbers.floats > _LARGEST) | (numbers.floats < -_LARGEST)
        for at in np.flatnonzero(too_large & np.isfinite(numbers.floats))[:1]:
            raise CritvalError(
                f"item {places[at] + 1} of {what} must be finite and at most {_LARGEST:g}, not {brief(array[at])}"
            )
        return numbers

    def kept(self, keep: NDArray[Any] | slice) -> Numbers:
        return Numbers(self.floats[keep], None if self.longer is None else self.longer[keep])

    def spread(self, present: NDArray[np.bool_]) -> Numbers:
        """These values in the places that are marked, and NaN in the others."""
        if present.all():
            return self
        longer = None if self.longer is None else np.append(self.longer, np.array([None]))
        return Numbers(np.append(self.floats, np.nan), longer).kept(np.where(present, np.cumsum(present) - 1, -1))

    def as_written(self) -> NDArray[Any]:
        """An array that reads as these same numbers."""
        if self.longer is None:
            return self.floats
        return np.array([true or near for near, true in zip(self.floats.tolist(), self.longer, strict=True)], object)

    def finite(self) -> Numbers:
        """With 0 for each infinite value."""
        return self._replace(floats=np.where(np.isinf(self.floats), 0, self.floats))

    def infinite_signs(self) -> NDArray[np.int64]:
        return np.isposinf(self.floats).astype(np.int64) - np.isneginf(self.floats)

    def ratios(self) -> list[tuple[int, int]]:
        longer = [None] * len(self.floats) if self.longer is None else self.longer
        return [
            (true or Decimal(repr(near))).as_integer_ratio()
            for near, true in zip(self.floats.tolist(), longer, strict=True)
        ]


def _read_item(item: Any, what: str, place: int) -> tuple[float, Fraction | None]:
    if isinstance(item, float) or (isinstance(item, (int, np.bool_)) and -(10**15) < int(item) < 10**15):
        return float(item), None
    if is_missing(item):
        return math.nan, None
    if isinstance(item, (Decimal, np.floating)) and str(item).lstrip("-").lower() in ("inf", "infinity"):
        return float(item), None
    if isinstance(item, str):
        try:
            near = float(item)
            if repr(near) == item or (len(item) <= 15 and "e" not in item.lower()):
                return near, None
        except ValueError:
            pass
    number = exact(item, f"item {place} of {what}")
    if abs(number) > 2 * _LARGEST:
        return 2 * _LARGEST, None
    return float(number), None if Fraction(repr(float(number))) == number else number


def on_short_grid(samples: Sequence[Numbers]) -> tuple[list[NDArray[Any]], int] | None:
    """Finite samples as int64 over a power of ten, if 15 digits hold them all."""
    if all(sample.longer is None for sample in samples):
        pooled = np.concatenate([sample.floats for sample in samples])
        largest = float(np.abs(pooled).max(initial=0))
        for unit in (10**places for places in range(23) if largest * 10**places < 1e15):
            # A decimal of up to 15 digits that gives this float is the one that was written.
            if (np.rint(pooled[:50] * unit) / unit == pooled[:50]).all() and (
                np.rint(pooled * unit) / unit == pooled
            ).all():
                return [np.rint(sample.floats * unit).astype(np.int64) for sample in samples], unit
    return None


def on_one_grid(samples: Sequence[Numbers]) -> tuple[list[NDArray[Any]], int]:
    """Finite samples as integers over one denominator: int64 if a few can be added, or else Python integers."""
    if short := on_short_grid(samples):
        return short
    ratios = [sample.ratios() for sample in samples]
    common = 1
    for denominator in {d for sample in ratios for _, d in sample}:
        common = math.lcm(common, denominator)
        if common.bit_length() > _MOST_GRID_BITS:
            raise LimitError("the values have no common denominator of under 660 digits; give them as decimals")
    return [np.array([n * (common // d) for n, d in sample], object) for sample in ratios], common


def comparable(samples: Sequence[Numbers]) -> list[NDArray[Any]]:
    """Arrays that order and tie as the written numbers do."""
    if all(sample.longer is None for sample in samples):
        return [sample.floats for sample in samples]
    grids = on_one_grid([sample.finite() for sample in samples])[0]
    far = 1 + max(np.abs(grid).max(initial=0) for grid in grids)
    return [grid + far * sample.infinite_signs().astype(object) for grid, sample in zip(grids, samples, strict=True)]


# ---- Rounding at the caller's request, and seeing when float arithmetic has broken ties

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


# ---- Exact differences: within pairs, and from a hypothesised value


class Gridded(NamedTuple):
    """Samples as integers over one denominator. An infinite value is a stand-in, far past all the others."""

    samples: list[NDArray[Any]]
    denominator: int
    #: No sum or difference of two finite values is larger. Any with one stand-in is, even when halved twice.
    reach: int

    @classmethod
    def of(cls, finite: Sequence[NDArray[Any]], denominator: int, signs: Sequence[NDArray[np.int64]]) -> Gridded:
        """`signs` is ±1 where a value is infinite, and 0 elsewhere."""
        reach = 2 * max(int(np.abs(sample).max(initial=0)) for sample in finite) + 1
        samples = [
            np.where(sign, sign.astype(sample.dtype) * 16 * reach, sample) if sign.any() else sample
            for sample, sign in zip(finite, signs, strict=True)
        ]
        return cls(samples, denominator, reach)

    def floats(self) -> NDArray[np.float64]:
        """All the finite values."""
        pooled = np.concatenate(self.samples)
        return (pooled[np.abs(pooled) <= self.reach] / self.denominator).astype(float)


def _grid(samples: Sequence[Numbers], mu: Fraction) -> tuple[list[NDArray[Any]], int, list[NDArray[np.int64]]]:
    """The finite values with `mu` taken from the first sample, their denominator, and the signs of the others."""
    centre = Numbers.read(np.array([mu], object), "mu")
    (shift, first, *rest), denominator = on_one_grid([centre, *(sample.finite() for sample in samples)])
    return [first - shift, *rest], denominator, [sample.infinite_signs() for sample in samples]


def shifted(samples: Sequence[Numbers], mu: Fraction) -> Gridded:
    """Independent samples, the first less `mu`."""
    return Gridded.of(*_grid(samples, mu))


def comparable_less(samples: Sequence[Numbers], mu: Fraction) -> list[NDArray[Any]]:
    """Arrays that order and tie as independent samples do, once `mu` is taken from the first of two."""
    if not mu:
        return comparable(samples)
    if abs(mu) <= 1e300:
        floats = [samples[0].floats - float(mu), samples[1].floats]
        if floats_will_do(samples, mu, np.concatenate(floats)):
            return floats
    return shifted(samples, mu).samples


def exact_differences(samples: Sequence[Numbers], mu: Fraction, digits: int | None) -> Gridded:
    """One sample, or the first of two less the second; less `mu`. Equal infinities differ by 0."""
    (values, *second), denominator, (signs, *second_signs) = _grid(samples, mu)
    if second:
        values, signs = values - second[0], np.sign(signs - second_signs[0])
    if digits is not None:
        values, denominator = rounded_grid(values, denominator, digits)
    return Gridded.of([values], denominator, [signs])


def floats_will_do(samples: Sequence[Numbers], mu: Fraction, results: NDArray[np.float64]) -> bool:
    """Whether sums in floats lie too far apart for rounding to reorder them, where exact ones would be slow."""
    if any(sample.longer is not None for sample in samples) or not np.isfinite(results).all():
        return False
    error = 4 * np.spacing(sum(np.abs(sample.floats).max() for sample in samples) + abs(float(mu)))
    return on_short_grid(samples) is None and bool((np.diff(np.sort(results)) > 2 * error).all())
