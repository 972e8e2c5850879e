from fractions import Fraction
from itertools import combinations, product

from .designs import GROUPS
from .record import LESS_IS_LOW, Oracle, Ties, cases

SIZES = [(1, 1), (4, 3), (1, 1, 1), (2, 2, 2), (3, 1, 4), (3, 3, 3), (2, 1, 2, 3), (1, 2, 1, 1, 2), (1,) * 6]


def statistic(*groups):
    """The pairs from two groups in which the later group has the larger value, and half of those that are tied."""
    pairs = [pair for earlier, later in combinations(groups, 2) for pair in product(earlier, later)]
    return sum(a < b for a, b in pairs) + Fraction(sum(a == b for a, b in pairs), 2)


ORACLE = Oracle(
    name="jonckheere",
    statistic=statistic,
    design=GROUPS,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases(SIZES),
    symmetric=True,
    bounds_sum=lambda *sizes: sum(a * b for a, b in combinations(sizes, 2)),
    example=(4, 5, 5),
    sweep_size=4,
    printed_size=3,
    stubs=lambda sizes: (len(sizes), sizes[0]) if len(sizes) > 5 else sizes,
    within_limit=((10**7,) * 10, (30, 30, 10**7), (5, 5, 10**6)),
    past_limit=((10**7 + 1,) * 3, (5, 5, 10**6 + 1)),
    printed=(("upper",),),
)
