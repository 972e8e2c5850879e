"""A statistic's rules as the classic tables print them: a matrix for each level, or a list with a column for each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .._common.decimals import level
from .._inference.question import Question, parameter_text, question_of
from .._inference.rule import Rule, bounds_of, printed_bound, printed_bounds
from .._laws.base import HIGH, LOW
from .._statistics.records import Form
from .._tables.chosen import ChosenSizes
from .model import DASH, Block, Entry, Row, pivot

# ---- Critical values as a table prints them: without a leading nought, and to one number of places in a column

_ITSELF = Form("{}", lambda sizes: (0, 1), "")


def bare(decimal: str) -> str:
    """A figure below 1 as tables set it: .05."""
    return decimal.replace("0.", ".", 1) if decimal.startswith(("0.", "-0.")) else decimal


def places_in(decimal: str) -> int:
    return len(decimal.partition(".")[2])


def figure(rule: Rule, side: int, form: Form | None = None, places: int | None = None) -> str:
    """A bound to these places, or else to the fewest that decide as it does."""
    if places is None:
        return bare(printed_bound(rule, side, form) if form else printed_bound(rule, side))
    form = (form or _ITSELF)._replace(places=places)
    decimal = printed_bound(rule, side, form)
    if places_in(decimal) != places:  # A simulated, numerical or approximate bound has no side to round towards.
        origin, factor = form.line(rule.sizes)
        decimal = f"{float(origin + factor * bounds_of(rule)[side]):.{places}f}"
    return bare(decimal)


def shared_places(rules: Iterable[Rule], sides: Iterable[int], form: Form | None) -> int:
    """The most that any bound needs; but of simulated bounds, the most that all their standard errors support."""
    rules = list(rules)
    each = [places_in(figure(rule, side, form)) for side in sides for rule in rules if side in bounds_of(rule)]
    return (min if any(rule.method == "simulated" for rule in rules) else max)(each, default=0)


# ---- Matrices and lists

SIDE_NAMES = {LOW: "lower", HIGH: "upper"}
# The sizes each way in a matrix's commonest block.
_COMMON = 20


def attained_text(rule: Rule) -> str:
    """To a place or two more than α has, so that it never prints above α. Empty where it is not known."""
    if rule.attained is None:
        return ""
    if rule.alpha < 1e-10:
        return f"{rule.attained:.2e}"
    places = max(4, min(12, len(level(rule.alpha))))
    return f"{rule.attained:.{places}f}"


class _View(NamedTuple):
    """The columns that one rule takes."""

    symbol: str
    #: The statistic's sides, and the side on which each is printed.
    sides: tuple[int, ...]
    printed_sides: tuple[int, ...]
    heads: Row
    attained: bool
    form: Form | None

    def places(self, rules: Iterable[Rule]) -> int:
        return shared_places(rules, self.sides, self.form)

    def cells(self, rule: Rule | None, places: int) -> Row:
        if rule is None:
            return ("",) * len(self.heads)
        figures = [figure(rule, side, self.form, places) if side in bounds_of(rule) else DASH for side in self.sides]
        if self.attained:
            figures.append(bare(attained_text(rule)) if bounds_of(rule) else DASH)
        return tuple(figures)

    def name(self, question: Question) -> str:
        if len(self.sides) == 2 or (question.statistic.tails.large_only and self.printed_sides == (HIGH,)):
            return f"Critical values of {self.symbol}"
        return f"Critical values of {self.symbol} ({SIDE_NAMES[self.printed_sides[0]]} bounds)"


def _view(question: Question, sides: tuple[int, ...], attained: bool, form: Form | None) -> _View:
    reverses = form is not None and form.line(question.case.sizes)[1] < 0
    sides = sides[::-1] if reverses else sides
    printed_sides = tuple(-side if reverses else side for side in sides)
    names = dict(zip((LOW, HIGH), question.statistic.layout.pair_heads, strict=True))
    heads = tuple(names[side] for side in printed_sides)
    symbol = form.symbol.format(question.symbol) if form else question.symbol
    return _View(symbol, sides, printed_sides, (*heads, "level") if attained else heads, attained, form)


def _views(question: Question, attained: bool, brief: bool) -> list[_View]:
    layout, sides = question.statistic.layout, question.sides
    if len(sides) == 2 and layout.mirror:
        sides = (layout.mirror.side,)
    forms = [layout.form, None] if layout.form and layout.form.first else [None, layout.form]
    forms = forms[:1] if brief or not layout.form or layout.form.alone else forms
    return [_view(question, sides, attained, form) for form in forms]


def turn(question: Question) -> int:
    """−1 if the form that is printed first exchanges the tails, and otherwise 1."""
    form = question.statistic.layout.form
    return -1 if form and form.first and form.line(question.case.sizes)[1] < 0 else 1


def level_name(question: Question) -> str:
    return f"{question.sidedness.replace('sided', 'tailed')} α".strip()


def parameter_labels(question: Question) -> dict[str, str]:
    """A parameter that is the statistic's symbol needs no label."""
    parameter = question.statistic.parameter
    if parameter is None or parameter.is_symbol:
        return {}
    return {parameter.name: bare(parameter_text(question.case.parameter))}


