"""How far `auto` is exact for each test, on seeded data with and without ties: a table of docs/limits.md."""

from __future__ import annotations

from bisect import bisect_left
from typing import Any

import numpy as np

from critval import LimitError

from .survey import is_exact

#: Each test, with its number of samples.
TESTS = [
    *((name, 2) for name in ("mann-whitney", "ks-two-sample", "runs", "median", "ansari-bradley", "mood")),
    *((name, 2) for name in ("siegel-tukey", "van-der-waerden", "cramer-von-mises", "lehmann", "dixon")),
    *((name, 2) for name in ("hunt-variance", "pitman", "sign", "signed-rank", "spearman", "kendall")),
    ("kruskal-wallis", 3), ("kruskal-wallis", 4), ("kruskal-wallis", 5), ("kruskal-range", 3),
    ("jonckheere", 3), ("jonckheere", 6), ("median", 3), ("median", 6),
    ("friedman", 3), ("friedman", 4), ("friedman", 5), ("friedman", 6), ("page", 5), ("page", 10),
    ("runs-up-down", 1), ("von-neumann", 1),
]  # fmt: skip
TIES = "no ties", "a few ties", "five points"
_SIZES = [
    *range(3, 20),
    *(step * 10**power // 10 for power in range(1, 5) for step in (20, 25, 30, 40, 50, 60, 80, 100, 150)),
]
_SIZES = [size for size in _SIZES if size <= 100_000]
_SEEDS = 3


def _samples(count: int, size: int, ties: str, seed: int) -> Any:
    """With a few ties, about a fifth of the values share theirs with another."""
    rng, total = np.random.default_rng(seed), count * size
    if ties == "no ties":
        return list((rng.permutation(total) + rng.random(total).round(3) / 2).reshape(count, size))
    return list(rng.integers(5 if ties == "five points" else 4 * total, size=(count, size)))


def is_exact_at(test: str, count: int, size: int, ties: str, seeds: int = _SEEDS) -> bool:
    try:
        return all(is_exact(test, _samples(count, size, ties, seed)) for seed in range(seeds))
    except LimitError:
        return False


def _largest(test: str, count: int, ties: str) -> str:
    """Every fourth size is tried going up, so that a gap below the largest exact size is not passed over."""

    def fails(size: int) -> bool:
        return not is_exact_at(test, count, size, ties)

    past = next((place for place in range(0, len(_SIZES), 4) if fails(_SIZES[place])), len(_SIZES))
    within = bisect_left(_SIZES, True, max(0, past - 3), past, key=fails)
    return "–" if not within else f"{_SIZES[within - 1]:,}" + "+" * (within == len(_SIZES))


def main() -> None:
    print(f"| test | samples | {' | '.join(TIES)} |\n|---|---|---|---|---|")
    for test, count in TESTS:
        print(f"| `{test}` | {count} | {' | '.join(_largest(test, count, ties) for ties in TIES)} |", flush=True)
