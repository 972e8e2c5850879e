"""Adjusting p-values for the number of tests."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from .._common.inputs import choice
from .._laws.base import Chance
from .judging import Verdict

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


def _factor(adjustment: str, rank: int, tests: int) -> Fraction:
    """What multiplies the p-value of this rank, where the smallest has rank 1."""
    if adjustment == FALSE_DISCOVERIES:
        return Fraction(tests, rank)
    return Fraction({HOLM: tests - rank + 1, BONFERRONI: tests, NONE: 1}[adjustment])


def adjusted(
    chances: Sequence[Chance], are_bounds: Sequence[bool], verdict_of: Callable[[int], Verdict],
    adjustment: str, alpha: Fraction,
) -> list[Adjusted]:  # fmt: skip
    """Holm (1979) steps down from the smallest p-value, and Benjamini and Hochberg (1995) up from the largest.

    The product is taken in integers, so that three times 1/60 is within 0.05. Where a p-value's enclosure is too wide
    for that, `verdict_of` gives its test again. So a long list of tests need not keep its laws.
    """

    def pvalue(place: int, chance: Chance) -> float:
        return chance.reported()[0] if are_bounds[place] else float(chance)

    def times(place: int, factor: Fraction) -> Adjusted:
        chance = chances[place].times(factor)
        reject = chance.within(alpha)
        if reject is None or (chance.accurate and chance.may_be_a_level):
            verdict = verdict_of(place).times(factor)
            chance, reject = verdict.chance, verdict.rejects(alpha)
        return Adjusted(pvalue(place, chance), not reject, are_bounds[place])

    order = sorted(range(len(chances)), key=lambda place: pvalue(place, chances[place]))
    scaled = [times(place, _factor(adjustment, rank, len(order))) for rank, place in enumerate(order, 1)]
    if adjustment == HOLM:
        scaled = list(accumulate(scaled, max))
    elif adjustment == FALSE_DISCOVERIES:
        scaled = list(accumulate(reversed(scaled), min))[::-1]
    by_place = dict(zip(order, scaled, strict=True))
    return [by_place[place] for place in range(len(order))]
