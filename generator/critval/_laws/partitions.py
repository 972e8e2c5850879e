"""The laws of Mann and Whitney's U, of the signed-rank sum and of the pairs in order among groups."""

from __future__ import annotations

import math
import threading
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common.late import LazyModule
from .._common.locks import fork_safe
from .._common.threads import parallel_map
from .._kernels.arithmetic import FLOAT_BITS, ROUNDING, UNIT, UNIT_BITS, Floats, Integers, lattice_paths
from .._kernels.partitions import (
    PRIME_BITS,
    kendall_sweep,
    mann_whitney_tile,
    multinomial_sweep,
    product_residues,
    repeated_sweep,
    signed_rank_sweep,
)
from . import tuning
from .base import ACCURACY, HIGH, IDENTITY, Chance, DiscreteLaw, Scale
from .enumerated import check_listable, differences, float_chance
from .ratio_series import binomial
from .residues import Reconstructed
from .route import NO_ROUTE, Route, check_memory
from .size_lattice import points_up_to
from .sweeps import GridCuts, Region, Tick, share_array

if TYPE_CHECKING:
    from flint import arb, arb_poly

# ---- A product law's tail as a short Fourier sum, with a proved error. docs/fourier.md has the proof.
#
# Rounding is enclosed by ball arithmetic (Arb); the two truncations are bounded here.

flint = LazyModule("flint")

# Past its main lobe, |sin(Lt/2)/(L sin(t/2))| stays under this for L ≥ 32.
_SIDE_LOBE = Fraction(26, 100)
_SHORTEST = 32

_precision_lock = fork_safe(threading.RLock())


@contextmanager
def precision(bits: int) -> Iterator[None]:
    with _precision_lock, flint.ctx.workprec(bits):  # Arb's precision is global.
        yield


def _ball(value: Fraction) -> arb:
    return flint.arb(value.numerator) / value.denominator


def _fraction(point: arb) -> Fraction:
    mantissa, exponent = point.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _power_sum(terms: range, power: int) -> arb:
    """Σ k^power over a progression whose start is a multiple of its step, by Bernoulli polynomials."""
    first = terms.start // terms.step
    ends = flint.arb(first + len(terms)).bernoulli_poly(power + 1) - flint.arb(first).bernoulli_poly(power + 1)
    return ends * flint.arb(terms.step) ** power / (power + 1)


