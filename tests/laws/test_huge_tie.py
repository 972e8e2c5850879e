"""Sums of scores that are nearly all equal."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import hypergeom

import critval
from critval._laws.base import HIGH, IDENTITY, LOW
from critval._laws.few_values import HugeTie


@pytest.mark.parametrize("seed", range(12))
def test_tails_match_enumeration(seed):
    rng = np.random.default_rng(seed)
    scores = np.sort(np.append(rng.integers(0, 9, 7) * (1 + seed % 2), [seed] * (2 + seed % 4)))
    drawn = int(rng.integers(1, len(scores)))
    sums = np.array([sum(chosen) for chosen in combinations(scores.tolist(), drawn)]) - scores[:drawn].sum()
    law = HugeTie(scores, drawn, IDENTITY).law()
    for side in LOW, HIGH:
        for key in np.unique(sums).tolist():
            expected = Fraction(int((side * sums >= side * key).sum()), math.comb(len(scores), drawn))
            chances = list(law.enclosures(side, key))
            assert all(
                chance.accurate and abs(chance.mass - expected * chance.total) <= chance.slack for chance in chances
            )
            assert not chances[-1].slack


@pytest.mark.parametrize(("size", "others"), [(1500, 30), (20_000, 100)])
def test_samples_that_are_mostly_zeros_are_exact(size, others):
    x, y = np.zeros((2, size))
    taken = 2 * others // 3
    x[:taken], y[taken:others] = np.arange(taken) + 1, np.arange(taken, others) + 1
    found = critval.run_test("mann-whitney", x, y, alternative="greater")
    assert found.method == "exact"
    # x has the least sum that so many values outside the tie can give, and one value fewer cannot reach it.
    assert found.pvalue == pytest.approx(hypergeom.sf(taken - 1, 2 * size, others, size), rel=1e-9)
