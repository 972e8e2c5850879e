"""Observations in the order in which they came."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.words import brief, first_few
from .._errors import CritvalError
from .._samples.numbers import comparable
from .._samples.observations import Data, Observations, Options, Reader
from .._samples.pooled import Pooled
from .._samples.symbols import Symbols
from .base import DIGITS, Design, Example, Option, Sizes, Uniform, listed
from .independent import TwoSamples

# ---- A sequence of two kinds


@dataclass(frozen=True, kw_only=True)
class TwoKinds(TwoSamples):
    """A sequence of m items of one kind and n of another. Two samples in order of size are such a sequence."""

    kind = "sequence"
    samples = (1, 2)
    sequential = True

    breaks_ties: bool = True

    def takes_symbols(self, options: Options) -> bool:
        return True

    def kinds(self, data: Observations) -> NDArray[np.bool_] | None:
        """For one sequence, True where it has the first kind. Two samples are `pooled` instead."""
        return data.arranged if isinstance(data.arranged, np.ndarray) else None

    def arrange(self, reader: Reader) -> Any:
        if reader.count_samples(1, 2) == 2:
            return super().arrange(reader)
        kinds = self._sequence(reader)
        if kinds.all() or not kinds.any():
            reader.note_degenerate("The sequence has only one kind")
        return kinds

    def _sequence(self, reader: Reader) -> NDArray[np.bool_]:
        """A sequence of two symbols, or of values about their median: True for the first kind."""
        reader.refuse_tallies("in what order they came")
        if reader.options.mu is not None:
            raise CritvalError(f"{reader.name} takes mu only with two samples; a sequence is split at its median")
        if hasattr(reader.samples[0], "__next__"):
            reader.samples = [reader.items()[0].values]
        ranks = _ranks(reader)
        if ranks is None:
            symbols = reader.symbols(lambda kinds: kinds == 2)
            if len(symbols.distinct) == 2:
                first, second = map(brief, symbols.distinct)
                reader.notes.append(f"The first kind is {first} and the second {second}.")
            if len(symbols.distinct) <= 2:
                return symbols.codes == 0
            ranks = _ranks_of_symbols(symbols)
        median = np.median(ranks)
        reader.drop((ranks == median).sum(), "value", " equal to the median")
        reader.notes.append("The first kind is above the median and the second below it.")
        return ranks[ranks != median] > median


def _ranks(reader: Reader) -> NDArray[np.int64] | None:
    """Which distinct value each is, ascending; None for words, and for values so few that they serve as symbols."""
    trial, digits = Reader(Data(reader.name, reader.samples, reader.options)), reader.digits
    try:
        numbers = trial.numbers()
    except CritvalError:
        return None
    numbers = trial.rounded(numbers)
    distinct, ranks = np.unique(comparable(numbers)[0], return_inverse=True)
    if len(distinct) <= 2:
        if digits is not None:
            reader.samples = [numbers[0].floats]
            reader.drop(trial.dropped, "missing value")
        return None
    reader.dropped, reader.notes = trial.dropped, reader.notes + trial.notes
    return ranks


def _ranks_of_symbols(symbols: Symbols) -> NDArray[np.int64]:
    if not all(isinstance(symbol, Fraction) for symbol in symbols.distinct):
        raise CritvalError(
            f"a sequence must hold two symbols, or numbers; this one holds {first_few(symbols.distinct)}"
        )
    return np.argsort(np.argsort(np.array(symbols.distinct, object)))[symbols.codes]


# ---- Measurements in the order in which they came


@dataclass(frozen=True, kw_only=True)
class TimeSeries(Design):
    kind = "sequence"
    sequential = True

    #: What a note on ties says of them.
    with_ties: str = "equal neighbours count as one value, and the null distribution is conditional on the ties"

    @property
    def options(self) -> tuple[Option, ...]:
        return (DIGITS,)

    def ranked(self, data: Observations) -> Pooled:
        """The values keep their order. Those on either side of a missing one become neighbours."""
        return data.arranged or Pooled(comparable(data.to_digits()))

    def arrange(self, reader: Reader) -> Pooled:
        reader.count_samples(1)
        reader.refuse_tallies("in what order they came")
        pooled = reader.pooled(comparable(reader.rounded(reader.numbers())))
        self.check(reader.name, pooled.sizes)
        reader.note_ties(pooled, self.with_ties)
        return pooled

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        (n,) = sizes
        values = [10 + 3 * place + int(3 * uniform()) for place in range(n)]
        values = [values[place] for place in sorted(range(n), key=lambda place: place + n * uniform() / 8)]
        return Example(f"The sequence is {listed(values)}.", [values])
