"""The corners of the stated limits that are cheap to reach, and the refusal of what does not fit in memory."""

import math
import tracemalloc
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import critval
from critval._inference.question import Question


@pytest.mark.parametrize("sizes", [(1015, 1015), (1100, 1020), (1, 19_999), (7, 4), (10**7, 10**6)])
def test_two_groups_are_mann_whitney_squared(sizes):
    (m, n), ours, theirs = sizes, critval.critical("kruskal-wallis", sizes), critval.critical("mann-whitney", sizes)
    assert ours.upper == Fraction(3 * (2 * theirs.upper - m * n) ** 2, m * n * (m + n + 1))
    assert ours.attained == pytest.approx(theirs.attained, rel=1e-9)
    assert critval.pvalue("kruskal-wallis", sizes, ours.upper).pvalue == pytest.approx(ours.attained, rel=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_two_tied_groups_against_every_split(seed):
    rng = np.random.default_rng(seed)
    values, m = [0, 9, *rng.choice([0, 9, 3, 4, 5][: 2 + seed % 4], 8).tolist()], 1 + seed % 8
    centred = stats.rankdata(values) - 5.5
    beyond = [abs(sum(split)) >= abs(centred[:m].sum()) for split in combinations(centred, m)]
    assert critval.run_test("kruskal-wallis", values[:m], values[m:]).pvalue == pytest.approx(np.mean(beyond))


@pytest.mark.parametrize("m", [1, 2, 3, 8])
def test_mathisens_median_with_a_small_first_sample(m):
    n, rank = 10**6, (m + 1) // 2

    def at_most(k):
        """Equation 5, summed."""
        ways = sum(math.comb(rank + k, j) * math.comb(m + n - rank - k, m - j) for j in range(rank, m + 1))
        return Fraction(ways, math.comb(m + n, m))

    rule, share = critval.critical("mathisen-median", (m, n)), Fraction(1, 40)
    assert at_most(rule.lower) <= share < at_most(rule.lower + 1)
    assert 1 - at_most(rule.upper - 1) <= share < 1 - at_most(rule.upper - 2)
    assert critval.pvalue("mathisen-median", (m, n), 0, "less").pvalue == pytest.approx(float(at_most(0)), abs=0)


CORNERS = [
    ("runs", (1, 10**7), {}), ("runs", (10**7, 2), {}), ("median", (1, 10**7), {}), ("median", (10**7, 1), {}),
    ("median", (1000, 1000), {"q": "0.001"}), ("mathisen-median", (10**7, 1), {}), ("mathisen-median", (1, 10**7), {}),
    ("binomial", (1000,), {"p": "1e-30"}), ("binomial", (1000,), {"p": "0.999999999"}), ("sign", (1,), {}),
    ("mann-whitney", (1, 10**6), {}), ("rank-sum", (10**6, 1), {}), ("signed-rank", (1,), {}),
    ("lehmann", (1, 715), {}), ("lehmann", (715, 1), {}), ("hunt-variance", (2, 100), {}),
    ("ks-two-sample", (1, 100_000), {}), ("ks-two-sample", (100_000, 2), {}), ("ks-one-sample", (1,), {}),
    ("dixon", (20_000, 2), {}), ("dixon", (1, 600), {}), ("mathisen-quartiles", (10**9 + 3, 4), {}),
    ("chi-square", (600,), {"cells": 2}), ("chi-square", (2,), {"cells": 20_000}),
    ("ansari-bradley", (1, 20_000), {}), ("ansari-bradley", (20_000, 2), {}), ("mood", (1, 2000), {}),
    ("kruskal-wallis", (1, 1, 300), {}), ("kruskal-wallis", (300, 1, 2), {"form": "S"}),
]  # fmt: skip


@pytest.mark.parametrize(("name", "sizes", "parameters"), CORNERS)
def test_rules_and_p_values_agree_at_a_corner(name, sizes, parameters):
    for alpha in 1e-300, 0.05, 0.999:
        rule = critval.critical(name, sizes, alpha, **parameters)
        assert rule.attained <= alpha
        for bound in {rule.lower, rule.upper} - {None}:
            assert 0 <= critval.pvalue(name, sizes, bound, **parameters).pvalue <= alpha * (1 + 1e-6)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("kruskal-wallis", (29, 54, 54)), ("kruskal-wallis", (14, 14, 14, 14)), ("lehmann", (80, 80)),
        ("hunt-variance", (60, 60)), ("mood", (5, 2890)), ("mann-whitney", (10, 10**7)), ("dixon", (3, 600)),
    ],
)  # fmt: skip
def test_what_does_not_fit_is_refused(monkeypatch, name, sizes):
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "0.1")
    samples = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
    calls = [
        lambda: critval.critical(name, sizes),
        lambda: critval.pvalue(name, sizes, 1),
        lambda: critval.null(name, sizes),
        lambda: critval.run_test(name, *samples, method="exact"),
    ]
    for call in calls[: 3 if max(sizes) > 10**6 else 4]:
        with pytest.raises(critval.LimitError, match=r"GB of memory, and 0\.1 GB is free"):
            call()


def test_without_memory_auto_falls_back_and_small_or_shipped_cases_go_on(monkeypatch):
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "0.001")
    result = critval.run_test("kruskal-wallis", range(0, 75, 3), range(1, 75, 3), range(2, 75, 3))
    assert result.method == "simulated"
    assert any("GB of memory" in note for note in result.notes)
    assert critval.critical("kruskal-wallis", (40, 40, 40)).method == "exact"
    assert critval.critical("kruskal-wallis", (5, 5, 5), 0.03).method == "exact"
    assert critval.critical("kruskal-wallis", (29, 30, 30), method="approximate").attained is None


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("kruskal-wallis", (20, 20, 20)), ("lehmann", (36, 36)), ("lehmann", (8, 80)), ("hunt-variance", (25, 25))],
)
def test_the_estimate_of_memory_is_near_the_peak(name, sizes):
    statistic, case, _ = Question.read(name, sizes, "two-sided", {})
    critval.critical(name, [3] * len(sizes), 0.3)  # Loads the kernels.
    tracemalloc.start()
    critval.critical(name, sizes, 0.03)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak / 1.5 < statistic.null(case).tabulated().memory < peak * 2
