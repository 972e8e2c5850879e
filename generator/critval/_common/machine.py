"""The cores and the memory that this process may use."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .inputs import exact

# ---- What a Linux container, or any control group, allows this process: versions 1 and 2, and every enclosing group

MEMBERSHIP = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")

# The files of the limit and of the use, and how the names in memory.stat begin, in versions 2 and 1.
_MEMORY_FILES = (("memory.max", "memory.current", ""), ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"))


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except (OSError, ValueError):
        return []


def _folders(controller: str) -> Iterator[Path]:
    """The process's group and those around it. A container often sees its own group as the root."""
    folders = [GROUPS, GROUPS / controller]
    with suppress(OSError, ValueError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                group = Path(name.lstrip("/"))
                folders += [GROUPS / controllers / place for place in (group, *group.parents)]
    yield from (folder for folder in dict.fromkeys(folders) if folder.is_dir())


def cores() -> float:
    """The CPU quota, in cores; infinite if there is none."""
    quotas = [math.inf]
    for folder in _folders("cpu"):
        words = _words(folder / "cpu.max") or _words(folder / "cpu.cfs_quota_us") + _words(folder / "cpu.cfs_period_us")
        with suppress(ValueError):  # No quota is written "max" or -1.
            quota, period = map(int, words)
            if quota > 0 and period > 0:
                quotas.append(quota / period)
    return min(quotas)


def free_memory() -> float:
    """Bytes left under the limit; infinite if there is none. Cached files count as free, as they give way."""
    free = [math.inf]
    for folder in _folders("memory"):
        for limit_file, use_file, prefix in _MEMORY_FILES:
            with suppress(ValueError):
                (limit,) = map(int, _words(folder / limit_file))
                used = sum(map(int, _words(folder / use_file)))
                words = _words(folder / "memory.stat")
                figures = dict(zip(words[::2], words[1::2], strict=False))
                cached = sum(int(figures.get(prefix + name, 0)) for name in ("active_file", "inactive_file"))
                free.append(max(0, limit - max(0, used - cached)))
    return min(free)


# ---- How much memory a computation may use

MEMORY_VARIABLE = "CRITVAL_MEMORY_GB"


def available() -> float:
    """Free bytes: the least that the machine, the container and the process have left. The environment overrules."""
    if os.environ.get(MEMORY_VARIABLE):
        return float(exact(os.environ[MEMORY_VARIABLE], MEMORY_VARIABLE)) * 1e9
    import psutil

    free = [psutil.virtual_memory().available, free_memory()]
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
            free.append(max(0, limit - process.memory_info().vms))
    return min(free)
