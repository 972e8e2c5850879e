import numpy as np
from scipy import stats

from .designs import MEASUREMENTS
from .fit import distance, simulated_tail
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(x):
    return distance(stats.expon(0, np.mean(x, -1, keepdims=True)).cdf(x))


ORACLE = Oracle(
    name="lilliefors-exponential",
    statistic=statistic,
    design=MEASUREMENTS,
    tails=LARGE_ONLY,
    ties=Ties.NONE,
    cases=cases([(4,), (9,)]),
    example=(20,),
    continuous_tail=simulated_tail(statistic, stats.expon(0, 3)),
    printed=(("upper",),),
)
