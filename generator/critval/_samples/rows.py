"""Many data sets of the same sizes, a row each: what `Reader` and `Pooled` do for one, done for all at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .numbers import Numbers, read_digits, rounded
from .observations import Options

Floats: TypeAlias = NDArray[np.float64]
_POWERS = np.array([float(10**places) for places in range(23)])


def _sorted_rows(values: Floats) -> tuple[NDArray[Any], Floats]:
    """The order of each row, and the row in that order. `values` may be overwritten.

    Small whole numbers, as on a rating scale, are packed with their columns, so that one sort gives both.
    """
    bits = values.shape[1].bit_length()
    if (values[:8] == np.rint(values[:8])).all() and max(values.max(), -values.min()) < 2 ** (30 - bits):
        packed = values.astype(np.int32)
        if (packed == values).all():
            packed <<= bits
            packed += np.arange(values.shape[1], dtype=np.int32)
            packed.sort(axis=1)
            return packed & (2**bits - 1), (packed >> bits).astype(float)
    order = values.argsort(axis=1)
    values.sort(axis=1)
    return order, values


class PooledRows:
    """Each row ranked by itself. Arrays run over a row's observations, ascending. Ranks are doubled."""

    def __init__(self, samples: Sequence[Floats]) -> None:
        values = np.hstack(samples)
        self.sizes, self.size = tuple(sample.shape[1] for sample in samples), values.shape[1]
        #: The column that each observation came from.
        self.order, self.ascending = _sorted_rows(values)
        edges = np.ones((len(values), self.size + 1), bool)
        edges[:, 1:-1] = self.ascending[:, 1:] != self.ascending[:, :-1]
        #: Whether an observation is the first, and whether it is the last, to have its value.
        self.starts, self.ends = edges[:, :-1], edges[:, 1:]
        self.tied = not edges.all()

    @cached_property
    def doubled(self) -> NDArray[np.int64]:
        if not self.tied:
            return np.broadcast_to(2 * np.arange(1, self.size + 1), self.order.shape)
        # A tie's doubled rank is its first place plus its last. Each is carried along the tie, in all rows at once.
        places = np.arange(1, self.size + 1, dtype=np.min_scalar_type(2 * self.size))[:, None]
        firsts = np.maximum.accumulate(np.ascontiguousarray(self.starts.T) * places)
        from_end = np.maximum.accumulate(np.ascontiguousarray(self.ends.T[::-1]) * places)[::-1]
        return (firsts + (self.size + 1 - from_end)).T.astype(np.int64, order="C")

    @property
    def shared(self) -> NDArray[np.bool_]:
        """Whether an observation has the value of another."""
        return ~(self.starts & self.ends)

    @property
    def degenerate(self) -> NDArray[np.bool_]:
        return np.equal(self.ascending[:, 0], self.ascending[:, -1])

    @property
    def in_first(self) -> NDArray[np.bool_]:
        return self.order < self.sizes[0]

    def tie_lengths(self) -> NDArray[np.int64]:
        """How often each distinct value occurs, and then zeros."""
        cells = np.cumsum(self.starts, axis=1) - 1 + self.size * np.arange(len(self.order))[:, None]
        return np.bincount(cells.ravel(), minlength=self.order.size).reshape(self.order.shape)

    def as_given(self, ascending: NDArray[Any]) -> NDArray[Any]:
        """Back in the order of the columns."""
        result = np.empty(self.order.shape, ascending.dtype)
        np.put_along_axis(result, self.order, ascending, axis=1)
        return result


