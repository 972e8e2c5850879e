from itertools import groupby, pairwise

from .designs import SEQUENCE
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(sequence):
    """The runs of rises and of falls. A step between equal values is neither."""
    return len(list(groupby(after > before for before, after in pairwise(sequence) if after != before)))


ORACLE = Oracle(
    name="runs-up-down",
    statistic=statistic,
    design=SEQUENCE,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases([(3,), (4,), (5,), (6,), (7,)]),
    example=(60,),
    sweep_size=30,
    within_limit=((100_000,),),
    past_limit=((100_001,),),
    printed_size=20,
)
