"""Lilliefors's distance from a fitted exponential distribution."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._common.inputs import TWO_SIDED
from .._designs.one_sample import OneSample
from .._errors import CritvalError
from .families.simulated_fit import LIMIT, ordered_exponentials
from .ks_one_sample import distance
from .lilliefors import Lilliefors
from .records import Premises, Text


class LillieforsExponential(Lilliefors):
    name = "lilliefors-exponential"
    design = OneSample(smallest=2, stepped=True)

    text = Text(
        title="Lilliefors test for the exponential distribution",
        aliases=("lilliefors-exp",),
        symbol="D",
        summary="D from a fitted exponential",
        definition=(
            "D is the largest distance between the empirical distribution function of the n observations and the "
            "exponential one with their mean."
        ),
        notation=(
            "Fₙ is the empirical distribution function of the n observations, and F the exponential one with their "
            "mean."
        ),
        formulas=("D = sup_x abs(F_n (x) - F(x))", "F(x) = 1 - e^(-x slash overline(x))"),
        known_as=("Exponentiality, test of",),
        place=6,
        premises=Premises(
            "The sample comes from some exponential distribution that starts at 0.",
            "The sample is random, and is not coarsely rounded. Its mean is estimated from it.",
        ),
        source="Lilliefors (1969)",
        use="Does a sample come from some exponential distribution?",
        hypotheses={TWO_SIDED: "the sample does not come from an exponential distribution"},
        limit=LIMIT,
        large_sample=Lilliefors.text.large_sample,
    )

    def ordered(self, rng: np.random.Generator, count: int, n: int) -> Any:
        return ordered_exponentials(rng, count, n)

    def value(self, ordered: Any) -> Any:
        return distance(1 - np.exp(ordered / -ordered.mean(axis=-1, keepdims=True)))

    def fitted(self, values: Any) -> tuple[Any, str]:
        return -np.expm1(-values / values.mean()), f"exponential with mean {values.mean():.5g}"

    def check_sample(self, values: Any) -> None:
        if values[0] < 0:
            raise CritvalError(f"an exponential distribution needs positive observations, not {values[0]:g}")

    def is_degenerate(self, values: Any) -> bool:
        return bool(values[-1] == 0)


STATISTIC = LillieforsExponential()
