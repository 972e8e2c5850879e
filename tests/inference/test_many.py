"""Each row of `run_tests` is what `run_test` gives on that row."""

import math
import random
from decimal import Decimal
from itertools import combinations

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import critval
from critval._inference import batches
from critval._inference import run_tests as many
from critval._statistics import STATISTICS

TOGETHER = [name for name, statistic in STATISTICS.items() if statistic.observes_rows]
KINDS = {
    "distinct": lambda rng: rng.gauss(0, 1),
    "scale": lambda rng: rng.randint(0, 3),
    "decimals": lambda rng: round(0.775 + 0.025 * rng.randint(-6, 6), 3),
    "broken ties": lambda rng: 0.1 * rng.randint(1, 9) - 0.1 * rng.randint(1, 4),
    "awkward": lambda rng: rng.choice([math.inf, -math.inf, 0, 1e-30, 1e20, *range(20), *[1 / 3] * 3]),
}


def assert_rows_agree(name, samples, **options):
    expected = []
    for row in zip(*samples, strict=True):
        try:
            expected.append(critval.run_test(name, *row, **options))
        except critval.CritvalError as error:
            expected.append(error)
    frame = critval.run_tests(name, *samples, **options)
    for row, want, got in zip(zip(*samples, strict=True), expected, frame.itertuples(index=False), strict=True):
        context = (name, row, options)
        if isinstance(want, Exception):
            assert (math.isnan(got.pvalue), got.reject, got.notes) == (True, False, f"Not tested: {want}."), context
            continue
        assert got.pvalue == pytest.approx(want.pvalue, rel=1e-9, abs=0), context
        assert (got.statistic, *got[2:5]) == (float(want.statistic), want.method, want.reject, want.is_bound), context
        assert got[6:-1] == (*want.sizes, want.dropped, want.tied, " ".join(want.notes)), context
        assert want.large_sample_pvalue == (None if math.isnan(got[-1]) else got[-1]), context
        assert want.standard_error == (None if math.isnan(got.standard_error) else got.standard_error), context


def made_up(rng, statistic, kind, rows, size=5):
    fewest, most = statistic.design.samples
    count = rng.randint(fewest, min(most, 3))
    sizes = [size if statistic.design.matched else rng.randint(size - 2, size) for _ in range(count)]
    samples = [
        [[None if row % 3 == 2 and rng.random() < 0.2 else KINDS[kind](rng) for _ in range(n)] for row in range(rows)]
        for n in sizes
    ]
    for sample, n in zip(samples, sizes, strict=True):
        sample += [[1] * n, [None] * n, sample[0][:-1], sample[0][::-1], sample[0][:1]]
    return samples


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", TOGETHER)
def test_rows_that_are_ranked_together(name, kind):
    rng, statistic = random.Random(name + kind), STATISTICS[name]
    choices = {"mu": [0.05, 1, "1/3"], "digits": [0, 1, 2], "zeros": ["pratt"]}
    for turn in range(6):
        options = {each.name: rng.choice(choices[each.name]) for each in statistic.design.options if rng.random() < 0.4}
        if statistic.parameter:
            options["form"] = rng.choice("HS")
        if turn > 3:
            options |= {"method": "approximate" if turn == 4 or name == "sign" else "simulated", "replications": 200}
        alternative, alpha = rng.choice(statistic.tails.alternatives), rng.choice([0.05, 0.1, 0.25, 0.5])
        assert_rows_agree(name, made_up(rng, statistic, kind, 9), alternative=alternative, alpha=alpha, **options)


@pytest.mark.parametrize("name", ["mann-whitney", "signed-rank", "ks-two-sample", "ansari-bradley"])
def test_counts_too_long_for_floats(name):
    assert_rows_agree(name, made_up(random.Random(1), STATISTICS[name], "decimals", 5, size=62))


@pytest.mark.parametrize("size", [10, 22])
@pytest.mark.parametrize("name", ["spearman", "kendall"])
def test_longer_tied_pairings(name, size):
    assert_rows_agree(name, np.random.default_rng(size).integers(0, 3, (2, 12, size)))


@pytest.mark.parametrize("name", [*sorted(set(STATISTICS) - set(TOGETHER)), "hunt-integer"])
def test_every_other_statistic(name):
    rng, statistic = random.Random(name), STATISTICS.get(name, STATISTICS["rank-sum"])
    parameter = statistic.parameter
    value = parameter and (parameter.default or (*parameter.shipped, *parameter.offered)[0])
    examples = [statistic.design.example(statistic.layout.example, value, rng.random) for _ in range(2)]
    samples = [[list(a), list(b), [None] * len(a)] for a, b in zip(*(each.samples for each in examples), strict=True)]
    options = {**examples[0].options, **({parameter.name: value} if parameter else {})}
    if statistic.method == "simulated":
        options |= {"method": "simulated", "replications": 200}
    assert_rows_agree(name, samples, **options)


