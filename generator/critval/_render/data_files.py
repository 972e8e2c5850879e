"""Tables for spreadsheets and programs: CSV, in long form or as a grid, and JSON."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from .._common import escaping
from .._common.spelling_out import HANDLER
from .._version import __version__
from .model import Block, Row, Section

# ---- A block as the cells of a spreadsheet, which `critval audit` can read back


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d*\.?\d+(e-\d+)?", cell))


def _head(labels: Row) -> str:
    """Names and values from several rows of a heading, in one cell. The lowest comes first."""
    if len(labels) % 2:
        return " ".join(filter(None, labels))
    return ", ".join(reversed([f"{name} = {value}" for name, value in zip(labels[::2], labels[1::2], strict=True)]))


def heading_rows(block: Block) -> list[Row]:
    """A row that heads each column by itself; and, where a rule takes several columns, a row that tells them apart."""
    stubs = [labels[-1] for labels in block.columns[: block.stubs]]
    columns = block.columns[block.stubs :]
    above = [labels[:-1] if block.unit > 1 else labels for labels in columns]
    if block.matrix:
        rows = [(f"{stubs[0]} \\ {above[0][0]}", *(size for _, size in above))]
    else:
        rows = [(*stubs, *map(_head, above))]
    if block.unit > 1:
        rows.append((*[""] * block.stubs, *(labels[-1] for labels in columns)))
    return rows


# ---- CSV: a row for each rule, or a grid shaped like the print

# In the long form of several tables, these follow the sizes and parameters of them all.
_LAST = (
    "alternative",
    "alpha",
    "confidence",
    "lower",
    "upper",
    "attained",
    "coverage",
    "method",
    "statistic",
    "value",
    "tail",
    "probability",
)


def _written(sections: Sequence[Section], rows: Iterable[Row]) -> str:
    output, heading = io.StringIO(), sections[0].heading
    title = [[escaping.spreadsheet(heading)]] if heading else []
    delimiter = sections[0].blocks[0].separator  # With a decimal comma, spreadsheets expect semicolons.
    csv.writer(output, delimiter=delimiter, lineterminator="\n").writerows([*title, *rows])
    return output.getvalue()


def long_form(sections: Sequence[Section]) -> str:
    """Several tables share one header, and a first column tells them apart."""
    if len(sections) == 1:
        return _written(sections, sections[0].records)
    found = dict.fromkeys(name for section in sections for name in section.records[0])
    names = [name for name in found if name not in _LAST] + [name for name in _LAST if name in found]
    rows = [("table", *names)]
    for section in sections:
        own, *records = section.records
        places = [own.index(name) if name in own else None for name in names]
        rows += [(section.name, *("" if k is None else record[k] for k in places)) for record in records]
    return _written(sections, rows)


def _plain(cell: str) -> str:
    """In ASCII, since a spreadsheet program may open a CSV in any code page."""
    spelled = cell.encode("ascii", HANDLER).decode()
    return spelled if spelled == "-" or is_number(spelled.replace(",", ".")) else escaping.spreadsheet(spelled)


def grid(sections: Sequence[Section]) -> str:
    """Each table under its caption. The rule follows them, where it cannot be taken for a caption."""
    rows: list[Row] = []
    for section in sections:
        rows.append((section.title,))
        for block in section.blocks:
            rows += [(block.caption,), *heading_rows(block), *block.rows, ()]
        rows += [(section.rule,), ()]
    return _written(sections, (tuple(map(_plain, row)) for row in rows[:-1]))


# ---- JSON, for a program that embeds a table


def _value(column: str, cell: str) -> Any:
    """A number stays text only if a double would lose some of its digits."""
    if column == "sizes":
        return list(map(int, cell.split()))
    if not re.fullmatch(r"-?\d*\.?\d+(e[-+]?\d+)?", cell):
        return cell or None
    if cell.lstrip("-").isdigit():
        return int(cell) if abs(int(cell)) <= 2**53 else cell
    return float(cell) if Decimal(repr(float(cell))) == Decimal(cell) else cell


def _table(section: Section) -> dict[str, Any]:
    names, *rows = section.records
    return {
        "name": section.name,
        "title": section.title,
        "rule": section.rule,
        "notes": {lead.lower() or "definition": text for lead, text in section.paragraphs if text != section.rule},
        "columns": names,
        "rows": [{name: _value(name, cell) for name, cell in zip(names, row, strict=True)} for row in rows],
    }


def as_json(sections: Sequence[Section]) -> str:
    whole = {"generator": f"critval {__version__}", "title": sections[0].heading, "tables": list(map(_table, sections))}
    return json.dumps(whole, ensure_ascii=False) + "\n"
