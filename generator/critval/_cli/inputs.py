"""The flags that say which data to read and how, and those that follow from the statistics."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from .._common.inputs import choice
from .._designs.base import Design, Option
from .._errors import CritvalError
from .._inference.keywords import Parameters
from .._statistics import STATISTICS

if TYPE_CHECKING:
    from .._reading.requests import Request
    from .._reading.sources import Source
    from .._samples.frames import Chosen

# ---- The flags that follow from the statistics: their parameters, and their designs' options. Names may be shared

_SETTINGS: dict[str, dict[str, Any]] = {
    "a value": {},
    "values": {"nargs": "+"},
    "repeated": {"action": "append"},
    "nothing": {"action": "store_const", "const": True},
}
_TWO_FORMS = "; any that is printed in two forms: one of them, as W or mnD"


def _claims(on_data: bool) -> Iterator[tuple[str, Option]]:
    for name, statistic in STATISTICS.items():
        if statistic.parameter:
            yield name, Option(statistic.parameter.name, statistic.parameter.meaning)
        if on_data:
            yield from ((name, option) for option in statistic.design.options)


def add_flags(parser: ArgumentParser, on_data: bool = False, for_tables: bool = False) -> None:
    if not (on_data or getattr(parser, "describes", True)):  # Only the help needs every statistic's module.
        for keyword in Parameters.__annotations__:
            parser.add_argument(f"--{keyword}", **_SETTINGS["repeated" if for_tables else "a value"])
        return
    users: dict[str, dict[Option, list[str]]] = {}
    for name, option in _claims(on_data):
        users.setdefault(option.name, {}).setdefault(option, []).append(name)
    for keyword, meanings in users.items():
        words = "; ".join(f"{', '.join(names)}: {option.meaning}" for option, names in meanings.items())
        first = next(iter(meanings))
        settings = _SETTINGS["repeated" if for_tables else first.takes]
        if for_tables:
            words += f"{_TWO_FORMS if keyword == 'form' else ''}; repeat for more"
        parser.add_argument(f"--{keyword.replace('_', '-')}", metavar=first.metavar, help=words, **settings)


def given(options: Namespace, on_data: bool = False) -> dict[str, Any]:
    """Those that were given. Several values may have commas between them as well as spaces."""
    found = {}
    claimed = (
        [option for _, option in _claims(True)] if on_data else [Option(k, "") for k in Parameters.__annotations__]
    )
    for option in claimed:
        value = getattr(options, option.name)
        if value is not None and option.takes == "values":
            found[option.name] = [part for item in value for part in item.split(",")]
        elif value is not None:
            found[option.name] = value
    return found


def given_for_tables(options: Namespace) -> dict[str, list[str]]:
    """Each with all its values. Commas part them too, except scores, where they make one list."""
    return {
        name: items if name == "scores" else [part for item in items for part in item.split(",")]
        for name, items in given(options).items()
    }


# ---- The flags that say how to read a file and which data to take from it

_FILE = "CSV, TSV, a spreadsheet, Parquet, SPSS or Stata; - for standard input"
_FOR_FILES = ("sheet", "encoding", "columns", "value", "group", "groups", "block", "frequency", "all_rows")


def add_file_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_FILE)
    _add_reading_flags(parser)


def add_file_or_data_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help=_FILE)
    parser.add_argument(
        "--data", metavar="VALUES", action="append", help='a sample in place of a file, as "1 2 3"; repeat for more'
    )
    _add_reading_flags(parser)


def _add_reading_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--sheet", help="the sheet of a spreadsheet")
    parser.add_argument("--decimal", metavar="MARK", help="point or comma, where the file leaves it open")
    parser.add_argument("--encoding", help="the file's encoding, where it is guessed wrongly")


def add_sample_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--columns", metavar="A", nargs="+", help="a column for each sample, by heading or position")
    parser.add_argument("--value", metavar="V", nargs="+", help="the column of values; `test` takes several")
    parser.add_argument("--group", metavar="G", help="the column that says which sample each value is in")
    parser.add_argument(
        "--groups",
        metavar="LABEL",
        nargs="+",
        help="which groups, in order (default: as they appear; for a trend, by number)",
    )
    parser.add_argument("--block", metavar="ID", help="the column of subjects, to match the rows of the groups")
    parser.add_argument("--frequency", metavar="F", help="the column that says how often each row occurs")
    parser.add_argument("--order", metavar="WORD", nargs="+", help="the words of a scale, from the lowest")
    parser.add_argument("--all-rows", action="store_true", help="read rows that look like summaries as data")


def _decimal_mark(options: Namespace) -> str | None:
    mark: str | None = options.decimal
    if mark not in (None, ".", ","):
        mark = {"point": ".", "comma": ","}[choice(mark, "--decimal", ("point", "comma"), {"dot": "point"})]
    return mark


def source(options: Namespace) -> Source:
    from .._reading.sources import Source

    return Source(options.file, options.encoding, _decimal_mark(options), options.sheet)


def _check_source(options: Namespace) -> None:
    if options.file is None and not options.data:
        raise CritvalError('give a FILE, or type each sample in, as in --data "1 2 3" --data "4 5 6"')
    if options.data and options.file is not None:
        raise CritvalError('give a FILE or --data, not both; a sample needs quotation marks, as in --data "1 2 3"')
    for flag in _FOR_FILES if options.data else ():
        if getattr(options, flag):
            raise CritvalError(f"--{flag.replace('_', '-')} is for a file, not for --data")


def request(options: Namespace, design: Design, given: Mapping[str, Any], *, trend: bool = False) -> Request:
    """The data that the flags choose. `given` holds the test's own options, and `trend` says if it seeks one."""
    from .._reading.requests import Request

    _check_source(options)
    if (options.columns and options.value) or (options.group and not options.value):
        raise CritvalError("name the data with --columns A [B ...], or with --value V --group G")
    if options.block and not design.matched:
        raise CritvalError("--block is for pairs or blocks, but here the observations are independent")
    return Request(
        design=design,
        keywords=given,
        columns=options.columns or options.value or [],
        group=options.group,
        groups=options.groups,
        block=options.block,
        frequency=options.frequency,
        by=getattr(options, "by", None),
        order=options.order,
        all_rows=options.all_rows,
        trend=trend,
    )


def samples(options: Namespace, design: Design, given: Mapping[str, Any], *, trend: bool = False) -> Chosen:
    from .._reading.samples import read_samples
    from .._reading.typed import typed_samples

    if len(options.value or []) > 1:
        raise CritvalError("--value takes one column here")
    asked = request(options, design, given, trend=trend)
    if options.data:
        return typed_samples(options.data, asked, _decimal_mark(options))
    return read_samples(source(options), asked)
