"""Sweeping a grid and laying its rules out as a table, a row for each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._common.memory import available
from .._common.progress import doing
from .._common.threads import at_most
from .._errors import LimitError
from .._laws.base import HIGH, LOW
from .._laws.grid_cuts import Cuts, GridCuts, Region, Tick
from .._statistics.base import Case, Grid, Statistic
from .meanings import stored_form
from .plan import Plan

SIDES = {LOW: "lower", HIGH: "upper"}


def _grid_cuts(statistic: Statistic, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """A sweep, with the cells that floats could not decide done again one by one."""
    try:
        cuts = statistic.sweep(grid, regions, tick)
    except OverflowError:
        raise LimitError(f"the values of {statistic.name} are too long for a table's 64-bit columns here") from None
    for index in cuts.doubtful():
        case = Case(tuple(grid.sizes[index].tolist()), grid.parameter, grid.one_sided)
        cuts.put(index, Cuts.of(statistic.law(case), regions))
    return cuts


def sweeps_needed(plan: Plan) -> list[bool]:
    return list(dict.fromkeys(map(plan.statistic.tails.is_one_sided, plan.alternatives)))


def _rule_columns(plan: Plan, grid: Grid, one_sided: bool, tick: Tick) -> dict[str, NDArray[Any]]:
    """From one sweep, arrays of cells by rules."""
    statistic = plan.statistic
    alternatives = [a for a in plan.alternatives if statistic.tails.is_one_sided(a) == one_sided]
    rules = [statistic.tails.regions(alpha, alternative) for alternative in alternatives for alpha in plan.alphas]
    regions = list(dict.fromkeys(region for rule in rules for region in rule))
    cuts = _grid_cuts(statistic, grid._replace(one_sided=one_sided), regions, tick)
    columns: dict[str, NDArray[Any]] = {}
    masses, totals = [], []
    for side, name in SIDES.items():
        places = np.array([next((regions.index(r) for r in rule if r.side == side), -1) for rule in rules])
        masses.append(cuts.mass.take(places, axis=1) * (places >= 0))
        totals.append(cuts.total.take(places, axis=1))
        columns |= {name: cuts.bound.take(places, axis=1), f"no {name}": masses[-1] == 0}
        if not statistic.integer:
            columns[f"{name}_accepted"] = cuts.accepted.take(places, axis=1)
    if cuts.error is not None:
        columns["standard_error"] = cuts.error.take(places, axis=1)
    if not statistic.integer:
        columns["denominator"] = np.broadcast_to(cuts.denominator[:, None], masses[0].shape)
    # Over one total, the two tails are added before they are divided, which rounds once.
    attained, apart = (masses[0] + masses[1]) / totals[0], totals[0] != totals[1]
    attained[apart] = masses[0][apart] / totals[0][apart] + masses[1][apart] / totals[1][apart]
    return columns | {"attained": attained}


def _repeated(words: Sequence[Any], codes: NDArray[Any]) -> pa.Array:
    return pa.array(words).take(codes)


def _size_column(values: NDArray[np.int64]) -> Any:
    if values.ndim == 1:
        return values
    return pa.ListArray.from_arrays(np.arange(len(values) + 1, dtype=np.int32) * values.shape[1], values.ravel())


def _quotients(numerators: NDArray[Any], denominators: NDArray[Any]) -> NDArray[np.float64]:
    quotients = numerators / denominators
    long = np.flatnonzero(np.maximum(np.abs(numerators), denominators) > 2**53)
    quotients[long] = [a / b for a, b in zip(numerators[long].tolist(), denominators[long].tolist(), strict=True)]
    return quotients


def grid_table(plan: Plan, grid: Grid, tick: Tick = lambda cells: None) -> pa.Table:
    statistic = plan.statistic
    parts = [_rule_columns(plan, grid, one_sided, tick) for one_sided in sweeps_needed(plan)]
    found = {
        key: (np.hstack([part[key] for part in parts]) if parts[1:] else parts[0][key]).ravel() for key in parts[0]
    }
    cells, each = len(grid.sizes), len(plan.alphas) * len(plan.alternatives)
    same = np.zeros(cells * each, np.int8)
    columns: dict[str, Any] = {
        name: _size_column(values.repeat(each, axis=0)) for name, values in statistic.design.columns(grid.sizes).items()
    }
    if statistic.parameter:
        columns[statistic.parameter.name] = _repeated([stored_form(grid.parameter)], same)
    columns["alternative"] = _repeated(plan.alternatives, np.tile(np.arange(each) // len(plan.alphas), cells))
    columns["alpha"] = np.tile(np.array(plan.alphas, float), cells * len(plan.alternatives))
    fractional = statistic.discrete and not statistic.integer
    for name in SIDES.values():
        bounds = _quotients(found[name], found["denominator"]) if fractional else found[name]
        columns[name] = pa.array(bounds, mask=found[f"no {name}"])
    columns["attained"] = found["attained"]
    columns["method"] = _repeated([statistic.method], same)
    if statistic.is_approximate(Case(tuple(grid.sizes[-1].tolist()), grid.parameter)):
        approximate = np.repeat([statistic.is_approximate(case) for case in grid.cases()], each)
        columns["attained"] = pa.array(found["attained"], mask=approximate)
        columns["method"] = _repeated([statistic.method, "approximate"], approximate.astype(np.int8))
    if fractional:
        columns["denominator"] = found["denominator"]
        for name in SIDES.values():
            columns[f"{name}_numerator"] = pa.array(found[name], mask=found[f"no {name}"])
            columns[f"{name}_accepted"] = pa.array(found[f"{name}_accepted"], mask=found[f"no {name}"])
    if statistic.method == "simulated":
        columns["standard_error"] = found["standard_error"]
    if statistic.bounded:
        errors = np.repeat([statistic.error_bound(case) or 0.0 for case in grid.cases()], each)
        columns["method"] = _repeated([statistic.method, "numerical"], (errors > 0).astype(np.int8))
        columns["error_bound"] = pa.array(errors, mask=errors == 0)
    return pa.table(columns)


def whole_table(plan: Plan) -> pa.Table:
    free = available()
    plan.check_fits(free)
    grids = plan.grids()
    cells = sum(len(grid.sizes) for grid in grids) * len(sweeps_needed(plan))
    with at_most(plan.threads_within(free)), doing(f"computing the table of {plan.statistic.name}", cells) as sweeping:
        return pa.concat_tables(grid_table(plan, grid, sweeping.advance) for grid in grids)
