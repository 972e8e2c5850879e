"""The one place where a null distribution, or a stored row, becomes a rule or a p-value."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import _laws as laws
from .._common.decimals import probability_text
from .._common.inputs import TWO_SIDED, choice, simplest
from .._errors import CritvalError
from .._laws.base import HIGH, LOW, NEVER, NO_REGION, Chance, Cut, DiscreteLaw, Law
from .._laws.sweeps import Cuts
from .question import Question
from .rule import Rule

if TYPE_CHECKING:
    from .._laws.ratio_series import ByLikelihood


def _assembled(
    question: Question, alpha: float, denominator: int, cuts: Mapping[int, Cut],
    attained: float | None, method: str, error_bound: float | None,
) -> Rule:  # fmt: skip
    def value(numerator: Any) -> Any:
        is_fraction = isinstance(numerator, int) and denominator > 1
        return simplest(Fraction(numerator, denominator)) if is_fraction else numerator

    low, high = cuts.get(LOW, NO_REGION), cuts.get(HIGH, NO_REGION)
    return Rule(
        **question.fields(),
        alpha=alpha,
        lower=value(low.bound),
        upper=value(high.bound),
        _accepted=(value(low.accepted), value(high.accepted)),
        attained=attained,
        method=method,
        standard_error=max((cut.error for cut in cuts.values() if cut.error is not None), default=None),
        error_bound=error_bound,
    )


def method_of(law: Law, error_bound: float | None) -> str:
    """An answer with an error, as from rounded scores, is not exact."""
    return "numerical" if error_bound and law.method == "exact" else law.method


def rule_of_law(
    question: Question, alpha: Fraction, law: Law,
    error_bound: float | None = None, truth: Callable[[], Law] | None = None,
) -> Rule:  # fmt: skip
    """Cut the law's tails. An approximate rule's size is measured against `truth`, where that is given."""
    regions = question.statistic.tails.regions(alpha, question.alternative)
    denominator, found = Cuts.of(law, regions)
    cuts = {region.side: cut for region, cut in zip(regions, found, strict=True)}
    chances = [cut.chance.checked() for cut in found]
    if law.method == "approximate" and truth:
        true_law = truth()
        bounds = {side: cut.bound for side, cut in cuts.items() if cut.bound is not None}
        chances = [true_law.tail(side, Fraction(bound) / denominator) for side, bound in bounds.items()]
    attained = reduce(Chance.plus, chances, NEVER).reported()[0] if truth or law.method != "approximate" else None
    error_bound = error_bound or max(cut.doubt or 0 for cut in found)
    method = method_of(law, error_bound)
    return _assembled(
        question, float(alpha), denominator, cuts, attained, method, error_bound if method == "numerical" else None
    )


def rule_by_likelihood(question: Question, alpha: Fraction, ordering: ByLikelihood) -> Rule:
    """The values whose p-values by likelihood are within α."""
    cuts = {side: ordering.cut(side, alpha) for side in (LOW, HIGH)}
    attained = cuts[LOW].chance.plus(cuts[HIGH].chance).reported()[0]
    return _assembled(question, float(alpha), 1, cuts, attained, "exact", None)


def rule_of_row(question: Question, row: Mapping[str, Any]) -> Rule:
    error = row.get("standard_error")
    cuts = {
        side: Cut(row.get(f"{name}_numerator", row[name]), row.get(f"{name}_accepted"), NEVER, error)
        for side, name in ((LOW, "lower"), (HIGH, "upper"))
    }
    return _assembled(
        question, row["alpha"], row.get("denominator", 1), cuts, row["attained"], row["method"], row.get("error_bound")
    )


def p_value(question: Question, law: Law, value: Fraction, slack: float = 0) -> Chance:
    """The smaller tail, doubled if there are two. A value known only to within `slack` gets the larger tails."""
    tails = [law.tail(side, value - side * Fraction(slack)).checked() for side in question.sides]
    smaller = min(tails, key=lambda chance: chance.reported()[0])
    return smaller.plus(smaller) if len(tails) == 2 else smaller


def estimate_error(law: Law, chance: Chance) -> float | None:
    """The most that a p-value can be off, if it is not exact but has three figures or more."""
    is_estimate = law.estimates and not chance.accurate and 2000 * chance.slack <= chance.mass
    return chance.slack / chance.total if is_estimate else None


def reported(question: Question, law: Law, chance: Chance) -> tuple[float, bool]:
    """A p-value as a float, and whether it is only a bound: too small for a float, or for a simulation to resolve."""
    p, is_bound = (float(chance), False) if estimate_error(law, chance) else chance.reported()
    return p, is_bound or p <= len(question.sides) * law.floor


def rough_p(question: Question, law: Law, value: Fraction) -> float | None:
    """A figure to give beside a bound, if a rougher law reaches further than this one."""
    return p_value(question, law.rougher, value).reported()[0] if law.rougher else None


def floor_notes(law: Law, is_bound: bool) -> list[str]:
    if not (is_bound and law.floor):
        return []
    draws = round(1 / law.floor) - 1
    behind = " behind this approximation" if law.method == "approximate" else ""
    return [f"None of the {draws:,} simulated values{behind} was as extreme: p is the least that they can show."]


def accuracy_notes(law: Law, chance: Chance, is_bound: bool) -> list[str]:
    error = estimate_error(law, chance)
    return [f"p is proved to be within {1.05 * error:.2g} of the exact value."] if error else floor_notes(law, is_bound)


def p_error(question: Question, law: Law, pvalue: float) -> float | None:
    tails = len(question.sides)
    error = law.standard_error(pvalue / tails)
    return None if error is None else error * tails


# ---- The two ways to a two-sided p-value: the smaller tail doubled, or the outcomes no likelier than the one seen

DOUBLED, LIKELIHOOD = "doubled", "likelihood"


class TwoSided(NamedTuple):
    """The p-value to report, the ordering behind it if that is by likelihood, and what to say of it."""

    chance: Chance
    ordering: ByLikelihood | None = None
    notes: tuple[str, ...] = ()


def two_sided_p(question: Question, law: Law, value: Fraction, doubled: Chance, asked: object) -> TwoSided:
    """`doubled` is the usual p-value. It stands if the test is one-sided, or the law a normal approximation."""
    statistic = question.statistic
    way = DOUBLED if asked is None else choice(asked, "two_sided", (DOUBLED, LIKELIHOOD))
    series = statistic.likelihoods(question.case)
    if series is None and way == LIKELIHOOD:
        raise CritvalError(f"{statistic.name} has no two-sided p-value by likelihood")
    if series is None or question.alternative != TWO_SIDED or not isinstance(law, DiscreteLaw):
        return TwoSided(doubled)
    if value.denominator != 1:
        if way == LIKELIHOOD:
            raise CritvalError(f"{question.symbol} must be a whole number to have a likelihood")
        return TwoSided(doubled)
    ordering = laws.ratio_series.ByLikelihood(series, law)
    chance = ordering.pvalue(int(value))
    if way == LIKELIHOOD:
        return TwoSided(
            chance, ordering, ("The two-sided p-value adds up the outcomes no likelier than the one seen.",)
        )
    p, is_bound = chance.reported()
    if is_bound or probability_text(p) == probability_text(doubled.reported()[0]):
        return TwoSided(doubled)
    note = (
        "p is the smaller tail doubled. Adding up the outcomes no likelier than the one seen, as R and SciPy do, gives "
        f'{probability_text(p)}: two_sided="likelihood" (--two-sided likelihood).'
    )
    return TwoSided(doubled, None, (note,))
