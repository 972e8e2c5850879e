"""Timing one piece of work in a process of its own."""

from __future__ import annotations

import multiprocessing
import os
import resource
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from critval._inference import recent
from critval._kernels import compiling


class Timing(NamedTuple):
    first: float
    #: The median of the calls after the second, which may compile; the last, if there were none.
    warm: float
    peak_bytes: float
    answer: Any
    #: The peer's version, where more than one may be installed.
    version: str = ""


def _peak_bytes() -> float:
    """Of this process, or of a larger one that it ran."""
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, getrusage would count the parent's memory too.
        own = float(status.read_text().split("VmHWM:")[1].split()[0])
        return 1024 * max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _time(work: Callable[[Any], Any], size: Any, repeats: int, imports: str) -> Timing:
    import_module(imports)
    if os.environ.get("CRITVAL_JOBS") == "1" and sys.platform == "linux":
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    seconds: list[float] = []
    while len(seconds) <= repeats and sum(seconds[2:]) < 5:
        answer = None
        recent.forget()  # Or a later call would find its law counted.
        start = time.perf_counter()
        answer = work(size)
        seconds.append(time.perf_counter() - start)
        compiling.Kernel.eager = True  # Later calls are timed as in a long loop, which ends up compiled.
    return Timing(seconds[0], statistics.median(seconds[2:] or seconds[-1:]), _peak_bytes(), answer)


def in_python(
    work: Callable[[Any], Any], size: Any, repeats: int = 9, imports: str = "critval", **environment: str
) -> Timing:
    with mock.patch.dict(os.environ, environment), ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_time, work, size, repeats, imports).result()


def _rscripts() -> list[str]:
    """Every Rscript on the PATH, in its order."""
    return list(dict.fromkeys(filter(None, (shutil.which("Rscript", path=folder) for folder in os.get_exec_path()))))


def in_r(script: str, work: str, size: int, numbers: Iterable[float]) -> Timing | None:
    """`work` is defined in peers/SCRIPT.R. It runs in the first R that has the package that it needs, if any has."""
    peers, given = Path(__file__).with_name("peers"), " ".join(map(str, numbers))
    for rscript in _rscripts():
        command = [rscript, str(peers / "run.R"), str(peers / f"{script}.R"), work, str(size)]
        done = subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True)
        if done.returncode != 3:
            done.check_returncode()
            version, seconds, peak, *answers = done.stdout.split()
            return Timing(float(seconds), float(seconds), float(peak), list(map(float, answers)), f"R {version}")
    return None


def commands(first: list[str], second: list[str], runs: int = 21) -> list[float]:
    """The median seconds of two commands, run in turn."""
    seconds: list[list[float]] = [[], []]
    for _ in range(runs):
        for command, found in zip((first, second), seconds, strict=True):
            start = time.perf_counter()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            found.append(time.perf_counter() - start)
    return list(map(statistics.median, seconds))