def parameter_words(question: Question) -> list[str]:
    """The same, as a sentence has it."""
    text = question.statistic.text
    return [
        (text.parameter_words or {}).get(value) or text.parameter_phrase.format(value) or f"{name} = {value}"
        for name, value in parameter_labels(question).items()
    ]


def _among(marked: Rule | None, rules: Iterable[Rule]) -> Rule | None:
    """The example's rule, if it is one of these."""
    wanted = marked and (marked.alpha, question_of(marked))
    return next((rule for rule in rules if (rule.alpha, question_of(rule)) == wanted), None)


def _matrix(rules: Sequence[Rule], view: _View, marked: Rule | None, chosen: ChosenSizes | None) -> Block:
    """A full square, even where the order of the sizes does not matter."""
    question, alpha = question_of(rules[0]), rules[0].alpha
    design, places = question.statistic.design, view.places(rules)
    by_sizes = {rule.sizes: rule for rule in rules}
    if design.symmetric:
        by_sizes |= {sizes[::-1]: rule for sizes, rule in by_sizes.items()}
    down, across = (sorted(set(sizes)) for sizes in zip(*by_sizes, strict=True))
    down = sorted({sizes[0] for sizes, rule in by_sizes.items() if bounds_of(rule)}) or down
    if chosen and chosen.axes:
        down, across = chosen.axes
    caption = f"{view.name(question)}: {level_name(question)} = {level(alpha)}"
    if len(question.sides) == 2:
        caption += f", one-tailed α = {level(alpha / 2)}"
    (first, second), example = design.names, _among(marked, rules)
    marked_sizes = example and example.sizes
    entries = (
        Entry((str(m),), (second, str(n)), view.cells(by_sizes.get((m, n)), places), (m, n) == marked_sizes)
        for m in down
        for n in across
    )
    block = pivot(
        "; ".join([caption, *(f"{name} = {text}" for name, text in parameter_labels(question).items())]),
        [first],
        entries,
        heads=view.heads,
        counts_up=True,
        worded_caption="; ".join([caption, *parameter_words(question)]),
        matrix=True,
        axes=tuple(f"{size.label.lower()}, {size.name}" for size in design.sizes),
        both_bounds=len(view.sides) == 2,
        tails=level_name(question),
        levels=(level(alpha),),
    )
    if chosen:
        return block
    common = across[:_COMMON]
    return replace(block, common=(sum(int(group[0][0]) <= common[-1] for group in block.groups), len(common)))


def grouped(rules: Iterable[Rule], key: Callable[[Rule], object]) -> list[list[Rule]]:
    """In order of first appearance."""
    found: dict[object, list[Rule]] = {}
    for rule in rules:
        found.setdefault(key(rule), []).append(rule)
    return list(found.values())


def _part(rule: Rule) -> str:
    """The name of the list that holds this rule, where there are several."""
    statistic, case, _ = question_of(rule)
    return rule.method if rule.method in ("approximate", "simulated") else statistic.design.part(case.sizes)


