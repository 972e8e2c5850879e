"""Running kernels, which release the GIL, on every core."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from .inputs import count

T = TypeVar("T")
R = TypeVar("R")

JOBS_VARIABLE = "CRITVAL_JOBS"

_inside = threading.local()


def jobs() -> int:
    if os.environ.get(JOBS_VARIABLE):
        return count(os.environ[JOBS_VARIABLE], JOBS_VARIABLE)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _helpers(process: int, threads: int) -> ThreadPoolExecutor:
    """Kept between calls, as starting threads costs more than a small table. A forked process gets its own."""
    return ThreadPoolExecutor(threads)


def parallel_map(function: Callable[[T], R], items: Iterable[T], *, worthwhile: bool = True) -> list[R]:
    """`map`, in order. It stays on one thread when that is asked for or when the cores are already shared out."""
    waiting = deque(enumerate(items))
    workers = min(jobs(), len(waiting)) if worthwhile and not hasattr(_inside, "pool") else 1
    if workers <= 1:
        return [function(item) for _, item in waiting]
    results: dict[int, R] = {}

    def take() -> tuple[int, T] | None:
        try:
            return waiting.popleft()
        except IndexError:
            return None

    def work() -> None:
        _inside.pool = True
        try:
            while task := take():
                results[task[0]] = function(task[1])
        finally:
            waiting.clear()  # After a failure, the others stop too.
            del _inside.pool

    started = [_helpers(os.getpid(), jobs() - 1).submit(work) for _ in range(workers - 1)]
    work()
    for helper in started:
        if not helper.cancel():
            helper.result()
    return [results[place] for place in range(len(results))]
