"""The law of a sum of products over all orders, with ties in both lists."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from critval._laws import pairings
from critval._laws.base import HIGH, Scale
from critval._laws.pairings import Pairings


def chances(law):
    keys, counts = law.counts()
    return {law.scale.value(key): Fraction(count, sum(counts)) for key, count in zip(keys, counts, strict=True)}


def moments(law):
    mean = sum(value * chance for value, chance in law.items())
    return mean, sum((value - mean) ** 2 * chance for value, chance in law.items())


@pytest.mark.parametrize("few_moves", [0, 1e6], ids=["kernel", "numpy"])
def test_against_every_order(few_moves, monkeypatch):
    monkeypatch.setattr(pairings, "_FEW_MOVES", few_moves)
    rng = random.Random(1)
    for _ in range(80):
        size = rng.randint(1, 6)
        a, b = ([step * rng.randint(-1, top) for _ in range(size)] for step, top in [(2, rng.randint(0, 6)), (3, 4)])
        sums = Counter(sum(x * y for x, y in zip(a, order, strict=True)) for order in permutations(b))
        expected = {Fraction(5 + 2 * value, 7): Fraction(count, sums.total()) for value, count in sums.items()}
        found = Pairings(np.array(a), np.array(b), Scale(5, 2, 7))
        assert chances(found.counting.build()) == expected
        assert found.null().support == (min(expected), max(expected))


def test_counts_past_64_bits_have_the_exact_moments():
    a, b = np.repeat([0, 1, 3], [20, 15, 15]).tolist(), np.repeat([0, 2, 3], [16, 17, 17]).tolist()
    spreads = (sum(x * x for x in scores) - Fraction(sum(scores) ** 2, 50) for scores in (a, b))
    expected = Fraction(sum(a) * sum(b), 50), math.prod(spreads) / 49
    assert moments(chances(Pairings(np.array(a), np.array(b)).counting.build())) == expected


@pytest.mark.parametrize("b", [[1, 1, 2, 5, 5, 6, 9], [0, 0, 0, 0, 4, 4, 4]])
def test_the_sampler_follows_the_law(b):
    found = Pairings(np.array([1, 3, 3, 4, 7, 8, 8]), np.array(b), Scale(-3, 1, 2))
    cut = moments(chances(found.counting.build()))[0] + Fraction(51, 10)
    drawn = found.sampler().draw(np.random.default_rng(1), 40_000)
    assert (drawn >= float(cut)).mean() == pytest.approx(float(found.counting.build().tail(HIGH, cut)), abs=0.01)


def test_what_is_out_of_reach_is_known_at_once():
    assert Pairings(np.arange(5000), np.arange(5000) // 2).counting.cost == np.inf
