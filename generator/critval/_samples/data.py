"""What a caller gave for a test, before any of it is read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from .._common.inputs import TWO_SIDED, Written


@dataclass(frozen=True)
class Options:
    """The options of `run_test`, as they were written, or None. Each is checked by the design that takes it."""

    mu: object = None
    digits: Written | None = None
    zeros: str | None = None
    success: object = None
    counts: bool | None = None
    two_sided: str | None = None
    cells: object = None
    probabilities: Any = None
    distribution: Any = None
    args: Sequence[float] | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Options:
        return cls(*(keywords.get(option.name) for option in fields(cls)))


class Data(NamedTuple):
    #: What messages call the test.
    name: str
    samples: Sequence[Any]
    options: Options = Options()
    parameter: Any = None
    alternative: str = TWO_SIDED
    #: The samples' names, where they have them.
    names: Sequence[str] = ()
