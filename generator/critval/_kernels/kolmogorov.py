"""The one-sample Kolmogorov-Smirnov law at finite n. Every sum has positive terms, so small tails stay accurate.

`log_factorials` runs from 0 to at least n. Errors come from it (about n log n roundings of the result) and from
some fifty roundings an observation.
"""

from __future__ import annotations

import math

import numpy as np

from .arithmetic import Floats
from .compiling import inlined, kernel, long_kernel

# Crossing on both sides has a chance of at most the product of the two, so below this doubling is good to 1e-10.
_LOG_DOUBLING_SUFFICES = math.log(1e-10)
_LOG_NEGLIGIBLE = math.log(1e-14)
_JUMPS, _PAD = 64, 3
_RECIPROCALS = 1 / np.maximum(1, np.arange(_JUMPS))


@long_kernel(lambda n: n)
def log_factorials_to(n: int) -> Floats:
    return np.array([math.lgamma(k + 1.0) for k in range(n + 1)])


@kernel
def _log_one_sided(n: int, d: float, log_factorials: Floats) -> float:
    """P(D⁺ ≥ d) = d Σ_j C(n, j) (1 − d − j/n)^(n − j) (d + j/n)^(j − 1) (Birnbaum and Tingey 1951); n steps."""
    largest, total = n * math.log1p(-d), 1.0
    for j in range(1, n):
        at = d + j / n
        if at >= 1:
            break
        term = log_factorials[n] - log_factorials[j] - log_factorials[n - j]
        term += (n - j) * math.log1p(-at) + (j - 1) * math.log(at) + math.log(d)
        if term > largest:
            largest, total = term, total * math.exp(largest - term) + 1
        else:
            total += math.exp(term - largest)
    return largest + math.log(total)


@inlined
def _convolve(padded: Floats, width: int, jumps: Floats, count: int, moved: Floats) -> None:
    """Four jumps a pass, over masses with zeros on both sides. Unsigned indices let the loop vectorise."""
    padded[_PAD + width : 2 * _PAD + width] = 0.0
    moved[: width + count] = 0.0
    for j in range(0, count, 4):
        a, b, c, d = jumps[j], jumps[j + 1], jumps[j + 2], jumps[j + 3]
        for k in range(width + _PAD):
            near = a * padded[np.uint64(k + 3)] + b * padded[np.uint64(k + 2)]
            moved[np.uint64(j + k)] += near + (c * padded[np.uint64(k + 1)] + d * padded[k])


@kernel
def _two_sided(n: int, d: float, log_floor: float, log_factorials: Floats) -> tuple[float, float]:
    """The chances that a Poisson process, given n events by time n, strays nd from its mean, and not (Durbin 1973).

    The counts still inside the band move from one barrier to the next; what leaves is summed, weighted by its
    chance of ending at n. Jumps that together weigh under 1e-14 of exp(`log_floor`) are left out.
    About 2n · 2nd · 20 steps.
    """
    c = n * d
    negligible = math.exp(_LOG_NEGLIGIBLE + log_floor) / (6 * n**1.5)
    log_ending = n * math.log(n) - n - log_factorials[n]
    capacity = int(2 * c) + 2 * _JUMPS
    padded, moved, jumps = np.zeros(_PAD + capacity), np.zeros(capacity), np.empty(_JUMPS)
    mass = padded[_PAD:]
    mass[0] = jumps[0] = 1.0
    low, width, time, crossed = 0, 1, 0.0, 0.0  # mass[k] belongs to the count low + k.
    upper, lower = int(c) + 1, 1  # At time upper − c the count must be below upper; at lower − 1 + c, at least lower.
    while upper <= n or lower - 1 + c < n:
        at_lower = upper > n or lower - 1 + c < upper - c
        now = lower - 1 + c if at_lower else upper - c
        span, longest = now - time, 0
        while longest % 4 != 3 or (jumps[longest] > negligible and longest < _JUMPS - 1):
            longest += 1
            jumps[longest] = jumps[longest - 1] * (span * _RECIPROCALS[longest])
        reach = min(width + longest, n - low + 1)
        _convolve(padded, width, jumps, longest + 1, moved)
        stay, left, time = math.exp(-span), n - now, now
        width = min(reach, min(upper - 1, n) - low + 1)
        log_left = math.log(left)
        if width < reach:
            missing = n - low - width
            ending = math.exp(missing * log_left - left - log_factorials[missing] - log_ending - span)
            for k in range(width, reach):
                crossed += moved[k] * ending
                ending *= (n - low - k) / left
        skip = 0
        if at_lower:
            crossed += moved[0] * math.exp((n - low) * log_left - left - log_factorials[n - low] - log_ending - span)
            skip, low, width, lower = 1, low + 1, width - 1, lower + 1
        else:
            upper += 1
        for k in range(width):
            mass[k] = moved[np.uint64(k + skip)] * stay
    stayed, left = 0.0, n - time
    for k in range(width):
        missing = n - low - k
        stayed += mass[k] * math.exp(missing * math.log(left) - left - log_factorials[missing] - log_ending)
    return crossed, stayed


