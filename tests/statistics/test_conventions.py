"""Each difference from R and SciPy in docs/statistics.md, held to values frozen by scripts/freeze_*."""

import csv
import math
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from critval import critical, null, pvalue, run_test
from frozen_values import FROZEN_FOLDER


def _read(name):
    with (FROZEN_FOLDER / "conventions" / name).open() as file:
        return list(csv.DictReader(file))


def _values(*names):
    return {row["call"]: float(row["value"]) for name in names for row in _read(name)}


R, SCIPY = _values("r.csv", "coin.csv"), _values("scipy.csv")
DATA = {row["name"]: [float(value) for value in row["values"].split()] for row in _read("samples.csv")}
X, Y, TIED, DIFFERENCES = DATA["x"], DATA["y"], (DATA["tied_x"], DATA["tied_y"]), DATA["differences"]
CHECKS = {}


def row(subject):
    return lambda check: CHECKS.setdefault(subject, check)


def p(name, *samples, **options):
    return run_test(name, *samples, **options).pvalue


def chance(law, event):
    return sum(count for value, count in zip(law.support, law.counts, strict=True) if event(value, count)) / law.total


def tied_sum(score, averaged):
    """The first tied sample's sum of score(rank): averaged over each tie, or taken at its mid-rank."""
    first, last = (stats.rankdata(TIED[0] + TIED[1], method)[: len(TIED[0])] for method in ("min", "max"))
    spans = [np.arange(a, b + 1) for a, b in zip(first, last, strict=True)]
    return sum(np.mean([score(r) for r in span]) if averaged else score(span.mean()) for span in spans)


@row("lower critical value")
def lower_critical_value():
    assert critical("mann-whitney", (8, 10), 0.025, "less").lower == R["qwilcox"] - 1
    assert critical("signed-rank", 12, 0.025, "less").lower == R["qsignrank"] - 1
    assert critical("mann-whitney", (3, 3), 0.05, "less").lower == R["qwilcox at equality"]


@row("two-sample K-S bound")
def smirnov_bound():
    support, theirs = null("ks-two-sample", (6, 8)).support, Fraction(round(48 * R["qsmirnov"]), 48)
    ours = critical("ks-two-sample", (6, 8)).upper
    assert ours == min(value for value in support if value >= theirs)
    assert pvalue("ks-two-sample", (6, 8), theirs).pvalue <= 0.05
    differences = {Fraction(i, 6) - Fraction(j, 8) for i in range(7) for j in range(9)}
    assert theirs in differences
    assert pvalue("ks-two-sample", (6, 8), max(d for d in differences if d < theirs)).pvalue > 0.05


@row("two-sided p, asymmetric distribution")
def two_sided():
    law = null("binomial", 20, p=0.3)
    assert pvalue("binomial", 20, 10, p=0.3).pvalue == approx(2 * chance(law, lambda value, _: value >= 10))
    assert R["binom.test"] == approx(SCIPY["binomtest"]) == chance(law, lambda _, count: count <= law.counts[10])
    law, ours = null("mood", (6, 4)), run_test("mood", X, Y[:4])
    distance = abs(ours.statistic - law.mean)
    assert R["mood_test two-sided"] == approx(chance(law, lambda value, _: abs(value - law.mean) >= distance))


@row("ties in rank tests")
def tied_ranks():
    assert p("mann-whitney", *TIED, alternative="less") == approx(R["wilcox_test tied"]) == R["wilcox.test tied less"]
    assert p("mann-whitney", *TIED) == approx(R["wilcox.test tied"])
    assert p("mann-whitney", 8 * TIED[0], TIED[1], method="approximate") == approx(R["wilcox.test tied from 50"])
    normal = run_test("mann-whitney", *TIED, method="approximate")
    assert normal.pvalue == approx(SCIPY["mannwhitneyu tied"])
    assert SCIPY["mannwhitneyu tied exact"] == approx(pvalue("mann-whitney", normal.sizes, normal.statistic).pvalue)


@row("ties in two-sample K-S")
def tied_smirnov():
    ours = run_test("ks-two-sample", *TIED)
    assert ours.pvalue == approx(R["ks.test tied"])
    assert SCIPY["ks_2samp tied"] == approx(pvalue("ks-two-sample", ours.sizes, ours.statistic).pvalue) != ours.pvalue


