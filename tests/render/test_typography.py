"""The tables on paper: full squares, groups of five, folded lists, running heads and the example's mark."""

import io
import json
import re

import pyarrow.parquet as pq
import pytest
from pypdf import PdfReader

import critval
import readback
from critval._render import rule_tables
from critval._render.derived import derived_section
from critval._render.sections import printed_plan, rules_of, section
from critval._render.templates import table_data, typst_prose
from critval._statistics import STATISTICS
from critval._tables.derived import DERIVED


def _pages(name, *arguments):
    return readback.pdf_pages(critval.printable(name, *arguments).render("pdf"))


def _rules(name, largest, alphas, **parameters):
    return rules_of(printed_plan(STATISTICS[name], largest, alphas, ["two-sided"], parameters))


@pytest.mark.parametrize(
    ("name", "columns", "panels"),
    [
        ("mann-whitney", ["lower"], [range(1, 21)]),
        ("runs", ["lower", "upper"], [range(1, 11), range(11, 21)]),
        ("rank-sum", ["lower", "upper"], [range(1, 11), range(11, 21)]),
    ],
)
def test_each_level_has_a_full_square_that_stands_to_20_on_one_page(name, columns, panels):
    pages = _pages(name, 20, [0.05, 0.01])
    for level, other in (".05", 0.01), (".01", 0.05):
        caption = f"two-tailed α = {level}, one-tailed"
        (page,) = (page for page in pages if readback.pieces([page], caption))
        text = readback.pieces([page], caption)
        assert text.count("first size, m") == text.count("second size, n") == len(panels)
        for alpha, stands in (float(level), True), (other, False):
            table = readback.rules(name, alpha).query("m <= 20 and n <= 20")
            table = table if name == "rank-sum" else readback.full_square(table)
            rows = [row for ns in panels for row in readback.matrix_rows(table, columns, ns)]
            assert (readback.missing_rows(text, rows) == []) == stands


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_the_block_to_20_of_a_larger_square_stands_on_one_page(paper):
    pages = readback.pdf_pages(critval.printable("runs", 30, [0.05]).render("pdf", paper))
    table = readback.full_square(readback.rules("runs", 0.05).query("n <= 20"))
    rows = [row for ns in (range(1, 11), range(11, 21)) for row in readback.matrix_rows(table, ["lower", "upper"], ns)]
    assert any(readback.missing_rows(page, rows) == [] for page in pages)


def test_the_mark_is_in_the_row_of_the_first_size_at_its_own_level():
    rules = _rules("mann-whitney", 10, [0.05, 0.01])
    (marked,) = (rule for rule in rules if (rule.sizes, rule.alpha) == ((8, 10), 0.01))
    tables = map(json.loads, table_data(rule_tables.blocks(rules, False, True, marked)))
    rows = [(table["levels"], row) for table in tables for group in table["groups"] for row in group]
    found = [(*level, row["cells"][0], k, row["cells"][k]) for level, row in rows for k in row["marked"]]
    assert found == [(".01", "8", 10, "11")]


@pytest.mark.parametrize("format", ["pdf", "text", "html", "latex", "markdown"])
@pytest.mark.parametrize(("name", "parameter"), [("binomial", {"p": 0.05}), ("quantile-interval", {"q": 0.95})])
def test_a_comma_parts_a_dash_from_the_figure_after_it(format, name, parameter):
    text = readback.words(format, critval.printable(name, 2, [0.1], bare=True, **parameter).render(format))
    assert re.search(r"[–—],\s+\.?\d", text)
    assert not re.search(r"[–—]\s+\.?\d", text)


@pytest.mark.parametrize("format", ["pdf", "text", "html", "latex", "markdown"])
def test_a_caption_names_its_test(format):
    names = ["anderson-darling", "anderson-darling-normal"]
    text = " ".join(readback.words(format, critval.printable(names, 6, bare=True).render(format)).split())
    assert re.findall(r"(Darling test|of normality|\S+)\. Critical values of", text) == ["Darling test", "of normality"]


@pytest.mark.parametrize(("name", "words"), [("mann-whitney", "does not matter"), ("mood", "matters")])
def test_a_squares_rule_says_whether_the_order_of_the_sizes_matters(name, words):
    assert f"The order of the sizes {words}" in section(printed_plan(STATISTICS[name], 5)).rule


def test_a_table_of_mnd_is_not_headed_with_d():
    assert "Kolmogorov-Smirnov test Critical values of mnD" in _pages("ks-two-sample", 5, [0.1], ["two-sided"])[0]


@pytest.mark.parametrize("name", ["spearman", "kruskal-wallis", "mood", "lehmann", "lilliefors"])
def test_a_column_has_one_number_of_places(name):
    for block in rule_tables.blocks(_rules(name, 10, [0.1, 0.01]), False, True):
        for column in list(zip(*block.rows, strict=True))[block.stubs :]:
            assert len({len(cell.partition(".")[2]) for cell in column if cell not in ("", "–")}) <= 1


