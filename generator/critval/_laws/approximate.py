"""Large-sample laws. They are used only when asked for, or on data past exact reach, and always labelled."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple, TypeAlias

import numpy as np

from .._common.inputs import Number
from .._common.late import LazyModule
from .._errors import CritvalError
from .base import ALWAYS, HIGH, LOW, NO_REGION, Chance, Cut, Law, Scale

special = LazyModule("scipy.special")

Function: TypeAlias = Callable[[float], float]

# A standardised value is held within this: every tail beyond it is 0, and its square is still a float.
_FAR = Fraction(10**150)


class Curve(NamedTuple):
    """A continuous law: for each side, its tail function and the inverse."""

    tails: dict[int, tuple[Function, Function]]
    #: As in `Law`.
    least_tail: float = 0.0


def _normal_below(z: float) -> float:
    return math.erfc(-z * math.sqrt(0.5)) / 2


_normal_point = NormalDist().inv_cdf

NORMAL = Curve({LOW: (_normal_below, _normal_point), HIGH: (lambda z: _normal_below(-z), lambda p: -_normal_point(p))})
KOLMOGOROV = Curve({HIGH: (lambda z: special.kolmogorov(z), lambda p: special.kolmogi(p))})
SMIRNOV = Curve({HIGH: (lambda z: math.exp(-2 * max(z, 0) ** 2), lambda p: math.sqrt(-math.log(p) / 2))})


def _squared_bridge(x: float) -> float:
    """The chance that the square of a Brownian bridge integrates to x or more, by Smirnov's alternating series.

    Its kth term is the integral of 2 exp(−xy²/2)/(π√(−y sin y)) from (2k − 1)π to 2kπ, here at Chebyshev's points.
    """
    if x < 0.004:  # The other tail is under 10⁻¹³.
        return 1.0
    angles, k = np.pi * (np.arange(256) + 0.5) / 256, np.arange(1, 31)
    within = np.pi * np.sin(angles / 2) ** 2
    y = (2 * k[:, None] - 1) * np.pi + within
    terms = (np.exp(-min(x, 1e3) * y * y / 2) * np.sin(angles) / np.sqrt(y * np.sin(within))).mean(axis=1)
    return min(1.0, float(np.pi * terms @ (-1.0) ** (k - 1)))


def _squared_bridge_point(p: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(lambda x: _squared_bridge(x) - p, 0, 200, xtol=1e-14, maxiter=500))


CRAMER_VON_MISES = Curve({HIGH: (_squared_bridge, _squared_bridge_point)})


def _positive(*parameters: Number) -> None:
    if min(parameters) <= 0:
        raise CritvalError("the large-sample approximation is not defined at sizes this small; use the exact method")


def chi_square(freedom: Number) -> Curve:
    _positive(freedom)
    half = float(freedom) / 2
    return Curve({
        LOW: (lambda x: special.gammainc(half, max(x, 0) / 2), lambda p: 2 * special.gammaincinv(half, p)),
        HIGH: (lambda x: special.gammaincc(half, max(x, 0) / 2), lambda p: 2 * special.gammainccinv(half, p)),
    })  # fmt: skip


def beta(r: Number, s: Number) -> Curve:
    _positive(r, s)
    a, b = float(r), float(s)
    return Curve({HIGH: (lambda x: special.betaincc(a, b, np.clip(x, 0, 1)), lambda p: special.betainccinv(a, b, p))})


def correlation(freedom: int) -> Curve:
    """The symmetric law on −1..1 whose square is Beta(1/2, freedom/2)."""
    square, root = beta(Fraction(1, 2), Fraction(freedom, 2)).tails[HIGH]

    def above(r: float) -> float:
        return square(r * r) / 2 if r >= 0 else 1 - square(r * r) / 2

    def point(p: float) -> float:
        return math.sqrt(root(2 * p)) if p <= 0.5 else -math.sqrt(root(2 - 2 * p))

    return Curve({LOW: (lambda r: above(-r), lambda p: -point(p)), HIGH: (above, point)})


def absolute(curve: Curve) -> Curve:
    """The absolute value of a symmetric law."""
    above, point = curve.tails[HIGH]
    return Curve({HIGH: (lambda x: min(1.0, 2 * above(x)), lambda p: point(p / 2))})


def sampled(law: Law) -> Curve:
    """The upper tail of another law."""

    def point(p: float) -> float:
        return float(law.cuts(HIGH, [Fraction(p)])[0].bound or 0)

    return Curve({HIGH: (lambda x: float(law.tail(HIGH, Fraction(x))), point)}, law.least_tail)


@lru_cache(maxsize=1)
def _points(inverse: Function, tails: tuple[float, ...]) -> list[float]:
    """Kept, since one curve often serves every size, and some are slow to invert."""
    return [float(inverse(tail)) for tail in tails]


class Approximation(Law):
    """The statistic as origin + unit·X, where X follows the curve.

    Tails start `correction` nearer the centre. With a `lattice`, bounds move outwards to values on it.
    A bound outside the statistic's `support` is no region.
    """

    method = "approximate"

    def __init__(
        self, curve: Curve, origin: Number, unit: Number, support: tuple[Number, Number],
        correction: Number = 0, lattice: Scale | None = None, notes: tuple[str, ...] = (),
    ) -> None:  # fmt: skip
        self._curve, self._support, self._lattice = curve, support, lattice
        self._origin, self._unit, self._correction = Fraction(origin), Fraction(unit), Fraction(correction)
        self.scale, self.least_tail, self.notes = lattice or self.scale, curve.least_tail, notes

    def tail(self, side: int, value: Fraction) -> Chance:
        if not self._unit:
            return ALWAYS
        reduced = (value - side * self._correction - self._origin) / self._unit
        return Chance.computed(float(self._curve.tails[side][0](float(min(max(reduced, -_FAR), _FAR)))))

    @property
    def is_corrected(self) -> bool:
        return bool(self._correction)

    def upper_points(self, tails: Sequence[float]) -> list[float]:
        """The values that have these upper tails on the curve itself, with no correction, lattice or support."""
        origin, unit = float(self._origin), float(self._unit)
        return [origin + unit * point for point in _points(self._curve.tails[HIGH][1], tuple(tails))]

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        return [self._cut(side, share) for share in shares]

    def _cut(self, side: int, share: Fraction) -> Cut:
        point = self._origin + self._unit * Fraction(self._curve.tails[side][1](float(share))) + side * self._correction
        if not self._unit or side * point > side * self._support[side == HIGH]:
            return NO_REGION
        if self._lattice is None:
            return Cut(float(point), None, Chance.near(share))
        key = side * math.ceil(side * self._lattice.key(point))
        return Cut(self._lattice.numerator(key), self._lattice.numerator(key - side), Chance.near(share))


def matched(*moments: Fraction, support: tuple[Number, Number], notes: tuple[str, ...] = ()) -> Approximation:
    """The multiple of a χ² variable that has this mean and variance."""
    mean, variance = moments
    if not variance:
        return Approximation(NORMAL, mean, 0, support, notes=notes)
    return Approximation(chi_square(2 * mean**2 / variance), 0, variance / (2 * mean), support, notes=notes)


def largest_gap(unit: float, one_sided: bool) -> Approximation:
    """The limit of Kolmogorov and Smirnov's D, or of D⁺, whose `unit` is one over the root of the effective size."""
    return Approximation(SMIRNOV if one_sided else KOLMOGOROV, 0, unit, (0, 1))


