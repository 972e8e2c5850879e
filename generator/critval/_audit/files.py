"""Finding the tables in a file, and handing each to the reader of its layout."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from .._common.inputs import GREATER, LESS, choice
from .._errors import CritvalError
from .._laws.base import HIGH, LOW
from .._reading.formats.text import SPACES
from .._reading.sources import Line, Reading, Sheet, Source, find_header, no_header, readings
from .._reading.values import decimal_mark
from .._statistics.base import Statistic
from .._statistics.request import read_alpha, read_alternative
from . import long_form, spellings
from .documents import as_document
from .entries import PrintedEntry, PrintedTable, Terms, last_place
from .grids import read_grid
from .headings import is_header, spans_next, with_words_joined
from .long_form import ROUNDED_UP, is_long, read_long

# ---- Cutting a sheet into the tables that it holds, one below or beside another


class Piece(NamedTuple):
    #: The rows just before the header.
    above: list[list[Any]]
    header: list[Any]
    rows: list[Line]


def _one_below_another(statistic: Statistic, whole: Piece) -> list[Piece]:
    """A header in long form starts another table. A grid reads its own later parts."""
    pieces = [whole._replace(rows=[])]
    for line in whole.rows:
        rows = pieces[-1].rows
        if rows and not spellings.sizes(line[1][0]) and is_long(statistic, line[1]):
            pieces.append(Piece([rows.pop()[1]] if spellings.is_prose(rows[-1][1]) else [], line[1], []))
        else:
            rows.append(line)
    return pieces


def filled(cells: list[Any]) -> list[Any]:
    """Without the empty cells at the end."""
    return cells[: max((place + 1 for place, cell in enumerate(cells) if cell != ""), default=0)]


def _side_by_side(statistic: Statistic, piece: Piece, *, spaced: bool) -> Iterator[Piece]:
    """The blocks of a header that starts over, as `n .1 .05 n .1 .05` does."""
    above, header, rows = piece
    starts = [place for place, cell in enumerate(header) if cell == header[0] != "" and not spellings.number(cell)]
    cuts = [slice(*ends) for ends in pairwise([*starts, None])]
    headers = [filled(header[cut]) for cut in cuts]
    if len(cuts) < 2 or not all(is_header(statistic, cells) for cells in headers):
        yield piece
        return
    divided = [cells for cells in above if sum(spellings.terms_in(cell) != Terms() for cell in cells) > 1]
    if spaced and any(spellings.terms_in(" ".join(cells)) == Terms() for cells in divided):
        raise CritvalError("it is unclear which block each caption is for; set the blocks one below another")
    whole_blocks = [len(header), *(starts if headers.count(headers[0]) == len(headers) else ())]
    for number, cells in rows:
        if spaced and spellings.sizes(cells[0]) and len(cells) not in whole_blocks:
            raise CritvalError(f"row {number} does not fill the blocks that stand side by side; use commas or tabs")
    for cut, own in zip(cuts, headers, strict=True):
        lines = [(number, cells if _is_whole(cells, spaced) else filled(cells[cut])) for number, cells in rows]
        captions = [cells if _is_whole(cells, spaced) else filled(cells[cut]) for cells in above]
        yield Piece(captions, own, [line for line in lines if line[1]])


def _is_whole(cells: list[Any], spaced: bool) -> bool:
    """Whether the row is a caption, which is for all the blocks."""
    return len(cells) == 1 or (spaced and not spellings.sizes(cells[0]) and cells.count(cells[0]) == 1)


def pieces(statistic: Statistic, whole: Piece, *, spaced: bool) -> Iterator[Piece]:
    for piece in _one_below_another(statistic, whole):
        yield from _side_by_side(statistic, piece, spaced=spaced)


# ---- Tables of probabilities as `render` prints them: a caption gives the tail, and every size and value has its name

_CAPTION = re.compile(r"The distribution of ([^:]{1,20}): (?:P = )?P\(\1 (≤|<=|≥|>=) [^;]{1,25}?\)(;.*|$| \()")


class _Caption(NamedTuple):
    terms: Terms
    #: The sizes and the parameter that its whole table shares.
    fixed: dict[str, str]


def _caption(statistic: Statistic, cells: list[Any]) -> _Caption | None:
    found = len(filled(cells)) == 1 and _CAPTION.search(str(cells[0]))
    if not found:
        return None
    symbol, relation, rest = found.groups()
    fixed = dict(re.findall(r"; (\w+) = ([^;\s]+)", rest))
    if statistic.parameter and statistic.parameter.is_symbol:
        fixed[statistic.parameter.name] = symbol
    alternative = None
    if statistic.tails.other_statistics and symbol[-1] in "⁺+⁻−-":
        alternative = GREATER if symbol[-1] in "⁺+" else LESS
    return _Caption(Terms(alternative=alternative, tail=LOW if relation in ("≤", "<=") else HIGH), fixed)


def is_captioned(statistic: Statistic, piece: Piece) -> bool:
    return bool(piece.above and _caption(statistic, piece.above[-1]))


def _cells(statistic: Statistic, piece: Piece) -> Iterator[tuple[int, Terms, dict[str, Any], Any]]:
    """Each figure with its row, its caption's terms, and all that is named for it."""
    lines: Iterator[Line] = iter([(0, piece.above[-1]), (0, piece.header), *piece.rows])
    caption, heads, stubs = _Caption(Terms(), {}), list[str](), list[Any]()
    for number, cells in lines:
        if found := _caption(statistic, cells):
            caption, heads = found, list(map(str, filled(next(lines, (0, []))[1])))
            stubs = [""] * sum("=" not in head for head in heads[:-1])
        elif not spellings.is_prose(filled(cells)):
            if len(filled(cells)) > len(heads) or len(cells) < len(stubs):
                raise CritvalError(f"row {number} has {len(filled(cells))} cells but its header has {len(heads)}")
            # A size left blank repeats the row above. The last stub is never left so.
            stubs = [
                *(new if new != "" else old for new, old in zip(cells, stubs[:-1], strict=False)),
                cells[len(stubs) - 1],
            ]
            said = caption.fixed | dict(zip(heads, stubs, strict=False))
            for head, cell in zip(heads[len(stubs) :], cells[len(stubs) :], strict=False):
                name, _, text = head.partition(" = ")
                if cell != "":
                    yield number, caption.terms, said | ({name: text} if text else {}), cell


