"""The sentence to paste."""

import json

import pandas as pd
import pytest

import critval
from critval._inference.report import p_phrase

X, Y = [1, 2, 3, 5], [4, 6, 7, 8, 9]


def test_the_whole_sentence():
    assert critval.run_test("mann-whitney", X, Y).report("markdown") == (
        "The Mann-Whitney test (two-sided, exact) gave significant evidence that sample 1 (*Mdn* = 2.5, *n* = 4) "
        "tends to be smaller than sample 2 (*Mdn* = 7, *n* = 5), *U* = 1, *z* = −2.20, *p* = .032, "
        r"rank-biserial *r* = −.90, Hodges-Lehmann shift = −4, 95% CI \[−7, −1\]."
    )


def test_no_direction_is_claimed_without_evidence():
    sentence = critval.run_test("mann-whitney", X, Y, alternative="greater", alpha=0.01, method="approximate").report()
    assert "(one-sided, large-sample approximation)" in sentence
    assert "no significant evidence at α = .01" in sentence
    assert sentence.endswith("∞].")


@pytest.mark.parametrize(
    ("p", "alpha", "is_bound", "shown"),
    [
        (0.0004, 0.05, False, "< .001"),
        (0.00096, 0.05, False, "< .001"),
        (0.0504, 0.05, False, "= .0504"),
        (0.04996, 0.05, False, "= .04996"),
        (0.05, 0.05, False, "= .050"),
        (0.0004, 0.0001, False, "= .0004"),
        (0.0011, 0.05, True, "≤ .002"),
        (1e-300, 0.05, True, "< .001"),
        (1.0, 0.05, False, "> .999"),
    ],
)
def test_p_stays_on_its_side(p, alpha, is_bound, shown):
    assert p_phrase(p, alpha, is_bound) == f"*p* {shown}"


def test_names_stay_text():
    result = critval.run_test("mann-whitney", pd.Series(X, name="*a*_{1}\n<b>"), pd.Series(Y, name=r"5% \x & $"))
    assert "*a*_{1} <b> (Mdn" in result.report()
    assert r"\*a\*\_{1} &lt;b&gt; (*Mdn*" in result.report("markdown")
    assert r"5\% \textbackslash{}x \& \$ (\textit{Mdn}" in result.report("latex")
    with pytest.raises(critval.CritvalError, match="format"):
        result.report("pdf")


def test_the_command(command, tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("old,new\n1,4\n2,6\n3,7\n5,8\n,9\n")
    arguments = "test", "mann-whitney", str(path), "--columns", "old", "new"
    sentence = critval.run_test("mann-whitney", pd.Series(X, name="old"), pd.Series(Y, name="new")).report()
    assert command(*arguments, "--report")[1] == sentence + "\n"
    assert "In these data, old tends to be smaller than new." in command(*arguments)[1]
    found = json.loads(command(*arguments, "--json", "--report")[1])
    assert (found["report"], found["effect_size"], found["interval"]["upper"]) == (sentence, -0.9, -1)
    assert [group["name"] for group in found["groups"]] == ["old", "new"]


def test_the_sentence_alone_does_not_hide_what_was_left_out(command, root):
    _, out, err = command("test", "mann-whitney", root / "docs/examples/trial.csv", "--report")
    assert (out.count("\n"), "Dropped 1 missing value." in err) == (1, True)
