"""The commands' arguments and help. Values stay text here; the library reads them and words the errors."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from .._errors import CritvalError
from .._version import __version__
from . import commands, inputs, output, pairwise, planning, study

# ---- The examples that end each command's help. The tests run them

EXAMPLES = {
    "list": [""],
    "lookup": ["mann-whitney 8 10", "signed-rank 12 --alpha 0.01 --alternative greater"],
    "pvalue": ["mann-whitney 8 10 --statistic 17"],
    "null": ["runs 4 5", "mann-whitney 8 10 --format csv"],
    "moments": ["signed-rank 12"],
    "test": [
        'mann-whitney --data "3 4 4 6" --data "5 7 8 8 9" --steps',
        "kruskal-wallis gains.csv --value gain --group diet",
        'fisher --counts --data "8 2" --data "1 5"',
        'chi-square --counts --data "2 3 1" --data "4 5 0"',
    ],
    "interval": ['shift --data "12 15 17 19 22" --data "8 9 11 14 16"', "median gains.csv --columns gain"],
    "ranks": ["20 --confidence 0.9"],
    "sample-size": ["--test sign --p 0.75 --power 0.8", "0.1"],
    "power": ["12 --test signed-rank --shift 1", "8 8 --shift 1 --replications 2000"],
    "render": [
        "signed-rank --max 20",
        "mann-whitney signed-rank sign --max 20 --alpha 0.05 --alpha 0.01 --bare -o exam.pdf",
        "mann-whitney --max 12 --alpha 0.05 --grid -o table.csv",
        "runs --probabilities --max 10",
        "mathisen-median --case 101 100 --case 1001 1000",
        "friedman --sizes 3 --sizes 5:30:5 --form W --fragment -o w.tex",
    ],
    "build": ["sign --max 30 --out my-tables"],
    "audit": ["signed-rank printed.csv --alpha 0.05"],
}


def epilog(command: str) -> str:
    lines = [f"  critval {command} {arguments}".rstrip() for arguments in EXAMPLES.get(command, [])]
    return "\n".join(["examples:" if len(lines) > 1 else "example:", *lines]) if lines else ""


# ---- The arguments


class _KeepLast(argparse.Action):
    """Stores a value, as argparse does, and notes in `repeats` each flag that takes the place of an earlier one."""

    def __call__(self, parser: Any, options: argparse.Namespace, values: Any, flag: str | None = None) -> None:
        setattr(options, self.dest, self.const if self.nargs == 0 else values)
        if flag is None:
            return
        if self.dest in parser.first_flags:
            first = parser.first_flags[self.dest]
            given = f"{flag} was given more than once" if first == flag else f"{first} and {flag} were both given"
            last = " ".join([flag, *map(str, values if isinstance(values, list) else [values])])
            options.repeats[self.dest] = f"{given}; only the last counts: {' '.join(last.split())}"
        parser.first_flags.setdefault(self.dest, flag)


class _Parser(argparse.ArgumentParser):
    #: Whether its help will be printed.
    describes = True

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.first_flags: dict[str, str] = {}
        self.register("action", None, _KeepLast)

    def error(self, message: str) -> NoReturn:
        raise CritvalError(f"{message} (see `{self.prog} --help`)")


def _name(parser: _Parser) -> None:
    parser.add_argument("name", metavar="NAME", help="a statistic; `critval list` names them")


def _sizes(parser: _Parser) -> None:
    parser.add_argument("sizes", metavar="SIZE", nargs="+", help="the sample sizes, first sample first")


def _alpha(parser: _Parser) -> None:
    parser.add_argument("--alpha", metavar="A", default="0.05", help="the level, as 0.05, 5%% or 1/20 (default 0.05)")


def _alternative(parser: _Parser) -> None:
    parser.add_argument(
        "--alternative", metavar="ALT", default="two-sided", help="two-sided (default), less or greater"
    )


def _approximate(parser: _Parser) -> None:
    parser.add_argument("--approximate", dest="method", nargs=0, const="approximate", help="use the large-sample rule")
    parser.add_argument(
        "--no-continuity", dest="continuity", action="store_false", help="no continuity correction in a normal rule"
    )


def _plot(parser: _Parser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="draw a picture to a .png, .svg or .pdf file")


def _json(parser: _Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def _grid(parser: _Parser) -> None:
    parser.add_argument("--max", metavar="N", help="the largest sample size")
    parser.add_argument(
        "--sizes",
        metavar="LIST",
        action="append",
        help="as 5:50:5,60,80: for every size, or if repeated, for each in turn",
    )
    parser.add_argument("--case", metavar="SIZE", nargs="+", action="append", help="one case's sizes; repeat for more")
    parser.add_argument("--alpha", metavar="A", action="append", help="a level; repeat for more")
    parser.add_argument(
        "--alternative", metavar="ALT", action="append", help="two-sided, less or greater; repeat for more"
    )
    parser.add_argument(
        "--probabilities", action="store_true", help="the whole distributions, in place of the critical values"
    )
    inputs.add_flags(parser, for_tables=True)


def _simulation(parser: _Parser) -> None:
    parser.add_argument("--replications", metavar="R", help="the number of simulated samples")
    parser.add_argument("--seed", default="0", help="the seed of the simulation (default 0)")


def _confidence(parser: _Parser) -> None:
    parser.add_argument("--confidence", metavar="C", default="0.95", help="as 0.95 or 95%% (default 0.95)")


def _option(*names: str, **settings: Any) -> Callable[[_Parser], object]:
    return lambda parser: parser.add_argument(*names, **settings)


_file, _samples = inputs.add_file_flags, inputs.add_sample_flags
_file_or_data, _parameters = inputs.add_file_or_data_flags, inputs.add_flags
_QUANTILE = _option("--q", help="the quantile (default 0.5)")
_REPORT = _option(
    "--report", nargs="?", const="text", choices=("text", "markdown", "latex"), type=str.lower,
    help="print only a sentence in APA style (default text)",
)  # fmt: skip

_COMMANDS: dict[str, tuple[Callable[[argparse.Namespace], int | None], str, list[Callable[[_Parser], object]]]] = {
    "list": (commands.list_statistics, "name the statistics, their tables and their limits", [_json]),
    "lookup": (commands.lookup, "the rejection rule at given sizes", [
        _name, _sizes, _alpha, _alternative, _parameters, _approximate, _plot,
        _option("--statistic", metavar="X", help="an observed value, to decide on and to mark on the plot"), _json,
    ]),
    "pvalue": (commands.pvalue, "the p-value of an observed statistic", [
        _name, _sizes, _option("--statistic", metavar="X", required=True, help="as 17, 5.78 or 7/10"), _alternative,
        _option("--two-sided", metavar="RULE", default="doubled", help="doubled (default); or likelihood, as in R"),
        _parameters, _approximate, _json,
    ]),
    "null": (commands.null, "the whole null distribution at given sizes", [
        _name, _sizes, _alternative, _parameters,
        _option("--format", choices=("text", "csv", "json"), type=str.lower, help="text by default"), _json,
    ]),
    "moments": (commands.moments, "the exact mean and variance", [_name, _sizes, _alternative, _parameters, _json]),
    "test": (commands.test, "run a test on data, from a file or typed in", [
        _name, _file_or_data, _samples, _alpha, _alternative, output.add_steps_flag,
        _option("--method", help="auto (default), exact, approximate or simulated"), _approximate, _simulation,
        lambda parser: inputs.add_flags(parser, on_data=True), pairwise.add_flags, study.add_flags,
        _plot, _REPORT, _json,
    ]),
    "interval": (commands.interval, "a confidence interval or band for data, from a file or typed in", [
        _option("kind", metavar="KIND", help="median, quantile, walsh, shift, median-shift or ks-band"),
        _file_or_data, _samples,
        _confidence, _QUANTILE, _alternative, _option("--digits", metavar="D", help="round to D places first"), _json,
    ]),
    "ranks": (commands.ranks, "the order statistics that bound a median or other quantile", [
        _option("n", metavar="SIZE"), _QUANTILE, _confidence, _json,
    ]),
    "sample-size": (planning.sample_size, "the observations needed for a test's power, or a distribution function", [
        _option("error", metavar="ERROR", nargs="?", help="without --test: the largest error allowed, such as 0.1"),
        _option("--confidence", metavar="C", help="with ERROR: as 0.95 or 95%% (default 0.95)"),
        _option("--power", help="with --test: the power wanted (default 0.8)"), planning.add_flags, _json,
    ]),
    "power": (planning.power, "the power of a test; without --test, of Lehmann's T beside Wilcoxon's", [
        _sizes, planning.add_flags, _json,
    ]),
    "render": (commands.render, "print a table, or several as one document", [
        _option("names", metavar="NAME", nargs="+", help="one or more tables; `critval list` names them"),
        _option("--format", help="text, pdf, html, latex, markdown, csv, json, docx or xlsx (default: by the ending)"),
        _grid, _option("--attained", action="store_true", help="show each rule's true level"),
        _option("--places", metavar="D", help="with --probabilities: the decimal places (default 4)"),
        _option("--bare", action="store_true", help="leave out all the prose but the rule"),
        _option("--grid", action="store_true", help="a CSV shaped like the print, in place of a row for each rule"),
        _option("--title", help="your own heading"),
        _option("--paper", default="a4", help="a4 (default), letter, a5, b5, or a size such as 170x240mm or 6x9in"),
        _option("--decimal", metavar="MARK", default="point", help="point (default) or comma"),
        _option("--fragment", action="store_true", help="only the tables, to go into your own LaTeX or HTML"),
        _option("--label", help="with --fragment: its label or id (default tab:NAME)"),
        _option("-o", "--output", metavar="FILE", help="where to write (default: standard output)"),
    ]),
    "build": (commands.build, "compute tables and write them as Parquet and PDF", [
        _option("names", metavar="NAME", nargs="*", help="the tables to build (default: all)"), _grid,
        _option("--out", metavar="DIR", default="tables", help="the folder to write to (default tables)"),
        _option("--jobs", metavar="J", help="the number of threads (default: every core)"),
        _option("--scheduler", metavar="ADDRESS", help="run the parts on this Dask scheduler"),
    ]),
    "audit": (commands.audit, "check someone else's table; exits 1 if any cell differs", [
        _name, _file, _option("--alpha", metavar="A", help="the level of a grid"),
        _option("--alternative", metavar="ALT", help="the alternative of a grid (default two-sided)"),
        _option("--tail", help="lower or upper: what the table holds (default: whichever fits)"), _parameters, _json,
    ]),
}  # fmt: skip


def _with_negatives_attached(arguments: Sequence[str]) -> list[str]:
    """argparse takes -3/4, -1e-3 and -1,0,1 for options. After a leading space they are values, and still read."""
    return [" " + argument if re.match(r"-[\d.]", argument) else argument for argument in arguments]


def _several_values(words: Sequence[str]) -> int | None:
    """The place of the last `--value`, if two or more words follow it."""
    place = max((k for k, word in enumerate(words) if word == "--value"), default=len(words))
    after = words[place + 1 : place + 3]
    return place if len(after) == 2 and all(word == "-" or not word.startswith("-") for word in after) else None


def _parsed(name: str, words: Sequence[str]) -> argparse.Namespace:
    command, purpose, options = _COMMANDS[name]
    parser = _Parser(
        prog=f"critval {name}",
        description=purpose[0].upper() + purpose[1:] + ".",
        epilog=epilog(name),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.describes = not {"-h", "--help"}.isdisjoint(words)
    for add in options:
        add(parser)
    return parser.parse_intermixed_args(words, argparse.Namespace(command=command, repeats={}))


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    if not arguments or arguments[0] not in _COMMANDS:
        summary = "Exact critical values and p-values for nonparametric tests."
        overview = _Parser(prog="critval", description=summary, epilog="Try: critval lookup mann-whitney 8 10")
        overview.add_argument("--version", action="version", version=f"critval {__version__}")
        choices = overview.add_subparsers(title="commands", metavar="COMMAND", required=True)
        for name, (_, purpose, _) in _COMMANDS.items():
            choices.add_parser(name, help=purpose)
        overview.parse_args(arguments[:1] or ["--help"])  # This exits, or raises.
    words = _with_negatives_attached(arguments[1:])
    if (place := _several_values(words)) is None:
        return _parsed(arguments[0], words)
    with suppress(CritvalError):  # The words after one value may be the NAME and the FILE.
        return _parsed(arguments[0], [*words[:place], f"--value={words[place + 1]}", *words[place + 2 :]])
    found = _parsed(arguments[0], words)
    if found.file is None and not found.data:
        found.file = found.value.pop()
    return found
