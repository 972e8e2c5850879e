"""What a statistic says about data, beyond its p-value. None of it is worked out until it is asked for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .._common.inputs import Number


class Effect(NamedTuple):
    name: str
    size: float
    #: Its name in a report, with italics between asterisks. None if it is the statistic itself.
    label: str | None
    #: Whether it cannot pass 1, and so is reported without a leading zero.
    bounded: bool = True
    #: The chance that a value of the first sample exceeds one of the second, a tie counting a half.
    superiority: float | None = None


class Finding(NamedTuple):
    effect: Effect | None = None
    z: float | None = None
    #: Which way the data lean, as a clause. {0} stands for the first sample's name, and so on.
    direction: str | None = None
    #: The kind of interval that inverts the test.
    interval: str | None = None
    #: The degrees of freedom that are reported with the statistic.
    freedom: int | None = None


def standardised(value: Number, mean: Number, variance: Number) -> float | None:
    """None where the statistic cannot vary."""
    return float(Fraction(value) - Fraction(mean)) / math.sqrt(variance) if variance > 0 else None


def by_sign(lean: Number, positive: str, negative: str, zero: str) -> str:
    if lean == 0:
        return zero
    return positive if lean > 0 else negative


def extremes(values: Sequence[Number], measure: str) -> str:
    """Which samples have the highest and the lowest of these values."""
    if max(values) == min(values):
        return f"every sample has the same {measure}"

    def holders(value: Number) -> str:
        places = [f"{{{place}}}" for place, each in enumerate(values) if each == value]
        return " and ".join(places) if len(places) <= 3 else f"{len(places):,} samples"

    if len(values) == 2:
        return f"the {measure} is higher in {holders(max(values))} than in {holders(min(values))}"
    return f"the {measure} is highest in {holders(max(values))}, and lowest in {holders(min(values))}"
