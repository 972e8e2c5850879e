"""The law of Lehmann's T, from the joint counts of the area and the moment of the diagram under a lattice path."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from .._common.progress import doing
from .._common.threads import parallel_map
from .._kernels import diagrams as kernels
from .._kernels.arithmetic import ROUNDING, UNIT, Floats, Integers, one
from .._kernels.compiling import expect_work
from .._kernels.diagrams import PRIME_BITS, counts_before, laid_out, with_mirrored
from .._kernels.joint_sums import FIRST, LENGTH
from . import tuning
from .base import HIGH, Chance, DiscreteLaw, Scale
from .enumerated import KernelLaw, float_chance, is_listable
from .joint_sums import JointCounts
from .residues import Reconstructed
from .route import Route, check_memory
from .size_lattice import Sizes
from .sweeps import GridCuts, Region, Tick, share_array

# ---- The joint counts of area and moment for boxes of many sizes, from one walk that widens each table in place


def cells(m: Any, n: Any) -> Any:
    """About how many counts are stored for 1 ≤ m ≤ n. The formula is fitted to `kernels.laid_out`."""
    return (m * n) ** 2 * ((n - m) * (1 - 1 / m) / 24 + 0.016 * m * (m - 1) / n) + m * n / 2 + 1


class Widening:
    """The way to some targets m ≤ n. There is a table for each m, which begins at m × m and grows with n."""

    def __init__(self, targets: Iterable[Sizes]) -> None:
        self._targets = set(targets)
        #: For each m, the largest n on the way.
        self._widest = [0] * (max(self._targets)[0] + 1)
        for m, n in sorted(self._targets, key=lambda target: target[1]):
            self._widest[: m + 1] = [n] * (m + 1)

    def _ends(self, lengths: list[Any]) -> list[Any]:
        """Where each table ends in one array. It takes the first free room, as fresh memory is slow to touch."""
        ends: list[Any] = []
        widest = self._widest
        for m, length in enumerate(lengths):
            in_use = (k for k in range(m) if widest[k] > widest[k + 1] or k + 1 + widest[k] >= 2 * m)
            start = 0
            for end, taken in sorted((ends[k], lengths[k]) for k in in_use):
                if start + length <= end - taken:
                    break
                start = end
            ends.append(start + length)
        return ends

    @property
    def memory(self) -> float:
        return float(8 * max(self._ends([cells(m, n) if m else 1 for m, n in enumerate(self._widest)])))

    @property
    def cost(self) -> float:
        cost = self.memory / 8 * tuning.DIAGRAM_FRESH
        for m, last in enumerate(self._widest[1:], 1):
            n = np.arange(m, last + 1.0)
            added = cells(max(1, m - 1), n)
            cost += (added * tuning.DIAGRAM_CELL + m * n * tuning.DIAGRAM_ROW + tuning.DIAGRAM_POINT).sum()
        return cost

    def counts(self, start: float, modulus: float, summed: bool = False) -> Iterator[tuple[Sizes, JointCounts]]:
        """The counts at each target, with one diagram counting as `start`; m + n roundings. See `kernels.widen`.

        A target's data are overwritten as the walk goes on, unless no other target is as large in both sizes.
        """
        rows = [kernels.laid_out(m, n) for m, n in enumerate(self._widest)]
        lengths = [int(each[:, LENGTH].sum()) for each in rows]
        ends = self._ends(lengths)
        check_memory(8 * max(ends), "counting Lehmann's T at these sizes", "use smaller ones")
        buffer = np.empty(max(ends))
        data = [buffer[end - length : end] for end, length in zip(ends, lengths, strict=True)]
        data[0][0] = start
        # Along an anti-diagonal, each table is read by the next just before it is itself widened.
        points = sorted((m + n, n, m) for m, last in enumerate(self._widest) for n in range(m, last + 1))
        expect_work(kernels.widen, sum(15 * m * n for _, n, m in points))
        with doing("counting", sum(cells(m, n) for _, n, m in points if m)) as counting:
            for _, n, m in points:
                if m == n > 0:
                    data[m][:], rows[m][:, LENGTH] = 0.0, 0
                if m:
                    kernels.widen(m, n, data[m], rows[m], data[m - 1], rows[m - 1], summed, modulus)
                    counting.advance(cells(m, n))
                if (m, n) in self._targets:
                    yield (m, n), JointCounts(data[m], kernels.with_mirrored(m, n, rows[m]))


# ---- The law of Lehmann's T from the joint counts of `diagrams`: whole, or cut over a grid of sizes


def bases_of(m: int, n: int) -> Integers:
    """By equation 2.7, a diagram of area u and moment w has the key bases[u] + w."""
    areas = np.arange(m * n + 1)
    return (2 * areas - m * n) ** 2 // 4 - (m - 1) * areas + n * math.comb(m, 2)


def scale_of(m: int, n: int, least: int = 0) -> Scale:
    """T = 2·key + mn, and a half more when mn is odd."""
    return Scale(4 * least + 2 * m * n + 1, 4, 2) if m * n % 2 else Scale(2 * least + m * n, 2)


def whole_law(m: int, n: int) -> KernelLaw:
    def counted(modulus: float) -> tuple[int, Floats]:
        return dict(Widening([(m, n)]).counts(one(modulus), modulus))[m, n].collapsed(bases_of(m, n), 1, modulus)

    least, weights = counted(0.0)
    return KernelLaw(
        lambda modulus: counted(modulus)[1], m + n + m * n, math.comb(m + n, m), scale_of(m, n, least),
        bits=PRIME_BITS, weights=weights,
    )  # fmt: skip


def whole_route(m: int, n: int) -> Route:
    walk, keys = Widening([(m, n)]), m * n * (m * n / 4 + n / 2)
    cost = walk.cost + 2 * cells(m, n) * tuning.DIAGRAM_CELL + keys * tuning.LEHMANN_KEY
    return Route("joint counts of two sums", cost, walk.memory + 8 * keys, partial(whole_law, m, n))


def sweep(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """The regions are upper tails."""
    shares, boxes = share_array([region.share for region in regions]), [(m, n) for m, n in np.sort(sizes).tolist()]
    of_box: dict[Sizes, Floats] = {}
    for (m, n), table in Widening(boxes).counts(UNIT, 0.0, summed=True):
        total, error = math.comb(m + n, m) * UNIT, 2 * (m + n + m * n + 4) * ROUNDING
        of_box[m, n] = np.empty((len(regions), 4))
        kernels.cut(*table, bases_of(m, n), total, error, shares, of_box[m, n])
        tick(1)
    cuts = GridCuts.from_kernel(np.array([of_box[box] for box in boxes]))
    offsets, steps, cuts.denominator = np.array([scale_of(*box) for box in boxes]).T
    cuts.bound, cuts.accepted = (offsets[:, None] + steps[:, None] * keys for keys in (cuts.bound, cuts.accepted))
    return cuts


# ---- The law of Lehmann's T a tail at a time, from the two halves of a path.
#
# A half has about a thirtieth of the joint counts of a whole path, and one walk gives every half.

# A tail is first summed without the splits that are rarer than one in this many.
_RARE = 10**14
# The tails that a search takes at most before it bisects, and that a rule and a p-value usually take.
_MOST_SECANTS, _USUAL_TAILS = 20, 7


class _Split(NamedTuple):
    """The diagrams that are a full rectangle, one diagram in a box beside it, and one in a box below it."""

    beside: Sizes
    below: Sizes
    #: How many splits it stands for.
    copies: int

    @property
    def paths(self) -> int:
        return self.copies * math.prod(math.comb(a + b, a) for a, b in (self.beside, self.below))

    @property
    def boxes(self) -> list[Sizes]:
        """Their sizes in ascending order, which have the same counts."""
        return [tuple(sorted(box)) for box in (self.beside, self.below)]


def _splits(m: int, n: int) -> list[_Split]:
    """A path's first and last ⌊(m + n)/2⌋ steps, the likeliest first. If m + n is odd, one step lies between."""
    half, splits = (m + n) // 2, []
    for a in range(m + 1):
        for c in range(max(0, m - a - (m + n) % 2), m - a + 1):
            if max(a, c) <= half and (m < n or a <= c):  # At m = n, reversing a path keeps T.
                splits.append(_Split((a, half - a), (c, half - c), 1 + (m == n and a < c)))
    return sorted(splits, key=lambda split: -split.paths)


