"""The races from a large file to its p-value, as whole processes."""

from __future__ import annotations

import json
import math
import subprocess
import sys
import tempfile
from functools import cache, partial
from pathlib import Path

from ..measure import Timing, in_python
from ..race import Race

_PEER = """
import sys, pandas, scipy.stats
frame = getattr(pandas, "read_" + sys.argv[2])(sys.argv[1])
print(scipy.stats.mannwhitneyu(*(values for _, values in frame.groupby("group")["value"])).pvalue)
"""


@cache
def _saved(kind: str, rows: int) -> str:
    """Seeded values without ties, in two groups. The file is kept, so that only the first run writes it."""
    path = Path(tempfile.gettempdir(), f"critval-benchmark-{rows}.{kind}")
    if not path.exists():
        import numpy as np
        import pandas as pd

        rng, unfinished = np.random.default_rng(rows), path.with_suffix(".part")
        frame = pd.DataFrame({"group": rng.choice(["old", "new"], rows), "value": rng.normal(50, 10, rows)})
        getattr(frame, f"to_{kind}")(unfinished, index=False)
        unfinished.replace(path)
    return str(path)


def _output(*arguments: str) -> str:
    return subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def _ours(kind: str, rows: int) -> float:
    return float(json.loads(_output("-m", "critval", "test", "mann-whitney", _saved(kind, rows), "--json"))["pvalue"])


def _theirs(kind: str, rows: int) -> float:
    return float(_output("-c", _PEER, _saved(kind, rows), kind))


def _peer(kind: str, rows: int) -> Timing:
    return in_python(partial(_theirs, kind), rows, repeats=1)


RACES = [
    Race(
        name=f"large-{kind}",
        work=f"Mann-Whitney on {title} of 2,000,000 untied rows, whole process",
        ours=partial(_ours, kind),
        size=2_000_000,
        tenth=200_000,
        peer_name="pandas with SciPy (approximate)",
        peer=partial(_peer, kind),
        agree=partial(math.isclose, rel_tol=1e-4),
        target=1,
    )
    for kind, title in (("csv", "a CSV"), ("parquet", "a Parquet file"))
]
