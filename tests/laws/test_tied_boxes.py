"""Dealing ties to groups, against enumeration and against the walk that takes one score at a time."""

import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import rankdata

import critval
from critval._kernels.arithmetic import UNIT
from critval._laws.group_sums import walks
from critval._laws.tuning import A_FEW_SECONDS
from critval._statistics import STATISTICS
from critval._statistics.base import Case
from critval._statistics.families import rank_sums


def sums_of_every_split(scores, sizes):
    if len(sizes) == 1:
        yield ()
        return
    for chosen in combinations(range(len(scores)), sizes[0]):
        rest = [score for place, score in enumerate(scores) if place not in chosen]
        for others in sums_of_every_split(rest, sizes[1:]):
            yield (sum(scores[place] for place in chosen), *others)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sizes", [(3, 3, 3), (1, 3, 5), (2, 4, 4), (2, 2, 2, 2), (1, 2, 2, 3), (1, 1, 1, 2, 2)])
def test_boxes_match_enumeration(sizes, seed):
    rng = np.random.default_rng(seed)
    scores = np.sort(rng.choice(rng.integers(0, 30, 2 + 3 * seed), sum(sizes)))
    least = [int(scores[:size].sum()) for size in sizes]
    shape = [int(scores[-size:].sum()) - low + 1 for size, low in zip(sizes, least, strict=True)]
    expected = np.zeros(shape[:-1])
    for sums, count in Counter(sums_of_every_split(scores.tolist(), sizes)).items():
        expected[tuple(np.subtract(sums, least[:-1]))] = count
    last = scores.sum() - sum(least) - np.indices(shape[:-1]).sum(axis=0)
    used = (last >= 0) & (last < shape[-1])
    for walk in walks(sizes, scores):
        assert (walk.box(0.0)[used.ravel()] / UNIT == expected[used]).all()
        assert (walk.box(7.0)[used.ravel()] == expected[used] % 7).all()


@pytest.mark.parametrize("levels", [3, 12, 150])
@pytest.mark.parametrize(
    ("name", "sizes"),
    [("kruskal-wallis", (14, 12, 13)), ("kruskal-wallis", (4, 3, 5, 4)), ("kruskal-range", (13, 13, 13))],
)
def test_both_walks_give_one_result(monkeypatch, name, sizes, levels):
    rng = np.random.default_rng(levels)
    groups = [rng.integers(0, levels, size) for size in sizes]
    groups[0][0] = groups[1][0]
    doubled = np.sort(2 * rankdata(np.concatenate(groups))).astype(int)
    monkeypatch.setattr(rank_sums, "_BY_TIES_FROM", math.inf)
    expected = critval.run_test(name, *groups)
    monkeypatch.setattr(rank_sums, "_BY_TIES_FROM", 0)
    monkeypatch.setattr("critval._laws.tuning.BOX", 1e7)
    assert rank_sums.tied_walk(sizes, doubled, lambda _: None).name == "boxes by ties"
    found = critval.run_test(name, *groups, method="exact")
    assert (found.pvalue, found.attained) == pytest.approx((expected.pvalue, expected.attained), rel=1e-12)
    assert str(found) == str(expected)


@pytest.mark.parametrize("levels", [2, 3, 5, 7, 10, 20, 40, 100, 1000])
@pytest.mark.parametrize("sizes", [(30, 30, 30), (30, 26, 29), (8, 8, 8, 8), (8, 7, 8, 6)])
def test_ordinary_tied_groups_are_within_reach(sizes, levels):
    values = np.random.default_rng(levels).integers(0, levels, sum(sizes))
    assert rank_sums.tied_walk(sizes, np.sort(2 * rankdata(values)).astype(int), lambda _: None).is_within(
        A_FEW_SECONDS
    )


def test_untied_groups_are_within_reach():
    assert STATISTICS["kruskal-wallis"].null(Case((30, 30, 30), "H")).tabulated().is_within(A_FEW_SECONDS)


@pytest.mark.parametrize("name", ["kendall", "spearman", "jonckheere", "kruskal-wallis", "kruskal-range"])
def test_two_large_tied_groups_are_mann_whitney(name):
    rng = np.random.default_rng(0)
    x, y = rng.integers(0, 20, (2, 1500))
    paired = np.repeat([0, 1], 1500), np.append(x, y)
    found = critval.run_test(name, *(paired if name in ("kendall", "spearman") else (x, y)))
    assert found.method == "exact"
    assert found.pvalue == pytest.approx(critval.run_test("mann-whitney", x, y).pvalue, rel=2e-9)
