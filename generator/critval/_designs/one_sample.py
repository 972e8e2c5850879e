"""One sample of measurements, to be compared with a distribution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._samples.data import Data
from .._samples.pooled import Pooled
from .base import Design, Example, Option, SizeRows, Sizes, Uniform, listed
from .working import Working

DISTRIBUTION = (
    Option("distribution", "a distribution of scipy.stats, such as norm; or a discrete one as 0=0.2,1=0.8", "D"),
    Option("args", "the distribution's parameters, in SciPy's order", "X", "values"),
)
_MOST_STEPS = 60


@dataclass(frozen=True, kw_only=True)
class OneSample(Design):
    kind = "one sample"

    #: Whether the caller names the distribution.
    specified: bool = False
    #: Whether a table holds every n to 30 and then ever wider steps.
    stepped: bool = False

    def grids(self, largest: int) -> list[SizeRows]:
        if not self.stepped:
            return super().grids(largest)
        steps = [*range(self.smallest, 30), *range(30, 50, 5), *range(50, 100, 10), *range(100, largest, 100), largest]
        return [np.array(sorted({n for n in steps if self.smallest <= n <= largest}), np.int64).reshape(-1, 1)]

    def cells(self, largest: int) -> int:
        return _MOST_STEPS if self.stepped else largest

    @property
    def options(self) -> tuple[Option, ...]:
        return DISTRIBUTION if self.specified else ()

    def ascending(self, data: Data) -> NDArray[np.float64]:
        data.count_samples(1)
        values = np.sort(data.measurements(data.numbers()[0]))
        data.note_ties(
            Pooled([values]), "the test assumes a continuous distribution, so coarse rounding can make it reject"
        )
        return values

    def working(self, data: Data, names: Sequence[str]) -> Working:
        values = self.ascending(data)
        columns: list[tuple[str, Any]] = [("i", range(1, len(values) + 1)), ("value", values)]
        return Working.of("Put the values in order.", len(values), columns)

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        top = max(100, 2 * sizes[0])
        values = sorted(sorted(range(1, top), key=lambda value: uniform() * value**0.6)[: sizes[0]])
        if not self.specified:
            return Example(f"The sample is {listed(values)}.", [values])
        question = f"Is {listed(values)} a uniform sample between 0 and {top}?"
        return Example(question, [values], {"distribution": "uniform", "args": (0, top)})
