"""A table with a named column for each size and for each thing said about a rule or a probability."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from .._common.inputs import TWO_SIDED, choice
from .._common.words import brief, either
from .._designs.base import Design
from .._errors import CritvalError
from .._reading.columns import picked
from .._reading.sources import Line, Sheet
from .._reading.values import decimal_mark
from .._samples.groups import folded
from .._statistics.base import Statistic
from .._statistics.request import read_alternative
from . import spellings
from .entries import PrintedEntry, PrintedTable, Terms
from .readings import usual_side
from .spellings import TAILS, commas_part_bounds, parted

# ---- Which of a design's sizes each column holds

#: Other headings for a size, by its label in the design.
_ALSO = {
    "treatments": ("t", "c", "conditions", "groups", "columns", "objects", "samples"),
    "blocks": ("n", "r", "subjects", "judges", "raters", "rows", "replicates"),
}
_HOW_MANY_GROUPS = ("k", "groups", "samples")


def _bare(heading: Any) -> str:
    return re.sub(r"^(number|no\.?) of |[_{}$*]", "", folded(heading))


def is_size_heading(design: Design, heading: Any) -> bool:
    """A letter with perhaps a subscript, several of those, or a word for a size."""
    name, labels = _bare(heading), [size.label.casefold() for size in design.sizes]
    words = {*design.names, *labels, *_HOW_MANY_GROUPS, *(word for label in labels for word in _ALSO.get(label, ()))}
    letters = re.fullmatch(r"\(?[a-z][\dabi]?(?:[ ,=\\/]+[a-z][\dab]?)*\)?", name)
    return bool(letters or words & set(re.findall(r"\w{3,}", name)) or re.search(r"\bsizes?\b", name))


def says_equal(heading: Any) -> bool:
    return bool(re.fullmatch(r"\w+( ?= ?\w+)+", _bare(heading)))


def counts_groups(heading: Any) -> bool:
    return _bare(heading) in _HOW_MANY_GROUPS


def order_of(design: Design, headings: Sequence[Any]) -> list[int]:
    """For each of the design's sizes, its place among as many headings. Those not known by name go in turn."""
    names = list(map(_bare, headings))
    free = list(range(len(names)))
    if all(re.fullmatch(r"n\d", name) for name in names):
        free.sort(key=names.__getitem__)
    own = [(size.name.casefold(), size.label.casefold()) for size in design.sizes]
    found: dict[int, int] = {}
    for known in own, [_ALSO.get(label, ()) for _, label in own]:
        for which, words in enumerate(known):
            places = [place for place in free if set(words) & {names[place], *re.findall(r"\w+", names[place])}]
            if which not in found and len(places) == 1:
                found[which] = places[0]
                free.remove(places[0])
    return [found[which] if which in found else free.pop(0) for which in range(len(own))]


def order_note(design: Design, headings: Sequence[Any]) -> list[str]:
    """Which column was taken for which size, where the headings are not the design's own and the order matters."""
    if design.symmetric or not 1 < len(headings) == len(design.sizes) or set(map(_bare, headings)) == {*design.names}:
        return []
    taken = (
        f"{brief(headings[place]) if headings[place] else f'size {place + 1}'} as {size.name} ({size.label.lower()})"
        for size, place in zip(design.sizes, order_of(design, headings), strict=True)
    )
    return [f"Took {either(taken, 'and')}."]


def sizes_in(design: Design, headings: Sequence[Any], cells: Sequence[Any]) -> tuple[str, ...]:
    """The sizes of a row, in the design's order."""
    parts = [spellings.sizes(cell) for cell in cells]
    for cell, found in zip(cells, parts, strict=True):
        if not found and (design.sizes or not spellings.is_dash(cell)):
            raise CritvalError("a size is missing" if cell == "" else f"{brief(cell)} is not a size")
    written = [size for found in parts for size in found]
    if not design.sizes:
        return _group_sizes(headings, parts)
    if len(written) == 1 and design.matrix:
        return (written[0],) * len(design.sizes)
    if len(cells) == 1:
        headings = re.findall(r"\w+", _bare(headings[0]))
    if len(written) == len(headings) == len(design.sizes):
        return tuple(written[place] for place in order_of(design, headings))
    return tuple(written)


