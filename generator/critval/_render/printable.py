"""Tables laid out for people to read: from a caller's choices to the sections of one document."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa

from .._common.escaping import one_line
from .._common.files import replace
from .._common.inputs import Written, choice, count, several
from .._common.machine import available
from .._common.progress import doing
from .._common.words import brief
from .._errors import CritvalError, LimitError
from .._tables.catalogue import find_kinds
from .._tables.chosen import MOST_CASES
from .._tables.derived import Derived
from .._tables.kinds import Choices, Distributions, Kind, Rules
from .._tables.probabilities import ranges_of
from . import data_files
from .decimal_comma import with_commas
from .derived import derived_section
from .fitting import Paper
from .formats import RENDERERS, as_fragment
from .model import Section
from .probability_tables import MOST_PLACES, USUAL_PLACES, probability_section
from .sections import printed_plan, section, with_equal_groups
from .templates import from_template

# ---- How each kind of table is printed

# The chosen cases that a build's PDF shows.
_MOST_BUILT_CASES = 900


def _rules(kind: Rules, choices: Choices, built: pa.Table | None) -> Callable[[], Section]:
    statistic, others = kind.statistic, (choices.alphas, choices.alternatives, choices.parameters)
    if built is None:
        plan = printed_plan(statistic, choices.max_size, *others, choices.cases)
        return lambda: section(plan, attained=choices.attained)
    whole = kind.plan(choices)
    if whole.chosen:
        plan = printed_plan(statistic, None, *others, whole.chosen.smallest(statistic.design, _MOST_BUILT_CASES))
    else:
        plan = printed_plan(statistic, min(whole.size, statistic.layout.printed), *others)
        plan = with_equal_groups(plan, whole.size)
    return lambda: section(plan, built.replace_schema_metadata(whole.exact_values()))


def _derived(kind: Derived, choices: Choices, built: pa.Table | None) -> Callable[[], Section]:
    if choices.cases is not None:
        table = kind.compute(choices) if built is None else built
        sizes = sorted(set(table["n"].to_pylist()))[: None if built is None else _MOST_BUILT_CASES]
        return lambda: derived_section(kind, table, sizes[-1])
    if built is not None:
        return lambda: derived_section(kind, built, kind.printed_size)
    largest = kind.printed_size if choices.max_size is None else count(choices.max_size, "the largest size")
    return lambda: derived_section(kind, kind.compute(choices._replace(max_size=largest or None)), largest)


def _distributions(kind: Distributions, choices: Choices, built: pa.Table | None) -> Callable[[], Section]:
    places = USUAL_PLACES if choices.places is None else count(choices.places, "places")
    if places > MOST_PLACES:
        raise LimitError(f"the limit is {MOST_PLACES} places; `critval build --probabilities` gives the exact counts")
    parameter = kind.statistic.parameter
    if parameter and parameter.in_book and choices.parameters.get(parameter.name) is None:
        choices = choices._replace(parameters={**choices.parameters, parameter.name: parameter.in_book})
    plan = kind.plan(choices, ranges_of(kind.statistic).printed)
    plan.check_fits(available())
    plan.grids()  # It refuses sizes that have no distribution.
    return lambda: probability_section(plan, places)


_PRINTERS: dict[type[Kind], Callable[[Any, Choices, pa.Table | None], Callable[[], Section]]] = {
    Rules: _rules,
    Derived: _derived,
    Distributions: _distributions,
}


def printer(kind: Kind, choices: Choices, built: pa.Table | None = None) -> Callable[[], Section]:
    """Check the choices, and give a function that lays out the table. A `built` one stops at its printed range."""
    return _PRINTERS[type(kind)](kind, choices, built)


# ---- The sections of one document, from one set of choices that its tables share


def _own_choices(kind: Kind, kinds: Sequence[Kind], shared: Choices) -> Choices:
    """Those that it takes, and those that no table takes, which it will then refuse in its own words."""
    others = {other.keyword for other in kinds} - {kind.keyword}
    own = shared._replace(parameters={name: value for name, value in shared.parameters.items() if name not in others})
    if not shared.alternatives:
        return own
    alternatives = [
        name
        for name in shared.alternatives
        if kind.takes_alternative(name) or not any(other.takes_alternative(name) for other in kinds)
    ]
    return own._replace(alternatives=alternatives or None)  # If all are for other tables, it keeps its default.


def _bare(full: Section) -> Section:
    unmarked = tuple(dataclasses.replace(block, mark=None) for block in full.blocks)
    return Section(
        title=full.title, paragraphs=(("", full.rule),), rule=full.rule, blocks=unmarked, records=full.records,
        name=full.name, runs_on=True,
    )  # fmt: skip


def chosen_sections(kinds: Sequence[Kind], choices: Choices, bare: bool) -> list[Section]:
    """Every statistic's choices are checked before any table is computed."""
    if not kinds:
        raise CritvalError("name at least one table")
    alphas, alternatives = (None if each is None else several(each) for each in (choices.alphas, choices.alternatives))
    shared = choices._replace(alphas=alphas, alternatives=alternatives)
    if isinstance(shared.cases, Iterator) and kinds[1:]:  # Each table reads them.
        shared = shared._replace(cases=list(islice(shared.cases, MOST_CASES + 1)))
    printers = [printer(kind, _own_choices(kind, kinds, shared)) for kind in kinds]
    return [_bare(lay_out()) if bare else lay_out() for lay_out in printers]


