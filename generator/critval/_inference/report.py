"""A result as one sentence in APA style.

The sentence is first a template. Italics stand between asterisks, and the caller's own text is kept out of it, as
fields in braces, so that nothing in that text is ever read as markup.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from .._common import escaping
from .._common.decimals import level, plain, probability_text, terminating
from .._common.inputs import Number, choice
from .._common.words import either
from .._statistics import STATISTICS
from .._statistics.records import Text
from .answer import question_of
from .evidence import Evidence
from .finding_lines import limit_texts
from .groups import Group, quartile_texts
from .interval_results import Interval
from .odds_intervals import KINDS, PROPORTION

if TYPE_CHECKING:
    from .result import Result

#: For each format, how text is escaped and what goes round italics.
_FORMATS: dict[str, tuple[Callable[[str], str], str, str]] = {
    "text": (str, "", ""),
    "markdown": (lambda text: re.sub(r"(?<= )&([lg])t;(?= )", _bare_sign, escaping.markdown(text)), "*", "*"),
    "latex": (escaping.latex, r"\textit{", "}"),
}
_METHODS = {
    "exact": "exact", "numerical": "computed numerically", "simulated": "Monte Carlo",
    "approximate": "large-sample approximation",
}  # fmt: skip
_ESTIMATES = {"shift": "Hodges-Lehmann shift", "median-shift": "difference in medians", "walsh": "pseudomedian"}
_MOST_NAMED = 6


def _bare_sign(entity: re.Match[str]) -> str:
    """Between spaces, < and > open no tag."""
    return "<" if entity[1] == "l" else ">"


def _number(value: Number, *, bounded: bool = False) -> str:
    """Two decimals; more where those would show a small value as 0."""
    size = abs(float(value))
    if math.isinf(size):
        return "∞"
    places = -math.floor(math.log10(size)) if 1e-6 <= size < 0.01 else 2
    text = f"{size:.2f}" if size > 1e15 else str(Decimal(repr(size)).quantize(Decimal(10) ** -places, ROUND_HALF_UP))
    sign = "−" if value < 0 and float(text) else ""
    return sign + (text.removeprefix("0") if bounded else text)


def p_phrase(p: float, alpha: float, is_bound: bool) -> str:
    """Three decimals, or as many more as keep p on its side of α. A bound is rounded up."""
    if p < 0.001 and (alpha >= 0.001 or p <= alpha):
        return "*p* < .001"
    if p > 0.999 and alpha < 0.999 and not is_bound:
        return "*p* > .999"
    relation, true, edge = "≤" if is_bound else "=", Decimal(repr(p)), Decimal(repr(alpha))
    for places in range(3, 20):
        shown = true.quantize(Decimal(10) ** -places, ROUND_CEILING if is_bound else ROUND_HALF_UP)
        if shown.compare(edge) == true.compare(edge):
            return f"*p* {relation} {f'{shown:f}'.removeprefix('0')}"
    return f"*p* {relation} {probability_text(p, alpha)}"


def _subject(text: Text) -> str:
    """The title as a sentence opens. It keeps its capital if it starts with one of the source's authors."""
    first = re.split(r"[ -]", text.title)[0]
    if first.endswith("'s"):
        return text.title
    title = text.title if first in text.source else text.title[0].lower() + text.title[1:]
    return f"The {title}" if "test" in title else f"The test by {title}"


def _statistic(result: Result, freedom: int | None = None) -> str:
    question, value = question_of(result), result.statistic
    symbol = re.sub(r"[A-Za-z]+", r"*\g<0>*", question.symbol) + ("" if freedom is None else f"({freedom})")
    low, high = question.statistic.span(question.case)
    if question.statistic.integer and not isinstance(value, float) and terminating(value, 2):
        return f"{symbol} = {plain(value).replace('-', '−')}"
    return f"{symbol} = {_number(value, bounded=not question.statistic.integer and high == 1 and low >= -1)}"


