"""What a null distribution offers, and the one search that cuts a discrete law's tail exactly."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from .._common.inputs import Number
from .._errors import CritvalError, LimitError
from .tuning import LISTED_KEY

#: Sides. The tail on `side` from `key` is the event side·K ≥ side·key.
LOW, HIGH = -1, 1

#: p-values are refined to this relative accuracy, or reported as a bound.
ACCURACY = 2 * 10**9
# A probability that may equal a decimal of so many figures is refined until that is settled.
_LEVEL_FIGURES = 6
# A probability below this, held as a float, has fewer than nine digits.
_SMALLEST_VALUE = 1e-314
# Special functions lose accuracy, or give 0, a little before floats run out.
_SMALLEST_COMPUTED = 1e-305


def log2_binomial(n: int, k: int) -> float:
    return (math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)) / math.log(2)


def multinomial(parts: Collection[int]) -> int:
    """The ways to deal sum(parts) items into groups of these sizes."""
    return math.factorial(sum(parts)) // math.prod(map(math.factorial, parts))


class Chance(NamedTuple):
    """A probability within (mass ± slack)/total. Never reduced: the integers can have millions of digits."""

    mass: int
    total: int
    slack: int = 0

    @classmethod
    def near(cls, value: Fraction | float, error: Fraction | float = 0) -> Chance:
        (mass, total), (slack, per) = value.as_integer_ratio(), error.as_integer_ratio()
        return cls(mass * per, total * per, slack * total)

    @classmethod
    def computed(cls, value: float) -> Chance:
        """A continuous law's tail, taken at face value. One that underflowed is a bound."""
        return cls.near(value) if value >= _SMALLEST_COMPUTED else cls.near(0, _SMALLEST_COMPUTED)

    def __float__(self) -> float:
        return min(self.total, max(0, self.mass)) / self.total

    def checked(self) -> Chance:
        """Refuse a tail that lies outside 0 to 1: only a fault in the counting gives one."""
        if not -self.slack <= self.mass <= self.total + self.slack:
            raise CritvalError("a probability came out beyond 0 to 1; this is a fault in critval, so please report it")
        return self

    def plus(self, other: Chance) -> Chance:
        if self.total == other.total:
            return Chance(self.mass + other.mass, self.total, self.slack + other.slack)
        a, b = self.total, other.total
        return Chance(self.mass * b + other.mass * a, a * b, self.slack * b + other.slack * a)

    def minus(self, other: Chance) -> Chance:
        return self.plus(other._replace(mass=-other.mass))

    def times(self, factor: int | Fraction) -> Chance:
        return Chance(self.mass * factor.numerator, self.total * factor.denominator, self.slack * factor.numerator)

    def complement(self) -> Chance:
        return Chance(self.total - self.mass, self.total, self.slack)

    def within(self, share: Fraction) -> bool | None:
        """Whether the probability is at most `share`; None if the slack leaves that open."""
        gap = share.numerator * self.total - self.mass * share.denominator
        margin = self.slack * share.denominator
        return True if gap >= margin else False if gap < -margin else None

    @property
    def accurate(self) -> bool:
        return self.slack * ACCURACY <= self.mass

    @property
    def may_be_a_level(self) -> bool:
        """Whether the probability could equal a round number, so that `p <= alpha` would hinge on its last digit."""
        if not self.slack:
            return False
        level = Fraction(f"{float(self):.{_LEVEL_FIGURES - 1}e}")
        gap = abs(level.numerator * self.total - self.mass * level.denominator)
        return level < 1 and gap <= self.slack * level.denominator

    def reported(self) -> tuple[float, bool]:
        """The probability as a float, and whether that is only an upper bound. Only a true 0 gives 0."""
        if self.accurate and (self.mass == 0 or float(self) >= _SMALLEST_VALUE):
            return float(self), False
        return min(1.0, math.nextafter((self.mass + self.slack) / self.total, 2)), True


NEVER, ALWAYS = Chance(0, 1), Chance(1, 1)


