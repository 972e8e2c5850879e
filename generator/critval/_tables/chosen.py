"""Sizes that a caller chooses, in place of every size up to a largest."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .._common.inputs import count, several
from .._common.words import brief
from .._designs.base import Design, SizeRows, Sizes
from .._designs.independent import Groups
from .._errors import CritvalError, LimitError
from .._statistics.base import Statistic
from .._statistics.request import read_sizes

MOST_CASES = 1_000_000


class SizeFlags(NamedTuple):
    """What the command was given: the text of each `--sizes`, and the sizes of each `--case`."""

    lists: Sequence[str]
    cases: Sequence[Sequence[str]]


def _check_count(cases: int) -> None:
    if cases > MOST_CASES:
        raise LimitError(f"the limit is {MOST_CASES:,} chosen cases; choose fewer, or give a largest size")


def size_list(text: str) -> list[int]:
    """The values of a list such as `5:50:5,60,80`, ascending."""
    values: set[int] = set()
    for item in re.split(r"\s*,\s*|\s+", re.sub(r"\s*:\s*", ":", text.strip())):
        if not re.fullmatch(r"(0|[1-9]\d*)(:\d+){0,2}", item):  # So 1,001 is not taken for 1 and 1.
            raise CritvalError(f"--sizes takes whole numbers and FIRST:LAST[:STEP], as 5:50:5,60,80, not {brief(text)}")
        first, *rest = (count(part, "a size", 0) for part in item.split(":"))
        last, step = rest[0] if rest else first, count(rest[1], "a step") if rest[1:] else 1
        if last < first:
            raise CritvalError(f"the range {brief(item)} runs backwards; write FIRST:LAST[:STEP]")
        _check_count(len(values) + (last - first) // step + 1)
        values.update(range(first, last + 1, step))
    return sorted(values)


def _each_size(design: Design, values: list[int]) -> list[list[list[int]]]:
    """One list serves every size. With more groups than the fewest, it goes as far as tables of so many do."""
    if not isinstance(design, Groups):
        return [[values] * len(design.sizes)]
    fewest = min(design.reach)
    return [[[size for size in values if k == fewest or size <= most]] * k for k, most in design.reach.items()]


def _product(statistic: Statistic, texts: Sequence[str]) -> Iterator[Sizes]:
    """Without the sizes at which the statistic is not defined, unless there are no others."""
    design, lists = statistic.design, list(map(size_list, texts))
    if len(lists) > 1 and design.sizes and len(lists) != len(design.sizes):
        each = f", or once for each of {', '.join(design.names)}" if design.sizes[1:] else ", with commas in it"
        raise CritvalError(f"give {statistic.name} --sizes once{each}, not {len(lists)} times")
    shapes = _each_size(design, lists[0]) if len(lists) == 1 else [lists]
    _check_count(sum(math.prod(map(len, shape)) for shape in shapes))
    refusal, found = None, False
    for sizes in (sizes for shape in shapes for sizes in product(*shape)):
        try:
            yield read_sizes(statistic, sizes)
            found = True
        except LimitError:
            raise
        except CritvalError as error:
            refusal = error
    if refusal and not found:
        raise refusal


def _cases(statistic: Statistic, cases: Any) -> set[Sizes]:
    found: set[Sizes] = set()
    if isinstance(cases, SizeFlags):
        found.update(_product(statistic, cases.lists) if cases.lists else ())
        cases = cases.cases
    elif hasattr(cases, "to_numpy"):  # A data frame would give its column names.
        cases = cases.to_numpy()
    for number, sizes in enumerate(cases if isinstance(cases, Iterator) else several(cases), 1):
        _check_count(number)
        found.add(read_sizes(statistic, sizes))
    if not found:
        raise CritvalError("a table needs at least one case")
    return found


def _axes(design: Design, given: set[Sizes], held: set[Sizes]) -> list[list[int]] | None:
    if (len(given) == 1 and design.matrix) or len(set(map(len, given))) > 1:
        return None
    own = [sorted(set(values)) for values in zip(*given, strict=True)]
    shared = [sorted({size for sizes in given for size in sizes})] * len(own)
    for axes in own, shared:
        if math.prod(map(len, axes)) <= MOST_CASES and all(design.ordered(sizes) in held for sizes in product(*axes)):
            return axes
    return None


class ChosenSizes(NamedTuple):
    #: The cases in a table's order, in as many parts as `Design.grids` would have.
    grids: list[SizeRows]
    #: If the cases are a product, the values of each size.
    axes: list[list[int]] | None

    @classmethod
    def read(cls, statistic: Statistic, cases: Any, max_size: Any) -> ChosenSizes | None:
        if cases is None or isinstance(cases, ChosenSizes):
            return cases
        if max_size is not None:
            raise CritvalError("give a largest size or chosen sizes, not both")
        return cls.of(statistic.design, _cases(statistic, cases))

    @classmethod
    def of(cls, design: Design, cases: Iterable[Sizes]) -> ChosenSizes:
        given, parts = set(cases), dict[tuple[int, str], list[Sizes]]()
        held = set(map(design.ordered, given))
        for sizes in sorted(held, key=lambda sizes: (len(sizes), sizes)):
            parts.setdefault((len(sizes), design.part(sizes)), []).append(sizes)
        return cls([np.array(rows, np.int64) for rows in parts.values()], _axes(design, given, held))

    @property
    def cells(self) -> int:
        return sum(map(len, self.grids))

    @property
    def largest(self) -> int:
        return max(int(rows.max()) for rows in self.grids)

    def smallest(self, design: Design, most: int) -> ChosenSizes:
        """At most so many of the cases. What is left of a product is a product."""
        if self.cells <= most:
            return self
        if self.axes and design.matrix:
            cases = product(*(values[: math.isqrt(most)] for values in self.axes))
            return self.of(design, cases)
        return self.of(design, sorted((tuple(row) for rows in self.grids for row in rows.tolist()), key=max)[:most])
