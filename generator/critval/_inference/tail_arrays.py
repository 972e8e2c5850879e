"""A law's tails and quantiles at many values: a value at a time, or from a list of the whole law."""

from __future__ import annotations

import math
from bisect import bisect_left
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import exact
from .._errors import LimitError
from .._laws.base import ACCURACY, HIGH, LOW, Chance, DiscreteLaw, Law
from .._laws.tuning import SINGLE_TAIL
from .judging import judge_many
from .typed import Typed, are_close, neighbours

Floats = NDArray[np.float64]

# A bound below this stands for a probability that is too small for a float.
_UNDERFLOW = 1e-300


def _figure(chance: Chance) -> float:
    value, is_bound = chance.reported()
    return 0.0 if is_bound and value < _UNDERFLOW else value


class LawTails:
    """Values come as an array of floats, or of objects as they were written.

    A float or a decimal that is within a float's rounding of an attainable value is that value.
    """

    def __init__(self, law: Law, is_discrete: bool, support: tuple[Any, Any]) -> None:
        self.law, self._is_discrete, self.support = law, is_discrete, support

    @property
    def is_short(self) -> bool:
        """Whether it is listed in a moment."""
        return self._list_for(300) is not None

    def _list_for(self, count: int) -> ListedTails | None:
        """The whole list, if that is the quicker way to answer for so many values."""
        law = self.law
        is_quicker = isinstance(law, DiscreteLaw) and law.listing_cost() <= SINGLE_TAIL * count
        return self._listed if is_quicker or "_listed" in vars(self) else None

    @cached_property
    def _listed(self) -> ListedTails | None:
        with suppress(LimitError):
            return ListedTails(self.law) if isinstance(self.law, DiscreteLaw) else None
        return None

    def _meant(self, written: Any) -> Fraction:
        """The value that is meant. Any outside the support is moved to just outside it."""
        law, (least, most) = self.law, self.support
        number = written if written in (-math.inf, math.inf) else exact(written, "x")
        value = Fraction(min(max(number, least - 1), min(most + 1, 1e308)))
        if value != number or not self._is_discrete:
            return value
        typed = Typed.read(written)
        inside = min(max(value, least), most)
        near = (
            neighbours(law, inside) if isinstance(law, DiscreteLaw) else [law.scale.value(round(law.scale.key(value)))]
        )
        nearest = min(near, key=lambda each: abs(each - value))
        return nearest if typed.gives(nearest) and typed.is_close_to(nearest) else value

    def _tail(self, side: int, value: Fraction, strict: bool) -> Chance:
        scale, (inner, outer) = self.law.scale, self.support[::side]
        if self._is_discrete:
            key = side * scale.key(value)
            value = scale.value(side * (math.floor(key) + 1 if strict else math.ceil(key)))
        if side * value > side * outer or side * value <= side * inner:
            return Chance(int(side * value <= side * inner), 1)
        return self.law.tail(side, value)

    def _in_floats(self, side: int, values: Floats, strict: bool) -> Floats:
        """The tails that the law gives at once, and NaN for the rest."""
        law, found = self.law, np.full(len(values), np.nan)
        if not isinstance(law, DiscreteLaw) or max(-law.lowest, law.highest, law.scale.denominator) > 2**50:
            return found
        offset, step, denominator = law.scale
        keys = np.rint((values.clip(float(self.support[0]), float(self.support[1])) * denominator - offset) / step)
        chosen = are_close(values, (offset + step * keys) / denominator)
        chosen &= (law.lowest < keys) & (keys < law.highest)
        if (tails := law.float_tails(side, keys[chosen].astype(np.int64) + side * strict)) is not None:
            found[chosen] = judge_many([tails], 1 / ACCURACY)
        return found

    def attainable_tails(self, side: int, values: Any, strict: bool = False) -> Floats:
        """NaN for a value that cannot occur, or whose tail is best found on its own."""
        if values.dtype == object:
            return np.full(len(values), np.nan)
        found = self._in_floats(side, values, strict)
        rest = np.isnan(found)
        if listed := self._list_for(int(rest.sum())):
            found[rest] = np.where(listed.holds(values[rest]), listed.tails(side, values[rest], strict), np.nan)
        return found

    def tails(self, side: int, values: Any, strict: bool = False) -> Floats:
        found = self.attainable_tails(side, values, strict)
        rest = np.isnan(found)
        if values.dtype != object and (listed := self._list_for(0)):
            found[rest] = listed.tails(side, values[rest], strict)
        else:
            found[rest] = [_figure(self._tail(side, self._meant(value), strict)) for value in values[rest].tolist()]
        return found

    def _step_down(self, side: int, value: float) -> tuple[float, float]:
        """The attainable value next below this one, and its `cdf` or its `sf`. NaN if there is none."""
        law = self.law
        key = round(law.scale.key(min(Fraction(value), self.support[1]))) - 1
        if law.scale.value(key) < self.support[0]:
            return math.nan, math.nan
        below = law.scale.value(law.attainable(LOW, key) if isinstance(law, DiscreteLaw) else key)
        return float(below), _figure(self._tail(side, below, strict=side == HIGH))

    def inverting(self, side: int, shares: Floats, quantiles: Floats) -> Floats:
        """The quantiles, each a step lower if `tails`, whose last digits may be out, gives just its share there."""
        if listed := self._list_for(0):
            below, tails = listed.step_down(side, quantiles)
        else:
            below, tails = np.reshape([self._step_down(side, value) for value in quantiles.tolist()], (-1, 2)).T
        near = (np.abs(tails - shares) <= 2 * shares / ACCURACY) & (shares > 0) & (shares < 1)
        if near.any():
            near[near] = self.tails(side, below[near], strict=side == HIGH) == shares[near]
        return np.where(near, below, quantiles)

    def _mass(self, value: Fraction) -> float:
        key = self.law.scale.key(value)
        if not self._is_discrete or key.denominator != 1 or not self.support[0] <= value <= self.support[1]:
            return 0.0
        if isinstance(self.law, DiscreteLaw):
            return _figure(self.law.mass(int(key)))
        side = min((LOW, HIGH), key=lambda side: float(self._tail(side, value, False)))
        return _figure(self._tail(side, value, False).minus(self._tail(side, value, True)))

    def masses(self, values: Any) -> Floats:
        if values.dtype != object and (listed := self._list_for(len(values))):
            return listed.masses(values)
        return np.array([self._mass(self._meant(value)) for value in values.tolist()])

    def _end(self, side: int) -> float:
        """The outermost value that can occur."""
        law = self.law
        if not isinstance(law, DiscreteLaw):
            return float(self.support[side == HIGH])
        keys = range(law.lowest, law.highest + 1)[::-side]

        def can_occur(place: int) -> bool:
            return law.tail(side, law.scale.value(keys[place])).reported()[0] > 0

        reach = 1
        while not can_occur(min(reach, len(keys)) - 1):
            reach *= 2
        return float(law.scale.value(keys[bisect_left(range(min(reach, len(keys))), True, key=can_occur)]))

    def quantiles(self, side: int, shares: Floats) -> Floats:
        """The outermost values whose tails on `side` exceed these shares."""
        if listed := self._list_for(4 * len(shares)):  # A search tries about four tails.
            return listed.quantiles(side, shares)
        found, inside = np.full(len(shares), np.nan), shares > 0
        if inside.any():
            values = self.law.quantiles(side, list(map(Fraction, shares[inside].tolist())))
            found[inside] = [np.nan if value is None else value for value in values]
        if np.isnan(found).any():
            found[np.isnan(found)] = self._end(side)
        return found


