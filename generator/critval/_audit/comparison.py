"""Checking someone else's table against ours."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .._statistics.base import Statistic
from .bounds import audit_bounds, sidedness_note
from .entries import PrintedEntry, PrintedTable
from .probabilities import audit_probabilities
from .report import Audit, in_order


def _audit_alike(statistic: Statistic, table: PrintedTable, parameters: Mapping[str, Any]) -> Audit:
    if table.entries[0].value is not None:
        return audit_probabilities(statistic, table, parameters)
    found = audit_bounds(statistic, table, parameters)
    return replace(found, notes=found.notes + sidedness_note(statistic, table, parameters, found))


def audit(statistic: Statistic, table: PrintedTable, parameters: Mapping[str, Any]) -> Audit:
    """Bounds, bounds that a caption gives to another form, and each tail's probabilities are read apart."""
    kinds: dict[tuple[bool, bool, int | None], list[PrintedEntry]] = {}
    for entry in table.entries:
        is_bound, terms = entry.value is None, entry.terms
        kinds.setdefault((is_bound, bool(terms.other_form), None if is_bound else terms.tail), []).append(entry)
    parts = [_audit_alike(statistic, table._replace(entries=entries), parameters) for entries in kinds.values()]
    if len(parts) == 1:
        return parts[0]
    return Audit(
        name=statistic.name,
        checked=sum(part.checked for part in parts),
        differences=in_order([difference for part in parts for difference in part.differences]),
        skipped=sorted((cell for part in parts for cell in part.skipped), key=lambda cell: cell["row"]),
        holds=" and ".join(dict.fromkeys(part.holds for part in parts)),
        units=" and ".join(dict.fromkeys(part.units for part in parts)),
        notes=list(dict.fromkeys(note for part in parts for note in part.notes)),
    )
