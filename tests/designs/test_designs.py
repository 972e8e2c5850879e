"""A new statistic needs no more than its own class: on a grid that is not square, with a parameter's name in use."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

import critval
import internals
from critval import _laws as laws
from critval import _statistics
from critval._designs.blocks import Blocks
from critval._laws.base import Scale
from critval._laws.null import Null
from critval._statistics.base import Case, Observed, Parameter, Statistic
from critval._statistics.records import Extent, Layout


class FirstWins(Statistic):
    """The blocks in which the first treatment is the largest, less `p`."""

    name = "first-wins"
    design = Blocks(reach={2: 9, 4: 5})
    parameter = Parameter("p", int, 3, (3,), "what is taken off")
    text = replace(_statistics.STATISTICS["sign"].text, aliases=())
    extent = Extent(shipped=0, most=9)
    layout = Layout(printed=9, book=9, example=(2, 8))

    def within_limit(self, case):
        return True

    def null(self, case):
        k, b = case.sizes
        return Null(route=lambda _: laws.ratio_series.binomial_series(b, Fraction(1, k)).route(Scale(-case.parameter)))

    def observe(self, data):
        ranks = self.design.ranked(data)
        b, k = ranks.shape
        return Observed([int((ranks[:, 0] == 2 * k).sum()) - data.parameter], Case((k, b), data.parameter))


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    internals.register(monkeypatch, FirstWins())


def test_two_statistics_share_a_flag(command):
    assert json.loads(command("lookup", "first-wins", 2, 9, "--p", 5, "--json").out)["lower"] == -4
    assert json.loads(command("lookup", "binomial", 9, "--p", 0.5, "--json").out)["lower"] == 1


def test_the_grid_is_stored_and_read_back(command, tmp_path, monkeypatch):
    assert command("build", "first-wins", "--alpha", 0.2, "--out", tmp_path).code == 0
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    monkeypatch.delattr(FirstWins, "null")
    table = critval.table("first-wins")
    assert sorted(set(zip(table.k, table.b, strict=True))) == [
        (k, b + 1) for k in (2, 4) for b in range({2: 9, 4: 5}[k])
    ]
    assert (critval.critical("first-wins", (2, 9), 0.2).lower, critval.critical("first-wins", (4, 5), 0.2).upper) == (
        -1,
        1,
    )


def test_negative_bounds_are_printed_and_audited(command, tmp_path):
    printable = critval.printable("first-wins", alphas=[0.2])
    rows = [line.split() for line in printable.render().splitlines()]
    assert ["3", "2", "9", "-1,", "4"] in rows
    assert ["3", "4", "5", "–,", "1"] in rows
    printable.save(tmp_path / "table.csv")
    assert "all agree" in command("audit", "first-wins", tmp_path / "table.csv").out


def test_an_incomplete_block_is_dropped():
    result = critval.run_test("first-wins", [5, 6, None, 9], [1, 2, 3, 4], [2, 7, 1, 1], p=0, alternative="greater")
    assert (result.sizes, result.statistic, result.pvalue) == ((3, 3), 2, 7 / 27)
    assert result.notes == ("Dropped 1 block with a missing value.",)
