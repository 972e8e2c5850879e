"""Tables of format 1, as released, keep opening: one for each shape of columns."""

import csv
import json
from fractions import Fraction

import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest

import critval
from compatibility.recorded import HERE, describe, differences

FOLDER = HERE / "tables"
DERIVED = ["quantile-interval", "ks-sample-size", "tolerance-sample-size", "t-points"]
OF_RULES = [
    "signed-rank", "mann-whitney", "rank-sum", "kruskal-wallis", "binomial", "median", "chi-square", "ks-two-sample",
    "lilliefors", "ks-one-sample", "linear-rank", "spearman", "friedman", "fisher", "cramer-von-mises",
    "van-der-waerden",
]  # fmt: skip
AT_CHOSEN_SIZES = ["von-neumann", "siegel-tukey"]
DISTRIBUTIONS = ["runs", "binomial", "kruskal-wallis", "ks-two-sample"]
OF_1_1_0 = {"tolerance-sample-size", "t-points", "cramer-von-mises", "van-der-waerden", *AT_CHOSEN_SIZES}


def _stored(name):
    return pq.read_table(FOLDER / f"{name}.parquet")


def _sizes(row, names=("m", "n", "s", "k", "b")):
    return row.get("sizes") or [row[name] for name in names if name in row]


def _parameters(row):
    return {name: row[name] for name in ("p", "q", "cells", "form", "scores") if name in row}


def _bound(row, side):
    numerator = row.get(f"{side}_numerator")
    return row[side] if numerator is None else Fraction(numerator, row["denominator"])


@pytest.fixture
def released(monkeypatch):
    monkeypatch.setenv("CRITVAL_TABLES", str(FOLDER))


@pytest.fixture
def marked(name, tmp_path, monkeypatch):
    """The rows of a copy whose attained levels are halved, so that an answer shows whether it came from the file."""
    table = _stored(name)
    table = table.set_column(table.column_names.index("attained"), "attained", pc.divide(table["attained"], 2))
    pq.write_table(table, tmp_path / f"{name}.parquet")
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    return table.to_pylist()


def _check_whole(stored, frame, version):
    assert stored.schema.metadata[b"format_version"] == b"1"
    assert stored.schema.metadata[b"generator"] == f"critval {version}".encode()
    assert list(frame)[: stored.num_columns] == stored.column_names
    for column, values in stored.to_pydict().items():
        assert differences(describe(values), describe(frame[column]), column) == []


@pytest.mark.parametrize("name", OF_RULES + AT_CHOSEN_SIZES + DERIVED)
def test_a_table_opens_whole(released, name):
    _check_whole(_stored(name), critval.table(name), "1.1.0" if name in OF_1_1_0 else "1.0.0")


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_a_table_of_probabilities_opens_whole(released, name):
    _check_whole(_stored(f"distributions/{name}"), critval.table(name, probabilities=True), "1.1.0")


def _check_rule(name, row):
    rule = critval.critical(name, _sizes(row), row["alpha"], row["alternative"], **_parameters(row))
    assert (rule.lower, rule.upper) == (_bound(row, "lower"), _bound(row, "upper"))
    assert (rule.attained, rule.method) == (row["attained"], row["method"])
    assert (rule.standard_error, rule.error_bound) == (row.get("standard_error"), row.get("error_bound"))


@pytest.mark.parametrize("name", OF_RULES + AT_CHOSEN_SIZES)
def test_critical_gives_every_stored_rule(released, name):
    for row in _stored(name).to_pylist():
        _check_rule(name, row)


@pytest.mark.parametrize("name", OF_RULES + AT_CHOSEN_SIZES)
def test_critical_and_lookup_read_the_file(command, marked, name):
    row = max(marked, key=lambda row: row["attained"] or 0)
    assert row["attained"] > 0
    _check_rule(name, row)
    settings = {"alpha": row["alpha"], "alternative": row["alternative"], **_parameters(row)}
    flags = [f"--{flag}={value}" for flag, value in settings.items()]
    assert json.loads(command("lookup", name, *_sizes(row), *flags, "--json").out)["attained"] == row["attained"]


@pytest.mark.parametrize("name", OF_RULES)
def test_printable_reads_the_file(marked, name):
    rows = [row for row in marked if (row["alpha"], row["alternative"]) == (0.2, "two-sided")]
    largest = max(max(_sizes(row, ("m", "n", "b"))) for row in rows)
    table = critval.printable(name, largest, [0.2], ["two-sided"], attained=True, **_parameters(rows[0]))
    levels = [row["attained"] for row in csv.DictReader(table.render("csv").splitlines())]
    printed = [float(level) if level else None for level in levels]  # An approximate rule has none.
    assert printed == pytest.approx([row["attained"] for row in rows], abs=1e-4)


def test_what_a_table_lacks_is_computed_and_other_tables_are_the_shipped_ones(released):
    assert critval.critical("mann-whitney", (8, 10)).lower == 17
    assert critval.critical("siegel-tukey", (8, 10), 0.07).method == "exact"
    assert critval.table("sign")["n"].max() == 1000


def test_the_variable_must_name_a_folder(refused, tmp_path, monkeypatch):
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path / "absent"))
    assert "CRITVAL_TABLES" in refused("lookup", "sign", 20)
