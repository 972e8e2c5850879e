"""Races of the tests on blocks.

Friedman's fastest exact peer is SuppDists, within 3 × 30, 4 × 15 and 5 × 8. The other rows are against the nearest
thing that counts at any size: SciPy's permutation_test, over every order of every block.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

import critval
from critval._laws import block_sums
from critval._statistics import find
from critval._statistics.base import Grid
from critval._tables.compute import grid_table
from critval._tables.frames import computed_frame
from critval._tables.plan import Plan

from ..measure import in_r
from ..race import LEVELS, Race, in_scipy, pvalues_agree

_TREATMENTS = 3
_SUPPDISTS_BLOCKS = {3: 30, 4: 15, 5: 8}


def _friedman_table(size: int) -> Any:
    """Counted afresh, in the peer's exact range."""
    block_sums.swept.cache_clear()
    plan = Plan.read(find("friedman"), size, LEVELS)
    cells = [[(k, b) for b in range(2, min(most, size) + 1)] for k, most in _SUPPDISTS_BLOCKS.items()]
    return computed_frame(plan, pa.concat_tables(grid_table(plan, Grid(np.array(rows), None)) for rows in cells))


def _quantiles_agree(ours: Any, quantiles: list[float]) -> bool:
    """The peer gives the last value that is accepted, which is the largest of all if there is no region."""
    accepted = (ours["upper_accepted"] / ours["denominator"]).fillna(ours["b"] * (ours["k"] - 1))
    return bool(np.allclose(accepted.to_numpy(float), quantiles, rtol=1e-9))


def _laws(name: str, size: int) -> list[list[int]]:
    """The counts at every number of blocks from 2. Whole laws are never read from the shipped table."""
    return [list(critval.null(name, (_TREATMENTS, b)).counts) for b in range(2, size + 1)]


def _squares(*treatments: Any, axis: int) -> Any:
    return sum(treatment.sum(axis=axis) ** 2 for treatment in treatments)


def _range(*treatments: Any, axis: int) -> Any:
    return np.ptp([treatment.sum(axis=axis) for treatment in treatments], axis=0)


def _permuted(treatments: Any, statistic: Any) -> Any:
    from scipy.stats import permutation_test

    return permutation_test(
        treatments, statistic, permutation_type="samples", n_resamples=math.inf, alternative="greater", vectorized=True
    )


def _scipy_laws(statistic: Any, size: int) -> list[list[int]]:
    results = [_permuted([[rank] * b for rank in range(_TREATMENTS)], statistic) for b in range(2, size + 1)]
    return [np.unique(result.null_distribution, return_counts=True)[1].tolist() for result in results]


def _outcomes(size: int) -> list[list[int]]:
    blocks = [(0, 0, 1), (0, 1, 1), (1, 0, 1), (0, 1, 0), (0, 0, 1)]
    return [[blocks[block % len(blocks)][treatment] for block in range(size)] for treatment in range(_TREATMENTS)]


def _cochran(size: int) -> float:
    return critval.run_test("cochran-q", *_outcomes(size), method="exact").pvalue


def _scipy_cochran(size: int) -> float:
    return float(_permuted(_outcomes(size), _squares).pvalue)


def _same(ours: Any, theirs: Any) -> bool:
    return bool(ours == theirs)


RACES = [
    Race(
        "friedman-table", "Friedman, to 3 × 30, 4 × 15 and 5 × 8", _friedman_table, 30, 3,
        "SuppDists qFriedman", lambda size: in_r("friedman", "qFriedman", size, LEVELS), _quantiles_agree, 100,
    ),
    Race(
        "friedman", "Friedman's laws, 3 treatments to 7 blocks", partial(_laws, "friedman"), 7, 6,
        "SciPy permutation_test", in_scipy(partial(_scipy_laws, _squares)), _same, 100,
    ),
    Race(
        "friedman-range", "Friedman's range, 3 treatments to 7 blocks", partial(_laws, "friedman-range"), 7, 6,
        "SciPy permutation_test", in_scipy(partial(_scipy_laws, _range)), _same, 100,
    ),
    Race(
        "cochran-q", "Cochran's Q, 3 × 7", _cochran, 7, 50,
        "SciPy permutation_test", in_scipy(_scipy_cochran), pvalues_agree, 100,
    ),
]  # fmt: skip
