"""A sample of outcomes: which items are the same symbol, and which are missing."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact
from .._common.words import first_few
from .._errors import CritvalError
from .containers import Items
from .groups import composed, folded_letters, marks_for_missing
from .numbers import is_missing

#: The symbols that are a success or a failure without being named as one.
OUTCOMES: dict[Hashable, bool] = {1: True, "true": True, "yes": True, "success": True}
OUTCOMES |= {0: False, "false": False, "no": False, "failure": False}


class Label(str):
    """A word that is a symbol for sure: it is never missing, and its letter case counts."""

    __slots__ = ()


class Symbols(NamedTuple):
    #: In order of appearance.
    distinct: list[Hashable]
    #: Which of them each item is, and how often each occurs.
    codes: NDArray[np.int64]
    counts: NDArray[np.int64]
    missing: int
    notes: list[str]
    #: Which of the sample's values have a code.
    kept: NDArray[np.bool_]


def label_of(item: Any, *, fold: bool = True) -> Hashable:
    """A symbol, with outer spaces, the spelling of a number and, if `fold`, letter case set aside."""
    if isinstance(item, (bool, np.bool_)):
        return int(item)
    text = str(item).strip()
    with suppress(CritvalError):
        number = exact(item, "a symbol")
        # Only a fraction in its lowest terms is a number: the genotypes 1/1 and 2/2 differ, as do 1_12 and 11_2.
        if text == str(number) or not ("/" in text or "_" in text):
            return number
    return folded_letters(text) if fold and not isinstance(item, Label) else composed(text)


def outcome_of(symbol: Hashable) -> bool | None:
    return OUTCOMES.get(symbol.casefold() if isinstance(symbol, str) else symbol)


def written(item: Any) -> str | None:
    """An item as text; None if it is missing for sure."""
    if isinstance(item, str):
        return item if item.strip() else None
    if isinstance(item, bytes):
        return written(item.decode(errors="replace"))
    return None if is_missing(item) else str(item)


def _spellings(values: NDArray[Any]) -> tuple[list[str | None], NDArray[np.int64]]:
    """The distinct items as text, in order of appearance, and which of them each item is."""
    if values.dtype.kind in "OT":
        places: dict[str | None, int] = {}
        codes = [places.setdefault(written(item), len(places)) for item in values]
        return list(places), np.array(codes, np.int64)
    distinct, first, inverse = np.unique(values, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return [written(item) for item in distinct[order]], np.argsort(order)[inverse]


def _may_be_missing(text: str) -> bool:
    return not isinstance(text, Label) and (is_missing(text) or text == "None")


def _reading(texts: list[str], enough: Callable[[int], bool], named: str | None) -> dict[str, Hashable]:
    """Each text's symbol. Letter case and words such as NA are set aside, unless the test needs them as symbols."""
    sure = [text for text in texts if not _may_be_missing(text) or text.strip() == named]
    usual = {text: label_of(text) for text in sure}
    if usual and all(isinstance(symbol, Fraction) or symbol in OUTCOMES for symbol in usual.values()):
        return usual
    for kept, fold in (sure, True), (sure, False), (texts, True), (texts, False):
        reading = {text: label_of(text, fold=fold) for text in kept}
        if enough(len(set(reading.values()))):
            return reading
    return usual


def _notes(texts: list[str], reading: dict[str, Hashable]) -> list[str]:
    notes = []
    if left_out := [text for text in texts if text not in reading]:
        notes.append(f"Read {first_few(left_out)} as missing.")
    marks = marks_for_missing([text for text in reading if not isinstance(text, Label)])
    if kept := [text for text in reading if _may_be_missing(text) or text in marks]:
        notes.append(f"Read {first_few(kept)} as a label, not as missing.")
    spellings: dict[Hashable, set[str]] = {}
    for text, symbol in reading.items():
        if isinstance(symbol, str):
            spellings.setdefault(symbol.casefold(), set()).add(text)
    varied = [sorted(alike) for alike in spellings.values() if len({composed(text.strip()) for text in alike}) > 1]
    for alike in varied[:5]:
        merged = len({reading[text] for text in alike}) == 1
        notes.append(f"Read {first_few(alike)} as {'one label' if merged else 'different labels'}.")
    return notes


def symbols_of(sample: Items, enough: Callable[[int], bool], named: str | None = None) -> Symbols:
    """`enough` says whether a number of distinct symbols is what the test expects. `named` is a symbol for sure."""
    spellings, places = _spellings(sample.values)
    texts = [text for text in spellings if text is not None]
    reading = _reading(texts, enough, named)
    code_of = {symbol: code for code, symbol in enumerate(dict.fromkeys(reading.values()))}
    codes = np.array([code_of[reading[text]] if text in reading else -1 for text in spellings], np.int64)[places]
    kept = codes >= 0
    weights = None if sample.counts is None else sample.counts[kept]
    counts = np.bincount(codes[kept], weights, len(code_of)).astype(np.int64)
    total = len(sample.present) if sample.counts is None else sample.counts.sum()
    return Symbols(list(code_of), codes[kept], counts, int(total - counts.sum()), _notes(texts, reading), kept)
