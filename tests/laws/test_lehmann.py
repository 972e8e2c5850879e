"""Lehmann's T by its whole law, by halves and by a sweep."""

import math
from fractions import Fraction
from itertools import accumulate, product

import numpy as np
import pytest

import critval
from critval._kernels.diagrams import laid_out, with_mirrored
from critval._kernels.joint_sums import FIRST, LENGTH
from critval._laws import lehmann, residues
from critval._laws.base import HIGH, LOW
from critval._laws.sweeps import Cuts, GridCuts, Region
from oracles import ORACLES, large

SHARES = [Fraction(9, 10), Fraction(1, 5), Fraction(1, 20), Fraction(1, 1000), Fraction(1, 10**8), Fraction(1, 10**15)]


def holds(chance, expected):
    return abs(chance.mass - expected * chance.total) <= chance.slack


def test_every_box_within_the_limit_has_room_for_its_moments():
    """The closed forms of each row's ends obey the recurrence, so they are right by induction."""

    def ends(m, n):
        rows = with_mirrored(m, n, laid_out(m, n))
        return np.array([-rows[:, FIRST], rows[:, FIRST] + rows[:, LENGTH] - 1])

    for m in range(1, 101):
        for n in range(m, math.isqrt(100**3 // m) + 1):
            expected = np.full((2, m * n + 1), -(10**9))
            expected[:, : m * (n - 1) + 1] = ends(*sorted((m, n - 1)))
            shifts = np.outer([-1, 1], math.comb(n, 2) + np.arange((m - 1) * n + 1))
            expected[:, n:] = np.maximum(expected[:, n:], ends(m - 1, n) + shifts)
            assert (ends(m, n) == expected).all()


@pytest.mark.parametrize("sizes", [(1, 1), (1, 2), (1, 6), (2, 2), (2, 9), (3, 4), (4, 4), (3, 7), (5, 5), (5, 6)])
def test_halves_match_enumeration(sizes, monkeypatch):
    monkeypatch.setattr(lehmann, "_RARE", 20)
    real = residues.primes
    monkeypatch.setattr(residues, "primes", lambda bound, bits: real(bound, 5))
    law, counts = lehmann.HalvesLaw(*sizes), ORACLES["lehmann"].law(sizes)
    counts = {int(law.scale.key(value)): count for value, count in counts.items()}
    assert dict(zip(*law.counts(), strict=True)) == counts
    assert (law.lowest, law.highest) == (min(counts), max(counts))
    for side, key in product((LOW, HIGH), range(law.lowest, law.highest + 1)):
        beyond = {each: count for each, count in counts.items() if side * each >= side * key}
        chances = list(law.enclosures(side, key))
        assert all(holds(chance, Fraction(sum(beyond.values()), sum(counts.values()))) for chance in chances)
        assert not chances[-1].slack
        assert law.attainable(side, key) == min(beyond, key=lambda each: side * each)


def test_halves_match_the_papers_recurrence():
    law, counts = lehmann.HalvesLaw(14, 17), large.lehmann(14, 17)
    values = sorted(counts, reverse=True)
    for value, tail in list(zip(values, accumulate(map(counts.get, values)), strict=True))[::401]:
        chance = law.tail(HIGH, Fraction(value))
        assert Fraction(chance.mass, chance.total) == Fraction(tail, math.comb(31, 14))


@pytest.mark.parametrize("sizes", [(2, 90), (9, 40), (24, 37), (32, 33), (34, 34)])
def test_halves_and_the_whole_law_agree(sizes):
    halves, whole = lehmann.HalvesLaw(*sizes), lehmann.whole_law(*sizes)
    for cut, other in zip(halves.cuts(HIGH, SHARES), whole.cuts(HIGH, SHARES), strict=True):
        assert cut[:2] == other[:2]
        assert float(cut.chance) == pytest.approx(float(other.chance), rel=1e-9, abs=0)


def test_each_enclosure_by_halves_holds_the_integer_count():
    halves, whole = lehmann.HalvesLaw(33, 34), lehmann.whole_law(33, 34)
    for key in 5, whole.highest // 20, whole.highest // 3, whole.highest:
        *_, exact = whole.enclosures(HIGH, key)
        chances = list(halves.enclosures(HIGH, key + halves.lowest))
        assert len(chances) == 3
        assert all(holds(chance, Fraction(exact.mass, exact.total)) for chance in chances)
        assert chances[-1] == exact


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_and_the_whole_law_agree(seed):
    sizes = np.unique(np.sort(np.random.default_rng(seed).integers(1, 12 * (1 + seed), (12, 2))), axis=0)
    regions = [Region(HIGH, share) for share in SHARES]
    swept = lehmann.sweep(sizes, regions, lambda cells: None)
    single = GridCuts.of([Cuts.of(lehmann.whole_law(m, n), regions) for m, n in sizes.tolist()])
    decided = ~np.isnan(swept.mass)
    assert decided.mean() > 0.9
    assert (swept.mass / swept.total)[decided] == pytest.approx((single.mass / single.total)[decided], rel=1e-12, abs=0)
    assert (swept.denominator == single.denominator).all()
    for ours, theirs in (swept.bound, single.bound), (swept.accepted, single.accepted):
        assert (ours == theirs)[swept.mass > 0].all()


def test_a_sweep_leaves_a_level_that_equals_a_tail_to_integers():
    law = critval.null("lehmann", (30, 30))
    tail = sum(law.counts[20_000:])
    alphas = [Fraction(tail, law.total), Fraction(10 * tail - 1, 10 * law.total)]
    table = critval.compute_table("lehmann", 30, alphas)
    assert table.upper.tolist()[-2:] == law.support[20_000:20_002]


def test_past_the_shipped_table_the_far_end_is_counted():
    assert critval.pvalue("lehmann", (62, 62), 62**3 * 64 // 2).pvalue == 2 / math.comb(124, 62)
