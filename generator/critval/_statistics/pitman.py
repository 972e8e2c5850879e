"""Pitman's randomisation test."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from .. import _laws as laws
from .._errors import CritvalError
from .._inputs import GREATER, LESS, TWO_SIDED
from .._laws.base import HIGH, LOW, Law, Scale
from .._laws.folded import Folded
from .base import Case, Null, Observed, Statistic

if TYPE_CHECKING:
    from .._data.samples import Data

ON_DATA_ONLY = "pitman's null distribution depends on the data: use `critval test` or run_test"


class Pitman(Statistic):
    name = "pitman"
    aliases = ("permutation", "randomisation", "randomization", "fisher-pitman")
    title = "Pitman's randomisation test"
    symbol = "|d|"
    one_sided_symbols = {LESS: "d", GREATER: "d"}
    definition = "d is the first sample's mean minus the second's. Every division of the values is equally likely."
    source = "Pitman (1937); Hunt (1951)"
    use = "Do two samples differ in their means?"
    tabulated = False
    limit = "a minute's counting: any values to 25 × 25, and more if they have few decimals"
    integer, places = False, 4
    large_sample = (
        "With N = m + n and S the pooled values' sum of squares about their mean, W = mnd²/(NS) has nearly the beta "
        "distribution with parameters 1/2 and N/2 − 1. That is the same as the two-sample t test."
    )

    def sides(self, alternative: str) -> tuple[int, ...]:
        return (LOW if alternative == LESS else HIGH,)

    def within_limit(self, case: Case) -> bool:
        return False

    def law(self, case: Case) -> Law:
        raise CritvalError(ON_DATA_ONLY)

    def observe(self, data: Data) -> Observed:
        data.count_samples(2)
        (x, y), denominator = data.on_one_grid()
        m, n, values = len(x), len(y), np.concatenate([x, y])
        scale = Scale(-m * sum(values.tolist()), m + n, m * n * denominator)
        sums, value = laws.sums.Sums(values, m, scale), scale.value(sum(x.tolist()))
        two_sided = data.alternative == TWO_SIDED

        def beta(continuity: bool) -> Law:
            """Pitman's W = d²/((N − 1) Var d) is nearly Beta(1/2, N/2 − 1)."""
            curve = laws.approximate.correlation(m + n - 2)
            unit, (least, most) = laws.approximate.root(sums.moments()[1] * (m + n - 1)), sums.span()
            if two_sided:
                curve, least, most = laws.approximate.folded(curve), Fraction(0), max(-least, most)
            return laws.approximate.Approximation(curve, 0, unit, (least, most))

        if two_sided:
            null = Null(sums.cost, lambda: Folded(sums.law()), beta, lambda: sums.sampler().then(np.abs))
            return Observed([abs(value)], Case((m, n)), null)
        return Observed([value], Case((m, n)), Null(sums.cost, sums.law, beta, sums.sampler))
