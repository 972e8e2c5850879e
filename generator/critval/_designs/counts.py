"""Counts of outcomes: successes in trials, and observations in cells."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._common.inputs import count
from .._common.words import brief, first_few
from .._errors import CritvalError, LimitError
from .._samples.data import Data
from .._samples.symbols import label_of, outcome_of, written
from .base import Design, Example, Option, Sizes, Uniform, listed
from .one_sample import DISTRIBUTION

_MOST_CELLS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Trials(Design):
    """n trials, each a success or a failure. The statistic's parameter is the chance of success."""

    kind = "counts"

    @property
    def options(self) -> tuple[Option, ...]:
        return (Option("success", "the outcome that is a success", "LABEL"),)

    def takes_symbols(self, options: Mapping[str, Any]) -> bool:
        return True

    def successes(self, data: Data) -> tuple[int, int]:
        """The number of successes, and of trials."""
        given = data.options.get("success")
        named = None if given is None else str(given).strip()
        symbols = data.symbols(lambda kinds: named is None or kinds >= 2, named)
        distinct = symbols.distinct
        if named is None:
            chosen = [outcome_of(symbol) for symbol in distinct]
            if None in chosen:
                raise CritvalError(
                    "outcomes must be 0 and 1, or `success` must name one of them; "
                    f"the sample holds {first_few(distinct)}"
                )
        else:
            chosen = [symbol == label_of(named, fold=False) for symbol in distinct]
            if not any(chosen):
                chosen = [label_of(symbol) == label_of(named) for symbol in distinct]
            if sum(map(bool, chosen)) != 1 and len(distinct) > 1:
                raise CritvalError(f"success is {brief(given)}, but the sample holds {first_few(distinct)}")
        return int(symbols.counts[np.array(chosen, bool)].sum()), int(symbols.counts.sum())

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        outcomes = [int(uniform() < (1 + 2 * parameter) / 3) for _ in range(sizes[0])]
        return Example(f"Of {sizes[0]} trials, {sum(outcomes)} succeed.", [outcomes])


@dataclass(frozen=True, kw_only=True)
class Cells(Design):
    """n observations, each in one cell. The statistic's parameter is the number of cells."""

    kind = "counts"

    @property
    def options(self) -> tuple[Option, ...]:
        return (*DISTRIBUTION, Option("counts", "the column holds the cells' counts", takes="nothing"))

    def takes_symbols(self, options: Mapping[str, Any]) -> bool:
        return not (options.get("counts") or options.get("distribution"))

    def counts(self, data: Data) -> tuple[list[int], int]:
        """The counts of the occupied cells, at least, and the number of cells."""
        cells = data.parameter
        if cells is not None and cells > _MOST_CELLS:
            raise LimitError(f"cells is past the limit of {_MOST_CELLS:,}")
        if data.tallied and cells is None and data.options.get("distribution") is None:
            named = sum(written(key) is not None for key in data.samples[0])
            counts = data.symbols(lambda kinds: kinds == named).counts
            if len(counts) < 2:
                raise CritvalError("tallies must give each of two or more cells, or go with cells")
            data.notes.append(f"The {len(counts):,} values that are tallied are taken as all the cells.")
            return counts.tolist(), len(counts)
        if data.options.get("counts") and not data.tallied:
            data.count_samples(1)
            given = [count(value, "each count", 0) for value in data.numbers()[0].floats.tolist()]
            if len(given) < 2 or not 0 < sum(given) <= 10**12 or cells not in (None, len(given)):
                raise CritvalError("counts must give each of two or more cells, with a total from 1 to 10¹²")
            return given, len(given)
        if cells is None:
            raise CritvalError(
                f"{data.name} needs cells, the number of equally likely cells, unless the values are counts"
            )
        if data.options.get("distribution") is not None:
            data.count_samples(1)
            ((numbers, weights),) = data.tallies()
            chances = data.distribution().cdf(data.measurements(numbers))
            counts = np.bincount(np.minimum((chances * cells).astype(int), cells - 1), weights).astype(np.int64)
            return counts[counts > 0].tolist(), cells
        counts = data.symbols(lambda kinds: kinds == cells).counts
        if len(counts) > cells:
            raise CritvalError(
                f"the sample has {len(counts):,} distinct values for {cells} cells; measurements need a distribution"
            )
        if not data.tallied:
            data.notes.append("Each value is read as the name of a cell, not as a count.")
        return counts.tolist(), cells

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        cells = [int(uniform() ** 2 * parameter) for _ in range(sizes[0])]
        counts = [cells.count(cell) for cell in range(parameter)]
        return Example(f"The counts are {listed(counts)}.", [counts], {"counts": True})
