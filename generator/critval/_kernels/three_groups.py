"""The loops of the Fourier sum for three groups: its arithmetic, the choice of its terms, and their sum."""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .arithmetic import Floats, Integers
from .compiling import inlined, kernel, long_kernel

# ---- Complex numbers of modulus up to 1, to about 22 decimal places, in plain float64 operations.
#
# A split number is four floats: its real and imaginary parts to the nearest multiple of 2⁻²⁵, and what is left of each.
# Products and sums of the coarse parts are exact, so only terms under 2⁻²⁴ are ever rounded.
#
# A block holds registers of `LANES` numbers each, a part at a time, so that a loop over the lanes vectorises.

Split: TypeAlias = tuple[float, float, float, float]

COARSE_BITS = 25
#: The most that `times_plus` adds to an error. Each part takes roundings of terms that come to under 11·2⁻²⁵·⁵.
SPLIT_ERROR = 2.0**-74
LANES = 64
REGISTER = 4 * LANES
ZERO = (0.0, 0.0, 0.0, 0.0)
# Adding this and taking it off again rounds to a multiple of 2⁻²⁵.
_ROUNDER = 1.5 * 2.0 ** (52 - COARSE_BITS)


@kernel
def split(real: float, imag: float, real_rest: float, imag_rest: float) -> Split:
    """The sum of two complex numbers, of which the first has no bits below 2⁻⁵⁰."""
    x, y = (real + real_rest + _ROUNDER) - _ROUNDER, (imag + imag_rest + _ROUNDER) - _ROUNDER
    return x, y, (real - x) + real_rest, (imag - y) + imag_rest


@kernel
def times_plus(a: Split, b: Split, c: Split) -> Split:
    """a·b + c."""
    x, y = b[0] + b[2], b[1] + b[3]
    return split(
        a[0] * b[0] - a[1] * b[1] + c[0],
        a[0] * b[1] + a[1] * b[0] + c[1],
        (a[0] * b[2] - a[1] * b[3]) + (a[2] * x - a[3] * y) + c[2],
        (a[0] * b[3] + a[1] * b[2]) + (a[2] * y + a[3] * x) + c[3],
    )


@kernel
def row(table: Floats, index: int) -> Split:
    return table[index, 0], table[index, 1], table[index, 2], table[index, 3]


@kernel
def root(roots: tuple, turns: int) -> Split:
    """exp(2πi·turns/period), within 1.2 `SPLIT_ERROR`. `roots` is the period, the first few roots and their strides."""
    period, near, far = roots
    strides, steps = divmod(turns % period, len(near))
    return times_plus(row(near, steps), row(far, strides), ZERO)


@inlined
def load(block: Floats, at: int) -> Split:
    return block[at], block[at + LANES], block[at + 2 * LANES], block[at + 3 * LANES]


@inlined
def store(block: Floats, at: int, value: Split) -> None:
    block[at], block[at + LANES], block[at + 2 * LANES], block[at + 3 * LANES] = value


# ---- Which points (θ, t) of the Fourier sum for three groups can matter. docs/fourier.md has the proof.
#
# A term is at most a power of 1 − x, where x adds up a loss for each pair of groups. `bounds` lists that power at
# evenly spaced x from 0. Both kernels list what they keep as far as there is room, and give its number and a bound on
# the rest.


@kernel
def bound_at(bounds: Floats, loss: float) -> float:
    return bounds[np.uint64(min(max(0.0, loss) * len(bounds), len(bounds) - 1.0))]


@kernel
def _peak_share(sharpness: float, points: int) -> float:
    """A bound on the mean of exp(−sharpness·(1 − cos θ)) over evenly spaced θ, wherever they start."""
    return min(1.0, 1 / points + math.sqrt(math.pi / (8 * sharpness)))


@long_kernel(lambda first, second, partners, *_: 4.0 * partners.sum())
def frequencies(
    first: Integers, second: Integers, partners: Integers, moduli: Floats, pairs: Floats, weights: tuple,
    bounds: Floats, size: int, points: int, least: float, kept: Integers,
) -> tuple[int, float]:  # fmt: skip
    """Try each of `second` with so many `partners` from the start of `first`, and keep those worth over `least`.

    `moduli` bounds the scores' transform at each turn, and `pairs` has 2p₁p₃, 2p₂p₃ and 2p₁p₂.
    """
    found, dropped, own = 0, 0.0, moduli[first]
    for j in range(len(second)):
        b = moduli[second[j]]
        for i in range(partners[j]):
            a, c = own[i], moduli[abs(first[i] - second[j])]
            loss = pairs[0] * (1 - a) + pairs[1] * (1 - b) + pairs[2] * (1 - c)
            worth = bound_at(bounds, loss) * min(weights[0][i], weights[1][j])
            if worth > least / 1000:
                x = _peak_share(pairs[0] * a * (size - 1) / 2, points)
                y = _peak_share(pairs[1] * b * (size - 1) / 2, points)
                z = _peak_share(pairs[2] * c * (size - 1) / 2, points)
                worth *= min(x * y, x * z, y * z)
            if worth <= least:
                dropped += worth
                continue
            if found < len(kept):
                kept[found, 0], kept[found, 1] = i, j
            found += 1
    return found, dropped


