"""The papers' own tables, in their layouts, with our values. A dagger marks a difference from the print."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from fractions import Fraction

from critval._common.decimals import level
from critval._common.inputs import GREATER, LESS, TWO_SIDED
from critval._designs.base import Sizes
from critval._inference.critical_values import critical
from critval._inference.distributions import moments
from critval._inference.planning import power
from critval._inference.pvalues import pvalue
from critval._render.formats import typeset
from critval._render.model import DASH, Block, Row, Section, in_fives
from critval._render.printable import printable
from critval._render.probability_tables import PrintedTails, Tail, distribution_list
from critval._render.rule_tables import bare
from critval._statistics import STATISTICS

from . import printed_values as printed

DAGGER = "†"
_MARKED = f"{DAGGER} differs from the text available, a scan in which a single wrong digit may not be the printer's."
_DECIDES = f"{DAGGER} marks an exact point that decides differently from the printed one"
_POWER_SIZES, _REPLICATIONS = (60, 60), 100_000
# The paper gives three places. A simulated power differs if it is this many standard errors further off.
_STANDARD_ERRORS = 3


def _marked(value: object, differs: bool) -> str:
    return (DASH if value is None else str(value)) + (DAGGER if differs else "")


def _three_places(value: Fraction | float) -> str:
    return bare(f"{int(value * 1000 + Fraction(1, 2)) / 1000:.3f}")


def _lehmann_cell(law: PrintedTails, tail: Tail) -> Row:
    sizes, ours = law.question.case.sizes, (tail.written, _three_places(tail.chance))
    theirs = None if sizes == (2, 4) else printed.LEHMANN_ROWS.get(sizes, {}).get(tail.written, ours)
    return tuple(_marked(cell, theirs is None or theirs[k] != cell) for k, cell in enumerate(ours))


def _lehmann_errata() -> Block:
    """Each row that differs, beside the print's. A dash is a row that one of the two lacks."""
    groups = []
    for (m, n), differing in printed.LEHMANN_ROWS.items():
        rows = [
            (value, _three_places(pvalue("lehmann", (m, n), value).pvalue), *(theirs or (DASH, DASH)))
            for value, theirs in differing.items()
        ]
        rows += [(DASH, DASH, *row) for row in printed.LEHMANN_EXTRA_ROWS.get((m, n), ())]
        groups.append(tuple((str(m), str(n), *row) for row in rows))
    heads = ((source, head) for source in ("exact", "printed") for head in ("T₀", "P"))
    return Block("Errata, with a dash for a row that is not there", (("", "m"), ("", "n"), *heads), tuple(groups), 2, 2)


def _lehmann_two_four() -> Block:
    rows = tuple(("2", "4", *row) for row in printed.LEHMANN_TWO_FOUR)
    columns = (("", "m"), ("", "n"), ("printed", "T₀"), ("printed", "P"))
    return Block("Errata at sizes 2 and 4, where the whole block is wrong", columns, (rows,), 2, 2)


def lehmann_distribution() -> Section:
    rule = f"P is the chance that T ≥ T₀, to the nearest .001. {_MARKED}"
    text = (
        "The exact distribution of Lehmann's T for m ≤ n ≤ 6. The paper heads its second column P(T ≤ T₀), but the "
        "figures in it are P(T ≥ T₀), and so are these. The errata after the table give what is printed at each dagger."
    )
    block = distribution_list(STATISTICS["lehmann"], 6, _lehmann_cell)
    blocks = block, _lehmann_errata(), _lehmann_two_four()
    return Section(
        "Sukhatme and Deshpande, Table 1", (("", text),), rule, blocks, heading="The papers’ tables, recomputed"
    )


def _beta_row() -> Block:
    ours = {size: float(moments("lehmann", (size, size)).beta1 or 0) for size in printed.LEHMANN_BETA1}
    exact = (_marked(f"{ours[size]:.3f}", f"{ours[size]:.1f}" != text) for size, text in printed.LEHMANN_BETA1.items())
    columns = (("", ""), *(("m = n", str(size)) for size in ours))
    rows = ("exact", *exact), ("printed", *printed.LEHMANN_BETA1.values())
    return Block("The skewness β₁ of T", columns, (rows,))


