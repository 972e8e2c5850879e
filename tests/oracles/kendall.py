import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from .designs import PAIRS
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(x, y):
    """τ-b: the concordant pairs less the discordant, over the geometric mean of the pairs untied in x and in y."""
    products = [(x1 - x2) * (y1 - y2) for (x1, y1), (x2, y2) in combinations(zip(x, y, strict=True), 2)]
    score = sum(each > 0 for each in products) - sum(each < 0 for each in products)
    square = math.prod(sum(a != b for a, b in combinations(values, 2)) for values in (x, y))
    root = math.isqrt(square)
    return Fraction(score, root) if root**2 == square else float(score / Decimal(square).sqrt())


ORACLE = Oracle(
    name="kendall",
    statistic=statistic,
    design=PAIRS,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases([(2,), (3,), (4,), (5,), (6,), (7,)]),
    bounds_sum=lambda n: 0,
    example=(12,),
    sweep_size=30,
    within_limit=((100_000,), (10**7,)),
    past_limit=((10**7 + 1,),),
    printed=(("upper",), ("upper * n * (n - 1) / 2",)),
    printed_size=12,
)
