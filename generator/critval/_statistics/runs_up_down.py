"""The number of runs up and down."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._designs.made_up import slow_waves
from .._designs.sequences import TimeSeries
from .._designs.working import Working, added
from .._laws.base import Law
from .._laws.null import Null
from .._laws.sweeps import Cuts, GridCuts, Region, Tick
from .._samples.observations import Observations
from .base import Case, Grid, Observed, Statistic
from .records import RANDOM_ORDER, Extent, Layout, Text

if TYPE_CHECKING:
    from .._laws.simulated import Sampler

_LARGEST = 100_000
# From this many values outside the largest tie, the normal curve is preferred to a simulation.
_MANY = 2000


def _runs(sequences: NDArray[np.int64]) -> NDArray[np.int64]:
    """Of each row. Equal neighbours count as one value."""
    steps = np.diff(sequences)
    moving = steps != 0
    rises, moves = steps[moving] > 0, moving.sum(axis=1)
    if not len(rises):
        return moves
    turns = np.append(0, np.cumsum(rises[1:] != rises[:-1]))
    ends = np.cumsum(moves)
    return 1 + turns[ends - 1] - turns[ends - moves]


def _sampler(codes: NDArray[np.int64]) -> Sampler:
    def draw(rng: np.random.Generator, count: int) -> Any:
        return _runs(rng.permuted(np.broadcast_to(codes, (count, len(codes))), axis=1)).astype(float)

    return laws.simulated.Sampler(draw, 30 * len(codes))


def _given_ties(ties: NDArray[np.int64]) -> Null:
    return Null(
        route=lambda _: laws.up_down.tied_route(ties),
        support=(1, int(ties.sum()) - 1),
        # The ends add a little to the variance of twice the valleys, or take a little from it.
        moments=lambda: (Fraction(laws.up_down.tied_mean(ties)), Fraction(4 * laws.up_down.valley_variance(ties))),
    )


class RunsUpDown(Statistic):
    name = "runs-up-down"
    design = TimeSeries(smallest=3)

    text = Text(
        title="Runs up and down",
        aliases=("runs-up-and-down", "up-down", "up-and-down"),
        symbol="R",
        summary="runs of rises and falls",
        definition=(
            "Mark each step in a sequence of n observations as a rise or a fall. R is the number of runs, unbroken "
            "stretches of rises or of falls."
        ),
        formulas=(r"R = 1 + \#{i : (x_i - x_(i-1))(x_(i+1) - x_i) < 0}",),
        known_as=("Turning-point test",),
        place=2,
        premises=RANDOM_ORDER,
        ties=(
            "Count equal neighbours as one value, and reduce n to match. With many ties the table and the normal rule "
            "are only rough."
        ),
        source="André (1884); Wallis and Moore (1941); Edgington (1961)",
        use="Is a series of measurements random, or does it drift or oscillate?",
        hypotheses={
            TWO_SIDED: "there are too few or too many runs up and down",
            LESS: "there are too few runs up and down (trends or slow cycles)",
            GREATER: "there are too many runs up and down (the values oscillate)",
        },
        limit=f"n up to {_LARGEST:,}",
        large_sample="R is nearly normal, with mean (2n − 1)/3 and variance (16n − 29)/90.",
    )
    extent = Extent(shipped=1000, most=3000, splittable=False)
    layout = Layout(printed=200, book=100, example=(20,), example_data=slow_waves, example_alternative=TWO_SIDED)

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def null(self, case: Case) -> Null:
        (n,) = case.sizes
        return Null(
            route=lambda _: laws.up_down.route(n),
            support=(1, n - 1),
            moments=lambda: (Fraction(2 * n - 1, 3), Fraction(2, 9) if n == 3 else Fraction(16 * n - 29, 90)),
        )

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.ranked(data)
        case, codes = Case(pooled.sizes), pooled.codes[0]
        runs = _runs(codes[None])
        if data.degenerate:
            return Observed(runs, case)
        null = _given_ties(pooled.counts) if pooled.tied else self.limited(case)
        null = null._replace(sampler=lambda: _sampler(np.sort(codes)), large=pooled.effective_size >= _MANY)
        return Observed(runs, case, null)

    def swept_laws(self, grid: Grid) -> Iterator[Law]:
        sizes = grid.sizes[:, 0]
        return compress(laws.up_down.counted_laws(int(sizes[0])), np.isin(np.arange(sizes[0], sizes[-1] + 1), sizes))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return GridCuts.of(list(map(Cuts.cutter(regions, tick), self.swept_laws(grid))))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        steps = np.diff(self.design.ranked(data).codes[0])
        rises = steps[steps != 0] > 0
        starts = np.flatnonzero(np.r_[True, rises[1:] != rises[:-1]])
        count, up = len(starts), int(rises[starts].sum())
        columns: list[tuple[str, Any]] = [
            ("run", range(1, count + 1)),
            ("direction", ("up" if rise else "down" for rise in rises[starts])),
            ("steps", np.diff(starts, append=len(rises))),
        ]
        total = added("Add the runs up and the runs down: R", [up, count - up], count)
        return Working.of("Cut the steps into runs of rises and of falls.", count, columns).ending(total)


STATISTIC = RunsUpDown()
