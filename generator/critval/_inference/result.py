"""The result of a test on data."""

from __future__ import annotations

from dataclasses import InitVar, dataclass, field
from typing import TYPE_CHECKING, Any

from .._errors import CritvalError
from .._statistics import STATISTICS
from .evidence import Conclusion, Evidence, summary
from .question import jsonable, question_of

if TYPE_CHECKING:
    from .._samples.observations import CrossTable
    from .evidence import Group
    from .intervals import Interval


@dataclass(frozen=True)
class Result(Conclusion):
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
        The rule at `alpha`, given the ties. None for ``hunt-integer``, whose `parts` have one each; and for an
        r × c table of counts.
    attained : float or None
        The true size of the test. None where there is no rule, or an approximation's is out of reach.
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
        The approximation's p-value, where a simulation, or Spearman's series, gave only a bound.
    effect_size, effect_name : float, str or None
        The usual effect size, such as the rank-biserial r. One with a sign is positive when the first sample is the
        larger, or when a trend rises. An odds ratio is the sample's, ad/bc.
    z : float or None
        The standardised statistic, corrected for ties but not for continuity, with the same sign.
    interval : Interval or None
        The exact interval that goes with the test, at confidence 1 − `alpha` and with the test's sidedness. It is on
        the data's own scale, whatever ``mu`` is, and keeps zero differences.
    groups : tuple or None
        For each sample, its ``name``, ``size``, ``median`` and quartiles ``q1`` and ``q3`` (as R and NumPy define
        them), with ``unit`` and ``labels`` as in `Interval`; or, for outcomes, its ``successes``.
    table : tuple or None
        The r × c table of counts that was tested: the names of its ``rows`` and ``columns``, and its ``counts``.

    Notes
    -----
    The last six are worked out when first asked for, from a copy of the data that the result keeps, and pickles.

    Examples
    --------
    >>> result = critval.run_test("mann-whitney", [1, 2, 3, 5], [4, 6, 7, 8, 9])
    >>> print(result)
    U = 1, p = 0.03175 (exact)
    Reject the null hypothesis at α = 0.05: there is evidence that one sample tends to be larger than the other.
    ...
    """

    # Not a field, so that it stays out of comparisons and of `dataclasses.asdict`. `replace` still passes it on.
    _evidence: InitVar[Evidence | None] = field(default=None, kw_only=True)

    def __post_init__(self, _evidence: Evidence | None) -> None:
        object.__setattr__(self, "_evidence", _evidence)

    @property
    def _kept(self) -> Evidence | None:
        """None in a result that was built by hand."""
        return vars(self).get("_evidence")

    @property
    def effect_size(self) -> float | None:
        """The usual effect size."""
        effect = self._kept and self._kept.finding.effect
        return effect.size if effect else None

    @property
    def effect_name(self) -> str | None:
        """Which effect size it is."""
        effect = self._kept and self._kept.finding.effect
        return effect.name if effect else None

    @property
    def z(self) -> float | None:
        """The standardised statistic."""
        return self._kept.finding.z if self._kept else None

    @property
    def interval(self) -> Interval | None:
        """The confidence interval that goes with the test."""
        return self._kept.interval if self._kept else None

    @property
    def groups(self) -> tuple[Group, ...] | None:
        """Each sample's name, size, median and quartiles."""
        return self._kept.groups if self._kept else None

    @property
    def table(self) -> CrossTable | None:
        """The table of counts that was tested."""
        return self._kept.data.crossed if self._kept else None

    def report(self, format: str = "text") -> str:
        """Give the result as one sentence in APA style.

        Parameters
        ----------
        format : {"text", "markdown", "latex"}, default "text"
            The last two set the symbols in italics.

        Returns
        -------
        str
            It leaves out the interval where the printed result does, on very large data.

        Examples
        --------
        >>> critval.run_test("mann-whitney", [1, 2, 3, 5], [4, 6, 7, 8, 9]).report("markdown")
        'The Mann-Whitney test (two-sided, exact) gave significant evidence ... *U* = 1, *z* = −2.20, *p* = .032, ...'
        """
        from .report import report

        return report(self, self._kept, format)

    def plot(self) -> Any:
        """Draw the null distribution with the rejection region and the observed value, as ``--plot`` does.

        Kolmogorov and Smirnov's tests draw the distribution functions. It needs matplotlib, and runs the test again.

        Returns
        -------
        matplotlib.axes.Axes
            In a new figure of pyplot's, which a notebook shows.

        Examples
        --------
        >>> axes = critval.run_test("mann-whitney", [1, 2, 3, 5], [4, 6, 7, 8, 9]).plot()
        >>> axes.get_xlabel()
        'U'
        """
        from .plots import Picture

        runs = [part._kept and part._kept.again for part in self.parts or [self]]  # noqa: SLF001
        if self._kept is None or not all(runs):
            raise CritvalError("a result that was pickled, or built by hand, cannot be drawn; run the test again")
        analyses = [again() for again in runs if again]
        judged = [each for analysis in analyses for each in analysis.judged]
        return Picture().test(self, judged, analyses[0].prepared[0].data, self._kept.names)

    def _repr_html_(self) -> str:
        from .wording import result_table

        return result_table(self, self._kept)

    def to_dict(self) -> dict[str, Any]:
        """Give the fields and the finding as JSON types.

        Returns
        -------
        dict
            What ``--json`` prints. Its ``interval`` is None where the printed result leaves it out, on very large data.

        Examples
        --------
        >>> critval.run_test("mann-whitney", [1, 2, 3, 5], [4, 6, 7, 8, 9]).to_dict()["effect_size"]
        -0.9
        """
        finding = {name: getattr(self, name) for name in ("effect_size", "effect_name", "z", "groups")}
        finding["interval"] = self._kept and self._kept.quick_interval
        finding["table"] = self.table and self.table._asdict()
        return super().to_dict() | jsonable(finding)

    def _lines(self) -> list[str]:
        from .wording import finding_lines

        finding = finding_lines(self._kept) if self._kept else []
        if not self.parts:
            context = question_of(self).context(self.alpha)
            rule = [f"{self.rule}."] if self.rule else []
            return [summary(self), self.decision, *rule, *context, *finding, *self.notes]
        parts = [f"{STATISTICS[part.name].text.title}: {summary(part)}. {part.rule}." for part in self.parts]
        return [summary(self), self.decision, *parts, *finding, *self.notes]
