"""A result in words: the lines that it prints, and its table in a notebook."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from .._common.decimals import coverage_text, significant
from .._common.escaping import one_line
from .._common.inputs import Number
from .._samples.observations import CrossTable
from .._statistics import named
from .evidence import Conclusion, Evidence, figure, summary
from .intervals import OF_COUNTS, Interval, title_of
from .question import p_text, question_of, value_text

# ---- The finding, as the lines that a printed result shows

#: More samples than this would not fit on a screen with the rest.
_MOST_SHOWN = 8
_MOST_ROWS, _MOST_COLUMNS = 50, 25


def figure_text(value: Number) -> str:
    sign = "-" if value < 0 else ""
    return (sign + significant(abs(float(value)), 4)).replace("inf", "∞").replace("-", "−")


def limit_texts(interval: Interval) -> tuple[str, str, str]:
    """The lower limit, the estimate and the upper limit."""
    values = interval.lower, interval.estimate, interval.upper
    write = figure_text if interval.kind in OF_COUNTS else figure
    lower, estimate, upper = interval.labels or (None if value is None else write(value) for value in values)
    return lower or "−∞", estimate or "", upper or "∞"


def interval_line(interval: Interval) -> str:
    lower, estimate, upper = limit_texts(interval)
    unit = f" {interval.unit}" if interval.unit and not interval.labels else ""
    about = f"{title_of(interval)}: {lower} to {upper}{unit}"
    if interval.kind in OF_COUNTS:
        return f"{about} ({interval.method})."
    return f"{about} (estimate {estimate}; coverage {coverage_text(interval.coverage)}, {interval.method})."


def _figures(evidence: Evidence) -> list[str]:
    effect, z = evidence.finding.effect, evidence.finding.z
    parts = []
    if effect:
        parts.append(f"Effect size: {effect.name} = {figure_text(effect.size)}")
        if effect.superiority is not None:
            parts.append(f"probability of superiority = {figure_text(effect.superiority)}")
    if z is not None:
        parts.append(f"z = {z:z.3f}".replace("-", "−"))
    return ["; ".join(parts) + "."] if parts else []


def _table_lines(table: CrossTable) -> list[str]:
    """The counts with their totals."""
    size = f"{len(table.rows):,} × {len(table.columns):,}"
    if len(table.rows) > _MOST_ROWS or len(table.columns) > _MOST_COLUMNS:
        return [f"The {size} table that was tested is in --json or result.table."]
    body = [[*row, sum(row)] for row in table.counts]
    body.append([sum(column) for column in zip(*body, strict=True)])
    names = ["", *map(one_line, table.rows), "total"]
    cells = [[*map(one_line, table.columns), "total"], *([f"{x:,}" for x in row] for row in body)]
    stub, widths = max(map(len, names)), [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join(["", name.ljust(stub), *map(str.rjust, row, widths)]) for name, row in zip(names, cells, strict=True)
    )
    return [f"The {size} table that was tested:", *lines]


def sample_lines(evidence: Evidence) -> list[str]:
    """Each sample in a few figures, and which way they differ."""
    groups = evidence.groups or ()
    lines = [f"  {one_line(str(group))}" for group in groups[:_MOST_SHOWN]]
    if len(groups) > _MOST_SHOWN:
        lines.append(f"  and {len(groups) - _MOST_SHOWN:,} more, in --json or result.groups")
    if evidence.data.crossed:
        lines += _table_lines(evidence.data.crossed)
    if evidence.direction:
        lines.append(one_line(f"In these data, {evidence.direction.format(*evidence.names, mu=evidence.mu)}."))
    return lines


def finding_lines(evidence: Evidence) -> list[str]:
    lines, finding = [*sample_lines(evidence), *_figures(evidence)], evidence.finding
    if evidence.interval_is_slow:
        command = "" if finding.interval in OF_COUNTS else f"`critval interval {finding.interval}` or "
        lines.append(f"The interval is left out for data this large; {command}result.interval in Python gives it.")
    elif evidence.interval:
        lines.append(interval_line(evidence.interval))
    return lines


# ---- A result as a small table, for a notebook

_LEFT = "text-align: left; vertical-align: top"


def _rows(result: Conclusion, evidence: Evidence | None) -> Iterator[tuple[str, str]]:
    question = question_of(result.parts[0] if result.parts else result)
    yield "mean rank" if result.parts else question.symbol, value_text(result.statistic)
    shown = result.is_bound, result.method, result.standard_error, result.alpha, result.large_sample_pvalue
    yield "p", p_text(result.pvalue, *shown).removeprefix("p ").removeprefix("= ")
    yield "decision", result.decision
    yield from ((named(part.name).text.title, f"{summary(part)}. {part.rule}") for part in result.parts)
    if result.rule:
        yield "rule", str(result.rule)
    if evidence and (effect := evidence.finding.effect):
        yield effect.name, figure_text(effect.size)
    if evidence and (interval := evidence.quick_interval):
        yield "interval", interval_line(interval)
    if evidence and (lines := sample_lines(evidence)):
        yield "data", "\n".join(lines)
    if result.notes:
        yield "notes", "\n".join(result.notes)


def _cell(text: str) -> str:
    """An indented line may be a row of counts, and keeps its columns."""
    lines = map(escape, text.split("\n"))
    return "<br>".join(f'<code style="white-space: pre">{line}</code>' if line[:1] == " " else line for line in lines)


def result_table(result: Conclusion, evidence: Evidence | None) -> str:
    caption = "Hunt's Integer test" if result.parts else " ".join(question_of(result).context(result.alpha))
    rows = "".join(
        f'<tr><th style="{_LEFT}">{escape(name)}</th><td style="{_LEFT}">{_cell(text)}</td></tr>'
        for name, text in _rows(result, evidence)
    )
    return f'<table><caption style="{_LEFT}; caption-side: top">{escape(caption)}</caption>{rows}</table>'
