"""Observations in the order in which they came."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.words import brief, first_few
from .._errors import CritvalError
from .._samples.data import Data
from .two_samples import TwoSamples


@dataclass(frozen=True, kw_only=True)
class TwoKinds(TwoSamples):
    """A sequence of m items of one kind and n of another. Two samples in order of size are such a sequence."""

    kind = "sequence"
    samples = (1, 2)
    sequential = True

    def takes_symbols(self, options: Mapping[str, Any]) -> bool:
        return True

    def kinds(self, data: Data) -> NDArray[np.bool_]:
        """A sequence of two symbols, or of numbers about their median: True for the first kind."""
        symbols, codes = data.symbols()
        if len(symbols) == 2:
            data.notes.append(f"The first kind is {brief(symbols[0])} and the second {brief(symbols[1])}.")
            return codes == 0
        numbers = [symbol for symbol in symbols if isinstance(symbol, Fraction)]
        if len(symbols) == 1 or len(numbers) < len(symbols):
            raise CritvalError(f"a sequence must hold two symbols, or numbers; this one holds {first_few(symbols)}")
        ranks = np.argsort(sorted(range(len(numbers)), key=lambda k: (float(numbers[k]), numbers[k])))[codes]
        median = np.median(ranks)
        data.drop((ranks == median).sum(), "value", " equal to the median")
        above = ranks[ranks != median] > median
        if above.all() or not above.any():
            raise CritvalError("the sequence has no values on one side of its median")
        data.notes.append("The first kind is above the median and the second below it.")
        return above
