"""What the tests of fit share. Each function of `u` takes rows of probabilities."""

import math
from functools import cache

import numpy as np
from scipy import stats

STATED = stats.norm(4, 2)
STATED_OPTIONS = {"distribution": "norm", "args": (4, 2)}
_DRAWS = 100_000


def fitted_normal(x):
    return stats.norm(np.mean(x, -1, keepdims=True), np.std(x, -1, ddof=1, keepdims=True))


def distance(u, alternative="two-sided"):
    u, n = np.sort(u), u.shape[-1]
    i = np.arange(1, n + 1)
    above, below = (i / n - u).max(-1), (u - (i - 1) / n).max(-1)
    return {"two-sided": np.maximum(above, below), "greater": above, "less": below}[alternative]


def a_squared(u):
    u, n = np.sort(u), u.shape[-1]
    return -n - ((2 * np.arange(1, n + 1) - 1) * (np.log(u) + np.log(1 - u[..., ::-1]))).mean(-1)


def simulated_tail(statistic, population):
    """The upper tail in samples from the population, and five of its standard errors."""

    @cache
    def values(n):
        return statistic(population.rvs((_DRAWS, n), random_state=np.random.default_rng(n)))

    def tail(sizes, value, alternative):
        share = (values(sizes[0]) >= value).mean()
        return share, 5 * math.sqrt((share * (1 - share) + 1 / _DRAWS) / _DRAWS)

    return tail
