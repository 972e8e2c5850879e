"""Arranging a statistic's rules as the classic tables do: a matrix for each level, or a list with a column for each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from .._decimals import level
from .._inputs import TWO_SIDED
from .._laws.base import HIGH, LOW
from .._results import SIGNS, Rule, parameter_text
from .._statistics.base import Statistic
from .model import DASH, Block, Row, in_fives

_SIDE_NAMES = {LOW: "Lower", HIGH: "Upper"}


def bare(decimal: str) -> str:
    """A figure below 1 as tables set it: .05."""
    return decimal.replace("0.", ".", 1) if decimal.startswith(("0.", "-0.")) else decimal


def attained_text(rule: Rule) -> str:
    """To a place or two more than α has, so that it never prints above α."""
    return (
        f"{rule.attained:.{max(4, min(12, len(level(rule.alpha))))}f}"
        if rule.alpha >= 1e-10
        else f"{rule.attained:.2e}"
    )


class _View(NamedTuple):
    """The columns that one rule takes."""

    symbol: str
    sides: tuple[int, ...]
    heads: Row
    attained: bool
    times_sizes: bool = False

    def cells(self, rule: Rule | None) -> Row:
        if rule is None:
            return ("",) * len(self.heads)
        bounds = rule._bounds()

        def figure(side: int) -> str:
            return str(bounds[side] * rule.sizes[0] * rule.sizes[1]) if self.times_sizes else bare(rule._decimal(side))

        figures = [figure(side) if side in bounds else DASH for side in self.sides]
        return (*figures, *[bare(attained_text(rule)) if bounds else DASH] * self.attained)

    @property
    def name(self) -> str:
        return (
            f"{_SIDE_NAMES[self.sides[0]]} bounds of {self.symbol}"
            if len(self.sides) == 1
            else f"Bounds of {self.symbol}"
        )


def _views(statistic: Statistic, example: Rule, attained: bool, brief: bool) -> list[_View]:
    symbol, sides = example._symbol, statistic.sides(example.alternative)
    heads = dict(zip((LOW, HIGH), statistic.pair_heads or SIGNS.values(), strict=True))
    if len(sides) == 2 and statistic.bounds_sum:
        sides = (LOW,)
    apart = len(sides) == 2 and statistic.pair_heads is None and not attained
    views = [
        _View(symbol, part, (*map(heads.__getitem__, part), *["level"] * attained), attained)
        for part in ([(LOW,), (HIGH,)] if apart else [sides])
    ]
    if statistic.times_sizes:
        views = [views[0]._replace(symbol=f"mn{symbol}", times_sizes=True)] + views * (not brief)
    return views


def _sidedness(statistic: Statistic, alternative: str) -> str:
    return "α" if len(statistic.hypotheses) == 1 else "two-sided α" if alternative == TWO_SIDED else "one-sided α"


def _half(alpha: float) -> str:
    return level(Fraction(str(alpha)) / 2)


def _parameter_labels(rule: Rule) -> list[str]:
    return [bare(parameter_text(value)) for value in rule.parameters.values()]


def _matrix(statistic: Statistic, rules: Sequence[Rule], view: _View) -> Block:
    first = rules[0]
    by_sizes = {rule.sizes: rule for rule in rules if rule.sizes[0] <= rule.sizes[1] or not statistic.smaller_first}
    ms, ns = (sorted(set(sizes)) for sizes in zip(*by_sizes, strict=True))
    caption = f"{view.name}: {_sidedness(statistic, first.alternative)} = {level(first.alpha)}"
    if len(statistic.sides(first.alternative)) == 2:
        caption += f", one-sided α = {_half(first.alpha)}"
    caption += "".join(
        f"; {name} = {text}" for name, text in zip(first.parameters, _parameter_labels(first), strict=True)
    )
    depth = 2 + (len(view.heads) > 1)
    columns = [("", "", "m")[-depth:], *(("n", str(n), head)[:depth] for n in ns for head in view.heads)]
    rows = ((str(m), *(cell for n in ns for cell in view.cells(by_sizes.get((m, n))))) for m in ms)
    return Block(caption, tuple(columns), in_fives(rows), unit=len(view.heads))


def grouped(rules: Iterable[Rule], key: Callable[[Rule], object]) -> list[list[Rule]]:
    """In order of first appearance."""
    found: dict[object, list[Rule]] = {}
    for rule in rules:
        found.setdefault(key(rule), []).append(rule)
    return list(found.values())


def _list(statistic: Statistic, rules: Sequence[Rule], view: _View) -> Block:
    first, lines = rules[0], grouped(rules, lambda rule: (rule.sizes, *rule.parameters.values()))
    shown = len(first.parameters) * bool(statistic.size_names)  # The form of Kruskal-Wallis is in its symbol.
    stubs = [
        *list(first.parameters)[:shown],
        *(statistic.size_names or [f"n{'₁₂₃₄₅₆₇₈₉'[k]}" for k in range(len(first.sizes))]),
    ]

    def labels(alpha: float, head: str) -> Row:
        own = _sidedness(statistic, first.alternative), level(alpha)
        halves = ("one-sided α", _half(alpha)) * (len(statistic.sides(first.alternative)) == 2)
        return (*halves, *own, *[head] * (len(view.heads) > 1))

    columns = [labels(rule.alpha, head) for rule in lines[0] for head in view.heads]
    columns = [(*[""] * (len(columns[0]) - 1), stub) for stub in stubs] + columns
    rows = [
        (
            *_parameter_labels(line[0])[:shown],
            *map(str, line[0].sizes),
            *(cell for rule in line for cell in view.cells(rule)),
        )
        for line in lines
    ]
    groups = [group for _, same in groupby(rows, key=lambda row: row[:shown]) for group in in_fives(same)]
    caption = view.name + ("" if statistic.size_names else f": {len(first.sizes)} groups")
    return Block(caption, tuple(columns), tuple(groups), len(stubs), len(view.heads), foldable=True)


def blocks(statistic: Statistic, rules: Sequence[Rule], attained: bool, brief: bool) -> tuple[Block, ...]:
    """`brief` leaves out a second form of the same bounds."""
    matrices = len(statistic.size_names) == 2
    found = []
    for same in grouped(rules, lambda rule: (rule.alternative, len(rule.sizes))):
        views = _views(statistic, same[0], attained, brief)
        tables = grouped(same, lambda rule: (rule.alpha, *rule.parameters.values())) if matrices else [same]
        found += [(_matrix if matrices else _list)(statistic, table, view) for view in views for table in tables]
    return tuple(found)


def records(statistic: Statistic, rules: Sequence[Rule], attained: bool) -> tuple[Row, ...]:
    names = (*(statistic.size_names or ["sizes"]), *rules[0].parameters, "alternative", "alpha", "lower", "upper")
    rows = [(*names, *["attained"] * attained, "method")]
    for rule in rules:
        sizes = map(str, rule.sizes) if statistic.size_names else [" ".join(map(str, rule.sizes))]
        question = *sizes, *map(parameter_text, rule.parameters.values()), rule.alternative, str(rule.alpha)
        rows.append((*question, *rule._decimals(), *[attained_text(rule)] * attained, rule.method))
    return tuple(rows)
