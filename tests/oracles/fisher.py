from .designs import splits
from .record import LESS_IS_LOW, Design, Oracle, Ties, cases


def draw(rng, sizes, tied, **_):
    m, n, s = sizes
    outcomes = rng.sample([1] * s + [0] * (m + n - s), m + n)
    return [outcomes[:m], outcomes[m:]]


ORACLE = Oracle(
    name="fisher",
    statistic=lambda x, y: sum(x),
    design=Design(draw, lambda x, y: splits([*x, *y], (len(x), len(y)))),
    tails=LESS_IS_LOW,
    ties=Ties.NONE,
    cases=cases([(1, 1, 1), (3, 3, 3), (2, 5, 0), (4, 2, 6), (3, 7, 4), (7, 4, 8), (6, 6, 5)]),
    example=(20, 25, 18),
    sweep_size=5,
    within_limit=((10**8, 10**9, 10**8), (10**11, 10**11, 10**6)),
    past_limit=((10**8 + 1, 10**9, 10**9), (10**12, 10**12, 10**6)),
    printed_rows="m <= n and 2 * s <= m + n and attained > 0",
    printed_size=9,
)
