"""How tables spell one cell: a figure, a pair of bounds, a dash, a size, a level, a number of tails."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .._common.inputs import exact
from .._common.spelling_out import HANDLER
from .._common.words import brief
from .._errors import CritvalError
from .._laws.base import HIGH, LOW
from .._reading.values import as_decimal
from .._samples.groups import folded
from .._samples.numbers import is_missing
from .._statistics.base import Statistic
from .._statistics.request import read_alpha
from .entries import Terms

# ---- One cell

TAILS = {"lower": LOW, "upper": HIGH}

# Past this, a figure would not fit in a float.
_LARGEST = 10**300

_COLUMN_ROLES = {"lower": r"lower|≤|<=|\w[_ ]?l", "upper": r"upper|≥|>=|\w[_ ]?u", "level": "level"}
_DASH = re.compile(r"[-‐‑–—―−‒*.…·_†×x/ ]*|n\.? ?s\.?|n/a|none|[-−+]?(?:inf|∞)")
_MARKUP = re.compile(r"(\*{1,3}|_{1,3}|`|\$)(?=[^*_])(.+?)\1")
_FOOTNOTE = re.compile(r"(?<=\d) ?\^?[*†‡]+$")
_SIZE = re.compile(r"(?:[a-z]\w?\s*=?\s*)??(\d+|inf|∞)(?:[.,]0+)?")
_NUMBER = re.compile(r"(?:(?P<name>[^=≤≥]*?) ?[=≤≥] ?)?(?P<number>[-−+]?(?:\d+(?:[.,/]\d+)?|[.,]\d+)|inf|∞)")
_PAIR = re.compile(r"[(\[]?\s*(\S+?)\s*(?:, |[;/]|(?<=\d)[-–]|\s)\s*(\S+?)\s*[)\]]?")
_TIGHT_PAIR = re.compile(r"[(\[]?([^,\s]+),([^,\s]+?)[)\]]?")
_LEVEL = re.compile(r"(?<![\d.,])(?:(?:\d*[.,])?\d+ ?(?:%|per ?cent)|0?[.,]\d+(?!\d|[.,]\d)|\d(?:[.,]\d+)?e-\d+)")
# "two-tailed", "2 sides", Zar's α(2), and the like in the Romance languages and German.
_SIDES = re.compile(
    r"(?P<one>(?:\bone|\bsingle|(?<![\d.,])1)[-‐–_ ]?(?:tail|side)|unilat|einseitig|(?:α|alpha) ?(?:\(1\)|1(?= ?=)))"
    r"|(?:\btwo|\bdouble|(?<![\d.,])2)[-‐–_ ]?(?:tail|side)|bilat|zweiseitig|(?:α|alpha) ?(?:\(2\)|2(?= ?=))"
)


def tidied(cells: list[Any]) -> list[Any]:
    """A row without Markdown's emphasis or footnote marks, and with `α = .05` whole where spaces have split it."""
    row: list[Any] = []
    for cell in cells:
        if isinstance(cell, str):
            marked = _MARKUP.fullmatch(cell)
            cell = _FOOTNOTE.sub("", marked[2].strip() if marked else cell)
        if row and cell != "" and (cell == "=" or str(row[-1]).endswith(" =")):
            row[-1] = f"{row[-1]} {cell}"
        else:
            row.append(cell)
    return row


def is_rule(cells: list[Any]) -> bool:
    """Whether the row is a ruled line, such as the one that aligns Markdown's columns."""
    return all(re.fullmatch(r"[-:=+|_─ ]*", str(cell)) for cell in cells)


def is_prose(cells: list[Any]) -> bool:
    """Whether the row is one cell of words, such as a caption or a footnote."""
    return len(cells) == 1 and bool(re.match(r"\W*[^\W\d].* ", str(cells[0])))


def letters(words: Any) -> str:
    """Only the letters and digits, in ASCII, on which a name agrees in every format: `sumd2` for Σd²."""
    return re.sub(r"[\W_]", "", str(words).encode("ascii", HANDLER).decode(errors="ignore").casefold())


def is_dash(cell: Any) -> bool:
    return is_missing(cell) or bool(_DASH.fullmatch(folded(cell)))


def figure(cell: Any, mark: str) -> str | None:
    """The plain decimal or fraction, or None for a dash."""
    if is_dash(cell):
        return None
    written = str(cell) if re.fullmatch(r"-?\d+/[1-9]\d*", str(cell)) else as_decimal(cell, mark)
    if not written:
        raise CritvalError(f"{brief(cell)} is neither a number nor a dash")
    amount(written, "an entry")
    return written


def amount(written: str, what: str) -> Fraction:
    found = exact(written, what)
    if abs(found) > _LARGEST:
        raise CritvalError(f"{brief(written)} is too large for {what}")
    return found