class _Sentence:
    def __init__(self, result: Result, evidence: Evidence | None) -> None:
        self.result, self.evidence = result, evidence
        self.fields: list[str] = []

    def field(self, text: str) -> str:
        self.fields.append(escaping.one_line(text))
        return f"{{{len(self.fields) - 1}}}"

    def sample(self, group: Group) -> str:
        if group.successes is not None:
            return f"{self.field(group.name)} ({group.successes:,} of {group.size:,})"
        return f"{self.field(group.name)} (*Mdn* = {self.field(quartile_texts(group)[1])}, *n* = {group.size:,})"

    def claim(self) -> str:
        """What the data are, and what they show."""
        result, evidence = self.result, self.evidence
        groups = (evidence and evidence.groups) or ()
        samples = [self.sample(group) for group in groups] if len(groups) <= _MOST_NAMED else []
        at = "" if result.alpha == 0.05 else f" at α = {level(result.alpha)}"
        gave = f"gave {'significant' if result.reject else 'no significant'} evidence{at} that"
        if evidence and result.reject and result.alpha < 0.5 and len(groups) <= 2:
            direction = evidence.finding.direction or ""
            if samples and all(direction.count(f"{{{place}}}") == 1 for place in range(len(samples))):
                return f"{gave} {direction.format(*samples, mu=self.field(evidence.mu))}"
        if samples:
            data = either(samples, "and")
        elif groups:
            data = f"{len(groups):,} samples (*N* = {sum(group.size for group in groups):,})"
        else:
            data = f"the data ({self.sizes()})"
        if evidence and "mu" in evidence.data.options:
            data += f" against μ = {self.field(evidence.mu)}"
        return f"on {data} {gave} {self.hypothesis()}"

    def hypothesis(self) -> str:
        """As the decision words it, with a parameter's value in place of its name."""
        words = self.result.decision.partition(" evidence that ")[2].removesuffix(".")
        for name, value in self.result.parameters.items():
            if isinstance(value, Fraction) and words.endswith(f" {name}"):
                words = words.removesuffix(name) + plain(value).removeprefix("0")
        return words

    def sizes(self) -> str:
        question = question_of(self.result.parts[0] if self.result.parts else self.result)
        return re.sub(r"\b[a-z](?= =)", r"*\g<0>*", question.statistic.design.describe(question.case.sizes))

    def interval(self, interval: Interval) -> list[str]:
        confidence = f"{interval.confidence * 100:.10g}% CI"
        if interval.kind in KINDS:
            ends = (interval.lower or 0, math.inf if interval.upper is None else interval.upper)
            lower, upper = (_number(end, bounded=interval.kind == PROPORTION) for end in ends)
            return [f"{confidence} [{lower}, {upper}]"]
        lower, estimate, upper = map(self.field, limit_texts(interval))
        paired = self.evidence is not None and len(self.evidence.names) == 2
        name = _ESTIMATES.get(interval.kind, "median")
        if paired and len(interval.sizes) == 1:
            name += " difference"
        unit = f" {interval.unit}" if interval.unit and not interval.labels else ""
        return [f"{name} = {estimate}{unit}", f"{confidence} [{lower}, {upper}]"]

    def figures(self) -> list[str]:
        result, evidence = self.result, self.evidence
        p = p_phrase(result.pvalue, result.alpha, result.is_bound)
        if result.parts:
            return [*map(_statistic, result.parts), p]
        if evidence is None:
            return [_statistic(result), p]
        finding = evidence.finding
        figures = [_statistic(result, finding.freedom)]
        if finding.z is not None:
            figures.append(f"*z* = {_number(finding.z)}")
        figures.append(p)
        if finding.effect and finding.effect.label:
            figures.append(f"{finding.effect.label} = {_number(finding.effect.size, bounded=finding.effect.bounded)}")
        return figures + (self.interval(evidence.quick_interval) if evidence.quick_interval else [])

    def template(self) -> str:
        result = self.result
        subject = "Hunt's Integer test" if result.parts else _subject(STATISTICS[result.name].text)
        question = question_of(result.parts[0] if result.parts else result)
        scores = [f"{value} {name}" for name, value in result.parameters.items() if isinstance(value, str)]
        how = [question.sidedness, *(each for each in scores if each.split()[0] != question.symbol)]
        method = ", ".join(filter(None, [*how, _METHODS[result.method]]))
        return f"{subject} ({method}) {self.claim()}, {', '.join(self.figures())}."


def report(result: Result, evidence: Evidence | None, format: str) -> str:
    name = choice(format, "format", tuple(_FORMATS), {"md": "markdown", "tex": "latex", "txt": "text"})
    escape, before, after = _FORMATS[name]
    sentence, pieces = _Sentence(result, evidence), []
    for piece in re.split(r"(\*[^*]+\*|\{\d+\})", sentence.template()):
        if piece.startswith("*"):
            pieces.append(before + escape(piece[1:-1]) + after)
        elif piece.startswith("{"):
            pieces.append(escape(sentence.fields[int(piece[1:-1])]))
        else:
            pieces.append(escape(piece))
    return "".join(pieces)
