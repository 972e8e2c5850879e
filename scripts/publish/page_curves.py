"""A statistic's large-sample law at a ladder of sizes. The page interpolates in it, so needs no formula of its own."""

from __future__ import annotations

import itertools
import math
from statistics import NormalDist
from typing import Any

from critval import _laws as laws
from critval._errors import CritvalError
from critval._inference.pvalues import allowed_range
from critval._statistics.base import Case, Statistic

#: The script has its own curve for these, which allows for ties, a free parameter or unequal groups.
_OWN_CURVE = {
    "binomial", "fisher", "jonckheere", "kendall", "mann-whitney", "mathisen-median", "median", "rank-sum", "runs",
    "sign", "signed-rank", "spearman",
}  # fmt: skip
#: Past 8 the rungs are even, so that a formula that depends on parity is smooth along them.
_RUNGS = (*range(1, 9), 10, 12, 16, 20, 28, 40, 60, 100, 160, 240, 400, 640, 1000, 1600, 2500, 4000, 6400, 10_000)
#: A ladder with one axis goes on to these.
_FURTHER = tuple(rung * 100 for rung in _RUNGS if rung > 100)
#: A law is given by its quantiles at these normal deviates, which reach a tail of 5e-7.
_DEVIATES = [round(step * 0.35, 2) for step in range(-14, 15)]
#: A simulated law is given as far as this many of its draws lie beyond.
_FEWEST_DRAWS = 10


def _rounded(value: Any) -> float | None:
    return None if value == math.inf else float(f"{float(value):.6g}")


class _Ladder:
    """Its axes are the sizes, or the number of groups and their one size; then any parameter that is a count."""

    def __init__(self, statistic: Statistic, parameter: Any, one_sided: bool) -> None:
        self._statistic, self._parameter, self._one_sided = statistic, parameter, one_sided
        example = statistic.layout.example
        self._example = [*example] if statistic.design.names else [len(example), example[0]]
        if isinstance(parameter, int):
            self._example.append(parameter)
        self._axes = [self._axis(place) for place in range(len(self._example))]
        self._usual = self._law(self._case(tuple(self._example)))
        held = [z for z in _DEVIATES if NormalDist().cdf(-z) >= _FEWEST_DRAWS * self._usual.least_tail]
        self._deviates = [z for z in held if z > -2.5 or not statistic.tails.large_only]
        self._tails = [NormalDist().cdf(-z) for z in self._deviates]
        self._shapes: dict[tuple[float, ...], int] = {}

    def _case(self, point: tuple[int, ...]) -> Case:
        design, parameter = self._statistic.design, self._parameter
        if self._statistic.parameter and isinstance(parameter, int):
            point, parameter = point[:-1], self._statistic.parameter.read(point[-1])
        sizes = design.read(self._statistic.name, point if design.names else point[1:] * point[0])
        design.check(self._statistic.name, sizes)
        return Case(design.ordered(sizes), parameter, self._one_sided)

    def _law(self, case: Case) -> laws.approximate.Approximation:
        law = self._statistic.null(case).approximate(True)
        assert isinstance(law, laws.approximate.Approximation)
        return law

    def _allows(self, place: int, size: int) -> bool:
        try:
            self._case((*self._example[:place], size, *self._example[place + 1 :]))
        except CritvalError:
            return False
        return True

    def _axis(self, place: int) -> list[int]:
        """A rung that the design refuses moves up a little, or is left out."""
        wanted = _RUNGS + _FURTHER if len(self._example) == 1 else _RUNGS
        allowed = (next((s for s in range(size, size + 4) if self._allows(place, s)), 0) for size in wanted)
        return sorted(set(allowed) - {0})

    def _rung(self, point: tuple[int, ...]) -> list[float | None] | None:
        """The median, the spread, the ends of the range, and the place of the shape. None if the law is undefined."""
        case = self._case(point)
        try:
            quantiles = self._law(case).upper_points(self._tails)
        except CritvalError:
            return None
        median = quantiles[self._deviates.index(0)]
        spread = quantiles[self._deviates.index(1.4)] - median
        if not spread > 0:
            return None
        shape = tuple(round((quantile - median) / spread, 5) + 0.0 for quantile in quantiles)
        return [
            round(median, 5 - math.floor(math.log10(spread))) + 0.0,
            *map(_rounded, (spread, *allowed_range(self._statistic, self._statistic.null(case).support))),
            self._shapes.setdefault(shape, len(self._shapes)),
        ]

    def record(self) -> dict[str, Any]:
        """A rung for each combination of the axes. A quantile is the median plus the spread times the shape."""
        rungs = [self._rung(point) for point in itertools.product(*self._axes)]
        return {
            "axes": self._axes,
            "rungs": rungs,
            "shapes": list(self._shapes),
            "deviates": self._deviates,
            "corrected": self._usual.is_corrected,
        }


def ladders(statistic: Statistic, parameters: tuple[Any, ...]) -> dict[str, list[dict[str, Any]]]:
    """By the parameter, if that is a word: the usual law's ladder, and the one-sided law's if it is another."""
    if statistic.name in _OWN_CURVE:
        return {}
    named = {value: value for value in parameters if isinstance(value, str)} or {"": parameters[0]}
    sidedness = [False, True] if statistic.tails.other_statistics else [False]
    return {name: [_Ladder(statistic, value, each).record() for each in sidedness] for name, value in named.items()}
