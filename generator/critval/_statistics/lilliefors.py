"""Lilliefors's distance from a fitted normal distribution."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._common.inputs import TWO_SIDED
from .._designs.one_sample import OneSample
from .._designs.working import Working
from .._samples.observations import Observations
from .families.simulated_fit import LIMIT, Simulated, fit_working, fitted_normal, standardised
from .ks_one_sample import distance
from .records import NORMAL_FIT, Text


class Lilliefors(Simulated):
    name = "lilliefors"
    design = OneSample(smallest=3, stepped=True)
    most = 1

    text = Text(
        title="Lilliefors test of normality",
        aliases=("lilliefors-normal", "lillie"),
        symbol="D",
        summary="D from a fitted normal",
        definition=(
            "D is the largest distance between the empirical distribution function of the n observations and the "
            "normal "
            "one with their mean and standard deviation (divisor n − 1)."
        ),
        notation=(
            "Fₙ is the empirical distribution function of the n observations, and F the normal one with their mean "
            "and standard deviation (divisor n − 1)."
        ),
        formulas=("D = sup_x abs(F_n (x) - F(x))",),
        known_as=("Normality, Kolmogorov-Smirnov test of",),
        place=3,
        premises=NORMAL_FIT,
        source="Lilliefors (1967)",
        use="Does a sample come from some normal distribution?",
        hypotheses={TWO_SIDED: "the sample does not come from a normal distribution"},
        limit=LIMIT,
        large_sample="D√n + 1/(6√n) has nearly the same critical values for all large n: find them from n = 100.",
    )

    def value(self, ordered: Any) -> Any:
        from scipy.special import ndtr

        return distance(ndtr(standardised(ordered)))

    def standardiser(self, n: int) -> tuple[float, float]:
        return 1 / (6 * math.sqrt(n)), math.sqrt(n)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        values = self.design.ascending(data)
        chances, fit = self.fitted(values)
        above = np.arange(1, len(values) + 1) / len(values) - chances
        return fit_working(values, chances, fit, ("i/n − F", above), ("F − (i − 1)/n", 1 / len(values) - above))

    def fitted(self, values: Any) -> tuple[Any, str]:
        """The fitted distribution function at each value, and its description."""
        return fitted_normal(values)


STATISTIC = Lilliefors()
