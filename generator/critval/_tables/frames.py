"""Whole tables as pandas DataFrames."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from .._errors import CritvalError
from .._inputs import Written
from .._request import tabulated_statistic
from . import derived, store
from .compute import whole_table
from .plan import Plan
from .shipped import stored_path

_TEXT = pd.Series([""]).dtype


def _column(name: str, column: pa.ChunkedArray) -> Any:
    """Integer columns that can be empty stay integers."""
    if column.type == pa.int64() and name.startswith(("lower", "upper")):
        return pd.arrays.IntegerArray(column.fill_null(0).to_numpy().copy(), column.is_null().to_numpy().copy())
    if pa.types.is_string(column.type) and isinstance(_TEXT, pd.StringDtype):
        return pd.array(column, _TEXT)  # Without a copy, from pandas 3.
    return np.require(column.to_numpy(), requirements="W")


def frame(rules: pa.Table) -> pd.DataFrame:
    return pd.DataFrame({name: _column(name, rules[name]) for name in rules.column_names}, copy=False)


def table(name: str) -> pd.DataFrame:
    """A shipped table, a row for each rule. `quantile-interval` and `ks-sample-size` are tables too."""
    name = found.name if (found := derived.find(name)) else tabulated_statistic(name).name
    path = stored_path(name)
    if path is None:
        raise CritvalError(f"no table of {name} is shipped; compute_table makes one")
    return frame(store.read(path, name))


def compute_table(
    name: str, max_size: int | None = None, alphas: Iterable[Written] | None = None,
    alternatives: Iterable[str] | None = None, **parameters: Any,
) -> pd.DataFrame:  # fmt: skip
    """A freshly computed table, laid out as `table` is. What is left out is as in the shipped one."""
    if found := derived.find(name):
        return frame(found.compute(max_size, alphas, alternatives, parameters))
    return frame(whole_table(Plan.read(tabulated_statistic(name), max_size, alphas, alternatives, parameters)))
