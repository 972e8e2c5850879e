"""The Parquet format of a table: writing it, trusting it, and reading it. docs/format.md describes it."""

from __future__ import annotations

import os
import zlib
from base64 import b64decode
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from .._common.files import shipped
from .._errors import CritvalError
from .._version import __version__

# ---- Which exact level or parameter a stored double stands for.
#
# It stands for its shortest decimal, so 0.05 is 1/20. A table built for any other number, such as 1/3, says so in its
# metadata. A number that only rounds to the same double is a different number, and may have a different rule.


def _key(column: str, stored: float) -> str:
    return f"exact {column} {stored!r}"


def stored_form(value: Any) -> Any:
    return float(value) if isinstance(value, Fraction) else value


def recorded(column: str, values: Sequence[Any]) -> dict[str, str]:
    """The metadata for a column of these values. Mostly there is none."""
    fractions = [value for value in values if isinstance(value, Fraction)]
    return {_key(column, float(value)): str(value) for value in fractions if Fraction(repr(float(value))) != value}


def check_distinct(levels: Sequence[Fraction], what: str = "levels") -> None:
    doubles = list(map(float, levels))
    if len(set(doubles)) < len(doubles):
        same = max(doubles, key=doubles.count)
        raise CritvalError(f"two {what} both round to {same!r}, so one table cannot tell them apart; make two tables")


def stands_for(stored: Any, value: Any, column: str, metadata: Mapping[bytes, bytes] | None) -> bool:
    """Whether a cell of a table with this metadata means exactly this value."""
    if stored != stored_form(value):
        return False
    if not isinstance(stored, float):
        return True
    return Fraction((metadata or {}).get(_key(column, stored).encode(), repr(stored).encode()).decode()) == value


# ---- Whether a table's Parquet footer can be trusted. Its pages have checksums, but it has none

#: The file, beside the shipped tables, that lists the checksums of their footers.
FOOTERS = "FOOTERS"


def _checksum(stream: pa.NativeFile) -> int:
    """A file ends with its footer, the footer's length, and four letters."""
    size = stream.size()
    length = int.from_bytes(stream.read_at(4, size - 8), "little") + 8
    return zlib.crc32(stream.read_at(length, size - length))


def listing(folder: Path) -> bytes:
    """What `FOOTERS` holds for the tables of a folder."""
    paths = sorted(folder.glob("*.parquet"))
    return "".join(f"{_checksum(pa.BufferReader(path.read_bytes())):08x}  {path.name}\n" for path in paths).encode()


def is_shipped(stream: pa.NativeFile) -> bool:
    try:
        known = (shipped("tables") / FOOTERS).read_bytes().split()
    except OSError:
        return False
    return f"{_checksum(stream):08x}".encode() in known


def check(file: pq.ParquetFile) -> None:
    """Refuse a footer that contradicts itself. It holds the columns and the metadata twice, once for Arrow."""
    metadata = file.metadata.metadata or {}
    if b"ARROW:schema" in metadata:
        copy = pa.ipc.read_schema(pa.py_buffer(b64decode(metadata[b"ARROW:schema"])))
        if not (copy.equals(file.schema_arrow) and (copy.metadata or {}).items() <= metadata.items()):
            raise ValueError("its footer contradicts itself")
    # Asking for a damaged column's record aborts Python. A read with `pre_buffer` looks at them all first, and raises.
    next(file.iter_batches(1, use_threads=False), None)
    end = 0
    for group in map(file.metadata.row_group, range(file.num_row_groups)):
        for column in map(group.column, range(group.num_columns)):
            start = min(column.dictionary_page_offset or column.data_page_offset, column.data_page_offset)
            if start < end:
                raise ValueError("its columns overlap")
            end = start + column.total_compressed_size


# ---- Writing and reading

FORMAT_VERSION = 1
#: The folder of the tables of probabilities. Here the name of one is `distributions/NAME`.
DISTRIBUTIONS = "distributions"
# Small enough that a look-up decodes little, large enough to compress well.
_ROWS_A_GROUP = 32_768
_QUESTION = ("alternative", "alpha", "method")


def encode(table: pa.Table, name: str, about: Mapping[str, str], keys: Iterable[str]) -> bytes:
    """The same table always gives the same bytes. `keys` are the columns of sizes and parameters, which repeat."""
    repetitive = [path for key in (*keys, *_QUESTION) for path in (key, f"{key}.list.element")]
    kind, _, statistic = name.rpartition("/")
    metadata = {
        "format_version": str(FORMAT_VERSION),
        "statistic": statistic,
        **({"kind": kind} if kind else {}),
        **about,
        "generator": f"critval {__version__}",
    }
    sink = pa.BufferOutputStream()
    pq.write_table(
        table.combine_chunks().replace_schema_metadata(metadata), sink, row_group_size=_ROWS_A_GROUP,
        compression="zstd", compression_level=19 if kind else 12, use_dictionary=repetitive,
        write_page_checksum=True,
    )  # fmt: skip
    return bytes(sink.getvalue())


class TableFile(pq.ParquetFile):
    def __init__(self, stream: pa.NativeFile) -> None:
        super().__init__(stream, page_checksum_verification=True, pre_buffer=True)
        #: Whether the footer is known to be undamaged. Asking a damaged one for a column's range aborts Python.
        self.is_sound = is_shipped(stream)
        if not self.is_sound:
            check(self)


@contextmanager
def opened(path: Path, name: str) -> Iterator[TableFile]:
    """A table file, checked. Damage met while it is being read gives the same one-line error."""
    try:
        # With a Python file, a thread of Arrow's that outlived it could abort the exit.
        with pa.OSFile(os.fsencode(path)) as stream, TableFile(stream) as file:
            metadata = file.metadata.metadata or {}
            if b"format_version" not in metadata:
                raise CritvalError(f"{path} is not a critval table: its metadata has no format version")
            version = int(metadata[b"format_version"])
            if version > FORMAT_VERSION:
                raise CritvalError(
                    f"{path} has format version {version}, newer than the {FORMAT_VERSION} that this critval reads; "
                    "upgrade critval"
                )
            held = b"/".join(filter(None, [metadata.get(b"kind"), metadata[b"statistic"]])).decode()
            if held != name:
                raise CritvalError(f"{path} holds the table of {held}, not of {name}")
            yield file
    except CritvalError:
        raise
    except (pa.ArrowException, OSError, KeyError, ValueError, TypeError) as error:
        cause = " ".join(str(error).split())[:120]
        arguments = name.replace(f"{DISTRIBUTIONS}/", "--probabilities ")
        remedy = f"reinstall critval, or rebuild it with `critval build {arguments}`"
        raise CritvalError(f"{path} is damaged ({cause}); {remedy}") from None


def read(path: Path, name: str) -> pa.Table:
    with opened(path, name) as file:
        table = file.read(use_threads=False)
        if table.num_rows != file.metadata.num_rows:
            raise ValueError("it lacks some of its rows")
        return table
