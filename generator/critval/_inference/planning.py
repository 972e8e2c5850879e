"""Planning a study: a test's power, and the sample size that gives a wanted power."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.decimals import probability_text, significant
from .._common.inputs import GREATER, HALF, LESS, TWO_SIDED, Written, choice, count, exact, proportion
from .._common.late import LazyModule
from .._common.progress import doing
from .._common.words import brief, either
from .._errors import CritvalError, LimitError
from .._laws.base import HIGH, LOW
from .._statistics import STATISTICS, find
from .._statistics.base import Case
from .._statistics.lehmann import from_ranks
from .._statistics.request import read_alpha, read_alternative, read_case
from .critical_values import Sizes, find_rule
from .question import Answer, Question, method_text, question_of
from .rule import Rule, bounds_of, in_region

stats = LazyModule("scipy.stats")

# ---- Power against a shift by simulation, and the search for a size at which it is enough

_MOST_OBSERVATIONS, _MOST_DRAWN, _MOST_SEARCHED = 100_000, 10**10, 5000
# Up to this sample size the attained level jumps enough for power to fall as n rises, so every size is tried.
_JAGGED = 30


class Population(NamedTuple):
    #: The method of NumPy's generator that draws from it.
    draw: str
    median: float
    symmetric: bool
    #: The chance that a value, moved up by a shift, lies above the median.
    above: Callable[[Fraction], Fraction | float]


#: The standard normal, the uniform on (0, 1), and the exponential with mean 1.
POPULATIONS = {
    "normal": Population("standard_normal", 0, True, lambda shift: math.erfc(-shift / math.sqrt(2)) / 2),
    "rectangular": Population("random", 0.5, True, lambda shift: max(-HALF, min(shift, HALF)) + HALF),
    "exponential": Population(
        "standard_exponential", math.log(2), False, lambda shift: min(1.0, math.exp(min(float(shift), 1.0)) / 2)
    ),
}


def check_draws(observations: int, replications: int) -> None:
    if observations > _MOST_OBSERVATIONS or replications * max(observations, 100) > _MOST_DRAWN:
        raise LimitError(
            f"the limits are {_MOST_OBSERVATIONS:,} observations, and {_MOST_DRAWN:,} over all replications"
        )


def rejections(
    rejects: Callable[[NDArray[np.float64]], Any], sizes: Sequence[int], population: Population, shift: float,
    replications: int, seed: int,
) -> NDArray[Any]:  # fmt: skip
    """What `rejects` says of simulated data sets, a row each, in which the first sample is moved up by `shift`."""
    check_draws(sum(sizes), replications)

    def draw(rng: np.random.Generator, draws: int) -> Any:
        values = getattr(rng, population.draw)((draws, sum(sizes)))
        values -= population.median
        values[:, : sizes[0]] += shift
        return rejects(values)

    return laws.simulated.Sampler(draw, 40 * sum(sizes)).run(replications, [seed])


def crossing(reaches: Callable[[int], bool], guess: int) -> int:
    """A size that reaches where the one before does not, found by ever longer steps from a guess."""
    low, high, step = guess - 1, guess, max(1, guess // 30)
    while not reaches(high):
        if high == _MOST_SEARCHED:
            raise LimitError(f"the effect is too small: the search would pass its limit of n = {_MOST_SEARCHED:,}")
        low, high, step = high, min(high + step, _MOST_SEARCHED), 2 * step
    while low and reaches(low):
        low, high, step = max(low - step, 0), low, 2 * step
    return bisect_left(range(high), True, low + 1, key=reaches)


def smallest(reaches: Callable[[int], bool], guess: int) -> int:
    found = crossing(reaches, guess)
    return next(filter(reaches, range(1, found + 1))) if found <= _JAGGED else found


# ---- The sign test's power, which is a binomial tail, and the sizes at which it is enough

_MOST_SIGNS = 250_000
# Floats decide a comparison unless its two sides are relatively closer than this.
_CLOSE = 1e-9
# Fractions settle a close comparison of powers, if they need no more bits than this.
_MOST_BITS = 20_000


def _sign_power(rule: Rule, p: Fraction) -> float:
    (n,) = rule.sizes
    low, high = int(bounds_of(rule).get(LOW, -1)), int(bounds_of(rule).get(HIGH, n + 1))
    return min(1.0, float(stats.binom.cdf(low, n, float(p)) + stats.binom.sf(high - 1, n, float(p))))


def _exact_power(rule: Rule, p: Fraction) -> Fraction:
    (n,) = rule.sizes
    hit, miss = p.numerator, p.denominator - p.numerator
    ways = sum(math.comb(n, k) * hit**k * miss ** (n - k) for k in range(n + 1) if rule.rejects(k))
    return Fraction(ways, p.denominator**n)


def _surely_enough(p: Fraction, share: Fraction, wanted: Fraction) -> int:
    """A size from which the power is never short: Hoeffding's inequality, on the critical value and on the miss."""
    spread = sum(math.sqrt(math.log(x.denominator) - math.log(x.numerator)) for x in (share, 1 - wanted))
    needed, gap = Fraction(spread**2), 2 * (p - HALF) ** 2
    if needed > gap * _MOST_SIGNS:
        raise LimitError(f"the effect is too small: the search would pass its limit of n = {_MOST_SIGNS:,}")
    return math.ceil(needed / gap) + 1


