"""Reading rules back from stored tables."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from .._errors import CritvalError
from .._files import shipped
from .._laws.base import HIGH, LOW, NEVER, Cut
from .._results import Rule
from .._rules import assemble
from .._statistics.base import Case, Statistic
from . import store

TABLES_VARIABLE = "CRITVAL_TABLES"


def stored_path(name: str) -> Path | None:
    """The table in the user's own folder if there is one, else the shipped one."""
    folders = [shipped("tables")]
    if own := os.environ.get(TABLES_VARIABLE):
        if not Path(own).is_dir():
            raise CritvalError(f"{TABLES_VARIABLE} names {own}, which is not a folder")
        folders.insert(0, Path(own))
    return next((path for folder in folders if (path := folder / f"{name}.parquet").exists()), None)


def rule_of_row(statistic: Statistic, case: Case, row: Mapping[str, Any]) -> Rule:
    error = row.get("standard_error")
    cuts = {
        side: Cut(row.get(f"{name}_numerator", row[name]), row.get(f"{name}_accepted"), NEVER, error)
        for side, name in ((LOW, "lower"), (HIGH, "upper"))
    }
    return assemble(
        statistic, case, row["alpha"], row["alternative"], row.get("denominator", 1), cuts,
        row["attained"], row["method"], row.get("error_bound"),
    )  # fmt: skip


def _is_parameter(statistic: Statistic, row: Mapping[str, Any], value: Any) -> bool:
    return statistic.parameter is None or statistic.parameter.read(row[statistic.parameter.name]) == value


def _integers(array: pa.Array) -> NDArray[Any]:
    # `to_numpy` would import pandas, which takes longer than the whole look-up.
    return np.from_dlpack(array)


def _matching(keys: pa.Table, sizes: tuple[int, ...]) -> list[int]:
    columns = [column.chunk(0) for column in keys.combine_chunks().columns]
    if keys.column_names != ["sizes"]:
        equal = [_integers(column) == size for column, size in zip(columns, sizes, strict=True)]
        return np.flatnonzero(np.all(equal, axis=0)).tolist()
    ends, values = _integers(columns[0].offsets), _integers(columns[0].values)
    rows = np.flatnonzero(np.diff(ends) == len(sizes))
    for place, size in enumerate(sizes):
        rows = rows[values[ends[rows] + place] == size]
    return rows.tolist()


def _rows_at(file: pq.ParquetFile, names: tuple[str, ...], sizes: tuple[int, ...]) -> Iterator[dict[str, Any]]:
    """The rows at these sizes. Row groups whose statistics rule the sizes out are not read."""
    for group in range(file.num_row_groups):
        spans = [(sizes[k], file.metadata.row_group(group).column(k).statistics) for k in range(len(names))]
        if any(span and span.has_min_max and not span.min <= size <= span.max for size, span in spans):
            continue
        if rows := _matching(file.read_row_group(group, list(names) or ["sizes"], use_threads=False), sizes):
            whole = file.read_row_group(group, use_threads=False)
            yield from (whole.slice(row, 1).to_pylist()[0] for row in rows)


def stored_rule(statistic: Statistic, case: Case, alpha: Fraction, alternative: str) -> Rule | None:
    path = stored_path(statistic.name)
    if path is None:
        return None
    sizes = tuple(sorted(case.sizes)) if statistic.symmetric else case.sizes
    with store.opened(path, statistic.name) as file:
        for row in _rows_at(file, statistic.size_names, sizes):
            wanted = row["alternative"] == alternative and Fraction(str(row["alpha"])) == alpha
            if wanted and _is_parameter(statistic, row, case.parameter):
                return rule_of_row(statistic, case, row)
    return None
