"""Tables of probabilities, computed and stored."""

import math
from collections import Counter
from fractions import Fraction as F
from itertools import combinations
from statistics import NormalDist

import pandas as pd
import pyarrow.parquet as pq
import pytest

import critval
from critval._tables.catalogue import shipped_kinds
from critval._tables.kinds import Choices
from critval._tables.probabilities import distribution_columns, highest, ranges_of
from listing import DISCRETE, ENUMERATED
from oracles import ORACLES
from oracles.record import HIGH, LOW, tail
from readback import TABLES, enumerable

KINDS = {kind.name: kind for kind in shipped_kinds(probabilities=True)}


def _at(name, table, sizes, parameters):
    design = KINDS[name].statistic.design
    rows = [row for row in table.to_dict("records") if design.sizes_in(row) == sizes]
    return [row for row in rows if all(row[key] in (v, type(v) is F and float(v)) for key, v in parameters.items())]


def _assert_equals_enumeration(rows, counts):
    values = [F(row["numerator"], row["denominator"]) if "numerator" in row else row["value"] for row in rows]
    assert list(zip(values, (int(row["count"]) for row in rows), strict=True)) == sorted(counts.items())
    for value, row in zip(values, rows, strict=True):
        assert (row["value"], row["total"]) == (float(value), str(counts.total()))
        assert row["probability"] == counts[value] / counts.total()
        assert (row["at_most"], row["at_least"]) == (float(tail(counts, LOW, value)), float(tail(counts, HIGH, value)))


@pytest.mark.parametrize("name", ENUMERATED)
def test_a_built_file_equals_enumeration(name, command, tmp_path):
    largest, cases, parameters = enumerable(name)
    flags = [part for key, value in parameters.items() for part in (f"--{key}", value)]
    assert command("build", name, "--probabilities", "--max", largest, "--out", tmp_path, *flags).code == 0
    assert [path.name for path in tmp_path.rglob("*")] == ["distributions", f"{name}.parquet"]
    table = pd.read_parquet(tmp_path / f"distributions/{name}.parquet")
    for sizes in cases:
        _assert_equals_enumeration(_at(name, table, sizes, parameters), ORACLES[name].law(sizes, **parameters))


@pytest.mark.parametrize("name", DISCRETE)
def test_the_published_file_has_the_whole_of_each_distribution(name):
    table, kind = pq.read_table(TABLES / f"distributions/{name}.parquet").to_pydict(), KINDS[name]
    sums = {}
    for *keys, count, total in zip(*(table[key] for key in (*kind.keys, "count", "total")), strict=True):
        sums[repr(keys)] = sums.get(repr(keys), -int(total)) + int(count)
    assert set(sums.values()) == {0}
    assert len(sums) == sum(len(grid.sizes) for grid in kind.plan(Choices()).grids())


def test_named_scores_equal_enumeration():
    scores = [NormalDist().inv_cdf(rank / 10) for rank in range(1, 10)]
    counts = Counter(round(sum(chosen), 8) for chosen in combinations(scores, 4))
    rows = critval.compute_table("linear-rank", 5, probabilities=True, scores="van-der-waerden").query(
        "m == 4 and n == 5"
    )
    assert rows["value"].tolist() == pytest.approx(sorted(counts), abs=1e-8)
    assert rows["count"].tolist() == [str(counts[value]) for value in sorted(counts)]


def test_both_far_tails_keep_their_figures():
    rows = critval.table("runs", probabilities=True).query("m == 50 and n == 50")
    assert rows["total"].iloc[0] == str(math.comb(100, 50))
    assert rows["at_most"].iloc[0] == rows["at_least"].iloc[-1] == 2 / math.comb(100, 50)


def test_a_count_may_have_more_digits_than_python_prints():
    assert distribution_columns([0, 1], [1, 10**5000])["count"] == ["1", "1" + "0" * 5000]


def test_one_sided_distances_have_a_column_that_names_them():
    table = critval.compute_table("ks2", 4, alternatives=["two-sided", "greater"], probabilities=True)
    for alternative, rows in table.groupby("alternative"):
        counts = ORACLES["ks-two-sample"].law((3, 4), alternative)
        _assert_equals_enumeration(_at("ks-two-sample", rows, (3, 4), {}), counts)
    assert "alternative" not in critval.compute_table("runs", 3, alternatives=["less"], probabilities=True)


def test_without_a_file_the_table_is_counted(monkeypatch):
    stored = critval.table("sign", probabilities=True)
    monkeypatch.setattr("critval._tables.catalogue.stored_path", lambda name: None)
    pd.testing.assert_frame_equal(critval.table("sign", probabilities=True), stored)


def test_a_file_of_probabilities_is_never_read_as_rules(command, tmp_path, monkeypatch):
    command("build", "sign", "--probabilities", "--max", 3, "--out", tmp_path)
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    assert critval.table("sign", probabilities=True)["n"].max() == 3
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path / "distributions"))
    with pytest.raises(critval.CritvalError, match="distributions/sign, not of sign"):
        critval.table("sign")


@pytest.mark.parametrize("name", DISCRETE)
def test_a_size_past_the_limit_is_refused_before_any_counting(name, refused, tmp_path, monkeypatch):
    monkeypatch.setattr("critval._tables.probabilities.checked_law", None)
    most = highest(ranges_of(KINDS[name].statistic).most)
    assert KINDS[name].plan(Choices(most)).size == most
    for size in most + 1, 10**30:
        assert f"size {most:,};" in refused("render", name, "--probabilities", "--max", size)
        assert f"size {most:,};" in refused("build", name, "--probabilities", "--max", size, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_short_memory_names_the_largest_size_that_fits(monkeypatch):
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "0.41")
    with pytest.raises(critval.LimitError, match="memory") as refusal:
        critval.compute_table("runs", 100, probabilities=True)
    fitting = int(str(refusal.value).split()[-1])
    assert critval.compute_table("runs", fitting, probabilities=True)["n"].max() == fitting


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("lilliefors --probabilities", "continuous"),
        ("pitman --probabilities", "depends on the data"),
        ("quantile-interval --probabilities", "no table of probabilities"),
        ("runs --probabilities --alpha 0.05", "no levels"),
        ("runs --probabilities --attained", "no levels"),
        ("runs --probabilities --places 16", "15 places"),
        ("runs --probabilities --places 0", "places"),
        ("runs --probabilities --p 0.3", "takes no p"),
        ("lehmann --probabilities --alternative less", "only for large"),
        ("spearman --probabilities --max 1", "no sizes"),
        ("runs --places 3", "probabilities"),
    ],
)
def test_what_has_no_probabilities_is_refused(refused, arguments, cause):
    assert cause in refused("render", *arguments.split())