@row("zero differences")
def zeros():
    assert p("signed-rank", DIFFERENCES) == approx(SCIPY["wilcoxon zeros"])
    assert p("signed-rank", DIFFERENCES, zeros="pratt") == approx(R["wilcoxsign_test zeros"]) != SCIPY["wilcoxon zeros"]
    pratt = run_test("signed-rank", DIFFERENCES, zeros="pratt")
    assert (pratt.statistic, pratt.pvalue) == approx((R["wilcox.test statistic"], R["wilcox.test zeros"]))
    assert p("signed-rank", DIFFERENCES, method="approximate") == approx(R["wilcox.test zeros normal"])


@row("signed-rank statistic")
def signed_rank_statistic():
    plus = run_test("signed-rank", DIFFERENCES).statistic
    assert SCIPY["wilcoxon statistic"] == 36 - plus < plus


@row("equal differences")
def equal_differences():
    # The differences 0.2, −0.2 and 0.2 share rank 2. In floats the negative one is the smallest.
    assert run_test("signed-rank", DATA["before"], DATA["after"]).statistic == 21 - 2
    assert R["wilcox.test decimals statistic"] == SCIPY["wilcoxon decimals statistic"] == 21 - 1


@row("Savage scores")
def savage():
    assert run_test("linear-rank", X, Y, scores="savage").statistic - len(X) == approx(R["savage_test statistic"])
    ours = run_test("linear-rank", *TIED, scores="savage").statistic - len(TIED[0])
    assert ours == approx(R["savage_test averaged statistic"]) != R["savage_test tied statistic"]


@row("median test")
def median():
    even = run_test("median", X, DATA["even_y"], alternative="less")
    assert (even.pvalue, len(X) - even.statistic) == approx((R["median_test even"], R["median_test even statistic"]))
    assert p("median", Y, X, alternative="less") == approx(R["median_test odd 1"]) != R["median_test odd"]
    above = [sum(value > np.median(X + Y) for value in sample) for sample in (X, Y)]
    table = [above, [len(X) - above[0], len(Y) - above[1]]]
    assert SCIPY["median_test"] == approx(stats.chi2_contingency(table).pvalue)


@row("ties at the median")
def tied_median():
    low, high = (p("median", TIED[0], DATA[name], alternative="less") for name in ("low_tie_y", "high_tie_y"))
    assert low == approx(R["median_test low tie"]) != R["median_test low tie 1"]
    assert high == approx(R["median_test high tie 1"]) != R["median_test high tie"]


@row("ties in Mood's test")
def tied_mood():
    (m, n), size = map(len, TIED), len(TIED[0] + TIED[1])
    mid, averaged = (tied_sum(lambda r: (r - (size + 1) / 2) ** 2, averaged) for averaged in (False, True))
    assert run_test("mood", *TIED).statistic == R["mood_test tied statistic"] == mid
    assert R["mood_test averaged statistic"] == approx(averaged) != mid
    # The variance of the averaged scores.
    t = np.unique(TIED[0] + TIED[1], return_counts=True)[1]
    lost = (t * (t**2 - 1) * (t**2 - 4 + 15 * (size - 2 * np.cumsum(t) + t) ** 2)).sum() / (size * (size - 1))
    deviation = math.sqrt(m * n * ((size + 1) * (size**2 - 4) - lost) / 180)
    assert SCIPY["mood tied z"] == approx((averaged - m * (size**2 - 1) / 12) / deviation)
    assert R["mood.test tied z"] == approx(SCIPY["mood tied z"])


@row("Pitman two-sided")
def pitman():
    assert p("pitman", *TIED) == approx(R["oneway_test"])
    assert SCIPY["permutation_test"] == approx(2 * p("pitman", *TIED, alternative="less")) != R["oneway_test"]


@row("Anderson-Darling normal")
def anderson_darling():
    ours, n = run_test("anderson-darling-normal", Y), len(Y)
    assert ours.statistic == approx(SCIPY["anderson statistic"])
    assert SCIPY["anderson 5% point"] == round(0.752 / (1 + 0.75 / n + 2.25 / n**2), 3)
    assert ours.rule.upper == approx(critical("anderson-darling-normal", n).upper)


@pytest.mark.parametrize("subject", CHECKS)
def test_a_row_is_true(subject):
    CHECKS[subject]()


def test_every_row_is_checked(root):
    page = (root / "docs/statistics.md").read_text(encoding="utf-8")
    lines = page.split("\n## Where R and SciPy differ\n")[1].split("\n## ")[0].splitlines()
    assert [line.split("|")[1].strip() for line in lines if line.startswith("| ")][1:] == list(CHECKS)