def _power_table(replications: int) -> tuple[Block, float, float]:
    """The table; and T's largest gain over Wilcoxon's test, with its standard error."""
    groups, gains = [], []
    cases = [(name, name, 1) for name in printed.LEHMANN_POWER] + [("exponential, mean 2", "exponential", 2)]
    for label, population, scale in cases:
        rows: list[Row] = []
        for shift, *theirs in printed.LEHMANN_POWER[population]:
            found = power(_POWER_SIZES, Fraction(shift) / scale, population, replications=replications)
            ours = (found.wilcoxon, found.wilcoxon_error), (found.lehmann, found.lehmann_error)
            cells = [
                (
                    _marked(_three_places(p), abs(p - k / 1000) > 0.0005 + _STANDARD_ERRORS * error),
                    _three_places(k / 1000),
                )
                for (p, error), k in zip(ours, theirs, strict=True)
            ]
            rows.append(("" if rows else label, bare(shift), *cells[0], *cells[1]))
            gains.append((found.lehmann - found.wilcoxon, found.difference_error))
        groups.append(tuple(rows))
    heads = ((test, source) for test in ("Wilcoxon's test", "T") for source in ("simulated", "printed"))
    caption = f"Table 2. Power at m = n = {_POWER_SIZES[0]} and α = .05"
    return Block(caption, (("", "population"), ("", "shift"), *heads), tuple(groups), 2, 2), *max(gains)


def lehmann_power(replications: int = _REPLICATIONS) -> Section:
    table, gain, error = _power_table(replications)
    rules = power(_POWER_SIZES, 0, replications=2)
    paragraphs = (
        ("Skewness", "β₁ follows from the exact second and third moments. The paper gives it to one place."),
        (
            "Power",
            f"The paper's figures are asymptotic. Ours are simulated, {replications:,} times for each row, so a "
            f"standard error is at most {bare(f'{0.5 / replications**0.5:.4f}')}. Both tests use their exact rules. "
            f"For T: {rules.lehmann_rule}. For Wilcoxon's test: {rules.wilcoxon_rule}.",
        ),
        (
            "Findings",
            f"The paper finds T the more powerful, by as much as .032. Here its largest gain is {bare(f'{gain:.4f}')} "
            f"(standard error {bare(f'{error:.4f}')}): at these sizes the two tests almost always decide alike. The "
            "paper does not give the scale of its exponential population. With mean 1 the power is far above the "
            "printed figures; mean 2 comes nearer, so both are shown.",
        ),
    )
    rule = (
        f"{DAGGER} differs from the print by more than rounding and, if simulated, {_STANDARD_ERRORS} standard errors."
    )
    return Section("Sukhatme and Deshpande, skewness and power", paragraphs, rule, (_beta_row(), table))


def _as_rendered(name: str, cases: Iterable[Sizes], alternative: str) -> dict[Sizes, dict[str, str]]:
    """The points at .05 and .01 that `critval render NAME --case M N --grid` gives. A dash is empty."""
    table = printable(name, None, ("0.05", "0.01"), [alternative], cases=cases, grid=True)
    rows = (row for row in csv.reader(str(table.render("csv")).splitlines()) if row and row[0].isdigit())
    return {(int(m), int(n)): {"0.05": a.strip("-"), "0.01": b.strip("-")} for m, n, a, b in rows}


def _two_intervals() -> Block:
    rows = []
    low, high = (_as_rendered("mathisen-median", printed.MATHISEN_ONE, side) for side in (LESS, GREATER))
    for (m, n), lower in printed.MATHISEN_ONE.items():
        theirs = [*lower, *(None if point is None else n - point for point in reversed(lower))]
        bounds = [low[m, n][alpha] for alpha in ("0.01", "0.05")]
        bounds += [high[m, n][alpha] for alpha in ("0.05", "0.01")]
        ours = [int(bound) if bound else None for bound in bounds]
        # The paper rejects only beyond its point, so that agrees if it lies one step inside ours.
        inside = [None if point is None else point + step for point, step in zip(ours, (1, 1, -1, -1), strict=True)]
        cells = ((_marked(a, b != c), _marked(c, False)) for a, b, c in zip(ours, inside, theirs, strict=True))
        rows.append((str(m), str(n), *(cell for pair in cells for cell in pair)))
    points = ("lower .01", "lower .05", "upper .05", "upper .01")
    columns = (("", "m"), ("", "n"), *((point, source) for point in points for source in ("exact", "printed")))
    return Block(f"Table I, two intervals, one-sided points of M: {_DECIDES}", columns, in_fives(rows), 2, 2)


