"""Confidence intervals and bands, each with the coverage that it attains."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from .._common.decimals import coverage_text, percent, plain
from .._common.inputs import (
    ALTERNATIVES,
    GREATER,
    HALF,
    LESS,
    TWO_SIDED,
    Number,
    Written,
    choice,
    probability,
    proportion,
    simplest,
)
from .._common.progress import doing
from .._designs.base import Design
from .._designs.independent import TwoSamples
from .._designs.one_sample import OneSample
from .._designs.pairs import Differences
from .._errors import CritvalError, LimitError
from .._samples.frames import Named, from_frame
from .._samples.numbers import Gridded, exact_differences, shifted
from .._samples.observations import Data, Observations, Options, Reader
from .._samples.units import CATEGORIES, DATES, Unit
from .critical_values import critical
from .keywords import Alternative
from .question import Answer, value_text
from .rule import Rule

# ---- What `interval` returns

#: The kinds of interval that come from counts of outcomes.
PROPORTION, ODDS_RATIO, PAIRED_ODDS_RATIO = OF_COUNTS = ("proportion", "odds-ratio", "paired-odds-ratio")


@dataclass(frozen=True)
class Interval(Answer):
    """A confidence interval, from `lower` to `upper`, both included.

    Attributes
    ----------
    kind : str
        As in `interval`; or, from a test's result, ``"proportion"``, ``"odds-ratio"`` or ``"paired-odds-ratio"``.
        Those three have floats for limits, and a coverage of at least `coverage`.
    target : str
        What is estimated, in words.
    lower, upper : int, Fraction or None
        None is no limit on that side: the interval is one-sided, the samples are too small, or values are infinite.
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
    alternative : str
        As in `interval`.
    unit : str or None
        What the limits and the estimate count, such as ``"seconds"``. None for plain numbers.
    labels : tuple or None
        For dates and ordered categories, the lower limit, the estimate and the upper limit as text.

    Examples
    --------
    >>> print(critval.interval("median", [3, 9, 4, 7, 12, 5, 8]))
    3 to 12 (coverage 0.9844, exact)
    95% interval for the median; estimate 7.
    From 7 observations.
    """

    kind: str
    target: str
    lower: Number | None
    upper: Number | None
    estimate: Number
    confidence: float
    coverage: float
    method: str
    sizes: tuple[int, ...]
    dropped: int
    alternative: str = TWO_SIDED
    unit: str | None = None
    labels: tuple[str | None, ...] | None = None

    def _lines(self) -> list[str]:
        lower, upper = (None if limit is None else plain(limit) for limit in (self.lower, self.upper))
        unit = f" {self.unit}" if self.unit and not self.labels else ""
        texts = self.labels or (lower, value_text(self.estimate), upper)
        least = "at least " if self.kind in OF_COUNTS else ""
        coverage = f"coverage {least}{coverage_text(self.coverage)}, {self.method}"
        answer = f"{texts[0] or '−∞'} to {texts[2] or '∞'}{unit} ({coverage})"
        return [answer, f"{title_of(self)}; estimate {texts[1]}{unit}.", _used(self.sizes, self.dropped)]


def title_of(interval: Interval) -> str:
    kind = "interval" if interval.alternative == TWO_SIDED else "one-sided interval"
    return f"{percent(interval.confidence)} {kind} for {interval.target}"


@dataclass(frozen=True)
class Band(Answer):
    """A confidence band for a distribution function.

    From each of `values` up to the next, the function lies between `lower` and `upper`. Below the first value it
    lies between 0 and `width`, if the band has an upper edge.

    Attributes
    ----------
    values : tuple of float
        The distinct observations, ascending.
    empirical, lower, upper : tuple of float
        The empirical distribution function and the band, at each value.
    width : float
        How far the band reaches on each side. With ``"less"`` it has only an upper edge, and with ``"greater"``
        only a lower one.
    kind, confidence, coverage, method, sizes, dropped, alternative, unit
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
    alternative: str = TWO_SIDED
    unit: str | None = None

    def _lines(self) -> list[str]:
        sign = {TWO_SIDED: "±", LESS: "+", GREATER: "−"}[self.alternative]
        answer = (
            f"Empirical distribution function {sign} {self.width:.5f} (coverage {coverage_text(self.coverage)}, "
            f"{self.method})"
        )
        return [answer, _used(self.sizes, self.dropped)]


