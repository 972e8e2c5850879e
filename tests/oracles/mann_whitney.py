from fractions import Fraction

from .designs import TWO_SAMPLES, TWO_SIZES
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    return Fraction(sum((a > b) + (a >= b) for a in x for b in y), 2)


ORACLE = Oracle(
    name="mann-whitney",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases(TWO_SIZES),
    symmetric=True,
    bounds_sum=lambda m, n: m * n,
    printed=(("lower",),),
    within_limit=((59, 287_273),),
    past_limit=((59, 287_274),),
)
