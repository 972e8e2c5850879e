"""The decorators that make a Python function a kernel. Numba is imported when a kernel is first called."""

from __future__ import annotations

import hashlib
import threading
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial, update_wrapper
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, TypeVar, cast

from .._common.threads import interruptibly

F = TypeVar("F", bound=Callable[..., Any])

# From this many steps, some milliseconds, passing a call to another thread costs little beside it.
_LONG = 3e7


def _source_digest() -> str | None:
    """Of all the kernels, since each holds compiled copies of those it calls. None if the source is not to be had."""
    try:
        sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    except OSError:
        return None
    return hashlib.sha256(b"\0".join(sources)).hexdigest() if sources else None


# Taken on import, so that an upgrade under a running process does not file old code as new.
_SOURCE = _source_digest()
_making = threading.RLock()


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


class Kernel:
    """A Python function, and its compiled form once that is needed. A kernel may call others, but not itself."""

    def __init__(self, function: Any, *, inline: bool = False, steps: Callable[..., float] | None = None) -> None:
        update_wrapper(self, function)
        self.function = function
        #: Roughly how many steps a call with the same arguments takes; None for a pass or two over its arrays.
        self.steps = steps
        self._inline = inline
        self._compiled: Any = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        compiled = self._compiled or self.compiled()
        if self.steps is not None and self.steps(*arguments, **named) >= _LONG:
            return interruptibly(partial(compiled, *arguments, **named))
        return compiled(*arguments, **named)

    def compiled(self) -> Any:
        """Numba's dispatcher, which compiles for each kind of arguments that it meets."""
        with _making:
            if self._compiled is None:
                self._compiled = self._dispatcher()
            return self._compiled

    def _dispatcher(self) -> Any:
        import numba

        from .disk_cache import attach

        if self._inline:
            return numba.njit(inline="always", error_model="numpy")(self._linked())
        dispatcher = numba.njit(nogil=True, error_model="numpy")(self._linked())
        if _SOURCE is not None:
            attach(dispatcher, _SOURCE)
        return dispatcher

    def _linked(self) -> FunctionType:
        """A copy of the function that sees dispatchers in place of the kernels it names, so Numba meets no wrapper."""
        function, scope = self.function, dict(self.function.__globals__)
        for name in _names(function.__code__):
            if isinstance(scope.get(name), Kernel):
                scope[name] = scope[name].compiled()
        return FunctionType(function.__code__, scope, function.__name__, function.__defaults__, function.__closure__)


def kernel(function: F) -> F:
    """Compile on first use, without the GIL, cached on disk where some folder is writable."""
    return cast(F, Kernel(function))


def long_kernel(steps: Callable[..., float]) -> Callable[[F], F]:
    """A kernel that can outlast a wait for Ctrl-C. `steps` takes its arguments and gives a rough count of its work."""

    def mark(function: F) -> F:
        return cast(F, Kernel(function, steps=steps))

    return mark


def inlined(function: F) -> F:
    """Compile into each calling kernel."""
    return cast(F, Kernel(function, inline=True))


class _FusedMultiplyAdd(Kernel):
    def _dispatcher(self) -> Any:
        from numba import float64
        from numba.extending import intrinsic

        def instruction(_: Any, a: Any, b: Any, c: Any) -> Any:
            return float64(a, b, c), lambda context, builder, signature, arguments: builder.fma(*arguments)

        return intrinsic(instruction)


@_FusedMultiplyAdd
def fma(a: float, b: float, c: float) -> float:
    """a·b + c, rounded once. Only kernels may call it."""
    return float(Fraction(a) * Fraction(b) + Fraction(c))