def _used(sizes: tuple[int, ...], dropped: int) -> str:
    return f"From {' and '.join(f'{size:,}' for size in sizes)} observations" + (
        f"; {dropped:,} dropped as missing." if dropped else "."
    )


# ---- Confidence intervals and bands from inverting the tests, each with the coverage that it attains

KINDS = ("quantile", "walsh", "shift", "median-shift", "ks-band")
_ALIASES = {
    "median": "quantile", "sign": "quantile", "signed-rank": "walsh", "hodges-lehmann": "shift",
    "mann-whitney": "shift", "rank-sum": "shift", "band": "ks-band", "ks": "ks-band", "ks-one-sample": "ks-band",
}  # fmt: skip
# An upper limit, which goes with `less`, is where too many values or sums would lie below the parameter.
_OPPOSITE = {TWO_SIDED: TWO_SIDED, LESS: GREATER, GREATER: LESS}


def design_of(kind: str) -> Design:
    """The design of the data that an interval takes."""
    designs = {"quantile": Differences(), "walsh": Differences(), "ks-band": OneSample()}
    return designs.get(choice(kind, "the kind of interval", KINDS, _ALIASES), TwoSamples())


def ranks_of(rule: Rule) -> tuple[int | None, int | None]:
    """The order statistics at which a count of values below the parameter enters each rejection region."""
    return None if rule.lower is None else int(rule.lower) + 1, None if rule.upper is None else int(rule.upper)


def _limits(
    rule: Rule, kth: Callable[[int], Fraction], total: int, q: Fraction = HALF
) -> tuple[Fraction | None, Fraction | None, list[Fraction]]:
    lower, upper = (None if rank is None else kth(rank) for rank in ranks_of(rule))
    rank = math.ceil(q * total)
    return lower, upper, [kth(rank), kth(rank + 1)] if rank == q * total else [kth(rank)]


def _band(data: Observations, alpha: Fraction) -> Band:
    (numbers,) = data.to_digits()
    sample = numbers.floats + data.unit.origin
    data.need_finite([numbers])
    rule = critical("ks-one-sample", len(sample), alpha, data.alternative)
    values, counts = np.unique(sample, return_counts=True)
    empirical, width = np.cumsum(counts) / len(sample), float(rule.upper or 1)
    below, above = (1 if data.alternative == side else width for side in (LESS, GREATER))
    return Band(
        kind="ks-band",
        values=tuple(values.tolist()),
        empirical=tuple(empirical.tolist()),
        lower=tuple((empirical - below).clip(0, 1).tolist()),
        upper=tuple((empirical + above).clip(0, 1).tolist()),
        width=width,
        confidence=float(1 - alpha),
        coverage=float(1 - alpha),
        method=rule.method,
        sizes=rule.sizes,
        dropped=data.dropped,
        alternative=data.alternative,
        unit=data.unit.words,
    )


class _Found(NamedTuple):
    target: str
    rule: Rule
    #: The lower limit, the upper, and the values whose mean is the estimate, as numerators on the grid.
    limits: tuple[Fraction | None, Fraction | None, list[Fraction]]
    grid: Gridded
    unit: Unit


def _refuse_opposed(data: Observations, grid: Gridded, x: NDArray[Any], y: NDArray[Any]) -> None:
    """For ascending samples whose sums are needed."""
    if min(x[-1], -y[0]) > grid.reach or min(-x[0], y[-1]) > grid.reach:
        raise CritvalError(f"{data.name} is not defined on these data: it would take infinity from infinity")


