"""The tail of a statistic among all the tables of counts that have the margins of the one seen."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from .._errors import CritvalError
from .._kernels.arithmetic import ROUNDING, Flags, Floats, Integers
from .._kernels.table_network import (
    CODE_MASK,
    Arcs,
    Nodes,
    RowDigits,
    Target,
    fill_column,
    follow_arcs,
    join,
    least_sums,
)
from . import tuning
from .base import ALWAYS, Chance, Cut, Law
from .route import NO_ROUTE, Route, memory_shortage

# ---- Two ways to order the tables that share their margins: by probability, and by Pearson's X².
#
# Each is a sum of one term for each cell. It is held as a float and as the last bits of an integer, so that tables
# which tie are always found to, however their floats were rounded.

# The logarithm of a prime is rounded to this many binary places.
_PLACES = 80


class Order(NamedTuple):
    """The fields are those of the network's kernels, for one observed table."""

    terms: Floats
    codes: Integers
    alike: Flags
    total: float
    code: int
    window: float
    tolerance: int


def log_probability(table: Integers) -> float:
    """Given its margins: ΠR!ΠC!/(N!Πx!). Huge counts cost it digits."""
    rows, columns = table.sum(axis=1).tolist(), table.sum(axis=0).tolist()
    above, below = rows + columns, [sum(rows), *table.ravel().tolist()]
    return sum(math.lgamma(x + 1) for x in above) - sum(math.lgamma(x + 1) for x in below)


def _order(
    table: Integers, terms: Floats, codes: Integers, alike: Flags, largest: float, unit: int, tolerance: int
) -> Order:
    """No sum of terms passes `largest` in size, and a difference of 1 between sums is one of `unit` between codes."""
    cells = [(j, i, x) for i, row in enumerate(table.tolist()) for j, x in enumerate(row)]
    total, code = math.fsum(terms.item(cell) for cell in cells), sum(codes.item(cell) for cell in cells) & CODE_MASK
    window = 4 * (table.size + 4) * ROUNDING * largest
    return Order(terms, codes, alike, total, code, window, tolerance if unit < CODE_MASK / (4 * window) else CODE_MASK)


def _margins(table: Integers) -> tuple[Integers, Integers, Integers]:
    """The two margins, and the counts that a cell can have."""
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    return rows, columns, np.arange(min(rows.max(), columns.max()) + 1)


@cache
def _log_factorials(size: int) -> tuple[Floats, Integers]:
    """log x! for x below the size, and its code.

    The integer is a sum over prime factors, each rounded by itself, so equal products of factorials get equal sums.
    """
    from flint import arb, ctx

    logs = np.zeros(size, object)
    with ctx.workprec(2 * _PLACES):
        for number in range(2, size):
            if not logs[number]:
                rounded, power = int((arb(number).log() * 2**_PLACES).mid().floor().unique_fmpz()), number
                while power < size:
                    logs[power::power] += rounded
                    power *= number
    sums = np.cumsum(logs)
    return (sums / 2**_PLACES).astype(float), (sums & CODE_MASK).astype(np.int64)


def by_probability(table: Integers) -> Order:
    """Σ log x!, which rises as the probability falls (Freeman and Halton 1951).

    Taking x log C from each term changes every table alike, and makes a row's least sum share it out as the columns do.
    """
    rows, columns, counts = _margins(table)
    logs, codes = (each[: len(counts)] for each in _log_factorials(max(256, 1 << len(counts).bit_length())))
    terms = np.repeat((logs - np.log(columns)[:, None] * counts)[:, None], len(rows), axis=1)
    size = int(rows.sum())
    # The factorials of a table have fewer than N log₂N prime factors, and each is out by less than 1.
    return _order(
        table, terms, np.tile(codes, (len(columns), len(rows), 1)), np.arange(len(rows)) > 0,
        largest=2 * size * math.log(size), unit=2**_PLACES, tolerance=size * size.bit_length(),
    )  # fmt: skip


