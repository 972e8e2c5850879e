"""Write the guide to choosing a test and the list in docs/statistics.md from the registry."""

from __future__ import annotations

import re
from pathlib import Path

from critval._designs.base import KINDS
from critval._statistics import STATISTICS

PAGE = Path(__file__).parent.parent / "docs/statistics.md"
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


if __name__ == "__main__":
    PAGE.write_text(with_current_list(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
