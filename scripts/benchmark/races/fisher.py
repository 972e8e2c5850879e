"""The race of Fisher's table."""

from __future__ import annotations

from typing import Any

import critval

from ..measure import in_r
from ..race import LEVELS, Race


def _grid(size: int) -> Any:
    return critval.compute_table("fisher", size, LEVELS, ["less"])


def _bounds_agree(ours: Any, quantiles: list[float]) -> bool:
    """R gives the least value whose tail reaches α. Ours is the one below, unless that tail is exactly α."""
    below_all = (ours["s"] - ours["n"]).clip(lower=0) - 1
    reached = (ours["attained"] / ours["alpha"] - 1).abs() < 1e-13
    return bool((ours["lower"].fillna(below_all) + ~reached).tolist() == quantiles)


RACES = [
    Race(
        name="fisher",
        work="Fisher grid to 80",
        ours=_grid,
        size=80,
        tenth=8,
        peer_name="R qhyper",
        peer=lambda size: in_r("fisher", "qhyper", size, LEVELS),
        agree=_bounds_agree,
        target=100,
    )
]
