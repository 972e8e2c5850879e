"""Pitman's randomisation test."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._designs.independent import TwoUnranked
from .._designs.working import Working, figure, outcome
from .._laws.base import Law, Scale
from .._laws.null import Null
from .._laws.transforms import Absolute, Root
from .._samples.observations import Observations
from . import findings
from .base import Case, Observed, OnDataOnly
from .findings import ABOVE, LARGER, Effect, Finding
from .records import LOCATION, Layout, Premises, Text
from .tails import ABSOLUTE


class Pitman(OnDataOnly):
    name = "pitman"
    design = TwoUnranked()
    tails = ABSOLUTE
    integer = False

    text = Text(
        title="Pitman's randomisation test",
        aliases=("permutation", "randomisation", "randomization", "fisher-pitman"),
        symbol="|d|",
        one_sided_symbols={LESS: "d", GREATER: "d"},
        summary="difference of means",
        definition="d is the first sample's mean minus the second's. Every division of the values is equally likely.",
        notation=(
            "The statistic is the first sample's mean minus the second's. Every division of the pooled values into m "
            "and n is equally likely."
        ),
        formulas=("d = 1/m sum_(i=1)^m x_i - 1/n sum_(j=1)^n y_j",),
        known_as=("Fisher-Pitman test", "Permutation test", "Randomisation test"),
        place=9,
        premises=Premises(
            "The two samples come from the same distribution.",
            "The samples are random and independent of each other, or the subjects were assigned to them at random.",
        ),
        ties="Tied values need no correction.",
        remark="The two-tailed p-value is the share of the C(m + n, m) divisions whose |d| is at least the one seen.",
        source="Pitman (1937); Hunt (1951)",
        use="Do two samples differ in their means?",
        hypotheses=LOCATION,
        limit="a minute's counting: any values to 25 × 25, and more if they have few decimals",
        large_sample=(
            "With N = m + n and S the pooled values' sum of squares about their mean, let W = mnd²/(NS). Then "
            "√((N − 2)W/(1 − W)), with the sign of d, is nearly Student's t with N − 2 degrees of freedom."
        ),
    )
    layout = Layout(printed=0, book=0, example=(4, 4), example_alternative=TWO_SIDED, places=4)

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        (x, y), denominator, _ = self.design.on_one_grid(data)
        difference = (Fraction(sum(x.tolist()), len(x)) - Fraction(sum(y.tolist()), len(y))) / denominator
        label = f"difference of means in {data.unit.name}" if data.unit.name else "difference of means"
        effect = Effect("difference of means", float(difference), label, bounded=False)
        direction = ABOVE.seen(f"the mean of {findings.first_sample(data)} {{how}} that of {{1}}", difference)
        return Finding(effect, direction=direction, claims=LARGER.claims(findings.tending(data)))

    def observe(self, data: Observations) -> Observed:
        (x, y), denominator, _ = self.design.on_one_grid(data)
        m, n, values = len(x), len(y), np.concatenate([x, y])
        scale = Scale(-m * sum(values.tolist()), m + n, m * n * denominator)
        sums, value = laws.subset_sums.Sums(values, m, scale), scale.value(sum(x.tolist()))
        null, two_sided = sums.null(), data.alternative == TWO_SIDED
        if two_sided:
            support = Fraction(0), max(-null.support[0], null.support[1])
            null = Null(route=null.then(Absolute).route, support=support, sampler=lambda: sums.sampler().then(np.abs))

        def beta(continuity: bool) -> Law:
            """Pitman's W = d²/((N − 1) Var d) is nearly Beta(1/2, N/2 − 1)."""
            curve, unit = laws.approximate.correlation(m + n - 2), Root(sums.moments()[1] * (m + n - 1)).value
            curve = laws.approximate.absolute(curve) if two_sided else curve
            return laws.approximate.Approximation(curve, 0, unit, null.support)

        return Observed([abs(value) if two_sided else value], Case((m, n)), null._replace(approximation=beta))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        samples, denominator, _ = self.design.on_one_grid(data)
        means = (Fraction(sum(sample.tolist()), denominator * len(sample)) for sample in samples)
        if mu := data.shift:
            names = [f"{names[0]} less {figure(mu)}", names[1]]
        return Working(lines=[f"For {name}, the mean {outcome(mean)}" for name, mean in zip(names, means, strict=True)])


STATISTIC = Pitman()
