"""Adjusting p-values for the number of tests."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from .._common.inputs import choice
from .._laws.base import Chance

HOLM, BONFERRONI, FALSE_DISCOVERIES, NONE = "holm", "bonferroni", "benjamini-hochberg", "none"
ADJUSTMENTS = {
    HOLM: "Holm's adjustment",
    BONFERRONI: "Bonferroni's adjustment",
    FALSE_DISCOVERIES: "Benjamini and Hochberg's adjustment",
    NONE: "no adjustment",
}


class Adjusted(NamedTuple):
    """In the order of the evidence, strongest first."""

    pvalue: float
    accept: bool
    is_bound: bool


def read_adjustment(value: object) -> str:
    aliases = dict.fromkeys(("bh", "fdr", "fdr-bh"), FALSE_DISCOVERIES)
    return NONE if value is None else choice(value, "adjust", tuple(ADJUSTMENTS), aliases)


def chance_of(pvalue: float) -> Chance:
    """A p-value that is known only as a float. The nearest float to a short fraction means that fraction."""
    short = Fraction(pvalue).limit_denominator(10**7)
    return Chance.near(short if float(short) == pvalue else pvalue)


def _factor(adjustment: str, rank: int, tests: int) -> Fraction:
    """What multiplies the p-value of this rank, where the smallest has rank 1."""
    if adjustment == FALSE_DISCOVERIES:
        return Fraction(tests, rank)
    return Fraction({HOLM: tests - rank + 1, BONFERRONI: tests, NONE: 1}[adjustment])


def _scaled(chance: Chance, is_bound: bool, factor: Fraction, alpha: Fraction) -> Adjusted:
    """The product is taken in integers, so that three times 1/60 is within 0.05."""
    scaled = Chance(chance.mass * factor.numerator, chance.total * factor.denominator, chance.slack * factor.numerator)
    pvalue, too_small = scaled.reported()
    reject = scaled.within(alpha)
    if reject is None:
        reject = pvalue <= float(alpha)
    return Adjusted(pvalue, not reject, is_bound or too_small)


def adjusted(chances: Sequence[Chance], are_bounds: Sequence[bool], adjustment: str, alpha: Fraction) -> list[Adjusted]:
    """Holm (1979) steps down from the smallest p-value, and Benjamini and Hochberg (1995) up from the largest."""
    order = sorted(range(len(chances)), key=lambda place: chances[place].reported()[0])
    scaled = [
        _scaled(chances[place], are_bounds[place], _factor(adjustment, rank, len(order)), alpha)
        for rank, place in enumerate(order, 1)
    ]
    if adjustment == HOLM:
        scaled = list(accumulate(scaled, max))
    elif adjustment == FALSE_DISCOVERIES:
        scaled = list(accumulate(reversed(scaled), min))[::-1]
    by_place = dict(zip(order, scaled, strict=True))
    return [by_place[place] for place in range(len(order))]
