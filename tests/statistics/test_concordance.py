"""Kendall's and Jonckheere's tests: each fast method against an independent one, and values from R."""

import csv
import math
import random
from collections import Counter
from fractions import Fraction as F
from itertools import accumulate, combinations, product

import numpy as np
import pandas as pd
import pytest
from flint import fmpz_poly
from scipy import stats

import critval
from critval._laws import concordance
from critval._laws.base import IDENTITY
from critval._laws.partitions import GaussianMultinomial, Inversion
from frozen_values import FROZEN_FOLDER

FROZEN = list(csv.DictReader((FROZEN_FOLDER / "concordance.csv").read_text("utf-8").splitlines()))


def in_order(sizes):
    """The counts of the pairs in order, as a quotient of q-factorials."""
    counts, (size, *others) = fmpz_poly([1]), sorted(sizes, reverse=True)
    for k in (k for other in others for k in range(1, other + 1)):
        size += 1
        counts = (counts - counts.left_shift(size)) // fmpz_poly([1, *[0] * (k - 1), -1])
    return list(map(int, counts.coeffs()))


def tables(rows, columns):
    if not rows:
        yield []
        return
    for row in product(*(range(column + 1) for column in columns)):
        if sum(row) == rows[0]:
            left = [column - cell for column, cell in zip(columns, row, strict=True)]
            yield from ([row, *rest] for rest in tables(rows[1:], left))


def law_of_tables(rows, columns):
    """The chance of each S, from every table with these margins."""
    chances, margins = Counter(), F(math.prod(map(math.factorial, rows + columns)), math.factorial(sum(rows)))
    for table in tables(rows, columns):
        score = sum(
            upper[j] * lower[k] - upper[k] * lower[j]
            for upper, lower in combinations(table, 2)
            for j, k in combinations(range(len(columns)), 2)
        )
        chances[score] += margins / math.prod(math.factorial(cell) for row in table for cell in row)
    return chances


def margin(rng, total, parts):
    return np.diff([0, *sorted(rng.sample(range(1, total), parts - 1)), total]).tolist()


def likert(seed, sizes):
    rng = random.Random(seed)
    return [[min(5, rng.randint(1, 5) + (rng.random() < group / 5)) for _ in range(n)] for group, n in enumerate(sizes)]


@pytest.mark.parametrize("row", FROZEN, ids=lambda row: f"{row['name']}-{row['method']}")
def test_values_from_r(row):
    samples = [list(map(int, sample.split())) for sample in row["samples"].split(";")]
    result = critval.run_test(row["name"], *samples, alternative="increasing", method=row["method"])
    assert float(result.statistic) == pytest.approx(float(row["statistic"]), rel=1e-13)
    assert result.pvalue == pytest.approx(float(row["pvalue"]), rel=1e-9)


