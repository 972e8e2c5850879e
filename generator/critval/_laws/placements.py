"""The law of the number of y that precede the x of a given rank, where the y far outnumber the x."""

from __future__ import annotations

from collections.abc import Iterator

from .base import HIGH, LOW, Chance, DiscreteLaw
from .ratio_series import Series, hypergeometric


class PlacementLaw(DiscreteLaw):
    """At most k of the y precede that x just when the first rank + k places hold at least `rank` of the x.

    So each tail is a hypergeometric one of at most m + 1 terms, where the law's own `series` has n + 1.
    """

    def __init__(self, m: int, n: int, rank: int, series: Series) -> None:
        self._m, self._n, self._rank, self._series = m, n, rank, series
        self.lowest, self.highest = 0, n

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        places = self._rank + (key if side == LOW else key - 1)
        among = hypergeometric(self._m + self._n, places, self._m).law()
        return among.enclosures(HIGH, self._rank) if side == LOW else among.enclosures(LOW, self._rank - 1)

    def counts(self) -> tuple[list[int], list[int]]:
        return self._series.counts()
