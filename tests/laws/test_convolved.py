"""Rounded products of generating polynomials, against the unrounded ones."""

import random
from fractions import Fraction

import numpy as np
import pytest

from critval._laws import partitions
from critval._laws.base import HIGH, IDENTITY, LOW
from critval._laws.convolved import ConvolvedLaw, Term
from critval._laws.enumerated import CountedLaw
from critval._laws.sweeps import Cuts, GridCuts, Region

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


@pytest.mark.parametrize(("counts", "most"), [([1, 1], 130), ([1, 2, 0, 2, 1], 60), ([3**20, 5, 7**12, 5, 3**20], 70)])
def test_a_sweep_gives_the_bounds_and_the_nearest_floats_of_whole_counts(counts, most):
    regions = [Region(side, share) for side in (LOW, HIGH) for share in [Fraction(9, 10), Fraction(1, 6), *SHARES]]
    times = [*range(1, most, 3), most]
    swept = partitions.sweep_repeated(counts, np.array(times), regions, lambda cells: None)
    exact = GridCuts.of([Cuts.of(plain([Term(counts, each)]), regions) for each in times])
    decided = ~np.isnan(swept.mass)
    assert decided.mean() > 0.9
    assert (swept.mass / swept.total)[decided].tolist() == (exact.mass / exact.total)[decided].tolist()
    assert swept.bound[swept.mass > 0].tolist() == exact.bound[swept.mass > 0].tolist()
