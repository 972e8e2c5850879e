"""What a caller gave, read in the form that a statistic asks for, with a record of what was dropped or tied."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import CritvalError, LimitError
from .._inputs import TWO_SIDED, brief, choice, count, either, exact
from .distributions import Hypothesised, hypothesised
from .numbers import Numbers, comparable, is_missing, items, on_one_grid
from .pooled import Pooled

_MOST_GROUPS, _MOST_CELLS = 1000, 1_000_000
_SUCCESS: dict[Hashable, bool] = {1: True, "true": True, "yes": True, "success": True}
_SUCCESS |= {0: False, "false": False, "no": False, "failure": False}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _label(item: Any) -> Hashable:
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
            plural = "s" * (allowed != (1,))
            raise CritvalError(f"{self.name} takes {either(allowed)} sample{plural}, not {len(self.samples)}")
        return len(self.samples)

    def _what(self, index: int) -> str:
        return "the sample" if len(self.samples) == 1 else f"sample {index + 1}"

    def _drop(self, number: int, noun: str, why: str = "") -> None:
        if number:
            self.dropped += int(number)
            self.notes.append(f"Dropped {counted(int(number), noun)}{why}.")

    def numbers(self, paired: bool = False) -> list[Numbers]:
        samples = [Numbers.read(sample, self._what(index)) for index, sample in enumerate(self.samples)]
        present = [~np.isnan(sample.floats) for sample in samples]
        if paired and len(samples) == 2:
            if len(present[0]) != len(present[1]):
                raise CritvalError(
                    f"paired samples must be of equal length, not {len(present[0])} and {len(present[1])}"
                )
            present = [present[0] & present[1]] * 2
            self._drop((~present[0]).sum(), "pair", " with a missing value")
        else:
            self._drop(sum((~keep).sum() for keep in present), "missing value")
        for index, keep in enumerate(present):
            if not keep.any():
                raise CritvalError(f"{self._what(index)} has no {'complete ' * paired}observations")
        return [sample.kept(keep) for sample, keep in zip(samples, present, strict=True)]

    def on_one_grid(self) -> tuple[list[NDArray[Any]], int]:
        return on_one_grid(self.numbers())

    def note_ties(self, pooled: Pooled, treatment: str = "the null distribution is conditional on the ties") -> None:
        self.tied = int(pooled.counts[pooled.counts > 1].sum())
        if self.tied:
            self.notes.append(f"{self.tied:,} observations are tied; {treatment}.")

    def pooled(self, *, broken: bool = False, groups: bool = False) -> Pooled:
        """Two samples, or any number of `groups`, ranked together. Ties are conditioned on unless `broken`."""
        if not groups:
            self.count_samples(2)
        elif not 2 <= len(self.samples) <= _MOST_GROUPS:
            raise CritvalError(f"{self.name} takes from 2 to {_MOST_GROUPS:,} samples, not {len(self.samples)}")
        pooled = Pooled(comparable(self.numbers()))
        if not broken:
            self.note_ties(pooled)
        elif np.minimum(*pooled.tallies).any():
            self.note_ties(pooled, "ties between the samples are broken in the way least favourable to rejection")
        else:
            self.note_ties(pooled, "no tie is between the samples, so none matters")
        return pooled

    def centred(self) -> tuple[NDArray[Any], int]:
        """One sample, or the differences of two paired ones, less `mu`: integers over a denominator."""
        self.count_samples(1, 2)
        mu = exact(self.options.get("mu", 0), "mu")
        (centre, first, *second), denominator = on_one_grid([Numbers.read([mu], "mu"), *self.numbers(paired=True)])
        return first - (second[0] if second else 0) - centre, denominator

    def differences(self, *, ranked: bool) -> tuple[NDArray[Any], int]:
        """The non-zero differences, and how many zeros rank below them."""
        pratt = choice(self.options.get("zeros", "drop"), "zeros", ("drop", "pratt"), {"wilcox": "drop"}) == "pratt"
        differences, _ = self.centred()
        kept = differences[differences != 0]
        zeros = len(differences) - len(kept)
        if not len(kept):
            raise CritvalError("every difference is zero, so there is nothing to test")
        if not (pratt and ranked):
            self._drop(zeros, "zero difference")
            return kept, 0
        if zeros:
            self.notes.append(
                f"Ranked {counted(zeros, 'zero difference')}, then left out their ranks (Pratt's method)."
            )
        return kept, zeros

    def continuous(self) -> NDArray[np.float64]:
        """One sample, ascending."""
        self.count_samples(1)
        values = np.sort(self.numbers()[0].floats)
        self.note_ties(
            Pooled([values]), "the test assumes a continuous distribution, so coarse rounding can make it reject"
        )
        return values

    def distribution(self) -> Hypothesised:
        return hypothesised(self.options.get("distribution"), self.options.get("args"))

    def _symbols(self) -> tuple[list[Hashable], NDArray[np.int64]]:
        """The distinct symbols of one sequence, in order of appearance, and which of them each item is."""
        self.count_samples(1)
        sample = list(self.samples[0]) if isinstance(self.samples[0], str) else self.samples[0]
        written = items(sample, "the sample").astype(str).tolist()
        labels = {text: _label(text) for text in dict.fromkeys(written) if not is_missing(text) and text != "None"}
        places = {label: place for place, label in enumerate(dict.fromkeys(labels.values()))}
        codes = np.array([places[labels[text]] for text in written if text in labels], np.int64)
        self._drop(len(written) - len(codes), "missing value")
        if not len(codes):
            raise CritvalError("the sample has no observations")
        return list(places), codes

    def two_kinds(self) -> NDArray[np.bool_]:
        """A sequence of two symbols, or of numbers about their median: True for the first kind."""
        symbols, codes = self._symbols()
        if len(symbols) == 2:
            self.notes.append(f"The first kind is {brief(symbols[0])} and the second {brief(symbols[1])}.")
            return codes == 0
        numbers = [symbol for symbol in symbols if isinstance(symbol, Fraction)]
        if len(symbols) == 1 or len(numbers) < len(symbols):
            shown = ", ".join(map(brief, symbols[:4])) + ", ..." * (len(symbols) > 4)
            raise CritvalError(f"a sequence must hold two symbols, or numbers; this one holds {shown}")
        ranks = np.argsort(sorted(range(len(numbers)), key=lambda k: (float(numbers[k]), numbers[k])))[codes]
        median = np.median(ranks)
        self._drop((ranks == median).sum(), "value", " equal to the median")
        above = ranks[ranks != median] > median
        if above.all() or not above.any():
            raise CritvalError("the sequence has no values on one side of its median")
        self.notes.append("The first kind is above the median and the second below it.")
        return above

    def successes(self) -> NDArray[np.bool_]:
        symbols, codes = self._symbols()
        shown = ", ".join(map(brief, symbols[:4]))
        if self.options.get("success") is None:
            if not all(symbol in _SUCCESS for symbol in symbols):
                raise CritvalError(
                    f"outcomes must be 0 and 1, or `success` must name one of them; the sample holds {shown}"
                )
            return np.array([_SUCCESS[symbol] for symbol in symbols])[codes]
        success = _label(str(self.options["success"]))
        if success not in symbols and len(symbols) > 1:
            raise CritvalError(f"success is {brief(self.options['success'])}, but the sample holds {shown}")
        return np.array([symbol == success for symbol in symbols])[codes]

    def cell_counts(self) -> tuple[list[int], int]:
        """The counts of the occupied cells, at least, and the number of cells."""
        cells = self.parameter
        if cells is not None and cells > _MOST_CELLS:
            raise LimitError(f"cells is past the limit of {_MOST_CELLS:,}")
        if self.options.get("counts"):
            self.count_samples(1)
            counts = [count(value, "each count", 0) for value in self.numbers()[0].floats.tolist()]
            if len(counts) < 2 or not 0 < sum(counts) <= 10**12 or cells not in (None, len(counts)):
                raise CritvalError("counts must give each of two or more cells, with a total from 1 to 10¹²")
            return counts, len(counts)
        if cells is None:
            raise CritvalError(
                f"{self.name} needs cells, the number of equally likely cells, unless the values are counts"
            )
        if self.options.get("distribution") is not None:
            self.count_samples(1)
            codes = np.minimum((self.distribution().cdf(self.numbers()[0].floats) * cells).astype(int), cells - 1)
            return list(Counter(codes.tolist()).values()), cells
        symbols, codes = self._symbols()
        if len(symbols) > cells:
            raise CritvalError(
                f"the sample has {len(symbols):,} distinct values for {cells} cells; measurements need a distribution"
            )
        self.notes.append("Each value is read as the name of a cell, not as a count.")
        return np.bincount(codes).tolist(), cells
