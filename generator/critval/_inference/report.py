"""A result as one sentence in APA style.

The sentence is first a template. Italics stand between asterisks, and the caller's own text is kept out of it, as
fields in braces, so that nothing in that text is ever read as markup.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

from .._common import escaping
from .._common.decimals import level, percent, plain, probability_text, terminating
from .._common.inputs import TWO_SIDED, Number, choice
from .._common.words import either
from .._laws.base import HIGH, LOW
from .._statistics.findings import Finding
from .._statistics.records import Text
from .evidence import Conclusion, Evidence, Group, quartile_texts
from .intervals import OF_COUNTS, PROPORTION, Interval
from .question import question_of
from .wording import limit_texts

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
    if size and not 1e-6 <= size <= 1e15:
        return f"{float(value):.2e}".replace("-", "−")
    places = -math.floor(math.log10(size)) if 0 < size < 0.01 else 2
    text = str(Decimal(repr(size)).quantize(Decimal(10) ** -places, ROUND_HALF_UP))
    sign = "−" if value < 0 else ""
    return sign + (text.removeprefix("0") if bounded else text)


def _without_noise(value: Number) -> Number:
    """A sum of floats that should be 0 can come to 1e-17."""
    return 0 if isinstance(value, float) and abs(value) < 1e-12 else value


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
    """The title as a sentence opens. It keeps its capital if it starts with one of the source's authors.

    So does a caller's own title, which has no stated use.
    """
    first = re.split(r"[ -]", text.title)[0]
    if first.endswith("'s"):
        return text.title
    title = text.title if first in text.source or not text.use else text.title[0].lower() + text.title[1:]
    return f"The {title}" if "test" in title else f"A test based on the {title}"


def _statistic(result: Conclusion, freedom: int | None = None) -> str:
    question, value = question_of(result), _without_noise(result.statistic)
    symbol = re.sub(r"[A-Za-z]+", r"*\g<0>*", question.symbol) + ("" if freedom is None else f"({freedom})")
    low, high = question.statistic.null(question.case).support
    if question.statistic.integer and not isinstance(value, float) and terminating(value, 2):
        return f"{symbol} = {plain(value).replace('-', '−')}"
    return f"{symbol} = {_number(value, bounded=not question.statistic.integer and high == 1 and low >= -1)}"


def _alternative(result: Conclusion) -> str:
    """The one that the sentence speaks of. A test that rejects in one of two tails has found a direction."""
    question, rule = question_of(result), result.rule
    if not (result.reject and rule and len(question.sides) == 2):
        return result.alternative
    is_low = rule.upper is None or (rule.lower is not None and 2 * result.statistic < rule.lower + rule.upper)
    return question.statistic.tails.towards(LOW if is_low else HIGH)


def _hypothesis(result: Conclusion) -> str:
    return question_of(result).statistic.text.hypotheses[_alternative(result)]


class _Sentence:
    def __init__(self, result: Conclusion, evidence: Evidence | None) -> None:
        self.result, self.evidence = result, evidence
        self.finding = evidence.finding if evidence else Finding()
        self.groups = (evidence and evidence.groups) or ()
        self.fields: list[str] = []

    def field(self, text: str) -> str:
        self.fields.append(escaping.one_line(text))
        return f"{{{len(self.fields) - 1}}}"

    def sample(self, group: Group) -> str:
        if group.successes is not None:
            return f"{self.field(group.name)} ({group.successes:,} of {group.size:,})"
        return f"{self.field(group.name)} (*Mdn* = {self.field(quartile_texts(group)[1])}, *n* = {group.size:,})"

    def clause(self) -> str:
        """What there is evidence of, or is not. It may have places for the samples, as a finding's direction has."""
        result, finding = self.result, self.finding
        if result.parts:
            clauses = [_hypothesis(part) for part in result.parts if part.reject == result.reject]
            return (" and that " if result.reject else " or that ").join(clauses)
        alternative = _alternative(result)
        if result.reject and alternative == TWO_SIDED and finding.direction and len(self.groups) == 2:
            return finding.direction
        return finding.claims.get(alternative) or _hypothesis(result)

    def claim(self) -> str:
        """What the data are, and what they show."""
        result, groups, clause = self.result, self.groups, self.clause()
        mu = self.evidence.mu if self.evidence else "0"
        samples = [self.sample(group) for group in groups] if len(groups) <= _MOST_NAMED else []
        at = "" if result.alpha == 0.05 else f" at α = {level(result.alpha)}"
        gave = f"gave {'significant' if result.reject else 'no significant'} evidence{at} that"
        if "{0}" in clause:
            return f"{gave} {clause.format(*samples, mu=self.field(mu))}"
        if samples:
            data = either(samples, "and")
        elif groups:
            data = f"{len(groups):,} samples (*N* = {sum(group.size for group in groups):,})"
        else:
            data = f"the data ({self.sizes()})"
        if mu != "0":
            data += f", with {self.field(mu)} taken from the first,"
        return f"on {data} {gave} {clause}"

    def sizes(self) -> str:
        question = question_of(self.result.parts[0] if self.result.parts else self.result)
        return re.sub(r"\b[a-z](?= =)", r"*\g<0>*", question.statistic.design.describe(question.case.sizes))

    def interval(self, interval: Interval) -> list[str]:
        confidence = f"{percent(interval.confidence)} CI"
        if interval.kind in OF_COUNTS:
            ends = (interval.lower or 0, math.inf if interval.upper is None else interval.upper)
            lower, upper = (_number(end, bounded=interval.kind == PROPORTION) for end in ends)
            return [f"{confidence} [{lower}, {upper}]"]
        lower, estimate, upper = map(self.field, limit_texts(interval))
        name = _ESTIMATES.get(interval.kind, "median")
        if len(self.groups) == 2 and len(interval.sizes) == 1:
            name += " difference"
        unit = f" {interval.unit}" if interval.unit and not interval.labels else ""
        return [f"{name} = {estimate}{unit}", f"{confidence} [{lower}, {upper}]"]

    def figures(self) -> list[str]:
        result, finding = self.result, self.finding
        p = p_phrase(result.pvalue, result.alpha, result.is_bound)
        if result.parts:
            return [*map(_statistic, result.parts), p]
        figures = [_statistic(result, finding.freedom)]
        if finding.z is not None:
            figures.append(f"*z* = {_number(_without_noise(finding.z))}")
        figures.append(p)
        if finding.effect and finding.effect.label:
            figures.append(f"{finding.effect.label} = {_number(finding.effect.size, bounded=finding.effect.bounded)}")
        interval = self.evidence and self.evidence.quick_interval
        return figures + self.interval(interval) if interval else figures

    def template(self) -> str:
        result = self.result
        question = question_of(result.parts[0] if result.parts else result)
        subject = "Hunt's Integer test" if result.parts else self.field(_subject(question.statistic.text))
        scores = result.parameters.get("scores")
        how = [question.sidedness, f"{scores} scores" if isinstance(scores, str) else "", _METHODS[result.method]]
        method = ", ".join(filter(None, how))
        if self.finding.remark:
            method += f"; {self.finding.remark}"
        return f"{subject} ({method}) {self.claim()}, {', '.join(self.figures())}."


def report(result: Conclusion, evidence: Evidence | None, format: str) -> str:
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
