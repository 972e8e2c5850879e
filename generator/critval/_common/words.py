"""Small pieces of sentences."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def brief(value: object) -> str:
    """A caller's value, short and on one line, for an error message."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a number of over 60 digits"
    text = repr(str(value)) if isinstance(value, str) else " ".join(str(value).split())
    return text if len(text) <= 60 else text[:57] + "..."


def first_few(values: Sequence[object], most: int = 4) -> str:
    """The start of a list of a caller's values."""
    shown = ", ".join(map(brief, values[:most]))
    return shown if len(values) <= most else f"{shown}, ..."


def either(words: Iterable[object], joiner: str = "or") -> str:
    """List words as in a sentence: "a, b or c"."""
    *first, last = map(str, words)
    return f"{', '.join(first)} {joiner} {last}" if first else last


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"
