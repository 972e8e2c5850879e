from .designs import DIFFERENCES, ONE_SIZE
from .record import LESS_IS_LOW, Oracle, Ties, cases


def statistic(differences):
    return sum(value > 0 for value in differences)


ORACLE = Oracle(
    name="sign",
    statistic=statistic,
    design=DIFFERENCES,
    tails=LESS_IS_LOW,
    ties=Ties.NONE,
    cases=cases(ONE_SIZE),
    example=(20,),
    sweep_size=70,
    bounds_sum=lambda n: n,
    printed=(("lower",),),
)
