"""Where a build's parts run: on this machine, or on a Dask cluster."""

from __future__ import annotations

import logging
import sys
import time
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from .._common import machine
from .._common.progress import doing
from .._common.threads import interruptibly
from .._errors import CritvalError
from .._laws.sweeps import Tick
from .._tables.parts import Part, compute_part

#: Seconds for which a cluster may have no worker: enough for one to start, or to restart.
WORKER_WAIT = 20.0
_RESUME = "the same command resumes from the finished parts"


class Task(NamedTuple):
    part: Part
    tick: Tick


class Local:
    """One part at a time, which bounds the memory; each part uses every core."""

    def memory(self) -> float:
        return machine.available()

    def run(self, tasks: Sequence[Task]) -> Iterator[tuple[int, bytes]]:
        """Each task's place in the list, and its result."""
        for place, task in enumerate(tasks):
            with doing(task.part.label):
                content = interruptibly(partial(compute_part, task.part, task.tick))
            yield place, content


class Cluster:
    """As many parts at a time as the workers have threads and memory for."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._last_had_workers = time.monotonic()
        self._workers = self._present()
        if not self._workers:
            print(f"Waiting up to {WORKER_WAIT:g} s for a Dask worker", file=sys.stderr)
            wanted = client.submit(int, pure=False)  # A cluster that scales itself starts a worker only for a task.
            while not self._workers:
                time.sleep(0.2)
                self._workers = self._present()
            wanted.cancel()

    def _lost(self) -> CritvalError:
        return CritvalError(f"lost the Dask scheduler at {self._address}; {_RESUME}")

    def _present(self) -> list[dict[str, Any]]:
        """The workers, or the first few. Raises when there have been none for too long."""
        try:
            workers = list(self._client.scheduler_info()["workers"].values())
        except Exception:
            raise self._lost() from None
        if self._client.status != "running":
            raise self._lost()
        if workers:
            self._last_had_workers = time.monotonic()
        elif time.monotonic() - self._last_had_workers > WORKER_WAIT:
            raise CritvalError(
                f"the Dask scheduler at {self._address} has had no workers for {WORKER_WAIT:g} s; "
                f"start one with `dask worker {self._address}`, and {_RESUME}"
            )
        return workers

    def memory(self) -> float:
        """Of the smallest worker."""
        return min(filter(None, (worker["memory_limit"] for worker in self._workers)), default=machine.available())

    def _result(self, future: Future[bytes], part: Part) -> bytes:
        from distributed import KilledWorker

        name = part.plan.statistic.name
        try:
            return future.result()
        except (CritvalError, MemoryError):
            raise
        except KilledWorker:
            cause = f"every Dask worker that took a part of {name} died, perhaps for lack of memory"
        except Exception as error:
            if future.cancelled() or self._client.status != "running":
                raise self._lost() from None
            cause = f"a part of {name} failed on the cluster ({type(error).__name__}: {str(error)[:200]})"
        raise CritvalError(f"{cause}; {_RESUME}")

    def run(self, tasks: Sequence[Task]) -> Iterator[tuple[int, bytes]]:
        """Each task's place in the list, and its result, as they finish."""
        memory, threads = self.memory(), max(worker["nthreads"] for worker in self._workers)
        heaviest = max((task.part.plan.memory(task.part.plan.size) for task in tasks), default=memory)
        each = max(1, min(threads, int(memory // heaviest)))
        executor = self._client.get_executor(pure=False)
        waiting = deque(enumerate(tasks))
        running: dict[Future[bytes], int] = {}
        while waiting or running:
            self._present()
            try:
                most = len(tasks) if each == threads else each * max(1, len(self._client.nthreads()))
                while waiting and len(running) < most:
                    place, task = waiting.popleft()
                    running[executor.submit(compute_part, task.part, None, memory / each)] = place
            except Exception:
                raise self._lost() from None
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                place = running.pop(future)
                yield place, self._result(future, tasks[place].part)
                tasks[place].tick(tasks[place].part.cells)


@contextmanager
def runner(scheduler: str | None) -> Iterator[Local | Cluster]:
    if scheduler is None:
        yield Local()
        return
    try:
        from distributed import Client
    except ImportError:
        raise CritvalError("--scheduler needs Dask: pip install distributed") from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CritvalError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
    log = logging.getLogger("distributed")  # It would print tracebacks of the failures that are reported here.
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        yield Cluster(client, scheduler)
    finally:
        client.close()
        log.setLevel(level)
