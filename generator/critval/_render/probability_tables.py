"""A table of probabilities as the classic tables print it, with its words and a worked look-up."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from .._common.decimals import plain
from .._common.inputs import TWO_SIDED, Exact, simplest
from .._common.progress import doing
from .._inference.question import Question, parameter_text
from .._laws.base import HIGH, LOW
from .._statistics.base import Statistic
from .._statistics.records import Form
from .._tables.plan import Plan
from .._tables.probabilities import LIST, VALUES, Counted, counted, ranges_of
from .model import Block, Entry, Mark, Row, Section, Worked, in_fives, pivot
from .rule_tables import SIDE_NAMES, bare, parameter_labels

# ---- Arranging tail probabilities as the classic tables do: with values or a size along the top, or as a list


class Tail(NamedTuple):
    """A value in the table's units, as a number and as printed, and the probability of it or beyond."""

    value: Exact
    written: str
    chance: Fraction


class PrintedTails(NamedTuple):
    """One distribution's tails on one side, from the smallest."""

    question: Question
    symbol: str
    side: int
    tails: list[Tail]

    @property
    def sign(self) -> str:
        return "≤" if self.side == LOW else "≥"

    @property
    def letter(self) -> str:
        """What stands for a value: r for R, unless that is the name of a size."""
        letter = self.symbol.removesuffix("⁺").lower()
        return (
            letter if len(letter) == 1 and letter not in ("m", "n", "l", *self.question.statistic.design.names) else "x"
        )

    @property
    def sizes(self) -> dict[str, str]:
        design, sizes = self.question.statistic.design, self.question.case.sizes
        return dict(zip(design.stubs(sizes), map(str, design.stub_values(sizes)), strict=True))


#: A distribution, and one of its tails.
Cell = tuple[PrintedTails, Tail]


def rounded(value: Exact, places: int) -> str:
    """To the nearest last place, a half going away from 0."""
    units = int(abs(value) * 10**places + Fraction(1, 2))
    return f"{Decimal(f'{units if value > 0 else -units}e-{places}'):f}"


def _written(values: Sequence[Exact], places: int) -> list[str]:
    """In full if there are no `places`, and otherwise to as many more as tell each value from its neighbours."""
    if not places:
        return list(map(plain, values))
    gap = min((abs(Fraction(b - a)) for a, b in pairwise(values)), default=Fraction(1))
    while gap * 10**places <= 1:
        places += 1
    return [bare(rounded(value, places)) for value in values]


