"""Files whose columns have names and types: Parquet, SPSS and Stata."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..._errors import CritvalError
from ..._samples.containers import MOST_OBSERVATIONS
from .grids import LONGEST_CLOCK, NULL, Details, Line, RawSheet, check_rows, damage_refused, on_clock

_BATCH = 4096
_SPSS = re.compile(rb"\$FL[23]")
_STATA = re.compile(rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01")
_SPSS_ORIGIN, _STATA_ORIGIN = datetime(1582, 10, 14), datetime(1960, 1, 1)
# The formats of times, each with what its stored number means. Others, such as quarters, stay numbers.
_TIMES: dict[str, Callable[[float], Any]] = {
    r"[DM]?TIME[\d.]*": lambda x: on_clock(timedelta(seconds=x)),
    r"[AEJS]?DATE[\d.]*": lambda x: (_SPSS_ORIGIN + timedelta(seconds=x)).date(),
    r"(DATETIME|YMDHMS)[\d.]*": lambda x: _SPSS_ORIGIN + timedelta(seconds=x),
    r"%-?t[cC]([HhSs:._ ]|MM|mm|[aA]\.?[mM])+": lambda x: _stata_clock(timedelta(milliseconds=x)),
    r"%t[cC]": lambda x: _STATA_ORIGIN + timedelta(milliseconds=x),
    r"%t?d|%tdD_m_Y|%tdCCYY-NN-DD": lambda x: (_STATA_ORIGIN + timedelta(days=x)).date(),
}


def _stata_clock(length: timedelta) -> Any:
    return on_clock(length) if abs(length) < LONGEST_CLOCK else _STATA_ORIGIN + length


def _with_nanoseconds(column: Any) -> list[Any]:
    """Python's times stop at microseconds, so one that is finer is written out as text."""
    import pyarrow as pa

    ticks = column.view(pa.int64()).to_pylist()
    if pa.types.is_timestamp(column.type):
        finer = column.cast(pa.string()).to_pylist()
    else:
        finer = [tick and _clock_text(tick) for tick in ticks]
    cells = zip(column.to_pylist(), finer, ticks, strict=True)
    return [text if tick and tick % 1000 else cell for cell, text, tick in cells]


def _clock_text(nanoseconds: int) -> str:
    seconds, fraction = divmod(abs(nanoseconds), 10**9)
    return f"{'-' * (nanoseconds < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}.{fraction:09}"


def cells_of(column: Any) -> list[Any]:
    import pyarrow as pa

    if column.type == pa.float32():  # It is the short decimal that it was written as, not its wider binary value.
        column = column.cast(pa.string()).cast(pa.float64())
    if pa.types.is_nested(column.type):
        return [f"a value of type {column.type}"] * len(column)
    try:
        cells = _with_nanoseconds(column) if getattr(column.type, "unit", "") == "ns" else column.to_pylist()
    except (OverflowError, ValueError):  # Such as a date past the year 9999. It matters only if the column is used.
        return [f"a value of type {column.type}"] * len(column)
    return [NULL if cell is None else cell for cell in cells]


def parquet_file(content: bytes) -> Any:
    """Pages that have checksums are held to them."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    return pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True)


def _parquet(content: bytes, details: Details) -> Iterator[Line]:
    with damage_refused("it is damaged Parquet"):
        file = parquet_file(content)
        check_rows(file.metadata.num_rows)
        details.rows = file.metadata.num_rows
        for place, field in enumerate(file.schema_arrow):
            if getattr(field.type, "ordered", False) and details.rows:
                details.levels[place] = file.read([field.name]).column(0).combine_chunks().dictionary.to_pylist()
        yield 0, file.schema_arrow.names
        number = 0
        for batch in file.iter_batches(_BATCH):
            batch.validate(full=True)
            yield from enumerate(map(list, zip(*map(cells_of, batch.columns), strict=True)), number + 1)
            number += len(batch)
        if number != details.rows and file.schema_arrow.names:
            raise ValueError(f"it has {number:,} rows but says {details.rows:,}")


def _time(meaning: Callable[[float], Any], number: Any) -> Any:
    try:
        return None if number is None else meaning(number)
    except (OverflowError, ValueError):  # It matters only if the column is used.
        return "a time out of range"


def _labelled_columns(content: bytes, program: str) -> dict[str, Any]:
    """By each column's name: its cells, type, format and value labels."""
    import pickle
    import subprocess

    if not find_spec("pyreadstat"):
        raise CritvalError(f"reading {program} files needs pyreadstat: pip install pyreadstat")
    script = Path(__file__).with_name("readstat_script.py")
    command = [sys.executable, "-P", str(script), program, str(MOST_OBSERVATIONS)]
    done = subprocess.run(command, input=content, capture_output=True)
    if done.returncode:
        said = done.stderr.decode(errors="replace").splitlines() or ["pyreadstat crashed on it"]
        raise ValueError(said[-1].split(": ", 1)[-1])
    rows, columns = pickle.loads(done.stdout)
    check_rows(rows)
    return columns


def _labelled(content: bytes, program: str, details: Details) -> Iterator[Line]:
    """Codes that the file declares to be missing come as empty cells."""
    import numpy as np

    with damage_refused(f"it is a damaged {program} file"):
        columns = {}
        for place, (name, (cells, kind, shown_as, labels)) in enumerate(_labelled_columns(content, program).items()):
            details.labels[place], columns[name] = labels, cells
            if kind == "string":
                continue
            details.levels[place] = [labels[code] for code in sorted(k for k in labels if not isinstance(k, str))]
            if meaning := next((_TIMES[pattern] for pattern in _TIMES if re.fullmatch(pattern, shown_as)), None):
                columns[name] = [_time(meaning, x) for x in cells]
            elif kind == "float":  # Stata's usual type has single precision.
                columns[name] = [float(str(np.float32(x))) if isinstance(x, float) else x for x in cells]
        yield 0, list(columns)
        for number, row in enumerate(zip(*columns.values(), strict=True), 1):
            yield number, [NULL if cell is None else cell for cell in row]


def dataset(content: bytes) -> RawSheet | None:
    """None if the file is of another kind."""
    details = Details(named=True)
    if content.startswith(b"PAR1") and b"\0" in content:  # Text may start with a column called PAR1.
        return RawSheet(_parquet(content, details), details, whole=content)
    if _SPSS.match(content) or _STATA.match(content):
        return RawSheet(_labelled(content, "SPSS" if _SPSS.match(content) else "Stata", details), details)
    return None
