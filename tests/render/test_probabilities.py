"""Printed tables of probabilities: every figure against enumeration, and the layouts that readers know."""

import csv
import io
import re
from fractions import Fraction as F

import pytest

import critval
from critval._render.probability_tables import figure
from critval._statistics import STATISTICS
from listing import DISCRETE, ENUMERATED
from oracles import ORACLES
from oracles.record import HIGH, LOW, tail
from readback import TABLES, enumerable, pdf_pages, words

#: The whole numbers that are printed in place of a statistic.
PRINTED_AS = {
    "ks-two-sample": lambda value, m, n: m * n * value,
    "kendall": lambda value, n: value * n * (n - 1) / 2,
    "spearman": lambda value, n: (1 - value) * (n**3 - n) / 6,
}


def _cells(section):
    """What the caption, the stubs and the head say of each figure, and the figure."""
    for block in section.blocks:
        said = dict(re.findall(r"; (\w+) = ([^;]+)", block.caption))
        for row in block.rows:
            said |= {labels[-1]: cell for labels, cell in zip(block.columns[: block.stubs], row, strict=False) if cell}
            for labels, cell in list(zip(block.columns, row, strict=True))[block.stubs :]:
                if cell:
                    yield block.caption, said | dict([labels] if len(labels) == 2 else []), cell


def _shows(printed, chance):
    if printed[0] in "<>":
        return 0 < (chance if printed == "<.0001" else 1 - chance) <= F(1, 20000)
    return abs(F(printed) - chance) <= F(1, 20000) and (F(printed) == 1) == (chance == 1) and F(printed) > 0


@pytest.mark.parametrize(
    ("name", "alternative"), [(name, each) for name in ENUMERATED for each in ORACLES[name].tails]
)  # fmt: skip
def test_every_figure_equals_enumeration(name, alternative):
    (largest, cases, parameters), oracle, design = enumerable(name), ORACLES[name], STATISTICS[name].design
    (section,) = critval.printable(name, largest, None, [alternative], probabilities=True, **parameters)._sections
    cells, seen = list(_cells(section)), 0
    for sizes in cases:
        names = dict(zip(design.stubs(sizes), map(str, design.stub_values(sizes)), strict=True))
        own = [
            cell
            for cell in cells
            if names.items() <= cell[1].items() and len(cell[1].keys() - parameters) == len(names) + 1
        ]
        law = oracle.law(sizes, alternative, **parameters)
        law = type(law)({PRINTED_AS.get(name, lambda value, *_: value)(v, *sizes): c for v, c in law.items()})
        found = set()
        for caption, said, printed in own:
            (written,) = (text for key, text in said.items() if key not in (*names, *parameters))
            (value,) = (
                v
                for v in law
                if abs(v - F(written)) <= F(1, 2 * 10 ** len(written.partition(".")[2]))
                and ("." in written or v == F(written))
            )
            side = LOW if "≤" in caption else HIGH
            assert _shows(printed, tail(law, side, value)), (sizes, written)
            if alternative != "two-sided" and name != "spearman":
                assert (side,) == oracle.tails[alternative]
            found.add(value)
        if own:
            assert len(own) == len(found) == ((len(law) + 1) // 2 if "half is printed" in section.rule else len(law))
            assert "half is printed" in section.rule or not oracle.bounds_sum
        seen += len(own)
    assert seen


@pytest.mark.parametrize(
    ("name", "sizes", "ends"),
    [
        ("mann-whitney", (3, 5), "mn − u"), ("rank-sum", (3, 5), "m(m + n + 1) − t"), ("sign", (5,), "n − s"),
        ("signed-rank", (5,), "n(n + 1)/2 − t"), ("spearman", (5,), "(n³ − n)/3 − x"), ("kendall", (5,), "−s"),
    ],
)  # fmt: skip
def test_the_rule_says_how_to_find_the_other_half(name, sizes, ends):
    assert f" {ends})." in critval.printable(name, 5, probabilities=True)._sections[0].rule
    values = [PRINTED_AS.get(name, lambda value, *_: value)(value, *sizes) for value in ORACLES[name].law(sizes)]
    formula = re.sub(r"(?<=[mn])(?=[n(])", "*", ends[:-1] + "0").replace("−", "-").replace("³", "**3")
    assert eval(formula, {"m": sizes[0], "n": sizes[-1]}) == min(values) + max(values)


@pytest.mark.parametrize("name", DISCRETE)
def test_the_example_is_the_boxed_entry(name):
    (section,) = critval.printable(name, probabilities=True)._sections
    (block,) = (block for block in section.blocks if block.mark)
    (row,) = (row for row in block.rows if row[: block.stubs] == block.mark.stubs)
    assert section.example.entry.endswith(row[block.columns.index(*block.mark.columns)].lstrip("<>"))


def test_an_example_agrees_with_pvalue():
    example = str(critval.printable("mann-whitney", probabilities=True)._sections[0].example)
    one, two = (f"{float(critval.pvalue('mann-whitney', (8, 10), 18, side)):.4f}"[1:] for side in ("less", "two-sided"))
    assert (
        f"P(U ≤ 18) = {one}. That is the one-tailed p-value for showing that the first sample tends to be smaller."
        in example
    )
    assert example.endswith(f"p = {two}.")


@pytest.mark.parametrize(
    ("chance", "places", "printed"),
    [
        (F(1, 20001), 4, "<.0001"), (F(1, 20000), 4, ".0001"), (F(99999, 100000), 4, ">.9999"), (F(1), 4, "1.0000"),
        (F(1, 32), 4, ".0313"), (F(1, 3), 15, "." + "3" * 15), (F(1, 10**400), 1, "<.1"),
    ],
)  # fmt: skip
def test_only_what_is_certain_prints_as_0_or_1(chance, places, printed):
    assert figure(chance, places) == printed


def test_runs_lie_as_swed_and_eisenhart_print_them(command):
    lines = command("render", "runs", "--probabilities", "--max", 4, "--places", 7).out.splitlines()
    assert "Runs test. The distribution of R: P(R ≤ r)" in lines
    assert ["m", "n", *map(str, range(2, 9))] in map(str.split, lines)
    assert ["4", "4", ".0285714", ".1142857", ".3714286", ".6285714", ".8857143", ".9714286", "1.0000000"] in map(
        str.split, lines
    )


@pytest.mark.parametrize("format", ["text", "pdf", "html", "latex", "markdown"])
def test_every_format_holds_the_figures(format):
    text = " ".join(words(format, critval.printable("sign", 16, probabilities=True).render(format)).split())
    assert re.search(r"16 \S*(<|&lt;|less\S*) ?\.0001 \.0003 \.0021 \.0106 \.0384 \.1051 \.2272 \.4018 \.5982", text)


def test_the_long_form_has_numbers_alone_and_names_its_tail():
    rows = list(
        csv.DictReader(io.StringIO(critval.printable(["sign", "spearman"], 16, probabilities=True).render("csv")))
    )
    assert min(float(row["probability"]) for row in rows) > 0
    row = {"table": "sign", "n": "16", "statistic": "S", "value": "0", "tail": "lower", "probability": "1.5e-05"}
    assert row in rows


def test_the_second_volume_has_a_look_up_for_every_discrete_statistic():
    text = " ".join(pdf_pages((TABLES / "critval-probabilities.pdf").read_bytes()))
    assert text.count("is boxed on page") == len(DISCRETE)
    assert not re.search(r"\.0000\b", re.sub(r"1\.0000", "", text))