# ---- The public interface

_SUFFIXES = {"txt": "text", "htm": "html", "tex": "latex", "md": "markdown"}
_LONGEST_TITLE = 300


def format_of(format: str | None, path: str | os.PathLike[str] | None, default: str = "text") -> str:
    """The format named, or else the one that the file's ending stands for, or else the default."""
    ending = Path(path).suffix[1:] if path else ""
    return choice(format or ending or default, "the format", list(RENDERERS), _SUFFIXES)


class Printable:
    """Tables laid out for people to read, made by `printable`. It prints as text and displays in Jupyter.

    Examples
    --------
    >>> print(critval.printable("sign", 10, [0.05]))
    Sign test
    =========
    ...
    """

    def __init__(self, contents: Sequence[Section], grid: bool = False) -> None:
        self._sections, self._grid = contents, grid

    def render(
        self, format: str = "text", paper: str = "a4", *, decimal: str = "point", fragment: bool = False,
        label: str | None = None,
    ) -> str | bytes:  # fmt: skip
        """Give the table in a format.

        Parameters
        ----------
        format : {"text", "pdf", "html", "latex", "markdown", "csv", "json", "docx", "xlsx"}, default "text"
            The format. ``"docx"`` needs the extra of that name.
        paper : str, default "a4"
            The size of the page, for PDF, LaTeX, HTML, Word and Excel: ``"a4"``, ``"letter"``, ``"a5"``, ``"b5"``,
            or a width and height such as ``"170x240mm"`` or ``"6x9in"``.
        decimal : {"point", "comma"}, default "point"
            The decimal mark. JSON and Excel hold numbers, and take no comma.
        fragment : bool, default False
            Whether to give only the tables, with captions and their rule, to go into a LaTeX or HTML document.
        label : str, optional
            A fragment's LaTeX label or HTML id. By default it is ``tab:`` and the table's name.

        Returns
        -------
        str or bytes
            Bytes for PDF, Word and Excel, and text otherwise.

        Examples
        --------
        >>> critval.printable("sign", 6, [0.05]).render("csv").splitlines()[-1]
        '6,two-sided,0.05,0,6,exact'
        """
        format, sheet, sections = format_of(format, None), Paper.read(paper), self._sections
        if choice(decimal, "decimal", ("point", "comma"), {"dot": "point"}) == "comma":
            if format in ("json", "xlsx"):
                raise CritvalError(f"{format} holds numbers, which have no decimal mark; leave out the decimal comma")
            sections = list(map(with_commas, sections))
        if fragment:
            return as_fragment(sections, format, label)
        if label is not None:
            raise CritvalError("a label is for a fragment")
        return data_files.grid(sections) if format == "csv" and self._grid else RENDERERS[format](sections, sheet)

    def save(
        self, path: str | os.PathLike[str], format: str | None = None, paper: str = "a4", *, decimal: str = "point",
        fragment: bool = False, label: str | None = None,
    ) -> None:  # fmt: skip
        """Write the table to a file, whole or not at all.

        Parameters
        ----------
        path : str or path-like
            The file. Its ending gives the format, unless one is named.
        format, paper, decimal, label : str, optional
            As in `render`.
        fragment : bool, default False
            As in `render`.

        Examples
        --------
        >>> critval.printable("sign", 20).save("sign.pdf", paper="letter")
        """
        content = self.render(format_of(format, path), paper, decimal=decimal, fragment=fragment, label=label)
        replace(Path(path), content.encode() if isinstance(content, str) else content)

    def __repr__(self) -> str:
        return str(self.render())

    def _repr_html_(self) -> str:
        return from_template("table.html.j2", sections=self._sections, whole_page=False)


