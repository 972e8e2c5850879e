"""The section of a table of probabilities: which tails it holds, its words, and a worked look-up."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .._common.progress import doing
from .._inference.question import Question, parameter_text
from .._laws.base import LOW
from .._statistics.base import Statistic
from .._statistics.records import Form
from .._tables.distribution_plan import Counted, counted
from .._tables.distribution_ranges import LIST, ranges_of
from .._tables.plan import Plan
from .layouts import SIDE_NAMES
from .model import Row, Section, Worked
from .probability_layouts import Cell, PrintedTails, figure, grid_blocks, list_blocks, rounded, tails_of

USUAL_PLACES, MOST_PLACES = 4, 15
_EXAMPLE_CHANCE = Fraction(1, 40)


def _is_symmetric(law: Counted) -> bool:
    ends = {low + high for low, high in zip(law.values, law.values[::-1], strict=True)}
    return len(ends) == 1 and law.counts == law.counts[::-1]


def _form(statistic: Statistic) -> Form | None:
    """Books list a whole-numbered form where there is one, as Σd² for Spearman's rₛ."""
    form = statistic.layout.form
    return form if form and (form.alone or not form.places) else None


def _side(statistic: Statistic, alternative: str) -> int:
    sides, mirror = statistic.tails.sides[alternative], statistic.layout.mirror
    return mirror.side if mirror and len(sides) == 2 else sides[0]


def _laws(plan: Plan, alternative: str) -> list[Counted]:
    """Without the sizes that books leave out."""
    statistic, layout = plan.statistic, plan.statistic.layout
    grids = [grid._replace(one_sided=statistic.tails.is_one_sided(alternative)) for grid in plan.grids()]
    with doing(f"counting the distributions of {statistic.name}", sum(len(grid.sizes) for grid in grids)) as counting:
        laws = [law for grid in grids for law in counted(statistic, grid, counting.advance)]
    if plan.chosen:
        return laws
    if ranges_of(statistic).smaller_first:
        return [law for law in laws if law.case.sizes[0] <= law.case.sizes[1]]
    return [law for law in laws if not layout.abridged or layout.abridged.shows(law.case.sizes)]


def _across(plan: Plan) -> str:
    return LIST if plan.chosen and not plan.chosen.axes else ranges_of(plan.statistic).across


def _rule(plan: Plan, law: PrintedTails, half: bool) -> str:
    """How to read the tables, of which this distribution is in the first."""
    statistic, symbol = law.question.statistic, law.symbol
    ranges, layout, other = ranges_of(statistic), statistic.layout, "≥" if law.side == LOW else "≤"
    x = f"{symbol}₀" if _across(plan) == LIST else law.letter
    sentences = [f"Each entry is the probability of the tail in its caption, as P({symbol} {law.sign} {x})."]
    if half:
        about_0 = not _form(statistic) and statistic.null(law.question.case).support[0] == -1  # A correlation.
        opposite = f"{ranges.ends} − {x}" if ranges.ends and not about_0 else f"−{x}"
        sentences.append(
            f"The distribution is symmetric, and half is printed: P({symbol} {other} {x}) = "
            f"P({symbol} {law.sign} {opposite})."
        )
    elif not statistic.tails.one_tail:
        nearby = "smaller" if law.side == LOW else "larger"
        sentences.append(f"P({symbol} {other} {x}) is 1 minus the entry for the next {nearby} value.")
    if form := _form(statistic):
        sentences.append(f"{form.meaning.partition(', and')[0]}.")
    if layout.abridged and not plan.chosen:
        sentences.append(layout.abridged.how)
    elif ranges.smaller_first and not plan.chosen:
        sentences.append("Take the smaller sample as the first.")
    elif statistic.design.symmetric:
        sentences.append("The order of the sizes does not matter.")
    if _across(plan) != LIST:
        sentences.append(f"A blank is a value that cannot occur{', or is in the other half' if half else ''}.")
    return " ".join(sentences)


def _example_cell(laws: Sequence[PrintedTails]) -> Cell:
    """At the sizes nearest to those of the statistic's usual example, the tail nearest to one in forty."""
    wanted = laws[0].question.statistic.layout.example

    def distance(law: PrintedTails) -> tuple[int, int]:
        sizes = law.question.case.sizes
        return abs(len(sizes) - len(wanted)), sum(abs(a - b) for a, b in zip(sizes, wanted, strict=False))

    law = min(reversed(laws), key=distance)
    return law, min(law.tails, key=lambda tail: abs(tail.chance - _EXAMPLE_CHANCE))


