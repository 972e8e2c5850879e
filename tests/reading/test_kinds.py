"""Spreadsheets, and the files of other programs."""

import gzip
import subprocess
import sys
import zipfile

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

import critval
from workbook_files import ods, xls, xlsb, xlsx

A, B = [12.1, 31.4, 13.8, 20.9], [24.2, 45.0, 33.8, 13.8]
CLEAN = critval.run_test("pitman", A, B).pvalue
WIDE = [["a", "b"], *map(list, zip(A, B, strict=True))]


@pytest.fixture(params=[xlsx, xls, xlsb, ods])
def book(request, tmp_path):
    def call(rows, merges=(), hidden=()):
        request.param(tmp_path / "book", rows, merges, hidden)
        return tmp_path / "book"

    return call


def test_hidden_rows_are_read_and_reported(book, answer):
    found = answer(book(WIDE, hidden=[2]))
    assert found["pvalue"] == CLEAN
    assert "1 hidden row (row 3)" in found["said"]


def test_an_error_cell_is_not_a_blank(book, message):
    assert "row 6 of column 'b' has '#DIV/0!'" in message(book([*WIDE, [1.0, "#DIV/0!"]]))


def test_replicates_under_a_merged_heading(book, answer, message):
    path = book([["a", None, "b"], [*A[:2], *B[:2]], [*A[2:], *B[2:]]], [(0, 0, 0, 1), (0, 0, 2, 3)])
    assert answer(path)["pvalue"] == CLEAN
    assert answer(path, "", "kruskal-wallis")["sizes"] == [4, 4]
    assert "merged" in message(path, test="sign")


def test_a_group_merged_down_its_rows(book, answer):
    labels = ["x", None, "x", None, "y", None, None, None]
    path = book([["g", "v"], *zip(labels, A + B, strict=True)], [(1, 2, 0, 0), (3, 4, 0, 0), (5, 8, 0, 0)])
    assert answer(path, "--value v --group g")["pvalue"] == CLEAN


def test_a_document_without_sheets(tmp_path, message):
    with zipfile.ZipFile(tmp_path / "letter", "w") as letter:
        letter.writestr("content.xml", "<document/>")
    assert "no sheets" in message(tmp_path / "letter")


def test_a_stray_far_cell_does_not_fill_the_sheet(tmp_path, answer):
    xlsx(tmp_path / "book", [*WIDE, *[[]] * 4994, {"XFD": "x"}], (), ())
    found = answer(tmp_path / "book")
    assert (found["pvalue"], found["dropped"]) == (CLEAN, 0)


def test_differences_keep_the_ties_that_a_spreadsheet_shows(book, answer):
    path = book([["d"], [4.6 - 4.4], [1.0 - 1.2], [100.3 - 100.1], [6.4 - 6.1], [3.3 - 3.0], [0.5]])
    found = answer(path, "--columns d", "signed-rank")
    assert (found["tied"], found["statistic"]) == (5, 19)


def test_gzip(answer, message):
    packed = gzip.compress(pd.DataFrame({"a": A, "b": B}).to_csv().encode())
    assert answer(packed, "")["pvalue"] == CLEAN
    assert "damaged gzip" in message(packed[:-12])


def test_an_unused_parquet_column_with_a_far_date(tmp_path, answer):
    pq.write_table(pa.table({"a": A, "b": B, "to": pa.array([2**63 - 1] * 4, pa.timestamp("us"))}), tmp_path / "file")
    assert answer(tmp_path / "file")["pvalue"] == CLEAN


def test_parquet_columns_that_are_not_data(tmp_path, answer, message):
    pd.DataFrame({"a": A, "b": B, "tags": [[1], [2], [3], [4]]}, index=[0, 2, 3, 7]).to_parquet(tmp_path / "file")
    assert answer(tmp_path / "file")["pvalue"] == CLEAN
    pd.DataFrame({"a": A, "b": B}, index=[0, 2, 3, 7]).to_parquet(tmp_path / "file")
    assert answer(tmp_path / "file", "", "kruskal-wallis")["sizes"] == [4, 4]
    pq.write_table(pa.table({}), tmp_path / "file")
    assert "no rows" in message(tmp_path / "file", "")


def test_a_row_of_parquet_is_never_a_header_or_a_comment(tmp_path, answer, message):
    pq.write_table(pa.table({"id": ["# 1", "# 2", "3"], "x": list("aab"), "y": list("bba")}), tmp_path / "file")
    assert answer(tmp_path / "file", "--columns x y --success a", "mcnemar")["sizes"] == [3]
    pq.write_table(pa.table({"x": list("aab"), "y": list("bba")}), tmp_path / "file")
    assert "no header row" in message(tmp_path / "file", "--columns a b --success a", "mcnemar")


@pytest.mark.parametrize("kind", ["parquet", "spss", "stata"])
def test_a_trend_follows_the_order_that_the_file_gives_its_labels(kind, tmp_path, answer):
    groups = pd.Categorical(["mid", "low", "high"] * 2, ["low", "mid", "high"], ordered=True)
    frame, path = pd.DataFrame({"g": groups, "v": [4.5, 1.5, 7.5, 5.5, 2.5, 8.5]}), tmp_path / "file"
    if kind == "parquet":
        frame.to_parquet(path)
    elif kind == "stata":
        frame.to_stata(path, write_index=False)
    else:
        labels = {"g": {3: "high", 1: "low", 2: "mid"}}
        pyreadstat.write_sav(frame.assign(g=groups.codes + 1), path, variable_value_labels=labels)
    assert answer(path, "--value v --group g", "jonckheere")["statistic"] == 12


@pytest.mark.parametrize("groups", ["x y", "1 2"])
def test_spss(groups, tmp_path, answer):
    frame = pd.DataFrame({"g": [1] * 4 + [2] * 5, "v": [*A, *B, 999]})
    labels = {"g": {1: "x", 2: "y"}}
    pyreadstat.write_sav(frame, tmp_path / "file", variable_value_labels=labels, missing_ranges={"v": [999]})
    found = answer(tmp_path / "file", f"--value v --group g --groups {groups}")
    assert (found["pvalue"], found["dropped"]) == (CLEAN, 1)
    assert answer(tmp_path / "file", "--columns g --success y", "binomial")["statistic"] == 5


@pytest.mark.parametrize("version", [114, 118])
def test_stata(version, tmp_path, answer, message, monkeypatch):
    path = tmp_path / "file"
    pd.DataFrame({"a": A, "b": B}).astype({"a": "float32"}).to_stata(path, version=version, write_index=False)
    assert answer(path)["pvalue"] == CLEAN
    assert "damaged Stata" in message(path.read_bytes()[:200])
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    assert "pip install pyreadstat" in message(path)


def test_a_plain_file_is_read_without_heavy_imports(saved):
    script = (
        "import sys; from critval._designs.independent import TwoSamples;"
        "from critval._reading import samples, sources;"
        "samples.read_samples(sources.Source(sys.argv[1]), samples.Request(design=TwoSamples())); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script, saved("a,b / 1.5,2 / 3,4")], text=True).split()
    assert not {"pandas", "pyarrow", "openpyxl", "scipy", "xlrd"} & set(loaded)
