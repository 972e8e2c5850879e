"""What it takes to count the groups' rank sums jointly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ..._laws.size_lattice import peak

#: The limit of the exact methods.
MOST_WORK = 1.05e12
_MOST_CELLS, _MOST_OBSERVATIONS = 2.5e8, 20_000


def box_work(sizes: Sequence[int], spacing: float = 1) -> float:
    """The cells of the last box times the boxes on the way; infinite if the last is too large."""
    sizes, total = sorted(sizes), sum(sizes)
    if len(sizes) > 9 or total > _MOST_OBSERVATIONS:
        return math.inf
    cells = math.prod(size * (total - size) * spacing + 1 for size in sizes[:-1])
    if cells > _MOST_CELLS:
        return math.inf
    ways = [1]  # Ascending sizes so far, by the last of them.
    for size in sizes:
        ways = list(accumulate(ways + [0] * (size + 1 - len(ways))))
    return (cells + 100_000) * sum(ways)


def box_memory(sizes: Sequence[int], spacing: float = 1, mirrored: bool = True) -> float:
    """The bytes of the boxes that are held at once."""

    def cells(points: Any) -> Any:
        others = points.sum(axis=1, keepdims=True) - points
        return (points * others * spacing + 1)[:, :-1].prod(axis=1)

    return (4 if mirrored else 8) * peak(tuple(sorted(sizes)), cells, ordered=True)
