"""Large files are read in bulk, with the careful reader's answers."""

import random
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import critval
from critval._designs.blocks import Blocks
from critval._designs.independent import TwoSamples
from critval._reading.requests import Request
from critval._reading.samples import LARGE, read_samples
from critval._reading.sources import Source
from critval._reading.summaries import Bulk

ODD_CELLS = [
    "", "NA", "nan", ".", "-", " ", "\u00a0", "inf", "-Inf", "∞", "1e999", "1e-999", "1e5", "+3", "5.", ".5", " 7 ",
    "1,234", "1.234", "1.234,5", "0.10000000000000000001", "9007199254740993", "0.30000000000000004", "5%", "x", "−2",
    "0x10", "1_0", "nan(1)", '"4"', ' "4"', '"4', '"a\nb"', "# no", "Total", " mean ", "CTL", "1.0", "0.000", "1e-05",
]  # fmt: skip
NUMBERS = [
    lambda rng: str(rng.randint(1, 5)),
    lambda rng: f"{rng.gauss(50, 30):.1f}",
    lambda rng: f"{rng.uniform(1, 900):.3f}",
    lambda rng: repr(rng.gauss(0, 1)),
]


def generated(rng):
    """A header, rows that may have a few oddities, and a request for them."""
    number, long = rng.choice(NUMBERS), rng.random() < 0.5
    labels = rng.choice([["ctl", "trt"], ["10", "2", "0.5"], ["EU", "US", "NA"], ["a", "A", "b", ""]])
    size = rng.choice([3, 8, 30, 30, 30, 250])
    rows = [[str(k + 1), rng.choice(labels) if long else number(rng), number(rng)] for k in range(size)]
    if rng.random() < 0.25:
        summary = rng.choice([np.sum, np.mean, np.median, np.max])
        foot = [
            rng.choice(labels) if long and k == 1 else f"{summary([float(r[k]) for r in rows]):.3f}" for k in (1, 2)
        ]
        rows.append([rng.choice(["", "Gesamt", str(size + 1)]), *foot])
    for _ in range(rng.choice([0, 1, 1, 3])):
        rng.choice([rows[0], rows[-1], rng.choice(rows)])[rng.randrange(3)] = rng.choice(ODD_CELLS)
    if rng.random() < 0.2:
        for row in rows[-2:]:
            row[2] = ""
    columns = {"columns": ["b"], "group": "a", "groups": rng.choice([None, None, labels[1::-1]])}
    request = Request(
        design=rng.choice([TwoSamples(), TwoSamples(), TwoSamples(), Blocks(reach={})]),
        trend=rng.random() < 0.3,
        all_rows=rng.random() < 0.1,
        **(columns if long else {"columns": rng.choice([["a", "b"], ["2", "3"], []])}),
    )
    start = rng.randrange(2) if request.columns != ["2", "3"] else 0
    return ["id", "a", "b"][start:], [row[start:] for row in rows], request


@pytest.mark.parametrize("seed", range(4))
def test_generated_text(seed, saved, both_ways):
    rng, in_arrays = random.Random(seed), 0
    for _ in range(80):
        header, rows, request = generated(rng)
        delimiter = rng.choice(",,;\t")
        lines = [delimiter.join(row) for row in [header, *rows]]
        if delimiter != "," and rng.random() < 0.5:
            lines = [line.replace(".", ",") for line in lines]
        for extra in "", delimiter * (len(header) - 1), "# remark", lines[0], "Source: our survey":
            if rng.random() < 0.08:
                lines.insert(rng.choice([0, len(lines), rng.randrange(len(lines))]), extra)
        end = rng.choice(["\n", "\r\n", "\r"])
        content = (end.join(lines) + end * rng.randrange(3)).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        in_arrays += both_ways(Source(str(saved(content))), request)
    assert in_arrays > 15


def typed(rng, cells):
    for kind, read in (pa.int64(), int), (rng.choice([pa.float64(), pa.float32()]), float):
        try:
            return pa.array([read(cell) if cell else None for cell in cells], kind)
        except ValueError:
            pass
    words = pa.array([cell or None for cell in cells], rng.choice([pa.string(), pa.large_string()]))
    return words.dictionary_encode() if rng.random() < 0.3 else words


