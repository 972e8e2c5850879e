"""A table as a book prints it: sizes down the side; levels, other sizes or values of the statistic along the top."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._errors import CritvalError
from .._reading.formats import text
from .._reading.sources import Line, Sheet
from .._reading.values import as_decimal, decimal_mark
from .._samples.groups import folded
from .._statistics.base import Statistic
from . import long_form, spellings
from .entries import PrintedEntry, PrintedTable, Terms
from .headings import (
    Heading,
    caption_note,
    caption_terms,
    check_top,
    column_terms,
    heading_of,
    is_stub,
    named_from,
    size_across,
    spanning_numbers,
    under_flags,
)
from .long_form import role_of
from .spellings import TAILS, commas_part_bounds, parted


class _Part:
    """The rows under one heading."""

    def __init__(self, statistic: Statistic, heading: Heading, above: list[Any], *, spaced: bool) -> None:
        self.statistic, self.design, self.spaced = statistic, statistic.design, spaced
        self.heading = heading = named_from(heading._replace(stubs=heading.stubs or [""]), above)
        self.terms = column_terms(heading, above, aligned=not spaced)
        roles = [role_of(statistic, stub) for stub in heading.stubs]
        #: The stubs that are not sizes. A lone one is the corner, whatever it is called.
        self.roles = {role: k for k, role in enumerate(roles) if role in ("alpha", "parameter") and len(roles) > 1}
        self.places = [place for place in range(len(roles)) if place not in self.roles.values()]
        self.names = [heading.stubs[place] for place in self.places]
        self.previous: list[Any] = [""] * len(roles)
        #: For each column, a size that spans it from the row above.
        self.spanning: list[str] = []
        if spans := spanning_numbers(heading, above, aligned=not spaced):
            name, numbers = spans[0][0], [number for _, number in spans]
            one_short = len(self.names) + 1 == len(self.design.sizes)
            if role_of(statistic, name) == "parameter":
                self.terms = [terms._replace(parameter=n) for terms, n in zip(self.terms, numbers, strict=True)]
            elif all(map(spellings.size, numbers)) and (
                one_short or (not self.design.sizes and long_form.counts_groups(name))
            ):
                self.names, self.spanning = [*self.names, name], numbers
        self.notes = long_form.order_note(self.design, self.names)
        #: The columns that hold true levels, which are not checked.
        self.unread: set[int] = set()

    def take_subheads(self, cells: list[Any]) -> bool:
        """Whether the row says which bound each column holds, as `lower` and `upper` under each size or level."""
        width = 0 if self.spaced else len(self.previous)
        roles = list(map(spellings.column_role, cells[width:]))
        if len(roles) != len(self.terms) or None in roles or any(cell != "" for cell in cells[:width]):
            return False
        self.terms = [terms._replace(tail=TAILS.get(str(role))) for terms, role in zip(self.terms, roles, strict=True)]
        self.unread = {column for column, role in enumerate(roles) if role == "level"}
        return True

    def _stubs(self, cells: list[Any]) -> tuple[list[Any], list[Any]]:
        """A row's stubs and its entries. A stub left blank beside another repeats the row above."""
        width = len(self.previous)
        if self.spaced and self.heading.across != "numbers":
            spare = len(cells) - len(self.heading.heads)
            if 0 < spare < width:
                cells = [""] * (width - spare) + cells
        stubs = [*cells, *[""] * width][:width]
        last = max((place for place, cell in enumerate(stubs) if cell != ""), default=0)
        repeated = width if self.design.sizes else last  # Blanks after the last of some groups are fewer groups.
        if any(cell != "" for cell in stubs):
            stubs = [self.previous[k] if cell == "" and k < repeated else cell for k, cell in enumerate(stubs)]
        self.previous = stubs
        return self.previous, cells[width:]

    def _sizes_run_across(self, labels: list[Any]) -> bool:
        if self.heading.across != "numbers" or len(labels) != 1 or len(spellings.sizes(labels[0])) != 1:
            return False
        return len(self.design.sizes) != 1 and not long_form.says_equal(self.names[0])

    def _values_run_down(self) -> bool:
        """Whether a table of probabilities has its one size along the top."""
        if self.heading.across != "numbers" or len(self.design.sizes) != 1 or len(self.names) != 1:
            return False
        down, across = size_across(self.heading, self.names[0])
        symbol = folded(self.statistic.text.symbol)
        return across in self.design.names or down in ("x", "value", symbol, symbol[0])

    def _place(self, labels: list[Any], head: Any, mark: str) -> tuple[tuple[str, ...], str | None]:
        """The sizes of a cell and, if it is a probability, the value of the statistic."""
        if self._values_run_down():
            return long_form.sizes_in(self.design, [""], [head]), spellings.figure(labels[0], mark)
        if self._sizes_run_across(labels):
            names = ("", "") if self.design.matrix else size_across(self.heading, self.names[0])
            if not self.design.matrix:
                self.notes = long_form.order_note(self.design, names)
            return long_form.sizes_in(self.design, names, [labels[0], head]), None
        value = spellings.number(head) if self.heading.across == "numbers" else None
        return long_form.sizes_in(self.design, self.names, labels), value[1] if value else None

    def _columns(self, labels: list[Any], count: int) -> range:
        """Spaces cannot mark an empty cell, but a short row of a triangle starts, or ends, at the diagonal."""
        heads = self.heading.heads
        if count > len(heads):
            raise CritvalError(f"it must have its sizes and then at most {len(heads)} entries")
        if not self.spaced or count == len(heads):
            return range(count)
        sizes, size = list(map(spellings.size, heads)), spellings.size(labels[0])
        if self._sizes_run_across(labels) and size in sizes:
            for columns in range(sizes.index(size), len(heads)), range(sizes.index(size) + 1):
                if len(columns) == count:
                    return columns
        raise CritvalError(
            f"it has {count} entries for {len(heads)} columns; mark the empty ones with a dash, or use commas"
        )

    def entries(self, line: Line, wider: Terms, mark: str) -> Iterator[PrintedEntry]:
        stubs, cells = self._stubs(line[1])
        labels, said = [stubs[place] for place in self.places], {role: stubs[k] for role, k in self.roles.items()}
        if "alpha" in said:
            wider = spellings.terms_in(said["alpha"])._replace(alpha=spellings.level(said["alpha"])).over(wider)
        if "parameter" in said:
            wider = wider._replace(parameter=str(said["parameter"]).replace(",", "."))
        for column, cell in zip(self._columns(labels, len(cells)) if cells else (), cells, strict=True):
            if cell == "" or column in self.unread:
                continue
            sizes, value = self._place([*labels, *self.spanning[column : column + 1]], self.heading.heads[column], mark)
            terms = self.terms[column].over(wider)
            both = None if value or self.statistic.tails.large_only else spellings.pair(cell, mark)
            for tail, written in zip(TAILS.values(), both, strict=True) if both else [(terms.tail, cell)]:
                printed = spellings.figure(written, mark)
                if printed is not None or value is None:
                    yield PrintedEntry(line[0], sizes, terms._replace(tail=tail), printed, terms.parameter, value)


