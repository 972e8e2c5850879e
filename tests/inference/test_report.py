"""The sentence to paste."""

import datetime as dt
import json
import re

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


def _claim(name, *samples, **options):
    """The sentence up to its figures, without what it says of each sample."""
    sentence = re.sub(r" \((Mdn|m =|\d+ of)[^)]*\)", "", critval.run_test(name, *samples, **options).report())
    return re.split(r", \S+ = ", sentence)[0]


@pytest.mark.parametrize("name", ["sign", "signed-rank"])
@pytest.mark.parametrize(
    ("samples", "options", "claim"),
    [
        ([X], {"mu": 2.5}, "no significant evidence that sample 1 tends to be larger or smaller than 2.5"),
        ([Y], {"mu": -1, "alternative": "greater"}, "significant evidence that sample 1 tends to be larger than −1"),
        ([Y], {"alternative": "less"}, "no significant evidence that sample 1 tends to be smaller than 0"),
        ([X, Y[:4]], {}, "no significant evidence that sample 1 tends to be larger or smaller than sample 2"),
        ([X, X], {}, "no significant evidence that sample 1 tends to be larger or smaller than sample 2"),
        (
            [X * 2, Y[:4] * 2],
            {"mu": 1},
            "significant evidence that sample 1, less 1, tends to be smaller than sample 2",
        ),
    ],
)
def test_the_claim_fits_one_sample_or_pairs(name, samples, options, claim):
    assert _claim(name, *samples, **options).endswith(f") gave {claim}")


def test_the_sentence_says_what_became_of_zeros():
    values = [0, 0, 1, 2, 3, -4]
    assert "(two-sided, exact; 2 zero differences dropped)" in _claim("sign", values)
    assert "; 2 zero differences dropped)" in _claim("signed-rank", values)
    assert "; 2 zero differences ranked by Pratt's method)" in _claim("signed-rank", values, zeros="pratt")


def test_a_one_sided_test_claims_only_its_own_direction():
    samples = [100], [*range(40), 10**6]  # Only 2 of the 42 divisions give as large a d, which is negative.
    assert _claim("pitman", *samples, alternative="greater").endswith(
        "gave significant evidence that sample 1 tends to be larger than sample 2"
    )
    assert "the mean of sample 1 is below that of sample 2." in str(critval.run_test("pitman", *samples))


NARROW, WIDE = range(8, 14), [0, 1, 2, 3, 20, 21, 22, 23]


@pytest.mark.parametrize(
    ("name", "samples", "claim"),
    [
        ("ansari-bradley", [NARROW, WIDE], "sample 1 tends to be less spread out than sample 2"),
        ("mood", [WIDE, NARROW], "sample 1 tends to be more spread out than sample 2"),
        ("hunt-variance", [NARROW, WIDE], "the first sample tends to be less spread out"),
        ("median", [range(8), range(8, 16)], "sample 1 tends to be smaller than sample 2"),
        ("runs", ["ab" * 8], "there are too many runs (the two kinds alternate)"),
        ("jonckheere", [[7, 8, 9], [4, 5, 6], [1, 2, 3]], "the values tend to fall from group to group"),
        ("kendall", [range(6), range(6, 0, -1)], "sample 2 tends to fall as sample 1 rises"),
        ("fisher", [[0] * 6, [1] * 6], "the chance of success in sample 1 is below that in sample 2"),
    ],
)
def test_a_two_sided_test_that_rejects_says_which_way(name, samples, claim):
    assert _claim(name, *samples).endswith(f"gave significant evidence that {claim}")


def test_small_figures_are_not_shown_as_zero():
    assert "difference of means = −4.00e−08" in critval.run_test("pitman", [1e-8, 3e-8], [5e-8, 7e-8]).report()
    balanced = critval.run_test("linear-rank", [1, 6], [2, 3, 4, 5], scores="van-der-waerden")
    assert "L = 0.00, z = 0.00" in balanced.report()


def test_mu_is_in_the_unit_of_the_data():
    waits = [dt.timedelta(minutes=minutes) for minutes in range(2, 9)]
    assert _claim("sign", waits, mu=dt.timedelta(minutes=1)).endswith("larger than 60 seconds")
    days = [dt.date(2020, 1, day) for day in range(2, 9)]
    assert _claim("sign", days, mu=dt.date(2020, 1, 1)).endswith("larger than 2020-01-01")
    assert "sample 2, with 2 taken from the first, gave" in _claim("ks-two-sample", X, Y, mu=2)


def test_the_median_test_names_its_quantile():
    assert "split at the 0.25 quantile" in _claim("median", X, Y, q=0.25)
    assert "differ in their 0.25 quantile, X²(2) = " in critval.run_test("median", X, Y, X, q=0.25).report()