def _sign_sizes(rule_at: Callable[[int], Rule], alpha: Fraction, p: Fraction, wanted: Fraction) -> tuple[int, int]:
    """The smallest size with the wanted power, and the size from which every larger one has it."""
    sides = question_of(rule_at(1)).sides
    share = alpha / len(sides)
    n = np.arange(1, _surely_enough(p, share, wanted) + 1)
    lower = stats.binom.ppf(float(share), n, 0.5) - 1
    is_clear = stats.binom.cdf(lower, n, 0.5) < float(share) * (1 - _CLOSE)
    is_clear &= stats.binom.cdf(lower + 1, n, 0.5) > float(share) * (1 + _CLOSE)
    for place in np.flatnonzero(~is_clear).tolist():
        bounds = bounds_of(rule_at(place + 1))
        lower[place] = bounds.get(LOW, place + 1 - bounds.get(HIGH, place + 2))
    # The high tail of the successes is the low tail of the failures. Misses keep their digits when power is near 1.
    chances = sorted(float(p if side == LOW else 1 - p) for side in sides)
    missed = stats.binom.sf(lower, n, chances[0]) - sum(stats.binom.cdf(lower, n, chance) for chance in chances[1:])
    allowed = float(1 - wanted)
    reaches = missed <= allowed
    is_close = (np.abs(missed - allowed) <= _CLOSE * allowed) & (n * p.denominator.bit_length() <= _MOST_BITS)
    for place in np.flatnonzero(is_close).tolist():
        reaches[place] = _exact_power(rule_at(place + 1), p) >= wanted
    return int(n[reaches][0]), int(n[~reaches].max(initial=0)) + 1


# ---- Planning a study: a test's power at given sizes, or the smallest size with a wanted power

# The replications of the rough search that gives the full one its start.
_PILOT = 1000


@dataclass(frozen=True, kw_only=True)
class StudyPlan(Answer):
    """Sample sizes, and a test's power at them.

    Attributes
    ----------
    sizes : tuple of int
        As given, or the smallest with the wanted power.
    power : float
        The chance that the rule rejects.
    method : str
        ``"exact"`` or ``"simulated"``.
    standard_error : float or None
        The simulation's, in `power`.
    wanted : float or None
        The power asked for.
    stays_from : int or None
        For the sign test, whose power is a saw-tooth in n: every size from this one up has the wanted power.
    rule : Rule
        The exact rule at these sizes, with the test's name, level and alternative.
    shift, distribution, p
        The effect. For the sign test `p` is the chance of a value above the median, given or worked out.
    replications, seed : int or None
        Those of the simulation.
    notes : tuple of str
        Says when the simulation's error leaves the size in doubt.

    Examples
    --------
    >>> plan = critval.plan_study("sign", power=0.8, p=0.75)
    >>> plan.sizes, plan.stays_from, plan.rule.upper
    ((30,), 35, 21)
    """

    sizes: tuple[int, ...]
    power: float
    method: str
    standard_error: float | None = None
    wanted: float | None
    stays_from: int | None = None
    rule: Rule
    shift: float | None
    distribution: str | None
    p: float | None = None
    replications: int | None = None
    seed: int | None = None
    notes: tuple[str, ...] = ()

    def _lines(self) -> list[str]:
        question = question_of(self.rule)
        method = method_text(self.method, self.standard_error, of="the power")
        figure = f"{probability_text(self.power, self.wanted)} ({method})"
        lines = [f"Power {figure}"]
        if self.wanted is not None:
            lines = [f"{question.sizes_text} is the smallest with power {self.wanted} or more: {figure}"]
        if self.stays_from == self.sizes[0]:
            lines.append("Every larger n has that power too.")
        elif self.stays_from:
            lines.append(f"Some larger n fall short; every n from {self.stays_from:,} has that power.")
        effect = []
        if self.shift is not None:
            effect.append(f"a shift of {self.shift:g} in the {self.distribution} population")
        if self.p is not None:
            effect.append(f"a chance of {significant(self.p, 6)} that a value is above the hypothesised median")
        lines += [f"Effect: {', which gives '.join(effect)}.", *question.context(self.rule.alpha), f"{self.rule}."]
        if self.replications:
            lines.append(f"{self.replications:,} replications from seed {self.seed}.")
        return [*lines, *self.notes]


