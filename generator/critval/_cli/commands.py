"""What each command does. Heavy modules are imported by the command that needs them."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import critval

from .._errors import CritvalError
from .._inputs import choice, count, exact
from .._lookup import check_possible
from .._request import tabulated_statistic
from .._results import Answer, jsonable, value_text
from .._statistics import HUNT_INTEGER, STATISTICS, find, is_hunt_integer
from .._threads import JOBS_VARIABLE

if TYPE_CHECKING:
    from .._reading.columns import Samples
    from .._reading.sheets import Source

# An extreme value that was rounded as it was typed may lie this far outside the range.
_ROUNDED_BY = 0.005


def _show(options: Namespace, answer: Answer, *more_lines: str, **more_fields: Any) -> None:
    if options.json:
        print(json.dumps(answer.to_dict() | jsonable(more_fields), allow_nan=False))
    else:
        print("\n".join([*answer._lines(), *more_lines]))


def _parameters(options: Namespace) -> dict[str, Any]:
    names = [statistic.parameter.name for statistic in STATISTICS.values() if statistic.parameter]
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def _method(options: Namespace) -> dict[str, Any]:
    return {"continuity": options.continuity} | ({"method": options.method} if options.method else {})


def _picture(options: Namespace) -> Any:
    if options.plot is None:
        return None
    from .._plots import Picture

    return Picture(options.plot)


def list_statistics(options: Namespace) -> None:
    rows = [
        {
            "name": s.name, "title": s.title, "sizes": " ".join(s.size_names) or "n1 n2 ...",
            "parameter": s.parameter and s.parameter.name, "method": s.method,
            "shipped": (s.shipped_size or None) if s.tabulated else None, "limit": s.limit, "aliases": list(s.aliases),
        }
        for s in STATISTICS.values()
    ]  # fmt: skip
    if options.json:
        print(json.dumps({"statistics": rows}))
        return
    for row, statistic in zip(rows, STATISTICS.values(), strict=True):
        stored = (
            f"table to {row['shipped']}" if row["shipped"] else "on demand" if statistic.tabulated else "on data only"
        )
        takes = f"{row['sizes']}" + (f" --{row['parameter']}" if row["parameter"] else "")
        print(f"{row['name']:25}{row['title']} ({takes}; {row['method']}; {stored})\n{'':25}limit: {row['limit']}")
    print(f"{HUNT_INTEGER:25}Hunt's Integer test: rank-sum and hunt-variance together (on data only)")
    print("\nOther tables, for build and render: quantile-interval, ks-sample-size")


def lookup(options: Namespace) -> None:
    picture = _picture(options)
    rule = critval.critical(
        options.name, options.sizes, options.alpha, options.alternative, **_method(options), **_parameters(options)
    )
    observed = None if options.statistic is None else exact(options.statistic, "the statistic")
    statistic, case = rule._statistic, rule._case
    if observed is not None:
        check_possible(statistic, rule._symbol, statistic.span(case), observed, _ROUNDED_BY)
    if picture:
        law = statistic.approximation(case, options.continuity) if options.method else statistic.law(case)
        picture.laws([(rule, law, observed)])
    if observed is None:
        _show(options, rule)
    else:
        reject = rule.rejects(options.statistic)
        decision = f"{rule._symbol} = {value_text(observed)}: {'reject' if reject else 'do not reject'}."
        _show(options, rule, decision, statistic=observed, reject=reject)


def pvalue(options: Namespace) -> None:
    settings = _method(options) | _parameters(options)
    _show(options, critval.pvalue(options.name, options.sizes, options.statistic, options.alternative, **settings))


def moments(options: Namespace) -> None:
    _show(options, critval.moments(options.name, options.sizes, options.alternative, **_parameters(options)))


def _source(options: Namespace) -> Source:
    from .._reading.sheets import Source

    mark = options.decimal
    if mark not in (None, ".", ","):
        mark = {"point": ".", "comma": ","}[choice(mark, "--decimal", ("point", "comma"), {"dot": "point"})]
    return Source(options.file, options.encoding, mark, options.sheet)


def _samples(options: Namespace, symbols: bool = False) -> Samples:
    from .._reading.columns import read_long, read_wide

    long = bool(options.value and options.group)
    if bool(options.columns) == bool(options.value) or (not long and (options.group or options.groups)):
        raise CritvalError("name the data with --columns A [B ...], or with --value V --group G")
    if long:
        return read_long(_source(options), options.value, options.group, options.groups)
    return read_wide(_source(options), options.columns or [options.value], symbols)


def _plot_test(picture: Any, result: critval.Result, samples: Samples, options: Namespace, args: Any) -> None:
    from .._data.distributions import hypothesised
    from .._data.samples import Data

    if result.name in ("ks-one-sample", "ks-two-sample"):
        values = [sample.floats for sample in Data(result.name, samples.values).numbers()]
        cdf = hypothesised(options.distribution, args).cdf if options.distribution else None
        picture.distribution_functions(result.rule, samples.names, values, cdf)
    else:
        picture.laws([(part.rule, part._law, part.statistic) for part in result.parts or [result]])


def test(options: Namespace) -> None:
    name = HUNT_INTEGER if is_hunt_integer(options.name) else find(options.name).name
    picture = _picture(options)
    symbols = name in ("runs", "binomial", "chi-square") and not (options.counts or options.distribution)
    samples = _samples(options, symbols)
    args = options.args and [value for item in options.args for value in item.split(",")]
    result = critval.run_test(
        name, *samples.values, alternative=options.alternative, alpha=options.alpha, replications=options.replications,
        seed=options.seed, mu=options.mu, zeros=options.zeros, success=options.success, counts=options.counts,
        distribution=options.distribution, args=args, **_method(options), **_parameters(options),
    )  # fmt: skip
    if picture:
        _plot_test(picture, result, samples, options, args)
    _show(options, replace(result, dropped=result.dropped + samples.ungrouped, notes=(*samples.notes(), *result.notes)))


def interval(options: Namespace) -> None:
    samples = _samples(options)
    found = critval.interval(options.kind, *samples.values, confidence=options.confidence, q=options.q)
    lines = samples.notes()
    if isinstance(found, critval.Band):
        rows = zip(found.values, found.empirical, found.lower, found.upper, strict=True)
        lines += ["from\tshare\tlower\tupper", *(f"{x:.15g}\t{f:.5f}\t{a:.5f}\t{b:.5f}" for x, f, a, b in rows)]
    _show(options, replace(found, dropped=found.dropped + samples.ungrouped), *lines)


def ranks(options: Namespace) -> None:
    _show(options, critval.quantile_ranks(options.n, options.q or "0.5", options.confidence))


def sample_size(options: Namespace) -> None:
    n = critval.ks_sample_size(options.error, options.confidence)
    sentence = (
        f"n = {n:,} keeps the error under {options.error} everywhere with confidence {options.confidence} (numerical)"
    )
    print(json.dumps({"n": n, "method": "numerical"}) if options.json else sentence)


def power(options: Namespace) -> None:
    given = {} if options.replications is None else {"replications": options.replications}
    _show(
        options,
        critval.power(options.sizes, options.shift, options.distribution, options.alpha, seed=options.seed, **given),
    )


def render(options: Namespace) -> None:
    from .._render.printable import format_of

    path = None if options.output == "-" else options.output
    format = format_of(options.format, path)
    if format == "pdf" and path is None and sys.stdout.isatty():
        raise CritvalError("a PDF needs a file: add -o FILE")
    table = critval.printable(
        options.name, options.max, options.alpha, options.alternative, attained=options.attained, title=options.title,
        **_parameters(options),
    )  # fmt: skip
    if path:
        table.save(path, format, options.paper)
    elif format == "text":
        print(table.render(format, options.paper))
    else:
        content = table.render(format, options.paper)
        sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)


def build(options: Namespace) -> None:
    from .._build import build as build_tables

    if options.jobs is not None:
        os.environ[JOBS_VARIABLE] = str(count(options.jobs, "--jobs"))
    out = Path(options.out)
    names = build_tables(
        options.names, out, options.max, options.alpha, options.alternative, _parameters(options), options.scheduler
    )
    print(f"Wrote Parquet and PDF to {out}: {', '.join(names)}")


def audit(options: Namespace) -> int:
    from .._audit import audit as audit_table
    from .._reading.printed import read_printed

    statistic = tabulated_statistic(options.name)
    entries = read_printed(statistic, _source(options), options.alpha, options.alternative, options.tail)
    found = audit_table(statistic, entries, _parameters(options))
    _show(options, found)
    return int(bool(found.differences))
