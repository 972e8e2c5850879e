from fractions import Fraction

from .designs import TWO_SAMPLES, TWO_SIZES, ranks
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    return sum((r - Fraction(len(x) + len(y) + 1, 2)) ** 2 for r in ranks(x, y))


ORACLE = Oracle(
    name="mood",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases(TWO_SIZES),
    within_limit=((150, 150), (5, 2890)),
    past_limit=((150, 151), (5, 2900)),
)
