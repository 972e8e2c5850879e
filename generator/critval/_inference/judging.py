"""The one place where a law and a value become a p-value and a decision, and where a law becomes a rule.

`judge` answers for one value, in exact arithmetic. `judge_many` answers for an array in floats, and leaves to `judge`
every value that floats could get wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _laws as laws
from .._common.decimals import probability_text
from .._common.inputs import TWO_SIDED, Number, choice, simplest
from .._errors import CritvalError
from .._laws.base import ALWAYS, HIGH, LOW, NEVER, NO_REGION, Chance, Cut, DiscreteLaw, Law, may_be_levels, refined
from .._laws.sweeps import Cuts
from .question import Question
from .rule import Rule

if TYPE_CHECKING:
    from .._laws.ratio_series import ByLikelihood

DOUBLED, LIKELIHOOD = "doubled", "likelihood"
# A float below this may have lost digits to underflow; and this covers the roundings of a p-value and of α.
_SMALLEST_FLOAT, _FEW_ROUNDINGS = 1e-300, 2.0**-50


# ---- p-values and decisions


class Verdict(NamedTuple):
    """A value of a statistic, held against a law."""

    law: Law
    value: Fraction
    #: The sides on which the test rejects, and that of the smaller tail.
    sides: tuple[int, ...]
    side: int
    #: Gives ever tighter enclosures of the smaller tail.
    enclosures: Callable[[], Iterator[Chance]]
    #: The p-value is this many times that: twice for two sides, and more once it is adjusted.
    factor: int | Fraction = 1
    #: The p-value, before it is capped at 1.
    chance: Chance = ALWAYS
    #: The same as a float, and whether that is only an upper bound: too small for a float, or for a simulation.
    pvalue: float = 1.0
    is_bound: bool = False
    #: The most that the p-value can be off, if it is not exact but has three figures or more.
    error: float | None = None
    #: Where the outcomes are ordered by their likelihood, and not by their size.
    ordering: ByLikelihood | None = None
    #: What to say of how two sides were added.
    remarks: tuple[str, ...] = ()

    def having(self, factor: int | Fraction, chance: Chance) -> Verdict:
        """With this p-value, which is so many times what `enclosures` holds."""
        error, (pvalue, is_bound) = None, chance.reported()
        if self.law.estimates and not chance.accurate and 2000 * chance.slack <= chance.mass:
            error, pvalue, is_bound = chance.slack / chance.total, float(chance), False
        is_bound = is_bound or pvalue <= factor * self.law.least_tail
        return self._replace(factor=factor, chance=chance, pvalue=pvalue, is_bound=is_bound, error=error)

    @property
    def method(self) -> str:
        return "numerical" if self.error else self.law.method

    @property
    def standard_error(self) -> float | None:
        error = self.law.standard_error(self.pvalue / len(self.sides))
        return None if error is None else error * len(self.sides)

    def _rougher(self) -> Law | None:
        try:
            return self.law.rougher() if self.is_bound and self.law.rougher else None
        except CritvalError:  # Some curves are not defined at the smallest sizes.
            return None

    def large_sample_pvalue(self) -> float | None:
        """A figure to give beside a bound, if a rougher law reaches further than this one."""
        rougher = self._rougher()
        return judge(rougher, self.sides, self.value).pvalue if rougher else None

    def notes(self) -> tuple[str, ...]:
        notes = [*self.law.notes, *self.remarks]
        if error := self.error:
            notes.append(f"p is proved to be within {1.05 * error:.2g} of the exact value.")
        elif self.law.least_tail and self.is_bound:
            draws = round(1 / self.law.least_tail) - 1
            behind = " behind this approximation" if self.law.method == "approximate" else ""
            notes.append(
                f"None of the {draws:,} simulated values{behind} was as extreme: p is the least that they can show."
            )
        rougher = self._rougher() if self.law.method == "simulated" else None
        return (*notes, *(rougher.notes if rougher else ()))

    def _tighter(self, factor: int | Fraction) -> Iterator[Chance]:
        yield from (chance.times(factor) for chance in self.enclosures())

    def times(self, multiple: int | Fraction) -> Verdict:
        """With a multiple of the p-value. If that may be a round number, as three times 1/60 is, it is made exact."""
        factor, chance = self.factor * multiple, self.chance.times(multiple)
        is_open = chance.accurate and chance.may_be_a_level
        return self.having(factor, refined(self._tighter(factor)) if is_open else chance)

    def decides(self, alpha: Fraction) -> bool | None:
        """Whether the p-value is at most α; None if exact arithmetic is out of reach and nothing less can tell."""
        for chance in chain([self.chance], self._tighter(self.factor)):
            if (within := chance.within(alpha)) is not None:
                return within
        if self.law.method == "exact" and not self.ordering:
            # A far tail may have only a loose bound, though the tails near the critical value are known well.
            with suppress(CritvalError):
                (cut,) = self.law.cuts(self.side, [alpha / self.factor])
                if not cut.doubt:
                    bound = None if cut.bound is None else Fraction(cut.bound) / self.law.scale.denominator
                    return bound is not None and self.side * self.value >= self.side * bound
        return None

    def rejects(self, alpha: Fraction) -> bool:
        decided = self.decides(alpha)
        return self.pvalue <= float(alpha) if decided is None else decided


def judge(law: Law, sides: tuple[int, ...], value: Number, slack: float = 0) -> Verdict:
    """The p-value is the smaller of the tails on these sides, doubled if there are two.

    A value that is known only to within `slack` gets the larger tails.
    """
    law, value = law.around(value), Fraction(value)
    starts = {side: value - side * Fraction(slack) if slack else value for side in sides}
    tails = {side: law.tail(side, start).checked() for side, start in starts.items()}
    side = min(sides, key=lambda side: tails[side].reported()[0])
    verdict = Verdict(law, value, sides, side, partial(law.tail_enclosures, side, starts[side]))
    return verdict.having(len(sides), tails[side].times(len(sides)))


def judge_many(tails: Sequence[NDArray[np.float64]], error: Any = 0, alpha: Fraction | None = None) -> Any:
    """The p-values that `judge` would give, from each side's tails, which are within a relative `error`.

    A p-value is NaN where floats cannot be trusted with it: it may be α or another round number, or it underflowed.
    Any other is at most α just when its float is.
    """
    pvalues = np.minimum(1, len(tails) * np.min(tails, axis=0))
    pvalues[pvalues < _SMALLEST_FLOAT] = np.nan
    if np.any(error):
        pvalues[may_be_levels(pvalues, error)] = np.nan
    if alpha is not None:
        pvalues[np.abs(pvalues / float(alpha) - 1) <= error + _FEW_ROUNDINGS] = np.nan
    return pvalues


def with_two_sided_rule(question: Question, doubled: Verdict, asked: object) -> Verdict:
    """The verdict by the rule that was asked for: the doubled tail, or the outcomes no likelier than the one seen.

    The doubled tail stands if the test is one-sided, or the law a normal approximation.
    """
    statistic, law, value = question.statistic, doubled.law, doubled.value
    way = DOUBLED if asked is None else choice(asked, "two_sided", (DOUBLED, LIKELIHOOD))
    series = statistic.likelihoods(question.case)
    if series is None and way == LIKELIHOOD:
        raise CritvalError(f"{statistic.name} has no two-sided p-value by likelihood")
    if series is None or question.alternative != TWO_SIDED or not isinstance(law, DiscreteLaw):
        return doubled
    if value.denominator != 1:
        if way == LIKELIHOOD:
            raise CritvalError(f"{question.symbol} must be a whole number to have a likelihood")
        return doubled
    ordering = laws.ratio_series.ByLikelihood(series, law)
    enclosures = partial(ordering.enclosures, int(value))
    other = doubled._replace(enclosures=enclosures, ordering=ordering).having(1, refined(enclosures()))
    if way == LIKELIHOOD:
        return other._replace(remarks=("The two-sided p-value adds up the outcomes no likelier than the one seen.",))
    if other.is_bound or probability_text(other.pvalue) == probability_text(doubled.pvalue):
        return doubled
    note = (
        "p is the smaller tail doubled. Adding up the outcomes no likelier than the one seen, as R and SciPy do, gives "
        f'{probability_text(other.pvalue)}: two_sided="likelihood" (--two-sided likelihood).'
    )
    return doubled._replace(remarks=(note,))


# ---- Rules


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


def rule_of_law(
    question: Question, alpha: Fraction, law: Law, exact_law: Callable[[], Law | None] = lambda: None
) -> Rule:
    """Cut the law's tails. An approximate rule's true level is measured against the exact law, if there is one."""
    regions = question.statistic.tails.regions(alpha, question.alternative)
    denominator, found, error_bound = Cuts.of(law, regions)
    cuts = {region.side: cut for region, cut in zip(regions, found, strict=True)}
    chances: list[Chance] | None = [cut.chance.checked() for cut in found]
    if law.method == "approximate":
        truth = exact_law()
        bounds = {side: Fraction(cut.bound) / denominator for side, cut in cuts.items() if cut.bound is not None}
        chances = [truth.tail(side, bound) for side, bound in bounds.items()] if truth else None
    attained = None if chances is None else reduce(Chance.plus, chances, NEVER).reported()[0]
    error_bound = error_bound or max(cut.doubt or 0 for cut in found)
    method = "numerical" if error_bound else law.method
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
