"""The forms that data take: how to draw them, rank them and rearrange them."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice, permutations, product

from .record import Design

ONE_SIZE = [(1,), (2,), (5,), (8,), (11,)]
TWO_SIZES = [(1, 1), (1, 4), (4, 1), (2, 2), (3, 3), (2, 7), (5, 3), (3, 6), (5, 5), (4, 7)]


def midranks(values):
    ordered = sorted(values)
    return [Fraction(bisect_left(ordered, value) + bisect_right(ordered, value) + 1, 2) for value in values]


def ranks(x, y):
    return midranks([*x, *y])[: len(x)]


def cell_counts(cuts, y):
    return [sum(low < v < high for v in y) for low, high in zip([-math.inf, *cuts], [*cuts, math.inf], strict=True)]


def splits(values, sizes):
    """Every way to deal the values into groups of these sizes."""
    if len(sizes) == 1:
        yield [list(values)]
        return
    for chosen in combinations(range(len(values)), sizes[0]):
        for rest in splits([v for i, v in enumerate(values) if i not in chosen], sizes[1:]):
            yield [[values[i] for i in chosen], *rest]


def signed_law(scores):
    return Counter(
        sum(s * keep for s, keep in zip(scores, kept, strict=True)) for kept in product((0, 1), repeat=len(scores))
    )


def tie_breakings(x, y):
    """Every way to order the ties, as two samples of distinct ranks."""
    blocks = [set(permutations([0] * x.count(v) + [1] * y.count(v))) for v in sorted({*x, *y})]
    for orders in product(*blocks):
        labels = [label for order in orders for label in order]
        yield [[r for r, label in enumerate(labels) if label == sample] for sample in (0, 1)]


def draw_values(rng, count, tied):
    """Positive integers. Tied ones, of which there must be three, hold a tie and are not all the same."""
    if not tied:
        return rng.sample(range(1, 5 * count), count)
    levels = rng.sample(range(1, 5 * count), 2 + count // 4)
    values = [levels[0], levels[0], levels[1], *rng.choices(levels, k=count - 3)]
    return rng.sample(values, count)


def _draw_groups(rng, sizes, tied, **_):
    values = iter(draw_values(rng, sum(sizes), tied))
    return [list(islice(values, size)) for size in sizes]


def _regroupings(*groups, **_):
    return splits([value for group in groups for value in group], [len(group) for group in groups])


def _draw_differences(rng, sizes, tied, **_):
    return [[rng.choice((-1, 1)) * value for value in draw_values(rng, sizes[0], tied)]]


def _sign_changes(differences, **_):
    return ([list(signed)] for signed in product(*((-value, value) for value in differences)))


def _draw_measurements(rng, sizes, tied, **_):
    return [[2 * value / sizes[0] for value in draw_values(rng, sizes[0], tied)]]


def _draw_pairs(rng, sizes, tied, **_):
    """The ties are in x, in y or in both."""
    which = rng.choice([(True, False), (False, True), (True, True)]) if tied else (False, False)
    return [draw_values(rng, sizes[0], each) for each in which]


def _pairings(x, y, **_):
    return ([x, list(order)] for order in permutations(y))


def _draw_blocks(rng, sizes, tied, **_):
    """A sample for each of k treatments, with a value in each of b blocks. Only blocks of three or more are tied."""
    k, b = sizes
    return _transposed([draw_values(rng, k, tied and k >= 3) for _ in range(b)])


def _orders_within_blocks(*treatments, **_):
    return map(_transposed, product(*map(permutations, _transposed(treatments))))


def _transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def _orders(sequence, **_):
    return ([list(order)] for order in permutations(sequence))


TWO_SAMPLES = Design(_draw_groups, _regroupings, reversible=True, matrix=True)
GROUPS = Design(_draw_groups, _regroupings, reversible=True)
DIFFERENCES = Design(_draw_differences, _sign_changes)
MEASUREMENTS = Design(_draw_measurements)
PAIRS = Design(_draw_pairs, _pairings)
BLOCKS = Design(_draw_blocks, _orders_within_blocks)
SEQUENCE = Design(_draw_groups, _orders)
