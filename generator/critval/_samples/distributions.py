"""What a test of fit hypothesises: probabilities, or a continuous or discrete distribution."""

from __future__ import annotations

import numbers
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact, several
from .._common.words import brief
from .._errors import CritvalError, LimitError

if TYPE_CHECKING:
    from .observations import Reader

# ---- Hypothesised probabilities as a caller writes them: a list, a mapping, or text such as 9:3:3:1 or a=0.2,b=0.8

_MOST = 100_000
# Rounded probabilities may miss a total of 1 by this much.
_ROUNDED_BY = Fraction(1, 50)


class Probabilities(NamedTuple):
    #: They add up to 1.
    shares: list[Fraction]
    #: What each is the probability of, where that was given.
    labels: list[Any] | None
    #: Whether any was given as a float.
    floats: bool
    notes: list[str]


def _is_float(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)


def _share(value: Any) -> Fraction:
    """A float cannot hold 1/3: within rounding of a simple fraction, it means that fraction."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return exact(value.strip()[:-1], "each probability") / 100
    share = exact(value, "each probability")
    simple = share.limit_denominator(100_000)
    return simple if _is_float(value) and abs(simple - share) * 10**15 <= share else share


def labelled(values: Any) -> Any:
    """A pandas Series with an index of its own as a mapping; anything else as it is."""
    is_series = type(values).__name__ == "Series" and hasattr(values, "index")
    if is_series and list(values.index) != list(range(len(values))):
        if not values.index.is_unique:
            raise CritvalError("the Series names one cell twice")
        return values.to_dict()
    return values


def _entries(given: Any) -> tuple[list[Any] | None, list[Any]]:
    if isinstance(given, Mapping):
        return list(given), list(given.values())
    if isinstance(given, (set, frozenset)):
        raise CritvalError("the probabilities need an order or labels, and a set has neither")
    values = several(given)
    if not all(isinstance(value, str) for value in values):
        return None, values
    text = ",".join(values)
    if "=" not in text:
        return None, re.split(r"\s*[,:]\s*|\s+", text.strip())
    entries = [entry.rpartition("=") for entry in text.split(",")]
    if not all(label.strip() for label, _, _ in entries):
        raise CritvalError(f"give every probability a label, as in a=0.2,b=0.8, or none; not {brief(text)}")
    return [label.strip() for label, _, _ in entries], [value for _, _, value in entries]


def read_probabilities(given: Any) -> Probabilities:
    """Probabilities, or numbers in their ratio."""
    labels, values = _entries(labelled(given))
    if len(values) > _MOST:
        raise LimitError(f"the probabilities are past the limit of {_MOST:,}")
    shares = list(map(_share, values))
    total = sum(shares, Fraction(0))
    if not total or min(shares) < 0:
        raise CritvalError(f"probabilities cannot be negative, or all 0: {brief(given)}")
    notes = []
    if max(shares) < 1 and abs(total - 1) > 1e-9:
        if abs(total - 1) > _ROUNDED_BY:
            raise CritvalError(
                f"the probabilities add up to {float(total):g}; give all of them, or a ratio such as 3:1"
            )
        notes.append(f"The probabilities add up to {float(total):.10g}, and were scaled to 1.")
    return Probabilities([share / total for share in shares], labels, any(map(_is_float, values)), notes)


# ---- The hypothesised distribution of a test of fit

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


# ---- A hypothesised discrete distribution, as its values and their probabilities

MOST_VALUES = 1 << 20
# A tail is followed until all that it holds is about this.
_NEGLIGIBLE = 1e-14


class Atoms(NamedTuple):
    #: Ascending, each with a positive probability.
    values: NDArray[np.float64]
    #: Fractions where they are exact, and otherwise an array of floats.
    chances: Sequence[Fraction] | NDArray[np.float64]


def _listed(reader: Reader) -> Atoms:
    given = read_probabilities(reader.options.distribution)
    reader.notes += given.notes
    values = [float(reader.unit.number(label, "each value of the distribution")) for label in given.labels or []]
    if len(set(values)) < len(values):
        raise CritvalError("the distribution gives one of its values twice")
    kept = sorted((value, share) for value, share in zip(values, given.shares, strict=True) if share)
    shares = [share for _, share in kept]
    return Atoms(np.array([value for value, _ in kept]), np.array(shares, float) if given.floats else shares)


def _tail(source: Any, middle: float, side: int) -> NDArray[np.float64]:
    """The lattice from the middle outwards, as far as it has any probability to speak of."""
    reach = 16
    while source.pmf(middle + side * reach) * reach > _NEGLIGIBLE:
        reach *= 2
        if reach > MOST_VALUES:
            raise LimitError(f"the distribution spreads past the limit of {MOST_VALUES:,} values")
    return middle + side * np.arange(1, reach + 1, dtype=np.float64)


def _of_scipy(source: Any) -> Atoms:
    family = getattr(source, "dist", source)
    if hasattr(family, "xk"):
        values, chances = family.xk + float(source.support()[0] - family.xk[0]), family.pk
    else:
        middle = float(source.median())
        values = np.concatenate([_tail(source, middle, -1)[::-1], [middle], _tail(source, middle, 1)])
        chances = source.pmf(values)
    if not abs(chances.sum() - 1) < 1e-8:
        raise CritvalError("the distribution's values could not all be found; give it as {value: probability}")
    return Atoms(values[chances > 0], chances[chances > 0] / chances.sum())


def atoms_and_sample(reader: Reader) -> tuple[Atoms, NDArray[np.float64], NDArray[np.int64]]:
    """The distribution; and on the same scale, the observed values and how often each occurs."""
    reader.count_samples(1)
    ((numbers, _, counts),) = reader.tallies()
    times = np.ones(len(numbers.floats), np.int64) if counts is None else counts
    given = reader.options.distribution
    if is_listed(given):
        return _listed(reader), numbers.floats, times
    with np.errstate(all="ignore"):
        atoms = _of_scipy(hypothesised(given, reader.options.args).source)
    return atoms, reader.measurements(numbers), times
