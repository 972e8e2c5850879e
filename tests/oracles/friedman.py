from fractions import Fraction

from .designs import BLOCKS, midranks
from .record import LARGE_ONLY, Oracle, Ties, cases

SIZES = [(2, 1), (2, 2), (2, 7), (3, 1), (3, 2), (3, 3), (3, 4), (4, 1), (4, 2), (5, 1)]
WITHIN_LIMIT = ((2, 10**8), (3, 750), (4, 200), (5, 50), (6, 20), (7, 10), (8, 6), (9, 4), (10, 3), (12, 2))
PAST_LIMIT = ((3, 751), (4, 201), (5, 51), (6, 21), (7, 11), (8, 7), (9, 5), (10, 4), (13, 2))


def rank_sums(treatments):
    ranked = [midranks(block) for block in zip(*treatments, strict=True)]
    return [sum(ranks) for ranks in zip(*ranked, strict=True)]


def statistic(*treatments):
    """The textbook formula, over the textbook correction for ties."""
    k, b = len(treatments), len(treatments[0])
    plain = 12 * sum(total**2 for total in rank_sums(treatments)) / (b * k * (k + 1)) - 3 * b * (k + 1)
    ties = sum(block.count(v) ** 3 - block.count(v) for block in zip(*treatments, strict=True) for v in set(block))
    return plain / (1 - Fraction(ties, b * (k**3 - k)))


ORACLE = Oracle(
    name="friedman",
    statistic=statistic,
    design=BLOCKS,
    tails=LARGE_ONLY,
    ties=Ties.CONDITIONAL,
    cases=cases(SIZES),
    huge=(3, 10**9),
    example=(4, 10),
    sweep_size=3,
    within_limit=WITHIN_LIMIT,
    past_limit=PAST_LIMIT,
    printed=(("upper",), ("upper / (b * (k - 1))",)),
    printed_size=3,
)
