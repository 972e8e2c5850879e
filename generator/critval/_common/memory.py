"""How much memory a build may use."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

import psutil

from .inputs import exact

MEMORY_VARIABLE = "CRITVAL_MEMORY_GB"
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available() -> float:
    """Free memory, or the container's or the process's limit if that is less. The environment can overrule them."""
    if os.environ.get(MEMORY_VARIABLE):
        return float(exact(os.environ[MEMORY_VARIABLE], MEMORY_VARIABLE)) * 1e9
    limits = [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    if hasattr(psutil, "RLIMIT_AS"):
        limits.append(psutil.Process().rlimit(psutil.RLIMIT_AS)[0])
    return min(limit for limit in limits if limit > 0)
