"""Which data the user asked for, and where they are."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._designs.base import Design
from .._samples.observations import Options


@dataclass(frozen=True, kw_only=True)
class Request:
    """Which data the user asked for. Columns are given by heading or by position."""

    design: Design
    #: The test's own, by name.
    keywords: Mapping[str, Any] = field(default_factory=dict)
    #: The columns of values. With none, the obvious ones are read.
    columns: Sequence[str] = ()
    group: str | None = None
    groups: Sequence[str] | None = None
    block: str | None = None
    frequency: str | None = None
    #: The column of subgroups, in a study.
    by: str | None = None
    order: Sequence[str] | None = None
    all_rows: bool = False
    #: Whether the test is of a trend over the groups, so that their order matters.
    trend: bool = False

    @property
    def keys(self) -> tuple[str | None, ...]:
        """The columns that sort and weigh the rows."""
        return self.group, self.block, self.frequency, self.by

    @property
    def options(self) -> Options:
        return Options.of(self.keywords)

    def takes_words(self, samples: int) -> bool:
        design = self.design
        return design.takes_symbols(self.options) and not self.order and (samples == 1 or not design.sequential)

    def takes_rows(self, columns: int) -> bool:
        """Whether so many columns of a file are a table of counts."""
        is_table = self.design.crossable and bool(self.options.counts) and columns > 1
        return is_table or self.design.takes_rows(self.options)

    def takes_tallies(self, samples: int) -> bool:
        return samples == 1 and self.design.takes_tallies(self.options)


class Places(NamedTuple):
    values: list[int]
    group: int | None
    block: int | None
    frequency: int | None
    by: int | None = None
    #: Columns of words that were set aside as remarks, going by the first rows.
    remarks: Sequence[int] = ()

    @property
    def used(self) -> list[int]:
        keys = self.group, self.block, self.frequency, self.by
        return [*self.values, *(place for place in keys if place is not None)]
