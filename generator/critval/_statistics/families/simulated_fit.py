"""Tests of fit whose null distributions are simulated."""

from __future__ import annotations

import math
import zlib
from abc import abstractmethod
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _laws as laws
from ..._designs.one_sample import OneSample
from ..._designs.working import Working
from ..._laws import tuning
from ..._laws.base import Law
from ..._laws.null import Null
from ..._laws.route import Route
from ..._samples.observations import ALL_EQUAL, Observations
from ..base import Case, Observed, Statistic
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
    return laws.simulated.SimulatedLaw(statistic.sampler(n).run(REPLICATIONS, seed))


def standardised(values: Any) -> Any:
    centred = values - values.mean(axis=-1, keepdims=True)
    return centred / np.sqrt((centred**2).sum(axis=-1, keepdims=True) / (values.shape[-1] - 1))


def fitted_normal(values: Any) -> tuple[Any, str]:
    """The fitted distribution function at each value, and its description."""
    from scipy.special import ndtr

    exponent = math.frexp(np.abs(values).max())[1]
    scaled = np.ldexp(values, -exponent)
    mean, deviation = np.ldexp([scaled.mean(), scaled.std(ddof=1)], exponent)
    return ndtr(standardised(scaled)), f"normal with mean {mean:.5g} and standard deviation {deviation:.5g}"


def fit_working(values: Any, chances: Any, fit: str, *more: tuple[str, Any]) -> Working:
    """Ascending values with their `chances` under the distribution that `fit` describes, and any further columns."""
    columns: list[tuple[str, Any]] = [("i", range(1, len(values) + 1)), ("value", values)]
    for head, column in ("F", chances), *more:
        columns.append((head, (f"{x:.4f}".replace("-", "−") for x in column)))
    return Working.of(f"Put the values in order, and find F at each, where F is {fit}.", len(values), columns)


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
    #: No value is larger.
    most: float = math.inf

    extent = Extent(shipped=100, most=_LARGEST)
    layout = Layout(printed=100, book=100, example=(20,), places=3, reading="Between two sizes, interpolate.")

    @abstractmethod
    def value(self, ordered: Any) -> Any:
        """The statistic of each row of ascending observations."""

    @abstractmethod
    def standardiser(self, n: int) -> tuple[float, float]:
        """a and b such that a + b·statistic has nearly the same law at every large n."""

    def ordered(self, rng: np.random.Generator, count: int, n: int) -> Any:
        """Ascending samples under the hypothesis."""
        return np.sort(rng.standard_normal((count, n)))

    def sampler(self, n: int) -> Sampler:
        return laws.simulated.Sampler(lambda rng, count: self.value(self.ordered(rng, count, n)), 30 * n)

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def null(self, case: Case) -> Null:
        (n,) = case.sizes

        def rescaled(continuity: bool) -> Law:
            (a, b), (a0, b0) = self.standardiser(n), self.standardiser(_REFERENCE)
            curve = laws.approximate.sampled(_simulated(self, _REFERENCE))
            return laws.approximate.Approximation(curve, (a0 - a) / b, b0 / b, (0, self.most))

        cost = n * REPLICATIONS * tuning.SIMULATED_VALUE
        return Null(
            route=lambda _: Route("simulation", cost, 0, lambda: _simulated(self, n)),
            support=(0, self.most),
            approximation=rescaled,
            sampler=lambda: self.sampler(n),
            large=n > _LARGEST,
        )

    def check_sample(self, values: Any) -> None:
        """Refuse ascending values that the distribution cannot have."""

    def is_degenerate(self, values: Any) -> bool:
        """Whether the fitted distribution is a single point, which they then fit perfectly."""
        return bool(values[0] == values[-1])

    def observe(self, data: Observations) -> Observed:
        values = self.design.ascending(data)
        case = Case((len(values),))
        self.design.check(self.name, case.sizes)
        self.check_sample(values)
        if self.is_degenerate(values):
            return Observed([0], case, degenerate=ALL_EQUAL)
        # Scaling by a power of two is exact, and keeps the squares in range.
        return Observed([float(self.value(np.ldexp(values, -math.frexp(np.abs(values).max())[1])))], case)
