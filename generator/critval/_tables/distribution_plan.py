"""Counting the distributions of a grid"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._common.inputs import Exact, simplest
from .._errors import LimitError
from .._laws.base import DiscreteLaw, Law
from .._laws.sweeps import Tick
from .._statistics.base import Case, Grid, Statistic
from .._statistics.methods import checked_law
from .distribution_ranges import highest, ranges_of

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
