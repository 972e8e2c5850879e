"""What the page computes, against the package on generated data."""

import random
import re
import shlex
from fractions import Fraction

import pytest

import critval
from browsing import ask, p_of, rows_of, texts
from critval._laws.spearman_counts import LARGEST

ALTERNATIVES = ("two-sided", "less", "greater")
#: The largest size to draw, and whether the samples are matched.
DRAWN = {
    "mann-whitney": (25, False),
    "rank-sum": (12, False),
    "ks-two-sample": (25, False),
    "runs": (20, False),
    "signed-rank": (40, True),
    "sign": (40, True),
    "spearman": (9, True),
    "kendall": (9, True),
}


def _column(values):
    return "\n".join(map(str, values))


def _samples(rng, sizes, scale):
    """Tenths, so that differences tie as decimals and not as floats. Without a `scale` nothing ties."""
    if scale:
        return [[(rng.randrange(scale) + 70 + shift) / 10 for _ in range(size)] for shift, size in enumerate(sizes)]
    return [[value / 10 for value in rng.sample(range(10**7), size)] for size in sizes]


def _agrees(page, name, samples, alternative, alpha=0.05, **options):
    expected = critval.run_test(name, *samples, alternative=alternative, method="exact", **options)
    boxes = dict(zip("xy", map(_column, samples), strict=False))
    if len(samples) > 2:
        boxes = {"x": "\n".join(f"G{k}: {', '.join(map(str, sample))}" for k, sample in enumerate(samples))}
    boxes |= {"roles": "v" * len(samples), "totals": "keep"}
    shown = ask(page, test=name, alternative=alternative, alpha=alpha, **boxes, **options)
    about = name, samples, alternative, shown
    assert shown["method"].startswith("Exact"), about
    assert p_of(shown) == pytest.approx(expected.pvalue, rel=5.1e-4, abs=0), about
    assert (": reject" in shown["decision"]) == (expected.pvalue <= alpha), about
    if expected.pvalue < 1:
        value = re.search(r"= (\S+):", shown["decision"])[1].replace("−", "-")
        assert float(value) == pytest.approx(float(expected.statistic), abs=5.1e-5), about


@pytest.mark.parametrize("name", DRAWN)
def test_on_data_with_and_without_ties(name, page):
    rng, (largest, matched) = random.Random(name), DRAWN[name]
    for scale in (None, 4, 8, 25) * 2:
        m, n = rng.randint(6, largest), rng.randint(6, largest)
        samples = _samples(rng, (m, m if matched else n), scale)
        for alternative in ALTERNATIVES:
            _agrees(page, name, samples, alternative, rng.choice([0.2, 0.1, 0.05]))


@pytest.mark.parametrize(
    ("name", "samples"),
    [
        ("mann-whitney", [[1, 1], [1]]),
        ("rank-sum", [[1, 1], [1]]),
        ("sign", [[0, 0]]),
        ("signed-rank", [[2, 3], [2, 3]]),
        ("runs", [["H", "H", "H"]]),
        ("runs", [[1, 2, 3, 3, 3, 3, 3]]),
        ("runs", [[1, 1], [1]]),
        ("spearman", [[1, 1, 1], [1, 2, 3]]),
        ("kendall", [[1, 2, 3], [1, 1, 1]]),
        ("ks-two-sample", [[1, 1], [1]]),
        ("kruskal-wallis", [[1, 1], [1], [1]]),
        ("friedman", [[1, 2], [1, 2], [1, 2]]),
    ],
)
def test_data_that_do_not_vary_give_the_packages_p(name, samples, page):
    _agrees(page, name, samples, "two-sided")


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_on_other_shapes_of_data(alternative, page):
    rng = random.Random(alternative)
    for name in "sign", "signed-rank":
        _agrees(page, name, _samples(rng, [30], 12), alternative, mu=7.4)
    for sequence in rng.choices("HT", k=40), *_samples(rng, [31], 9), *_samples(rng, [30], None):
        _agrees(page, "runs", [sequence], alternative)
    _agrees(page, "kendall", _samples(rng, [60], None) + _samples(rng, [60], 7), alternative)
    _agrees(page, "spearman", _samples(rng, [LARGEST, LARGEST], None), alternative)


