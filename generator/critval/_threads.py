"""Running kernels, which release the GIL, on every core."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ._inputs import count

T = TypeVar("T")
R = TypeVar("R")

JOBS_VARIABLE = "CRITVAL_JOBS"

_inside = threading.local()


def jobs() -> int:
    if os.environ.get(JOBS_VARIABLE):
        return count(os.environ[JOBS_VARIABLE], JOBS_VARIABLE)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _enter() -> None:
    _inside.pool = True


def parallel_map(function: Callable[[T], R], items: Iterable[T], *, worthwhile: bool = True) -> list[R]:
    """`map`, in order. It stays on one thread when that is asked for or when the cores are already shared out."""
    items = list(items)
    workers = min(jobs(), len(items)) if worthwhile and not hasattr(_inside, "pool") else 1
    if workers <= 1:
        return [function(item) for item in items]
    pool = ThreadPoolExecutor(workers, initializer=_enter)
    try:
        return list(pool.map(function, items))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
