"""The offline page. It holds finished sentences and printed bounds; its script counts the commonest tests itself."""

from __future__ import annotations

import base64
import gzip
import json
import math
import re
from fractions import Fraction
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

from critval._common.decimals import level
from critval._common.files import shipped
from critval._common.inputs import LESS, TWO_SIDED
from critval._designs.base import KINDS
from critval._inference.pvalues import allowed_range
from critval._inference.question import parameter_text, question_of
from critval._inference.rule import Rule, accepted_by, bounds_of, printed_bound, printed_bounds
from critval._laws import spearman_counts
from critval._laws.base import HIGH, LOW
from critval._render.rule_tables import grouped
from critval._render.sections import assumes_no_ties, rules_of, with_equal_groups
from critval._render.templates import from_template
from critval._statistics import tabulated
from critval._statistics.base import Statistic
from critval._statistics.records import CENTRE
from critval._tables import store
from critval._tables.plan import Plan

from .page_curves import ladders

_IMPORT = re.compile(r'(?m)^import \{[^}]*\} from "\./(.+)";\n')
_OUT_OF_ROUNDING = Fraction(1, 50)
#: The script counts these at every stored size, and so knows their attainable values.
_COUNTED_THROUGHOUT = {"kendall", "ks-two-sample"}


def _packed(data: Any) -> str:
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=7, mtime=0)).decode()


def _written(parameter: Any) -> str:
    return "" if parameter is None else parameter_text(parameter)


def _neighbours(rule: Rule, side: int) -> list[int] | None:
    """The true bound and the nearest accepted value, as offsets from the printed bound in three more decimal places.

    They tell what a rounded statistic means, so they are left out where no rounding could matter.
    """
    accepted = accepted_by(rule, side)
    if accepted is None or side not in bounds_of(rule):
        return None
    printed, values = printed_bound(rule, side), [Fraction(bounds_of(rule)[side]), Fraction(accepted)]
    if values[0] == Fraction(printed) and abs(values[0] - values[1]) > Fraction(1, 50):
        return None
    unit = Fraction(1, 1000 * 10 ** len(printed.partition(".")[2]))
    # A value further off than any rounding of two places reaches is put at that distance, which packs smaller.
    offsets = (max(-_OUT_OF_ROUNDING, min(value - Fraction(printed), _OUT_OF_ROUNDING)) for value in values)
    return [round(offset / unit) for offset in offsets]


def _rule(rule: Rule) -> list[Any]:
    """The lower bound, the upper, the sentence with $0 and $1 in their places, and any neighbours of each."""
    statistic, bounds, sentence = question_of(rule).statistic, printed_bounds(rule), str(rule)
    for place, bound in enumerate(bounds):
        sentence = sentence.replace(f" {bound} ", f" ${place} ", 1)
    if statistic.integer or not statistic.discrete or statistic.name in _COUNTED_THROUGHOUT:
        return [*bounds, sentence]
    return [*bounds, sentence, *(_neighbours(rule, side) for side in (LOW, HIGH))]


def _cell(statistic: Statistic, rules: list[Rule]) -> dict[str, Any]:
    """The rules at one set of sizes, by alternative and then level, and the range of the statistic."""
    least, most = allowed_range(statistic, statistic.null(question_of(rules[0]).case).support)
    return {
        "span": [float(least), None if most == math.inf else float(most)],
        "method": rules[0].method,
        "rules": list(map(_rule, rules)),
    }


def _sense(statistic: Statistic, alternative: str) -> str:
    """What an alternative claims, in a word that other tests share if they can test the same claim."""
    words = statistic.text.hypotheses[alternative]
    if alternative == TWO_SIDED:
        return alternative
    if statistic.text.hypotheses == CENTRE:
        return "smaller" if alternative == LESS else "larger"
    if found := re.search(r"tends? to be (smaller|larger)", words):
        return found[1]
    return next((alias for alias, name in statistic.tails.aliases.items() if name == alternative), words)


