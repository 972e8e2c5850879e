"""Two measurements on each of n subjects: their differences, or how they go together."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from .._common.inputs import choice, exact
from .._common.words import counted
from .._errors import CritvalError
from .._samples.data import Data
from .._samples.numbers import Numbers, comparable, on_one_grid
from .._samples.pooled import Pooled
from .base import Design, Example, Option, Size, Sizes, Uniform, listed


@dataclass(frozen=True, kw_only=True)
class Differences(Design):
    """The differences within pairs; or one sample, less its hypothesised median."""

    kind = "pairs"
    samples = (1, 2)
    matched = True

    @property
    def options(self) -> tuple[Option, ...]:
        return (
            Option("mu", "the hypothesised median (default 0)"),
            Option("zeros", "drop (default) zero differences, or rank them first with pratt"),
        )

    def centred(self, data: Data) -> tuple[NDArray[Any], int]:
        """One sample, or the differences of two paired ones, less `mu`: integers over a denominator."""
        data.count_samples(1, 2)
        mu = exact(data.options.get("mu", 0), "mu")
        (centre, first, *second), denominator = on_one_grid([Numbers.read([mu], "mu"), *data.matched()])
        return first - (second[0] if second else 0) - centre, denominator

    def differences(self, data: Data, *, ranked: bool) -> tuple[NDArray[Any], int]:
        """The non-zero differences, and how many zeros rank below them."""
        pratt = choice(data.options.get("zeros", "drop"), "zeros", ("drop", "pratt"), {"wilcox": "drop"}) == "pratt"
        differences, _ = self.centred(data)
        kept = differences[differences != 0]
        zeros = len(differences) - len(kept)
        if not len(kept):
            raise CritvalError("every difference is zero, so there is nothing to test")
        if not (pratt and ranked):
            data.drop(zeros, "zero difference")
            return kept, 0
        if zeros:
            data.notes.append(
                f"Ranked {counted(zeros, 'zero difference')}, then left out their ranks (Pratt's method)."
            )
        return kept, zeros

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        signed = [(2 * place + 1 + int(2 * uniform())) * (1 if uniform() < 0.8 else -1) for place in range(sizes[0])]
        return Example(f"The differences are {listed(signed)}.", [signed])


@dataclass(frozen=True, kw_only=True)
class Pairs(Design):
    """Two variables, each ranked by itself."""

    kind = "pairs"
    samples = (2, 2)
    matched = True
    one_scale = False
    sizes = (Size("n", "Pairs"),)

    smallest: int = 2

    def ranked(self, data: Data) -> tuple[Pooled, Pooled]:
        data.count_samples(2)
        x, y = (Pooled(comparable([variable])) for variable in data.matched())
        self.check(data.name, x.sizes)
        return x, y

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        (n,) = sizes
        x, values = ([start + 3 * place + int(3 * uniform()) for place in range(n)] for start in (10, 40))
        y = [values[place] for place in sorted(range(n), key=lambda place: place + 0.7 * n * uniform())]
        return Example(f"The values of x are {listed(x)}, and those of y, in the same order, {listed(y)}.", [x, y])
