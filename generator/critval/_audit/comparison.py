"""Checking someone else's table against the exact rules."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from .._common.decimals import level, probability_text
from .._common.inputs import Number, exact
from .._common.words import counted
from .._errors import CritvalError, LimitError
from .._inference.answer import Answer
from .._inference.cutoffs import Cutoffs
from .._inference.lookup import exact_cutoffs
from .._inference.question import Question
from .._laws.base import HIGH, LOW, Law
from .._statistics.base import Statistic
from .._statistics.records import Form
from .._statistics.request import read_case
from .layouts import Entry

# A simulated bound is matched to within this many of its standard errors, beside the printed precision.
_STANDARD_ERRORS = 5
# A convention is recognised if it accounts for this share of the differences, and of the whole table.
_EXPLAINED, _THROUGHOUT = 0.8, 0.95


@dataclass(frozen=True)
class Difference(Answer):
    row: int
    sizes: tuple[int, ...]
    alpha: float
    alternative: str
    tail: str
    printed: Number | None
    exact: Number | None
    #: The level that the printed value has: its tail's probability, doubled if α is shared between two.
    true_level: float
    #: `liberal` (above α), `conservative` (a wider tail is within α) or `equivalent` (the same decisions).
    verdict: str
    #: The printed value, ours, and the method of ours.
    _texts: tuple[str, str, str]

    def _lines(self) -> list[str]:
        where = (
            f"row {self.row}: sizes {', '.join(map(str, self.sizes))}, {self.alternative} α = "
            f"{level(self.alpha)}, {self.tail}"
        )
        found = f"printed {self._texts[0]}, {self._texts[2]} {self._texts[1]}"
        return [f"{where}: {found}; true level {probability_text(self.true_level, self.alpha, 3)}, {self.verdict}"]


@dataclass(frozen=True)
class Audit(Answer):
    name: str
    checked: int
    differences: list[Difference]
    #: The name of another convention that the table follows throughout, and how many cells agree with it.
    convention: str | None
    convention_agrees: int | None
    #: Cells whose sizes are infinite or past the limit, each with its row and the reason.
    skipped: list[dict[str, Any]]

    def _lines(self) -> list[str]:
        count = len(self.differences)
        found = {0: "all agree", 1: "1 differs"}.get(count, f"{count:,} differ")
        lines = [f"Checked {counted(self.checked, 'cell')} of {self.name}: {found}."]
        if self.convention:
            lines.append(
                f"The table follows another convention, {self.convention}: {_CONVENTIONS[self.convention][0]}. "
                f"On that convention {self.convention_agrees:,} of the {self.checked:,} cells agree."
            )
        if self.skipped:
            lines.append(
                f"Skipped {counted(len(self.skipped), 'cell')}, the first at row {self.skipped[0]['row']}: "
                f"{self.skipped[0]['why']}."
            )
        return lines + [str(difference) for difference in self.differences]


class _Cell(NamedTuple):
    entry: Entry
    rule: Cutoffs
    law: Callable[[], Law]
    #: The printed value, and one unit in its last place.
    printed: Fraction | None
    unit: Fraction

    @property
    def bound(self) -> Number | None:
        return self.rule.bounds.get(self.entry.side)

    @property
    def share(self) -> Fraction:
        return self.entry.alpha / len(self.rule.question.sides)

    def tail(self, value: Number | None) -> Fraction:
        chance = None if value is None else self.law().tail(self.entry.side, Fraction(value))
        return Fraction(chance.mass, chance.total) if chance else Fraction(0)

    def shows(self, value: Number | None) -> bool:
        """Whether the print is this value to its own precision: the nearest figure, or the next on the safe side."""
        if value is None or self.printed is None:
            return value is None and self.printed is None
        gap = abs(self.printed - Fraction(value))
        if gap <= self.unit / 2 + _STANDARD_ERRORS * (self.rule.standard_error or 0) + (self.rule.error_bound or 0):
            return True
        return gap < self.unit and self.rule.question.statistic.discrete and self.tail(self.printed) == self.tail(value)

    def bound_at(self, share: Fraction) -> Fraction | None:
        law = self.law()
        bound = law.cuts(self.entry.side, [share])[0].bound
        return None if bound is None else Fraction(bound) / law.scale.denominator

    def accepted(self) -> Fraction:
        """The most extreme attainable value that does not reject."""
        law: Any = self.law()
        side, end = self.entry.side, law.highest if self.entry.side == HIGH else law.lowest
        start = end if self.bound is None else int(law.scale.key(Fraction(self.bound))) - side
        return law.scale.value(law.attainable(-side, start))


def _nearest(cell: _Cell) -> bool:
    distances = {value: abs(cell.tail(value) - cell.share) for value in (cell.bound, cell.accepted())}
    # A table may or may not count a dash as level 0 in choosing the nearest.
    return any(cell.shows(v) for v, d in distances.items() if d == min(distances.values()) or cell.bound is None)


def _beyond(cell: _Cell) -> bool:
    one_less = (
        cell.bound is not None and cell.rule.question.statistic.integer and cell.shows(cell.bound - cell.entry.side)
    )
    return cell.shows(cell.accepted()) or one_less or (cell.bound is None and cell.printed is None)


def _below(cell: _Cell) -> bool:
    return cell.shows(cell.bound_at(cell.share * (1 - Fraction(1, 10**30))))


_CONVENTIONS: dict[str, tuple[str, Callable[[_Cell], bool]]] = {
    "strict inequality (P < α)": ("a tail whose probability equals its share of α does not reject", _below),
    "strict inequality (beyond the value)": ("the printed value itself does not reject", _beyond),
    "nearest level": ("it takes the tail whose probability is nearest to its share of α, even above it", _nearest),
}


def _convention(cells: Sequence[_Cell], differing: Sequence[_Cell]) -> tuple[str | None, int | None]:
    for name, (_, follows) in _CONVENTIONS.items():
        if differing and sum(map(follows, differing)) >= _EXPLAINED * len(differing):
            agreeing = sum(map(follows, cells))
            if agreeing >= _THROUGHOUT * len(cells) and len(cells) - agreeing <= (1 - _EXPLAINED) * len(differing):
                return name, agreeing
    return None, None


def _difference(cell: _Cell, tail: Fraction) -> Difference:
    entry, rule = cell.entry, cell.rule
    same = rule.question.statistic.discrete and tail == cell.tail(cell.bound)
    verdict = "equivalent" if same else "liberal" if tail > cell.share else "conservative"
    texts = entry.printed or "a dash", "a dash" if cell.bound is None else rule.bound_text(entry.side)
    return Difference(
        row=entry.row,
        sizes=rule.question.case.sizes,
        alpha=rule.alpha,
        alternative=entry.alternative,
        tail="lower" if entry.side == LOW else "upper",
        printed=None if entry.printed is None else exact(entry.printed, "an entry"),
        exact=cell.bound,
        true_level=min(1.0, float(tail * entry.alpha / cell.share)),
        verdict=verdict,
        _texts=(*texts, rule.method),
    )


def _form_of(statistic: Statistic, entries: Sequence[Entry]) -> Form | None:
    """The statistics that have a second form are at most 1 in size, so a table with larger entries holds that."""
    larger = any(abs(exact(entry.printed, "an entry")) > 1 for entry in entries if entry.printed)
    return statistic.layout.form if larger else None


def audit(statistic: Statistic, entries: Sequence[Entry], parameters: Mapping[str, Any]) -> Audit:
    law_of = lru_cache(maxsize=4)(statistic.law)
    form = _form_of(statistic, entries)

    def cell_of(entry: Entry) -> _Cell:
        if any(size.casefold() in ("inf", "∞") for size in entry.sizes):
            raise LimitError("an infinite size has no exact distribution")
        own = {statistic.parameter.name: entry.parameter} if statistic.parameter and entry.parameter else {}
        case = read_case(statistic, entry.sizes, entry.alternative, {**parameters, **own})
        rule = exact_cutoffs(Question(statistic, case, entry.alternative), entry.alpha, law_of)
        if entry.printed is None:
            return _Cell(entry, rule, lambda: law_of(case), None, Fraction(0))
        origin, factor = map(Fraction, form.line(case.sizes) if form else (0, 1))
        unit = (
            Fraction(0)
            if "/" in entry.printed
            else Fraction(10) ** min(0, int(Decimal(entry.printed).as_tuple().exponent))
        )
        printed = (exact(entry.printed, "an entry") - origin) / factor
        return _Cell(entry, rule, lambda: law_of(case), printed, unit / abs(factor))

    cells, differing, differences, skipped = [], [], [], []
    for entry in sorted(
        entries, key=lambda entry: (entry.sizes, str(entry.parameter))
    ):  # So that each law is made once.
        try:
            cells.append(cell := cell_of(entry))
        except LimitError as error:
            skipped.append({"row": entry.row, "why": str(error).split(";")[0]})
            continue
        except CritvalError as error:
            raise CritvalError(f"row {entry.row}: {error}") from None
        if not cell.shows(cell.bound):
            differing.append(cell)
            differences.append(_difference(cell, cell.tail(cell.printed)))
    if not cells:
        raise LimitError(f"no cell could be checked: {skipped[0]['why']}")
    convention = _convention(cells, differing) if statistic.discrete else (None, None)
    differences.sort(key=lambda difference: (difference.row, difference.sizes))
    return Audit(statistic.name, len(cells), differences, *convention, sorted(skipped, key=lambda item: item["row"]))
