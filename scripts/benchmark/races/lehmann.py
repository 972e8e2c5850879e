"""Races of Lehmann's T. No peer counts it, so the other side is our own whole law."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import critval
from critval._laws.base import HIGH
from critval._laws.lehmann import whole_law

from ..measure import in_python
from ..race import LEVELS, Race

# No shipped table has this level.
_ALPHA = 0.04


def _bounds(m: int, n: int, alphas: list[float]) -> list[float]:
    law = whole_law(m, n)
    cuts = law.cuts(HIGH, [Fraction(str(alpha)) for alpha in alphas])
    return [(cut.bound or 0) / law.scale.denominator for cut in cuts]


def _rule(size: int) -> list[Any]:
    return [critval.critical("lehmann", (size, size), _ALPHA).upper]


def _rule_of_the_whole_law(size: int) -> list[float]:
    return _bounds(size, size, [_ALPHA])


def _grid(size: int) -> Any:
    return critval.compute_table("lehmann", size, LEVELS)


def _grid_of_whole_laws(size: int) -> list[float]:
    return [bound for m in range(1, size + 1) for n in range(m, size + 1) for bound in _bounds(m, n, LEVELS)]


RACES = [
    Race(
        "lehmann", "Lehmann's T, 60 × 60", _rule, 60, 10, "its whole law",
        lambda size: in_python(_rule_of_the_whole_law, size, repeats=1), lambda ours, theirs: ours == theirs, 4,
    ),
    Race(
        "lehmann-grid", "Lehmann grid to 30", _grid, 30, 6, "a whole law for each cell",
        lambda size: in_python(_grid_of_whole_laws, size, repeats=1),
        lambda ours, theirs: ours["upper"].fillna(0).tolist() == theirs, 2,
    ),
]  # fmt: skip
