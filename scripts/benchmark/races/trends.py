"""Races of Page's test, runs up and down, and the range of rank sums.

Neither SciPy nor Debian's R counts the last two, so their peer is SciPy's enumeration of every arrangement.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pyarrow as pa

import critval
from critval._statistics import find
from critval._tables.compute import grid_table
from critval._tables.frames import computed_frame
from critval._tables.plan import Plan

from ..race import LEVELS, Race, in_scipy

_TREATMENTS = range(3, 9)


def _bounds_agree(ours: Any, bounds: list[float]) -> bool:
    """The peer's 0 means no region."""
    return bool(ours["upper"].fillna(0).tolist() == list(bounds))


def _part_of_table(plan: Plan, grids: slice) -> Any:
    """The numbers of treatments or groups that the peer reaches. `compute_table` would add the others."""
    return computed_frame(plan, pa.concat_tables(grid_table(plan, grid) for grid in plan.grids()[grids]))


def _page_table(size: int) -> Any:
    return _part_of_table(Plan.read(find("page"), size, LEVELS, ["greater"]), slice(1, 1 + len(_TREATMENTS)))


def _page_bounds_agree(ours: Any, bounds: list[float]) -> bool:
    """SciPy takes no single block."""
    return _bounds_agree(ours[ours["b"] > 1], bounds)


def _upper_bounds(values: Any, weights: Any) -> list[float]:
    tails = np.cumsum(weights[::-1])[::-1] / np.sum(weights)
    return [min(values[tails <= level * (1 + 1e-12)], default=0) for level in LEVELS]


def _scipy_page_table(size: int) -> list[float]:
    """From the distribution that `page_trend_test` sums, read once for all levels. It keeps what it has counted."""
    from scipy.stats._page_trend_test import _PageL

    law, bounds = _PageL(), []
    for k in _TREATMENTS:
        law.set_k(k)
        for b in range(2, size + 1):
            values = np.arange(b * law.a, b * law.b + 1)
            chances = np.array([law.pmf(value, b) for value in values.tolist()])
            bounds += _upper_bounds(values[chances > 0], chances[chances > 0])
    return bounds


def _enumerated(samples: Any, statistic: Any, kind: str) -> list[float]:
    from scipy.stats import permutation_test

    found = permutation_test(samples, statistic, permutation_type=kind, n_resamples=np.inf, batch=20_000)
    return _upper_bounds(*np.unique(found.null_distribution, return_counts=True))


def _up_down_table(size: int) -> Any:
    return critval.compute_table("runs-up-down", size, LEVELS, ["greater"])


def _scipy_up_down_table(size: int) -> list[float]:
    def runs(values: Any, axis: int) -> Any:
        return 1 + np.diff(np.diff(values, axis=axis) > 0, axis=axis).sum(axis=axis)

    return [bound for n in range(3, size + 1) for bound in _enumerated([np.arange(n)], runs, "pairings")]


def _range_table(size: int) -> Any:
    return _part_of_table(Plan.read(find("kruskal-range"), size, LEVELS), slice(1))


def _scipy_range_table(size: int) -> list[float]:
    groups = (list(np.arange(3 * n).reshape(3, n)) for n in range(2, size + 1))
    return [bound for each in groups for bound in _enumerated(each, _rank_sum_range, "independent")]


def _range_bounds_agree(ours: Any, bounds: list[float]) -> bool:
    """SciPy takes no group of one."""
    return _bounds_agree(ours[len(LEVELS) :], bounds)


def _rank_sum_range(*ranks: Any, axis: int) -> Any:
    return np.ptp([group.sum(axis=axis) for group in ranks], axis=0)


RACES = [
    Race(
        "page", "Page, 3 to 8 treatments, to 40 blocks", _page_table, 40, 10,
        "SciPy page_trend_test", in_scipy(_scipy_page_table), _page_bounds_agree, 100,
    ),
    Race(
        "runs-up-down", "runs up and down, n to 10", _up_down_table, 10, 100,
        "SciPy permutation_test", in_scipy(_scipy_up_down_table), _bounds_agree, 100,
    ),
    Race(
        "kruskal-range", "range of rank sums, 3 groups to 5", _range_table, 5, 2,
        "SciPy permutation_test", in_scipy(_scipy_range_table), _range_bounds_agree, 100,
    ),
]  # fmt: skip
