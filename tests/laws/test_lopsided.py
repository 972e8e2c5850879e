"""A tiny sample beside a huge one."""

import math
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

import critval
from critval._laws import few_values, smirnov
from critval._laws.base import HIGH, IDENTITY, LOW
from critval._laws.subset_sums import Sums


def check_against(law, keys, sides=(LOW, HIGH)):
    """Every enclosure of every tail holds the share of these keys in it, and the last has no slack."""
    keys = np.array(keys)
    assert law.highest == keys.max()
    for side, key in product(sides, range(keys.min(), keys.max() + 1)):
        beyond = keys[side * keys >= side * key]
        expected, chances = Fraction(len(beyond), len(keys)), list(law.enclosures(side, key))
        assert all(abs(chance.mass - expected * chance.total) <= chance.slack for chance in chances)
        assert not chances[-1].slack
        assert law.attainable(side, key) == side * (side * beyond).min()


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize("seed", range(24))
def test_distances_match_enumeration(seed, two_sided, monkeypatch):
    rng = np.random.default_rng(seed)
    m, n = int(rng.integers(1, 6)), int(rng.integers(1, 10))
    ties = np.unique(rng.integers(0, 2 + seed, m + n), return_counts=True)[1] if seed % 3 else None
    ends = np.arange(1, m + n + 1) if ties is None else ties.cumsum()
    gaps = np.array([np.searchsorted(ranks, ends) * (m + n) - ends * m for ranks in combinations(range(m + n), m)])
    for ratio in 0, 100:  # By the determinant, and along the band.
        monkeypatch.setattr(smirnov, "_LOPSIDED", ratio)
        check_against(smirnov.route(m, n, two_sided, ties).build(), (abs(gaps) if two_sided else gaps).max(axis=1))


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize(("m", "n", "step"), [(8, 3000, 1), (45, 900, 1), (12, 2988, 250), (50, 950, 8)])
def test_the_determinant_and_the_band_agree(m, n, step, two_sided):
    checked = np.arange(0, m + n + 1, step) if step > 1 else None
    band, determinant = (smirnov.SmirnovLaw(m, n, two_sided, checked, floats) for floats in (True, False))
    for key in m * n // 20, m * n // 4, m * n * 3 // 4:
        near, exact = next(band.enclosures(HIGH, key)), next(determinant.enclosures(HIGH, key))
        assert abs(Fraction(near.mass, near.total) - Fraction(exact.mass, exact.total)) * near.total <= near.slack
        assert exact.total - exact.mass == band._staying(*(edge.tolist() for edge in band._band(key)))


def test_three_values_below_a_hundred_thousand_others():
    found = critval.run_test("ks-two-sample", [-3, -2, -1], np.arange(100_001))
    assert (found.method, found.pvalue) == ("exact", 2 / math.comb(100_004, 3))


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_beside_a_huge_sample_the_law_nears_that_of_one_sample(alternative):
    rule = critval.critical("ks-two-sample", (8, 10**12), alternative=alternative)
    limit = stats.kstwo if alternative == "two-sided" else stats.ksone
    assert (rule.method, float(rule.upper)) == ("exact", pytest.approx(limit.isf(0.05, 8), rel=1e-8))


@pytest.mark.parametrize("seed", range(16))
def test_tallies_match_enumeration(seed):
    rng = np.random.default_rng(seed)
    scores = np.sort(np.append([0, 7], rng.choice(rng.integers(0, 20, 1 + seed % 7), 10)))
    drawn = int(rng.integers(1, 8))
    sums = [sum(chosen) - scores[:drawn].sum() for chosen in combinations(scores.tolist(), drawn)]
    check_against(few_values.tally_route(scores, drawn, IDENTITY).build(), sums)


@pytest.mark.parametrize(("points", "drawn", "size"), [(5, 30, 400), (9, 12, 500), (3, 150, 320), (60, 3, 900)])
def test_tallies_and_the_shift_algorithm_agree(points, drawn, size):
    doubled = 2 * stats.rankdata(np.random.default_rng(points).integers(points, size=size))
    sums = Sums(doubled.astype(np.int64), drawn)
    ours, theirs = few_values.tally_route(sums._scores, sums._drawn, sums.scale).build(), sums.counting.build()
    shares = [Fraction(1, 10**places) for places in (1, 2, 5, 30)]
    for side in LOW, HIGH:
        for cut, other in zip(ours.cuts(side, shares), theirs.cuts(side, shares), strict=True):
            assert cut[:2] == other[:2]
            assert float(cut.chance) == pytest.approx(float(other.chance), rel=1e-11, abs=0)


def test_a_tail_too_small_for_the_float_weights_is_counted():
    x, y = np.zeros(66), np.arange(10**6) % 3 + 1
    found = critval.run_test("mann-whitney", x, y, alternative="less")
    assert (found.method, found.pvalue, found.is_bound) == ("exact", 1 / math.comb(10**6 + 66, 66), False)


@pytest.mark.parametrize("name", ["mann-whitney", "ks-two-sample", "mood"])
def test_eight_against_many_on_five_points_by_every_tally(name):
    rng = np.random.default_rng(1)
    x, y = rng.integers(2, 5, 8), rng.integers(5, size=200_000)
    counts = np.bincount(np.append(x, y))
    size, doubled = int(counts.sum()), 2 * counts.cumsum() - counts + 1

    def value(tally):
        if name == "ks-two-sample":
            return max(counts.cumsum() * 8 - np.cumsum(tally) * size)
        return np.dot(tally, doubled if name == "mann-whitney" else (doubled - size - 1) ** 2)

    every = [tally for tally in product(range(9), repeat=5) if sum(tally) == 8]
    seen = value(np.bincount(x, minlength=5))
    ways = sum(math.prod(map(math.comb, counts.tolist(), tally)) for tally in every if value(tally) >= seen)
    found = critval.run_test(name, x, y, alternative="less" if name == "ks-two-sample" else "greater")
    assert (found.method, found.pvalue) == ("exact", pytest.approx(ways / math.comb(size, 8), rel=1e-12))