@pytest.mark.parametrize(
    ("name", "sizes", "scale"),
    [
        ("mann-whitney", (60, 60), 300),
        ("mann-whitney", (100, 100), 5),
        ("mann-whitney", (200, 200), None),
        ("signed-rank", (200, 200), 500),
        ("signed-rank", (300, 300), None),
        ("sign", (10_000, 10_000), None),
        ("runs", (5000, 5000), None),
        ("kendall", (300, 300), None),
        ("kendall", (12, 12), 40),
        ("spearman", (12, 12), 40),
        ("ks-two-sample", (500, 500), 300),
        ("kruskal-wallis", (7, 7, 7), None),
        ("kruskal-wallis", (5, 6, 7), 12),
        ("kruskal-wallis", (3, 3, 3, 3), None),
        ("friedman", (40, 40, 40), None),
        ("friedman", (12, 12, 12, 12), None),
        ("friedman", (5, 5, 5, 5, 5), None),
    ],
)
def test_at_the_reach_that_the_manual_states(name, sizes, scale, page):
    _agrees(page, name, _samples(random.Random(1), sizes, scale), "two-sided")


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("mann-whitney", (45, 7)),
        ("rank-sum", (50, 41)),
        ("runs", (60, 300)),
        ("sign", (2000,)),
        ("signed-rank", (210,)),
        ("spearman", (17,)),
        ("kendall", (101,)),
    ],
)
def test_a_typed_statistic_at_a_level_that_is_not_stored(name, sizes, page):
    for alternative in ALTERNATIVES:
        rule = critval.critical(name, sizes, 0.03, alternative)
        question = {"test": name, "sizes": " ".join(map(str, sizes)), "alpha": 0.03, "alternative": alternative}
        for bound in {rule.lower, rule.upper} - {None}:
            shown = ask(page, **question, statistic=bound)
            assert shown["rule"] == re.sub(r"-?\d+/\d+ [=≈] ", "", str(rule))
            assert p_of(shown) == pytest.approx(critval.pvalue(name, sizes, bound, alternative).pvalue, rel=5.1e-4)
            assert ": reject" in shown["decision"]


def test_equality_rejects_and_a_hair_less_does_not(page):
    question = {"test": "mann-whitney", "x": "1 2 3", "y": "4 5 6", "alternative": "less"}
    assert ": reject" in ask(page, **question, alpha="0.05")["decision"]
    assert "do not reject" in ask(page, **question, alpha="0.04999999999999999999")["decision"]


def test_a_value_that_needs_ties_or_was_rounded(page):
    shown = ask(page, test="mann-whitney", sizes="8 10", statistic=17.5)
    assert shown["p"] == " ≤ p ≤ ".join(f"{critval.pvalue('mann-whitney', (8, 10), u).pvalue:.3g}" for u in (17, 18))
    assert "do not reject" in shown["decision"]
    expected = critval.pvalue("spearman", 12, Fraction(84, 143)).pvalue
    assert p_of(ask(page, test="spearman", sizes=12, statistic=0.587)) == pytest.approx(expected, rel=5.1e-4)


@pytest.mark.parametrize(
    ("name", "size"), [("mann-whitney", 400), ("signed-rank", 900), ("spearman", 60), ("kendall", 150)]
)
def test_past_its_reach_it_gives_the_curve_and_says_so(name, size, page):
    samples = _samples(random.Random(name), (size, size), 60)
    for alternative in ALTERNATIVES:
        shown = ask(page, test=name, x=_column(samples[0]), y=_column(samples[1]), alternative=alternative)
        expected = critval.run_test(name, *samples, alternative=alternative, method="approximate")
        assert shown["method"] == "Large-sample approximation"
        assert p_of(shown) == pytest.approx(expected.pvalue, rel=5.1e-3)


def test_a_large_sample_rule_is_the_packages(page):
    for name, sizes in ("mann-whitney", (500, 900)), ("sign", (50_000,)), ("runs", (9000, 8000)):
        rule = critval.critical(name, sizes, method="approximate")
        shown = ask(page, test=name, sizes=" ".join(map(str, sizes)))
        assert re.findall(r"\d+", shown["rule"]) == [str(rule.lower), str(rule.upper)]


def test_the_command_for_long_data_runs_on_the_file_that_the_page_saves(page, command, tmp_path, monkeypatch):
    samples = _samples(random.Random(2), (300, 320), 60)
    shown = ask(page, test="mann-whitney", x=_column(samples[0]), y=_column(samples[1]))
    with page.expect_download() as download:
        page.click("#save-data")
    download.value.save_as(tmp_path / "data.csv")
    monkeypatch.chdir(tmp_path)
    assert f"{critval.run_test('mann-whitney', *samples).pvalue:.4g}" in command(*shlex.split(shown["command"])[1:]).out


@pytest.mark.parametrize("name", [*DRAWN, "kruskal-wallis", "friedman", "fisher"])
def test_the_example_is_drawn_and_described(name, page):
    ask(page, test=name, x="")
    page.click("#example")
    shown = texts(page)
    assert shown["rule"] in page.get_attribute("svg[role=img]", "aria-label")
    assert all(page.locator(f"svg .{part}").count() for part in ("kept", "rejected", "observed"))


@pytest.mark.parametrize(
    ("n", "typed", "decision"),
    [(6, "0.885", ": reject"), (6, "0.886", ": reject"), (6, "-0.828", "do not"), (15, "0.52", "too near"),
     (15, "0.521", ": reject"), (15, "0.60", ": reject"), (15, "0.51", "do not")],
)  # fmt: skip
def test_a_typed_decimal_is_read_as_the_package_reads_it(n, typed, decision, page):
    assert decision in ask(page, test="spearman", sizes=n, statistic=typed)["decision"]


