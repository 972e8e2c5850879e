"""The `null` command: one distribution, with a row for each attainable value."""

from __future__ import annotations

import csv
import sys
from argparse import Namespace
from typing import Any

from .._common.progress import doing, hide_progress
from .._inference.distributions import Distribution, columns_of, distribution_of
from .._inference.question import Question, value_text
from . import inputs
from .output import aligned, show

_CHANCES = ("probability", "at_most", "at_least")


def _chance_text(chance: float) -> str:
    """An attainable value's chance is never 0, even where a float cannot hold it."""
    return f"{chance:.9g}" if chance >= 1e-300 else "<1e-300"


def _aligned(law: Distribution, symbol: str, columns: dict[str, list[Any]]) -> list[str]:
    texts = [
        ["x", *map(value_text, law.support)],
        ["count", *columns["count"]],
        *(
            [f"P({symbol} {sign} x)", *map(_chance_text, columns[name])]
            for name, sign in zip(_CHANCES, "=≤≥", strict=True)
        ),
    ]
    return aligned(list(zip(*texts, strict=True)), ">" * len(texts))


def print_null(options: Namespace) -> None:
    question = Question.read(options.name, options.sizes, options.alternative, inputs.given(options))
    law = distribution_of(question)
    with doing("listing the distribution"):
        columns = columns_of(question, law)
    options.json = options.json or options.format == "json"
    if options.json:
        sys.set_int_max_str_digits(0)
        show(options, law, **{name: columns[name] for name in _CHANCES})
    elif options.format == "csv":
        hide_progress()
        csv.writer(sys.stdout, lineterminator="\n").writerows([columns, *zip(*columns.values(), strict=True)])
    else:
        show(options, law, "", *_aligned(law, question.symbol, columns))
