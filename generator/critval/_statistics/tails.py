"""Which tails each alternative rejects in."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._laws.base import HIGH, LOW
from .._laws.sweeps import Region


class Tails(NamedTuple):
    #: For each alternative that the statistic takes.
    sides: Mapping[str, tuple[int, ...]]
    #: Whether the one-sided tests use another statistic, as D⁺ for D.
    other_statistics: bool = False
    #: Other names for the alternatives.
    aliases: Mapping[str, str] = {}

    @property
    def alternatives(self) -> tuple[str, ...]:
        return tuple(self.sides)

    @property
    def directed(self) -> bool:
        """Whether there are one-sided tests."""
        return len(self.sides) > 1

    @property
    def large_only(self) -> bool:
        return all(sides == (HIGH,) for sides in self.sides.values())

    @property
    def one_tail(self) -> bool:
        """Whether it rejects in the same tail, whatever the alternative."""
        return len({side for sides in self.sides.values() for side in sides}) == 1

    def towards(self, side: int) -> str:
        """The one-sided alternative that rejects on this side; `greater` if both do."""
        return GREATER if self.large_only or self.sides[GREATER] == (side,) else LESS

    def regions(self, alpha: Fraction, alternative: str) -> list[Region]:
        sides = self.sides[alternative]
        return [Region(side, alpha / len(sides)) for side in sides]

    def is_one_sided(self, alternative: str) -> bool:
        """Whether this alternative has a statistic, and so a law, of its own."""
        return self.other_statistics and alternative != TWO_SIDED


LESS_IS_LOW = Tails({TWO_SIDED: (LOW, HIGH), LESS: (LOW,), GREATER: (HIGH,)})
LESS_IS_HIGH = Tails({TWO_SIDED: (LOW, HIGH), LESS: (HIGH,), GREATER: (LOW,)})
#: For an association, or a rise in the order given.
TREND = LESS_IS_LOW._replace(aliases={"increasing": GREATER, "decreasing": LESS})
LARGE_ONLY = Tails({TWO_SIDED: (HIGH,)})
SMALL_ONLY = Tails({TWO_SIDED: (LOW,)})
#: A distance for each direction, and the larger of the two.
DISTANCES = Tails({TWO_SIDED: (HIGH,), LESS: (HIGH,), GREATER: (HIGH,)}, other_statistics=True)
#: A signed statistic, whose absolute value is the two-sided one.
ABSOLUTE = Tails({TWO_SIDED: (HIGH,), LESS: (LOW,), GREATER: (HIGH,)}, other_statistics=True)
