"""The rows of the normal, t, χ² and range tables, which the rules for larger samples need."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import pyarrow as pa

from .._laws.base import HIGH

_DEGREES = (*range(1, 41), 50, 60, 70, 80, 100)
_T_DEGREES = (*range(1, 31), 35, 40, 50, 60, 80, 100, 120, 200, 500, 1000)
_RANGE_SIZES = range(2, 21)
# z goes by hundredths up to this many.
_HUNDREDTHS = 350


def _numerical(rows: list[dict[str, Any]]) -> pa.Table:
    return pa.Table.from_pylist([row | {"method": "numerical"} for row in rows])


def normal_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    """The point z for each two-tailed level, and then, with no level, z in equal steps. `tail` is P(Z ≥ z)."""
    from scipy.special import ndtr, ndtri

    points = [{"alpha": alpha, "z": -ndtri(alpha / 2), "tail": alpha / 2} for alpha in map(float, alphas)]
    return _numerical(points + [{"z": k / 100, "tail": ndtr(-k / 100)} for k in range(_HUNDREDTHS)])


def t_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    from scipy.special import stdtrit

    cells = ((df, float(alpha)) for df in _T_DEGREES for alpha in alphas)
    return _numerical([{"df": df, "alpha": alpha, "upper": -stdtrit(df, alpha / 2)} for df, alpha in cells])


def chi_square_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    from scipy.special import chdtri, gammaincinv

    return _numerical([
        {"df": df, "alpha": alpha, "lower": 2 * gammaincinv(df / 2, alpha), "upper": chdtri(df, alpha)}
        for df in _DEGREES
        for alpha in map(float, alphas)
    ])  # fmt: skip


def range_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    from .._laws.approximate import normal_range

    cells = ((k, float(alpha)) for k in _RANGE_SIZES for alpha in alphas)
    return _numerical([{"k": k, "alpha": alpha, "upper": normal_range(k).tails[HIGH][1](alpha)} for k, alpha in cells])