def chi_square_law(freedom: int, most: Number, notes: tuple[str, ...] = ()) -> Approximation:
    """For a statistic that is nearly χ² itself, and is at most `most`."""
    return Approximation(chi_square(freedom), 0, 1, (0, most), notes=notes)


# ---- The range of k independent standard normal values: the studentized range with infinite degrees of freedom

# The trapezoidal rule's points, about half the range, where the largest value mostly lies.
_STEP = 1 / 32
_POINTS = np.arange(-12, 12, _STEP)
# The tail beyond this range is too small for a float.
_WIDEST_RANGE = 60.0


@lru_cache(maxsize=1)
def normal_range(k: int) -> Curve:
    def above(width: float) -> float:
        """Given the largest value x, some other is below x − width."""
        if width <= 0:
            return 1.0
        width = min(width, _WIDEST_RANGE)
        x = _POINTS + width / 2
        log_below = special.log_ndtr(x)
        far_below = np.minimum(np.exp(special.log_ndtr(x - width) - log_below), 1 - 2**-53)
        density = k * np.exp((k - 1) * log_below - x * x / 2) / math.sqrt(2 * math.pi)
        return min(1.0, math.fsum(density * -np.expm1((k - 1) * np.log1p(-far_below))) * _STEP)

    def point(tail: float) -> float:
        from scipy.optimize import brentq

        return float(brentq(lambda width: above(width) - tail, 0, _WIDEST_RANGE, xtol=1e-14))

    return Curve({HIGH: (above, point)})
