"""A statistic of the caller's own."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from .._common.escaping import one_line
from .._common.files import replace
from .._common.inputs import choice, count
from .._common.words import brief, either
from .._errors import CritvalError
from .._statistics.base import OWN_PREFIX, OwnName, Statistic
from .._statistics.defined import TAILS, Definition, OwnFunction, OwnScoreSum, OwnSignedSum

_KINDS: dict[str, Callable[[str, Definition], Statistic]] = {
    "scores": OwnScoreSum,
    "signed_scores": OwnSignedSum,
    "statistic": OwnFunction,
}
_LONGEST_TITLE, _LONGEST_DESCRIPTION, _LONGEST_NAME = 100, 2000, 40
_SYMBOL = re.compile(r"[^\W\d_](?:[^\W_]|[⁺⁻′]){0,7}")


def _name(title: str) -> str:
    """Fit for a file, a sheet or a label. Where part of the title is lost, a checksum keeps titles apart."""
    words = "-".join(re.findall("[a-z0-9]+", title.lower()))
    if not (words and title.isascii() and len(words) <= _LONGEST_NAME):
        words = f"{words[:_LONGEST_NAME].strip('-')}-{zlib.crc32(title.encode()):08x}".lstrip("-")
    return OWN_PREFIX + words


class Defined(OwnName):
    """A statistic made by `define`. It is a name that carries its own definition, and goes wherever a name does.

    Examples
    --------
    >>> squares = critval.define("Squared ranks", scores=lambda r, N: r * r)
    >>> print(squares)
    defined-squared-ranks
    """

    _definition: Definition

    def __new__(cls, definition: Definition) -> Defined:
        self = super().__new__(cls, _name(definition.title))
        self._definition, self._statistic = definition, _KINDS[definition.kind](self, definition)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Defined, (self._definition,)

    def __deepcopy__(self, memo: Any) -> Defined:
        return self

    def to_parquet(self, path: str | os.PathLike[str], *, probabilities: bool = False, **choices: Any) -> None:
        """Write its table in the format of the shipped ones, whole or not at all.

        Parameters
        ----------
        path : str or path-like
            The file.
        probabilities : bool, default False
            Whether to write its whole distributions in place of its rules.
        **choices
            ``max_size`` or ``cases``, ``alphas`` and ``alternatives``, as in `compute_table`.

        Examples
        --------
        >>> critval.define("Squared ranks", scores=lambda r, N: r * r).to_parquet("squares.parquet", max_size=8)
        """
        from .._statistics.request import check_keywords
        from .._tables.catalogue import find_kind
        from .._tables.chosen import MOST_CASES
        from .._tables.kinds import Choices

        check_keywords("to_parquet", choices, ["max_size", "cases", "alphas", "alternatives"])
        kind, chosen = find_kind(self, probabilities), Choices(**choices)
        if isinstance(chosen.cases, Iterator):  # The rows and their description each read them.
            chosen = chosen._replace(cases=list(islice(chosen.cases, MOST_CASES + 1)))
        replace(Path(path), kind.encode(chosen, kind.compute(chosen)))


def _words(text: Any, what: str, longest: int) -> str:
    if not isinstance(text, str) or len(one_line(text)) > longest:
        raise CritvalError(f"{what} must be text of at most {longest:,} characters, not {brief(text)}")
    return one_line(text)


def define(
    title: str, *, scores: Callable[[int, int], Any] | None = None,
    signed_scores: Callable[[int, int], Any] | None = None, statistic: Callable[[Any, Any], Any] | None = None,
    symbol: str = "T", tails: str = "both", description: str = "", smallest: int = 1,
) -> Defined:  # fmt: skip
    """Define a rank statistic of your own, by one of three kinds of function.

    The result goes wherever the name of a statistic does. Integers and fractions are counted exactly, and so are floats
    that stand for simple fractions. Other floats are rounded, and the method is then ``"numerical"``.

    Parameters
    ----------
    title : str
        Its title, as plain text.
    scores : callable, optional
        ``scores(r, N)`` is the score of rank r among the N values of two samples. The statistic is the sum of the first
        sample's scores. Tied values share the mean of theirs.
    signed_scores : callable, optional
        ``signed_scores(r, n)`` is the score of rank r among the sizes of n differences. The statistic is the sum over
        the positive differences.
    statistic : callable, optional
        ``statistic(x, y)`` takes two samples' pooled ranks, as ascending tuples; with ties they are mid-ranks, and a
        half is a Fraction. It is called on every arrangement, up to 6,000,000 of them. Past that,
        ``method="simulated"`` draws arrangements at random.
    symbol : str, default "T"
        A letter, and up to seven more letters or figures.
    tails : {"both", "upper", "lower"}, default "both"
        Where it rejects. With both tails, ``"less"`` rejects small values and ``"greater"`` large ones. A single tail
        takes the whole of α, and there is then no alternative to choose.
    description : str, optional
        Your account of the statistic, which its tables carry.
    smallest : int, default 1
        The least size of a sample for which it is defined. Tables begin there.

    Returns
    -------
    Defined
        For `critical`, `pvalue`, `null`, `moments`, `run_test`, `run_tests`, `compute_table` and `printable`.

    Raises
    ------
    CritvalError
        If an argument cannot be used. An error in the function comes later, with the sizes and ranks that caused it.

    Examples
    --------
    >>> squares = critval.define("Squared ranks", scores=lambda r, N: r * r)
    >>> print(critval.critical(squares, (8, 10)))
    Reject when T ≤ 512 or T ≥ 1369 (attained level 0.0495, exact)
    >>> spread = critval.define("Range of ranks", statistic=lambda x, y: x[-1] - x[0], symbol="W", tails="lower")
    >>> critval.null(spread, (2, 2)).counts
    [3, 2, 1]
    """
    functions = zip(_KINDS, (scores, signed_scores, statistic), strict=True)
    given = [(kind, function) for kind, function in functions if function is not None]
    if len(given) != 1:
        raise CritvalError(f"define takes just one of {either(_KINDS, 'and')}")
    ((kind, function),) = given
    if not callable(function):
        raise CritvalError(f"{kind} must be a function of two arguments, not {brief(function)}")
    if not (title := _words(title, "the title", _LONGEST_TITLE)):
        raise CritvalError("the title must not be empty")
    if not (isinstance(symbol, str) and _SYMBOL.fullmatch(symbol)):
        raise CritvalError(f"the symbol must be a letter and up to seven more letters or figures, not {brief(symbol)}")
    tails, description = choice(tails, "tails", list(TAILS)), _words(description, "description", _LONGEST_DESCRIPTION)
    return Defined(Definition(title, kind, function, symbol, tails, description, count(smallest, "smallest")))
