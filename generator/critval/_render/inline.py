"""The package's own sentences in a PDF: variables in italics, and no break inside a formula's brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .._common.escaping import typst, typst_words

_OPENING, _CLOSING = "(⌊⌈", ")⌋⌉"
_WORD = re.compile("[A-Za-z]{4,}")
# A lone letter that is not a word, or a product of the usual letters, as in mn.
_VARIABLE = re.compile(
    r"(?<![A-Za-zÀ-ž'’_])([bdjkmnpqstzCDENSV]{2,3}|[b-zB-HJ-Z]|a(?=\(| −)|A(?! [a-z]{3}))(?![A-Za-zÀ-ž_])"
)


def _bracket_end(text: str, start: int) -> int:
    """Just past the bracket that closes the one at `start`; if none does, just past that one."""
    depth = 0
    for place in range(start, len(text)):
        depth += (text[place] in _OPENING) - (text[place] in _CLOSING)
        if not depth:
            return place + 1
    return start + 1


def unbroken(text: str) -> Iterator[str]:
    """The pieces between which a line may break. Brackets that hold words are prose, and may be broken."""
    start = place = 0
    while place < len(text):
        if text[place] in _OPENING and not _WORD.search(text, place, end := _bracket_end(text, place)):
            place = end
            continue
        at_relation = text[place + 1 : place + 2] in tuple("+−×=≤≥≈") or text[place - 1] in "=≤≥≈"
        if text[place] == " " and not at_relation:
            yield text[start:place]
            start = place + 1
        place += 1
    yield text[start:]


def _with_italics(text: str) -> str:
    parts = enumerate(_VARIABLE.split(text))
    return " + ".join(f"emph({typst(part)})" if k % 2 else typst_words(part) for k, part in parts if part)


def _set(before: str, piece: str, after: str) -> str:
    if piece == "A" and before.endswith(".") and _WORD.match(after):  # The article.
        return typst(piece)
    return f"box({_with_italics(piece)})" if "/" in piece or " " in piece else _with_italics(piece)


def typst_prose(text: str) -> str:
    """A Typst expression."""
    words = [piece for piece in unbroken(text) if piece]
    pieces = map(_set, [".", *words], words, [*words[1:], ""])
    return f'({"".join(f"{piece}, " for piece in pieces)}).join(" ")'
