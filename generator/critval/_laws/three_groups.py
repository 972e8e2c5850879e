"""The law of three groups' weighted sum of squared rank sums at sizes too large to count, from a Fourier sum."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, islice, permutations
from typing import NamedTuple

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from .._common.threads import parallel_map
from .._errors import LimitError
from .._kernels import three_groups
from .._kernels.arithmetic import ROUNDING, Floats, Integers
from .._kernels.three_groups import COARSE_BITS, SPLIT_ERROR
from . import tuning
from .base import HIGH, LOW, NEVER, Chance, Cut, DiscreteLaw, Scale, multinomial
from .group_sums import WeightedGroups
from .partitions import precision
from .size_lattice import Ranks, Sizes
from .tied_sums import TRANSFORM_ROUNDING, SummedLaw, TiedSumLaw, tightening

# ---- The pairs of score sums at which three groups' weighted sum of squares is under a key, a row at a time


class RowEnds(NamedTuple):
    """For each sum of the first group, the second group's sums from `starts` to just before `stops`."""

    sums: Integers
    starts: Integers
    stops: Integers


class Ellipses:
    """The key is Σ weight·d², where d = step·sum + offset is twice a rank sum's distance from its mean."""

    def __init__(self, sizes: Sizes, weights: Sequence[int], ranks: Ranks) -> None:
        self._sizes, self._weights, self._prefix, self.step = sizes, weights, ranks.prefix, ranks.step
        self.offsets = [size * (ranks.first - sum(sizes) - 1) for size in sizes]
        self._determinant = weights[0] * weights[1] + (weights[0] + weights[1]) * weights[2]

    def centre(self, group: int) -> float:
        return -self.offsets[group] / self.step

    def radius(self, group: int, key: float) -> float:
        """How far a group's sum can be from its centre."""
        return math.sqrt(key * (sum(self._weights) - self._weights[group]) / self._determinant) / self.step

    def area(self, key: float) -> float:
        return math.pi * key / math.sqrt(self._determinant) / self.step**2

    def support(self, first: Floats, second: Floats) -> Floats:
        """The most that t·(sums − centre) reaches on the ellipse of key 1, at each t = (first, second)."""
        a, b, c = self._weights
        return np.sqrt((b * first**2 + a * second**2 + c * (first - second) ** 2) / self._determinant) / self.step

    def highest(self) -> int:
        """The key is convex, so it is greatest when the groups do not overlap."""

        def key(order: Sequence[int]) -> int:
            sums = np.diff(self._prefix[np.cumsum([0, *(self._sizes[group] for group in order)])]).tolist()
            return sum(
                self._weights[g] * (self.step * u + self.offsets[g]) ** 2 for g, u in zip(order, sums, strict=True)
            )

        return max(map(key, permutations(range(3))))

    def _excess(self, first: Integers, second: Integers, key: int) -> Integers:
        """The key at each point less `key`. The terms may wrap around 2⁶⁴, but near the ellipse the result does not."""
        (a, b, c), x, y = self._weights, self.step * first + self.offsets[0], self.step * second + self.offsets[1]
        return a * x * x + b * y * y + c * (x + y) ** 2 - ((key + 2**63) % 2**64 - 2**63)

    def rows(self, key: int) -> RowEnds:
        """The points under the key, with an empty row or two at each end. Floats find each end to half a step."""
        (_, b, c), radius = self._weights, self.radius(0, key)
        sums = np.arange(math.floor(self.centre(0) - radius) - 1, math.ceil(self.centre(0) + radius) + 2)
        off = sums - self.centre(0)
        middle = self.centre(1) - off * (c / (b + c))
        half = np.sqrt(np.maximum(0, (radius - off) * (radius + off))) * (math.sqrt(self._determinant) / (b + c))
        starts, stops = np.rint(middle - half).astype(np.int64), np.rint(middle + half).astype(np.int64)
        starts += self._excess(sums, starts, key) >= 0
        stops += self._excess(sums, stops, key) < 0
        return RowEnds(sums, starts, np.maximum(starts, stops))

    def nearest(self, side: int, key: int) -> int:
        """The first key of any point, going from `key` towards `side`."""
        sums, starts, stops = self.rows(key if side == HIGH else key + 1)
        if side == HIGH:
            return key + min(int(self._excess(sums, ends, key).min()) for ends in (starts - 1, stops))
        used = stops > starts
        return key + max(int(self._excess(sums[used], ends[used], key).max()) for ends in (starts, stops - 1))