def by_pearson(table: Integers) -> Order:
    """Σ x²/(RC), which is 1 + X²/N. Its integer is that sum over a common denominator."""
    rows, columns, counts = _margins(table)
    products = np.outer(columns, rows)
    unit = math.lcm(*rows.tolist()) * math.lcm(*columns.tolist())
    weights = np.array([[unit // product & CODE_MASK for product in column] for column in products.tolist()])
    squares = counts**2
    codes = weights[:, :, None] * squares & CODE_MASK  # The bits that overflow are not wanted.
    alike = np.append(False, rows[1:] == rows[:-1])
    return _order(table, squares / products[:, :, None], codes, alike, len(columns) + len(rows), unit, tolerance=0)


# ---- The tail.
#
# How much of the network is walked depends on the statistic's value, and no formula foretells it. So the count is
# tried, within a budget of steps that is the same on every machine. Where the sums grow many, those of the later
# columns are listed from the other end, and the two meet, as in `weighted_squares`.

# The most terms that are tabulated; the most arcs, and sums, of one column; and the bytes of an arc and of a sum.
_MOST_TERMS, _MOST_ARCS, _MOST_SUMS = 6_000_000, 10_000_000, 20_000_000
_ARC_BYTES, _SUM_BYTES = 76, 32
# More than all that underflow can lose.
_UNDERFLOW = 1e-305


class OneTail(Law):
    """The upper tail from the value that was seen, and no other."""

    def __init__(self, chance: Chance) -> None:
        self._chance = chance

    def tail(self, side: int, value: Fraction) -> Chance:
        return self._chance

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        raise CritvalError("a table of counts has a p-value, but no critical value")


def _arranged(table: Integers) -> Integers:
    """The shorter side is the rows, which make the nodes. The largest column comes last, where it costs nothing."""
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    if (len(rows), math.prod(rows.tolist())) > (len(columns), math.prod(columns.tolist())):
        table, rows, columns = table.T, columns, rows
    return table[rows.argsort(kind="stable")][:, columns.argsort(kind="stable")]


def _enclosure(tail: float, error: float, rows: list[int], columns: list[int]) -> Chance:
    """The tail is a whole number of the ways to deal out either margin. If just one such is near enough, it is that."""
    for margin in rows, columns:
        if math.lgamma(sum(margin) + 1) - sum(math.lgamma(each + 1) for each in margin) < -math.log(4 * error):
            ways = math.prod(map(math.comb, np.cumsum(margin).tolist(), margin))
            if ways < 2**50:
                return Chance(round(tail * ways), ways)
    return Chance.near(tail, error)


class _TooLong(Exception):
    """The count would exceed its time budget, or the memory."""


def _carried(arcs: Arcs) -> int:
    return int((arcs.links[:, 3] - arcs.links[:, 2]).sum())


def _single_sums(names: Integers, sums: Floats, codes: Integers) -> Nodes:
    return Nodes(names, np.arange(len(names) + 1), sums, codes, np.ones(len(names)))


def _fresh(names: Integers) -> Nodes:
    return _single_sums(names, np.zeros(len(names)), np.zeros_like(names))


class _Walk:
    """One count, with what it has cost and found so far."""

    def __init__(self, table: Integers, order: Order, budget: float) -> None:
        self.totals, self.columns = table.sum(axis=1), table.sum(axis=0)
        self.order, self.rows, self.budget = order, RowDigits(self.totals + 1, order.alike), budget
        self.least = least_sums(order.terms, self.columns, self.rows)
        # The tail holds the observed table, so counts this unlikely cannot matter beside it.
        self.left_out = max(1e-15 * math.exp(log_probability(table)), _UNDERFLOW)
        negligible = self.left_out / (int(self.totals.sum()) * table.size)
        self.target = Target(order.total, order.code, order.window, order.tolerance, negligible)
        self.tail = self.doubt = self.cost = 0.0
        self.missed, self.roundings = False, 0

    def _spend(self, cost: float) -> None:
        if self.cost + cost > self.budget:
            raise _TooLong
        self.cost += cost

    def _settle(self, tail: float, doubt: float, missed: bool) -> None:
        self.tail, self.doubt, self.missed = self.tail + tail, self.doubt + doubt, self.missed or missed

    def _fill(self, nodes: Nodes, j: int, target: Target, *, final: bool) -> Arcs:
        height, wanted, order = len(self.totals), int(self.columns[j]), self.order
        ways = len(nodes.names) * min(math.comb(wanted + height - 1, wanted), math.prod(self.rows.bases[:-1].tolist()))
        most = 0 if final else min(ways, _MOST_ARCS)
        if memory_shortage(most * _ARC_BYTES):
            raise _TooLong
        arcs = Arcs(np.empty((most, 4), np.int64), np.empty((most, 2)))
        # Ten times a bound on the steps, if that is less, tells the kernel that its work is small.
        enough = 10 * (len(nodes.sums) + 4 * height * ways + len(nodes.names) * height * (len(self.columns) + wanted))
        budget = float(min((self.budget - self.cost) / tuning.NETWORK_STEP, enough))
        tail, doubt, missed, written, steps = fill_column(
            nodes, self.rows, self.columns[j:], order.terms[j:], order.codes[j:], self.least[j], target, arcs, budget
        )
        self._spend(steps * tuning.NETWORK_STEP + written * tuning.NETWORK_ARC)
        self._settle(tail, doubt, missed)
        # A count's chance has two roundings for each step from the mode, as has their sum; adding them up, one more.
        self.roundings += height * (4 * min(wanted, int(self.totals[-2]), 40 * math.isqrt(wanted) + 500) + 12)
        return Arcs(arcs.links[:written], arcs.effects[:written])

    def _follow(self, nodes: Nodes, arcs: Arcs) -> Nodes:
        carried = _carried(arcs)
        self._spend(carried * tuning.NETWORK_CARRY)
        capacity = int(min(_MOST_SUMS, carried, (self.budget - self.cost) / tuning.NETWORK_SUM))
        if memory_shortage(capacity * _SUM_BYTES):
            raise _TooLong
        nodes, arrivals = follow_arcs(nodes, arcs, self.order.window, capacity, carried)
        self.cost += (len(nodes.sums) if arrivals else capacity) * tuning.NETWORK_SUM
        if not arrivals:
            raise _TooLong
        self.roundings += arrivals
        return nodes

    def _ahead(self, names: Integers, first: int) -> Nodes:
        """For each of these nodes, every sum that the columns from the `first` on can add."""
        layers, unsettling = [], self.target._replace(window=math.inf)
        for j in range(first, len(self.columns) - 1):
            arcs = self._fill(_fresh(names), j, unsettling, final=False)
            names, reached = np.unique(arcs.links[:, 0], return_inverse=True)
            layers.append((arcs, reached))
        cells = np.arange(len(self.totals))[:, None], np.unravel_index(names, self.rows.bases)
        ahead = _single_sums(
            names, self.order.terms[-1][cells].sum(axis=0), self.order.codes[-1][cells].sum(axis=0) & CODE_MASK
        )
        for (links, effects), reached in reversed(layers):
            backwards = links[:, 2], links[:, 1], ahead.starts[reached], ahead.starts[reached + 1]
            ahead = self._follow(ahead, Arcs(np.column_stack(backwards), effects))
        return ahead

    def _met(self, nodes: Nodes, arcs: Arcs, j: int) -> bool:
        """Finish from the other end, if that costs less than following these arcs might."""
        carried, budget, roundings = _carried(arcs), self.budget, self.roundings
        if carried < tuning.WORTH_MEETING or self.cost + carried * tuning.NETWORK_JOIN > budget:
            return False
        names, reached = np.unique(arcs.links[:, 0], return_inverse=True)
        self.budget = min(budget - carried * tuning.NETWORK_JOIN, self.cost + carried * tuning.NETWORK_SUM / 2)
        try:
            ahead = self._ahead(names, j + 1)
        except _TooLong:
            self.roundings = roundings
            return False
        finally:
            self.budget = budget
        arcs.links[:, 0] = reached
        self.cost += carried * tuning.NETWORK_JOIN
        self._settle(*join(nodes, arcs, ahead, self.target, carried))
        return True

    def chance(self) -> Chance:
        nodes, width = _fresh(np.array([math.prod(self.rows.bases.tolist()) - 1])), len(self.columns)
        for j in range(width - 1):
            arcs = self._fill(nodes, j, self.target, final=j == width - 2)
            if not len(arcs.links) or (2 * j + 2 >= width and self._met(nodes, arcs, j)):
                break
            nodes = self._follow(nodes, arcs)
        if not (self.missed or self.doubt):
            return ALWAYS
        error = self.tail * self.roundings * ROUNDING + self.doubt + 2 * self.left_out
        return _enclosure(self.tail, error, self.totals.tolist(), self.columns.tolist())


def network(table: Integers, order_of: Callable[[Integers], Order], budget: float) -> Route:
    """The route to the observed table's tail, already followed; or none, if that takes longer than the budget."""
    table = _arranged(table)
    totals = table.sum(axis=1).tolist()
    if table.size * totals[-1] > _MOST_TERMS or math.prod(total + 1 for total in totals) >= 2**63:
        return NO_ROUTE
    walk = _Walk(table, order_of(table), budget)
    try:
        chance = walk.chance()
    except _TooLong:
        return NO_ROUTE
    return Route("network of tables", walk.cost, 0, lambda: OneTail(chance), tuning.UNLIMITED)
