"""The sign test."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._common.inputs import TWO_SIDED, Number
from .._designs.pairs import Signs
from .._designs.working import Working
from .._laws.base import LOW
from .._samples.observations import Observations
from . import findings
from .base import Case, Observed
from .families.ratio_series import TRIALS_LIMIT, Successes
from .families.shifted import SIGNS
from .findings import Finding
from .records import CENTRE, Extent, Layout, Mirror, Premises, Text

if TYPE_CHECKING:
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows


class Sign(Successes):
    name = "sign"
    under_shift = SIGNS
    design = Signs()

    text = Text(
        title="Sign test",
        aliases=("signs",),
        symbol="S",
        summary="values above the median",
        definition=(
            "S is the number of the n observations that lie above the hypothesised median; for pairs, the number of "
            "positive differences. Observations equal to it are left out of n."
        ),
        notation=(
            "Take the differences dᵢ within pairs, or from the hypothesised median. Drop any zeros, so that n remain,"
            " and count the positive ones."
        ),
        formulas=(r"S = \#{i : d_i > 0}", "P(S = s) = binom(n, s) 1/2^n"),
        known_as=("Median test, one sample",),
        place=2,
        premises=Premises(
            "The median (of the differences, for pairs) is the hypothesised one.",
            "The observations, or the pairs, are independent. Their distribution need not be symmetric.",
        ),
        ties="Drop the differences that are zero, and reduce n to match. Other ties do not matter.",
        source="Dixon and Mood (1946)",
        use="Is the median of one sample, or of paired differences, a given value?",
        hypotheses=CENTRE,
        limit=TRIALS_LIMIT,
        large_sample="S is nearly normal, with mean n/2 and variance n/4.",
    )
    extent = Extent(shipped=1000, most=100_000)
    layout = Layout(
        printed=200, book=100, example=(20,), example_alternative=TWO_SIDED, mirror=Mirror(LOW, "n minus the lower")
    )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_signs(data, int(value), case.sizes[0])

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        above, n = self.design.signs(data)
        positive = "1 is positive" if above == 1 else f"{above} are positive"
        counts = f"{positive} and {n - above} negative. Zeros are left out, so n = {above} + {n - above} = {n}"
        if data.kept[0].counts is not None:
            return Working("Take the differences.").ending(counts, f"S = {above}")
        caption, columns, values = self.design.laid_out(data, names)
        signs = ("+" if value > 0 else "−" if value < 0 else "0" for value in values)
        return Working.of(caption, len(values), [*columns, ("sign", signs)]).ending(counts, f"S = {above}")

    def observe(self, data: Observations) -> Observed:
        above, n = self.design.signs(data)
        return Observed([above], Case((n,)))

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import signs

        return signs(rows)


STATISTIC = Sign()
