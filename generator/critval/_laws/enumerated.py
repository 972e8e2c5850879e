"""Laws that list every attainable key: with exact counts, or with float counts and residues as the fallback."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from .._errors import LimitError
from .._kernels.arithmetic import ROUNDING, UNIT_BITS, Floats, Integers, running_sum
from .base import HIGH, IDENTITY, LOW, Chance, DiscreteLaw, Scale
from .residues import Reconstructed

# The most values, and the most bits in all, of a distribution that is listed in Python integers.
_MOST_VALUES, _MOST_BITS = 3_000_000, 2_000_000_000


def is_listable(values: int, bits: float) -> bool:
    return values <= _MOST_VALUES and values * bits <= _MOST_BITS


def check_listable(values: int, bits: float) -> None:
    if not is_listable(values, bits):
        raise LimitError(
            f"the whole distribution is too large to list: {values:,} counts of up to {bits:,.0f} bits "
            f"(the limit is {_MOST_VALUES:,} counts and {_MOST_BITS:,} bits in all)"
        )


def differences(cumulative: Sequence[int]) -> list[int]:
    return [b - a for a, b in pairwise([0, *cumulative])]


def mean_and_variance(keys: Sequence[int | Fraction], counts: Sequence[int]) -> tuple[Fraction, Fraction]:
    total, first, second = (sum(c * key**power for key, c in zip(keys, counts, strict=True)) for power in range(3))
    return Fraction(first, total), Fraction(second * total - first**2, total**2)


def float_chance(mass: float, error: float, total: int) -> Chance:
    """A kernel's float count as an enclosure. Sums of non-negative integers are exact below 2^53."""
    numerator, denominator = mass.as_integer_ratio()
    whole = (numerator << UNIT_BITS) // denominator
    return Chance(whole, total, 0 if whole < 2**53 else (whole * math.ceil(error * 2**64) >> 64) + 1)


class CountedLaw(DiscreteLaw):
    """Exact counts, in Python integers."""

    def __init__(self, keys: Sequence[int], counts: Sequence[int], scale: Scale = IDENTITY) -> None:
        self._keys, self._below, self.scale = list(keys), [0, *accumulate(counts)], scale
        self.lowest, self.highest = keys[0], keys[-1]

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side == LOW:
            yield Chance(self._below[bisect_right(self._keys, key)], self._below[-1])
        else:
            yield Chance(self._below[bisect_left(self._keys, key)], self._below[-1]).complement()

    def attainable(self, side: int, key: int) -> int:
        return self._keys[bisect_left(self._keys, key) if side == HIGH else bisect_right(self._keys, key) - 1]

    def counts(self) -> tuple[list[int], list[int]]:
        return self._keys, differences(self._below[1:])


class FloatLaw(DiscreteLaw):
    """Float counts at ascending keys, each within a relative `error`, and a way to the exact tail."""

    def __init__(
        self, keys: Integers, weights: Floats, error: float, total: int, scale: Scale,
        exact_tail: Callable[[int, int], Chance],
    ) -> None:  # fmt: skip
        self._keys, self._weights, self._total, self.scale = keys, weights, total, scale
        self._error = error + 3 * ROUNDING
        self._exact_tail = exact_tail
        self.lowest, self.highest = int(keys[0]), int(keys[-1])
        self._sums: dict[int, Floats] = {}

    def _inwards(self, side: int) -> Floats:
        """Tail masses from the end on `side` inwards, so that a small tail is summed directly."""
        if side not in self._sums:
            self._sums[side] = running_sum(np.ascontiguousarray(self._weights[::-side]), 0.0)
        return self._sums[side]

    def _index(self, side: int, key: int) -> int:
        return int(self._keys.searchsorted(key) if side == HIGH else self._keys.searchsorted(key, "right") - 1)

    def attainable(self, side: int, key: int) -> int:
        return int(self._keys[self._index(side, key)])

    def mass(self, key: int) -> Chance:
        index = self._index(HIGH, key)
        return float_chance(float(self._weights[index]) if self._keys[index] == key else 0.0, self._error, self._total)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        sums = self._inwards(side)
        return int(self._keys[::-side][max(0, int(sums.searchsorted(sums[-1] * float(share))) - 1)]), 1

    def _likely_cut(self, side: int, share: Fraction) -> list[tuple[int, Chance]]:
        sums = self._inwards(side)
        taken = int(sums.searchsorted(sums[-1] * (share.numerator / share.denominator)))
        if not 0 < taken < len(sums) - 1:
            return []
        around = slice(taken - 1, taken + 1)
        tails = zip(self._keys[::-side][around].tolist(), sums[around].tolist(), strict=True)
        return [(key, float_chance(mass, self._error, self._total)) for key, mass in tails]

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        mass = self._inwards(side)[::-side][self._index(side, key)]
        yield float_chance(float(mass), self._error, self._total)
        yield self._exact_tail(side, key)


class KernelLaw(FloatLaw):
    """The counts of the keys 0, 1, 2, ... that `run(modulus)` gives: in floats first, as residues if need be."""

    def __init__(
        self, run: Callable[[float], Floats], roundings: int, total: int, scale: Scale, *,
        bits: int, weights: Floats | None = None, threaded: bool = True,
    ) -> None:  # fmt: skip
        weights = run(0.0) if weights is None else weights
        keys = np.flatnonzero(weights != 0)  # Flags are searched several times as fast as floats.
        exact = _ExactCounts(run, keys, total, bits, threaded)
        super().__init__(keys, weights[keys], roundings * ROUNDING, total, scale, exact.tail)
        self._exact = exact

    def counts(self) -> tuple[list[int], list[int]]:
        check_listable(len(self._keys), self._total.bit_length())
        return self._keys.tolist(), differences(self._exact.cumulative.tolist())


class _ExactCounts:
    def __init__(self, run: Callable[[float], Floats], keys: Integers, total: int, bits: int, threaded: bool) -> None:
        self._run, self._keys, self._total, self._bits, self._threaded = run, keys, total, bits, threaded

    @cached_property
    def cumulative(self) -> Reconstructed:
        def residues(prime: int) -> Floats:
            return running_sum(self._run(float(prime))[self._keys], float(prime))

        return Reconstructed(residues, self._total.bit_length(), self._bits, self._threaded)

    def tail(self, side: int, key: int) -> Chance:
        index = int(self._keys.searchsorted(key if side == LOW else key - 1, "right")) - 1
        chance = Chance(self.cumulative[index], self._total)
        return chance if side == LOW else chance.complement()