@long_kernel(lambda transforms, weights, first, second, *_: float(len(weights) * len(first) * len(second)))
def angles(
    transforms: NDArray[np.complex128], weights: Floats, first: NDArray[np.complex128], second: NDArray[np.complex128],
    pairs: Floats, bounds: Floats, least: float, rough_error: float, kept: NDArray[np.int16], ends: Integers,
) -> tuple[int, float]:  # fmt: skip
    """At each frequency, keep the θ that are worth over `least`. `first` and `second` are exp(iθ) on the two axes.

    A kept row has the two places, and whether floats, with their relative `rough_error`, would err by over `least`.
    The bound that is returned includes the error of those that are left to floats. `ends` takes each frequency's end.
    """
    found, error = 0, 0.0
    for f in range(len(weights)):
        losses = pairs[1] * (1 - (second * transforms[f, 1]).real)
        least_others = losses.min() + pairs[2] * (1 - abs(transforms[f, 2]))
        for i in range(len(first)):
            own = pairs[0] * (1 - (first[i] * transforms[f, 0]).real)
            most = bound_at(bounds, own + least_others) * weights[f]
            if most <= least / 16:
                error += most * len(second)
                continue
            between = first[i] * transforms[f, 2]
            for k in range(len(second)):
                cosine = between.real * second[k].real + between.imag * second[k].imag
                worth = bound_at(bounds, own + losses[k] + pairs[2] * (1 - cosine)) * weights[f]
                if worth <= least:
                    error += worth
                    continue
                precise = worth * rough_error > least
                error += 0.0 if precise else worth * rough_error
                if found < len(kept):
                    kept[found, 0], kept[found, 1], kept[found, 2] = i, k, precise
                found += 1
        ends[f] = found
    return found, error


# ---- The terms of the Fourier sum for three groups, and the polynomial that they make. docs/fourier.md has the errors

#: `polynomial_sum` gives what is left beside the coarse parts in units of 2^-`FINE_BITS`.
FINE_BITS = 66
_FIRST, _SECOND, _FACTOR, _PRODUCT = (place * REGISTER for place in range(4))
_INNER, _TOTAL, _POWER, _STEP = _FIRST, _SECOND, _FACTOR, _PRODUCT


@kernel
def _rounded(a: Split) -> Split:
    return a[0] + a[2], a[1] + a[3], 0.0, 0.0


@inlined
def _times_plus(a: Split, b: Split, c: Split, precise: bool) -> Split:
    """Unless it is to be `precise`, only the first two floats of each number are used."""
    if precise:
        return times_plus(a, b, c)
    return a[0] * b[0] - a[1] * b[1] + c[0], a[0] * b[1] + a[1] * b[0] + c[1], 0.0, 0.0


@inlined
def _store(block: Floats, at: int, value: Split, precise: bool) -> None:
    if precise:
        store(block, at, value)
    else:
        block[at], block[at + LANES] = value[0], value[1]


@inlined
def _multiply(block: Floats, lanes: int, turned: Floats, counts: Integers, third: Split, precise: bool) -> None:
    """In each lane, multiply the product by (first·x + second·y + third)^count for each score's x and y."""
    for score in range(len(counts)):
        x, y, count = row(turned[0], score), row(turned[1], score), counts[score]
        if not precise:
            x, y = _rounded(x), _rounded(y)
        for i in range(lanes):
            rest = _times_plus(load(block, _SECOND + i), y, third, precise)
            _store(block, _FACTOR + i, _times_plus(load(block, _FIRST + i), x, rest, precise), precise)
        while count:
            if count & 1:
                for i in range(lanes):
                    product = _times_plus(load(block, _PRODUCT + i), load(block, _FACTOR + i), ZERO, precise)
                    _store(block, _PRODUCT + i, product, precise)
            count >>= 1
            for i in range(lanes if count else 0):
                factor = load(block, _FACTOR + i)
                _store(block, _FACTOR + i, _times_plus(factor, factor, ZERO, precise), precise)


@kernel
def _sum_of_products(points: NDArray[np.int16], turned: Floats, counts: Integers, axes: tuple) -> Split:
    """Over points that are all to be precise, or all left to floats."""
    precise = len(points) > 0 and points[0, 2] == 1
    first, second, third, first_phase, second_phase = axes
    block, total = np.zeros(4 * REGISTER), np.zeros(4)
    for start in range(0, len(points), LANES):
        used = min(LANES, len(points) - start)
        for i in range(used):
            j, k = points[start + i, 0], points[start + i, 1]
            a, b, phase = row(first, j), row(second, k), times_plus(row(first_phase, j), row(second_phase, k), ZERO)
            store(block, _FIRST + i, a if precise else _rounded(a))
            store(block, _SECOND + i, b if precise else _rounded(b))
            store(block, _PRODUCT + i, phase if precise else _rounded(phase))
        lanes = (used + 7) // 8 * 8
        if precise:
            _multiply(block, lanes, turned, counts, row(third, 0), True)
        else:
            _multiply(block, lanes, turned, counts, _rounded(row(third, 0)), False)
        for part in range(4):
            for i in range(used):
                total[part] += block[_PRODUCT + part * LANES + i]
    return total[0], total[1], total[2], total[3]