def _on_grids(values: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Each row as integers over a power of ten of its own, that power, and whether 15 digits hold the row so."""
    largest = np.abs(values).max(axis=1, keepdims=True)
    places = np.floor(np.log10(9e14 / np.clip(largest, 1e-20, 1e20))).astype(int)
    units = _POWERS[places.clip(0, len(_POWERS) - 1)]
    whole = np.rint(values * units)
    return whole, units, (whole / units == values).all(axis=1) & (places[:, 0] >= 0)


def _float_error(values: Floats) -> Floats:
    """For each row, more than a sum of three of its floats can differ from the sum of their decimals."""
    return 8 * np.spacing(3 * np.abs(values).max(axis=1, keepdims=True))


class Rows:
    """Samples without missing values. Reading them marks the rows that need a closer look, and records facts."""

    def __init__(self, samples: Sequence[Floats], options: Options, parameter: Any, alternative: str) -> None:
        self.samples, self.options, self.parameter, self.alternative = samples, options, parameter, alternative
        self._digits = read_digits(options.digits)
        #: The rows that have to be tested one by one.
        self.odd = np.zeros(len(samples[0]), bool)
        #: The rows that leave nothing to chance.
        self.degenerate = np.zeros(len(samples[0]), bool)
        #: Rows that agree in all of these have the same sizes and notes.
        self.facts: list[NDArray[Any]] = []

    def _mu(self) -> float:
        mu = Numbers.read(np.array([0 if self.options.mu is None else self.options.mu], object), "mu")
        if mu.longer is not None or not np.isfinite(mu.floats[0]):
            self.odd[:] = True
            return 0
        return float(mu.floats[0])

    def _finite(self, values: Floats) -> Floats:
        infinite = np.isinf(values)
        self.odd |= infinite.any(axis=1)
        return np.where(infinite, 0, values)

    def _check_rounding(self, ascending: Floats, least: float = 0) -> None:
        """Mark every row on which `rounding_note` could have something to say."""
        if self._digits is not None:
            return
        if np.isinf(ascending[:, [0, -1]]).any():
            ascending = np.sort(np.where(np.isinf(ascending), np.nan, ascending), axis=1)
            low, high = ascending[:, :1], np.fmax.reduce(ascending, axis=1, keepdims=True)
        else:
            low, high = ascending[:, :1], ascending[:, -1:]
        gaps, close = np.diff(ascending, axis=1), 2e-9 * (high - low) + 8 * np.spacing(np.maximum(-low, high)) + least
        self.odd[np.flatnonzero((gaps > 0) & (gaps <= close)) // max(1, gaps.shape[1])] = True

    def _rounded(self, values: Floats) -> Floats:
        if self._digits is None:
            return values
        numbers = rounded(Numbers(values.ravel()), self._digits)
        if numbers.longer is not None:
            self.odd |= numbers.longer.astype(bool).reshape(values.shape).any(axis=1)
        return numbers.floats.reshape(values.shape)

    def _ranked(self, samples: Sequence[Floats]) -> PooledRows:
        pooled = PooledRows([self._rounded(sample) for sample in samples])
        self._check_rounding(pooled.ascending)
        self.degenerate |= pooled.degenerate
        return pooled

    def _shifted(self, mu: float) -> PooledRows:
        """Two samples, the first less `mu`."""
        values, m = self._finite(self._rounded(np.hstack(self.samples))), self.samples[0].shape[1]
        self._check_rounding(np.sort(values, axis=1))
        values = np.column_stack([values, np.full(len(values), mu)])
        whole, _, short = _on_grids(values)
        best = np.where(short[:, None], whole, values)
        pooled = PooledRows([best[:, :m] - best[:, -1:], best[:, m:-1]])
        self.odd |= ~short & (np.diff(pooled.ascending, axis=1) <= _float_error(values)).any(axis=1)
        self.degenerate |= pooled.degenerate
        return pooled

    def pooled(self) -> PooledRows:
        """Independent samples, ranked together."""
        mu = self._mu()
        pooled = self._shifted(mu) if mu else self._ranked(self.samples)
        if pooled.tied:
            self.facts.append(pooled.shared.sum(axis=1))
        return pooled

    def variables(self) -> tuple[PooledRows, PooledRows]:
        """Paired variables, each ranked by itself. A single series is paired with its order."""
        order = [PooledRows([np.indices(self.samples[0].shape, float)[1]])] if len(self.samples) == 1 else []
        x, y = *order, *(self._ranked([sample]) for sample in self.samples)
        self.facts.append((x.as_given(x.shared) | y.as_given(y.shared)).sum(axis=1))
        return x, y

    def blocks(self) -> PooledRows:
        """Every block of every data set as a row, ranked by itself."""
        values = self._rounded(np.hstack(self.samples))
        self._check_rounding(np.sort(values, axis=1))
        pooled = PooledRows([part.reshape(-1, 1) for part in np.hsplit(values, len(self.samples))])
        self.degenerate |= pooled.degenerate.reshape(len(values), -1).all(axis=1)
        self.facts.append(pooled.shared.reshape(len(values), -1).sum(axis=1))
        return pooled

    def differences(self) -> Floats:
        """Values with the signs of the exact differences, less `mu`, and the order and ties of their sizes."""
        mu, n, paired = self._mu(), self.samples[0].shape[1], len(self.samples) == 2

        def subtract(values: Floats) -> Floats:
            return (values[:, :n] - values[:, n:-1] if paired else values[:, :n]) - values[:, -1:]

        values = self._finite(np.column_stack([*self.samples, np.full(len(self.odd), mu)]))
        whole, units, short = _on_grids(values)
        exact, near, error = subtract(whole), subtract(values), _float_error(values)
        if self._digits is None:
            sizes = np.sort(np.abs(np.where(short[:, None], exact / units, near)), axis=1)
            sizes = np.pad(sizes, ((0, 0), (1, 0)))
            self._check_rounding(sizes, least=2e-12)
            # Equal floats differ by exactly 0, and one sample by itself is exact as it stands.
            doubtful = (np.diff(sizes, axis=1) <= error) & ((sizes[:, 1:] > 0) | bool(mu)) & (paired or bool(mu))
        else:
            steps = np.rint(np.maximum(1, units / 10.0**self._digits))
            with np.errstate(all="ignore"):
                scaled = near * 10.0**self._digits
                doubtful = ~(np.abs(scaled % 1 - 0.5) > 2 * error * 10.0**self._digits)
            exact, near = np.rint(exact / steps), np.rint(scaled)
        self.odd |= ~short & doubtful.any(axis=1)
        differences = np.where(short[:, None], exact, near)
        self.facts.append(np.count_nonzero(differences, axis=1))
        self.degenerate |= ~differences.any(axis=1)
        return differences