def _walk(splits: list[_Split]) -> Widening:
    return Widening(box for split in splits for box in split.boxes)


class _HalfPaths:
    """The counts of every half of a path, in floats or as residues."""

    def __init__(self, m: int, n: int, splits: list[_Split], modulus: float) -> None:
        self._m, self._n, self._bases, self._modulus = m, n, bases_of(m, n), modulus
        self._tables = tables = dict(_walk(splits).counts(1.0, modulus))
        # A function that held `self` would keep the tables until the next collection of cycles.
        self._before = cache(lambda box: counts_before(*tables[box], modulus))
        tallest = max(len(table.rows) for table in tables.values())
        longest = max(int(table.rows[:, LENGTH].max()) for table in tables.values())
        #: In the walk, in `counts_before`, in `joined_tail`, and in adding up the splits.
        self.roundings = m + n + (tallest + longest) + 3 * (tallest + longest) + len(splits)

    def _placed(self, split: _Split) -> tuple[JointCounts, JointCounts, Integers]:
        """The two tables and the bases, with the moments taken about the corner of the whole box."""
        height, width = self._m - split.below[0], self._n - split.beside[1]
        placed = []
        for box, distance in zip(split.boxes, (width, height), strict=True):
            data, rows = self._tables[box].data, self._tables[box].rows.copy()
            rows[:, FIRST] += distance * np.arange(len(rows))
            placed.append(JointCounts(data, rows))
        return placed[0], placed[1], self._bases[height * width :] + height * width * (height + width - 2) // 2

    def tail(self, splits: list[_Split], key: int) -> float:
        def count(split: _Split) -> float:
            a, b, bases = self._placed(split)
            return split.copies * kernels.joined_tail(*a, self._before(split.boxes[0]), *b, bases, key, self._modulus)

        return sum(parallel_map(count, splits, words="summing a tail"))

    def gap(self, split: _Split, side: int, key: int) -> int:
        a, b, bases = self._placed(split)
        return kernels.joined_gap(*a, *b, bases, key, side)


