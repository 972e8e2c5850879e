"""Runs up and down: floats against integers, and the law given ties against every order."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, groupby, pairwise, permutations

import numpy as np
import pytest

from critval._laws import up_down
from critval._laws.base import HIGH, LOW
from oracles.runs_up_down import statistic


def patterns_of_ties(n):
    cuts = (inner for size in range(1, n) for inner in combinations(range(1, n), size))
    return (np.diff([0, *inner, n]) for inner in cuts)


def valleys(sequence):
    levels = [math.inf, *(value for value, _ in groupby(sequence)), math.inf]
    return sum(a > b < c for (a, b), (_, c) in pairwise(pairwise(levels)))


@pytest.mark.parametrize("n", range(2, 8))
def test_every_pattern_of_ties(n):
    for ties in patterns_of_ties(n):
        orders = set(permutations(np.repeat(range(len(ties)), ties).tolist()))
        runs = list(map(statistic, orders))
        assert list(zip(*up_down.tied_law(ties).counts(), strict=True)) == sorted(Counter(runs).items()), ties
        assert up_down.tied_mean(ties) == pytest.approx(np.mean(runs))
        assert up_down.valley_variance(ties) == pytest.approx(np.var(list(map(valleys, orders))), abs=1e-9), ties


def test_the_count_with_ties_is_andres_without_them():
    assert up_down.tied_law(np.ones(50, int)).counts() == up_down.law(50).counts()


@pytest.mark.parametrize("ties", [[9, 14, 20, 11, 6], [70, 90], [1, 2, 3] * 10])
def test_the_large_sample_moments_are_near_the_exact_ones(ties):
    runs, counts = up_down.tied_law(np.array(ties)).counts()
    assert sum(counts) == math.factorial(sum(ties)) // math.prod(map(math.factorial, ties))
    chances = np.array([count / sum(counts) for count in counts])
    assert up_down.tied_mean(np.array(ties)) == pytest.approx(chances @ runs)
    variance = chances @ (runs - chances @ runs) ** 2
    assert 4 * up_down.valley_variance(np.array(ties)) == pytest.approx(variance, abs=1)


def test_floats_enclose_the_counts():
    rounded, exact = up_down.law(700), next(up_down.counted_laws(700))
    for side in LOW, HIGH:
        for key in [*range(2, 699, 13), 698]:
            (mass, total, slack), true = next(rounded.enclosures(side, key)), exact.tail(side, Fraction(key))
            assert (mass - slack) * true.total <= true.mass * total <= (mass + slack) * true.total
        shares = [Fraction(1, 20), Fraction(1, 10**100), Fraction(1, 10**300)]
        assert [cut[:2] for cut in rounded.cuts(side, shares)] == [cut[:2] for cut in exact.cuts(side, shares)]