def _group_sizes(headings: Sequence[Any], parts: list[list[str]]) -> tuple[str, ...]:
    """Each group's size; or the number of groups, and the size that they share."""
    counts = [found for heading, found in zip(headings, parts, strict=True) if counts_groups(heading)]
    if len(counts) != 1 or len(counts[0]) != 1 or not counts[0][0].isdigit():
        return tuple(size for found in parts for size in found)
    groups = int(counts[0][0][:5])  # Five digits are past every limit, and more would fill the memory.
    sizes = tuple(size for found in parts if found is not counts[0] for size in found)
    if len(sizes) not in (1, groups):
        raise CritvalError(f"it has {len(sizes)} sizes for {groups} groups")
    return sizes * groups if len(sizes) == 1 else sizes


# ---- The other columns, and the rows

_ROLES = {
    "alpha": r"α|alpha|(significance[ _])?level( of significance)?|significance",
    "sides": r"sides|sided|tails|sidedness",
    "alternative": r"alternative",
    "tail": r"tail",
    "value": r"value|critical([ _]value)?|statistic",
    "lower": r"lower([ _](bound|critical value))?",
    "upper": r"upper([ _](bound|critical value))?",
    "probability": r"(cumulative )?prob(ability)?|cdf|p[-_ ]?value|pr? ?\(.+\)",
}
_USUAL_LEVELS = {Fraction(1, n) for n in (5, 10, 20, 40, 50, 100, 200, 500, 1000)}
# A table's own words; or the caption of ours for Lehmann's T, whose footnote a grid leaves out.
ROUNDED_UP = re.compile(r"\brounded up\b|^The distribution of T: P = P\(T >= T_0\)")


def role_of(statistic: Statistic, heading: Any) -> str | None:
    name = folded(heading)
    if statistic.parameter and name == statistic.parameter.name:
        return "parameter"
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, name)), None)


def _ends_with_chance(statistic: Statistic, names: list[str]) -> bool:
    """Whether the last heading is a `p` that follows the sizes and then the statistic."""
    if len(names) < 3 or names[-1] != "p":
        return False
    if statistic.design.sizes:
        return len(names) - 2 == len(statistic.design.sizes) or names[0] == "sizes"
    return not re.fullmatch(r"n\d*", names[-2])


def _columns(statistic: Statistic, header: list[Any]) -> tuple[list[int], dict[str, int]]:
    """The places of the sizes, and of each other column by its role."""
    design, names = statistic.design, list(map(folded, header))
    roles: dict[str, int] = {}
    for place, name in enumerate(names):
        role = role_of(statistic, name)
        if role and (role not in roles or role == name):
            roles[role] = place
    others = [place for place, name in enumerate(names) if name and not role_of(statistic, name)]
    if _ends_with_chance(statistic, [names[place] for place in others]) and not roles.keys() - {"parameter"}:
        roles["probability"] = others.pop()
    if "probability" in roles and others and not roles.keys() & {"value", *TAILS}:
        roles["value"] = others.pop()  # Headed by the statistic's symbol, after the sizes.
    for own in ["sizes"], design.names:
        if own and set(own) <= {names[place] for place in others}:
            return [names.index(name) for name in own], roles
    return [place for place in others if is_size_heading(design, names[place])], roles


def is_long(statistic: Statistic, header: list[Any]) -> bool:
    sizes, roles = _columns(statistic, header)
    return bool(sizes and roles.keys() & {"value", *TAILS})


def _terms(statistic: Statistic, row: dict[str, Any]) -> Terms:
    alpha, sides, alternative, tail = (row.get(role) for role in ("alpha", "sides", "alternative", "tail"))
    return Terms(
        alpha=spellings.level(alpha) if alpha else None,
        sides=_sides(sides) if sides else None,
        alternative=read_alternative(statistic, alternative) if alternative else None,
        tail=TAILS[choice(tail, "the tail", list(TAILS), {"left": "lower", "right": "upper"})] if tail else None,
    )


def _sides(cell: Any) -> int:
    named = spellings.terms_in(cell).sides
    return named or int(choice(str(cell).removesuffix(".0"), "sides", ("1", "2"), {"one": "1", "two": "2"}))


def _bounds(statistic: Statistic, terms: Terms, figures: dict[str, str | None]) -> Iterator[tuple[Terms, str | None]]:
    """From the columns `lower` and `upper`, of which a one-sided row leaves one empty."""
    sides = statistic.tails.sides[terms.alternative or TWO_SIDED]
    if terms.sides == 1 and len(sides) == 2:
        sides = (usual_side(statistic),)
    filled = [name for name, printed in figures.items() if printed is not None]
    alone = len(sides) == 1 and terms.alternative is not None and filled
    for name, printed in figures.items():
        if printed is not None:
            yield terms._replace(tail=TAILS[name]), printed
        elif TAILS[name] in sides and not alone:
            yield terms._replace(tail=TAILS[name] if len(sides) == 2 else None), None


