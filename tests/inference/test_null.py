"""A distribution's methods, against enumeration, SciPy and the single look-ups."""

import io
import json
import math
import pickle
from fractions import Fraction as F
from itertools import accumulate

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import critval
from critval._inference.tail_arrays import LawTails
from listing import CONTINUOUS, DISCRETE
from oracles import ORACLES
from oracles.record import HIGH, LOW, tail


@pytest.fixture(params=["listed", "one at a time"])
def either_way(request, monkeypatch):
    if request.param != "listed":
        monkeypatch.setattr(LawTails, "_listed", None)


def nine_figures(expected):
    return pytest.approx([float(each) for each in expected], rel=1e-9)


@pytest.mark.parametrize("name", DISCRETE)
def test_every_method_equals_enumeration(name, either_way):
    oracle = ORACLES[name]
    sizes, parameters = oracle.cases[-1]
    for alternative in oracle.tails:
        counts = oracle.law(sizes, alternative, **parameters)
        law, total = critval.null(name, sizes, alternative, **parameters), counts.total()
        support = sorted(counts)[:: 1 + len(counts) // 20]
        x = np.array(support, float)
        at_most = [tail(counts, LOW, value) for value in support]
        assert law.pmf(x).tolist() == nine_figures(F(counts[value], total) for value in support)
        assert law.cdf(x).tolist() == law.cdf(support).tolist() == nine_figures(at_most)
        assert law.sf(x).tolist() == nine_figures(1 - chance for chance in at_most)
        assert law.pvalue(x).tolist() == [float(oracle.pvalue(counts, alternative, value)) for value in support]
        assert law.ppf(law.cdf(x)).tolist() == law.isf(law.sf(x)).tolist() == x.tolist()
        assert law.cdf([-np.inf, x[0] - 1, np.inf]).tolist() == [0, 0, 1]
        assert (law.pmf(x[0] - 1), law.sf(max(counts))) == (0, 0)
        frame = law.to_frame()
        assert frame["count"].tolist() == [str(counts[value]) for value in sorted(counts)]
        assert frame["at_least"].iloc[-1] == float(tail(counts, HIGH, max(counts)))


@pytest.mark.parametrize(
    ("name", "sizes", "parameters", "peer"),
    [
        ("binomial", 40, {"p": 0.3}, stats.binom(40, 0.3)),
        ("sign", 2_000_000, {}, stats.binom(2_000_000, 0.5)),
        ("fisher", (300, 400, 250), {}, stats.hypergeom(700, 250, 300)),
    ],
)
def test_the_meanings_are_scipys(name, sizes, parameters, peer):
    law, q = critval.null(name, sizes, **parameters), np.array([1e-12, 0.001, 0.05, 0.4, 0.77, 0.999])
    x = np.concatenate([peer.ppf(q), peer.isf(q)])
    for method in "pmf", "cdf", "sf":
        assert getattr(law, method)(x) == pytest.approx(getattr(peer, method)(x), rel=1e-9)
    assert (law.cdf(x + 0.5).tolist(), law.pmf(x + 0.5).any()) == (nine_figures(law.cdf(x)), False)
    assert (law.ppf(q).tolist(), law.isf(q).tolist()) == (peer.ppf(q).tolist(), peer.isf(q).tolist())


@pytest.mark.parametrize(
    ("name", "sizes"),
    [("mann-whitney", (34, 34)), ("mann-whitney", (120, 131)), ("signed-rank", 420), ("kendall", 190)],
)
@pytest.mark.parametrize("values", [30, 3000])
def test_both_tails_have_nine_figures(name, sizes, values):
    listed, law = critval.null(name, sizes), critval.null(name, sizes)
    step = len(listed.support) // values + 1
    x, below = np.array(listed.support[::step], float), list(accumulate(listed.counts))[::step]
    for found, counts in (law.cdf(x), below), (law.sf(x), [listed.total - count for count in below]):
        expected = np.array([count / listed.total for count in counts])
        assert found[expected > 1e-290] == pytest.approx(expected[expected > 1e-290], rel=1e-9)


def test_the_smallest_tails_of_the_signed_rank_sum_agree_with_integers():
    law = critval.null("signed-rank", 700)
    counts = [1] + [0] * 40_000
    counts = np.array(counts, object)
    for rank in range(1, 701):
        counts[rank:] = counts[rank:] + counts[:-rank]
    expected = F(counts.sum(), 2**700)
    assert law.cdf([40_000]).tolist() == nine_figures([expected])
    assert [critval.pvalue("signed-rank", 700, 40_000, "less").pvalue] == nine_figures([expected])


def test_a_law_too_long_to_list_still_answers():
    law, rule = critval.null("mann-whitney", (5000, 5000)), critval.critical("mann-whitney", (5000, 5000))
    assert (law.method, law.ppf(0.025), law.isf(0.025)) == ("exact", rule.lower + 1, rule.upper - 1)
    assert [law.pvalue(rule.lower), 2 * law.sf(rule.upper - 1)] == nine_figures([rule.attained] * 2)
    assert law.pmf(12_500_000) == pytest.approx(1 / math.sqrt(2 * math.pi * law.variance), rel=1e-3)
    assert "25000000" in repr(law).replace(",", "")
    with pytest.raises(critval.LimitError, match="too large to list"):
        law.to_frame()


@pytest.mark.parametrize("name", CONTINUOUS)
def test_a_continuous_law_answers_and_says_how(name):
    law, rule = critval.null(name, 6), critval.critical(name, 6)
    assert (law.method, law.pmf(rule.upper)) == (rule.method, 0)
    assert law.isf(0.05) == pytest.approx(rule.upper, rel=1e-3)
    assert [law.sf(rule.upper), 1 - law.cdf(rule.upper)] == pytest.approx([0.05, 0.05], rel=1e-3)
    assert law.pvalue([rule.upper]).tolist() == [critval.pvalue(name, 6, rule.upper).pvalue]
    assert law.rvs(3, random_state=0).shape == (3,)
    with pytest.raises(critval.CritvalError, match="continuous"):
        law.to_frame()


def test_both_tails_of_the_distance_from_a_law():
    law, peer, x = critval.null("ks-one-sample", 20), stats.kstwo(20), [0.03, 0.05, 0.1, 0.3, 0.6, 0.9]
    assert law.cdf(x).tolist() == nine_figures(peer.cdf(x))
    assert law.sf(x).tolist() == nine_figures(peer.sf(x))
    assert law.ppf([0.001, 0.5]) == pytest.approx(peer.ppf([0.001, 0.5]), abs=1e-8)


def test_an_approximate_law_says_so():
    law = critval.null("spearman", 60)
    assert (law.method, law.pvalue(0.3)) == ("approximate", critval.pvalue("spearman", 60, 0.3).pvalue)
    assert law.cdf(law.ppf(0.1)) == pytest.approx(0.1, rel=1e-3)


@given(st.integers(1, 9), st.integers(1, 9), st.floats(1e-6, 1))
def test_a_quantile_is_the_least_value_that_reaches_its_share(m, n, q):
    law = critval.null("mann-whitney", (m, n))
    assert law.cdf(law.ppf(q) - 1) < q <= law.cdf(law.ppf(q)) * (1 + 1e-11)


def test_arrays_keep_their_shape_and_their_gaps():
    law = critval.null("runs", (5, 5))
    found = law.cdf([[2, np.nan], [10, 3.5]])
    assert np.array_equal(found, [[2 / 252, np.nan], [1, 10 / 252]], equal_nan=True)
    assert (law.cdf([]).shape, type(law.cdf(2)), type(law.rvs(random_state=1))) == ((0,), float, int)


def test_random_values_follow_the_law():
    law = critval.null("runs", (4, 6))
    draws = law.rvs(20_000, random_state=3)
    assert draws.tolist() == law.rvs(20_000, np.random.default_rng(3)).tolist()
    assert stats.chisquare(np.bincount(draws)[2:], 20_000 * law.pmf(law.support)).pvalue > 0.001


@pytest.mark.parametrize(
    "call",
    [
        lambda law: law.ppf(1.5),
        lambda law: law.cdf("many"),
        lambda law: law.cdf([1, None]),
        lambda law: law.cdf([[1], [2, 3]]),
        lambda law: law.pvalue(99),
        lambda law: law.pvalue(3, "sideways"),
        lambda law: law.rvs(10**12),
        lambda law: law.rvs(-1),
        lambda law: law.rvs(2, "seed"),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(critval.CritvalError):
        call(critval.null("runs", (5, 5)))


def test_a_law_can_be_pickled_or_built_by_hand():
    law = critval.null("spearman", 5)
    by_hand = critval.Distribution(law.name, law.sizes, law.support, law.counts, law.total)
    for copy in by_hand, pickle.loads(pickle.dumps(law)), pickle.loads(pickle.dumps(critval.null("spearman", 5))):
        assert (copy, copy.sf(0.8)) == (law, 5 / 120)


def test_a_p_value_compares_and_formats_as_a_number():
    found = critval.pvalue("mann-whitney", (3, 3), 0, "less")
    assert found == 0.05 and found <= F(1, 20) and 0.01 < found < 0.1 and not found > 0.05
    assert (f"{found:.3f}", round(found, 1), f"{found}") == ("0.050", 0.1, str(found))
    assert min(critval.pvalue("sign", 5, 1), found) is found


def test_the_command_lists_a_law(command, refused):
    assert command("null", "runs", 2, 2).out.splitlines()[-1].split() == ["4", "2", "0.333333333", "1", "0.333333333"]
    text = command("null", "spearman", 5, "--format", "csv").out
    listed = pd.read_csv(io.StringIO(text), dtype={"count": str, "total": str})
    pd.testing.assert_frame_equal(listed, critval.null("spearman", 5).to_frame())
    in_javascript = json.loads(command("null", "sign", 70, "--json").out, parse_int=float)
    assert in_javascript["counts_exact"] == [str(math.comb(70, k)) for k in range(71)]
    assert "too large to list" in refused("null", "mann-whitney", 5000, 5000)
