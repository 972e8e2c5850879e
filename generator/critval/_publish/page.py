"""The offline page. It holds finished sentences and printed bounds; its script only finds and compares them."""

from __future__ import annotations

import base64
import gzip
import json
import math
from pathlib import Path
from typing import Any

from .._decimals import level
from .._lookup import allowed_span
from .._render.formats import from_template
from .._render.layouts import grouped
from .._render.sections import rules_of
from .._results import Rule, parameter_text
from .._statistics import tabulated
from .._statistics.base import Statistic
from .._statistics.scores import NAMED
from .._tables import store
from .._tables.derived import DERIVED
from .._tables.plan import Plan


def _written(parameter: Any) -> str:
    return "" if parameter is None else parameter_text(parameter)


def _cell(statistic: Statistic, rules: list[Rule]) -> dict[str, Any]:
    """The rules at one set of sizes, by alternative and then level, and the range of the statistic."""
    least, most = allowed_span(statistic, statistic.span(rules[0]._case))
    return {
        "span": [float(least), None if most == math.inf else float(most)],
        "rules": [[*rule._decimals(), str(rule)] for rule in rules],
    }


def _test(statistic: Statistic, folder: Path) -> dict[str, Any]:
    shipped = bool(statistic.shipped_size)
    plan = Plan.read(statistic, statistic.printed_size, parameters=None if shipped else {"scores": next(iter(NAMED))})
    plan = plan if shipped else plan._replace(parameters=tuple(NAMED))
    rules = rules_of(plan, store.read(folder / f"{statistic.name}.parquet", statistic.name) if shipped else None)
    cells: dict[str, dict[str, Any]] = {_written(parameter): {} for parameter in plan.parameters}
    for same in grouped(rules, lambda rule: (rule.sizes, *rule.parameters.values())):
        parameter = _written(same[0]._case.parameter)
        cells[parameter][" ".join(map(str, same[0].sizes))] = _cell(statistic, same)
    packed = gzip.compress(json.dumps(cells, ensure_ascii=False, separators=(",", ":")).encode(), mtime=0)
    return {
        "name": statistic.name, "title": statistic.title, "definition": statistic.definition, "shipped": shipped,
        "sizes": statistic.size_names, "example": statistic.example, "symmetric": statistic.symmetric,
        "largest": plan.size, "limit": statistic.limit, "levels": [[str(float(a)), level(a)] for a in plan.alphas],
        "alternatives": [[name, statistic.hypotheses[name]] for name in plan.alternatives],
        "symbols": {
            _written(parameter): {name: statistic.symbol_for(name, parameter) for name in plan.alternatives}
            for parameter in plan.parameters
        },
        "sides": {name: statistic.sides(name) for name in plan.alternatives},
        "parameter": statistic.parameter and {
            "name": statistic.parameter.name, "values": list(cells),
            "usual": _written(statistic.parameter.default or plan.parameters[0]),
        },
        "packed": base64.b64encode(packed).decode(),
    }  # fmt: skip


def page(folder: Path) -> bytes:
    tests = [_test(statistic, folder) for statistic in tabulated()]
    return from_template("index.html.j2", tests=tests, derived=DERIVED.values()).encode()
