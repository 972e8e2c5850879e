from fractions import Fraction
from itertools import product

from .record import LARGE_ONLY, Design, Oracle, Ties


def statistic(labels, cells):
    expected = Fraction(len(labels), cells)
    return sum((labels.count(cell) - expected) ** 2 for cell in range(cells)) / expected


def draw(rng, sizes, tied, cells):
    return [rng.choices(range(cells), k=sizes[0])]


def placings(labels, cells):
    return ([placed] for placed in product(range(cells), repeat=len(labels)))


ORACLE = Oracle(
    name="chi-square",
    statistic=statistic,
    design=Design(draw, placings),
    tails=LARGE_ONLY,
    ties=Ties.NONE,
    cases=[((n,), {"cells": k}) for n, k in [(1, 2), (9, 2), (7, 3), (6, 4), (2, 9), (5, 6)]],
    example=(20,),
    sweep_size=70,
    parameters={"cells": 4},
    printed=(("upper",),),
)
