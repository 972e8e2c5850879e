"""A correlation's law from its exact moments, as a series of Gegenbauer polynomials about a beta curve."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product

from flint import fmpq, fmpq_poly
from scipy import optimize, special

from .._errors import LimitError
from .approximate import Approximation, Curve, correlation
from .base import HIGH, LOW, Chance, Cut, Scale, multinomial

# The series is used as far out as its last two terms stay under this share of it.
_SETTLED = 0.005


def _partitions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    if not total:
        yield ()
    for first in range(min(total, largest), 0, -1):
        yield from ((first, *rest) for rest in _partitions(total - first, first))


def rank_power_sums(n: int) -> Callable[[int], int]:
    """Σ aᵏ over the doubled, centred ranks 1 − n, 3 − n, ..., n − 1, from a Bernoulli polynomial."""

    @cache
    def power_sum(k: int) -> int:
        return 0 if k % 2 else int(fmpq_poly.bernoulli_poly(k + 1)(fmpq(n + 1, 2)) * 2 ** (k + 1) / (k + 1))

    return power_sum


@cache
def _merged(powers: tuple[int, ...]) -> list[tuple[tuple[int, ...], int]]:
    """The powers when the last index equals one of the others, with how many of the others give each."""
    *rest, last = powers
    merged = (sorted((*rest[:k], power + last, *rest[k + 1 :]), reverse=True) for k, power in enumerate(rest))
    return list(Counter(map(tuple, merged)).items())


def distinct_sums(power_sum: Callable[[int], int]) -> Callable[[tuple[int, ...]], int]:
    """From descending powers to Σ aᵢ^powers[0] · aⱼ^powers[1] ..., over distinct i, j, ..."""

    @cache
    def distinct(powers: tuple[int, ...]) -> int:
        if not powers:
            return 1
        equal = sum(times * distinct(each) for each, times in _merged(powers))
        return power_sum(powers[-1]) * distinct(powers[:-1]) - equal

    return distinct


def pairing_moments(n: int, power_sum: Callable[[int], int], orders: Sequence[int]) -> list[Fraction]:
    """The moments of Σ aᵢ·a_π(i) over the orders π of n scores, whose kth powers add up to `power_sum(k)`.

    The terms of a power are grouped by which of their indices are equal.
    """
    distinct = distinct_sums(power_sum)

    def term(powers: tuple[int, ...]) -> Fraction:
        ways = multinomial(powers) // math.prod(map(math.factorial, Counter(powers).values()))
        return Fraction(ways * distinct(powers) ** 2, math.perm(n, len(powers)))

    return [
        sum((term(powers) for powers in _partitions(order, order) if len(powers) <= n), Fraction(0)) for order in orders
    ]


def _coefficients(shape: Fraction, moments: Mapping[int, Fraction]) -> dict[int, float]:
    """Of C_k in the density over the beta curve's: E C_k(X) over the curve's E C_k²."""

    def rising(start: Fraction, steps: int) -> Fraction:
        return math.prod((start + step for step in range(steps)), start=Fraction(1))

    found = {}
    for k in (order for order in moments if order > 2):
        mean = sum(
            (-1) ** j * rising(shape, k - j) * 2 ** (k - 2 * j) * moments[k - 2 * j]
            / (math.factorial(j) * math.factorial(k - 2 * j))
            for j in range(k // 2 + 1)
        )  # fmt: skip
        found[k] = float(mean / (shape / (shape + k) * rising(2 * shape, k) / math.factorial(k)))
    return found


class _UpperTail:
    """The series for the upper tail from x ≥ 0, as far out as it can be trusted."""

    def __init__(self, shape: float, coefficients: Mapping[int, float]) -> None:
        self._shape, self._coefficients = shape, coefficients
        self.edge = self._trusted_to()
        self.least = self(self.edge)

    def _terms(self, x: float) -> list[float]:
        """The beta curve's tail, and then a correction for each moment."""
        shape = self._shape
        weight = math.exp((shape + 0.5) * math.log1p(-x * x) - special.betaln(0.5, shape + 0.5))
        corrections = (
            weight * (c * special.eval_gegenbauer(k - 1, shape + 1, x)) * 2 * shape / (k * (k + 2 * shape))
            for k, c in self._coefficients.items()
        )
        return [special.betaincc(0.5, shape + 0.5, x * x) / 2, *corrections]

    def _trusted_to(self) -> float:
        edge = 0.0
        for power in range(1, 300):
            x = math.sqrt(special.betainccinv(0.5, self._shape + 0.5, 2 * 10.0**-power))
            terms = self._terms(x)
            if not abs(terms[-1]) + abs(terms[-2]) <= _SETTLED * sum(terms):
                break
            edge = x
        return edge

    def __call__(self, x: float) -> float:
        return sum(self._terms(min(x, self.edge)))


