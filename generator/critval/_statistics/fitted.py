"""Tests of fit whose null distributions are simulated: Lilliefors's and Anderson and Darling's."""

from __future__ import annotations

import math
import sys
import zlib
from abc import abstractmethod
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._errors import CritvalError
from .._inputs import TWO_SIDED
from .._laws.base import Law
from .base import Case, Null, Observed, Statistic
from .ks_one_sample import distance

if TYPE_CHECKING:
    from .._data.samples import Data
    from .._laws.simulated import Sampler

REPLICATIONS = 1_000_000
_LARGEST = 2000
# The size whose simulated law, rescaled, stands in for larger ones.
_REFERENCE = 100


@lru_cache(maxsize=2)
def _simulated(statistic: Simulated, n: int) -> Law:
    seed = zlib.crc32(statistic.name.encode()), n
    return laws.simulated.SimulatedLaw(statistic.sampler(Case((n,))).run(REPLICATIONS, seed))


def _standardised(values: Any) -> Any:
    centred = values - values.mean(axis=-1, keepdims=True)
    return centred / np.sqrt((centred**2).sum(axis=-1, keepdims=True) / (values.shape[-1] - 1))


def _anderson_darling(log_below: Any, log_above: Any) -> Any:
    n = log_below.shape[-1]
    odd = np.arange(1.0, 2 * n, 2)
    return -n - (log_below * odd + log_above * odd[::-1]).sum(axis=-1) / n


def _ordered_exponentials(rng: np.random.Generator, count: int, n: int) -> Any:
    """Ascending standard exponential samples, without sorting (Rényi 1953)."""
    return np.cumsum(rng.standard_exponential((count, n)) / np.arange(n, 0, -1), axis=1)


class Simulated(Statistic):
    size_names = ("n",)
    method = "simulated"
    limit = f"n up to {_LARGEST:,}, and α at least 0.00001"
    grid_limit = _LARGEST
    shipped_size = printed_size = book_size = 100
    integer, places = False, 3
    example = (20,)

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
        if values[0] == values[-1]:
            raise CritvalError("every observation has the same value, so no distribution can be fitted")

    def observe(self, data: Data) -> Observed:
        values = data.continuous()
        case = Case((len(values),))
        self.check(case)
        self.check_sample(values)
        # Scaling by a power of two is exact, and keeps the squares in range.
        return Observed([float(self.value(np.ldexp(values, -math.frexp(np.abs(values).max())[1])))], case)

    def grid_sizes(self, largest: int) -> list[NDArray[np.int64]]:
        steps = [*range(self.smallest, 30), *range(30, 50, 5), *range(50, 100, 10), *range(100, largest, 100), largest]
        return [np.array(sorted({n for n in steps if self.smallest <= n <= largest}), np.int64).reshape(-1, 1)]

    def grid_cells(self, largest: int) -> int:
        return 60


class Lilliefors(Simulated):
    name = "lilliefors"
    aliases: tuple[str, ...] = ("lilliefors-normal", "lillie")
    title = "Lilliefors test of normality"
    symbol = "D"
    definition = (
        "D is the largest distance between the empirical distribution function of the n observations and the normal "
        "one with their mean and standard deviation (divisor n − 1)."
    )
    source = "Lilliefors (1967)"
    use = "Does a sample come from some normal distribution?"
    hypotheses = {TWO_SIDED: "the sample does not come from a normal distribution"}
    smallest = 3
    large_sample = "D√n + 1/(6√n) has nearly the same bounds at every large n: work them out from the row n = 100."

    def value(self, ordered: Any) -> Any:
        from scipy.special import ndtr

        return distance(ndtr(_standardised(ordered)))

    def standardiser(self, n: int) -> tuple[float, float]:
        return 1 / (6 * math.sqrt(n)), math.sqrt(n)

    def span(self, case: Case) -> tuple[int, int]:
        return 0, 1


