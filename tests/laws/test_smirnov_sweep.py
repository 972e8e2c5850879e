"""The sweep that counts several limits at once, against each law by itself."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from critval._laws import smirnov
from critval._laws.base import HIGH
from critval._laws.sweeps import Cuts, GridCuts, Region


@pytest.mark.parametrize("two_sided", [False, True])
@pytest.mark.parametrize("levels", [1, 19])
def test_the_smirnov_sweep_takes_fewer_or_more_levels_than_it_has_lanes(two_sided, levels):
    regions = [Region(HIGH, Fraction(20 - level, 10 * level + 11)) for level in range(1, levels + 1)]
    sizes = np.array(list(combinations([1, 2, 3, 8, 12, 21], 2)))
    swept = smirnov.sweep(sizes, two_sided, regions, lambda cells: None)
    exact = GridCuts.of([Cuts.of(smirnov.SmirnovLaw(m, n, two_sided), regions) for m, n in sizes.tolist()])
    assert (swept.mass / swept.total).tolist() == (exact.mass / exact.total).tolist()
    assert swept.bound[exact.mass > 0].tolist() == exact.bound[exact.mass > 0].tolist()
