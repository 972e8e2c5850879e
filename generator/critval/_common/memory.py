"""How much memory a computation may use."""

from __future__ import annotations

import os

from . import container
from .inputs import exact

MEMORY_VARIABLE = "CRITVAL_MEMORY_GB"


def available() -> float:
    """Free bytes: the least that the machine, the container and the process have left. The environment overrules."""
    if os.environ.get(MEMORY_VARIABLE):
        return float(exact(os.environ[MEMORY_VARIABLE], MEMORY_VARIABLE)) * 1e9
    import psutil

    free = [psutil.virtual_memory().available, container.free_memory()]
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
            free.append(max(0, limit - process.memory_info().vms))
    return min(free)
