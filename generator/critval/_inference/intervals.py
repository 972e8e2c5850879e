"""Confidence intervals and bands from inverting the tests, each with the coverage that it attains."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._common.decimals import plain, significant
from .._common.inputs import HALF, Exact, Written, choice, probability, proportion, simplest
from .._designs import Design, Differences, OneSample, TwoSamples
from .._errors import CritvalError
from .._samples.data import Data
from .._samples.selection import kth_sum
from .answer import Answer, value_text
from .lookup import critical
from .results import Rule

KINDS = ("quantile", "walsh", "shift", "median-shift", "ks-band")
_ALIASES = {
    "median": "quantile", "sign": "quantile", "signed-rank": "walsh", "hodges-lehmann": "shift",
    "mann-whitney": "shift", "rank-sum": "shift", "band": "ks-band", "ks": "ks-band", "ks-one-sample": "ks-band",
}  # fmt: skip


@dataclass(frozen=True)
class Interval(Answer):
    """A confidence interval, from `lower` to `upper`, both included.

    Attributes
    ----------
    kind : str
        As in `interval`.
    target : str
        What is estimated, in words.
    lower, upper : int, Fraction or None
        None is no limit on that side: the samples are too small for one.
    estimate : int or Fraction
        The point estimate that goes with the interval.
    confidence : float
        The confidence asked for.
    coverage : float
        The true coverage for continuous data. With ties it is at least this.
    method : str
        How the coverage was found.
    sizes : tuple of int
        The sample sizes that were used.
    dropped : int
        Observations, or pairs, that were missing.

    Examples
    --------
    >>> print(critval.interval("median", [3, 9, 4, 7, 12, 5, 8]))
    3 to 12 (coverage 0.9844, exact)
    95% interval for the median; estimate 7.
    From 7 observations.
    """

    kind: str
    target: str
    lower: Exact | None
    upper: Exact | None
    estimate: Exact
    confidence: float
    coverage: float
    method: str
    sizes: tuple[int, ...]
    dropped: int

    def _lines(self) -> list[str]:
        lower, upper = (
            ("−∞" if self.lower is None else plain(self.lower)),
            ("∞" if self.upper is None else plain(self.upper)),
        )
        answer = f"{lower} to {upper} (coverage {significant(self.coverage, 4)}, {self.method})"
        about = f"{self.confidence * 100:g}% interval for {self.target}; estimate {value_text(self.estimate)}."
        return [answer, about, _used(self.sizes, self.dropped)]


@dataclass(frozen=True)
class Band(Answer):
    """A confidence band for a distribution function.

    From each of `values` up to the next, the function lies between `lower` and `upper`. Below the first value it
    lies between 0 and `width`.

    Attributes
    ----------
    values : tuple of float
        The distinct observations, ascending.
    empirical, lower, upper : tuple of float
        The empirical distribution function and the band, at each value.
    width : float
        How far the band reaches on each side.
    kind, confidence, coverage, method, sizes, dropped
        As in `Interval`.

    Examples
    --------
    >>> band = critval.interval("ks-band", range(20))
    >>> round(band.width, 4), band.empirical[:2]
    (0.2941, (0.05, 0.1))
    """

    kind: str
    values: tuple[float, ...]
    empirical: tuple[float, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    width: float
    confidence: float
    coverage: float
    method: str
    sizes: tuple[int, ...]
    dropped: int

    def _lines(self) -> list[str]:
        answer = (
            f"Empirical distribution function ± {self.width:.5f} (coverage {significant(self.coverage, 4)}, "
            f"{self.method})"
        )
        return [answer, _used(self.sizes, self.dropped)]


def _used(sizes: tuple[int, ...], dropped: int) -> str:
    return f"From {' and '.join(f'{size:,}' for size in sizes)} observations" + (
        f"; {dropped:,} dropped as missing." if dropped else "."
    )


def design_of(kind: str) -> Design:
    """The design of the data that an interval takes."""
    designs = {"quantile": Differences(), "walsh": Differences(), "ks-band": OneSample()}
    return designs.get(choice(kind, "the kind of interval", KINDS, _ALIASES), TwoSamples())


def ranks_of(rule: Rule) -> tuple[int | None, int | None]:
    """The order statistics at which a count of values below the parameter enters each rejection region."""
    return None if rule.lower is None else int(rule.lower) + 1, None if rule.upper is None else int(rule.upper)


def _limits(
    rule: Rule, kth: Callable[[int], Fraction], total: int, q: Fraction = HALF
) -> tuple[Fraction | None, Fraction | None, Fraction]:
    lower, upper = (None if rank is None else kth(rank) for rank in ranks_of(rule))
    rank = math.ceil(q * total)
    return lower, upper, (kth(rank) + kth(rank + 1)) / 2 if rank == q * total else kth(rank)


def _band(data: Data, alpha: Fraction) -> Band:
    sample = OneSample().ascending(data)
    rule = critical("ks-one-sample", len(sample), alpha)
    values, counts = np.unique(sample, return_counts=True)
    empirical, width = np.cumsum(counts) / len(sample), float(rule.upper or 1)
    return Band(
        kind="ks-band",
        values=tuple(values.tolist()),
        empirical=tuple(empirical.tolist()),
        lower=tuple((empirical - width).clip(0, 1).tolist()),
        upper=tuple((empirical + width).clip(0, 1).tolist()),
        width=width,
        confidence=float(1 - alpha),
        coverage=float(1 - alpha),
        method=rule.method,
        sizes=rule.sizes,
        dropped=data.dropped,
    )


def interval(kind: str, *samples: Any, confidence: Written = 0.95, q: Written | None = None) -> Interval | Band:
    """Find a distribution-free confidence interval, by inverting an exact test.

    Parameters
    ----------
    kind : str
        ``"quantile"`` or ``"median"``
            For a quantile of one sample, or of the differences of two paired ones. It inverts the sign test.
        ``"walsh"``
            For the centre of one symmetric sample, or of paired differences. It inverts the signed-rank test.
        ``"shift"``
            Hodges and Lehmann's, for the first of two samples minus the second. It inverts the Mann-Whitney test.
        ``"median-shift"``
            For the same, from the median test.
        ``"ks-band"``
            For the whole distribution function of one sample.
    *samples : sequence
        Lists, NumPy arrays or pandas Series. Missing values are dropped and counted.
    confidence : float, Fraction or str, default 0.95
        The least coverage.
    q : float, Fraction or str, default 0.5
        Which quantile, for ``"quantile"``.

    Returns
    -------
    Interval or Band
        A `Band` for ``"ks-band"``. Each has the coverage that it truly attains.

    Examples
    --------
    >>> found = critval.interval("shift", [12, 15, 17, 19, 22], [8, 9, 11, 14, 16], confidence=0.9)
    >>> found.lower, found.estimate, found.upper, round(found.coverage, 3)
    (1, 6, 10, 0.905)
    """
    kind = choice(kind, "the kind of interval", KINDS, _ALIASES)
    alpha, data = 1 - probability(confidence, "confidence"), Data(f"the {kind} interval", samples)
    if q is not None and kind != "quantile":
        raise CritvalError(f"the {kind} interval takes no q")
    if kind == "ks-band":
        return _band(data, alpha)
    if kind in ("quantile", "walsh"):
        values, unit = Differences().centred(data)
        x, of = np.sort(values), " of first minus second" if len(samples) == 2 else ""
        if kind == "quantile":
            share = HALF if q is None else proportion(q, "q")
            target = "the median" + of if share == HALF else f"the {plain(share)} quantile{of}"
            rule = critical("binomial", len(x), alpha, p=share)
            limits = _limits(rule, lambda k: Fraction(int(x[k - 1]), unit), len(x), share)
        else:
            target, rule, n = f"the centre of symmetry{of}", critical("signed-rank", len(x), alpha), len(x)
            limits = _limits(rule, lambda k: Fraction(kth_sum(x, x, np.arange(n), k), 2 * unit), n * (n + 1) // 2)
    else:
        data.count_samples(2)
        values_of, unit = data.on_one_grid()
        x, y = map(np.sort, values_of)
        target, sizes = "the shift of the first sample from the second", (len(x), len(y))
        if kind == "shift":
            rule = critical("mann-whitney", sizes, alpha)
            (rows, columns), starts = sorted((x, -y[::-1]), key=len), np.zeros(min(sizes), np.int64)
            limits = _limits(rule, lambda k: Fraction(kth_sum(rows, columns, starts, k), unit), len(x) * len(y))
        else:
            # The vth x, less the shift, is among the t smallest just when it is below the (t + 1 − v)th y.
            rule, t = critical("median", sizes, alpha), sum(sizes) // 2
            lower, upper = (None if v is None else Fraction(int(x[v - 1] - y[t - v]), unit) for v in ranks_of(rule))
            middles = [int(z[len(z) // 2] + z[(len(z) - 1) // 2]) for z in (x, y)]
            limits = lower, upper, Fraction(middles[0] - middles[1], 2 * unit)
    lowest, highest = (None if limit is None else simplest(limit) for limit in limits[:2])
    return Interval(
        kind=kind,
        target=target,
        lower=lowest,
        upper=highest,
        estimate=simplest(limits[2]),
        confidence=float(1 - alpha),
        coverage=1 - (rule.attained or 0),
        method=rule.method,
        sizes=rule.sizes,
        dropped=data.dropped,
    )
