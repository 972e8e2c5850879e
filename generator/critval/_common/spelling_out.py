"""Writing mathematical signs to a terminal or pipe whose code page lacks them."""

from __future__ import annotations

import codecs
import io
import unicodedata
from itertools import takewhile

HANDLER = "critval"

_SIGNS = {
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "−": "-", "±": "+/-", "∓": "-/+", "×": "x", "·": "*", "÷": "/", "⁄": "/",
    "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "→": "->", "←": "<-", "′": "'", "†": "+", "‡": "++", "•": "*",
    "‘": "'", "’": "'", "“": '"', "”": '"',
}  # fmt: skip
_WORDS = {"√": "sqrt", "∞": "inf", "Σ": "sum", "Π": "prod", "∫": "integral", "λ": "lambda"}
_SCRIPTS = {"<super>": "^", "<sub>": "_"}
_MACRON = "\N{COMBINING MACRON}"


def _script(character: str) -> str | None:
    """The mark for a raised or lowered character."""
    return _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0])


def _word(character: str) -> str | None:
    if character in _WORDS:
        return _WORDS[character]
    name = unicodedata.name(unicodedata.normalize("NFKD", character)[0], "").split()
    if name[:1] == ["GREEK"] and "LETTER" in name:
        return name[-1].capitalize() if "CAPITAL" in name else name[-1].lower()
    return None


def _plain(character: str) -> str:
    """A sign, any dash, a letter without its accents, or else an escape, which at least loses nothing."""
    if character in _SIGNS:
        return _SIGNS[character]
    if unicodedata.category(character) == "Pd":
        return "-"
    parts = (part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part))
    return "".join(_SIGNS.get(part, part) for part in parts).encode("ascii", "backslashreplace").decode()


def _runs_on(character: str) -> bool:
    return character.isalnum() and not _script(character)


def _spelled(text: str, place: int) -> tuple[str, int]:
    """ASCII for what starts at this place, and where it ends."""
    character, before, after = text[place], text[place - 1 : place], text[place + 1 : place + 2]
    if mark := _script(character):
        run = [_plain(c) for c in takewhile(lambda c: _script(c) == mark, text[place:])]
        end = place + len(run)
        if run in (["+"], ["-"]):  # T⁺ is T+.
            return run[0], end
        return mark + "".join(run) + (" " if _runs_on(text[end : end + 1]) else ""), end
    word = _word(character)
    if unicodedata.normalize("NFD", character)[1:] == _MACRON and not (before.isalpha() or after.isalpha()):
        word = f"{_plain(character)}bar"
    if word is None:
        return _plain(character), place + 1
    left = " " if _runs_on(before) and not _word(before) else ""
    right = " " if after and (_runs_on(after) or _word(after)) else ""
    return left + word + right, place + 1


def _spell_out(error: UnicodeError) -> tuple[str | bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    if "\udc80" <= error.object[error.start] <= "\udcff":  # A byte of a file's name that could not be decoded.
        return error.object[error.start].encode("ascii", "surrogateescape"), error.start + 1
    return _spelled(error.object, error.start)


codecs.register_error(HANDLER, _spell_out)


def spell_out_on(stream: object) -> None:
    """Have a stream spell out what it cannot encode. All that it could write before, it writes the same."""
    if isinstance(stream, io.TextIOWrapper) and not stream.closed:
        stream.reconfigure(errors=HANDLER)


def protect(stream: object) -> None:
    """The same, only for a stream on which printing a result would raise."""
    would_raise = isinstance(stream, io.TextIOWrapper) and stream.errors in ("strict", "surrogateescape")
    if would_raise and not codecs.lookup(getattr(stream, "encoding", "utf-8")).name.startswith("utf"):
        spell_out_on(stream)
