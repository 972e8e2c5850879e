"""A sample's values as the decimals that the user wrote."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact
from .._common.words import brief
from .._errors import CritvalError, LimitError

MOST_OBSERVATIONS = 2_000_000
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


def items(sample: Any, what: str) -> NDArray[Any]:
    """A sample as a flat array, with nothing rounded on the way."""
    if (
        isinstance(sample, (str, bytes, Mapping, Set))
        or not isinstance(sample, Iterable)
        or getattr(sample, "ndim", 1) == 0
    ):
        raise CritvalError(f"{what} must be a list, array or Series of observations, not {brief(sample)}")
    if not hasattr(sample, "__len__"):
        sample = [item for item, _ in zip(sample, range(MOST_OBSERVATIONS + 1), strict=False)]
    if len(sample) > MOST_OBSERVATIONS:
        raise LimitError(f"{what} is past the limit of {MOST_OBSERVATIONS:,} observations")
    if isinstance(sample, np.ma.MaskedArray):
        sample = np.where(np.ma.getmaskarray(sample), "", sample.data.astype(str))
    elif str(getattr(sample, "dtype", "")).startswith(("Int", "UInt")):  # pandas would turn these into floats.
        sample = sample.astype(object)
    if hasattr(sample, "__array__"):
        array = np.asarray(sample)
    else:
        array = np.fromiter(sample, object, len(sample))
        if set(map(type, array)) <= {float}:
            array = array.astype(float)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise CritvalError(f"{what} must be one-dimensional, not of shape {array.shape}")
    return array


class Numbers(NamedTuple):
    """Floats, NaN where missing. Each stands for its shortest decimal, unless `longer` holds the true value."""

    floats: NDArray[np.float64]
    longer: NDArray[Any] | None = None

    @classmethod
    def read(cls, sample: Any, what: str) -> Numbers:
        array = items(sample, what)
        if array.dtype.kind == "f":
            numbers = cls(array if array.dtype == float else array.astype(str).astype(float))
        elif array.dtype.kind in "biu" and np.abs(array.astype(float)).max(initial=0) < 1e15:
            numbers = cls(array.astype(float))
        else:
            pairs = [_read(item, what, place) for place, item in enumerate(array.astype(object), 1)]
            longer = np.array([pair[1] for pair in pairs], object)
            numbers = cls(np.array([pair[0] for pair in pairs]), longer if any(longer) else None)
        for place in np.flatnonzero(np.abs(numbers.floats) > _LARGEST)[:1]:
            raise CritvalError(
                f"item {place + 1} of {what} must be finite and at most {_LARGEST:g}, not {brief(array[place])}"
            )
        return numbers

    def kept(self, keep: NDArray[np.bool_]) -> Numbers:
        return Numbers(self.floats[keep], None if self.longer is None else self.longer[keep])

    def ratios(self) -> list[tuple[int, int]]:
        longer = [None] * len(self.floats) if self.longer is None else self.longer
        return [
            (true or Decimal(repr(near))).as_integer_ratio()
            for near, true in zip(self.floats.tolist(), longer, strict=True)
        ]


def _read(item: Any, what: str, place: int) -> tuple[float, Fraction | None]:
    if isinstance(item, float) or (isinstance(item, (int, np.bool_)) and -(10**15) < int(item) < 10**15):
        return float(item), None
    if is_missing(item):
        return math.nan, None
    if isinstance(item, str):
        try:
            near = float(item)
            if repr(near) == item or (len(item) <= 15 and "e" not in item.lower()):
                return near, None
        except ValueError:
            pass
    number = exact(item, f"item {place} of {what}")
    if abs(number) > sys.float_info.max:
        return math.inf, None
    return float(number), None if Fraction(repr(float(number))) == number else number


def on_one_grid(samples: Sequence[Numbers]) -> tuple[list[NDArray[Any]], int]:
    """The samples as integers over one denominator: int64 with room to add a few, or else Python integers."""
    if all(sample.longer is None for sample in samples):
        pooled = np.concatenate([sample.floats for sample in samples])
        largest = float(np.abs(pooled).max(initial=0))
        for unit in (10**places for places in range(23) if largest * 10**places < 1e15):
            # A decimal of up to 15 digits that gives this float is the one that was written.
            if (np.rint(pooled[:50] * unit) / unit == pooled[:50]).all() and (
                np.rint(pooled * unit) / unit == pooled
            ).all():
                return [np.rint(sample.floats * unit).astype(np.int64) for sample in samples], unit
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
    return on_one_grid(samples)[0]
