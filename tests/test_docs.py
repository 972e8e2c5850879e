"""The examples in the README and the manual run, and give what they show."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import duckdb
import pytest

from critval._statistics import STATISTICS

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
    for line, shown in re.findall(
        r"^\$ critval (.*)\n((?:[^$].*\n)*)", "".join(_blocks(page, "console")), re.MULTILINE
    ):
        code, out, err = command(*shlex.split(line))
        assert code == line.startswith("audit"), err
        assert doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out


@pytest.mark.parametrize("page", [page for page in PAGES if _blocks(page, "pycon")])
def test_python(page):
    examples = doctest.DocTestParser().get_doctest("".join(_blocks(page, "pycon")), {}, page, page, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_duckdb_reads_the_tables():
    (query,) = _blocks("README.md", "sql")
    assert duckdb.sql(query).fetchall() == [(17, 63)]


def test_links_lead_to_files():
    for path in PAGES.values():
        for link in re.findall(r"\]\(([^)#]+)[^)]*\)", path.read_text(encoding="utf-8")):
            assert (path.parent / link).exists(), (path.name, link)


def test_the_stated_limits_are_the_real_ones():
    rows = {
        line.split("`")[1]: line
        for line in reversed(PAGES["statistics.md"].read_text(encoding="utf-8").splitlines())
        if line.startswith("| `")
    }
    for name, statistic in STATISTICS.items():
        assert rows[name].endswith(
            f"| {statistic.grid_limit:,} | {statistic.limit} |" if statistic.tabulated else f"{statistic.limit} |"
        )
