"""Tables for someone else's page: fragments, the decimal comma, sizes of paper, and JSON."""

import csv
import io
import json
import os
import re
import shutil
import subprocess

import docx
import openpyxl
import pytest
from pypdf import PdfReader

import critval
from critval._render.data_files import _value
from critval._statistics import tabulated
from readback import pdf_pages, words

TITLE = 'A "b" 50% & $x_1 \\end{document} <i>'


@pytest.fixture
def compiled(tmp_path):
    """The pages of a LaTeX document, which must have no error and nothing that overruns the text."""
    if not shutil.which("pdflatex") and not os.environ.get("REQUIRE_LATEX"):
        pytest.skip("pdflatex is not on the PATH")

    def call(source):
        (tmp_path / "main.tex").write_text(source, encoding="utf-8")
        for _ in range(2):  # The second time, the references and the columns' widths are known.
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main"]
            log = subprocess.run(command, cwd=tmp_path, capture_output=True).stdout.decode(errors="replace")
        assert not re.findall(r"^(?:!|Overfull|LaTeX Warning: (?:Label|Reference)).*", log, re.MULTILINE)
        return pdf_pages((tmp_path / "main.pdf").read_bytes())

    return call


def test_fragments_fit_the_book_class(compiled):
    small = [s.name for s in tabulated() if s.extent.shipped and s.design.kind not in ("groups", "blocks")]
    fragments = [
        critval.printable("runs", 25, [0.05], title=TITLE).render("latex", fragment=True, label="tab:mine"),
        critval.printable(small, 4, [0.2]).render("latex", fragment=True),
        critval.printable("friedman", cases=[(3, 9), (4, 5)], attained=True).render("latex", fragment=True),
        critval.printable("quantile-interval", 9).render("latex", fragment=True, decimal="comma"),
        critval.printable(["kendall", "sign"], 16, probabilities=True).render("latex", fragment=True, label="p"),
    ]
    packages = re.search(r"^% (\\usepackage.*)", fragments[0], re.MULTILINE)[1]
    body = r"\chapter{One} See Tables \ref{tab:mine} and \ref{tab:runs}." + "\n".join(fragments) + "The end."
    text = " ".join(compiled(rf"\documentclass{{book}}{packages}\begin{{document}}{body}\end{{document}}"))
    assert "See Tables 1.1 and 1.2." in text and "The end." in text
    assert "50% &" in text and "(continued)" in text and ".0003 .0021 .0106" in text


def test_a_whole_document_fits_its_paper(compiled):
    table = critval.printable(["runs", "spearman"], 16, [0.05], title=TITLE)
    assert "Spearman" in " ".join(compiled(table.render("latex", "a5", decimal="comma")))


def test_an_html_fragment_is_the_tables_and_their_rule():
    content = critval.printable("runs", 6, [0.1, 0.05], title=TITLE).render("html", fragment=True)
    assert not re.search(r"<(html|body|h1|h2|i)\b", content)
    assert re.findall(r'id="(.*?)"', content) == ["tab:runs", "tab:runs-2"]
    assert f"{TITLE}. Critical values of R" in words("html", content) and "reject when R" in content


def test_a_fragment_says_that_it_is_simulated():
    assert "Simulated, with" in critval.printable("lilliefors", 6, [0.05]).render("html", fragment=True)


@pytest.mark.parametrize("format", ["text", "pdf", "html", "latex", "markdown"])
def test_the_decimal_comma_leaves_no_point(format):
    table = critval.printable(["spearman", "lilliefors", "runs", "quantile-interval"], 10, [0.05], title="Week 1.5")
    content = table.render(format, decimal="comma")
    text = words(format, content) if format != "markdown" else content
    text = re.sub(r"[\d.]+(pt|mm|em)\b", "", text)
    assert re.findall(r"\d*\.\d+", text.replace("Week 1.5", "")) == [] and "Week 1.5" in text
    assert "0,648" in text and "0,05" in text and "1,000,000" not in text


def test_with_a_decimal_comma_semicolons_part_bounds_and_columns():
    table = critval.printable("runs", None, [0.05], cases=[(9, 9), (9, 10)], attained=False)
    assert "| 9 | 5; 15 | 5; 16 |" in table.render("markdown", decimal="comma")
    assert "5; 15" in pdf_pages(table.render("pdf", decimal="comma"))[0]
    rows = list(csv.reader(table.render("csv", decimal="comma").splitlines(), delimiter=";"))
    assert rows[1] == ["9", "9", "two-sided", "0,05", "5", "15", "exact"]


@pytest.mark.parametrize(
    ("paper", "points"), [("A5", (420, 595)), ("b5", (499, 709)), ("6x9in", (432, 648)), ("297 × 210 mm", (842, 595))]
)
def test_everything_stays_on_the_paper(paper, points):
    table = critval.printable(["runs", "ks-one-sample"], 20, [0.05])
    for page in PdfReader(io.BytesIO(table.render("pdf", paper))).pages:
        assert (round(page.mediabox.width), round(page.mediabox.height)) == points
        places = []
        page.extract_text(visitor_text=lambda text, cm, tm, *_, to=places: text.strip() and to.append(cm[4:]))
        assert all(15 < x < points[0] - 25 and 10 < y < points[1] for x, y in places)
    section = docx.Document(io.BytesIO(table.render("docx", paper))).sections[0]
    assert (round(section.page_width.pt), round(section.page_height.pt)) == points


def test_a_sheet_has_its_paper():
    table = critval.printable("sign", 6)
    named, sized = (openpyxl.load_workbook(io.BytesIO(table.render("xlsx", each))) for each in ("a5", "17x24cm"))
    assert (named.active.page_setup.paperSize, sized.active.page_setup.paperWidth) == (11, "170mm")


def test_json_has_numbers_lists_and_nulls(command):
    flags = ["--case", 3, 3, 3, "--alpha", 0.05, "--alpha", 0.001, "--attained", "--title", TITLE, "--format", "json"]
    whole = json.loads(command("render", "kruskal-wallis", *flags).out)
    (table,) = whole["tables"]
    assert whole["title"] == TITLE and table["columns"] == list(table["rows"][0])
    assert [(row["sizes"], row["upper"], row["attained"]) for row in table["rows"]] == [
        ([3, 3, 3], 5.6, 0.05),
        ([3, 3, 3], None, 0.0),
    ]
    rows = json.loads(critval.printable("sign", cases=[16], probabilities=True).render("json"))["tables"][0]["rows"]
    assert rows[0] == {"n": 16, "statistic": "S", "value": 0, "tail": "lower", "probability": 1.5e-05}


@pytest.mark.parametrize("cell", [str(2**53 + 1), "0.12345678901234567891", "1/3"])
def test_what_a_double_would_change_stays_text(cell):
    assert _value("upper", cell) == cell


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--fragment --format csv", "LaTeX or HTML"), ("--fragment --label a}b", "label"), ("--label a", "fragment"),
        ("--paper foolscap", "170x240mm"), ("--paper 6x9", "170x240mm"), ("--paper 1x9in", "120"),
        ("--decimal colon", "point or comma"), ("--decimal comma --format json", "holds numbers"),
    ],
)  # fmt: skip
def test_refusals(refused, flags, cause):
    assert cause in refused("render", "sign", "--max", 6, *flags.split())