def _own_rows(statistic: Statistic, names: list[str], body: list[Line]) -> Iterator[Line]:
    """Without footnotes, or the rows that the column `table` gives to other statistics."""
    rows = [line for line in body if not spellings.is_prose(line[1])]
    own = [line for line in rows if names[0] == "table" and line[1][0] == statistic.name]
    return iter(own or rows)


def _refuse_levels(cells: list[Any]) -> None:
    """Under the heading `p`, nothing but the usual levels may as well be α."""
    if all(spellings.terms_in(cell).alpha in _USUAL_LEVELS for cell in cells):
        raise CritvalError(
            "the column p could hold levels or probabilities; head it `probability`, or end with `value,alpha`"
        )


def read_long(
    statistic: Statistic, sheet: Sheet, above: list[list[Any]], given: Terms, decimal: str | None
) -> PrintedTable:
    """`above` holds the rows just before the header."""
    places, roles = _columns(statistic, sheet.header)
    names = list(map(folded, sheet.header))
    for place in [*places, *roles.values()]:
        if names.count(names[place]) > 1:
            raise CritvalError(f"{names.count(names[place])} columns are called {brief(sheet.header[place])}")
    design, headings = statistic.design, [sheet.header[place] for place in places]
    if design.sizes and len(places) not in (1, len(design.sizes)):
        raise CritvalError(f"a table of {statistic.name} needs the column sizes, or {either(design.names, 'and')}")
    if "alpha" in roles or "value" not in roles:  # The probability is then the level attained.
        roles.pop("probability", None)
    figures = [role for role in roles if role in ("value", "probability")] or [t for t in TAILS if t in roles]
    body = list(sheet.rows)
    words = " ".join(str(cell) for cells in [*above, *(c for _, c in body if spellings.is_prose(c))] for cell in cells)
    lines, others = picked(sheet._replace(rows=_own_rows(statistic, names, body)), [*places, *roles.values()])
    rows = [(n, cells[: len(places)], dict(zip(roles, cells[len(places) :], strict=True))) for n, cells in lines]
    if figures == ["value"] and commas_part_bounds(statistic, (row["value"] for _, _, row in rows), decimal):
        rows = [(n, stubs, row | {"value": parted(row["value"])}) for n, stubs, row in rows]
    if "probability" in roles and names[roles["probability"]] == "p":
        _refuse_levels([row["probability"] for _, _, row in rows])
    mark = decimal_mark(((n, row[role]) for n, _, row in rows for role in figures), others, sheet.delimiter, decimal)
    entries, previous = [], [""] * len(places)
    for number, stubs, row in rows:
        if "probability" in roles:  # Sizes left blank before any that are given repeat the row above.
            blank = next((place for place, cell in enumerate(stubs) if cell != ""), len(stubs))
            stubs = previous = [*previous[:blank], *stubs[blank:]]
        try:
            terms = _terms(statistic, row).over(given)
            entry = PrintedEntry(
                row=number,
                sizes=sizes_in(design, headings, stubs),
                terms=terms,
                printed=None,
                parameter=str(row["parameter"]).replace(",", ".") if row.get("parameter") else None,
                rounded_up=bool(ROUNDED_UP.search(words)),
            )
            if (
                figures == ["value"]
                and not terms.tail
                and not statistic.tails.large_only
                and (both := spellings.pair(row["value"], mark))
            ):
                for tail, written in zip(TAILS.values(), both, strict=True):
                    entries.append(
                        entry._replace(terms=terms._replace(tail=tail), printed=spellings.figure(written, mark))
                    )
                continue
            read = {role: spellings.figure(row[role], mark) for role in figures}
            if "probability" in read:
                if None not in read.values():
                    entries.append(entry._replace(printed=read["probability"], value=read["value"]))
            elif "value" in read:
                entries.append(entry._replace(printed=read["value"]))
            else:
                entries += [entry._replace(terms=own, printed=bound) for own, bound in _bounds(statistic, terms, read)]
        except CritvalError as error:
            raise CritvalError(f"row {number}: {error}") from None
    return PrintedTable(entries, order_note(design, headings))