def read_shift(shift: Written) -> Fraction:
    value = exact(shift, "shift")
    if abs(value) > 10**6:
        raise CritvalError(f"shift must be at most a million either way, not {brief(shift)}")
    return value


def read_population(distribution: str) -> str:
    return choice(distribution, "distribution", list(POPULATIONS), {"uniform": "rectangular"})


def _check_direction(effect: Fraction, alternative: str) -> None:
    if not effect:
        raise CritvalError("with no effect, the power is at most alpha at every size")
    if alternative == (LESS if effect > 0 else GREATER):
        raise CritvalError(f"the effect is in the other direction from the alternative, {alternative}")


def _simulated_size(
    power_of: Callable[[Rule, int], float], rule_at: Callable[[int], Rule], wanted: float, replications: int
) -> tuple[int, tuple[str, ...]]:
    power_at = cache(lambda n: power_of(rule_at(n), replications))
    guess = crossing(lambda n: power_of(rule_at(n), _PILOT) >= wanted, 1)
    n = smallest(lambda n: power_at(n) >= wanted, guess)
    margin = min(abs(power_at(size) - wanted) for size in (n, max(n - 1, 1)))
    if margin > 2 * math.sqrt(wanted * (1 - wanted) / replications):
        return n, ()
    return n, ("Within the simulation's error the size could be a little different; more replications narrow it.",)


