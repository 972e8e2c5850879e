"""The hypothesised distribution of a test of fit."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact, several
from .._common.words import brief
from .._errors import CritvalError
from .probabilities import read_probabilities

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
    discrete: bool = False
    #: SciPy's distribution with its parameters, if it is one.
    source: Any = None


def is_listed(distribution: Any) -> bool:
    """Whether it is given value by value: as {value: probability}, or as text such as 0=0.2,1=0.8."""
    return isinstance(distribution, Mapping) or (isinstance(distribution, str) and "=" in distribution)


def _of_list(distribution: Any, args: Any) -> Hypothesised:
    if args is not None:
        raise CritvalError("args go with a distribution's name; this distribution already has its probabilities")
    given = read_probabilities(distribution)

    def cdf(points: NDArray[np.float64]) -> NDArray[np.float64]:
        values = np.array([exact(label, "each value of the distribution") for label in given.labels or []], float)
        return (points[:, None] >= values) @ np.array(given.shares, float)

    return Hypothesised(cdf, None, None, discrete=True)


def _is_discrete(distribution: Any) -> bool:
    """SciPy does not export the base of its newer discrete classes, so both styles are known by name."""
    kinds = type(getattr(distribution, "dist", distribution)).__mro__
    return any(kind.__name__ in ("rv_discrete", "DiscreteDistribution") for kind in kinds)


def _values(function: Callable[[Any], Any], points: NDArray[np.float64]) -> NDArray[np.float64]:
    """A function at each point, whether it takes arrays or only single numbers."""
    with np.errstate(all="ignore"):
        try:
            return np.asarray(function(points.copy()), float).reshape(points.shape)
        except (TypeError, ValueError):
            return np.array([float(function(point)) for point in points.tolist()])


def _probed(function: Callable[[Any], Any], points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Away from the data, where a formula need not hold."""
    try:
        return _values(function, points)
    except (ArithmeticError, TypeError, ValueError):
        return np.full(len(points), np.nan)


def _checked(function: Callable[[Any], Any], points: NDArray[np.float64]) -> NDArray[np.float64]:
    """A caller's function at the data, if it behaves there as a continuous distribution function does."""
    x, places = np.unique(points, return_inverse=True)
    try:
        chances = _values(function, x)
    except (ArithmeticError, TypeError, ValueError) as error:
        raise CritvalError(f"the distribution function must give a number for each value: {brief(error)}") from error
    for at in np.flatnonzero(~(np.abs(chances - 0.5) <= 0.5 + 1e-12))[:1]:
        raise CritvalError(f"a distribution function lies between 0 and 1, but this gives {chances[at]:g} at {x[at]:g}")
    far = _probed(function, x[-1:] + 100 * (x[-1] - x[0] + 1))[0]
    if (np.diff(chances) < -1e-9).any() or 0 <= far < chances[-1] - 1e-9:
        raise CritvalError("a distribution function never falls, but this one does; is it a density?")
    some = np.unique(np.linspace(0, len(x) - 1, 200).astype(int))
    just_below = np.nextafter(x[some], -np.inf)
    below, further = _probed(function, just_below), _probed(function, np.nextafter(just_below, -np.inf))
    for at in some[chances[some] - below > 1e-6 + 1000 * np.abs(below - further)][:1]:
        raise CritvalError(f"the hypothesised distribution must be continuous, but this one jumps at {x[at]:g}")
    return chances.clip(0, 1)[places]


def _of_function(function: Callable[..., Any], parameters: list[float]) -> Hypothesised:
    def cdf(points: NDArray[np.float64]) -> NDArray[np.float64]:
        return _checked(lambda x: function(x, *parameters), points)

    return Hypothesised(cdf, lambda x: np.log(cdf(x)), lambda x: np.log1p(-cdf(x)))


def _is_family(distribution: Any) -> bool:
    """Whether it is one of SciPy's older distributions, still without its parameters."""
    stats = sys.modules.get("scipy.stats")
    return stats is not None and isinstance(distribution, (stats.rv_continuous, stats.rv_discrete))


def hypothesised(distribution: Any, args: Any) -> Hypothesised:
    """From a distribution function, or a SciPy distribution of either style or its name; and its parameters."""
    if distribution is None:
        raise CritvalError(
            "this test needs the hypothesised distribution, such as distribution='norm' (--distribution norm)"
        )
    if is_listed(distribution):
        return _of_list(distribution, args)
    if getattr(distribution, "__name__", None) == "cdf" and _is_discrete(getattr(distribution, "__self__", None)):
        distribution = distribution.__self__
    given = distribution
    if isinstance(distribution, str):
        from scipy import stats

        name = distribution.strip().lower()
        distribution = getattr(stats, _ALIASES.get(name, name), None)
    parameters = [
        float(exact(value, "a parameter of the distribution")) for value in several(() if args is None else args)
    ]
    if _is_family(distribution):
        try:
            distribution = distribution(*parameters)
        except TypeError:
            kind, last = ("the discrete ", "loc") if _is_discrete(distribution) else ("", "loc, scale")
            names = ", ".join(filter(None, [distribution.shapes, last]))
            raise CritvalError(
                f"{kind}{distribution.name} takes the parameters {names}, not {brief(parameters)}"
            ) from None
    elif isinstance(given, (str, type)) or not callable(getattr(distribution, "cdf", distribution)):
        raise CritvalError(f"{brief(given)} is not a distribution of scipy.stats, the name of one, or a function")
    elif not hasattr(distribution, "logcdf"):
        return _of_function(getattr(distribution, "cdf", distribution), parameters)
    elif parameters:
        raise CritvalError("args go with a distribution's name; this distribution already has its parameters")
    with np.errstate(all="ignore"):
        if np.ndim(distribution.cdf(0.5)) or np.isnan(distribution.cdf(0.5)):
            raise CritvalError("the parameters of the hypothesised distribution are not valid")
    logsf = getattr(distribution, "logsf", None) or distribution.logccdf
    return Hypothesised(distribution.cdf, distribution.logcdf, logsf, _is_discrete(distribution), distribution)