def _entry(statistic: Statistic, row: int, terms: Terms, said: dict[str, Any], cell: Any, mark: str) -> PrintedEntry:
    design, said = statistic.design, dict(said)
    parameter = said.pop(statistic.parameter.name, None) if statistic.parameter else None
    names = design.names or [name for name in said if re.fullmatch(r"k|n\d*", spellings.letters(name))]
    values = [text for name, text in said.items() if name not in names]
    if len(values) != 1 or not set(names) <= set(said):
        raise CritvalError(f"its caption and heads do not give the sizes of {statistic.name} and one value")
    sign = str(cell)[0] if str(cell)[0] in "<>" else ""
    value, printed = (spellings.figure(each, mark) for each in (values[0], str(cell)[1:] if sign else cell))
    if value is None or printed is None:
        raise CritvalError("a table of probabilities has no dashes")
    return PrintedEntry(
        row=row,
        sizes=long_form.sizes_in(design, names, [said[name] for name in names]),
        terms=terms,
        printed=printed,
        parameter=parameter and parameter.replace(",", "."),
        value=value,
        sign=sign,
    )


def _with_zeros(entries: list[PrintedEntry]) -> list[PrintedEntry]:
    """One distribution's values are all printed to the same places, and a spreadsheet drops their last zeros."""
    units: dict[object, Fraction] = {}
    for entry in entries:
        law = entry.sizes, entry.parameter, entry.terms
        units[law] = min(units.get(law, Fraction(1)), last_place(str(entry.value)) or Fraction(1))

    def padded(entry: PrintedEntry) -> PrintedEntry:
        places = len(str(units[entry.sizes, entry.parameter, entry.terms].denominator)) - 1
        return entry if "/" in str(entry.value) else entry._replace(value=f"{Decimal(str(entry.value)):.{places}f}")

    return list(map(padded, entries))


