"""Cramér-von Mises, von Neumann, Siegel-Tukey, van der Waerden and tolerance limits, against outside values."""

import math
from fractions import Fraction as F
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import critval
from critval._laws import moment_series
from critval._statistics import STATISTICS
from critval._statistics.base import Case
from oracles import ORACLES


@pytest.mark.parametrize("sizes", [(4, 9), (10, 10), (11, 14)])
def test_cramer_von_mises_agrees_with_scipy(sizes):
    rng = np.random.default_rng(sum(sizes))
    x, y = rng.normal(size=sizes[0]), rng.normal(0.8, size=sizes[1])
    for ours, theirs in ("exact", "exact"), ("approximate", "asymptotic"):
        found, wanted = critval.run_test("cvm", x, y, method=ours), stats.cramervonmises_2samp(x, y, theirs)
        assert (float(found.statistic), found.pvalue) == pytest.approx((wanted.statistic, wanted.pvalue))


def test_cramer_von_mises_tends_to_the_points_that_the_book_gives():
    rules = [critval.critical("cvm", (10**7, 10**7), a, method="approximate") for a in (0.1, 0.05, 0.01, 0.001)]
    assert [round(rule.upper, 3) for rule in rules] == [0.347, 0.461, 0.743, 1.168]


def test_samples_that_do_not_overlap_have_the_least_p_value():
    result = critval.run_test("cvm", range(40), range(40, 80))
    assert (result.statistic, result.pvalue) == (F(3201, 480), pytest.approx(2 / math.comb(80, 40), rel=1e-12))


@pytest.mark.parametrize(("name", "sizes"), [("cvm", (30, 33)), ("von-neumann", (30,))])
def test_with_ties_the_simulation_and_the_curve_are_near_the_count(name, sizes):
    rng = np.random.default_rng(4)
    samples = [rng.integers(12 if name == "cvm" else 3, size=size) for size in sizes]
    exact, simulated, curve = (
        critval.run_test(name, *samples, method=m) for m in ("exact", "simulated", "approximate")
    )
    assert simulated.pvalue == pytest.approx(exact.pvalue, abs=4 * simulated.standard_error)
    assert curve.pvalue == pytest.approx(exact.pvalue, abs=0.03)


def test_von_neumann_on_the_tourists_of_gibbons_and_chakraborti():
    # R's randtests and DescTools print z = −3.6453. Their beta curve gives 1.21e-08, and counting gives more.
    tourists = [12362, 12739, 13057, 13955, 14123, 15698, 17523, 18610, 19842, 20310, 22500, 23080, 21916]
    result = critval.run_test("von-neumann", tourists, alternative="less")
    assert (result.statistic, round(result.z, 4), result.method) == (F(18, 182), -3.6453, "exact")

    def orders(last, left, spare):
        steps = ((rank, (rank - last) ** 2) for rank in left)
        return sum(orders(r, left - {r}, spare - d) for r, d in steps if d + len(left) - 1 <= spare) if left else 1

    ranks = frozenset(range(13))
    assert result.pvalue == sum(orders(first, ranks - {first}, 18) for first in ranks) / math.factorial(13)


@pytest.mark.parametrize(("n", "points"), [(15, [0.81, 0.90, 1.05, 1.19, 1.36]), (20, [0.94, 1.03, 1.17, 1.29, 1.44])])
def test_von_neumann_is_near_the_table_of_bartels(n, points):
    # Bartels (1982), as R's climtrends has it. His entries come from a beta curve, to two places.
    found = [float(critval.critical("von-neumann", n, a, "less").lower) for a in (0.005, 0.01, 0.025, 0.05, 0.1)]
    assert found == pytest.approx(points, abs=0.02)


