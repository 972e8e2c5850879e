"""The Fourier sum over tied scores, against counting in integers."""

import math
from collections import Counter
from fractions import Fraction as F
from itertools import accumulate

import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import critval
from critval._laws.base import HIGH, LOW, Scale
from critval._laws.tied_sums import TiedSumLaw


def _counts(scores, drawn):
    """From the least sum on, by polynomials in Python's or FLINT's integers."""
    if drawn is None:
        return [int(c) for c in math.prod((1 + fmpz_poly([1]).left_shift(r)) ** c for r, c in Counter(scores).items())]
    rows = [fmpz_poly([1])] + [fmpz_poly()] * drawn
    for score in scores:
        rows[1:] = [row + fewer.left_shift(score) for row, fewer in zip(rows[1:], rows, strict=False)]
    return [int(c) for c in rows[drawn].coeffs()][sum(scores[:drawn]) :]


def _check(scores, drawn, keys, accurate_from=None):
    scores = sorted(scores)
    below = [0, *accumulate(_counts(scores, drawn))]
    law = TiedSumLaw(np.array(scores), drawn, Scale(), 1e9, None)
    for key in np.linspace(0, law.highest, keys).astype(int).tolist():
        for side, count in (LOW, below[key + 1]), (HIGH, below[-1] - below[key]):
            truth, tightest = F(count, below[-1]), None
            for chance in law.enclosures(side, key):
                assert abs(F(chance.mass, chance.total) - truth) <= F(chance.slack, chance.total)
                tightest = chance
                if chance.accurate and accurate_from:
                    break
            assert tightest.accurate or not accurate_from or truth < accurate_from


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(1, 9)), min_size=2, max_size=5), st.integers(0, 4))
def test_every_enclosure_holds_the_count(groups, tenths):
    scores = [1, 2, *(score + 1 for score, count in groups for _ in range(count))]
    _check(scores, max(1, len(scores) * tenths // 10) if tenths else None, 4)


@pytest.mark.parametrize(
    ("scores", "drawn"),
    [
        ([0] * 70 + [5] * 50 + [11] * 60 + [17] * 40, 100),  # Peaks far from 0.
        ([2 * (k // 20) for k in range(220)] + [7], 110),  # Nearly all even.
        ([0] * 200 + [1] * 150 + [2] * 100, 100),
        ([1 + k // 3 for k in range(300)], None),
        ([15] * 200 + [47] * 150 + [79] * 100, None),
    ],
)
def test_far_tails_keep_nine_figures(scores, drawn):
    _check(scores, drawn, 10, accurate_from=1e-20)


@pytest.mark.parametrize("name", ["mann-whitney", "signed-rank", "pitman", "ansari-bradley"])
@pytest.mark.parametrize("levels", [3, 7, 60])
def test_the_two_exact_methods_give_one_result(name, levels, monkeypatch):
    x, y = np.random.default_rng(levels).integers(levels, size=(2, 90))
    results = []
    for at_once, term in (math.inf, 45), (0, 1e-3):
        monkeypatch.setattr("critval._laws.tuning.AT_ONCE", at_once)
        monkeypatch.setattr("critval._laws.tuning.TILTED_FACTOR", term)
        results.append(critval.run_test(name, x + (np.arange(90) % 5 == 0), y))
    counted, summed = results
    assert (summed.method, summed.rule.lower, summed.rule.upper) == ("exact", counted.rule.lower, counted.rule.upper)
    assert (summed.pvalue, summed.attained) == pytest.approx((counted.pvalue, counted.attained), rel=1e-10)


def test_three_values_at_a_hundred_thousand_against_the_hypergeometric_law():
    """Given how many of the top value the first sample has, its number of the middle value is hypergeometric."""
    x, y = {0: 30_100, 1: 40_000, 2: 29_900}, {0: 29_700, 1: 40_050, 2: 30_250}
    tops = np.arange(28_000, 32_000)
    middles = stats.hypergeom.cdf(40_000 + 2 * (29_900 - tops), 200_000 - 60_150, 80_050, 100_000 - tops)
    expected = stats.hypergeom.pmf(tops, 200_000, 60_150, 100_000) @ middles
    result = critval.run_test("pitman", x, y, alternative="less")
    assert (result.method, result.pvalue) == ("exact", pytest.approx(expected, rel=1e-9))


@pytest.mark.parametrize(("name", "size", "levels"), [("mann-whitney", 100_000, 5), ("signed-rank", 50_000, 100)])
def test_large_tied_samples_are_exact_and_near_the_normal_curve(name, size, levels):
    x, y = np.random.default_rng(1).integers(levels, size=(2, size))
    exact, normal = (critval.run_test(name, x, y, method=method) for method in ("auto", "approximate"))
    assert (exact.method, exact.is_bound, exact.pvalue) == ("exact", False, pytest.approx(normal.pvalue, rel=1e-3))


def test_a_tail_below_the_floats_is_a_bound():
    result = critval.run_test("mann-whitney", {1: 2000, 2: 1000, 3: 5}, {2: 5, 3: 1000, 4: 2000})
    assert (result.method, result.is_bound, result.reject) == ("exact", True, True)
    assert 0 < result.pvalue < 1e-300