def _parameter(statistic: Statistic, values: tuple[Any, ...]) -> dict[str, Any] | None:
    own = statistic.parameter
    if own is None:
        return None
    kind = {str: "word", int: "count"}.get(type(values[0]), "proportion")
    words = statistic.text.parameter_words or {}
    label = own.name if kind == "word" else own.meaning.removeprefix("the ")
    return {
        "name": own.name,
        "kind": kind,
        "label": label[0].upper() + label[1:] + (f", {own.name}" if kind == "proportion" else ""),
        "values": [[_written(value), words.get(value, _written(value))] for value in values],
        "usual": _written(own.default or values[0]),
    }


def _test(statistic: Statistic, folder: Path) -> dict[str, Any]:
    own, path = statistic.parameter, folder / f"{statistic.name}.parquet"
    plan = Plan.read(statistic, statistic.layout.printed, parameters={own.name: own.in_book} if own else None)
    if own and own.offered:
        plan = plan._replace(parameters=own.offered)
    rules = rules_of(with_equal_groups(plan), store.read(path, statistic.name) if path.exists() else None)
    cells: dict[str, dict[str, Any]] = {_written(parameter): {} for parameter in plan.parameters}
    for same in grouped(rules, lambda rule: (rule.sizes, *rule.parameters.values())):
        case = question_of(same[0]).case
        cells[_written(case.parameter)][" ".join(map(str, case.sizes))] = _cell(statistic, same)
    symbols = {
        rule.alternative: question_of(rule).symbol for rule in rules[: len(plan.alphas) * len(plan.alternatives)]
    }
    design, text, tails = statistic.design, statistic.text, statistic.tails
    return {
        "name": statistic.name,
        "title": text.title,
        "aliases": text.aliases,
        "knownAs": text.known_as,
        "definition": text.definition,
        "use": text.use,
        "source": text.source,
        "largeSample": text.large_sample,
        "design": type(design).__name__,
        "sizes": [size._asdict() for size in design.sizes],
        "smallest": design.smallest,
        "matrix": design.matrix,
        "symmetric": design.symmetric,
        "integer": statistic.integer and statistic.discrete,
        "assumesNoTies": assumes_no_ties(statistic),
        "example": statistic.layout.example,
        "limit": text.limit,
        "levels": [[str(float(alpha)), level(alpha)] for alpha in plan.alphas],
        "alternatives": [
            {
                "name": name,
                "aliases": [alias for alias, meant in tails.aliases.items() if meant == name],
                "words": text.hypotheses[name],
                "sense": _sense(statistic, name),
                "symbol": symbols[name],
                "sides": tails.sides[name],
                "hasOwnLaw": tails.is_one_sided(name),
            }
            for name in plan.alternatives
        ],
        "parameter": _parameter(statistic, plan.parameters),
        "packed": _packed({"cells": cells, "ladders": ladders(statistic, plan.parameters)}),
    }


def _menu() -> dict[str, list[Statistic]]:
    menu: dict[str, list[Statistic]] = {heading: [] for heading in KINDS.values()}
    for statistic in tabulated():
        kind = statistic.design.kind
        menu.setdefault(KINDS.get(kind, kind.capitalize()), []).append(statistic)
    return menu


def _spearman_halves() -> dict[int, list[str]]:
    """The lower half of each law that is too slow for a browser to count. As text, since the counts pass 2⁵³."""
    sizes = range(2, spearman_counts.LARGEST + 1)
    return {n: spearman_counts.encoded(spearman_counts.counts(n)).decode().split() for n in sizes}


def _script() -> str:
    """The modules as one, each after those that it imports. A page in a single file has nowhere to import from."""
    sources = {path.name: path.read_text("utf-8") for path in sorted((shipped("templates") / "page").glob("*.js"))}
    order = TopologicalSorter({name: _IMPORT.findall(source) for name, source in sources.items()}).static_order()
    return "\n".join(re.sub(r"(?m)^export ", "", _IMPORT.sub("", sources[name])) for name in order)


def page(folder: Path) -> bytes:
    tests = [_test(statistic, folder) for statistic in tabulated()]
    spearman = {"packed": _packed(_spearman_halves())}
    return from_template("page/index.html.j2", tests=tests, menu=_menu(), spearman=spearman, script=_script()).encode()
