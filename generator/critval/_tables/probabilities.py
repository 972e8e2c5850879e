"""Tables of probabilities: how far each goes, counting its distributions, and their columns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from .._common.inputs import Exact, simplest
from .._errors import LimitError
from .._laws.base import DiscreteLaw, Law
from .._laws.sweeps import Tick
from .._statistics.base import Case, Grid, Statistic
from .._statistics.methods import checked_law

# ---- How far each statistic's table of probabilities goes, and which way it lies on the page

#: The largest size; or the largest for each number of groups or of treatments.
Largest: TypeAlias = int | Mapping[int, int]

#: What runs along the top of a printed table, if it is not a size or the parameter: the values, or nothing, in a list.
VALUES, LIST = "values", ""


class Ranges(NamedTuple):
    #: The classic range, which is printed unless another is chosen; the published file's; and the limit, at which a
    #: table has about a million rows or takes minutes to count.
    printed: Largest
    stored: Largest
    most: Largest
    across: str = LIST
    #: For a symmetric distribution, the least printed value plus the greatest, in words. Empty if that is 0.
    ends: str = "twice its mean"
    #: Whether print keeps to m ≤ n although the distribution depends on the order.
    smaller_first: bool = False


_IN_BLOCKS = {2: 30, 3: 20, 4: 10, 5: 6, 6: 3}, {2: 200, 3: 100, 4: 25, 5: 10, 6: 6}
_RANGES = {
    "runs": Ranges(20, 50, 150, VALUES),
    "mann-whitney": Ranges(10, 25, 50, "m", "mn"),
    "rank-sum": Ranges(10, 12, 45, "n", "m(m + n + 1)", smaller_first=True),
    "lehmann": Ranges(6, 12, 20),
    "ks-two-sample": Ranges(8, 25, 50),
    "sign": Ranges(30, 60, 1000, VALUES, "n"),
    "binomial": Ranges(20, 25, 200, "p"),
    "signed-rank": Ranges(20, 50, 200, "n", "n(n + 1)/2"),
    "median": Ranges(10, 15, 120, VALUES),
    "mathisen-median": Ranges(10, 15, 120, VALUES),
    "mathisen-quartiles": Ranges(16, 24, 120),
    "dixon": Ranges(8, 12, 60),
    "hunt-variance": Ranges(5, 7, 16),
    "ansari-bradley": Ranges(10, 12, 50, "n"),
    "mood": Ranges(6, 8, 22),
    "linear-rank": Ranges(5, 6, 9),
    "kruskal-wallis": Ranges({3: 5}, {3: 6, 4: 3}, {3: 10, 4: 4, 5: 3}),
    "chi-square": Ranges(10, 15, 80),
    "spearman": Ranges(12, 30, 30, "n", "(n³ − n)/3"),
    "kendall": Ranges(15, 40, 120, "n", ""),
    "friedman": Ranges({3: 13, 4: 8, 5: 3}, *_IN_BLOCKS),
    "page": Ranges(
        {3: 10, 4: 6, 5: 4}, {3: 20, 4: 12, 5: 8, 6: 6}, dict.fromkeys(range(2, 13), 40), ends="bk(k + 1)²/2"
    ),
    "jonckheere": Ranges({3: 5}, {3: 8, 4: 3}, {3: 20, 4: 10, 5: 5}, ends="(N² − Σnᵢ²)/2"),
    "runs-up-down": Ranges(25, 50, 500, VALUES),
    "fisher": Ranges(10, 15, 40, VALUES),
    "friedman-range": Ranges({3: 15, 4: 8, 5: 5}, *_IN_BLOCKS, "b"),
    "kruskal-range": Ranges({3: 6, 4: 4}, {3: 8, 4: 4, 5: 3}, {3: 20, 4: 6, 5: 3}),
    "cramer-von-mises": Ranges(6, 9, 16),
    "von-neumann": Ranges(10, 14, 16),
    "siegel-tukey": Ranges(10, 12, 45, "n", "m(m + n + 1)", smaller_first=True),
    "van-der-waerden": Ranges(5, 6, 10, ends=""),
}


def ranges_of(statistic: Statistic) -> Ranges:
    """One that is not named above is a list, as far as its example."""
    example = max(statistic.layout.example)
    return _RANGES.get(statistic.name, Ranges(example, example, max(example, statistic.layout.book)))


def highest(largest: Largest) -> int:
    return largest if isinstance(largest, int) else max(largest.values())


# ---- Counting the distributions of a grid

# The most rows in a table of chosen cases, and the most bits in all their counts.
MOST_ROWS, _MOST_BITS = 2_000_000, 1_000_000_000


class Counted(NamedTuple):
    """One distribution: its attainable values, ascending, and the number of arrangements that give each."""

    case: Case
    values: Sequence[Exact]
    counts: Sequence[int]


def check_values(rows: float) -> None:
    if rows > MOST_ROWS:
        raise LimitError(
            f"the limit for a table of probabilities is {MOST_ROWS:,} values; choose fewer or smaller sizes"
        )


def without_counts(statistic: Statistic, case: Case) -> LimitError:
    sizes = statistic.design.describe(case.sizes)
    return LimitError(f"{statistic.name} has no exact counts at {sizes} ({statistic.text.limit})")


def _laws(statistic: Statistic, grid: Grid) -> Iterator[Law]:
    swept = statistic.swept_laws(grid) if grid.sizes.max() <= highest(ranges_of(statistic).most) else None
    return swept or (checked_law(statistic, case) for case in grid.cases())


def counted(statistic: Statistic, grid: Grid, tick: Tick) -> list[Counted]:
    found, rows, bits = [], 0, 0
    for case, law in zip(grid.cases(), _laws(statistic, grid), strict=True):
        if not isinstance(law, DiscreteLaw):
            raise without_counts(statistic, case)
        keys, counts = law.counts()
        check_values(rows := rows + len(keys))
        if (bits := bits + len(keys) * max(counts).bit_length()) > _MOST_BITS:
            raise LimitError(f"the limit for a table's counts is {_MOST_BITS:,} bits; choose fewer or smaller sizes")
        whole = law.scale.denominator == 1
        values = [law.scale.numerator(key) if whole else simplest(law.scale.value(key)) for key in keys]
        found.append(Counted(case, values, counts))
        tick(1)
    return found


# ---- One exact distribution as the columns of a table, with a row for each attainable value


def digits(count: int) -> str:
    """As `str`, which refuses an integer of more than 4,300 digits."""
    return str(Decimal(count))


def distribution_columns(
    values: Sequence[Exact], counts: Sequence[int], fractions: bool = False
) -> dict[str, list[Any]]:
    """From ascending values and their counts. Each probability is an exact ratio, rounded once.

    With `fractions`, the values have a numerator and a denominator even if all of them are whole at these sizes.
    """
    total = sum(counts)
    columns: dict[str, list[Any]] = {"value": [value.numerator for value in values]}
    if fractions or any(value.denominator > 1 for value in values):
        columns = {
            "value": list(map(float, values)),
            "numerator": columns["value"],
            "denominator": [value.denominator for value in values],
        }
    return columns | {
        "count": list(map(digits, counts)),
        "total": [digits(total)] * len(counts),
        "probability": [count / total for count in counts],
        "at_most": [tail / total for tail in accumulate(counts)],
        "at_least": [tail / total for tail in accumulate(reversed(counts))][::-1],
    }
