"""What a loop of look-ups would redo: rules lately read from stored tables, and the law last counted."""

from __future__ import annotations

import threading
from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._laws.base import Law
from .._statistics.base import Case, Statistic
from .._statistics.methods import look_up
from .rule import Rule

_MOST = 4096
_PLAIN = (str, int, float, bool, Fraction, type(None))

# A law that takes more bytes is not kept.
_LARGEST_LAW = 5e7

#: Each rule is kept for as long as its table's file stays the same.
_rules: dict[Hashable, tuple[Hashable, Rule]] = {}


class _LastLaw(threading.local):
    """A law refines itself as it is used, so each thread has its own."""

    kept: tuple[Statistic, Case, Law] | None = None


_last = _LastLaw()


def law_of(statistic: Statistic, case: Case) -> Law:
    if _last.kept and _last.kept[:2] == (statistic, case):
        return _last.kept[2]
    _last.kept = None
    law, route, *_ = look_up(statistic, case)
    if route().memory <= _LARGEST_LAW:
        _last.kept = statistic, case, law
    return law


def key_of(sizes: Any, *others: Any) -> Hashable | None:
    """A call's arguments with their types, since 1 and True are equal but not read alike. None unless all are plain."""
    values = (*sizes, *others) if type(sizes) in (tuple, list) else (sizes, *others)
    types = tuple(map(type, values))
    return (len(others), values, types) if all(kind in _PLAIN for kind in types) else None


def _copy(rule: Rule) -> Rule:
    """The dictionary of parameters is all that a caller can change."""
    return replace(rule, parameters=dict(rule.parameters))


def stamp_of(name: str) -> Hashable | None:
    """What changes when a statistic's table is replaced, or another takes its place. None if it has no table."""
    from .._tables.shipped import stored_path

    path = stored_path(name)
    try:
        found = path and path.stat()
    except OSError:
        return None
    return found and (path, found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns)


def recall(key: Hashable | None) -> Rule | None:
    if (kept := _rules.get(key)) is None:
        return None
    stamp, rule = kept
    return _copy(rule) if stamp == stamp_of(rule.name) else None


def forget() -> None:
    _rules.clear()
    _last.kept = None


def keep(key: Hashable | None, stamp: Hashable | None, rule: Rule) -> None:
    """`stamp` is the file's from before it was read."""
    if key is None or stamp is None:
        return
    if len(_rules) >= _MOST:
        forget()
    _rules[key] = stamp, _copy(rule)
