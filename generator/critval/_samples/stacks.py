"""One argument of many tests: a matrix, a data frame, a list of samples, or one sample that serves them all."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence, Sized
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._errors import CritvalError
from .containers import MOST_OBSERVATIONS, items
from .units import NUMBERS, measured

# Floats hold every integer below the first, and a test takes none above the second.
_WHOLE, _LARGEST = 1e15, 1e300
# Rows of unequal lengths are padded to a matrix only while it has at most this many cells for each value.
_MOST_PADDING = 20


class Matrix(NamedTuple):
    """A row for each test, NaN where a value is missing or the row has ended."""

    floats: NDArray[np.float64]
    lengths: NDArray[np.int64]
    #: The rows that the floats stand for exactly.
    plain: NDArray[np.bool_]

    def repeated(self, tests: int) -> Matrix:
        floats = np.broadcast_to(self.floats, (tests, self.floats.shape[1]))
        return Matrix(floats, np.broadcast_to(self.lengths, tests), np.broadcast_to(self.plain, tests))


class Stack(NamedTuple):
    tests: int
    #: One test's sample, as the caller would give it alone.
    sample: Callable[[int], Any]
    #: None if the samples cannot be held as one.
    matrix: Callable[[], Matrix | None]
    #: The tests' labels, if it came from pandas.
    index: Any = None


def _is_sample(item: Any) -> bool:
    return isinstance(item, Sized) and not isinstance(item, (str, bytes)) and getattr(item, "ndim", 1) > 0


def _plain_floats(sample: Any) -> NDArray[np.float64] | None:
    if isinstance(sample, Mapping):
        return None
    try:
        (numbers,), unit = measured([items(sample, "a sample")], ["a sample"])
    except CritvalError:
        return None
    return numbers.floats if unit.kind == NUMBERS and numbers.longer is None else None


def _within(floats: NDArray[np.float64], largest: float) -> NDArray[np.bool_]:
    within = np.ones(len(floats), bool)
    within[np.flatnonzero((np.abs(floats) >= largest) & np.isfinite(floats)) // floats.shape[1]] = False
    return within


def _padded(values: NDArray[np.float64], lengths: NDArray[np.int64]) -> NDArray[np.float64]:
    floats = np.full((len(lengths), lengths.max(initial=0)), np.nan)
    floats[np.arange(floats.shape[1]) < lengths[:, None]] = values
    return floats


def _matrix_of_samples(samples: Sequence[Any]) -> Matrix | None:
    lengths = np.array([len(sample) if _is_sample(sample) else 0 for sample in samples], np.int64)
    longest = int(lengths.max(initial=0))
    if not 0 < longest <= MOST_OBSERVATIONS or longest * len(samples) > _MOST_PADDING * max(lengths.sum(), 10**5):
        return None
    if set(map(type, samples)) <= {list, tuple}:
        values = list(chain.from_iterable(samples))
        if _fit_floats(values):
            floats = _padded(np.array(values, float), lengths)
            return Matrix(floats, lengths, _within(floats, _LARGEST))
    read = [_plain_floats(sample) if length else None for sample, length in zip(samples, lengths, strict=True)]
    plain = np.array([row is not None for row in read])
    floats = _padded(np.concatenate([[], *(row for row in read if row is not None)]), np.where(plain, lengths, 0))
    return Matrix(floats, lengths, plain)


def _fit_floats(values: list[Any]) -> bool:
    types = set(map(type, values))
    is_exact = int not in types or all(abs(value) < _WHOLE for value in values if type(value) is int)
    return is_exact and types <= {float, int, type(None)}


def _matrix_of_array(array: NDArray[Any]) -> Matrix | None:
    if array.dtype.kind not in "biuf" or array.dtype.itemsize > 8 or not 0 < array.shape[1] <= MOST_OBSERVATIONS:
        return _matrix_of_samples(array.tolist() if array.dtype == object else list(array))
    values = np.ma.getdata(array)
    if array.dtype.kind == "f" and array.dtype != float:  # A short float stands for its own shortest decimal.
        distinct, places = np.unique(values, return_inverse=True)
        values = distinct.astype(str).astype(float)[places].reshape(array.shape)
    floats = np.ascontiguousarray(values, float)
    if np.ma.is_masked(array):
        floats = np.where(np.ma.getmaskarray(array), np.nan, floats)
    plain = _within(floats, _LARGEST if array.dtype.kind == "f" else _WHOLE)
    return Matrix(floats, np.full(len(array), array.shape[1]), plain)


def _of_array(array: NDArray[Any], axis: int) -> Stack:
    rows = array if axis else array.T
    return Stack(len(rows), rows.__getitem__, lambda: _matrix_of_array(rows))


def _of_samples(samples: Sequence[Any]) -> Stack:
    return Stack(len(samples), samples.__getitem__, lambda: _matrix_of_samples(samples))


def _of_frame(frame: Any, axis: int) -> Stack:
    kinds = set(frame.dtypes)
    if len(kinds) == 1 and isinstance(next(iter(kinds)), np.dtype):
        return _of_array(frame.to_numpy(), axis)
    columns = [column for _, column in frame.items()]
    if not axis:
        return _of_samples(columns)
    if kinds and all(kind.kind in "iuf" for kind in kinds):
        read = [np.full(len(frame), np.nan) if column.isna().all() else _plain_floats(column) for column in columns]
        if all(column is not None for column in read):
            return _of_array(np.array(read), 0)
    if len(kinds) == 1:  # Rows keep their kind, such as ordered categories.
        return _of_samples([frame.iloc[row] for row in range(len(frame))])
    return _of_array(frame.astype(object).to_numpy(), 1)


def _of_nested(samples: list[Any], axis: int, what: str) -> Stack:
    if axis:
        return _of_samples(samples)
    if not all(map(_is_sample, samples)) or len(set(map(len, samples))) > 1:
        raise CritvalError(f"with axis=0 the rows of {what} must be of one length; pad them with None")
    return _of_samples(list(zip(*samples, strict=True)))


def stack_of(given: Any, axis: int, what: str) -> Stack:
    """`axis` is the one along which a test's observations run."""
    if hasattr(given, "to_pandas") and len(getattr(given, "shape", ())) == 2:
        return stack_of(given.to_pandas(), axis, what)._replace(index=None)
    if hasattr(given, "iloc") and given.ndim == 2:
        return _of_frame(given, axis)._replace(index=given.axes[1 - axis])
    if getattr(given, "ndim", 1) > 2:
        raise CritvalError(f"{what} must have one or two dimensions, not shape {tuple(given.shape)}")
    if getattr(given, "ndim", 1) == 2:
        return _of_array(given if isinstance(given, np.ma.MaskedArray) else np.asarray(given), axis)
    if isinstance(given, Iterator):
        given = list(given)
    if _is_sample(given) and not isinstance(given, Mapping):
        listed = given.to_pylist() if hasattr(given, "to_pylist") else list(given)
        if any(map(_is_sample, listed)):
            return _of_nested(listed, axis, what)._replace(index=given.index if hasattr(given, "iloc") else None)
    return _of_samples([given])
