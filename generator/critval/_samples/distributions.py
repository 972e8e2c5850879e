"""The hypothesised distribution of a test of fit."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._common.inputs import exact, several
from .._common.words import brief
from .._errors import CritvalError

_ALIASES = {
    "normal": "norm",
    "gaussian": "norm",
    "exponential": "expon",
    "rectangular": "uniform",
    "lognormal": "lognorm",
}


class Hypothesised(NamedTuple):
    cdf: Any
    logcdf: Any
    logsf: Any


def hypothesised(distribution: Any, args: Any) -> Hypothesised:
    """From a SciPy distribution (frozen, unfrozen or of the newer kind) or its name, and its parameters."""
    from scipy import stats

    if distribution is None:
        raise CritvalError(
            "this test needs the hypothesised distribution, such as distribution='norm' (--distribution norm)"
        )
    given = distribution
    if isinstance(distribution, str):
        name = distribution.strip().lower()
        distribution = getattr(stats, _ALIASES.get(name, name), None)
    if isinstance(getattr(distribution, "dist", distribution), stats.rv_discrete):
        raise CritvalError("the hypothesised distribution must be continuous")
    parameters = [
        float(exact(value, "a parameter of the distribution")) for value in several(() if args is None else args)
    ]
    if isinstance(distribution, stats.rv_continuous):
        try:
            distribution = distribution(*parameters)
        except TypeError:
            names = ", ".join(filter(None, [distribution.shapes, "loc, scale"]))
            raise CritvalError(f"{distribution.name} takes the parameters {names}, not {brief(parameters)}") from None
    elif isinstance(distribution, type) or not hasattr(distribution, "logcdf") or isinstance(given, str):
        raise CritvalError(f"{brief(given)} is not a continuous distribution of scipy.stats, or the name of one")
    elif parameters:
        raise CritvalError("args go with a distribution's name; this distribution already has its parameters")
    with np.errstate(all="ignore"):
        if np.ndim(distribution.cdf(0.5)) or np.isnan(distribution.cdf(0.5)):
            raise CritvalError("the parameters of the hypothesised distribution are not valid")
    return Hypothesised(
        distribution.cdf, distribution.logcdf, getattr(distribution, "logsf", None) or distribution.logccdf
    )
