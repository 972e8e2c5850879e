"""Which of several samples differ."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack

import numpy as np

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number, Written, choice, simplest
from .._common.progress import doing
from .._common.words import brief, either, first_few
from .._designs.compared import Compared
from .._errors import CritvalError, LimitError
from .._laws.base import ALWAYS, HIGH, Chance, Law
from .._laws.route import NO_ROUTE
from .._laws.tuning import A_FEW_SECONDS, A_MINUTE
from .._samples.data import Data, Options
from .._samples.frames import Named
from .._samples.observations import Observations
from .._samples.units import CATEGORIES
from .._statistics import STATISTICS, Name
from .._statistics.base import Null, Statistic
from .._statistics.records import DUNN, RANGE, SIMULTANEOUS, STEEL_DWASS, FollowUp
from .._statistics.request import given_parameter, read_alternative
from .._statistics.tails import TREND
from .adjusting import NONE, adjusted, read_adjustment
from .judging import p_error, p_value, reported
from .keywords import Adjustment, Alternative, Method, RunOptions
from .methods import Settings, chosen_law
from .question import Question
from .run_test import prepare, samples_for, statistic_of

if TYPE_CHECKING:
    import pandas as pd

# ---- The ways to judge the pairs among several samples, before any adjustment

#: The places of two samples.
Pair = tuple[int, int]


class Outcome(NamedTuple):
    statistic: Number
    chance: Chance
    method: str
    #: Whether it is the first sample that the evidence makes the larger.
    first_is_larger: bool
    is_bound: bool = False
    standard_error: float | None = None


def _outcome(question: Question, law: Law, value: Fraction, shown: Fraction, first_is_larger: bool) -> Outcome:
    chance = p_value(question, law, value)
    p, is_bound = reported(question, law, chance)
    return Outcome(simplest(shown), chance, law.method, first_is_larger, is_bound, p_error(question, law, p))


def by_itself(statistic: Statistic, compared: Compared, pair: Pair, alternative: str, settings: Settings) -> Outcome:
    """A test of two samples, which sees none of the others."""
    samples = [compared.samples[place] for place in pair]
    data = Data(statistic.name, samples, alternative=alternative, method=settings.method)
    question, _, observed, _, law_at, _ = prepare(statistic, statistic.design.observations(data), settings)
    value = Fraction(observed.values[0])
    law, direction = law_at(value), alternative
    if alternative == TWO_SIDED:
        direction = statistic.tails.towards(min(question.sides, key=lambda side: float(law.tail(side, value))))
    return _outcome(question, law, value, value, direction == GREATER)


def by_range(statistic: Statistic, compared: Compared, pairs: Sequence[Pair], settings: Settings) -> list[Outcome]:
    """The chance that the range of all the rank sums is as large as each pair's difference."""
    data = Data(statistic.name, compared.samples, method=settings.method)
    question, _, _, _, law_at, _ = prepare(statistic, statistic.design.observations(data), settings)
    gaps = [compared.rank_sums[first] - compared.rank_sums[second] for first, second in pairs]
    return [_outcome(question, law_at(abs(gap)), abs(gap), gap, gap > 0) for gap in gaps]


def by_steel_dwass(
    statistic: Statistic, data: Observations, compared: Compared, pairs: Sequence[Pair], settings: Settings
) -> list[Outcome]:
    """The chance that the largest |z| of all the pairs, each ranked by itself, is as large as each pair's."""
    ties = data.ties[0].tolist()
    maxima = laws.pair_maxima.PairMaxima(compared.sizes, ties)
    wait = {"auto": A_FEW_SECONDS, "exact": A_MINUTE}.get(settings.method)
    exact = maxima.route(wait) if wait else NO_ROUTE
    if settings.method == "exact" and exact is NO_ROUTE:
        raise LimitError(
            "these groups are past the limit of the exact steel-dwass test; method auto approximates, and says so"
        )
    law_at, _ = chosen_law(statistic, data, Null(exact, maxima.approximation, maxima.sampler, large=True), settings)
    outcomes = []
    for pair in pairs:
        first, second = (np.sort(compared.samples[place]) for place in pair)
        score = int((second.searchsorted(first) + second.searchsorted(first, "right") - len(second)).sum())
        counts = np.unique(np.concatenate([first, second]), return_counts=True)[1]
        tied = sum(t**3 - t for t in counts[counts > 1].tolist())
        square = laws.pair_maxima.squared_z(score, tied, len(first), len(second))
        law = law_at(square)
        chance = law.tail(HIGH, square)
        p, is_bound = chance.reported()
        z = math.copysign(math.sqrt(square), score)
        outcomes.append(Outcome(z, chance, law.method, score > 0, is_bound or p <= law.floor, law.standard_error(p)))
    return outcomes


def by_dunn(compared: Compared, pair: Pair, alternative: str) -> Outcome:
    """The difference of two mean ranks over its standard error, with no correction for continuity (Dunn, 1964)."""
    if not compared.rank_variance:
        return Outcome(0.0, ALWAYS, "approximate", first_is_larger=False)
    first, second = (compared.rank_sums[place] / compared.sizes[place] for place in pair)
    variance = compared.rank_variance * sum(Fraction(1, compared.sizes[place]) for place in pair)
    z = float(first - second) / math.sqrt(variance)
    below, above = math.erfc(-z / math.sqrt(2)) / 2, math.erfc(z / math.sqrt(2)) / 2
    chance = Chance.computed({LESS: below, GREATER: above, TWO_SIDED: 2 * min(below, above)}[alternative])
    first_is_larger = z > 0 if alternative == TWO_SIDED else alternative == GREATER
    return Outcome(z, chance, "approximate", first_is_larger, is_bound=chance.reported()[1])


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
    spellings = (lambda name: name, str, lambda name: str(name).strip().casefold())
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
    verdicts = adjusted(
        [each.chance for each in outcomes], [each.is_bound for each in outcomes], adjust, settings.alpha
    )
    rows = []
    for (first, second), outcome, verdict in zip(pairs, outcomes, verdicts, strict=True):
        larger = names[first] if outcome.first_is_larger else names[second]
        rows.append(
            Comparison(
                first=names[first],
                second=names[second],
                statistic=outcome.statistic,
                pvalue=outcome.chance.reported()[0],
                adjusted=verdict.pvalue,
                method=outcome.method,
                reject=not verdict.accept,
                larger=None if verdict.accept else larger,
                is_bound=outcome.is_bound or verdict.is_bound,
                standard_error=outcome.standard_error,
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
