"""What the words above a table say of its cells."""

from __future__ import annotations

import re
from typing import Any

from .._common.decimals import level
from .._samples.groups import folded
from .._statistics.base import Statistic
from . import spellings
from .entries import Terms
from .readings import is_other_form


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
