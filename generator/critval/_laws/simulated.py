"""Seeded simulation. Draws come in fixed blocks, each with its own stream, so the threads do not matter."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from copy import copy
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import Number
from .._common.threads import parallel_map
from .._errors import LimitError
from .._kernels.arithmetic import Floats, Integers
from .._kernels.tie_orders import shuffled_heads
from .base import HIGH, NO_REGION, Chance, Cut, Law

# The weights of a block, which stays in the cache; of a simulation that `auto` will run; and of the longest one.
_BLOCK_WEIGHT, USUAL_WEIGHT, MOST_WEIGHT = 1.5e6, 4e9, 6e11
# A bound needs this many draws beyond it.
_FEWEST_BEYOND = 10
#: NumPy's hypergeometric sampler takes no larger a total.
LARGEST_TABLE = 10**9 - 1


class Sampler(NamedTuple):
    """`draw(rng, count)` gives that many draws.

    A draw's `weight` fixes the size of a block and the number of draws, and so every seeded result. It is on the scale
    of nanoseconds, but is no estimate: it never changes, even if the draws become quicker.
    """

    draw: Callable[[np.random.Generator, int], NDArray[Any]]
    weight: float

    def then(self, function: Callable[[Any], NDArray[Any]]) -> Sampler:
        return Sampler(lambda rng, count: function(self.draw(rng, count)), self.weight)

    def run(self, replications: int, seed: Sequence[int]) -> NDArray[Any]:
        size = min(20_000, max(16, int(_BLOCK_WEIGHT / self.weight)))

        def block(start: int) -> NDArray[Any]:
            return self.draw(np.random.Generator(np.random.PCG64([*seed, start])), min(size, replications - start))

        return np.concatenate(parallel_map(block, range(0, replications, size), words="simulating"))


def positions(rng: np.random.Generator, size: int, k: int, count: int) -> Integers:
    """Rows of k distinct numbers below `size`, in random order."""
    picks = (rng.random((count, k)) * np.arange(size, size - k, -1)).astype(np.int64) + np.arange(k)
    shuffled_heads(size, picks)
    return picks


def rank_draws(m: int, n: int) -> Sampler:
    """The first sample's ranks, ascending, as floats."""
    return Sampler(lambda rng, count: np.sort(positions(rng, m + n, m, count)) + 1.0, 25 * m)


def urn_draws(counts: Integers, k: int) -> Sampler:
    """How many of each kind are among k items drawn without replacement."""
    return Sampler(lambda rng, count: rng.multivariate_hypergeometric(counts, k, count), 150 * len(counts))


def table_draws(table: Integers) -> Sampler:
    """Tables with the margins of this one. A cell waits only for those above it and before it, so a whole diagonal is
    drawn at once."""
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    if rows.sum() > LARGEST_TABLE:
        raise LimitError(f"a simulation takes tables of up to {LARGEST_TABLE:,} in all; use the approximation")

    def draw(rng: np.random.Generator, count: int) -> Integers:
        tables = np.empty((count, *table.shape), np.int64)
        across, down, later = (np.tile(each, (count, 1)) for each in (rows, columns, rows[::-1].cumsum()[::-1]))
        for diagonal in range(sum(table.shape) - 1):
            i = np.arange(max(0, diagonal + 1 - len(columns)), min(len(rows), diagonal + 1))
            j = diagonal - i
            later[:, i] -= down[:, j]
            tables[:, i, j] = drawn = rng.hypergeometric(down[:, j], later[:, i], across[:, i])
            across[:, i] -= drawn
            down[:, j] -= drawn
        return tables

    return Sampler(draw, 150 * table.size)


class SimulatedLaw(Law):
    """Tail probabilities (1 + draws as extreme)/(1 + draws), which are never 0 (Phipson and Smyth 2010).

    For a `discrete` statistic, draws that differ from the observed value only by rounding count as equal to it.
    """

    method = "simulated"

    def __init__(self, draws: Floats, discrete: bool = False) -> None:
        self._draws, self._discrete = np.sort(draws), discrete
        self._observed: float | None = None
        self.least_tail = 1 / (len(draws) + 1)

    def around(self, value: Number) -> Law:
        if not self._discrete:
            return self
        draws, observed = self._draws, float(value)
        rounding = 1e-12 * max(abs(draws[0]), abs(draws[-1]))
        law = copy(self)
        vars(law).update(_draws=np.where(np.abs(draws - observed) <= rounding, observed, draws), _observed=observed)
        return law

    def _beyond(self, side: int, value: float) -> Chance:
        draws = self._draws
        count = len(draws) - draws.searchsorted(value) if side == HIGH else draws.searchsorted(value, "right")
        return Chance(int(count) + 1, len(draws) + 1)

    def tail(self, side: int, value: Fraction) -> Chance:
        return self._beyond(side, float(value))

    def quantiles(self, side: int, shares: Sequence[Fraction]) -> list[float | None]:
        return [float(self._draws[::-side][int(share * len(self._draws))]) for share in shares]

    def standard_error(self, probability: float) -> float:
        return math.sqrt(probability * (1 - probability) / len(self._draws))

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        return [self._cut(side, share) for share in shares]

    def _cut(self, side: int, share: Fraction) -> Cut:
        inwards, count = self._draws[::-side], len(self._draws)
        allowed = math.floor(share * (count + 1)) - 1
        if allowed + 1 < _FEWEST_BEYOND:
            raise LimitError(
                f"alpha is too small for {count:,} replications: a tail needs at least {_FEWEST_BEYOND / count:g}"
            )
        accepted = float(inwards[allowed])
        if self._observed is None:
            bound = math.nextafter(accepted, side * math.inf)
        else:
            further = side * np.append(inwards[:allowed], self._observed)
            further = further[further > side * accepted]
            if not len(further):
                return NO_REGION
            bound = side * float(further.min())
        # The quantile's rank has a binomial spread; two standard deviations each way give the slope.
        spread = 2 * math.sqrt(count * float(share * (1 - share)))
        near, far = max(0, round(allowed - spread)), min(count - 1, round(allowed + spread) + 1)
        error = float(abs(inwards[near] - inwards[far])) / (far - near) * spread / 2
        return Cut(bound, None, self._beyond(side, bound), error)
