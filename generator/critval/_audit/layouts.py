"""Someone else's table of critical values: in long form, or as a grid typed from a book."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from .._common.inputs import TWO_SIDED, choice
from .._common.words import brief
from .._errors import CritvalError
from .._laws.base import HIGH, LOW
from .._reading import text
from .._reading.columns import picked, place_of
from .._reading.number_formats import as_decimal, decimal_mark
from .._reading.sources import Sheet, Source, find_sheet, folded
from .._samples.numbers import is_missing
from .._statistics.base import Statistic
from .._statistics.request import read_alpha, read_alternative

TAILS = {"lower": LOW, "upper": HIGH}
_DASH = re.compile(r"[-–—−‒*.…]*")
_SIZE = re.compile(r"(?:[a-z]\w?\s*=?\s*)??(\d+|inf|∞)(?:\.0)?")
_PAIR = re.compile(r"\(?\s*(\S+?)\s*(?:, |[;/–]|(?<=\d)-|\s)\s*(\S+?)\s*\)?")


class Entry(NamedTuple):
    row: int
    #: As written; a size may be one that cannot be checked, such as infinity.
    sizes: tuple[str, ...]
    alpha: Fraction
    alternative: str
    side: int
    #: The decimal as printed, or None for a dash.
    printed: str | None
    parameter: Any = None


def _figure(cell: Any, mark: str, row: int) -> str | None:
    if is_missing(cell) or _DASH.fullmatch(str(cell)):
        return None
    if number := as_decimal(cell, mark):
        return number
    if re.fullmatch(r"-?\d+/[1-9]\d*", str(cell)):
        return str(cell)
    raise CritvalError(f"row {row} has {brief(cell)}, which is neither a number nor a dash")


def _level(cell: Any) -> Fraction:
    return read_alpha(str(cell).replace(",", "."))


def _size(cell: Any) -> str | None:
    match = _SIZE.fullmatch(folded(cell))
    return match[1] if match else None


def _is_long(statistic: Statistic, cells: list[Any]) -> bool:
    names = set(map(folded, cells))
    return bool(names & {"sizes", "n", *statistic.design.names}) and (
        bool(names & {"lower", "upper"}) or {"alpha", "value"} <= names or {"sizes", "value"} <= names
    )


class _Reader(NamedTuple):
    statistic: Statistic
    source: Source
    alpha: Fraction | None
    alternative: str | None
    tail: str | None

    def usual_side(self, alternative: str) -> int:
        """The bound that a table holds if it does not say."""
        sides, mirror = self.statistic.tails.sides[alternative], self.statistic.layout.mirror
        return mirror.side if mirror and len(sides) == 2 else sides[0]

    def entry(
        self,
        row: int,
        sizes: Any,
        alpha: Any,
        sides: Any,
        alternative: Any,
        tail: Any,
        printed: str | None,
        parameter: Any = None,
    ) -> Entry:
        """What a row leaves unsaid comes from the command line."""
        statistic = self.statistic
        if not alpha and self.alpha is None:
            raise CritvalError("the table does not give its level; give --alpha")
        tail, alternative = tail or self.tail, alternative or (None if sides else self.alternative) or TWO_SIDED
        side = TAILS[choice(tail, "the tail", list(TAILS))] if tail else None
        if sides and choice(str(sides).removesuffix(".0"), "sides", ("1", "2")) == "1" and statistic.tails.directed:
            alternative = statistic.tails.towards(side or self.usual_side(TWO_SIDED))
        alternative = read_alternative(statistic, alternative)
        if side is not None and side not in statistic.tails.sides[alternative]:
            raise CritvalError(f"{statistic.name} has no {tail} bound for the alternative {alternative}")
        level = _level(alpha) if alpha else self.alpha
        assert level is not None
        return Entry(row, tuple(sizes), level, alternative, side or self.usual_side(alternative), printed, parameter)

    def long(self, sheet: Sheet) -> Iterator[Entry]:
        statistic, present = self.statistic, set(map(folded, sheet.header))
        size_names = ["sizes"] if "sizes" in present else list(statistic.design.names)
        figures = ["value"] if "value" in present else [tail for tail in TAILS if tail in present]
        parameter = statistic.parameter.name if statistic.parameter else ""
        if not size_names or not set(size_names) <= present:
            raise CritvalError(f"a table of {statistic.name} needs the column sizes")
        names = [
            n for n in [*size_names, *figures, "alpha", "sides", "alternative", "tail", parameter] if n and n in present
        ]
        lines, others = picked(sheet, [place_of(name, sheet.header) for name in names])
        rows = [(number, dict(zip(names, cells, strict=True))) for number, cells in lines]
        mark = decimal_mark(
            ((n, row[name]) for n, row in rows for name in figures), others, sheet.delimiter, self.source.decimal
        )
        for number, row in rows:
            sizes = re.findall(r"[^\s,;x×()\[\]]+", " ".join(str(row[name]) for name in size_names))
            for name in figures:
                printed, tail = _figure(row[name], mark, number), row.get("tail") if name == "value" else name
                try:
                    alpha, sides, alternative = (row.get(key) for key in ("alpha", "sides", "alternative"))
                    if name != "value" and printed is None:  # A one-sided row leaves its other column empty.
                        whole = self.entry(number, sizes, alpha, sides, alternative, None, None)
                        if TAILS[name] not in statistic.tails.sides[whole.alternative]:
                            continue
                    value = str(row[parameter]).replace(",", ".") if row.get(parameter) else None
                    yield self.entry(number, sizes, alpha, sides, alternative, tail, printed, value)
                except CritvalError as error:
                    raise CritvalError(f"row {number}: {error}") from None

    def is_grid_header(self, cells: list[Any]) -> bool:
        """Sizes across the top for two samples; for one, levels, or a single heading."""
        if self.statistic.design.matrix:
            return len(cells) > 1 and all(map(_size, cells[1:]))
        levels = all(re.fullmatch(r"0?[.,]\d+|[\d.,]+ ?%", str(cell)) for cell in cells[1:])
        return len(cells) > 1 and not _size(cells[0]) and (levels or len(cells) == 2)

    def grid(self, sheet: Sheet) -> Iterator[Entry]:
        rows, two = list(sheet.rows), self.statistic.design.matrix
        heads = sheet.header[1:]
        if two and _size(sheet.header[0]):  # The corner is left out, or else the header is missing.
            if sheet.delimiter != text.SPACES and max((len(cells) for _, cells in rows), default=0) <= len(
                sheet.header
            ):
                raise CritvalError("the first row of a grid must hold the second sizes, after an empty or named corner")
            heads = sheet.header
        mark = decimal_mark(
            ((n, cell) for n, cells in rows for cell in cells[1:]), [], sheet.delimiter, self.source.decimal
        )
        for number, (label, *cells) in rows:
            size = _size(label)
            if size is None and not cells:
                continue  # A caption or a footnote.
            if size is None or len(cells) > len(heads):
                raise CritvalError(f"row {number} must be a size and then at most {len(heads)} entries")
            columns = heads
            if sheet.delimiter == text.SPACES and len(cells) < len(heads):
                columns = _triangle_row(heads, size, len(cells), number)
            for head, cell in zip(columns, cells, strict=False):
                if cell == "":
                    continue
                sizes, alpha = (
                    ((size, _size(head)), None)
                    if two
                    else ((size,), head if as_decimal(str(head).rstrip("% ").replace(",", "."), ".") else None)
                )
                pair = None if as_decimal(cell, mark) or self.statistic.tails.large_only else _PAIR.fullmatch(str(cell))
                for tail, figure in (
                    zip(TAILS, pair.groups(), strict=True) if pair and not _DASH.fullmatch(cell) else [(None, cell)]
                ):
                    yield self.entry(number, sizes, alpha, None, None, tail, _figure(figure, mark, number))


def _triangle_row(heads: list[Any], size: str, count: int, row: int) -> list[Any]:
    """Spaces cannot mark an empty cell, but a short row of a triangle starts, or ends, at the diagonal."""
    sizes = list(map(_size, heads))
    if size in sizes:
        for columns in heads[sizes.index(size) :], heads[: sizes.index(size) + 1]:
            if len(columns) == count:
                return columns
    raise CritvalError(
        f"row {row} has {count} entries for {len(heads)} columns; mark the empty ones with a dash, or use commas"
    )


def read_printed(
    statistic: Statistic, source: Source, alpha: Any, alternative: str | None, tail: str | None
) -> list[Entry]:
    reader = _Reader(statistic, source, None if alpha is None else read_alpha(alpha), alternative, tail)

    def is_header(cells: list[Any]) -> bool:
        return _is_long(statistic, cells) or (bool(statistic.design.names) and reader.is_grid_header(cells))

    with source.named_in_errors():
        sheet = find_sheet(source, is_header, "the columns sizes, alpha, sides, tail and value, or sizes along the top")
        entries = list(reader.long(sheet) if _is_long(statistic, sheet.header) else reader.grid(sheet))
        if not entries:
            raise CritvalError("it has no entries to check")
        return entries
