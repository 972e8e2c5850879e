"""The whole distribution of Lehmann's T at small sizes, laid out as its paper has it."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement

from .._common.decimals import plain
from .._inference.lookup import null
from .model import Block, Row, in_fives


def _tail_rows(sizes: tuple[int, int]) -> list[tuple[str, Fraction]]:
    """Each value of Lehmann's T, from the largest, with the chance of it or more."""
    law = null("lehmann", sizes)
    return [
        (plain(v), Fraction(c, law.total)) for v, c in zip(law.support[::-1], accumulate(law.counts[::-1]), strict=True)
    ]


def lehmann_table_one(cell: Callable[[tuple[int, int], str, Fraction], Row], largest: int = 6) -> Block:
    """Table 1 of Sukhatme and Deshpande. `cell(sizes, value, tail)` gives the two figures of a row."""
    groups: list[tuple[Row, ...]] = []
    for m, n in sorted(combinations_with_replacement(range(2, largest + 1), 2), key=lambda sizes: sizes[::-1]):
        groups += in_fives((str(m), str(n), *cell((m, n), value, tail)) for value, tail in _tail_rows((m, n)))
    labelled = (tuple(row if not k else ("", "", *row[2:]) for k, row in enumerate(group)) for group in groups)
    return Block(
        "The distribution of T: P = P(T ≥ T₀)", (("m",), ("n",), ("T₀",), ("P",)), tuple(labelled), 2, foldable=True
    )
