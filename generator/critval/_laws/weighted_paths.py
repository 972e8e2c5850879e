"""The law of a sum of weights along a path through layers of states, all paths being equally likely."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._common.progress import doing
from .._kernels import weighted_paths as kernels
from .._kernels.arithmetic import Floats, Integers, one
from . import tuning
from .base import DiscreteLaw, Scale, log2_binomial, multinomial
from .enumerated import KernelLaw
from .route import NO_ROUTE, Route

#: A path's multiples are floats, so there may be at most 2^MOST_BITS paths.
MOST_BITS = 1000


class Moves(NamedTuple):
    """From one layer to the next. States are numbered from 0, every target is met, and the targets ascend."""

    sources: Integers
    targets: Integers
    weights: Integers
    #: How many paths a move stands for: `multiples[kinds]`.
    kinds: Integers | None = None
    multiples: Sequence[int] = (1,)


class Layer(NamedTuple):
    """Moves, laid out for the kernel. Each state holds counts from the least weight that reaches it to the greatest."""

    #: Where each earlier state's counts start; and for each move, its state and where it adds those counts.
    starts: Integers
    sources: Integers
    places: Integers
    length: int
    kinds: Integers | None
    multiples: Sequence[int]
    #: The least weight of the first new state, and the most moves into any.
    least: int
    most_arriving: int

    def after(self, counts: Floats, modulus: float) -> Floats:
        multiples = np.array([ways % int(modulus) if modulus else ways for ways in self.multiples], float)
        ways = multiples.repeat(len(self.sources)) if self.kinds is None else multiples[self.kinds]
        result = np.zeros(self.length)  # NumPy asks for large pages, which Numba does not.
        kernels.next_layer(result, counts, self.starts, self.sources, self.places, ways, modulus)
        return result


def laid_out(steps: Iterable[Moves]) -> Iterator[Layer]:
    """The first layer has one state."""
    least, most, starts = np.zeros(1, np.int64), np.zeros(1, np.int64), np.arange(2)
    for sources, targets, weights, kinds, multiples in steps:
        arriving = np.bincount(targets)
        firsts, lows = np.cumsum(arriving) - arriving, least[sources] + weights
        least, most = np.minimum.reduceat(lows, firsts), np.maximum.reduceat(most[sources] + weights, firsts)
        before, starts = starts, np.append(0, np.cumsum(most - least + 1))
        places = (starts[:-1] - least)[targets] + lows
        yield Layer(before, sources, places, int(starts[-1]), kinds, multiples, int(least[0]), int(arriving.max()))


def path_law(steps: Iterable[Moves], total: int, scale: Scale) -> DiscreteLaw:
    """The statistic `scale` of a path's weight. The first layer and the last have one state each."""
    layers = list(laid_out(steps))

    def run(modulus: float) -> Floats:
        counts = np.full(1, one(modulus))
        with doing("counting paths", sum(layer.length for layer in layers)) as counting:
            for layer in layers:
                counts = layer.after(counts, modulus)
                counting.advance(layer.length)
        return counts

    roundings = sum(2 + layer.most_arriving for layer in layers)
    scale = scale._replace(offset=scale.numerator(layers[-1].least))
    return KernelLaw(run, roundings, total, scale, bits=kernels.PRIME_BITS, threaded=False)


# ---- The sum of the squared gaps between two empirical distribution functions, over the pooled values.
#
# If i of the k least values are from the first sample, the gap there is (iN − km)/(mn). Its square is
# (k²m² + N·i(iN − 2km))/(mn)², so a path through the states (k, i) need only add up i(iN − 2km), once for each value of
# the tie that ends at k.

# The most observations, so that a weight fits in 64 bits; and the most counts in one layer.
_MOST_VALUES, _MOST_GAP_CELLS = 10_000, 4e8


def _gap_moves(m: int, n: int, ties: Integers, step: int) -> Iterator[Moves]:
    before = k = 0
    for tie in ties.tolist():
        before, k = k, k + tie
        states, most = np.arange(max(0, k - n), min(m, k) + 1), min(tie, m)
        sources = states[:, None] - np.arange(most + 1)
        targets, taken = np.nonzero((sources >= max(0, before - n)) & (sources <= before))
        weights = tie * states * (states * (m + n) - 2 * k * m) // step
        multiples = [math.comb(tie, count) for count in range(most + 1)]
        yield Moves(sources[targets, taken] - max(0, before - n), targets, weights[targets], taken, multiples)


