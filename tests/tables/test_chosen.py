"""Tables at chosen sizes: the same rules as a look-up, at the cost of their own cells."""

import io
import json
import random
from fractions import Fraction as F

import pandas as pd
import pytest

import critval
from critval._statistics import STATISTICS
from critval._tables.chosen import size_list
from listing import DISCRETE, ENUMERATED, sizes_in
from oracles import ORACLES
from oracles.record import HIGH, LOW, tail
from readback import enumerable, pdf_pages

PARAMETERS = {"linear-rank": {"scores": "siegel-tukey"}, "binomial": {"p": 0.3}, "chi-square": {"cells": 3}}


def _csv(command, arguments):
    code, out, err = command("render", *arguments.split(), "--format", "csv")
    assert code == 0, err
    return pd.read_csv(io.StringIO(out), dtype={"sizes": str})


def _blocks(name, **choices):
    return critval.printable(name, alphas=[0.05], **choices)._sections[0].blocks


@pytest.mark.parametrize("share", [0.05, 0.5])
@pytest.mark.parametrize("name", [*DISCRETE, "ks-one-sample"])
def test_any_of_a_grids_cells_have_the_grids_rules(name, share):
    """A few are counted apart, and many are taken from a sweep."""
    largest = {"groups": 3, "blocks": 3}.get(STATISTICS[name].design.kind, 8)
    choices = {"alphas": [0.2, 0.03], **PARAMETERS.get(name, {})}
    whole = critval.compute_table(name, largest, **choices)
    held = list(map(tuple, sizes_in(name, whole)))
    cases = random.Random(name).sample(sorted(set(held)), max(1, int(share * len(set(held)))))
    chosen = critval.compute_table(name, cases=cases, **choices)
    expected = whole[[sizes in cases for sizes in held]].reset_index(drop=True)
    pd.testing.assert_frame_equal(chosen, expected, rtol=1e-9)


@pytest.mark.parametrize("name", ENUMERATED)
def test_chosen_probabilities_equal_enumeration(name):
    _, cases, parameters = enumerable(name)
    for sizes in cases[-2:]:
        rows, law = (
            critval.compute_table(name, cases=[sizes], probabilities=True, **parameters),
            ORACLES[name].law(sizes, **parameters),
        )
        assert rows["count"].tolist() == [str(law[value]) for value in sorted(law)]


@pytest.mark.parametrize(
    ("name", "cases"),
    [
        ("mann-whitney", [(1200, 3), (10, 12)]), ("runs", [(3000, 2500)]), ("signed-rank", [(2500,), (7,)]),
        ("kruskal-wallis", [(4, 5), (2, 2, 2, 2, 2, 2), (2, 70, 3)]), ("fisher", [(700, 600, 90)]),
        ("spearman", [(9,), (60,)]), ("runs-up-down", [(14,), (40,)]), ("jonckheere", [(60, 70, 80), (70, 70, 70)]),
        ("friedman", [(3, 250), (2, 9)]),
    ],
)  # fmt: skip
def test_a_sparse_table_reaches_as_far_as_a_look_up_and_sweeps_nothing(name, cases, monkeypatch):
    rules = {tuple(sizes): critval.critical(name, sizes, 0.05) for sizes in cases}
    if not STATISTICS[name].extent.splittable:
        monkeypatch.setattr(type(STATISTICS[name]), "sweep", None)
    table = critval.compute_table(name, alphas=[0.05], alternatives=["two-sided"], cases=cases)
    rows = dict(zip(map(tuple, sizes_in(name, table)), table.to_dict("records"), strict=True))
    for sizes, rule in rules.items():
        row = rows[STATISTICS[name].design.ordered(sizes)]
        assert (row["upper"], row["method"]) == (float(rule.upper), rule.method)