def _deviate(tail: float) -> float:
    """The value of χ² with one degree of freedom that has this tail."""
    return NormalDist().inv_cdf(min(max(tail, 1e-300), 1) / 2) ** 2


class HalvesLaw(DiscreteLaw):
    """Each tail is a sum over the splits. Every term is a count, so a split that is left out adds at most its own."""

    def __init__(self, m: int, n: int) -> None:
        self._m, self._n, self._total, self.scale = m, n, math.comb(m + n, m), scale_of(m, n)
        rows = with_mirrored(m, n, laid_out(m, n))
        firsts = bases_of(m, n) + rows[:, FIRST]
        self.lowest, self.highest = int(firsts.min()), int((firsts + rows[:, LENGTH]).max()) - 1
        self._splits = _splits(m, n)
        common = sum(split.paths * _RARE >= self._total for split in self._splits)
        self._common, self._rare = self._splits[:common], self._splits[common:]
        self._tails: dict[tuple[int, bool], float] = {}

    @cached_property
    def _floats(self) -> _HalfPaths:
        return _HalfPaths(self._m, self._n, self._splits, 0.0)

    def _summed(self, key: int, rare: bool) -> float:
        if (key, rare) not in self._tails:
            self._tails[key, rare] = self._floats.tail(self._rare if rare else self._common, key)
        return self._tails[key, rare]

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side != HIGH:
            yield from (chance.complement() for chance in self.enclosures(HIGH, key + 1))
            return
        error, common = self._floats.roundings * ROUNDING, self._summed(key, False)
        if self._rare:
            left_out = Chance(0, self._total, sum(split.paths for split in self._rare))
            yield float_chance(common * UNIT, error, self._total).plus(left_out)
        yield float_chance((common + self._summed(key, True)) * UNIT, error, self._total)

        def residue(prime: int) -> list[float]:
            return [_HalfPaths(self._m, self._n, self._splits, float(prime)).tail(self._splits, key) % prime]

        count = Reconstructed(residue, self._total.bit_length(), kernels.JOINED_PRIME_BITS, threaded=False)[0]
        yield Chance(count, self._total)

    def attainable(self, side: int, key: int) -> int:
        gap = self.highest - self.lowest
        for split in self._splits:
            if not (gap := min(gap, self._floats.gap(split, side, key))):
                break
        return key + side * gap

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        """By secants on the scale of χ², on which a tail is nearly a straight line in the key."""
        if side != HIGH:
            return super()._guess(side, share)
        m, n, wanted = self._m, self._n, _deviate(float(share))
        slope = m * n * (m + n + 1) / 12
        low, high, estimate, previous = self.lowest, self.highest + 1, slope * (2 + wanted) - m * n / 2, None
        for _ in range(_MOST_SECANTS):
            key = min(max(round(estimate), low + 1), high - 1)
            tail = next(c for c in self.enclosures(HIGH, key) if c.slack * 10**6 <= c.mass + share * c.total)
            low, high = (low, key) if float(tail) <= share else (key, high)
            found = _deviate(float(tail))
            if high - low <= 1 or (previous and found == previous[1]):
                break
            if previous:
                slope = (key - previous[0]) / (found - previous[1])
            estimate, previous = key + slope * (wanted - found), (key, found)
            if not low <= estimate <= high:
                estimate = (low + high) / 2
        return key, 1

    def counts(self) -> tuple[list[int], list[int]]:
        if not is_listable((self.highest - self.lowest) // 4, 1):  # In so long a range, most keys are attainable.
            return super().counts()
        whole = whole_route(self._m, self._n)
        check_memory(whole.memory, "the whole distribution of T", "its critical values and p-values need less")
        keys, counts = whole.build().counts()
        return [key + self.lowest for key in keys], counts


def halves_route(m: int, n: int) -> Route:
    """Two standard deviations σ out, successive rows of a table lie 4σ apart; that says how many are open."""
    splits, spacing = _splits(m, n), 4 * math.sqrt(m * n * (m + n + 1) / 12)
    walk, total, joining = _walk(splits), math.comb(m + n, m), 0.0
    for split in (split for split in splits if split.paths * _RARE >= total):
        rows, other_rows = (a * b + 1 for a, b in split.boxes)
        length, other = (cells(a, b) / (a * b / 2 + 1) if a else 1 for a, b in split.boxes)
        additions = length * min(rows, 2 + 2 * (length + other) / spacing)
        joining += other_rows * (additions * tuning.JOIN_ADD + other / 2 * tuning.JOIN_CELL + tuning.JOIN_ROW)
        joining += tuning.JOIN_SPLIT
    return Route(
        "joint counts in two halves", walk.cost + _USUAL_TAILS * joining, walk.memory, partial(HalvesLaw, m, n)
    )
