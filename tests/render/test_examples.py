"""The worked examples: their figures are the oracles' and the Parquet's, and their entries are marked."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import readback
from critval._inference.question import question_of
from critval._render import examples, rule_tables
from critval._render.sections import printed_plan, rules_of, section
from critval._render.templates import unbroken
from critval._statistics import STATISTICS
from critval._statistics.base import Case
from listing import NAMES, SHIPPED, TABULATED, sizes_in
from oracles import ORACLES
from oracles.fit import STATED

ORDERED = ("jonckheere", "page")


@cache
def chosen(name):
    statistic = STATISTICS[name]
    size = min(statistic.layout.book, max(statistic.layout.example))
    rules = rules_of(printed_plan(statistic, size, [0.05], ["two-sided"]))
    return rules, examples.example_rule(rules)


def last_figure(worked):
    return readback.number(re.findall(r"−?\d*\.?\d+", worked.arithmetic)[-1])


@pytest.mark.parametrize("name", SHIPPED)
def test_an_example_goes_from_its_data_to_the_parquets_decision(name):
    _, rule = chosen(name)
    statistic, case, _ = question_of(rule)
    worked, made = examples.worked_example(rule), examples.made_up(rule)
    value = float(oracle_value(name, made, rule.parameters))
    assert worked.data.startswith(made.text)
    assert last_figure(worked) == pytest.approx(value, rel=1e-5)

    # The example's cell is two-tailed at .05, so an ordered test works it one-tailed at .025.
    alpha, alternative = (0.025, "greater") if name in ORDERED else (0.05, "two-sided")
    assert f"α = {alpha}".replace("0.", ".") in worked.entry
    table = pd.read_parquet(readback.TABLES / f"{name}.parquet", filters=[("alpha", "==", alpha)])
    table = table[table["alternative"] == alternative]
    for key, parameter in rule.parameters.items():
        table = table[table[key] == (parameter if isinstance(parameter, str) else float(parameter))]
    (row,) = table[[tuple(sizes) == case.sizes for sizes in sizes_in(name, table)]].itertuples()
    lower, upper = (float("nan") if pd.isna(bound) else bound for bound in (row.lower, row.upper))
    assert ("we reject" in worked.decision) == (value <= lower + 1e-9 or value >= upper - 1e-9)

    form = statistic.layout.form
    origin, factor = form.line(case.sizes) if form and form.first else (0, 1)
    bounds = [origin + factor * bound for bound in (lower, upper)]
    for figure in worked.entry.partition("gives ")[2].split(" and "):
        slack = 10 ** -len(figure.partition(".")[2]) if "." in figure else 1e-9
        assert any(abs(readback.number(figure) - bound) < slack for bound in bounds)


def oracle_value(name, made, parameters):
    """The oracles take outcomes one by one, and their stated distribution is their own."""
    samples = made.samples
    if "distribution" in made.options:
        samples = [STATED.ppf(getattr(stats, made.options["distribution"]).cdf(samples[0], *made.options["args"]))]
    elif name == "chi-square":
        samples = [[cell for cell, count in enumerate(samples[0]) for _ in range(count)]]
    elif name == "fisher":
        samples = [[1] * successes + [0] * failures for successes, failures in samples]
    elif name in ("sign", "signed-rank"):
        samples = [[x - y for x, y in zip(*samples, strict=True)]]
    elif name == "runs":
        samples = [[place for place, item in enumerate(samples[0]) if item == kind] for kind in (1, 0)]
    elif name == "mcnemar":
        pairs = [(1 - row, 1 - column) for row in (0, 1) for column in (0, 1) for _ in range(samples[row][column])]
        samples = list(zip(*pairs, strict=True))
    return ORACLES[name].value(samples, **parameters)


@pytest.mark.parametrize("name", SHIPPED)
def test_an_examples_entry_is_marked_in_a_table(name):
    rules, rule = chosen(name)
    assert any(block.mark for block in rule_tables.blocks(rules, attained=False, brief=True, marked=rule))


@pytest.mark.parametrize("name", [name for name in NAMES if name not in TABULATED])
def test_an_example_without_a_table_arrives_at_the_oracles_statistic(name):
    statistic = STATISTICS[name]
    made = examples.drawn(statistic, Case(statistic.layout.example))
    expected = float(oracle_value(name, made, {}))
    assert last_figure(examples.example_without_table(statistic)) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", ORDERED)
def test_an_ordered_test_is_worked_one_tailed_at_the_usual_level(name):
    assert "one-tailed α = .05," in section(printed_plan(STATISTICS[name], 6)).example.entry


@pytest.mark.parametrize("name", ["mood", "ansari-bradley", "hunt-variance"])
def test_a_test_of_spread_is_worked_on_samples_with_one_centre(name):
    x, y = examples.made_up(chosen(name)[1]).samples
    assert abs(np.median(x) - np.median(y)) <= 0.1 * (max(x + y) - min(x + y))


def test_the_runs_example_is_one_sequence():
    (sequence,) = examples.made_up(chosen("runs")[1]).samples
    assert set(sequence) == {0, 1}


@pytest.mark.parametrize("name", ["mann-whitney", "rank-sum", "kruskal-range", "friedman-range", "signed-rank"])
def test_no_sum_in_the_working_can_be_taken_for_the_critical_value(name):
    worked = examples.worked_example(chosen(name)[1])
    assert not set(re.findall(r"= (\d+)\.(?!\d)", worked.arithmetic)) & set(worked.entry.partition("gives ")[2].split())


def test_mcnemars_example_uses_the_sign_tests_table():
    worked = examples.example_without_table(STATISTICS["mcnemar"])
    assert worked.entry == "For n = 20 and two-tailed α = .05, the table of the sign test gives 5"
    assert worked.table_of == "sign"


def test_a_line_breaks_in_bracketed_words_but_not_in_a_formula():
    text = "mean mn(m + n + 1)/12 (if even) and √(a b)"
    assert list(unbroken(text)) == ["mean", "mn(m + n + 1)/12", "(if", "even)", "and", "√(a b)"]


def test_a_line_breaks_in_a_long_sample_but_not_in_a_block():
    assert list(unbroken("(1, 2, 3) (1, 2, 3, 4, 5, 6, 7)"))[:3] == ["(1, 2, 3)", "(1,", "2,"]