class MomentSeries(Approximation):
    """The law of origin + unit·X, where X lies in −1..1 and has mean 0 and these moments, by their orders.

    A symmetric X needs only the even orders. The beta curve has its variance. Far out the series does not settle.
    There `extreme` counts the tail beyond a distance of X from 0, if it can. Any other such tail is given as a bound:
    the last value that can be trusted.
    """

    def __init__(
        self, moments: Mapping[int, Fraction], lattice: Scale, continuity: bool,
        extreme: Callable[[Fraction], Chance | None] = lambda _: None, origin: int = 0, unit: int = 1,
    ) -> None:  # fmt: skip
        shape = 1 / (2 * moments[2]) - 1
        coefficients = _coefficients(shape, moments)
        self._tails = {HIGH: _UpperTail(float(shape), coefficients)}
        turned = {k: (-1) ** k * c for k, c in coefficients.items()}
        self._tails[LOW] = self._tails[HIGH] if turned == coefficients else _UpperTail(float(shape), turned)
        curve = Curve({side: (partial(self._beyond, side), partial(self._point, side)) for side in (LOW, HIGH)})
        support = origin - unit, origin + unit
        super().__init__(curve, origin, unit, support, lattice.spacing / 2 if continuity else 0, lattice)
        self._extreme = extreme
        self._beta = beta = Approximation(correlation(round(2 * shape + 1)), origin, unit, support)
        self.rougher = lambda: beta

    def _beyond(self, side: int, x: float) -> float:
        return 1 - self._tails[-side](-side * x) if side * x < 0 else self._tails[side](side * x)

    def _point(self, side: int, p: float) -> float:
        ends = -self._tails[-side].edge, self._tails[side].edge
        return side * optimize.brentq(lambda x: self._beyond(side, side * x) - p, *ends, xtol=1e-18, maxiter=500)

    def tail(self, side: int, value: Fraction) -> Chance:
        chance, least = super().tail(side, value), self._tails[side].least
        if float(chance) > least:
            return chance
        return self._extreme(side * (value - self._origin) / self._unit) or Chance.near(0, least)

    def upper_points(self, tails: Sequence[float]) -> list[float]:
        """Where the series does not hold, the points are the beta curve's."""
        least, most, own = self._tails[HIGH].least, 1 - self._tails[LOW].least, super().upper_points
        return [(own if least < tail < most else self._beta.upper_points)([tail])[0] for tail in tails]

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        least = self._tails[side].least
        if not all(least < share < 1 - self._tails[-side].least for share in shares):
            raise LimitError(f"at this size the series holds only for tails above {least:.1g}")
        return super().cuts(side, shares)


# ---- The exact moments of von Neumann's ratio, over the orders of n centred scores a.
#
# The ratio is 2 − Q/Σa², where Q = a₁² + aₙ² + 2Σaᵢaᵢ₊₁. A term of a power of Q takes each of those n + 1 products some
# number of times. The places that it touches fall into chains, one at either end and c between. If it touches v places,
# the others can be dealt around the chains in C(n − v + c, c) ways, and its mean depends only on its exponents.

#: Coefficients, by the descending exponents of distinct scores. Those of a term of Q^k add up to 2k.
_Terms = Counter[tuple[int, ...]]


def _continued(last: int, order: int) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each way to go on with a chain whose last exponent is `last`, by `order` more products: exponents, and weight."""
    if not order:
        yield (last,), 1
    for times in range(1, order + 1):
        for rest, weight in _continued(times, order - times):
            yield (last + times, *rest), weight * 2**times * math.comb(order, times)


@cache
def _chains(order: int, at_end: bool) -> _Terms:
    """A chain at an end begins with that end's square, taken once or more."""
    terms: _Terms = Counter()
    for squares in range(1, order + 1) if at_end else [0]:
        for powers, weight in _continued(2 * squares, order - squares):
            terms[tuple(sorted(powers, reverse=True))] += weight * math.comb(order, squares)
    return terms


@cache
def _terms(order: int, inner: int, ends: int) -> _Terms:
    """Of Q^order, with so many chains between the ends, and at the ends that are named."""
    if not inner + ends:
        return Counter({} if order else {(): 1})
    terms: _Terms = Counter()
    for own in range(1, order + 1):
        others = _terms(order - own, inner, ends - 1) if ends else _terms(order - own, inner - 1, 0)
        for chain, weight in _chains(own, ends > 0).items():
            for rest, ways in others.items():
                terms[tuple(sorted(chain + rest, reverse=True))] += weight * ways * math.comb(order, own)
    return terms


@cache
def _by_shape(order: int) -> dict[tuple[int, int], _Terms]:
    """The terms of Q^order, by the places that they touch and their chains between the ends."""
    shapes: dict[tuple[int, int], _Terms] = {}
    for inner, ends in product(range(order + 1), range(3)):
        for powers, weight in _terms(order, inner, ends).items():
            shapes.setdefault((len(powers), inner), Counter())[powers] += weight * math.comb(2, ends)
    return shapes


def successive_moments(n: int, power_sum: Callable[[int], int], highest: int) -> dict[int, Fraction]:
    """Of (ratio − 2)/2, by order. `highest` is at most n, so that no chain runs from end to end."""
    distinct = distinct_sums(power_sum)

    def mean(places: int, inner: int, terms: _Terms) -> Fraction:
        total = sum(weight * distinct(powers) for powers, weight in terms.items())
        return Fraction(total * math.comb(n - places + inner, inner), math.perm(n, places))

    return {
        order: sum((mean(*shape, terms) for shape, terms in _by_shape(order).items() if shape[0] <= n), Fraction(0))
        / (-2 * power_sum(2)) ** order
        for order in range(highest + 1)
    }
