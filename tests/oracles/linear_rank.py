from fractions import Fraction

from .designs import TWO_SAMPLES, TWO_SIZES
from .record import LESS_IS_LOW, Oracle, Ties

SCORES = tuple(map(Fraction, ["-1.5", "0.25", "0.25", "3", "7.125", "2", "-4", "0", "11", "0.001", "5"]))


def statistic(x, y, scores):
    pooled = sorted([*x, *y])
    return sum(Fraction(sum(s for s, v in zip(scores, pooled, strict=True) if v == a), pooled.count(a)) for a in x)


ORACLE = Oracle(
    name="linear-rank",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=[(sizes, {"scores": SCORES[: sum(sizes)]}) for sizes in TWO_SIZES],
    parameters={"scores": "savage"},
    page_parameters=({"scores": "savage"}, {"scores": "klotz"}),
)