@pytest.mark.parametrize("sizes", [(1,) * 120, (40, 50, 60), (300, 20, 7, 7, 1), (9,) * 14 + (1,) * 11])
def test_the_fourier_enclosure_contains_the_integer_count(sizes):
    law, cumulative = GaussianMultinomial(Counter(sizes)), list(accumulate(in_order(sizes)))
    assert (law.top + 1, law.total()) == (len(cumulative), cumulative[-1])
    for bits in 4, 9, law.best_bits:
        inversion = Inversion(law, bits)
        for u in range(0, law.top, law.top // 61):
            mass, total, slack = inversion.lower_tail(u)
            assert abs(F(mass, total) - F(cumulative[u], cumulative[-1])) <= F(slack, total) <= F(2, 2**bits)


@pytest.mark.parametrize("sizes", [(1,) * 90, (30, 41, 17), (3,) * 30, (100, 2, 1, 1)])
def test_integer_counts_and_short_tails_equal_the_quotient_of_factorials(sizes):
    counts = in_order(sizes)
    assert list(critval.null("jonckheere", sizes).counts) == counts
    for u in 0, 1, 7, 60:
        assert critval.pvalue("jonckheere", sizes, u, "less").pvalue == sum(counts[: u + 1]) / sum(counts)


def test_a_short_tail_of_many_pairs_is_counted_with_enough_primes():
    """Knuth's formula for the orders with at most u inversions, from Euler's pentagonal numbers."""
    n, u = 400, 300
    pentagonal = {j * (3 * j - 1) // 2: -1 if j % 2 else 1 for j in range(-20, 21)}
    orders = sum(sign * math.comb(n + u - k, n) for k, sign in pentagonal.items() if k <= u)
    law = concordance.null(np.ones(n, int), np.ones(n, int), IDENTITY).tabulated().build()
    assert list(law.enclosures(-1, u))[-1] == (orders, math.factorial(n), 0)


@pytest.mark.parametrize(
    ("name", "largest", "cells"),
    [
        ("kendall", 700, [(18,), (19,), (171,), (299,), (300,), (450,), (700,)]),
        ("jonckheere", 16, [(16, 16, 16), (1, 9, 16), (7, 8, 10, 10), (3, 4, 5, 5, 5), (13,) * 4, (16,) * 10]),
    ],
)
def test_a_sweep_agrees_with_single_cells_at_larger_sizes(name, largest, cells, computed):
    table = critval.compute_table(name, largest, [0.05, 1e-7], ["greater"])
    sizes = table["sizes"].map(tuple) if "sizes" in table else table["n"].map(lambda n: (n,))
    rows = [(cell, row) for cell, row in zip(sizes, table.itertuples(), strict=True) if cell in cells]
    assert len(rows) == 2 * len(cells)
    for cell, row in rows:
        rule = critval.critical(name, cell, row.alpha, "greater")
        assert (row.upper, row.attained) == (float(rule.upper), pytest.approx(rule.attained, rel=1e-9))


@pytest.mark.parametrize("seed", range(12))
def test_tied_counts_and_moments_equal_those_of_every_table(seed):
    rng = random.Random(seed)
    total = rng.randint(6, 13)
    check_tables(margin(rng, total, rng.randint(2, 5)), margin(rng, total, rng.randint(3, 4)))


def test_tied_counts_past_the_integers_of_a_float():
    check_tables([14, 13, 15], [16, 12, 14])


def check_tables(rows, columns):
    pairings, expected = concordance.null(np.array(rows), np.array(columns), IDENTITY), law_of_tables(rows, columns)
    law = pairings.tabulated().build()
    keys, counts = law.counts()
    assert {law.scale.value(key): F(count, sum(counts)) for key, count in zip(keys, counts, strict=True)} == expected
    assert pairings.moments() == (0, sum(score**2 * chance for score, chance in expected.items()))
    for key, below in list(zip(keys, accumulate(counts), strict=True))[:-1]:
        mass, total, slack = next(law.enclosures(-1, key))
        assert abs(F(mass, total) - F(below, sum(counts))) <= F(slack, total)


@pytest.mark.parametrize("values", [2, 7, 10**9])
def test_tau_b_and_its_large_sample_test_equal_scipys(values):
    x, y = np.random.default_rng(values).integers(values, size=(2, 5000))
    ours, theirs = critval.run_test("kendall", x, y, method="approximate", continuity=False), stats.kendalltau(x, y)
    assert (float(ours.statistic), ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue), rel=1e-10)


@pytest.mark.parametrize(
    ("name", "samples"),
    [
        ("kendall", likert(1, (35, 35))),
        ("kendall", [[*range(15), 3], [5, 1, 9, 2, 2, 12, 4, 14, 7, 3, 15, 8, 11, 6, 13, 10]]),
        ("kendall", [likert(2, (600,))[0], random.Random(2).sample(range(600), 600)]),
        ("kendall", [[k % 2 for k in range(300)], likert(3, (300,))[0]]),
        ("jonckheere", likert(4, (30, 25, 30))),
        ("jonckheere", [random.Random(group).sample(range(200), 25) for group in range(3)]),
    ],
)
def test_ordinary_tied_data_are_exact_and_agree_with_simulation(name, samples):
    exact = critval.run_test(name, *samples, alternative="greater")
    drawn = critval.run_test(name, *samples, alternative="greater", method="simulated", replications=20_000)
    assert (exact.method, drawn.statistic) == ("exact", exact.statistic)
    assert exact.tied
    assert abs(exact.pvalue - drawn.pvalue) < 4 * drawn.standard_error


def test_past_exact_reach_ties_are_simulated_or_approximated():
    assert critval.run_test("kendall", *likert(5, (120, 120)), replications=2000).method == "simulated"
    assert critval.run_test("jonckheere", *likert(6, (400,) * 4)).method == "approximate"
    with pytest.raises(critval.LimitError, match="with ties like these"):
        critval.run_test("jonckheere", *likert(6, (400,) * 4), method="exact")


def test_two_groups_give_the_mann_whitney_test():
    x, y = likert(7, (40, 55))
    ours, theirs = critval.run_test("jonckheere", x, y), critval.run_test("mann-whitney", y, x)
    assert (ours.statistic, ours.pvalue) == (theirs.statistic, pytest.approx(theirs.pvalue, rel=1e-12))


@pytest.mark.parametrize("name", ["kendall", "jonckheere"])
def test_flat_data_infinities_and_ordered_categories(name):
    flat = critval.run_test(name, [3, 3, 3], [1, 2, 5] if name == "kendall" else [3, 3], alternative="greater")
    assert (flat.pvalue, flat.reject) == (1, False)
    assert "no evidence either way" in flat.notes[0]
    samples = [[0, 0, 1, 1, 2, 0], [0, 1, 2, 1, 2, 1]]
    expected = critval.run_test(name, *samples)
    infinite = [[(-math.inf, 0.5, math.inf)[code] for code in sample] for sample in samples]
    worded = [pd.Categorical.from_codes(sample, ["low", "mid", "high"], ordered=True) for sample in samples]
    for result in critval.run_test(name, *infinite), critval.run_test(name, *worded):
        assert (result.statistic, result.pvalue) == (expected.statistic, expected.pvalue)


def test_kendall_on_demand_at_a_hundred_thousand():
    n = 100_000
    rule, step = critval.critical("kendall", n), F(2, math.comb(n, 2))
    inside, outside = (critval.pvalue("kendall", n, tau).pvalue for tau in (rule.upper, rule.upper - step))
    assert (rule.method, inside <= 0.05 < outside) == ("exact", True)
    assert float(rule.upper) == pytest.approx(1.959964 * math.sqrt(critval.moments("kendall", n).variance), rel=1e-5)
