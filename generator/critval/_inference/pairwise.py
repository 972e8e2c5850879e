"""Which of several samples differ."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np

from .. import _laws as laws
from .._common.inputs import GREATER, TWO_SIDED, Number, Written, choice, simplest
from .._common.progress import doing
from .._common.words import brief, either, first_few
from .._designs.base import Compared
from .._errors import CritvalError, ExactReachError, LimitError
from .._laws.base import HIGH, Law
from .._samples.frames import Named
from .._samples.groups import folded_letters
from .._samples.observations import Data, Observations, Options
from .._samples.units import CATEGORIES
from .._statistics import STATISTICS, Name
from .._statistics.base import Statistic
from .._statistics.methods import Settings, choose
from .._statistics.records import DUNN, RANGE, SIMULTANEOUS, STEEL_DWASS, FollowUp
from .._statistics.request import given_parameter, read_alternative
from .._statistics.tails import LESS_IS_LOW, TREND
from .adjusting import NONE, adjusted, read_adjustment
from .judging import Verdict, judge
from .keywords import Adjustment, Alternative, Method, RunOptions
from .run_test import prepare, samples_for, statistic_of

if TYPE_CHECKING:
    import pandas as pd

# ---- The ways to judge the pairs among several samples, before any adjustment

#: The places of two samples.
Pair = tuple[int, int]


class Outcome(NamedTuple):
    statistic: Number
    verdict: Verdict
    #: Whether it is the first sample that the evidence makes the larger.
    first_is_larger: bool


def by_itself(statistic: Statistic, compared: Compared, pair: Pair, alternative: str, settings: Settings) -> Outcome:
    """A test of two samples, which sees none of the others."""
    data = Data(statistic.name, [compared.samples[place] for place in pair], alternative=alternative)
    prepared = prepare(statistic, statistic.design.observations(data), settings)
    verdict = prepared.judge(prepared.observed.value())
    return Outcome(simplest(verdict.value), verdict, statistic.tails.towards(verdict.side) == GREATER)


def by_range(statistic: Statistic, compared: Compared, pairs: Sequence[Pair], settings: Settings) -> list[Outcome]:
    """The chance that the range of all the rank sums is as large as each pair's difference."""
    prepared = prepare(statistic, statistic.design.observations(Data(statistic.name, compared.samples)), settings)
    gaps = [compared.rank_sums[first] - compared.rank_sums[second] for first, second in pairs]
    return [Outcome(simplest(gap), prepared.judge(abs(gap)), gap > 0) for gap in gaps]


def by_steel_dwass(
    statistic: Statistic, data: Observations, compared: Compared, pairs: Sequence[Pair], settings: Settings
) -> list[Outcome]:
    """The chance that the largest |z| of all the pairs, each ranked by itself, is as large as each pair's."""
    try:
        law = choose(statistic, laws.pair_maxima.PairMaxima(compared.sizes, data.ties[0].tolist()).null(), settings).law
    except ExactReachError:
        raise LimitError(
            "these groups are past the limit of the exact steel-dwass test; method auto approximates, and says so"
        ) from None
    outcomes = []
    for pair in pairs:
        first, second = (np.sort(compared.samples[place]) for place in pair)
        score = int((second.searchsorted(first) + second.searchsorted(first, "right") - len(second)).sum())
        counts = np.unique(np.concatenate([first, second]), return_counts=True)[1]
        tied = sum(t**3 - t for t in counts[counts > 1].tolist())
        square = laws.pair_maxima.squared_z(score, tied, len(first), len(second))
        outcomes.append(Outcome(math.copysign(math.sqrt(square), score), judge(law, (HIGH,), square), score > 0))
    return outcomes


@cache
def _dunns_normal(deviation: int) -> Law:
    """Dividing by √2 rounds otherwise than `NORMAL` does, and keeps the last digit of released results."""

    def tail(side: int, z: float) -> float:
        return math.erfc(side * z / math.sqrt(2)) / 2

    tails = laws.approximate.NORMAL.tails
    curve = laws.approximate.Curve({side: (partial(tail, side), point) for side, (_, point) in tails.items()})
    return laws.approximate.Approximation(curve, 0, deviation, (-math.inf, math.inf))


