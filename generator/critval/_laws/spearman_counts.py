"""The counts of Σd²/2 over the orders of n ranks. Whole laws take hours, so they are kept in tables/counts/."""

from __future__ import annotations

import math
from collections import Counter
from functools import cache

from .._common.files import shipped
from .._errors import CritvalError
from .base import Chance

#: The largest n that is kept.
LARGEST = 30
# The extreme tail is counted to this Σd², and to this n, past which it is too small for a float.
_MOST_SQUARES, _MOST_RANKS = 60, 200


def largest_key(n: int) -> int:
    return n * (n * n - 1) // 6


def file_name(n: int) -> str:
    return f"spearman-{n}.txt"


def encoded(counts: list[int]) -> bytes:
    """The law is symmetric, so a file holds its lower half, a count on each line."""
    return "".join(f"{count}\n" for count in counts[: (len(counts) + 1) // 2]).encode()


@cache
def counts(n: int) -> list[int]:
    """For n from 2 to `LARGEST`: how many orders have Σd²/2 = 0, 1, ..., `largest_key(n)`."""
    path = shipped("tables") / "counts" / file_name(n)
    try:
        lower = list(map(int, path.read_bytes().split()))
    except (OSError, ValueError):
        lower = []
    whole = lower + lower[: largest_key(n) + 1 - len(lower)][::-1]
    if len(whole) != largest_key(n) + 1 or sum(whole) != math.factorial(n):
        raise CritvalError(f"{path} is missing or damaged; reinstall critval")
    return whole


def extreme_tail(n: int, squares: int) -> Chance | None:
    """P(Σd² ≤ squares), or None if that is too far in to count quickly.

    Places are given their ranks in turn. A state is the set of ranks taken, as bits, and the sum so far.
    """
    if squares > _MOST_SQUARES or n > _MOST_RANKS:
        return None
    ways = Counter({(0, 0): 1})
    for place in range(n):
        before, ways = ways, Counter()
        for (taken, spent), count in before.items():
            reach = math.isqrt(squares - spent)
            least_free = (~taken & (taken + 1)).bit_length() - 1
            if least_free >= place - reach:
                for rank in range(least_free, min(n, place + reach + 1)):
                    if not taken >> rank & 1:
                        ways[taken | 1 << rank, spent + (rank - place) ** 2] += count
    return Chance(ways.total(), math.factorial(n))
