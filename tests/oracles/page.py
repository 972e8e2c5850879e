from .designs import BLOCKS, midranks
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(*treatments):
    """L: each value's rank within its block, times the place of its treatment."""
    blocks = zip(*treatments, strict=True)
    return sum(place * rank for block in blocks for place, rank in enumerate(midranks(block), 1))


ORACLE = Oracle(
    name="page",
    statistic=statistic,
    design=BLOCKS,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases([(2, 1), (2, 7), (3, 1), (3, 2), (3, 4), (4, 1), (4, 2), (6, 1)]),
    bounds_sum=lambda k, b: b * k * (k + 1) ** 2 // 2,
    example=(4, 6),
    within_limit=((12, 10_000), (26, 252)),
    past_limit=((3, 10_001), (26, 253), (40, 1)),
    huge=(3, 10**9),
    printed=(("upper",),),
    printed_size=4,
)
