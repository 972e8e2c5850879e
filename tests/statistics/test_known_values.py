"""Figures from the papers (recomputed where the print is wrong), and from SciPy."""

import math
import re
from fractions import Fraction as F

import numpy as np
import pytest
from scipy import stats

import critval
from listing import size_names
from oracles.designs import splits
from oracles.ks_one_sample import kolmogorov_tail


@pytest.fixture(params=["shipped", "computed"])
def either_way(request):
    if request.param == "computed":
        request.getfixturevalue("computed")


@pytest.mark.parametrize(
    ("name", "sizes", "alpha", "alternative", "lower", "upper", "attained"),
    [
        ("mann-whitney", (3, 3), 0.05, "less", 0, None, F(1, 20)),
        ("mann-whitney", (5, 10), 0.05, "two-sided", 8, 42, None),
        ("mann-whitney", (14, 17), 0.05, "two-sided", 69, 169, None),
        ("mann-whitney", (200, 200), 0.05, "two-sided", 17734, 22266, None),
        ("rank-sum", (10, 8), 0.05, "two-sided", 72, 118, None),
        ("runs", (3, 14), 0.025, "less", 3, None, F(1, 40)),
        ("runs", (14, 3), 0.025, "less", 3, None, F(1, 40)),
        ("lehmann", (6, 6), 0.05, "two-sided", None, 466, F(23, 462)),
        ("ks-two-sample", (10, 10), 0.05, "two-sided", None, F(7, 10), F(30, 2431)),
        ("signed-rank", 63, 0.05, "two-sided", 721, 1295, None),
        ("kruskal-wallis", (5, 5, 5), 0.05, "two-sided", None, F(289, 50), F(3076, 63063)),
        ("dixon", (3, 5), 0.1, "two-sided", None, F(3, 4), F(1, 14)),
        ("mathisen-quartiles", (15, 12), 0.05, "two-sided", None, F(44, 81), None),
        ("mathisen-quartiles", (15, 12), 0.01, "two-sided", None, F(54, 81), None),
        ("mathisen-quartiles", (63, 60), 0.05, "two-sided", None, F(224, 2025), None),
        ("mathisen-quartiles", (63, 60), 0.01, "two-sided", None, F(324, 2025), None),
        ("mathisen-quartiles", (103, 100), 0.05, "two-sided", None, F(376, 5625), None),
        ("mathisen-quartiles", (103, 100), 0.01, "two-sided", None, F(548, 5625), None),
    ],
)
def test_rules(name, sizes, alpha, alternative, lower, upper, attained, either_way):
    rule = critval.critical(name, sizes, alpha, alternative)
    assert (rule.lower, rule.upper, rule.method) == (lower, upper, "exact")
    assert attained is None or rule.attained == float(attained)


def test_mathisens_table_one(either_way):
    exact = {
        (11, 10): (0, 1), (41, 40): (9, 12), (101, 100): (33, 37), (101, 200): (71, 79), (201, 200): (76, 83),
        (201, 400): (159, 171), (401, 400): (166, 176), (401, 800): (342, 359), (1001, 1000): (447, 462),
    }  # fmt: skip
    for sizes, bounds in exact.items():
        assert (
            tuple(critval.critical("mathisen-median", sizes, alpha, "less").lower for alpha in (0.01, 0.05)) == bounds
        )


def test_p_values():
    assert critval.pvalue("signed-rank", 72, 1314, "less").pvalue == pytest.approx(0.50111240106628, abs=1e-14)
    assert critval.pvalue("ks-two-sample", (3, 4), "1/2").pvalue == 23 / 35
    assert critval.pvalue("runs", (10, 10), 8, "less").pvalue == pytest.approx(0.12764, abs=5e-6)
    block = [round(critval.pvalue("lehmann", (2, 4), t).pvalue, 3) for t in (64, 48, 44, 32, 30, 22, 20, 18, 16)]
    assert block == [0.067, 0.133, 0.2, 0.267, 0.4, 0.6, 0.733, 0.8, 1]


def test_moments():
    for sizes in (2, 3), (4, 4), (3, 6), (5, 7), (8, 8), (13, 2):
        law, moments = critval.null("lehmann", sizes), critval.moments("lehmann", sizes)
        assert moments.third == F(
            sum((v - law.mean) ** 3 * c for v, c in zip(law.support, law.counts, strict=True)), law.total
        )
    assert float(critval.moments("lehmann", (8, 8)).beta1) == pytest.approx(5.461, abs=5e-4)
    assert float(critval.moments("mathisen-quartiles", (15, 12)).mean) == pytest.approx(0.18301, abs=5e-6)


