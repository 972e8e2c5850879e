"""Saying on a terminal that a kernel is being compiled, through Numba's events."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

from numba.core import event

from .._common.progress import doing

_ours: set[Any] = set()


class _Listener(event.Listener):
    """Numba compiles under one lock, so starts and ends are nested."""

    def __init__(self) -> None:
        self._open: list[AbstractContextManager[Any]] = []

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] in _ours:
            self._open.append(doing("compiling, for the first use only"))
            self._open[-1].__enter__()

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"] in _ours:
            self._open.pop().__exit__(None, None, None)


event.register("numba:compile", _Listener())


def watch(dispatcher: Any) -> None:
    _ours.add(dispatcher)
