"""Printing an answer, as text or as JSON, with its working where that is asked for."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

from .._common.decimals import probability_text
from .._common.progress import hide_progress
from .._designs.working import MOST_ROWS, Working
from .._inference.question import Answer, bound_text, jsonable

# ---- Printing an answer, as text or as JSON


def show(options: Namespace, answer: Answer, *more_lines: str, **more_fields: Any) -> None:
    hide_progress()
    if options.json:
        print(json.dumps(answer.to_dict() | jsonable(more_fields), allow_nan=False))
    else:
        print("\n".join([str(answer), *more_lines]))


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """Lines whose columns are set to the left or the right, as each < or > says."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)).rstrip()
        for row in rows
    ]


def p_cell(pvalue: float, is_bound: bool, alpha: float) -> str:
    return f"≤ {bound_text(pvalue, alpha)}" if is_bound else probability_text(pvalue, alpha)


# ---- `--steps`: the working of a test, for a terminal


def add_steps_flag(parser: ArgumentParser) -> None:
    words = f"show the working: the ranks (up to {MOST_ROWS} rows), the sums and the look-up"
    parser.add_argument("--steps", action="store_true", help=words)


def step_lines(steps: Sequence[Working]) -> list[str]:
    found = []
    for working in steps:
        widths = [max(map(len, column)) for column in zip(*working.table, strict=True)]
        rows = ["  " + "  ".join(map(str.rjust, row, widths)) for row in working.table]
        for paragraph in [working.caption], rows, working.lines:
            found += ["", *paragraph] if any(paragraph) else []
    return found


def step_fields(steps: Sequence[Working]) -> dict[str, Any]:
    records = [{"caption": step.caption, "table": step.table, "lines": step.lines} for step in steps]
    return {"steps": records} if steps else {}
