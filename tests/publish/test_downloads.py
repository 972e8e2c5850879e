"""The committed PDFs and checksums."""

import hashlib
import io

import pytest
from pypdf import PdfReader
from scripts import measure_fill

import critval
import readback
from critval._publish import papers
from critval._version import RELEASED
from listing import LISTED
from readback import TABLES


@pytest.fixture(scope="module")
def book():
    return PdfReader(TABLES / "critval-tables.pdf")


def test_the_checksums_cover_every_file():
    listed = dict(line.split()[::-1] for line in (TABLES / "SHA256SUMS").read_text().splitlines())
    files = [*TABLES.glob("[a-z]*.*"), *TABLES.glob("counts/*.txt")]
    assert listed == {
        path.relative_to(TABLES).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }
    assert sum(path.stat().st_size for path in files) < 50e6
    assert (TABLES / "index.html").stat().st_size < 5e6


def _assert_holds_mann_whitney(pages):
    pages = list(pages)
    for levels in (".05", ".01"), (".1", ".02"):
        upper, lower = (readback.rules("mann-whitney", float(level)).query("n <= 40") for level in levels)
        rows = [
            row for ns in (range(1, 21), range(21, 41)) for row in readback.square_rows(upper, lower, ["lower"], ns)
        ]
        assert len(rows) == 82
        assert readback.missing_rows(readback.printed_squares(pages, levels), rows) == []


def test_a_shipped_pdf_holds_its_parquet():
    _assert_holds_mann_whitney(readback.pdf_pages((TABLES / "mann-whitney.pdf").read_bytes()))


def test_the_book_has_a_bookmarked_section_for_every_statistic(book):
    sections = [item for part in book.outline if isinstance(part, list) for item in part]
    starts = {item.title.partition("\u2002")[2]: book.get_destination_page_number(item) for item in sections}
    assert len(book.pages) < 200
    assert sum(len(page.annotations or ()) for page in book.pages[1:3]) >= len(LISTED)
    for statistic in LISTED.values():
        start = starts[statistic["title"].replace("'", "’")]
        text = " ".join(page.extract_text() for page in book.pages[start : start + 2])
        assert all(lead in text for lead in ("Rule.", "Example.", "Larger samples.", "Source."))
    pages = book.pages[starts["Mann-Whitney test"] : starts["Wilcoxon rank-sum test"] + 1]
    _assert_holds_mann_whitney(" ".join(page.extract_text().split()) for page in pages)


def test_the_book_names_its_author_and_date(book):
    assert (book.metadata.title, book.metadata.author) == ("Critical values for nonparametric tests", "critval")
    assert book.metadata.creation_date.date().isoformat() == RELEASED
    assert "critical values" in book.metadata["/Keywords"]


def test_the_papers_tables_mark_the_known_misprints():
    (table,) = papers.lehmann_distribution().blocks
    figures = {row[2:] for row in table.rows}
    assert {("33.5†", ".400"), ("144†", ".036"), ("460†", ".065†"), ("466", ".050"), ("64†", ".067†")} <= figures
    two, four = papers.mathisen().blocks
    assert {row[:6] for row in two.rows} >= {
        ("101", "100", "33", "34", "37", "38"),
        ("201", "400", "159", "160", "171†", "181"),
    }
    assert four.rows[0][:5] == ("15", "12", ".543†", ".462", ".446")
    lower = papers.swed_eisenhart().blocks[0]
    assert [(row[0], cell) for row in lower.rows for cell in row if "†" in cell] == [
        ("14", "3†"),
        ("18", "12†"),
        ("19", "13†"),
    ]
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO((TABLES / "papers.pdf").read_bytes())).pages)
    assert all(figure in text for figure in ("33.5†", "7.291†", "425456", "171†", "3†"))


def test_the_books_pages_are_full(book):
    filled = measure_fill.fills(book)
    assert measure_fill.blank(filled) <= 0.12
    assert measure_fill.thin_pages(book, filled) == []
    assert max(filled.values()) <= 1.01


def test_the_measure_of_fill_sees_a_thin_page():
    (page,) = PdfReader(io.BytesIO(critval.printable("sign", 5, bare=True).render("pdf"))).pages
    assert 0.15 < measure_fill.fill(page) < 0.4
