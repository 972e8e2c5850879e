from .designs import TWO_SAMPLES, TWO_SIZES, ranks
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    r = ranks(x, y)
    return sum(k * k for k in r) / len(r) - (sum(r) / len(r)) ** 2


ORACLE = Oracle(
    name="hunt-variance",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases(TWO_SIZES),
    example=(6, 6),
    within_limit=((60, 60), (5, 290)),
    past_limit=((60, 61), (5, 292)),
)
