"""The one-sample Kolmogorov-Smirnov statistics."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._designs.one_sample import DiscreteSample, OneSample
from .._designs.working import Working, outcome
from .._errors import CritvalError, LimitError
from .._laws.base import HIGH, LOW
from .._laws.null import Null, no_route
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.distributions import hypothesised
from .._samples.observations import Observations, Options
from .base import Case, Grid, Observed, OnDataOnly, Statistic
from .records import STATED_FIT, Extent, Layout, Text
from .tails import DISTANCES

_LARGEST = 100_000


def distance(probabilities: Any, alternative: str = TWO_SIDED) -> Any:
    """D, D⁺ or D⁻ for each row of ascending probabilities."""
    n = probabilities.shape[-1]
    gaps = probabilities - np.arange(n) / n
    below, above = gaps.max(axis=-1), 1 / n - gaps.min(axis=-1)
    return below if alternative == LESS else above if alternative == GREATER else np.maximum(below, above)


class KsOneSample(Statistic):
    name = "ks-one-sample"
    design = OneSample(specified=True)
    tails = DISTANCES
    method = "numerical"
    bounded = True
    integer = False

    text = Text(
        title="One-sample Kolmogorov-Smirnov test",
        aliases=(
            "ks1",
            "ks-1samp",
            "kolmogorov",
            "one-sample-ks",
            "kolmogorov-smirnov-one-sample",
            "ks",
            "kolmogorov-smirnov",
        ),
        symbol="D",
        one_sided_symbols={LESS: "D⁻", GREATER: "D⁺"},
        summary="D, D⁺ or D⁻",
        definition=(
            "Fₙ is the empirical distribution function of the n observations, and F a continuous one fixed in advance. "
            "D⁺ is the largest value of Fₙ − F, D⁻ that of F − Fₙ, and D the larger of the two."
        ),
        notation=(
            "Put the n observations in order, so that xᵢ is the ith smallest. F is a continuous distribution "
            "function, fixed in advance."
        ),
        formulas=("D^+ = max_i [i/n - F(x_i)]", "D^- = max_i [F(x_i) - (i - 1)/n]", "D = max(D^+, D^-)"),
        known_as=("Kolmogorov test", "Kolmogorov-Smirnov test, one sample"),
        place=1,
        premises=STATED_FIT,
        source="Kolmogorov (1933); Birnbaum and Tingey (1951); Durbin (1973)",
        use="Does a sample come from a fully specified distribution?",
        hypotheses={
            TWO_SIDED: "the sample does not come from the stated distribution",
            LESS: "the distribution function is somewhere below the stated one (the values tend to be larger)",
            GREATER: "the distribution function is somewhere above the stated one (the values tend to be smaller)",
        },
        limit=f"n up to {_LARGEST:,}",
        large_sample=(
            "With z = d√n, P(D⁺ ≥ d) is nearly exp(−2z²) and P(D ≥ d) a little under twice that. "
            "So the two-tailed critical value is near √(ln(2/α)/(2n))."
        ),
    )
    extent = Extent(shipped=500, most=5000)
    layout = Layout(printed=100, book=100, example=(20,), example_alternative=TWO_SIDED, places=5)

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _LARGEST

    def null(self, case: Case) -> Null:
        (n,) = case.sizes
        return Null(
            route=lambda _: laws.kolmogorov.route(n, not case.one_sided),
            support=(0, 1),
            approximation=lambda _: laws.approximate.largest_gap(1 / math.sqrt(n), case.one_sided),
        )

    @property
    def variants(self) -> Mapping[str, Statistic]:
        return {"discrete": KsDiscrete()}

    def variant_for(self, samples: Sequence[Any], options: Options) -> Statistic:
        return KsDiscrete() if hypothesised(options.distribution, options.args).discrete else self

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        values = self.design.ascending(data)
        n, chances = len(values), data.distribution().cdf(values)
        above, below = np.arange(1, n + 1) / n - chances, chances - np.arange(n) / n
        figures = {"F": chances, "i/n − F": above, "F − (i − 1)/n": below}
        columns: list[tuple[str, Any]] = [("i", range(1, n + 1)), ("value", values)]
        columns += [(head, (f"{x:.4f}".replace("-", "−") for x in column)) for head, column in figures.items()]
        return Working.of("Put the values in order, and find the hypothesised F at each.", n, columns).then(
            f"The largest i/n − F is D⁺ {outcome(float(above.max()))}",
            f"The largest F − (i − 1)/n is D⁻ {outcome(float(below.max()))}",
        )

    def observe(self, data: Observations) -> Observed:
        values = self.design.ascending(data)
        value = float(distance(data.distribution().cdf(values), data.alternative))
        return Observed([value], Case((len(values),), None, self.tails.is_one_sided(data.alternative)))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return laws.kolmogorov.sweep(grid.sizes[:, 0], not grid.one_sided, regions, tick)


class KsDiscrete(OnDataOnly):
    """The same distances from a discrete distribution, on which their law then depends."""

    name, variant = KsOneSample.name, "discrete"
    design = DiscreteSample(specified=True)
    tails = DISTANCES
    integer = False
    layout = KsOneSample.layout
    text = replace(
        KsOneSample.text,
        definition=KsOneSample.text.definition.replace("continuous", "discrete"),
        limit="for a discrete distribution, n up to about 700,000 on 20 values, and 1,500 on any number",
    )

    def null(self, case: Case) -> Null:
        """Only the large-sample law is that of a continuous distribution."""
        return STATISTIC.null(case)._replace(route=no_route)

    def observe(self, data: Observations) -> Observed:
        atoms, values, times = data.arranged
        n, sides = int(times.sum()), {LESS: (LOW,), GREATER: (HIGH,), TWO_SIDED: (LOW, HIGH)}[data.alternative]
        distances = laws.discrete_distance.Distances.of(n, atoms.chances, sides)
        points = np.union1d(atoms.values, values)
        counts = np.bincount(points.searchsorted(values), times, len(points)).astype(np.int64).cumsum()
        expected = np.insert(distances.expected, 0, 0)[atoms.values.searchsorted(points, "right")]
        key = int(distances.keys(counts, expected))
        notes: tuple[str, ...] = (
            "The distribution is discrete. Every method but the large-sample one allows for that.",
        )
        if strays := int(times[~np.isin(values, atoms.values)].sum()):
            if len(atoms.values) == 1 or (not distances.rounded and key > distances.law().highest):
                raise CritvalError("the hypothesised distribution cannot give this sample, so it is refuted outright")
            notes += (f"It gives no probability, or next to none, to {strays:,} of the observations.",)
        case = Case((n,), None, self.tails.is_one_sided(data.alternative))
        null = self.null(case)._replace(route=lambda _: distances.route(), sampler=distances.sampler)
        value = distances.scale.value(key)
        if not distances.rounded:
            return Observed([value], case, null, notes=notes)
        # The far tails were rounded away, so a distance out there is judged as the largest that is left.
        return Observed([distances.scale.value(min(key, distances.law().highest))], case, null, float(value), notes)


STATISTIC = KsOneSample()


def smallest_size(distance: Fraction, alpha: Fraction) -> int:
    """The least n at which P(D ≥ distance) is within α."""
    # This many always suffice (Massart 1990), and the answer is seldom more than 1/distance below it.
    enough = math.ceil(Fraction(math.log(2 * alpha.denominator) - math.log(alpha.numerator)) / (2 * distance**2)) + 1
    if not STATISTIC.within_limit(Case((enough,))):
        raise LimitError(f"the sample size would be past the limit of ks-one-sample ({STATISTIC.text.limit})")

    def suffices(n: int) -> bool:
        return float(STATISTIC.law(Case((n,))).tail(HIGH, distance)) <= alpha * (1 + 1e-12)

    near = max(1, enough - math.ceil(1 / distance) - 2)
    return bisect_left(range(enough), True, lo=1 if suffices(near) else near, key=suffices)
