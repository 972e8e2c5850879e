"""A stored row answers only the exact level and parameter that it was computed for."""

import pytest

import critval

# P(U ≤ 0) is 1/20 at 3 and 3. The double nearest to this level is 0.05.
UNDER = "0.04999999999999999999999"
# P(X ≤ 0) is 1/4 at n = 2 and p = 1/2, and more for any smaller p.
UNDER_HALF = "0.49999999999999999999999"


def _mann_whitney(alpha):
    printed = critval.printable("mann-whitney", 3, [alpha], ["less"]).render("csv").splitlines()[-1]
    return critval.critical("mann-whitney", (3, 3), alpha, "less").lower, printed.split(",")[4]


def test_shipped_rows_are_not_given_for_a_neighbouring_level():
    assert [_mann_whitney("0.05"), _mann_whitney(UNDER)] == [(0, "0"), (None, "")]


def test_shipped_rows_are_not_given_for_a_neighbouring_parameter():
    for p, upper in ("0.1", 1), ("0.10000000000000000000001", None):
        assert critval.critical("binomial", 1, "0.1", "greater", p=p).upper == upper
        row = critval.printable("binomial", 1, ["0.1"], ["greater"], p=p).render("csv").splitlines()[-1]
        assert row.split(",")[-2] == str(upper or "")


def test_a_built_table_remembers_its_level(command, tmp_path, monkeypatch):
    assert command("build", "mann-whitney", "--max", 3, "--alpha", UNDER, "--out", tmp_path).code == 0
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    assert _mann_whitney("0.05") == (0, "0")
    monkeypatch.setattr("critval._render.sections.whole_table", None)
    assert _mann_whitney(UNDER) == (None, "")


def test_a_built_table_remembers_its_parameter(command, tmp_path, monkeypatch):
    assert command("build", "binomial", "--max", 2, "--alpha", 0.25, "--p", UNDER_HALF, "--out", tmp_path).code == 0
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    assert [critval.critical("binomial", 2, 0.25, "less", p=p).lower for p in ("0.5", UNDER_HALF)] == [0, None]


def test_levels_that_a_table_cannot_tell_apart_are_refused(refused, tmp_path):
    assert "both round to 0.05" in refused("build", "sign", "--alpha", 0.05, "--alpha", UNDER, "--out", tmp_path)
    with pytest.raises(critval.CritvalError, match="both round"):
        critval.printable("sign", 6, [0.05, UNDER])
