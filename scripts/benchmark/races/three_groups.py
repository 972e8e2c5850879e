"""Races of Kruskal-Wallis with three groups. No peer is exact at these sizes, so the other side is our own counting."""

from __future__ import annotations

from fractions import Fraction
from typing import Any
from unittest.mock import patch

import critval
from critval._laws.base import HIGH
from critval._laws.group_sums import _boxes, _BoxLaw
from critval._laws.size_lattice import Ranks
from critval._statistics import kruskal_wallis
from critval._statistics.families.subset_moments import rank_power_sums
from critval._statistics.kruskal_wallis import _groups

from ..limit import _table
from ..measure import in_python
from ..race import LEVELS, Race, pvalues_agree, samples


def _untied(size: int) -> float:
    return critval.run_test("kruskal-wallis", *samples(3, size), method="exact").pvalue


def _tied(size: int) -> float:
    return critval.run_test("kruskal-wallis", *samples(3, size, 100), method="exact").pvalue


def _untied_by_counting(size: int) -> float:
    with patch.object(kruskal_wallis, "_can_be_summed", return_value=False):
        return _untied(size)


def _tied_by_counting(size: int) -> float:
    with patch.object(kruskal_wallis, "_can_be_summed", return_value=False):
        return _tied(size)


def _grid(size: int) -> Any:
    cuts = _table("kruskal-wallis", size)[1]()
    return cuts.bound.tolist()


def _grid_of_whole_laws(size: int) -> list[list[Any]]:
    """The same walk, with each box turned into the law of H before it is cut."""
    cases, shares = _table("kruskal-wallis", size)[0].cases(), [Fraction(str(alpha)) for alpha in LEVELS]
    wanted = {case.sizes: _groups(case, rank_power_sums(sum(case.sizes))[0]) for case in cases}
    ranks = Ranks.untied(3 * size)
    cuts = _boxes(wanted, ranks, 0.0, lambda sizes, box: _BoxLaw(wanted[sizes], ranks, box).cuts(HIGH, shares))
    return [[cut.bound or 0 for cut in cuts[sizes]] for sizes in wanted]


RACES = [
    Race(
        "three-groups", "Kruskal-Wallis, 3 groups of 40", _untied, 40, 100, "its counting",
        lambda size: in_python(_untied_by_counting, size, repeats=0), pvalues_agree, 10,
    ),
    Race(
        "three-tied-groups", "the same with ties, 3 groups of 33", _tied, 33, 100, "its counting",
        lambda size: in_python(_tied_by_counting, size, repeats=0), pvalues_agree, 3,
    ),
    Race(
        "three-groups-grid", "Kruskal-Wallis grid to 20", _grid, 20, 3, "a whole law for each cell",
        lambda size: in_python(_grid_of_whole_laws, size, repeats=1), lambda ours, theirs: ours == theirs, 3,
    ),
]  # fmt: skip
