"""Reading rules back from stored tables."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from .._common.files import shipped
from .._errors import CritvalError
from .._statistics.base import OWN_PREFIX, Case, Statistic
from . import store
from .store import stands_for

TABLES_VARIABLE = "CRITVAL_TABLES"


@lru_cache(maxsize=256)
def _candidates(name: str, own: str | None) -> tuple[Path, ...]:
    folders = [Path(own), shipped("tables")] if own else [shipped("tables")]
    return tuple(folder / f"{name}.parquet" for folder in folders)


def stored_path(name: str) -> Path | None:
    """The table in the user's own folder if there is one, else the shipped one."""
    if OWN_PREFIX in name:
        return None
    own = os.environ.get(TABLES_VARIABLE)
    if own and not os.path.isdir(own):
        raise CritvalError(f"{TABLES_VARIABLE} names {own}, which is not a folder")
    return next((path for path in _candidates(name, own) if path.exists()), None)


def _integers(array: pa.Array) -> NDArray[Any]:
    # `to_numpy` would import pandas, which takes longer than the whole look-up.
    return np.from_dlpack(array)


def _equal(column: pa.Array, wanted: Any) -> NDArray[np.bool_]:
    """Which cells hold this size, or this list of sizes."""
    if not wanted.ndim:
        return _integers(column) == wanted
    ends, values = _integers(column.offsets), _integers(column.values)
    equal = np.diff(ends) == len(wanted)
    for place, size in enumerate(wanted):
        equal[equal] = values[ends[:-1][equal] + place] == size
    return equal


def _ruled_out(group: pq.RowGroupMetaData, keys: Mapping[str, Any]) -> bool:
    """The sizes are a table's first columns, and each group of rows records their range."""
    ranges = (group.column(place).statistics for place in range(len(keys)))
    return any(
        held and held.has_min_max and not held.min <= wanted.min() <= wanted.max() <= held.max
        for held, wanted in zip(ranges, keys.values(), strict=True)
    )


def _rows_at(file: store.TableFile, keys: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """The rows with these values in the size columns."""
    for group in range(file.num_row_groups):
        if file.is_sound and _ruled_out(file.metadata.row_group(group), keys):
            continue
        sizes = file.read_row_group(group, list(keys), use_threads=False).combine_chunks()
        equal = np.all([_equal(sizes[name].chunk(0), wanted) for name, wanted in keys.items()], axis=0)
        if rows := np.flatnonzero(equal).tolist():
            whole = file.read_row_group(group, use_threads=False)
            yield from (whole.slice(row, 1).to_pylist()[0] for row in rows)


def stored_row(statistic: Statistic, case: Case, alpha: Fraction, alternative: str) -> dict[str, Any] | None:
    path, design = stored_path(statistic.name), statistic.design
    if path is None:
        return None
    keys = {name: values[0] for name, values in design.columns(np.array([design.ordered(case.sizes)])).items()}
    wanted = {"alternative": alternative, "alpha": alpha}
    if statistic.parameter:
        wanted[statistic.parameter.name] = case.parameter
    with store.opened(path, statistic.name) as file:
        metadata = file.metadata.metadata
        for row in _rows_at(file, keys):
            if all(stands_for(row[column], value, column, metadata) for column, value in wanted.items()):
                return row
    return None
