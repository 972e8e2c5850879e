"""Saying on a terminal what is taking time. One line on standard error appears after a second, and erases itself."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import TextIO

from .locks import fork_safe

# Seconds before the line appears, and between its updates.
_DELAY, _REFRESH = 1.0, 0.1


@dataclass(eq=False)
class Activity:
    """Something under way. With a `total`, its line shows the share that is done."""

    words: str
    total: float = 0
    done: float = 0
    began: float = field(default_factory=time.monotonic)

    def advance(self, amount: float = 1) -> None:
        self.done += amount

    def __str__(self) -> str:
        return f"{self.words} {int(100 * min(1, self.done / self.total))}%" if self.total else self.words


def _columns(stream: TextIO) -> int:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except (OSError, ValueError):
        return 80


class _Line:
    """The activities of all threads, oldest first, and the thread that draws them while there are any."""

    def __init__(self) -> None:
        self._lock = fork_safe(threading.RLock())
        self.reset()

    def reset(self) -> None:
        self._activities: list[Activity] = []
        self._stream: TextIO = sys.stderr
        self._shown = ""
        self._watched = False
        self._other_writers = 0

    def add(self, activity: Activity) -> None:
        with self._lock:
            if not self._activities:
                self._stream, self._other_writers = sys.stderr, 0
            self._activities.append(activity)
            if not self._watched:
                with suppress(RuntimeError):  # The system gives no more threads.
                    threading.Thread(target=self._watch, name="critval progress", daemon=True).start()
                    self._watched = True

    def remove(self, activity: Activity) -> None:
        with self._lock:
            self._activities = [other for other in self._activities if other is not activity]
            if not self._activities:
                self._draw("")

    def count_writers(self, change: int) -> None:
        with self._lock:
            self._other_writers += change
            self._draw("")

    def _watch(self) -> None:
        while True:
            time.sleep(_REFRESH)
            with self._lock:
                if not self._activities:
                    self._watched = False
                    return
                if self._other_writers <= 0:
                    self._draw(self._text())

    def _text(self) -> str:
        """The outermost activity that knows its progress, and the innermost that has lasted long enough to read."""
        now, first = time.monotonic(), self._activities[0]
        if now - first.began < _DELAY:
            return ""
        lasting = [each for each in self._activities if now - each.began >= _REFRESH] or [first]
        chosen = dict.fromkeys([next((each for each in lasting if each.total), lasting[-1]), lasting[-1]])
        return f"critval: {', '.join(map(str, chosen))} ({now - first.began:.0f} s)"[: _columns(self._stream) - 1]

    def _draw(self, text: str) -> None:
        if text != self._shown:
            with suppress(OSError, ValueError):  # A terminal that has gone must not cost the answer.
                self._stream.write(f"\r{' ' * len(self._shown)}\r{text}")
                self._stream.flush()
            self._shown = text


_line = _Line()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_line.reset)


def is_terminal(stream: TextIO | None) -> bool:
    try:
        return stream is not None and stream.isatty()
    except (AttributeError, OSError, ValueError):
        return False


@contextmanager
def doing(words: str | None, total: float = 0) -> Iterator[Activity]:
    """Name the work inside, or that of a decorated function. Without words, nothing is shown."""
    activity = Activity(words or "", total)
    if not words or not is_terminal(sys.stderr):
        yield activity
        return
    try:
        _line.add(activity)
        yield activity
    finally:
        _line.remove(activity)


def hide_progress() -> None:
    """Erase the line for other output, until `resume_progress` or the end of the outermost activity."""
    _line.count_writers(1)


def resume_progress() -> None:
    _line.count_writers(-1)
