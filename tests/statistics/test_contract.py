"""What must hold for every registered statistic."""

import math
from fractions import Fraction as F
from itertools import pairwise

import pandas as pd
import pytest

import critval
import oracles
from critval._statistics import STATISTICS, tabulated
from critval._statistics.base import Case
from critval._tables.plan import Plan

DISCRETE = [s.name for s in tabulated() if s.discrete]
CONTINUOUS = [s.name for s in tabulated() if not s.discrete]
ALPHAS = [F(1, 1000), F(1, 40), F(1, 20), F(1, 10), F(1, 3), F(1, 2), F(9, 10)]
PAIRS = [(1, 1), (1, 4), (4, 1), (2, 2), (3, 3), (2, 7), (5, 3), (3, 6), (5, 5), (4, 7)]
SCORES = tuple(map(F, ["-1.5", "0.25", "0.25", "3", "7.125", "2", "-4", "0", "11", "0.001", "5"]))

SPECIAL = {
    "binomial": [((n,), {"p": p}) for n in (1, 3, 5) for p in (F(1, 2), F(1, 5), F(3, 4))],
    "median": [(sizes, {"q": q}) for sizes in PAIRS for q in (F(1, 2), F(1, 4))],
    "mathisen-quartiles": [(sizes, {}) for sizes in [(3, 4), (7, 4), (3, 8), (11, 4)]],
    "linear-rank": [(sizes, {"scores": SCORES[: sum(sizes)]}) for sizes in PAIRS],
    "chi-square": [((n,), {"cells": k}) for n, k in [(1, 2), (9, 2), (7, 3), (6, 4), (2, 9), (5, 6)]],
    "kruskal-wallis": [
        (sizes, {"form": form})
        for sizes in [
            (1, 1),
            (4, 3),
            (1, 1, 1),
            (2, 2, 2),
            (3, 1, 4),
            (3, 3, 3),
            (2, 1, 2, 3),
            (2, 2, 2, 2),
            (1, 2, 1, 1, 2),
        ]
        for form in "HS"
    ],
}


def cases(name):
    sizes = PAIRS if len(STATISTICS[name].size_names) == 2 else [(1,), (2,), (5,), (8,), (11,)]
    for each, parameters in SPECIAL.get(name, [(each, {}) for each in sizes]):
        for alternative in STATISTICS[name].hypotheses:
            which = alternative if name in oracles.DIRECTIONAL else "two-sided"
            yield each, alternative, parameters, oracles.law(name, each, which, **parameters)


@pytest.mark.parametrize("name", DISCRETE)
def test_counts_and_moments_equal_enumeration(name):
    for sizes, alternative, parameters, counts in cases(name):
        law = critval.null(name, sizes, alternative, **parameters)
        assert list(zip(law.support, law.counts, strict=True)) == sorted(counts.items()), sizes
        assert law.total == counts.total()
        assert all(type(count) is int for count in law.counts)
        assert all(type(value) is (int if value.denominator == 1 else F) for value in law.support)
        mean = F(sum(v * c for v, c in counts.items()), law.total)
        variance = sum((v - mean) ** 2 * c for v, c in counts.items()) / law.total
        moments = critval.moments(name, sizes, alternative, **parameters)
        assert (moments.mean, moments.variance) == (law.mean, law.variance) == (mean, variance), sizes


@pytest.mark.parametrize("name", DISCRETE)
def test_each_tail_is_the_widest_within_its_share(name, computed):
    for sizes, alternative, parameters, counts in cases(name):
        for alpha in ALPHAS:
            rule = critval.critical(name, sizes, alpha, alternative, **parameters)
            lower, upper, attained = oracles.rule(counts, name, alternative, alpha)
            assert (rule.lower, rule.upper, rule.attained, rule.method) == (lower, upper, float(attained), "exact")


