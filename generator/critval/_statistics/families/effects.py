"""The effect sizes, tie-corrected z and directions that the statistics report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ... import _laws as laws
from ..._common.inputs import Number
from ..._laws.base import IDENTITY
from ..._samples.data import Data
from ..._samples.pooled import Pooled
from ..findings import Effect, Finding, by_sign, extremes, standardised


def _tie_term(counts: NDArray[np.int64]) -> int:
    """Σ(t³ − t) over the ties."""
    sizes, times = np.unique(counts[counts > 1], return_counts=True)
    return sum((t**3 - t) * k for t, k in zip(sizes.tolist(), times.tolist(), strict=True))


def larger(lean: Number, data: Data) -> str:
    """The first sample against the second, or against the hypothesised median."""
    first, second = "{0}", "{1}"
    if len(data.kept) == 1:
        second = "{mu}"
    elif data.mu(data.unit.of_differences()):
        first = "{0}, less {mu},"
    how = by_sign(lean, "larger", "smaller", "neither larger nor smaller")
    return f"{first} tends to be {how} than {second}"


def of_two_samples(data: Data, u: Number, m: int, n: int) -> Finding:
    """From Mann and Whitney's U, with the rank-biserial correlation of Cureton (1956)."""
    size, share = m + n, Fraction(u) / (m * n)
    variance = Fraction(m * n, 12) * (size + 1 - Fraction(_tie_term(data.ties[0]), size * (size - 1)))
    r = float(2 * share - 1)
    effect = Effect("rank-biserial r", r, "rank-biserial *r*", superiority=float(share))
    return Finding(effect, standardised(u, Fraction(m * n, 2), variance), larger(r, data), "shift")


def of_signed_ranks(data: Data, positive: Number, n: int) -> Finding:
    """The positive ranks' share of the total, less the negative ranks' (Kerby 2014)."""
    if not n:
        return Finding(interval="walsh")
    # Zeros that were not dropped have the lowest ranks.
    zeros = data.kept[0].size - n - data.zeros_dropped
    total = Fraction(n * (n + 1), 2) + n * zeros
    below, up_to_top = (Fraction(k * (k + 1) * (2 * k + 1), 6) for k in (zeros, zeros + n))
    variance = (up_to_top - below - Fraction(_tie_term(data.ties[0]), 12)) / 4
    r = float(2 * Fraction(positive) / total - 1)
    effect = Effect("matched-pairs rank-biserial r", r, "rank-biserial *r*")
    return Finding(effect, standardised(positive, total / 2, variance), larger(r, data), "walsh")


def of_signs(data: Data, above: int, n: int) -> Finding:
    """The share of positive differences, less a half (Cohen 1988)."""
    if not n:
        return Finding(interval="quantile")
    g = float(Fraction(above, n) - Fraction(1, 2))
    z = standardised(above, Fraction(n, 2), Fraction(n, 4))
    return Finding(Effect("Cohen's g", g, "Cohen's *g*"), z, larger(g, data), "quantile")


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


def _trend(lean: Number, step: str) -> str:
    return f"the values tend {by_sign(lean, 'to rise', 'to fall', 'neither to rise nor to fall')} from {step} to {step}"


def of_trend_in_blocks(doubled: NDArray[np.int64]) -> Finding:
    """Page's L, standardised given each block's ties."""
    k = doubled.shape[1]
    centred = doubled - k - 1
    excess = Fraction(sum(place * total for place, total in enumerate(centred.sum(axis=0).tolist())), 2)
    variance = Fraction(k * (k + 1) * int((centred**2).sum()), 48)
    return Finding(z=standardised(excess, 0, variance), direction=_trend(excess, "treatment"))


def _variance_of_score(x: NDArray[np.int64], y: NDArray[np.int64]) -> Fraction:
    return laws.concordance.Concordance(x, y, IDENTITY).moments()[1]


def of_trend(data: Data, j: Number, sizes: Sequence[int], pairs: int) -> Finding:
    """Somers' (1962) d: the share of pairs from different groups that rise, less the share that fall."""
    score = 2 * Fraction(j) - pairs
    z = None if data.flat else standardised(score, 0, _variance_of_score(np.array(sizes), data.ties[0]))
    return Finding(Effect("Somers' d", float(score / pairs), "Somers' *d*"), z, _trend(score, "group"))


def of_correlation(name: str, value: Number, z: float | None) -> Finding:
    how = by_sign(value, "to rise", "to fall", "neither to rise nor to fall")
    return Finding(Effect(name, float(value), None), z, f"{{1}} tends {how} as {{0}} rises")


def of_tau(data: Data, tau: Number) -> Finding:
    x, y = data.ties
    score = float(tau) * math.sqrt(laws.concordance.untied_pairs(x) * laws.concordance.untied_pairs(y))
    return of_correlation("Kendall's tau-b", tau, standardised(score, 0, _variance_of_score(x, y)))


def of_odds(first: int, second: int, z: float | None, kind: str) -> Finding:
    """An odds ratio of first/second."""
    if not (first or second):
        return Finding()
    effect = Effect("odds ratio", first / second if second else math.inf, "*OR*", bounded=False)
    how = by_sign(first - second, "more common in {0} than", "less common in {0} than", "as common in {0} as")
    return Finding(effect, z, f"success is {how} in {{1}}", kind)


def of_cells(pearson: Number, n: int) -> Finding:
    """w = √(X²/n) (Cohen 1988)."""
    return Finding(Effect("Cohen's w", math.sqrt(pearson / n), "Cohen's *w*", bounded=False))
