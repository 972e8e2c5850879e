"""Several samples, made ready to be compared two at a time."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple


class Compared(NamedTuple):
    #: What a test of two of them takes: just the observations that the test of them all used.
    samples: Sequence[Any]
    #: Each sample's size, and the sum of the ranks that the test of them all gave it.
    sizes: Sequence[int]
    rank_sums: Sequence[Fraction]
    #: Given the ties, the difference of two mean ranks has this times 1/m + 1/n as its null variance.
    rank_variance: Fraction
