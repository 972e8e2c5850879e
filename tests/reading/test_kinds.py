"""Spreadsheets, and the files of other programs."""

import gzip
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest
import xlwt
from odf import opendocument, table, text

import critval

A, B = [12.1, 31.4, 13.8, 20.9], [24.2, 45.0, 33.8, 13.8]
CLEAN = critval.run_test("pitman", A, B).pvalue
WIDE = [["a", "b"], *map(list, zip(A, B, strict=True))]


def xlsx(path, rows, merges, hidden):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for top, bottom, left, right in merges:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in hidden:
        book.active.row_dimensions[row + 1].hidden = True
    book.save(path)


def xls(path, rows, merges, hidden):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        sheet.row(r).hidden = r in hidden
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            elif cell is not None:
                sheet.write(r, c, cell)
    for merge in merges:
        sheet.merge(*merge)
    book.save(path)


def ods(path, rows, merges, hidden):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    spans = {(t, c): {"numberrowsspanned": b - t + 1, "numbercolumnsspanned": e - c + 1} for t, b, c, e in merges}
    for r, row in enumerate(rows):
        line = table.TableRow(visibility="collapse" if r in hidden else "visible")
        for c, cell in enumerate(row):
            kind = {"valuetype": "float", "value": cell} if isinstance(cell, float) else {}
            if cell == "#DIV/0!":
                kind = {"valuetype": "string", "stringvalue": "", "formula": "of:=1/0"}
            made = table.TableCell(**kind, **spans.get((r, c), {}))
            made.addElement(text.P(text=cell or ""))
            line.addElement(made)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.fixture(params=[xlsx, xls, ods])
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
    assert "merged" in message(path, test="sign")


def test_a_group_merged_down_its_rows(book, answer):
    labels = ["x", None, "x", None, "y", None, None, None]
    path = book([["g", "v"], *zip(labels, A + B, strict=True)], [(1, 2, 0, 0), (3, 4, 0, 0), (5, 8, 0, 0)])
    assert answer(path, "--value v --group g")["pvalue"] == CLEAN


def test_a_formula_over_its_own_column(tmp_path, message):
    xlsx(tmp_path / "plain", [*WIDE, [777, 778]], (), ())
    with zipfile.ZipFile(tmp_path / "plain") as old, zipfile.ZipFile(tmp_path / "book", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v>777", b"<f>SUMSQ(A$2:A5)</f><v>777"))
    assert "row 6 has a formula" in message(tmp_path / "book")


def test_a_stray_far_cell_does_not_fill_the_sheet(tmp_path, answer, monkeypatch):
    monkeypatch.setattr("critval._reading.xlsx.quick_rows", None)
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
        "import sys; from critval._designs import TwoSamples; from critval._reading import samples, sources;"
        "samples.read_samples(sources.Source(sys.argv[1]), samples.Request(design=TwoSamples())); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script, saved("a,b / 1.5,2 / 3,4")], text=True).split()
    assert not {"pandas", "pyarrow", "openpyxl", "scipy", "xlrd", "python_calamine"} & set(loaded)
