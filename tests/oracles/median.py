import math
from fractions import Fraction

from .designs import (
    TWO_SAMPLES,
    TWO_SIZES,
    ranks,
)
from .record import LESS_IS_HIGH, Oracle, Ties, cases


def statistic(x, y, q=Fraction(1, 2)):
    return sum(r <= math.floor(q * (len(x) + len(y))) for r in ranks(x, y))


ORACLE = Oracle(
    name="median",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_HIGH,
    ties=Ties.CONDITIONAL,
    cases=cases(TWO_SIZES, {"q": Fraction(1, 2)}, {"q": Fraction(1, 4)}),
    example=(10, 12),
)
