"""One test on one set of data, from the samples to the result."""

from __future__ import annotations

import math
import sys
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number, Written, simplest
from .._common.progress import doing
from .._designs.base import Design
from .._designs.independent import TwoSamples
from .._errors import CritvalError, ExactReachError, LimitError
from .._laws.base import HIGH, LOW, Law
from .._laws.size_lattice import Ranks
from .._laws.tuning import A_MINUTE
from .._samples.frames import Chosen, Named, from_frame
from .._samples.observations import Data, Observations, Options
from .._samples.pooled import Pooled
from .._statistics import HUNT_INTEGER, STATISTICS, Name, find, is_hunt_integer
from .._statistics.base import Observed, Statistic, as_degenerate
from .._statistics.methods import Choice, Settings, choose, out_of_reach
from .._statistics.request import given_parameter, limit_near, read_alternative, with_default
from .._statistics.tails import TREND
from .evidence import Evidence, names_of
from .judging import Verdict, judge, rule_by_likelihood, rule_of_law, with_two_sided_rule
from .keywords import Alternative, Method, RunOptions
from .question import Question
from .result import Result
from .rule import Rule, bounds_of, in_region

# ---- One statistic on one set of data: its value, the law that judges it, and the result


class Judged(NamedTuple):
    """A value of a statistic, with the law and the rule that it was held against."""

    value: Number
    law: Law
    rule: Rule


class Prepared(NamedTuple):
    question: Question
    #: With what the statistic said of them.
    data: Observations
    observed: Observed
    choice: Choice

    def judge(self, value: Number) -> Verdict:
        law = self.choice.law
        return judge(law, self.question.sides, law.as_counted(value))


class Analysis(NamedTuple):
    result: Result
    #: One of each for each statistic in the test. One that has no rule is not among the judged.
    judged: tuple[Judged, ...]
    prepared: tuple[Prepared, ...]
    verdict: Verdict
    evidence: Evidence | None = None


def prepare(statistic: Statistic, read: Observations, settings: Settings) -> Prepared:
    """Find the statistic, and choose how it is judged."""
    observed = statistic.observe(read)
    data = observed.added_to(read)
    if data.degenerate:
        observed, settings = as_degenerate(observed), settings._replace(method="exact")
    question = Question(statistic, observed.case, data.alternative)
    null = statistic.null_given(observed)
    try:
        return Prepared(question, data, observed, choose(statistic, null, settings, len(question.sides)))
    except ExactReachError:
        stated = f"{statistic.text.limit}; less with ties" if data.tied else limit_near(statistic, observed.case)
        raise out_of_reach(statistic, limit_with_ties(statistic, read) or stated) from None


def _least_favourable(prepared: Prepared) -> Number:
    """The statistic. Where it depends on how ties are broken, as the runs do, the value with the largest p-value."""
    values, sides, law = prepared.observed.values, prepared.question.sides, prepared.choice.law
    if len(values) == 1 or len(sides) == 1:
        return prepared.observed.value(-1 if sides == (LOW,) else 0)

    def tails(index: int) -> list[float]:
        return [float(judge(law, (side,), int(values[index])).chance) for side in (LOW, HIGH)]

    crossing = bisect_left(range(len(values)), True, key=lambda index: tails(index)[0] >= tails(index)[1])
    near = [index for index in (crossing - 1, crossing) if 0 <= index < len(values)]
    return int(values[max(near, key=lambda index: min(tails(index)))])


def decision(reject: bool, alpha: Fraction, hypothesis: str) -> str:
    verdict, evidence = ("Reject", "evidence") if reject else ("Do not reject", "too little evidence")
    return f"{verdict} the null hypothesis at α = {float(alpha):g}: there is {evidence} that {hypothesis}."


