"""Printing an answer, as text or as JSON."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from .._common.decimals import probability_text
from .._common.progress import hide_progress
from .._inference.question import Answer, bound_text, jsonable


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
