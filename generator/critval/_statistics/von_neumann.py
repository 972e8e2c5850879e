"""Von Neumann's ratio of ranks, as Bartels gives it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._designs.made_up import slow_waves
from .._designs.sequences import TimeSeries
from .._designs.working import Working, added, figure, half, outcome
from .._laws.base import Law, Scale
from .._laws.null import Null
from .._samples.observations import Observations
from .._samples.pooled import Pooled
from .base import Case, Observed, Statistic
from .families.subset_moments import rank_power_sums
from .findings import Effect, Finding, standardised
from .records import MID_RANKS, RANDOM_ORDER, Extent, Layout, Text

if TYPE_CHECKING:
    from .._laws.simulated import Sampler

_EXACT_TO, _TABULATED = 16, 100
# The moments in the series. It needs at least as many observations.
_ORDER = 12
# From this many values outside the largest tie, the normal curve is preferred to a simulation.
_MANY = 2000


def _variance(n: int, squares: Fraction, fourths: Fraction) -> Fraction:
    """From the sums of the squares and the fourth powers of the centred ranks."""
    return (4 * n - 6 - 2 * n * fourths / squares**2) / (n * (n - 1))


def _lattice(squares: Fraction) -> Scale:
    """The key is the sum of the squared differences of the doubled ranks."""
    return Scale(denominator=int(4 * squares))


@lru_cache(maxsize=4)
def _exact_moments(n: int) -> dict[int, Fraction]:
    return laws.moment_series.successive_moments(n, laws.moment_series.rank_power_sums(n), _ORDER)


def _sampler(doubled: NDArray[np.int64], squares: Fraction) -> Sampler:
    def draw(rng: np.random.Generator, count: int) -> Any:
        orders = rng.permuted(np.broadcast_to(doubled.astype(float), (count, len(doubled))), axis=1)
        return (np.diff(orders) ** 2).sum(axis=1) / float(4 * squares)

    return laws.simulated.Sampler(draw, 30 * len(doubled))


def _given_ties(pooled: Pooled) -> Null:
    squares, fourths = pooled.power_sums()
    lattice = _lattice(squares)
    return Null(
        route=lambda _: laws.weighted_paths.successive_differences(pooled.doubled, pooled.counts, lattice).capped(),
        support=(0, 4),
        lattice=lattice,
        moments=lambda: (Fraction(2), _variance(pooled.size, squares, fourths)),
        large=pooled.effective_size >= _MANY,
    )


class VonNeumann(Statistic):
    name = "von-neumann"
    design = TimeSeries(smallest=3, with_ties="the null distribution is conditional on the ties")
    integer = False

    text = Text(
        title="Rank von Neumann test",
        aliases=("bartels", "bartels-rank", "rank-von-neumann", "rvn"),
        symbol="RVN",
        summary="12Σ(rᵢ₊₁ − rᵢ)²/(n³ − n)",
        definition=(
            "Rank the n observations of a sequence, and keep them in their order. With d the difference between the "
            "ranks of two neighbours, RVN = 12Σd²/(n³ − n). It is near 2 for a random sequence, and small if "
            "neighbours are alike."
        ),
        notation=(
            "Rank the n observations of a sequence, and let rᵢ be the rank of the ith. RVN is near 2 for a random "
            "sequence, and small if neighbours are alike."
        ),
        formulas=('"RVN" = 12/(n^3 - n) sum_(i=1)^(n-1) (r_(i+1) - r_i)^2',),
        known_as=("Bartels' test", "Von Neumann's ratio of ranks", "Serial correlation of ranks"),
        place=3,
        premises=RANDOM_ORDER,
        ties=(
            f"{MID_RANKS} Divide Σd² by the sum of the squares of those ranks about their mean, in place of "
            "(n³ − n)/12. With many ties the table is only rough."
        ),
        source="von Neumann (1941); Bartels (1982)",
        use="Is a series random, or are neighbouring values correlated?",
        hypotheses={
            TWO_SIDED: "neighbouring values are correlated",
            LESS: "neighbouring values are alike (a trend, or positive serial correlation)",
            GREATER: "neighbouring values are unlike (negative serial correlation)",
        },
        limit=f"exact to n = {_EXACT_TO}, and approximate to {_TABULATED}",
        large_sample="RVN is nearly normal, with mean 2 and variance 4(n − 2)(5n² − 2n − 9)/(5n(n + 1)(n − 1)²).",
        approximated=(
            f"Past n = {_EXACT_TO} the entries are approximate, from a series on the first {_ORDER} exact moments. "
            f"Tried at n = {_EXACT_TO}, the series is within 0.2% of every tail from .0005 up."
        ),
    )
    extent = Extent(
        shipped=_TABULATED,
        most=_TABULATED,
        exact_to=_EXACT_TO,
        memory=lambda largest: 2e4 * 2 ** min(largest, _EXACT_TO),
    )
    layout = Layout(
        printed=_TABULATED, book=50, example=(12,), example_data=slow_waves, example_alternative=TWO_SIDED, places=3
    )

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _TABULATED

    def null(self, case: Case) -> Null:
        (n,) = case.sizes
        lattice = Scale(0, 12, n**3 - n)

        def series(continuity: bool) -> Law:
            return laws.moment_series.MomentSeries(_exact_moments(n), lattice, continuity, origin=2, unit=2)

        return Null(
            route=lambda _: laws.weighted_paths.successive_differences(np.arange(n), np.ones(n, np.int64), lattice),
            support=(0, 4),
            lattice=lattice,
            moments=lambda: (Fraction(2), _variance(n, *rank_power_sums(n))),
            approximation=series if n >= _EXACT_TO else None,
            series=series if n >= _EXACT_TO else None,
            large=True,
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        if data.degenerate:
            return Finding()
        pooled = self.design.ranked(data)
        z = standardised(value, 2, _variance(pooled.size, *pooled.power_sums()))
        return Finding(Effect("serial correlation of the ranks", float(1 - value / 2), "*r*"), z)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        pooled = self.design.ranked(data)
        n, doubled, squares = pooled.size, pooled.doubled[pooled.codes[0]], pooled.power_sums()[0]
        steps = np.diff(doubled).tolist()
        total = Fraction(sum(step**2 for step in steps), 4)
        columns: list[tuple[str, Any]] = [
            ("value", data.to_digits()[0].floats),
            ("rank", map(half, doubled)),
            ("d", ["", *map(half, steps)]),
        ]
        working = Working.of("Rank the values, and take from each rank the one before.", n, columns)
        working = working.then(added("Σd²", (half(step) ** 2 for step in steps), total))
        if pooled.tied:
            spread = f"The squares of the ranks about their mean add up to {figure(squares)}"
            return working.ending(spread, f"RVN = {figure(total)}/{figure(squares)} {outcome(total / squares)}")
        return working.ending(f"RVN = 12Σd²/(n³ − n) = 12 × {total}/({n}³ − {n}) {outcome(total / squares)}")

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.ranked(data)
        case, doubled = Case(pooled.sizes), pooled.doubled[pooled.codes[0]]
        if data.degenerate:
            return Observed([2], case)
        squares, steps = pooled.power_sums()[0], np.diff(doubled).astype(object)
        null = _given_ties(pooled) if pooled.tied else self.limited(case)
        value = _lattice(squares).value(int(steps @ steps))
        return Observed([value], case, null._replace(sampler=lambda: _sampler(np.sort(doubled), squares)))


STATISTIC = VonNeumann()