def test_the_moments_behind_the_series_are_those_of_enumeration():
    scores = [-7, -3, -3, 0, 2, 5, 6]
    ratios = [
        F(sum((b - a) ** 2 for a, b in pairwise(order)), sum(a * a for a in scores))
        for (order,) in ORACLES["von-neumann"].design.rearrangements(scores)
    ]
    found = moment_series.successive_moments(7, lambda k: sum(a**k for a in scores), 7)
    assert found == {k: sum((ratio / 2 - 1) ** k for ratio in ratios) / len(ratios) for k in range(8)}


def test_the_series_is_as_good_as_the_book_says():
    statistic, case = STATISTICS["von-neumann"], Case((16,))
    law, series = statistic.law(case), statistic.null(case).approximate(continuity=True)
    values = (F(squares, 340) for squares in range(1360))
    tails = [(float(law.tail(side, v)), float(series.tail(side, v))) for v in values for side in (-1, 1)]
    assert 0 < max(abs(found / true - 1) for true, found in tails if true >= 0.0005) < 0.002


def test_far_out_the_series_gives_only_a_bound():
    result = critval.run_test("von-neumann", range(20))
    assert (result.method, result.is_bound) == ("approximate", True)
    assert 4 / math.factorial(20) < result.pvalue < 0.001


@pytest.mark.parametrize("name", ["siegel-tukey", "van-der-waerden"])
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_named_scores_are_those_of_linear_rank(name, alternative):
    x, y = [1, 4, 4, 19, 23, 30], [4, 9, 11, 11, 12, 13, 19]
    own = critval.run_test(name, x, y, alternative=alternative)
    general = critval.run_test("linear-rank", x, y, alternative=alternative, scores=name)
    assert (own.statistic, own.pvalue, own.method, own.z) == (
        general.statistic,
        general.pvalue,
        general.method,
        general.z,
    )


def test_siegel_tukey_is_the_rank_sum_test_of_its_scores():
    x, y = [1, 2, 4, 9, 10], [3, 5, 6, 7, 8]
    result = critval.run_test("siegel-tukey", x, y, alternative="less")
    wanted = stats.mannwhitneyu([1, 4, 8, 3, 2], [5, 9, 10, 7, 6], alternative="less", method="exact")
    assert (result.statistic, result.pvalue) == (18, pytest.approx(wanted.pvalue))
    assert "more spread out" in result.report()


def test_van_der_waerden_agrees_with_a_permutation_test_in_scipy():
    x, y = [1, 2, 2, 5, 8], [2, 6, 7, 9, 9, 12]
    scores = stats.norm.ppf(stats.rankdata(x + y) / 12)
    wanted = stats.permutation_test((scores[:5], scores[5:]), lambda a, b: a.sum(), n_resamples=np.inf)
    result = critval.run_test("van-der-waerden", x, y)
    assert (result.statistic, result.pvalue) == pytest.approx((wanted.statistic, wanted.pvalue))


def test_each_tolerance_sample_size_is_the_least_that_is_enough():
    table = critval.compute_table("tolerance-sample-size")
    # What k extremes of n leave uncovered is Beta(k, n + 1 − k).
    enough, fewer = (stats.beta.cdf(1 - table.p, table.limits, table.n - table.limits + more) for more in (1, 0))
    assert table.attained.to_numpy() == pytest.approx(enough, rel=1e-9)
    assert (table.attained >= table.confidence).all()
    assert (np.nan_to_num(fewer) < table.confidence - 1e-12).all()
    sizes = table.set_index(["limits", "p", "confidence"]).n
    assert [sizes[1, 0.95, 0.95], sizes[2, 0.95, 0.95], sizes[2, 0.99, 0.95]] == [59, 93, 473]
    assert [sizes[1, 0.5, 0.75], sizes[2, 0.5, 0.5]] == [2, 3]  # The confidence is met exactly.


def test_a_tolerance_table_takes_any_share_within_its_limit(command, refused):
    table = command("render", "tolerance-sample-size", "--p", "0.9999", "--alpha", "0.05", "--format", "csv").out
    assert "2,0.9999,0.95,47437," in table
    for share in "0.99999999", "0." + "9" * 40:
        assert "limit" in refused("render", "tolerance-sample-size", "--p", share)
