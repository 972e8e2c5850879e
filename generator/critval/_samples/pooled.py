"""Samples ranked together."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Pooled:
    """Arrays run over the distinct values, ascending. Ranks are doubled, so that mid-ranks are integers."""

    def __init__(self, samples: Sequence[NDArray[Any]]) -> None:
        self._samples, pooled = samples, np.concatenate(samples)
        pooled.sort()
        is_edge = np.ones(len(pooled) + 1, bool)
        is_edge[1:-1] = pooled[1:] != pooled[:-1]
        edges = np.flatnonzero(is_edge)
        self._values, self.counts = pooled[is_edge[:-1]], edges[1:] - edges[:-1]
        self.sizes, self.size = tuple(map(len, samples)), len(pooled)
        self.doubled = edges[1:] + edges[:-1] + 1
        self.tied = len(self.counts) < self.size

    @classmethod
    def untied(cls, size: int) -> Pooled:
        return cls([np.arange(size)])

    @cached_property
    def codes(self) -> list[NDArray[np.int64]]:
        """For each sample, which distinct value each observation has."""
        codes = np.unique(np.concatenate(self._samples), return_inverse=True)[1]
        return np.split(codes, np.cumsum(self.sizes[:-1], dtype=int))

    def _ascending_codes(self, sample: int) -> NDArray[np.int64]:
        """One sample's codes in order of size, which are much quicker to find than in its own order."""
        return self._values.searchsorted(np.sort(self._samples[sample]))

    @cached_property
    def tallies(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """How often each of two samples has each value."""
        first = np.bincount(self._ascending_codes(0), minlength=len(self.counts))
        return first, self.counts - first

    @property
    def effective_size(self) -> float:
        """How many of the smallest sample's observations would fall outside the largest tie."""
        return min(self.sizes) * (1 - int(self.counts.max()) / self.size)

    def each(self, scores: NDArray[Any]) -> NDArray[Any]:
        """Every observation's score, in the order of the values."""
        return np.repeat(scores, self.counts)

    def total(self, scores: NDArray[Any], sample: int = 0) -> int:
        chosen = scores[self._ascending_codes(sample)]
        if (
            chosen.dtype == np.int64
            and max(int(chosen.max(initial=0)), -int(chosen.min(initial=0))) * len(chosen) < 2**63
        ):
            return int(chosen.sum())
        return sum(chosen.tolist())

    def power_sums(self) -> tuple[Fraction, Fraction]:
        """The sums of the squares and fourth powers of the centred mid-ranks."""
        squares, counts = (self.doubled - self.size - 1).astype(object) ** 2, self.counts.astype(object)
        return Fraction(int(counts @ squares), 4), Fraction(int(counts @ squares**2), 16)
