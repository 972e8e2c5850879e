"""The tests of an r × c table of counts: against enumeration and R, and from each form of data."""

import json
import math
import pickle
import random
from fractions import Fraction
from unittest import mock

import numpy as np
import pandas as pd
import pytest

import critval
from critval import run_test
from critval._kernels.compiling import COMPILE_VARIABLE, Kernel
from critval._kernels.table_network import follow_arcs
from critval._laws import two_way
from critval._laws.route import NO_ROUTE
from frozen_values import FROZEN_FOLDER
from oracles import two_way as oracle

FROZEN = json.loads((FROZEN_FOLDER / "tables.json").read_text())["tables"]
ORDERS = {"fisher": two_way.by_probability, "chi-square": two_way.by_pearson}
ROWS = [[2, 3, 1], [4, 5, 0]]
both = pytest.mark.parametrize("name", ORDERS)


def drawn(shape, n, seed):
    """Some have a strong association, and none has an empty row or column."""
    rng = np.random.default_rng([*shape, seed])
    while True:
        table = rng.multinomial(n, rng.dirichlet([0.4 + seed % 3] * math.prod(shape))).reshape(shape)
        if table.sum(axis=0).all() and table.sum(axis=1).all():
            return table.tolist()


def counted(name, table, wait=4e9):
    return two_way.network(np.array(table), ORDERS[name], wait).build().tail(1, Fraction(0))


@both
@pytest.mark.parametrize(
    ("shape", "n"), [((2, 3), 70), ((2, 6), 18), ((5, 2), 20), ((3, 3), 18), ((3, 5), 11), ((4, 4), 9), ((5, 5), 7)]
)
def test_by_enumeration(name, shape, n):
    for seed in range(6):
        table = drawn(shape, n, seed)
        truth, result, chance = oracle.pvalue(name, table), run_test(name, *table, counts=True), counted(name, table)
        assert abs(Fraction(chance.mass, chance.total) - truth) <= Fraction(chance.slack, chance.total)
        assert (result.pvalue, result.method) == (pytest.approx(float(truth), rel=1e-12), "exact")
        assert result.effect_size == pytest.approx(math.sqrt(oracle.pearson(table) / n / (min(shape) - 1)))


@both
@pytest.mark.parametrize(
    "table",
    [[[3, 1, 0], [0, 3, 1], [1, 0, 3]], [[2, 2, 2], [2, 2, 2]], [[6, 0, 0, 1], [0, 3, 5, 1]], [[9, 4, 5], [3, 8, 7]]],
)
def test_tied_tables_count_and_a_level_equal_to_p_rejects(name, table):
    truth = oracle.pvalue(name, table)
    assert run_test(name, table, counts=True).pvalue == float(truth)
    if truth < 1:
        assert run_test(name, table, counts=True, alpha=truth).reject
        assert not run_test(name, table, counts=True, alpha=truth - Fraction(1, 10**30)).reject


@pytest.mark.parametrize("half", [300, 3000])
def test_tables_that_nearly_tie_are_told_apart(half):
    """1² + 9² + 10² = 5² + 6² + 11², and so for fourth powers: the probabilities agree to 8 figures, and to 13."""
    likelier, rarer = ([[half + d for d in gaps], [half - d for d in gaps]] for gaps in ((1, 9, -10), (5, 6, -11)))
    first, second = (run_test("fisher", table, counts=True) for table in (likelier, rarer))
    assert not (first.is_bound or second.is_bound)
    # Each stands for twelve tables, and those of the likelier are in its tail alone.
    assert first.pvalue - second.pvalue == pytest.approx(12 * float(oracle.probability(likelier)), rel=1e-8)


@pytest.mark.parametrize("case", FROZEN, ids=lambda case: "x".join(map(str, np.shape(case["counts"]))))
def test_agrees_with_r(case):
    fisher, pearson = (run_test(name, case["counts"], counts=True) for name in ORDERS)
    assert (fisher.pvalue, fisher.method) == (pytest.approx(case["fisher"], rel=1e-6), "exact")
    assert (float(pearson.statistic), pearson.method) == (pytest.approx(case["pearson"]), "exact")


