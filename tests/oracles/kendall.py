from fractions import Fraction
from itertools import combinations

from .designs import PAIRS
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    """τ: the concordant pairs of observations less the discordant, as a share of all."""
    products = [(x1 - x2) * (y1 - y2) for (x1, y1), (x2, y2) in combinations(zip(x, y, strict=True), 2)]
    return Fraction(sum(each > 0 for each in products) - sum(each < 0 for each in products), len(products))


ORACLE = Oracle(
    name="kendall",
    statistic=statistic,
    design=PAIRS,
    tails=LESS_IS_LOW,
    ties=Ties.REFUSED,
    cases=cases([(2,), (3,), (4,), (5,), (6,), (7,)]),
    bounds_sum=lambda n: 0,
    example=(12,),
    sweep_size=30,
    printed=(("upper",), ("upper * n * (n - 1) / 2",)),
    printed_size=12,
)
