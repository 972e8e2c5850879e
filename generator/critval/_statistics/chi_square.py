"""Pearson's X²: tables for equally likely cells, and on data for any probabilities or a table of counts."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number, count
from .._designs.counts import Cells, UnequalCells
from .._designs.working import Working, added, figure
from .._kernels.arithmetic import Floats, Integers
from .._laws.base import Law, Scale
from .._laws.null import Null
from .._laws.route import NO_ROUTE, Route
from .._laws.tuning import A_FEW_SECONDS, PEARSON_TABLE_FACTOR
from .._samples.observations import Observations, Options
from .._samples.outcomes import is_table
from . import findings
from .base import Case, Observed, OnDataOnly, Parameter, Statistic
from .families.occupancy import MOST_ITEMS, MOST_STEPS, OccupancyStatistic, sweep_memory
from .families.tables_of_counts import (
    HYPOTHESES,
    LIMIT,
    TableStatistic,
    counts_of,
    expected_counts,
    of_two_columns,
    pearson,
    pearson_of,
    whole_weights,
)
from .findings import Finding
from .records import BookPart, Extent, Layout, Premises, Text
from .tails import LARGE_ONLY

if TYPE_CHECKING:
    from .._laws.simulated import Sampler


def _working(counts: list[int], expected: list[Fraction], empty: Fraction) -> Working:
    """`empty` is the count expected in the cells that have none, and are not listed."""
    parts = [(count - mean) ** 2 / mean for count, mean in zip(counts, expected, strict=True)]
    caption = "Set each cell's observed count, O, beside the count expected, E."
    working = Working.of(caption, len(counts), [("O", counts), ("E", expected), ("(O − E)²/E", parts)])
    if empty:
        working, parts = working.then(f"The empty cells add their E, {figure(empty)} in all."), [*parts, empty]
    return working.ending(added("X² = Σ(O − E)²/E", parts, sum(parts)))


class ChiSquare(OccupancyStatistic):
    name = "chi-square"
    design = Cells()
    parameter = Parameter(
        "cells", lambda value: count(value, "cells", 2), None, tuple(range(2, 11)), "the number of equally likely cells"
    )

    text = Text(
        title="Chi-square test of fit",
        aliases=("chi-squared", "chi2", "chisq", "pearson", "pearson-chi-square"),
        symbol="X²",
        summary="X², equally likely cells",
        definition=(
            "Each of n observations falls in one of k cells, equally likely under the hypothesis. "
            "With cᵢ the number in each cell, X² = Σ(cᵢ − n/k)²/(n/k)."
        ),
        notation=(
            "Each of n observations falls in one of k cells, equally likely under the hypothesis, and cᵢ fall in cell"
            " i."
        ),
        formulas=("X^2 = sum_(i=1)^k (c_i - n slash k)^2/(n slash k)",),
        known_as=("Pearson's chi-square test", "Goodness of fit, counts"),
        part=BookPart.FIT,
        place=2,
        parameter_phrase="k = {} cells",
        premises=Premises(
            "Each cell has its hypothesised chance, which in this table is 1/k.",
            "The observations are independent, and the cells are fixed before the data are seen.",
        ),
        source="Pearson (1900)",
        use="Do counts fit equally likely cells?",
        hypotheses={TWO_SIDED: "the cells are not equally likely"},
        limit=f"{MOST_ITEMS} observations in up to 10 cells; with more cells, fewer observations",
        large_sample="X² is nearly χ² with k − 1 degrees of freedom.",
    )
    extent = Extent(shipped=100, most=400, memory=sweep_memory)
    layout = Layout(printed=50, book=50, example=(20,), places=2)

    def within_limit(self, case: Case) -> bool:
        (n,), cells = case.sizes, case.parameter
        small = n <= MOST_ITEMS and cells * n <= MOST_STEPS and cells * n**4 <= 10 * MOST_ITEMS**4
        return small and n * math.log2(cells) < 2020  # The range of the float counts.

    def shape(self, case: Case) -> tuple[int, int, int, Scale]:
        (n,), cells = case.sizes, case.parameter
        return n, cells, 0, Scale(-n * n, cells, n)

    def approximation(self, case: Case, moments: tuple[Fraction, Fraction], most: Number) -> Law:
        return laws.approximate.chi_square_law(case.parameter - 1, most)

    def sampler(self, case: Case) -> Sampler:
        (n,), cells = case.sizes, case.parameter

        def draw(rng: np.random.Generator, draws: int) -> Any:
            counts = rng.multinomial(n, np.full(cells, 1 / cells), draws)
            return ((cells * counts - n) ** 2.0).sum(axis=1) / (n * cells)

        return laws.simulated.Sampler(draw, 100 * cells)

    def null(self, case: Case) -> Null:
        return super().null(case)._replace(large=case.sizes[0] >= 200 * case.parameter)

    @property
    def variants(self) -> Mapping[str, Statistic]:
        return {"probabilities": GivenProbabilities(), "table": Independence()}

    def variant_for(self, samples: Sequence[Any], options: Options) -> Statistic:
        of_fit = any(each is not None for each in (options.cells, options.probabilities, options.distribution))
        if not of_fit and (len(samples) > 1 or any(map(is_table, samples))):
            return Independence()
        return self if options.probabilities is None else GivenProbabilities()

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_cells(value, case.sizes[0])._replace(freedom=case.parameter - 1)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        counts, cells = self.design.counts(data)
        mean = Fraction(sum(counts), cells)
        return _working(counts, [mean] * len(counts), (cells - len(counts)) * mean)

    def observe(self, data: Observations) -> Observed:
        counts, cells = self.design.counts(data)
        case = Case((sum(counts),), cells)
        return Observed([self.shape(case)[3].value(sum(c * c for c in counts))], case)


class GivenProbabilities(OnDataOnly):
    name, variant = ChiSquare.name, "probabilities"
    design = UnequalCells()
    tails = LARGE_ONLY
    integer = False
    layout = ChiSquare.layout
    text = replace(
        ChiSquare.text,
        hypotheses={TWO_SIDED: "the cells do not have the stated probabilities"},
        limit="with probabilities, about 9,000 observations in four cells, 600 in six, or 170 in eight",
    )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        return findings.of_cells(value, case.sizes[0])._replace(freedom=len(data.table[0]) - 1)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        counts, shares = self.design.counts_and_shares(data)
        n = sum(counts)
        return _working(counts, [n * share for share in shares], Fraction(0))

    def observe(self, data: Observations) -> Observed:
        counts, shares = self.design.counts_and_shares(data)
        n, (weights, unit) = sum(counts), whole_weights(shares)
        expected, chances = [n * share for share in shares], np.array(shares, float)
        return pearson(
            Case((n,)),
            counts,
            [laws.weighted_squares.CountCell(weight, mean) for weight, mean in zip(weights, expected, strict=True)],
            line=(Fraction(-n), unit / n),
            expected=expected,
            draw=lambda rng, draws: rng.multinomial(n, chances, draws),
        )


class Independence(TableStatistic):
    name = ChiSquare.name
    layout = ChiSquare.layout
    text = replace(
        ChiSquare.text, title="Pearson's chi-square test of independence", hypotheses=HYPOTHESES, limit=LIMIT
    )

    def value(self, table: Integers) -> Fraction:
        return pearson_of(table)

    def values(self, tables: Integers, table: Integers) -> Floats:
        expected = expected_counts(table)
        return ((tables - expected) ** 2 / expected).sum(axis=(1, 2))

    def counted(self, table: Integers, budget: float) -> Route:
        """A table with two rows or columns can also be counted as the median test's is."""
        halves = NO_ROUTE
        if 2 in table.shape:
            tall = table if table.shape[1] == 2 else table.T
            null = of_two_columns(Case(tuple(tall.sum(axis=1).tolist())), tall[:, 0].tolist()).null
            halves = route if null and (route := null.route(budget)).fits(budget) else NO_ROUTE
        budget = min(halves.cost, max(budget, PEARSON_TABLE_FACTOR * A_FEW_SECONDS))
        counted = laws.two_way.network(table, laws.two_way.by_pearson, budget)
        return halves if counted is NO_ROUTE else counted

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        table, columns = counts_of(data), self.cells(data)
        totals = table.sum(axis=1).tolist()
        expected = [Fraction(row * column, sum(totals)) for row in totals for column in table.sum(axis=0).tolist()]
        parts = [(x - mean) ** 2 / mean for x, mean in zip(table.ravel().tolist(), expected, strict=True)]
        caption = "Set each cell's count, O, beside the count expected, E = row total × column total/N."
        working = Working.of(caption, table.size, [*columns, ("E", expected), ("(O − E)²/E", parts)])
        return working.ending(added("X² = Σ(O − E)²/E", parts, pearson_of(table)))


STATISTIC = ChiSquare()
