"""The tables by name: finding one of any kind, reading it, and computing it afresh."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import pandas as pd

from .._common.inputs import Written, spelling
from .._errors import CritvalError
from .._statistics import shipped, tabulated
from .._statistics.request import tabulated_statistic
from . import store
from .derived import DERIVED
from .frames import frame
from .kinds import Choices, Distributions, Kind, Rules
from .shipped import stored_path


def find_kind(name: object, probabilities: bool = False) -> Kind:
    derived = next((kind for kind in DERIVED.values() if spelling(kind.name) == spelling(name)), None)
    if derived and probabilities:
        raise CritvalError(f"{derived.name} is not a discrete statistic, so it has no table of probabilities")
    return derived or (Distributions if probabilities else Rules)(tabulated_statistic(name))


def find_kinds(names: Iterable[object], probabilities: bool = False) -> list[Kind]:
    """In the order named, and each once."""
    kinds: dict[str, Kind] = {}
    for kind in (find_kind(name, probabilities) for name in names):
        if kinds.setdefault(kind.name, kind).name is not kind.name:
            raise CritvalError(f"two definitions have the name {kind.name}; give them different titles")
    return list(kinds.values())


def shipped_kinds(probabilities: bool = False) -> list[Kind]:
    if probabilities:
        return [Distributions(statistic) for statistic in tabulated() if statistic.discrete]
    return [*map(Rules, shipped()), *DERIVED.values()]


def table(name: str, *, probabilities: bool = False) -> pd.DataFrame:
    """Read a shipped table.

    Parameters
    ----------
    name : str
        A statistic, or another table that ``critval list`` names.
    probabilities : bool, default False
        Whether to give a discrete statistic's whole distributions in place of its rules. An installed package counts
        them, to the sizes of the published file.

    Returns
    -------
    pandas.DataFrame
        A row for each rule: the sizes, any parameter, ``alternative``, ``alpha``, ``lower``, ``upper``, ``attained``
        and ``method``. A bound is null where there is no region. Where the order of the sizes does not matter, they
        are stored ascending. With `probabilities`, a row for each attainable value: the sizes, any parameter,
        ``value``, ``count`` and ``total`` as decimal text, ``probability``, ``at_most`` and ``at_least``.

    Raises
    ------
    CritvalError
        If no such table is shipped, or its file is damaged.

    Examples
    --------
    >>> rules = critval.table("sign").query("n == 20 and alpha == 0.05 and alternative == 'two-sided'")
    >>> rules[["lower", "upper"]].to_numpy(int).tolist()
    [[5, 15]]
    """
    kind = find_kind(name, probabilities)
    if path := stored_path(kind.stored_as):
        return frame(store.read(path, kind.stored_as))
    if not probabilities:
        raise CritvalError(f"no table of {kind.name} is shipped; compute_table makes one")
    return kind.frame(Choices())


def compute_table(
    name: str, max_size: int | None = None, alphas: Iterable[Written] | None = None,
    alternatives: Iterable[str] | None = None, *, cases: Iterable[int | Iterable[int]] | None = None,
    probabilities: bool = False, **parameters: Any,
) -> pd.DataFrame:  # fmt: skip
    """Compute a table afresh, for any range and levels.

    What is left out is as in the shipped table.

    Parameters
    ----------
    name : str
        A statistic, or another table that ``critval list`` names.
    max_size : int, optional
        The largest sample size.
    alphas : sequence of float, Fraction or str, optional
        The levels.
    alternatives : sequence of {"two-sided", "less", "greater"}, optional
        The alternatives.
    cases : sequence of sizes, optional
        Chosen sizes in place of `max_size`, each as in `critical` and within its limit.
    probabilities : bool, default False
        Whether to give a discrete statistic's whole distributions in place of its rules. There are then no levels,
        and the alternative matters only in choosing Kolmogorov and Smirnov's D⁻ or D⁺ over D.
    **parameters
        The statistic's own parameter, as in `critical`, or a list of its values.

    Returns
    -------
    pandas.DataFrame
        Laid out as `table` is.

    Raises
    ------
    LimitError
        If the table is past the statistic's limit, or would not fit in memory. Nothing is computed first.

    Examples
    --------
    >>> rules = critval.compute_table("signed-rank", max_size=8, alphas=[0.03], alternatives=["less"])
    >>> rules["lower"].tolist()
    [<NA>, <NA>, <NA>, <NA>, <NA>, 0, 2, 4]
    >>> critval.compute_table("runs", 3, probabilities=True).query("m == 3")["at_most"].tolist()
    [0.1, 0.3, 0.7, 0.9, 1.0]
    >>> pairs = [(101, 100), (1001, 1000)]
    >>> critval.compute_table("mathisen-median", cases=pairs, alphas=[0.05], alternatives=["less"])["lower"].tolist()
    [37, 462]
    """
    return find_kind(name, probabilities).frame(Choices(max_size, alphas, alternatives, parameters, cases=cases))