def squared_gaps(sizes: tuple[int, ...], ties: Integers) -> Route:
    """To the law of Cramér and von Mises' T, given how often each distinct value occurs."""
    m, n = sorted(sizes)
    size = m + n
    if size > _MOST_VALUES or log2_binomial(size, m) > MOST_BITS:
        return NO_ROUTE
    ends = np.cumsum(ties)
    step = int(np.gcd.reduce(ties * np.gcd(size, 2 * m * ends)))
    fewest, most = np.maximum(0, ends - n), np.minimum(m, ends)
    # The weights at a state span about as much as the squared gaps add up to along an edge of the lattice.
    edges = sum((i * size - ends * m).astype(float) ** 2 for i in (fewest, most))
    widths = np.cumsum(ties * edges) / (2 * size * step) + 1
    states = most - fewest + 1
    cells = states * widths
    moves = np.append(1, states[:-1]) * np.minimum(ties + 1, states)
    if cells.max() > _MOST_GAP_CELLS:
        return NO_ROUTE

    def law() -> DiscreteLaw:
        scale = Scale(m * m * int(ties @ ends**2), size * step, m * n * size**2)
        return path_law(_gap_moves(m, n, ties, step), math.comb(size, m), scale)

    additions = float(moves @ np.append(1, widths[:-1]))
    cost = additions * tuning.PATH_ADD + float(cells.sum()) * tuning.PATH_CELL + len(ties) * tuning.PATH_LAYER
    return Route("weighted lattice paths", cost, 16 * float(cells.max()) + 40 * float(widths[-1]), law)


# ---- The sum of the squared differences between neighbours, over the orders of some scores

# The most states in all, and the most counts in one layer.
_MOST_STATES, _MOST_CELLS = 3_000_000, 3e8


def _neighbour_moves(scores: Integers, ties: Integers, mirrored: bool) -> Iterator[Moves]:
    """A state is how many of each score are placed, in mixed radix, and which came last (Held and Karp 1962).

    Where the scores are their own mirror image, a state and its image are counted as one.
    """
    kinds = len(ties)
    units = np.cumprod(np.append(1, ties[:-1] + 1))
    placed, last = np.zeros(1, np.int64), None
    for _ in range(int(ties.sum())):
        tallies = placed[:, None] // units % (ties + 1)
        sources, added = np.nonzero(tallies < ties)
        codes = (placed[sources] + units[added]) * kinds + added
        if mirrored:
            images = (tallies @ units[::-1])[sources] + units[::-1][added]
            codes = np.minimum(codes, images * kinds + kinds - 1 - added)
        weights = np.zeros_like(added) if last is None else (scores[added] - scores[last[sources]]) ** 2
        order = np.argsort(codes, kind="stable")
        codes = codes[order]
        is_new = np.append(True, codes[1:] != codes[:-1])
        yield Moves(sources[order], np.cumsum(is_new) - 1, weights[order])
        placed, last = np.divmod(codes[is_new], kinds)
    yield Moves(np.arange(len(placed)), np.zeros_like(placed), np.zeros_like(placed))


def successive_differences(scores: Integers, ties: Integers, scale: Scale) -> Route:
    """To the law of `scale` of the sum, where each of two or more ascending scores occurs as often as `ties` says."""
    size, kinds = int(ties.sum()), len(ties)
    if float(np.log(ties + 1).sum()) > math.log(_MOST_STATES / kinds) or size > 100_000:
        return NO_ROUTE
    if (total := multinomial(ties.tolist())).bit_length() > MOST_BITS:
        return NO_ROUTE
    step = int(np.gcd.reduce(np.diff(scores)))
    reduced = (scores - scores[0]) // step
    mirrored = bool((ties == ties[::-1]).all() and (reduced + reduced[::-1] == reduced[-1]).all())
    tallies = np.ones(1)
    for tie in ties.tolist():
        tallies = np.convolve(tallies, np.ones(tie + 1))
    shares = np.arange(size + 1) / size
    # Roughly how many kinds are among those placed, and so can be last; reversed, how many can come next.
    present = (1 - (1 - shares[:, None]) ** ties).sum(axis=1)
    states = tallies * present / (1 + mirrored)
    # The sum is at most four times the squares about the mean.
    widths = 1 + 4 * shares * float(ties @ (reduced - np.average(reduced, weights=ties)) ** 2)
    cells, moves = states * widths, states * present[::-1]
    if cells.max() > _MOST_CELLS:
        return NO_ROUTE

    def law() -> DiscreteLaw:
        return path_law(_neighbour_moves(reduced, ties, mirrored), total, scale._replace(step=scale.step * step**2))

    cost = float(moves @ widths) * tuning.PATH_ADD + float(cells.sum()) * tuning.PATH_CELL
    cost += float(moves.sum()) * tuning.PATH_MOVE + size * tuning.PATH_LAYER
    return Route("Held-Karp recurrence", cost, 16 * float(cells.max()) + 24 * float(moves.sum()), law)
