"""One sample of measurements, to be compared with a distribution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._samples.distributions import atoms_and_sample
from .._samples.observations import Observations, Reader
from .._samples.pooled import Pooled
from .base import Design, Example, Option, SizeRows, Sizes, Uniform, listed
from .working import Working

DISTRIBUTION = (
    Option("distribution", "a distribution of scipy.stats, such as norm; or a discrete one as 0=0.2,1=0.8", "D"),
    Option("args", "the distribution's parameters, in SciPy's order", "X", "values"),
)
_MOST_STEPS = 60


def _in_order(values: NDArray[np.float64]) -> Working:
    return Working.of("Put the values in order.", len(values), [("i", range(1, len(values) + 1)), ("value", values)])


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

    def arrange(self, reader: Reader) -> Any:
        reader.count_samples(1)
        values = np.sort(reader.measurements(reader.numbers()[0]))
        reader.note_ties(
            Pooled([values]), "the test assumes a continuous distribution, so coarse rounding can make it reject"
        )
        return values

    def ascending(self, data: Observations) -> NDArray[np.float64]:
        return data.arranged

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        return _in_order(self.ascending(data))

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        top = max(100, 2 * sizes[0])
        values = sorted(sorted(range(1, top), key=lambda value: uniform() * value**0.6)[: sizes[0]])
        if not self.specified:
            return Example(f"The sample is {listed(values)}.", [values])
        question = f"Is {listed(values)} a uniform sample between 0 and {top}?"
        return Example(question, [values], {"distribution": "uniform", "args": (0, top)})


@dataclass(frozen=True, kw_only=True)
class DiscreteSample(OneSample):
    def arrange(self, reader: Reader) -> Any:
        return atoms_and_sample(reader)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        return _in_order(np.sort(data.listed()[0].floats + data.unit.origin))
