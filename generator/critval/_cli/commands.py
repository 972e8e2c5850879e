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

from .._common.inputs import count
from .._common.progress import hide_progress
from .._common.threads import JOBS_VARIABLE
from .._errors import CritvalError
from .._inference.critical_values import find_rule
from .._inference.question import Question
from .._statistics import HUNT_INTEGER, STATISTICS
from .._statistics.methods import look_up
from .._statistics.request import tabulated_statistic
from . import inputs, output, pairwise, study
from .output import show

if TYPE_CHECKING:
    pass


def _method(options: Namespace) -> dict[str, Any]:
    return {"continuity": options.continuity} | ({"method": options.method} if options.method else {})


def _picture(options: Namespace) -> Any:
    if options.plot is None:
        return None
    from .._inference.plots import Picture

    return Picture(options.plot)


def list_statistics(options: Namespace) -> None:
    rows = [
        {
            "name": s.name, "title": s.text.title, "sizes": s.design.synopsis,
            "parameter": s.parameter and s.parameter.name, "method": s.method, "shipped": s.extent.shipped or None,
            "limit": s.text.limit, "aliases": list(s.text.aliases),
        }
        for s in STATISTICS.values()
    ]  # fmt: skip
    hide_progress()
    if options.json:
        print(json.dumps({"statistics": rows}))
        return
    for row, statistic in zip(rows, STATISTICS.values(), strict=True):
        stored = "on demand" if statistic.extent.tabulated else "on data only"
        if row["shipped"]:
            stored = f"table to {row['shipped']}"
        takes = f"{row['sizes']}" + (f" --{row['parameter']}" if row["parameter"] else "")
        print(f"{row['name']:25}{row['title']} ({takes}; {row['method']}; {stored})\n{'':25}limit: {row['limit']}")
    print(f"{HUNT_INTEGER:25}Hunt's Integer test: rank-sum and hunt-variance together (on data only)")
    print("\nOther tables, for build and render: quantile-interval, ks-sample-size, tolerance-sample-size,")
    print("normal-points, t-points, chi-square-points, range-points")


def lookup(options: Namespace) -> None:
    picture = _picture(options)
    question = Question.read(options.name, options.sizes, options.alternative, inputs.given(options))
    rule = find_rule(question, options.alpha, **_method(options))
    decision = None
    if options.statistic is not None:
        from .._inference.pvalues import decide

        decision = decide(rule, options.statistic)
    statistic, case, _ = question
    if picture:
        law = look_up(statistic, case, not options.method, options.continuity).law
        picture.laws([(decision and decision.value, law, rule)])
    context = question.context(rule.alpha)
    if decision is None:
        show(options, rule, *context)
    else:
        value, reject, notes, lines = decision
        show(options, rule, *context, *lines, statistic=value, reject=reject, notes=notes)


def pvalue(options: Namespace) -> None:
    settings = _method(options) | inputs.given(options) | {"two_sided": options.two_sided}
    show(options, critval.pvalue(options.name, options.sizes, options.statistic, options.alternative, **settings))


def null(options: Namespace) -> None:
    from .listing import print_null

    print_null(options)


def moments(options: Namespace) -> None:
    show(options, critval.moments(options.name, options.sizes, options.alternative, **inputs.given(options)))


