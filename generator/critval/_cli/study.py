"""`test` on several outcomes or subgroups: its flags, and its table."""

from __future__ import annotations

import json
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._common.progress import hide_progress
from .._common.words import counted
from .._errors import CritvalError
from .._inference.question import jsonable
from . import data_files

if TYPE_CHECKING:
    from .._statistics.base import Statistic
    from .._statistics.methods import Settings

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
    from .._reading.study import read_study
    from .._render import result_files
    from .._statistics.request import read_alternative
    from .study_table import note_lines, table_lines

    _check_flags(options)
    save = options.output and result_files.saver(Path(options.output))
    alternative, adjust = read_alternative(statistic, options.alternative), read_adjustment(options.adjust)
    request = data_files.request(options, statistic.design, given, trend=orders_groups(statistic))
    source = data_files.source(options)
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
