"""The cost model against the clock: each route's estimate, and the CPU time of a test that takes it, on one core."""

from __future__ import annotations

import time
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

import critval
from critval._laws.base import HIGH
from critval._laws.pair_maxima import PairMaxima
from critval._laws.route import Route
from critval._laws.tuning import A_FEW_SECONDS
from critval._statistics.families.simulated_fit import _simulated
from critval._statistics.records import STEEL_DWASS

from .measure import in_python
from .survey import route_of


class Trial(NamedTuple):
    test: str
    #: How many different values the data are drawn from; 0 for no ties.
    points: int
    sizes: tuple[int, ...]
    options: Mapping[str, Any] = {}
    #: Zeros that are added to each sample.
    zeros: int = 0

    def samples(self) -> list[Any]:
        rng = np.random.default_rng(0)
        total = sum(self.sizes)
        values = rng.integers(self.points, size=total) if self.points else rng.permutation(total) + 1
        return [np.append(part, np.zeros(self.zeros, int)) for part in np.split(values, np.cumsum(self.sizes)[:-1])]

    def route(self) -> Route:
        if self.test == STEEL_DWASS:
            ties = np.unique(np.concatenate(self.samples()), return_counts=True)[1].tolist()
            return PairMaxima(self.sizes, ties).null().route(A_FEW_SECONDS)
        if self.test == "a function":
            return route_of(critval.define("Product", statistic=lambda x, y: x[2] * x[5]), self.samples(), {})
        return route_of(self.test, self.samples(), self.options)


TRIALS = [
    Trial("sign", 0, (1_000_000, 1_000_000)),
    Trial("runs", 0, (1_000_000, 1_000_000)),
    Trial("mathisen-median", 0, (20_001, 200_000)),
    Trial("mann-whitney", 0, (30, 200_000)),
    Trial("mann-whitney", 0, (2000, 2000)),
    Trial("signed-rank", 0, (5000,)),
    Trial("kendall", 0, (150, 150)),
    Trial("mood", 0, (90, 90)),
    Trial("signed-rank", 300, (100, 100)),
    Trial("signed-rank", 300, (3500, 3500)),
    Trial("pitman", 10**9, (19, 19)),
    Trial("mann-whitney", 500, (60, 60), zeros=20_000),
    Trial("mann-whitney", 7, (80, 20_000)),
    Trial("mann-whitney", 1000, (3000, 3000)),
    Trial("kruskal-wallis", 0, (26, 26, 26)),
    Trial("kruskal-wallis", 5, (30, 30, 30)),
    Trial("kruskal-wallis", 1000, (24, 24, 24)),
    Trial("kruskal-wallis", 0, (1000, 1000, 1000)),
    Trial("kruskal-wallis", 20, (8, 8, 8, 8)),
    Trial("friedman", 0, (22,) * 5),
    Trial("friedman", 0, (5,) * 7),
    Trial("page", 0, (300,) * 10),
    Trial("spearman", 0, (30, 30)),
    Trial("spearman", 9, (16, 16)),
    Trial("spearman", 5, (36, 36)),
    Trial("kendall", 5, (70, 70)),
    Trial("lehmann", 0, (17, 18)),
    Trial("lehmann", 0, (70, 70)),
    Trial("hunt-variance", 0, (35, 35)),
    Trial("dixon", 0, (100, 150)),
    Trial("median", 0, (40,) * 8),
    Trial("fisher", 5, (16,) * 5),
    Trial("chi-square", 5, (12, 13, 14, 15)),
    Trial(STEEL_DWASS, 0, (8, 8, 8)),
    Trial("ks-two-sample", 0, (30_000, 29_999)),
    Trial("ks-two-sample", 1000, (30_000, 29_999)),
    Trial("ks-two-sample", 0, (300, 1_000_000)),
    Trial("ks-one-sample", 0, (10_000,), {"distribution": "uniform", "args": (0, 10_001)}),
    Trial("ks-one-sample", 100, (5000,), {"distribution": "randint", "args": (0, 100)}),
    Trial("runs-up-down", 0, (20_000,)),
    Trial("runs-up-down", 20, (100,)),
    Trial("cramer-von-mises", 0, (39, 40)),
    Trial("cramer-von-mises", 27, (40, 41)),
    Trial("von-neumann", 0, (16,)),
    Trial("von-neumann", 4, (30,)),
    Trial("a function", 0, (10, 11)),
    Trial("lilliefors", 0, (50,)),
]


def _cpu_seconds(trial: Trial) -> float:
    """To build the law, and to find a rule and a p-value in its upper tail."""
    start = time.process_time()
    if trial.test in ("fisher", "chi-square", STEEL_DWASS, "a function"):  # These are counted in finding the route.
        trial.route()
        return time.process_time() - start
    route = trial.route()
    _simulated.cache_clear()  # An earlier call's draws would be used again.
    start = time.process_time()
    law = route.build()
    (cut,) = law.cuts(HIGH, [Fraction(1, 40)])
    law.tail(HIGH, Fraction(cut.bound) / law.scale.denominator * Fraction(99, 100))
    return time.process_time() - start


def main() -> None:
    print("| route | test | sizes | values | estimate | measured | ratio |\n|---|---|---|---|---|---|---|")
    for trial in TRIALS:
        route = trial.route()
        seconds = in_python(_cpu_seconds, trial, repeats=1, CRITVAL_JOBS="1", CRITVAL_COMPILE="always").answer
        sizes, estimate = " × ".join(f"{size + trial.zeros:,}" for size in trial.sizes), route.cost / 1e9
        figures = f"{estimate:.2g} s | {seconds:.2g} s | {seconds / estimate:.2g}"
        print(f"| {route.name} | {trial.test} | {sizes} | {trial.points or 'untied'} | {figures} |", flush=True)
