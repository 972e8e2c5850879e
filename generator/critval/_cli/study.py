"""`test` on several outcomes or subgroups: its flags, and its table."""

from __future__ import annotations

import json
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._common.decimals import significant
from .._common.escaping import one_line
from .._common.progress import hide_progress
from .._common.words import counted
from .._errors import CritvalError
from .._inference.question import jsonable
from . import inputs
from .output import aligned, p_cell

if TYPE_CHECKING:
    from .._statistics.base import Statistic
    from .._statistics.methods import Settings

# ---- A study's rows and notes as lines of text


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.4g}".replace("-", "−").replace("inf", "∞")


def _cells(row: Mapping[str, Any], sizes: Sequence[str], symbol: str, alpha: float) -> dict[str, str]:
    """A tested row's figures, by their headings."""
    cells = {
        "sizes": ", ".join(f"{row[name]:,}" for name in sizes if row[name] is not None),
        symbol: f"{row['statistic']:.8g}".replace("-", "−") if row["statistic"] else "0",
        "effect": _number(row["effect_size"]),
    }
    if row.get("estimate") is not None:
        cells["estimate (interval)"] = (
            f"{_number(row['estimate'])} ({_number(row['lower'])} to {_number(row['upper'])})"
        )
    cells["p"] = p_cell(row["pvalue"], row["is_bound"], alpha)
    if row["large_sample_pvalue"] is not None:
        cells["p"] += f" (large-sample {significant(max(row['large_sample_pvalue'], 1e-300), 2)})"
    if "adjusted" in row:
        cells["adjusted"] = p_cell(row["adjusted"], row["is_bound"], alpha)
    return cells | {"method": row["method"], f"at α = {alpha:g}": "reject" if row["reject"] else "do not reject"}


def table_lines(rows: Sequence[Mapping[str, Any]], symbol: str, alpha: float) -> list[str]:
    columns = list(rows[0])
    labels = columns[: columns.index("groups")]
    sizes = columns[len(labels) + 1 : columns.index("statistic")]
    found = [{"method": "not tested"} if row["pvalue"] is None else _cells(row, sizes, symbol, alpha) for row in rows]
    heads = max((list(cells) for cells in found), key=len)
    body = [
        [*(one_line(str(row[name])) for name in labels), *(cells.get(head, "") for head in heads)]
        for row, cells in zip(rows, found, strict=True)
    ]
    sides = "<" * len(labels) + "".join(">" if head in (symbol, "effect") else "<" for head in heads)
    return aligned([[*map(one_line, labels), *heads], *body], sides)


def note_lines(rows: Sequence[Mapping[str, Any]], notes: Sequence[Sequence[str]], by: str | None) -> list[str]:
    """A note that every row has stands once."""
    shared = [note for note in notes[0] if all(note in others for others in notes)]
    lines = list(shared)
    for row, own in zip(rows, notes, strict=True):
        if rest := [note for note in own if note not in shared]:
            where = row["value"] if by is None else f"{row['value']}, {by} = {list(row.values())[1]}"
            lines.append(one_line(f"{where}: {' '.join(rest)}"))
    return lines


# ---- The flags, and running the study

_FOR_ONE_TEST = ("steps", "plot", "report", "pairwise", "pairwise_test", "control", "data")


def add_flags(parser: ArgumentParser) -> None:
    flags = parser.add_argument_group(
        "a whole study",
        "Any of these, or several --value columns, gives a row for each test. --adjust is then for the rows.",
    )
    flags.add_argument("--by", metavar="S", help="a column whose subgroups are tested apart")
    flags.add_argument("--interval", action="store_true", help="work out each test's confidence interval")
    flags.add_argument("-o", "--output", metavar="FILE", help="write the rows to a .csv, .xlsx or .parquet file")


def is_asked(options: Namespace) -> bool:
    return len(options.value or []) > 1 or options.interval or (options.by, options.output) != (None, None)


def _check_flags(options: Namespace) -> None:
    for flag in _FOR_ONE_TEST:
        if getattr(options, flag):
            raise CritvalError(
                f"--{flag.replace('_', '-')} is for a single test, so it does not go with several --value columns, "
                "--by, --interval or -o"
            )
    paths = [path for path in (options.file, options.output) if path and os.path.exists(path)]
    if len(paths) == 2 and os.path.samefile(*paths):
        raise CritvalError(f"-o {options.output} would replace the data; name another file")


def run(options: Namespace, statistic: Statistic, settings: Settings, given: Mapping[str, Any]) -> None:
    from .._inference.adjusting import ADJUSTMENTS, NONE, read_adjustment
    from .._inference.batches import Extras
    from .._inference.run_test import orders_groups
    from .._inference.run_tests import Asked, run_study
    from .._reading.subgroups import read_study
    from .._render import result_files
    from .._statistics.request import read_alternative

    _check_flags(options)
    save = options.output and result_files.saver(Path(options.output))
    alternative, adjust = read_alternative(statistic, options.alternative), read_adjustment(options.adjust)
    request = inputs.request(options, statistic.design, given, trend=orders_groups(statistic))
    source = inputs.source(options)
    study = read_study(source, request, apart=bool(options.value))
    with source.named_in_errors():
        frame, results = run_study(
            Asked(options.name, alternative, settings, given), study, Extras(adjust, True, options.interval)
        )
    if save:
        save(frame)
    rows, alpha = result_files.records(frame), float(settings.alpha)
    hide_progress()
    if options.json:
        about = {"name": statistic.name, "alternative": alternative, "alpha": alpha, "adjust": adjust}
        print(json.dumps(jsonable(about | {"by": study.by, "rows": rows, "notes": study.notes}), allow_nan=False))
        return
    tested = counted(sum(row["pvalue"] is not None for row in rows), "test")
    effects = " or ".join(dict.fromkeys(row["effect_name"] for row in rows if row["effect_name"]))
    texts = [
        (statistic.variants[name] if name else statistic).text for name in dict.fromkeys(results.variants or [None])
    ]
    title, symbol = " or ".join(text.title for text in texts), " or ".join(text.symbol for text in texts)
    lines = [
        f"{title}: {tested}, " + ("not adjusted." if adjust == NONE else f"with {ADJUSTMENTS[adjust]}."),
        f"Alternative: {'; or '.join(text.hypotheses[alternative] for text in texts)}.",
        *study.notes[:1],
        "",
        *table_lines(rows, symbol, alpha),
        "",
        *([f"The effect size is {effects}."] if effects else []),
        *study.notes[1:],
        *note_lines(rows, results.notes(), study.by),
        *([f"Wrote {options.output}."] if save else []),
    ]
    print("\n".join(lines).rstrip())
