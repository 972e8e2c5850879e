"""Running kernels, which release the GIL, on every core.

The threads are the package's own daemons. Python's executors take no work once the main thread has ended, and hold
up the exit after Ctrl-C until their kernels return.
"""

from __future__ import annotations

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib import import_module
from queue import SimpleQueue
from typing import Any, TypeVar

from . import machine
from .inputs import count
from .progress import doing

T = TypeVar("T")
R = TypeVar("R")

JOBS_VARIABLE = "CRITVAL_JOBS"

# Seconds between looks for Ctrl-C, which does not end an unlimited wait on every system.
_POLL_SECONDS = 0.1

# pandas, which is imported late, needs this module, and Python refuses to load it once the main thread has ended.
with suppress(RuntimeError):
    import_module("concurrent.futures.thread")


class _Allowance(threading.local):
    """The most threads that work begun on this thread may use."""

    threads: float = math.inf


_allowance = _Allowance()
# The inboxes of the idle threads, which are kept because starting one costs more than a small table.
_idle: list[SimpleQueue[Any]] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


@cache
def _quota() -> float:
    return machine.cores()


def jobs() -> int:
    """The threads asked for, or else the cores that the process may run on and its container pays for."""
    if os.environ.get(JOBS_VARIABLE):
        return count(os.environ[JOBS_VARIABLE], JOBS_VARIABLE)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return math.ceil(min(cores, _quota()))


@contextmanager
def at_most(threads: float) -> Iterator[None]:
    """Keep the work inside to so many threads."""
    before = _allowance.threads
    _allowance.threads = min(before, threads)
    try:
        yield
    finally:
        _allowance.threads = before


def _settle(future: Future[R], function: Callable[[], R], finished: Callable[[], None]) -> None:
    try:
        result = function()
    except BaseException as error:
        finished()
        future.set_exception(error)
    else:
        finished()
        future.set_result(result)


def _serve(inbox: SimpleQueue[Any]) -> None:
    while True:
        future, function = inbox.get()
        _settle(future, function, lambda: _idle.append(inbox))
        del future, function  # An idle thread must not keep arrays alive.


def start(function: Callable[[], R]) -> Future[R]:
    """Call a function on another thread, or on this one if the system gives no more."""
    future: Future[R] = Future()
    try:
        inbox = _idle.pop()
    except IndexError:
        inbox = SimpleQueue()
        try:
            threading.Thread(target=_serve, args=(inbox,), name="critval", daemon=True).start()
        except RuntimeError:
            _settle(future, function, lambda: None)
            return future
    inbox.put((future, function))
    return future


def _result(future: Future[R]) -> R:
    while not future.done():
        wait([future], _POLL_SECONDS)
    return future.result()


def interruptibly(function: Callable[[], R]) -> R:
    """Call compiled code so that Ctrl-C, which only the main thread hears, need not wait for it.

    After Ctrl-C the call runs on to its end in the background, and its result is dropped.
    """
    return _result(start(function)) if threading.current_thread() is threading.main_thread() else function()


def parallel_map(
    function: Callable[[T], R], items: Iterable[T], *, worthwhile: bool = True, words: str | None = None
) -> list[R]:
    """`map`, in order. It stays on one thread when that is asked for or when the cores are already shared out.

    With `words` for the work, a terminal shows its progress.
    """
    if words is None:
        return _shared_out(function, items, worthwhile)
    listed = list(items)
    with doing(words, len(listed)) as activity:

        def counted(item: T) -> R:
            result = function(item)
            activity.advance()
            return result

        return _shared_out(counted, listed, worthwhile)


def _shared_out(function: Callable[[T], R], items: Iterable[T], worthwhile: bool) -> list[R]:
    waiting = deque(enumerate(items))
    workers = int(min(jobs(), len(waiting), _allowance.threads)) if worthwhile and _allowance.threads > 1 else 1
    if workers <= 1:
        return [function(item) for _, item in waiting]
    results: dict[int, R] = {}

    def take() -> tuple[int, T] | None:
        try:
            return waiting.popleft()
        except IndexError:
            return None

    def work(turn: threading.Lock) -> None:
        if not turn.acquire(blocking=False):
            return
        try:
            with at_most(1):
                while task := take():
                    results[task[0]] = function(task[1])
        finally:
            waiting.clear()  # After a failure, the others stop too.

    own, *turns = (threading.Lock() for _ in range(workers))
    try:
        helpers = [start(partial(work, turn)) for turn in turns]
        work(own)
    finally:
        waiting.clear()
    for helper, turn in zip(helpers, turns, strict=True):
        if not turn.acquire(blocking=False):  # A helper that has not yet woken is not waited for.
            _result(helper)
    return [results[place] for place in range(len(results))]
