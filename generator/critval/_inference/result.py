"""The result of a test on data."""

from __future__ import annotations

from dataclasses import dataclass

from .._common.inputs import Number
from .._statistics import STATISTICS
from .answer import About, p_text, question_of, value_text
from .results import Rule


@dataclass(frozen=True)
class Result(About):
    """The result of a test on data.

    Attributes
    ----------
    name, parameters, alternative, variant
        As in `Rule`.
    sizes : tuple of int
        The sample sizes that were used, after any values were dropped.
    statistic : int, Fraction or float
        The observed value. An infinite A² is ``inf``, and null in JSON.
    pvalue : float
        Conditional on the ties, if there are any.
    method : str
        ``"exact"``, ``"numerical"``, ``"simulated"`` or ``"approximate"``.
    alpha : float
        The level of the decision.
    rule : Rule or None
        The rule at `alpha`, given the ties. None for ``hunt-integer``, whose `parts` have one each.
    attained : float or None
        The true size of the test. None where an approximation's is out of reach.
    reject : bool
        Whether the null hypothesis is rejected at `alpha`.
    decision : str
        The same, as a sentence.
    dropped : int
        Observations, or pairs, that were left out.
    tied : int
        Observations that share their value with another.
    notes : tuple of str
        What was dropped, how ties were treated, and why a method was chosen.
    is_bound : bool
        Whether `pvalue` is only an upper bound: it is too small for a float, or no simulated value was as extreme.
    standard_error : float or None
        The simulation's, in a simulated p-value.
    parts : tuple of Result
        The two tests that make up ``hunt-integer``.
    large_sample_pvalue : float or None
        The approximation's p-value, where a simulation gave only a bound.

    Examples
    --------
    >>> result = critval.run_test("mann-whitney", [1, 2, 3, 5], [4, 6, 7, 8, 9])
    >>> print(result)
    U = 1, p = 0.03175 (exact)
    Reject the null hypothesis at α = 0.05: there is evidence that one sample tends to be larger than the other.
    ...
    """

    statistic: Number
    pvalue: float
    method: str
    alpha: float
    rule: Rule | None
    attained: float | None
    reject: bool
    decision: str
    dropped: int
    tied: int
    notes: tuple[str, ...]
    is_bound: bool = False
    standard_error: float | None = None
    parts: tuple[Result, ...] = ()
    large_sample_pvalue: float | None = None

    def _lines(self) -> list[str]:
        if not self.parts:
            context = question_of(self).context(self.alpha)
            return [summary(self), self.decision, f"{self.rule}.", *context, *self.notes]
        parts = [f"{STATISTICS[part.name].text.title}: {summary(part)}. {part.rule}." for part in self.parts]
        return [summary(self), self.decision, *parts, *self.notes]


def summary(result: Result) -> str:
    """The statistic and its p-value."""
    answer = p_text(
        result.pvalue, result.is_bound, result.method, result.standard_error, result.alpha, result.large_sample_pvalue
    )
    if result.parts:
        return f"Hunt's Integer test, mean rank {value_text(result.statistic)}, {answer}"
    return f"{question_of(result).symbol} = {value_text(result.statistic)}, {answer}"
