"""The sections of the tables that follow from the tests'."""

from __future__ import annotations

import math
from itertools import groupby
from typing import Any

import pyarrow as pa

from .._common.decimals import level
from .._designs.base import listed
from .._designs.working import MOST_ROWS
from .._tables.derived import QUANTILE_INTERVAL, Derived
from .model import DASH, Block, Section, in_fives


def _coverage(row: dict[str, Any]) -> str:
    """Rounded down, so that it promises no more than is true."""
    return f"{math.floor(row['coverage'] * 1000 + 1e-9) / 1000:.3f}".removeprefix("0")


def _quantile_blocks(rows: list[dict[str, Any]]) -> tuple[list[Block], str]:
    blocks = []
    for q, same in groupby(rows, key=lambda row: row["q"]):
        lines = [list(line) for _, line in groupby(same, key=lambda row: row["n"])]
        columns = [
            ("confidence", level(row["confidence"]), head) for row in lines[0] for head in ("lower", "upper", "cover")
        ]
        figures = (
            (
                str(line[0]["n"]),
                *(
                    cell
                    for row in line
                    for cell in (str(row["lower"] or DASH), str(row["upper"] or DASH), _coverage(row))
                ),
            )
            for line in lines
        )
        caption = f"Ranks that enclose the {'median' if q == 0.5 else level(q) + ' quantile'}, and their coverage"
        blocks.append(Block(caption, (("", "", "n"), *columns), in_fives(figures), unit=3, foldable=True))
    row = min(rows, key=lambda row: (abs(row["q"] - 0.5), abs(row["n"] - 20), abs(row["confidence"] - 0.95)))
    example = (
        f"For q = {level(row['q'])}, n = {row['n']} and confidence {level(row['confidence'])}, the ranks are "
        f"{row['lower'] or DASH} and {row['upper'] or DASH}, and the coverage is {_coverage(row)}."
    )
    if row["lower"] and row["upper"] and row["n"] <= MOST_ROWS:
        values = [10 + 3 * place + place**2 % 3 for place in range(row["n"])]
        example += (
            f" So if the observations, in order, are {listed(values)}, the interval runs from "
            f"{values[row['lower'] - 1]} to {values[row['upper'] - 1]}."
        )
    return blocks, example


def _sample_size_blocks(rows: list[dict[str, Any]]) -> tuple[list[Block], str]:
    lines = [list(line) for _, line in groupby(rows, key=lambda row: row["error"])]
    columns = (("", "error"), *(("confidence", level(row["confidence"])) for row in lines[0]))
    figures = ((f"{line[0]['error']:.2f}"[1:], *(str(row["n"]) for row in line)) for line in lines)
    row = min(rows, key=lambda row: (abs(row["error"] - 0.25), abs(row["confidence"] - 0.98)))
    example = (
        f"To be within {level(row['error'])} everywhere with confidence {level(row['confidence'])}, take "
        f"{row['n']} observations."
    )
    return [Block("Sample sizes", columns, in_fives(figures))], example


def derived_section(derived: Derived, table: pa.Table, largest: int, heading: str | None = None) -> Section:
    quantiles = derived is QUANTILE_INTERVAL
    rows = [row for row in table.to_pylist() if not quantiles or row["n"] <= largest]
    blocks, example = (_quantile_blocks if quantiles else _sample_size_blocks)(rows)
    rule = derived.rule
    if quantiles:
        rule += " A dash means no limit on that side. Coverage is rounded down."
    paragraphs = (
        ("", derived.definition), ("Rule", rule), ("Example", example), ("Larger samples", derived.large_sample),
        ("Source", f"{derived.source}."),
    )  # fmt: skip
    records = (tuple(table.column_names), *(tuple("" if v is None else str(v) for v in row.values()) for row in rows))
    return Section(
        derived.title, paragraphs, rule, tuple(blocks), records, derived.name, heading, formulas=derived.formulas
    )
