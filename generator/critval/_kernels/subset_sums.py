"""Sums of subsets of scores: every linear rank statistic, with or without ties, and Pitman's test."""

from __future__ import annotations

import numpy as np

from .arithmetic import Floats, Integers, add_into
from .compiling import long_kernel

#: Residues are only added, two at a time.
PRIME_BITS = 52
#: A long integer is held in two limbs, as high·2^LIMB_BITS + low.
LIMB_BITS = 62
LIMB = 1 << LIMB_BITS


def _subset_steps(scores: Integers, k: int, *_: float) -> float:
    return len(scores) * k * k * float(scores[-1] - scores[0]) / 4 if k else 0


def _subset_python_steps(scores: Integers, k: int, *_: float) -> float:
    """A slice for each row and score, and an element at a time for the mirror images."""
    steps = _subset_steps(scores, k)
    return 8 * len(scores) * k + steps / 200 + steps / max(1, len(scores))


@long_kernel(_subset_steps, _subset_python_steps)
def subset_sums(scores: Integers, k: int, start: float, modulus: float) -> Floats:
    """Counts of the sum of k of the ascending scores, from the least sum on; k is at most half of them.

    F(i, j, s) = F(i − 1, j, s) + F(i − 1, j − 1, s − a_i) (Streitberg and Röhmel 1986). Row j holds only the sums
    in reach and only while j of i can still become k. It begins at i = 2j, as the mirror image of its complement.
    One rounding for each score; the work is the summed width of the rows.
    """
    size = len(scores)
    prefix = np.zeros(size + 1, np.int64)
    prefix[1:] = np.cumsum(scores)
    starts = np.zeros(k + 2, np.int64)
    for j in range(k + 1):
        starts[j + 1] = starts[j] + prefix[size - k + j] - prefix[size - k] - prefix[j] + 1
    rows = np.zeros(starts[-1])
    rows[0] = start
    for i in range(2, size + 1):
        for j in range(min(k, i // 2), max(0, k - (size - i) - 1), -1):
            width = prefix[i - 1] - prefix[i - j] - prefix[j - 1] + 1
            fewer, row = rows[starts[j - 1] : starts[j - 1] + width], rows[starts[j] :]
            if i == 2 * j:
                for s in range(width):
                    row[s] = fewer[width - 1 - s]
            add_into(row[scores[i - 1] - scores[j - 1] :], fewer, modulus)
    return rows[starts[k] :].copy()


@long_kernel(
    lambda scores, *_: len(scores) * float(scores.sum()) / 2,
    lambda scores, *_: 6 * (scores.cumsum() / scores).sum() + scores.sum() * (1 + len(scores) / 200),
)
def signed_sums(scores: Integers, start: float, modulus: float) -> Floats:
    """Counts of the sum of any subset of positive scores: F(i, s) = F(i − 1, s) + F(i − 1, s − a_i).

    The law is symmetric, so only its lower half is counted. One rounding for each score.
    """
    top = scores.sum()
    half = top // 2 + 1
    row = np.zeros(top + 1)
    row[0] = start
    reach = 1
    for score in scores:
        reach = min(half, reach + score)
        for end in range(reach, score, -score):  # Downwards, in pieces that do not overlap their source.
            first = max(score, end - score)
            add_into(row[first:end], row[first - score : end - score], modulus)
    for s in range(half, top + 1):
        row[s] = row[top - s]
    return row


@long_kernel(lambda sums, scores, j, count: 4.0 * count)
def extended_sums(sums: Integers, scores: Integers, j: int, count: int) -> Integers:
    """The `count` sums of j scores from the sums of j − 1, both in colexicographic order and in two limbs."""
    result = np.empty((count, 2), np.int64)
    filled, ways = 0, 1
    for i in range(j - 1, len(scores)):
        for s in range(ways):
            low = sums[s, 1] + scores[i, 1]
            result[filled + s, 0] = sums[s, 0] + scores[i, 0] + (low >> LIMB_BITS)
            result[filled + s, 1] = low & (LIMB - 1)
        filled += ways
        ways = ways * (i + 1) // (i + 2 - j)
    return result


@long_kernel(lambda a, b, *_: 4 * (len(a) + len(b)))
def pairs_up_to(a: Integers, b: Integers, high: int, low: int, nearest: Integers) -> int:
    """How many sums a + b are at most a bound, for ascending lists in two limbs (Horowitz and Sahni 1974).

    nearest[0] is raised to the largest such sum and nearest[1] lowered to the least other. Linear time, exact.
    """
    count, j = 0, len(b)
    for i in range(len(a)):
        while j > 0:
            part = a[i, 1] + b[j - 1, 1]
            total = a[i, 0] + b[j - 1, 0] + (part >> LIMB_BITS), part & (LIMB - 1)
            if total <= (high, low):
                if total > (nearest[0, 0], nearest[0, 1]):
                    nearest[0, 0], nearest[0, 1] = total
                break
            if total < (nearest[1, 0], nearest[1, 1]):
                nearest[1, 0], nearest[1, 1] = total
            j -= 1
        count += j
    return count


# ---- The tails of many small laws, in one call


@long_kernel(lambda scores, *_: float(scores.sum()) * scores.shape[1] ** 2 / 8)
def sum_tails(scores: Integers, k: int, starts: Integers, keys: Integers) -> Floats:
    """For each key, how many sums are at most it, how many at least it, and how many there are.

    Row i of `scores` is ascending and serves keys[starts[i]:starts[i + 1]]. A sum is of k of its scores, less the
    least such sum; or, if k is 0, of any of its positive scores. One rounding for each score and each sum.
    """
    tails = np.empty((len(keys), 3))
    for i in range(len(scores)):
        row = scores[i]
        counts = subset_sums(row, k, 1.0, 0.0) if k else signed_sums(row[row > 0], 1.0, 0.0)
        below = np.cumsum(counts)
        for key in range(len(counts) - 2, -1, -1):
            counts[key] += counts[key + 1]
        for at in range(starts[i], starts[i + 1]):
            tails[at, 0], tails[at, 1], tails[at, 2] = below[keys[at]], counts[keys[at]], below[-1]
    return tails


@long_kernel(lambda x, y, products, reach, *_: float((y + 1).prod(axis=1).sum()) * reach * x.shape[1])
def pairing_tails(x: Integers, y: Integers, products: bool, reach: int, starts: Integers, keys: Integers) -> Floats:
    """The same for the pairings of two variables, whose rows hold the lengths of their ties and then zeros.

    The key is the sum of the products of the doubled, centred mid-ranks, or else Kendall's S; no part of it passes
    ±reach. A state says how many of each value of y are used. Each tie of x takes its values of y in ascending order.
    """
    tails, n = np.empty((len(keys), 3)), x[0].sum()
    for i in range(len(x)):
        states = 1
        for length in y[i]:
            states *= length + 1
        counts, used = np.zeros((states, 2 * reach + 1)), np.zeros(states, np.int64)
        lows, highs = np.full(states, 2 * reach), np.zeros(states, np.int64)
        counts[0, reach], lows[0], highs[0] = 1, reach, reach
        stride = 1
        for length in y[i]:
            for state in range(stride, stride * (length + 1)):
                used[state] = used[state - stride] + 1
            stride *= length + 1
        before = 0
        for tie in x[i]:
            stride, under = 1, 0
            for length in y[i]:
                for state in range(states - 1 if tie and length else -1, -1, -1):
                    taken = used[state] - before
                    if not 0 <= taken < tie or lows[state] > highs[state]:
                        continue
                    lower, equal, ways = used[state % stride], state // stride % (length + 1), 1.0
                    concordant = (lower - taken) - (used[state] - lower - equal)
                    shift = (2 * before + tie - n) * (2 * under + length - n) if products else concordant
                    for more in range(1, min(tie - taken, length - equal) + 1):
                        ways = ways * (length - equal - more + 1) / more
                        to, low, high = state + more * stride, lows[state] + more * shift, highs[state] + more * shift
                        lows[to], highs[to] = min(lows[to], low), max(highs[to], high)
                        source, target = counts[state, lows[state] :], counts[to, low : high + 1]
                        for key in range(len(target)):
                            target[key] += ways * source[key]
                stride, under = stride * (length + 1), under + length
            before += tie
        for at in range(starts[i], starts[i + 1]):
            last, key = counts[states - 1], keys[at] + reach
            tails[at, 0], tails[at, 1], tails[at, 2] = last[: key + 1].sum(), last[key:].sum(), last.sum()
    return tails
