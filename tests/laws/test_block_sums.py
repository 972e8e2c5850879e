"""The ways of counting rank sums over blocks, against each other and against a plain count."""

import random
from collections import Counter
from fractions import Fraction as F
from itertools import permutations

import pytest

from critval._laws import block_sums
from critval._laws.base import HIGH
from critval._laws.block_sums import BlockSums, Dispersion
from oracles.designs import midranks


def doubled(block):
    return tuple(sorted(int(2 * rank) for rank in midranks(block)))


def chances(law):
    keys, counts = law.counts()
    return {law.scale.value(key): F(count, sum(counts)) for key, count in zip(keys, counts, strict=True)}


def plain_laws(blocks):
    """From the unsorted vectors of doubled, centred rank sums."""
    k = len(blocks[0])
    vectors = Counter({tuple(rank - k - 1 for rank in blocks[0]): 1})
    for block in blocks[1:]:
        earlier, vectors = vectors, Counter()
        for order in set(permutations(block)):
            for sums, count in earlier.items():
                vectors[tuple(total + rank - k - 1 for total, rank in zip(sums, order, strict=True))] += count
    spread, total = sum((rank - k - 1) ** 2 for block in blocks for rank in block), vectors.total()
    laws = {measure: Counter() for measure in Dispersion}
    for sums, count in vectors.items():
        laws[Dispersion.SQUARES][F((k - 1) * sum(x * x for x in sums), spread)] += F(count, total)
        laws[Dispersion.RANGE][F(max(sums) - min(sums), 2)] += F(count, total)
    return laws


@pytest.fixture(params=[120, 10, 0], ids=["by orders", "mixed", "rank by rank"])
def each_way(request, monkeypatch):
    monkeypatch.setattr(block_sums, "_MOST_ORDERS", request.param)
    monkeypatch.setattr(block_sums, "_THREADS_FROM", 300)


@pytest.mark.parametrize("seed", range(16))
def test_every_way_gives_the_plain_count_whatever_the_ties(seed, each_way):
    rng = random.Random(seed)
    k, b = [(3, 8), (4, 4), (5, 3), (6, 2)][seed % 4]
    values = rng.choice([2, 3, 6, 100])
    blocks = [doubled([0, 1, *rng.choices(range(values), k=k - 2)]) for _ in range(b - 1)]
    blocks += [doubled(rng.choices(range(values), k=k)), doubled([0] * k)]
    sums = BlockSums(Counter(blocks))
    for measure, expected in plain_laws(blocks).items():
        assert chances(sums.kernel_law(measure)) == chances(sums.listed_law(measure)) == expected


@pytest.mark.parametrize("blocks", [[(0, 1, 2)] * 45, [(0, 0, 1, 1)] * 9 + [(0, 1, 1, 1)] * 26, [range(7)] * 2])
def test_floats_and_residues_agree_with_pythons_integers(blocks, each_way):
    sums = BlockSums(Counter(map(doubled, blocks)))
    for measure in Dispersion:
        fast, plain = sums.kernel_law(measure), sums.listed_law(measure)
        assert chances(fast) == chances(plain)
        for key in plain.counts()[0][::7]:
            rough, exact = next(fast.enclosures(HIGH, key)), next(plain.enclosures(HIGH, key))
            assert abs(F(rough.mass, rough.total) - F(exact.mass, exact.total)) <= F(rough.slack, rough.total)
