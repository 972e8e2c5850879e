"""The examples in the README and the manual run, and give what they show."""

import dataclasses
import doctest
import inspect
import re
import shlex
import shutil
from pathlib import Path

import duckdb
import pytest
from scripts import list_statistics, write_reference
from scripts.benchmark import exact_sizes

import critval
import internals
from listing import LISTED, NAMES, TABULATED, sizes_in
from oracles import ORACLES

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def _blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture(autouse=True)
def clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    (tmp_path / "tables").symlink_to(ROOT / "tables")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if _blocks(page, "console")])
def test_commands(page, command):
    text = "".join(_blocks(page, "console"))
    examples = re.findall(r"^\$ critval (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE)
    assert len(examples) == text.count("$ critval ")
    for line, shown in examples:
        code, out, err = command(*shlex.split(line))
        assert code == line.startswith("audit"), err
        assert doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out


@pytest.mark.parametrize("page", [page for page in PAGES if _blocks(page, "pycon")])
def test_python(page):
    examples = doctest.DocTestParser().get_doctest("".join(_blocks(page, "pycon")), {}, page, page, 0)
    assert examples.examples
    assert doctest.DocTestRunner().run(examples).failed == 0


def _r_as_sql():
    """The R example's file and condition, so that it is checked without R."""
    (code,) = _blocks("format.md", "r")
    file, condition = re.search(r'read_parquet\((".*")\)\nsubset\(rules, (.*)\)', code).groups()
    query = f"SELECT lower, upper FROM {file} WHERE {condition}"
    for r, sql in {"min(": "least(", "max(": "greatest(", "&": "AND", '"': "'"}.items():
        query = query.replace(r, sql)
    return query


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
@pytest.mark.parametrize("sizes", [(10, 8), (8, 10), (9, 9)])
def test_the_queries_find_the_rule_in_either_order_of_the_sizes(sizes, alternative):
    rule = critval.critical("mann-whitney", sizes, alternative=alternative)
    for query in *_blocks("format.md", "sql"), _r_as_sql():
        assert query.count("(10, 8)") == 2
        asked = query.replace("(10, 8)", str(sizes)).replace("two-sided", alternative)
        assert duckdb.sql(asked).fetchall() == [(rule.lower, rule.upper)]


def test_the_reference_is_current():
    page = PAGES["reference.md"].read_text(encoding="utf-8")
    assert page == write_reference.page(), "run scripts/write_reference.py"
    assert set(re.findall(r"^### (\w+)", page, re.MULTILINE)) == set(critval.__all__) - {"__version__"}


@pytest.mark.parametrize("name", sorted(set(critval.__all__) - {"__version__"}))
def test_the_reference_names_every_argument_field_and_method(name):
    found = getattr(critval, name)
    entry = write_reference.page().split(f"\n### {name}\n")[1].split("\n### ")[0]
    names = [label for label, _ in inspect.getmembers(found, inspect.isfunction) if label != "to_dict"]
    if inspect.isfunction(found):
        names += inspect.signature(found).parameters
    elif dataclasses.is_dataclass(found):
        names += [field.name for field in dataclasses.fields(found)]
    assert {each for each in names if each[0] != "_"} <= set(re.findall(r"\w+", entry))


@pytest.mark.parametrize("name", write_reference.IN_FULL)
def test_the_reference_has_every_word_about_the_shared_arguments(name):
    section = inspect.getdoc(getattr(critval, name)).split("Parameters\n---")[1].split("Returns\n---")[0]
    words = iter(re.findall(r"\w+", write_reference.page().split(f"\n### {name}\n")[1].split("\n### ")[0]))
    assert all(word in words for word in re.findall(r"\w+", re.sub(r" : .*", "", section)))


def test_the_readme_counts_the_statistics_and_cites_this_version():
    readme = PAGES["README.md"].read_text(encoding="utf-8")
    assert f"[{len(LISTED)} statistics]" in readme
    assert f"version {critval.__version__}." in readme
    assert f"\nversion: {critval.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["statistics.md", "limits.md"])
def test_the_generated_tables_are_current(name):
    page = PAGES[name].read_text(encoding="utf-8")
    stale = page.replace("| `lehmann` |", "| `stale` |", 1)
    assert stale != page
    assert list_statistics.current(name, stale) == page, "run scripts/list_statistics.py"


def test_the_refusal_is_as_shown(command):
    (block,) = _blocks("limits.md", "text")
    line, *shown = block.splitlines()
    assert command(*shlex.split(line)[2:]).err.strip() == " ".join(shown)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    for link in re.findall(r"\]\(([^)#]+)[^)]*\)", PAGES[page].read_text(encoding="utf-8")):
        assert (PAGES[page].parent / link).exists(), link


def test_the_readme_lists_every_page():
    linked = re.findall(r"\(docs/(\w+\.md)\)", PAGES["README.md"].read_text(encoding="utf-8").split("## Manual")[1])
    assert sorted(linked) == sorted(set(PAGES) - {"README.md"})


def test_links_lead_to_headings():
    for path in PAGES.values():
        for link, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", path.read_text(encoding="utf-8")):
            text = (path.parent / (link or path.name)).read_text(encoding="utf-8")
            headings = re.findall(r"^#+ (.*)", text.lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings], (path.name, anchor)


def _stated(name):
    """A statistic's row in the manual's first table of limits, by the heads of the columns."""
    lines = PAGES["limits.md"].read_text(encoding="utf-8").splitlines()
    heads, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("| "))
    return dict(zip(heads, next(row for row in rows if f"`{name}`" in row[0]), strict=True))


