"""The total weight of a path through layers of states: Cramér and von Mises' T, von Neumann's ratio, and pairings."""

from __future__ import annotations

from .arithmetic import Floats, Integers, add_multiple
from .compiling import long_kernel

#: The product of two residues must fit the 53 bits of a float.
PRIME_BITS = 26
#: Where every move stands for one path, residues are only added, two at a time.
ADDED_PRIME_BITS = 52


@long_kernel(
    lambda result, counts, starts, sources, *_: len(sources) * len(counts) / len(starts),
    lambda result, counts, starts, sources, *_: len(sources) * (12 + len(counts) / len(starts) / 200),
)
def next_layer(
    result: Floats, counts: Floats, starts: Integers, sources: Integers, places: Integers, ways: Floats, modulus: float
) -> None:
    """F(target, s + weight) = Σ ways · F(source, s), over the moves from one layer to the next.

    The counts of state k are counts[starts[k] : starts[k + 1]], and a move adds them to the result from its place on.
    A count is rounded twice, and once more for each move into its state.
    """
    for move in range(len(sources)):
        source = sources[move]
        add_multiple(result[places[move] :], counts[starts[source] : starts[source + 1]], ways[move], modulus)
