"""Spearman's kept counts, and the series that continues them."""

import math
from fractions import Fraction as F
from itertools import accumulate, permutations

import numpy as np
import pytest
from scipy import stats
from scripts import count_spearman, permanents

import critval
from critval._laws import moment_series, spearman_counts
from critval._laws.spearman_counts import LARGEST, extreme_tail


@pytest.mark.parametrize("n", range(2, 21))
def test_the_small_counts_are_what_the_generator_gives(n):
    assert permanents.counts(n) == spearman_counts.counts(n)


def test_the_moment_formula_equals_enumeration():
    ranks = range(-6, 7, 2)
    sums = [sum(a * b for a, b in zip(ranks, order, strict=True)) for order in permutations(ranks)]
    expected = [F(sum(each**power for each in sums), len(sums)) for power in range(13)]
    assert moment_series.pairing_moments(7, moment_series.rank_power_sums(7), range(13)) == expected


@pytest.mark.parametrize("n", range(21, LARGEST + 1))
def test_the_large_counts_have_the_exact_moments(n):
    counts, top, orders = spearman_counts.counts(n), n * (n * n - 1) // 6, range(0, 21, 2)
    found = [F(sum(c * (2 * top - 4 * key) ** r for key, c in enumerate(counts)), math.factorial(n)) for r in orders]
    assert found == moment_series.pairing_moments(n, moment_series.rank_power_sums(n), orders)
    # Kendall, Kendall and Babington Smith's (1939) fourth moment; and the orders with one or two neighbours exchanged.
    fourth = F(3 * (25 * n**3 - 38 * n**2 - 35 * n + 72), 25 * n * (n + 1) * (n - 1) ** 3)
    assert found[2] / (2 * top) ** 4 == fourth
    assert counts[:3] == [1, n - 1, math.comb(n - 2, 2)]


@pytest.mark.parametrize("n", range(LARGEST - 2, LARGEST + 1))
def test_the_series_is_as_good_as_the_table_says(n):
    for row in critval.table("spearman").query(f"n == {n} and alternative != 'less'").itertuples():
        assert (
            float(critval.critical("spearman", n, row.alpha, row.alternative, method="approximate").upper) == row.upper
        )
    law = critval.null("spearman", n)
    for value, count in list(zip(law.support, accumulate(law.counts), strict=True))[: len(law.counts) // 2 : 23]:
        found, exact = critval.pvalue("spearman", n, value, "less", method="approximate"), count / law.total
        if found.is_bound:
            assert exact < found.pvalue * 1.01 < 1e-6
        else:
            assert found.pvalue == pytest.approx(exact, rel=2e-5 if exact >= 0.0005 else 0.01)


def test_past_exact_reach_everything_says_so(command):
    table = critval.table("spearman")
    assert ((table["method"] == "approximate") == (table["n"] > LARGEST)).all()
    assert (table["attained"].isna() == (table["n"] > LARGEST)).all()
    for answer in (
        critval.critical("spearman", 40),
        critval.critical("spearman", 40, 0.03),
        critval.pvalue("spearman", 40, 0.3),
    ):
        assert answer.method == "approximate"
    assert (
        "Critical values of rₛ (upper bounds): approximate"
        in command("render", "spearman", "--max", 40, "--attained").out
    )
    x, y = np.random.default_rng(0).normal(size=(2, 40))
    assert critval.run_test("spearman", x, y).method == "approximate"
    with pytest.raises(critval.LimitError):
        critval.run_test("spearman", x, y, method="exact")
    with pytest.raises(critval.LimitError):
        critval.null("spearman", 40).counts  # noqa: B018


def test_values_from_r():
    """cor.test(1:9, y, method = "spearman", exact = TRUE) in R 4.2.2."""
    y = [2, 1, 4, 3, 7, 9, 5, 8, 6]
    assert critval.run_test("spearman", range(9), y).pvalue == pytest.approx(0.02549052028218695, rel=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_tied_data_agree_with_scipy(seed):
    x, y = np.random.default_rng(seed).integers(12, size=(2, 300))
    ours, theirs = critval.run_test("spearman", x, y, method="approximate"), stats.spearmanr(x, y)
    assert (float(ours.statistic), ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue), rel=1e-9)


def test_sixteen_pairs_with_ties_in_both_are_exact():
    x, y = [0, 0, *range(2, 16)], [3, 1, 7, 2, 2, 9, 4, 12, 6, 15, 5, 8, 14, 10, 13, 11]
    exact, simulated = (critval.run_test("spearman", x, y, method=method) for method in ("auto", "simulated"))
    assert (exact.method, exact.statistic) == ("exact", pytest.approx(stats.spearmanr(x, y).statistic))
    assert exact.pvalue == pytest.approx(simulated.pvalue, abs=4 * simulated.standard_error)


def test_counting_resumes_from_its_kept_batches(tmp_path, monkeypatch):
    done, real = [], permanents.PermanentBatch.permanents

    def interrupted_once(batch):
        done.append(batch)
        if (batch.n, batch.first, done.count(batch)) == (13, 129, 1):
            raise KeyboardInterrupt
        return real(batch)

    monkeypatch.setenv("CRITVAL_JOBS", "1")
    monkeypatch.setattr(permanents.PermanentBatch, "permanents", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        count_spearman.main(tmp_path, 13)
    count_spearman.main(tmp_path, 13)
    assert [batch.first for batch in done if batch.n == 13] == [1, 129, 129]
    assert (tmp_path / "spearman-13.txt").read_bytes() == spearman_counts.encoded(spearman_counts.counts(13))


@pytest.mark.parametrize("n", [3, 7, 30])
def test_the_extreme_tail_is_that_of_the_whole_law(n):
    law = critval.null("spearman", n)
    for squares in (0, 2, 7, 30, 60):
        tail = extreme_tail(n, squares)
        within = [c for r, c in zip(law.support, law.counts, strict=True) if (1 - r) * (n**3 - n) <= 6 * squares]
        assert (tail.mass, tail.total) == (sum(within), law.total)


def test_a_perfect_correlation_past_the_exact_sizes_has_its_true_p_value():
    for y in range(31), range(31, 0, -1):
        result = critval.run_test("spearman", range(31), y)
        assert (result.pvalue, result.is_bound) == (2 / math.factorial(31), False)
    assert critval.pvalue("spearman", 31, 1).pvalue == 2 / math.factorial(31)


def test_a_bound_from_the_series_has_the_t_tests_figure_beside_it():
    x = list(range(31))
    y = x[:20] + x[:19:-1]
    result = critval.run_test("spearman", x, y)
    looked_up = critval.pvalue("spearman", 31, result.statistic)
    for found in result, looked_up:
        assert found.is_bound
        assert found.large_sample_pvalue == pytest.approx(stats.spearmanr(x, y).pvalue, rel=1e-9, abs=0)
        assert "large-sample p ≈" in str(found)
