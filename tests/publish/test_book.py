"""The committed book: what stands on each page, so that no table can be taken for another."""

import re
from functools import cache
from itertools import pairwise

import pytest
from pypdf import PdfReader
from scripts.publish import books
from scripts.publish.bibliography import WORKS

import readback
from critval._statistics import STATISTICS
from critval._version import RELEASED
from listing import LISTED
from readback import TABLES

TITLES = {entry.name: entry.title.replace("'", "’") for entries in books.contents().values() for entry in entries}


@pytest.fixture(scope="module")
def book():
    return PdfReader(TABLES / "critval-tables.pdf")


@pytest.fixture(scope="module")
def text(book):
    """From a page's number to its text. Reading a page of figures is slow, so the tests read few of them."""
    return cache(lambda number: " ".join(book.pages[number - 1].extract_text().split()))


@pytest.fixture(scope="module")
def spans(book):
    """For each section, by its name, the numbers of its pages."""
    sections = [item for part in book.outline if isinstance(part, list) for item in part]
    assert [item.title.partition("\u2002")[2] for item in sections] == list(TITLES.values())
    (end,) = (item for item in book.outline if not isinstance(item, list) and item.title == "Bibliography")
    starts = [book.get_destination_page_number(item) + 1 for item in [*sections, end]]
    return {name: range(*ends) for name, ends in zip(TITLES, pairwise(starts), strict=True)}


def test_the_book_names_its_author_and_date(book):
    assert (book.metadata.title, book.metadata.author) == ("Critical values for nonparametric tests", "critval")
    assert book.metadata.creation_date.date().isoformat() == RELEASED
    assert "critical values" in book.metadata["/Keywords"]


def test_the_book_is_of_a_size_to_print_and_links_its_contents(book):
    assert len(book.pages) <= 220
    assert sum(len(page.annotations or ()) for page in book.pages[1:3]) >= len(LISTED)


def test_all_the_words_of_a_test_stand_on_its_first_page(text, spans):
    leads = ("Null hypothesis.", "Assumptions.", "Rule.", "Example.", "Larger samples.", "Source.")
    assert [(name, lead) for name in LISTED for lead in leads if lead not in text(spans[name][0])] == []


def test_where_sections_meet_each_table_names_its_test_and_has_only_its_rule(text, spans):
    numbered = {name: f"{place}. {title}. " for place, (name, title) in enumerate(TITLES.items(), 1)}
    for name, span in spans.items():
        for number in span[0], span[-1]:
            page = text(number)
            captions = page.count(f"{TITLES[name]}. Critical values of")
            assert captions == page.count(". Critical values of"), number
            feet = [other for other, foot in numbered.items() if f" {foot}" in page]
            assert feet == [name] or (number == span[0] and not captions and not feet), number


def test_an_example_gives_the_page_of_its_entry(text, spans):
    for name, statistic in STATISTICS.items():
        if statistic.extent.tabulated or statistic.layout.table_of:
            (number,) = re.findall(r"boxed on page (\d+)\.", text(spans[name][0]))
            assert int(number) in spans[statistic.layout.table_of or name], name


@pytest.mark.parametrize(
    ("name", "points"),
    [("sign", "normal"), ("pitman", "t"), ("kruskal-wallis", "chi-square"), ("friedman-range", "range")],
)
def test_a_rule_for_larger_samples_gives_the_page_of_its_points(text, spans, name, points):
    assert f"points are on page {spans[f'{points}-points'][0]}." in text(spans[name][0])
    assert ": numerical" in text(spans[f"{points}-points"][0])


def _assert_holds_mann_whitney(pages):
    for level in ".05", ".01":
        table = readback.full_square(readback.rules("mann-whitney", float(level)).query("n <= 40"))
        rows = [row for ns in (range(1, 21), range(21, 41)) for row in readback.matrix_rows(table, ["lower"], ns)]
        assert len(rows) >= 78
        assert readback.missing_rows(readback.pieces(pages, f"two-tailed α = {level}, one-tailed"), rows) == []


def test_the_book_and_the_single_pdf_hold_the_parquet_in_either_order_of_the_sizes(text, spans):
    _assert_holds_mann_whitney(list(map(text, spans["mann-whitney"])))
    _assert_holds_mann_whitney(readback.pdf_pages((TABLES / "mann-whitney.pdf").read_bytes()))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fisher", " 15 15 15 "),
        ("jonckheere", " 8 8 8 "),
        ("ks-two-sample", "mnD: two-tailed α = .2 "),
        ("ks-two-sample", "mnD: two-tailed α = .02 "),
        ("ks-one-sample", " .2 .1 .05 .02 .01 "),
        ("binomial", "above .5, count the failures"),
        ("linear-rank", "Van der Waerden’s score of rank"),
        ("spearman", "31/35"),
    ],
)
def test_a_section_holds_what_a_reader_needs(text, spans, name, words):
    assert any(words in text(number) for number in (spans[name][-1], *spans[name]))


def test_the_book_prints_no_name_from_the_command_line_and_every_doi(book, text, spans):
    assert not any("van-der-waerden" in text(number) for number in spans["linear-rank"])
    back = " ".join(map(text, range(list(spans.values())[-1].stop, len(book.pages) + 1)))
    assert [work.doi for work in WORKS.values() if work.doi not in back] == []
