"""The law of the square of a statistic."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from .absolute import Absolute
from .base import HIGH, Chance, Cut, DiscreteLaw, Scale


def _root(side: int, key: int) -> int:
    """The square root, rounded towards `side`."""
    return math.isqrt(key - 1) + 1 if side == HIGH and key else math.isqrt(key)


class Squared(DiscreteLaw):
    """The statistic `scale` of d², given the law of an integer d that takes both signs."""

    def __init__(self, signed: DiscreteLaw, scale: Scale) -> None:
        self._absolute, self.scale = Absolute(signed), scale
        self.highest = self._absolute.highest**2
        self.lowest = self._absolute.attainable(HIGH, 0) ** 2

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        return self._absolute.enclosures(side, _root(side, key))

    def attainable(self, side: int, key: int) -> int:
        return self._absolute.attainable(side, _root(side, key)) ** 2

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        def squared(root: float | None) -> int | None:
            return None if root is None else self.scale.numerator(int(root) ** 2)

        return [Cut(squared(cut.bound), squared(cut.accepted), cut.chance) for cut in self._absolute.cuts(side, shares)]

    def counts(self) -> tuple[list[int], list[int]]:
        keys, counts = self._absolute.counts()
        return [key**2 for key in keys], counts
