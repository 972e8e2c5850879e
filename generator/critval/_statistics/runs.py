"""The number of runs."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._common.decimals import probability_text
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._designs.made_up import two_kinds
from .._designs.sequences import TwoKinds
from .._designs.working import Working, added
from .._laws.base import LOW, log2_binomial
from .._samples.observations import Observations
from .base import Case, Observed
from .families.ratio_series import LIMIT, SeriesStatistic
from .findings import Finding, standardised
from .records import Extent, Layout, Premises, Text

if TYPE_CHECKING:
    from .._laws.ratio_series import Series


def _ratio(runs: Any, m: Any, n: Any) -> tuple[Any, Any]:
    """From the counts 2C(m−1, k−1)C(n−1, k−1) at 2k runs, and that times (N − 2k)/2k at 2k + 1."""
    k, odd = np.divmod(runs, 2)
    rest = m + n - 2 * k
    return np.where(odd, 2 * (m - k) * (n - k), rest), np.where(odd, k * rest, 2 * k)


class Runs(SeriesStatistic):
    name = "runs"
    design = TwoKinds(symmetric=True)

    text = Text(
        title="Runs test",
        aliases=("run", "wald-wolfowitz", "swed-eisenhart", "wald-wolfowitz-runs"),
        symbol="R",
        summary="number of runs",
        definition=(
            "R is the number of runs, unbroken stretches of one kind, in a sequence of m items of one kind and n of "
            "another. To compare two samples, pool them in order of size and mark each value by its sample."
        ),
        formulas=(r'R = 1 + \#{i : "items" i "and" i + 1 "differ in kind"}',),
        known_as=("Wald-Wolfowitz test", "Swed-Eisenhart tables"),
        place=1,
        premises=Premises(
            "Every order of the m and the n items is equally likely. For two samples, they come from the same "
            "distribution.",
            "The items stand in the order in which they arose. Two samples are independent, and from continuous "
            "populations.",
        ),
        ties=(
            "In splitting measurements at their median, drop those equal to it. Order values that are tied between "
            "two samples in the way least favourable to rejection."
        ),
        source="Wald and Wolfowitz (1940); Swed and Eisenhart (1943)",
        use="Is a sequence random? Do two samples differ in any way?",
        hypotheses={
            TWO_SIDED: "there are too few or too many runs",
            LESS: "there are too few runs (like items cluster, or the samples differ)",
            GREATER: "there are too many runs (the two kinds alternate)",
        },
        limit=LIMIT,
        large_sample="R is nearly normal, with mean 1 + 2mn/N and variance 2mn(2mn − N)/(N²(N − 1)), where N = m + n.",
    )
    extent = Extent(shipped=200, most=2000)
    layout = Layout(
        printed=40,
        book=30,
        example=(10, 12),
        reading="Two samples differ only if there are too few runs, so compare them one-tailed, with the lower.",
        example_alternative=TWO_SIDED,
        example_data=two_kinds,
    )

    def series(self, case: Case) -> Series:
        m, n = case.sizes
        return laws.ratio_series.Series(2, 2 * min(m, n) + (m != n), _ratio, (m, n), lambda: 2, log2_binomial(m + n, m))

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        m, n = case.sizes
        size, pairs = m + n, 2 * m * n
        return 1 + Fraction(pairs, size), Fraction(pairs * (pairs - size), size**2 * (size - 1))

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return Finding() if data.degenerate else Finding(z=standardised(value, *self.moments(case)))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        if (kinds := self.design.kinds(data)) is not None:
            labels, caption = ["first", "second"], "Cut the sequence into runs."
        else:
            ranking, labels = self.design.ranking(data, names), list(names)
            if np.minimum(*ranking.pooled.tallies).any():
                runs = laws.tie_orders.possible_runs(*ranking.pooled.tallies)
                return ranking.table().then(
                    f"The ties between the samples can be ordered to give from {runs[0]} to {runs[-1]} runs. "
                    "The number least favourable to rejection is used."
                )
            kinds = ranking.pooled.each(ranking.pooled.tallies[0] > 0)
            caption = "Put all the values in order, and cut them into runs from one sample."
        starts = np.flatnonzero(np.r_[True, kinds[1:] != kinds[:-1]])
        count, first = len(starts), int(kinds[starts].sum())
        columns: list[tuple[str, Any]] = [
            ("run", range(1, count + 1)),
            ("kind", (labels[0] if kind else labels[1] for kind in kinds[starts])),
            ("length", np.diff(starts, append=len(kinds))),
        ]
        total = added("Add the runs of each kind: R", [first, count - first], count)
        return Working.of(caption, count, columns).ending(total)

    def observe(self, data: Observations) -> Observed:
        if (kinds := self.design.kinds(data)) is not None:
            m = int(kinds.sum())
            return Observed([1 + int(np.count_nonzero(kinds[1:] != kinds[:-1]))], Case((m, len(kinds) - m)))
        pooled = self.design.pooled(data)
        observed = Observed(laws.tie_orders.possible_runs(*pooled.tallies), Case(pooled.sizes))
        if data.alternative == TWO_SIDED and not data.degenerate:
            return observed._replace(notes=(self._lower_tail_note(observed),))
        return observed

    def _lower_tail_note(self, observed: Observed) -> str:
        case = observed.case
        law = self.law(case) if self.within_limit(case) else self.null(case).approximate(continuity=True)
        p, is_bound = law.tail(LOW, Fraction(int(observed.values[-1]))).reported()
        return (
            "This test has two tails, so well-mixed samples can reject. Wald and Wolfowitz's test of whether two "
            f"samples differ takes only too few runs, and gives p {'≤' if is_bound else '='} {probability_text(p)}: "
            'alternative="less" (--alternative less).'
        )


STATISTIC = Runs()