def may_be_levels(probabilities: Any, error: Any) -> Any:
    """`Chance.may_be_a_level` for an array of positive floats, each within a relative `error`."""
    figures = probabilities / 10 ** (np.floor(np.log10(probabilities)) + 1 - _LEVEL_FIGURES)
    return (np.abs(figures - np.rint(figures)) < error * figures) & (probabilities < 1 - 10**-_LEVEL_FIGURES / 2)


class Cut(NamedTuple):
    """One tail of a rule. Integer bounds are numerators over the law's denominator."""

    bound: int | float | None
    #: The nearest attainable value that does not reject.
    accepted: int | float | None
    chance: Chance
    #: The standard error of a simulated bound.
    error: float | None = None
    #: How far inwards the true bound may lie, where enclosures leave that open. This one is within its share.
    doubt: float | None = None


NO_REGION = Cut(None, None, NEVER)


class Scale(NamedTuple):
    """The statistic is (offset + step·key)/denominator, for the integer key that a law counts."""

    offset: int = 0
    step: int = 1
    denominator: int = 1

    def numerator(self, key: int) -> int:
        return self.offset + self.step * key

    def value(self, key: int | Fraction) -> Fraction:
        return Fraction(self.offset + self.step * key, self.denominator)

    @property
    def spacing(self) -> Fraction:
        return Fraction(self.step, self.denominator)

    def key(self, value: Fraction) -> Fraction:
        return (value * self.denominator - self.offset) / self.step


IDENTITY = Scale()


class Law(ABC):
    """A statistic's null distribution at given sizes."""

    method = "exact"
    scale = IDENTITY
    #: The least tail that it can give, if it rests on a simulation. Such a tail is only a bound.
    least_tail = 0.0
    #: Makes a curve that still gives a figure where this law gives only a bound.
    rougher: Callable[[], Law] | None = None
    #: How far a value or a bound may be from the truth, if the method is numerical.
    error_bound: float | None = None
    #: What a reader is told whenever the law is used.
    notes: tuple[str, ...] = ()
    #: Whether a tail that is enclosed too loosely to be exact is given as a figure with its error, and not as a bound.
    estimates = False

    @abstractmethod
    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        """The widest tail on `side` whose probability is at most each share."""

    @abstractmethod
    def tail(self, side: int, value: Fraction) -> Chance:
        """The probability of `value` or beyond on `side`."""

    def tail_enclosures(self, side: int, value: Fraction) -> Iterator[Chance]:
        """Ever tighter enclosures of that probability, for a decision that `tail` leaves open."""
        yield self.tail(side, value)

    def around(self, value: Number) -> Law:
        """The law for judging this observed value. A simulation counts draws that differ by rounding as equal to it."""
        return self

    def as_counted(self, value: Number) -> Number:
        """An observed value as the law holds it, which for a caller's own function depends on all its other values."""
        return value

    def quantiles(self, side: int, shares: Sequence[Fraction]) -> list[float | None]:
        """The outermost value whose tail on `side` exceeds each share; None for the end of the range."""
        found = (cut.bound if cut.accepted is None else cut.accepted for cut in self.cuts(side, shares))
        return [value / self.scale.denominator if isinstance(value, int) else value for value in found]

    def standard_error(self, probability: float) -> float | None:
        """The standard error of a tail probability, if the law is simulated."""
        return None


