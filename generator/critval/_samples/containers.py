"""The containers that a sample comes in: lists, tallies, and the arrays of NumPy, pandas, polars and Arrow.

A library is known by the module of the object's type, so none is imported.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import count
from .._common.words import brief
from .._errors import CritvalError, LimitError

MOST_OBSERVATIONS = 2_000_000
_MOST_TALLIED = 10**12


class Items(NamedTuple):
    """A sample as a flat array, with nothing rounded on the way."""

    #: Those that the container does not itself mark as missing.
    values: NDArray[Any]
    #: For each place in the sample, whether `values` has an item for it.
    present: NDArray[np.bool_]
    #: Ordered categories, lowest first.
    levels: tuple[Any, ...] | None = None
    #: For tallies, how often each place occurs.
    counts: NDArray[np.int64] | None = None
    #: With `levels`, the place of each value among them. A level may be of another type than its values.
    codes: NDArray[Any] | None = None


def check_size(size: int, what: str) -> None:
    if size > MOST_OBSERVATIONS:
        raise LimitError(f"{what} is past the limit of {MOST_OBSERVATIONS:,} observations")


def items(sample: Any, what: str) -> Items:
    if isinstance(sample, Mapping):
        return _tallies(sample, what)
    library = next((name for kind in type(sample).__mro__ if (name := kind.__module__.split(".")[0]) in _READERS), "")
    listed = isinstance(sample, Iterable) or (library and hasattr(sample, "__len__"))
    if isinstance(sample, (str, bytes, Set)) or not listed or getattr(sample, "ndim", 1) == 0:
        raise CritvalError(f"{what} must be a list, array or Series of observations, not {brief(sample)}")
    if not hasattr(sample, "__len__"):
        sample, library = list(islice(sample, MOST_OBSERVATIONS + 1)), ""
    check_size(len(sample), what)
    if not library and hasattr(sample, "__array__"):
        sample, library = np.asarray(sample), "numpy"
    shape = tuple(getattr(sample, "shape", ()))
    if shape[1:] not in ((), (1,)):
        raise CritvalError(f"{what} must be one-dimensional, not of shape {shape}")
    return _READERS[library](sample) if library else _from_list(sample)


def differ_in_order(samples: Sequence[Any]) -> bool:
    """Whether they are pandas Series that have the same labels, but not in the same order."""
    indexes = [sample.index for sample in samples if hasattr(sample, "iloc")]
    return any(not index.equals(indexes[0]) and set(index) == set(indexes[0]) for index in indexes[1:])


def _tallies(sample: Mapping[Any, Any], what: str) -> Items:
    check_size(len(sample), what)
    counts = [
        times if type(times) is int and times >= 0 else count(times, f"the count of {brief(value)} in {what}", 0)
        for value, times in sample.items()
    ]
    if sum(counts) > _MOST_TALLIED:
        raise LimitError(f"the counts of {what} are past the limit of 10¹² in all")
    return _from_list(sample)._replace(counts=np.array(counts, np.int64))


def _from_list(sample: Any) -> Items:
    array = np.fromiter(sample, object, len(sample))
    types = set(map(type, array))
    if types <= {float}:
        array = array.astype(float)
    elif types == {int} and -(2**63) <= array.min() <= array.max() < 2**63:
        array = array.astype(np.int64)
    return Items(array, np.ones(len(array), bool))


def _from_numpy(sample: Any) -> Items:
    array = np.asarray(sample).reshape(-1)
    if isinstance(sample, np.ma.MaskedArray):
        present = ~np.ma.getmaskarray(sample).reshape(-1)
        return Items(array[present], present)
    return Items(array, np.ones(len(array), bool))


def _from_pandas(sample: Any) -> Items:
    column = sample.iloc[:, 0] if sample.ndim == 2 else sample
    if isinstance(column.dtype, np.dtype):
        return _from_numpy(column)
    array = getattr(column, "array", column)
    if hasattr(array.dtype, "pyarrow_dtype"):
        return _from_arrow(array.__arrow_array__())
    present = ~np.asarray(array.isna())
    levels = tuple(array.categories) if getattr(array.dtype, "ordered", False) else None
    in_utc = f"datetime64[{array.unit}]" if getattr(array.dtype, "tz", None) else None
    values = np.asarray(array[present], getattr(array.dtype, "numpy_dtype", in_utc))
    return Items(values, present, levels, codes=None if levels is None else array.codes[present])


def _from_polars(sample: Any) -> Items:
    column = sample.to_series() if len(sample.shape) == 2 else sample
    kept, kind = column.drop_nulls(), type(column.dtype).__name__
    values = _from_list(kept.to_list()).values if kind.endswith("128") or kept.dtype.is_nested() else kept.to_numpy()
    found = Items(values, column.is_not_null().to_numpy())
    if kind == "Enum":
        return found._replace(levels=tuple(column.dtype.categories), codes=kept.to_physical().to_numpy())
    return found


def _from_arrow(sample: Any) -> Items:
    column = sample.column(0) if hasattr(sample, "num_columns") else sample
    array = column.combine_chunks() if hasattr(column, "chunks") else column
    levels = tuple(array.dictionary.to_pylist()) if getattr(array.type, "ordered", False) else None
    codes = None if levels is None else array.indices.filter(array.dictionary_decode().is_valid()).to_numpy()
    if hasattr(array, "dictionary"):
        array = array.dictionary_decode()
    if getattr(array.type, "extension_name", "") == "pandas.period":
        return _from_pandas(array.to_pandas())
    values, present = (part.to_numpy(zero_copy_only=False) for part in (array.drop_null(), array.is_valid()))
    return Items(values, present, levels, codes=codes)


_READERS = {"numpy": _from_numpy, "pandas": _from_pandas, "polars": _from_polars, "pyarrow": _from_arrow}
