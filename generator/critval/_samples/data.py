"""What a caller gave, as numbers or symbols, with a record of what was dropped or tied."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import TWO_SIDED, exact
from .._common.words import counted, either
from .._errors import CritvalError
from .distributions import Hypothesised, hypothesised
from .numbers import Numbers, is_missing, items, on_one_grid
from .pooled import Pooled


def label_of(item: Any) -> Hashable:
    """A symbol, with letter case, outer spaces and the spelling of a number set aside."""
    if isinstance(item, (bool, np.bool_)):
        return int(item)
    try:
        return exact(item, "a symbol")
    except CritvalError:
        return str(item).strip().casefold()


@dataclass
class Data:
    name: str
    samples: Sequence[Any]
    options: Mapping[str, Any] = field(default_factory=dict)
    parameter: Any = None
    alternative: str = TWO_SIDED
    method: str = "auto"
    dropped: int = 0
    tied: int = 0
    notes: list[str] = field(default_factory=list)

    def count_samples(self, *allowed: int) -> int:
        if len(self.samples) not in allowed:
            wanted = "1 sample" if allowed == (1,) else f"{either(allowed)} samples"
            raise CritvalError(f"{self.name} takes {wanted}, not {len(self.samples)}")
        return len(self.samples)

    def _what(self, index: int) -> str:
        return "the sample" if len(self.samples) == 1 else f"sample {index + 1}"

    def drop(self, number: int, noun: str, why: str = "") -> None:
        if number:
            self.dropped += int(number)
            self.notes.append(f"Dropped {counted(int(number), noun)}{why}.")

    def _read(self) -> list[Numbers]:
        return [Numbers.read(sample, self._what(index)) for index, sample in enumerate(self.samples)]

    def numbers(self) -> list[Numbers]:
        """Each sample without its missing values."""
        samples = self._read()
        present = [~np.isnan(sample.floats) for sample in samples]
        self.drop(sum((~keep).sum() for keep in present), "missing value")
        for index, keep in enumerate(present):
            if not keep.any():
                raise CritvalError(f"{self._what(index)} has no observations")
        return [sample.kept(keep) for sample, keep in zip(samples, present, strict=True)]

    def matched(self, unit: str = "pair") -> list[Numbers]:
        """Samples whose values go together place by place, without any `unit` that has a value missing."""
        samples = self._read()
        lengths = [len(sample.floats) for sample in samples]
        if len(set(lengths)) > 1:
            kind = "paired samples" if unit == "pair" else f"samples in {unit}s"
            raise CritvalError(f"{kind} must be of equal length, not {either(lengths, 'and')}")
        complete = np.logical_and.reduce([~np.isnan(sample.floats) for sample in samples])
        if len(samples) == 1:
            self.drop((~complete).sum(), "missing value")
        else:
            self.drop((~complete).sum(), unit, " with a missing value")
        if not complete.any():
            raise CritvalError(f"{self._what(0)} has no complete observations")
        return [sample.kept(complete) for sample in samples]

    def on_one_grid(self) -> tuple[list[NDArray[Any]], int]:
        return on_one_grid(self.numbers())

    def note_ties(self, pooled: Pooled, treatment: str = "the null distribution is conditional on the ties") -> None:
        self.tied = int(pooled.counts[pooled.counts > 1].sum())
        if self.tied:
            self.notes.append(f"{self.tied:,} observations are tied; {treatment}.")

    def distribution(self) -> Hypothesised:
        return hypothesised(self.options.get("distribution"), self.options.get("args"))

    def symbols(self) -> tuple[list[Hashable], NDArray[np.int64]]:
        """The distinct symbols of one sequence, in order of appearance, and which of them each item is."""
        self.count_samples(1)
        sample = list(self.samples[0]) if isinstance(self.samples[0], str) else self.samples[0]
        written = items(sample, "the sample").astype(str).tolist()
        labels = {text: label_of(text) for text in dict.fromkeys(written) if not is_missing(text) and text != "None"}
        places = {label: place for place, label in enumerate(dict.fromkeys(labels.values()))}
        codes = np.array([places[labels[text]] for text in written if text in labels], np.int64)
        self.drop(len(written) - len(codes), "missing value")
        if not len(codes):
            raise CritvalError("the sample has no observations")
        return list(places), codes
