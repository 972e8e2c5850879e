"""The one-sample Kolmogorov-Smirnov statistics."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._inputs import GREATER, LESS, TWO_SIDED
from .._laws.base import Law
from .._laws.swept import Region, Swept, Tick
from .base import Case, Grid, Observed, Statistic

if TYPE_CHECKING:
    from .._data.samples import Data

_LARGEST = 100_000


def distance(probabilities: Any, alternative: str = TWO_SIDED) -> Any:
    """D, D⁺ or D⁻ for each row of ascending probabilities."""
    n = probabilities.shape[-1]
    gaps = probabilities - np.arange(n) / n
    below, above = gaps.max(axis=-1), 1 / n - gaps.min(axis=-1)
    return below if alternative == LESS else above if alternative == GREATER else np.maximum(below, above)


class KsOneSample(Statistic):
    name = "ks-one-sample"
    aliases = (
        "ks1", "ks-1samp", "kolmogorov", "one-sample-ks", "kolmogorov-smirnov-one-sample", "ks", "kolmogorov-smirnov",
    )  # fmt: skip
    title = "One-sample Kolmogorov-Smirnov test"
    symbol = "D"
    one_sided_symbols = {LESS: "D⁻", GREATER: "D⁺"}
    definition = (
        "Fₙ is the empirical distribution function of the n observations, and F a continuous one fixed in advance. "
        "D⁺ is the largest value of Fₙ − F, D⁻ that of F − Fₙ, and D the larger of the two."
    )
    source = "Kolmogorov (1933); Birnbaum and Tingey (1951); Durbin (1973)"
    use = "Does a sample come from a fully specified distribution?"
    hypotheses = {
        TWO_SIDED: "the sample does not come from the stated distribution",
        LESS: "the distribution function is somewhere below the stated one (the values tend to be larger)",
        GREATER: "the distribution function is somewhere above the stated one (the values tend to be smaller)",
    }
    size_names = ("n",)
    options = ("distribution", "args")
    method = "numerical"
    bounded = True
    limit = f"n up to {_LARGEST:,}"
    grid_limit = 5000
    shipped_size, printed_size, book_size = 500, 100, 100
    integer, places = False, 5
    large_sample = (
        "With z = d√n, P(D⁺ ≥ d) is nearly exp(−2z²) and P(D ≥ d) a little under twice that. "
        "So the two-sided bound is near √(ln(2/α)/(2n))."
    )
    example = (20,)

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def law(self, case: Case) -> Law:
        return laws.kolmogorov.KolmogorovLaw(case.sizes[0], not case.one_sided)

    def error_bound(self, case: Case) -> float:
        return 1e-9

    def span(self, case: Case) -> tuple[int, int]:
        return 0, 1

    def approximation(self, case: Case, continuity: bool) -> Law:
        curve = laws.approximate.SMIRNOV if case.one_sided else laws.approximate.KOLMOGOROV
        return laws.approximate.Approximation(curve, 0, 1 / math.sqrt(case.sizes[0]), (0, 1))

    def observe(self, data: Data) -> Observed:
        values = data.continuous()
        value = float(distance(data.distribution().cdf(values), data.alternative))
        return Observed([value], Case((len(values),), None, self.is_one_sided(data.alternative)))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> Swept:
        return laws.kolmogorov.sweep(grid.sizes[:, 0], not grid.one_sided, regions, tick)
