from dataclasses import replace
from fractions import Fraction

from .designs import TWO_SAMPLES, cell_counts
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(x, y):
    step, expected = (len(x) + 1) // 4, Fraction(len(y), 4)
    return sum((c - expected) ** 2 for c in cell_counts(sorted(x)[step - 1 :: step], y)) / (9 * expected**2)


ORACLE = Oracle(
    name="mathisen-quartiles",
    statistic=statistic,
    design=replace(TWO_SAMPLES, reversible=False),
    tails=LARGE_ONLY,
    ties=Ties.LEAST_FAVOURABLE,
    cases=cases([(3, 4), (7, 4), (3, 8), (11, 4)]),
    example=(15, 12),
    sweep_size=16,
    printed_size=20,
    within_limit=((499, 500),),
    past_limit=((3, 604), (503, 504)),
    printed=(("upper",),),
)
