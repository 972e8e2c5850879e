"""The races of many small tests. SciPy's p-values are approximate at these sizes, so the statistics are compared."""

from __future__ import annotations

from functools import cache, partial
from typing import Any

import numpy as np

import critval

from ..measure import in_python
from ..race import Race


@cache
def _data(tests: int, scale: int) -> Any:
    """Two samples of 10 for each test: distinct, or else on a scale of this many points."""
    rng, shape = np.random.default_rng(tests), (2, tests, 10)
    return rng.integers(scale, size=shape).astype(float) if scale else rng.normal(size=shape)


def _ours(scale: int, tests: int) -> Any:
    return critval.run_tests("mann-whitney", *_data(tests, scale))


def _scipy(scale: int, tests: int) -> Any:
    from scipy.stats import mannwhitneyu

    return mannwhitneyu(*_data(tests, scale), axis=1).statistic


def _agree(ours: Any, statistics: Any) -> bool:
    return bool((ours["method"] == "exact").all()) and np.array_equal(ours["statistic"], statistics)


def _race(name: str, work: str, scale: int) -> Race:
    return Race(
        name=name,
        work=work,
        ours=partial(_ours, scale),
        size=20_000,
        tenth=2_000,
        peer_name="SciPy mannwhitneyu, approximate",
        peer=lambda size: in_python(partial(_scipy, scale), size, imports="scipy.stats"),
        agree=_agree,
        target=1,
    )


RACES = [
    _race("many", "20,000 tests of 10 + 10", 0),
    _race("many-tied", "20,000 tests of 10 + 10 on a 5-point scale", 5),
]
