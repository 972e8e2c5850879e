"""What a statistic says about data beyond its p-value: an effect size, z and a direction. All is found on demand."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._common.words import counted, either
from .._samples.observations import Observations
from .._samples.pooled import Pooled

# ---- What a statistic says about data, beyond its p-value. None of it is worked out until it is asked for


class Effect(NamedTuple):
    name: str
    size: float
    #: Its name in a report, with italics between asterisks. None if it is the statistic itself.
    label: str | None
    #: Whether it cannot pass 1, and so is reported without a leading zero.
    bounded: bool = True
    #: The chance that a value of the first sample exceeds one of the second, a tie counting a half.
    superiority: float | None = None


class Comparatives(NamedTuple):
    """What stands for {how} in a clause that compares."""

    greater: str
    less: str
    #: For the two-sided alternative, and for data that lean neither way.
    either: str
    neither: str

    def seen(self, clause: str, lean: Number) -> str:
        if lean == 0:
            return clause.replace("{how}", self.neither)
        return clause.replace("{how}", self.greater if lean > 0 else self.less)

    def claims(self, clause: str) -> dict[str, str]:
        words = {GREATER: self.greater, LESS: self.less, TWO_SIDED: self.either}
        return {alternative: clause.replace("{how}", how) for alternative, how in words.items()}


LARGER = Comparatives("larger", "smaller", "larger or smaller", "neither larger nor smaller")
WIDER = Comparatives(
    "more spread out", "less spread out", "either more or less spread out", "neither more nor less spread out"
)
ABOVE = Comparatives("is above", "is below", "differs from", "is equal to")
RISE = Comparatives("to rise", "to fall", "to rise or to fall", "neither to rise nor to fall")


class Finding(NamedTuple):
    effect: Effect | None = None
    z: float | None = None
    #: Which way the data lean, as a clause. {0} stands for the first sample's name, and so on.
    direction: str | None = None
    #: The kind of interval that inverts the test.
    interval: str | None = None
    #: The degrees of freedom that are reported with the statistic.
    freedom: int | None = None
    #: Each alternative as a clause that names the samples, as `direction` does. Without it the table's words serve.
    claims: Mapping[str, str] = {}
    #: What a report must say of how the test was run, in a few words.
    remark: str | None = None

    def leaning(self, lean: Number, ways: Comparatives, clause: str) -> Finding:
        """With one clause for both the direction and the claims."""
        return self._replace(direction=ways.seen(clause, lean), claims=ways.claims(clause))


def standardised(value: Number, mean: Number, variance: Number) -> float | None:
    """None where the statistic cannot vary."""
    return float(Fraction(value) - Fraction(mean)) / math.sqrt(variance) if variance > 0 else None


def extremes(values: Sequence[Number], measure: str) -> str:
    """Which samples have the highest and the lowest of these values."""
    if max(values) == min(values):
        return f"every sample has the same {measure}"

    def holders(value: Number) -> str:
        places = [f"{{{place}}}" for place, each in enumerate(values) if each == value]
        return either(places, "and") if len(places) <= 3 else f"{len(places):,} samples"

    if len(values) == 2:
        return f"the {measure} is higher in {holders(max(values))} than in {holders(min(values))}"
    return f"the {measure} is highest in {holders(max(values))}, and lowest in {holders(min(values))}"


# ---- The effect sizes, tie-corrected z and directions that the statistics report


def _tie_term(counts: NDArray[np.int64]) -> int:
    """Σ(t³ − t) over the ties."""
    sizes, times = np.unique(counts[counts > 1], return_counts=True)
    return sum((t**3 - t) * k for t, k in zip(sizes.tolist(), times.tolist(), strict=True))


def first_sample(data: Observations) -> str:
    """How a clause names the first of two samples, from which a shift may have been taken."""
    return "{0}, less {mu}," if data.shift else "{0}"


def tending(data: Observations) -> str:
    """A clause that holds the first sample against the second, or against the hypothesised median."""
    if len(data.kept) == 1:
        return "{0} tends to be {how} than {mu}"
    return first_sample(data) + " tends to be {how} than {1}"


def _zeros_dropped(data: Observations) -> str | None:
    return f"{counted(data.zeros_dropped, 'zero difference')} dropped" if data.zeros_dropped else None


def of_two_samples(data: Observations, u: Number, m: int, n: int) -> Finding:
    """From Mann and Whitney's U, with the rank-biserial correlation of Cureton (1956)."""
    size, share = m + n, Fraction(u) / (m * n)
    variance = Fraction(m * n, 12) * (size + 1 - Fraction(_tie_term(data.ties[0]), size * (size - 1)))
    r = float(2 * share - 1)
    effect = Effect("rank-biserial r", r, "rank-biserial *r*", superiority=float(share))
    z = standardised(u, Fraction(m * n, 2), variance)
    return Finding(effect, z, interval="shift").leaning(r, LARGER, tending(data))


