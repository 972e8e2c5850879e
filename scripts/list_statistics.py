"""Write the list in docs/statistics.md from the registry."""

from __future__ import annotations

import re
from pathlib import Path

from critval._statistics import STATISTICS

PAGE = Path(__file__).parent.parent / "docs/statistics.md"
_LIST = re.compile(r"^\| name \| statistic \|.*\n(\|.*\n)+", re.MULTILINE)


def _figure(size: int) -> str:
    return f"{size:,}" if size else "–"


def with_current_list(page: str) -> str:
    lines = ["| name | statistic | shipped | built | limit |", "|---|---|--:|--:|---|"]
    for name, statistic in STATISTICS.items():
        text, extent = statistic.text, statistic.extent
        lines.append(
            f"| `{name}` | {text.summary} | {_figure(extent.shipped)} | {_figure(extent.most)} | {text.limit} |"
        )
    return _LIST.sub(lambda _: "\n".join(lines) + "\n", page, count=1)


if __name__ == "__main__":
    PAGE.write_text(with_current_list(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
