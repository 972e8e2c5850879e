"""Comparing a float count with a share of the total, and knowing when floats cannot tell.

`shares` has a row per share: its float value, then its numerator and denominator (0 if they are too long).
`found` has a row per share too, which a sweep fills with the columns below.
"""

from __future__ import annotations

from .arithmetic import ROUNDING, UNIT, Floats
from .compiling import inlined, kernel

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
