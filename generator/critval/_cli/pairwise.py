"""`test --pairwise`: its flags, and its table."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._common.decimals import significant
from .._common.inputs import GREATER, TWO_SIDED
from .._inference.question import value_text
from .._statistics import STATISTICS
from .._statistics.records import DUNN, RANGE, SIMULTANEOUS, STEEL_DWASS
from .output import aligned, p_cell

if TYPE_CHECKING:
    from .._inference.pairwise import Comparison, ComparisonPlan, Comparisons
    from .._samples.frames import Chosen
    from .._statistics.methods import Settings


def add_flags(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group("which groups differ", "Any of these adds a table of pairwise comparisons.")
    flags.add_argument("--pairwise", action="store_true", help="test every pair exactly, with Holm's adjustment")
    flags.add_argument(
        "--pairwise-test", metavar="TEST", help="in place of the usual test: dunn, steel-dwass, range or sign"
    )
    flags.add_argument("--adjust", metavar="HOW", help="holm (default), bonferroni, benjamini-hochberg or none")
    flags.add_argument("--control", metavar="NAME", help="compare only with this sample; --alternative then applies")


def plan(options: Namespace) -> ComparisonPlan | None:
    """None if no comparisons were asked for."""
    if not options.pairwise and (options.pairwise_test, options.adjust, options.control) == (None, None, None):
        return None
    from .._inference.pairwise import ComparisonPlan

    return ComparisonPlan.read(
        options.name,
        test=options.pairwise_test,
        adjust="holm" if options.adjust is None else options.adjust,
        alternative=options.alternative,
        control=options.control,
    )


def overall_alternative(options: Namespace, asked: ComparisonPlan | None) -> str:
    """A direction that the test of all the samples cannot take is meant for the pairs."""
    return TWO_SIDED if asked and not asked.statistic.tails.directed else options.alternative


def _heading(found: Comparisons) -> str:
    from .._inference.adjusting import ADJUSTMENTS

    titles = {DUNN: "Dunn's test", RANGE: "Range of the rank sums", STEEL_DWASS: "Steel-Dwass test"}
    title = titles.get(found.test) or STATISTICS[found.test].text.title
    which = "Each pair" if found.control is None else f"Each against {found.control}"
    at_once = found.test in SIMULTANEOUS
    adjustment = "which allows for all pairs at once" if at_once else f"with {ADJUSTMENTS[found.adjust]}"
    sides = "two-sided"
    if found.alternative != TWO_SIDED:
        sides = f"one-sided (first {'>' if found.alternative == GREATER else '<'} second)"
    return f"{which}: {title}, {sides}, {adjustment}."


def _cells(row: Comparison, alpha: float) -> list[str]:
    first, second = (" ".join(str(name).split()) for name in (row.first, row.second))
    statistic = (
        f"{row.statistic:.3f}".replace("-", "−") if isinstance(row.statistic, float) else value_text(row.statistic)
    )
    pvalues = [p_cell(p, row.is_bound, alpha) for p in (row.pvalue, row.adjusted)]
    verdict = f"{first} {'>' if row.larger == row.first else '<'} {second}" if row.reject else "do not reject"
    method = f"{row.method} (SE of p {significant(row.standard_error, 2)})" if row.standard_error else row.method
    return [first, second, statistic, *pvalues, method, verdict]


def _table(found: Comparisons) -> list[str]:
    symbol = {DUNN: "z", STEEL_DWASS: "z", RANGE: "difference"}.get(found.test) or STATISTICS[found.test].text.symbol
    rows = [["first", "second", symbol, "p", "adjusted", "method", f"at α = {found.alpha:g}"]]
    rows += [_cells(row, found.alpha) for row in found.rows]
    return aligned(rows, "<<><<<<")


def output(
    asked: ComparisonPlan | None, options: Namespace, samples: Chosen, settings: Settings, given: Mapping[str, Any],
    said: Sequence[str],
) -> tuple[list[str], dict[str, Any]]:  # fmt: skip
    """The lines to print, without the notes already `said`; and the fields for JSON."""
    if asked is None:
        return [], {}
    from .._inference.pairwise import compare

    found = compare(asked, samples.names, samples.samples, settings, given, only_order=bool(options.order))
    notes = [note for note in found.notes if note not in said]
    fields = found._asdict() | {"rows": [row._asdict() for row in found.rows], "notes": notes}
    return ["", _heading(found), *_table(found), *notes], {"pairwise": fields}