def _is_figure(cell: Any) -> bool:
    return bool(as_decimal(cell, ".") or as_decimal(cell, ","))


def _is_caption(cells: list[Any], spaced: bool) -> bool:
    """Words, where a row of entries would begin with a size."""
    first = next(cell for cell in cells if cell != "")
    if spellings.sizes(first) or _is_figure(first):
        return False
    if spaced:
        return not all(_is_figure(cell) or spellings.is_dash(cell) for cell in cells[1:]) or len(cells) <= 2
    return not any(map(_is_figure, cells))


def _is_heading(heading: Heading, cells: list[Any], part: _Part) -> bool:
    """Whether a row further down heads another part, and is not entries that look like a heading."""
    if heading.across == "bound":
        return heading == part.heading
    if not heading.stubs or any(map(spellings.number, heading.stubs)):
        return False
    if len(heading.stubs) != len(part.heading.stubs) and (part.design.sizes or not all(heading.stubs)):
        return False
    if not all(is_stub(part.statistic, stub) or spellings.terms_in(stub) != Terms() for stub in heading.stubs):
        return heading == part.heading
    return heading.across == part.heading.across and (cells[0] != "" or heading.heads == part.heading.heads)


def read_grid(
    statistic: Statistic, sheet: Sheet, above: list[list[Any]], given: Terms, decimal: str | None
) -> PrintedTable:
    """`above` holds the rows just before the header."""
    rows, spaced, heading = list(sheet.rows), sheet.delimiter == text.SPACES, heading_of(statistic, sheet.header)
    if heading is None:
        raise CritvalError("its first row must hold sizes, levels or values, after the heads of the size columns")
    corner_left_out = spaced or max((len(cells) for _, cells in rows), default=0) > len(sheet.header)
    check_top(heading, above[-1] if above else [], corner_left_out=corner_left_out)
    part = _Part(statistic, heading, above[-1] if above else [], spaced=spaced)
    wider = under_flags(caption_terms(statistic, above, given), given)
    work: list[tuple[_Part, Terms, Line]] = []
    captions: list[list[Any]] = []
    for line in rows:
        cells = line[1]
        if part.take_subheads(cells):
            continue
        if (again := heading_of(statistic, cells)) and _is_heading(again, cells, part):
            part = _Part(statistic, again, captions[-1] if captions else [], spaced=spaced)
        elif _is_caption(cells, spaced):
            captions.append(cells)
        else:
            if captions:  # Between two parts, a caption speaks for the rows that follow.
                said = caption_terms(statistic, captions if work else above + captions, given)
                wider = said.over(wider) if work else under_flags(said, given)
                captions = []
            work.append((part, wider, line))
    bounds = (cell for part, _, (_, cells) in work for cell in cells[len(part.heading.stubs) :])
    if commas_part_bounds(statistic, bounds, decimal):
        for part, _, (_, cells) in work:
            cells[len(part.heading.stubs) :] = map(parted, cells[len(part.heading.stubs) :])
    figures = ((n, cell) for part, _, (n, cells) in work for cell in cells[len(part.heading.stubs) :])
    mark = decimal_mark(figures, heading.heads, sheet.delimiter, decimal)
    entries, notes = list[PrintedEntry](), list[str]()
    for part, wider, line in work:
        try:
            entries += part.entries(line, wider, mark)
        except CritvalError as error:
            raise CritvalError(f"row {line[0]}: {error}") from None
        notes += part.notes + caption_note(wider, given)
    return PrintedTable(entries, list(dict.fromkeys(notes)))