def read_captioned(statistic: Statistic, piece: Piece, delimiter: str | None, decimal: str | None) -> PrintedTable:
    cells, entries = list(_cells(statistic, piece)), []
    mark = decimal_mark(((row, cell) for row, _, _, cell in cells), [], delimiter, decimal)
    prose = [*piece.above[-1:], *(line for _, line in piece.rows if spellings.is_prose(filled(line)))]
    rounded_up = any(ROUNDED_UP.search(str(line[0])) for line in prose)
    for row, terms, said, cell in cells:
        try:
            entries.append(_entry(statistic, row, terms, said, cell, mark)._replace(rounded_up=rounded_up))
        except CritvalError as error:
            raise CritvalError(f"row {row}: {error}") from None
    if not entries:
        raise CritvalError("it has no entries to check")
    return PrintedTable(_with_zeros(entries), [])


# ---- The whole file

_CAPTION_ROWS = 3
_LACKING = "the columns sizes, alpha, sides, tail and value, or sizes, levels or values along the top"


def _margin(cells: list[Any]) -> int:
    return next((place for place, cell in enumerate(cells) if cell != ""), len(cells))


def _header(statistic: Statistic, source: Source) -> tuple[Reading, int]:
    """The first reading of the file in which some early row is the header, and that row's place."""

    def fits(cells: list[Any]) -> bool:
        row = spellings.tidied(cells)
        again = row.index(row[0], 1) if row[0] != "" and row[0] in row[1:] and not spellings.number(row[0]) else 0
        return is_header(statistic, row) or (again > 1 and is_header(statistic, filled(row[:again])))

    likeliest: list[Reading] = []
    for rivals in readings(source):
        document = as_document(statistic, rivals)
        rivals = [document] if document else [with_words_joined(statistic, rival) for rival in rivals]
        if found := find_header(rivals, fits):
            reading, place = found
            top = [spellings.tidied(cells) for _, cells in reading.top[place : place + 2]]
            return reading, place + (len(top) == 2 and spans_next(statistic, *top))
        likeliest = likeliest or rivals
    raise no_header(likeliest, _LACKING)


def _find(statistic: Statistic, source: Source) -> tuple[Piece, str | None]:
    """The table without markup, ruled lines or empty columns on its left; and the file's delimiter."""
    reading, place = _header(statistic, source)
    before = reading.uncommented(0, place)[-_CAPTION_ROWS:]
    above = [spellings.tidied(cells) for _, cells in before if not spellings.is_rule(cells)]
    rows = [
        (number, spellings.tidied(cells))
        for number, cells in reading.rows_from(place + 1)
        if not (reading.is_comment(cells) or spellings.is_rule(cells))
    ]
    header = spellings.tidied(reading.top[place][1])
    # A footnote in a single cell need not keep to the table's margin.
    margin = min(map(_margin, [header, *(cells for _, cells in rows if len(cells) > 1)]))

    def trimmed(cells: list[Any]) -> list[Any]:
        return cells[min(margin, _margin(cells)) :]

    body = [(number, trimmed(cells)) for number, cells in rows if any(cell != "" for cell in cells)]
    return Piece(list(map(trimmed, above)), trimmed(header), body), reading.grid.delimiter


def read_printed(
    statistic: Statistic, source: Source, alpha: Any, alternative: str | None, tail: str | None
) -> PrintedTable:
    """The last three arguments speak for the cells of which the table does not."""
    given = Terms(
        alpha=None if alpha is None else read_alpha(alpha),
        alternative=read_alternative(statistic, alternative) if alternative else None,
        tail=spellings.TAILS[choice(tail, "the tail", list(spellings.TAILS))] if tail else None,
    )
    with source.named_in_errors():
        whole, delimiter = _find(statistic, source)
        if is_captioned(statistic, whole):
            return read_captioned(statistic, whole, delimiter, source.decimal)
        entries, notes = list[PrintedEntry](), list[str]()
        for above, header, rows in pieces(statistic, whole, spaced=delimiter == SPACES):
            read = read_long if is_long(statistic, header) else read_grid
            table = read(statistic, Sheet(header, iter(rows), delimiter), above, given, source.decimal)
            if len({entry.value is None for entry in table.entries}) > 1:
                raise CritvalError("some rows give one size and some give all; write the sizes alike in each")
            entries += table.entries
            notes += table.notes
        if not entries:
            raise CritvalError("it has no entries to check")
        for entry in entries:
            if entry.value is None and entry.terms.alpha is None:
                raise CritvalError(f"row {entry.row}: the table does not give its level; give --alpha")
        return PrintedTable(entries, list(dict.fromkeys(notes)))
