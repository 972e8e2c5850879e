"""Scores for linear rank statistics: integers over a denominator, or floats where they are irrational."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._common.inputs import choice, exact, several
from ..._errors import CritvalError
from ..._samples.pooled import Pooled

# Savage's scores are held exactly while the least common multiple of 1..N leaves room in 64 bits.
_SAVAGE_EXACT_TO = 30
_MOST_DIGITS = 200


class Scores(NamedTuple):
    """A score for each distinct value: integers over `denominator`, or floats if that is None."""

    values: NDArray[Any]
    denominator: int | None = 1


def _averaged(by_rank: NDArray[Any], denominator: int | None, pooled: Pooled) -> Scores:
    """Tied observations share the mean of their ranks' scores."""
    if not pooled.tied:
        return Scores(by_rank, denominator)
    sums = np.add.reduceat(by_rank, np.cumsum(pooled.counts) - pooled.counts)
    if denominator is None:
        return Scores(sums / pooled.counts, None)
    common = math.lcm(*np.unique(pooled.counts).tolist())
    return Scores(sums.astype(object) * (common // pooled.counts.astype(object)), denominator * common)


def _siegel_tukey(pooled: Pooled) -> Scores:
    """1 to the lowest, 2 and 3 to the two highest, 4 and 5 to the next two lowest, and so on inwards."""
    from_low = np.arange(1, pooled.size + 1)
    from_high = from_low[::-1]
    turns = np.minimum(2 * from_low - from_low % 2, 2 * from_high - 1 + from_high % 2)
    return _averaged(turns, 1, pooled)


def _normal_quantiles(shares: NDArray[np.float64]) -> NDArray[np.float64]:
    if len(shares) <= 10_000:  # So few take less time than importing SciPy.
        return np.array(list(map(NormalDist().inv_cdf, shares.tolist())))
    from scipy.special import ndtri

    return ndtri(shares)


def _van_der_waerden(pooled: Pooled) -> Scores:
    # From the nearer end, so that mirrored ranks get exactly opposite scores.
    whole = 2 * (pooled.size + 1)
    nearer = np.minimum(pooled.doubled, whole - pooled.doubled)
    return Scores(_normal_quantiles(nearer / whole) * np.sign(whole - 2 * pooled.doubled), None)


def _klotz(pooled: Pooled) -> Scores:
    return Scores(_van_der_waerden(pooled).values ** 2, None)


def _savage(pooled: Pooled) -> Scores:
    """The expected order statistics of a standard exponential sample: 1/N + 1/(N − 1) + ..., r terms."""
    remaining = np.arange(pooled.size, 0, -1)
    if pooled.size > _SAVAGE_EXACT_TO:
        from scipy.special import digamma

        return _averaged(digamma(pooled.size + 1) - digamma(remaining), None, pooled)
    common = math.lcm(*remaining.tolist())
    return _averaged(np.cumsum(common // remaining), common, pooled)


NAMED: dict[str, Callable[[Pooled], Scores]] = {
    "siegel-tukey": _siegel_tukey,
    "van-der-waerden": _van_der_waerden,
    "savage": _savage,
    "klotz": _klotz,
}


def read(value: Any) -> str | tuple[Fraction, ...]:
    """A name, or one score for each rank: a sequence, or text with commas between."""
    if isinstance(value, str) and "," not in value:
        return choice(value, "scores, unless a list of numbers,", list(NAMED), {"vdw": "van-der-waerden"})
    written = value.split(",") if isinstance(value, str) else several(value)
    return tuple(exact(score, "each score") for score in written)


def of(parameter: str | tuple[Fraction, ...], pooled: Pooled) -> Scores:
    if isinstance(parameter, str):
        return NAMED[parameter](pooled)
    if len(parameter) != pooled.size:
        raise CritvalError(f"scores must have one value for each of the {pooled.size} ranks, not {len(parameter)}")
    common = 1
    for score in parameter:
        common = math.lcm(common, score.denominator)
        if max(common, abs(score)) > 10**_MOST_DIGITS:
            raise CritvalError(f"the scores and their common denominator may have at most {_MOST_DIGITS} digits")
    return _averaged(np.array([int(score * common) for score in parameter], object), common, pooled)
