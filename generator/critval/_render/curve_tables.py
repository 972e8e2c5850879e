"""The normal, t, χ² and range tables: from their rows to their blocks and their example."""

from __future__ import annotations

from typing import Any, TypeAlias

from .._common.decimals import level
from .figures import bare
from .model import Block, Entry, Worked, pivot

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
