"""Sizes past enumeration, against big integers; and the paths that floats cannot take."""

import math
import random
from fractions import Fraction as F
from itertools import accumulate

import pytest

import critval
import internals
from critval._laws import enumerated, group_sums, partitions, ratio_series, residues, smirnov
from critval._laws.partitions import Inversion
from critval._tables import compute
from oracles import ORACLES, large
from oracles.record import HIGH

RNG = random.Random(1947)
BIG = {
    "mann-whitney": large.mann_whitney,
    "runs": large.runs,
    "lehmann": large.lehmann,
    "signed-rank": large.signed_rank,
}
CELLS = [
    *(("mann-whitney", (RNG.randint(35, 110), RNG.randint(35, 110))) for _ in range(4)),
    *(("runs", (RNG.randint(50, 200), RNG.randint(50, 200))) for _ in range(3)),
    ("mann-whitney", (3, 2000)),
    ("runs", (2100, 2500)),
    ("lehmann", (17, 14)),
    ("signed-rank", (260,)),
]


def check_rules(name, sizes, counts, alphas=("0.05", "0.001", "0.0371", "1e-12")):
    for alpha in alphas:
        for alternative in ["two-sided"] if ORACLES[name].directional else ORACLES[name].tails:
            rule = critval.critical(name, sizes, alpha, alternative)
            lower, upper, attained = ORACLES[name].rule(counts, alternative, alpha)
            assert (rule.lower, rule.upper) == (lower, upper)
            assert rule.attained == pytest.approx(float(attained), rel=1e-11, abs=0)


@pytest.mark.parametrize(("name", "sizes"), CELLS)
def test_counts_and_rules_equal_big_integers(name, sizes):
    counts = BIG[name](*sizes)
    law = critval.null(name, sizes)
    assert dict(zip(law.support, law.counts, strict=True)) == counts
    check_rules(name, sizes, counts)


@pytest.mark.parametrize("sizes", [(RNG.randint(60, 150), RNG.randint(60, 150)) for _ in range(4)] + [(600, 611)])
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_smirnov_bounds_equal_big_integers(sizes, alternative):
    rule = critval.critical("ks-two-sample", sizes, 0.01, alternative)
    _, accepted = internals.accepted(rule)
    tail, wider = (large.smirnov_tail(*sizes, F(d), alternative == "two-sided") for d in (rule.upper, accepted))
    assert tail <= F(1, 100) < wider
    assert large.smirnov_tail(*sizes, accepted + F(1, math.prod(sizes)), alternative == "two-sided") == tail
    assert rule.attained == pytest.approx(float(tail), rel=1e-11)


def test_signed_rank_past_the_range_of_floats():
    """2^1100 arrangements: the Fourier sum, the sweep and integer counts must all agree."""
    n = 1100
    rule = critval.critical("signed-rank", n)
    exact = partitions.ProductLaw(partitions.DistinctParts(n))._counted(rule.lower + 2)
    assert exact[rule.lower] * 40 <= 2**n < exact[rule.lower + 1] * 40
    assert rule.attained == pytest.approx(2 * exact[rule.lower] / 2**n, rel=1e-12)
    assert critval.compute_table("signed-rank", n, [0.05], ["two-sided"]).lower.iloc[-1] == rule.lower
    for value in 50_000, 150_000, 250_000:
        assert critval.pvalue("signed-rank", n, value, "less").pvalue == pytest.approx(
            exact[value] / 2**n, rel=1e-9, abs=0
        )


@pytest.mark.parametrize(
    ("name", "sizes", "parameters"),
    [
        ("mann-whitney", (40, 45), {}), ("mann-whitney", (260, 270), {}), ("runs", (1500, 1600), {}),
        ("ks-two-sample", (40, 43), {}), ("lehmann", (29, 30), {}), ("dixon", (40, 33), {}), ("mood", (30, 32), {}),
        ("ansari-bradley", (40, 45), {}), ("mathisen-quartiles", (43, 40), {}), ("chi-square", 60, {"cells": 7}),
        ("kruskal-wallis", (13, 13, 14), {}), ("binomial", 2500, {"p": 0.35}), ("median", (1700, 1500), {}),
        ("hunt-variance", (28, 30), {}),
    ],
)  # fmt: skip
def test_alpha_equal_to_a_tail_is_decided_in_integers(name, sizes, parameters):
    """Totals are past 2^53, so floats cannot tell α from α less one arrangement."""
    law = critval.null(name, sizes, **parameters)
    assert law.total > 2**53
    tails = list(accumulate(law.counts[::-1]))
    place = next(k for k, tail in enumerate(tails) if 30 * tail > law.total)
    alternative = next(each for each, sides in ORACLES[name].tails.items() if sides == (HIGH,))
    for short in 0, 1:
        rule = critval.critical(name, sizes, F(tails[place] - short, law.total), alternative, **parameters)
        assert rule.upper == law.support[::-1][place - short]


