"""Counting Spearman's distribution from permanents. It takes hours, so the package only reads the results."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from flint import fmpz, nmod_poly

from critval._common.threads import parallel_map
from critval._kernels.arithmetic import Floats
from critval._kernels.compiling import fma, inlined, kernel, long_kernel
from critval._laws.spearman_counts import largest_key

# ---- The permanent of ω^(a_i·a_j) for the centred ranks a, modulo a prime, at many roots of unity ω at once.
#
# Residues are held in float64, with either sign. A prime is below 2^50, so a product needs two floats; a fused
# multiply-add gives the second exactly. With both factors within 1.2 primes of 0, `_times` is within 1.05.

PRIME_BITS = 50
#: How many roots are worked on together. Every inner loop runs over them.
LANES = 128
# So many rows of squares stay in a core's own cache while they are reused.
_CACHED_ROWS = 16


@inlined
def _reduced(value: float, prime: float, inverse: float) -> float:
    return fma(-np.rint(value * inverse), prime, value)


@inlined
def _times(a: float, b: float, prime: float, inverse: float) -> float:
    high = a * b
    return _reduced(high, prime, inverse) + fma(a, b, -high)


@kernel
def _squares(start: Floats, terms: Floats, rows: np.ndarray, prime: float, squares: Floats, sums: Floats) -> None:
    """For each choice of signs, the square of start ± terms[rows[0]] ± terms[rows[1]] ..., in Gray-code order."""
    inverse = 1 / prime
    sums[:] = start
    for row in rows:
        term = terms[row]
        for k in range(len(sums)):
            sums[k] = _reduced(sums[k] + term[k], prime, inverse)
    for step in range(1 << len(rows)):
        change, square = 0.0, squares[step]
        term = start
        if step:
            bit = 0
            while not step >> bit & 1:
                bit += 1
            change, term = -2.0 if (step ^ step >> 1) >> bit & 1 else 2.0, terms[rows[bit]]
        for k in range(len(sums)):
            value = _reduced(sums[k] + change * term[k], prime, inverse)
            sums[k], square[k] = value, _times(value, value, prime, inverse)


@kernel
def _add_products(total: Floats, evens: Floats, odds: Floats, weights: Floats, prime: float) -> None:
    """total += Σ weight · Π_j (even_j − odd_j), over every pair of a row of `evens` and one of `odds`."""
    inverse, columns = 1 / prime, evens.shape[1] // LANES
    product, subtotal = np.empty(LANES), np.empty(LANES)
    for e in range(len(evens)):
        even = evens[e]
        subtotal[:] = 0.0
        for o in range(len(odds)):
            odd = odds[o]
            for k in range(LANES):
                product[k] = even[k] - odd[k]
            for column in range(1, columns):
                for k in range(LANES):
                    at = np.uint64(column * LANES + k)
                    product[k] = _times(product[k], even[at] - odd[at], prime, inverse)
            for k in range(LANES):
                subtotal[k] = _reduced(subtotal[k] + product[k], prime, inverse)
        for k in range(LANES):
            total[k] = _reduced(total[k] + _times(subtotal[k], weights[e], prime, inverse), prime, inverse)


@long_kernel(lambda cosines, *_: 4.0 ** len(cosines) * cosines.shape[1], lambda *_: np.inf)
def glynn_sums(cosines: Floats, sines: Floats, middle: bool, prime: float) -> Floats:
    """2^(n − 1) times the permanent, by Glynn's (2010) formula Σ_δ (Πδ) Π_j Σ_i δ_i ω^(a_i·a_j), with one δ fixed.

    For the h positive ranks, cosines[i] holds ω^(a_i·a_j) + ω^(−a_i·a_j) for each j and then each root, and
    sines[i] the difference. With an odd n there is a `middle` rank too. Rows a and −a either have one sign, and
    add a cosine, or opposite signs, and add a sine; columns a and −a together give (Σ cosines)² − (Σ sines)².
    Either sum may be negated, which leaves 2^(n − 2) products of h factors. The arithmetic is exact.
    """
    pairs, width = cosines.shape
    inverse, total, sums = 1 / prime, np.zeros(LANES), np.empty(width)
    zeros, ones = np.zeros(width), np.ones(width)
    evens, odds, weights = np.empty((1 << pairs, width)), np.empty((1 << pairs, width)), np.empty(1 << pairs)
    for choice in range(1 << pairs):
        same = np.array([row for row in range(pairs) if choice >> row & 1])
        opposite = np.array([row for row in range(pairs) if not choice >> row & 1])
        if not middle and not len(same):
            continue  # Added below: the fixed sign is then among the sines.
        free, free_opposite = same if middle else same[1:], opposite[1:]
        _squares(ones if middle else cosines[same[0]], cosines, free, prime, evens, sums)
        _squares(sines[opposite[0]] if len(opposite) else zeros, sines, free_opposite, prime, odds, sums)
        sign = (-1.0 if len(opposite) % 2 else 1.0) * (2 if len(opposite) else 1)
        for step in range(1 << len(free)):
            middle_column, negated = 1 + 2 * len(free), step ^ step >> 1
            while negated:
                middle_column, negated = middle_column - 4 * (negated & 1), negated >> 1
            weights[step] = sign * middle_column if middle else sign
        filled = odds[: 1 << len(free_opposite)]
        for first in range(0, len(filled), _CACHED_ROWS):
            _add_products(total, evens[: 1 << len(free)], filled[first : first + _CACHED_ROWS], weights, prime)
    if not middle:
        _squares(sines[0], sines, np.arange(1, pairs), prime, odds, sums)
        weights[0] = -1.0 if pairs % 2 else 1.0
        _add_products(total, zeros.reshape(1, width), odds[: 1 << (pairs - 1)], weights, prime)
    for k in range(LANES):
        total[k] = _reduced(total[k], prime, inverse)
    return total


# ---- The counts of Σd²/2 over the n! orders of n ranks, exactly, from permanents at roots of unity


def _order(n: int) -> int:
    """Of the roots of unity: a prime above the largest key, so that no two keys fall together."""
    return next(order for order in count(max(3, largest_key(n) + 1)) if fmpz(order).is_prime())


def _fields(n: int) -> Iterator[tuple[int, int]]:
    """Primes, from the largest that the kernel takes, each with a root of unity of that order."""
    order = _order(n)
    for prime in range((2**PRIME_BITS - 2) // order * order + 1, 0, -order):
        if fmpz(prime).is_prime():
            yield prime, next(root for base in count(2) if (root := pow(base, prime // order, prime)) != 1)


class PermanentBatch(NamedTuple):
    """An independent piece of the work: the permanents at root^first, root^(first + 1), ..., modulo a prime."""

    n: int
    prime: int
    root: int
    first: int

    def permanents(self) -> list[int]:
        n, prime, root, first = self
        order = _order(n)
        powers = np.array([pow(root, exponent, prime) for exponent in range(order)])
        ranks = np.arange(n - 1, 0, -2)  # Centred and doubled.
        exponents = np.multiply.outer(np.outer(ranks, ranks), np.arange(first, first + LANES)).reshape(len(ranks), -1)
        up, down = powers[exponents % order], powers[-exponents % order]
        cosines, sines = (((terms + prime // 2) % prime - prime // 2).astype(float) for terms in (up + down, up - down))
        divisor = pow(2, 1 - n, prime)
        return [int(value) * divisor % prime for value in glynn_sums(cosines, sines, n % 2 == 1, float(prime))]


def _firsts(n: int) -> range:
    return range(1, _order(n) // 2 + 1, LANES)


def usual_batches(n: int) -> int:
    """How many `counts` will ask for, judging the largest count from the normal curve."""
    largest = math.factorial(n) / (math.sqrt(2 * math.pi) * n * (n + 1) * math.sqrt(n - 1) / 12)
    return len(_firsts(n)) * max(1, math.ceil(math.log2(largest) / PRIME_BITS))


def _residues(n: int, prime: int, root: int, permanents: Sequence[int]) -> list[int]:
    """Invert Σ count(key) · root^(k(2·largest − 4·key)), which is the permanent at k and at −k."""
    order, top = _order(n), largest_key(n)
    half = list(permanents[: order // 2])
    transform, divisor = nmod_poly([math.factorial(n) % prime, *half, *half[::-1]], prime), pow(order, -1, prime)
    lower = [int(transform(pow(root, 4 * key - 2 * top, prime))) * divisor % prime for key in range(top // 2 + 1)]
    return lower + lower[: top + 1 - len(lower)][::-1]


def counts(n: int, permanents: Callable[[PermanentBatch], list[int]] = PermanentBatch.permanents) -> list[int]:
    """For n ≥ 2. No residue exceeds its count, so once they add up to n! they are the counts themselves.

    `permanents` may keep each batch's result, and report progress.
    """
    found, modulus, fields = [0] * (largest_key(n) + 1), 1, _fields(n)
    while sum(found) != math.factorial(n):
        if modulus > math.factorial(n):
            raise ArithmeticError(f"the counts at n = {n} do not add up to n!; a kept batch may be damaged")
        prime, root = next(fields)
        batches = [PermanentBatch(n, prime, root, first) for first in _firsts(n)]
        residues = _residues(
            n, prime, root, [value for each in parallel_map(permanents, batches, words="counting") for value in each]
        )
        step = pow(modulus, -1, prime)
        found = [known + modulus * ((new - known) * step % prime) for known, new in zip(found, residues, strict=True)]
        modulus *= prime
    return found
