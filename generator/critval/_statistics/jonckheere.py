"""Jonckheere and Terpstra's test for a trend across groups."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number
from .._designs.independent import Groups
from .._designs.working import Working, added, half
from .._laws.base import HIGH, IDENTITY, Scale
from .._laws.null import Null
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from . import findings
from .base import Case, Grid, Observed, Statistic
from .findings import Finding
from .records import DUNN, EACH_TIE, SAME_GROUPS, Extent, FollowUp, Layout, Mirror, Text
from .tails import TREND

_LARGEST = 10_000_000
# With this many outside the largest group, the Fourier sum's error is small enough; with fewer, integers do the work.
_FOURIER_FROM, _MOST_STEPS = 60, 10**8


def _pairs(sizes: Sequence[int]) -> int:
    return (sum(sizes) ** 2 - sum(size**2 for size in sizes)) // 2


class Jonckheere(Statistic):
    name = "jonckheere"
    design: Groups = Groups(reach={3: 40, 4: 10, 5: 5}, equal_reach=dict.fromkeys(range(3, 11), 100))
    tails = TREND
    follow_up = FollowUp(("mann-whitney", DUNN))

    text = Text(
        title="Jonckheere-Terpstra test",
        aliases=("jonckheere-terpstra", "terpstra", "jt"),
        symbol="J",
        summary="pairs that rise with the groups",
        definition=(
            "Put the groups in the order of the expected rise. J is the number of pairs of values, from two different "
            "groups, in which the later group has the larger value. A tie counts ½."
        ),
        notation=(
            "Put the k groups in the order of the expected rise. J counts the pairs of values, from two different "
            "groups, in which the later group has the larger value. A tie counts ½."
        ),
        formulas=(r'J = sum_(i < j) \#{(x, y) : x "in group" i, thick y "in group" j, thick x < y}',),
        known_as=("Terpstra's test", "Ordered alternatives, independent groups"),
        place=3,
        premises=SAME_GROUPS,
        ties=(
            f"For large samples, subtract Σt(t − 1)(2t + 5)/72 from the variance, {EACH_TIE}. Then add Σnᵢ(nᵢ − 1)(nᵢ "
            "− 2) × Σt(t − 1)(t − 2)/(36N(N − 1)(N − 2)) and Σnᵢ(nᵢ − 1) × Σt(t − 1)/(8N(N − 1))."
        ),
        source="Terpstra (1952) and Jonckheere (1954)",
        use="Do three or more samples tend to rise in a given order?",
        hypotheses={
            TWO_SIDED: "the values tend to rise, or to fall, from group to group",
            LESS: "the values tend to fall from group to group",
            GREATER: "the values tend to rise from group to group",
        },
        limit=f"groups of {_LARGEST:,}; less if fewer than {_FOURIER_FROM} observations lie outside the largest group",
        large_sample=(
            "With N values in all, J is nearly normal, with mean (N² − Σnᵢ²)/4 and variance "
            "(N²(2N + 3) − Σnᵢ²(2nᵢ + 3))/72."
        ),
    )
    extent = Extent(shipped=50, most=100, splittable=False)
    layout = Layout(
        printed=8,
        book=8,
        example=(4, 5, 5),
        reading="Work out J with the groups in their expected order.",
        example_alternative=GREATER,
        mirror=Mirror(HIGH, "(N² − Σnᵢ²)/2 minus the upper"),
    )

    def within_limit(self, case: Case) -> bool:
        largest = max(case.sizes)
        others = sum(case.sizes) - largest
        return largest <= _LARGEST and (others >= _FOURIER_FROM or others**2 * largest <= _MOST_STEPS)

    def null(self, case: Case) -> Null:
        pairs = _pairs(case.sizes)
        whole, *parts = (size**2 * (2 * size + 3) for size in (sum(case.sizes), *case.sizes))
        return Null(
            route=lambda _: laws.concordance.in_order(Counter(case.sizes), IDENTITY),
            support=(0, pairs),
            moments=lambda: (Fraction(pairs, 2), Fraction(whole - sum(parts), 72)),
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_trend(data, value, case.sizes, _pairs(case.sizes))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        ranking = self.design.ranking(data, names)
        codes, lines, counts = ranking.pooled.codes, list[str](), []
        earlier = np.zeros(len(ranking.values), np.int64)
        for name, before, group in zip(names[1:], codes[:-1], codes[1:], strict=True):
            earlier += np.bincount(before, minlength=len(earlier))
            doubled = 2 * np.cumsum(earlier) - earlier
            lines.append(ranking.total(f"For {name}, the count", doubled, 2, len(lines) + 1))
            counts.append(half(doubled[group].sum()))
        rule = "For each value, count the smaller values in earlier groups. A tie counts 0.5."
        return ranking.table().ending(rule, *lines, added("J", counts, sum(counts)))

    def observe(self, data: Observations) -> Observed:
        pooled = self.design.pooled(data)
        case, sizes, scale = Case(pooled.sizes), np.array(pooled.sizes), Scale(_pairs(pooled.sizes), 1, 2)
        score = laws.concordance.score(np.repeat(np.arange(len(sizes)), sizes), np.concatenate(pooled.codes))
        if data.degenerate:
            return Observed([scale.value(score)], case)
        null = laws.concordance.null(sizes, pooled.counts, scale)
        if not pooled.tied:
            null = self.limited(case)._replace(sampler=null.sampler, large=null.large)
        return Observed([scale.value(score)], case, null)

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        if self.design.only_equal(tuple(grid.sizes[-1].tolist())):
            return super().sweep(grid, regions, tick)
        return laws.partitions.sweep_groups(grid.sizes, regions, tick)


STATISTIC = Jonckheere()
