"""Every law's recount in integers, forced at counts past 2⁵³, where floats would otherwise nearly always decide."""

import random
from fractions import Fraction as F

import pytest

import critval
from critval._laws.base import Chance, DiscreteLaw
from listing import LISTED, NAMES
from oracles import ORACLES


def _coded(seed, values, *sizes):
    rng = random.Random(seed)
    return [rng.choices(range(values), k=size) for size in sizes]


# Sizes with more than 2⁵³ arrangements. Any other statistic has two samples of 31 and 32.
SIZES = {
    **dict.fromkeys(["sign", "binomial", "signed-rank", "mcnemar", "chi-square"], (70,)),
    **dict.fromkeys(["friedman", "friedman-range", "page", "cochran-q"], (3, 60)),
    **dict.fromkeys(["kruskal-wallis", "kruskal-range", "jonckheere"], (14, 14, 14)),
    **dict.fromkeys(["spearman", "kendall"], (20,)),
    "runs-up-down": (600,),
    "mathisen-quartiles": (31, 32),
    "fisher": (40, 41, 35),
}
# Where ties drawn at those sizes would be out of reach, or slow.
TIED = {
    "spearman": _coded(0, 4, 40, 40),
    "kendall": [range(30), *_coded(0, 9, 30)],
    "runs-up-down": _coded(0, 5, 36),
    "hunt-variance": _coded(0, 4, 31, 32),
}
# Von Neumann's ratio passes 2⁵³ orders only with ties, and so is among the other routes. Van der Waerden's scores take
# the route of `linear-rank`, slowly.
_ELSEWHERE = "von-neumann", "van-der-waerden"
COUNTED = [name for name in NAMES if LISTED[name]["method"] == "exact" and name not in _ELSEWHERE]


def _ends(chance):
    return F(chance.mass - chance.slack, chance.total), F(chance.mass + chance.slack, chance.total)


@pytest.fixture
def recounts(monkeypatch):
    """Take each law's first few tails to their last enclosure, which must be exact and lie within all the others."""
    enclosures, found = DiscreteLaw.enclosures, {}

    def to_the_end(law, side, key):
        tails = found.setdefault(law, [])
        if len(tails) >= 3:
            return enclosures(law, side, key)
        *floats, last = chances = list(enclosures(law, side, key))
        assert not last.slack, type(law)
        assert all(low <= F(last.mass, last.total) <= high for low, high in map(_ends, floats)), type(law)
        tails.extend([last] if 0 < last.mass < last.total else [])
        return iter(chances)

    monkeypatch.setattr(DiscreteLaw, "enclosures", to_the_end)
    return lambda: max(tail.total for tails in found.values() for tail in tails)


@pytest.mark.parametrize("tied", [False, True], ids=["untied", "tied"])
@pytest.mark.parametrize("name", COUNTED)
def test_the_recount_lies_within_the_floats(name, tied, recounts):
    oracle, rng = ORACLES[name], random.Random(name)
    parameters = {"scores": "siegel-tukey"} if name == "linear-rank" else oracle.parameters
    samples = oracle.design.draw(rng, SIZES.get(name, (31, 32)), tied, **parameters)
    if tied and name in TIED:
        samples = TIED[name]
    assert critval.run_test(name, *samples, method="exact", **oracle.options, **parameters).method == "exact"
    assert recounts() > 2**53


@pytest.mark.parametrize(
    ("name", "samples", "options"),
    [
        pytest.param("kruskal-range", _coded(0, 2, 27, 27, 27), {}, id="range, dealt by ties"),
        pytest.param("kruskal-range", _coded(0, 3, 9, 9, 9, 9), {}, id="range of four groups, dealt by ties"),
        pytest.param("kruskal-wallis", _coded(0, 9, 22, 22, 22), {}, id="H, dealt by ties"),
        pytest.param("kruskal-wallis", _coded(0, 3, 20, 21, 22), {}, id="H, on three values"),
        pytest.param("kruskal-wallis", _coded(0, 9, 40, 41), {}, id="H of two groups"),
        pytest.param("mann-whitney", _coded(0, 40, 150, 160), {}, id="a Fourier sum"),
        pytest.param("mann-whitney", [x + [0] * 9000 for x in _coded(0, 500, 20, 25)], {}, id="beside a huge tie"),
        pytest.param("median", _coded(0, 500, 30, 31, 32, 33), {}, id="the median test of four groups"),
        pytest.param("von-neumann", _coded(0, 2, 80), {}, id="successive differences"),
        pytest.param("kendall", _coded(0, 3, 60, 60), {}, id="both variables tied"),
        pytest.param(
            "chi-square", [[12, 25, 33]], {"counts": True, "probabilities": [0.2, 0.3, 0.5]}, id="unequal cells"
        ),
        pytest.param("ks-one-sample", _coded(0, 3, 70), {"distribution": "randint", "args": (0, 3)}, id="discrete D"),
    ],
)
def test_so_does_that_of_each_other_route(name, samples, options, recounts, monkeypatch):
    # The Fourier sum for three groups has no integers of its own, so counting is asked for.
    monkeypatch.setattr("critval._statistics.kruskal_wallis._FEWEST_TIED", 100)
    critval.run_test(name, *samples, method="exact", **options)
    assert recounts() > 2**53


def test_the_range_of_tied_rank_sums_at_a_tail_that_floats_cannot_decide():
    # The two ones fall in the same group of 27 with the chance 26/80.
    result = critval.run_test("kruskal-range", [1, 1] + [0] * 25, [0] * 27, [0] * 27)
    assert (result.pvalue, result.method) == (26 / 80, "exact")


@pytest.mark.parametrize("mass", [-1, 11])
def test_a_chance_beyond_0_to_1_is_refused(mass, monkeypatch):
    monkeypatch.setattr("critval._laws.enumerated.CountedLaw._enclosures", lambda *_: iter([Chance(mass, 10)]))
    with pytest.raises(critval.CritvalError, match="beyond 0 to 1"):
        critval.pvalue("spearman", 6, F(29, 35))