def by_dunn(compared: Compared, pair: Pair, alternative: str) -> Outcome:
    """The difference of two mean ranks over its standard error, with no correction for continuity (Dunn 1964)."""
    first, second = (compared.rank_sums[place] / compared.sizes[place] for place in pair)
    variance = compared.rank_variance * sum(Fraction(1, compared.sizes[place]) for place in pair)
    z = float(first - second) / math.sqrt(variance) if variance else 0.0
    verdict = judge(_dunns_normal(deviation=1 if variance else 0), LESS_IS_LOW.sides[alternative], z)
    return Outcome(z, verdict, verdict.side == HIGH)


# ---- Which of several samples differ: choosing the pairs and their test, and adjusting the p-values

MOST_PAIRS = 5000


class Comparison(NamedTuple):
    """Its fields are the columns of `pairwise`, and the keys in JSON."""

    first: Any
    second: Any
    statistic: Number
    pvalue: float
    adjusted: float
    method: str
    reject: bool
    larger: Any
    is_bound: bool
    standard_error: float | None


class Comparisons(NamedTuple):
    rows: list[Comparison]
    #: `DUNN`, `RANGE`, `STEEL_DWASS`, or the name of a test of two samples.
    test: str
    adjust: str
    alternative: str
    alpha: float
    control: Any
    notes: list[str]


class ComparisonPlan(NamedTuple):
    """What a caller asked for, checked as far as it can be without the data."""

    statistic: Statistic
    follow_up: FollowUp
    test: str | None
    adjust: str
    alternative: str
    control: Any

    @classmethod
    def read(cls, name: object, *, test: object, adjust: object, alternative: object, control: Any) -> ComparisonPlan:
        statistic = statistic_of(name)
        if statistic.follow_up is None:
            followed = [each.name for each in STATISTICS.values() if each.follow_up]
            raise CritvalError(f"pairwise comparisons follow {either(followed)}, not {brief(name)}")
        follow_up = statistic.follow_up
        chosen = None
        if test is not None:
            aliases = {"dunns": DUNN} | {
                alias: each for each in follow_up.tests if each in STATISTICS for alias in STATISTICS[each].text.aliases
            }
            if follow_up.range:
                aliases[follow_up.range] = RANGE
            if STEEL_DWASS in follow_up.tests:
                aliases |= dict.fromkeys(("dwass-steel", "dscf", "dwass-steel-critchlow-fligner"), STEEL_DWASS)
            chosen = choice(test, f"the pairwise test after {statistic.name}", follow_up.tests, aliases)
        # Where the test of all the samples has no direction, their pairs still have.
        side = read_alternative(statistic if statistic.tails.directed else STATISTICS["sign"], alternative)
        if side != TWO_SIDED and (used := chosen or follow_up.tests[0]) in SIMULTANEOUS:
            raise CritvalError(f"the {used} test is two-sided; leave the alternative at two-sided, not {side}")
        if side != TWO_SIDED and control is None and not statistic.tails.directed:
            raise CritvalError(f"one-sided comparisons after {statistic.name} need a control to be compared with")
        return cls(statistic, follow_up, chosen, read_adjustment(adjust), side, control)


def _place_of(control: Any, names: Sequence[Any]) -> int:
    spellings = (lambda name: name, str, lambda name: folded_letters(str(name)))
    for spelled in spellings:
        places = [place for place, name in enumerate(names) if spelled(name) == spelled(control)]
        if len(places) > 1:
            raise CritvalError(f"{len(places)} samples are named {brief(control)}, so it cannot name the control")
        if places:
            return places[0]
    raise CritvalError(f"the control must be one of the samples ({first_few(names, 10)}), not {brief(control)}")


def _pairs(plan: ComparisonPlan, count: int, control: int | None) -> list[Pair]:
    """A control comes second; but in a trend the later sample always comes first, so that `greater` is a rise."""
    if control is None and count * (count - 1) // 2 > MOST_PAIRS:
        raise LimitError(f"{count:,} samples are past the limit of {MOST_PAIRS:,} pairs; compare them with a control")
    pairs = (
        list(combinations(range(count), 2)) if control is None else [(i, control) for i in range(count) if i != control]
    )
    return [(max(pair), min(pair)) for pair in pairs] if plan.statistic.tails is TREND else pairs


