"""Fisher's exact test of a 2 × 2 table, and on data Freeman and Halton's of a larger one."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .. import _laws as laws
from .._common.inputs import GREATER, LESS, TWO_SIDED, Number, choice
from .._designs.counts import TwoProportions
from .._designs.working import Working, outcome
from .._errors import CritvalError
from .._kernels.arithmetic import Floats, Integers
from .._laws.null import Null
from .._laws.route import Route, known
from .._laws.sweeps import GridCuts, Region, Tick
from .._samples.observations import Observations
from . import findings
from .base import Case, Grid, Observed, Statistic
from .families.ratio_series import SeriesStatistic
from .families.tables_of_counts import HYPOTHESES, LIMIT, TableStatistic, counts_of, freeman_halton
from .findings import Finding, standardised
from .records import Abridged, BookPart, Extent, Layout, Premises, Text
from .tails import TREND

if TYPE_CHECKING:
    from .._laws.ratio_series import Series

_LARGEST = 100_000_000


class Fisher(SeriesStatistic):
    name = "fisher"
    design = TwoProportions()
    tails = TREND

    text = Text(
        title="Fisher's exact test",
        aliases=("fisher-exact", "fishers-exact", "fisher-irwin"),
        symbol="A",
        summary="successes in the first sample",
        definition=(
            "Two samples, of m and n trials, have s successes in all. A is the number of them in the first sample: "
            "the top left cell of a 2 × 2 table whose margins are taken as fixed."
        ),
        formulas=("P(A = a) = binom(m, a) binom(n, s - a) slash.big binom(m + n, s)",),
        known_as=("Fisher-Irwin test", "Fourfold table, exact test"),
        part=BookPart.TWO_SAMPLES,
        place=4,
        premises=Premises(
            "The two samples have the same chance of success.",
            "All the trials are independent: the samples are not paired.",
        ),
        source="Fisher (1935); Irwin (1935)",
        use="Do two samples have the same chance of success?",
        hypotheses={
            TWO_SIDED: "the two samples differ in their chance of success",
            LESS: "success is less likely in the first sample",
            GREATER: "success is more likely in the first sample",
        },
        limit=f"samples of {_LARGEST:,}, and larger ones if a margin is small",
        large_sample="With N = m + n, A is nearly normal, with mean ms/N and variance mns(N − s)/(N²(N − 1)).",
    )
    extent = Extent(shipped=30, most=100)
    layout = Layout(
        printed=15,
        book=15,
        example=(9, 12, 10),
        example_alternative=TWO_SIDED,
        abridged=Abridged(
            shows=lambda sizes: sizes[0] <= sizes[1] and 2 * sizes[2] <= sizes[0] + sizes[1],
            how="Take the smaller sample as the first, and call the rarer outcome a success.",
        ),
    )

    def within_limit(self, case: Case) -> bool:
        m, n, s = case.sizes
        least = min(m, n, s, m + n - s)
        return least <= _LARGEST and least * (m + n) <= 10**18  # The ratios of the counts are in 64 bits.

    def null(self, case: Case) -> Null:
        series, null = self.series(case), super().null(case)
        if series.lowest == series.highest and series.bits > 1e6:  # One table, in too many ways to be worth counting.
            return null._replace(route=lambda _: known(laws.enumerated.CountedLaw([series.lowest], [1])))
        return null

    def series(self, case: Case) -> Series:
        m, n, s = case.sizes
        series = laws.ratio_series.hypergeometric(m + n, s, m)
        # The binomial's bound holds without replacement too (Hoeffding 1963), with the least margin as the draws.
        mean, reach = m * s // (m + n), 26 * math.isqrt(series.highest - series.lowest) + 930
        return series._replace(bulk=(max(series.lowest, mean - reach), min(series.highest, mean + reach)))

    @property
    def variants(self) -> Mapping[str, Statistic]:
        return {"table": FreemanHalton()}

    def variant_after(self, data: Observations) -> Statistic:
        return FreemanHalton() if data.crossed else self

    def likelihoods(self, case: Case) -> Series:
        return self.series(case)

    def moments(self, case: Case) -> tuple[Fraction, ...]:
        m, n, s = case.sizes
        return Fraction(m * s, m + n), Fraction(m * n * s * (m + n - s), (m + n) ** 2 * (m + n - 1))

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        (a, b), (c, d) = data.table
        return findings.of_odds(a * d, b * c, standardised(value, *self.moments(case)), "odds-ratio")

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        (a, b), (c, d) = data.table
        m, n, s = a + b, c + d, a + c
        columns: list[tuple[str, Any]] = [
            ("", [*names, "total"]), ("successes", [a, c, s]), ("failures", [b, d, b + d]), ("total", [m, n, m + n]),
        ]  # fmt: skip
        return Working.of("Count the outcomes of each sample.", 3, columns).ending(
            f"With these totals, the top left cell is k with chance C({m}, k) × C({n}, {s} − k)/C({m + n}, {s}).",
            f"The top left cell is A = {a}",
        )

    def observe(self, data: Observations) -> Observed:
        (a, b), (c, d) = data.table
        return Observed([a], Case((a + b, c + d, a + c)))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        return laws.ratio_series.sweep_tables(grid.sizes, regions, tick)


class FreemanHalton(TableStatistic):
    """The tables that are no likelier than the one seen."""

    name = Fisher.name
    layout = Fisher.layout
    text = replace(
        Fisher.text,
        title="Fisher-Freeman-Halton test",
        symbol="FH",
        source="Fisher (1935); Freeman and Halton (1951)",
        hypotheses=HYPOTHESES,
        limit=LIMIT,
    )

    def value(self, table: Integers) -> float:
        return float(freeman_halton(table[None], table)[0])

    def values(self, tables: Integers, table: Integers) -> Floats:
        return freeman_halton(tables, table)

    def counted(self, table: Integers, budget: float) -> Route:
        return laws.two_way.network(table, laws.two_way.by_probability, budget)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        table = counts_of(data)
        chance = Decimal(laws.two_way.log_probability(table)).exp(Context(prec=6, Emin=MIN_EMIN))
        return Working.of("Count the outcomes of each sample.", table.size, self.cells(data)).ending(
            f"Given the row totals R and column totals C, this table has chance P = ΠR!ΠC!/(N!ΠO!) ≈ {chance:g}.",
            "A less likely table has a larger FH = −2 log(γP), where γ depends on the totals alone.",
            f"FH {outcome(self.value(table))}",
        )

    def observe(self, data: Observations) -> Observed:
        if (way := data.options.two_sided) and choice(way, "two_sided", ("doubled", "likelihood")) == "doubled":
            raise CritvalError("a table past 2 × 2 has no tail to double; leave two_sided out")
        return super().observe(data)


STATISTIC = Fisher()