def test_a_row_of_dashes_is_left_out():
    (block,) = rule_tables.blocks(_rules("sign", 8, [0.05]), False, True)
    assert [row[0] for row in block.rows] == ["6", "7", "8"]
    # A first size of 1 has no bound until the second is 39, which is in another piece of the square.
    assert not re.search(r" 1( —){20}", " ".join(_pages("mann-whitney", 40, [0.05])))


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_a_handout_puts_no_table_on_a_page_without_its_rule_or_over_anothers(paper):
    names = ["kendall", "mood", "ansari-bradley", "sign", "signed-rank", "mann-whitney", "spearman"]
    pages = readback.pdf_pages(critval.printable(names, 14, [0.05, 0.01], bare=True).render("pdf", paper))
    texts, shared = [STATISTICS[name].text for name in names], 0
    for page in pages:
        tables = {text.title for text in texts if f"{text.title}. Critical values".replace("'", "’") in page}
        rules = {text.title for text in texts if re.search(rf"Two-tailed: reject when {text.symbol} ?≤", page)}
        assert tables in (rules, set())
        shared += len(tables) > 1
    assert shared


def test_groups_end_at_multiples_of_five():
    (block,) = rule_tables.blocks(_rules("kendall", 17, [0.05]), False, True)
    assert [group[-1][0] for group in block.groups] == ["5", "10", "15", "17"]


def test_a_folded_list_holds_every_row_once_and_reads_down_each_page():
    content = critval.printable("signed-rank", 400).render("pdf")
    pages, found = PdfReader(io.BytesIO(content)).pages, []
    for page in pages:
        stubs = [int(size) for size in re.findall(r"^(\d+)(?: (?:\d+|—)){6}$", page.extract_text(), re.MULTILINE)]
        found += sorted(stubs)
    assert len(pages) > 2
    assert found == list(range(4, 401))


def test_running_heads_name_the_table_and_its_levels():
    pages = _pages("mann-whitney", 40, [0.05, 0.01])
    assert len(pages) > 1
    heads = [re.match(r"Mann-Whitney test, two-tailed α = (\S+)", page)[1] for page in pages[1:]]
    assert heads == [".05", ".05", ".01", ".01"]


def test_the_minus_is_a_true_one():
    rules = _rules("linear-rank", 5, [0.1], scores="van-der-waerden")
    (table,) = map(json.loads, table_data(rule_tables.blocks(rules, False, True)))
    cells = " ".join(cell for group in table["groups"] for row in group for cell in row["cells"])
    assert "−" in cells
    assert "-" not in cells


def test_kruskal_wallis_goes_on_with_equal_groups():
    sizes = {case.sizes for grid in printed_plan(STATISTICS["kruskal-wallis"]).grids() for case in grid.cases()}
    assert {(1, 7, 12), (13, 13, 13), (40, 40, 40)} <= sizes
    assert (12, 12, 13) not in sizes


def test_every_piece_of_a_table_but_the_first_says_continued():
    pages = _pages("signed-rank", 400)
    assert ["(continued)" in page for page in pages] == [False] + [True] * (len(pages) - 1)
    text = " ".join(_pages("mann-whitney", 40, [0.1, 0.05, 0.02, 0.01]))
    assert text.count("Mann-Whitney test. Critical values") == 2 * text.count("(continued)") == 8


def test_a_sixth_row_is_not_left_alone():
    (block,) = rule_tables.blocks(_rules("sign", 11, [0.05]), False, True)
    assert [len(group) for group in block.groups] == [6]


@pytest.mark.parametrize(
    ("text", "italic"),
    [
        ("Done. A tie counts", []),
        ("test cochran-q", []),
        ("Done. A is even", ["A"]),
        ("T_L and the ith α", ["T", "i", "α"]),
    ],
)
def test_variables_alone_are_italic(text, italic):
    assert re.findall(r'emph\("(.*?)"', typst_prose(text)) == italic


def test_the_rule_names_a_second_form_only_where_it_is_printed():
    plan = printed_plan(STATISTICS["spearman"], 6)
    assert ["Σd²" in section(plan, brief=brief).rule for brief in (False, True)] == [True, False]


@pytest.mark.parametrize(("name", "entry"), [("quantile-interval", ["6,", "15,", ".958"]), ("ks-sample-size", ["36"])])
def test_a_derived_table_marks_its_examples_entry(name, entry):
    table = pq.read_table(readback.TABLES / f"{name}.parquet")
    tables = map(json.loads, table_data(derived_section(DERIVED[name], table, 25).blocks))
    rows = (row for table in tables for group in table["groups"] for row in group)
    assert [row["cells"][k] for row in rows for k in row["marked"]] == entry
