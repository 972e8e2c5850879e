"""A block as the cells of a spreadsheet, which `critval audit` can read back."""

from __future__ import annotations

import re

from .model import Block, Row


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