def of_signed_ranks(data: Observations, positive: Number, n: int) -> Finding:
    """The positive ranks' share of the total, less the negative ranks' (Kerby 2014)."""
    if not n:
        return Finding(interval="walsh", claims=LARGER.claims(tending(data)), remark=_zeros_dropped(data))
    # Zeros that were not dropped have the lowest ranks.
    zeros = data.kept[0].size - n - data.zeros_dropped
    total = Fraction(n * (n + 1), 2) + n * zeros
    below, up_to_top = (Fraction(k * (k + 1) * (2 * k + 1), 6) for k in (zeros, zeros + n))
    variance = (up_to_top - below - Fraction(_tie_term(data.ties[0]), 12)) / 4
    r = float(2 * Fraction(positive) / total - 1)
    effect = Effect("matched-pairs rank-biserial r", r, "rank-biserial *r*")
    z = standardised(positive, total / 2, variance)
    remark = f"{counted(zeros, 'zero difference')} ranked by Pratt's method" if zeros else _zeros_dropped(data)
    return Finding(effect, z, interval="walsh", remark=remark).leaning(r, LARGER, tending(data))


def of_signs(data: Observations, above: int, n: int) -> Finding:
    """The share of positive differences, less a half (Cohen 1988)."""
    if not n:
        return Finding(interval="quantile", claims=LARGER.claims(tending(data)), remark=_zeros_dropped(data))
    g = float(Fraction(above, n) - Fraction(1, 2))
    effect, z = Effect("Cohen's g", g, "Cohen's *g*"), standardised(above, Fraction(n, 2), Fraction(n, 4))
    return Finding(effect, z, interval="quantile", remark=_zeros_dropped(data)).leaning(g, LARGER, tending(data))


def of_groups(pooled: Pooled) -> Finding:
    """ε² = H/(N − 1), the share of the ranks' variance that lies between the groups."""
    size = pooled.size
    squares = Fraction(size**3 - size - _tie_term(pooled.counts), 3)
    if not squares:
        return Finding()
    centred = pooled.doubled - size - 1
    means = [Fraction(pooled.total(centred, group), n) for group, n in enumerate(pooled.sizes)]
    between = math.fsum(float(n * mean**2 / squares) for n, mean in zip(pooled.sizes, means, strict=True))
    return Finding(Effect("epsilon-squared", between, "ε²"), direction=extremes(means, "mean rank"))


def of_blocks(doubled: NDArray[np.int64]) -> Finding:
    """Kendall's W, corrected for ties, from twice the ranks within the blocks."""
    b, k = doubled.shape
    centred = doubled - k - 1
    totals, squares = centred.sum(axis=0).tolist(), int((centred**2).sum())
    if not squares:
        return Finding()
    effect = Effect("Kendall's W", sum(total**2 for total in totals) / (b * squares), "Kendall's *W*")
    return Finding(effect, direction=extremes(totals, "mean rank"))


def of_trend_in_blocks(doubled: NDArray[np.int64]) -> Finding:
    """Page's L, standardised given each block's ties."""
    k = doubled.shape[1]
    centred = doubled - k - 1
    excess = Fraction(sum(place * total for place, total in enumerate(centred.sum(axis=0).tolist())), 2)
    variance = Fraction(k * (k + 1) * int((centred**2).sum()), 48)
    clause = "the values tend {how} from treatment to treatment"
    return Finding(z=standardised(excess, 0, variance)).leaning(excess, RISE, clause)


def of_trend(data: Observations, j: Number, sizes: Sequence[int], pairs: int) -> Finding:
    """Somers' (1962) d: the share of pairs from different groups that rise, less the share that fall."""
    score = 2 * Fraction(j) - pairs
    z = (
        None
        if data.degenerate
        else standardised(score, 0, laws.concordance.variance_of_score(np.array(sizes), data.ties[0]))
    )
    effect = Effect("Somers' d", float(score / pairs), "Somers' *d*")
    return Finding(effect, z).leaning(score, RISE, "the values tend {how} from group to group")


def of_correlation(name: str, value: Number, z: float | None) -> Finding:
    clause = "{1} tends {how} as {0} rises"
    claims = RISE.claims(clause) | {TWO_SIDED: "{0} and {1} are associated"}
    return Finding(Effect(name, float(value), None), z, direction=RISE.seen(clause, value), claims=claims)


def of_tau(data: Observations, tau: Number) -> Finding:
    x, y = data.ties
    score = float(tau) * math.sqrt(laws.concordance.untied_pairs(x) * laws.concordance.untied_pairs(y))
    return of_correlation("Kendall's tau-b", tau, standardised(score, 0, laws.concordance.variance_of_score(x, y)))


def of_odds(first: int, second: int, z: float | None, kind: str) -> Finding:
    """An odds ratio of first/second."""
    claims = ABOVE.claims("the chance of success in {0} {how} that in {1}")
    if not (first or second):
        return Finding(claims=claims)
    effect = Effect("odds ratio", first / second if second else math.inf, "*OR*", bounded=False)
    direction = ABOVE.seen("the share of successes in {0} {how} that in {1}", first - second)
    return Finding(effect, z, direction=direction, interval=kind, claims=claims)


def of_cells(pearson: Number, n: int) -> Finding:
    """w = √(X²/n) (Cohen 1988)."""
    return Finding(Effect("Cohen's w", math.sqrt(pearson / n), "Cohen's *w*", bounded=False))
