"""Confidence intervals and bands from inverting the tests, each with the coverage that it attains."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._decimals import plain, significant
from .._errors import CritvalError
from .._inputs import Exact, Written, choice, probability, simplest
from .._lookup import critical
from .._results import Answer, Rule, value_text
from .._statistics.binomial import HALF, proportion
from .samples import Data
from .selection import kth_sum

KINDS = ("quantile", "walsh", "shift", "median-shift", "ks-band")
_ALIASES = {
    "median": "quantile", "sign": "quantile", "signed-rank": "walsh", "hodges-lehmann": "shift",
    "mann-whitney": "shift", "rank-sum": "shift", "band": "ks-band", "ks": "ks-band", "ks-one-sample": "ks-band",
}  # fmt: skip


@dataclass(frozen=True)
class Interval(Answer):
    """From `lower` to `upper`, both included. None is no limit on that side: the samples are too small for one."""

    kind: str
    #: What is estimated, in words.
    target: str
    lower: Exact | None
    upper: Exact | None
    estimate: Exact
    confidence: float
    #: The true coverage for continuous data. With ties it is at least this.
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
    """From each of `values` up to the next, the distribution function lies between `lower` and `upper`.

    Below the first value it lies between 0 and `width`.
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
    sample = data.continuous()
    rule = critical("ks-one-sample", len(sample), alpha)
    values, counts = np.unique(sample, return_counts=True)
    empirical, width = np.cumsum(counts) / len(sample), float(rule.upper or 1)
    curves = (
        tuple(curve.tolist())
        for curve in (values, empirical, (empirical - width).clip(0, 1), (empirical + width).clip(0, 1))
    )
    return Band("ks-band", *curves, width, float(1 - alpha), float(1 - alpha), rule.method, rule.sizes, data.dropped)  # type: ignore[call-arg, arg-type]


def interval(kind: str, *samples: Any, confidence: Written = 0.95, q: Written | None = None) -> Interval | Band:
    """A distribution-free confidence interval whose coverage is at least `confidence`.

    `quantile` (or `median`) and `walsh` take one sample, or two paired; `shift` (Hodges and Lehmann's) and
    `median-shift` take two, and estimate first minus second; `ks-band` takes one and gives a `Band`.
    """
    kind = choice(kind, "the kind of interval", KINDS, _ALIASES)
    alpha, data = 1 - probability(confidence, "confidence"), Data(f"the {kind} interval", samples)
    if q is not None and kind != "quantile":
        raise CritvalError(f"the {kind} interval takes no q")
    if kind == "ks-band":
        return _band(data, alpha)
    if kind in ("quantile", "walsh"):
        values, unit = data.centred()
        x, of = np.sort(values), " of first minus second" * (len(samples) == 2)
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
    coverage = 1 - (rule.attained or 0)
    return Interval(
        kind,
        target,
        lowest,
        highest,
        simplest(limits[2]),
        float(1 - alpha),
        coverage,
        rule.method,
        rule.sizes,
        data.dropped,
    )
