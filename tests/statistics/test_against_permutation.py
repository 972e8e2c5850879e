"""Tests on tied data, against brute-force permutation."""

from collections import Counter
from fractions import Fraction as F

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import critval
from agreement import assert_result
from critval._laws import tuning
from oracles import ORACLES
from oracles.designs import midranks, ranks, signed_law, splits, tie_breakings


def samples(most=5, top=4):
    return st.lists(st.integers(0, top), min_size=1, max_size=most)


ALTERNATIVES = st.sampled_from(["two-sided", "less", "greater"])
ALPHAS = st.sampled_from([F(1, 20), F(1, 5), F(1, 2)])
CONDITIONAL = [
    "mann-whitney",
    "rank-sum",
    "median",
    "ansari-bradley",
    "mood",
    "hunt-variance",
    "ks-two-sample",
    "pitman",
]


def check_samples(name, samples, alternative, alpha, **parameters):
    oracle = ORACLES[name]
    result = critval.run_test(name, *samples, alternative=alternative, alpha=alpha, **parameters)
    counts, value = (find(samples, alternative, **parameters) for find in (oracle.law_given, oracle.value))
    assert_result(result, counts, value, alpha)


@pytest.mark.parametrize("name", CONDITIONAL)
@given(samples(top=6), samples(top=6), ALTERNATIVES, ALPHAS)
def test_conditional_tests(name, x, y, alternative, alpha):
    check_samples(name, (x, y), alternative, alpha)


@pytest.mark.parametrize("way", ["SHIFT_ADD", "LISTED_SUM"])
@given(samples(), samples(), st.lists(st.integers(-30, 30), min_size=10, max_size=10), ALTERNATIVES, ALPHAS)
def test_linear_rank_by_either_method(way, x, y, tenths, alternative, alpha):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, way, 1e5 * getattr(tuning, way))
        patch.setattr("critval._statistics.methods.A_FEW_SECONDS", 1e30)
        check_samples("linear-rank", (x, y), alternative, alpha, scores=[F(t, 10) for t in tenths[: len(x + y)]])


@given(st.lists(st.floats(-100, 100).filter(lambda v: abs(v) > 1e-6), min_size=9, max_size=9), ALTERNATIVES, ALPHAS)
def test_pitman_on_long_decimals(values, alternative, alpha):
    exact = [F(repr(v)) for v in values]
    result = critval.run_test("pitman", values[:4], values[4:], alternative=alternative, alpha=alpha)
    oracle, split = ORACLES["pitman"], (exact[:4], exact[4:])
    assert_result(result, oracle.law_given(split, alternative), oracle.value(split, alternative), alpha)


@given(st.lists(samples(3), min_size=2, max_size=4), st.sampled_from("HS"), ALPHAS)
def test_kruskal_wallis(groups, form, alpha):
    values = [v for group in groups for v in group]
    assume(len(set(values)) > 1 and len(values) <= 8)
    check_samples("kruskal-wallis", groups, "two-sided", alpha, form=form)


@given(
    st.lists(st.integers(-4, 4), min_size=1, max_size=9).filter(any),
    st.sampled_from(["drop", "pratt"]),
    ALTERNATIVES,
    ALPHAS,
)
def test_signed_rank_and_sign(differences, zeros, alternative, alpha):
    ranked = [d for d in differences if d or zeros == "pratt"]
    pairs = [(d, r) for d, r in zip(ranked, midranks([abs(d) for d in ranked]), strict=True) if d]
    shifted = [float(F(d + 3, 10)) for d in differences]
    options = {"mu": 0.3, "zeros": zeros, "alternative": alternative, "alpha": alpha}
    counts = signed_law([r for _, r in pairs])
    assert_result(critval.run_test("signed-rank", shifted, **options), counts, sum(r for d, r in pairs if d > 0), alpha)
    assert_result(
        critval.run_test("sign", shifted, **options),
        signed_law([1] * len(pairs)),
        sum(d > 0 for d in ranked),
        alpha,
    )


@pytest.mark.parametrize("name", ["runs", "lehmann", "dixon", "mathisen-median", "mathisen-quartiles"])
@given(st.data())
def test_ties_are_broken_least_favourably(name, data):
    sizes = data.draw(
        st.sampled_from([(3, 4), (7, 4), (3, 8)] if "quartiles" in name else [(5, 6), (6, 4), (2, 7), (6, 6), (7, 1)])
    )
    x, y = (data.draw(st.lists(st.integers(0, 4), min_size=size, max_size=size)) for size in sizes)
    assume(max(Counter(x + y).values()) <= 7)
    counts, values = ORACLES[name].law(sizes), {ORACLES[name].statistic(*pair) for pair in tie_breakings(x, y)}
    for alternative in ORACLES[name].tails:
        result = critval.run_test(name, x, y, alternative=alternative)
        assert result.statistic in values
        assert result.pvalue == float(max(ORACLES[name].pvalue(counts, alternative, value) for value in values))
        assert any("least favourable" in note for note in result.notes) == bool(set(x) & set(y))


@pytest.mark.parametrize("name", [name for name in CONDITIONAL if name != "hunt-variance"])
@given(samples(12, 9), samples(12, 9))
def test_swapping_the_samples_swaps_the_tails(name, x, y):
    for one, other in ("less", "greater"), ("two-sided", "two-sided"):
        assert (
            critval.run_test(name, x, y, alternative=one).pvalue
            == critval.run_test(name, y, x, alternative=other).pvalue
        )


@given(samples(5, 9), samples(6, 9), ALTERNATIVES)
def test_hunts_integer_test_has_its_true_combined_level(x, y, alternative):
    result = critval.run_test("hunt-integer", x, y, alpha=0.4, alternative=alternative)
    mean, spread = (part.rule for part in result.parts)
    hits = [
        mean.rejects(sum(ranks(a, b))) or spread.rejects(ORACLES["hunt-variance"].statistic(a, b))
        for a, b in splits(x + y, result.sizes)
    ]
    assert result.attained == pytest.approx(sum(hits) / len(hits))
    assert result.attained <= 0.4 + 1e-15
    assert result.reject == hits[0] == (result.pvalue <= 0.4)


@pytest.mark.parametrize(
    "name", [*CONDITIONAL, "lehmann", "dixon", "mathisen-quartiles", "kruskal-wallis", "signed-rank"]
)
@pytest.mark.parametrize(("m", "n", "levels"), [(7, 12, 6), (15, 4, 1000), (19, 8, 3), (3, 28, 1000)])
def test_monte_carlo_estimates_the_exact_p_value(name, m, n, levels):
    import numpy as np

    rng = np.random.default_rng(m)
    x, y = rng.integers(levels, size=m), rng.integers(levels, size=n)
    data = {"kruskal-wallis": (x, y[:2], y[2:]), "signed-rank": (np.append(x, -y),)}.get(name, (x, y))
    exact, simulated = (critval.run_test(name, *data, method=method) for method in ("exact", "simulated"))
    assert (simulated.method, simulated.statistic) == ("simulated", exact.statistic)
    assert simulated.pvalue == pytest.approx(exact.pvalue, abs=4.5 * simulated.standard_error + 1e-4)
    assert simulated.reject == simulated.rule.rejects(float(simulated.statistic))