def _test_for(plan: ComparisonPlan, data: Observations, only_order: bool) -> tuple[str, list[str]]:
    """The test of each pair, and a note if it is not the usual one."""
    usual, ordinal = plan.follow_up.tests[0], plan.follow_up.ordinal
    if not (ordinal and (only_order or data.unit.kind == CATEGORIES)):
        return plan.test or usual, []
    if plan.test == usual:
        raise CritvalError(f"{usual} needs distances between values, and ordered categories have none; use {ordinal}")
    note = f"Ordered categories have no distances, so the pairs get the {ordinal} test."
    return plan.test or ordinal, [note] if plan.test is None else []


def _outcomes(
    plan: ComparisonPlan, test: str, data: Observations, compared: Compared, pairs: list[Pair], settings: Settings
) -> list[Outcome]:
    if test == DUNN:
        if settings.method in ("exact", "simulated"):
            raise CritvalError(f"Dunn's test is an approximation, and has no {settings.method} method")
        return [by_dunn(compared, pair, plan.alternative) for pair in pairs]
    if test == STEEL_DWASS:
        return by_steel_dwass(plan.statistic, data, compared, pairs, settings)
    if test == RANGE:
        assert plan.follow_up.range
        if min(compared.sizes) < max(compared.sizes):
            raise CritvalError(
                f"the range test needs groups of equal size, and these have from {min(compared.sizes):,} to "
                f"{max(compared.sizes):,} observations that are not missing; the other pairwise tests take any sizes"
            )
        return by_range(STATISTICS[plan.follow_up.range], compared, pairs, settings)
    return [by_itself(STATISTICS[test], compared, pair, plan.alternative, settings) for pair in pairs]


@doing("comparing the pairs")
def compare(
    plan: ComparisonPlan, names: Sequence[Any], samples: Sequence[Any], settings: Settings, options: Mapping[str, Any],
    *, only_order: bool = False,
) -> Comparisons:  # fmt: skip
    """`only_order` says that the numbers stand for ordered categories."""
    design = plan.statistic.design
    given_parameter(plan.statistic, options, tuple(option.name for option in design.options))
    data = design.observations(Data(plan.statistic.name, samples, Options.of(options)))
    compared = design.compared(data)
    control = None if plan.control is None else _place_of(plan.control, names)
    pairs, (test, notes) = _pairs(plan, len(samples), control), _test_for(plan, data, only_order)
    outcomes = _outcomes(plan, test, data, compared, pairs, settings)
    adjust = NONE if test in SIMULTANEOUS else plan.adjust
    verdicts = [outcome.verdict for outcome in outcomes]
    chances, are_bounds = [each.chance for each in verdicts], [each.is_bound for each in verdicts]
    found = adjusted(chances, are_bounds, verdicts.__getitem__, adjust, settings.alpha)
    rows = []
    for (first, second), (statistic, verdict, first_is_larger), each in zip(pairs, outcomes, found, strict=True):
        rows.append(
            Comparison(
                first=names[first],
                second=names[second],
                statistic=statistic,
                pvalue=verdict.pvalue,
                adjusted=each.pvalue,
                method=verdict.method,
                reject=not each.accept,
                larger=None if each.accept else names[first if first_is_larger else second],
                is_bound=verdict.is_bound or each.is_bound,
                standard_error=verdict.standard_error,
            )
        )
    if test == STEEL_DWASS and rows[0].method == "approximate":
        notes.append("The pairs are held against the range of normal values; in small groups, simulation is closer.")
    if any(row.method == "simulated" for row in rows):
        notes.append(f"The simulated p-values of the pairs are Monte Carlo estimates, from seed {settings.seed}.")
    return Comparisons(
        rows=rows,
        test=test,
        adjust=adjust,
        alternative=plan.alternative,
        alpha=float(settings.alpha),
        control=None if control is None else names[control],
        notes=[*data.notes, *notes],
    )


# ---- Pairwise comparisons as a DataFrame


