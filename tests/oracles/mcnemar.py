from itertools import product

from .record import LESS_IS_LOW, Design, Oracle, Ties, cases


def draw(rng, sizes, tied, **_):
    pairs = rng.choices([(0, 1), (1, 0)], k=sizes[0]) + rng.choices([(0, 0), (1, 1)], k=3 if tied else 0)
    return list(map(list, zip(*pairs, strict=True)))


def swaps(x, y):
    for pairs in product(*({(a, b), (b, a)} for a, b in zip(x, y, strict=True))):
        yield list(zip(*pairs, strict=True))


ORACLE = Oracle(
    name="mcnemar",
    statistic=lambda x, y: sum(a > b for a, b in zip(x, y, strict=True)),
    design=Design(draw, swaps),
    tails=LESS_IS_LOW,
    ties=Ties.CONDITIONAL,
    cases=cases([(1,), (4,), (7,), (9,)]),
    on_data_only=True,
    example=(15,),
)
