from itertools import groupby

from .designs import TWO_SAMPLES, TWO_SIZES
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    return len(list(groupby(sample for _, sample in sorted([(v, 0) for v in x] + [(v, 1) for v in y]))))


ORACLE = Oracle(
    name="runs",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_LOW,
    ties=Ties.LEAST_FAVOURABLE,
    cases=cases(TWO_SIZES),
    symmetric=True,
    example=(10, 12),
)