@both
def test_the_order_of_rows_and_columns_does_not_matter(name):
    rng = random.Random(0)
    for seed in range(5):
        table = np.array(drawn((4, 4), 36, seed))
        other = table[rng.sample(range(4), 4)][:, rng.sample(range(4), 4)].T
        assert float(counted(name, other)) == pytest.approx(float(counted(name, table)), rel=1e-12)


@both
@pytest.mark.parametrize(("shape", "n"), [((2, 7), 20), ((3, 6), 12), ((4, 5), 8)])
def test_meeting_in_the_middle_by_enumeration(name, shape, n, monkeypatch):
    monkeypatch.setattr(two_way.tuning, "WORTH_MEETING", 0)
    monkeypatch.setattr(two_way.tuning, "NETWORK_SUM", 10**9)
    monkeypatch.setattr(two_way, "follow_arcs", lambda *given: follow_arcs(*given[:3], given[4], given[4]))
    monkeypatch.setattr(two_way._Walk, "_spend", lambda walk, cost: None)
    joined = mock.Mock(wraps=two_way.join)
    monkeypatch.setattr(two_way, "join", joined)
    for seed in range(5):
        table = drawn(shape, n, seed)
        assert float(counted(name, table, 1e15)) == float(oracle.pvalue(name, table))
    assert joined.called


def test_the_network_agrees_with_the_median_tests_count():
    groups = [np.random.default_rng(n).normal(n / 60, size=n) for n in (23, 31, 17, 40, 29, 37)]
    middle = np.sort(np.concatenate(groups))[87]
    table = [[int((group <= middle).sum()), int((group > middle).sum())] for group in groups]
    assert float(counted("chi-square", table)) == pytest.approx(run_test("median", *groups).pvalue, rel=1e-10)


@both
def test_uncompiled_gives_the_same_bits(name, monkeypatch):
    table = np.array(drawn((3, 5), 30, 1))
    compiled = counted(name, table)
    monkeypatch.setenv(COMPILE_VARIABLE, "never")
    monkeypatch.setattr(Kernel, "eager", False)
    for kernel in two_way.fill_column, two_way.follow_arcs, two_way.least_sums:
        monkeypatch.setattr(kernel, "_compiled", None)
    assert counted(name, table) == compiled


def test_a_far_tail_keeps_its_figures_and_one_past_floats_is_a_bound():
    assert run_test("fisher", np.diag([40, 40, 40]), counts=True).pvalue == pytest.approx(
        float(6 * oracle.probability(np.diag([40, 40, 40]).tolist())), rel=1e-10, abs=0
    )
    result = run_test("fisher", [900, 0, 0], [0, 500, 400], counts=True)
    assert result.is_bound
    assert result.reject
    assert 0 < result.pvalue < 1e-300


def test_freeman_and_haltons_statistic_follows_its_definition():
    for table in ROWS, [[70, 3, 120], [64, 0, 63]]:
        rows, columns = oracle.margins(table)
        gamma = 2 * math.pi * sum(rows) ** -2.5 * math.prod(rows) * math.sqrt(math.prod(columns))
        expected = -2 * math.log(gamma * oracle.probability(table))
        assert run_test("fisher", table, counts=True).statistic == pytest.approx(expected, abs=1e-11)


@both
def test_simulation_agrees_with_counting(name):
    table = [[3, 1, 0, 2], [0, 3, 1, 2], [1, 0, 3, 2]]
    exact, simulated = (
        run_test(name, table, counts=True, method=m, replications=20_000) for m in ("exact", "simulated")
    )
    assert simulated.method == "simulated"
    assert simulated.pvalue == pytest.approx(exact.pvalue, abs=4 * simulated.standard_error)
    assert "12 of the 12 cells expect fewer" in " ".join(run_test(name, table, counts=True, method="approximate").notes)


