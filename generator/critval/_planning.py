"""Questions that come before the data: which order statistics bound a quantile, and how large a sample must be."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction

from ._data.intervals import ranks_of
from ._decimals import plain, significant
from ._errors import LimitError
from ._inputs import Written, probability
from ._laws.base import HIGH
from ._lookup import critical
from ._results import Answer
from ._statistics import STATISTICS
from ._statistics.base import Case
from ._statistics.binomial import proportion


@dataclass(frozen=True)
class QuantileRanks(Answer):
    """The `lower`th and `upper`th smallest of n observations enclose the q quantile. None is no limit on that side."""

    n: int
    q: float
    confidence: float
    lower: int | None
    upper: int | None
    coverage: float
    method: str = "exact"

    def _lines(self) -> list[str]:
        start = "no lower limit" if self.lower is None else f"order statistic {self.lower:,}"
        end = "no upper limit" if self.upper is None else f"order statistic {self.upper:,}"
        return [
            f"From {start} to {end} (coverage {significant(self.coverage, 4)}, {self.method})",
            f"{self.confidence * 100:g}% interval for the {plain(self.q)} quantile, n = {self.n:,}.",
        ]


def quantile_ranks(n: int, q: Written = 0.5, confidence: Written = 0.95) -> QuantileRanks:
    """The ranks of the order statistics that bound a quantile, missing on each side with at most half the risk."""
    share, level = proportion(q, "q"), probability(confidence, "confidence")
    rule = critical("binomial", n, 1 - level, p=share)
    return QuantileRanks(rule.sizes[0], float(share), float(level), *ranks_of(rule), 1 - (rule.attained or 0))


def ks_sample_size(error: Written, confidence: Written = 0.95) -> int:
    """The smallest n for which the empirical distribution function is within `error` of the true one everywhere."""
    distance, alpha = probability(error, "error"), 1 - probability(confidence, "confidence")
    statistic = STATISTICS["ks-one-sample"]
    # This many always suffice (Massart 1990), and the answer is seldom more than 1/error below it.
    enough = math.ceil(Fraction(math.log(2 * alpha.denominator) - math.log(alpha.numerator)) / (2 * distance**2)) + 1
    if not statistic.within_limit(Case((enough,))):
        raise LimitError(f"the sample size would be past the limit of ks-one-sample ({statistic.limit})")

    def suffices(n: int) -> bool:
        return float(statistic.law(Case((n,))).tail(HIGH, distance)) <= alpha * (1 + 1e-12)

    near = max(1, enough - math.ceil(1 / distance) - 2)
    return bisect_left(range(enough), True, lo=1 if suffices(near) else near, key=suffices)
