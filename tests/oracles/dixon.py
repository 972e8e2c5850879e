from fractions import Fraction

from .designs import TWO_SAMPLES, TWO_SIZES, cell_counts
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(x, y):
    return sum((Fraction(1, len(x) + 1) - Fraction(c, len(y))) ** 2 for c in cell_counts(sorted(x), y))


ORACLE = Oracle(
    name="dixon",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LARGE_ONLY,
    ties=Ties.LEAST_FAVOURABLE,
    cases=cases(TWO_SIZES),
    example=(10, 10),
    within_limit=((300, 300),),
    past_limit=((301, 300), (1, 601), (40001, 10)),
    printed=(("upper",),),
)
