"""The arithmetic that every counting kernel shares.

A counting kernel takes a `modulus`. With modulus 0 it counts in float64, in multiples of `UNIT`; all terms
are non-negative, so a result that went through k roundings is within a relative k·`ROUNDING` of the truth.
With a prime modulus the same code yields residues, held exactly in float64. Each kernel's module states in
`PRIME_BITS` how large a prime that allows. Nothing here uses fastmath.
"""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .compiling import inlined, kernel, long_kernel, stands_in_for

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

#: Twice the unit roundoff, which also covers the second-order terms of (1 + u)^k.
ROUNDING = 2.0**-52
#: One arrangement counts as 2^-1000, so counts up to 2^`FLOAT_BITS` neither overflow nor underflow.
UNIT_BITS = 1000
UNIT = 2.0**-UNIT_BITS
FLOAT_BITS = 2020


def one(modulus: float) -> float:
    """What a single arrangement counts as."""
    return 1.0 if modulus else UNIT


@inlined
def plus(a: float, b: float, modulus: float) -> float:
    """a + b, reduced. A modulus of 0 takes 0 off, so no branch on it is needed."""
    total = a + b
    return total - modulus if total >= modulus else total


@inlined
def add_into(target: Floats, source: Floats, modulus: float) -> None:
    """target[:len(source)] += source. The two must not overlap."""
    if modulus == 0.0:
        for k in range(len(source)):
            target[k] += source[k]
    else:
        for k in range(len(source)):
            target[k] = plus(target[k], source[k], modulus)


@stands_in_for(add_into)
def _add_slices(target: Floats, source: Floats, modulus: float) -> None:
    target = target[: len(source)]
    target += source
    if modulus:
        target[target >= modulus] -= modulus


@inlined
def add_multiple(target: Floats, source: Floats, factor: float, modulus: float) -> None:
    """target[:len(source)] += factor·source. A modulus must be below 2^26."""
    if factor == 1.0:
        add_into(target, source, modulus)
    elif modulus == 0.0:
        for k in range(len(source)):
            target[k] += factor * source[k]
    else:
        for k in range(len(source)):
            value = target[k] + factor * source[k]
            value -= np.floor(value / modulus) * modulus
            target[k] = value + modulus if value < 0 else value


@stands_in_for(add_multiple)
def _add_multiple_of_slice(target: Floats, source: Floats, factor: float, modulus: float) -> None:
    target = target[: len(source)]
    target += factor * source
    if modulus:
        target %= modulus


@kernel
def running_sum(terms: Floats, modulus: float) -> Floats:
    """Partial sums. In floats they are compensated (Kahan): at most 3 roundings each, however many terms."""
    sums = np.empty(len(terms))
    total = lost = 0.0
    for k in range(len(terms)):
        if modulus == 0.0:
            term = terms[k] - lost
            moved = total + term
            lost = (moved - total) - term
            total = moved
        else:
            total = plus(total, terms[k], modulus)
        sums[k] = total
    return sums


@long_kernel(lambda m, n, *_: 3.0 * m * n)
def lattice_paths(m: int, n: int, start: float, modulus: float) -> Floats:
    """paths[i, j] = start · C(i + j, i), by Pascal's rule; i + j roundings."""
    paths = np.full((m + 1, n + 1), start)
    for i in range(1, m + 1):
        for j in range(1, n + 1):
            paths[i, j] = plus(paths[i - 1, j], paths[i, j - 1], modulus)
    return paths


# ---- Comparing a float count with a share of the total, and knowing when floats cannot tell.
#
# `shares` has a row per share: its float value, then its numerator and denominator (0 if they are too long).
# `found` has a row per share too, which a sweep fills with the columns below.

#: The bound's index, the nearest accepted index, the tail's mass (0: no region; NaN: floats cannot tell), the total.
BOUND, ACCEPTED, MASS, TOTAL = range(4)


@inlined
def thresholds(total: float, error: float, share: Floats) -> tuple[float, float]:
    """A mass up to the first value is surely within the share; one above the second surely is not.

    `error` bounds the relative error of mass and total together. Small totals are exact, and so is the answer.
    """
    if share[2] > 0 and total * share[1] < 2.0**53 * UNIT:
        most = (int(total / UNIT) * int(share[1]) // int(share[2])) * UNIT
        return most, most
    margin = error + 4 * ROUNDING
    return total * share[0] * (1 - margin), total * share[0] * (1 + margin)


@inlined
def _mass_up_to(cumulative: Floats, top: int, total: float, index: int) -> float:
    if index < len(cumulative):
        return cumulative[index]
    return total if index >= top else total - cumulative[top - index - 1]


@kernel
def cut_near(
    cumulative: Floats, top: int, total: float, error: float, shares: Floats, found: Floats, reach: int
) -> None:
    """As `cut_cumulative`, but quicker where the bound is within `reach` of the guess that `found` holds."""
    for s in range(len(shares)):
        within, beyond = thresholds(total, error, shares[s])
        guess = min(max(int(found[s, BOUND]), 0), top - 1)
        low, high = max(guess - reach, -1), min(guess + reach, top)
        if low >= 0 and _mass_up_to(cumulative, top, total, low) > within:
            low = -1
        if _mass_up_to(cumulative, top, total, high) <= within:
            high = top
        while high - low > 1:
            middle = (low + high) >> 1
            if _mass_up_to(cumulative, top, total, middle) <= within:
                low = middle
            else:
                high = middle
        found[s, BOUND], found[s, ACCEPTED], found[s, TOTAL] = low, high, total
        found[s, MASS] = _mass_up_to(cumulative, top, total, low) if low >= 0 else 0.0
        if _mass_up_to(cumulative, top, total, high) <= beyond:
            found[s, MASS] = float("nan")


@kernel
def cut_cumulative(cumulative: Floats, top: int, total: float, error: float, shares: Floats, found: Floats) -> None:
    """The widest tail 0..k within each share, by bisection. A symmetric law on 0..top may give only its lower half."""
    for s in range(len(shares)):
        found[s, BOUND] = 0
    cut_near(cumulative, top, total, error, shares, found, top + 1)
