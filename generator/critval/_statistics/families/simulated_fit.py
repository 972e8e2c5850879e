"""Tests of fit whose null distributions are simulated."""

from __future__ import annotations

import math
import zlib
from abc import abstractmethod
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _laws as laws
from ..._designs import OneSample
from ..._laws.base import Law
from ..._samples.data import Data
from ..base import Case, Null, Observed, Statistic, only_value
from ..records import Extent, Layout
from ..tails import LARGE_ONLY

if TYPE_CHECKING:
    from ..._laws.simulated import Sampler

REPLICATIONS = 1_000_000
_LARGEST = 2000
LIMIT = f"n up to {_LARGEST:,}, and α at least 0.00001"
# The size whose simulated law, rescaled, stands in for larger ones.
_REFERENCE = 100


@lru_cache(maxsize=2)
def _simulated(statistic: Simulated, n: int) -> Law:
    seed = zlib.crc32(statistic.name.encode()), n
    return laws.simulated.SimulatedLaw(statistic.sampler(Case((n,))).run(REPLICATIONS, seed))


def standardised(values: Any) -> Any:
    centred = values - values.mean(axis=-1, keepdims=True)
    return centred / np.sqrt((centred**2).sum(axis=-1, keepdims=True) / (values.shape[-1] - 1))


def a_squared(log_below: Any, log_above: Any) -> Any:
    n = log_below.shape[-1]
    odd = np.arange(1.0, 2 * n, 2)
    return -n - (log_below * odd + log_above * odd[::-1]).sum(axis=-1) / n


def ordered_exponentials(rng: np.random.Generator, count: int, n: int) -> Any:
    """Ascending standard exponential samples, without sorting (Rényi 1953)."""
    return np.cumsum(rng.standard_exponential((count, n)) / np.arange(n, 0, -1), axis=1)


class Simulated(Statistic):
    design: OneSample
    tails = LARGE_ONLY
    method = "simulated"
    integer = False

    extent = Extent(shipped=100, most=_LARGEST)
    layout = Layout(printed=100, book=100, example=(20,), places=3)

    @abstractmethod
    def value(self, ordered: Any) -> Any:
        """The statistic of each row of ascending observations."""

    @abstractmethod
    def standardiser(self, n: int) -> tuple[float, float]:
        """a and b such that a + b·statistic has nearly the same law at every large n."""

    def ordered(self, rng: np.random.Generator, count: int, n: int) -> Any:
        """Ascending samples under the hypothesis."""
        return np.sort(rng.standard_normal((count, n)))

    def sampler(self, case: Case) -> Sampler:
        (n,) = case.sizes
        return laws.simulated.Sampler(lambda rng, count: self.value(self.ordered(rng, count, n)), 30 * n)

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def cost(self, case: Case) -> float:
        return 30 * case.sizes[0] * REPLICATIONS

    def law(self, case: Case) -> Law:
        return _simulated(self, case.sizes[0])

    def approximation(self, case: Case, continuity: bool) -> Law:
        (a, b), (a0, b0) = self.standardiser(case.sizes[0]), self.standardiser(_REFERENCE)
        curve = laws.approximate.sampled(_simulated(self, _REFERENCE))
        return laws.approximate.Approximation(curve, (a0 - a) / b, b0 / b, self.span(case))

    def null(self, case: Case) -> Null:
        return super().null(case)._replace(large=case.sizes[0] > _LARGEST)

    def check_sample(self, values: Any) -> None:
        """Refuse ascending values that the distribution cannot have."""

    def is_flat(self, values: Any) -> bool:
        """Whether the fitted distribution is a single point, which they then fit perfectly."""
        return bool(values[0] == values[-1])

    def observe(self, data: Data) -> Observed:
        values = self.design.ascending(data)
        case = Case((len(values),))
        self.design.check(self.name, case.sizes)
        self.check_sample(values)
        if self.is_flat(values):
            data.notes.append("Every observation has the same value, so nothing can be said of the shape and p = 1.")
            return only_value(0, case)
        # Scaling by a power of two is exact, and keeps the squares in range.
        return Observed([float(self.value(np.ldexp(values, -math.frexp(np.abs(values).max())[1])))], case)
