"""Which row is the header, and which columns the user means: by name, by position or because they are obvious."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._common.words import brief, either
from .._errors import CritvalError
from . import text
from .grids import Line
from .number_formats import as_decimal
from .quantities import is_absent, is_number, is_word
from .sources import Reading, Source, find_header, folded, has_figures, is_comment, no_header, only_sheet, readings


class Located(NamedTuple):
    reading: Reading
    #: The place of the first row of data among the reading's top rows.
    start: int
    #: None if there is none.
    header: Line | None

    @property
    def early(self) -> list[Line]:
        return [line for line in self.reading.top[self.start :] if not is_comment(line[1])]

    @property
    def names(self) -> list[Any]:
        return self.header[1] if self.header else [""] * max(len(cells) for _, cells in self.early)


def cell_at(cells: Sequence[Any], place: int) -> Any:
    return cells[place] if place < len(cells) else ""


def _places_of(name: str, header: Sequence[Any]) -> list[int]:
    places = [k for k, cell in enumerate(header) if str(cell) == name]
    return places or [k for k, cell in enumerate(header) if folded(cell) == folded(name)]


def place_of(name: str, header: Sequence[Any]) -> int:
    places = _places_of(name, header)
    if len(places) > 1:
        raise CritvalError(f"{len(places)} columns are called {brief(name)}")
    return places[0]


def _is_position(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 6 and int(name) > 0


def place_meant(name: str, header: Sequence[Any]) -> int:
    """A heading comes before a position."""
    if _places_of(name, header):
        return place_of(name, header)
    if not _is_position(name) or int(name) > len(header):
        raise CritvalError(f"there is no column {brief(name)} among its {len(header):,}")
    return int(name) - 1


def _heads(cells: list[Any], below: list[list[Any]]) -> bool:
    """Whether a row has words above numbers or, where there are no numbers, words that do not come again."""
    columns = [[cell for row in below if not is_absent(cell := cell_at(row, k))] for k in range(len(cells))]
    numeric = [k for k, column in enumerate(columns) if 2 * sum(map(is_number, column)) > len(column)]
    if numeric:
        return any(is_word(cells[k]) for k in numeric) or not any(map(is_number, cells))
    return not any(folded(cell) in map(folded, column) for cell, column in zip(cells, columns, strict=True))


def _usual_width(reading: Reading) -> int:
    widths = Counter(
        reading.grid.details.widths.get(n, len(cells)) for n, cells in reading.top if not is_comment(cells)
    )
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _likeliest(rivals: list[Reading]) -> Reading:
    if rivals[0].grid.delimiter is None:
        fitting = [each for each in rivals if any(has_figures(cells) for _, cells in each.top)]
        fitting = fitting or [each for each in rivals if each.top] or rivals[:1]
        only_sheet(fitting)
        return fitting[0]
    lines = [cells[0] for _, cells in rivals[0].top if not is_comment(cells)]
    headed_column = len(lines) > 1 and "," not in lines[0] and all(as_decimal(line, ",") for line in lines[1:])
    for reading in rivals:
        if _usual_width(reading) == 1 or (reading.grid.delimiter in (",", text.SPACES) and headed_column):
            continue
        if reading.grid.delimiter != text.SPACES or any(has_figures(cells) for _, cells in reading.top):
            return reading
    return rivals[0]


def _is_spoiled_data(place: int, rows: list[list[Any]]) -> bool:
    """Whether a row with no number is data all the same: it has an error cell, or a label that comes again below."""
    cells, below = rows[place], rows[place + 1 :]
    if len(rows[place - 1]) < len(cells):
        return False
    return any(
        re.fullmatch(r"#\S+[!?]", str(cell)) or (is_word(cell) and any(cell_at(row, k) == cell for row in below))
        for k, cell in enumerate(cells)
    )


def _by_shape(rivals: list[Reading]) -> Located:
    """The table, when no name shows where it starts."""
    reading = _likeliest(rivals)
    if reading.grid.details.named:
        return Located(reading, 1, reading.top[0])
    kept = [place for place, (_, cells) in enumerate(reading.top) if not is_comment(cells)]
    rows = [reading.top[place][1] for place in kept]
    if not rows:
        raise CritvalError("it has no rows")
    several = _usual_width(reading) > 1
    first = next((k for k, cells in enumerate(rows) if any(map(is_number, cells))), None)
    if first is None:
        first = next((k for k, cells in enumerate(rows) if len(cells) > 1 or not several), 0)
    # The first row with a number may be the header itself, as in "id, 2019, 2020".
    candidates = [k for k in range(first) if len(rows[k]) > 1 or not several]
    candidates = [k for k in candidates if not str(rows[k][-1]).startswith(("(", "[", "{"))] or [first]
    while len(candidates) > 1 and _is_spoiled_data(candidates[-1], rows):
        candidates.pop()
    head = max(reversed(candidates), key=lambda k: len(rows[k]))
    if head < first or _heads(rows[head], rows[head + 1 :]):
        return Located(reading, kept[head] + 1, reading.top[kept[head]])
    return Located(reading, kept[head], None)


def _named(rivals: list[Reading], names: Sequence[str], comments: bool = False) -> Located | None:
    wanted = set(map(folded, names))
    if wanted and (found := find_header(rivals, lambda cells: wanted <= set(map(folded, cells)), comments)):
        reading, place = found
        return Located(reading, place + 1, reading.top[place])
    return None


def _follows_numbers(located: Located, columns: int) -> bool:
    above = located.reading.top[: located.start - 1]
    return any(sum(map(is_number, cells)) >= columns for _, cells in above if not is_comment(cells))


def locate(source: Source, names: Sequence[str], labels: Sequence[str] = ()) -> Located:
    """The table that has these columns. `labels` that it should hold help to tell its encoding."""
    words = [name for name in names if not _is_position(name)]
    likeliest: list[Reading] = []
    for rivals in readings(source, labels):
        likeliest = likeliest or rivals
        found = _named(rivals, names)
        if not words:  # Numbers are headings only if no row of numbers comes before them.
            return found if found and not _follows_numbers(found, len(names)) else _by_shape(rivals)
        if found := found or _named(rivals, words) or _named(rivals, words, comments=True):
            return found
    raise no_header(likeliest, either(map(brief, names), "and"))


def counts_up(column: Sequence[Any]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    written = [str(cell).removesuffix(".0") for cell in column]
    return any(written == list(map(str, range(first, first + len(column)))) for first in (0, 1))


def obvious_columns(
    names: list[Any],
    rows: list[list[Any]],
    free: list[int],
    samples: tuple[int, float],
    words: bool,
    counts: bool = False,
) -> tuple[list[int], int | None]:
    """The columns of values among those that are `free`, and the column of groups if there is one."""
    filled = {k: cells for k in free if (cells := [c for row in rows if not is_absent(c := cell_at(row, k))])}
    if (
        len(filled) > (2 if counts else 1)
        and 0 in filled
        and counts_up(filled[0])
        and (len(rows) > 4 or names[0] == "")
    ):
        del filled[0]
    numeric = [k for k, cells in filled.items() if 2 * sum(map(is_number, cells)) > len(cells)]
    repeating = [k for k, cells in filled.items() if len(set(map(folded, cells))) < len(cells)]
    labels = [k for k in repeating if k not in numeric]
    whole = [k for k in numeric if all(str(cell).removesuffix(".0").isdigit() for cell in filled[k])]
    # Whole numbers may be the codes of groups, or the numbers of subjects, unless they are known to be `counts`.
    codes = [k for k in whole if 2 * len(set(filled[k])) <= len(filled[k])]
    serials = [k for k in whole if k == 0 and k not in repeating and _ascends(filled[k])]
    doubtful = not counts and len(numeric) > 1 and (0 < len(codes) < len(numeric) or serials)
    if words and samples[0] <= len(labels) <= samples[1] and not numeric:
        return labels, None
    if samples[0] <= len(numeric) <= samples[1] and not labels and not doubtful:
        return numeric, None
    if len(numeric) == len(labels) == 1 and samples[1] > 1:
        return numeric, labels[0]
    held = ", ".join(brief(name) if name != "" else str(k + 1) for k, name in enumerate(names[:12]))
    raise CritvalError(f"name the data with --columns A [B ...], or with --value V --group G; the columns are {held}")


def _ascends(column: Sequence[Any]) -> bool:
    numbers = list(map(float, column))
    return numbers == sorted(numbers)
