"""Put one section's questions to whichever critval is imported, and write down its answers, routes and times."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import critval
from critval._laws.route import Route

from .questions import SECTIONS

_followed: set[str] = set()
# A call that is quicker than this is timed again, so that compiling and importing are left out of its time.
_TIMED_AGAIN = 60.0


def _watch_routes() -> None:
    """Note the name of every route that is followed."""
    make = Route.__new__

    def watched(name: str, build: Callable[[], Any]) -> Callable[[], Any]:
        def follow() -> Any:
            _followed.add(name)
            return build()

        return follow

    def new(cls: type[Route], *arguments: Any, **named: Any) -> Route:
        route = make(cls, *arguments, **named)
        return cls._make(watched(route.name, field) if callable(field) else field for field in route)

    Route.__new__ = new  # type: ignore[assignment, method-assign]


def _text(answer: Any) -> str:
    """All that a caller can see of an answer, with every bit of each float."""
    if isinstance(answer, tuple):
        return "\n".join(map(_text, answer))
    if isinstance(answer, pd.DataFrame):
        columns = (f"{name} {column.dtype}: {column.tolist()}" for name, column in answer.items())
        return "\n".join([*columns, str(answer.index), str(answer.attrs)])
    if isinstance(answer, np.ndarray):
        return f"{answer.dtype} {answer.tolist()}"
    if hasattr(answer, "to_dict"):
        report = [answer.report()] if isinstance(answer, critval.Result) else []
        return "\n".join([str(answer), *report, *(f"{key}: {value}" for key, value in answer.to_dict().items())])
    return str(answer)


def _timed(ask: Callable[[], Any]) -> tuple[str, float]:
    began = time.process_time()
    try:
        answer = _text(ask())
    except critval.CritvalError as error:
        answer = f"{type(error).__name__}: {error}"
    return answer, time.process_time() - began


def record(section: str, path: Path) -> None:
    _watch_routes()
    found = {}
    for label, ask in SECTIONS[section]():
        assert label not in found, label
        _followed.clear()
        answer, seconds = _timed(ask)
        routes = sorted(_followed)
        if 0.02 < seconds < _TIMED_AGAIN:
            seconds = min(seconds, _timed(ask)[1])
        found[label] = {"answer": answer, "routes": routes, "seconds": seconds}
    path.write_text(json.dumps(found))


if __name__ == "__main__":
    record(sys.argv[1], Path(sys.argv[2]))