def pair(cell: Any, mark: str) -> tuple[str, str] | None:
    """The two bounds of a cell such as `11, 29`."""
    if as_decimal(cell, mark) or is_dash(cell) or len(str(cell)) > 200:
        return None
    match = _PAIR.fullmatch(str(cell)) or _TIGHT_PAIR.fullmatch(str(cell))
    return (match[1], match[2]) if match else None


def _plain(cell: Any) -> str:
    """The folded text, with a spreadsheet's 1.5E+01 written out."""
    words = folded(cell)
    if re.fullmatch(r"-?\d(?:[.,]\d+)?e\+?\d\d?", words):
        return format(Decimal(words.replace(",", ".")).normalize(), "f")
    return words


def column_role(cell: Any) -> str | None:
    """What a head under a size or a level says that its column holds: `lower`, `upper`, or the true `level`."""
    return next((role for role, pattern in _COLUMN_ROLES.items() if re.fullmatch(pattern, folded(cell))), None)


def size(cell: Any) -> str | None:
    match = _SIZE.fullmatch(_plain(cell))
    return match[1] if match else None


def sizes(cell: Any) -> list[str]:
    """The sizes of a cell such as `5`, `n = 5` or `(5, 5, 4)`; none if it holds anything else."""
    if re.fullmatch(r"\d+[.,]0+", folded(cell)):
        return [str(size(cell))]
    written = re.sub(r"[a-z]\w? ?= ?", "", _plain(cell))
    found = [size(part) for part in re.findall(r"[^\s,;x×()\[\]]+", written)]
    return [] if None in found else [str(part) for part in found]


def number(cell: Any) -> tuple[str, str] | None:
    """The name, which may be empty, and the number of a heading such as `7` or `k = 7`."""
    match = _NUMBER.fullmatch(_plain(cell))
    return (match["name"] or "", match["number"].replace(",", ".").replace("−", "-")) if match else None


def level(cell: Any) -> Fraction:
    """The level in a cell that must hold one."""
    return terms_in(cell).alpha or read_alpha(str(cell).replace(",", "."))


def sidedness(cell: Any) -> list[int]:
    """Each number of tails that the text names, in order."""
    return list(dict.fromkeys(1 if match["one"] else 2 for match in _SIDES.finditer(folded(cell))))


def levels(cell: Any) -> list[Fraction]:
    """Each level that the text names, in order."""
    written = (re.sub(r" ?(%|per ?cent)", "%", found).replace(",", ".") for found in _LEVEL.findall(folded(cell)))
    shares = (exact(found.rstrip("%"), "a level") / (100 if "%" in found else 1) for found in written)
    return list(dict.fromkeys(share for share in shares if 0 < share < 1))


def terms_in(cell: Any) -> Terms:
    """What a heading or a caption says without doubt. Of `.025 one-sided, .05 two-sided` either half will do."""
    words, sides, alphas = folded(cell), sidedness(cell), levels(cell)
    if len(sides) == len(alphas) == 2 and math.isclose(max(alphas), 2 * min(alphas)):
        alphas, sides = [max(alphas)], [2]
    tails = [side for name, side in TAILS.items() if re.search(rf"\b{name}\b", words)]
    return Terms(
        alpha=read_alpha(alphas[0]) if len(alphas) == 1 else None,
        sides=sides[0] if len(sides) == 1 else None,
        tail=tails[0] if len(tails) == 1 else None,
    )


# ---- Telling both bounds in one cell, as `26,52`, from a number with a decimal comma

_TWO_NUMBERS = re.compile(r"(\d{1,15}),([1-9]\d{0,14})")


def commas_part_bounds(statistic: Statistic, cells: Iterable[Any], decimal: str | None) -> bool:
    """They do if the statistic is a whole number, and most of its figures are a smaller one and then a larger."""
    if not statistic.integer or statistic.tails.large_only:
        return False
    figures = [str(cell) for cell in cells if not is_dash(cell) and re.fullmatch(r"[\d,.]+", str(cell))]
    pairs = [found for cell in figures if (found := _TWO_NUMBERS.fullmatch(cell)) and int(found[1]) < int(found[2])]
    if 2 * len(pairs) <= len(figures):
        return False
    if any(len(found[2]) != 3 for found in pairs):
        return True
    if decimal is None:
        raise CritvalError(
            f"{brief(pairs[0][0])} could be two bounds or one number; "
            "put a space after each comma between bounds, or give --decimal point if commas mark thousands"
        )
    return False


def parted(cell: Any) -> Any:
    return re.sub(r"^(\d+),(\d+)$", r"\1, \2", cell) if isinstance(cell, str) else cell