def _integer(figure):
    return int(figure.replace(",", ""))


@pytest.mark.parametrize("name", NAMES)
def test_the_shipped_table_reaches_the_stated_size(name):
    stated = _stated(name)["shipped"]
    assert (stated != "–") == (ROOT / f"tables/{name}.parquet").exists()
    if stated != "–":
        rows = sizes_in(name, critval.table(name))
        if name == "kruskal-wallis":  # Three equal groups go further.
            assert [200] * 3 in map(list, rows)
            rows = [sizes for sizes in rows if min(sizes) <= 40]
        held = {max(sizes[:2] if name == "fisher" else sizes) for sizes in rows}  # Its third size is the successes.
        assert held & {_integer(stated), _integer(stated) + 1} == {_integer(stated)}


@pytest.mark.parametrize("name", TABULATED)
def test_a_build_may_reach_the_stated_size_and_no_further(name, monkeypatch):
    """With no memory to work in, nothing is computed, and the refusal tells whether the size was allowed."""
    monkeypatch.setenv("CRITVAL_MEMORY_GB", "0.001")
    largest = _integer(_stated(name)["built"])
    for size in largest, largest + 1:
        with pytest.raises(critval.LimitError) as refusal:
            critval.compute_table(name, size, **ORACLES[name].parameters)
        assert ("past the limit" in str(refusal.value)) == (size > largest)


@pytest.mark.parametrize("name", TABULATED)
def test_a_look_up_is_refused_just_past_the_stated_limit(name):
    oracle, limit = ORACLES[name], _stated(name)["limit of a look-up"]
    within, past = [], [*oracle.past_limit, oracle.huge or [10**9 + 3, *[10**9] * (len(oracle.example) - 1)]]
    if simple := re.match(r"(?:each size|n) up to (\d+(?:,\d{3})*)(?:$|;|, and α)", limit):
        within.append([_integer(simple[1])] * len(oracle.example))
        past.append([_integer(simple[1]) + 1] * len(oracle.example))
    if equal := re.match(r"(two|equal|three) (?:samples|groups) of (?:up to )?([\d,]*\d)", limit):
        count = 3 if equal[1] == "three" else 2
        within.append([_integer(equal[2])] * count)
        past.append([_integer(equal[2]) + 1] * count)
    for pattern in r"at ([\d,]+) × ([\d,]*\d)", r"a sample of (\d+), one of ([\d,]*\d)":
        within += [list(map(_integer, pair)) for pair in re.findall(pattern, limit)]
    assert all(internals.within_limit(name, sizes, **oracle.parameters) for sizes in within)
    for sizes in past:
        with pytest.raises(critval.LimitError, match=f"past the limit of {name}"):
            critval.critical(name, sizes, **oracle.parameters)


def _reach_rows():
    section = PAGES["limits.md"].read_text(encoding="utf-8").split("\n## Tests on data\n")[1].split("\n#")[0]
    return re.findall(r"^\| `([a-z-]+)` \| (\d+) \| (.*) \|$", section, re.MULTILINE)


@pytest.mark.parametrize(("name", "samples", "sizes"), _reach_rows())
def test_a_test_is_exact_as_far_as_the_manual_says(name, samples, sizes):
    """The largest sizes take long even to plan, and are left to the benchmark."""
    assert (name, int(samples)) in exact_sizes.TESTS
    for ties, size in zip(exact_sizes.TIES, sizes.split(" | "), strict=True):
        assert exact_sizes.is_exact_at(name, int(samples), min(600, _integer(size.rstrip("+"))), ties, seeds=1), ties


def test_each_job_is_where_the_developers_page_says():
    page = PAGES["development.md"].read_text(encoding="utf-8")
    for path in re.findall(r"`((?:_[a-z]+|scripts|tests|templates)/[\w/.]*)`", page):
        assert (ROOT / "generator/critval" / path if path[0] == "_" else ROOT / path).exists(), path
    jobs = re.findall(r"^\| [^|]+ \|[^`|]*`(_[\w/]+\.py)`[^|]*\| `(\w+)`", page, re.MULTILINE)
    assert len(jobs) >= 5
    for path, name in jobs:
        source = (ROOT / "generator/critval" / path).read_text(encoding="utf-8")
        assert re.search(rf"^(def |class )?{name}\b", source, re.MULTILINE), (path, name)
