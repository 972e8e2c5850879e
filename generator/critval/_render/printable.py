"""A table laid out for people to read."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._common.escaping import one_line
from .._common.files import replace
from .._common.inputs import Written, choice, count
from .._common.progress import doing
from .._common.words import brief
from .._errors import CritvalError
from .._statistics.request import tabulated_statistic
from .._tables import derived
from .derived import derived_section
from .formats import PAPERS, RENDERERS, from_template
from .model import Section
from .sections import section
from .selection import printed_plan

_SUFFIXES = {"txt": "text", "htm": "html", "tex": "latex", "md": "markdown"}
_LONGEST_TITLE = 300


def format_of(format: str | None, path: str | os.PathLike[str] | None) -> str:
    """The format named, or else the one that the file's ending stands for, or else text."""
    ending = Path(path).suffix[1:] if path else ""
    return choice(format or ending or "text", "the format", list(RENDERERS), _SUFFIXES)


class Printable:
    """A table laid out for people to read, made by `printable`. It prints as text and displays in Jupyter.

    Examples
    --------
    >>> print(critval.printable("sign", 10, [0.05]))
    Sign test
    =========
    ...
    """

    def __init__(self, contents: Section) -> None:
        self._section = contents

    def render(self, format: str = "text", paper: str = "a4") -> str | bytes:
        """Give the table in a format.

        Parameters
        ----------
        format : {"text", "pdf", "html", "latex", "markdown", "csv"}, default "text"
            The format.
        paper : {"a4", "letter"}, default "a4"
            The size of the page, for PDF and LaTeX.

        Returns
        -------
        str or bytes
            Bytes for a PDF, and text otherwise.

        Examples
        --------
        >>> critval.printable("sign", 6, [0.05]).render("csv").splitlines()[-1]
        '6,two-sided,0.05,0,6,exact'
        """
        return RENDERERS[format_of(format, None)](
            self._section, choice(paper, "paper", PAPERS, {"us-letter": "letter"})
        )

    def save(self, path: str | os.PathLike[str], format: str | None = None, paper: str = "a4") -> None:
        """Write the table to a file, whole or not at all.

        Parameters
        ----------
        path : str or path-like
            The file. Its ending gives the format, unless one is named.
        format, paper : str, optional
            As in `render`.

        Examples
        --------
        >>> critval.printable("sign", 20).save("sign.pdf", paper="letter")
        """
        content = self.render(format_of(format, path), paper)
        replace(Path(path), content.encode() if isinstance(content, str) else content)

    def __repr__(self) -> str:
        return str(self.render())

    def _repr_html_(self) -> str:
        return from_template("table.html.j2", section=self._section, whole_page=False)


@doing("laying out the table")
def printable(
    name: str, max_size: int | None = None, alphas: Iterable[Written] | None = None,
    alternatives: Iterable[str] | None = None, *, attained: bool = False, title: str | None = None, **parameters: Any,
) -> Printable:  # fmt: skip
    """Lay out a table for print, with its definition, its rule and a worked example.

    Parameters
    ----------
    name : str
        A statistic, ``"quantile-interval"`` or ``"ks-sample-size"``.
    max_size : int, optional
        The largest sample size. By default it is that of the table's own PDF.
    alphas : sequence of float, Fraction or str, optional
        The levels. By default they are those that books print.
    alternatives : sequence of {"two-sided", "less", "greater"}, optional
        By default the table is two-sided, and is headed with the one-sided levels too.
    attained : bool, default False
        Whether each rule's true level is shown.
    title : str, optional
        Your own heading, set above the table's title as plain text.
    **parameters
        The statistic's own parameter, as in `critical`.

    Returns
    -------
    Printable
        Print it, or use its ``render`` and ``save``.

    Examples
    --------
    >>> handout = critval.printable("mann-whitney", 12, [0.05], title="Statistics 101")
    >>> handout.render().splitlines()[:2]
    ['Statistics 101', 'Mann-Whitney test']
    """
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
