"""Walking a lattice of sample sizes, one observation at a time, with little kept in memory."""

from __future__ import annotations

import math
import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._common.progress import doing
from .._common.threads import parallel_map

Sizes: TypeAlias = tuple[int, ...]
S = TypeVar("S")
R = TypeVar("R")


class Ranks:
    """Ascending doubled mid-ranks as first + step·score, with the smallest integer scores."""

    def __init__(self, doubled: NDArray[np.int64], by_ties: bool = False) -> None:
        #: Whether the counting takes a whole tie at each step, which is quicker in a large case.
        self.by_ties = by_ties
        self.first = int(doubled[0])
        self.step = int(np.gcd.reduce(doubled - self.first)) or 1
        self.scores = (doubled - self.first) // self.step
        self.prefix = np.concatenate([[0], np.cumsum(self.scores)])
        #: Without ties, reversing the order is a symmetry at every step of a walk.
        self.mirrored = bool((np.diff(doubled) == 2).all())

    @classmethod
    def untied(cls, count: int) -> Ranks:
        return cls(2 * np.arange(1, count + 1))


def walk(
    targets: Iterable[Sizes],
    step: Callable[[Sizes, list[S | None]], S],
    finish: Callable[[Sizes, S], R],
    *,
    ordered: bool,
    threads_from: int,
) -> dict[Sizes, R]:
    """Compute the state at every point on the way to the targets, and `finish` each target.

    `step` gets the states with one observation fewer in each group (None for an empty group). With `ordered`,
    groups are interchangeable and only ascending sizes are visited. Points with the same total are independent
    and share the cores once the sizes' product reaches `threads_from`; a state is freed after its last use.
    """
    wanted = set(targets)
    levels: defaultdict[int, set[Sizes]] = defaultdict(set)
    for sizes in wanted:
        levels[sum(sizes)].add(sizes)
    sources: dict[Sizes, list[Sizes | None]] = {}
    uses: Counter[Sizes] = Counter()
    for total in range(max(levels), -1, -1):
        for sizes in levels[total]:
            sources[sizes] = [_one_fewer(sizes, group, ordered) for group in range(len(sizes))]
            earlier = [source for source in sources[sizes] if source]
            levels[total - 1].update(earlier)
            uses.update(earlier)
    states: dict[Sizes, S] = {}
    results: dict[Sizes, R] = {}
    lock = threading.Lock()

    def visit(sizes: Sizes) -> None:
        state = step(sizes, [states[source] if source else None for source in sources[sizes]])
        with lock:
            for source in filter(None, sources[sizes]):
                uses[source] -= 1
                if not uses[source]:
                    del states[source]
            if uses[sizes]:
                states[sizes] = state
        if sizes in wanted:
            results[sizes] = finish(sizes, state)
        counting.advance(math.prod(sizes) ** 2)  # Roughly in proportion to the state's size.

    with doing("counting", sum(math.prod(sizes) ** 2 for sizes in sources)) as counting:
        for total in range(max(levels) + 1):
            points = sorted(levels[total])
            parallel_map(visit, points, worthwhile=max(map(math.prod, points)) >= threads_from)
    return results


def points_up_to(target: Sizes, *, ordered: bool) -> NDArray[np.int64]:
    """The sizes on the way to `target`, a row for each, in lexical order."""
    points = np.zeros((1, 0), np.int64)
    for size in target:
        least = points[:, -1] if ordered and points.size else np.zeros(len(points), np.int64)
        choices = np.maximum(0, size + 1 - least)
        newest = np.arange(choices.sum()) - np.repeat(np.cumsum(choices) - choices - least, choices)
        points = np.column_stack([points.repeat(choices, axis=0), newest])
    return points


def peak(target: Sizes, size_of: Callable[[NDArray[np.float64]], NDArray[np.float64]], *, ordered: bool) -> float:
    """About the most that a walk to `target` holds at once: its fullest level, and two more of its largest state.

    `size_of` gives the size of the state at each row of sizes.
    """
    points = points_up_to(target, ordered=ordered).astype(float)
    sizes = size_of(points)
    return float(np.bincount(points.sum(axis=1).astype(int), sizes).max() + 2 * sizes.max())


def _one_fewer(sizes: Sizes, group: int, ordered: bool) -> Sizes | None:
    if not sizes[group]:
        return None
    if ordered:
        group = sizes.index(sizes[group])
    return (*sizes[:group], sizes[group] - 1, *sizes[group + 1 :])
