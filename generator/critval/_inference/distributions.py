"""Whole null distributions, to compute with and to list."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Exact, count, exact, several, simplest
from .._common.progress import doing
from .._common.words import brief
from .._errors import CritvalError, LimitError
from .._laws.base import HIGH, LOW, DiscreteLaw, Law, Scale
from .._statistics import Name
from .._tables.probabilities import digits, distribution_columns
from .._tables.store import stored_form
from . import recent
from .critical_values import Sizes
from .judging import judge_many
from .keywords import Alternative, Parameters
from .pvalues import pvalue_of, support_of
from .question import Answer, Question, value_text
from .tail_arrays import Floats, LawTails
from .typed import FLOAT_NOISE

if TYPE_CHECKING:
    import pandas as pd

_MOST_DRAWS = 100_000_000


def _numbers(given: Any, what: str) -> Any:
    """An array of floats; or of the values as written, if some are text or numbers that a float would round."""
    try:
        array = np.asarray(given)
    except ValueError:
        raise CritvalError(f"{what} must be a number, or an array whose rows have one length") from None
    if array.dtype.kind == "f":  # Shorter floats are read by their digits, as 0.7 is seven tenths.
        return array.astype(float) if array.itemsize >= 8 else array.astype(str).astype(float)
    if array.dtype.kind in "iu" and np.abs(array).max(initial=0) < 2**53:
        return array.astype(float)
    written = np.asarray(given, object)
    for each in written.flat:
        if not isinstance(each, float):
            exact(each, what)  # It refuses what is no number.
    return written


def _shares(given: Any) -> Floats:
    shares = _numbers(given, "q")
    if shares.dtype == object:
        shares = np.vectorize(lambda q: q if isinstance(q, float) else float(exact(q, "q")), [float])(shares)
    return shares


def _each(answer: Callable[[Any], Floats], values: Any) -> Any:
    """Answer for each distinct value once, in the shape given. NaN gives NaN."""
    found, known = np.full(values.shape, np.nan), values == values
    if values.dtype == object:  # Equal numbers may be written to different places, and so differ in meaning.
        written = {repr(value): value for value in values[known]}
        answers = dict(zip(written, answer(np.array(list(written.values()), object)), strict=True))
        found[known] = [answers[repr(value)] for value in values[known]]
    else:
        distinct, places = np.unique(values[known], return_inverse=True)
        found[known] = answer(distinct)[places]
    return found if values.ndim else float(found)


@dataclass(frozen=True, repr=False)
class Distribution(Answer):
    """A null distribution: `counts[i]` of the `total` equally likely arrangements give `support[i]`.

    Its methods have SciPy's meanings, and take a number or an array. A float or a decimal within a relative 10⁻¹² of an
    attainable value means that value. The counts are listed when first asked for, and only that can be refused for
    its length.

    Attributes
    ----------
    name : str
        The statistic.
    sizes : tuple of int
        The sample sizes.
    support : list of int or Fraction
        The attainable values, ascending.
    counts : list of int
        Python integers, of any length.
    total : int
        Their sum.
    method : str
        ``"exact"``; ``"numerical"`` if continuous or of rounded scores; ``"simulated"``; or ``"approximate"``.

    Examples
    --------
    >>> law = critval.null("mann-whitney", (2, 2))
    >>> law.counts, law.mean
    ([1, 1, 2, 1, 1], 2)
    """

    name: str
    sizes: tuple[int, ...]
    support: list[Exact]
    counts: list[int]
    total: int
    method: str = "exact"

    def __getattr__(self, name: str) -> Any:
        """`null` leaves out the three fields of the listing, so this is called when one is first read."""
        if name not in ("support", "counts", "total") or "_asked" not in vars(self):
            raise AttributeError(f"'Distribution' object has no attribute {name!r}")
        statistic, law = self._question.statistic, self._tails.law
        if not statistic.discrete:
            raise CritvalError(f"{self.name} is continuous, so it has no counts; ask for a tail or a critical value")
        if not isinstance(law, DiscreteLaw):
            raise LimitError(f"these sizes are past the limit of exact counts for {self.name} ({statistic.text.limit})")
        with doing("counting the distribution"):
            keys, counts = law.counts()
        value = law.scale.numerator if law.scale.denominator == 1 else lambda key: simplest(law.scale.value(key))
        vars(self).update(support=list(map(value, keys)), counts=counts, total=sum(counts))
        return vars(self)[name]

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_tails"}

    @property
    def _question(self) -> Question:
        return vars(self).get("_asked") or Question.read(self.name, self.sizes, TWO_SIDED, {})

    @cached_property
    def _tails(self) -> LawTails:
        law: Law
        if "_asked" in vars(self):
            statistic, case, _ = self._question
            law = recent.law_of(statistic, case)
            return LawTails(law, statistic.discrete, support_of(statistic, case, law))
        common = math.lcm(*(value.denominator for value in self.support))
        keys = [int(value * common) for value in self.support]
        law = laws.enumerated.CountedLaw(keys, self.counts, Scale(denominator=common))
        return LawTails(law, True, (self.support[0], self.support[-1]))

    def pmf(self, x: Any) -> Any:
        """Give the probability of each value: 0 for one that cannot occur, and for any value if it is continuous.

        Parameters
        ----------
        x : number or array
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> critval.null("spearman", 6).pmf(29 / 35) * 720
        9.0
        """
        return _each(self._tails.masses, _numbers(x, "x"))

    def cdf(self, x: Any) -> Any:
        """Give the probability of x or less.

        Parameters
        ----------
        x : number or array
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> critval.null("mann-whitney", (3, 3)).cdf([0, 1, 2]).tolist()
        [0.05, 0.1, 0.2]
        """
        return _each(lambda values: self._tails.tails(LOW, values), _numbers(x, "x"))

    def sf(self, x: Any) -> Any:
        """Give the probability of more than x. It is summed from its own end, so a small one keeps its figures.

        Parameters
        ----------
        x : number or array
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> critval.null("mann-whitney", (3, 3)).sf(8)
        0.05
        """
        return _each(lambda values: self._tails.tails(HIGH, values, strict=True), _numbers(x, "x"))

    def _quantiles(self, side: int, shares: Floats) -> Floats:
        """The least values whose `cdf` reaches each share, or whose `sf` is within it. Each is from the nearer end."""
        if len(shares) and not 0 <= shares[0] <= shares[-1] <= 1:
            raise CritvalError("q must lie between 0 and 1")
        found = np.empty(len(shares))
        for end, chosen in (side, shares <= 0.5), (-side, shares > 0.5):
            near = shares[chosen] if end == side else 1 - shares[chosen]
            if self._question.statistic.discrete:  # A tail that equals the share but for rounding reaches it.
                near = np.where(near > 0, near + end * (near * float(FLOAT_NOISE) + (end != side) * 2.0**-54), 0)
            found[chosen] = self._tails.quantiles(end, near)
        return found

    def _inverse(self, side: int, shares: Floats) -> Floats:
        """The same, such that `ppf` undoes `cdf`, and `isf` undoes `sf`, to the last digit."""
        found = self._quantiles(side, shares)
        return self._tails.inverting(side, shares, found) if self._question.statistic.discrete else found

    def ppf(self, q: Any) -> Any:
        """Give the least value whose `cdf` is at least q.

        Parameters
        ----------
        q : float or array
            Probabilities, from 0 to 1.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> critval.null("mann-whitney", (3, 3)).ppf([0.05, 0.06]).tolist()
        [0.0, 1.0]
        """
        return _each(partial(self._inverse, LOW), _shares(q))

    def isf(self, q: Any) -> Any:
        """Give the least value whose `sf` is at most q.

        Parameters
        ----------
        q : float or array
            Probabilities, from 0 to 1.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> critval.null("mann-whitney", (3, 3)).isf(0.05)
        8.0
        """
        return _each(partial(self._inverse, HIGH), _shares(q))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        """Draw random values.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the array, of up to 100,000,000 values. Without it, one number.
        random_state : int or numpy.random.Generator, optional
            A seed, or the generator to draw from.

        Returns
        -------
        int, float or numpy.ndarray
            Integers, if the statistic takes no other values.

        Examples
        --------
        >>> critval.null("runs", (10, 10)).rvs(4, random_state=1).tolist()
        [11, 15, 9, 14]
        """
        shape = None if size is None else [count(length, "size", 0) for length in several(size)]
        if math.prod(shape or []) > _MOST_DRAWS:
            raise LimitError(f"the limit is {_MOST_DRAWS:,} random values")
        try:
            shares = np.random.default_rng(random_state).random(shape)
        except (TypeError, ValueError):
            raise CritvalError(f"random_state must be a seed or a Generator, not {brief(random_state)}") from None
        statistic = self._question.statistic
        values = np.asarray(_each(partial(self._quantiles, LOW), np.asarray(shares)))
        values = values.astype(np.int64) if statistic.discrete and statistic.integer else values
        return values if values.ndim else values.item()

    def pvalue(self, x: Any, alternative: str | None = None) -> Any:
        """Give the p-value of each observed value, as `critval.pvalue` does.

        Parameters
        ----------
        x : number or array
            Values of the statistic.
        alternative : {"two-sided", "less", "greater"}, optional
            By default the one that was given to `null`, which is two-sided unless another was.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> critval.null("mann-whitney", (3, 3)).pvalue([0, 8]).tolist()
        [0.1, 0.2]
        """
        asked = self._question
        question = Question.read(self.name, self.sizes, alternative or asked.alternative, asked.parameters)
        if question.case != asked.case:
            return distribution_of(question).pvalue(x)
        return _each(lambda values: self._pvalues(question, values), _numbers(x, "x"))

    def _pvalues(self, question: Question, values: Any) -> Floats:
        """Attainable values are answered together, if that is quicker. Any other is read as a typed one is."""
        found = np.full(len(values), np.nan)
        if self.method == "exact":
            found = judge_many([self._tails.attainable_tails(side, values) for side in question.sides])
        rest = np.flatnonzero(np.isnan(found))
        found[rest] = [pvalue_of(question, self._tails.law, value).pvalue for value in values[rest].tolist()]
        return found

    def _moments(self) -> tuple[Fraction, ...]:
        if "_asked" in vars(self):
            return _moments_of(self._question)
        return laws.enumerated.mean_and_variance(self.support, self.counts)

    @property
    def mean(self) -> Exact:
        """The exact mean."""
        return simplest(self._moments()[0])

    @property
    def variance(self) -> Exact:
        """The exact variance."""
        return simplest(self._moments()[1])

    def to_frame(self) -> pd.DataFrame:
        """List the distribution, with the columns of a table of probabilities.

        Returns
        -------
        pandas.DataFrame
            A row for each attainable value: the sizes, any parameter, ``value`` (with ``numerator`` and ``denominator``
            if values can be fractions), ``count`` and ``total`` as text, ``probability``, ``at_most`` and ``at_least``.

        Examples
        --------
        >>> critval.null("runs", (3, 3)).to_frame()["at_most"].tolist()
        [0.1, 0.3, 0.7, 0.9, 1.0]
        """
        import pandas as pd

        return pd.DataFrame(columns_of(self._question, self))

    def to_dict(self) -> dict[str, Any]:
        """Give the fields as JSON types.

        Returns
        -------
        dict
            The fields; and ``support_exact``, ``counts_exact`` and ``total_exact`` as text, which JavaScript reads
            without losing digits.

        Examples
        --------
        >>> critval.null("sign", 60).to_dict()["total_exact"]
        '1152921504606846976'
        """
        texts = {"support_exact": list(map(str, self.support)), "counts_exact": list(map(digits, self.counts))}
        return super().to_dict() | texts | {"total_exact": digits(self.total)}

    def _lines(self) -> list[str]:
        heading, tails = f"Null distribution of {self.name} at {self.sizes}", self._tails
        ends = "from {} to {}".format(*map(value_text, tails.support))
        # Showing a law must not set off a long count.
        if "support" not in vars(self) and not tails.is_short:
            return [heading, f"Values {ends}; {self.method}."]
        total = f"{self.total:,}" if self.total < 10**30 else f"about 2^{self.total.bit_length()}"
        ends = f"from {value_text(self.support[0])} to {value_text(self.support[-1])}"
        return [heading, f"{len(self.support):,} values {ends}; {total} arrangements."]

    def __repr__(self) -> str:
        return f"<{': '.join(self._lines())}>"


def null(
    name: Name, sizes: Sizes, alternative: Alternative = TWO_SIDED, **parameters: Unpack[Parameters],
) -> Distribution:  # fmt: skip
    """Give the null distribution of a statistic, at any size at which `pvalue` answers.

    Parameters
    ----------
    name : str
        The statistic, such as ``"runs"``.
    sizes : int or sequence of int
        The sample sizes, first sample first.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        It chooses Kolmogorov and Smirnov's D⁻ or D⁺ over D, and is the default of the distribution's ``pvalue``.
    **parameters
        The statistic's own parameter, as in `critical`.

    Returns
    -------
    Distribution
        With ``pmf``, ``cdf``, ``sf``, ``ppf``, ``isf``, ``rvs`` and ``pvalue``. A discrete one that is short enough to
        list also has ``support``, ``counts``, ``total`` and ``to_frame``.

    Raises
    ------
    CritvalError
        If an argument cannot be used.
    LimitError
        If the sizes are past the statistic's limit, or need more memory than is free.

    Examples
    --------
    >>> law = critval.null("runs", (3, 3))
    >>> law.support, law.counts, law.total
    ([2, 3, 4, 5, 6], [2, 4, 8, 4, 2], 20)
    >>> round(critval.null("mann-whitney", (5000, 5000)).cdf(12_200_000), 6)
    0.018837
    """
    return distribution_of(Question.read(name, sizes, alternative, parameters))


@doing("counting the distribution")
def distribution_of(question: Question) -> Distribution:
    statistic, case, _ = question
    law = recent.law_of(statistic, case)
    found = object.__new__(Distribution)
    vars(found).update(
        name=statistic.name,
        sizes=case.sizes,
        method=law.method,
        _asked=question,
        _tails=LawTails(law, statistic.discrete, support_of(statistic, case, law)),
    )
    return found


def columns_of(question: Question, law: Distribution) -> dict[str, list[Any]]:
    """The columns of a table of probabilities that holds this one law."""
    sizes = question.statistic.design.columns(np.array([law.sizes]))
    about = {name: column.tolist()[0] for name, column in sizes.items()}
    about |= {name: stored_form(value) for name, value in question.parameters.items()}
    if question.case.one_sided:
        about["alternative"] = question.alternative
    listed = distribution_columns(law.support, law.counts, not question.statistic.integer)
    return {name: [value] * len(law.support) for name, value in about.items()} | listed


# ---- The exact moments of a null distribution


@dataclass(frozen=True)
class Moments(Answer):
    """The exact moments of a statistic under the null hypothesis.

    Attributes
    ----------
    mean, variance : int or Fraction
        Always given.
    third, beta1 : int, Fraction or None
        The third central moment and Pearson's β₁ = third²/variance³; given for Lehmann's T.

    Examples
    --------
    >>> print(critval.moments("signed-rank", 10))
    Mean 27.5, variance 96.25
    """

    mean: Exact
    variance: Exact
    third: Exact | None = None
    beta1: Exact | None = None

    def to_dict(self) -> dict[str, Any]:
        """Give the fields as JSON types.

        Returns
        -------
        dict
            The fields, with the mean and the variance as exact text too, in ``mean_exact`` and ``variance_exact``.

        Examples
        --------
        >>> critval.moments("signed-rank", 10).to_dict()["variance_exact"]
        '385/4'
        """
        return super().to_dict() | {"mean_exact": str(self.mean), "variance_exact": str(self.variance)}

    def _lines(self) -> list[str]:
        named = {"Mean": self.mean, "variance": self.variance, "third central moment": self.third, "β₁": self.beta1}
        return [", ".join(f"{name} {value_text(value)}" for name, value in named.items() if value is not None)]


def _moments_of(question: Question) -> tuple[Fraction, ...]:
    statistic, case, _ = question
    if (moments := statistic.null(case).moments) is None:
        raise CritvalError(f"{statistic.name} is continuous; exact moments are given for discrete statistics")
    return moments()


def moments(
    name: Name, sizes: Sizes, alternative: Alternative = TWO_SIDED, **parameters: Unpack[Parameters],
) -> Moments:  # fmt: skip
    """Give the exact mean and variance of a discrete statistic under the null hypothesis.

    Parameters
    ----------
    name : str
        The statistic, such as ``"mann-whitney"``.
    sizes : int or sequence of int
        The sample sizes, first sample first.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        It matters only in choosing Kolmogorov and Smirnov's D⁻ or D⁺ over D.
    **parameters
        The statistic's own parameter, as in `critical`.

    Returns
    -------
    Moments
        Integers or fractions. For Lehmann's T it has the third central moment and β₁ too.

    Examples
    --------
    >>> found = critval.moments("mann-whitney", (8, 10))
    >>> found.mean, found.variance
    (40, Fraction(380, 3))
    """
    found = _moments_of(Question.read(name, sizes, alternative, parameters))
    if len(found) == 3 and found[1]:
        found = (*found, found[2] ** 2 / found[1] ** 3)
    return Moments(*map(simplest, found))