@doing("planning the study")
def plan_study(
    name: str, sizes: Sizes | None = None, *, power: Written | None = None, shift: Written | None = None,
    p: Written | None = None, distribution: str = "normal", alpha: Written = 0.05, alternative: str = TWO_SIDED,
    replications: int = 20_000, seed: int = 0,
) -> StudyPlan:  # fmt: skip
    """Find a test's power at its exact rule, or the smallest sample with a wanted power.

    Parameters
    ----------
    name : {"sign", "signed-rank", "mann-whitney", "rank-sum"}
        The test. The sign test's power is exact, and the others' is simulated.
    sizes : int or pair of int, optional
        The sample sizes, to find the power.
    power : float, Fraction or str, optional
        The power wanted, to find the size. Two samples get equal sizes.
    shift : float, Fraction or str, optional
        How far the first population lies above the second. For one sample, or the differences of pairs, how far the
        population's median lies above the hypothesised one.
    p : float, Fraction or str, optional
        For the sign test, in place of `shift`: the chance that a value is above the hypothesised median.
    distribution : {"normal", "rectangular", "exponential"}, default "normal"
        The standard normal, the uniform of width 1, or the exponential with mean 1. The signed-rank test assumes
        symmetry, so it refuses the last.
    alpha : float, Fraction or str, default 0.05
        The level.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        ``"greater"`` looks for a positive shift.
    replications : int, default 20,000
        The number of simulated studies at each size.
    seed : int, default 0
        The same seed gives the same figures, on any number of threads.

    Returns
    -------
    StudyPlan
        With ``sizes``, ``power`` and ``method``.

    Examples
    --------
    >>> round(critval.plan_study("sign", 20, p=0.8).power, 4)
    0.8042
    >>> critval.plan_study("mann-whitney", power=0.8, shift=1).sizes
    (18, 18)
    """
    statistic = find(name)
    if (model := statistic.under_shift) is None:
        planned = either(each.name for each in STATISTICS.values() if each.under_shift)
        raise CritvalError(f"a study can be planned for {planned}, not {statistic.name}")
    if (sizes is None) == (power is None):
        raise CritvalError("give either the sizes, to find the power, or the power, to find the size")
    if model.of_rows and (shift is None or p is not None):
        raise CritvalError(f"{statistic.name} needs a shift, and takes no p")
    if (shift is None) == (p is None):
        raise CritvalError(f"{statistic.name} needs either a shift or p, the chance of a value above the median")
    level, side = read_alpha(alpha), read_alternative(statistic, alternative)
    distribution = read_population(distribution)
    replications, seed = count(replications, "replications", 2), count(seed, "seed", 0)
    population, moved = POPULATIONS[distribution], Fraction(0) if shift is None else read_shift(shift)
    if model.needs_symmetry and not population.symmetric:
        raise CritvalError(f"{statistic.name} assumes a symmetric population, which the {distribution} is not")
    chance = Fraction(population.above(moved)) if p is None else proportion(p, "p")
    wanted = None if power is None else proportion(power, "power")

    def rule_for(sizes: Sizes | None) -> Rule:
        return find_rule(Question.read(statistic.name, sizes, side, {}), level)

    def rule_at(n: int) -> Rule:
        return rule_for([n] * len(statistic.design.sizes))

    if wanted:
        _check_direction(moved or chance - HALF, side)
    if model.of_rows is None:
        n, stays_from = _sign_sizes(rule_at, level, chance, wanted) if wanted else (0, None)
        rule = rule_at(n) if wanted else rule_for(sizes)
        return StudyPlan(
            sizes=rule.sizes,
            power=_sign_power(rule, chance),
            method="exact",
            wanted=float(wanted) if wanted else None,
            stays_from=stays_from,
            rule=rule,
            shift=None if shift is None else float(moved),
            distribution=None if shift is None else distribution,
            p=float(chance),
        )
    of_rows = model.of_rows

    def power_of(rule: Rule, draws: int) -> float:
        sizes = rule.sizes
        found = rejections(
            lambda rows: in_region(rule, of_rows(rows, sizes[0])), sizes, population, float(moved), draws, seed
        )
        return float(found.mean())

    n, notes = _simulated_size(power_of, rule_at, float(wanted), replications) if wanted else (0, ())
    rule = rule_at(n) if wanted else rule_for(sizes)
    found = power_of(rule, replications)
    return StudyPlan(
        sizes=rule.sizes,
        power=found,
        method="simulated",
        standard_error=math.sqrt(found * (1 - found) / replications),
        wanted=float(wanted) if wanted else None,
        rule=rule,
        shift=float(moved),
        distribution=distribution,
        replications=replications,
        seed=seed,
        notes=notes,
    )


# ---- The power of Lehmann's T and of Wilcoxon's two-sided test against a shift, by simulation


@dataclass(frozen=True)
class Power(Answer):
    """The simulated power of Lehmann's T and of Wilcoxon's rank-sum test.

    Attributes
    ----------
    sizes, distribution, shift, replications, seed
        As given to `power`.
    lehmann, wilcoxon : float
        The share of the simulated samples in which each test rejects.
    lehmann_error, wilcoxon_error : float
        Their standard errors.
    difference_error : float
        The standard error of `lehmann` − `wilcoxon`. Both tests see the same samples, so it is small.
    lehmann_rule, wilcoxon_rule : Rule
        The rules used. Each has its own method and true level.
    method : str
        Always ``"simulated"``.

    Examples
    --------
    >>> found = critval.power((10, 10), 1, replications=2000)
    >>> found.wilcoxon_rule.lower, round(found.wilcoxon_error, 2)
    (23, 0.01)
    """

    sizes: tuple[int, ...]
    distribution: str
    shift: float
    lehmann: float
    lehmann_error: float
    wilcoxon: float
    wilcoxon_error: float
    difference_error: float
    lehmann_rule: Rule
    wilcoxon_rule: Rule
    replications: int
    seed: int
    method: str = "simulated"

    def _lines(self) -> list[str]:
        return [
            f"Power of Lehmann's T {self.lehmann:.4f} (simulation's standard error {self.lehmann_error:.4f}), "
            f"of Wilcoxon's test {self.wilcoxon:.4f} ({self.wilcoxon_error:.4f}); "
            f"difference {self.lehmann - self.wilcoxon:+.4f} ({self.difference_error:.4f})",
            f"Simulated: {self.distribution} samples of {self.sizes[0]:,} and {self.sizes[1]:,}, shift {self.shift:g}, "
            f"{self.replications:,} replications from seed {self.seed}.",
            f"Lehmann: {self.lehmann_rule}.",
            f"Wilcoxon: {self.wilcoxon_rule}.",
        ]


