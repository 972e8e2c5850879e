"""Write the guide to choosing a test, and the manual's tables of limits, from the registry and the shipped tables."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from pathlib import Path

import critval
from critval._designs.base import KINDS
from critval._statistics import STATISTICS, tabulated
from critval._statistics.base import Case
from critval._tables.probabilities import Largest, ranges_of

DOCS = Path(__file__).parent.parent / "docs"
_GROUPS, _TREATMENTS = range(3, 11), [*range(2, 13), 15, 20, 25, 30]

#: The heads of a table's columns, and then its rows.
Table = list[Sequence[str]]


def _figure(size: int) -> str:
    return f"{size:,}" if size else "–"


def _guide() -> Table:
    tests: dict[str, dict[str, list[str]]] = {kind: {} for kind in KINDS}
    for name, statistic in STATISTICS.items():
        tests.setdefault(statistic.design.kind, {}).setdefault(statistic.text.use, []).append(name)
    table: Table = [("question", "test", "statistic")]
    for kind, questions in tests.items():
        table.append((f"**{KINDS.get(kind, kind)}**", "", ""))
        for question, names in questions.items():
            for place, name in enumerate(names):
                table.append(("The same." if place else question, f"`{name}`", STATISTICS[name].text.summary))
    return table


def _joined(rows: Iterable[tuple[str, tuple[str, ...]]]) -> Table:
    """A row for each statistic and its cells. Statistics with the same cells share a row."""
    names: dict[tuple[str, ...], list[str]] = {}
    for name, cells in rows:
        names.setdefault(cells, []).append(f"`{name}`")
    return [(", ".join(each), *cells) for cells, each in names.items()]


def _limits() -> Table:
    rows = (
        (name, (statistic.text.limit, _figure(statistic.extent.shipped), _figure(statistic.extent.most)))
        for name, statistic in STATISTICS.items()
    )
    return [("statistic", "limit of a look-up", "shipped", "built"), *_joined(rows)]


def _largest(name: str, sizes: Callable[[int], tuple[int, ...]]) -> int:
    """The largest n for which `sizes(n)` is within the statistic's limit, or 0 if there is none."""
    statistic = STATISTICS[name]
    parameter = statistic.parameter.default if statistic.parameter else None
    return bisect_left(range(1, 10**9), True, key=lambda n: not statistic.within_limit(Case(sizes(n), parameter)))


def _groups() -> Table:
    def look_up(name: str, k: int) -> str:
        return _figure(_largest(name, lambda n: (n,) * k))

    table: Table = [("number of groups", *map(str, _GROUPS))]
    for name in "kruskal-wallis", "kruskal-range", "jonckheere":
        if name != "jonckheere":  # Its limit is the same for any number of groups.
            table.append((f"look-up: `{name}`", *(look_up(name, k) for k in _GROUPS)))
        shipped = set(map(tuple, critval.table(name)["sizes"]))
        for label, equal in ("shipped", True), ("shipped, unequal sizes", False):
            cases = [sizes for sizes in shipped if (len(set(sizes)) == 1) == equal]
            largest = [max((max(sizes) for sizes in cases if len(sizes) == k), default=0) for k in _GROUPS]
            if cases:
                table.append((f"{label}: `{name}`", *map(_figure, largest)))
    return table


def _blocks() -> Table:
    def look_up(name: str, k: int) -> str:
        return _figure(_largest(name, lambda b: (k, b)))

    names = "friedman", "friedman-range", "page"
    shipped = {name: critval.table(name).groupby("k")["b"].max().to_dict() for name in names}
    look_ups = _joined((name, tuple(look_up(name, k) for k in _TREATMENTS)) for name in names)
    tables = _joined((name, tuple(_figure(shipped[name].get(k, 0)) for k in _TREATMENTS)) for name in names)
    columns = [("treatments", *map(str, _TREATMENTS))]
    columns += [(f"look-up: {head}", *cells) for head, *cells in look_ups]
    columns += [(f"shipped: {head}", *cells) for head, *cells in tables]
    return list(zip(*columns, strict=True))


def _ranges() -> dict[str, Sequence[Largest]]:
    """The sizes of each table of probabilities: in the book, in the shipped file, and at most."""
    return {statistic.name: ranges_of(statistic)[:3] for statistic in tabulated() if statistic.discrete}


def _probabilities() -> Table:
    sizes = {name: [each for each in ranges if isinstance(each, int)] for name, ranges in _ranges().items()}
    rows = ((name, tuple(map(_figure, each))) for name, each in sizes.items() if each)
    return [("distribution", "book", "shipped", "built"), *_joined(rows)]


def _probabilities_of_groups() -> Table:
    """Successive numbers of groups with the same sizes share a row."""
    table: Table = [("distribution of groups or blocks", "groups or treatments", "book", "shipped", "built")]
    for name, ranges in _ranges().items():
        by_count = [each for each in ranges if not isinstance(each, int)]
        counts = sorted({k for each in by_count for k in each})
        cells = {k: [_figure(each.get(k, 0)) for each in by_count] for k in counts}
        for sizes, (first, *rest) in groupby(cells, cells.__getitem__):
            label = f"`{name}`" if first == counts[0] else ""
            table.append((label, f"{first} to {rest[-1]}" if rest else str(first), *sizes))
    return table


_TABLES: dict[str, list[Callable[[], Table]]] = {
    "statistics.md": [_guide],
    "limits.md": [_limits, _groups, _blocks, _probabilities, _probabilities_of_groups],
}


def current(name: str, page: str) -> str:
    """The page with its generated tables renewed. Each takes the place of the first table with its first head."""
    for make in _TABLES[name]:
        heads, *rows = make()
        lines = [re.sub(" +", " ", f"| {' | '.join(row)} |") for row in (heads, *rows)]
        lines.insert(1, "|---" * len(heads) + "|")
        before, after = re.split(rf"^\| {heads[0]} \|.*\n(?:\|.*\n)+", page, maxsplit=1, flags=re.MULTILINE)
        page = before + "\n".join(lines) + "\n" + after
    return page


if __name__ == "__main__":
    for path in map(DOCS.joinpath, _TABLES):
        path.write_text(current(path.name, path.read_text(encoding="utf-8")), encoding="utf-8")
