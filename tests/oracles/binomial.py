from fractions import Fraction
from itertools import product

from .record import LESS_IS_LOW, Design, Oracle, Ties, cases


def statistic(outcomes, p=None):
    return sum(outcomes)


def draw(rng, sizes, tied, **_):
    return [rng.choices((0, 1), k=sizes[0])]


def throws(outcomes, p=Fraction(1, 2)):
    """Of a die on which the share p of the faces are successes."""
    faces = [int(face < p.numerator) for face in range(p.denominator)]
    return ([thrown] for thrown in product(faces, repeat=len(outcomes)))


ORACLE = Oracle(
    name="binomial",
    statistic=statistic,
    design=Design(draw, throws),
    tails=LESS_IS_LOW,
    ties=Ties.NONE,
    cases=cases([(1,), (3,), (5,)], {"p": Fraction(1, 2)}, {"p": Fraction(1, 5)}, {"p": Fraction(3, 4)}),
    example=(20,),
    sweep_size=70,
    parameters={"p": 0.15},
)