@both
def test_past_exact_reach_it_says_so(name):
    assert two_way.network(np.array(drawn((4, 4), 200, 1)), ORDERS[name], 1e5) is NO_ROUTE
    sparse = run_test(name, drawn((30, 30), 300, 1), counts=True, replications=200)
    huge = run_test(name, [10**10, 10**10, 10**10], [10**10, 10**10 + 10**5, 10**10 - 10**5], counts=True)
    assert (sparse.method, huge.method) == ("simulated", "approximate")
    assert huge.pvalue == pytest.approx(math.exp(-0.5), rel=1e-6)
    assert "more than a few seconds" in " ".join(huge.notes)
    with pytest.raises(critval.LimitError, match="table of counts"):
        run_test(name, drawn((30, 30), 300, 1), counts=True, method="exact")


@both
def test_every_form_of_data_gives_the_same_table(name):
    labels = ["slight", "mild", "severe"]
    samples = [np.repeat(labels, row).tolist() for row in ROWS]
    frame = pd.DataFrame({"pain": samples[0] + samples[1] + [None], "diet": ["A"] * 6 + ["B"] * 10})
    crossed, named = run_test(name, data=frame, value="pain", group="diet"), pd.DataFrame(ROWS, ["A", "B"], labels)
    assert (
        crossed.table == run_test(name, named, counts=True).table == (("A", "B"), tuple(labels), ((2, 3, 1), (4, 5, 0)))
    )
    assert crossed.dropped == 1
    assert crossed.to_dict()["table"] == {"rows": ["A", "B"], "columns": labels, "counts": ROWS}
    assert "  total       6     8       1     15" in str(pickle.loads(pickle.dumps(crossed)))
    for result in (
        run_test(name, *samples),
        run_test(name, *(dict(zip(labels, row, strict=True)) for row in ROWS)),
        run_test(name, np.array(ROWS), counts=True),
    ):
        assert (result.pvalue, result.variant, result.sizes, result.rule) == (81 / 143, "table", (6, 9), None)
        assert "Cramér's V = .33" in result.report()


def test_two_by_two_stays_fishers_and_success_makes_two_columns():
    assert run_test("fisher", [8, 2], [1, 5], counts=True).variant is None
    assert run_test("chi-square", [8, 2], [1, 5], counts=True).pvalue == float(
        oracle.pvalue("chi-square", [[8, 2], [1, 5]])
    )
    assert run_test("fisher", list("abc"), list("aab"), list("ccb"), success="a").table.counts == (
        (1, 2),
        (2, 1),
        (0, 3),
    )


@both
def test_empty_lines_are_left_out_and_one_column_is_flat(name):
    result = run_test(name, [2, 0, 3, 1], [0, 0, 0, 0], [4, 0, 5, 0], counts=True)
    assert (result.pvalue, result.table.rows) == (81 / 143, ("row 1", "row 3"))
    assert "Left out 'column 2'" in " ".join(result.notes)
    flat = run_test(name, [2, 0, 0], [4, 0, 0], counts=True)
    assert (flat.pvalue, flat.reject, flat.effect_size) == (1, False, None)


@both
@pytest.mark.parametrize(
    ("samples", "options", "cause"),
    [
        (ROWS, {}, "look like counts"),
        ([ROWS], {}, "give counts=True"),
        (ROWS, {"counts": True, "alternative": "less"}, "only for large"),
        ([[1, 2, 3], [1, 2]], {"counts": True}, "one length"),
        ([[1, 2, 3], [1, 2, -1]], {"counts": True}, "whole number"),
        ([[0, 0, 0], [0, 0, 0]], {"counts": True}, "no observations"),
        ([list("abab"), list("xyzx")], {}, "no outcome in common"),
        (
            [pd.crosstab(np.array(list("aab")), np.array(list("xyy")), margins=True)],
            {"counts": True},
            "holds the totals",
        ),
        ([np.ones((400, 400))], {"counts": True}, "past the limit"),
    ],
)
def test_bad_input_is_named(name, samples, options, cause):
    with pytest.raises(critval.CritvalError, match=cause):
        run_test(name, *samples, **options)