def _four_intervals() -> Block:
    rows, rules = [], _as_rendered("mathisen-quartiles", printed.MATHISEN_TWO, TWO_SIDED)
    for sizes, theirs in printed.MATHISEN_TWO.items():
        row = list(map(str, sizes))
        for alpha, point in zip(("0.05", "0.01"), theirs, strict=True):
            ours = rules[sizes][alpha]
            our_level, true_level = (pvalue("mathisen-quartiles", sizes, each).pvalue for each in (ours, point))
            fitted = critical("mathisen-quartiles", sizes, alpha, method="approximate").upper
            row += [_marked(ours, true_level != our_level), _three_places(fitted or 0)]
            row += [point, bare(f"{true_level:.4f}")]
        rows.append(tuple(row))
    heads = ((point, source) for point in (".05", ".01") for source in ("exact", "curve", "printed", "its level"))
    caption = f"Table II, four intervals, upper points of C: {_DECIDES}"
    return Block(caption, (("", "m"), ("", "n"), *heads), (tuple(rows),), 2, 4)


def mathisen() -> Section:
    paragraphs = (
        (
            "Table I",
            "M is the number of the second sample below the median of the first. Our points reject at equality, and "
            "Mathisen's only beyond, so a printed point agrees when it lies one step nearer the middle than ours. "
            "Some of his points for n = 10 and 40 equal ours instead, which makes them one step too cautious. The rest "
            "come from a normal approximation, but that does not explain the gaps at 201 and 400 and at 401 and 800.",
        ),
        (
            "Table II",
            "Mathisen takes his points from a Pearson type I curve. Beside each exact point stand that curve's, fitted "
            "to the exact mean and variance, then the printed point and the true level that it has. We cannot tell why "
            "his curve differs from ours. His equation 20 for the mean, as the text has it, lacks a term −4/9.",
        ),
    )
    rule = f"Reject when the statistic is at or beyond the exact point. {_DECIDES}."
    return Section("Mathisen (1943)", paragraphs, rule, (_two_intervals(), _four_intervals()))


def _runs_triangle(alternative: str, alpha: str) -> Block:
    sizes, tail = range(2, 21), "lower" if alternative == LESS else "upper"
    differing = {key[1:] for key in printed.RUNS_TRANSCRIBED if key[0] == tail and alpha == "0.025"}

    def cell(m: int, n: int) -> str:
        bound = getattr(critical("runs", (m, n), alpha, alternative), tail)
        return _marked(bound, bool(differing & {(m, n), (n, m)}))

    rows = ((str(n), *(cell(m, n) if m <= n else "" for m in sizes)) for n in sizes)
    caption = f"Critical values of R ({tail} bounds): one-tailed α = {level(Fraction(alpha))}"
    return Block(caption, (("", "n"), *(("m", str(m)) for m in sizes)), in_fives(rows, counter=0))


def _runs_errata() -> Block:
    rows = tuple(
        (str(m), str(n), str(getattr(critical("runs", (m, n), "0.05"), tail)), str(value))
        for (tail, m, n), value in printed.RUNS_TRANSCRIBED.items()
    )
    columns = (("m",), ("n",), ("exact",), ("transcribed",))
    return Block("Errata of the transcription's lower bounds: one-tailed α = .025", columns, (rows,), 2)


def swed_eisenhart() -> Section:
    paragraphs = (
        ("", "Bounds of the number of runs R for m ≤ n ≤ 20, at the four levels of the paper."),
        (
            "Differences",
            "We have not seen the original, only a widely used transcription of the .025 tables, in the Python package "
            "hypothetical. The first table gives the cells that differ. At 3 and 14, P(R ≤ 3) is exactly .025, which "
            "rejects. The other two disagree with the same transcription's entries for the sizes in the other order.",
        ),
    )
    rule = (
        "Reject when R ≤ the lower bound (too few runs), or when R ≥ the upper (too many). A dash means that no value "
        f"is extreme enough. {DAGGER} differs from the transcription."
    )
    triangles = (_runs_triangle(side, a) for a in ("0.025", "0.05", "0.01", "0.005") for side in (LESS, GREATER))
    return Section("Swed and Eisenhart (1943)", paragraphs, rule, (_runs_errata(), *triangles))


def papers() -> bytes:
    return typeset("table.typ.j2", [lehmann_distribution(), lehmann_power(), mathisen(), swed_eisenhart()])
