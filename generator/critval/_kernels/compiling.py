"""The decorators that make a Python function a kernel.

Small work runs the function as it is. Numba is imported, and the function compiled, once that would be quicker.
"""

from __future__ import annotations

import hashlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial, update_wrapper
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, TypeVar, cast

import numpy as np

from .._common.locks import fork_safe
from .._common.progress import doing
from .._common.threads import interruptibly

F = TypeVar("F", bound=Callable[..., Any])

# From this many steps, some milliseconds, passing a call to another thread costs little beside it.
_LONG = 3e7

#: `always` or `never` overrules the choice to compile.
COMPILE_VARIABLE = "CRITVAL_COMPILE"
# Seconds for one step of Python on an element of an array.
_PYTHON_STEP = 2.5e-7
# The seconds that a kernel may spend uncompiled: about what it takes to load Numba, or then a cached kernel.
_ALLOWANCE, _ALLOWANCE_ONCE_LOADED = 0.5, 0.05


def _source_digest() -> str | None:
    """Of all the kernels, since each holds compiled copies of those it calls. None if the source is not to be had."""
    try:
        sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    except OSError:
        return None
    return hashlib.sha256(b"\0".join(sources)).hexdigest() if sources else None


# Taken on import, so that an upgrade under a running process does not file old code as new.
_SOURCE = _source_digest()
_making = fork_safe(threading.RLock())


def _elements(*arguments: Any, **named: Any) -> float:
    return sum(each.size for each in (*arguments, *named.values()) if isinstance(each, np.ndarray))


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _linked(function: Any, form: Callable[[Kernel], Any]) -> FunctionType:
    """A copy of the function that sees one form of each kernel that it names, and so meets no wrapper."""
    scope = dict(function.__globals__)
    for name in _names(function.__code__):
        if isinstance(scope.get(name), Kernel):
            scope[name] = form(scope[name])
    return FunctionType(function.__code__, scope, function.__name__, function.__defaults__, function.__closure__)


def _as_python(result: Any) -> Any:
    """Compiled code returns Python's numbers, never NumPy's."""
    if isinstance(result, tuple):
        return getattr(result, "_make", tuple)(map(_as_python, result))
    return result.item() if isinstance(result, np.generic) else result


class Kernel:
    """A Python function, and its compiled form once that is needed. A kernel may call others, but not itself."""

    #: Whether any kernel has been compiled.
    loaded = False
    #: Whether to compile even small work.
    eager = False

    def __init__(
        self, function: Any, *, inline: bool = False,
        steps: Callable[..., float] | None = None, python_steps: Callable[..., float] | None = None,
    ) -> None:  # fmt: skip
        update_wrapper(self, function)
        self.function = function
        #: Roughly how many steps a call with the same arguments takes; None for a pass or two over its arrays.
        self.steps = steps
        #: What runs in its place while it is not compiled.
        self.stand_in = function
        self._python_steps = python_steps or steps or (lambda *arguments, **named: 4 * _elements(*arguments, **named))
        self._inline = inline
        self._compiled: Any = None
        self._uncompiled: Any = None
        self._seconds_uncompiled = 0.0

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if self._compiled is None and not Kernel.eager and self._is_small(arguments, named):
            return self._run_uncompiled(arguments, named)
        compiled = self._compiled or self.compiled()
        if self.steps is not None and self.steps(*arguments, **named) >= _LONG:
            return interruptibly(partial(compiled, *arguments, **named))
        return compiled(*arguments, **named)

    def _is_small(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> bool:
        if (asked := os.environ.get(COMPILE_VARIABLE)) in ("always", "never"):
            return asked == "never"
        expected = _PYTHON_STEP * self._python_steps(*arguments, **named)
        return self._seconds_uncompiled + expected <= (_ALLOWANCE_ONCE_LOADED if Kernel.loaded else _ALLOWANCE)

    def _run_uncompiled(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> Any:
        # Numba widens short integers and NumPy does not, so an overflow must not pass in silence.
        began = time.thread_time()
        with np.errstate(all="ignore", over="raise"):
            result = self.uncompiled()(*arguments, **named)
        self._seconds_uncompiled += time.thread_time() - began
        return _as_python(result)

    def uncompiled(self) -> Any:
        """The function, calling the kernels that it names uncompiled too."""
        if self._uncompiled is None:
            self._uncompiled = _linked(self.stand_in, Kernel.uncompiled)
        return self._uncompiled

    def compiled(self) -> Any:
        """Numba's dispatcher, which compiles for each kind of arguments that it meets."""
        with _making:
            if self._compiled is None:
                with doing("loading the compiler"):
                    self._compiled = self._dispatcher()
                Kernel.loaded = True
            return self._compiled

    def _dispatcher(self) -> Any:
        import numba

        from . import numba_hooks

        function = _linked(self.function, Kernel.compiled)
        if self._inline:
            return numba.njit(inline="always", error_model="numpy")(function)
        dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
        numba_hooks.watch(dispatcher)
        # The digest does not cover a kernel that is defined outside this package, so such a one is never kept.
        if _SOURCE is not None and function.__module__.startswith(f"{__package__}."):
            numba_hooks.attach(dispatcher, _SOURCE)
        return dispatcher


def kernel(function: F) -> F:
    """Compile when that pays, without the GIL, cached on disk where some folder is writable."""
    return cast(F, Kernel(function))


def long_kernel(steps: Callable[..., float], python_steps: Callable[..., float] | None = None) -> Callable[[F], F]:
    """A kernel that can outlast a wait for Ctrl-C. `steps` takes its arguments and gives a rough count of its work.

    `python_steps` does so for the uncompiled function, if that takes far fewer by working on slices, or far more.
    """

    def mark(function: F) -> F:
        return cast(F, Kernel(function, steps=steps, python_steps=python_steps))

    return mark


def expect_work(function: Callable[..., Any], python_steps: float) -> None:
    """Tell a kernel the steps of many calls to come, so that it does not begin uncompiled what it would not finish."""
    if _PYTHON_STEP * python_steps > _ALLOWANCE and os.environ.get(COMPILE_VARIABLE) != "never":
        cast(Kernel, function).compiled()


def inlined(function: F) -> F:
    """Compile into each calling kernel."""
    return cast(F, Kernel(function, inline=True))


def stands_in_for(loop: F) -> Callable[[F], F]:
    """Mark NumPy's way to do one pass over arrays, for use while uncompiled. It must give the very same bits."""

    def mark(function: F) -> F:
        cast(Kernel, loop).stand_in = function
        return function

    return mark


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
