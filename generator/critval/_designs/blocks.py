"""k treatments, each tried once in each of b blocks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.words import either
from .._errors import CritvalError, LimitError
from .._samples.numbers import Numbers, comparable
from .._samples.observations import Observations, Options, Reader
from .._samples.outcomes import MISSING, outcomes_of
from .base import DIGITS, Compared, Design, Example, Option, Size, SizeRows, Sizes, Uniform, listed
from .counts import SUCCESS
from .independent import MOST_GROUPS
from .working import Working, added, half, indexed

# ---- k treatments, each measured once in each of b blocks


def _within_blocks(samples: Sequence[Numbers]) -> NDArray[np.int64]:
    values = np.column_stack(comparable(samples))
    doubled = np.ones(values.shape, np.int64)
    for other in values.T:
        doubled += other[:, None] < values
        doubled += other[:, None] <= values
    return doubled


@dataclass(frozen=True, kw_only=True)
class Blocks(Design):
    """A table's largest size is its number of blocks."""

    kind = "blocks"
    samples = (2, MOST_GROUPS)
    matched = True
    sizes = (Size("k", "Treatments"), Size("b", "Blocks"))

    #: The most blocks in a table, by the number of treatments.
    reach: Mapping[int, int] = field(hash=False)

    def check(self, test: str, sizes: Sizes) -> None:
        if sizes[0] > MOST_GROUPS:
            raise LimitError(f"{sizes[0]:,} treatments are past the limit: {test} takes from 2 to {MOST_GROUPS:,}")
        if sizes[0] < 2:
            raise CritvalError(f"{test} takes from 2 to {MOST_GROUPS:,} treatments, not {sizes[0]:,}")

    def scaled(self, sizes: Sizes, share: Fraction) -> Sizes:
        return sizes[0], *super().scaled(sizes[1:], share)

    def grids(self, largest: int) -> list[SizeRows]:
        return [
            np.array([(k, b) for b in range(self.smallest, min(largest, most) + 1)], np.int64).reshape(-1, 2)
            for k, most in self.reach.items()
        ]

    def cells(self, largest: int) -> int:
        return sum(min(largest, most) for most in self.reach.values())

    def part(self, sizes: Sizes) -> str:
        return f"{sizes[0]} treatments"

    @property
    def options(self) -> tuple[Option, ...]:
        return (DIGITS,)

    def compared(self, data: Observations) -> Compared:
        doubled = self.ranked(data)
        b, k = doubled.shape
        sums = [Fraction(total, 2) for total in doubled.sum(axis=0).tolist()]
        squares = Fraction(sum(((doubled - k - 1) ** 2).sum(axis=1).tolist()), 4)
        return Compared(self._complete(data, doubled), (b,) * k, sums, squares / (b * (k - 1)))

    def _complete(self, data: Observations, doubled: NDArray[np.int64]) -> list[NDArray[Any]]:
        """Each treatment's values in the blocks that were ranked."""
        return [sample.as_written() for sample in data.to_digits()]

    def arrange(self, reader: Reader) -> NDArray[np.int64]:
        self.check(reader.name, (len(reader.samples), 1))
        return _within_blocks(reader.rounded(reader.matched("block")))

    def ranked(self, data: Observations) -> NDArray[np.int64]:
        """Twice each value's mid-rank within its block: a row for each block, a column for each treatment."""
        return _within_blocks(data.to_digits()) if data.arranged is None else data.arranged

    def rank_sums(self, data: Observations) -> list[Fraction]:
        return list(map(half, self.ranked(data).sum(axis=0)))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        doubled, samples = self.ranked(data), data.to_digits()
        b, k = doubled.shape
        columns: list[tuple[str, Any]] = [("block", range(1, b + 1))]
        sums = []
        for place, (name, sample, ranks) in enumerate(zip(names, samples, doubled.T, strict=True), 1):
            columns += [(name, sample.floats), ("rank", map(half, ranks))]
            sums.append(added(f"For {name}, {indexed('R', place)}", map(half, ranks), half(ranks.sum())))
        return Working.of(f"Rank the k = {k} values within each of the b = {b} blocks.", b, columns).then(*sums)

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        k, b = sizes
        blocks = []
        for _ in range(b):
            start = 10 + int(20 * uniform())
            values = [start + 3 * place + int(3 * uniform()) for place in range(k)]
            blocks.append([values[place] for place in sorted(range(k), key=lambda place: place + k * uniform())])
        text = f"The blocks are {either((f'({listed(block)})' for block in blocks), 'and')}."
        return Example(text, list(zip(*blocks, strict=True)))


# ---- k treatments, each of which succeeds or fails once in each of b blocks


@dataclass(frozen=True, kw_only=True)
class OutcomesInBlocks(Blocks):
    @property
    def options(self) -> tuple[Option, ...]:
        return (SUCCESS,)

    def takes_symbols(self, options: Options) -> bool:
        return True

    def _complete(self, data: Observations, doubled: NDArray[np.int64]) -> list[NDArray[Any]]:
        """1 for a success and 0 for a failure. A block of successes alone gives zeros, which changes no paired test."""
        return list((doubled.shape[1] + 1 < doubled.T).astype(np.int64))

    def arrange(self, reader: Reader) -> NDArray[np.int64]:
        """Twice the mid-ranks within each block, with the successes above the failures."""
        k = len(reader.samples)
        self.check(reader.name, (k, 1))
        reader.refuse_tallies("which values form a block")
        samples = reader.items()
        reader.match([len(sample.present) for sample in samples], "block")
        outcomes = np.column_stack(outcomes_of(reader, samples))
        complete = (outcomes != MISSING).all(axis=1)
        reader.drop(int((~complete).sum()), "block", " with a missing value")
        if not complete.any():
            raise CritvalError("there are no complete blocks")
        outcomes = outcomes[complete]
        reader.outcomes = [(successes, len(outcomes)) for successes in outcomes.sum(axis=0).tolist()]
        return k * outcomes + (k + 1 - outcomes.sum(axis=1, keepdims=True))

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        k, b = sizes
        blocks = [[int(uniform() < (place + 0.5) / k) for place in range(k)] for _ in range(b)]
        text = f"With 1 for a success, the blocks are {either((f'({listed(block)})' for block in blocks), 'and')}."
        return Example(text, list(zip(*blocks, strict=True)))