class DiscreteLaw(Law):
    """A law on integer keys. A subclass encloses its tails; the decisions are made here."""

    #: No key lies outside this range.
    lowest: int
    highest: int

    @abstractmethod
    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        """Ever tighter enclosures of a proper tail, ending in the exact one unless that is out of reach."""

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        """A key near the bound, and how far off it may be. Only the speed depends on it."""
        return (self.lowest + self.highest) // 2, (self.highest - self.lowest) // 2 + 1

    def _likely_cut(self, side: int, share: Fraction) -> list[tuple[int, Chance]]:
        """The likely bound and the next attainable key inwards, each with its tail, if floats give them at once."""
        return []

    def attainable(self, side: int, key: int) -> int:
        """The first key with positive probability, going from `key` towards `side`."""
        return key

    def counts(self) -> tuple[list[int], list[int]]:
        """The attainable keys, ascending, and the number of arrangements that give each."""
        raise LimitError("the whole distribution is too large to list at these sizes")

    def listing_cost(self) -> float:
        """Nanoseconds to list the counts and turn them into probabilities."""
        return (self.highest - self.lowest) * LISTED_KEY

    def float_tails(self, side: int, keys: Any) -> Any:
        """An array of the tails from many keys, NaN wherever a key cannot occur or floats lack the `ACCURACY`.

        None if the law has no such short cut.
        """
        return None

    def enclosures(self, side: int, key: int) -> Iterator[Chance]:
        inner, outer = (self.lowest, self.highest)[::side]
        if side * key > side * outer:
            return iter([NEVER])
        return iter([ALWAYS]) if side * key <= side * inner else map(Chance.checked, self._enclosures(side, key))

    def mass(self, key: int) -> Chance:
        """The probability of one key: the difference of two tails, from the nearer end."""
        if self.attainable(HIGH, key) != key:
            return NEVER
        side = LOW if float(next(self.enclosures(LOW, key))) < float(next(self.enclosures(HIGH, key))) else HIGH
        beyond = (NEVER.minus(chance) for chance in self.enclosures(side, key + side))
        return refined(either_tail(self.enclosures(side, key), beyond))

    def _decide(self, side: int, key: int, share: Fraction) -> Iterator[Chance] | None:
        """If the tail from `key` is within the share, its enclosures from the first that shows so."""
        enclosures = self.enclosures(side, key)
        for chance in enclosures:
            verdict = chance.within(share)
            if verdict is not None:
                return chain([chance], enclosures) if verdict else None
        raise LimitError("alpha is too small, or too close to a tail probability, to decide exactly at these sizes")

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        return [self._cut(side, share) for share in shares]

    def _cut(self, side: int, share: Fraction) -> Cut:
        if likely := self._likely_cut(side, share):
            (bound, tail), (accepted, wider) = likely
            if tail.accurate and tail.within(share) and wider.within(share) is False:
                return Cut(self.scale.numerator(bound), self.scale.numerator(accepted), tail)
        # On the axis t = side·key the tail falls: it exceeds the share at `inner` and is within it at `outer`.
        inner, last = sorted((side * self.lowest, side * self.highest))
        outer, found = last + 1, iter([NEVER])
        guess, stride = self._guess(side, share)
        t = min(max(side * guess, inner + 1), last)
        while outer - inner > 1:
            if not inner < t < outer:
                t = (inner + outer) // 2
            within = self._decide(side, side * t, share)
            if within is None:
                inner = side * self.attainable(side, side * t)
                t = inner + stride
            else:
                outer, found = side * self.attainable(-side, side * (t - 1)) + 1, within
                t = outer - stride
            stride *= 2
        for chance in found:
            if chance.accurate:
                break
        if not (chance.mass or chance.slack):
            return NO_REGION
        bound = self.attainable(side, side * outer)
        return Cut(self.scale.numerator(bound), self.scale.numerator(side * inner), chance)

    def tail_enclosures(self, side: int, value: Fraction) -> Iterator[Chance]:
        key = self.scale.key(value)
        return self.enclosures(side, math.ceil(key) if side == HIGH else math.floor(key))

    def tail(self, side: int, value: Fraction) -> Chance:
        return refined(self.tail_enclosures(side, value))


def either_tail(first: Iterator[Chance], second: Iterator[Chance]) -> Iterator[Chance]:
    """Ever tighter enclosures of the sum of two chances, from those of each."""
    chances = next(first), next(second)
    while True:
        yield chances[0].plus(chances[1])
        tighter = next(first, chances[0]), next(second, chances[1])
        if tighter == chances:
            return
        chances = tighter


def refined(enclosures: Iterator[Chance]) -> Chance:
    """The first that will do as a p-value."""
    for chance in enclosures:
        if (chance.accurate and not chance.may_be_a_level) or chance.mass + chance.slack << 1080 < chance.total:
            break
    return chance