def test_a_stored_sparse_table_answers_only_for_its_cases(command, tmp_path, monkeypatch):
    flags = ["--case", 9, 6, "--case", 7, 300, "--alpha", 0.03, "--out", tmp_path]
    assert command("build", "mann-whitney", *flags).code == 0
    assert "300" in pdf_pages((tmp_path / "mann-whitney.pdf").read_bytes())[-1]
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    assert set(map(tuple, sizes_in("mann-whitney", critval.table("mann-whitney")))) == {(6, 9), (7, 300)}
    law = ORACLES["mann-whitney"].law((7, 9))
    lower = max(u for u in law if tail(law, LOW, u) <= F(3, 200))
    assert critval.critical("mann-whitney", (7, 9), 0.03).lower == lower
    assert _csv(command, "mann-whitney --sizes 6,7 --sizes 9 --alpha 0.03")["lower"].tolist()[-1] == lower
    monkeypatch.setattr(type(STATISTICS["mann-whitney"]), "null", None)
    assert critval.critical("mann-whitney", (9, 6), 0.03).method == "exact"


def test_a_large_product_is_built_whole_and_printed_in_part(command, tmp_path):
    assert command("build", "runs", "--sizes", "2:100:2", "--alpha", 0.05, "--out", tmp_path).code == 0
    assert len(pd.read_parquet(tmp_path / "runs.parquet")) == 3 * 50 * 51 // 2
    words = " ".join(pdf_pages((tmp_path / "runs.pdf").read_bytes())).split()
    assert "60" in words and "100" not in words


@pytest.mark.parametrize(
    ("text", "values"), [("5:20:5,3", [3, 5, 10, 15, 20]), ("1:10:4", [1, 5, 9]), (" 7 : 9, 8 2", [2, 7, 8, 9])]
)
def test_a_list_of_sizes(text, values):
    assert size_list(text) == values


@pytest.mark.parametrize(
    ("arguments", "cases"),
    [
        ("median --sizes 4,6", [[4, 4], [4, 6], [6, 4], [6, 6]]),
        ("median --sizes 4 --sizes 5,6 --case 9 2", [[4, 5], [4, 6], [9, 2]]),
        ("kruskal-wallis --sizes 2,3 --sizes 2 --sizes 2", [[2, 2, 2], [2, 2, 3]]),
        ("kruskal-range --sizes 2,4", [[2] * 3, [4] * 3, [2] * 4, [4] * 4, [2] * 5, [4] * 5, [2] * 6]),
        ("mathisen-quartiles --sizes 5:9", [[7, 8]]),
        ("fisher --sizes 1 --sizes 1 --sizes 0:5", [[1, 1, 0], [1, 1, 1], [1, 1, 2]]),
    ],
)
def test_the_cases_that_the_flags_name(command, arguments, cases):
    assert sizes_in(arguments.split()[0], _csv(command, f"{arguments} --alpha 0.05")) == cases


def test_a_product_is_a_grid_and_anything_else_a_list():
    (grid,) = _blocks("mann-whitney", cases=[(m, n) for m in (10, 1) for n in (8, 20)])
    assert [labels[-1] for labels in grid.columns] == ["m", "8", "20"]
    assert grid.rows == [("1", "–", "–"), ("10", "17", "55")]
    (listed,) = _blocks("mann-whitney", cases=[(10, 8), (1, 20), (10, 20)])
    assert listed.rows == [("1", "20", "–"), ("8", "10", "17"), ("10", "20", "55")]


def test_unequal_groups_are_never_printed_as_equal():
    (block,) = _blocks("jonckheere", cases=[(60, 70, 80)])
    assert block.rows[0][:3] == ("60", "70", "80")


def test_mathisens_tables_come_from_the_flags(command):
    table = _csv(command, "mathisen-median --case 41 40 --case 1001 1000 --alpha 0.05 --alternative less")
    assert table["lower"].tolist() == [12, 462]
    (point,) = _csv(command, "mathisen-quartiles --case 7 8 --alpha 0.05")["upper"]
    law = ORACLES["mathisen-quartiles"].law((7, 8))
    assert point == pytest.approx(min(c for c in law if tail(law, HIGH, c) <= F(1, 20)), abs=1e-3)


def test_several_values_of_a_parameter(command):
    table = _csv(command, "binomial --sizes 10 --p 0.5,0.3 --p 1/3 --p .3 --alpha 0.05")
    assert table["p"].tolist() == ["0.3", "1/3", "0.5"]
    assert table["upper"].tolist() == [critval.critical("binomial", 10, p=p).upper for p in table["p"]]
    assert critval.compute_table("chi-square", 2, [0.05], cells=[12, 3])["cells"].tolist() == [3, 3, 12, 12]
    captions = [block.caption for block in _blocks("kruskal-wallis", cases=[(3, 3, 3)], form=["S", "H"])]
    assert captions == ["Critical values of S: 3 groups", "Critical values of H: 3 groups"]


