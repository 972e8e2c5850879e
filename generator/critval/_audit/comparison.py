"""Checking someone else's table against ours."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._statistics.base import Statistic
from .bounds import audit_bounds
from .entries import Table
from .probabilities import audit_probabilities
from .report import Audit


def audit(statistic: Statistic, table: Table, parameters: Mapping[str, Any]) -> Audit:
    check = audit_bounds if table.entries[0].value is None else audit_probabilities
    return check(statistic, table, parameters)
