"""Races of Kendall's and Jonckheere's tables."""

from __future__ import annotations

import math
from functools import cache
from statistics import NormalDist
from typing import Any

import critval
from critval._statistics import find
from critval._tables.compute import grid_table
from critval._tables.frames import computed_frame
from critval._tables.plan import Plan

from ..measure import Timing, in_r
from ..race import LEVELS, Race, in_scipy, pvalues_agree, samples


def _kendall_grid(size: int) -> Any:
    return critval.compute_table("kendall", size, LEVELS, ["less"])


def _order(n: int, concordant: int) -> list[int]:
    """An order of n items with this many concordant pairs."""
    order: list[int] = []
    for item in range(n):
        before = min(item, concordant)
        order.insert(before, item)
        concordant -= before
    return order


def _scipy_kendall_grid(size: int) -> list[int]:
    """SciPy gives p-values alone, so each bound is found by stepping from the normal curve's, in doubling strides."""
    from scipy.stats import kendalltau

    @cache
    def tail(n: int, concordant: int) -> float:
        if concordant < 0:
            return 0
        return float(kendalltau(range(n), _order(n, concordant), method="exact", alternative="less").pvalue)

    def bound(n: int, level: float) -> int:
        normal = NormalDist(n * (n - 1) / 4, math.sqrt(n * (n - 1) * (2 * n + 5) / 72))
        low = high = round(normal.inv_cdf(level))
        stride = 1
        while tail(n, low) > level:
            low, high, stride = low - stride, low, 2 * stride
        while tail(n, high) <= level:
            low, high, stride = high, high + stride, 2 * stride
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if tail(n, middle) <= level else (low, middle)
        return max(low, -1)

    return [bound(n, level) for n in range(2, size + 1) for level in LEVELS]


def _kendall_bounds_agree(ours: Any, concordant: list[int]) -> bool:
    return bool(((ours["lower_numerator"] + ours["denominator"]) / 2).fillna(-1).tolist() == concordant)


def _jonckheere_grid(size: int) -> Any:
    """The part of the table that has three groups."""
    plan = Plan.read(find("jonckheere"), size, LEVELS, ["less"])
    return computed_frame(plan, grid_table(plan, plan.grids()[0]))


def _tied_groups(size: int) -> list[list[int]]:
    first, *others = samples(3, size, 5)
    return [first[1:], *others]


def _r_tied_jonckheere(size: int) -> Timing | None:
    return in_r("concordance", "jt.test", size, [value for group in _tied_groups(size) for value in group])


def _tied_jonckheere(size: int) -> float:
    return critval.run_test("jonckheere", *_tied_groups(size), alternative="greater", method="exact").pvalue


def _jonckheere_bounds_agree(ours: Any, accepted: list[float]) -> bool:
    return bool((ours["lower"].fillna(-1) + 1).tolist() == accepted)


RACES = [
    Race(
        "kendall", "Kendall, n to 130", _kendall_grid, 130, 100,
        "SciPy kendalltau", in_scipy(_scipy_kendall_grid), _kendall_bounds_agree, 100,
    ),
    Race(
        "jonckheere", "Jonckheere, three groups to 40", _jonckheere_grid, 40, 4,
        "kSamples djt", lambda size: in_r("concordance", "djt", size, LEVELS), _jonckheere_bounds_agree, 100,
    ),
    Race(
        "jonckheere-ties", "tied Jonckheere (5, 6, 6)", _tied_jonckheere, 6, 3,
        "kSamples jt.test", _r_tied_jonckheere, pvalues_agree, 100,
    ),
]  # fmt: skip
