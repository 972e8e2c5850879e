"""The law of Σc², where n items fall in equally likely cells, c in each."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .._kernels.arithmetic import Floats, one
from .._kernels.occupancy import PRIME_BITS, pair_counts
from . import tuning
from .base import Scale
from .enumerated import KernelLaw
from .route import Route


class Occupancy(NamedTuple):
    """The statistic `scale` of Σc².

    The cells' probabilities are fixed if `ranks` is 0. Otherwise each cell spans that many gaps of another
    sample, so that the counts are Dirichlet-multinomial.
    """

    n: int
    cells: int
    ranks: int
    scale: Scale

    def _weights(self, modulus: float) -> Floats:
        """[t, c]: the ways to put c of the first t items in the newest cell."""
        n = self.n
        if self.ranks:
            ways = [math.comb(self.ranks - 1 + c, c) for c in range(n + 1)]
            return np.tile(np.array([w % int(modulus) for w in ways] if modulus else ways, float), (n + 1, 1))
        weights = np.zeros((n + 1, n + 1))
        weights[:, 0] = 1
        for t in range(1, n + 1):  # Pascal's rule: up to n roundings.
            row = weights[t - 1, 1:] + weights[t - 1, :-1]
            weights[t, 1:] = row % modulus if modulus else row
        return weights

    def law(self) -> KernelLaw:
        n, cells, ranks, scale = self
        total = math.comb(cells * ranks - 1 + n, n) if ranks else cells**n
        return KernelLaw(
            lambda modulus: pair_counts(cells, self._weights(modulus), one(modulus), modulus),
            cells * (2 * n + 3), total, Scale(scale.numerator(n), 2 * scale.step, scale.denominator), bits=PRIME_BITS,
        )  # fmt: skip

    def route(self) -> Route:
        n, cells = self.n, self.cells
        cost = max(0, cells - 3) * (n**4 / 48 * tuning.OCCUPANCY_ADD + n**2 * tuning.OCCUPANCY_ROW) + n**3
        return Route("occupancy recurrence", cost, 1.5 * n**3 if cells > 2 else 0, self.law)

    def _falling(self, *orders: int) -> Fraction:
        """The joint factorial moment of the counts of distinct cells."""
        order = sum(orders)
        if not self.ranks:
            return Fraction(math.perm(self.n, order), self.cells**order)
        rising = math.prod(math.perm(self.ranks + r - 1, r) for r in orders)
        return Fraction(math.perm(self.n, order) * rising, math.perm(self.cells * self.ranks + order - 1, order))

    def moments(self) -> tuple[Fraction, Fraction]:
        cells, f = self.cells, self._falling
        mean = cells * f(2)  # Of Σc(c − 1).
        second = cells * (f(4) + 4 * f(3) + 2 * f(2)) + cells * (cells - 1) * f(2, 2)
        return self.scale.value(mean + self.n), (second - mean**2) * self.scale.spacing**2
