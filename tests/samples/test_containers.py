"""The same data give the same answer in every container and unit."""

import datetime as dt
import json
import subprocess
import sys
from collections import Counter

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import critval
from critval._samples.symbols import Label

X, Y = [3, 4, 4, 9, 12, 15, 21], [1, 2, 4, 5, 5, 6, 8]
KINDS = {"median": 1, "walsh": 1, "shift": 2, "median-shift": 2, "ks-band": 1}
WITH_A_GAP = [
    lambda v: pl.Series([*v, None]),
    lambda v: pl.Series([*v, None], dtype=pl.Int128),
    lambda v: pl.DataFrame({"v": [*v, None]}),
    lambda v: pa.array([*v, None]),
    lambda v: pa.chunked_array([v, [None]], pa.int64()),
    lambda v: pa.array([*v, None]).dictionary_encode(),
    lambda v: pa.table({"v": [*v, None]}),
    lambda v: pd.Series([*v, None], dtype="Int64"),
    lambda v: pd.Series([*v, None], dtype="int64[pyarrow]"),
    lambda v: pd.Categorical([*v, None], ordered=True),
    lambda v: np.ma.array([*v, 99], mask=[False] * len(v) + [True]),
    lambda v: Counter([*v, None]),
]


@pytest.mark.parametrize("kind", WITH_A_GAP)
@pytest.mark.parametrize("start", [0, 2**60])
def test_containers_lose_nothing(kind, start):
    x, y = ([start + value for value in sample] for sample in (X, Y))
    assert critval.run_test("mann-whitney", kind(x), y) == critval.run_test("mann-whitney", [*x, None], y)
    assert critval.run_test("sign", kind(x), mu=start + 4) == critval.run_test("sign", [*x, None], mu=start + 4)
    assert critval.interval("shift", kind(x), y) == critval.interval("shift", [*x, None], y)
    found = critval.run_test("binomial", kind(x), success=start + 4)
    assert (found.statistic, found.sizes, found.dropped) == (2, (7,), 1)


@pytest.mark.parametrize("kind", KINDS)
def test_intervals_take_tallies(kind):
    samples = (X, Y)[: KINDS[kind]]
    assert critval.interval(kind, *map(Counter, samples)) == critval.interval(kind, *samples)


def test_huge_tallies_are_not_expanded():
    for found in (
        critval.run_test("binomial", {"yes": 10**7, "no": 10**7}, alternative="greater"),
        critval.run_test("sign", {2.5: 10**7, 0: 5, -1: 10**7}, alternative="greater"),
        critval.pvalue("binomial", 2 * 10**7, 10**7, "greater"),
    ):
        assert (round(found.pvalue, 7), found.method) == (0.5000892, "exact")
    tallied = critval.run_test("chi-square", {"a": 10**9, "b": 10**9 + 10**5, "c": 0})
    assert tallied.statistic == critval.run_test("chi-square", [10**9, 10**9 + 10**5, 0], counts=True).statistic


@pytest.mark.parametrize(("n", "p"), [(100_001, 0.5), (10**6, 1e-5), (10**8, 0.3)])
def test_long_binomials_agree_with_scipy(n, p):
    from scipy.stats import binom

    rule = critval.critical("binomial", n, 1e-3, p=p)
    assert binom.cdf(rule.lower, n, p) <= 5e-4 < binom.cdf(rule.lower + 1, n, p)
    assert binom.sf(rule.upper - 1, n, p) <= 5e-4 < binom.sf(rule.upper - 2, n, p)
    assert rule.attained == pytest.approx(binom.cdf(rule.lower, n, p) + binom.sf(rule.upper - 1, n, p), rel=1e-8)
    assert critval.pvalue("binomial", n, n - 1, p=p).is_bound


@pytest.mark.parametrize(
    ("name", "samples", "cause"),
    [
        ("signed-rank", ({1: 2}, {2: 2}), "form a pair"),
        ("runs", ({"a": 2, "b": 3},), "in what order"),
        ("sign", ({1: -2},), "the count of 1"),
        ("sign", ({1: 2.5},), "whole number"),
        ("sign", ({1: 0},), "no observations"),
        ("signed-rank", ({1: 10**9},), "past the limit"),
        ("mann-whitney", ([dt.timedelta(1)], [1]), "of one kind"),
        ("mann-whitney", ([dt.timedelta(1), 2], [1]), "mixes"),
        ("mann-whitney", ([1, "1e400"], [1]), "at most"),
        ("sign", ([dt.date(2020, 1, 1)],), "needs mu"),
        ("pitman", [pd.Categorical(["b", "a"], ordered=True)] * 2, "distances"),
        ("median", [pd.Categorical(["a"], order, ordered=True) for order in (["a", "b"], ["b", "a"])], "same order"),
    ],
)
def test_what_cannot_be_read_is_refused(name, samples, cause):
    with pytest.raises(critval.CritvalError, match=cause):
        critval.run_test(name, *samples)