@pytest.mark.parametrize(
    ("name", "sizes", "form", "symbol", "entry", "decision"),
    [
        ("friedman", (3, 5), "W", "W", ".640", "W ≥ .640"), ("friedman", (3, 5), "chi2", "χ²", "6.400", "χ² ≥ 6.400"),
        ("ks-two-sample", (5, 5), "mnD", "mnD", "25", "mnD ≥ 25"),
        ("kendall", (6,), "S", "S", "13", "S ≤ −13 or S ≥ 13"),
        ("spearman", (6,), "Σd²", "Σd²", "4", "Σd² ≤ 4 or Σd² ≥ 66"),
    ],
)  # fmt: skip
def test_one_form_of_two(name, sizes, form, symbol, entry, decision):
    table = critval.printable(name, None, [0.05], ["two-sided"], cases=[sizes], form=form)
    ((block,), rule, example) = table._sections[0].blocks, table._sections[0].rule, table._sections[0].example
    assert block.caption.startswith(f"Critical values of {symbol}") and block.rows[0][-1] == entry
    assert f"when {symbol} " in rule and example.decision == f"So reject when {decision}."
    (row,) = json.loads(table.render("json"))["tables"][0]["rows"]
    assert float(entry) == row["lower" if name == "spearman" else "upper"]
    assert not STATISTICS[name].layout.form.alone


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("render runs --sizes 5 --max 9", "not both"), ("render runs --sizes 9:5", "backwards"),
        ("render runs --sizes 1:9:0", "step"), ("render runs --sizes 1,001", "whole numbers"),
        ("render runs --sizes 2.5", "whole numbers"), ("render runs --sizes 5 --sizes 5 --sizes 5", "each of m, n"),
        ("render sign --sizes 5 --sizes 6", "once"), ("render runs --case 5", "two sizes"),
        ("render runs --sizes 0", "at least 1"), ("render runs --sizes 1:99999999999999", "1,000,000"),
        ("render runs --sizes 1:9000", "1,000,000"), ("render lehmann --case 5 5 --case 900 900", "900 × 900"),
        ("render mann-whitney --probabilities --case 900 5000", "limit"),
        ("render t-points --sizes 5", "no sample sizes"),
        ("render spearman --probabilities --case 60", "no exact counts"), ("render friedman --form H", "chi2 or W"),
        ("render sign --form W", "takes no form"), ("render linear-rank --scores 1,2,3", "named scores"),
        ("build --sizes 5", "name of a table"), ("build friedman --probabilities --form W", "for print"),
        ("build friedman --form H", "chi2 or W"), ("build lehmann --case 900 900", "limit"),
    ],
)  # fmt: skip
def test_refusals(refused, arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cause in refused(*arguments.split())
    assert not any(tmp_path.iterdir())


def test_cases_may_be_any_collection():
    pairs = [(3, 4), (5, 6)]
    for cases in pairs, iter(pairs), pd.DataFrame(pairs), pd.DataFrame(pairs).to_numpy():
        assert sizes_in("runs", critval.compute_table("runs", None, [0.1], ["less"], cases=cases)) == [[3, 4], [5, 6]]
    assert len(critval.printable(["sign", "signed-rank"], cases=iter([8, 9]))._sections[1].blocks[0].rows) == 2
    with pytest.raises(critval.CritvalError, match="at least one case"):
        critval.compute_table("runs", cases=[])


@pytest.mark.parametrize("probabilities", [False, True])
def test_a_defined_statistic_is_stored_at_chosen_sizes(tmp_path, probabilities):
    mine, path = critval.define("Gap", statistic=lambda x, y: x[-1] - x[0]), tmp_path / "gap.parquet"
    mine.to_parquet(path, cases=iter([(2, 20), (3, 4)]), probabilities=probabilities)
    assert set(map(tuple, sizes_in("runs", pd.read_parquet(path)))) == {(2, 20), (3, 4)}
