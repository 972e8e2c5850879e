"""The two-sample Kolmogorov-Smirnov statistics."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._designs.independent import TwoSamples
from .._designs.working import Working, outcome
from .._laws.null import Null
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from .base import Case, Grid, Observed, Statistic
from .records import ANY_DIFFERENCE, SAME_POPULATION, Extent, Form, Layout, Text
from .tails import DISTANCES

if TYPE_CHECKING:
    from .._laws.simulated import Sampler
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows

_LARGEST, _MOST_PAIRS, _FEW = 100_000, 10**9, 300


class KsTwoSample(Statistic):
    name = "ks-two-sample"
    design = TwoSamples(symmetric=True)
    tails = DISTANCES
    integer = False

    text = Text(
        title="Two-sample Kolmogorov-Smirnov test",
        aliases=(
            "ks2",
            "ks-2samp",
            "smirnov",
            "two-sample-ks",
            "kolmogorov-smirnov-two-sample",
            "ks",
            "kolmogorov-smirnov",
        ),
        symbol="D",
        one_sided_symbols={LESS: "D⁻", GREATER: "D⁺"},
        summary="D, D⁺ or D⁻",
        definition=(
            "F and G are the empirical distribution functions of the first sample (m values) and the second (n). "
            "D⁺ is the largest value of F − G, D⁻ that of G − F, and D the larger of the two."
        ),
        notation=(
            "F and G are the empirical distribution functions of the first sample, of m values, and the second, of n."
        ),
        formulas=("D^+ = max_x [F(x) - G(x)]", "D^- = max_x [G(x) - F(x)]", "D = max(D^+, D^-)"),
        known_as=("Smirnov test", "Kolmogorov-Smirnov test, two samples"),
        place=3,
        premises=SAME_POPULATION,
        ties=(
            "Compare F and G only after all the values of a tie are counted. The table, and the rule for large "
            "samples, then err on the safe side."
        ),
        source="Smirnov (1939); Hodges (1958)",
        use="Do two samples differ in any way?",
        hypotheses=ANY_DIFFERENCE
        | {
            LESS: "the first distribution function is somewhere below the second (its values tend to be larger)",
            GREATER: "the first distribution function is somewhere above the second (its values tend to be smaller)",
        },
        limit=f"two samples of {_LARGEST:,}; against a sample of up to {_FEW}, one of 10¹²",
        large_sample=(
            "With z = d√(mn/(m + n)), P(D⁺ ≥ d) is nearly exp(−2z²) and P(D ≥ d) a little under twice that. "
            "So the two-tailed critical value of D is near √(ln(2/α)(m + n)/(2mn))."
        ),
    )
    extent = Extent(shipped=150, most=500)
    layout = Layout(
        printed=40,
        book=40,
        book_levels=("0.2", "0.1", "0.05", "0.025", "0.02", "0.01"),
        example=(10, 10),
        example_alternative=TWO_SIDED,
        places=3,
        form=Form("mn{}", lambda sizes: (0, math.prod(sizes)), "mnD is m × n × D", first=True),
    )

    def within_limit(self, case: Case) -> bool:
        m, n = sorted(case.sizes)
        return n <= _LARGEST or m * n <= _MOST_PAIRS or (m <= _FEW and n <= 10**12)

    def null(self, case: Case) -> Null:
        m, n = sorted(case.sizes)

        def moments() -> tuple[Fraction, ...]:
            mean, variance = laws.enumerated.mean_and_variance(*laws.smirnov.listing(m, n, not case.one_sided))
            return mean / (m * n), variance / (m * n) ** 2

        return Null(
            route=lambda _: laws.smirnov.route(m, n, not case.one_sided),
            support=(0, 1),
            moments=moments,
            approximation=lambda _: laws.approximate.largest_gap(math.sqrt((m + n) / (m * n)), case.one_sided),
        )

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        (m, n), (first, second) = ranking.pooled.sizes, map(np.cumsum, ranking.pooled.tallies)
        gaps = first * n - second * m
        columns: list[tuple[str, Any]] = [
            ("value", ranking.values),
            ("F", (f"{count}/{m}" for count in first)),
            ("G", (f"{count}/{n}" for count in second)),
            ("F − G", (Fraction(int(gap), m * n) for gap in gaps)),
        ]
        caption = f"At each value, F is the share of {names[0]} at or below it, and G that of {names[1]}."
        one_sided = self.tails.is_one_sided(data.alternative)
        at = int(np.argmax((-gaps if data.alternative == LESS else gaps) if one_sided else np.abs(gaps)))
        shares = [f"{first[at]}/{m}", f"{second[at]}/{n}"][:: 1 if gaps[at] >= 0 else -1]
        symbol = (self.text.one_sided_symbols or {}).get(data.alternative, "D")
        gap = f"{symbol} = {' − '.join(shares)} {outcome(Fraction(abs(int(gaps[at])), m * n))}"
        direction = " in the direction tested" if one_sided else ""
        return Working.of(caption, len(gaps), columns).ending(f"At the widest gap{direction}, {gap}")

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        order = -1 if data.alternative == LESS else 1  # D⁻ is D⁺ with the samples exchanged.
        (m, n), counts = pooled.sizes[::order], pooled.counts
        case, ends = Case(pooled.sizes, None, self.tails.is_one_sided(data.alternative)), np.cumsum(counts)

        def largest(tallies: Any) -> Any:
            deviations = np.cumsum(tallies, axis=-1) * (m + n) - ends * m
            return (deviations if case.one_sided else np.abs(deviations)).max(axis=-1)

        def sampler() -> Sampler:
            return laws.simulated.urn_draws(counts, m).then(lambda tallies: largest(tallies) / (m * n))

        null = self.null(case)._replace(sampler=sampler)
        if pooled.tied:
            null = null._replace(route=lambda _: laws.smirnov.route(m, n, not case.one_sided, counts), moments=None)
        return Observed([Fraction(int(largest(pooled.tallies[::order][0])), m * n)], case, self.limited(case, null))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return laws.smirnov.sweep(grid.sizes, not grid.one_sided, regions, tick)

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import distances

        return distances(rows, self.tails.is_one_sided(rows.alternative))


STATISTIC = KsTwoSample()
