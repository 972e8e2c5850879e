"""python -m scripts.benchmark.survey [--all]: how often `auto` is exact, over a seeded set of ordinary analyses.

Every test with an exact law meets every kind of data that it takes at 5, 10, 20, 30, 50 and 100 observations a group
(or pairs, or blocks), and with 3, 4 and 5 groups or treatments where it takes several. Independent groups come both
equal and unequal, each then up to a fifth smaller. Nothing is counted: the survey only asks which method would run.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

import critval
from critval._inference import run_test
from critval._laws.route import Route
from critval._laws.tuning import A_FEW_SECONDS

SIZES, GROUPS = (5, 10, 20, 30, 50, 100), (3, 4, 5)

Draw = Callable[[np.random.Generator, int], Any]
MEASURES: dict[str, Draw] = {
    "continuous": lambda rng, n: rng.normal(50, 10, n).round(6),
    "rounded": lambda rng, n: rng.normal(50, 10, n).round(),
    "Likert": lambda rng, n: rng.choice(5, n, p=[0.1, 0.2, 0.3, 0.25, 0.15]) + 1,
}
OUTCOMES: dict[str, Draw] = {"yes or no": lambda rng, n: rng.permutation(np.arange(n) < rng.integers(1, n)).astype(int)}
CELLS: dict[str, Draw] = {"five cells": MEASURES["Likert"]}


class Family(NamedTuple):
    tests: str
    samples: tuple[int, ...]
    kinds: dict[str, Draw]
    also_unequal: bool = False


FAMILIES = [
    Family("sign signed-rank spearman kendall", (2,), MEASURES),
    Family("runs-up-down", (1,), MEASURES),
    Family("mann-whitney ks-two-sample median runs pitman ansari-bradley mood", (2,), MEASURES, also_unequal=True),
    Family("linear-rank lehmann dixon mathisen-median mathisen-quartiles", (2,), MEASURES, also_unequal=True),
    Family("hunt-variance", (2,), MEASURES, also_unequal=True),
    Family("kruskal-wallis jonckheere median", GROUPS, MEASURES, also_unequal=True),
    Family("kruskal-range friedman friedman-range page", GROUPS, MEASURES),
    Family("binomial", (1,), OUTCOMES),
    Family("fisher", (2,), OUTCOMES, also_unequal=True),
    Family("mcnemar", (2,), OUTCOMES),
    Family("cochran-q", GROUPS, OUTCOMES),
    Family("chi-square", (1,), CELLS),
]
OPTIONS: dict[str, dict[str, Any]] = {"linear-rank": {"scores": "van-der-waerden"}, "chi-square": {"cells": 5}}


class _Chosen(Exception):
    """Ends a test as soon as its method is known."""


def route_of(test: str, samples: list[Any], options: Mapping[str, Any]) -> Route:
    """The way to the exact law that a test on these data would take. Only a table of counts is counted."""
    routes = []

    def note(statistic: Any, null: Any, settings: Any, tails: int) -> None:
        routes.append(null.route(A_FEW_SECONDS))
        raise _Chosen

    with mock.patch.object(run_test, "choose", note), suppress(_Chosen):
        critval.run_test(test, *samples, **options)
    return routes[0]


def is_exact(test: str, samples: list[Any]) -> bool:
    return route_of(test, samples, OPTIONS.get(test, {})).fits(A_FEW_SECONDS)


def analyses() -> Iterator[tuple[str, str, list[Any]]]:
    rng = np.random.default_rng(0)
    for family in FAMILIES:
        shortfalls = (0, 0.2) if family.also_unequal else (0,)
        for test, kind, groups, n, short in product(
            family.tests.split(), family.kinds, family.samples, SIZES, shortfalls
        ):
            sizes = n - rng.integers(0, int(short * n) + 1, groups)
            if test == "mathisen-quartiles":  # It takes only these sizes.
                sizes = sizes // 4 * 4 + np.array([3, 0])
            yield test, kind, [family.kinds[kind](rng, size) for size in sizes]


def main() -> None:
    verdicts = defaultdict(list)
    for test, kind, samples in analyses():
        verdicts[test].append(is_exact(test, samples))
        if "--all" in sys.argv and not verdicts[test][-1]:
            print(f"not exact: {test}, {kind}, {[len(sample) for sample in samples]}")
    for test, exact in verdicts.items():
        print(f"{test:20} {sum(exact):4} of {len(exact)}")
    every = np.concatenate(list(verdicts.values()))
    by_test = np.mean([np.mean(exact) for exact in verdicts.values()])
    print(f"exact in {every.sum()} of {len(every)} analyses, {every.mean():.1%}; {by_test:.1%} if tests weigh alike")


if __name__ == "__main__":
    main()
