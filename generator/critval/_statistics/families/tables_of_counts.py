"""What the tests of counts in cells share: Pearson's X², Freeman and Halton's statistic, and the r × c table."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _laws as laws
from ..._common.inputs import TWO_SIDED, Number
from ..._designs.counts import CrossTabulated
from ..._kernels.arithmetic import Floats, Integers
from ..._laws.base import Scale
from ..._laws.null import Null
from ..._laws.route import Route
from ..._samples.observations import Observations
from ..base import Case, Observed, OnDataOnly
from ..findings import Effect, Finding
from ..tails import LARGE_ONLY

if TYPE_CHECKING:
    from ..._laws.weighted_squares import CountCell

# ---- Pearson's X² where the cells differ in what is expected of them

#: χ² is preferred to a simulation when every cell expects this many.
LARGE = 200


def whole_weights(shares: Sequence[Fraction]) -> tuple[list[int], Fraction]:
    """The least integers in the ratio of 1/share, and the unit in which they give it."""
    unit = Fraction(math.gcd(*(s.denominator for s in shares)), math.lcm(*(s.numerator for s in shares)))
    return [int(1 / (share * unit)) for share in shares], unit


def pearson(
    case: Case,
    counts: Sequence[int],
    cells: Sequence[CountCell],
    *,
    line: tuple[Fraction, Fraction],
    expected: Sequence[Fraction],
    draw: Callable[[np.random.Generator, int], Any],
) -> Observed:
    """X² = origin + factor × Σ weight·count², for that `line`. `draw` gives rows of random counts."""
    origin, factor = line
    denominator = math.lcm(origin.denominator, factor.denominator)
    scale = Scale(int(origin * denominator), int(factor * denominator), denominator)
    squares = laws.weighted_squares.WeightedSquares(cells, sum(counts), scale)
    means, weights = np.array(expected, float), np.array([factor * cell.weight for cell in cells], float)

    def sampler() -> laws.simulated.Sampler:
        return laws.simulated.Sampler(draw, 150 * len(cells)).then(lambda rows: (rows - means) ** 2 @ weights)

    null = Null(
        route=lambda _: squares.route(),
        approximation=lambda _: laws.approximate.chi_square_law(len(cells) - 1, scale.value(squares.radix)),
        sampler=sampler,
        large=min(expected) >= LARGE,
    )
    key = sum(cell.weight * count**2 for cell, count in zip(cells, counts, strict=True))
    return Observed([scale.value(key)], case, null)


def of_two_columns(case: Case, counts: Sequence[int]) -> Observed:
    """X² of an r × 2 table, given its margins. The case's sizes are the row totals, and `counts` is one column."""
    sizes, size, t = case.sizes, sum(case.sizes), sum(counts)
    if 2 * t > size:  # The other column gives the same X², from fewer states.
        counts, t = [n - count for n, count in zip(sizes, counts, strict=True)], size - t
    weights, unit = whole_weights([Fraction(n) for n in sizes])
    odds = Fraction(t, size - t)
    return pearson(
        case,
        counts,
        [laws.weighted_squares.CountCell(weight, odds, n) for weight, n in zip(weights, sizes, strict=True)],
        line=(-size * odds, unit * size**2 / (t * (size - t))),
        expected=[Fraction(n * t, size) for n in sizes],
        draw=lambda rng, draws: rng.multivariate_hypergeometric(np.array(sizes), t, draws),
    )


# ---- What the tests of an r × c table of counts share. Each is conditional on both margins

HYPOTHESES = {TWO_SIDED: "the rows and the columns are associated"}
LIMIT = "for a table of counts, about a minute's counting, in about 2 GB"
# Cochran's (1954) least expected count for the χ² curve.
_FEW = 5


def counts_of(data: Observations) -> Integers:
    assert data.crossed
    return np.array(data.crossed.counts, np.int64)


def expected_counts(table: Integers) -> Floats:
    return table.sum(axis=1)[:, None] * (table.sum(axis=0) / table.sum())