# ---- Which terms the Fourier sum for three groups takes, and a bound on all that it leaves out. See docs/fourier.md

# The frequencies and points that are kept may take up to about 200 MB.
_MOST_FREQUENCIES, _MOST_POINTS = 1_000_000, 30_000_000
# There are many more points than frequencies, so one must be this much smaller to be dropped.
_POINT_SHARE = 1e-2
# The bound on a term is listed at so many losses for each observation.
_BOUNDS_EACH = 16
# Among many frequencies, one in so many is tried first, to see whether their points will fit.
_TRIAL_STRIDE = 17
# With fewer distinct values than this, most far frequencies are true peaks, which must be summed at each end of a row.
_MANY_VALUES = 10
#: A p-value and a rule take about so many ends for each row of the largest ellipse.
USUAL_ENDS = 3


class ScoredGroups(NamedTuple):
    """Three ascending sizes, the distinct scores with their counts, and the law of each group's own sum."""

    sizes: Sizes
    scores: Integers
    counts: Integers
    ellipses: Ellipses
    margins: Sequence[DiscreteLaw]

    def chance_of_sizes(self) -> Fraction:
        """That the groups have their sizes when each item joins one independently."""
        size = sum(self.sizes)
        return Fraction(multinomial(self.sizes) * math.prod(n**n for n in self.sizes), size**size)


class PlaneTerms(NamedTuple):
    #: The number of θ on each axis, and the periods of the two sums. A turn is π over the second period.
    angles: Sequence[int]
    periods: Sequence[int]
    #: For each frequency its two turns, a bound on what multiplies its terms, and where its points end.
    turns: Integers
    weights: Floats
    ends: Integers
    #: For each point its two θ, and whether floats are too coarse for it.
    points: NDArray[np.int16]
    #: A bound on the error in a probability, from all that is left out and from the points that are left to floats.
    error: float
    #: Nanoseconds to sum them.
    cost: float


def _count_period(size: int, total: int, rare: float) -> int:
    """A distance at which Chernoff's bound on each tail of a group's binomial size is under `rare`."""

    def is_rare(count: int) -> bool:
        parts = (count, size), (total - count, total - size)
        return not 0 <= count <= total or sum(k * math.log(k / mean) for k, mean in parts if k) > -math.log(rare)

    return bisect_left(range(total + 1), True, key=lambda far: is_rare(size + far) and is_rare(size - far))


