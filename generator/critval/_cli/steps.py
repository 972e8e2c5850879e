"""`--steps`: the working of a test, for a terminal."""

from __future__ import annotations

from argparse import ArgumentParser
from collections.abc import Sequence
from typing import Any

from .._designs.working import MOST_ROWS, Working


def add_flag(parser: ArgumentParser) -> None:
    words = f"show the working: the ranks (up to {MOST_ROWS} rows), the sums and the look-up"
    parser.add_argument("--steps", action="store_true", help=words)


def lines(steps: Sequence[Working]) -> list[str]:
    found = []
    for working in steps:
        widths = [max(map(len, column)) for column in zip(*working.table, strict=True)]
        rows = ["  " + "  ".join(map(str.rjust, row, widths)) for row in working.table]
        for paragraph in [working.caption], rows, working.lines:
            found += ["", *paragraph] if any(paragraph) else []
    return found


def fields(steps: Sequence[Working]) -> dict[str, Any]:
    records = [{"caption": step.caption, "table": step.table, "lines": step.lines} for step in steps]
    return {"steps": records} if steps else {}