LEVELS = ["poor", "fair", "good", "best"]


@pytest.mark.parametrize(
    "kind",
    [
        lambda v: pd.Series(pd.Categorical.from_codes(v, LEVELS, ordered=True)),
        lambda v: pl.Series([LEVELS[k] for k in v], dtype=pl.Enum(LEVELS)),
        lambda v: pa.DictionaryArray.from_arrays(v, LEVELS, ordered=True),
    ],
)
def test_ordered_categories_go_by_their_order(kind):
    x, y = [0, 0, 1, 1, 1, 2, 3], [1, 2, 2, 3, 3, 3, 2]
    for name in "mann-whitney", "kruskal-wallis", "sign":
        assert critval.run_test(name, kind(x), kind(y)) == critval.run_test(name, x, y)
    assert critval.run_test("sign", kind(x), mu="fair") == critval.run_test("sign", x, mu=1)
    assert critval.run_test("runs", kind(x)) == critval.run_test("runs", x)
    assert critval.interval("median", kind(x)).labels == ("poor", "fair", "best")


@pytest.mark.parametrize(
    ("kind", "unit", "factor"),
    [
        (lambda v: np.array(v, "m8[m]"), "minutes", 1),
        (lambda v: [dt.timedelta(minutes=k) for k in v] + [pd.NaT], "seconds", 60),
        (lambda v: pd.Series(pd.to_timedelta(v, unit="min")), "seconds", 60),
        (lambda v: pl.Series([dt.timedelta(minutes=k) for k in v]), "seconds", 60),
    ],
)
def test_durations_keep_their_unit(kind, unit, factor):
    found, bare = critval.interval("shift", kind(X), kind(Y)), critval.interval("shift", X, Y)
    assert (found.lower, found.upper, found.unit) == (bare.lower * factor, bare.upper * factor, unit)
    assert unit in str(found)
    for name, samples in ("signed-rank", [X]), ("mann-whitney", [X, Y]):
        timed = critval.run_test(name, *map(kind, samples), mu=dt.timedelta(seconds=90))
        assert timed.pvalue == critval.run_test(name, *samples, mu=1.5).pvalue


@pytest.mark.parametrize(
    "kind",
    [
        lambda v: [dt.date(2024, 3, k) for k in v],
        lambda v: pa.array([dt.date(2024, 3, k) for k in v]),
        lambda v: pl.Series([dt.datetime(2024, 3, k) for k in v]),
        lambda v: pd.Series([pd.Timestamp(2024, 3, k, tz="UTC").tz_convert("Asia/Tokyo") for k in v]),
    ],
)
def test_dates_are_ranked_and_named(kind):
    assert critval.run_test("signed-rank", kind(X), kind(Y)) == critval.run_test("signed-rank", X, Y)
    assert critval.run_test("sign", kind(X), mu=dt.date(2024, 3, 4)) == critval.run_test("sign", X, mu=4)
    found = critval.interval("median", kind(X))
    assert json.loads(json.dumps(found.to_dict()))["labels"] == ["2024-03-03", "2024-03-09", "2024-03-21"]


def test_nanoseconds_are_kept():
    x, y = (np.array([0, *(17 * 10**17 + k for k in v)], "M8[ns]") for v in (X, Y))
    assert critval.run_test("mann-whitney", x, y) == critval.run_test("mann-whitney", [0, *X], [0, *Y])


@pytest.mark.parametrize(
    ("sample", "success", "expected", "note"),
    [
        (["Some", "None", "None", None], "Some", (1, 3), "as a label"),
        (["Some", "None", "None", "Many"], "None", (2, 4), "as a label"),
        (["yes", "NA", "no", "yes"], None, (2, 3), "as missing"),
        (["yes", "NA", "yes"], "yes", (2, 2), "as missing"),
        (["Heads", "heads", "tails"], "HEADS", (2, 3), "one label"),
        (["AA", "aa", "Aa", "aa"], "aa", (2, 4), "different labels"),
        (list(map(Label, ["AA", "aa", "B", "NA"])), "AA", (1, 4), "different labels"),
    ],
)
def test_labels_are_never_merged_or_dropped_silently(sample, success, expected, note):
    found = critval.run_test("binomial", sample, success=success)
    assert (found.statistic, *found.sizes) == expected
    assert note in " ".join(found.notes)


def test_genotypes_are_three_cells():
    assert critval.run_test("chi-square", ["AA", "Aa", "aa"] * 4, cells=3).statistic == 0
    assert critval.run_test("chi-square", {"AA": 4, "Aa": 4, "aa": 4}).statistic == 0


def test_lists_need_no_other_library():
    code = (
        "import sys; from critval._samples import distributions, observations;"
        "observations.Reader(observations.Data('t', [[1, 2.5], {3: 2}])).numbers();"
        "distributions.hypothesised(abs, None); assert not {'pandas', 'polars', 'pyarrow', 'scipy'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
