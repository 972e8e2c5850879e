"""How statistics behave when a population is shifted, which is what planning a study needs of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class UnderShift(NamedTuple):
    #: The statistic of each row of untied values, of which so many at the start are the first sample. None if it
    #: counts the values above 0, so that its law is binomial and nothing need be simulated.
    of_rows: Callable[[NDArray[np.float64], int], NDArray[Any]] | None
    needs_symmetry: bool = False


def _rank_sum(values: NDArray[np.float64], m: int) -> NDArray[Any]:
    return (np.argsort(values) < m) @ np.arange(1, values.shape[1] + 1)


def _pairs_above(values: NDArray[np.float64], m: int) -> NDArray[Any]:
    return _rank_sum(values, m) - m * (m + 1) // 2


def _positive_ranks(values: NDArray[np.float64], n: int) -> NDArray[Any]:
    return (np.take_along_axis(values, np.argsort(np.abs(values)), axis=1) > 0) @ np.arange(1, n + 1)


SIGNS = UnderShift(None)
RANK_SUM = UnderShift(_rank_sum)
PAIRS_ABOVE = UnderShift(_pairs_above)
POSITIVE_RANKS = UnderShift(_positive_ranks, needs_symmetry=True)
