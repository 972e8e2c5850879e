"""What `render` writes as text, the audit reads back, every cell of it, and finds right."""

import json
from functools import cache

import pytest

import critval
from critval._inference.critical_values import exact_rule
from critval._statistics import STATISTICS

FORMATS = [["text"], ["markdown"], ["latex"], ["html"], ["csv", "--grid"]]
TABULATED = [name for name, statistic in STATISTICS.items() if statistic.extent.tabulated]
LARGEST = {"kruskal-wallis": 2, "kruskal-range": 2, "jonckheere": 1, "friedman": 2, "friedman-range": 2, "page": 2}
PARAMETERS = {"linear-rank": ["--scores", "savage"], "binomial": ["--p", "0.3"], "chi-square": ["--cells", 3]}


@pytest.fixture
def read_back(command, tmp_path, monkeypatch):
    """Each rule is looked up once, for all the formats."""
    rule = cache(exact_rule)
    monkeypatch.setattr("critval._audit.bounds.exact_rule", lambda question, alpha, law_of: rule(question, alpha))

    def call(name, *choices):
        assert command("render", *choices, "-o", tmp_path / "table").code == 0
        code, out, err = command("audit", name, tmp_path / "table", "--json")
        assert code == 0, (choices, out, err)
        return json.loads(out)["checked"]

    return call


def check(read_back, name, *choices):
    counts = {read_back(name, *choices, "--format", *kind) for kind in FORMATS}
    assert len(counts) == 1 and min(counts) > 0
    assert read_back(name, *choices, "--format", "csv") > 0
    return counts.pop()


@pytest.mark.parametrize("name", TABULATED)
def test_every_statistic(read_back, name):
    check(read_back, name, name, "--max", LARGEST.get(name, 4), "--alpha", 0.1, *PARAMETERS.get(name, []))


@pytest.mark.parametrize(
    ("choices", "cells"),
    [
        ("runs --max 5 --alpha 0.1 --alpha 0.2 --attained", 70),
        ("rank-sum --max 5 --alpha 0.1 --attained --bare", 40),
        ("mann-whitney --max 14 --alpha 0.05 --attained", 182),
        ("signed-rank --max 9 --bare --title 5%", 36),
        ("spearman --max 6 --alpha 0.1 --alternative less --alternative two-sided --attained", 12),
        ("ks-two-sample --max 4 --alpha 0.2 --alternative less --alternative greater", 64),
        ("median --max 5 --alpha 0.1 --q 0.25 --alternative greater", 25),
        ("kruskal-wallis --max 1 --alpha 0.1 --form S", 3),
    ],
)
def test_other_choices(read_back, choices, cells):
    assert check(read_back, choices.split()[0], *choices.split()) == cells


@pytest.mark.parametrize(("name", "cells"), [("sign", 2), ("runs", 48), ("signed-rank", 2)])
def test_one_statistic_of_several(read_back, name, cells):
    assert check(read_back, name, "sign", "runs", "signed-rank", "--max", 6, "--alpha", 0.1) == cells


@pytest.mark.parametrize("kind", FORMATS)
def test_a_slip_is_found_in_its_row(command, tmp_path, kind):
    text = command("render", "rank-sum", "--max", 5, "--alpha", 0.05, "--bare", "--format", *kind).out
    assert text.count("38") == 1
    (tmp_path / "table").write_text(text.replace("38", "37"), encoding="utf-8")
    (fault,) = json.loads(command("audit", "rank-sum", tmp_path / "table", "--json").out)["differences"]
    assert (fault["sizes"], fault["printed"], fault["verdict"]) == ([5, 5], 37, "liberal")
    assert "38" in text.splitlines()[fault["row"] - 1]


def _every_probability(read_back, name, *choices, formats=FORMATS):
    counts = {read_back(name, name, "--probabilities", *choices, "--format", *kind) for kind in [*formats, ["csv"]]}
    assert len(counts) == 1
    return counts.pop()


@pytest.mark.parametrize("name", [name for name in TABULATED if STATISTICS[name].discrete])
def test_every_table_of_probabilities(read_back, name):
    largest = {"kruskal-wallis": 1, "friedman": 1, "page": 1, "mathisen-quartiles": 8}.get(name, LARGEST.get(name, 4))
    parameters = dict(zip(*[iter(PARAMETERS.get(name, []))] * 2, strict=True))
    table = critval.printable(name, largest, probabilities=True, **{k[2:]: v for k, v in parameters.items()})
    cells = _every_probability(read_back, name, "--max", largest, *PARAMETERS.get(name, []))
    assert cells == len(table.render("csv").splitlines()) - 1


@pytest.mark.parametrize(
    ("choices", "cells"),
    [
        ("sign --sizes 16,40", 30),
        ("binomial --sizes 5 --p 0.05 --p 1/3", 12),
        ("runs --max 2 --alternative less --alternative greater", 12),
        ("ks-two-sample --case 2 3 --alternative less --alternative greater --form D", 6),
        ("kruskal-wallis --case 1 2 2 --form H --form S", 14),
        ("mann-whitney --case 2 3 --case 1 4 --places 9", 7),
        ("spearman --sizes 4 --form rs --decimal comma", 6),
        ("friedman --case 3 7 --form W", 20),
        ("jonckheere --case 1 1 1 1 1 1 --case 1 2", 10),
    ],
)
def test_probabilities_with_other_choices(read_back, choices, cells):
    fragments = [["latex", "--fragment"], ["html", "--fragment"]]
    assert _every_probability(read_back, *choices.split(), formats=FORMATS + fragments) == cells


@pytest.mark.parametrize(("right", "wrong"), [(".0021", ".0022"), (".0003", "<.0001"), ("<.0001", ">.9999")])
def test_a_wrong_probability_is_found(command, tmp_path, right, wrong):
    text = command("render", "sign", "--probabilities", "--sizes", 16, "--grid").out
    (tmp_path / "table.csv").write_text(text.replace(f",{right},", f",{wrong},"))
    code, out, _ = command("audit", "sign", tmp_path / "table.csv")
    assert code == 1 and "1 differs" in out and f"printed {wrong[0].strip('.')}" in out


def test_a_list_of_chosen_cases(read_back):
    assert check(read_back, "runs", "runs", "--case", 5, 9, "--case", 300, 12, "--alpha", 0.05) == 4


def test_a_sheet_of_probabilities_has_lost_its_last_zeros(command, tmp_path):
    assert command("render", "dixon", "--probabilities", "--case", 4, 8, "-o", tmp_path / "d.xlsx").code == 0
    assert "all agree" in command("audit", "dixon", tmp_path / "d.xlsx").out
