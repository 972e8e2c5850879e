"""Which distributions a table of probabilities holds, and counting them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from .._common.inputs import TWO_SIDED, Exact, count, several, simplest
from .._designs.base import SizeRows
from .._errors import CritvalError, LimitError
from .._laws.base import DiscreteLaw, Law
from .._laws.sweeps import Tick
from .._statistics.base import Case, Grid, Statistic
from .._statistics.methods import checked_law
from .._statistics.request import check_limit
from .chosen import ChosenSizes
from .distribution_ranges import Largest, highest, ranges_of
from .plan import BASE_BYTES, Plan, check_chosen_memory

# The bytes that a table at its limit takes while it is assembled and written.
_BYTES_AT_THE_LIMIT = 1e9
# The most rows in a table of chosen cases, the bytes that each takes, and the most bits in all their counts.
MOST_ROWS, _BYTES_A_ROW, _MOST_BITS = 2_000_000, 1000, 1_000_000_000


class Counted(NamedTuple):
    """One distribution: its attainable values, ascending, and the number of arrangements that give each."""

    case: Case
    values: Sequence[Exact]
    counts: Sequence[int]


def _check_rows(rows: float) -> None:
    if rows > MOST_ROWS:
        raise LimitError(
            f"the limit for a table of probabilities is {MOST_ROWS:,} values; choose fewer or smaller sizes"
        )


def _without_counts(statistic: Statistic, case: Case) -> LimitError:
    sizes = statistic.design.describe(case.sizes)
    return LimitError(f"{statistic.name} has no exact counts at {sizes} ({statistic.text.limit})")


def _laws(statistic: Statistic, grid: Grid) -> Iterator[Law]:
    swept = statistic.swept_laws(grid) if grid.sizes.max() <= highest(ranges_of(statistic).most) else None
    return swept or (checked_law(statistic, case) for case in grid.cases())


def counted(statistic: Statistic, grid: Grid, tick: Tick) -> list[Counted]:
    found, rows, bits = [], 0, 0
    for case, law in zip(grid.cases(), _laws(statistic, grid), strict=True):
        if not isinstance(law, DiscreteLaw):
            raise _without_counts(statistic, case)
        keys, counts = law.counts()
        _check_rows(rows := rows + len(keys))
        if (bits := bits + len(keys) * max(counts).bit_length()) > _MOST_BITS:
            raise LimitError(f"the limit for a table's counts is {_MOST_BITS:,} bits; choose fewer or smaller sizes")
        whole = law.scale.denominator == 1
        values = [law.scale.numerator(key) if whole else simplest(law.scale.value(key)) for key in keys]
        found.append(Counted(case, values, counts))
        tick(1)
    return found


def _within(statistic: Statistic, rows: SizeRows, largest: Largest) -> SizeRows:
    """The rows have one number of groups or of treatments, and their largest size comes last."""
    if isinstance(largest, int) or not len(rows):
        return rows
    return rows[rows[:, -1] <= largest.get(rows[0, 0] if statistic.design.kind == "blocks" else rows.shape[1], 0)]


class DistributionPlan(NamedTuple):
    statistic: Statistic
    size: int
    #: They choose the tails in print, and the distribution only where a one-sided test has its own, as D⁺.
    alternatives: tuple[str, ...]
    parameters: tuple[Any, ...]
    sizes: list[SizeRows]
    #: It has no levels.
    alphas: tuple[()] = ()
    chosen: ChosenSizes | None = None

    @classmethod
    def read(
        cls, statistic: Statistic, max_size: Any, alternatives: Any, parameters: Mapping[str, Any], usual: Largest,
        cases: Any = None,
    ) -> DistributionPlan:  # fmt: skip
        """A caller's choices, checked. Without a `max_size` or `cases` it goes to the `usual` sizes."""
        most, chosen = ranges_of(statistic).most, ChosenSizes.read(statistic, cases, max_size)
        size = highest(usual) if max_size is None else count(max_size, "the largest size")
        if size > highest(most):
            raise LimitError(
                f"the limit for a table of {statistic.name}'s probabilities is size {highest(most):,}; "
                "chosen sizes (--sizes, --case) go further"
            )
        own = statistic.parameter
        defaults = own.offered if own and not own.shipped and parameters.get(own.name) is None else ()
        given = {**parameters, own.name: defaults[0]} if own and defaults else parameters
        wanted = [TWO_SIDED] if alternatives is None else several(alternatives)
        rules = Plan.read(statistic, size, None, wanted, given, chosen)
        statistic, values = rules.statistic, defaults or rules.parameters
        if chosen:
            rules._replace(parameters=values).check_cases()
            return cls(statistic, chosen.largest, rules.alternatives, values, chosen.grids, chosen=chosen)
        sizes = [_within(statistic, rows, usual if max_size is None else most) for rows in statistic.design.grids(size)]
        plan = cls(statistic, size, rules.alternatives, values, list(filter(len, sizes)))
        if not plan.sizes:
            raise CritvalError(f"{statistic.name} has no sizes as small as {size}")
        for grid in plan.grids():
            check_limit(statistic, Case(tuple(grid.sizes[-1].tolist()), grid.parameter))
        return plan

    def grids(self) -> list[Grid]:
        return [Grid(rows, parameter) for parameter in self.parameters for rows in self.sizes]

    def splits(self, grid: Grid) -> bool:
        """A sweep stays whole. So do chosen cases, since `counted` holds their sum to the limit."""
        return not self.chosen and self.statistic.swept_laws(grid) is None

    def _chosen_rows(self) -> float:
        """At most so many, if the values are whole numbers. Any others are counted as they come."""
        statistic, rows = self.statistic, 0.0
        for case in (case for grid in self.grids() for case in grid.cases()):
            if statistic.is_approximate(case):
                raise _without_counts(statistic, case)
            low, high = statistic.null(case).support if statistic.integer else (0, 0)
            low, high = (0, 0) if math.isinf(high) else (low, high)
            _check_rows(rows := rows + float(high - low + 1))
        return rows

    def memory(self, largest: int) -> float:
        """Bytes. The rows grow at least as the square of the size, and each law checks the room for its own count."""
        if self.chosen:
            return BASE_BYTES + _BYTES_A_ROW * self._chosen_rows()
        return BASE_BYTES + _BYTES_AT_THE_LIMIT * (largest / highest(ranges_of(self.statistic).most)) ** 2

    def threads_within(self, available: float) -> float:
        return max(1, available // self.memory(self.size))

    def check_fits(self, available: float) -> None:
        needed = self.memory(self.size)
        if self.chosen:
            check_chosen_memory(self.statistic, needed, available)
        elif needed > available:
            fitting = sum(self.memory(size) <= available for size in range(1, self.size))
            raise LimitError(
                f"a table of {self.statistic.name}'s probabilities to {self.size:,} needs about {needed / 1e9:.1f} GB "
                f"of memory and {available / 1e9:.1f} GB is free; the largest size that fits is {fitting}"
            )
