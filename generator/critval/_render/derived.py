"""The sections of the tables that follow from the tests'."""

from __future__ import annotations

import math
from itertools import groupby
from typing import Any

import pyarrow as pa

from .._common.decimals import level
from .._designs.base import listed
from .._designs.working import MOST_ROWS
from .._tables.derived import Derived
from . import curve_tables
from .figures import bare
from .model import DASH, Block, Entry, Row, Section, Worked, pivot

_RANK_HEADS = ("lower", "upper", "cover")


def _coverage(row: dict[str, Any]) -> str:
    """Rounded down, so that it promises no more than is true, and to enough places to reach the confidence."""
    places = max(3, min(12, len(level(row["confidence"])) - 1))
    return bare(f"{math.floor(row['coverage'] * 10**places + 1e-9) / 10**places:.{places}f}")


def _ranks(row: dict[str, Any]) -> Row:
    if not row["lower"] and not row["upper"]:
        return DASH, DASH, DASH
    return str(row["lower"] or DASH), str(row["upper"] or DASH), _coverage(row)


def _confidence(row: dict[str, Any]) -> Row:
    return "confidence", level(row["confidence"])


def _quantile_block(rows: list[dict[str, Any]], marked: dict[str, Any]) -> Block:
    """The rows of one quantile."""
    q, lines = rows[0]["q"], [list(line) for _, line in groupby(rows, key=lambda row: row["n"])]
    lines = [line for line in lines if any(row["lower"] or row["upper"] for row in line)] or lines
    return pivot(
        f"Ranks that enclose the {'median' if q == 0.5 else level(q) + ' quantile'}, and their coverage",
        ["n"],
        (Entry((str(row["n"]),), _confidence(row), _ranks(row), row is marked) for line in lines for row in line),
        heads=_RANK_HEADS,
        counts_up=True,
        both_bounds=True,
        foldable=True,
    )


def _quantile_blocks(rows: list[dict[str, Any]]) -> tuple[list[Block], Worked]:
    row = min(rows, key=lambda row: (abs(row["q"] - 0.5), abs(row["n"] - 20), abs(row["confidence"] - 0.95)))
    blocks = [_quantile_block(list(same), row) for _, same in groupby(rows, key=lambda row: row["q"])]
    lower, upper, coverage = _ranks(row)
    entry = f"For q = {level(row['q'])}, n = {row['n']} and confidence {level(row['confidence'])}, the table gives "
    entry += "no interval" if coverage == DASH else f"the ranks {lower} and {upper}, with coverage {coverage}"
    data = interval = ""
    if row["lower"] and row["upper"] and row["n"] <= MOST_ROWS:
        values = [10 + 3 * place + place**2 % 3 for place in range(row["n"])]
        data = f"The observations, in order, are {listed(values)}."
        interval = f"So the interval runs from {values[row['lower'] - 1]} to {values[row['upper'] - 1]}."
    return blocks, Worked(data, (), "", entry, interval)


def _sample_size_blocks(rows: list[dict[str, Any]]) -> tuple[list[Block], Worked]:
    row = min(rows, key=lambda row: (abs(row["error"] - 0.25), abs(row["confidence"] - 0.98)))
    entry = (
        f"For an error of {level(row['error'])} and confidence {level(row['confidence'])}, the table gives {row['n']}"
    )
    example = Worked("", (), "", entry, f"So take {row['n']} observations.")
    sizes = (Entry((bare(f"{each['error']:.2f}"),), _confidence(each), (str(each["n"]),), each is row) for each in rows)
    return [pivot("Sample sizes", ["error"], sizes)], example


def _tolerance_block(rows: list[dict[str, Any]], marked: dict[str, Any]) -> Block:
    """The rows for one limit, or for two."""
    sizes = (Entry((level(row["p"]),), _confidence(row), (str(row["n"]),), row is marked) for row in rows)
    return pivot("Sample sizes for " + ("two limits" if rows[0]["limits"] == 2 else "one limit"), ["p"], sizes)


def _tolerance_blocks(rows: list[dict[str, Any]]) -> tuple[list[Block], Worked]:
    row = min(rows, key=lambda row: (-row["limits"], abs(row["p"] - 0.9), abs(row["confidence"] - 0.95)))
    blocks = [_tolerance_block(list(same), row) for _, same in groupby(rows, key=lambda row: row["limits"])]
    p, confidence = level(row["p"]), level(row["confidence"])
    entry = f"For two limits, p = {p} and confidence {confidence}, the table gives {row['n']}"
    meaning = (
        f"So take {row['n']} observations. The chance is at least {confidence} that their range holds {p} or more of "
        "the population."
    )
    return blocks, Worked("", (), "", entry, meaning)


#: For each table, from its rows to its blocks and its example.
_LAYOUTS = {
    "quantile-interval": _quantile_blocks,
    "ks-sample-size": _sample_size_blocks,
    "tolerance-sample-size": _tolerance_blocks,
    "normal-points": curve_tables._normal_blocks,
    "t-points": curve_tables._t_blocks,
    "chi-square-points": curve_tables._chi_square_blocks,
    "range-points": curve_tables._range_blocks,
}


def derived_section(derived: Derived, table: pa.Table, largest: int) -> Section:
    rows = [row for row in table.to_pylist() if not derived.shipped_size or row["n"] <= largest]
    blocks, example = _LAYOUTS[derived.name](rows)
    rule = f"{derived.rule} {derived.in_print}".strip()
    paragraphs = (
        ("", derived.definition), ("Assumptions", derived.assumes), ("Rule", rule), ("Example", str(example)),
        ("Larger samples", derived.large_sample), ("Method", derived.method),
        ("Source", derived.source and f"{derived.source}."),
    )  # fmt: skip
    records = (tuple(table.column_names), *(tuple("" if v is None else str(v) for v in row.values()) for row in rows))
    return Section(
        title=derived.title, paragraphs=tuple((lead, words) for lead, words in paragraphs if words), rule=rule,
        blocks=tuple(blocks), records=records, name=derived.name, formulas=derived.formulas,
        example=example,
    )  # fmt: skip
