"""The independent parts of a build. Each can run anywhere, and is kept on disk until the build is done."""

from __future__ import annotations

import hashlib
import io
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from .._common.machine import available
from .._common.threads import at_most
from .._errors import CritvalError
from .._laws.sweeps import Tick
from .._statistics.base import Grid
from .compute import grid_table
from .plan import Plan

# A grid is cut into about this many parts: enough to share out and to resume from.
_PARTS = 16


@cache
def fingerprint() -> str:
    """Of the package's source, so that parts from other code are never mixed in."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.parent.rglob("*.py")):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


class Part(NamedTuple):
    plan: Plan
    grid: Grid
    source: str
    #: Its table's name, which starts its file's.
    label: str

    @property
    def cells(self) -> int:
        return len(self.grid.sizes) * len(self.plan.sweeps)

    @property
    def file_name(self) -> str:
        what = repr((self.source, self.plan.alphas, self.plan.alternatives, self.grid.parameter, self.grid.sizes.shape))
        digest = hashlib.sha256(what.encode() + self.grid.sizes.tobytes()).hexdigest()
        return f"{self.label}.{digest[:24]}.part"


def parts_of(plan: Plan, label: str) -> list[Part]:
    grids = plan.grids()
    pieces = max(1, _PARTS // len(grids))
    return [
        Part(plan, grid._replace(sizes=sizes), fingerprint(), label)
        for grid in grids
        for sizes in np.array_split(grid.sizes, min(pieces, -(-len(grid.sizes) // 2)) if plan.splits(grid) else 1)
    ]


def compute_part(part: Part, tick: Tick | None = None, memory: float = math.inf) -> bytes:
    """On as many threads as fit in the free memory, and in `memory` bytes."""
    if part.source != fingerprint():
        raise CritvalError("a worker has another version of critval; install the same one everywhere")
    with at_most(part.plan.threads_within(min(memory, available()))):
        table = grid_table(part.plan, part.grid, tick or (lambda cells: None))
    sink = io.BytesIO()
    pq.write_table(table, sink, write_page_checksum=True)
    return sink.getvalue()


def read_part(path: Path) -> pa.Table | None:
    """None if the part is not there, or is damaged and must be done again."""
    try:
        with path.open("rb") as stream:
            return pq.ParquetFile(stream, page_checksum_verification=True).read(use_threads=False)
    except (OSError, ValueError, pa.ArrowException):
        return None
