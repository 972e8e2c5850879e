"""Rounded products of generating polynomials, against the unrounded ones."""

import random
from fractions import Fraction

import numpy as np
import pytest

from critval._laws import convolved
from critval._laws.base import HIGH, IDENTITY, LOW
from critval._laws.convolved import ConvolvedLaw, Term
from critval._laws.enumerated import CountedLaw

SHARES = [Fraction(1, 2), Fraction(1, 20), Fraction(1, 10**9), Fraction(1, 10**40), Fraction(1, 10**200)]


def plain(terms):
    counts = np.array([1], object)
    for term in terms:
        for _ in range(term.times):
            counts = np.convolve(counts, np.array(term.counts, object))
    keys = np.flatnonzero(counts)
    return CountedLaw(keys.tolist(), counts[keys].tolist())


def assert_same(law, exact):
    for side in LOW, HIGH:
        for ours, theirs in zip(law.cuts(side, SHARES), exact.cuts(side, SHARES), strict=True):
            assert ours[:2] == theirs[:2]
            assert float(ours.chance) == pytest.approx(float(theirs.chance), rel=1e-9, abs=0)
        for key in range(1, law.highest, 1 + law.highest // 15):
            true = exact.tail(side, Fraction(key))
            for mass, total, slack in law.enclosures(side, key):
                assert (mass - slack) * true.total <= true.mass * total <= (mass + slack) * true.total


@pytest.mark.parametrize("seed", range(12))
def test_enclosures_hold_and_cuts_are_exact_with_gaps_in_the_support(seed):
    rng = random.Random(seed)
    terms = [
        Term([1, *rng.choices([0, 0, 1, 900], k=rng.randint(0, 5)), 2], rng.choice([1, 2, 45, 130]))
        for _ in range(rng.randint(1, 3))
    ]
    assert_same(ConvolvedLaw(terms, IDENTITY), plain(terms))


def test_a_tail_of_exactly_a_half_is_decided_by_the_whole_counts():
    terms = [Term([3**40, 3**40], 41)]
    assert ConvolvedLaw(terms, IDENTITY).cuts(LOW, [Fraction(1, 2)])[0].bound == 20


def test_a_sweep_rounds_at_every_step_and_still_agrees():
    each = convolved.repeated([1, 2, 0, 2, 1], lambda _: IDENTITY)
    assert_same([next(each) for _ in range(150)][-1], plain([Term([1, 2, 0, 2, 1], 150)]))
