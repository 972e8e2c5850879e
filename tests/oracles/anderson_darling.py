from .designs import MEASUREMENTS
from .fit import STATED, STATED_OPTIONS, a_squared, simulated_tail
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(x):
    return a_squared(STATED.cdf(x))


ORACLE = Oracle(
    name="anderson-darling",
    statistic=statistic,
    design=MEASUREMENTS,
    tails=LARGE_ONLY,
    ties=Ties.NONE,
    cases=cases([(4,), (9,)]),
    example=(20,),
    continuous_tail=simulated_tail(statistic, STATED),
    options=STATED_OPTIONS,
    printed=(("upper",),),
)