def test_against_enumeration():
    x, y = np.random.default_rng(0).integers(0, 4, (2, 30, 4))

    def u(first, second):
        return sum((a > b) + (a == b) / 2 for a in first for b in second)

    for a, b, p in zip(x, y, critval.run_tests("mann-whitney", x, y, alternative="less").pvalue, strict=True):
        pool = [*a, *b]
        values = [u([pool[i] for i in c], [pool[i] for i in range(8) if i not in c]) for c in combinations(range(8), 4)]
        assert p == sum(value <= u(a, b) for value in values) / 70


@pytest.mark.parametrize("name", TOGETHER)
def test_untied_rows_share_one_law(name, monkeypatch):
    made, choose = [], batches.choose
    monkeypatch.setattr(batches, "choose", lambda *arguments: made.append(1) or choose(*arguments))
    monkeypatch.setattr(many, "analyse_samples", None)
    assert critval.run_tests(name, *np.random.default_rng(0).normal(size=(2, 200, 6))).pvalue.notna().all()
    assert len(made) <= 1


X = [[0.825, 0.375, 0.9, None, 0.1], [0.3, 0.2, 0.7, 0.5, 0.6]]
Y = [0.775, 0.325, 0.95, 0.2, 0.3]
CONTAINERS = {
    "floats": lambda: np.array(X, float),
    "short floats": lambda: np.array(X, np.float32),
    "objects": lambda: np.array(X, object),
    "masked": lambda: np.ma.masked_equal(np.nan_to_num(np.array(X, float), nan=9), 9),
    "decimals": lambda: [[value and Decimal(str(value)) for value in row] for row in X],
    "generator": lambda: (np.array(row, float) for row in X),
    "frame": lambda: pd.DataFrame(X),
    "nullable": lambda: pd.DataFrame(X).astype("Float64"),
    "mixed": lambda: pd.DataFrame(X).astype({0: np.float32}),
    "series of lists": lambda: pd.Series(X),
    "arrow": lambda: pa.table({str(place): column for place, column in enumerate(zip(*X, strict=True))}),
}


@pytest.mark.parametrize("container", CONTAINERS)
def test_containers_with_one_sample_for_all(container):
    frame = critval.run_tests("signed-rank", CONTAINERS[container](), Y)
    assert frame.pvalue.tolist() == [critval.run_test("signed-rank", row, Y).pvalue for row in X]
    assert (frame.tied[0], frame.dropped[0]) == (3, 1)


def test_labels_and_axis():
    x = pd.DataFrame(X, index=pd.Index(["a", "b"], name="gene"))
    frame = critval.run_tests("mann-whitney", x, Y)
    pd.testing.assert_index_equal(frame.index, x.index)
    pd.testing.assert_frame_equal(critval.run_tests("mann-whitney", x.T, Y, axis=0), frame)
    assert critval.run_tests("mann-whitney", x.iloc[:0], Y).columns.equals(frame.columns)


def test_rows_that_floats_cannot_hold():
    big = 10**17
    rows = [[big + 1, big + 3], ["word", 1], {1: 3, 2: 2}, [1, 2], []]
    assert_rows_agree("mann-whitney", [rows, [[big, big + 2]] * 5])
    assert_rows_agree("mann-whitney", [np.array([[big + 1, big + 3], [1, 2]]), np.array([[big, big + 2], [0, 3]])])
    assert_rows_agree("sign", [np.array([[1, 2, 5], [3, 4, 9]], "m8[D]")], mu=np.timedelta64(2, "D"))


@pytest.mark.parametrize(
    ("samples", "options", "message"),
    [
        ((X, X), {"axis": 2}, "axis must be"),
        ((X, X + X), {}, "same number of tests, not 2 and 4"),
        ((X, X, X), {}, "takes 1 or 2 samples"),
        ((), {}, "needs samples"),
        ((np.zeros((2, 2, 2)),), {}, "one or two dimensions"),
        ((X, [[1, 2]] * 2), {}, "equal length"),
        ((pd.DataFrame(X), pd.DataFrame(X)[::-1]), {}, "label their tests differently"),
        (([[1, 2], [3]],), {"axis": 0}, "of one length"),
        ((X,), {"zeros": "keep"}, "zeros"),
        ((X,), {"mu": "many"}, "mu"),
        ((X,), {"digits": 0.5}, "digits"),
        ((X,), {"colour": 1}, "takes no colour"),
    ],
)
@pytest.mark.parametrize("name", ["sign", "signed-rank"])
def test_bad_calls(name, samples, options, message):
    with pytest.raises(critval.CritvalError, match=message):
        critval.run_tests(name, *samples, **options)
