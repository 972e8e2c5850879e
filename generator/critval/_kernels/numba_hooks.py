"""All that reaches into Numba: a cache of compiled kernels on disk, and a notice while one compiles."""

from __future__ import annotations

import hashlib
import pickle
import sys
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event

from .._common.files import replace
from .._common.locks import fork_safe
from .._common.progress import doing

# ---- Keeping compiled kernels on disk. This is the only module that reaches into Numba.
#
# Numba chooses the folder and serialises the code, but its own files will not do: they go stale when a kernel that is
# called from another file changes, and they have no checksum, so a damaged one would be run. Any failure here,
# including a Numba whose insides have changed, costs a compile and nothing more.

# ruff: noqa: SLF001


_ENDING = f".{sys.implementation.cache_tag}.kernel"
_CHECKSUM_BYTES = hashlib.sha256().digest_size

# Numba holds this lock while it compiles a kernel or loads one.
with suppress(Exception):
    from numba.core.compiler_lock import global_compiler_lock

    fork_safe(global_compiler_lock._lock)


def _short_digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


class _Files:
    """One kernel's files: one for each key, which is the types of the arguments and the processor."""

    def __init__(self, folder: Path, name: str, source: str) -> None:
        self._folder, self._name = folder, name
        self._edition = _short_digest(source, numba.__version__, np.__version__)

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._name}.{_short_digest(key)}.{self._edition}{_ENDING}"

    def _checksum(self, key: object, content: bytes) -> bytes:
        return hashlib.sha256(self._path(key).name.encode() + content).digest()

    def load(self, key: object) -> Any:
        stored = self._path(key).read_bytes()
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(content) if checksum == self._checksum(key, content) else None

    def save(self, key: object, code: object) -> None:
        from numba.core.serialize import dumps

        content = dumps(code)
        replace(self._path(key), self._checksum(key, content) + content)
        # The folder holds only this package's kernels. Those of other editions, and Numba's own, are of no more use.
        for path in (*self._folder.glob(f"*{_ENDING}*"), *self._folder.glob("*.nb[ic]")):
            if self._edition not in path.name:
                path.unlink(missing_ok=True)


def attach(dispatcher: Any, source: str) -> None:
    """Give a dispatcher a cache that holds while the digest of the source is the same, if that can be done."""
    with suppress(Exception):
        from numba.core.caching import FunctionCache, NullCache

        class Cache(FunctionCache):
            def load_overload(self, *arguments: Any) -> Any:
                with suppress(Exception):
                    return super().load_overload(*arguments)

            def save_overload(self, *arguments: Any) -> None:
                with suppress(Exception):
                    super().save_overload(*arguments)

        function = dispatcher.py_func
        cache = Cache(function)
        if isinstance(dispatcher._cache, NullCache) and hasattr(cache, "_cache_file"):
            name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
            cache._cache_file = _Files(Path(cache.cache_path), name, source)
            dispatcher._cache = cache


# ---- Saying on a terminal that a kernel is being compiled, through Numba's events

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