@pytest.mark.parametrize(
    ("name", "largest"), [("mann-whitney", 36), ("runs", 36), ("ks-two-sample", 34), ("signed-rank", 70)]
)
def test_a_sweep_hands_doubtful_cells_to_integers(name, largest, monkeypatch):
    sizes, alternative = [largest] * (1 + (name != "signed-rank")), "greater"
    law = critval.null(name, sizes, alternative)
    mass = sum(
        count
        for value, count in zip(law.support, law.counts, strict=True)
        if value >= law.support[-len(law.support) // 3]
    )
    doubtful, real = [], compute.GridCuts.doubtful
    monkeypatch.setattr(compute.GridCuts, "doubtful", lambda self: doubtful.append(real(self)) or doubtful[-1])
    alphas = [F(mass, law.total), F(mass, law.total) - F(1, 10 * law.total)]
    table = critval.compute_table(name, largest, alphas, [alternative])
    assert doubtful[0]
    assert table.upper.iloc[-2:].tolist() == [float(value) for value in law.support[-len(law.support) // 3 :][:2]]


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("lehmann", (5, 6)), ("dixon", (6, 5)), ("mood", (7, 8)), ("hunt-variance", (5, 5)), ("kruskal-wallis", (2, 3, 4)),
     ("mann-whitney", (6, 7)), ("ks-two-sample", (5, 7)), ("runs", (6, 6)), ("mathisen-quartiles", (7, 8))],
)  # fmt: skip
def test_the_integer_fallback_alone_with_tiny_primes(name, sizes, monkeypatch, computed):
    real = residues.primes
    monkeypatch.setattr(residues, "primes", lambda bound, bits: real(bound, 5))
    for module in enumerated, group_sums:
        monkeypatch.setattr(module, "float_chance", lambda *_: enumerated.Chance(1, 2, 1))
    monkeypatch.setattr(ratio_series, "_SMALL", -1)
    monkeypatch.setattr(smirnov, "_SMALL", 0)
    counts = ORACLES[name].law(sizes)
    law = critval.null(name, sizes)
    assert dict(zip(law.support, law.counts, strict=True)) == counts
    check_rules(name, sizes, counts, ("0.05", "0.5"))


@pytest.mark.parametrize(
    ("law", "counts"),
    [
        (partitions.GaussianBinomial(60, 60), lambda: large.mann_whitney(60, 60)),
        (partitions.GaussianBinomial(25, 301), lambda: large.mann_whitney(25, 301)),
        (partitions.GaussianBinomial(101, 131), lambda: large.mann_whitney(101, 131)),
        (partitions.DistinctParts(90), lambda: large.signed_rank(90)),
        (partitions.DistinctParts(301), lambda: large.signed_rank(301)),
    ],
)
def test_the_fourier_enclosure_contains_the_integer_count(law, counts):
    cumulative = list(accumulate(counts().values()))
    for bits in 4, 9, law.best_bits:
        inversion = Inversion(law, bits)
        for u in range(0, law.top, law.top // 61):
            mass, total, slack = inversion.lower_tail(u)
            assert abs(F(mass, total) - F(cumulative[u], cumulative[-1])) <= F(slack, total) <= F(2, 2**bits)


@pytest.mark.parametrize(("n", "lower"), [(1000, 474691), (10_000, 49199832), (100_000, 4974696925)])
def test_mann_whitney_reach(n, lower):
    rule = critval.critical("mann-whitney", (n, n))
    assert (rule.lower, rule.method) == (lower, "exact")
    inside, outside = (critval.pvalue("mann-whitney", (n, n), u).pvalue for u in (lower, lower + 1))
    assert inside <= 0.05 < outside
    # The series is independent of the package, and far nearer the truth than one step of U is.
    series, error = [2 * large.mann_whitney_lower_tail(n, n, u) for u in (lower, lower + 1)], 1 / n**3 + 1e-12
    assert series[0] + error < 0.05 < series[1] - error
    assert [rule.attained, inside, outside] == pytest.approx([series[0], *series], abs=error)


def test_the_series_for_mann_whitney_is_as_near_as_it_claims():
    cumulative = list(accumulate(large.mann_whitney(100, 100).values()))
    for u in 3800, 4197, 4500:
        assert large.mann_whitney_lower_tail(100, 100, u) == pytest.approx(cumulative[u] / cumulative[-1], abs=0.5e-6)


def test_far_tails_are_accurate_or_a_bound_and_never_zero():
    assert critval.pvalue("mann-whitney", (400, 400), 2, "less").pvalue == 4 / math.comb(800, 400)
    assert critval.pvalue("sign", 1000, 1000, "greater").pvalue == 2.0**-1000
    assert critval.pvalue("ks-two-sample", (400, 400), 1).pvalue == pytest.approx(
        2 / math.comb(800, 400), rel=1e-10, abs=0
    )
    for name, sizes, value in [
        ("mann-whitney", (100_000, 100_000), 10**9), ("signed-rank", 100_000, 5), ("runs", (10**6, 10**6), 900_000),
        ("sign", 10**6, 3), ("ks-two-sample", (3000, 2999), 0.9), ("ks-one-sample", 5000, 0.9),
    ]:  # fmt: skip
        result = critval.pvalue(name, sizes, value)
        assert result.is_bound
        assert 0 < result.pvalue < 1e-300
        assert "p ≤" in str(result)


def test_a_margin_too_small_to_prove_is_refused():
    with pytest.raises(critval.LimitError, match="too small, or too close"):
        critval.critical("mann-whitney", (70, 5_000_000), 1e-25)