class Product(ABC):
    """A symmetric law on 0..top with generating function Π(1 − q^a)/(1 − q^b), each a > b."""

    #: The most steps of the integer recurrence that a tail is worth.
    reach = 2.5e10

    @abstractmethod
    def factors(self) -> tuple[range, dict[range, int]]:
        """The exponents a; and the exponents b, as progressions from 1, each with how many times it comes."""

    @abstractmethod
    def total(self) -> int:
        """The number of arrangements, Π a/b."""

    @abstractmethod
    def decay(self) -> tuple[Fraction, int, int]:
        """rate, L and c such that |φ(t)| ≤ c · exp(−rate · (1 − |sin(Lt/2)/(L sin(t/2))|)), with every a ≤ L."""

    def net(self, total: Callable[[range], Any]) -> Any:
        """A total over the exponents a, less the same over the exponents b."""
        a, b = self.factors()
        return total(a) - sum(times * total(run) for run, times in b.items())

    @cached_property
    def top(self) -> int:
        return self.net(lambda r: len(r) * (r[0] + r[-1])) // 2

    @cached_property
    def variance(self) -> Fraction:
        return Fraction(self.net(lambda r: len(r) * (3 * (r[0] + r[-1]) ** 2 + (len(r) ** 2 - 1) * r.step**2)), 144)

    @cached_property
    def excess(self) -> float:
        """The excess kurtosis, roughly."""
        fourths = self.net(lambda r: ((2 * r[-1] + r.step) ** 5 - (2 * r[0] - r.step) ** 5) / (160 * r.step))
        return -fourths / 120 / float(self.variance) ** 2

    @cached_property
    def total_bits(self) -> float:
        def logarithm(r: range) -> float:
            return len(r) * math.log(r.step) + math.lgamma(r[-1] // r.step + 1) - math.lgamma(r[0] // r.step)

        return self.net(logarithm) / math.log(2)

    @cached_property
    def best_bits(self) -> int:
        """The most bits of absolute accuracy that the bound on the dropped terms can give."""
        rate, length, _ = self.decay()
        return math.floor(rate * (1 - _SIDE_LOBE) / math.log(2) - self.overhead_bits) if length >= _SHORTEST else 0

    @property
    def overhead_bits(self) -> float:
        return math.log2(self.decay()[2] * (1 + math.log(self.top + 1)) / 2)


class Inversion:
    """P(K ≤ u) = (u + 1)/M + (1/M) Σ φ(2πj/M) sin(πj(2u + 2 − M)/M)/sin(πj/M), M = top + 1, to about 2^-bits."""

    def __init__(self, product: Product, bits: int) -> None:
        self._size, self._working_bits = product.top + 1, bits + 96
        # A quantile is checked against a tail that its search has just found.
        self.lower_tail = lru_cache(maxsize=4)(self._lower_tail)
        rate, length, factor = product.decay()
        terms = self._terms_needed(length, (bits + product.overhead_bits) * math.log(2) / rate)
        with precision(self._working_bits):
            first_dropped = flint.arb(terms + 1) / self._size
            lobe = (first_dropped * length).sin_pi() / (length * first_dropped.sin_pi())
            largest = factor * (-_ball(rate) * (1 - lobe.max(_ball(_SIDE_LOBE)))).exp()
            self._dropped = largest * (1 + flint.arb(self._size).log()) / 2
            exponent, remainder = self._log_series(product, terms, bits)
            places = [flint.arb(j) / self._size for j in range(1, terms + 1)]
            self._weights = [(remainder - exponent(x * x)).exp() / x.sin_pi() for x in places]

    def _terms_needed(self, length: int, drop: float) -> int:
        """The fewest terms after which the main lobe has fallen by `drop`, or to the height of the side lobes."""
        height = max(1 - drop, float(_SIDE_LOBE))
        low, high = 0, self._size // length
        while high - low > 1:
            middle = (low + high) // 2
            angle = math.pi * middle / self._size
            low, high = (
                (low, middle) if math.sin(length * angle) <= height * length * math.sin(angle) else (middle, high)
            )
        return low

    def _log_series(self, product: Product, terms: int, bits: int) -> tuple[arb_poly, arb]:
        """−log φ(2πx) = Σ ζ(2k)/k · (Σa^2k − Σb^2k) x^2k as a polynomial in x², and a ball around its remainder."""
        a, _ = product.factors()
        ratio = Fraction(a[-1] * max(terms, 1), self._size) ** 2
        degree = math.ceil((bits + 16 + math.log2(len(a))) / -math.log2(ratio))
        coefficients = [
            flint.arb(2 * k).zeta() / k * product.net(partial(_power_sum, power=2 * k)) for k in range(1, degree + 1)
        ]
        remainder = 2 * len(a) * _ball(ratio) ** (degree + 1) / (1 - _ball(ratio))
        return flint.arb_poly([0, *coefficients]), remainder.union(-remainder)

    def _lower_tail(self, u: int) -> Chance:
        size = self._size
        with precision(self._working_bits):
            angle = flint.arb(2 * u + 2 - size) / size
            total = (
                sum((weight * (angle * j).sin_pi() for j, weight in enumerate(self._weights, 1)), flint.arb(u + 1))
                / size
            )
            return Chance.near(_fraction(total.mid()), _fraction((total.rad() + self._dropped).upper()))

    def lower_tails(self, u: Integers) -> tuple[Floats, float]:
        """The same sum in floats, and a bound on its absolute error.

        An angle is within 4 roundings of a number below 2π, so with the sine, the weight and the product a term is
        within 32 of its weight. Each addition adds one rounding of a sum that is at most 1 plus all the weights.
        """
        size, weights = self._size, [float(weight) / self._size for weight in self._weights]
        step, turned = (2 * u + 2 - size) % (2 * size), np.zeros_like(u)
        tails = np.zeros(len(u))
        for weight in weights:
            turned = (turned + step) % (2 * size)
            tails += weight * np.sin(turned * (math.pi / size))
        enclosed = float(self._dropped.upper()) + sum(float(weight.rad()) for weight in self._weights) / size
        return tails + (u + 1) / size, enclosed + (len(weights) + 34) * ROUNDING * (1 + sum(map(abs, weights)))


# ---- One case at a time.
#
# Each has a generating function Π(1 − q^a)/(1 − q^b). Small cases and short tails are counted in integers;
# large ones come from a Fourier sum with a proved error, and go to integers when that cannot decide.

# Steps of the integer recurrence up to which it is used at once.
_CHEAP = 2e7
# With this many bits from the Fourier sum, an ordinary tail needs no counting.
_ENOUGH_BITS = 45
# Residues held at once, at 8 bytes each.
_MOST_RESIDUES = 3e8
# Accuracies, in bits, at which the Fourier sum is tried. The last is past the smallest float.
_ACCURACIES = (80, 160, 320, 640, 1130)


@dataclass(frozen=True)
class GaussianBinomial(Product):
    """U for sizes m ≤ n."""

    m: int
    n: int

    def factors(self) -> tuple[range, dict[range, int]]:
        return range(self.n + 1, self.n + self.m + 1), {range(1, self.m + 1): 1}

    def total(self) -> int:
        return binomial(self.m + self.n, self.m)

    def decay(self) -> tuple[Fraction, int, int]:
        size = self.m + self.n
        return Fraction(self.m * self.n, size), size, math.isqrt(8 * self.m * self.n // size) + 1


class GaussianMultinomial(Product):
    """The pairs in order among two or more groups (MacMahon 1916). `groups` says how many there are of each size.

    It is the product of a Gaussian binomial for each group after the largest, against all those before it.
    """

    # A strong association lies far out in a tail, where a bound now serves better than a value in half a minute.
    reach = 6e9

    def __init__(self, groups: Mapping[int, int]) -> None:
        self._groups = Counter(dict(sorted(groups.items(), reverse=True)))
        self.size, self.largest = sum(size * times for size, times in groups.items()), max(groups)

    def factors(self) -> tuple[range, dict[range, int]]:
        others = self._groups - Counter([self.largest])
        return range(self.largest + 1, self.size + 1), {range(1, size + 1): times for size, times in others.items()}

    def total(self) -> int:
        total, before = 1, self.largest
        for run, times in self.factors()[1].items():
            for _ in range(times):
                before += len(run)
                total *= binomial(before, len(run))
        return total

    def decay(self) -> tuple[Fraction, int, int]:
        """That of U between two sets of the groups, as nearly equal in size as taking the largest first makes them."""
        half = 0
        for size, times in self._groups.items():
            half += size * min(times, (self.size // 2 - half) // size)
        return GaussianBinomial(half, self.size - half).decay()


@dataclass(frozen=True)
class DistinctParts(Product):
    """T⁺ for size n: Π(1 + q^k) = Π(1 − q^2k)/(1 − q^k)."""

    n: int

    def factors(self) -> tuple[range, dict[range, int]]:
        return range(2, 2 * self.n + 1, 2), {range(1, self.n + 1): 1}

    def total(self) -> int:
        return 1 << self.n

    def decay(self) -> tuple[Fraction, int, int]:
        return Fraction(2 * self.n + 1, 8), 2 * self.n + 1, 1


class ProductLaw(DiscreteLaw):
    def __init__(self, product: Product, scale: Scale = IDENTITY) -> None:
        self._product, self.scale = product, scale
        self.lowest, self.highest = 0, product.top
        self._inversions: dict[int, Inversion] = {}
        self._cumulative: Reconstructed | None = None
        self._half = self.highest // 2 + 1

    @cached_property
    def _total(self) -> int:
        return self._product.total()

    def _bits(self, length: int) -> int:
        """Enough bits for the first cumulative counts.

        With c progressions of b, each count is at most the partitions in c colours, which are under e^(π√(2cu/3)).
        """
        colours = sum(self._product.factors()[1].values())
        partitions = 3.71 * math.sqrt(colours * length) + math.log2(length)
        return math.ceil(min(self._product.total_bits, partitions)) + 2

    def _residues(self, length: int) -> int:
        return length * math.ceil(self._bits(length) / (PRIME_BITS - 1))

    def route(self) -> Route:
        """The Fourier sum, where it is accurate enough for an ordinary tail; and otherwise counting to the centre."""
        steps = self._steps(self._half)
        if steps > _CHEAP and self._product.best_bits >= _ENOUGH_BITS:
            return Route("Fourier inversion", tuning.PRODUCT_INVERSION, 0, lambda: self)
        if steps > self._product.reach:
            return NO_ROUTE._replace(build=lambda: self)  # A short tail can still be counted.
        return Route("Harding's product", steps * tuning.PRODUCT_STEP, 8 * self._residues(self._half), lambda: self)

    def _steps(self, length: int) -> float:
        residues = self._residues(length)
        factors = sum(times * min(len(run), length) for run, times in self._product.factors()[1].items())
        return math.inf if residues > _MOST_RESIDUES else residues * factors

    def _exponents(self, length: int) -> tuple[Integers, Integers]:
        """The a and b of the factors that bear on so many counts."""
        above, below = self._product.factors()
        b = np.concatenate([np.tile(np.arange(1, run.stop), times) for run, times in below.items()])
        return np.arange(above.start, above.stop, above.step)[b <= length], b[b <= length]

    def _counted(self, length: int) -> Reconstructed:
        if self._cumulative is None or len(self._cumulative) < length:
            # A search probes near its first key: count a little further while at it.
            length = self._half if self._steps(self._half) <= _CHEAP else min(self._half, length + length // 16)
            check_memory(8 * self._residues(length), "counting this tail in integers", "use the approximation")
            a, b = self._exponents(length)
            self._cumulative = Reconstructed(
                lambda p: product_residues(a, b, length, p), self._bits(length), PRIME_BITS
            )
        return self._cumulative

    def _guess(self, side: int, share: Fraction) -> tuple[int, int]:
        deviation = math.sqrt(self._product.variance)
        z = NormalDist().inv_cdf(min(max(float(share), 1e-300), 1 - 1e-16))
        correction = self._product.excess * (z**3 - 3 * z) / 24  # Cornish and Fisher's first term.
        guess = self.highest / 2 - side * (z + correction) * deviation
        return round(guess), 1 + int(abs(correction * self._product.excess) * deviation)

    def _enclosures(self, side: int, key: int) -> Iterator[Chance]:
        u = self.highest - key if side == HIGH else key
        if 2 * u + 1 == self.highest:
            yield Chance(1, 2)
        elif 2 * u < self.highest:
            yield from self._lower_tail(u)
        else:
            yield from (chance.complement() for chance in self._lower_tail(self.highest - u - 1))

    def _lower_tail(self, u: int) -> Iterator[Chance]:
        # The law is sub-Gaussian with its own variance, so the tail is below 2^-depth.
        depth = math.floor(Fraction(self.highest - 2 * u, 2) ** 2 / (2 * self._product.variance) * Fraction(144, 100))
        bound = Chance(1, 2 << min(depth, 10_000), 1)
        yield bound
        counted = self._cumulative is not None and len(self._cumulative) > u
        if not counted and self._steps(u + 1) > _CHEAP:
            for bits in self._accuracies(depth):
                yield self._inversion(bits).lower_tail(u)
            if self._float_counts is not None:
                yield float_chance(self._float_counts[u], 2 * self._total.bit_length() * ROUNDING, self._total)
        if counted or self._steps(u + 1) <= self._product.reach:
            yield Chance(self._counted(u + 1)[u], self._total)

    def _inversion(self, bits: int) -> Inversion:
        if bits not in self._inversions:
            self._inversions[bits] = Inversion(self._product, bits)
        return self._inversions[bits]

    def float_tails(self, side: int, keys: Integers) -> Floats | None:
        if self._product.best_bits < _ENOUGH_BITS:
            return None
        u = self.highest - keys if side == HIGH else keys
        in_lower_half = 2 * u < self.highest
        nearer = np.where(in_lower_half, u, self.highest - u - 1)
        small, error = self._inversion(self._accuracies(0)[0]).lower_tails(nearer)
        tails = np.where(in_lower_half, small, 1 - small)
        far_out = tails < ACCURACY * error
        tails[far_out] = np.nan
        if far_out.any() and self._float_counts is not None:
            tails[far_out] = np.ldexp(self._float_counts[u[far_out]], UNIT_BITS + 1 - self._total.bit_length())
        return np.where(tails > 1e-300, tails, np.nan)

    @cached_property
    def _float_counts(self) -> Floats | None:
        """Cumulative counts of T⁺, whose recurrence only adds: floats give its smallest tails to as many figures."""
        if not isinstance(self._product, DistinctParts) or (n := self._product.n) > FLOAT_BITS:
            return None
        return signed_rank_sweep(n, np.empty((0, 3)), np.empty((n + 1, 0, 4)))

    def listing_cost(self) -> float:
        return super().listing_cost() + self._steps(self._half) * tuning.PRODUCT_STEP

    def _accuracies(self, depth: int) -> list[int]:
        """The accuracies that the error bound allows and that can resolve a tail below 2^-depth."""
        return [
            bits
            for bits in sorted({min(wanted, self._product.best_bits) for wanted in _ACCURACIES})
            if bits > depth + 20
        ]

    def counts(self) -> tuple[list[int], list[int]]:
        check_listable(self.highest + 1, self._product.total_bits)
        half = differences(self._counted(self._half).tolist())
        return list(range(self.highest + 1)), half + half[: self.highest + 1 - self._half][::-1]


# ---- Whole grids of U, of the signed-rank sum, of the pairs in order and of a repeated term, each from one sweep

# A tile spans this many values of the smaller size and of the larger.
_BAND, _BLOCK = 40, 20


def _distinct(regions: Sequence[Region]) -> tuple[Floats, list[int]]:
    """The shares, each once, and the place of each region's among them."""
    shares = list(dict.fromkeys(region.share for region in regions))
    return share_array(shares), [shares.index(region.share) for region in regions]


def _mirrored(found: Floats, columns: list[int], tops: Integers, regions: Sequence[Region]) -> GridCuts:
    """Both tails of symmetric laws on 0..top from their lower tails, which stand in these columns."""
    cuts = GridCuts.from_kernel(found if len(columns) == found.shape[1] else found.take(columns, axis=1))
    high = np.array([region.side == HIGH for region in regions])
    if high.any():
        for keys in cuts.bound, cuts.accepted:
            np.subtract(tops[:, None], keys, out=keys, where=high)
    return cuts


def sweep_signed_rank(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    shares, columns = _distinct(regions)
    found = np.empty((sizes.max() + 1, len(shares), 4))
    signed_rank_sweep(int(sizes.max()), shares, found)
    tick(len(sizes))
    return _mirrored(found[sizes], columns, sizes * (sizes + 1) // 2, regions)


def sweep_kendall(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """Cuts of the number of concordant pairs."""
    shares, columns = _distinct(regions)
    found = np.empty((sizes.max() + 1, len(shares), 4))
    kendall_sweep(int(sizes.max()), shares, found)
    tick(len(sizes))
    return _mirrored(found[sizes], columns, sizes * (sizes - 1) // 2, regions)


def sweep_repeated(counts: Sequence[int], times: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """Cuts of the sum of so many independent terms, each with these symmetric counts of 0, 1, 2, ..."""
    shares, columns = _distinct(regions)
    found = np.empty((times.max(), len(shares), 4))
    repeated_sweep(np.array(counts, float), shares, found)
    tick(len(times))
    return _mirrored(found[times - 1], columns, times * (len(counts) - 1), regions)


def sweep_groups(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """Sweeps every set of as many sizes up to the largest, so it suits a grid that holds most of them."""
    groups, base = sizes.shape[1], int(sizes.max()) + 1
    lattice = points_up_to((base - 1,) * groups, ordered=True)
    digits = base ** np.arange(groups)[::-1]
    codes = lattice @ digits
    # Of equal groups the first loses a value, which keeps the sizes ascending.
    fewer = np.empty_like(lattice)
    for group in range(groups):
        fewer[:, group] = codes.searchsorted(codes - digits[group])
        if group:
            np.copyto(fewer[:, group], fewer[:, group - 1], where=lattice[:, group] == lattice[:, group - 1])
    tops = (lattice.sum(axis=1) ** 2 - (lattice**2).sum(axis=1)) // 2
    shares, columns = _distinct(regions)
    found = np.empty((len(lattice), len(shares), 4))
    multinomial_sweep(lattice, fewer, tops, shares, found)
    tick(len(sizes))
    last = slice(len(lattice) - len(sizes), None)  # A whole grid is the rows with no empty group, and needs no copy.
    wanted = last if np.array_equal(lattice[last], sizes) else codes.searchsorted(np.sort(sizes) @ digits)
    return _mirrored(found[wanted], columns, tops[wanted], regions)


def sweep_mann_whitney(sizes: Integers, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """Tiles of the lattice run as a wavefront: each needs only the tile below it and the one to its left."""
    small, large = sizes.min(axis=1), sizes.max(axis=1)
    m, n = int(small.max()), int(large.max())
    shares, columns = _distinct(regions)
    found = np.empty((m + 1, n + 1, len(shares), 4))
    paths = lattice_paths(m, n, UNIT, 0.0)
    bands, blocks = -(-m // _BAND), -(-n // _BLOCK)
    cells = np.zeros((bands, blocks), int)
    np.add.at(cells, ((small - 1) // _BAND, (large - 1) // _BLOCK), 1)
    rows: dict[int, Floats] = {}
    edges: dict[tuple[int, int], Floats] = {}

    def advance(tile: tuple[int, int]) -> None:
        band, block = tile
        first, last = band * _BAND + 1, min(m, (band + 1) * _BAND)
        start, stop = block * _BLOCK + 1, min(n, (block + 1) * _BLOCK) + 1
        if band not in rows:
            rows[band] = np.empty((last - first + 1, last * n // 2 + 1))
        below = edges.pop((band - 1, block)) if band else np.full((_BLOCK, 1), UNIT)
        above = np.empty((_BLOCK, last * stop // 2 + 1))
        mann_whitney_tile(rows[band], first, (start, stop), below, above, paths, shares, found)
        if last < min(m, stop - 1):
            edges[tile] = above
        if block == blocks - 1:
            del rows[band]
        tick(int(cells[tile]))

    for wave in range(bands + blocks - 1):
        tiles = [(band, wave - band) for band in reversed(range(bands)) if 0 <= wave - band < blocks]
        parallel_map(advance, [(band, block) for band, block in tiles if band * _BAND < (block + 1) * _BLOCK])
    return _mirrored(found[small, large], columns, small * large, regions)
