from dataclasses import replace

from .designs import GROUPS, midranks
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(*groups):
    pooled = [value for group in groups for value in group]
    ranks = dict(zip(pooled, midranks(pooled), strict=True))
    sums = [sum(ranks[value] for value in group) for group in groups]
    return max(sums) - min(sums)


ORACLE = Oracle(
    name="kruskal-range",
    statistic=statistic,
    design=replace(GROUPS, reversible=False),
    tails=LARGE_ONLY,
    ties=Ties.CONDITIONAL,
    cases=cases([(1, 1), (3, 3), (4, 4), (1, 1, 1), (2, 2, 2), (3, 3, 3), (2, 2, 2, 2), (1,) * 5]),
    example=(5, 5, 5),
    sweep_size=2,
    printed_size=2,
    within_limit=((54,) * 3, (14,) * 4, (5,) * 5, (3,) * 6, (2,) * 7),
    past_limit=((55,) * 3, (15,) * 4, (6,) * 5, (4,) * 6),
    huge=(10**9,) * 3,
    printed=(("upper",),),
)
