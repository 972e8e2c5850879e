"""Letting one build at a time write to a folder. The system frees the lock of a build that is killed."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from .._common.progress import hide_progress, resume_progress
from .._errors import CritvalError

# Seconds between tries for a folder that is in use.
_PAUSE = 0.2


def _in_use(folder: Path, held: ExitStack) -> bool:
    """Whether another build has the lock. If not, it is taken until `held` closes."""
    if sys.platform == "win32":
        path = folder / ".critval-lock"
        try:
            path.unlink(missing_ok=True)  # Windows refuses to remove a file that is open.
            file = path.open("x")
        except (PermissionError, FileExistsError):
            return path.exists()
        held.enter_context(suppress(PermissionError))  # The next build may have the file by the time it is removed.
        held.callback(path.unlink, missing_ok=True)
        held.enter_context(file)
    else:
        import fcntl

        with ExitStack() as opened, suppress(OSError):  # Some network file systems have no locks.
            descriptor = os.open(folder, os.O_RDONLY)
            opened.callback(os.close, descriptor)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return True
            held.push(opened.pop_all())
    return False


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CritvalError(f"cannot write to {folder}: {error.strerror}") from None


@contextmanager
def sole_use_of(folder: Path) -> Iterator[None]:
    """Make the folder, and wait until no other build is writing to it."""
    make_folder(folder)
    with ExitStack() as held:
        if _in_use(folder, held):
            hide_progress()
            print(f"critval: waiting for another build in {folder}", file=sys.stderr, flush=True)
            resume_progress()
            while _in_use(folder, held):
                time.sleep(_PAUSE)
        yield
