"""Other rules by which a table may have been made."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from .._inference.question import question_of
from .cells import Cell

# A convention is recognised if it accounts for this share of the differences, and of the whole table.
_EXPLAINED, _THROUGHOUT = 0.8, 0.95


def _nearest(cell: Cell) -> bool:
    distances = {value: abs(cell.tail(value) - cell.share) for value in (cell.bound, cell.accepted())}
    # A table may or may not count a dash as level 0 in choosing the nearest.
    return any(cell.shows(v) for v, d in distances.items() if d == min(distances.values()) or cell.bound is None)


def _beyond(cell: Cell) -> bool:
    one_less = (
        cell.bound is not None and question_of(cell.rule).statistic.integer and cell.shows(cell.bound - cell.side)
    )
    return cell.shows(cell.accepted()) or one_less or (cell.bound is None and cell.printed is None)


def _below(cell: Cell) -> bool:
    return cell.shows(cell.bound_at(cell.share * (1 - Fraction(1, 10**30))))


CONVENTIONS: dict[str, tuple[str, Callable[[Cell], bool]]] = {
    "strict inequality (P < α)": ("a tail whose probability equals its share of α does not reject", _below),
    "strict inequality (beyond the value)": ("the printed value itself does not reject", _beyond),
    "nearest level": ("it takes the tail whose probability is nearest to its share of α, even above it", _nearest),
}


def convention(cells: Sequence[Cell], differing: Sequence[Cell]) -> tuple[str | None, int | None]:
    """The name of the one that the table follows, if any, and how many cells agree with it."""
    for name, (_, follows) in CONVENTIONS.items():
        if differing and sum(map(follows, differing)) >= _EXPLAINED * len(differing):
            agreeing = sum(map(follows, cells))
            if agreeing >= _THROUGHOUT * len(cells) and len(cells) - agreeing <= (1 - _EXPLAINED) * len(differing):
                return name, agreeing
    return None, None