def test_generated_parquet(tmp_path, both_ways):
    rng, path, in_arrays = random.Random(1), tmp_path / "data", 0
    for _ in range(120):
        header, rows, request = generated(rng)
        table = pa.table([typed(rng, cells) for cells in zip(*rows, strict=True)], header)
        pq.write_table(table, path, row_group_size=100)
        in_arrays += both_ways(Source(str(path)), request)
    assert in_arrays > 30


@pytest.fixture(scope="module")
def lines():
    rng = random.Random(5)
    return [f"{rng.randint(0, 9999) / 100};{rng.randint(0, 9999) / 100}" for _ in range(LARGE)]


def test_title_decimal_commas_and_missing_marks(lines, saved):
    text = "\n".join(["Yield by plot", "", "a;b", *lines, "NA;-", ";", "∞;2.5"]).replace(".", ",")
    found = read_samples(Source(str(saved(text))), Request(design=TwoSamples()))
    expected = np.array([*(line.split(";") for line in lines), ["nan", "nan"], ["inf", "2.5"]], float)
    assert isinstance(found.samples[0], np.ndarray)
    np.testing.assert_array_equal(found.samples, expected.T)


@pytest.mark.parametrize(("summary", "name"), [(np.sum, "sum"), (np.mean, "mean")])
def test_summary_under_many_rows(lines, message, summary, name):
    a, b = summary(np.array([line.split(";") for line in lines], float), axis=0)
    said = message("\n".join(["a;b", *lines, f"{a:.2f};{b:.2f}"]))
    assert f"row {LARGE + 2} holds the {name}" in said


def test_a_long_decimal_among_many_rows(lines, saved):
    path = saved("\n".join(["a;b", *lines, "0.10000000000000000001;0.1"]))
    assert read_samples(Source(str(path)), Request(design=TwoSamples())).samples[0][-1] == "0.10000000000000000001"


def test_a_large_file_needs_no_pandas(lines, saved):
    code = (
        "import sys; from critval._designs.independent import TwoSamples;"
        "from critval._reading import samples, sources;"
        "samples.read_samples(sources.Source(sys.argv[1]), samples.Request(design=TwoSamples())); print(*sys.modules)"
    )
    path = saved("\n".join(["a;b", "NA;1", *lines]))
    modules = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True).stdout.split()
    assert "pyarrow" in modules
    assert "pandas" not in modules


def test_spreads_match_numpy():
    rng = np.random.default_rng(2)
    for _ in range(200):
        many, few = rng.integers(0, 40, rng.integers(0, 60)) / 4, rng.integers(-50, 90, rng.integers(2, 13)) / 4
        found, x = Bulk(np.append(many, np.nan)).with_more(few), np.append(many, few)
        assert found[:6] == pytest.approx((len(x), x.sum(), x.var() * len(x), np.median(x), x.min(), x.max()))
        assert found.occurrences(x[0]) == (x == x[0]).sum()


def test_infinite_values_are_the_extremes(answer, message):
    content = "a,b / inf,2 / 3,-Inf / 5,4 / ∞,−∞"
    found = answer(content, test="mann-whitney")
    assert found["statistic"] == critval.run_test("mann-whitney", [99, 3, 5, 99], [2, -99, 4, -99]).statistic == 15
    assert "2 cells as inf, larger" in found["said"]
    assert "2 cells as -inf, smaller" in found["said"]
    assert "finite" in message(content)


@pytest.mark.parametrize("test", ["jonckheere", "page"])
def test_a_trend_takes_numbered_groups_in_order(answer, test):
    content, flags = "g,v / 10,7 / 0.5,1 / 2,4 / 10,9 / 0.5,2 / 2,5.5", "--value v --group g"
    found = answer(content, flags, test)
    assert found["statistic"] == critval.run_test(test, [1, 2], [4, 5.5], [7, 9]).statistic
    assert "numeric order" in found["said"]
    assert "are '10' (2 values), '2'" in answer(content, f"{flags} --groups 10 2 0.5", test)["said"]
    assert "are '10' (2 values), '0.5'" in answer(content, flags, "kruskal-wallis")["said"]
    assert "numeric order" not in answer(content.replace("0.5", "low"), flags, test)["said"]