@long_kernel(lambda n, d, _: 80 * d * n * n)
def lower_tail(n: int, d: float, log_factorials: Floats) -> float:
    """P(D < d), for d below the median."""
    return _two_sided(n, d, 0.0, log_factorials)[1] if d > 0.5 / n else 0.0


@long_kernel(lambda n, d, two_sided, _: 80 * d * n * n if two_sided else 20 * n)
def log_tail(n: int, d: float, two_sided: bool, log_factorials: Floats) -> float:
    """log P(D ≥ d), or log P(D⁺ ≥ d)."""
    if d >= 1:
        return -math.inf
    if d <= (0.5 / n if two_sided else 0.0):
        return 0.0
    one_side = _log_one_sided(n, d, log_factorials)
    if not two_sided:
        return min(0.0, one_side)
    if d >= 0.5 or one_side < _LOG_DOUBLING_SUFFICES:
        return min(0.0, one_side + math.log(2))
    return min(0.0, math.log(_two_sided(n, d, one_side, log_factorials)[0]))


@kernel
def _solve(n: int, two_sided: bool, goal: float, start: float, log_factorials: Floats) -> float:
    """The d at which `log_tail` meets the goal: secant steps, kept inside a bracket, until they are below 1e-12."""
    low, high = 0.0, 1.0
    d, before, missed = start, -1.0, 0.0
    for attempt in range(200):
        miss = log_tail(n, d, two_sided, log_factorials) - goal
        if miss == 0:
            break
        low, high = (d, high) if miss > 0 else (low, d)
        slope = (miss - missed) / (d - before) if attempt else -(4 * n * d + 2 / 3)
        before, missed = d, miss
        d -= miss / slope
        if attempt and abs(d - before) < 1e-12 * min(before, 1 - before) * max(1.0, n / 100) and low <= d <= high:
            break
        if attempt > 20 or not low < d < high:
            d = (low + high) / 2
            if high - low < 1e-15:
                return high
    return d


@long_kernel(lambda n, two_sided, levels, _: 500 * len(levels) * n ** (1.5 if two_sided else 1))
def quantiles(n: int, two_sided: bool, levels: Floats, log_factorials: Floats) -> Floats:
    """The d with each tail probability. The cheap one-sided sum gives the two-sided search its start."""
    found = np.empty(len(levels))
    for k, level in enumerate(levels):
        # The two crossings are nearly exclusive: together they have about the fourth power of the chance of one.
        goal = math.log(level / 2 + (level / 2) ** 4 if two_sided else level)
        start = min(max(math.sqrt(-goal / (2 * n)) - 1 / (6 * n), 0.01 / n), 1 - math.exp(goal / n))
        found[k] = _solve(n, False, goal, min(start, 1 - 1e-16), log_factorials)
        if two_sided:
            found[k] = _solve(n, True, math.log(level), min(found[k], 1 - 1e-16), log_factorials)
    return found
