"""Fitting blocks to a page: wide ones are cut into panels, and narrow lists set side by side."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from .model import Block, Row, Section, after_units


class Measure(NamedTuple):
    """How wide a text is, how wide the page, and the least space between units and within one."""

    width: Callable[[str], float]
    page: float
    gap: float
    inner_gap: float


def _ems(text: str) -> float:
    """Widths in Libertinus Serif: exact for figures, generous for the rest."""
    return sum(
        0.465 if c.isdigit() else 0.22 if c in ".," else 0 if c == "_" else 0.3 if c in " -" else 0.53 for c in text
    )


#: In ems of the 8-point figures on a page, and in characters on a terminal.
PRINT = Measure(_ems, 62, 0.75, 0.55)
TERMINAL = Measure(len, 120, 2, 1)


class Panel(NamedTuple):
    block: Block
    #: For each column: its width, the space before it, and the room that its figures need after the units digit.
    widths: list[float]
    gaps: list[float]
    tails: list[float]

    @property
    def width(self) -> float:
        return sum(self.widths) + sum(self.gaps)

    def padding(self, column: int, cell: str, measure: Measure = PRINT) -> float:
        return self.tails[column] - measure.width(after_units(cell)) if cell else 0


def measured(block: Block, measure: Measure) -> Panel:
    widths, tails = [], []
    for cells in zip(*block.rows, strict=True):
        parts = [(measure.width(cell), measure.width(after_units(cell))) for cell in set(cells)]
        tails.append(max(tail for _, tail in parts))
        widths.append(max(whole - tail for whole, tail in parts) + tails[-1])
    inner = [k > block.stubs and (k - block.stubs) % block.unit > 0 for k in range(len(widths))]
    gaps = [
        0 if not k else measure.inner_gap if within else measure.gap * (1 + (block.unit > 1) / 2)
        for k, within in enumerate(inner)
    ]
    for head in sorted((head for line in block.heads for head in line), key=lambda head: head.span):
        end = head.start + head.span
        lacking = measure.width(head.text) - sum(widths[head.start : end]) - sum(gaps[head.start + 1 : end])
        widths[head.start] += max(0, lacking)
    return Panel(block, widths, gaps, tails)


def panels(block: Block, measure: Measure = PRINT) -> list[Panel]:
    """The fewest equal panels that fit the page, in fives of units where that takes no more of them."""
    whole, units = measured(block, measure), (len(block.columns) - block.stubs) // block.unit
    if whole.width <= measure.page:
        return [whole]
    spans = [width + gap for width, gap in zip(whole.widths, whole.gaps, strict=True)]
    widest = max(sum(spans[k : k + block.unit]) for k in range(block.stubs, len(spans), block.unit))
    most = max(1, int((measure.page - sum(spans[: block.stubs])) // widest))
    each = math.ceil(units / math.ceil(units / most))
    step = block.unit * (math.ceil(each / 5) * 5 if math.ceil(each / 5) * 5 <= most else each)
    starts = range(block.stubs, len(spans), step)
    return [measured(block.only(range(start, min(len(spans), start + step))), measure) for start in starts]


def _stretched(panel: Panel, room: float) -> Panel:
    """Spread the columns towards the width of the page, as far as they still read as rows."""
    outer = [k for k, gap in enumerate(panel.gaps) if gap > PRINT.inner_gap and k >= panel.block.stubs]
    widths = list(panel.widths)
    if not panel.block.foldable:  # A matrix looks calmer with equal columns, if there is room.
        stubs, unit = panel.block.stubs, panel.block.unit
        even = widths[:stubs] + [max(widths[stubs + k % unit :: unit]) for k in range(len(widths) - stubs)]
        widths = even if sum(even) + sum(panel.gaps) <= room else widths
    extra = max(0, min(2.6, (room - sum(widths) - sum(panel.gaps)) / len(outer)))
    return panel._replace(widths=widths, gaps=[gap + extra * (k in outer) for k, gap in enumerate(panel.gaps)])


#: The space between lists that stand side by side, in ems.
FOLD_GAP = 2.4
#: The lines of figures that fit on a page, a gap between groups counting as 0.4.
LINES_A_PAGE = 56


def _lines(group: tuple[Row, ...]) -> float:
    return len(group) + 0.4


def _dealt(groups: list[tuple[Row, ...]], height: float) -> list[list[tuple[Row, ...]]]:
    columns: list[list[tuple[Row, ...]]] = [[]]
    for group in groups:
        if columns[-1] and sum(map(_lines, columns[-1])) + _lines(group) > height:
            columns.append([])
        columns[-1].append(group)
    return columns


def strips(block: Block, first_lines: float = LINES_A_PAGE) -> list[list[Panel]]:
    """Rows of panels for a page. A list fills `first_lines` first, then whole pages, and its last strip is level."""
    found = []
    for panel in panels(block):
        folds = max(1, int((PRINT.page + FOLD_GAP) // (panel.width + FOLD_GAP))) if block.foldable else 1
        groups, height = list(panel.block.groups), first_lines
        folds = min(folds, math.ceil(len(panel.block.rows) / 12))
        panel = _stretched(panel, (PRINT.page + FOLD_GAP) / folds - FOLD_GAP)
        if folds == 1:
            found.append([panel])
            continue
        while groups:
            level = next((h for h in range(5, int(height)) if len(_dealt(groups, h)) <= folds), height)
            columns = _dealt(groups, level)[:folds]
            found.append([panel._replace(block=replace(panel.block, groups=tuple(column))) for column in columns])
            groups, height = groups[sum(map(len, columns)) :], LINES_A_PAGE
    return found


def stays_whole(panel: Panel) -> bool:
    """A matrix that fits a page is not broken, nor a short list."""
    return sum(map(_lines, panel.block.groups)) <= (16 if panel.block.foldable else LINES_A_PAGE)


def flow(section: Section) -> list[list[Panel]]:
    """A section's strips. A rough count of the lines used lets a list begin in what is left of a page."""
    prose = sum(math.ceil(len(lead + text) / 118) * 1.25 + 0.3 for lead, text in section.paragraphs)
    left = LINES_A_PAGE - prose - 3 - 4 * bool(section.heading)
    found = []
    for block in section.blocks:
        heading = 5 + 1.2 * len(block.columns[0])
        for strip in strips(block, left if left >= 16 else LINES_A_PAGE):
            lines = max(sum(map(_lines, panel.block.groups)) for panel in strip)
            if lines > left:
                left = (
                    LINES_A_PAGE if len(strip) > 1 or stays_whole(strip[0]) else lines + (left - lines) % LINES_A_PAGE
                )
            left -= lines + heading
            found.append(strip)
    return found