def analyse(statistic: Statistic, data: Observations, settings: Settings) -> Analysis:
    again = partial(analyse, statistic, data, settings)
    question, data, observed, choice = prepared = prepare(statistic, data, settings)
    value, alpha = _least_favourable(prepared), settings.alpha
    verdict, rule = prepared.judge(value), None
    law = verdict.law
    if statistic.has_rule:
        verdict = with_two_sided_rule(question, verdict, data.options.two_sided)
        if verdict.ordering:
            rule = rule_by_likelihood(question, alpha, verdict.ordering)
        else:
            rule = rule_of_law(question, alpha, law, choice.exact_law)
    elif law.method == "exact" and verdict.decides(alpha) is None:
        raise LimitError("alpha is too small, or too close to the p-value, to decide exactly on this table")
    reject, notes = verdict.rejects(alpha), [*data.notes, *choice.notes, *verdict.notes()]
    if statistic.discrete and law.error_bound:
        notes.append(
            f"The scores are rounded for counting, which moves the statistic by at most {law.error_bound:.2g}."
        )
    if observed.unrounded is not None:
        value = observed.unrounded
    else:
        value = float(value) if law.error_bound else law.as_counted(value)
    evidence = Evidence(
        statistic.name, statistic.variant, data.for_keeping(), value, observed.case, settings.alpha, again
    )
    result = Result(
        **question.fields(),
        statistic=simplest(value) if isinstance(value, Fraction) else value,
        pvalue=verdict.pvalue,
        method=rule.method if rule and not verdict.error else verdict.method,
        alpha=float(settings.alpha),
        rule=rule,
        attained=rule.attained if rule else None,
        reject=reject,
        decision=decision(reject, settings.alpha, question.hypothesis),
        dropped=data.dropped,
        tied=data.tied,
        notes=tuple(notes),
        is_bound=verdict.is_bound,
        standard_error=verdict.standard_error,
        large_sample_pvalue=verdict.large_sample_pvalue(),
        _evidence=evidence,
    )
    judged = (Judged(min(result.statistic, sys.float_info.max), law, rule),) if rule else ()
    return Analysis(result, judged, (prepared,), verdict, evidence)


# ---- Hunt's Integer test: the rank sum and the variance of the ranks, run together


def _joint_level(pooled: Pooled, by_mean: Rule, by_spread: Rule) -> tuple[float | None, str]:
    """The true size of the two rules together, if it is in reach, and a sentence about it."""
    if by_mean.method == by_spread.method == "exact":
        attained = 0.0
        if bounds_of(by_mean) or bounds_of(by_spread):  # Degenerate data have none, and may be far too many to count.
            joint = laws.joint_sums.RankSpread(Ranks(pooled.each(pooled.doubled)))
            attained = joint.either_chance(pooled.sizes, partial(in_region, by_mean), partial(in_region, by_spread))
        return attained, f"The two parts together have true level {attained:.3g}."
    a, b = (rule.alpha if rule.attained is None else rule.attained for rule in (by_mean, by_spread))
    return None, f"The two parts together have a level near {a + b - a * b:.3g}, taking them as independent."


