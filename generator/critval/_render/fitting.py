"""The size of the page, and cutting a wide block into panels that fit it."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from .._common.inputs import spelling
from .._common.words import brief
from .._errors import CritvalError
from .model import Block, after_units

# ---- Cutting a wide block into panels, for the formats that cannot measure: text, HTML, Markdown, LaTeX and Word


class Measure(NamedTuple):
    """How wide a text is, how wide the page, and the least space between units and within one."""

    width: Callable[[str], float]
    page: float
    gap: float
    inner_gap: float


_WIDTHS = dict.fromkeys("0123456789", 0.465) | {
    ".": 0.22,
    ",": 0.22,
    "_": 0,
    " ": 0.3,
    "-": 0.55,
    "m": 0.8,
    "≤": 0.8,
    "≥": 0.8,
}


def _ems(text: str) -> float:
    """Widths in Libertinus Serif: exact for figures, generous for the rest."""
    return sum(_WIDTHS.get(c, 0.53) for c in text)


#: In ems of the 8-point figures on a page, and in characters on a terminal.
PRINT = Measure(_ems, 62, 0.75, 0.6)
TERMINAL = Measure(len, 120, 2, 1)

_MODERN = dict.fromkeys("0123456789–", 4.25) | dict.fromkeys(".,;", 2.37) | dict.fromkeys("-<>≤≥", 6.62)
_MODERN |= {"_": 0, " ": 2.84, "m": 7.1}


def _points(text: str) -> float:
    """Widths in Computer Modern of 8 points: exact for figures, generous for the rest."""
    return sum(_MODERN.get(c, 6.5 if c.isupper() else 4.8) for c in text)


#: In points: between margins of 15 mm on A4, and within the 345 points of a line of the `book` class.
LATEX_A4, LATEX_BOOK = Measure(_points, 508, 5, 4), Measure(_points, 342, 5, 4)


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
        0 if not k else measure.inner_gap if within else measure.gap * (1 + (block.unit > 1))
        for k, within in enumerate(inner)
    ]
    for head in sorted((head for line in block.heads for head in line), key=lambda head: head.span):
        end = head.start + head.span
        lacking = measure.width(head.text) - sum(widths[head.start : end]) - sum(gaps[head.start + 1 : end])
        widths[head.start] += max(0, lacking)
    return Panel(block, widths, gaps, tails)


def panels(block: Block, measure: Measure = PRINT) -> list[Panel]:
    """The fewest equal panels that fit the page, in fives of units where that takes no more of them."""
    block = block.parted()
    whole, units = measured(block, measure), (len(block.columns) - block.stubs) // block.unit
    if whole.width <= measure.page:
        return [whole]
    spans = [width + gap for width, gap in zip(whole.widths, whole.gaps, strict=True)]
    widest = max(sum(spans[k : k + block.unit]) for k in range(block.stubs, len(spans), block.unit))
    most = max(1, int((measure.page - sum(spans[: block.stubs])) // widest))
    each = math.ceil(units / math.ceil(units / most))
    fives = math.ceil(each / 5) * 5
    step = block.unit * (fives if fives <= most else each)
    starts = range(block.stubs, len(spans), step)
    return [measured(block.only(range(start, min(len(spans), start + step))), measure) for start in starts]


# ---- The size of the page

_POINTS = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0, "pt": 1.0}
_NAMED = {"a4": "210x297mm", "letter": "8.5x11in", "a5": "148x210mm", "b5": "176x250mm"}
_SIZE = re.compile(r"(\d{1,4}(?:\.\d{1,6})?) ?(mm|cm|in|pt)? ?[x×] ?(\d{1,4}(?:\.\d{1,6})?) ?(mm|cm|in|pt)")
# In millimetres. On less, a page has no room for its rule beside a table; and Word takes no more.
_LEAST, _MOST = 120, 550


class Paper(NamedTuple):
    #: Empty if it was given by its size.
    name: str
    #: In points, of which an inch has 72.
    width: float
    height: float

    @classmethod
    def read(cls, written: object) -> Paper:
        name = spelling(written).removeprefix("us")
        size = _SIZE.fullmatch(_NAMED.get(name) or str(written).strip().lower())
        if not size:
            raise CritvalError(
                f"paper must be {', '.join(_NAMED)} or a size such as 170x240mm or 6x9in, not {brief(written)}"
            )
        sides = float(size[1]) * _POINTS[size[2] or size[4]], float(size[3]) * _POINTS[size[4]]
        if not all(_LEAST <= round(side / _POINTS["mm"]) <= _MOST for side in sides):
            raise CritvalError(f"each side of the paper must be from {_LEAST} to {_MOST} mm, not {brief(written)}")
        return cls(name if name in _NAMED else "", *(round(side, 3) for side in sides))

    @property
    def millimetres(self) -> tuple[str, str]:
        return f"{self.width / _POINTS['mm']:.5g}mm", f"{self.height / _POINTS['mm']:.5g}mm"

    @property
    def side_margin(self) -> float:
        """Of a PDF. A4 and letter have lines of one length, so that they break alike."""
        return 58 if self.name == "letter" else round(49.5 * min(1, self.width / A4.width), 2)

    @property
    def foot_margin(self) -> float:
        """Of a PDF. The rule at the foot takes more lines on a narrower page."""
        return round(22 + 50 * max(1, A4.width / self.width), 2)

    def fitted(self, measure: Measure, margin: float) -> Measure:
        """From a measure for A4 with these margins, in millimetres."""
        margins = 2 * margin * _POINTS["mm"]
        return measure._replace(page=measure.page * (self.width - margins) / (A4.width - margins))


A4 = Paper.read("a4")