def _named(samples: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """The samples' names, and the samples. Series that share a name, as slices of one column do, are numbered."""
    if len(samples) == 1 and isinstance(samples[0], Mapping):
        return list(samples[0]), list(samples[0].values())
    names = [getattr(sample, "name", None) for sample in samples]
    if any(name is None or name == "" for name in names) or len(set(names)) < len(names):
        names = list(range(1, len(samples) + 1))
    return names, list(samples)


def pairwise(
    name: Name, *samples: Sequence[Any] | Any, test: str | None = None, adjust: Adjustment | None = "holm",
    control: Any = None, alternative: Alternative = TWO_SIDED, alpha: Written = 0.05, method: Method = "auto",
    continuity: bool = True, replications: int | None = None, seed: int = 0, data: Any = None, value: Any = None,
    group: Any = None, block: Any = None, groups: Sequence[Any] | None = None, **options: Unpack[RunOptions],
) -> pd.DataFrame:  # fmt: skip
    """Find which of several samples differ, by exact tests of their pairs.

    Parameters
    ----------
    name : str
        The test of all the samples, such as ``"kruskal-wallis"``, ``"friedman"``, ``"cochran-q"``, ``"jonckheere"``
        or ``"page"``. It is not run, and need not have rejected.
    *samples : sequence or mapping
        As in `run_test`, or one dict of them by name. Series keep their names; other samples are 1, 2, 3 and so on.
        A block with a missing value is dropped from every pair.
    test : str, optional
        By default groups get ``"mann-whitney"``. Blocks get ``"signed-rank"``, or ``"sign"`` if they hold ordered
        categories, or ``"mcnemar"`` after Cochran's Q. ``"dunn"`` refers differences of mean ranks to the normal
        curve. ``"range"``, for blocks or equal groups, refers differences of rank sums to the exact distribution of
        their range. ``"steel-dwass"``, for groups, refers each pair's own rank-sum z to the largest among all the
        pairs: exactly in small groups, and otherwise approximately. The last two allow for all the pairs at once, so
        they are not adjusted again.
    adjust : {"holm", "bonferroni", "benjamini-hochberg", "none"}, default "holm"
        The first two bound the chance of any false rejection. The third aims at the expected share of false ones.
    control : object, optional
        The name of a sample. Each of the others is compared with it alone.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        ``"greater"`` is the hypothesis that `first` is larger than `second`. It needs a control, which is `second`;
        or a test for a trend, after which `first` is always the later sample.
    alpha : float, Fraction or str, default 0.05
        The level for the adjusted p-values.
    method, continuity, replications, seed
        As in `run_test`, for each pair. Dunn's test is never corrected for continuity.
    data, value, group, block, groups
        As in `run_test`: a frame, and the columns to take from it.
    **options
        Those that `name` takes in `run_test`.

    Returns
    -------
    pandas.DataFrame
        A row for each pair: ``first``, ``second``, ``statistic``, ``pvalue``, ``adjusted``, ``method``, ``reject``,
        ``larger`` (the name of the larger sample, where it rejects), ``is_bound`` (whether the p-values are only upper
        bounds) and ``standard_error`` (of a simulated ``pvalue``). Its ``attrs`` hold ``test``, ``adjust`` and
        ``notes``.

    Raises
    ------
    CritvalError
        If the test has no pairwise comparisons, or the data or an argument cannot be used.
    LimitError
        If there are over 5,000 pairs, or a method that was insisted on is out of reach.

    See Also
    --------
    run_test : The test of all the samples at once.

    Examples
    --------
    >>> yields = {"none": [12, 14, 11, 13, 15], "low": [14, 17, 16, 13, 18], "high": [19, 22, 20, 24, 21]}
    >>> pairs = critval.pairwise("kruskal-wallis", yields)
    >>> pairs[["first", "second", "statistic", "adjusted", "reject"]].round(4)
      first second  statistic  adjusted  reject
    0  none    low        4.0    0.0952   False
    1  none   high        0.0    0.0238    True
    2   low   high        0.0    0.0238    True

    >>> critval.pairwise("kruskal-wallis", yields, control="none", alternative="greater").adjusted.round(4).tolist()
    [0.0476, 0.0079]
    """
    import pandas as pd

    plan = ComparisonPlan.read(name, test=test, adjust=adjust, alternative=alternative, control=control)
    settings = Settings.read(alpha, method, continuity, replications, seed)
    chosen = samples_for(plan.statistic, samples, data, Named(value, group, block, groups))
    names, values = (chosen.names, chosen.samples) if chosen.names else _named(samples)
    found = compare(plan, names, values, settings, options)
    frame = pd.DataFrame(found.rows, columns=Comparison._fields).astype({"statistic": float, "standard_error": float})
    frame["larger"] = pd.Series([row.larger for row in found.rows], dtype=object)
    frame.attrs.update(test=found.test, adjust=found.adjust, notes=(*chosen.notes, *found.notes))
    return frame
