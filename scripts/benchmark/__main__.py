"""python -m scripts.benchmark [PART...]: a race's name, `races`, `reach`, `start`, `limit`, `routes`, `survey` or
`sizes`.

Exits 1 if answers disagree.
"""

from __future__ import annotations

import compileall
import sys
import tempfile
from pathlib import Path

import critval

from . import exact_sizes, limit, routes, survey
from .measure import commands, in_python
from .race import Race
from .races import RACES
from .reach import REACH, rule


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def _heading(*cells: str) -> None:
    print()
    _row(*cells)
    _row(*["---"] * len(cells))


def _seconds(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def _megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def _ratio(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2g}×"


def _race(race: Race) -> bool:
    with tempfile.TemporaryDirectory() as cache:
        first = in_python(race.ours, race.size, repeats=0, NUMBA_CACHE_DIR=cache)
        ours = in_python(race.ours, race.size, NUMBA_CACHE_DIR=cache)
    alone = in_python(race.ours, race.size, CRITVAL_JOBS="1")
    small, large = (in_python(race.ours, size).warm for size in (race.tenth, 10 * race.tenth))
    peer = race.peer(race.size)
    agreed = peer is None or race.agree is None or race.agree(ours.answer, peer.answer)
    if peer is None:
        theirs, ratios = "skipped: not installed", ["–"] * 3
    else:
        theirs = ", ".join(filter(None, [_seconds(peer.warm), _megabytes(peer.peak_bytes), peer.version]))
        short = " (short)" if peer.warm < race.target * ours.warm else ""
        verdict = "see below" if race.agree is None else "yes" if agreed else "NO"
        ratios = [_ratio(peer.warm / ours.warm) + short, _ratio(peer.warm / alone.warm), verdict]
    growth = f"{large / small:,.1f}× from {race.tenth:,} to {10 * race.tenth:,}"
    times = f"{_seconds(ours.warm)}, {_megabytes(ours.peak_bytes)}"
    _row(race.work, f"{race.peer_name}: {theirs}", times, f"{race.target:,}×", *ratios, _seconds(first.first), growth)
    return agreed


def main(parts: list[str]) -> int:
    known = ["races", "reach", "start", "limit", "routes", "survey", "sizes", *(race.name for race in RACES)]
    if set(parts) - set(known):
        sys.exit(f"choose among {', '.join(known)}")
    parts = parts or known
    compileall.compile_dir(Path(critval.__file__).parent, quiet=1)  # As an installation does.
    agreed = []
    if races := [race for race in RACES if race.name in parts or "races" in parts]:
        _heading("work", "peer", "critval", "target", "ratio", "one core", "agree", "first run", "growth")
        agreed = list(map(_race, races))
    if "reach" in parts:
        _heading("statistic", "sizes", "time", "memory", "two-sided .05")
        for name, sizes in REACH:
            found = in_python(rule, (name, sizes), repeats=0)
            shown = " × ".join(f"{size:,}" for size in sizes)
            _row(name, shown, _seconds(found.first), _megabytes(found.peak_bytes), found.answer)
    if "start" in parts:
        lookup = [str(Path(sys.executable).with_name("critval")), "lookup", "mann-whitney", "150", "200"]
        ours, baseline = commands(lookup, [sys.executable, "-c", "import pyarrow.parquet"])
        _heading("a shipped look-up", "import pyarrow.parquet", "ratio")
        _row(_seconds(ours), _seconds(baseline), f"{ours / baseline:.2f}")
    for name, module in ("limit", limit), ("routes", routes), ("survey", survey), ("sizes", exact_sizes):
        if name in parts:
            print()
            module.main()
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
