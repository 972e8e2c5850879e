"""A table laid out for people to read."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._errors import CritvalError
from .._files import replace
from .._inputs import Written, brief, choice, count
from .._request import tabulated_statistic
from .._tables import derived
from .derived import derived_section
from .escaping import one_line
from .formats import PAPERS, RENDERERS, from_template
from .model import Section
from .sections import printed_plan, section

_SUFFIXES = {"txt": "text", "htm": "html", "tex": "latex", "md": "markdown"}
_LONGEST_TITLE = 300


def format_of(format: str | None, path: str | os.PathLike[str] | None) -> str:
    """The format named, or else the one that the file's ending stands for, or else text."""
    ending = Path(path).suffix[1:] if path else ""
    return choice(format or ending or "text", "the format", list(RENDERERS), _SUFFIXES)


class Printable:
    """Made by `printable`. It prints as text, displays in Jupyter, and saves in any format."""

    def __init__(self, contents: Section) -> None:
        self._section = contents

    def render(self, format: str = "text", paper: str = "a4") -> str | bytes:
        """As `text`, `html`, `latex`, `markdown` or `csv`; or the bytes of a `pdf`. The paper is `a4` or `letter`."""
        return RENDERERS[format_of(format, None)](
            self._section, choice(paper, "paper", PAPERS, {"us-letter": "letter"})
        )

    def save(self, path: str | os.PathLike[str], format: str | None = None, paper: str = "a4") -> None:
        """Write the file whole or not at all. Its ending gives the format, unless one is named."""
        content = self.render(format_of(format, path), paper)
        replace(Path(path), content.encode() if isinstance(content, str) else content)

    def __repr__(self) -> str:
        return str(self.render())

    def _repr_html_(self) -> str:
        return from_template("table.html.j2", section=self._section, whole_page=False)


def printable(
    name: str, max_size: int | None = None, alphas: Iterable[Written] | None = None,
    alternatives: Iterable[str] | None = None, *, attained: bool = False, title: str | None = None, **parameters: Any,
) -> Printable:  # fmt: skip
    """A table for any range and levels, with `attained` levels if asked for and your own `title` above it."""
    heading = None if title is None else one_line(str(title)) or None
    if heading and len(heading) > _LONGEST_TITLE:
        raise CritvalError(f"the title may have at most {_LONGEST_TITLE} characters: {brief(heading)}")
    if table := derived.find(name):
        largest = table.printed_size if max_size is None else count(max_size, "the largest size")
        return Printable(
            derived_section(table, table.compute(largest or None, alphas, alternatives, parameters), largest, heading)
        )
    plan = printed_plan(tabulated_statistic(name), max_size, alphas, alternatives, parameters)
    return Printable(section(plan, attained=attained, heading=heading))
