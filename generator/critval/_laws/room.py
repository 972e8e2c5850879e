"""Whether a law fits in the memory that is free."""

from __future__ import annotations

from .._errors import LimitError

# Fewer bytes are taken to fit, so that a small case never asks the system.
_SMALL = 5e7


def shortage(needed: float) -> str | None:
    """If so many bytes are not free, words that say so."""
    if needed <= _SMALL:
        return None
    from .._common import memory

    free = memory.available()
    return None if needed <= free else f"about {needed / 1e9:.3g} GB of memory, and {free / 1e9:.3g} GB is free"


def check_room(needed: float, what: str, remedy: str) -> None:
    if words := shortage(needed):
        raise LimitError(f"{what} needs {words}; {remedy}")