def test(options: Namespace) -> None:
    from .._inference.run_test import analyse_samples, orders_groups, statistic_of, with_reading
    from .._inference.steps import steps_of
    from .._statistics.methods import Settings

    statistic, given = statistic_of(options.name), inputs.given(options, on_data=True)
    settings = Settings.read(options.alpha, replications=options.replications, seed=options.seed, **_method(options))
    if study.is_asked(options):
        study.run(options, statistic, settings, given)
        return
    picture, pairs = _picture(options), pairwise.plan(options)
    samples = inputs.samples(options, statistic.design, given, trend=orders_groups(statistic))
    alternative = pairwise.overall_alternative(options, pairs)
    analysis = analyse_samples(options.name, samples.samples, alternative, settings, given, samples.names)
    pair_lines, pair_fields = pairwise.output(pairs, options, samples, settings, given, analysis.result.notes)
    if picture:
        picture.test(analysis.result, analysis.judged, analysis.prepared[0].data, samples.names)
    result = analysis.result
    working = steps_of(analysis, samples.names) if options.steps else []
    more_lines, more_fields = [*pair_lines, *output.step_lines(working)], pair_fields | output.step_fields(working)
    result = with_reading(result, samples)
    if options.report is None:
        show(options, result, *more_lines, **more_fields)
    elif options.json:
        show(options, result, report=result.report(options.report), **more_fields)
    else:
        lines = [result.report(options.report), *more_lines]
        hide_progress()
        for note in result.notes:  # What was read and left out, apart from the sentence so that it can be piped.
            print(note, file=sys.stderr)
        print("\n".join(lines))


def interval(options: Namespace) -> None:
    from .._inference.intervals import design_of

    samples = inputs.samples(options, design_of(options.kind), {})
    settings = {name: getattr(options, name) for name in ("confidence", "q", "alternative", "digits")}
    found = critval.interval(options.kind, *samples.samples, **settings)
    lines = list(samples.notes)
    if isinstance(found, critval.Band):
        rows = zip(found.values, found.empirical, found.lower, found.upper, strict=True)
        lines += ["from\tshare\tlower\tupper", *(f"{x:.15g}\t{f:.5f}\t{a:.5f}\t{b:.5f}" for x, f, a, b in rows)]
    show(options, replace(found, dropped=found.dropped + samples.dropped), *lines, notes=samples.notes)


def ranks(options: Namespace) -> None:
    show(options, critval.quantile_ranks(options.n, options.q or "0.5", options.confidence))


def _cases(options: Namespace) -> Any:
    from .._tables.chosen import SizeFlags

    return SizeFlags(options.sizes or [], options.case or []) if options.sizes or options.case else None


def render(options: Namespace) -> None:
    from .._render.formats import BINARY_FORMATS
    from .._render.printable import format_of

    path = None if options.output == "-" else options.output
    format = format_of(options.format, path, "csv" if options.grid else "latex" if options.fragment else "text")
    page = {name: getattr(options, name) for name in ("paper", "decimal", "fragment", "label")}
    if format in BINARY_FORMATS and path is None and sys.stdout.isatty():
        raise CritvalError(f"the {format} format needs a file: add -o FILE")
    table = critval.printable(
        options.names, options.max, options.alpha, options.alternative, attained=options.attained, title=options.title,
        bare=options.bare, grid=options.grid, probabilities=options.probabilities, places=options.places,
        cases=_cases(options), **inputs.given_for_tables(options),
    )  # fmt: skip
    if path:
        table.save(path, format, **page)
        return
    content = table.render(format, **page)
    hide_progress()
    if format == "text":
        print(content)
    else:
        sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)


def build(options: Namespace) -> None:
    from .._building.build import build as build_tables
    from .._tables.kinds import Choices

    if options.jobs is not None:
        os.environ[JOBS_VARIABLE] = str(count(options.jobs, "--jobs"))
    out = Path(options.out)
    parameters = inputs.given_for_tables(options)
    choices = Choices(options.max, options.alpha, options.alternative, parameters, cases=_cases(options))
    kinds = build_tables(options.names, out, choices, options.scheduler, options.probabilities)
    hide_progress()
    files = "Parquet and PDF" if kinds[0].has_pdf else "Parquet"
    print(f"Wrote {files} to {out / kinds[0].folder}: {', '.join(kind.name for kind in kinds)}")


def audit(options: Namespace) -> int:
    from .._audit.comparison import audit as audit_table
    from .._audit.files import read_printed

    statistic = tabulated_statistic(options.name)
    table = read_printed(statistic, inputs.source(options), options.alpha, options.alternative, options.tail)
    found = audit_table(statistic, table, inputs.given(options))
    show(options, found)
    return int(bool(found.differences))