def pearson_of(table: Integers) -> Fraction:
    """X² = N(Σ x²/(RC) − 1)."""
    rows, columns = table.sum(axis=1).tolist(), table.sum(axis=0).tolist()
    down, across = math.lcm(*rows), math.lcm(*columns)
    weights = [across // total for total in columns]
    squares = (sum(w * x * x for w, x in zip(weights, row, strict=True)) for row in table.tolist())
    whole = sum(down // total * each for total, each in zip(rows, squares, strict=True))
    return Fraction(sum(rows) * (whole - down * across), down * across)


def _freedom(table: Integers) -> int:
    return (table.shape[0] - 1) * (table.shape[1] - 1)


class TableStatistic(OnDataOnly):
    """Large values reject, and in large samples they follow χ²."""

    variant = "table"
    design = CrossTabulated()
    tails = LARGE_ONLY
    integer = False
    has_rule = False

    @abstractmethod
    def value(self, table: Integers) -> Number: ...

    @abstractmethod
    def values(self, tables: Integers, table: Integers) -> Floats:
        """On a stack of tables that have the margins of this one."""

    @abstractmethod
    def counted(self, table: Integers, budget: float) -> Route:
        """The way to the exact tail of this table, if it is found within the budget."""

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        """V = √(X²/(N(k − 1))), where k is the shorter side (Cramér 1946)."""
        if data.degenerate:
            return Finding()
        table = counts_of(data)
        v = math.sqrt(pearson_of(table) / (sum(case.sizes) * (min(table.shape) - 1)))
        return Finding(Effect("Cramér's V", v, "Cramér's *V*"), freedom=_freedom(table))

    def observe(self, data: Observations) -> Observed:
        table = counts_of(data)
        case = Case(tuple(table.sum(axis=1).tolist()))
        if data.degenerate:
            return Observed([0], case)
        expected = expected_counts(table)
        few = int((expected < _FEW).sum())
        note = f"χ² may be a poor guide: {few:,} of the {table.size:,} cells expect fewer than {_FEW}."
        null = Null(
            route=partial(self.counted, table),
            approximation=lambda _: laws.approximate.chi_square_law(_freedom(table), math.inf, (note,) if few else ()),
            sampler=lambda: laws.simulated.table_draws(table).then(lambda tables: self.values(tables, table)),
            large=expected.min() >= LARGE or sum(case.sizes) > laws.simulated.LARGEST_TABLE,
        )
        return Observed([self.value(table)], case, null)

    def cells(self, data: Observations) -> list[tuple[str, Sequence[Any]]]:
        """The columns with which a working names each cell and gives its count."""
        assert data.crossed
        rows, columns, counts = data.crossed
        named = [("row", [row for row in rows for _ in columns]), ("column", columns * len(rows))]
        return [*named, ("O", [x for row in counts for x in row])]


# ---- Freeman and Halton's (1951) statistic, −2 log(γP), where P is a table's probability given its margins.
#
# With γ = (2π)^((r − 1)(c − 1)/2) N^(−(rc − 1)/2) ΠR^((c − 1)/2) ΠC^((r − 1)/2), it is nearly χ² in large samples.

# From this count on, three terms of Stirling's series are good to 10⁻¹⁶.
_STIRLING = 64
_SMALL_EXCESS = np.array([math.lgamma(x + 1) - x * math.log(max(x, 1)) + x for x in range(_STIRLING)])


def _excess(counts: Integers) -> Floats:
    """log x! − (x log x − x), which stays small however large x is."""
    small = _SMALL_EXCESS.take(counts, mode="clip")
    if counts.max() < _STIRLING:
        return small
    x = np.maximum(counts, float(_STIRLING))
    series = np.log(2 * math.pi * x) / 2 + (1 / 12 - (1 / 360 - 1 / (1260 * x * x)) / (x * x)) / x
    return np.where(counts < _STIRLING, small, series)


def freeman_halton(tables: Integers, table: Integers) -> Floats:
    """On a stack of tables that have the margins of this one. Written as G² and small excesses, it loses no digits."""
    expected = expected_counts(table)
    margins = np.concatenate([table.sum(axis=1), table.sum(axis=0), [table.sum()]])
    beyond = _excess(margins) - np.log(2 * math.pi * margins) / 2
    origin = np.log(2 * math.pi * expected).sum() / 2 + beyond[:-1].sum() - beyond[-1]
    gaps = np.where(tables > 0, tables - expected, 0)
    deviances = tables * np.log1p(gaps / expected) - (tables - expected)
    return 2 * ((deviances + _excess(tables)).sum(axis=(1, 2)) - origin)
