"""Spearman's table. critval counts it afresh here, as `make spearman` does, and does not read the kept counts."""

from __future__ import annotations

import math
from itertools import accumulate

from ... import permanents
from ..measure import in_r
from ..race import Race


def _lower_tails(size: int) -> list[float]:
    return [tail / math.factorial(n) for n in range(4, size + 1) for tail in accumulate(permanents.counts(n))]


def _agree(ours: list[float], theirs: list[float]) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-9) for a, b in zip(ours, theirs, strict=True))


RACES = [
    Race(
        "spearman", "every tail of Spearman's law, n to 9", _lower_tails, 9, 2,
        "R cor.test", lambda size: in_r("spearman", "tails", size, []), _agree, 100,
    ),
]  # fmt: skip