@long_kernel(lambda turns, starts, ends, points, scores, *_: 4.0 * (ends - starts).sum() * len(scores))
def products(
    turns: Integers, starts: Integers, ends: Integers, points: NDArray[np.int16], scores: Integers, counts: Integers,
    roots: tuple, axes: tuple,
) -> Floats:  # fmt: skip
    """Σ exp(−iθ·n) Π(p₁exp(i(θ₁ + t₁a)) + p₂exp(i(θ₂ + t₂a)) + p₃)^count over each frequency's points θ.

    `axes` has p₁exp(iθ₁), p₂exp(iθ₂), p₃, exp(−iθ₁n₁) and exp(−iθ₂n₂). The sums' coarse parts are exact.
    """
    sums, turned = np.empty((len(turns), 4)), np.empty((2, len(scores), 4))
    for f in range(len(turns)):
        for axis in range(2):
            for score in range(len(scores)):
                value = root(roots, turns[f, axis] * scores[score])
                for part in range(4):
                    turned[axis, score, part] = value[part]
        own = points[starts[f] : ends[f]]
        fine = _sum_of_products(own[own[:, 2] == 1], turned, counts, axes)
        rough = _sum_of_products(own[own[:, 2] == 0], turned, counts, axes)
        sums[f, 0], sums[f, 1], sums[f, 2], sums[f, 3] = fine[0], fine[1], fine[2] + rough[0], fine[3] + rough[1]
    return sums


@kernel
def scaled_products(sums: Floats, scale: float, factors: Floats) -> Floats:
    """Each of `sums`, times a power of two that brings it under 1, times its factor."""
    found = np.empty_like(sums)
    for f in range(len(sums)):
        scaled = split(sums[f, 0] * scale, sums[f, 1] * scale, sums[f, 2] * scale, sums[f, 3] * scale)
        found[f, 0], found[f, 1], found[f, 2], found[f, 3] = times_plus(scaled, row(factors, f), ZERO)
    return found


@kernel
def _next_powers(block: Floats, lanes: int, roots: tuple, places: Integers, turns: int, follows: bool) -> None:
    """exp(−2πi·turns·place/period) in each lane: from the one before, if it `follows` that by one step."""
    if follows:
        for i in range(lanes):
            store(block, _POWER + i, times_plus(load(block, _POWER + i), load(block, _STEP + i), ZERO))
    else:
        for i in range(len(places)):
            store(block, _POWER + i, root(roots, -turns * places[i]))


@long_kernel(lambda rows, columns, signs, coefficients, *_: 4.0 * len(rows) * len(coefficients))
def polynomial_sum(
    rows: Integers, columns: Integers, signs: Integers, coefficients: Floats, which: Integers, ends: Integers,
    first: Integers, second: Integers, stride: int, roots: tuple,
) -> tuple[int, int]:  # fmt: skip
    """Σ sign·Re Σ coefficient·exp(−i(t₁·row + t₂·column)) over some points, as a coarse and a fine whole number.

    The coefficients come in runs up to `ends`, one for each turn in `second`, and `which` points into `first`. Their
    moduli add up to at most 1. Turns that are `stride` apart in `first`, or 2 in `second`, take no look-up.
    """
    block, powers = np.zeros(4 * REGISTER), np.zeros((len(first), REGISTER))
    coarse = fine = 0
    for start in range(0, len(rows), LANES):
        x, y = rows[start : start + LANES], columns[start : start + LANES]
        lanes = (len(x) + 3) // 4 * 4
        for i in range(len(x)):
            store(block, _STEP + i, root(roots, -stride * x[i]))
        for j in range(len(first)):
            _next_powers(block, lanes, roots, x, first[j], j > 0 and first[j] - first[j - 1] == stride)
            for i in range(REGISTER):
                powers[j, i] = block[_POWER + i]
        for i in range(len(y)):
            store(block, _STEP + i, root(roots, -2 * y[i]))
        block[_TOTAL : _TOTAL + REGISTER] = 0.0
        for j in range(len(second)):
            block[_INNER : _INNER + REGISTER] = 0.0
            for f in range(ends[j - 1] if j else 0, ends[j]):
                coefficient, power = row(coefficients, f), powers[which[f]]
                for i in range(lanes):
                    store(block, _INNER + i, times_plus(load(power, i), coefficient, load(block, _INNER + i)))
            _next_powers(block, lanes, roots, y, second[j], j > 0 and second[j] - second[j - 1] == 2)
            for i in range(lanes):
                total = times_plus(load(block, _INNER + i), load(block, _POWER + i), load(block, _TOTAL + i))
                store(block, _TOTAL + i, total)
        for i in range(len(x)):
            value = load(block, _TOTAL + i)
            coarse += signs[start + i] * int(value[0] * 2.0**COARSE_BITS)
            fine += signs[start + i] * int(value[2] * 2.0**FINE_BITS)
    return coarse, fine