class ListedTails:
    """The same, for floats, from the exact counts. Each probability is a ratio of integers, rounded once."""

    def __init__(self, law: DiscreteLaw) -> None:
        keys, self._counts = law.counts()
        self._total, (offset, step, denominator) = sum(self._counts), law.scale
        self._values = np.array([(offset + step * key) / denominator for key in keys])
        self._sums: dict[int, Floats] = {}

    @cached_property
    def _masses(self) -> Floats:
        return np.array([count / self._total for count in self._counts])

    def _inwards(self, side: int) -> Floats:
        """The tails on `side` that hold 0, 1, 2, ... values."""
        if side not in self._sums:
            tails = np.array([tail / self._total for tail in accumulate(self._counts[::-side], initial=0)])
            self._sums |= dict.fromkeys((LOW, HIGH) if self._counts == self._counts[::-1] else [side], tails)
        return self._sums[side]

    def holds(self, values: Floats) -> NDArray[np.bool_]:
        return self._places(values)[1]

    def step_down(self, side: int, values: Floats) -> tuple[Floats, Floats]:
        places = self._values.searchsorted(values)
        tails = self._inwards(side)[places if side == LOW else len(self._values) - places]
        return self._values.take(places - 1, mode="clip"), np.where(places > 0, tails, np.nan)

    def _places(self, values: Any) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
        """How many attainable values lie below each, and whether it is the next."""
        above = self._values.searchsorted(values)
        before, after = self._values.take(above - 1, mode="clip"), self._values.take(above, mode="clip")
        nearest = np.clip(above - (values - before < after - values), 0, len(self._values) - 1)
        found = are_close(values, self._values[nearest])
        return np.where(found, nearest, above), found

    def tails(self, side: int, values: Any, strict: bool = False) -> Floats:
        below, found = self._places(values)
        if side == LOW:
            return self._inwards(LOW)[below + (found & (not strict))]
        return self._inwards(HIGH)[len(self._values) - below - (found & strict)]

    def masses(self, values: Any) -> Floats:
        below, found = self._places(values)
        return np.where(found, self._masses.take(below, mode="clip"), 0.0)

    def quantiles(self, side: int, shares: Floats) -> Floats:
        within = self._inwards(side)[1:].searchsorted(shares, "right")
        return self._values[::-side].take(np.where(shares > 0, within, 0), mode="clip")