class LillieforsExponential(Lilliefors):
    name = "lilliefors-exponential"
    aliases = ("lilliefors-exp",)
    title = "Lilliefors test for the exponential distribution"
    definition = (
        "D is the largest distance between the empirical distribution function of the n observations and the "
        "exponential one with their mean."
    )
    source = "Lilliefors (1969)"
    use = "Does a sample come from some exponential distribution?"
    hypotheses = {TWO_SIDED: "the sample does not come from an exponential distribution"}
    smallest = 2

    def ordered(self, rng: np.random.Generator, count: int, n: int) -> Any:
        return _ordered_exponentials(rng, count, n)

    def value(self, ordered: Any) -> Any:
        return distance(1 - np.exp(ordered / -ordered.mean(axis=-1, keepdims=True)))

    def check_sample(self, values: Any) -> None:
        if values[0] < 0 or values[-1] == 0:
            raise CritvalError(f"an exponential distribution needs positive observations, not {values[0]:g}")


class AndersonDarling(Simulated):
    name = "anderson-darling"
    aliases = ("ad", "anderson")
    title = "Anderson-Darling test"
    symbol = "A²"
    definition = (
        "With uᵢ = F(xᵢ) for the ith smallest of the n observations, and F continuous and fixed in advance, "
        "A² = −n − Σ((2i − 1) ln uᵢ + (2n + 1 − 2i) ln(1 − uᵢ))/n."
    )
    source = "Anderson and Darling (1954)"
    use = "Does a sample come from a fully specified distribution, in the tails too?"
    hypotheses = {TWO_SIDED: "the sample does not come from the stated distribution"}
    options = ("distribution", "args")
    large_sample = "The bounds hardly change with n: take them from the row n = 100."

    def ordered(self, rng: np.random.Generator, count: int, n: int) -> Any:
        return _ordered_exponentials(rng, count, n)

    def value(self, ordered: Any) -> Any:
        return _anderson_darling(np.log(-np.expm1(-ordered)), -ordered)

    def standardiser(self, n: int) -> tuple[float, float]:
        return 0, 1

    def observe(self, data: Data) -> Observed:
        values, distribution = data.continuous(), data.distribution()
        with np.errstate(divide="ignore"):
            value = float(_anderson_darling(distribution.logcdf(values), distribution.logsf(values)))
        if not math.isfinite(value):
            data.notes.append("An observation lies where the distribution has no probability, so A² is infinite.")
        return Observed([min(value, sys.float_info.max)], Case((len(values),)))


class AndersonDarlingNormal(Simulated):
    name = "anderson-darling-normal"
    aliases = ("ad-normal",)
    title = "Anderson-Darling test of normality"
    symbol = "A²"
    definition = (
        "A² = −n − Σ((2i − 1) ln uᵢ + (2n + 1 − 2i) ln(1 − uᵢ))/n, where uᵢ = F(xᵢ) for the ith smallest observation "
        "and F is normal with the sample's mean and standard deviation (divisor n − 1). No factor is applied to A²."
    )
    source = "Anderson and Darling (1954); Stephens (1974)"
    use = "Does a sample come from some normal distribution, in the tails too?"
    hypotheses = Lilliefors.hypotheses
    smallest = 3
    large_sample = (
        "A²(1 + 0.75/n + 2.25/n²) has nearly the same bounds at every large n: work them out from the row n = 100."
    )

    def value(self, ordered: Any) -> Any:
        from scipy.special import log_ndtr, ndtr

        z = _standardised(ordered)
        distances = -np.abs(z)
        smaller = ndtr(distances)
        log_smaller = np.log(smaller) if smaller.all() else log_ndtr(distances)
        log_larger = np.log1p(-smaller)
        return _anderson_darling(np.where(z < 0, log_smaller, log_larger), np.where(z < 0, log_larger, log_smaller))

    def standardiser(self, n: int) -> tuple[float, float]:
        return 0, 1 + 0.75 / n + 2.25 / n**2
