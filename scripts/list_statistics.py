"""Write the guide to choosing a test and the manual's lists of statistics and sizes from the registry."""

from __future__ import annotations

import re
from pathlib import Path

from critval._designs.base import KINDS
from critval._statistics import STATISTICS, tabulated
from critval._tables.probabilities import Largest, ranges_of

PAGE = Path(__file__).parent.parent / "docs/statistics.md"
PROBABILITIES = PAGE.with_name("probabilities.md")
_RANGES = re.compile(r"^\| name \| printed \|.*\n(\|.*\n)+", re.MULTILINE)
_LIST = re.compile(r"^\| name \| statistic \|.*\n(\|.*\n)+", re.MULTILINE)
_GUIDE = re.compile(r"^\| design \| question \|.*\n(\|.*\n)+", re.MULTILINE)


def _guide() -> str:
    tests: dict[str, dict[str, list[str]]] = {kind: {} for kind in KINDS}
    for name, statistic in STATISTICS.items():
        tests.setdefault(statistic.design.kind, {}).setdefault(statistic.text.use, []).append(f"`{name}`")
    lines = ["| design | question | test |", "|---|---|---|"]
    for kind, questions in tests.items():
        for place, (question, names) in enumerate(questions.items()):
            design = "" if place else f"**{KINDS.get(kind, kind)}**"
            lines.append(f"| {design} | {question} | {', '.join(names)} |")
    return "\n".join(lines) + "\n"


def _figure(size: int) -> str:
    return f"{size:,}" if size else "–"


def with_current_list(page: str) -> str:
    lines = ["| name | statistic | shipped | built | limit |", "|---|---|--:|--:|---|"]
    for name, statistic in STATISTICS.items():
        text, extent = statistic.text, statistic.extent
        lines.append(
            f"| `{name}` | {text.summary} | {_figure(extent.shipped)} | {_figure(extent.most)} | {text.limit} |"
        )
    page = _GUIDE.sub(lambda _: _guide(), page, count=1)
    return _LIST.sub(lambda _: "\n".join(lines) + "\n", page, count=1)


def _largest(largest: Largest) -> str:
    if isinstance(largest, int):
        return _figure(largest)
    sizes = set(largest.values())
    return _figure(*sizes) if len(sizes) == 1 < len(largest) else ", ".join(f"{k}: {n}" for k, n in largest.items())


def with_current_ranges(page: str) -> str:
    lines = ["| name | printed | stored | limit |", "|---|--:|--:|--:|"]
    for statistic in filter(lambda statistic: statistic.discrete, tabulated()):
        lines.append(f"| `{statistic.name}` | {' | '.join(map(_largest, ranges_of(statistic)[:3]))} |")
    return _RANGES.sub(lambda _: "\n".join(lines) + "\n", page, count=1)


if __name__ == "__main__":
    for path, current in (PAGE, with_current_list), (PROBABILITIES, with_current_ranges):
        path.write_text(current(path.read_text(encoding="utf-8")), encoding="utf-8")
