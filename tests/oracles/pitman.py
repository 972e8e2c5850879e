from fractions import Fraction

from .designs import TWO_SAMPLES, TWO_SIZES
from .record import HIGH, LOW, Oracle, Ties, cases


def statistic(x, y, alternative="two-sided"):
    difference = Fraction(sum(x), len(x)) - Fraction(sum(y), len(y))
    return abs(difference) if alternative == "two-sided" else difference


ORACLE = Oracle(
    name="pitman",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails={"two-sided": (HIGH,), "less": (LOW,), "greater": (HIGH,)},
    ties=Ties.CONDITIONAL,
    cases=cases(TWO_SIZES),
    directional=True,
    on_data_only=True,
)
