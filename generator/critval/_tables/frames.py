"""Whole tables as pandas DataFrames."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd
import pyarrow as pa

from .._errors import CritvalError
from .._inputs import Written
from .._request import tabulated_statistic
from . import derived, store
from .compute import whole_table
from .plan import Plan
from .shipped import stored_path


def _frame(rules: pa.Table) -> pd.DataFrame:
    """Integer columns that can be empty stay integers."""
    gappy = [f.name for f in rules.schema if f.type == pa.int64() and f.name.startswith(("lower", "upper"))]
    frame = rules.drop_columns(gappy).to_pandas()
    integers = rules.select(gappy).to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
    for name in gappy:
        frame.insert(rules.column_names.index(name), name, integers[name])
    return frame


def table(name: str) -> pd.DataFrame:
    """A shipped table, a row for each rule. `quantile-interval` and `ks-sample-size` are tables too."""
    name = found.name if (found := derived.find(name)) else tabulated_statistic(name).name
    path = stored_path(name)
    if path is None:
        raise CritvalError(f"no table of {name} is shipped; compute_table makes one")
    return _frame(store.read(path, name))


def compute_table(
    name: str, max_size: int | None = None, alphas: Iterable[Written] | None = None,
    alternatives: Iterable[str] | None = None, **parameters: Any,
) -> pd.DataFrame:  # fmt: skip
    """A freshly computed table, laid out as `table` is. What is left out is as in the shipped one."""
    if found := derived.find(name):
        return _frame(found.compute(max_size, alphas, alternatives, parameters))
    return _frame(whole_table(Plan.read(tabulated_statistic(name), max_size, alphas, alternatives, parameters)))
