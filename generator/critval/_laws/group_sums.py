"""The laws of the rank sums of groups that are ranked together: the Kruskal-Wallis statistic, and the range."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import combinations_with_replacement
from typing import NamedTuple, TypeVar

import numpy as np

from .._common.threads import parallel_map
from .._kernels import group_sums as kernels
from .._kernels.arithmetic import ROUNDING, UNIT, Floats, Integers, one, running_sum
from .._kernels.group_sums import TIED_PRIME_BITS, cut_box, deal
from . import tuning
from .base import HIGH, LOW, Chance, Cut, DiscreteLaw, Scale, multinomial
from .enumerated import KernelLaw, check_listable, float_chance
from .residues import Reconstructed
from .size_lattice import Ranks, Sizes, points_up_to, walk
from .sweeps import GridCuts, Tick, share_array

# ---- The joint counts of the score sums of three or more groups with ties, at sizes where memory sets the pace.
#
# Equal scores are dealt a few at a time, so fewer boxes are written. If nearly all the scores have one parity, as when
# few ranks are halves, those go first, on a grid twice as coarse. Two arrays hold all the levels in turn.

# The rows of a slab, and the slabs that a thread takes at a time.
_SLAB, _SLABS = 16, 4


def _most_at_once(groups: int) -> int:
    """More scores at once would have more ways to be dealt than they save in writing."""
    return 3 if groups == 3 else 2


@cache
def _ways(count: int, groups: int) -> tuple[Integers, Integers]:
    """The ways to deal `count` items, as how many each group gets; and the orders of each."""
    ways = [np.bincount(way, minlength=groups) for way in combinations_with_replacement(range(groups), count)]
    return np.array(ways), np.array([multinomial(way.tolist()) for way in ways])


class _Level:
    """The boxes of every ascending choice of sizes for the scores dealt so far, end to end."""

    def __init__(self, sizes: Integers, scores: Integers) -> None:
        prefix = np.append(0, np.cumsum(np.sort(scores)))
        self.sizes, self.least = sizes, prefix[sizes]
        self.tops = prefix[-1] - prefix[len(scores) - sizes] - self.least
        self.totals = prefix[-1] - self.least.sum(axis=1)
        self.cells = (self.tops[:, :-1] + 1).prod(axis=1)
        self.starts = np.cumsum(self.cells) - self.cells

    def strides(self) -> Integers:
        strides = self.cells[:, None] // np.cumprod(self.tops[:, :-1] + 1, axis=1)
        return np.column_stack([strides, np.zeros(len(strides), np.int64)])

    def boxes(self, counts: Floats) -> Iterator[Floats]:
        for start, cells, tops in zip(self.starts, self.cells, self.tops, strict=True):
            yield counts[start : start + cells].reshape(tops[:-1] + 1)


class _Step(NamedTuple):
    """Deal `tie` copies of `score`. A step with no scores copies the boxes to a grid of half the spacing."""

    score: int
    tie: int
    level: _Level


def _spread(after: Floats, before: Floats, level: _Level, earlier: _Level) -> None:
    for fine, coarse in zip(level.boxes(after), earlier.boxes(before), strict=True):
        fine[...] = 0
        fine[(slice(None, None, 2),) * fine.ndim] = coarse


def _deal(after: Floats, before: Floats, step: _Step, earlier: _Level, modulus: float) -> None:
    level = step.level
    ways, orders = _ways(step.tie, level.sizes.shape[1])
    box, way = np.nonzero((level.sizes[:, None] >= ways).all(axis=2))
    fewer, shape = level.sizes[box] - ways[way], level.sizes.max(axis=0) + 1
    known, wanted = (np.ravel_multi_index(sizes.T, shape) for sizes in (earlier.sizes, np.sort(fewer, axis=1)))
    source = np.searchsorted(np.asarray(known), np.asarray(wanted))
    # A source is stored with ascending sizes, so its groups may have changed places.
    theirs = source[:, None], np.argsort(np.argsort(fewer, axis=1, kind="stable"), axis=1)
    shifts = earlier.least[theirs] + step.score * ways[way] - level.least[box]
    views = np.stack([shifts, earlier.tops[theirs], earlier.strides()[theirs]], axis=2)
    moves = np.column_stack([earlier.starts[source], orders[way]])
    places = level.least[:, 0] - step.score * level.sizes[:, 0]
    edges = box.searchsorted(np.arange(len(places) + 1))
    boxes = np.column_stack([level.starts, level.totals, places, edges[:-1], edges[1:]])
    firsts = np.arange(places.min(), (places + level.tops[:, 0]).max() + 1, _SLAB)
    slabs = np.column_stack([firsts, firsts + _SLAB])
    fill = partial(deal, after, before, boxes, level.tops, moves, views)
    parallel_map(lambda at: fill(slabs[at : at + _SLABS], modulus), range(0, len(slabs), _SLABS))


class TiedWalk:
    """Deals the `coarse` scores, which have one parity, and then the `fine` ones. Equal scores are adjacent."""

    def __init__(self, sizes: Sizes, coarse: Integers, fine: Integers) -> None:
        self._groups, points = len(sizes), points_up_to(sizes, ordered=True)
        seen = points.sum(axis=1)

        def level(scores: Integers) -> _Level:
            return _Level(points[seen == len(scores)], scores)

        def steps(scores: Integers, done: int) -> Iterator[_Step]:
            for score, tie in Counter(scores[done:].tolist()).items():
                for part in np.array_split(range(tie), math.ceil(tie / _most_at_once(len(sizes)))):
                    done += len(part)
                    yield _Step(score, len(part), level(scores[:done]))

        self._start = level(coarse[:0])
        self._steps = [
            *steps(coarse // 2, 0),
            _Step(0, 0, level(coarse)),
            *steps(np.append(coarse, fine), len(coarse)),
        ]

    @cached_property
    def cost(self) -> float:
        cost = 0.0
        for _, count, level in self._steps:
            moves, rows = len(_ways(count, self._groups)[0]) if count else 1, level.cells // (level.tops[:, -2] + 1)
            cost += float(level.cells.sum()) * (tuning.TIED_BOX_WRITE + moves * tuning.TIED_BOX_ADD)
            cost += float(rows.sum()) * moves * tuning.TIED_BOX_ROW + tuning.TIED_BOX_STEP
        return cost

    @cached_property
    def _capacities(self) -> list[int]:
        """The cells of the array that the even steps write, and of the other."""
        return [max(int(step.level.cells.sum()) for step in self._steps[turn::2]) for turn in (0, 1)]

    @property
    def memory(self) -> float:
        return 8 * sum(self._capacities)

    def box(self, modulus: float) -> Floats:
        """The last box. It takes at most k² roundings for each score."""
        after, before = (np.empty(cells) for cells in self._capacities)
        before[0], earlier = one(modulus), self._start
        for step in self._steps:
            if step.tie:
                _deal(after, before, step, earlier, modulus)
            else:
                _spread(after, before, step.level, earlier)
            after, before, earlier = before, after, step.level
        del after
        return before[: earlier.cells[0]].copy()


def walks(sizes: Sizes, scores: Integers) -> list[TiedWalk]:
    """The walk in ascending order, and the one that takes the commoner parity first."""
    common = scores % 2 == int(2 * (scores % 2).sum() > len(scores))
    return [TiedWalk(sizes, scores[:0], scores), TiedWalk(sizes, scores[common], scores[~common])]


def quickest_walk(sizes: Sizes, scores: Integers) -> TiedWalk:
    return min(walks(sizes, scores), key=lambda walk: walk.cost)


# ---- Laws of the groups' score sums: a weighted sum of their centred squares (Kruskal-Wallis), and their range

R = TypeVar("R")

# A box passes through both kernels.
_PRIME_BITS = min(kernels.PRIME_BITS, TIED_PRIME_BITS)
_BIN_BITS = 12
# Boxes whose sizes multiply to less than this are quicker on one thread.
_THREADS_FROM = 400
_NOTHING = np.empty(0)


class WeightedGroups(NamedTuple):
    """Ascending sizes, and the key Σ weight·(2·score sum − size·(N + 1))², with mid-ranks as scores."""

    sizes: Sizes
    weights: Sequence[int]
    scale: Scale


def _boxes(
    targets: Iterable[Sizes], ranks: Ranks, modulus: float, finish: Callable[[Sizes, Floats], R]
) -> dict[Sizes, R]:
    if ranks.by_ties:
        return {sizes: finish(sizes, quickest_walk(sizes, ranks.scores).box(modulus)) for sizes in targets}
    prefix, mirrored = ranks.prefix.tolist(), ranks.mirrored

    def step(sizes: Sizes, earlier: list[Floats | None]) -> Floats:
        seen, cells = sum(sizes), 1
        if not seen:
            return np.array([one(modulus)])
        for size in sizes[:-1]:
            cells *= prefix[seen] - prefix[seen - size] - prefix[size] + 1
        box = np.empty((cells + 1) // 2 if mirrored else cells)
        sources = tuple([_NOTHING if source is None else source for source in earlier])
        kernels.fill(box, np.array(sizes), ranks.prefix, mirrored, sources, modulus)
        return box

    return walk(targets, step, finish, ordered=True, threads_from=_THREADS_FROM)


def law(groups: WeightedGroups, ranks: Ranks) -> DiscreteLaw:
    return _boxes([groups.sizes], ranks, 0.0, lambda _, box: _BoxLaw(groups, ranks, box))[groups.sizes]


def _form(groups: WeightedGroups, ranks: Ranks) -> Integers:
    """The weights, steps and offsets of the key, Σ weight·(step·u + offset)²."""
    seen = sum(groups.sizes)
    offsets = [ranks.step * int(ranks.prefix[size]) + size * (ranks.first - seen - 1) for size in groups.sizes]
    return np.array([groups.weights, [ranks.step] * len(offsets), offsets])


def upper_cuts(wanted: Sequence[WeightedGroups], shares: Sequence[Fraction], tick: Tick) -> GridCuts:
    """The cuts of each case without ties, all from one walk. They have one number of groups."""
    places, levels = {groups.sizes: place for place, groups in enumerate(wanted)}, share_array(shares)
    ranks, found = Ranks.untied(max(map(sum, places))), np.empty((len(wanted), len(shares), 4))

    def cut(sizes: Sizes, box: Floats) -> None:
        groups, seen, total = wanted[places[sizes]], sum(sizes), multinomial(sizes) * UNIT
        unit = groups.weights[0] * sizes[0] * seen * (seen + 1) / 3
        cut_box(box, np.array(sizes), ranks.prefix, _form(groups, ranks), total, unit, levels, found[places[sizes]])
        tick(1)

    _boxes(places, ranks, 0.0, cut)
    cuts, (_, steps, denominators) = GridCuts.from_kernel(found), np.array([groups.scale for groups in wanted]).T
    return GridCuts(cuts.bound * steps[:, None], cuts.accepted * steps[:, None], cuts.mass, cuts.total, denominators)


def range_laws(wanted: Sequence[Sizes], ranks: Ranks, use: Callable[[DiscreteLaw], R]) -> list[R]:
    """`use` the law of the largest rank sum less the least in each case of equal sizes, all from one walk."""

    def counted(sizes: Sizes, box: Floats, modulus: float) -> Floats:
        return kernels.by_range(box, np.array(sizes), ranks.prefix, ranks.mirrored, modulus)

    def finish(sizes: Sizes, box: Floats) -> R:
        def recounted(modulus: float) -> Floats:
            return _boxes([sizes], ranks, modulus, partial(counted, modulus=modulus))[sizes]

        weights, seen = counted(sizes, box, 0.0), sum(sizes)
        roundings = 2 * (kernels.BLOCK + len(weights)) + len(box) // kernels.BLOCK + len(sizes) ** 2 * seen
        total = multinomial(sizes)
        scale = Scale(0, ranks.step // 2) if ranks.step % 2 == 0 else Scale(0, ranks.step, 2)
        return use(KernelLaw(recounted, roundings, total, scale, bits=_PRIME_BITS, weights=weights, threaded=False))

    results = _boxes(wanted, ranks, 0.0, finish)
    return [results[sizes] for sizes in wanted]


class _BoxLaw(DiscreteLaw):
    """Sorting every cell's key would cost more than counting them. So keys are binned, and bins opened on demand."""

    def __init__(self, groups: WeightedGroups, ranks: Ranks, box: Floats) -> None:
        self._groups, self._ranks, self._box, self.scale = groups, ranks, box, groups.scale
        sizes, seen, prefix = groups.sizes, sum(groups.sizes), ranks.prefix
        self._total = multinomial(sizes)
        form = _form(groups, ranks)
        offsets = form[2].tolist()
        self._layout = np.array(sizes), prefix, ranks.mirrored, form
        tops = kernels.shape(*self._layout[:2])[0].tolist()
        most = sum(
            w * max(-d, ranks.step * top + d) ** 2 for w, d, top in zip(groups.weights, offsets, tops, strict=True)
        )
        self._shift = max(0, most.bit_length() - _BIN_BITS)
        self._bins = kernels.binned(box, *self._layout, self._shift, (most >> self._shift) + 1)
        self._used = np.flatnonzero(self._bins)
        self._beyond = np.append(running_sum(self._bins[::-1].copy(), 0.0)[::-1], 0.0)
        self._error = (2 * kernels.BLOCK + max(tops) + len(box) // kernels.BLOCK + len(sizes) ** 2 * seen) * ROUNDING
        self._opened: dict[int, tuple[Integers, Floats]] = {}

    @cached_property
    def lowest(self) -> int:  # type: ignore[override]
        return int(self._bin(self._used[0])[0][0])

    @cached_property
    def highest(self) -> int:  # type: ignore[override]
        return int(self._bin(self._used[-1])[0][-1])

    def _list(self, box: Floats, bins: Iterable[int]) -> tuple[Integers, Floats]:
        wanted = np.zeros(len(self._bins) + 1, bool)
        wanted[list(bins)] = True
        capacity = min(len(box), 4096 + 3 * len(box) * int(wanted.sum()) // len(self._used))
        while True:
            keys, weights = np.empty(capacity, np.int64), np.empty(capacity)
            found = kernels.cells_in_bins(box, *self._layout, self._shift, wanted, keys, weights)
            if found <= capacity:
                return keys[:found], weights[:found]
            capacity = found

    def _open(self, places: Iterable[int]) -> None:
        """List the bins at and beside these places among the used ones, and the two end bins, in one pass."""
        near = {min(max(place + step, 0), len(self._used) - 1) for place in places for step in (-1, 0, 1)}
        bins = sorted(set(self._used[[0, -1, *near]].tolist()) - self._opened.keys())
        if not bins:
            return
        keys, weights = self._list(self._box, bins)
        order = np.argsort(keys)
        keys, weights = keys[order], weights[order]
        ends = keys.searchsorted((np.array(bins) + 1) << self._shift).tolist()
        for index, start, end in zip(bins, [0, *ends], ends, strict=False):
            tails = running_sum(weights[start:end][::-1].copy(), 0.0)[::-1]
            self._opened[index] = keys[start:end], tails + self._beyond[index + 1]

    def _bin(self, index: int) -> tuple[Integers, Floats]:
        """A used bin's keys in ascending order, with repeats, and the upper tail from each."""
        if index not in self._opened:
            self._open([int(self._used.searchsorted(index))])
        return self._opened[index]

    def _find(self, side: int, key: int) -> tuple[int, float]:
        """The first attainable key from `key` towards `side`, and for `HIGH` its tail."""
        index = key >> self._shift
        place = int(self._used.searchsorted(index) if side == HIGH else self._used.searchsorted(index, "right") - 1)
        while True:
            keys, tails = self._bin(int(self._used[place]))
            at = int(keys.searchsorted(key) if side == HIGH else keys.searchsorted(key, "right") - 1)
            if 0 <= at < len(keys):
                return int(keys[at]), float(tails[at])
            place += side

    def attainable(self, side: int, key: int) -> int:
        return self._find(side, key)[0]

    @cached_property
    def _inwards(self) -> Floats:
        """The tail from each used bin, the highest bin first."""
        return self._beyond[self._used[::-1]]

    def _place(self, share: Fraction) -> int:
        beyond = self._inwards
        return max(0, len(beyond) - 1 - int(beyond.searchsorted(beyond[-1] * (share.numerator / share.denominator))))

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        keys, tails = self._bin(int(self._used[self._place(share)]))
        return int(keys[max(0, int(np.count_nonzero(tails > self._beyond[0] * float(share))) - 1)]), 1

    def cuts(self, side: int, shares: Sequence[Fraction]) -> list[Cut]:
        self._open(map(self._place, shares))
        return super().cuts(side, shares)

    def _likely_cut(self, side: int, share: Fraction) -> list[tuple[int, Chance]]:
        accepted = self._guess(side, share)[0]
        if side == LOW or not self.lowest < accepted < self.highest:
            return []
        tails = self._find(HIGH, accepted + 1), self._find(HIGH, accepted)
        return [(key, float_chance(mass, self._error, self._total)) for key, mass in tails]

    def _recounted(self, reduce: Callable[[Floats], Floats]) -> Reconstructed:
        sizes = self._groups.sizes

        def residues(prime: int) -> Floats:
            return _boxes([sizes], self._ranks, float(prime), lambda _, box: reduce(box))[sizes] % prime

        return Reconstructed(residues, self._total.bit_length(), _PRIME_BITS, threaded=False)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side == LOW:
            yield from (chance.complement() for chance in self.enclosures(HIGH, key + 1))
            return
        yield float_chance(self._find(HIGH, key)[1], self._error, self._total)

        def tail(box: Floats) -> Floats:
            keys, weights = self._list(box, [key >> self._shift])
            bins = kernels.binned(box, *self._layout, self._shift, len(self._bins))
            return np.array([bins[(key >> self._shift) + 1 :].sum() + weights[keys >= key].sum()])

        yield Chance(self._recounted(tail)[0], self._total)

    def counts(self) -> tuple[list[int], list[int]]:
        everything = range(len(self._bins))
        support = np.unique(self._list(self._box, everything)[0])
        check_listable(len(support), self._total.bit_length())

        def by_key(box: Floats) -> Floats:
            keys, weights = self._list(box, everything)
            return np.bincount(support.searchsorted(keys), weights, len(support)).astype(float)

        return support.tolist(), self._recounted(by_key).tolist()
