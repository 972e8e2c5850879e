from .designs import BLOCKS
from .friedman import PAST_LIMIT, SIZES, WITHIN_LIMIT, rank_sums
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(*treatments):
    sums = rank_sums(treatments)
    return max(sums) - min(sums)


ORACLE = Oracle(
    name="friedman-range",
    statistic=statistic,
    design=BLOCKS,
    tails=LARGE_ONLY,
    ties=Ties.CONDITIONAL,
    cases=cases(SIZES),
    huge=(3, 10**9),
    example=(4, 10),
    sweep_size=3,
    within_limit=WITHIN_LIMIT,
    past_limit=PAST_LIMIT,
    printed=(("upper",),),
    printed_size=3,
)