def hunt_integer(data: Observations, settings: Settings) -> Analysis:
    """Each part is run at half of α, and the test rejects if either does."""
    half = settings._replace(alpha=settings.alpha / 2)
    parts = [analyse(STATISTICS[name], data, half) for name in ("rank-sum", "hunt-variance")]
    (mean, spread), judged = (part.result for part in parts), tuple(part.judged[0] for part in parts)
    attained, level = _joint_level(TwoSamples().pooled(data), *(each.rule for each in judged))
    smaller, reject = min(mean, spread, key=lambda part: part.pvalue), mean.reject or spread.reject
    verdict = parts[smaller is spread].verdict.times(2)
    hypotheses = [
        STATISTICS[part.name].text.hypotheses[data.alternative] for part in (mean, spread) if part.reject == reject
    ]
    large_sample = None
    if mean.large_sample_pvalue or spread.large_sample_pvalue:
        large_sample = min(1.0, *(2 * (part.large_sample_pvalue or part.pvalue) for part in (mean, spread)))
    result = replace(
        smaller,
        name=HUNT_INTEGER,
        statistic=simplest(Fraction(mean.statistic) / mean.sizes[0]),
        pvalue=min(1.0, 2 * smaller.pvalue),
        method=spread.method if spread.method != "exact" else mean.method,
        alpha=float(settings.alpha),
        rule=None,
        attained=attained,
        reject=reject,
        decision=decision(reject, settings.alpha, ", or that ".join(hypotheses)),
        notes=(level, *dict.fromkeys(mean.notes + spread.notes)),
        standard_error=smaller.standard_error and 2 * smaller.standard_error,
        is_bound=mean.is_bound or spread.is_bound,
        large_sample_pvalue=large_sample,
        parts=(mean, spread),
        _evidence=parts[1].evidence,  # The variance test's evidence describes the samples, and claims no shift.
    )
    return Analysis(result, judged, tuple(part.prepared[0] for part in parts), verdict)


# ---- How far the exact test reaches on data like these, whose ties set a limit of their own

# The search ends when it has the limit to within this ratio.
_NEAR = 1.1


def _sizes_in_reach(statistic: Statistic, data: Observations, share: float) -> tuple[int, ...] | None:
    """The sizes of this share of each sample, taken evenly through it, if the test would then be exact."""
    samples = [
        sample.floats[np.linspace(0, len(sample.floats) - 1, math.ceil(share * len(sample.floats))).astype(int)]
        for sample in data.to_digits()
    ]
    options = replace(data.options, digits=None) if data.unit.words is None else Options()
    thinned = Data(data.name, samples, options, data.parameter, data.alternative)
    observed = statistic.observe(statistic.design.observations(thinned))
    null = statistic.null_given(observed)
    return observed.case.sizes if null.route(A_MINUTE).cost < math.inf else None


def limit_with_ties(statistic: Statistic, data: Observations) -> str | None:
    """In words; None if no part of the data is in reach. Nothing is counted, and the search starts small."""
    if not (data.tied and data.kept):
        return None
    within, past, sizes = 1 / max(sample.size for sample in data.kept), 1.0, None
    try:
        while past > _NEAR * within:
            share = min(4 * within, math.sqrt(within * past))
            if found := _sizes_in_reach(statistic, data, share):
                within, sizes = share, found
            else:
                past = share
    except CritvalError:
        return None
    return f"with ties like these, it is exact to about {statistic.design.describe(sizes)}" if sizes else None


# ---- Running a test on data


def statistic_of(name: object) -> Statistic:
    """The statistic that says what data and options a test takes."""
    return STATISTICS["rank-sum"] if is_hunt_integer(name) else find(name)


def samples_for(statistic: Statistic, samples: Sequence[Any], data: Any, named: Named) -> Chosen:
    """The samples as they were given, or from the columns of a frame."""
    return from_frame(samples, data, named, matched=statistic.design.matched, trend=orders_groups(statistic))


def orders_groups(statistic: Statistic) -> bool:
    """Whether it seeks a trend over its groups."""
    return statistic.tails is TREND and statistic.design.samples[1] > 2


def with_reading(result: Result, chosen: Chosen) -> Result:
    """The result, with what was noted and dropped in choosing its samples."""
    return replace(result, dropped=result.dropped + chosen.dropped, notes=(*chosen.notes, *result.notes))


def _is_distribution(sample: Any, design: Design) -> bool:
    """Where samples can make a table, a mapping is a tally."""
    if isinstance(sample, Mapping):
        return not design.crossable
    return isinstance(sample, str) or hasattr(sample, "cdf") or callable(sample)


