from fractions import Fraction

from .designs import BLOCKS
from .record import LARGE_ONLY, Design, Oracle, Ties, cases


def statistic(*treatments):
    k, columns = len(treatments), [sum(outcomes) for outcomes in treatments]
    rows = [sum(block) for block in zip(*treatments, strict=True)]
    between = k * sum(column**2 for column in columns) - sum(columns) ** 2
    return Fraction((k - 1) * between, k * sum(rows) - sum(row**2 for row in rows))


def draw(rng, sizes, tied):
    """The first block has both outcomes, so that Q is defined."""
    k, b = sizes
    return [[place % 2, *(rng.randrange(2) for _ in range(b - 1))] for place in range(k)]


ORACLE = Oracle(
    name="cochran-q",
    statistic=statistic,
    design=Design(draw, BLOCKS.rearrangements),
    tails=LARGE_ONLY,
    ties=Ties.CONDITIONAL,
    cases=cases([(2, 1), (2, 9), (3, 2), (3, 5), (4, 3), (5, 2)]),
    on_data_only=True,
    example=(3, 8),
)
