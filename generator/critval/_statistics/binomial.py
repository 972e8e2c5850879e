"""The binomial test."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from .._common.decimals import plain
from .._common.inputs import GREATER, HALF, LESS, TWO_SIDED, Number, proportion
from .._designs.counts import Trials
from .._samples.observations import Observations
from .base import Case, Observed, Parameter
from .families.ratio_series import TRIALS_LIMIT, Successes
from .findings import ABOVE, Effect, Finding, standardised
from .records import Extent, Layout, Premises, Text

if TYPE_CHECKING:
    from .._laws.ratio_series import Series


class Binomial(Successes):
    name = "binomial"
    design = Trials()
    parameter = Parameter(
        "p", lambda value: proportion(value, "p"), HALF, tuple(Fraction(k, 20) for k in range(1, 11)),
        "the hypothesised chance of success",
    )  # fmt: skip

    text = Text(
        title="Binomial test",
        aliases=("binom",),
        symbol="X",
        summary="successes",
        definition="X is the number of successes in n independent trials, each with the hypothesised chance p.",
        formulas=("P(X = x) = binom(n, x) p^x (1 - p)^(n - x)",),
        known_as=("Exact test of a proportion",),
        place=3,
        parameter_phrase="chance of success p = {}",
        premises=Premises(
            "The chance of success is p.",
            "The trials are independent, all have the same chance, and their number is fixed in advance.",
        ),
        source="As presented in Chakraborty, Das, Biswas and Dutta (2020)",
        use="Is a proportion a given value?",
        hypotheses={
            TWO_SIDED: "the chance of success is not p",
            LESS: "the chance of success is below p",
            GREATER: "the chance of success is above p",
        },
        limit=TRIALS_LIMIT,
        large_sample="X is nearly normal, with mean np and variance np(1 − p).",
    )
    extent = Extent(shipped=100, most=20_000)
    layout = Layout(
        printed=50,
        book=30,
        example=(20,),
        reading=(
            "For p above .5, count the failures in place of the successes, and look up 1 − p; a one-tailed test then "
            "changes its direction."
        ),
        example_alternative=TWO_SIDED,
    )

    def likelihoods(self, case: Case) -> Series:
        return self.series(case)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        mean, variance = self.moments(case)
        against = " in {0} {how} " + plain(case.parameter)
        return Finding(
            effect=Effect("proportion", float(value / case.sizes[0]), "proportion"),
            z=standardised(value, mean, variance),
            direction=ABOVE.seen("the share of successes" + against, value - mean),
            interval="proportion",
            claims=ABOVE.claims("the chance of success" + against),
        )

    def observe(self, data: Observations) -> Observed:
        ((successes, trials),) = data.outcomes
        return Observed([successes], Case((trials,), data.parameter))


STATISTIC = Binomial()