@pytest.mark.parametrize("name", DISCRETE)
def test_p_is_within_alpha_exactly_when_the_rule_or_its_printed_form_rejects(name, computed):
    for sizes, alternative, parameters, counts in cases(name):
        rules = [critval.critical(name, sizes, alpha, alternative, **parameters) for alpha in ALPHAS]
        for value in sorted(counts)[:: 1 + len(counts) // 25]:
            expected = oracles.pvalue(counts, name, alternative, value)
            assert critval.pvalue(name, sizes, value, alternative, **parameters).pvalue == float(expected)
            assert critval.pvalue(name, sizes, float(value), alternative, **parameters).pvalue == float(expected)
            for alpha, rule in zip(ALPHAS, rules, strict=True):
                assert rule.rejects(value) == rule.rejects(float(value)) == (expected <= alpha)
        for rule in rules:
            for side, bound in rule._bounds().items():
                printed = F(rule._decimal(side))
                assert all((side * v >= side * printed) == (side * v >= side * bound) for v in counts)


@pytest.mark.parametrize("name", DISCRETE)
def test_claimed_symmetries_hold(name):
    statistic = STATISTICS[name]
    swapped = []
    for sizes, alternative, parameters, counts in cases(name):
        if name != "mathisen-quartiles":
            swapped.append(critval.null(name, sizes[::-1], alternative, **parameters).support == sorted(counts))
        if statistic.symmetric:
            law = critval.null(name, sizes[::-1], alternative, **parameters)
            assert dict(zip(law.support, law.counts, strict=True)) == counts
        if statistic.bounds_sum:
            total = {"mn": math.prod(sizes), "n": sizes[0], "n(n + 1)/2": math.comb(sizes[0] + 1, 2)}[
                statistic.bounds_sum
            ]
            assert all(counts[total - value] == count for value, count in counts.items())
    if len(statistic.size_names) != 1 and swapped:
        assert all(swapped) == statistic.symmetric


@pytest.mark.parametrize("name", DISCRETE)
def test_a_sweep_agrees_with_single_cells(name, computed):
    parameters = {"linear-rank": {"scores": "savage"}, "binomial": {"p": 0.15}, "chi-square": {"cells": 3}}.get(
        name, {}
    )
    largest = {"kruskal-wallis": 3, "mathisen-quartiles": 16}.get(
        name, 7 if len(STATISTICS[name].size_names) == 2 else 70
    )
    table = critval.compute_table(name, largest, [0.8, 0.5, 0.1, 0.05], **parameters)
    for row in table.to_dict("records"):
        sizes = row["sizes"] if "sizes" in row else [row[key] for key in STATISTICS[name].size_names]
        rule = critval.critical(name, sizes, row["alpha"], row["alternative"], **parameters)
        for stored, bound in (row["lower"], rule.lower), (row["upper"], rule.upper):
            assert pd.isna(stored) if bound is None else stored == float(bound), row
        assert row["attained"] == pytest.approx(rule.attained, rel=1e-12, abs=0)
        assert row["attained"] <= row["alpha"]


@pytest.mark.parametrize("name", CONTINUOUS)
def test_continuous_rules_and_p_values_agree(name):
    for alternative in STATISTICS[name].hypotheses:
        rules = [critval.critical(name, 6, alpha, alternative) for alpha in (0.2, 0.05, 0.03, 0.001)]
        assert all(a.upper < b.upper for a, b in pairwise(rules))
        for rule in rules:
            assert (rule.lower, rule.method) == (None, STATISTICS[name].method)
            assert rule.attained == pytest.approx(rule.alpha, abs=2e-6)
            above, below = (critval.pvalue(name, 6, rule.upper * (1 + step), alternative) for step in (1e-12, -1e-12))
            assert above.pvalue <= rule.alpha < below.pvalue


@pytest.mark.parametrize("name", [s.name for s in tabulated()])
def test_the_approximate_rule_is_labelled_and_shows_its_true_size(name):
    statistic = STATISTICS[name]
    parameters = {"linear-rank": {"scores": "siegel-tukey"}, "chi-square": {"cells": 4}}.get(name, {})
    rule = critval.critical(name, statistic.example, 0.1, method="approximate", **parameters)
    assert rule.method == "approximate"
    assert "true level" in str(rule)
    assert 0.02 < rule.attained < 0.16
    if statistic.discrete:
        law = critval.null(name, statistic.example, **parameters)
        rejected = sum(count for value, count in zip(law.support, law.counts, strict=True) if rule.rejects(value))
        assert rule.attained == rejected / law.total
        for value in law.support[:: 1 + len(law.support) // 40]:
            p = critval.pvalue(name, statistic.example, value, method="approximate", **parameters)
            assert (p.method, p.pvalue <= 0.1) == ("approximate", rule.rejects(value))


@pytest.mark.parametrize("name", [s.name for s in tabulated()])
def test_sizes_past_the_limit_are_refused(name):
    statistic = STATISTICS[name]
    parameters = {"linear-rank": {"scores": "klotz"}, "chi-square": {"cells": 4}}.get(name, {})
    sizes = [10**9 + 3, 10**9, 10**9][: len(statistic.example)]
    for call in critval.critical, critval.null if statistic.discrete else critval.critical:
        with pytest.raises(critval.LimitError, match="past the limit"):
            call(name, sizes, **parameters)
    with pytest.raises(critval.LimitError, match="the largest size that fits"):
        critval.compute_table(name, statistic.grid_limit + 1, **parameters)
    assert Plan.read(statistic, statistic.grid_limit, parameters=parameters).grids()


def test_the_sizes_that_limits_name_are_within_them():
    named = {
        "kruskal-wallis": [(54,) * 3, (14,) * 4, (5,) * 5, (3,) * 6],
        "lehmann": [(80, 80), (5, 320)],
        "hunt-variance": [(60, 60), (5, 290)],
        "mood": [(150, 150), (5, 2890)],
        "dixon": [(300, 300)],
        "mathisen-quartiles": [(499, 500)],
    }
    for name, sizes in named.items():
        assert all(STATISTICS[name].within_limit(Case(each)) for each in sizes), name


@pytest.mark.parametrize("name", ["runs", "mann-whitney", "rank-sum", "lehmann", "ks-two-sample"])
def test_core_counts_equal_enumeration_up_to_fourteen(name):
    define = (lambda x, y: sum(x)) if name == "rank-sum" else oracles.TWO_SAMPLE[name]
    for size in range(2, 15):
        for m in range(1, size):
            for alternative in ("two-sided", "less", "greater") if name == "ks-two-sample" else ("two-sided",):
                which = {"alternative": alternative} if name == "ks-two-sample" else {}
                values = sorted(define(x, y, **which) for x, y in oracles.splits(range(1, size + 1), (m, size - m)))
                law = critval.null(name, (m, size - m), alternative)
                assert [v for v, count in zip(law.support, law.counts, strict=True) for _ in range(count)] == values
