"""A table of results as CSV, Excel or Parquet. Labels are the user's text, and stay text."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from .._common import escaping
from .._common.files import replace
from .._common.inputs import choice
from .data_files import is_number


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows in Python's own types, with None for what is missing."""
    return [{str(k): None if pd.isna(v) else v for k, v in row.items()} for row in frame.to_dict("records")]


def _rows(frame: pd.DataFrame) -> list[list[Any]]:
    return [list(frame.columns), *(list(row.values()) for row in records(frame))]


def _csv(frame: pd.DataFrame) -> bytes:
    def cell(value: Any) -> Any:
        is_words = isinstance(value, str) and not is_number(value)
        return escaping.spreadsheet(escaping.one_line(value)) if is_words else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(cell, row) for row in _rows(frame))
    # Without the byte-order mark, Excel garbles what is not ASCII.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _xlsx(frame: pd.DataFrame) -> bytes:
    from openpyxl import Workbook

    from .workbook import put_text, saved

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "results", "A2"
    for row, values in enumerate(_rows(frame), 1):
        for column, value in enumerate(values, 1):
            if isinstance(value, str) or value in (-math.inf, math.inf):
                put_text(sheet.cell(row, column), escaping.one_line(str(value)))
            else:
                sheet.cell(row, column, value)
    return saved(book)


_WRITERS: dict[str, Callable[[pd.DataFrame], bytes]] = {
    "csv": _csv,
    "xlsx": _xlsx,
    "parquet": lambda frame: frame.to_parquet(index=False),
}


def saver(path: Path) -> Callable[[pd.DataFrame], None]:
    """Made before the work is done, so that a wrong ending is found at once."""
    write = _WRITERS[choice(path.suffix[1:], "the ending of the file after -o", list(_WRITERS))]
    return lambda frame: replace(path, write(frame))
