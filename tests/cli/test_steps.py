"""The working: each line's arithmetic holds, and the last arrives at the statistic's plain definition."""

import json
import math
import random
import re
from itertools import pairwise

import pytest

from critval._inference.run_test import analyse_samples
from critval._inference.steps import steps_of
from critval._statistics import STATISTICS
from critval._statistics.methods import Settings
from listing import NAMES
from oracles import ORACLES
from oracles.record import Ties

WORKED = (
    "mann-whitney", "rank-sum", "signed-rank", "sign", "runs", "median", "ks-two-sample", "kruskal-wallis",
    "jonckheere", "friedman", "page", "spearman", "kendall", "ansari-bradley", "mood", "fisher", "chi-square",
)  # fmt: skip
AS_PYTHON = str.maketrans({"−": "-", "×": "*", "²": "**2", "³": "**3", "√": "sqrt"})


def evaluated(line):
    """The value of each side of the line's equations that holds figures alone."""
    sides = [side for side in re.split(" [=≈] ", line)[1:] if re.fullmatch(r"[\d.()+−×/²³√ ]+|[\d.]+e−\d+", side)]
    return [eval(side.translate(AS_PYTHON), {"sqrt": math.sqrt}) for side in sides]


def arrived_at(lines):
    """The last figure before the look-up, once every line has been checked."""
    for line in lines[:-3]:
        for left, right in pairwise(evaluated(line)):
            assert left == pytest.approx(right, rel=1e-5), line
    return evaluated(lines[-4])[-1]


def steps(command, name, *samples, flags=()):
    typed = [part for sample in samples for part in ("--data", " ".join(map(str, sample)))]
    return json.loads(command("test", name, *typed, *flags, "--steps", "--json").out)


@pytest.mark.parametrize("tied", [False, True], ids=["untied", "tied"])
@pytest.mark.parametrize("name", NAMES)
def test_the_figures_add_up_to_the_oracles_statistic(name, tied):
    oracle, rng = ORACLES[name], random.Random(name)
    tied = tied and oracle.ties is not Ties.REFUSED
    for sizes, parameters in [case for case in oracle.cases if sum(case[0]) >= 3][-8:]:
        for alternative in oracle.tails:
            samples, options = oracle.design.draw(rng, sizes, tied, **parameters), oracle.options | parameters
            analysis = analyse_samples(name, samples, alternative, Settings.read(0.05, "auto", True, None, 0), options)
            result, (working,) = analysis.result, steps_of(analysis, list("abcdefghijkl")[: len(samples)])
            if len(working.lines) == 1:
                assert result.pvalue == 1
                continue
            broken = tied and oracle.ties is Ties.LEAST_FAVOURABLE
            expected = result.statistic if broken else oracle.value(samples, alternative, **parameters)
            if name in WORKED and not broken:
                assert working.table
                assert not working.lines[-4].startswith("Here")
                assert arrived_at(working.lines) == pytest.approx(float(expected), rel=1e-5)
            else:
                shown = re.split(" [=≈] ", working.lines[-4])[-1].replace("−", "-")
                assert float(shown) == pytest.approx(float(expected), rel=1e-5)
            assert working.lines[-2] == f"{result.rule}."


def test_the_table_has_mid_ranks_and_the_shifted_values(command):
    (working,) = steps(command, "mann-whitney", [0.3, 0.5], [0.2, 0.1], flags=["--mu", "0.1"])["steps"]
    assert [row[::2] for row in working["table"][1:]] == [["0.1", "1"], ["0.2", "2.5"], ["0.2", "2.5"], ["0.4", "4"]]
    assert "For sample 1, R₁ = 2.5 + 4 = 6.5" in working["lines"]


@pytest.mark.parametrize(("zeros", "ranks"), [("drop", "1.5 none 1.5 3"), ("pratt", "2.5 none 2.5 4")])
def test_differences_are_exact_and_zeros_have_no_rank(command, zeros, ranks):
    found = steps(command, "signed-rank", [7.1, 2, 0, "inf"], [6.2, 2, 0.9, 1], flags=["--zeros", zeros])
    *_, differences, shown = zip(*found["steps"][0]["table"][1:], strict=True)
    assert (differences, " ".join(shown)) == (("0.9", "0", "−0.9", "∞"), ranks)


@pytest.mark.parametrize("name", WORKED[:-2])
def test_large_data_give_the_sums_alone(command, name):
    rng = random.Random(name)
    spread, size = (10**6, 70) if name == "runs" else (500, 52 if STATISTICS[name].design.matched else 28)
    samples = [[rng.randrange(spread) for _ in range(size)] for _ in range(2)]
    found = steps(command, name, *samples, flags=["--approximate"])
    (working,) = found["steps"]
    assert not working["table"]
    assert "more than 50 rows" in working["lines"][0]
    assert arrived_at(working["lines"]) == pytest.approx(found["statistic"], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "samples", "flags"),
    [
        ("chi-square", [[14, 3, 5, 2]], ["--counts", "--probabilities", "9:3:3:1"]),
        ("chi-square", ["aabbbc"], ["--cells", "5"]),
        ("runs", ["HHTHTTTH"], []),
        ("runs", [[5, 1, 7, 8, 2, 4, 9]], []),
        ("median", [[1, 2, 5], [3, 7, 8], [4, 9, 9]], []),
        ("sign", [[1, 2, 5, 7]], ["--mu", "2"]),
        ("ks-one-sample", [[0, 1, 1]], ["--distribution", "0=0.5,1=0.5"]),
    ],
)
def test_other_forms_of_data(command, name, samples, flags):
    found = steps(command, name, *samples, flags=flags)
    assert arrived_at(found["steps"][0]["lines"]) == pytest.approx(found["statistic"], rel=1e-5)


def test_each_part_of_a_combined_test_is_worked(command):
    assert len(steps(command, "hunt-integer", [1, 4, 6], [2, 3, 8, 9])["steps"]) == 2


@pytest.mark.parametrize(
    ("name", "samples", "flags", "words"),
    [
        ("pitman", [[1, 2, 6], [3, 4]], ["--mu", "1"], "For sample 1 less 1, the mean = 2"),
        ("median", [[1, 2], [3, 4], [5, 6]], [], "X² is Σ(O − E)²/E"),
        ("ks-one-sample", [[0, 1, 1]], ["--distribution", "0=1/2,1=1/2"], "F a discrete one"),
        ("sign", [[1, -2, -3]], [], "1 is positive and 2 negative"),
    ],
)
def test_the_words_fit_the_form_of_the_test(command, name, samples, flags, words):
    assert words in str(steps(command, name, *samples, flags=flags))
