"""Joint counts of two sums over the ranks, and the law of Hunt's variance, which depends on both."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from .._kernels import joint_sums as kernels
from .._kernels.arithmetic import Flags, Floats, Integers, one
from .._kernels.joint_sums import FIRST, LENGTH
from . import tuning
from .base import Scale
from .enumerated import KernelLaw
from .route import Route
from .size_lattice import Ranks, Sizes, peak, walk

R = TypeVar("R")

# Samples whose sizes multiply to less than this are quicker on one thread.
_THREADS_FROM = 200


class JointCounts(NamedTuple):
    """Joint counts of (u, v); see the kernel."""

    data: Floats
    rows: Integers

    @classmethod
    def single(cls, modulus: float, v: int = 0) -> JointCounts:
        return cls(np.array([one(modulus)]), np.array([[v, 1, 0]]))

    def collapsed(self, bases: Integers, stride: int, modulus: float) -> tuple[int, Floats]:
        """The least value of bases[u] + stride·v, and the counts from there on."""
        used = self.rows[:, LENGTH] > 0
        rows = self.rows[used]
        starts = bases[used] + stride * rows[:, FIRST]
        least = int(starts.min())
        length = int((starts + stride * (rows[:, LENGTH] - 1)).max()) - least + 1
        return least, kernels.collapse(self.data, rows, starts - least, stride, length, modulus)


def merged(
    a: JointCounts, a_shift: tuple[int, int], b: JointCounts, b_shift: tuple[int, int], mirrored: bool, modulus: float
) -> JointCounts:
    a_by, b_by = np.array(a_shift), np.array(b_shift)
    rows, size = kernels.merged_rows(a.rows, a_by, b.rows, b_by, mirrored)
    joint = JointCounts(np.empty(size), rows)
    kernels.merge(*joint, mirrored, *a, a_by, *b, b_by, modulus)
    return joint


def _volume(points: Floats) -> Floats:
    """The joint counts at m and n have mn rows, whose length grows as mn(m + n)."""
    return points.prod(axis=1) ** 2 * points.sum(axis=1)


class RankSpread:
    """The joint law of the sum R and the variance of the first sample's mid-ranks.

    On the ranks' scores a, the joint counts are of u = Σa less its least value and v = ΣC(a, 2).
    """

    def __init__(self, ranks: Ranks) -> None:
        self._ranks = ranks

    def route(self, m: int, n: int) -> Route:
        """To the law of the variance. Half ranks double one sum and quadruple the other, and ties spoil a symmetry."""
        growth = 1 if self._ranks.mirrored else 2 * (2 / self._ranks.step) ** 3
        cost = tuning.SPREAD_CELL * (m * n) ** 3 * (m + n) + tuning.JOINT_POINT * m * n
        cost += tuning.SPREAD_KEY * (m * (m + n)) ** 2
        memory = 0.3 * peak((m, n), _volume, ordered=False) + 2 * m * m * min(m, n) * (m + n)
        laws = partial(self.variance_laws, [(m, n)], lambda law: law)
        return Route("joint counts of sum and squares", cost * growth, memory * growth, lambda: laws()[m, n])

    def _walked(
        self, targets: Iterable[Sizes], modulus: float, finish: Callable[[Sizes, JointCounts], R]
    ) -> dict[Sizes, R]:
        scores, mirrored = self._ranks.scores.tolist(), self._ranks.mirrored

        def step(sizes: Sizes, earlier: list[JointCounts | None]) -> JointCounts:
            (m, n), (last_x, last_y) = sizes, earlier
            if last_x is None or last_y is None:
                return JointCounts.single(modulus, sum(math.comb(a, 2) for a in scores[:m]))
            newest = scores[m + n - 1]
            return merged(last_x, (newest - scores[m - 1], math.comb(newest, 2)), last_y, (0, 0), mirrored, modulus)

        return walk(targets, step, finish, ordered=False, threads_from=_THREADS_FROM)

    def _sums(self, m: int, joint: JointCounts) -> Integers:
        return np.arange(len(joint.rows)) + self._ranks.prefix[m]

    def _variances(self, m: int, joint: JointCounts, modulus: float) -> tuple[Scale, Floats]:
        """Counts of mΣa² − (Σa)²."""
        sums = self._sums(m, joint)
        least, counts = joint.collapsed(sums * (m - sums), 2 * m, modulus)
        unit = Fraction(self._ranks.step, 2 * m) ** 2
        return Scale(least * unit.numerator, unit.numerator, unit.denominator), counts

    def variance_laws(self, targets: Iterable[Sizes], use: Callable[[KernelLaw], R]) -> dict[Sizes, R]:
        """`use` the law of the variance at each pair of sizes, all from one walk."""

        def law(sizes: Sizes, joint: JointCounts) -> R:
            m, n = sizes
            scale, weights = self._variances(m, joint, 0.0)

            def run(modulus: float) -> Floats:
                return self._walked([sizes], modulus, lambda _, again: self._variances(m, again, modulus)[1])[sizes]

            return use(
                KernelLaw(
                    run, m + n + len(joint.rows), math.comb(m + n, m), scale, bits=kernels.PRIME_BITS, weights=weights
                )
            )

        return self._walked(targets, 0.0, law)

    def either_chance(
        self, sizes: Sizes, by_sum: Callable[[Floats], Flags], by_variance: Callable[[Floats], Flags]
    ) -> float:
        """The chance that the rank sum or the variance is one that its function marks."""
        m = sizes[0]

        def chance(_: Sizes, joint: JointCounts) -> float:
            total = self._variances(m, joint, 0.0)[1].sum()
            marked = by_sum((self._sums(m, joint) * self._ranks.step + m * self._ranks.first) / 2)
            mass = 0.0
            for part in marked, ~marked:
                rows = joint.rows.copy()
                rows[~part, LENGTH] = 0
                if rows[:, LENGTH].any():
                    scale, counts = self._variances(m, JointCounts(joint.data, rows), 0.0)
                    values = (scale.offset + scale.step * np.arange(len(counts))) / scale.denominator
                    mass += counts.sum() if part is marked else counts[by_variance(values)].sum()
            return float(mass / total)

        return self._walked([sizes], 0.0, chance)[sizes]
