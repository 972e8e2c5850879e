"""What a typed statistic stands for: a decimal of two or more places may have been rounded or cut short."""

from __future__ import annotations

import math
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._common.inputs import Number, Written, exact
from .._common.words import brief
from .._errors import CritvalError
from .._laws.base import HIGH, LOW, DiscreteLaw

#: The digits of a float stand for any value this near, relatively: a float cannot hold 5/6.
FLOAT_NOISE = Fraction(1, 10**12)
# However large the number, its digits stand for no value further off than this.
_MOST_NOISE = Fraction(1, 1000)
# A figure that was cut short falls less than one unit short. This factor keeps the whole unit out.
_NEARLY = 1 - Fraction(1, 10**30)


class Typed(NamedTuple):
    """A number as it was written, and the least and the greatest value that would be written so."""

    value: Fraction
    low: Fraction
    high: Fraction

    @classmethod
    def read(cls, written: Written) -> Typed:
        value = exact(written, "the statistic")
        if abs(value) > sys.float_info.max:
            raise CritvalError(f"the statistic must be within the range of a float, not {brief(written)}")
        if isinstance(written, (int, Fraction)) or "/" in str(written):
            return cls(value, value, value)
        places = -int(Decimal(str(written).strip().replace("−", "-")).as_tuple().exponent)
        unit = Fraction(1, 10 ** min(places, 400)) if places >= 2 else Fraction(0)
        noise = min(abs(value) * FLOAT_NOISE, _MOST_NOISE)
        inwards, outwards = max(noise, unit / 2), max(noise, unit * _NEARLY)
        return cls(value, value - (inwards if value > 0 else outwards), value + (inwards if value < 0 else outwards))

    def gives(self, value: Number | None) -> bool:
        return value is not None and self.low <= value <= self.high

    @property
    def is_short(self) -> bool:
        """Whether it has too few places to be a value in full, to a float's precision."""
        return not self.is_close_to(self.high)

    def is_close_to(self, value: Number) -> bool:
        """Whether the two differ by no more than a float's rounding."""
        return abs(Fraction(value) - self.value) <= abs(self.value) * FLOAT_NOISE

    def meanings(self, law: DiscreteLaw) -> list[Fraction]:
        """The attainable value that gives it; the least and the greatest, if several do; or none."""
        first = max(math.ceil(law.scale.key(self.low)), law.lowest)
        last = min(math.floor(law.scale.key(self.high)), law.highest)
        if first > last or (first := law.attainable(HIGH, first)) > last:
            return []
        ends = sorted({law.scale.value(first), law.scale.value(law.attainable(LOW, last))})
        if len(ends) > 1 and not self.is_short:
            return [min(neighbours(law, self.within(ends)), key=lambda value: abs(value - self.value))]
        return ends

    def within(self, meanings: list[Fraction]) -> Fraction:
        """The value to go by: the one that is meant, or the number as it stands among several, or beside none."""
        return min(max(self.value, meanings[0]), meanings[-1]) if meanings else self.value


def are_close(floats: Any, values: Any) -> Any:
    """Which of an array of floats stand for these values, to a float's precision."""
    return np.abs(floats - values) <= np.minimum(np.abs(values) * float(FLOAT_NOISE), float(_MOST_NOISE))


def neighbours(law: DiscreteLaw, value: Fraction) -> list[Fraction]:
    """The attainable values on either side of one in the law's range. Both are the value itself, if that is one."""
    key = law.scale.key(value)
    return [law.scale.value(law.attainable(*way)) for way in ((LOW, math.floor(key)), (HIGH, math.ceil(key)))]
