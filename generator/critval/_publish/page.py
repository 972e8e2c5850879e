"""The offline page. It holds finished sentences and printed bounds; its script only finds and compares them."""

from __future__ import annotations

import base64
import gzip
import json
import math
from pathlib import Path
from typing import Any

from .._common.decimals import level
from .._inference.cutoffs import Cutoffs
from .._inference.lookup import allowed_span
from .._inference.question import parameter_text
from .._render.formats import from_template
from .._render.layouts import grouped
from .._render.selection import rules_of
from .._statistics import tabulated
from .._statistics.base import Statistic
from .._tables import store
from .._tables.derived import DERIVED
from .._tables.plan import Plan


def _written(parameter: Any) -> str:
    return "" if parameter is None else parameter_text(parameter)


def _cell(statistic: Statistic, rules: list[Cutoffs]) -> dict[str, Any]:
    """The rules at one set of sizes, by alternative and then level, and the range of the statistic."""
    least, most = allowed_span(statistic, statistic.span(rules[0].question.case))
    return {
        "span": [float(least), None if most == math.inf else float(most)],
        "rules": [[*rule.decimals(), str(rule)] for rule in rules],
    }


def _test(statistic: Statistic, folder: Path) -> dict[str, Any]:
    shipped = bool(statistic.extent.shipped)
    own = statistic.parameter
    plan = Plan.read(statistic, statistic.layout.printed, parameters={own.name: own.in_book} if own else None)
    if own and own.offered:
        plan = plan._replace(parameters=own.offered)
    rules = rules_of(plan, store.read(folder / f"{statistic.name}.parquet", statistic.name) if shipped else None)
    cells: dict[str, dict[str, Any]] = {_written(parameter): {} for parameter in plan.parameters}
    symbols: dict[str, dict[str, str]] = {parameter: {} for parameter in cells}
    for same in grouped(rules, lambda rule: rule.question.case):
        case = same[0].question.case
        cells[_written(case.parameter)][" ".join(map(str, case.sizes))] = _cell(statistic, same)
        symbols[_written(case.parameter)] |= {rule.question.alternative: rule.question.symbol for rule in same}
    packed = gzip.compress(json.dumps(cells, ensure_ascii=False, separators=(",", ":")).encode(), mtime=0)
    design, text = statistic.design, statistic.text
    return {
        "name": statistic.name,
        "title": text.title,
        "definition": text.definition,
        "shipped": shipped,
        "sizes": design.names,
        "labels": [f"{size.label}, {size.name}" for size in design.sizes],
        "counted": next((place for place, size in enumerate(design.sizes) if size.may_be_zero), None),
        "matrix": design.matrix,
        "example": statistic.layout.example,
        "symmetric": design.symmetric,
        "largest": plan.size,
        "limit": text.limit,
        "levels": [[str(float(alpha)), level(alpha)] for alpha in plan.alphas],
        "alternatives": [[name, text.hypotheses[name]] for name in plan.alternatives],
        "symbols": symbols,
        "sides": dict(statistic.tails.sides),
        "parameter": own
        and {"name": own.name, "values": list(cells), "usual": _written(own.default or plan.parameters[0])},
        "packed": base64.b64encode(packed).decode(),
    }


def page(folder: Path) -> bytes:
    tests = [_test(statistic, folder) for statistic in tabulated()]
    return from_template("index.html.j2", tests=tests, derived=DERIVED.values()).encode()