def _evaluate(formula, **letters):
    """A formula as it is printed, in fractions."""
    written = re.sub(r"(?<=[\w)])(?=[a-zA-Z(])", "*", formula).replace("−", "-").replace("²", "**2")
    return eval(written, {letter: F(value) for letter, value in letters.items()})


@pytest.mark.parametrize(
    ("name", "parity", "formulas"),
    [
        ("runs", None, {"mean": "1 + 2mn/N", "variance": "2mn(2mn − N)/(N²(N − 1))"}),
        ("mann-whitney", None, {"mean": "mn/2", "variance": "mn(m + n + 1)/12"}),
        ("rank-sum", None, {"mean": "m(m + n + 1)/2", "variance": "mn(m + n + 1)/12"}),
        ("sign", None, {"mean": "n/2", "variance": "n/4"}),
        ("signed-rank", None, {"mean": "n(n + 1)/4", "variance": "n(n + 1)(2n + 1)/24"}),
        ("median", None, {"mean": "mt/N", "variance": "mnt(N − t)/(N²(N − 1))"}),
        ("mathisen-median", None, {"mean": "nk/(m + 1)", "variance": "nk(m + 1 − k)(m + n + 1)/((m + 1)²(m + 2))"}),
        ("mathisen-quartiles", 1, {"mean": "4(m + n + 1)/(3n(m + 2))"}),
        ("dixon", None, {"mean": "m(m + n + 1)/(n(m + 1)(m + 2))"}),
        ("dixon", None, {"freedom": "mn(m + n + 1)(m + 3)(m + 4)/(2(n − 1)(m + n + 2)(m + 1)²)"}),
        ("mood", None, {"mean": "m(N² − 1)/12", "variance": "mn(N + 1)(N² − 4)/180"}),
        ("ansari-bradley", 0, {"mean": "m(N + 2)/4", "variance": "mn(N² − 4)/(48(N − 1))"}),
        ("ansari-bradley", 1, {"mean": "m(N + 1)²/(4N)", "variance": "mn(N + 1)(N² + 3)/(48N²)"}),
    ],
)
def test_the_printed_large_sample_formulas_are_the_true_moments(name, parity, formulas):
    """Each formula is found in the printed table and worked out as it stands there. `parity` is that of N."""
    printed = " ".join(str(critval.printable(name, 4)).split())
    for formula in formulas.values():
        assert re.search(rf" {re.escape(formula)}[ ,.;]", printed), formula
    for m, n in (7, 8), (11, 12), (15, 4), (7, 9), (11, 13), (15, 5), (6, 10):
        if parity in (None, (m + n) % 2):
            sizes = (m, n) if len(size_names(name)) == 2 else (n,)
            for source in critval.null(name, sizes), critval.moments(name, sizes):
                true = {"mean": source.mean, "variance": source.variance}
                true["freedom"] = F(2 * source.mean**2, source.variance)
                for what, formula in formulas.items():
                    assert _evaluate(formula, m=m, n=n, N=m + n, t=(m + n) // 2, k=(m + 1) // 2) == true[what]


def test_approximations():
    def p(name, sizes, value, alternative="two-sided", **options):
        return critval.pvalue(name, sizes, value, alternative, method="approximate", **options).pvalue

    assert p("hunt-variance", (6, 6), F(251, 12), "greater") == pytest.approx(0.02, abs=1e-3)
    assert p("rank-sum", (10, 10), 134, "greater", continuity=False) == pytest.approx(stats.norm.sf(29 / 175**0.5))
    assert p("rank-sum", (10, 10), 134, "greater") == pytest.approx(stats.norm.sf(28.5 / 175**0.5))
    assert p("lehmann", (10, 10), 2448) == pytest.approx(stats.chi2.sf(2448 / 350 - 2, 1))
    assert p("kruskal-wallis", (9, 9, 9, 9), 7) == pytest.approx(stats.chi2.sf(7, 3))
    assert p("ks-one-sample", 400, 0.07) == pytest.approx(stats.kstwobign.sf(1.4))
    assert p("ks-two-sample", (200, 200), 0.14, "less") == pytest.approx(math.exp(-2 * 1.4**2))
    far = critval.critical("lehmann", (5000, 5000), method="approximate")
    assert far.attained is None
    assert "out of exact reach" in str(far)


@pytest.mark.parametrize("n", [1, 2, 3, 7, 20, 45])
def test_one_sample_ks_equals_exact_fractions(n):
    for d in [F(k, 97) for k in range(1, 97, 5)] + [F(1, 2), F(1, n + 1), F(1, n) - F(1, 10**6), F(2, n + 2)]:
        assert critval.pvalue("ks-one-sample", n, d).pvalue == pytest.approx(
            float(kolmogorov_tail(n, d)), rel=1e-10, abs=0
        )


@pytest.mark.parametrize("n", [1, 5, 36, 140, 3000])
def test_one_sample_ks_agrees_with_scipy(n, either_way):
    for alpha in 0.999, 0.2, 0.05, 0.001, 1e-9:
        one = critval.critical("ks-one-sample", n, alpha, "greater").upper
        assert one == pytest.approx(stats.ksone.isf(alpha, n), abs=1e-10)
        # SciPy turns to an asymptotic series past n = 140.
        both = critval.critical("ks-one-sample", n, alpha).upper
        assert both == pytest.approx(stats.kstwo.isf(alpha, n), abs=1e-9 if n <= 140 else 1e-6)


@pytest.mark.parametrize(
    ("name", "n", "published"),
    [
        # statsmodels 0.15, from 10^7 simulations; and the table in GNU Octave statistics.
        ("lilliefors", 20, 0.191908),
        ("lilliefors-exponential", 20, 0.234467),
        ("anderson-darling", 100, 2.4942),
    ],
)
def test_simulated_tables_agree_with_others(name, n, published):
    rule = critval.critical(name, n)
    assert abs(rule.upper - published) < 4 * rule.standard_error + 1e-4


@pytest.mark.parametrize(
    "name", ["lilliefors", "lilliefors-exponential", "anderson-darling", "anderson-darling-normal"]
)
def test_simulated_tables_hold_their_level_on_the_plain_definition(name):
    rng, n = np.random.default_rng(5), 9
    x = np.sort(rng.exponential(3, (100_000, n)) if "exponential" in name else rng.normal(4, 2, (100_000, n)))
    mean, sd = x.mean(1, keepdims=True), x.std(1, ddof=1, keepdims=True)
    fit = (
        stats.expon(0, mean)
        if "exponential" in name
        else stats.norm(4, 2)
        if name == "anderson-darling"
        else stats.norm(mean, sd)
    )
    u, i = fit.cdf(x), np.arange(1, n + 1)
    if "lilliefors" in name:
        values = np.maximum(i / n - u, u - (i - 1) / n).max(1)
    else:
        values = -n - ((2 * i - 1) * (np.log(u) + np.log(1 - u[:, ::-1]))).mean(1)
    assert (values >= critval.critical(name, n).upper).mean() == pytest.approx(0.05, abs=0.003)
    options = {"distribution": "norm", "args": (4, 2)} if name == "anderson-darling" else {}
    assert critval.run_test(name, x[0], **options).statistic == pytest.approx(values[0], rel=1e-12)


def test_simulation_does_not_depend_on_the_threads(monkeypatch):
    from critval._statistics.families import simulated_fit

    rules = []
    for jobs in "1", "3":
        monkeypatch.setenv("CRITVAL_JOBS", jobs)
        simulated_fit._simulated.cache_clear()
        rules.append(critval.critical("lilliefors", 4, 0.03))
    assert rules[0] == rules[1]
    assert simulated_fit.REPLICATIONS >= 10**6


def test_named_scores():
    def support(scores, size):
        return critval.null("linear-rank", (1, size - 1), scores=scores).support

    first = [
        critval.run_test("linear-rank", [r], np.delete(np.arange(9), r), scores="siegel-tukey").statistic
        for r in range(9)
    ]
    assert first == [1, 4, 5, 8, 9, 7, 6, 3, 2]
    assert support("savage", 3) == [F(1, 3), F(5, 6), F(11, 6)]
    normal = stats.norm.ppf(np.arange(1, 8) / 8)
    assert np.array(support("van der Waerden", 7), float) == pytest.approx(normal, abs=1e-12)
    assert np.array(support("klotz", 7), float) == pytest.approx(normal[3:] ** 2, abs=1e-12)
    assert np.array(support("savage", 40), float) == pytest.approx(np.cumsum(1 / np.arange(40, 0, -1)), abs=1e-12)


@pytest.mark.parametrize("scores", ["van-der-waerden", "klotz"])
def test_irrational_scores_give_the_enumerated_p_value_and_state_their_error(scores):
    a = stats.norm.ppf(np.arange(1, 13) / 13) ** (1 + (scores == "klotz"))
    sums = np.array([a[x].sum() for x, _ in splits(range(12), (5, 7))])
    for value in sums[::97]:
        result = critval.pvalue("linear-rank", (5, 7), value, "greater", scores=scores)
        assert (result.pvalue, result.method) == ((sums >= value - 1e-9).mean(), "numerical")
    assert critval.critical("linear-rank", (5, 7), scores=scores).error_bound < 3e-12