def _sum_distance(margin: DiscreteLaw, rare: float) -> float:
    """A distance from the mean at which the tilted bound on each tail of a group's sum is under `rare`."""
    mean, step = margin.scale.key(Fraction(0)), 1 + margin.highest // 2000

    def is_rare(steps: int) -> bool:
        keys = (LOW, math.ceil(mean) - steps * step), (HIGH, math.floor(mean) + steps * step)
        return all(next(margin.enclosures(*tail)).within(Fraction(rare)) for tail in keys)

    steps = 1
    while not is_rare(steps):
        steps += 1 + steps // 4
    return step * bisect_left(range(steps), True, steps * 3 // 4, key=is_rare)


def _periods(groups: ScoredGroups, reach: int, rare: float) -> list[int]:
    """So long that only a rare sum is mistaken for one in the ellipse. The first is even and divides the second."""
    first, second = (groups.ellipses.radius(g, reach) + _sum_distance(groups.margins[g], rare) + 1 for g in (0, 1))
    times = min((max(1, int(second / first)), int(second / first) + 1), key=lambda k: k * max(first, second / k) ** 2)
    least = math.ceil(max(first, second / times))
    unit = 1 << max(1, least.bit_length() - 5)  # A length with small factors has a quick transform.
    period = -(-least // unit) * unit
    return [period, times * period]


def chosen_terms(groups: ScoredGroups, reach: int, least: float, budget: float) -> PlaneTerms | None:
    """The terms worth over `least` for an ellipse up to the key `reach`; None if they would exceed the budget."""
    sizes, size, given = groups.sizes, sum(groups.sizes), float(groups.chance_of_sizes())
    angles, periods = (
        [_count_period(n, size, 10 * least * given) for n in sizes[:2]],
        _periods(groups, reach, 10 * least),
    )
    # Four tails of the sizes and four of the sums; and a point can be mistaken for four in the ellipse.
    error = 8 * 4 * 10 * least
    circle = 2 * periods[1]
    transform = np.fft.fft(np.bincount(groups.scores % circle, groups.counts / size, circle)).conj()
    moduli = np.abs(transform) + TRANSFORM_ROUNDING
    pairs = 2 * np.array([sizes[0] * sizes[2], sizes[1] * sizes[2], sizes[0] * sizes[1]]) / size**2
    losses = np.arange(_BOUNDS_EACH * size) / (_BOUNDS_EACH * size)
    bounds = (1 - losses + 2 * TRANSFORM_ROUNDING) ** ((size - 1) / 2) + 1e-200

    first, second = np.arange(0, circle, circle // periods[0]), np.arange(1, periods[1], 2)
    first = first[np.argsort(-moduli[first], kind="stable")]
    widths = [2 * groups.ellipses.radius(group, reach) + 2 for group in (0, 1)]
    most = 2 * math.prod(widths) / math.prod(periods) / given
    weights = tuple(
        most / np.maximum(1, width * np.sin(np.pi * turns / circle))
        for width, turns in zip(widths, (first, second), strict=True)
    )
    # A frequency is looked at only if the losses on its two axes alone leave it a chance to matter.
    everything = len(first) * weights[1].sum()
    enough = losses[bounds * everything <= 100 * least].min(initial=1)
    partners = (pairs[0] * (1 - moduli[first])).searchsorted(enough - pairs[1] * (1 - moduli[second]))
    error += 100 * least
    if (cost := tuning.PLANE_PAIR * float(partners.sum())) > budget / 2:
        return None
    kept = np.empty((_MOST_FREQUENCIES, 2), np.int64)
    found, dropped = three_groups.frequencies(
        first, second, partners, moduli, pairs, weights, bounds, size, min(angles), least, kept
    )
    cost += found * (tuning.PLANE_ANGLE * math.prod(angles) + tuning.PLANE_ROOT * len(groups.scores))
    passes = USUAL_ENDS * widths[0] * found * tuning.PLANE_SPLIT_STEP if len(groups.scores) < _MANY_VALUES else 0
    if found > len(kept) or cost + passes > budget * 3 / 4:
        return None
    i, j = kept[:found].T
    turns, weight = np.column_stack([first[i], second[j]]), np.minimum(weights[0][i], weights[1][j]) / math.prod(angles)
    transforms = transform[np.column_stack([turns, turns[:, 0] - turns[:, 1]])]
    circles = [np.exp(2j * np.pi * np.arange(count) / count) for count in angles]
    rough_error = (8 * size + math.prod(angles) / 2 + 8) * ROUNDING
    steps = sum(count.bit_length() + count.bit_count() + 1 for count in groups.counts.tolist())
    capacity = int(min(_MOST_POINTS, found * math.prod(angles), (budget - cost) / steps / tuning.PLANE_STEP))
    points, ends = np.empty((capacity, 3), np.int16), np.empty(found, np.int64)
    for stride in (_TRIAL_STRIDE, 1) if found > _TRIAL_STRIDE**3 else (1,):
        tried = transforms[::stride].copy(), weight[::stride].copy()
        found, left_out = three_groups.angles(
            *tried, circles[0], circles[1], pairs, bounds, _POINT_SHARE * least, rough_error, points, ends
        )
        if found * stride > capacity:
            return None
    precise = int(np.count_nonzero(points[:found, 2]))
    cost += steps * (tuning.PLANE_STEP * (found - precise) + tuning.PLANE_SPLIT_STEP * precise)
    terms = PlaneTerms(angles, periods, turns, weight, ends, points[:found], 1.001 * (error + dropped + left_out), cost)
    return terms if cost <= budget else None


# ---- The chance that three groups' score sums lie outside an ellipse, by a Fourier sum. docs/fourier.md has the proof

# Tails are held as whole numbers over this total.
_TOTAL = 1 << 100
# The frequencies are shared among the threads in about this many parts, and the ends of rows so many at a time.
_PARTS, _ENDS_AT_ONCE = 64, 1 << 14
# The midpoint rule on these angles gives the mean of cos(ρx) over a disc, for ρ up to three times their number.
_NODES = (np.arange(32) + 0.5) * np.pi / 64


def _split(value: Callable[[int], acb], arguments: Iterable[int]) -> Floats:
    """A function's values as split numbers, from Arb."""
    with precision(128):
        values = [value(argument) for argument in arguments]
        coarse = np.round(np.array(list(map(complex, values)), complex) * 2**COARSE_BITS) / 2**COARSE_BITS
        rest = np.array([complex(exact - near) for exact, near in zip(values, coarse.tolist(), strict=True)], complex)
    return np.column_stack([coarse.real, coarse.imag, rest.real, rest.imag])


def _root(period: int, turns: int) -> acb:
    return acb(arb(2 * turns) / period).exp_pi_i()


def _roots(period: int) -> tuple[int, Floats, Floats]:
    stride = math.isqrt(period)
    return (
        period,
        _split(partial(_root, period), range(stride)),
        _split(partial(_root, period), range(0, period, stride)),
    )


def _axes(groups: ScoredGroups, terms: PlaneTerms) -> tuple[Floats, ...]:
    def on_axis(size: int, count: int) -> Floats:
        return _split(lambda k: _root(count, k) * size / sum(groups.sizes), range(count))

    axes = list(zip(groups.sizes, (*terms.angles, 1), strict=True))
    phases = [_split(partial(_root, count), range(0, -size * count, -size)) for size, count in axes[:2]]
    return *(on_axis(*axis) for axis in axes), *phases


def _sums(groups: ScoredGroups, terms: PlaneTerms, roots: tuple[int, Floats, Floats]) -> Floats:
    axes, starts = _axes(groups, terms), np.append(0, terms.ends[:-1])

    def part(own: Integers) -> Floats:
        return three_groups.products(
            terms.turns[own], starts[own], terms.ends[own], terms.points, groups.scores, groups.counts, roots, axes
        )

    parts = np.array_split(np.arange(len(starts)), min(_PARTS, 1 + int(terms.cost / 2e7)))
    return np.concatenate(parallel_map(part, parts, words="summing frequencies"))


class PlaneInversion:
    """Enclosures of the tails from the keys that the terms were chosen for.

    A row's chance is the difference of one polynomial at its two ends.
    """

    def __init__(self, groups: ScoredGroups, terms: PlaneTerms, reach: int, least: float) -> None:
        self._ellipses, self.reach, circle = groups.ellipses, reach, 2 * terms.periods[1]
        roots = _roots(circle)
        sums = _sums(groups, terms, roots)
        moduli = np.hypot(sums[:, 0] + sums[:, 2], sums[:, 1] + sums[:, 3])
        # Most of the frequencies far from 0 turn out to be much smaller than their bounds.
        kept = moduli * terms.weights > least
        each = (4 * sum(groups.sizes) + 8 + math.prod(terms.angles) / 16) * SPLIT_ERROR
        rounding = each * float(np.diff(terms.ends, prepend=0) @ terms.weights)
        self.error = terms.error + 1.001 * (float((moduli * terms.weights)[~kept].sum()) + rounding)

        turns = terms.turns[kept]
        first, which = np.unique((turns[:, 0] + circle // 2) % circle - circle // 2, return_inverse=True)
        second, lengths = np.unique(turns[:, 1], return_counts=True)
        bits = math.ceil(math.log2(1 + 1.001 * moduli[kept].sum()))
        factors = _split(lambda turn: 4 / (1 - _root(circle, -turn)) / circle, second.tolist())
        coefficients = three_groups.scaled_products(sums[kept], 2.0**-bits, factors.repeat(lengths, axis=0))
        self._polynomial = coefficients, which, lengths.cumsum(), first, second, circle // terms.periods[0], roots
        unit = Fraction(circle << bits, 2 * math.prod(terms.periods) * math.prod(terms.angles))
        unit /= groups.chance_of_sizes() * 2**three_groups.FINE_BITS
        self._unit = math.floor(unit * _TOTAL**2)
        self._rows = self._ellipses.rows(reach).sums
        self.error += (
            2 * len(self._rows) * float(unit) * (2 + 12 * len(turns) * SPLIT_ERROR * 2**three_groups.FINE_BITS)
        )
        self._last = np.zeros((2, len(self._rows)), np.int64), 0
        self.tail = cache(self._tail)
        jumps = np.count_nonzero(np.diff(first) > circle // terms.periods[0]) + np.count_nonzero(np.diff(second) > 2)
        steps = tuning.PLANE_SPLIT_STEP * len(turns) + tuning.PLANE_ROOT * int(jumps)
        #: Nanoseconds for a p-value and a rule, now that the terms are summed; and for all of the work.
        self.cost_left = USUAL_ENDS * len(self._rows) * steps
        self.cost = terms.cost + self.cost_left

        t = 2 * np.pi / circle * np.array([first[which], turns[:, 1]])
        centred = np.exp(-1j * (self._ellipses.centre(0) * t[0] + self._ellipses.centre(1) * t[1]))
        heights = ((sums[kept] @ [1, 1j, 1, 1j]) * centred).real * 2 / math.prod((*terms.periods, *terms.angles))
        spans = self._ellipses.support(*t)
        near = spans * math.sqrt(reach) < 3 * len(_NODES)
        self._smooth = heights[near] / float(groups.chance_of_sizes()), np.outer(spans[near], np.cos(_NODES))

    def smoothed(self, key: float) -> float:
        """The tail if the sums were continuous. It is off by little more than the scatter of the rows' ends."""
        heights, spans = self._smooth
        means = np.cos(spans * math.sqrt(key)) @ (2 * np.sin(_NODES) ** 2 / len(_NODES))
        return 1 - self._ellipses.area(key) * float(heights @ means)

    def _total(self, ends: Integers, chosen: Integers) -> int:
        """The polynomial at the chosen starts of rows, less its values at the chosen stops."""
        sides, places = np.nonzero(chosen)
        points = self._rows[places], ends[sides, places], 1 - 2 * sides

        def part(at: int) -> int:
            rows, columns, signs = (each[at : at + _ENDS_AT_ONCE] for each in points)
            coarse, fine = three_groups.polynomial_sum(rows, columns, signs, *self._polynomial)
            return (coarse << three_groups.FINE_BITS - COARSE_BITS) + fine

        return sum(parallel_map(part, range(0, len(places), _ENDS_AT_ONCE)))

    def _tail(self, key: int) -> Chance:
        """A search moves few ends at a time, so only those are summed. Being whole, the sums agree in any order."""
        (earlier, inside), rows = self._last, self._ellipses.rows(key)
        ends, at = np.zeros_like(earlier), int(rows.sums[0] - self._rows[0])
        ends[:, at : at + len(rows.sums)] = np.where(rows.stops > rows.starts, (rows.starts, rows.stops), 0)
        moved = ends != earlier
        if np.count_nonzero(moved) < len(rows.sums):
            inside += self._total(ends, moved) - self._total(earlier, moved)
        else:
            inside = self._total(ends, np.tile(ends[1] > ends[0], (2, 1)))
        self._last = ends, inside
        return Chance(_TOTAL - inside * self._unit // _TOTAL, _TOTAL, math.ceil(self.error * _TOTAL) + 2)


# ---- The law


class _Accuracy(NamedTuple):
    #: The largest H that a sum serves, and the least that one of its terms is worth.
    reach: int
    least: float


# The usual sum serves the tails down to about 5·10⁻⁵. Coarser ones stand in for it where it is too long.
_USUAL = [_Accuracy(20, least) for least in (1e-17, 1e-16, 1e-14, 1e-12)]
# With fewer observations than this, the finest of the usual sums is slow, so it is used only when it is needed.
_FINE_FROM = 135
# The sums for smaller tails and close decisions, in the order that they are tried. The last tail is about 10⁻¹⁸.
_FURTHER = [
    _Accuracy(28, 1e-19), _Accuracy(40, 1e-21), _Accuracy(80, 1e-19), _Accuracy(64, 1e-17), _Accuracy(50, 1e-15),
    _Accuracy(40, 1e-13),
]  # fmt: skip
_FARTHEST = max(_FURTHER)
_SECANT_STEPS = 5
# A tail of 0 would mean that a value is impossible. One this many bits down is under every level, and does not.
_NEAR_ZERO_BITS = 1100


class _WorstCase(DiscreteLaw):
    """Takes each tail of a law to be the top of its best enclosure, or with a `sign` of −1 the bottom."""

    def __init__(self, law: DiscreteLaw, sign: int, guess: tuple[int, int]) -> None:
        self._law, self._sign, self._first_guess = law, sign, guess
        self.lowest, self.highest, self.scale = law.lowest, law.highest, law.scale

    def attainable(self, side: int, key: int) -> int:
        return self._law.attainable(side, key)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        return self._first_guess

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        *_, (mass, total, slack) = self._law.enclosures(side, key)
        yield Chance(max(1, min(total, mass + self._sign * slack) << _NEAR_ZERO_BITS), total << _NEAR_ZERO_BITS)


class ThreeGroupLaw(SummedLaw):
    """The keys are those of `WeightedGroups`. No one sum is begun that would outlast the `budget`."""

    estimates = True

    def __init__(
        self, groups: WeightedGroups, ranks: Ranks, budget: float, fallback: Callable[[], DiscreteLaw] | None = None
    ) -> None:
        super().__init__(fallback)
        sizes, size, ellipses = groups.sizes, sum(groups.sizes), Ellipses(groups.sizes, groups.weights, ranks)
        margins = [
            TiedSumLaw(
                ranks.scores, n, Scale(ranks.step * int(ranks.prefix[n]) + offset, ranks.step), budget / 40, None
            )
            for n, offset in zip(sizes, ellipses.offsets, strict=True)
        ]
        self._groups = ScoredGroups(sizes, *np.unique(ranks.scores, return_counts=True), ellipses, margins)
        self._budget, self.scale = budget, groups.scale
        self.lowest, self.highest = ellipses.nearest(HIGH, 0), ellipses.highest()
        self._heaviest = max(weight * n for weight, n in zip(groups.weights, sizes, strict=True))
        #: The key is at most this many times H. It is just that, if the weights are H's.
        self._unit = self._heaviest * ranks.step**2 * float(ranks.scores.var(ddof=1))
        self._cosine = min(math.sqrt(m * n / (size - m) / (size - n)) for m, n in combinations(sizes, 2))
        self._inversion, self._nearest = cache(self._summed), cache(ellipses.nearest)
        self._too_long: list[_Accuracy] = []
        self._usual = _USUAL[size < _FINE_FROM :]

    def _reach(self, accuracy: _Accuracy) -> int:
        return math.ceil(accuracy.reach * self._unit)

    def _summed(self, accuracy: _Accuracy) -> PlaneInversion | None:
        """None if it would exceed the budget, as it must if a shorter one would."""
        if any(other.reach <= accuracy.reach and other.least >= accuracy.least for other in self._too_long):
            return None
        budget = self._budget if accuracy in self._usual else self._budget / 2
        terms = chosen_terms(self._groups, self._reach(accuracy), accuracy.least, budget)
        inversion = terms and PlaneInversion(self._groups, terms, self._reach(accuracy), accuracy.least)
        if inversion and inversion.cost_left <= self._budget:
            return inversion
        self._too_long.append(accuracy)
        return None

    def _inversions(self, key: float) -> Iterator[PlaneInversion]:
        """Ever finer sums that serve the key."""
        finest = math.inf
        for accuracy in self._usual + _USUAL[:1] + _FURTHER:
            if key <= self._reach(accuracy) and accuracy.least < finest and (inversion := self._inversion(accuracy)):
                finest = accuracy.least
                yield inversion

    def cost(self, largest_error: float) -> float:
        """Of the usual sum, which is done here; infinite if none within the budget has so small an error."""
        accuracies = [accuracy for accuracy in self._usual if 10_000 * accuracy.least < largest_error]
        inversion = next(filter(None, map(self._inversion, accuracies)), None)
        return inversion.cost if inversion and inversion.error <= largest_error else math.inf

    def _far_bound(self, key: int) -> Chance:
        """Outside the ellipse, some one group's sum is far from its mean."""
        size, tails = sum(self._groups.sizes), []
        for n, margin in zip(self._groups.sizes, self._groups.margins, strict=True):
            far = math.floor(math.sqrt(key / self._heaviest * (1 + self._cosine) / 2 * n * (size - n) / size) - 1e-6)
            for side in LOW, HIGH:
                own = side * math.ceil(side * margin.scale.key(Fraction(side * far)))
                *_, tail = islice(margin.enclosures(side, own), 2)  # Chernoff's bound, and the tilted sum in floats.
                tails.append(tail)
        half = min(Fraction(1), sum(Fraction(tail.mass + tail.slack, tail.total) for tail in tails)) / Fraction(2)
        return Chance.near(half, half)

    def _summed_tails(self, key: int) -> Iterator[Chance]:
        chance = NEVER
        for inversion in self._inversions(key):
            yield (chance := inversion.tail(key))
        if chance.mass <= chance.slack:
            yield self._far_bound(key)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        if side == LOW:
            yield from (chance.complement() for chance in self.enclosures(HIGH, key + 1))
            return
        yield from tightening(self._summed_tails(key))
        if self._fallback:
            yield from self._fallback().enclosures(side, key)

    def attainable(self, side: int, key: int) -> int:
        """Near the corners not every pair of sums occurs, so there counting has the last word."""
        if self._fallback and key > self._reach(_FARTHEST):
            return self._fallback().attainable(side, key)
        return self._nearest(side, key)

    def counts(self) -> tuple[list[int], list[int]]:
        return self._fallback().counts() if self._fallback else super().counts()

    def _cut(self, side: int, share: Fraction) -> Cut:
        """Where no enclosure decides, the cut that is surely within the share, with its distance from the widest."""
        try:
            return super()._cut(side, share)
        except LimitError:
            guess = self._guess(side, share)
            safe, widest = (_WorstCase(self, sign, guess).cuts(side, [share])[0] for sign in (1, -1))
            if widest.accepted is None:
                return widest
            end = self.scale.numerator(self.highest if side == HIGH else self.lowest)
            doubt = abs((end if safe.bound is None else safe.bound) - widest.accepted)
            return safe._replace(doubt=doubt / self.scale.denominator)

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        """By the secant method from χ²'s bound: the logarithm of the smoothed tail is nearly linear in the key."""
        wanted = math.log(max(float(share if side == HIGH else 1 - share), 1e-300))
        key, slope, before = -2 * wanted * self._unit, -0.5 / self._unit, None
        inversion = next(self._inversions(key), None)
        for _ in range(_SECANT_STEPS):
            if not (inversion and 0 < key <= inversion.reach and (tail := inversion.smoothed(key)) > 1e-13):
                return round(key), 1 + round(abs(key) / 16)
            if before and abs(math.log(tail) - before[1]) > 1e-6:
                slope = (math.log(tail) - before[1]) / (key - before[0])
            before, key = (key, math.log(tail)), key + (wanted - math.log(tail)) / slope
        ellipses = self._groups.ellipses
        return round(key), 1 + round(math.sqrt(ellipses.radius(0, abs(key))) / ellipses.area(1) / 2)
