"""How near the main sweeps come to the machine's limit: a bare vector addition over the same working set.

Only the additions that a recurrence needs are counted, but the time is all of the sweep's, cutting the tails included.
It is the least CPU time of a few runs on one thread.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple
from unittest.mock import patch

import numba
import numpy as np

from critval._common.threads import at_most
from critval._kernels import group_sums, subset_sums
from critval._kernels.arithmetic import UNIT, Floats
from critval._kernels.diagrams import laid_out
from critval._kernels.joint_sums import LENGTH
from critval._kernels.partitions import _NEGLECTED, _first_needed
from critval._laws.partitions import _BAND
from critval._laws.sweeps import GridCuts
from critval._statistics import find
from critval._statistics.base import Grid
from critval._tables.plan import Plan

from .race import LEVELS

_RUNS, _BARE_ADDITIONS = 3, 200_000_000


class Sweep(NamedTuple):
    run: Callable[[], object]
    additions: float
    #: The floats that its largest step reads and writes.
    held: int


def _table(name: str, size: int) -> tuple[Grid, Callable[[], GridCuts]]:
    """The first grid of a table, and its two-sided sweep."""
    plan = Plan.read(find(name), size, LEVELS)
    statistic, grid = plan.statistic, plan.grids()[0]._replace(one_sided=False)
    regions = [region for alpha in plan.alphas for region in statistic.tails.regions(alpha, "two-sided")]
    return grid, partial(statistic.sweep, grid, regions, lambda cells: None)


def _mann_whitney(size: int) -> Sweep:
    grid, run = _table("mann-whitney", size)
    m, n = np.sort(grid.sizes).T
    depth = -np.log(min(LEVELS) * _NEGLECTED)
    lengths = m * n // 2 + 1 - np.maximum(n, [_first_needed(*sizes, depth) for sizes in zip(m, n, strict=True)])
    return Sweep(run, np.maximum(0, lengths).sum(), _BAND * int(lengths.max()))


def _signed_rank(size: int) -> Sweep:
    lengths = [n * (n + 1) // 4 + 1 - n for n in range(1, size + 1)]
    return Sweep(_table("signed-rank", size)[1], sum(lengths), lengths[-1] + size)


def _smirnov(size: int) -> Sweep:
    """A cut needs two counts, each over half of a band. The search's other tries are not counted."""
    grid, run = _table("ks-two-sample", size)
    cuts, additions = run(), 0
    for (m, n), bounds, accepted in zip(grid.sizes.tolist(), cuts.bound, cuts.accepted, strict=True):
        limits, centres = np.union1d(bounds, accepted)[:, None], np.arange(m // 2 + 1) * n
        lows, highs = np.maximum(0, (centres - limits) // m + 1), np.minimum(n, (centres + limits - 1) // m)
        additions += np.maximum(0, highs - lows + 1).sum()
    return Sweep(run, additions, size**2 // 2)


def _lehmann(size: int) -> Sweep:
    """The table of m × n takes an addition for each count of (m − 1) × n that falls in its lower half."""
    grid, run = _table("lehmann", size)
    sizes = grid.sizes.tolist()
    additions = sum(laid_out(m - 1, n)[: max(0, m * n // 2 + 1 - n), LENGTH].sum() for m, n in sizes)
    return Sweep(run, additions, 2 * int(laid_out(size, size)[:, LENGTH].sum()))


def _subset_sums(size: int) -> Sweep:
    """The doubled mid-ranks of two samples that are tied in threes, but for one value."""
    scores = np.append(0, 4 + 6 * (np.arange(2 * size - 1) // 3))
    prefix = np.append(0, scores.cumsum())
    i, j = np.indices((2 * size + 1, size + 1))
    live = (j >= np.maximum(1, i - size)) & (2 * j <= i)
    i, j = i[live], j[live]
    widths = prefix[i - 1] - prefix[i - j] - prefix[j - 1] + 1
    return Sweep(
        partial(subset_sums.subset_sums, scores, size, UNIT, 0.0), widths.sum(), int(np.bincount(i, widths).max())
    )


def _kruskal_wallis(size: int) -> Sweep:
    """Each cell in use takes two additions to make and one to sum along its row."""
    run, fill, used = _table("kruskal-wallis", size)[1], group_sums.fill, []

    def counting(box: Floats, *others: Any) -> None:
        box[:] = np.nan
        fill(box, *others)
        used.append(np.count_nonzero(~np.isnan(box)))

    with patch.object(group_sums, "fill", counting):
        run()
    return Sweep(run, 3 * int(sum(used)), 4 * int(max(used)))


_SWEEPS = [
    ("Mann-Whitney to {}", _mann_whitney, 200),
    ("signed-rank to {:,}", _signed_rank, 1000),
    ("two-sample K-S to {}", _smirnov, 150),
    ("Lehmann to {}", _lehmann, 36),
    ("subset sums, {0} + {0}", _subset_sums, 150),
    ("Kruskal-Wallis, three groups to {}", _kruskal_wallis, 20),
]


@numba.njit
def _add(target: Floats, source: Floats, times: int) -> None:
    for _ in range(times):
        for k in range(len(target)):
            target[k] += source[k]


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _rates(sweep: Sweep) -> tuple[float, float]:
    """Additions a second, of the sweep and of the bare loop, run in turn."""
    target, source = np.ones(sweep.held // 2), np.ones(sweep.held // 2)
    times = _BARE_ADDITIONS // len(target)
    runs = [(_seconds(sweep.run), _seconds(partial(_add, target, source, times))) for _ in range(1 + _RUNS)]
    ours, bare = np.min(runs, axis=0)
    return sweep.additions / ours, times * len(target) / bare


def main() -> None:
    print("\n| sweep | additions | working set | 10⁹ a second | a bare addition | share of the limit |")
    print("| --- | --- | --- | --- | --- | --- |")
    with at_most(1):
        for title, prepare, size in _SWEEPS:
            sweep = prepare(size)
            ours, bare = _rates(sweep)
            amounts = f"{sweep.additions / 1e6:,.0f} million | {sweep.held * 8 / 1e6:.2f} MB"
            print(f"| {title.format(size)} | {amounts} | {ours / 1e9:.2f} | {bare / 1e9:.2f} | {ours / bare:.0%} |")


if __name__ == "__main__":
    main()