def tails_of(question: Question, law: Counted, side: int, form: Form | None = None, half: bool = False) -> PrintedTails:
    """`side` is the statistic's own, which a `form` may turn over. `half` stops at the middle value."""
    origin, factor = form.line(law.case.sizes) if form else (0, 1)
    values, total = [simplest(Fraction(origin + factor * value)) for value in law.values[::-side]], sum(law.counts)
    written = _written(values, (form or question.statistic.layout).places)
    chances = (Fraction(count, total) for count in accumulate(law.counts[::-side]))
    tails = list(map(Tail, values, written, chances))[: (len(values) + 1) // 2 if half else None]
    return PrintedTails(
        question, form.symbol.format(question.symbol) if form else question.symbol, side if factor > 0 else -side, tails
    )


def figure(chance: Fraction, places: int) -> str:
    """To the nearest last place; but only what is certain prints as 1, and nothing that can happen as 0."""
    text, unit = rounded(chance, places), Fraction(1, 10**places)
    if Fraction(text) == 0:
        return "<" + bare(rounded(unit, places))
    return ">" + bare(rounded(1 - unit, places)) if Fraction(text) == 1 != chance else bare(text)


def _caption(law: PrintedTails, holds: str, *fixed: str) -> str:
    return "; ".join([f"The distribution of {law.symbol}: {holds}", *filter(None, fixed)])


def _equations(labels: dict[str, str]) -> list[str]:
    return [f"{name} = {text}" for name, text in labels.items()]


def distribution_list(statistic: Statistic, largest: int, entry: Callable[[PrintedTails, Tail], Row]) -> Block:
    """The upper tails for 2 ≤ m ≤ n ≤ `largest`, as in Sukhatme and Deshpande's Table 1."""
    (grid,) = Plan.read_probabilities(statistic, None, None, {}, largest).grids()
    laws = counted(statistic, grid._replace(sizes=grid.sizes[grid.sizes[:, 0] > 1]), lambda cells: None)
    return list_block([tails_of(Question(statistic, law.case, TWO_SIDED), law, HIGH) for law in laws], entry)


def list_block(
    laws: Sequence[PrintedTails], entry: Callable[[PrintedTails, Tail], Row], marked: Cell | None = None,
    part: str = "", apart: bool = True,
) -> Block:  # fmt: skip
    """A row for each value, of which `entry` gives the two figures.

    The sizes head each distribution and each group of five. If `apart`, each distribution starts a group.
    """
    first, names, mark = laws[0], list(laws[0].sizes), None
    if first.question.statistic.design.matrix:
        laws = sorted(laws, key=lambda law: law.question.case.sizes[::-1])
    runs: list[list[Row]] = []
    for law in laws:
        sizes = law.sizes.values()
        runs += [[]] if apart or not runs else []
        for tail in law.tails:
            runs[-1].append((*sizes, *entry(law, tail)))
            if marked and marked[1] is tail:
                mark = Mark(runs[-1][-1][:-1], (("P",),))

    def shown(above: Row, row: Row) -> Row:
        is_labelled = above[:-2] != row[:-2] or (mark and row[:-1] == mark.stubs)
        return row if is_labelled else (*[""] * len(names), *row[-2:])

    groups = [(group[0], *map(shown, group, group[1:])) for run in runs for group in in_fives(run)]
    holds = f"P = P({first.symbol} {first.sign} {first.symbol}₀)"
    return Block(
        caption=_caption(first, holds, part, *_equations(parameter_labels(first.question))),
        columns=tuple((head,) for head in (*names, f"{first.symbol}₀", "P")),
        groups=tuple(groups),
        stubs=len(names) + 1,
        foldable=True,
        mark=mark,
    )


def list_blocks(laws: Sequence[PrintedTails], places: int, marked: Cell) -> list[Block]:
    """A list for each parameter, and for each number of groups or treatments."""

    def which(law: PrintedTails) -> tuple[object, str]:
        statistic, case, _ = law.question
        return case.parameter, statistic.design.part(case.sizes)

    return [
        list_block(list(same), lambda _, tail: (tail.written, figure(tail.chance, places)), marked, part, False)
        for (_, part), same in groupby(laws, which)
    ]


class _Labels(NamedTuple):
    """Some of the sizes, the parameter and the value: to sort by, and as printed."""

    order: tuple[object, ...]
    texts: Row


def grid_blocks(laws: Sequence[PrintedTails], across: str, places: int, marked: Cell) -> list[Block]:
    """With the values along the top, the sizes run down the side. With anything else there, the values do."""
    first, parameters = laws[0], list(parameter_labels(laws[0].question))
    top, side = ([first.letter], list(first.sizes)) if across == VALUES else ([across], [first.letter])
    fixed = [name for name in (*first.sizes, *parameters) if name not in top + side]
    figures: dict[_Labels, dict[_Labels, dict[_Labels, str]]] = {}
    mark = None
    for law in laws:
        known = {name: (int(text), text) for name, text in law.sizes.items()}
        known |= {name: (law.question.case.parameter, text) for name, text in parameter_labels(law.question).items()}
        for tail in law.tails:
            labels = known | {law.letter: (tail.value, tail.written)}
            block, row, column = (
                _Labels(tuple(labels[name][0] for name in names), tuple(labels[name][1] for name in names))
                for names in (fixed, side, top)
            )
            figures.setdefault(block, {}).setdefault(row, {})[column] = figure(tail.chance, places)
            if tail is marked[1]:
                mark = block, row, column
    blocks, holds = [], f"P({first.symbol} {first.sign} {first.letter})"
    for block, rows in sorted(figures.items()):
        columns = sorted({column for cells in rows.values() for column in cells})
        entries = (
            Entry(row.texts, (*top, *column.texts), (cells.get(column, ""),), (block, row, column) == mark)
            for row, cells in sorted(rows.items())
            for column in columns
        )
        caption = _caption(first, holds, *_equations(dict(zip(fixed, block.texts, strict=True))))
        blocks.append(pivot(caption, side, entries, counts_up=across == VALUES, foldable=len(columns) == 1))
    return blocks


# ---- The section: which tails it holds, its words, and a worked look-up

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
