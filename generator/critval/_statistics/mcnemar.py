"""McNemar's test: the sign test on paired outcomes."""

from __future__ import annotations

from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._common.words import counted
from .._designs.counts import PairedOutcomes
from .._laws.base import LOW
from .._samples.observations import Observations
from . import findings
from .base import Case, Observed
from .families.ratio_series import TRIALS_LIMIT, Successes
from .findings import Finding, standardised
from .records import NO_TABLE, Layout, Mirror, Premises, Text


class McNemar(Successes):
    name = "mcnemar"
    design = PairedOutcomes()

    text = Text(
        title="McNemar's test",
        aliases=("mcnemars",),
        symbol="B",
        summary="pairs that succeed only the first time",
        definition=(
            "Of the n pairs whose two outcomes differ, B is the number with a success first and a failure second. "
            "It has the distribution of the sign test's S, so that table serves."
        ),
        formulas=("P(B = b) = binom(n, b) 1/2^n",),
        known_as=("Test of correlated proportions",),
        place=4,
        premises=Premises(
            "The two outcomes of a pair have the same chance of success.",
            "The pairs are independent of each other.",
        ),
        ties="A pair whose two outcomes agree is left out, and is not counted in n.",
        source="McNemar (1947)",
        use="Do paired outcomes have the same chance of success?",
        hypotheses={
            TWO_SIDED: "the paired outcomes differ in their chance of success",
            LESS: "success is less likely in the first of a pair",
            GREATER: "success is more likely in the first of a pair",
        },
        limit=TRIALS_LIMIT,
        large_sample="B is nearly normal, with mean n/2 and variance n/4.",
    )
    extent = NO_TABLE
    layout = Layout(
        printed=0,
        book=0,
        example=(20,),
        table_of="sign",
        mirror=Mirror(LOW, "n minus the lower"),
        example_alternative=TWO_SIDED,
    )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        (_, first), (second, _) = data.table
        return findings.of_odds(first, second, standardised(value, *self.moments(case)), "paired-odds-ratio")

    def observe(self, data: Observations) -> Observed:
        (both, first), (second, neither) = data.table
        note = f"n leaves out {counted(both + neither, 'pair')} with the same outcome twice."
        notes = (note,) if both + neither and not data.degenerate else ()
        return Observed([first], Case((first + second,)), notes=notes)


STATISTIC = McNemar()
