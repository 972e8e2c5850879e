"""The sections of the tables beside the tests': from their rows to their blocks and their example."""

from __future__ import annotations

import math
from itertools import groupby
from typing import Any, TypeAlias

import pyarrow as pa

from .._common.decimals import level
from .._designs.base import listed
from .._designs.working import MOST_ROWS
from .._tables.derived import Derived
from .model import DASH, Block, Entry, Row, Section, Worked, pivot
from .rule_tables import bare

# ---- The normal, t, χ² and range tables: from their rows to their blocks and their example

Rows: TypeAlias = list[dict[str, Any]]


def _point(value: float) -> str:
    return bare(f"{value:.3f}") if value < 1e6 else f"{value:.3e}"


def _points(
    caption: str, rows: Rows, key: str, stub: str, side: str = "upper", marked: dict[str, Any] | None = None,
    *, two_tailed: bool = False,
) -> Block:  # fmt: skip
    """A line for each value of `key`, headed `stub`, and a column for each level."""

    def entry(row: dict[str, Any]) -> Entry:
        alpha = row["alpha"]
        column = ("one-tailed α", level(alpha / 2), "two-tailed α", level(alpha)) if two_tailed else ("α", level(alpha))
        return Entry((str(row[key]),), column, (_point(row[side]),), row is marked)

    return pivot(f"{caption}: numerical", [stub], map(entry, rows), counts_up=True)


def _usual_point(rows: Rows, key: str, value: int | str) -> dict[str, Any]:
    """The example's row, at the level nearest to .05."""
    return min((row for row in rows if row[key] == value), key=lambda row: abs(row["alpha"] - 0.05))


def _point_example(symbol: str, value: float, at: str, row: dict[str, Any]) -> Worked:
    sign, verdict = ("≥", "reject") if value >= row["upper"] else ("is below", "do not reject")
    point = _point(row["upper"])
    entry = f"For {at} = {level(row['alpha'])}, the table gives {point}"
    decision = f"Since {symbol} {sign} {point}, we {verdict} the null hypothesis."
    return Worked(f"Suppose that {symbol} is {value}.", (), "", entry, decision)


def _normal_blocks(rows: Rows) -> tuple[list[Block], Worked]:
    points = [{"line": "z", "alpha": row["alpha"], "upper": row["z"]} for row in rows if row["alpha"]]
    marked, steps = _usual_point(points, "line", "z"), [row for row in rows if not row["alpha"]]
    tails = (
        Entry((f"{k // 10 / 10:.1f}",), ("second decimal place of z", str(k % 10)), (bare(f"{row['tail']:.5f}"),))
        for k, row in enumerate(steps)
    )
    blocks = [
        _points("Critical values of z", points, "line", "", marked=marked, two_tailed=True),
        pivot("The chance of z or more: numerical", ["z"], tails),
    ]
    return blocks, _point_example("z", 2.17, "two-tailed α", marked)


def _t_blocks(rows: Rows) -> tuple[list[Block], Worked]:
    marked = _usual_point(rows, "df", 18)
    block = _points("Critical values of t", rows, "df", "ν", marked=marked, two_tailed=True)
    return [block], _point_example("t", 2.45, "ν = 18 and two-tailed α", marked)


def _chi_square_blocks(rows: Rows) -> tuple[list[Block], Worked]:
    marked = _usual_point(rows, "df", 3)
    upper = _points("Upper points of χ²", rows, "df", "ν", marked=marked)
    lower = _points("Lower points of χ², for small values only", rows, "df", "ν", "lower")
    return [upper, lower], _point_example("χ²", 9.2, "ν = 3 and α", marked)


def _range_blocks(rows: Rows) -> tuple[list[Block], Worked]:
    marked = _usual_point(rows, "k", 4)
    block = _points("Critical values of the range", rows, "k", "k", marked=marked)
    return [block], _point_example("the standardised range", 3.41, "k = 4 and α", marked)


# ---- Ranks, sample sizes, and the section of each table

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
    "normal-points": _normal_blocks,
    "t-points": _t_blocks,
    "chi-square-points": _chi_square_blocks,
    "range-points": _range_blocks,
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
