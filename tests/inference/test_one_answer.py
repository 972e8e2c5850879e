"""A question has one answer, in whichever public way it is asked."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import critval
from critval._kernels.compiling import Kernel

# Sizes at which the counts are exact floats, and sizes at which they are only enclosed.
SIZES = {
    "mann-whitney": [(4, 6), (9, 13), (34, 37)],
    "rank-sum": [(5, 7)],
    "ks-two-sample": [(6, 9), (33, 41)],
    "ansari-bradley": [(7, 8)],
    "mood": [(6, 7)],
    "runs": [(9, 11)],
    "lehmann": [(5, 6)],
    "kruskal-wallis": [(3, 4, 4)],
    "jonckheere": [(3, 4, 5)],
    "sign": [(19,)],
    "signed-rank": [(12,), (60,)],
    "spearman": [(6,), (11,)],
    "kendall": [(9,), (24,)],
}
# A p-value is proved to nine figures, and two algorithms may differ past those.
FIGURES = 1e-9


@pytest.fixture(params=["always", "never"], ids=["compiled", "uncompiled"])
def either_form(request, monkeypatch):
    monkeypatch.setenv("CRITVAL_COMPILE", request.param)
    if request.param == "never":  # A kernel that an earlier test compiled would otherwise stay so.
        monkeypatch.setattr(Kernel, "__call__", lambda self, *given, **named: self._run_uncompiled(given, named))


def untied_samples(name, sizes, rng):
    shift = rng.choice([0, 0.7, 1.5])
    if name in ("spearman", "kendall"):
        x = [rng.gauss(0, 1) for _ in range(sizes[0])]
        return [x, [shift * value + rng.gauss(0, 1) for value in x]]
    return [[rng.gauss(shift * (place == 0), 1) for _ in range(size)] for place, size in enumerate(sizes)]


def spellings(value):
    """An exact value as a fraction, a float and text."""
    value = Fraction(value)
    return [value, str(value), float(value), repr(float(value)), Decimal(repr(float(value))), np.float64(value)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("name", "sizes"), [(name, sizes) for name, each in SIZES.items() for sizes in each])
def test_every_way_of_asking_gives_one_answer(name, sizes, seed, either_form, computed):
    rng = random.Random(f"{name} {sizes} {seed}")
    samples, alpha = untied_samples(name, sizes, rng), rng.choice([0.2, 0.1, 0.05, 0.01])
    side = "two-sided" if name in ("lehmann", "kruskal-wallis") else rng.choice(["two-sided", "less", "greater"])
    result = critval.run_test(name, *samples, alternative=side, alpha=alpha)
    law, rule = critval.null(name, sizes, side), critval.critical(name, sizes, alpha, side)
    written = spellings(result.statistic)

    pvalues = [critval.pvalue(name, sizes, value, side).pvalue for value in written]
    pvalues += [law.pvalue(value) for value in written]
    pvalues += [*law.pvalue(written), *law.pvalue([float(result.statistic)] * 2000)[:1]]
    decisions = [rule.rejects(value) for value in written]
    for slowly in False, True:
        rows = critval.run_tests(name, *([x] * 3 for x in samples), alternative=side, alpha=alpha, effect_size=slowly)
        pvalues += rows.pvalue.tolist()
        decisions += rows.reject.tolist()
    if name == "mann-whitney":
        options = {"control": 2, "adjust": "none", "alternative": side, "alpha": alpha}
        pairs = critval.pairwise("kruskal-wallis", *samples, **options)
        pvalues, decisions = [*pvalues, *pairs.pvalue], [*decisions, *pairs.reject]

    assert pvalues == pytest.approx([result.pvalue] * len(pvalues), rel=FIGURES)
    assert {*decisions, *(p <= alpha for p in pvalues)} == {result.reject}
    for method in law.pmf, law.cdf, law.sf:
        found = [*map(method, written), *method(written)]
        assert found == pytest.approx([found[0]] * len(found), rel=FIGURES)
    if 1e-12 < law.cdf(result.statistic) < 1 - 1e-9:
        assert law.ppf(law.cdf(result.statistic)) == law.isf(law.sf(result.statistic)) == float(result.statistic)


@pytest.mark.parametrize("written", ["0.829", "0.828", Decimal("0.829"), 0.829, np.float32(0.829)])
def test_a_rounded_statistic_means_the_same_to_a_distribution(written):
    law = critval.null("spearman", 6)
    assert critval.pvalue("spearman", 6, written, "greater").pvalue == 21 / 720
    assert law.pvalue(written, "greater") == law.pvalue([written, "1"], "greater")[0] == 21 / 720


def test_equal_numbers_written_to_different_places_keep_their_meanings():
    written = ["0.83", "0.8300", Fraction(83, 100), 0.83]
    expected = [critval.pvalue("spearman", 6, each, "greater").pvalue for each in written]
    assert critval.null("spearman", 6).pvalue(written, "greater").tolist() == expected
    assert expected == [21 / 720, 12 / 720, 12 / 720, 21 / 720]


def test_a_float_beside_text_is_still_a_float():
    law = critval.null("spearman", 6)
    assert law.pmf([29 / 35, "1"]).tolist() == [9 / 720, 1 / 720]
    assert law.cdf([math.inf, "1e400", -math.inf, 10**400]).tolist() == [1, 1, 0, 1]


@pytest.mark.parametrize("adjust", ["holm", "bonferroni"])
@pytest.mark.parametrize("effect_size", [False, True])
@pytest.mark.parametrize(
    ("name", "x", "y", "side", "alpha"),
    [
        ("mann-whitney", [1] + [0] * 8, [0] * 531, "greater", 0.05),  # p = 9/540.
        ("ks-two-sample", [1] + [0] * 13, [0] * 406, "less", 0.1),  # p = 14/420.
        ("ansari-bradley", [1] + [0] * 8, [0] * 531, "greater", 0.05),
    ],
)
def test_an_adjusted_p_value_that_is_exactly_alpha_rejects(name, x, y, side, alpha, effect_size, adjust):
    options = {"alternative": side, "adjust": adjust, "effect_size": effect_size}
    rows = critval.run_tests(name, [x] * 3, [y] * 3, alpha=alpha, **options)
    assert (rows.adjusted.tolist(), rows.reject.tolist()) == ([alpha] * 3, [True] * 3)
    just_under = Fraction(str(alpha)) - Fraction(1, 10**30)
    assert not critval.run_tests(name, [x] * 3, [y] * 3, alpha=just_under, **options).reject.any()


def test_so_does_one_among_pairs():
    x, control = [1] + [0] * 8, [0] * 531
    pairs = critval.pairwise("kruskal-wallis", x, x, x, control, control=4, alternative="greater")
    assert (pairs.adjusted.tolist(), pairs.reject.tolist()) == ([0.05] * 3, [True] * 3)


@pytest.mark.parametrize(("name", "sizes"), [("mann-whitney", (250, 300)), ("signed-rank", 900), ("kendall", 400)])
def test_quantiles_undo_the_tails_of_a_large_distribution(name, sizes):
    law = critval.null(name, sizes)
    values = law.ppf(np.random.default_rng(0).uniform(1e-4, 1 - 1e-4, 150))
    assert law.ppf(law.cdf(values)).tolist() == law.isf(law.sf(values)).tolist() == values.tolist()
    assert [law.ppf(law.cdf(value)) for value in values[:20]] == values[:20].tolist()


def test_a_quantile_that_was_once_a_step_too_high():
    law = critval.null("mann-whitney", (250, 300))
    assert law.ppf(law.cdf(30568)) == 30568


def test_a_share_near_1_has_the_quantile_of_its_complement():
    law = critval.null("mann-whitney", (70, 80))
    assert law.isf(1 - 1e-12) == law.ppf(1e-12) == 1024