def _centre(kind: str, data: Observations, alpha: Fraction, share: Fraction, find: Callable[..., Rule]) -> _Found:
    paired = len(data.kept) == 2
    if paired or kind == "walsh":
        data.need_distances()
    grid = exact_differences(data.listed(), Fraction(0), data.digits)
    x, of = np.sort(grid.samples[0]), " of first minus second" if paired else ""
    n, unit = len(x), data.unit.of_differences() if paired else data.unit
    if kind == "quantile":
        target = "the median" + of if share == HALF else f"the {plain(share)} quantile{of}"
        rule = find("binomial", n, alpha, _OPPOSITE[data.alternative], p=share)
        return _Found(target, rule, _limits(rule, lambda k: Fraction(int(x[k - 1])), n, share), grid, unit)
    _refuse_opposed(data, grid, x, x)
    rule = find("signed-rank", n, alpha, _OPPOSITE[data.alternative])
    limits = _limits(rule, lambda k: Fraction(kth_sum(x, x, np.arange(n), k), 2), n * (n + 1) // 2)
    return _Found(f"the centre of symmetry{of}", rule, limits, grid, unit)


def _shift(kind: str, data: Observations, alpha: Fraction, find: Callable[..., Rule]) -> _Found:
    grid = shifted(data.to_digits(), Fraction(0))
    data.need_distances()
    x, y = map(np.sort, grid.samples)
    sizes = len(x), len(y)
    if kind == "shift":
        _refuse_opposed(data, grid, x, -y[::-1])
        rule = find("mann-whitney", sizes, alpha, _OPPOSITE[data.alternative])
        (rows, columns), starts = sorted((x, -y[::-1]), key=len), np.zeros(min(sizes), np.int64)
        limits = _limits(rule, lambda k: Fraction(kth_sum(rows, columns, starts, k)), len(x) * len(y))
    else:
        # The vth x, less the shift, is among the t smallest just when it is below the (t + 1 − v)th y.
        rule, t = find("median", sizes, alpha, data.alternative), sum(sizes) // 2
        ends = [None if v is None else (x[v - 1 : v], y[t - v : t - v + 1]) for v in ranks_of(rule)]
        middles = [z[[(len(z) - 1) // 2, len(z) // 2]] for z in (x, y)]
        for first, second in filter(None, [*ends, middles]):
            _refuse_opposed(data, grid, first, -second[::-1])
        lower, upper = (None if end is None else Fraction(int(end[0][0] - end[1][0])) for end in ends)
        limits = lower, upper, [Fraction(int(value)) for value in middles[0] - middles[1][::-1]]
    return _Found("the shift of the first sample from the second", rule, limits, grid, data.unit.of_differences())


@overload
def interval(
    kind: Literal["ks-band"], *samples: Any,
    confidence: Written = ..., q: Written | None = ..., alternative: Alternative = ..., digits: int | None = ...,
    data: Any = ..., value: Any = ..., group: Any = ..., block: Any = ..., groups: Sequence[Any] | None = ...,
) -> Band: ...  # fmt: skip
@overload
def interval(
    kind: Literal["median", "quantile", "walsh", "shift", "median-shift"], *samples: Any,
    confidence: Written = ..., q: Written | None = ..., alternative: Alternative = ..., digits: int | None = ...,
    data: Any = ..., value: Any = ..., group: Any = ..., block: Any = ..., groups: Sequence[Any] | None = ...,
) -> Interval: ...  # fmt: skip
@overload
def interval(
    kind: str, *samples: Any,
    confidence: Written = ..., q: Written | None = ..., alternative: Alternative = ..., digits: int | None = ...,
    data: Any = ..., value: Any = ..., group: Any = ..., block: Any = ..., groups: Sequence[Any] | None = ...,
) -> Interval | Band: ...  # fmt: skip
@doing("finding the interval")
def interval(
    kind: str,
    *samples: Any,
    confidence: Written = 0.95,
    q: Written | None = None,
    alternative: str = TWO_SIDED,
    digits: int | None = None,
    data: Any = None,
    value: Any = None,
    group: Any = None,
    block: Any = None,
    groups: Sequence[Any] | None = None,
) -> Interval | Band:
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
        As in `run_test`: lists, arrays, Series or tallies. Missing values are dropped and counted.
    confidence : float, Fraction or str, default 0.95
        The least coverage.
    q : float, Fraction or str, default 0.5
        Which quantile, for ``"quantile"``.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        That of the test which is inverted: ``"less"`` gives only an upper limit, and ``"greater"`` only a lower one.
    digits : int, optional
        Round the values, or the differences of pairs, to this many decimal places first.
    data, value, group, block, groups : optional
        A frame and the names of its columns, as in `run_test`.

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
    side = choice(alternative, "alternative", ALTERNATIVES, {"two-tailed": TWO_SIDED, "both": TWO_SIDED})
    alpha = 1 - probability(confidence, "confidence")
    design = design_of(kind)
    chosen = from_frame(samples, data, Named(value, group, block, groups), matched=design.matched)
    if q is not None and kind != "quantile":
        raise CritvalError(f"the {kind} interval takes no q")
    share = HALF if q is None else proportion(q, "q")
    reader = Reader(Data(f"the {kind} interval", chosen.samples, Options(digits=digits), alternative=side))
    reader.dropped = chosen.dropped
    reader.count_samples(*range(design.samples[0], int(design.samples[1]) + 1))
    if design.matched:
        reader.matched()
    else:
        reader.tallies()
    return _band(reader.finish(), alpha) if kind == "ks-band" else interval_of(kind, reader.finish(), alpha, share)


def interval_of(
    kind: str, data: Observations, alpha: Fraction, share: Fraction = HALF, find: Callable[..., Rule] = critical
) -> Interval:
    """`find` gives the rule of the test that is inverted."""
    if kind in ("quantile", "walsh"):
        target, rule, limits, grid, unit = _centre(kind, data, alpha, share, find)
    else:
        target, rule, limits, grid, unit = _shift(kind, data, alpha, find)
    low, high, middle = limits
    if max(*map(abs, middle), low or 0, -(high or 0)) > grid.reach:
        raise CritvalError(f"so many values are infinite that {target} has no finite estimate")
    lower, upper = (
        None if end is None or abs(end) > grid.reach else simplest(end / grid.denominator + unit.origin)
        for end in (low, high)
    )
    estimate = simplest(sum(middle, Fraction(0)) / len(middle) / grid.denominator + unit.origin)
    labels = None
    if unit.kind in (DATES, CATEGORIES):
        labels = tuple(None if value is None else unit.label(value) for value in (lower, estimate, upper))
    return Interval(
        kind=kind,
        target=target,
        lower=lower,
        upper=upper,
        estimate=estimate,
        confidence=float(1 - alpha),
        coverage=1 - (rule.attained or 0),
        method=rule.method,
        sizes=rule.sizes,
        dropped=data.dropped - data.zeros_dropped,  # An interval keeps the zero differences.
        alternative=data.alternative,
        unit=unit.words,
        labels=labels,
    )


# ---- Exact intervals for a proportion (Clopper and Pearson 1934) and for an odds ratio (Cornfield 1956).
#
# Both tilt a law of counts by e^θ for each success, until the observed count lies at the edge of a tail.

_MOST_TERMS, _HALVINGS = 1_000_000, 64
# The log of any limit that a float can hold lies within this.
_FARTHEST = 740.0


def _least_odds(rising: Sequence[int], falling: Sequence[int], share: float) -> float:
    """The lower limit. One more success adds 1 to each `rising` cell, and takes 1 from each `falling` one."""
    if not min(rising):
        return 0.0
    deviation, depth = sum(1 / (cell + 1) for cell in (*rising, *falling)) ** -0.5, 40 - math.log(share)
    reach = int(3 * deviation * math.sqrt(depth) + 2 * depth)  # Terms farther out are lost in a float's rounding.
    if reach > _MOST_TERMS:
        raise LimitError("the counts are too large for an exact interval")
    below = min(reach, *rising)
    steps = np.arange(-below, min(reach, *falling) + 1.0)
    ratios = np.log([cell - steps[:-1] for cell in falling]).sum(axis=0)
    ratios -= np.log([cell + steps[1:] for cell in rising]).sum(axis=0)
    logs = np.append(0, np.cumsum(ratios))
    low, high, wanted = -_FARTHEST, _FARTHEST, math.log(share) - math.log1p(-share)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        tilted = logs + middle * steps
        if np.logaddexp.reduce(tilted[below:]) - np.logaddexp.reduce(tilted[:below]) < wanted:
            low = middle
        else:
            high = middle
    return math.exp(low)


def odds_interval(kind: str, table: Sequence[Sequence[int]], alpha: Fraction, alternative: str) -> Interval:
    """`table` is one row of successes and failures for a proportion, and otherwise 2 × 2."""
    if kind == PROPORTION:
        rising, falling = [table[0][0]], [table[0][1]]
    else:
        (a, b), (c, d) = table
        rising, falling = ([a, d], [b, c]) if kind == ODDS_RATIO else ([b], [c])
    share = float(alpha / 2 if alternative == TWO_SIDED else alpha)
    least = 0.0 if alternative == LESS else _least_odds(rising, falling, share)
    inverse = 0.0 if alternative == GREATER else _least_odds(falling, rising, share)
    top, bottom = math.prod(rising), math.prod(falling)
    upper: float | None
    if kind == PROPORTION:
        lower, upper, bottom = least / (1 + least), 1 / (1 + inverse), top + bottom
    else:
        lower, upper = least, 1 / inverse if inverse else None
    return Interval(
        kind=kind,
        target="the chance of success" if kind == PROPORTION else "the odds ratio",
        lower=lower,
        upper=upper,
        estimate=simplest(Fraction(top, bottom)) if bottom else math.inf,
        confidence=float(1 - alpha),
        coverage=float(1 - alpha),
        method="exact",
        sizes=(sum(map(sum, table)),) if kind == PAIRED_ODDS_RATIO else tuple(map(sum, table)),
        dropped=0,
        alternative=alternative,
    )


# ---- Order statistics of all the sums of two samples, without forming them

_SAMPLE = 20_000


def kth_sum(a: NDArray[Any], b: NDArray[Any], starts: NDArray[np.int64], k: int) -> int:
    """The kth smallest, from 1, of a[i] + b[j] over j ≥ starts[i], for ascending integers b.

    Each row keeps a window of candidates. A random sample of them gives a pivot just beside the answer, on the side
    where most are, so that a few rounds leave few (after Monahan 1984). The answer does not depend on the draws.
    """
    rng = np.random.default_rng(0)
    low, high = starts, np.full(len(a), len(b))
    while True:
        live = high > low
        a, low, high = a[live], low[live], high[live]
        ends = np.cumsum(high - low)
        total = int(ends[-1])
        picks = np.arange(total) if total <= _SAMPLE else np.sort(rng.integers(total, size=_SAMPLE))
        rows = ends.searchsorted(picks, "right")
        sums = np.sort(a[rows] + b[high[rows] - (ends[rows] - picks)])
        if total <= _SAMPLE:
            return int(sums[k - 1])
        share = k / total
        margin = 2 * math.sqrt(_SAMPLE * share * (1 - share)) + 1
        pivot = sums[round(share * _SAMPLE + math.copysign(margin, 0.5 - share))]
        below = b.searchsorted(pivot - a).clip(low, high)
        if k <= (below - low).sum():
            high = below
            continue
        through = b.searchsorted(pivot - a, "right").clip(low, high)
        passed = int((through - low).sum())
        if k <= passed:
            return int(pivot)
        k, low = k - passed, through