@doing("running the test")
def analyse_samples(
    name: str, samples: Sequence[Any], alternative: str, settings: Settings, options: Mapping[str, Any],
    names: Sequence[str] = (),
) -> Analysis:  # fmt: skip
    statistic = statistic_of(name)
    keywords = tuple(option.name for option in statistic.design.options)
    if "distribution" in keywords and len(samples) == 2 and _is_distribution(samples[1], statistic.design):
        options, samples = {**options, "distribution": samples[1]}, samples[:1]
    parameter = given_parameter(statistic, options, keywords)
    given = Options.of(options)
    statistic = statistic.variant_for(samples, given)
    tallied = any(isinstance(sample, Mapping) for sample in samples)
    has_counts = given.counts or (tallied and "counts" in keywords)
    data = Data(
        name=HUNT_INTEGER if is_hunt_integer(name) else statistic.name,
        samples=samples,
        options=given,
        parameter=parameter if has_counts else with_default(statistic, parameter),
        alternative=read_alternative(statistic, alternative),
        names=names or names_of(samples),
    )
    read = statistic.design.observations(data)
    if (variant := statistic.variant_after(read)) is not statistic:
        statistic = variant
        read_alternative(variant, read.alternative)
    return hunt_integer(read, settings) if is_hunt_integer(name) else analyse(statistic, read, settings)


