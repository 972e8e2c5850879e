"""Arranging tail probabilities as the classic tables do: with values or a size along the top, or as a list."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from .._common.decimals import plain
from .._common.inputs import TWO_SIDED, Exact, simplest
from .._inference.question import Question
from .._laws.base import HIGH, LOW
from .._statistics.base import Statistic
from .._statistics.records import Form
from .._tables.distribution_plan import Counted, counted
from .._tables.distribution_ranges import VALUES
from .._tables.plan import Plan
from .layouts import bare, parameter_labels
from .model import Block, Entry, Mark, Row, in_fives, pivot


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
