"""Independent samples that are ranked together: two of them, or any number of groups."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from .._common.decimals import plain
from .._common.inputs import count
from .._common.words import either
from .._errors import CritvalError
from .._laws.size_lattice import points_up_to
from .._samples.numbers import Gridded, Numbers, comparable, comparable_less, shifted
from .._samples.observations import Observations, Reader
from .._samples.pooled import Pooled
from .base import DIGITS, Compared, Design, Example, Option, Size, SizeRows, Sizes, Uniform, listed
from .working import Ranking, Working, indexed

# ---- Any number of independent samples

MOST_GROUPS = 1000


def shifted_samples(sizes: Sizes, uniform: Uniform) -> Example:
    """Each sample tends to lie a little above the one before."""
    labels = [group for group, size in enumerate(sizes) for _ in range(size)]
    labels = [label for _, label in sorted((uniform() + 0.3 * label, label) for label in labels)]
    values = [10 + 3 * place + int(3 * uniform()) for place in range(len(labels))]
    samples = [[v for v, label in zip(values, labels, strict=True) if label == group] for group in range(len(sizes))]
    return Example(f"The samples are {either((f'({listed(sample)})' for sample in samples), 'and')}.", samples)


@dataclass(frozen=True, kw_only=True)
class Independent(Design):
    """Samples that are ranked together."""

    def pooled(self, data: Observations) -> Pooled:
        return data.arranged or Pooled(comparable_less(data.to_digits(), data.shift))

    def ranking(self, data: Observations, names: Sequence[str]) -> Ranking:
        return Ranking.of(self.pooled(data), names, data)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        return self.ranking(data, names).working()

    def example(self, sizes: Sizes, parameter: Any, uniform: Uniform) -> Example:
        return shifted_samples(sizes, uniform)


@dataclass(frozen=True, kw_only=True)
class Groups(Independent):
    kind = "groups"
    samples = (2, MOST_GROUPS)
    sizes = ()

    symmetric: bool = True
    #: The largest group in a table, by the number of groups.
    reach: Mapping[int, int] = field(hash=False)
    #: The same for groups of equal size, which tables take further.
    equal_reach: Mapping[int, int] = field(default_factory=dict, hash=False)

    def read(self, test: str, written: Sequence[Any]) -> Sizes:
        if not 2 <= len(written) <= MOST_GROUPS:
            raise CritvalError(f"{test} takes from 2 to {MOST_GROUPS:,} group sizes, not {len(written)}")
        return tuple(count(size, "a sample size") for size in written)

    @property
    def column_names(self) -> tuple[str, ...]:
        return ("sizes",)

    def columns(self, rows: SizeRows) -> dict[str, NDArray[np.int64]]:
        return {"sizes": rows}

    def sizes_in(self, row: Mapping[str, Any]) -> Sizes:
        return tuple(row["sizes"])

    def written(self, sizes: Sizes) -> list[str]:
        return [" ".join(map(str, sizes))]

    def only_equal(self, sizes: Sizes) -> bool:
        """Whether tables hold groups as many and as large as these only when they are equal, and these are."""
        return len(sizes) in self.equal_reach and min(sizes) == max(sizes) > self.reach.get(len(sizes), 0)

    def _equal_sizes(self, largest: int) -> dict[int, range]:
        ranges = {k: range(self.reach.get(k, 0) + 1, min(largest, most) + 1) for k, most in self.equal_reach.items()}
        return {groups: sizes for groups, sizes in ranges.items() if sizes}

    def grids(self, largest: int) -> list[SizeRows]:
        every = [1 + points_up_to((min(largest, most) - 1,) * k, ordered=True) for k, most in self.reach.items()]
        equal = [np.repeat(sizes, groups).reshape(-1, groups) for groups, sizes in self._equal_sizes(largest).items()]
        return every + equal

    def cells(self, largest: int) -> int:
        every = sum(math.comb(min(largest, most) + groups - 1, groups) for groups, most in self.reach.items())
        return every + sum(map(len, self._equal_sizes(largest).values()))

    @property
    def synopsis(self) -> str:
        return "n1 n2 ..."

    def describe(self, sizes: Sizes) -> str:
        return "sizes " + ", ".join(map(str, sizes))

    def stubs(self, sizes: Sizes) -> tuple[str, ...]:
        if self.only_equal(sizes):
            return "k", "n"
        return tuple(indexed("n", group) for group in range(1, len(sizes) + 1))

    def stub_values(self, sizes: Sizes) -> Sizes:
        return (len(sizes), sizes[0]) if self.only_equal(sizes) else sizes

    def part(self, sizes: Sizes) -> str:
        return "k groups of n each" if self.only_equal(sizes) else f"{len(sizes)} groups"

    @property
    def options(self) -> tuple[Option, ...]:
        return (DIGITS,)

    def compared(self, data: Observations) -> Compared:
        pooled = self.pooled(data)
        sums = [Fraction(pooled.total(pooled.doubled, group), 2) for group in range(len(pooled.sizes))]
        return Compared(pooled.codes, pooled.sizes, sums, pooled.power_sums()[0] / (pooled.size - 1))

    def arrange(self, reader: Reader) -> Pooled:
        if reader.options.mu is not None:
            raise CritvalError(f"mu is a shift between two samples; with more, {reader.name} takes none")
        if not 2 <= len(reader.samples) <= MOST_GROUPS:
            raise CritvalError(f"{reader.name} takes from 2 to {MOST_GROUPS:,} samples, not {len(reader.samples)}")
        pooled = reader.pooled(comparable(reader.rounded(reader.numbers())))
        reader.note_ties(pooled)
        return pooled


# ---- Independent samples of one size


@dataclass(frozen=True, kw_only=True)
class EqualGroups(Groups):
    symmetric: bool = False

    def check(self, test: str, sizes: Sizes) -> None:
        if min(sizes) < max(sizes):
            raise CritvalError(
                f"{test} needs groups of equal size, and these have from {min(sizes):,} to {max(sizes):,} "
                "observations; kruskal-wallis takes any sizes"
            )

    def grids(self, largest: int) -> list[SizeRows]:
        return [np.arange(1, min(largest, most) + 1)[:, None].repeat(k, axis=1) for k, most in self.reach.items()]

    def cells(self, largest: int) -> int:
        return sum(min(largest, most) for most in self.reach.values())

    def arrange(self, reader: Reader) -> Pooled:
        pooled = super().arrange(reader)
        try:
            self.check(reader.name, pooled.sizes)
        except CritvalError as error:
            if reader.dropped:
                raise CritvalError(f"with missing values dropped, {error}") from None
            raise
        return pooled


# ---- Two independent samples


@dataclass(frozen=True, kw_only=True)
class TwoSamples(Independent):
    kind = "two samples"
    samples: ClassVar[tuple[int, float]] = (2, 2)
    sizes = (Size("m", "First size"), Size("n", "Second size"))
    matrix = True

    #: Whether ties between the samples are broken, rather than conditioned on.
    breaks_ties: bool = False

    def grids(self, largest: int) -> list[SizeRows]:
        sizes = max(0, largest - self.smallest + 1)
        pairs = np.triu_indices(sizes) if self.symmetric else np.indices((sizes, sizes)).reshape(2, -1)
        return [np.column_stack(tuple(pairs)) + self.smallest]

    def cells(self, largest: int) -> int:
        return largest * (largest + 1) // 2 if self.symmetric else largest**2

    @property
    def options(self) -> tuple[Option, ...]:
        return Option("mu", "the hypothesised shift, taken from the first sample (default 0)"), DIGITS

    def _numbers(self, reader: Reader) -> tuple[list[Numbers], Fraction]:
        reader.count_samples(2)
        samples, mu = reader.rounded(reader.numbers()), reader.shift
        if mu:
            reader.need_distances()
            unit = reader.unit.of_differences().name
            shift = f"{plain(mu)} {unit}" if unit else plain(mu)
            reader.notes.append(f"The first sample is taken less mu = {shift}.")
        return samples, mu

    def arrange(self, reader: Reader) -> Any:
        pooled = reader.pooled(comparable_less(*self._numbers(reader)))
        if not self.breaks_ties:
            reader.note_ties(pooled)
        elif np.minimum(*pooled.tallies).any():
            reader.note_ties(pooled, "ties between the samples are broken in the way least favourable to rejection")
        else:
            reader.note_ties(pooled, "no tie is between the samples, so none matters")
        self.check(reader.name, pooled.sizes)
        return pooled


@dataclass(frozen=True, kw_only=True)
class TwoUnranked(TwoSamples):
    def on_one_grid(self, data: Observations) -> Gridded:
        """Finite samples, the first less `mu`, as integers over a denominator."""
        return data.arranged or shifted(data.to_digits(), data.shift)

    def arrange(self, reader: Reader) -> Gridded:
        samples, mu = self._numbers(reader)
        reader.need_distances()
        reader.need_finite(samples)
        if reader.unit.name:
            reader.notes.append(f"The values are in {reader.unit.name}.")
        grid = shifted(samples, mu)
        if all((sample == grid.samples[0][0]).all() for sample in grid.samples):
            reader.note_degenerate()
        return grid


@dataclass(frozen=True, kw_only=True)
class TwoOrMore(TwoSamples):
    """Tables are for two samples, but data may have more."""

    samples = (2, MOST_GROUPS)


@dataclass(frozen=True, kw_only=True)
class Quartered(TwoSamples):
    """The first sample has quartiles among its values, and the second divides by four."""

    def check(self, test: str, sizes: Sizes) -> None:
        m, n = sizes
        if m % 4 != 3 or n % 4:
            raise CritvalError(f"{test} needs sizes m = 4k + 3 and n = 4j, such as 15 and 12, not {m} and {n}")

    def scaled(self, sizes: Sizes, share: Fraction) -> Sizes:
        m, n = super().scaled(sizes, share)
        return m // 4 * 4 + 3, -(-n // 4) * 4

    def grids(self, largest: int) -> list[SizeRows]:
        sizes = [(m, n) for m in range(3, largest + 1, 4) for n in range(4, largest + 1, 4)]
        return [np.array(sizes, np.int64).reshape(-1, 2)]

    def cells(self, largest: int) -> int:
        return (largest // 4 + 1) ** 2