# Past this size T has its large-sample rule here. The line is fixed, so that seeded estimates do not move.
_LARGEST_EXACT = 80


@lru_cache(maxsize=8)
def _rule(name: str, sizes: tuple[int, ...], alpha: Fraction) -> Rule:
    """Exact within the statistic's limit; past it, the large-sample rule, which is labelled so."""
    statistic, case = STATISTICS[name], Case(sizes)
    is_short = name != "lehmann" or min(sizes) * max(sizes) ** 2 <= _LARGEST_EXACT**3
    method = "exact" if is_short and statistic.within_limit(case) else "approximate"
    return find_rule(Question(statistic, case, TWO_SIDED), alpha, method)


@doing("estimating the power")
def power(
    sizes: Sizes, shift: Written, distribution: str = "normal", alpha: Written = 0.05, *,
    replications: int = 100_000, seed: int = 0,
) -> Power:  # fmt: skip
    """Simulate the power of Lehmann's T and of Wilcoxon's two-sided rank-sum test against a shift.

    Parameters
    ----------
    sizes : pair of int
        The two sample sizes.
    shift : float, Fraction or str
        How far the first sample's population is moved up from the second's.
    distribution : {"normal", "rectangular", "exponential"}, default "normal"
        The standard normal, the uniform on (0, 1), or the exponential with mean 1.
    alpha : float, Fraction or str, default 0.05
        The level. Each test uses its exact rule, within its limit.
    replications : int, default 100,000
        The number of simulated pairs of samples.
    seed : int, default 0
        The same seed gives the same figures, on any number of threads.

    Returns
    -------
    Power
        The chance that each test rejects, with its standard error.

    Examples
    --------
    >>> round(critval.power((10, 10), shift=1, replications=20_000).wilcoxon, 1)
    0.5
    """
    m, n = read_case(STATISTICS["lehmann"], sizes, TWO_SIDED, {}).sizes
    distribution = read_population(distribution)
    replications, seed, level = count(replications, "replications", 2), count(seed, "seed", 0), read_alpha(alpha)
    theta = float(read_shift(shift))
    check_draws(m + n, replications)
    rules = _rule("lehmann", (m, n), level), _rule("mann-whitney", (m, n), level)

    def rejects(values: Any) -> Any:
        ranks = np.nonzero(np.argsort(values) < m)[1].reshape(-1, m) + 1.0
        statistics = from_ranks(ranks, n), ranks.sum(axis=1) - m * (m + 1) // 2
        return np.column_stack([in_region(rule, values) for rule, values in zip(rules, statistics, strict=True)])

    uncentred = POPULATIONS[distribution]._replace(median=0)
    rejected = rejections(rejects, (m, n), uncentred, theta, replications, seed).astype(np.int8)
    errors = [
        float(column.std()) / math.sqrt(replications) for column in (*rejected.T, rejected[:, 0] - rejected[:, 1])
    ]
    lehmann, wilcoxon = rejected.mean(axis=0).tolist()
    return Power(
        sizes=(m, n),
        distribution=distribution,
        shift=theta,
        lehmann=lehmann,
        lehmann_error=errors[0],
        wilcoxon=wilcoxon,
        wilcoxon_error=errors[1],
        difference_error=errors[2],
        lehmann_rule=rules[0],
        wilcoxon_rule=rules[1],
        replications=replications,
        seed=seed,
    )
