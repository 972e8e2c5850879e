from .designs import TWO_SAMPLES, TWO_SIZES, ranks
from .record import LESS_IS_HIGH, Oracle, Ties, cases


def statistic(x, y):
    return sum(min(r, len(x) + len(y) + 1 - r) for r in ranks(x, y))


ORACLE = Oracle(
    name="ansari-bradley",
    statistic=statistic,
    design=TWO_SAMPLES,
    tails=LESS_IS_HIGH,
    ties=Ties.CONDITIONAL,
    cases=cases(TWO_SIZES),
    within_limit=((1000, 1000), (50, 20_000)),
    past_limit=((1000, 1001), (1, 20_001)),
)