@doing("laying out the table")
def printable(
    name: str | Iterable[str], max_size: int | None = None, alphas: Iterable[Written] | None = None,
    alternatives: Iterable[str] | None = None, *, attained: bool = False, title: str | None = None, bare: bool = False,
    grid: bool = False, probabilities: bool = False, places: int | None = None,
    cases: Iterable[int | Iterable[int]] | None = None, **parameters: Any,
) -> Printable:  # fmt: skip
    """Lay out a table, or several, for print, each with its definition, its rule and a worked example.

    Parameters
    ----------
    name : str or sequence of str
        A statistic, or another table that ``critval list`` names. Several make one document, in the order given.
    max_size : int, optional
        The largest sample size. By default it is that of the table's own PDF.
    alphas : sequence of float, Fraction or str, optional
        The levels. By default they are those that books print.
    alternatives : sequence of {"two-sided", "less", "greater"}, optional
        By default the table is two-sided, and is headed with the one-sided levels too. Of several tables, each
        has those that it takes; one that takes none of them is two-sided.
    attained : bool, default False
        Whether each rule's true level is shown.
    title : str, optional
        Your own heading, set above the first table's title as plain text.
    bare : bool, default False
        Whether to leave out all the prose but the rule.
    grid : bool, default False
        Whether a CSV is shaped like the print, in place of a row for each rule. The other formats always are.
    probabilities : bool, default False
        Whether to print a discrete statistic's tail probabilities in place of its critical values. There are then no
        levels, an alternative chooses the tail, and by default the sizes are the classic ones.
    places : int, optional
        The decimal places of those probabilities, 4 by default.
    cases : sequence of sizes, optional
        Chosen sizes in place of `max_size`, each as in `critical` and within its limit. A product of sizes is
        printed as a grid, and anything else as a list.
    **parameters
        The statistic's own parameter, as in `critical`, or a list of its values; or ``form``, to print one of two
        forms alone, as ``"W"`` or ``"mnD"``. Of several tables, each goes to those that take it.

    Returns
    -------
    Printable
        Print it, or use its ``render`` and ``save``.

    Examples
    --------
    >>> handout = critval.printable("mann-whitney", 12, [0.05], title="Statistics 101")
    >>> handout.render().splitlines()[:2]
    ['Statistics 101', 'Mann-Whitney test']
    >>> exam = critval.printable(["mann-whitney", "signed-rank", "sign"], 20, [0.05, 0.01], bare=True)
    >>> exam.save("exam.pdf")
    """
    heading = None if title is None else one_line(str(title)) or None
    if heading and len(heading) > _LONGEST_TITLE:
        raise CritvalError(f"the title may have at most {_LONGEST_TITLE} characters: {brief(heading)}")
    if places is not None and not probabilities:
        raise CritvalError("places is for a table of probabilities; a critical value has the places that it needs")
    choices = Choices(max_size, alphas, alternatives, parameters, attained, places, cases)
    sections = chosen_sections(find_kinds(several(name), probabilities), choices, bare)
    return Printable([dataclasses.replace(sections[0], heading=heading), *sections[1:]], grid)
