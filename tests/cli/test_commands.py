import json
import os
import subprocess
import sys

import pytest

from listing import DISCRETE, SHIPPED
from oracles import ORACLES


def test_a_look_up_reads_as_a_sentence(command):
    out = command("lookup", "Mann_Whitney U", 8, 10, "--alpha", "5%", "--statistic", 17).out.splitlines()
    assert out[0] == "Reject when U ≤ 17 or U ≥ 63 (attained level 0.0434, exact)"
    assert out[-1] == "U = 17: reject."


def test_small_and_approximate_bounds_keep_a_sensible_length(command):
    assert "D ≥ 0.009595 " in command("lookup", "ks-one-sample", 20_000).out
    assert "L ≤ 1.47184 or" in command("lookup", "linear-rank", 6, 6, "--scores", "klotz", "--approximate").out


def test_json_holds_numbers_and_nulls(command):
    rule = json.loads(command("lookup", "ks-two-sample", 10, 10, "--json").out)
    assert [rule[key] for key in ("lower", "upper", "attained", "method")] == [None, 0.7, 30 / 2431, "exact"]
    found = json.loads(command("pvalue", "ks-two-sample", 3, 4, "--statistic", "1/2", "--json").out)
    assert (found["statistic"], found["pvalue"]) == (0.5, 23 / 35)


def test_list_names_every_statistic(command):
    assert set(ORACLES) <= {line.split()[0] for line in command("list").out.splitlines() if line}
    names = [row["name"] for row in json.loads(command("list", "--json").out)["statistics"]]
    assert sorted(names) == sorted(ORACLES)
    assert names == [line.split()[0] for line in command("list").out.splitlines() if line.partition(" ")[0] in ORACLES]


def _look_up(name):
    oracle = ORACLES[name]
    return [
        "lookup",
        name,
        *map(str, oracle.example),
        *(f"--{key}={value}" for key, value in oracle.parameters.items()),
    ]


@pytest.mark.parametrize("name", DISCRETE)
def test_each_bound_may_be_typed_back_as_the_statistic(name, command):
    question = [*_look_up(name)[1:], "--json"]
    rule = json.loads(command("lookup", *question, "--alpha", 0.2).out)
    bounds = [rule[key] for key in ("lower_exact", "upper_exact") if rule[key] is not None]
    assert len(bounds) == len(ORACLES[name].tails["two-sided"])
    for bound in bounds:
        code, out, err = command("pvalue", *question, "--statistic", bound)
        assert code == 0, err
        assert 0 < json.loads(out)["pvalue"] <= 0.2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("lookup mann-witney 3 4", "did you mean mann-whitney"),
        ("lookup wilcoxon 3 4", "mann-whitney, rank-sum or signed-rank"),
        ("lookup ks 3", "ks-two-sample or ks-one-sample"),
        ("lookup runs 0 4", "at least 1"),
        ("lookup runs 2.5 4", "whole number"),
        ("lookup runs -2 4", "at least 1"),
        ("lookup runs 4", "two sizes"),
        ("lookup runs 3 4 --alpha 1", "between 0 and 1"),
        ("lookup runs 3 4 --alpha nan", "alpha"),
        ("lookup runs 3 4 --alternative up", "alternative"),
        ("lookup runs 3 4 --cells 3", "cells"),
        ("lookup runs 3 4 --statistic 70", "cannot be 70"),
        ("lookup runs 3 4 --plot runs.gif", "png"),
        ("lookup lehmann 500 500", "limit"),
        ("lookup chi-square 20", "cells"),
        ("lookup pitman 3 4", "data"),
        ("pvalue mann-whitney 3 4 --statistic 13", "between 0 and 12"),
        ("pvalue mann-whitney 3 4", "--statistic"),
        ("render runs --format odt", "format"),
        ("render runs --max 100000", "limit"),
        ("test sign nowhere.csv --columns a", "nowhere.csv"),
        ("test sign nowhere.csv --group g", "--columns"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_input_gets_one_line(arguments, cause, refused):
    assert cause in refused(*arguments.split())


def test_the_process_exits_2_without_a_traceback(process):
    done = process("lookup", "runs", 0, 0)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (2, b"", 1)


def test_a_narrow_code_page_gets_the_signs_spelt_out(process):
    done = process("lookup", "mann-whitney", 8, 10, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert b"U <= 17 or U >= 63" in done.stdout
    assert b"alpha = 0.05" in done.stdout


def test_a_shipped_look_up_loads_nothing_heavy():
    program = """
import json, sys
from critval._cli import run
for arguments in json.loads(sys.argv[1]):
    assert run(arguments) == 0
sys.exit(sorted({"numba", "pandas", "scipy", "jinja2"} & set(sys.modules)) or 0)
"""
    done = subprocess.run(
        [sys.executable, "-c", program, json.dumps(list(map(_look_up, SHIPPED)))], capture_output=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_a_look_up_draws_in_each_format(ending, start, command, tmp_path):
    command("lookup", "runs", 9, 9, "--statistic", 6, "--plot", tmp_path / f"law.{ending}")
    assert (tmp_path / f"law.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "drawn"),
    [
        ("mann-whitney --columns a b", "observed, 1.5"),
        ("hunt-integer --columns a b", "Hunt's variance test"),
        ("ks-two-sample --columns a b", "band"),
        ("ks-one-sample --columns a --distribution norm --args 2 1", "hypothesised"),
    ],
)
def test_a_test_draws_its_picture(arguments, drawn, command, tmp_path):
    (tmp_path / "data.csv").write_text("a,b\n1,3\n2,5\n3,6\n4,7\n")
    name, *options = arguments.split()
    command("test", name, tmp_path / "data.csv", *options, "--plot", tmp_path / "test.svg")
    assert drawn in (tmp_path / "test.svg").read_text(encoding="utf-8")


def test_without_matplotlib_the_message_says_what_to_install(refused, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert "pip install matplotlib" in refused("lookup", "runs", 9, 9, "--plot", tmp_path / "law.png")
