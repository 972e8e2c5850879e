"""The one place where a null distribution becomes a rule or a p-value."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce

from ._inputs import Number, simplest
from ._laws.base import HIGH, LOW, NEVER, NO_REGION, Chance, Cut, Law
from ._laws.swept import Cuts
from ._results import Rule, parameters_of
from ._statistics.base import Case, Statistic


def assemble(
    statistic: Statistic, case: Case, alpha: float, alternative: str, denominator: int, cuts: Mapping[int, Cut],
    attained: float | None, method: str, error_bound: float | None,
) -> Rule:  # fmt: skip
    def value(numerator: int | float | None) -> Number | None:
        return (
            simplest(Fraction(numerator, denominator)) if isinstance(numerator, int) and denominator > 1 else numerator
        )

    low, high = cuts.get(LOW, NO_REGION), cuts.get(HIGH, NO_REGION)
    errors = [cut.error for cut in cuts.values() if cut.error is not None]
    return Rule(
        statistic.name, case.sizes, parameters_of(statistic, case), alternative, alpha, value(low.bound),
        value(high.bound),
        attained, method, max(errors, default=None), error_bound, (value(low.accepted), value(high.accepted)),  # type: ignore[arg-type]
    )  # fmt: skip


def method_of(law: Law, error_bound: float | None) -> str:
    """Counting with rounded scores is exact only for those scores."""
    return "numerical" if error_bound and law.method == "exact" else law.method


def rule_from(
    statistic: Statistic, case: Case, alpha: Fraction, alternative: str, law: Law,
    error_bound: float | None = None, truth: Callable[[], Law] | None = None,
) -> Rule:  # fmt: skip
    """Cut the law's tails. An approximate rule's size is measured against `truth`, where that is given."""
    regions = statistic.regions(alpha, alternative)
    denominator, found = Cuts.of(law, regions)
    cuts = {region.side: cut for region, cut in zip(regions, found, strict=True)}
    chances = [cut.chance for cut in found]
    if law.method == "approximate" and truth:
        true_law = truth()
        bounds = {side: cut.bound for side, cut in cuts.items() if cut.bound is not None}
        chances = [true_law.tail(side, Fraction(bound) / denominator) for side, bound in bounds.items()]
    attained = reduce(Chance.plus, chances, NEVER).reported()[0] if truth or law.method != "approximate" else None
    method = method_of(law, error_bound)
    return assemble(
        statistic, case, float(alpha), alternative, denominator, cuts, attained, method,
        error_bound if method == "numerical" else None,
    )  # fmt: skip


def p_value(statistic: Statistic, alternative: str, law: Law, value: Fraction, slack: float = 0) -> Chance:
    """The smaller tail, doubled if there are two. A value known only to within `slack` gets the larger tails."""
    sides = statistic.sides(alternative)
    tails = [law.tail(side, value - side * Fraction(slack)) for side in sides]
    smaller = min(tails, key=lambda chance: chance.reported()[0])
    return smaller.plus(smaller) if len(sides) == 2 else smaller


def p_error(statistic: Statistic, alternative: str, law: Law, pvalue: float) -> float | None:
    tails = len(statistic.sides(alternative))
    error = law.standard_error(pvalue / tails)
    return None if error is None else error * tails
