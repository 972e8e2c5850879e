"""The audit knows a statistic only by its design and layout. These toys share a law that is easy to enumerate."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction as F

import pytest

import internals
from critval import _laws as laws
from critval import _statistics
from critval._designs.base import Size
from critval._designs.blocks import Blocks
from critval._designs.one_sample import OneSample
from critval._designs.pairs import Pairs
from critval._laws.base import HIGH, Scale
from critval._laws.null import Null
from critval._laws.route import known
from critval._statistics.base import Statistic
from critval._statistics.records import Extent, Form, Layout, Mirror
from critval._statistics.tails import LARGE_ONLY, TREND

LARGER = Form("S", lambda sizes: (0, sizes[0]), "S is n × the mean")
DECREASING = Form("Q", lambda sizes: (2 * sizes[0], -2 * sizes[0]), "Q is 2n(1 − the mean)")
SMALLER = Form("W", lambda sizes: (0, F(1, sizes[1])), "W is the count over b", places=3)


def least_rejected(trials, share, p=F(1, 2)):
    """The fewest successes whose upper tail is within the share."""
    chances = [math.comb(trials, k) * p**k * (1 - p) ** (trials - k) for k in range(trials + 1)]
    return next((k for k in range(trials + 1) if sum(chances[k:]) <= F(share)), None)


class MeanSign(Statistic):
    """The mean of n signs, from −1 to 1. Past n = 30 it is approximated."""

    name = "toy"
    design = Pairs()
    tails = TREND
    integer = False
    text = replace(_statistics.STATISTICS["sign"].text, aliases=(), symbol="M")
    extent = Extent(shipped=0, most=9)
    layout = Layout(printed=9, book=9, example=(8,), places=3, mirror=Mirror(HIGH, "minus the upper"))

    def within_limit(self, case):
        return True

    def null(self, case):
        return Null(
            route=lambda _: known(self._law(case)), support=(-1, 1), moments=lambda: (F(0), F(1, case.sizes[0]))
        )

    def _law(self, case):
        (n,) = case.sizes
        if n > 30:
            return self.null(case).approximate(False)
        return laws.enumerated.CountedLaw(range(n + 1), [math.comb(n, k) for k in range(n + 1)], Scale(-n, 2, n))

    def observe(self, data):
        raise NotImplementedError


class Wins(MeanSign):
    """Successes in as many trials as the other sizes add up to, each with chance one over the first size."""

    design = Blocks(reach={2: 9})
    tails = LARGE_ONLY
    integer = True
    layout = Layout(printed=9, book=9, example=(2, 8), form=SMALLER)

    def null(self, case):
        return Null(route=lambda _: known(self._law(case)), support=(0, sum(case.sizes[1:])))

    def _law(self, case):
        k, n = case.sizes[0], sum(case.sizes[1:])
        return laws.enumerated.CountedLaw(range(n + 1), [math.comb(n, j) * (k - 1) ** (n - j) for j in range(n + 1)])


@dataclass(frozen=True, kw_only=True)
class ThreeSizes(OneSample):
    sizes = (Size("m", "First size"), Size("n", "Second size"), Size("s", "Successes"))


@pytest.fixture
def register(monkeypatch):
    def call(statistic, **layout):
        statistic.layout = replace(statistic.layout, **layout)
        internals.register(monkeypatch, statistic)

    return call


@pytest.mark.parametrize("one_sided", [False, True])
@pytest.mark.parametrize(
    ("form", "units", "holds", "printed"),
    [
        (LARGER, "M", "upper", lambda n, k: round((2 * k - n) / n, 3)),
        (LARGER, "M", "lower", lambda n, k: round((n - 2 * k) / n, 3)),
        (LARGER, "S", "upper", lambda n, k: 2 * k - n),
        (LARGER, "S", "lower", lambda n, k: n - 2 * k),
        (DECREASING, "M", "upper", lambda n, k: round((2 * k - n) / n, 3)),
        (DECREASING, "Q", "lower", lambda n, k: 4 * (n - k)),
        (DECREASING, "Q", "upper", lambda n, k: 4 * k),
    ],
)
def test_the_form_and_the_tail_are_detected(audit, register, form, units, holds, printed, one_sided):
    register(MeanSign(), form=form)
    bounds = {n: least_rejected(n, "0.025") for n in range(4, 13)}
    rows = [f"{n},{'-' if k is None else printed(n, k - (n == 12))}" for n, k in bounds.items()]
    found = audit("toy", ["n,.025 one-sided" if one_sided else "n,.05", *rows])
    assert (found["checked"], found["units"], found["holds"]) == (9, units, f"{holds} bounds")
    (fault,) = found["differences"]
    assert (fault["sizes"], fault["verdict"]) == ([12], "liberal")
    assert fault["expected"] == pytest.approx(printed(12, bounds[12]), abs=0.001)
    assert fault["true_level"] == pytest.approx(299 / 4096 * (1 if one_sided else 2))


def test_a_decreasing_form_exchanges_the_tails(audit, register):
    register(MeanSign(), form=DECREASING)
    header = "n,alpha,alternative,lower,upper"
    found = audit("toy", [header, "12,.05,two-sided,8,40", "12,.025,greater,12,", "12,.025,less,,40", "4,.01,less,,"])
    assert found["checked"] == 5
    assert [(d["row"], d["tail"], d["expected"]) for d in found["differences"]] == [(3, "upper", 8)]


def test_minus_one_is_a_value_where_it_is_possible(audit, register):
    register(MeanSign())
    found = audit("toy", ["n,.05", "4,-99", "5,-1", "6,-1", "9,-0.778"])
    assert [(d["sizes"], d["verdict"]) for d in found["differences"]] == [([5], "liberal")]


def test_approximate_cells_are_skipped(audit, register):
    register(MeanSign())
    for lines in ["n,.05", "9,0.778", "40,0.9"], ["n,1", "3,.125", "40,.5"]:
        found = audit("toy", lines)
        assert (found["checked"], found["differences"], [cell["row"] for cell in found["skipped"]]) == (1, [], [3])


@pytest.mark.parametrize("in_w", [False, True])
@pytest.mark.parametrize("stubs", ["k,b", "b,k", "k,n", "N,k", "Subjects,Conditions", "Treatments,Blocks", "n,t"])
def test_blocks_in_either_order_and_a_smaller_form(audit, register, stubs, in_w):
    register(Wins())
    lines = [f"{stubs},.05,.01"]
    for k in 3, 4:
        for b in 6, 7, 8:
            counts = [least_rejected(b, level, F(1, k)) - ((k, b, level) == (4, 7, ".05")) for level in (".05", ".01")]
            sizes = [k if b == 6 else "", b][:: 1 if stubs[0] in "kT" else -1]
            lines.append(",".join(map(str, [*sizes, *(f"{count / b:.3f}" if in_w else count for count in counts)])))
    found = audit("toy", lines)
    assert (found["checked"], found["units"]) == (12, "W" if in_w else "M")
    assert [d["sizes"] for d in found["differences"]] == [[4, 7]]


@pytest.mark.parametrize("top", ["b,k=3,k=4", "n\\k,3,4", "b,3,4"])
def test_blocks_as_a_matrix(audit, register, top):
    register(Wins())
    rows = [f"{b},{least_rejected(b, '.05', F(1, 3))},{least_rejected(b, '.05', F(1, 4))}" for b in (6, 7, 8)]
    found = audit("toy", [top, *rows], "--alpha", 0.05)
    assert (found["checked"], found["differences"]) == (6, [])


def test_three_sizes(audit, register):
    toy = Wins()
    toy.design = ThreeSizes()
    register(toy, form=None)
    right = [least_rejected(trials, ".05", F(1, 3)) for trials in (7, 8, 9)]
    found = audit("toy", ["n,m,Successes,.05", f"4,3,3,{right[0]}", f",,4,{right[1]}", f"5,,4,{right[2] + 1}"])
    assert (found["checked"], [d["sizes"] for d in found["differences"]]) == (3, [[3, 5, 4]])
