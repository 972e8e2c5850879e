"""Sizes that no peer reaches."""

import critval

REACH = [
    ("mann-whitney", (100_000, 100_000)), ("mann-whitney", (5, 100_000)), ("mann-whitney", (200, 20_000)),
    ("signed-rank", (100_000,)), ("runs", (1_000_000, 1_000_000)), ("sign", (1_000_000,)),
    ("median", (1_000_000, 1_000_000)), ("ks-two-sample", (10_000, 9_999)), ("ks-one-sample", (10_000,)),
    ("lehmann", (60, 60)), ("kruskal-wallis", (12, 12, 12, 12)),
]  # fmt: skip


def rule(case: tuple[str, tuple[int, ...]]) -> str:
    return str(critval.critical(*case))
