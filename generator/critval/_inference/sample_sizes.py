"""Questions that come before the data: which order statistics bound a quantile, and how large a sample must be."""

from __future__ import annotations

from dataclasses import dataclass

from .._common.decimals import coverage_text, percent, plain
from .._common.inputs import Written, probability, proportion
from .._common.progress import doing
from .._statistics.ks_one_sample import smallest_size
from .critical_values import critical
from .intervals import ranks_of
from .question import Answer


@dataclass(frozen=True)
class QuantileRanks(Answer):
    """The order statistics that enclose a quantile.

    Attributes
    ----------
    n : int
        The number of observations.
    q : float
        Which quantile.
    confidence : float
        The confidence asked for.
    lower, upper : int or None
        The interval runs from the `lower`th smallest observation to the `upper`th. None is no limit on that side.
    coverage : float
        The true coverage, for any continuous population.
    method : str
        Always ``"exact"``.

    Examples
    --------
    >>> print(critval.quantile_ranks(20))
    From order statistic 6 to order statistic 15 (coverage 0.9586, exact)
    95% interval for the 0.5 quantile, n = 20.
    """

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
            f"From {start} to {end} (coverage {coverage_text(self.coverage)}, {self.method})",
            f"{percent(self.confidence)} interval for the {plain(self.q)} quantile, n = {self.n:,}.",
        ]


@doing("finding the ranks")
def quantile_ranks(n: int, q: Written = 0.5, confidence: Written = 0.95) -> QuantileRanks:
    """Find which order statistics bound a quantile.

    Parameters
    ----------
    n : int
        The number of observations.
    q : float, Fraction or str, default 0.5
        Which quantile; the default is the median.
    confidence : float, Fraction or str, default 0.95
        Each end misses with at most half of 1 − `confidence`.

    Returns
    -------
    QuantileRanks
        The two ranks and their true coverage.

    Examples
    --------
    >>> ranks = critval.quantile_ranks(50, q=0.25, confidence=0.9)
    >>> ranks.lower, ranks.upper
    (8, 19)
    """
    share, level = proportion(q, "q"), probability(confidence, "confidence")
    rule = critical("binomial", n, 1 - level, p=share)
    return QuantileRanks(rule.sizes[0], float(share), float(level), *ranks_of(rule), 1 - (rule.attained or 0))


@doing("finding the sample size")
def ks_sample_size(error: Written, confidence: Written = 0.95) -> int:
    """Find how many observations estimate a distribution function to within an error everywhere.

    Parameters
    ----------
    error : float, Fraction or str
        The largest distance allowed between the empirical distribution function and the true one.
    confidence : float, Fraction or str, default 0.95
        The least chance of staying within it.

    Returns
    -------
    int
        The smallest such sample size, from the exact distribution of the Kolmogorov-Smirnov statistic.

    Examples
    --------
    >>> critval.ks_sample_size(0.25, confidence=0.98)
    36
    """
    return smallest_size(probability(error, "error"), 1 - probability(confidence, "confidence"))
