"""Durations, times and dates keep the values that their files store."""

from datetime import date, datetime, time, timedelta

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest
import xlwt

import critval
from critval._designs.independent import TwoSamples
from critval._reading.formats.datasets import dataset
from critval._reading.formats.grids import from_days, style_of
from critval._reading.requests import Request
from critval._reading.samples import read_samples
from critval._reading.sources import Source

SECONDS = {"a": [-90_000, -54, 0, 19_440], "b": [97_200, 153_360, 39_240.5, 86_400]}


def values(path):
    found = read_samples(Source(str(path)), Request(design=TwoSamples(), columns=["a", "b"], all_rows=True))
    assert "are in seconds" in " ".join(found.notes)
    return dict(zip("ab", ([float(x) for x in sample] for sample in found.samples), strict=True))


@pytest.mark.parametrize("shown", ["TIME8", "TIME11.2", "DTIME11", "%tcHH:MM:SS", "%tcHH:MM:SS.sss", "%tchh:MM_am"])
def test_spss_and_stata_durations_do_not_wrap(shown, tmp_path):
    write, scale = (pyreadstat.write_dta, 1000) if "%" in shown else (pyreadstat.write_sav, 1)
    write(pd.DataFrame(SECONDS, dtype=float) * scale, tmp_path / "file", variable_format={"a": shown, "b": shown})
    assert values(tmp_path / "file") == SECONDS


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_spss_and_stata_dates(write, tmp_path):
    row = [date(1955, 3, 1), datetime(2024, 3, 1, 9, 30, 5), time(9, 30)]
    write(pd.DataFrame([row], columns=list("abc")), tmp_path / "file")
    assert list(dataset((tmp_path / "file").read_bytes()).lines)[1] == (1, row)


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("shown", ["h:mm:ss", "[h]:mm:ss", "[mm]:ss.0", "[$-409]h:mm AM/PM;@"])
def test_a_workbook_s_times_may_be_negative_or_pass_a_day(shown, from_1904, tmp_path):
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    new.epoch, old.dates_1904 = datetime(1904, 1, 1) if from_1904 else new.epoch, from_1904
    sheet, style = old.add_sheet("Data"), xlwt.easyxf(num_format_str=shown)
    for column, (name, seconds) in enumerate(SECONDS.items()):
        for row, cell in enumerate([name, *(each / 86_400 for each in seconds)]):
            new.active.cell(row + 1, column + 1, cell).number_format = shown
            sheet.write(row, column, cell, style)
    for book in new, old:
        book.save(tmp_path / "book")
        assert values(tmp_path / "book") == SECONDS


@pytest.mark.parametrize(
    "code", ["General", "0.00E+00", '0.0 "days"', r"0\ \m", "[Red]0;[Magenta]-0", "0_s", "[$USD] 0"]
)
def test_formats_of_plain_numbers(code):
    assert style_of(code) is None


def test_the_calendars_of_excel():
    assert [from_days(days, "date", False) for days in (1, 61)] == [date(1900, 1, 1), date(1900, 3, 1)]
    assert from_days(45_352.5, "clock", False) == from_days(43_890.5, "date", True) == datetime(2024, 3, 1, 12)
    assert from_days(400, "elapsed", False) == timedelta(400)
    assert from_days(1e300, "date", False) == "#NUM!"


@pytest.mark.parametrize("kind", [pa.duration("ns"), pa.time64("ns")], ids=str)
def test_nanoseconds(kind, tmp_path, answer):
    ticks = {"a": [54, 81, 2000, 3_723_000_000_001], "b": [55, -33 if "duration" in str(kind) else 33, 0, 3723 * 10**9]}
    pq.write_table(pa.table({name: pa.array(each, kind) for name, each in ticks.items()}), tmp_path / "file")
    assert values(tmp_path / "file") == {name: [tick / 10**9 for tick in each] for name, each in ticks.items()}
    assert answer(tmp_path / "file")["pvalue"] == critval.run_test("pitman", *ticks.values()).pvalue


def test_timestamps_a_nanosecond_apart_are_different_groups(tmp_path, answer):
    groups = pa.array([10**18 + tick for tick in (2, 1, 0)] * 2, pa.timestamp("ns"))
    pq.write_table(pa.table({"g": groups, "v": [7.5, 4.5, 1.5, 8.5, 5.5, 2.5]}), tmp_path / "file")
    assert answer(tmp_path / "file", "--value v --group g", "kruskal-wallis")["sizes"] == [2, 2, 2]
