import math
from fractions import Fraction

from .designs import PAIRS
from .record import LESS_IS_LOW, Oracle, Ties, cases


def _centred_midranks(values):
    return [sum(v < value for v in values) - sum(v > value for v in values) for value in values]


def statistic(x, y):
    """The ordinary correlation of the mid-ranks: a fraction if it is one."""
    a, b = _centred_midranks(x), _centred_midranks(y)
    products, squares = sum(p * q for p, q in zip(a, b, strict=True)), sum(p * p for p in a) * sum(q * q for q in b)
    if math.isqrt(squares) ** 2 == squares:
        return Fraction(products, math.isqrt(squares) or 1)
    return float(Fraction(products << 100, math.isqrt(squares << 200)))


ORACLE = Oracle(
    name="spearman",
    statistic=statistic,
    design=PAIRS,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases([(2,), (3,), (4,), (5,), (6,), (7,)]),
    bounds_sum=lambda n: 0,
    example=(12,),
    sweep_size=26,
    within_limit=[(100,)],
    past_limit=[(101,)],
    printed=(("upper",), ("(1 - upper) * (n**3 - n) / 6",)),
    printed_size=12,
)
