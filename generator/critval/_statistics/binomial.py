"""The binomial test, and the sign test, which is its case p = 1/2."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._errors import CritvalError
from .._inputs import GREATER, LESS, TWO_SIDED, brief, probability
from .base import Case, Observed, Parameter
from .counted import SeriesStatistic

if TYPE_CHECKING:
    from .._data.samples import Data
    from .._laws.series import Series

HALF = Fraction(1, 2)

CENTRE = {
    TWO_SIDED: "the median (of the differences, for pairs) is not the hypothesised one",
    LESS: "the median (of first minus second, for pairs) is below the hypothesised one",
    GREATER: "the median (of first minus second, for pairs) is above the hypothesised one",
}


def proportion(value: Any, what: str) -> Fraction:
    """A probability short enough to raise to large powers exactly."""
    number = probability(value, what)
    if number.denominator > 10**100:
        raise CritvalError(f"{what} may have at most 100 decimal places, not {brief(value)}")
    return number


class _Successes(SeriesStatistic):
    size_names = ("n",)
    example = (20,)

    def series(self, case: Case) -> Series:
        return laws.series.binomial_series(case.sizes[0], case.parameter or HALF)

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        (n,), p = case.sizes, case.parameter or HALF
        return n * p, n * p * (1 - p)


class Sign(_Successes):
    name = "sign"
    aliases = ("signs",)
    title = "Sign test"
    symbol = "S"
    definition = (
        "S is the number of the n observations that lie above the hypothesised median; for pairs, the number of "
        "positive differences. Observations equal to it are left out of n."
    )
    source = "Dixon and Mood (1946)"
    use = "Is the median of one sample, or of paired differences, a given value?"
    hypotheses = CENTRE
    options = ("mu", "zeros")
    grid_limit = 100_000
    shipped_size, printed_size, book_size = 1000, 200, 100
    bounds_sum = "n"
    large_sample = "S is nearly normal, with mean n/2 and variance n/4."

    def observe(self, data: Data) -> Observed:
        differences, _ = data.differences(ranked=False)
        return Observed([int(np.count_nonzero(differences > 0))], Case((len(differences),)))


class Binomial(_Successes):
    name = "binomial"
    aliases = ("binom",)
    title = "Binomial test"
    symbol = "X"
    definition = "X is the number of successes in n independent trials, each with the hypothesised chance p."
    source = "Chakraborty, Das, Biswas and Dutta (2020)"
    use = "Is a proportion a given value?"
    hypotheses = {
        TWO_SIDED: "the chance of success is not p",
        LESS: "the chance of success is below p",
        GREATER: "the chance of success is above p",
    }
    parameter = Parameter(
        "p", lambda value: proportion(value, "p"), HALF, tuple(Fraction(k, 20) for k in range(1, 11)),
        "the hypothesised chance of success",
    )  # fmt: skip
    options = ("success",)
    grid_limit = 20_000
    shipped_size, printed_size, book_size = 100, 50, 30
    large_sample = "X is nearly normal, with mean np and variance np(1 − p)."

    def observe(self, data: Data) -> Observed:
        successes = data.successes()
        return Observed([int(successes.sum())], Case((len(successes),), data.parameter))
