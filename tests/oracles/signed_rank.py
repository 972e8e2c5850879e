from .designs import DIFFERENCES, ONE_SIZE, midranks
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(differences):
    return sum(r for value, r in zip(differences, midranks(list(map(abs, differences))), strict=True) if value > 0)


ORACLE = Oracle(
    name="signed-rank",
    statistic=statistic,
    design=DIFFERENCES,
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases(ONE_SIZE),
    example=(12,),
    sweep_size=70,
    bounds_sum=lambda n: n * (n + 1) // 2,
    printed=(("lower",),),
)
