from scipy import stats

from .designs import MEASUREMENTS
from .fit import a_squared, fitted_normal, simulated_tail
from .record import LARGE_ONLY, Oracle, Ties, cases


def statistic(x):
    return a_squared(fitted_normal(x).cdf(x))


ORACLE = Oracle(
    name="anderson-darling-normal",
    statistic=statistic,
    design=MEASUREMENTS,
    tails=LARGE_ONLY,
    ties=Ties.NONE,
    cases=cases([(4,), (9,)]),
    example=(20,),
    continuous_tail=simulated_tail(statistic, stats.norm(4, 2)),
    printed=(("upper",),),
)
