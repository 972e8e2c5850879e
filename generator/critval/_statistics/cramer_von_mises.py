"""The two-sample Cramér-von Mises statistic."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import Number
from .._designs.independent import TwoSamples
from .._designs.working import Working, added, outcome, term
from .._laws.base import Law
from .._laws.null import ENOUGH, Null
from .._samples.observations import Observations
from .base import Case, Observed, Statistic
from .records import ANY_DIFFERENCE, SAME_POPULATION, Extent, Layout, Text
from .tails import LARGE_ONLY

if TYPE_CHECKING:
    from .._laws.simulated import Sampler

_MOST_PAIRS, _LARGEST, _LARGEST_EQUAL = 2500, 500, 150
_ROUGH = "With ties, the limiting curve is fitted to the statistic's mean and variance; with few values it is rough."


def _gaps(tallies: NDArray[Any], ties: NDArray[Any], m: int) -> NDArray[Any]:
    """mn(F − G) after each distinct value, from the first sample's tallies."""
    return np.cumsum(tallies, axis=-1) * ties.sum() - np.cumsum(ties) * m


def _fitted(mean: Number, variance: Number, notes: tuple[str, ...] = ()) -> Law:
    """The limiting curve, whose mean is 1/6 and variance 1/45, moved and stretched as in Anderson (1962)."""
    unit = math.sqrt(45 * variance)
    curve = laws.approximate.CRAMER_VON_MISES
    return laws.approximate.Approximation(curve, mean - unit / 6, unit, (0, math.inf), notes=notes)


def _fitted_to_ties(ties: NDArray[np.int64]) -> Law:
    """The mean is exact. The variance is that of the squares of a Brownian bridge, at the ends of the ties."""
    size = int(ties.sum())
    shares, ends = ties / size, np.cumsum(ties) / size
    below, above = shares * ends**2, shares * (1 - ends) ** 2
    variance = 2 * float(above @ (2 * np.cumsum(below) - below))
    return _fitted(float(shares @ (ends * (1 - ends))) * size / (size - 1), variance, (_ROUGH,))


def _sampler(sizes: tuple[int, ...], ties: NDArray[np.int64]) -> Sampler:
    (m, n), weights = sizes, ties.astype(float)
    unit = m * n * (m + n) ** 2
    return laws.simulated.urn_draws(ties, m).then(lambda tallies: _gaps(tallies, weights, m) ** 2 @ weights / unit)


class CramerVonMises(Statistic):
    name = "cramer-von-mises"
    design = TwoSamples(symmetric=True)
    tails = LARGE_ONLY
    integer = False

    text = Text(
        title="Two-sample Cramér-von Mises test",
        aliases=("cvm", "cramér-von-mises", "cramervonmises-2samp", "lehmann-rosenblatt"),
        symbol="T",
        summary="T = (mn/N²) Σ(F − G)²",
        definition=(
            "F and G are the empirical distribution functions of the first sample (m values) and the second (n), and "
            "N = m + n. T = (mn/N²) Σ(F − G)², where the sum is over all N values of the two samples."
        ),
        notation=(
            "F and G are the empirical distribution functions of the first sample, of m values, and the second, of n. "
            "They are compared at each of the N = m + n values zᵢ of the two samples."
        ),
        formulas=("T = (m n)/N^2 sum_(i=1)^N [F(z_i) - G(z_i)]^2",),
        known_as=("Cramér-von Mises test, two samples", "Lehmann-Rosenblatt test"),
        place=4,
        premises=SAME_POPULATION,
        ties=(
            "Compare F and G only after all the values of a tie are counted, and take that square once for each of "
            "them. With many ties the table and the rule for large samples are only rough."
        ),
        source="Anderson (1962)",
        use="Do two samples differ in any way, judged over their whole range?",
        hypotheses=ANY_DIFFERENCE,
        limit=f"equal samples of {_LARGEST_EQUAL}; unequal ones of up to {_LARGEST}, with m × n up to {_MOST_PAIRS:,}",
        large_sample="The critical values tend to .347 at α = .1, .461 at .05, .743 at .01 and 1.168 at .001.",
    )
    extent = Extent(shipped=30, most=50, memory=lambda largest: 4 * largest**5)
    layout = Layout(printed=25, book=15, example=(6, 7), places=3)

    def within_limit(self, case: Case) -> bool:
        m, n = sorted(case.sizes)
        return n <= _LARGEST_EQUAL if m == n else m * n <= _MOST_PAIRS and n <= _LARGEST

    def null(self, case: Case) -> Null:
        m, n = case.sizes
        size, pairs = m + n, m * n
        spread = 4 * pairs * size - 3 * (m * m + n * n) - 2 * pairs
        moments = Fraction(size + 1, 6 * size), Fraction((size + 1) * spread, 180 * size**2 * pairs)
        return Null(
            route=lambda _: laws.weighted_paths.squared_gaps(case.sizes, np.ones(size, np.int64)),
            support=(0, Fraction(2 * pairs + 1, 6 * size)),
            moments=lambda: moments,
            approximation=lambda _: _fitted(*moments),
            sampler=lambda: _sampler(case.sizes, np.ones(size, np.int64)),
            large=min(m, n) >= 4 * ENOUGH,
        )

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        (m, n), ties, (first, second) = ranking.pooled.sizes, ranking.pooled.counts, ranking.pooled.tallies
        gaps = _gaps(first, ties, m).tolist()
        columns: list[tuple[str, Any]] = [
            ("value", ranking.values),
            ("F", (f"{count}/{m}" for count in np.cumsum(first))),
            ("G", (f"{count}/{n}" for count in np.cumsum(second))),
            ("d", gaps),
        ]
        caption = f"At each value, F is the share of {names[0]} at or below it, and G that of {names[1]}."
        pairs = list(zip(ties.tolist(), gaps, strict=True))
        total = sum(tie * gap**2 for tie, gap in pairs)
        squares = (f"{tie} × {term(gap)}²" if tie > 1 else f"{term(gap)}²" for tie, gap in pairs)
        value = f"T = Σd²/(mnN²) = {total}/({m} × {n} × {m + n}²) {outcome(Fraction(total, m * n * (m + n) ** 2))}"
        working = Working.of(f"{caption} Let d = mn(F − G).", len(gaps), columns)
        return working.ending(added("Σd²", squares, total), value)

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        (m, n), ties, case = pooled.sizes, pooled.counts, Case(pooled.sizes)
        squares = _gaps(pooled.tallies[0], ties, m).astype(object) ** 2
        value = Fraction(int(squares @ ties.astype(object)), m * n * (m + n) ** 2)
        if not pooled.tied:
            return Observed([value], case)
        null = Null(
            route=lambda _: laws.weighted_paths.squared_gaps(case.sizes, ties).capped(),
            approximation=lambda _: _fitted_to_ties(ties),
            sampler=lambda: _sampler(case.sizes, ties),
        )
        return Observed([value], case, null)


STATISTIC = CramerVonMises()
