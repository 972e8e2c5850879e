"""The Fourier sum for three groups, against enumeration and counting; and the sweep that cuts from a box's rows."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from flint import acb, arb, ctx
from scipy import stats

import critval
from critval._kernels import three_groups as kernels
from critval._laws import group_sums, three_groups
from critval._laws.base import HIGH, LOW
from critval._laws.size_lattice import Ranks
from critval._laws.sweeps import Cuts, GridCuts, Region
from critval._laws.three_groups import Ellipses
from critval._laws.tuning import A_FEW_SECONDS
from critval._statistics import STATISTICS
from critval._statistics.base import Case, Grid
from critval._statistics.kruskal_wallis import _groups
from critval._tables.plan import Plan

KRUSKAL_WALLIS = STATISTICS["kruskal-wallis"]
SHARES = [Fraction(1, 5), Fraction(1, 20), Fraction(1, 1000)]


def problem(sizes, values=0, form="H"):
    size = sum(sizes)
    drawn = np.random.default_rng(size).integers(values, size=size) if values else np.arange(size)
    doubled = np.sort(2 * stats.rankdata(drawn)).astype(np.int64)
    return _groups(Case(sizes, form), Fraction(int(((doubled - size - 1) ** 2).sum()), 4)), doubled


def summed(groups, doubled):
    return three_groups.ThreeGroupLaw(groups, Ranks(doubled), 2e10)


def holds(chance, truth):
    return abs(Fraction(chance.mass, chance.total) - truth) <= Fraction(chance.slack, chance.total)


def keys_of_every_split(groups, doubled):
    centred, keys = (doubled - len(doubled) - 1).tolist(), Counter()
    for first in combinations(range(len(centred)), groups.sizes[0]):
        x, rest = sum(centred[i] for i in first), [d for i, d in enumerate(centred) if i not in first]
        for y in map(sum, combinations(rest, groups.sizes[1])):
            keys[sum(w * d * d for w, d in zip(groups.weights, (x, y, x + y), strict=True))] += 1
    return keys


@pytest.mark.parametrize(
    ("sizes", "values", "form"), [((4, 4, 4), 0, "H"), ((2, 4, 6), 0, "H"), ((3, 4, 5), 6, "H"), ((2, 3, 7), 4, "S")]
)
def test_every_enclosure_holds_the_enumerated_tail(sizes, values, form):
    groups, doubled = problem(sizes, values, form)
    law, keys = summed(groups, doubled), keys_of_every_split(groups, doubled)
    assert law.highest == max(keys)
    for key in sorted(keys)[1 :: len(keys) // 12]:
        truth = Fraction(sum(count for other, count in keys.items() if other >= key), keys.total())
        first, bound = next(law.enclosures(HIGH, key)), law._far_bound(key)
        assert holds(first, truth)
        assert first.slack / first.total < 1e-12
        assert holds(bound, truth)
        assert holds(next(law.enclosures(LOW, key - 1)), 1 - truth)


@pytest.mark.parametrize(("sizes", "values", "form"), [((7, 9, 9), 0, "H"), ((7, 8, 10), 0, "S"), ((4, 5, 7), 12, "H")])
def test_the_sum_and_counting_agree(sizes, values, form):
    groups, doubled = problem(sizes, values, form)
    law, counted = summed(groups, doubled), group_sums.law(groups, Ranks(doubled))
    for ours, theirs in zip(law.cuts(HIGH, SHARES[:2]), counted.cuts(HIGH, SHARES[:2]), strict=True):
        assert (ours.bound, ours.accepted, ours.doubt) == (theirs.bound, theirs.accepted, None)
        assert float(ours.chance) == pytest.approx(float(theirs.chance), rel=1e-9)


@pytest.mark.parametrize("least", [1e-4, 1e-7, 1e-10])
@pytest.mark.parametrize(("sizes", "values"), [((14, 15, 16), 0), ((7, 8, 9), 7)])
def test_a_short_sum_is_within_its_error(sizes, values, least):
    """Here what is left out is far more than the rounding, so the proof itself is on trial."""
    groups, doubled = problem(sizes, values)
    law, counted = summed(groups, doubled), group_sums.law(groups, Ranks(doubled))
    inversion = law._inversion(three_groups._Accuracy(20, least))
    assert least < inversion.error < 1e6 * least
    for value in 1, 3, 6, 12, 19:
        key = math.ceil(law.scale.key(Fraction(value)))
        assert abs(float(inversion.tail(key)) - float(counted.tail(HIGH, Fraction(value)))) <= inversion.error


def test_sums_of_different_lengths_agree_to_their_errors():
    law = summed(*problem((90, 130, 200), 60))
    key = math.ceil(law.scale.key(Fraction(15)))
    *coarser, finest = (inversion.tail(key) for inversion in law._inversions(key))
    assert finest.slack / finest.total < 1e-15
    assert coarser
    assert all(abs(each.mass - finest.mass) <= each.slack + finest.slack for each in coarser)


def test_the_sum_gives_the_counted_rules_of_the_shipped_table():
    for alpha in "0.05", "0.001":
        stored = critval.critical("kruskal-wallis", (38, 39, 40), alpha)
        law = KRUSKAL_WALLIS.null(Case((38, 39, 40), "H")).route(A_FEW_SECONDS).build()
        (cut,) = law.cuts(HIGH, [Fraction(alpha)])
        assert Fraction(cut.bound, law.scale.denominator) == stored.upper
        assert float(cut.chance) == pytest.approx(stored.attained, rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_rows_and_nearest_keys_match_a_search_of_the_plane(seed):
    rng = random.Random(seed)
    groups, doubled = problem(tuple(sorted(rng.choices(range(2, 9), k=3))), rng.choice([0, 5]), rng.choice("HS"))
    ellipses = Ellipses(groups.sizes, groups.weights, Ranks(doubled))
    keys = {}
    for point in product(*(range(round(ellipses.centre(g)) - 40, round(ellipses.centre(g)) + 40) for g in (0, 1))):
        x, y = (ellipses.step * u + offset for u, offset in zip(point, ellipses.offsets, strict=False))
        keys[point] = sum(w * d * d for w, d in zip(groups.weights, (x, y, x + y), strict=True))
    for key in (value + more for value in rng.sample(sorted(keys.values())[:900], 8) for more in (0, 1)):
        inside = {(r, c) for r, start, stop in zip(*ellipses.rows(key), strict=True) for c in range(start, stop)}
        assert inside == {point for point, own in keys.items() if own < key}
        assert ellipses.nearest(HIGH, key) == min(own for own in keys.values() if own >= key)
        assert ellipses.nearest(LOW, key) == max(own for own in keys.values() if own <= key)


def test_keys_past_63_bits_keep_their_neighbours():
    groups, doubled = problem((997, 1009, 1999))
    ellipses, (x, y) = Ellipses(groups.sizes, groups.weights, Ranks(doubled)), (510_000, 1_530_000)
    d = [2 * u + offset for u, offset in zip((x, y), ellipses.offsets, strict=False)]
    key = sum(w * each**2 for w, each in zip(groups.weights, (*d, sum(d)), strict=True))
    assert key > 2**63
    assert ellipses.nearest(LOW, key) == ellipses.nearest(HIGH, key) == key


def test_split_numbers_are_within_their_error():
    roots, rng = three_groups._roots(1_000_003), random.Random(0)
    with ctx.workprec(200):
        for turns in rng.sample(range(-(10**9), 10**9), 300):
            x, y, x_rest, y_rest = kernels.root(roots, turns)
            off = acb(x, y) + acb(x_rest, y_rest) - acb(arb(2 * turns) / 1_000_003).exp_pi_i()
            assert abs(off) < 1.2 * kernels.SPLIT_ERROR


def shifted(size, shift, digits=None):
    rng = np.random.default_rng(1)
    samples = [rng.random(size) + shift * group for group in range(3)]
    return samples if digits is None else [sample.round(digits) for sample in samples]


def test_large_tied_groups_are_exact_and_near_a_simulation():
    samples = shifted(70, 0.04, digits=2)
    result = critval.run_test("kruskal-wallis", *samples)
    drawn = critval.run_test("kruskal-wallis", *samples, method="simulated", replications=20_000)
    assert (result.method, result.tied > 0) == ("exact", True)
    assert abs(result.pvalue - drawn.pvalue) < 4 * drawn.standard_error


def test_a_small_tail_is_numerical_with_its_error_and_a_tiny_one_is_a_bound():
    small, tiny = (critval.pvalue("kruskal-wallis", (70, 70, 70), value) for value in (50, 120))
    assert (small.method, small.is_bound) == ("numerical", False)
    assert "proved to be within" in small.notes[-1]
    assert 1e-13 < small.pvalue < math.exp(-25)
    assert tiny.is_bound
    assert 0 < tiny.pvalue < 1e-20
    assert tiny.large_sample_pvalue == pytest.approx(math.exp(-60))


def test_one_test_and_a_batch_label_a_small_tail_alike():
    samples = shifted(70, 0.2)
    alone = critval.run_test("kruskal-wallis", *samples)
    (row,) = critval.run_tests("kruskal-wallis", *(sample[None] for sample in samples), axis=1).itertuples()
    assert (row.pvalue, row.method) == (alone.pvalue, "numerical") == (row.pvalue, alone.method)
    assert alone.rule.method == "exact"


def test_a_level_past_the_sum_gets_a_safe_bound_and_no_table():
    rule = critval.critical("kruskal-wallis", (70, 70, 70), 1e-16)
    assert rule.method == "numerical"
    assert rule.attained <= 1e-16
    assert rule.upper - rule.error_bound < -2 * math.log(1e-16)
    law = KRUSKAL_WALLIS.law(Case((70, 70, 70), "H"))
    with pytest.raises(critval.LimitError, match="exact table"):
        GridCuts.of([Cuts.of(law, [Region(HIGH, Fraction(1, 10**16))])])


def test_without_any_sum_a_rule_is_safe_and_says_how_far_off_it_may_be():
    groups, doubled = problem((12, 13, 14))
    (truth,) = group_sums.law(groups, Ranks(doubled)).cuts(HIGH, SHARES[1:2])
    (cut,) = three_groups.ThreeGroupLaw(groups, Ranks(doubled), 0).cuts(HIGH, SHARES[1:2])
    assert 0 < cut.bound - truth.bound <= cut.doubt * groups.scale.denominator


def test_a_level_that_no_bound_reaches_rejects_nothing():
    result = critval.run_test("kruskal-wallis", *shifted(70, 0), alpha=1e-200)
    assert (result.reject, result.rule.upper, result.rule.method) == (False, None, "numerical")


def test_counting_stays_in_reserve_for_those_who_ask_for_exact(monkeypatch):
    class CountedError(Exception):
        pass

    def counting(*_):
        raise CountedError

    monkeypatch.setattr(group_sums, "law", counting)
    monkeypatch.setattr("critval._common.machine.available", lambda: 1e12)
    apart = shifted(48, 2)
    assert critval.run_test("kruskal-wallis", *apart).is_bound
    with pytest.raises(CountedError):
        critval.run_test("kruskal-wallis", *apart, method="exact")


def test_equal_groups_are_shipped_to_200():
    cells = {tuple(sizes) for grid in Plan.read(KRUSKAL_WALLIS).grids() for sizes in grid.sizes.tolist()}
    assert {sizes for sizes in cells if max(sizes) > 40} == {(n, n, n) for n in range(41, 201)}


@pytest.mark.parametrize(("groups", "largest", "form"), [(3, 9, "H"), (3, 6, "S"), (4, 4, "H"), (5, 2, "H")])
def test_the_sweep_cuts_as_each_law_does(groups, largest, form):
    sizes = [case for case in product(range(1, largest + 1), repeat=groups) if list(case) == sorted(case)]
    grid = Grid(np.array(sizes), form)
    regions = [Region(HIGH, share) for share in (Fraction(99, 100), *SHARES, Fraction(1, 10**9), Fraction(1, 15))]
    swept = KRUSKAL_WALLIS.sweep(grid, regions, lambda cells: None)
    apart = GridCuts.of([Cuts.of(KRUSKAL_WALLIS.law(case), regions) for case in grid.cases()])
    for field in "bound", "accepted", "denominator":
        assert getattr(swept, field).tolist() == getattr(apart, field).tolist()
    np.testing.assert_allclose(swept.mass / swept.total, apart.mass / apart.total, rtol=1e-13)
