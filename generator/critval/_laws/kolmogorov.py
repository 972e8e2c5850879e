"""The law of the one-sample Kolmogorov-Smirnov statistic."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np

from .._common.threads import parallel_map
from .._kernels import kolmogorov as kernels
from .._kernels.arithmetic import Integers
from . import tuning
from .base import HIGH, LOW, Chance, Cut, Law
from .route import Route
from .sweeps import GridCuts, Region, Tick

_SIZES_A_TASK = 4
# How far a critical value may be from the true one.
_ERROR_BOUND = 1e-9


class KolmogorovLaw(Law):
    """D, or D⁺."""

    method = "numerical"
    error_bound = _ERROR_BOUND

    def __init__(self, n: int, two_sided: bool) -> None:
        self._n, self._two_sided, self._log_factorials = n, two_sided, kernels.log_factorials_to(n)

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        levels = np.array(shares if side == HIGH else [0.5], float)
        bounds = kernels.quantiles(self._n, self._two_sided, levels, self._log_factorials)
        if side == LOW:
            bounds = np.array([self._lower_point(float(share), 1.01 * bounds[0]) for share in shares])
        return [Cut(bound, None, Chance.near(share)) for bound, share in zip(bounds.tolist(), shares, strict=True)]

    def tail(self, side: int, value: Fraction) -> Chance:
        d = float(value)
        return Chance.computed(self._above(d) if side == HIGH else self._below(d))

    def _above(self, d: float) -> float:
        return math.exp(kernels.log_tail(self._n, d, self._two_sided, self._log_factorials))

    def _below(self, d: float) -> float:
        """A small lower tail is summed directly."""
        n, below = self._n, 1 - self._above(d)
        if below > 0.01 or d <= 0:
            return below
        if self._two_sided:
            return kernels.lower_tail(n, d, self._log_factorials)
        # The terms that Birnbaum and Tingey's sum leaves out. They alternate, so they are taken to many digits.
        with localcontext(prec=80):
            at = [Decimal(d) - Decimal(k) / n for k in range(math.ceil(n * d))]
            return float(at[0] * sum(math.comb(n, k) * (-x) ** k * (1 + x) ** (n - k - 1) for k, x in enumerate(at)))

    def _lower_point(self, share: float, past_median: float) -> float:
        from scipy.optimize import brentq

        return brentq(lambda d: self._below(d) - share, 0, past_median, xtol=1e-320, rtol=1e-13, maxiter=2000)


def route(n: int, two_sided: bool) -> Route:
    cost = tuning.KOLMOGOROV_POINT * n**1.5
    return Route("Poisson process in a band", cost, 0, lambda: KolmogorovLaw(n, two_sided), tuning.UNLIMITED)


def sweep(sizes: Integers, two_sided: bool, regions: Sequence[Region], tick: Tick) -> GridCuts:
    levels = np.array([region.share for region in regions], float)
    log_factorials = kernels.log_factorials_to(int(sizes.max()))
    bounds = np.empty((len(sizes), len(levels)))

    def solve(start: int) -> None:
        part = sizes[start : start + _SIZES_A_TASK].tolist()
        for index, n in enumerate(part, start):
            bounds[index] = kernels.quantiles(n, two_sided, levels, log_factorials)
        tick(len(part))

    parallel_map(solve, reversed(range(0, len(sizes), _SIZES_A_TASK)))
    ones = np.ones(bounds.shape)
    accepted, denominators = np.zeros(bounds.shape, np.int64), np.ones(len(sizes), np.int64)
    return GridCuts(bounds, accepted, ones * levels, ones, denominators, error_bound=np.full(len(sizes), _ERROR_BOUND))
