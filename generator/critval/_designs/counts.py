"""Counts of outcomes: successes in trials, and observations in cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import count
from .._common.words import brief, first_few
from .._errors import CritvalError, LimitError
from .._samples.data import Data, label_of
from .base import Design, Example, Option, Sizes, Uniform, listed
from .one_sample import DISTRIBUTION

_MOST_CELLS = 1_000_000
_SUCCESS: dict[Hashable, bool] = {1: True, "true": True, "yes": True, "success": True}
_SUCCESS |= {0: False, "false": False, "no": False, "failure": False}


@dataclass(frozen=True, kw_only=True)
class Trials(Design):
    """n trials, each a success or a failure. The statistic's parameter is the chance of success."""

    kind = "counts"

    @property
    def options(self) -> tuple[Option, ...]:
        return (Option("success", "the outcome that is a success", "LABEL"),)

    def takes_symbols(self, options: Mapping[str, Any]) -> bool:
        return True

    def successes(self, data: Data) -> NDArray[np.bool_]:
        symbols, codes = data.symbols()
        if data.options.get("success") is None:
            if not all(symbol in _SUCCESS for symbol in symbols):
                raise CritvalError(
                    "outcomes must be 0 and 1, or `success` must name one of them; "
                    f"the sample holds {first_few(symbols)}"
                )
            return np.array([_SUCCESS[symbol] for symbol in symbols])[codes]
        success = label_of(str(data.options["success"]))
        if success not in symbols and len(symbols) > 1:
            raise CritvalError(
                f"success is {brief(data.options['success'])}, but the sample holds {first_few(symbols)}"
            )
        return np.array([symbol == success for symbol in symbols])[codes]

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
        if data.options.get("counts"):
            data.count_samples(1)
            counts = [count(value, "each count", 0) for value in data.numbers()[0].floats.tolist()]
            if len(counts) < 2 or not 0 < sum(counts) <= 10**12 or cells not in (None, len(counts)):
                raise CritvalError("counts must give each of two or more cells, with a total from 1 to 10¹²")
            return counts, len(counts)
        if cells is None:
            raise CritvalError(
                f"{data.name} needs cells, the number of equally likely cells, unless the values are counts"
            )
        if data.options.get("distribution") is not None:
            data.count_samples(1)
            codes = np.minimum((data.distribution().cdf(data.numbers()[0].floats) * cells).astype(int), cells - 1)
            return list(Counter(codes.tolist()).values()), cells
        symbols, codes = data.symbols()
        if len(symbols) > cells:
            raise CritvalError(
                f"the sample has {len(symbols):,} distinct values for {cells} cells; measurements need a distribution"
            )
        data.notes.append("Each value is read as the name of a cell, not as a count.")
        return np.bincount(codes).tolist(), cells

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        cells = [int(uniform() ** 2 * parameter) for _ in range(sizes[0])]
        counts = [cells.count(cell) for cell in range(parameter)]
        return Example(f"The counts are {listed(counts)}.", [counts], {"counts": True})
