"""How full the pages of a PDF of ours are: `python -m scripts.measure_fill [FILE]`.

A page is full as far down its type area as its last line of text stands. The title page is left out.
"""

from __future__ import annotations

import sys
from pathlib import Path
from statistics import mean
from typing import Any

from pypdf import PageObject, PdfReader

BOOK = Path(__file__).parent.parent / "tables" / "critval-tables.pdf"
#: The margins of `templates/page.typ.j2`, in points.
TOP, BOTTOM = 56, 70
LEAST_FILL = 0.6


def fill(page: PageObject) -> float:
    top = float(page.mediabox.height) - TOP
    baselines = [top]

    def note(text: str, outer: list[float], inner: list[float], *_: Any) -> None:
        if text.strip():
            baselines.append(inner[4] * outer[1] + inner[5] * outer[3] + outer[5])

    page.extract_text(visitor_text=note)
    return (top - min(y for y in baselines if y >= BOTTOM - 1)) / (top - BOTTOM)


def fills(document: PdfReader) -> dict[int, float]:
    """By page number."""
    return {number: fill(page) for number, page in enumerate(document.pages[1:], 2)}


def blank(filled: dict[int, float]) -> float:
    return 1 - mean(filled.values())


def thin_pages(document: PdfReader, filled: dict[int, float]) -> list[int]:
    """Those under `LEAST_FILL` that do not end a part. The parts are the bookmarks of the first rank."""
    starts = [document.get_destination_page_number(item) for item in document.outline if not isinstance(item, list)]
    # Counted from 0, the page on which a part starts is the number of the page before it.
    ends = {*starts, len(document.pages)}
    return [number for number, share in filled.items() if share < LEAST_FILL and number not in ends]


def main() -> None:
    document = PdfReader(sys.argv[1] if len(sys.argv) > 1 else BOOK)
    filled = fills(document)
    thin = thin_pages(document, filled)
    print(f"{len(document.pages)} pages, {blank(filled):.1%} blank")
    for number, share in filled.items():
        if share < LEAST_FILL:
            print(f"page {number} is {share:.0%} full{'' if number in thin else ', at the end of a part'}")


if __name__ == "__main__":
    main()
