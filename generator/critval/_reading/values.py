"""What one cell holds: a number as people write it, with or without a unit; a missing value; or a word."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import time, timedelta
from decimal import Decimal
from typing import Any

from .._common.words import brief
from .._errors import CritvalError
from .._samples.group_order import UNITS, singular
from .._samples.groups import is_mark
from .._samples.numbers import MISSING

# ---- Numbers as people write them: decimal commas, grouped thousands, typographic minus signs

_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}
_SIGNS = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_SIGNS |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # Full-width forms.


def _pattern(mark: str) -> re.Pattern[str]:
    point, groups = re.escape(mark), re.escape(_OTHER[mark]) + " '"
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {mark: _pattern(mark) for mark in _OTHER}


def as_decimal(cell: Any, mark: str) -> str | None:
    """The number in plain form, with its digits as written; None if the cell is not one."""
    if not isinstance(cell, str):
        return str(cell) if isinstance(cell, (int, float, Decimal)) and not isinstance(cell, bool) else None
    written = cell if cell.isascii() else cell.translate(_SIGNS)
    if not _PATTERNS[mark].fullmatch(written):
        return None
    return written.replace(_OTHER[mark], "").replace(" ", "").replace("'", "").replace(mark, ".")


def telling_marks(cells: Iterable[Any]) -> set[str]:
    """The marks of the cells that can be read in only one way."""
    return {marks[0] for cell in cells if len(marks := [mark for mark in _OTHER if as_decimal(cell, mark)]) == 1}


def decimal_mark(
    cells: Iterable[tuple[int, Any]], others: Iterable[Any], delimiter: str | None, given: str | None
) -> str:
    """The decimal mark of the numbered cells. Where they could have either, the file's other cells may tell."""
    if given:
        return given
    sure: dict[str, tuple[int, str]] = {}
    unsure: dict[str, tuple[int, str]] = {}
    for row, cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            if any(cell.count(mark) == 1 and _OTHER[mark] not in cell for mark in sure):
                continue  # It can only agree.
            marks = [mark for mark in _OTHER if as_decimal(cell, mark)]
            if marks:
                (sure if len(marks) == 1 else unsure).setdefault(
                    marks[0] if len(marks) == 1 or "." in cell else ",", (row, cell)
                )
    if len(sure) == 2:
        (a, first), (b, second) = sure.values()
        raise CritvalError(f"row {a} has {brief(first)} but row {b} has {brief(second)}: the decimal marks differ")
    if sure or not unsure:
        return next(iter(sure), ".")
    usual = "," if delimiter == ";" else "."
    told = telling_marks(others)
    if list(unsure) == [usual]:
        if told != {_OTHER[usual]}:
            return usual
    elif len(told) == 1:
        return told.pop()
    mark = _OTHER[usual] if _OTHER[usual] in unsure else usual
    row, cell = unsure[mark]
    raise CritvalError(
        f"row {row} has {brief(cell)}, whose {_NAMES[mark]} could mark decimals or thousands; "
        "give --decimal point or --decimal comma"
    )


# ---- Units, missing values and words

SECONDS, PERCENT = "seconds", "%"

_CURRENCY = r"[A-Z]{0,2}[$¢-¥₠-₿฿]|USD|EUR|GBP|JPY|CHF|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|kr\.?|zł|Kč|Ft|руб\.?|円|元"
_FIGURES = r"[-+−–]?[\d.,](?:[\d.,'’ ]*\d)?"
_BEFORE = re.compile(rf"(?P<sign>[-+−–]?) ?(?P<unit>{_CURRENCY}|%) ?(?P<figures>{_FIGURES})")
_AFTER = re.compile(rf"(?P<sign>)(?P<figures>{_FIGURES}) ?(?P<unit>{_CURRENCY}|%|‰)")
_CLOCK = re.compile(r"([-−]?)(?:(?:(\d{1,9}) days?,? )?(\d{1,9}):(?=[0-5]\d:))?(\d{1,9}):([0-5]\d(?:[.,]\d{1,9})?)")
# As in "1h 5min 3s". A lone "5 m" is more likely metres.
_SPELT = re.compile(r"(?!\d+ ?m$)()()(?:(\d{1,9}) ?h ?)?(?:(\d{1,9}) ?m(?:in)? ?)?(?:(\d{1,9}(?:\.\d{1,9})?) ?s)?")
_INFINITY = re.compile(r"(?:\+|([-−–]))?(?:inf|infinity|∞)", re.IGNORECASE | re.ASCII)
_OTHER_UNITS = re.compile(
    rf"{_CURRENCY}|(?i:[%‰]|°[cf]?|mmhg|bpm|pp[mb]|i?u|lbs?|oz|in|ft|ha|mph|points?|score|counts?)"
)


def is_absent(cell: Any) -> bool:
    return str(cell).casefold() in MISSING or is_mark(cell)


def infinity(cell: Any) -> str | None:
    """`inf` or `-inf`, if the cell is one of them in any spelling."""
    if found := _INFINITY.fullmatch(str(cell)):
        return "-inf" if found[1] else "inf"
    return None


def _seconds(cell: Any) -> Decimal | None:
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        return Decimal(cell // timedelta(microseconds=1)) / 10**6
    if isinstance(cell, str) and (found := _CLOCK.fullmatch(cell) or _SPELT.fullmatch(cell)) and any(found.groups()):
        days, hours, minutes, seconds = (Decimal((part or "0").replace(",", ".")) for part in found.groups()[1:])
        total = ((days * 24 + hours) * 60 + minutes) * 60 + seconds
        return -total if found[1] else total
    return None


def without_unit(cell: Any) -> tuple[Any, str | None]:
    """The cell's figures and its unit. A cell that has no unit comes back as it is."""
    if (seconds := _seconds(cell)) is not None:
        return seconds, SECONDS
    if isinstance(cell, str):
        written = unicodedata.normalize("NFKC", cell)
        owed = written.startswith("(") and written.endswith(")")  # An accountant's minus sign.
        written = written[1:-1] if owed else written
        if found := _BEFORE.fullmatch(written) or _AFTER.fullmatch(written):
            return ("-" if owed else "") + found["sign"] + found["figures"], found["unit"]
    return cell, None


def is_number(cell: Any) -> bool:
    """With either decimal mark, and in any unit."""
    if as_decimal(cell, "."):
        return not is_absent(cell)
    figures = without_unit(cell)[0]
    return bool(as_decimal(figures, ".") or as_decimal(figures, ","))


def is_word(cell: Any) -> bool:
    return not (is_absent(cell) or is_number(cell) or infinity(cell))


def is_unit(cell: Any) -> bool:
    """Whether the cell names a common unit, such as kg, mmol/L or m²."""
    parts = [part.strip("23 ") for part in unicodedata.normalize("NFKC", str(cell)).strip("()[]").split("/")]
    return all(singular(part) in UNITS or _OTHER_UNITS.fullmatch(part) for part in parts)


def whole_numbers(cells: Sequence[Any]) -> list[int]:
    """Empty unless every cell is one."""
    written = [str(cell).removesuffix(".0") for cell in cells]
    return list(map(int, written)) if all(re.fullmatch(r"\d{1,30}", cell) for cell in written) else []


def counts_up(cells: Sequence[Any]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(whole_numbers(cells) == list(range(first, first + len(cells))) for first in (0, 1))


def rise(cells: Sequence[Any]) -> bool:
    """Whether the cells are two or more whole numbers, each above the last, as years, doses and subjects are."""
    numbers = whole_numbers(cells)
    return len(numbers) > 1 and numbers == sorted(set(numbers))
