"""Moments up to the fourth of random subsets of centred scores z, from Σz² and Σz⁴ over all of them."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple


class Fourth(NamedTuple):
    """With A = Σz² and B = (Σz)² over a subset, the expectations of A, B, A², AB and B²."""

    a: Fraction
    b: Fraction
    aa: Fraction
    ab: Fraction
    bb: Fraction


def rank_power_sums(size: int) -> tuple[Fraction, Fraction]:
    squares = Fraction(size * (size**2 - 1), 12)
    return squares, squares * (3 * size**2 - 7) / 20


def _included(size: int, *draws: tuple[int, int]) -> Fraction:
    """The chance that given distinct items fall in disjoint subsets: so many in a subset of such a size."""
    ways = math.prod(math.perm(subset, items) for subset, items in draws)
    return Fraction(ways, math.perm(size, sum(items for _, items in draws)) or 1)


def _distinct(squares: Fraction, fourths: Fraction) -> tuple[Fraction, Fraction, Fraction]:
    """The sums over distinct items of z²z², z²zz and zzzz. That of z³z is −Σz⁴."""
    return squares**2 - fourths, 2 * fourths - squares**2, 3 * squares**2 - 6 * fourths


def fourth_moments(m: int, size: int, squares: Fraction, fourths: Fraction) -> Fourth:
    p1, p2, p3, p4 = (_included(size, (m, items)) for items in range(1, 5))
    two, three, four = _distinct(squares, fourths)
    return Fourth(
        p1 * squares,
        (p1 - p2) * squares,
        p1 * fourths + p2 * two,
        p1 * fourths + p2 * (two - 2 * fourths) + p3 * three,
        p1 * fourths + p2 * (3 * two - 4 * fourths) + 6 * p3 * three + p4 * four,
    )


def cross_moment(m: int, n: int, size: int, squares: Fraction, fourths: Fraction) -> Fraction:
    """The expected product of the squared sums of two disjoint subsets."""
    p11, p12, p21, p22 = (_included(size, (m, i), (n, j)) for i in (1, 2) for j in (1, 2))
    two, three, four = _distinct(squares, fourths)
    return p11 * two + (p12 + p21) * three + p22 * four
