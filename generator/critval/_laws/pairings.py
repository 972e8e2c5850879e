"""The law of Σ a_i·b_π(i) over the orders π, for two lists of integer scores with any ties."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.arithmetic import FLOAT_BITS, Floats, Integers, one
from .._kernels.weighted_paths import ADDED_PRIME_BITS
from . import tuning
from .base import IDENTITY, DiscreteLaw, Scale, multinomial
from .enumerated import CountedLaw, KernelLaw
from .null import Null
from .route import NO_ROUTE, Route, cheapest, known
from .simulated import Sampler
from .subset_sums import Sums
from .weighted_paths import Moves, laid_out

# The most multisets in all, and the most cells at one step.
_MOST_STATES, _MOST_CELLS = 2**23, 5e8
# Up to so many moves and additions NumPy is done before a kernel is loaded.
_FEW_MOVES, _FEW_ADDITIONS = 3e5, 1e9
# Bytes for a key of the result.
_KEY_BYTES = 40
_BY_NUMPY = "expansion of a small permanent"


class _Program:
    """The ascending scores `dealt` take partners one by one. A state is how many of each partner's value are taken."""

    def __init__(self, dealt: NDArray[Any], partners: NDArray[Any]) -> None:
        self._dealt = dealt
        self._values, self._ties = np.unique(partners, return_counts=True)

    def route(self, scale: Scale) -> Route:
        """A state's sums span about twice the root of the product of the two sums of squares (Cauchy and Schwarz)."""
        size, ties = len(self._dealt), self._ties
        bits = (math.lgamma(size + 1) - sum(math.lgamma(tie + 1) for tie in ties.tolist())) / math.log(2)
        if np.log2(ties + 1).sum() > math.log2(_MOST_STATES) or bits > FLOAT_BITS or size > _MOST_STATES**0.5:
            return NO_ROUTE
        if int(self._dealt[-1]) * int(self._values[-1]) > _MOST_CELLS:
            return NO_ROUTE
        states = np.ones(1)
        for tie in ties:
            states = np.convolve(states, np.ones(tie + 1))
        dealt, taken = self._dealt.astype(float), np.arange(1, size + 1)
        squares = np.maximum(0, np.cumsum(dealt**2) - np.cumsum(dealt) ** 2 / taken)
        widths = 1 + 2 * np.sqrt(squares * taken * np.repeat(self._values.astype(float), ties).var())
        cells, branches = states[1:] * widths, (ties / (ties + 1)).sum()
        if cells.max() > _MOST_CELLS:
            return NO_ROUTE
        moves, additions = states.sum() * branches, cells.sum() * branches
        cost = additions * tuning.PAIRING_ADD + cells.sum() * tuning.PAIRING_CELL
        cost += moves * tuning.PAIRING_MOVE + size * tuning.PAIRING_STEP
        memory = float(16 * cells.max() + 100 * states.max() * len(ties) + _KEY_BYTES * widths[-1])
        if moves <= _FEW_MOVES and additions <= _FEW_ADDITIONS and bits < 62:
            return Route(_BY_NUMPY, float(cost), memory, lambda: self._small_law(scale))
        return Route("expansion of a permanent", float(cost), memory, lambda: self._law(scale))

    def _moves(self) -> Iterator[Moves]:
        """F(S, s) = Σ_j F(S − b_j, s − a_i·b_j), over the distinct b_j in a multiset S of i partners.

        This expands a permanent by its rows (van de Wiel and Di Bucchianico 2001), with one rounding for each b_j.
        """
        values, ties = self._values.astype(np.int64), self._ties
        strides, states = np.cumprod(ties + 1) // (ties + 1), np.zeros(1, np.int64)
        for score in self._dealt.tolist():
            source, partner = np.nonzero(states[:, None] // strides % (ties + 1) < ties)
            reached = states[source] + strides[partner]
            order = np.argsort(reached, kind="stable")
            states, targets = np.unique(reached[order], return_inverse=True)
            yield Moves(source[order], targets, score * values[partner[order]])

    def _by_numpy(self) -> Integers:
        before = np.ones(1, np.int64)
        for layer in laid_out(self._moves()):
            after, starts = np.zeros(layer.length, np.int64), layer.starts.tolist()
            for source, place in zip(layer.sources.tolist(), layer.places.tolist(), strict=True):
                counts = before[starts[source] : starts[source + 1]]
                row = after[place : place + len(counts)]
                row += counts
            before = after
        return before

    def _by_kernel(self, modulus: float) -> Floats:
        """The layers are laid out afresh for each modulus, since together they would fill the memory."""
        counts = np.array([one(modulus)])
        for layer in laid_out(self._moves()):
            counts = layer.after(counts, modulus)
        return counts

    def _small_law(self, scale: Scale) -> DiscreteLaw:
        counts = self._by_numpy()
        keys = np.flatnonzero(counts)
        return CountedLaw(keys.tolist(), counts[keys].tolist(), scale)

    def _law(self, scale: Scale) -> DiscreteLaw:
        """Key 0 is the least sum. Orders that only exchange equal partners count as one."""
        total = multinomial(self._ties.tolist())
        return KernelLaw(self._by_kernel, len(self._dealt) * len(self._ties), total, scale, bits=ADDED_PRIME_BITS)


def _reduced(scores: NDArray[Any]) -> tuple[NDArray[Any], int]:
    """Ascending scores from 0 with no common factor, as Python integers, and that factor."""
    shifted = (scores - scores[0]).astype(object)
    step = math.gcd(*shifted) or 1
    return shifted // step, step


class Pairings:
    """The statistic `scale` of Σ a_i·b_π(i), each order π being equally likely."""

    def __init__(self, a: NDArray[Any], b: NDArray[Any], scale: Scale = IDENTITY) -> None:
        a, b = np.sort(a).astype(object), np.sort(b).astype(object)
        (self._a, a_step), (self._b, b_step) = _reduced(a), _reduced(b)
        self._least = int(self._a @ self._b[::-1])
        self._top = int(self._a @ self._b) - self._least
        self.scale = Scale(scale.numerator(int(a @ b[::-1])), scale.step * a_step * b_step, scale.denominator)

    @cached_property
    def _sums(self) -> Sums | None:
        """Where one list has two values, it only chooses some of the other's scores."""
        for chooser, scores in ((self._a, self._b), (self._b, self._a)):
            if self._top and chooser[-1] == 1:
                return Sums(scores, int(chooser.sum()), self.scale._replace(offset=self.scale.numerator(-self._least)))
        return None

    @cached_property
    def counting(self) -> Route:
        """The quickest way to count every sum."""
        if not self._top:
            return known(CountedLaw([0], [1], self.scale))
        expansion = cheapest(_Program(self._a, self._b).route(self.scale), _Program(self._b, self._a).route(self.scale))
        return expansion if self._sums is None or expansion.name == _BY_NUMPY else self._sums.counting

    def _route(self, budget: float) -> Route:
        is_slow = self.counting.cost > tuning.A_FEW_SECONDS / 100
        return self._sums.route(budget) if self._sums and is_slow else self.counting

    def null(self) -> Null:
        support = self.scale.value(0), self.scale.value(self._top)
        return Null(route=self._route, support=support, lattice=self.scale, sampler=self.sampler)

    def sampler(self) -> Sampler:
        if self._sums is not None:
            return self._sums.sampler()
        a, b = self._a.astype(float), self._b.astype(float)
        spacing, origin = float(self.scale.spacing), float(self.scale.value(0))

        def draw(rng: np.random.Generator, count: int) -> Floats:
            orders = rng.permuted(np.broadcast_to(b, (count, len(b))), axis=1)
            return (np.einsum("ij,j->i", orders, a) - self._least) * spacing + origin

        return Sampler(draw, 20 * len(b))
