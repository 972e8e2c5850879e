"""The top of a grid: its caption, what its first columns hold, and what runs across."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, Literal, NamedTuple

from .._common.decimals import level
from .._common.words import brief
from .._errors import CritvalError
from .._reading.formats import text
from .._reading.sources import Reading
from .._samples.groups import folded
from .._statistics.base import Statistic
from . import long_form, spellings
from .entries import Terms
from .long_form import is_long, role_of
from .readings import is_other_form

# ---- What the words above a table say of its cells


def _is_own_prose(statistic: Statistic, line: str) -> bool:
    """Whether it is the title, the rule or the source, which `render` sets just before a caption."""
    opening = re.match(r"\W*(Rule\.|Source\.|Two-tailed: reject when|Reject when|To show that)", line)
    return bool(opening) or spellings.letters(line) == spellings.letters(statistic.text.title)


def caption_terms(statistic: Statistic, rows: list[list[Any]], given: Terms) -> Terms:
    """A caption's level and sidedness; and its tail, if it speaks of bounds and not of an upper triangle, say."""
    lines = [" ".join(map(str, cells)) for cells in rows]
    if len(lines) > 1 and lines[-1].startswith("Critical values of ") and _is_own_prose(statistic, lines[-2]):
        lines = lines[-1:]
    words = " ".join(lines)
    # Our own captions end with the parameter, as in "; q = .5", which is no level.
    own = statistic.parameter and re.search(rf"; {statistic.parameter.name} = (\S+)", words)
    terms = spellings.terms_in(words.replace(own[0], "") if own else words)._replace(parameter=own[1] if own else None)
    if named := re.search(r"Critical values of ([^:(]+)", words):
        symbol = named[1].strip()
        terms = terms._replace(other_form=is_other_form(statistic, symbol))
        if statistic.parameter and statistic.parameter.is_symbol and symbol in ("H", "S"):
            terms = terms._replace(parameter=symbol)
    open_tail = not (given.tail or given.alternative or statistic.tails.large_only)
    names_bounds = re.search(r"\b(lower|upper) (bounds|critical values)", folded(words))
    return terms if open_tail and names_bounds else terms._replace(tail=None)


def under_flags(caption: Terms, given: Terms) -> Terms:
    """Flags outrank the caption. Its sidedness goes with its own level."""
    overruled = given.alpha and caption.alpha not in (None, given.alpha)
    return given.over(Terms(parameter=caption.parameter, other_form=caption.other_form) if overruled else caption)


def caption_note(terms: Terms, given: Terms) -> list[str]:
    taken = [f"α = {level(float(terms.alpha))}"] if terms.alpha and terms.alpha != given.alpha else []
    if terms.sides == 1:
        taken.append("one-sided")
    return [f"Took from a caption: {', '.join(taken)}."] if taken else []


# ---- The heading


class Heading(NamedTuple):
    #: The heads of the columns down the side, and of the rest.
    stubs: list[Any]
    heads: list[Any]
    #: `numbers` are sizes or values of the statistic. `bound` is one column at a level given elsewhere.
    across: Literal["levels", "numbers", "bound"]


def is_stub(statistic: Statistic, cell: Any) -> bool:
    return cell == "" or long_form.is_size_heading(statistic.design, cell) or role_of(statistic, cell) is not None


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


# ---- Heads of several words, such as `Number of pairs`, in a table whose columns are parted by spaces too


def _partings(statistic: Statistic, line: str, width: int) -> Iterator[list[str]]:
    """At the wide gaps; or before the numbers that end it; or not at all, where only a size and a bound are headed."""
    yield re.split(r"\s{2,}", line.strip())
    words = spellings.tidied(line.split())
    figures = [bool(spellings.number(word) or spellings.terms_in(word).alpha) for word in words[-width:]]
    if all(figures[1:]) and not figures[0]:
        yield [" ".join(words[: 1 - width]), *words[1 - width :]]
    if len(statistic.design.sizes) == 1:
        yield [statistic.design.names[0], " ".join(words)]


def with_words_joined(statistic: Statistic, reading: Reading) -> Reading:
    """The row just above the entries, with as many heads as they have columns, unless there is a header already."""
    if reading.grid.delimiter != text.SPACES:
        return reading
    top = [(n, row) for n, cells in reading.uncommented() if not spellings.is_rule(row := spellings.tidied(cells))]
    start = next((place for place, (_, cells) in enumerate(top) if spellings.sizes(cells[0])), 0)
    if not start:
        return reading
    (number, words), width = top[start - 1], len(top[start][1])
    if not 1 < width < len(words) or any(len(cells) != width for _, cells in top[start : start + 2]):
        return reading
    heading = heading_of(statistic, words)
    if words.count(words[0]) > 1 or (heading and (len(heading.heads) >= width or len(statistic.design.sizes) != 1)):
        return reading
    if any(len(cells) == width and is_header(statistic, cells) for _, cells in top[:start]):
        return reading
    line = next(islice(text.lines(str(reading.grid.whole)), number - 1, None))
    for heads in _partings(statistic, line, width):
        if len(heads) == width and is_header(statistic, heads):
            return reading._replace(top=[(n, heads if n == number else cells) for n, cells in reading.top])
    return reading