def run_test(
    name: Name, *samples: Sequence[Any] | Any, alternative: Alternative = TWO_SIDED, alpha: Written = 0.05,
    method: Method = "auto", continuity: bool = True, replications: int | None = None, seed: int = 0,
    data: Any = None, value: Any = None, group: Any = None, block: Any = None, groups: Sequence[Any] | None = None,
    **options: Unpack[RunOptions],
) -> Result:  # fmt: skip
    """Run a test on data, exactly, with or without ties.

    Values are compared as the decimals that were written. Missing values are dropped and counted. With ties, the
    null distribution is the one given those ties. Data with nothing to test, such as differences that are all zero,
    give p = 1 and a note.

    Parameters
    ----------
    name : str
        The test, such as ``"mann-whitney"``. ``critval list`` names them all.
    *samples : sequence or mapping
        Lists; arrays or Series of NumPy, pandas, polars or Arrow; or tallies, ``{value: count}``. They may hold
        numbers, durations, dates, periods or ordered categories. Give one for each sample or group. The sign and
        signed-rank tests take one sample, or two that are paired. Spearman's and Kendall's tests take two samples, or
        one series, which is tested against its order. The runs test takes two samples, or one sequence. Fisher's
        test takes two or more samples of outcomes, as the chi-square test of independence does; McNemar's takes two
        that are paired. The median test takes two or more.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        ``"less"`` is the hypothesis that the first sample is the smaller, or the less spread out. The two-sided
        p-value is the smaller tail doubled, and capped at 1.
    alpha : float, Fraction or str, default 0.05
        The level of the decision and of the rule. The p-value does not depend on it.
    method : {"auto", "exact", "approximate", "simulated"}, default "auto"
        ``"auto"`` is exact when that takes a few seconds; otherwise it approximates or simulates, and says so. The
        others insist.
    continuity : bool, default True
        Whether a normal approximation is corrected for continuity.
    replications : int, optional
        The number of draws in a simulation: usually 100,000.
    seed : int, default 0
        The seed of a simulation.
    data : DataFrame, Arrow table or dict of columns, optional
        A frame of pandas or polars, say. `samples` are then the names of its columns, unless `value` is given.
    value, group, block : str, optional
        For `data` with a row for each observation: the columns of the values, of their samples and, for pairs or
        blocks, of their subjects. Groups are taken as they appear, and ordered categories in their order. In a test
        of trend, numbers and dates ascend, and labels such as ``5 mg`` are ordered by quantity, in one unit.
    groups : sequence, optional
        The labels of the groups to use, in order: the first is the first sample.
    **options
        The test's parameter, as in `critical`, and these:

        mu : number, default 0
            The hypothesised median, for the sign and signed-rank tests; or the shift that is taken from the first of
            two independent samples. For durations and dates it is one of those.
        digits : int
            Round the values, or their differences in the sign and signed-rank tests, to this many decimal places.
            It restores ties that arithmetic in floats has broken.
        zeros : {"drop", "pratt"}, default "drop"
            Whether zero differences are dropped before ranking or after.
        success : object
            The outcome that counts as a success, for the binomial, Fisher's and McNemar's tests. By default it is 1,
            true or yes.
        counts : bool
            Whether the sample holds the cells' counts, for the chi-square test of fit; or the samples are the rows of a
            table, or the whole of one. In a 2 × 2 table, successes come first.
        two_sided : {"doubled", "likelihood"}, default "doubled"
            For Fisher's and the binomial test, ``"likelihood"`` adds up the outcomes no likelier than the one seen, as
            R and SciPy do. The rule and the decision follow it.
        probabilities : sequence, mapping or str
            The cells' probabilities, or their ratio such as ``"9:3:3:1"``, for the chi-square test. A sequence goes
            with counts in the same order; ``{label: probability}`` goes with observations or tallies.
        distribution : str, SciPy distribution, function or mapping
            The hypothesised distribution, or its distribution function, for a test of fit. Only ``ks-one-sample``
            takes a discrete one: SciPy's, or ``{value: probability}``.
        args : sequence of number
            The parameters of a distribution that is given by name or as a function, in SciPy's order.

    Returns
    -------
    Result
        With ``statistic``, ``pvalue``, ``method``, ``reject`` and ``notes``; and, worked out when asked for,
        ``effect_size``, ``z``, ``interval``, ``groups`` and ``report()``. Printing it gives them in sentences.

    Raises
    ------
    CritvalError
        If the data or an argument cannot be used.
    LimitError
        If a method that was insisted on is out of reach.

    See Also
    --------
    interval : The confidence interval that goes with a test.
    pvalue : The p-value of a statistic that is already worked out.

    Examples
    --------
    Two samples, with ties:

    >>> result = critval.run_test("mann-whitney", [3, 4, 4, 6], [4, 7, 8, 8, 9], alternative="less")
    >>> result.statistic, round(result.pvalue, 4), result.method
    (2, 0.0317, 'exact')

    Pairs, of which one is incomplete:

    >>> before, after = [7.1, 6.4, 8.0, None, 7.7, 6.9, 7.4], [6.2, 6.1, 7.4, 5.0, 6.6, 6.7, 7.0]
    >>> result = critval.run_test("signed-rank", before, after)
    >>> result.pvalue, result.notes
    (0.03125, ('Dropped 1 pair with a missing value.',))

    A frame with a row for each observation:

    >>> frame = {"gain": [3, 9, 4, 8, 6, 7], "diet": ["oats", "corn", "oats", "corn", "oats", "corn"]}
    >>> critval.run_test("mann-whitney", data=frame, value="gain", group="diet").pvalue
    0.1

    Tallies:

    >>> round(critval.run_test("binomial", {"yes": 61, "no": 39}).pvalue, 4)
    0.0352

    A 2 × 2 table, and counts against a ratio:

    >>> round(critval.run_test("fisher", [8, 2], [1, 5], counts=True, two_sided="likelihood").pvalue, 4)
    0.035
    >>> round(critval.run_test("chi-square", [14, 3, 5, 2], counts=True, probabilities="9:3:3:1").pvalue, 4)
    0.9017

    A larger table:

    >>> round(critval.run_test("fisher", [2, 3, 1], [4, 5, 0], counts=True).pvalue, 7)
    0.5664336
    """
    settings = Settings.read(alpha, method, continuity, replications, seed)
    chosen = samples_for(statistic_of(name), samples, data, Named(value, group, block, groups))
    result = analyse_samples(name, chosen.samples, alternative, settings, options, chosen.names).result
    return result if data is None else with_reading(result, chosen)
