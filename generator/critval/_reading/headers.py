"""Where the table is: its sheet or separator, its header, and the columns that the user means."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._common.words import brief, either
from .._errors import CritvalError
from .._samples.groups import folded
from .formats import text
from .formats.grids import Line
from .sources import Reading, Source, find_header, has_figures, no_header, only_sheet, readings
from .values import as_decimal, counts_up, is_absent, is_number, is_word, rise, without_unit

# ---- Which sheet holds the table, or which separator parts its cells, when no column's name shows it


def usual_width(reading: Reading) -> int:
    widths = Counter(reading.grid.details.widths.get(number, len(cells)) for number, cells in reading.uncommented())
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _has_decimal_comma(word: str) -> bool:
    return "," in word.rstrip(",") and as_decimal(without_unit(word)[0], ",") is not None


def _commas_are_decimal(spaced: Reading, decimal: str | None) -> bool:
    """Whether every comma lies within a number, and more than that speaks against its being a separator."""
    rows = [words for _, words in spaced.uncommented()]
    first = next((k for k, words in enumerate(rows) if any(map(_has_decimal_comma, words))), None)
    if first is None:
        return False
    if not all(_has_decimal_comma(word) for words in rows[max(first - 1, 0) :] for word in words if "," in word):
        return False
    if first > 0 or decimal == ",":  # The row above, such as the header, does without commas.
        return True
    return all(sum(map(_has_decimal_comma, words)) > 1 for words in rows[:2])


def _is_one_column(whole: Reading, spaced: Reading) -> bool:
    """Whether each row under a heading is one number that has a space in it, as 12 500 and 12 % have."""
    lines = list(zip(whole.uncommented(), spaced.uncommented(), strict=False))
    first = next((k for k, ((_, cells), _) in enumerate(lines) if is_number(cells[0])), 0)
    if first == 0 or any(is_word(cells[0]) for (_, cells), _ in lines[first:]):
        return False
    heading, *rows = (words for _, (_, words) in lines[first - 1 :])
    if not any(map(is_word, heading)):
        return False
    if all(len(words) == len(heading) and all(as_decimal(word, ".") for word in words) for words in rows):
        number, cells = lines[first][0]
        raise CritvalError(
            f"row {number} has {brief(cells[0])}, which could be one number or several; give the headings in --columns"
        )
    return True


def _likeliest_separator(rivals: list[Reading], decimal: str | None, several: bool) -> Reading:
    by_mark = {reading.grid.delimiter: reading for reading in rivals}
    whole, spaced = rivals[0], by_mark.pop(text.SPACES)
    has_columns = usual_width(spaced) > 1 and any(has_figures(cells) for _, cells in spaced.top)
    if (has_columns or not several) and _commas_are_decimal(spaced, decimal):
        del by_mark[","]
    for reading in by_mark.values():
        if usual_width(reading) > 1:
            return reading
    return spaced if has_columns and (several or not _is_one_column(whole, spaced)) else whole


def likeliest(rivals: list[Reading], decimal: str | None, several: bool) -> Reading:
    """`several` says that the user expects more than one column."""
    if len(rivals) == 1:
        return rivals[0]
    if rivals[0].grid.delimiter is not None:
        return _likeliest_separator(rivals, decimal, several)
    fitting = [each for each in rivals if any(has_figures(cells) for _, cells in each.top)]
    fitting = fitting or [each for each in rivals if each.top] or rivals[:1]
    only_sheet(fitting)
    return fitting[0]


# ---- Which row is the header, and which columns the user means: by name or by position


class Located(NamedTuple):
    reading: Reading
    #: The place of the first row of data among the reading's top rows.
    start: int
    #: None if there is none.
    header: Line | None

    @property
    def early(self) -> list[Line]:
        return self.reading.uncommented(self.start)

    @property
    def header_row(self) -> int:
        """Its number, or 0."""
        return self.header[0] if self.header else 0

    @property
    def names(self) -> list[Any]:
        return self.header[1] if self.header else [""] * max(len(cells) for _, cells in self.early)


def cell_at(cells: Sequence[Any], place: int) -> Any:
    return cells[place] if place < len(cells) else ""


def _places_of(name: str, header: Sequence[Any]) -> list[int]:
    places = [k for k, cell in enumerate(header) if str(cell) == name]
    return places or [k for k, cell in enumerate(header) if folded(cell) == folded(name)]


def _is_position(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 6 and int(name) > 0


def place_meant(name: str, header: Sequence[Any]) -> int:
    """A heading comes before a position."""
    places = _places_of(name, header)
    if len(places) > 1:
        raise CritvalError(f"{len(places)} columns are called {brief(name)}")
    if places:
        return places[0]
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


def _is_spoiled_data(place: int, rows: list[list[Any]]) -> bool:
    """Whether a row with no number is data all the same: it has an error cell, or a label that comes again below."""
    cells, below = rows[place], rows[place + 1 :]
    if len(rows[place - 1]) < len(cells):
        return False
    return any(
        re.fullmatch(r"#\S+[!?]", str(cell)) or (is_word(cell) and any(cell_at(row, k) == cell for row in below))
        for k, cell in enumerate(cells)
    )


def _by_shape(reading: Reading) -> Located:
    """The table, when no name shows where it starts."""
    kept = [place for place, (_, cells) in enumerate(reading.top) if not reading.is_comment(cells)]
    rows = [reading.top[place][1] for place in kept]
    if not rows:
        raise CritvalError("it has no rows")
    if reading.grid.details.named:
        return Located(reading, 1, reading.top[0])
    several = usual_width(reading) > 1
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


def _numbers_are_headings(located: Located, names: Sequence[str]) -> bool:
    """Whether a row that holds the numbers which the user gave is the header. If not, those are positions."""
    reading, cells = located.reading, located.names
    above = [row for _, row in reading.uncommented(0, located.start - 1)]
    if any(sum(map(is_number, row)) >= len(names) for row in above):
        return False
    if max(map(int, names)) > max(len(row) for _, row in reading.top):
        return True
    under_a_header = bool(above) and len(set(above[-1])) >= len(cells)
    numbers = list(filter(is_number, cells))
    return not under_a_header and rise(numbers) and (len(numbers) > 2 or counts_up(numbers))


def _by_numbers(rivals: list[Reading], names: Sequence[str], decimal: str | None) -> Located:
    """The table, when the user has given only numbers, or no columns at all."""
    several = len(names) > 1 or "2" in names
    if rivals[0].grid.delimiter is not None:  # With a wrong separator, a number turns up in too many rows.
        rivals = [likeliest(rivals, decimal, several)]
    found = _named(rivals, names)
    return found if found and _numbers_are_headings(found, names) else _by_shape(likeliest(rivals, decimal, several))


def locate(source: Source, names: Sequence[str], labels: Sequence[str] = ()) -> Located:
    """The table that has these columns. `labels` that it should hold help to tell its encoding."""
    words = [name for name in names if not _is_position(name)]
    first: list[Reading] = []
    for rivals in readings(source, labels):
        if not words:
            return _by_numbers(rivals, names, source.decimal)
        if found := _named(rivals, names) or _named(rivals, words) or _named(rivals, words, comments=True):
            return found
        first = first or rivals
    raise no_header(first, either(map(brief, names), "and"))
