"""Running a test on data: choosing the method, and saying what was done."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from .. import _laws as laws
from .._errors import CritvalError, LimitError
from .._inputs import TWO_SIDED, Number, Written, choice, count, simplest
from .._laws.base import HIGH, LOW, Law
from .._laws.lattice import Ranks
from .._request import given_parameter, read_alpha, read_alternative, with_default
from .._results import About, Rule, p_text, parameters_of, value_text
from .._rules import p_error, p_value, rule_from
from .._statistics import HUNT_INTEGER, STATISTICS, find, is_hunt_integer
from .._statistics.base import A_FEW_SECONDS, A_MINUTE, Null, Observed, Statistic
from .samples import Data

_METHODS = ("auto", "exact", "approximate", "simulated")
# Replications when none are named; the fewest that `auto` will settle for; the most that may be asked for.
_USUAL, _FEWEST, _MOST = 100_000, 20_000, 100_000_000
_LONGEST_SIMULATION = 10 * A_MINUTE


@dataclass(frozen=True)
class Result(About):
    """A test on data. `sizes` are those used, after dropping."""

    statistic: Number
    pvalue: float
    method: str
    alpha: float
    #: The rule at `alpha`, given the ties. None for `hunt-integer`, whose `parts` have one each.
    rule: Rule | None
    #: The true size of the test; None where an approximation's is out of reach.
    attained: float | None
    reject: bool
    decision: str
    #: Observations (or pairs) left out, and observations that share their value with another.
    dropped: int
    tied: int
    notes: tuple[str, ...]
    is_bound: bool = False
    standard_error: float | None = None
    parts: tuple[Result, ...] = ()
    _law: Law | None = field(default=None, repr=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_law": None}

    def _summary(self) -> str:
        answer = p_text(self.pvalue, self.is_bound, self.method, self.standard_error, self.alpha)
        return answer if self.parts else f"{self._symbol} = {value_text(self.statistic)}, {answer}"

    def _lines(self) -> list[str]:
        if not self.parts:
            return [self._summary(), self.decision, f"{self.rule}.", *self._context(self.alpha), *self.notes]
        parts = [f"{part._statistic.title}: {part._summary()}. {part.rule}." for part in self.parts]
        return [
            f"Hunt's Integer test, mean rank {value_text(self.statistic)}, {self._summary()}",
            self.decision,
            *parts,
            *self.notes,
        ]


class _Settings(NamedTuple):
    alpha: Fraction
    method: str
    continuity: bool
    replications: int | None
    seed: int


def _replications(null: Null, settings: _Settings, tails: int) -> int | None:
    """How many draws to simulate; None if `auto` cannot afford enough."""
    assert null.sampler is not None
    cost, needed = null.sampler().cost, math.ceil(100 * tails / settings.alpha)
    affordable = int(A_FEW_SECONDS / cost) // 1000 * 1000
    wanted = settings.replications or max(min(_USUAL, affordable), needed, _FEWEST)
    if settings.method == "auto" and not settings.replications:
        return wanted if wanted <= min(affordable, _MOST // 10) else None
    if wanted > _MOST or wanted * cost > _LONGEST_SIMULATION:
        most = min(_MOST, int(_LONGEST_SIMULATION / cost))
        raise LimitError(
            f"the limit on these data is {most:,} replications; use fewer, a larger alpha or the approximation"
        )
    return wanted


def _chosen_law(statistic: Statistic, data: Data, null: Null, settings: _Settings) -> Callable[[Number], Law]:
    """A function from the observed value to the law to judge it by."""
    method = settings.method
    if (
        method == "simulated"
        and statistic.method == "simulated"
        and not settings.replications
        and null.cost <= A_MINUTE
    ):
        method = "exact"
    if method == "exact" or (method == "auto" and null.cost <= A_FEW_SECONDS):
        if null.cost == math.inf:
            raise LimitError(
                f"these data are past the limit of the exact {statistic.name} test ({statistic.limit}"
                f"{'; less with ties' * bool(data.tied)}); method auto approximates or simulates, and says which"
            )
        law = null.exact()
        return lambda _: law
    if method == "auto":
        data.notes.append("The exact distribution would take more than a few seconds.")
    if method == "simulated" and null.sampler is None:
        raise CritvalError(f"{statistic.name} has no simulated method, as its exact one reaches further")
    if null.sampler and (method == "simulated" or (method == "auto" and not null.large)):
        replications = _replications(null, settings, len(statistic.sides(data.alternative)))
        if replications:
            draws = null.sampler().run(replications, [settings.seed])
            data.notes.append(f"Monte Carlo, with {replications:,} replications from seed {settings.seed}.")
            return lambda value: laws.simulated.SimulatedLaw(draws, float(value) if statistic.discrete else None)
    law = null.approximate(settings.continuity)
    return lambda _: law


def _least_favourable(
    statistic: Statistic, alternative: str, observed: Observed, law_at: Callable[[Number], Law]
) -> Number:
    """Of the values that the ties allow, the one with the largest p-value."""
    values, sides = observed.values, statistic.sides(alternative)
    if len(values) == 1 or len(sides) == 1:
        chosen = values[-1 if sides == (LOW,) else 0]
        return chosen if isinstance(chosen, (Fraction, float)) else int(chosen)

    def tails(index: int) -> list[float]:
        value = int(values[index])
        return [float(law_at(value).tail(side, Fraction(value))) for side in (LOW, HIGH)]

    crossing = bisect_left(range(len(values)), True, key=lambda index: tails(index)[0] >= tails(index)[1])
    near = [index for index in (crossing - 1, crossing) if 0 <= index < len(values)]
    return int(values[max(near, key=lambda index: min(tails(index)))])


def _decision(reject: bool, alpha: Fraction, hypothesis: str) -> str:
    verdict, evidence = ("Reject", "evidence") if reject else ("Do not reject", "too little evidence")
    return f"{verdict} the null hypothesis at α = {float(alpha):g}: there is {evidence} that {hypothesis}."


def _run(statistic: Statistic, data: Data, settings: _Settings) -> Result:
    observed, alternative = statistic.observe(data), data.alternative
    case = observed.case
    null = observed.null or statistic.null(case)
    law_at = _chosen_law(statistic, data, null, settings)
    value = _least_favourable(statistic, alternative, observed, law_at)
    law = law_at(value)
    truth = null.exact if null.cost <= A_FEW_SECONDS else None
    rule = rule_from(statistic, case, settings.alpha, alternative, law, null.error_bound, truth)
    chance = p_value(statistic, alternative, law, Fraction(value))
    p, is_bound = chance.reported()
    reject = (
        p <= float(settings.alpha) if chance.within(settings.alpha) is None else bool(chance.within(settings.alpha))
    )
    if rule.method == "exact":
        reject = rule.rejects(value)
    if statistic.discrete and rule.error_bound:
        data.notes.append(
            f"The scores are rounded for counting, which moves the statistic by at most {rule.error_bound:.2g}."
        )
    shown = (
        observed.unrounded
        if observed.unrounded is not None
        else simplest(value)
        if isinstance(value, Fraction)
        else value
    )
    return Result(
        statistic.name, case.sizes, parameters_of(statistic, case), alternative, shown, p, rule.method,
        float(settings.alpha), rule, rule.attained, reject,
        _decision(reject, settings.alpha, statistic.hypotheses[alternative]), data.dropped, data.tied,
        tuple(data.notes), is_bound, p_error(statistic, alternative, law, p), _law=law,
    )  # fmt: skip


def _hunt_integer(data: Data, settings: _Settings) -> Result:
    """Each part is run at half of α, and the test rejects if either does."""
    half = settings._replace(alpha=settings.alpha / 2)
    mean, spread = (_run(STATISTICS[name], replace(data, notes=[]), half) for name in ("rank-sum", "hunt-variance"))
    if mean.method == spread.method == "exact":
        pooled = replace(data, notes=[]).pooled()
        joint = laws.sheets.RankSpread(Ranks(pooled.each(pooled.doubled)))
        assert mean.rule and spread.rule
        attained = joint.either_chance(mean.sizes, mean.rule._marks, spread.rule._marks)
        level = f"The two parts together have true level {attained:.3g}."
    else:
        a, b = (float(half.alpha) if part.attained is None else part.attained for part in (mean, spread))
        attained, level = (
            None,
            f"The two parts together have a level near {a + b - a * b:.3g}, taking them as independent.",
        )
    smaller, reject = min(mean, spread, key=lambda part: part.pvalue), mean.reject or spread.reject
    hypothesis = ", or that ".join(
        part._statistic.hypotheses[data.alternative] for part in (mean, spread) if part.reject == reject
    )
    return replace(
        smaller, name=HUNT_INTEGER, statistic=simplest(Fraction(mean.statistic) / mean.sizes[0]),
        pvalue=min(1.0, 2 * smaller.pvalue), alpha=float(settings.alpha), rule=None, attained=attained, reject=reject,
        method=spread.method if spread.method != "exact" else mean.method,
        decision=_decision(reject, settings.alpha, hypothesis),
        standard_error=smaller.standard_error and 2 * smaller.standard_error,
        notes=(level, *dict.fromkeys(mean.notes + spread.notes)), parts=(mean, spread),
    )  # fmt: skip


def _is_distribution(sample: Any) -> bool:
    return isinstance(sample, str) or hasattr(sample, "cdf")


def run_test(
    name: str, *samples: Sequence[Any] | Any, alternative: str = TWO_SIDED, alpha: Written = 0.05, method: str = "auto",
    continuity: bool = True, replications: int | None = None, seed: int = 0, **options: Any,
) -> Result:  # fmt: skip
    """Run a test on lists, NumPy arrays or pandas Series. Missing values are dropped and counted.

    `method="auto"` is exact when that takes a few seconds, and otherwise approximates or simulates and says so;
    `"exact"`, `"approximate"` and `"simulated"` insist. `options` are the test's own: its parameter, `mu` and `zeros`,
    `distribution` and `args`, `success`, or `counts`.
    """
    statistic = STATISTICS["rank-sum"] if is_hunt_integer(name) else find(name)
    settings = _Settings(
        read_alpha(alpha), choice(method, "method", _METHODS, {"monte-carlo": "simulated", "numerical": "exact"}),
        continuity, None if replications is None else count(replications, "replications"), count(seed, "seed", 0),
    )  # fmt: skip
    if "distribution" in statistic.options and len(samples) == 2 and _is_distribution(samples[1]):
        options, samples = options | {"distribution": samples[-1]}, samples[:1]
    parameter = given_parameter(statistic, options, statistic.options)
    data = Data(
        HUNT_INTEGER if is_hunt_integer(name) else statistic.name,
        [list(sample) if hasattr(sample, "__next__") and is_hunt_integer(name) else sample for sample in samples],
        {key: value for key, value in options.items() if value is not None},
        parameter if options.get("counts") else with_default(statistic, parameter),
        read_alternative(statistic, alternative), settings.method,
    )  # fmt: skip
    return _hunt_integer(data, settings) if is_hunt_integer(name) else _run(statistic, data, settings)