def _worked(cell: Cell, side: int, places: int) -> Worked:
    """`side` is the statistic's own."""
    law, tail = cell
    statistic, value = law.question.statistic, tail.written.replace("-", "−")
    tails, hypotheses, entry = statistic.tails, statistic.text.hypotheses, figure(tail.chance, places)

    def equal_to(text: str) -> str:
        return f"{text[0]} {text[1:]}" if text[0] in "<>" else f"= {text}"

    decision = f"That is the p-value for showing that {law.question.hypothesis}."
    if not tails.one_tail:
        decision = f"That is the one-tailed p-value for showing that {hypotheses[tails.towards(side)]}."
        if tail.chance <= Fraction(1, 2):
            decision += f" The two-tailed test doubles it: p {equal_to(figure(2 * tail.chance, places))}."
    return Worked(
        data=f"With {law.question.sizes_text}, suppose that {law.symbol} = {value}.",
        table=(),
        arithmetic="",
        entry=f"The table gives P({law.symbol} {law.sign} {value}) {equal_to(entry)}",
        decision=decision,
    )


def _records(laws: Sequence[PrintedTails], places: int) -> tuple[Row, ...]:
    """In long form, the column names first. Every probability is a number, so a tiny one has an exponent."""
    first = laws[0].question
    design, own_laws = first.statistic.design, first.statistic.tails.other_statistics
    rows = [
        (
            *design.column_names,
            *first.parameters,
            *["alternative"] * own_laws,
            "statistic",
            "value",
            "tail",
            "probability",
        )
    ]
    for law in laws:
        _, case, alternative = law.question
        keys = [*design.written(case.sizes), *map(parameter_text, law.question.parameters.values())]
        keys += [*[alternative] * own_laws, law.symbol]
        for tail in law.tails:
            chance = f"{float(tail.chance):.1e}" if 2 * tail.chance * 10**places < 1 else rounded(tail.chance, places)
            rows.append((*keys, tail.written, SIDE_NAMES[law.side], chance))
    return tuple(rows)


def _method(statistic: Statistic, places: int) -> str:
    text = f"Counted exactly{'' if statistic.design.kind == 'counts' else ', for data without ties'}, and rounded to "
    text += f"the nearest {figure(Fraction(1, 10**places), places)}. A sign < or > marks what would round to 0 or to 1."
    return text + (" Irrational scores are rounded first." if statistic.bounded else "")


def probability_section(plan: Plan, places: int = USUAL_PLACES) -> Section:
    statistic, text, across = plan.statistic, plan.statistic.text, _across(plan)
    # Alternatives that read the same tail of the same distribution share a table.
    views = {(statistic.tails.is_one_sided(name), _side(statistic, name)): name for name in plan.alternatives}
    tables, halves = [], []
    for (_, side), alternative in views.items():
        laws = _laws(plan, alternative)
        halves.append(not statistic.tails.one_tail and all(map(_is_symmetric, laws)))
        questions = (Question(statistic, law.case, alternative) for law in laws)
        tables.append(
            [tails_of(*pair, side, _form(statistic), halves[-1]) for pair in zip(questions, laws, strict=True)]
        )
    marked, rule = _example_cell(tables[0]), _rule(plan, tables[0][0], halves[0])
    example = _worked(marked, next(iter(views))[1], places)
    blocks = [
        block
        for laws in tables
        for block in (
            list_blocks(laws, places, marked) if across == LIST else grid_blocks(laws, across, places, marked)
        )
    ]
    paragraphs = (
        ("", text.definition), ("Rule", rule), ("Example", str(example)), ("Larger samples", text.large_sample),
        ("Method", _method(statistic, places)), ("Source", f"{text.source}."),
    )  # fmt: skip
    return Section(
        title=text.title,
        paragraphs=tuple((lead, words) for lead, words in paragraphs if words),
        rule=rule,
        blocks=tuple(blocks),
        records=_records([law for laws in tables for law in laws], places),
        name=statistic.name,
        subtitle=f"Probabilities of {tables[0][0].symbol}",
        notation=text.notation,
        formulas=text.formulas,
        example=example,
    )