@pytest.mark.parametrize("scale", [None, 2, 4, 9])
def test_groups_and_blocks(scale, page):
    rng = random.Random(scale)
    for k in 2, 3, 3, 4:
        sizes = [rng.randint(2, 9 - 2 * k + (k > 2) * 2) for _ in range(k)]
        _agrees(page, "kruskal-wallis", _samples(rng, sizes, scale), "two-sided")
        _agrees(page, "friedman", _samples(rng, [rng.randint(3, 8)] * k, scale), "two-sided")


@pytest.mark.parametrize(
    ("name", "sizes"), [("kruskal-wallis", (30, 41, 25, 33)), ("friedman", (25,) * 9), ("ks-two-sample", (600, 700))]
)
def test_groups_and_blocks_past_its_reach(name, sizes, page):
    rng = random.Random(name)
    samples = [[rng.randrange(30 if len(sizes) > 2 else 10**9) for _ in range(size)] for size in sizes]
    text = "\n".join(f"G{k}: {', '.join(map(str, sample))}" for k, sample in enumerate(samples))
    shown, expected = ask(page, test=name, x=text), critval.run_test(name, *samples, method="approximate")
    assert shown["method"] == "Large-sample approximation"
    assert p_of(shown) == pytest.approx(expected.pvalue, rel=0.01)
    assert f"= {round(float(expected.statistic), 4)}:" in shown["decision"]


def test_fisher_from_its_four_cells(page):
    rng = random.Random(0)
    for largest, alternative in zip([5, 15, 40, 3000] * 3, ALTERNATIVES * 4, strict=True):
        a, b, c, d = (rng.randint(largest * 4 // 5 * (largest > 40) + k % 2, largest) for k in range(4))
        shown = ask(page, test="fisher", a=a, b=b, c=c, d=d, alternative=alternative)
        expected = critval.run_test("fisher", [a, b], [c, d], counts=True, alternative=alternative)
        assert p_of(shown) == pytest.approx(expected.pvalue, rel=5.1e-4)
    assert "First sample, failures: " in ask(page, test="fisher", a=1, b="2.5", c=3, d=4)["problem"]
    assert ask(page, test="fisher", a=0, b=2, c=0, d=4)["p"] == "p = 1"


@pytest.mark.parametrize("name", ["mann-whitney", "spearman", "kendall"])
def test_sparse_zeros_and_ones_are_counted_at_any_size(name, page):
    x, y = [1] * 12 + [0] * 888, [1] + [0] * 888 + [1] * 11
    if name == "mann-whitney":
        x, y = x[9:400], [0] * 3000 + [1] * 7
    table = [[x.count(1), x.count(0)], [y.count(1), y.count(0)]] if name == "mann-whitney" else [[1, 11], [11, 877]]
    shown = ask(page, test=name, x=_column(x), y=_column(y), alternative="greater")
    expected = critval.run_test("fisher", *table, counts=True, alternative="greater").pvalue
    assert (shown["method"], p_of(shown)) == ("Exact, with ties", pytest.approx(expected, rel=5.1e-4))


def test_a_curve_on_sparse_data_is_called_rough_and_its_far_tail_is_a_bound(page):
    sparse = ask(page, test="spearman", x=rows_of([1, 2, 2] + [0] * 197, [k * 7 % 200 for k in range(200)]))
    assert (sparse["method"], "Few observations" in sparse["warning"]) == ("Rough approximation", True)
    rising = [1, *range(1, 14), 13]
    assert ask(page, test="spearman", x=rows_of(rising, rising))["p"] == "p < 0.000001"


@pytest.mark.parametrize(
    ("question", "finding"),
    [
        ({"test": "mann-whitney"}, "“New” ranks higher: the mean rank is 2.33 in “Old” and 4.67 in “New”."),
        ({"test": "ks-two-sample"}, "“New” has the higher values"),
        ({"test": "sign"}, "Each difference is “Old” minus “New”: 1 positive and 2 negative."),
        ({"test": "signed-rank", "swap": "yes"}, "Each difference is “New” minus “Old”: 2 positive and 1 negative."),
        ({"test": "kendall"}, "“New” tends to fall as “Old” rises."),
        ({"test": "kruskal-wallis"}, "to the lowest: “New” (4.67) and “Old” (2.33)."),
        ({"test": "friedman"}, "to the lowest: “New” (1.67) and “Old” (1.33)."),
        ({"test": "fisher", "a": 1, "b": 3, "c": 4, "d": 1}, "more common in the second sample: 1 of 4 (25%)"),
    ],
)
def test_it_says_which_way_the_data_point(question, finding, page):
    assert finding in ask(page, **question, x=rows_of([1, 2, 5], [9, 8, 4], heads=["Old", "New"]))["finding"]
