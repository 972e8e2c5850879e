"""Setting a section on pages: the size of its figures, and narrow lists side by side. Lengths are in points."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from .fitting import PRINT, Measure, Panel, panels
from .model import Block, Row, Section

Group: TypeAlias = tuple[Row, ...]

WIDTH = 496
_HEIGHTS = {"a4": 716, "letter": 666}
_FIGURE_SIZES = (9.5, 9, 8.5, 8)
#: In ems: a row of figures, the space between groups of rows, and that between lists side by side.
ROW, GROUP_GAP, FOLD_GAP = 1.26, 0.5, 2.4


class Strip(NamedTuple):
    """Panels side by side, or one alone, which may run over several pages unless it is kept whole."""

    panels: list[Panel]
    whole: bool


class Setting(NamedTuple):
    size: float
    height: float

    @property
    def measure(self) -> Measure:
        return PRINT._replace(page=WIDTH / self.size)

    def tall(self, groups: tuple[Group, ...] | list[Group]) -> float:
        return self.size * sum(ROW * len(group) + GROUP_GAP for group in groups)

    def heading(self, block: Block) -> float:
        """The space above a table, its caption, its heads and its rules."""
        return 36 + 3 * GROUP_GAP * self.size + len(block.columns[0]) * (0.66 * self.size + 6.8)

    def folds(self, panel: Panel) -> int:
        fitting = int((self.measure.page + FOLD_GAP) // (panel.width + FOLD_GAP)) if panel.block.foldable else 1
        return max(1, min(fitting, math.ceil(len(panel.block.rows) / 12)))

    def cut(self, section: Section) -> list[Panel]:
        """Tables with the same columns are cut alike."""
        counts: dict[tuple[Row, ...], int] = {}
        for block in section.blocks:
            counts[block.columns] = max(counts.get(block.columns, 1), len(panels(block, self.measure)))
        return [panel for block in section.blocks for panel in panels(block, self.measure, counts[block.columns])]

    def stays_whole(self, panel: Panel) -> bool:
        """A matrix that fits a page is not broken, nor a short list."""
        room = 200 if panel.block.foldable else self.height - self.heading(panel.block)
        return self.tall(panel.block.groups) <= room

    def dealt(self, groups: list[Group], height: float) -> list[list[Group]]:
        columns: list[list[Group]] = [[]]
        for group in groups:
            if columns[-1] and self.tall([*columns[-1], group]) > height:
                columns.append([])
            columns[-1].append(group)
        return columns

    def strips(self, panel: Panel, left: float) -> list[Strip]:
        """A list fills what is `left` of its page first, then whole pages, and its last strip is level."""
        folds, page = self.folds(panel), self.height - self.heading(panel.block)
        panel = _stretched(panel, (self.measure.page + FOLD_GAP) / folds - FOLD_GAP)
        if folds == 1:
            return [Strip([panel], self.stays_whole(panel))]
        groups, found = list(panel.block.groups), []
        height = left - self.heading(panel.block)
        height = height if height >= 150 else page
        while groups:
            columns = self.dealt(groups, height)
            if len(columns) <= folds:
                columns = next(c for h in range(50, 1000, 5) if len(c := self.dealt(groups, min(h, height))) <= folds)
            columns = columns[:folds]
            found.append(Strip([panel._replace(block=replace(panel.block, groups=tuple(c))) for c in columns], True))
            groups, height = groups[sum(map(len, columns)) :], page
        return found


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


def _paged(section: Section, setting: Setting) -> tuple[int, list[Strip]]:
    """About how many pages the section takes, and its strips."""
    # The prose is reckoned generously: a strip that proved too tall would leave its page half empty.
    prose = sum(math.ceil((len(lead + text) + 2) / 112) * 11.6 + 2.5 for lead, text in section.paragraphs)
    left = setting.height - prose - 30 - 30 * math.ceil(len(section.heading or "") / 45)
    pages, found = 1, []
    for panel in setting.cut(section):
        heading = setting.heading(panel.block)
        for strip in setting.strips(panel, left):
            tall = heading + max(setting.tall(each.block.groups) for each in strip.panels)
            if tall <= left:
                left -= tall
            elif strip.whole:
                pages, left = pages + 1, setting.height - tall
            else:
                more, left = divmod(left - tall, setting.height - heading)
                pages -= int(more)
            found.append(strip)
    return pages, found


def flow(section: Section, paper: str) -> tuple[float, list[Strip]]:
    """The largest size of figure that takes no more pages than the smallest, and the section's strips in it."""
    paged = {size: _paged(section, Setting(size, _HEIGHTS[paper])) for size in _FIGURE_SIZES}
    size = min(paged, key=lambda size: paged[size][0])
    return size, paged[size][1]