def _list(rules: Sequence[Rule], view: _View, marked: Rule | None, chosen: ChosenSizes | None) -> Block:
    question, lines = question_of(rules[0]), grouped(rules, lambda rule: question_of(rule).case)
    if (abridged := question.statistic.layout.abridged) and not chosen:
        lines = [line for line in lines if abridged.shows(line[0].sizes)]
    lines = [line for line in lines if chosen or any(bounds_of(rule) for rule in line)] or lines
    places = {column[0].alpha: view.places(column) for column in zip(*lines, strict=True)}
    design, parameters = question.statistic.design, list(parameter_labels(question))
    stubs = [*parameters, *design.stubs(question.case.sizes)]

    # Decimal parameters, too, have one number of places.
    values = [text for line in lines for text in parameter_labels(question_of(line[0])).values()]
    width = max(map(len, values)) if values and all(text.startswith(".") for text in values) else 0

    def column(alpha: float) -> Row:
        one_tailed = ("one-tailed α", level(alpha / 2)) if len(question.sides) == 2 else ()
        return (*one_tailed, level_name(question), level(alpha))

    def row(rule: Rule) -> Row:
        own = question_of(rule)
        named = (text.ljust(width, "0") for text in parameter_labels(own).values())
        return (*named, *map(str, design.stub_values(own.case.sizes)))

    columns, example = {alpha: column(alpha) for alpha in places}, _among(marked, rules)
    entries = (
        Entry(labels, columns[rule.alpha], view.cells(rule, places[rule.alpha]), rule is example)
        for labels, line in zip((row(line[0]) for line in lines), lines, strict=True)
        for rule in line
    )
    caption = ": ".join(filter(None, [view.name(question), _part(rules[0])]))
    shared = parameter_words(question) if len(set(values)) == 1 else []
    return pivot(
        caption,
        stubs,
        entries,
        heads=view.heads,
        counts_up=len(stubs) - len(parameters) <= 2 and not (chosen and not chosen.axes),
        fixed_stubs=len(parameters),
        worded_caption=("; " if _part(rules[0]) else ": ").join([caption, *shared]),
        foldable=True,
        both_bounds=len(view.sides) == 2,
        tails=level_name(question),
        levels=tuple(level(rule.alpha) for rule in lines[0]),
    )


def blocks(
    rules: Sequence[Rule],
    attained: bool,
    brief: bool,
    marked: Rule | None = None,
    chosen: ChosenSizes | None = None,
) -> tuple[Block, ...]:
    """The rules as printed tables: matrices if the design has them, and lists if not. `marked` is the example's.

    `brief` is for the book: it leaves out a second form of the same bounds, and gives each parameter a list of its own.
    """
    design, found = question_of(rules[0]).statistic.design, list[Block]()
    for same in grouped(rules, lambda rule: (rule.alternative, question_of(rule).symbol, _part(rule))):
        for view in _views(question_of(same[0]), attained, brief):
            if design.matrix and (not chosen or chosen.axes):
                tables = grouped(same, lambda rule: (rule.alpha, question_of(rule).case.parameter))
                found += [_matrix(table, view, marked, chosen) for table in tables]
            else:
                lists = grouped(same, lambda rule: question_of(rule).case.parameter if brief else None)
                found += [_list(each, view, marked, chosen) for each in lists]
    # A list of nothing but dashes is left out, as a row of them is.
    return tuple(block for block in found if chosen or block.matrix or block.has_figures) or tuple(found)


def records(rules: Sequence[Rule], attained: bool) -> tuple[Row, ...]:
    """The same figures in long form, the column names first."""
    first = question_of(rules[0])
    design, form = first.statistic.design, first.statistic.layout.form
    form = form if form and form.alone else None
    names = [*design.column_names, *first.parameters, *["form"] * bool(form), "alternative", "alpha", "lower", "upper"]
    rows = [(*names, "attained", "method") if attained else (*names, "method")]
    for rule in rules:
        question = question_of(rule)
        cells = [*design.written(question.case.sizes), *map(parameter_text, question.parameters.values())]
        bounds = printed_bounds(rule)
        if form:
            cells.append(form.symbol.format(question.symbol))
            bounds = [printed_bound(rule, side, form) if side in bounds_of(rule) else "" for side in (LOW, HIGH)]
            bounds = bounds[:: turn(question)]
        cells += [question.alternative, str(rule.alpha), *bounds]
        if attained:
            cells.append(attained_text(rule))
        rows.append((*cells, rule.method))
    return tuple(rows)
