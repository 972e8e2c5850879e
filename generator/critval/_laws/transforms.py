"""Laws that follow from another: its absolute value, its square, a multiple, and one with near ties merged."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from .._common.inputs import Number, simplest
from .base import HIGH, LOW, Chance, Cut, DiscreteLaw, Law, Scale, either_tail
from .null import Null

# More than a float's rounding, and less than the gap between two values of any law that is counted.
_ROUNDING = Fraction(1, 2**50)


class Absolute(DiscreteLaw):
    """The key is the absolute numerator of a statistic that takes values on both sides of 0."""

    def __init__(self, law: DiscreteLaw) -> None:
        self._law, self.scale = law, Scale(denominator=law.scale.denominator)
        self.lowest, self.highest = 0, max(abs(law.scale.numerator(key)) for key in (law.lowest, law.highest))

    def _keys(self, key: int) -> dict[int, int]:
        """Where the two tails that reach this far begin."""
        scale = self._law.scale
        value = Fraction(key, scale.denominator)
        return {LOW: math.floor(scale.key(-value)), HIGH: math.ceil(scale.key(value))}

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side == LOW:
            return map(Chance.complement, self.enclosures(HIGH, key + 1))
        return either_tail(*(self._law.enclosures(*tail) for tail in self._keys(key).items()))

    def attainable(self, side: int, key: int) -> int:
        law = self._law
        if side == HIGH:
            starts = list(self._keys(key).items())
        else:
            starts = [(-sign, start - sign) for sign, start in self._keys(key + 1).items()]
        ends = {LOW: law.lowest, HIGH: law.highest}
        found = [
            abs(law.scale.numerator(law.attainable(way, min(max(start, law.lowest), law.highest))))
            for way, start in starts
            if way * start <= way * ends[way]
        ]
        return side * min((side * value for value in found if side * value >= side * key), default=side * key)

    def counts(self) -> tuple[list[int], list[int]]:
        counts: Counter[int] = Counter()
        for key, count in zip(*self._law.counts(), strict=True):
            counts[abs(self._law.scale.numerator(key))] += count
        keys = sorted(counts)
        return keys, [counts[key] for key in keys]


class NearTies(DiscreteLaw):
    """Each tail also holds the keys that fall short of its first by at most `tolerance`."""

    def __init__(self, law: DiscreteLaw, tolerance: int) -> None:
        self._law, self._tolerance = law, tolerance
        self.lowest, self.highest, self.scale = law.lowest, law.highest, law.scale

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        return self._law.enclosures(side, self.attainable(side, key) - side * self._tolerance)

    def attainable(self, side: int, key: int) -> int:
        return self._law.attainable(side, key)

    def as_counted(self, value: Number) -> Number:
        return self._law.as_counted(value)

    def counts(self) -> tuple[list[int], list[int]]:
        keys: list[int] = []
        counts: list[int] = []
        for key, count in zip(*self._law.counts(), strict=True):
            if keys and key - keys[-1] <= self._tolerance:
                counts[-1] += count
            else:
                keys.append(key)
                counts.append(count)
        return keys, counts


def of_rounded_values(law: DiscreteLaw, error_bound: float, tolerance: int) -> DiscreteLaw:
    """A law that was counted on rounded values. Keys within `tolerance` of each other are taken as tied."""
    law = NearTies(law, tolerance) if tolerance else law
    law.method, law.error_bound = "numerical", error_bound
    return law


class Root:
    """The square root of a fraction: exact if it is a fraction too, and otherwise to some sixty digits."""

    def __init__(self, square: Fraction) -> None:
        product = square.numerator * square.denominator
        self.is_exact = math.isqrt(product) ** 2 == product
        self.value = Fraction(math.isqrt(product << 400), square.denominator << 200)

    def times(self, value: Number) -> Number:
        """Exact where it can be, and otherwise the nearest float."""
        product = Fraction(value) * self.value
        return simplest(product) if self.is_exact and not isinstance(value, float) else float(product)


class Stretched(Law):
    """Every decision is the inner law's. Its values are those of `root.times`, so equal values stay equal."""

    def __init__(self, law: Law, root: Root) -> None:
        self._law, self._root, self.method = law, root, law.method
        self._keeps_fractions = root.is_exact and isinstance(law, DiscreteLaw)
        if self._keeps_fractions:
            self.scale = Scale(denominator=law.scale.denominator * root.value.denominator)

    def _moved(self, numerator: float | None) -> float | None:
        if numerator is None:
            return None
        if self._keeps_fractions:
            return numerator * self._root.value.numerator
        return float(self._root.times(Fraction(numerator) / self._law.scale.denominator))

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        cuts = self._law.cuts(side, shares)
        return [cut._replace(bound=self._moved(cut.bound), accepted=self._moved(cut.accepted)) for cut in cuts]

    def _inner(self, side: int, value: Fraction) -> Fraction:
        inner = value / self._root.value
        return inner if self._keeps_fractions else inner - side * abs(inner) * _ROUNDING

    def tail(self, side: int, value: Fraction) -> Chance:
        return self._law.tail(side, self._inner(side, value))

    def tail_enclosures(self, side: int, value: Fraction) -> Iterator[Chance]:
        return self._law.tail_enclosures(side, self._inner(side, value))


def stretched(null: Null, root: Root) -> Null:
    """The null distribution of `root` times a statistic, as a correlation with ties is."""
    sampler = null.sampler
    assert sampler
    return Null(
        route=null.then(lambda law: Stretched(law, root)).route,
        support=(root.times(null.support[0]), root.times(null.support[1])),
        approximation=lambda continuity: Stretched(null.approximate(continuity), root),
        sampler=lambda: sampler().then(lambda draws: draws * float(root.value)),
        large=null.large,
    )


def _root(side: int, key: int) -> int:
    """The square root, rounded towards `side`."""
    return math.isqrt(key - 1) + 1 if side == HIGH and key else math.isqrt(key)


class Squared(DiscreteLaw):
    """The statistic `scale` of d², given the law of an integer d that takes both signs."""

    def __init__(self, signed: DiscreteLaw, scale: Scale) -> None:
        self._absolute, self.scale = Absolute(signed), scale
        self.highest = self._absolute.highest**2
        self.lowest = self._absolute.attainable(HIGH, 0) ** 2

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        return self._absolute.enclosures(side, _root(side, key))

    def attainable(self, side: int, key: int) -> int:
        return self._absolute.attainable(side, _root(side, key)) ** 2

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        def squared(root: float | None) -> int | None:
            return None if root is None else self.scale.numerator(int(root) ** 2)

        return [Cut(squared(cut.bound), squared(cut.accepted), cut.chance) for cut in self._absolute.cuts(side, shares)]

    def counts(self) -> tuple[list[int], list[int]]:
        keys, counts = self._absolute.counts()
        return [key**2 for key in keys], counts
