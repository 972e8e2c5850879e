"""The top of a grid: what its first columns hold, and what runs across."""

from __future__ import annotations

import re
from typing import Any, Literal, NamedTuple

from .._common.words import brief
from .._errors import CritvalError
from .._samples.groups import folded
from .._statistics.base import Statistic
from . import size_columns, spellings
from .entries import Terms
from .long_form import is_long, role_of


class Heading(NamedTuple):
    #: The heads of the columns down the side, and of the rest.
    stubs: list[Any]
    heads: list[Any]
    #: `numbers` are sizes or values of the statistic. `bound` is one column at a level given elsewhere.
    across: Literal["levels", "numbers", "bound"]


def is_stub(statistic: Statistic, cell: Any) -> bool:
    return cell == "" or size_columns.is_size_heading(statistic.design, cell) or role_of(statistic, cell) is not None


def heading_of(statistic: Statistic, cells: list[Any]) -> Heading | None:
    """The row as a grid's heading, if it can be one."""
    start = len(cells)
    while start and (spellings.number(cells[start - 1]) or spellings.terms_in(cells[start - 1]).alpha):
        start -= 1
    if start == 0 and cells and not spellings.number(cells[0]):  # A corner such as "α = .05 two-sided".
        start = int(not all(spellings.terms_in(cell).alpha for cell in cells))
    stubs, heads = cells[:start], cells[start:]
    named = [cell for cell in stubs if cell != ""]
    if any(spellings.sizes(cell) and not is_stub(statistic, cell) for cell in named[:1]):
        return None  # A row of entries.
    is_corner = len(named) == 1 and len(heads) > 1  # Which may say anything.
    if not heads or not (is_corner or all(is_stub(statistic, cell) for cell in named)):
        return _worded(statistic, cells)
    if all(spellings.terms_in(cell).alpha for cell in heads):
        return Heading(stubs, heads, "levels") if stubs or len(heads) > 1 else None
    if all(map(spellings.number, heads)) and (stubs or (statistic.design.matrix and all(map(spellings.size, heads)))):
        return Heading(stubs, heads, "numbers") if len(cells) > 1 else None
    return None


def is_header(statistic: Statistic, cells: list[Any]) -> bool:
    return is_long(statistic, cells) or heading_of(statistic, cells) is not None


def spans_next(statistic: Statistic, cells: list[Any], below: list[Any]) -> bool:
    """Whether the row holds sizes that span the levels below it, or levels that span sizes."""
    upper, lower = heading_of(statistic, cells), heading_of(statistic, below)
    if not (upper and lower and lower.stubs) or {upper.across, lower.across} != {"numbers", "levels"}:
        return False
    return len(set(lower.heads)) < len(lower.heads) and all(is_stub(statistic, stub) for stub in lower.stubs)


def _worded(statistic: Statistic, cells: list[Any]) -> Heading | None:
    """Sizes headed as R writes them (X2, X3); or the size columns and one more."""
    design, named = statistic.design, [cell for cell in cells if cell != ""]
    if len(cells) < 2 or (len(named) < 2 and not spellings.size(cells[-1])) or spellings.number(named[0]):
        return None
    if design.matrix and all(map(spellings.size, cells[1:])) and (len(cells) > 2 or is_stub(statistic, cells[0])):
        return Heading(cells[:1], [spellings.size(cell) for cell in cells[1:]], "numbers")
    if len(design.sizes) == 1 and len(named) == 2 and len(str(named[0]).split()) <= 3:
        return Heading(cells[:-1], cells[-1:], "levels" if spellings.terms_in(cells[-1]).alpha else "bound")
    if len(named) > len(design.sizes) and all(is_stub(statistic, cell) for cell in cells[:-1]):
        return None if spellings.number(cells[-1]) else Heading(cells[:-1], cells[-1:], "bound")
    return None


def check_top(heading: Heading, above: list[Any], *, corner_left_out: bool) -> None:
    """One bad head can pass for a stub, or make the first row of entries pass for the heading."""
    if heading.across == "numbers" and any(heading.stubs[:-1]) and spellings.is_dash(heading.stubs[-1]):
        raise CritvalError(f"column {len(heading.stubs)} of the table has no size or value at its top")
    if heading.stubs or corner_left_out:
        return
    unread = [cell for cell in above[1:] if not spellings.number(cell)]
    if unread and len(above) == len(heading.heads):
        raise CritvalError(f"the top row has {brief(unread[0])}, which is neither a size nor a level")
    raise CritvalError("the first row of a grid must hold the second sizes, after an empty or named corner")


def named_from(heading: Heading, above: list[Any]) -> Heading:
    """In a heading of two rows, the stubs may be named in the first."""
    if len(above) <= len(heading.stubs) or any(heading.stubs):
        return heading
    return heading._replace(stubs=above[: len(heading.stubs)])


def column_terms(heading: Heading, above: list[Any], *, aligned: bool) -> list[Terms]:
    """What each column's head says, with the corner and any head that spans it from the row above."""
    corner = spellings.terms_in(" ".join(map(str, heading.stubs)))
    spans, terms, spanning = above[len(heading.stubs) :], [], Terms()
    divided = aligned and sum(spellings.terms_in(cell) != Terms() for cell in spans) > 1
    if heading.across == "numbers":  # Unless the sizes start over, the row above is a caption.
        divided &= len(set(heading.heads)) < len(heading.heads)
    for place, head in enumerate(heading.heads):
        if divided and place < len(spans) and spans[place] != "":
            spanning = spellings.terms_in(spans[place])
        own = Terms() if heading.across == "numbers" else spellings.terms_in(head)
        terms.append(own.over(spanning).over(corner))
    if heading.across == "numbers":
        if (
            len(set(terms)) == 1
            and len(set(heading.heads)) < len(terms)
            and len(spellings.levels(" ".join(map(str, above)))) > 1
            and not aligned
        ):
            raise CritvalError("it is unclear which columns each level is for; part the columns with commas or tabs")
        return terms
    if len(set(terms)) < len(terms) and len(spellings.sidedness(" ".join(map(str, above)))) > 1:
        raise CritvalError("it is unclear which columns are one-sided; say so in each heading, as in `.05 one-sided`")
    return terms


def spanning_numbers(heading: Heading, above: list[Any], *, aligned: bool) -> list[tuple[str, str]]:
    """For each level, the name and number of a head such as `k = 3` that spans it; none if there are no such heads."""
    heads, spans = heading.heads, above[len(heading.stubs) :] if aligned else above
    found = [number for cell in spans if (number := spellings.number(cell))]
    words = [cell for cell in spans if cell != "" and not spellings.number(cell)]
    if heading.across != "levels" or not found or len(words) > (not aligned):
        return []
    name = folded([*words, *above[: len(heading.stubs) * aligned][-1:], ""][0])
    found = [(own or ("" if name in map(folded, heading.stubs) else name), number) for own, number in found]
    each = len(heads) // len(found)
    if heads == heads[:each] * len(found):
        return [number for number in found for _ in range(each)]
    if not aligned or spans[0] == "":
        return []
    return [found[sum(cell != "" for cell in spans[: place + 1]) - 1] for place in range(len(heads))]


def size_across(heading: Heading, stub: Any) -> tuple[str, str]:
    """The names of the sizes down the side and along the top, from a corner such as `b\\k` or heads such as `k = 3`."""
    down, *across = re.split(r" ?[\\/]+ ?", folded(stub))
    names = [found[0] for found in map(spellings.number, heading.heads) if found and found[0]]
    return down, [*names, *across, ""][0]
