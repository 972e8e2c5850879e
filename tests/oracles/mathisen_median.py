from .designs import TWO_SAMPLES, TWO_SIZES
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    return sum(v < sorted(x)[(len(x) - 1) // 2] for v in y)


ORACLE = Oracle(
    name="mathisen-median",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_LOW,
    ties=Ties.LEAST_FAVOURABLE,
    cases=cases(TWO_SIZES),
    example=(15, 14),
)
