import math
from fractions import Fraction

from .designs import (
    MEASUREMENTS,
    ONE_SIZE,
)
from .fit import STATED, STATED_OPTIONS, distance
from .record import LARGE_EACH_WAY, Oracle, Ties, cases


def statistic(x, alternative="two-sided"):
    return distance(STATED.cdf(x), alternative)


def kolmogorov_tail(n, d, alternative="two-sided"):
    """P(D ≥ d) in fractions, from Steck's (1971) determinant, expanded along its last column."""
    low = [max(0, Fraction(i, n) - d) for i in range(1, n + 1)]
    high = [min(1, Fraction(i, n) + d) for i in range(n)]
    if alternative != "two-sided":  # D⁺ and D⁻ have the same law.
        high = [1] * n
    minors = [Fraction(1)]
    for j in range(n):
        terms = (
            max(0, high[i] - low[j]) ** (j - i + 1) * Fraction((-1) ** (j - i), math.factorial(j - i + 1))
            for i in range(j + 1)
        )
        minors.append(sum(term * minor for term, minor in zip(terms, minors, strict=True)))
    return 1 - math.factorial(n) * minors[n]


ORACLE = Oracle(
    name="ks-one-sample",
    statistic=statistic,
    design=MEASUREMENTS,
    tails=LARGE_EACH_WAY,
    ties=Ties.NONE,
    cases=cases(ONE_SIZE),
    directional=True,
    example=(20,),
    options=STATED_OPTIONS,
    continuous_tail=lambda sizes, d, alternative: (float(kolmogorov_tail(*sizes, Fraction(d), alternative)), 1e-9),
    printed=(("upper",),),
)
