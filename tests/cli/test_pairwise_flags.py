"""`critval test --pairwise`."""

import json
import os
import subprocess
import sys

import pytest


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "yields.csv"
    path.write_text("none,low,high\n12,14,19\n14,17,22\n11,16,20\n13,13,24\n15,18,21\n")
    return path


def test_the_table_comes_under_the_result(command, file):
    plain, found = command("test", "kw", file).out, command("test", "kw", file, "--pairwise").out
    assert found.startswith(plain)
    assert found.splitlines()[-1].split() == ["low", "high", "0", "0.007937", "0.02381", "exact", "low", "<", "high"]


def test_a_direction_applies_to_the_pairs_alone(command, file):
    found = json.loads(command("test", "kw", file, "--control", "none", "--alternative", "greater", "--json").out)
    pairs = found.pop("pairwise")
    assert found == json.loads(command("test", "kw", file, "--json").out)
    assert [(row["first"], row["second"]) for row in pairs["rows"]] == [("low", "none"), ("high", "none")]
    assert pairs["rows"][1]["adjusted"] == pytest.approx(2 / 252)


def test_words_of_a_scale_get_the_sign_test(command, tmp_path):
    path = tmp_path / "ratings.csv"
    path.write_text("a,b,c\npoor,fair,good\nfair,poor,good\npoor,good,good\n")
    flags = "--columns a b c --order poor fair good --pairwise --json"
    found = command("test", "friedman", path, *flags.split())
    assert json.loads(found.out)["pairwise"]["test"] == "sign"


def test_other_tests_are_refused(command, file):
    code, out, err = command("test", "sign", file, "--pairwise")
    assert (code, out) == (2, "")
    assert "pairwise comparisons follow" in err


def test_small_work_loads_nothing_heavy(file):
    program = """
import sys
from critval._cli import run
for name in "kruskal-wallis", "friedman":
    for flags in ["--pairwise"], ["--pairwise-test", "dunn"], ["--pairwise-test", "range"]:
        assert run(["test", name, sys.argv[1], *flags]) == 0
assert not {"numba", "pandas", "scipy"} & set(sys.modules)
"""
    environment = {name: value for name, value in os.environ.items() if name != "CRITVAL_COMPILE"}
    done = subprocess.run([sys.executable, "-c", program, file], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
