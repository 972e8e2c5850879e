"""Sweeping a grid and laying its rules out as a table, a row for each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._common.inputs import TWO_SIDED
from .._common.machine import available
from .._common.progress import doing
from .._common.threads import at_most
from .._errors import LimitError
from .._laws.base import HIGH, LOW
from .._laws.sweeps import Cuts, GridCuts, Region, Tick
from .._statistics.base import Case, Grid, Statistic
from .plan import Plan
from .probabilities import Counted, counted, distribution_columns
from .store import stored_form

SIDES = {LOW: "lower", HIGH: "upper"}


def _swept(plan: Plan, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
    statistic, around = plan.statistic, plan.swept_cells(grid.sizes)
    if around is None:
        return Statistic.sweep(statistic, grid, regions, tick)
    if len(around) == len(grid.sizes):
        return statistic.sweep(grid, regions, tick)
    cuts = statistic.sweep(grid._replace(sizes=around), regions, lambda cells: None)
    tick(len(grid.sizes))
    places = {sizes: place for place, sizes in enumerate(map(tuple, around.tolist()))}
    wanted = [places[sizes] for sizes in map(tuple, grid.sizes.tolist())]
    return replace(cuts, **{name: each[wanted] for name, each in vars(cuts).items() if each is not None})


def _grid_cuts(plan: Plan, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
    """A sweep, with the cells that floats could not decide done again one by one."""
    statistic = plan.statistic
    try:
        cuts = _swept(plan, grid, regions, tick)
    except OverflowError:
        raise LimitError(f"the values of {statistic.name} are too long for a table's 64-bit columns here") from None
    for index in cuts.doubtful():
        case = Case(tuple(grid.sizes[index].tolist()), grid.parameter, grid.one_sided)
        cuts.put(index, Cuts.of(statistic.law(case), regions))
    return cuts


def _picked(values: NDArray[Any], places: list[int]) -> NDArray[Any]:
    """These columns, and zeros for a place of -1. A large table's time goes on copies, so none is made in vain."""
    if places == list(range(values.shape[1])):
        return values
    if max(places) < 0:
        return np.zeros((len(values), len(places)), values.dtype)
    picked = values.take(places, axis=1)
    picked[:, np.less(places, 0)] = 0
    return picked


def _attained(tails: list[tuple[NDArray[Any], NDArray[Any]]]) -> NDArray[np.float64]:
    """From each side's masses and totals. Over one total, two tails are added before dividing, which rounds once."""
    if len(tails) == 1:
        return np.divide(*tails[0])
    (low, low_total), (high, high_total) = tails
    attained, apart = (low + high) / low_total, low_total != high_total
    attained[apart] = low[apart] / low_total[apart] + high[apart] / high_total[apart]
    return attained


def _rule_columns(plan: Plan, grid: Grid, one_sided: bool, tick: Tick) -> dict[str, NDArray[Any]]:
    """From one sweep, arrays of cells by rules."""
    statistic = plan.statistic
    alternatives = [a for a in plan.alternatives if statistic.tails.is_one_sided(a) == one_sided]
    rules = [statistic.tails.regions(alpha, alternative) for alternative in alternatives for alpha in plan.alphas]
    regions = list(dict.fromkeys(region for rule in rules for region in rule))
    cuts = _grid_cuts(plan, grid._replace(one_sided=one_sided), regions, tick)
    columns: dict[str, NDArray[Any]] = {}
    tails = []
    for side, name in SIDES.items():
        places = [next((regions.index(r) for r in rule if r.side == side), -1) for rule in rules]
        masses = _picked(cuts.mass, places)
        columns |= {name: _picked(cuts.bound, places), f"no {name}": masses == 0}
        if not statistic.integer:
            columns[f"{name}_accepted"] = _picked(cuts.accepted, places)
        if max(places) >= 0:
            tails.append((masses, _picked(cuts.total, [max(place, 0) for place in places])))
    if cuts.error is not None:
        columns["standard_error"] = cuts.error.take(places, axis=1)
    if statistic.bounded and cuts.error_bound is not None:
        columns["error_bound"] = np.broadcast_to(cuts.error_bound[:, None], masses.shape)
    if not statistic.integer:
        columns["denominator"] = np.broadcast_to(cuts.denominator[:, None], masses.shape)
    return columns | {"attained": _attained(tails)}


def _repeated(words: Sequence[Any], codes: NDArray[Any]) -> pa.Array:
    return pa.array(words).take(codes)


def _cycled(words: Sequence[Any], run: int, rows: int) -> pa.Array:
    """The words in turn, each for `run` rows."""
    if len(words) == 1:
        return pa.repeat(words[0], rows)
    return _repeated(words, np.tile(np.arange(len(words), dtype=np.int8).repeat(run), rows // (run * len(words))))


def _masked(values: NDArray[Any], missing: NDArray[np.bool_]) -> pa.Array:
    """As `pa.array` with a mask, which packs the bits one at a time."""
    present = pa.py_buffer(np.packbits(~missing, bitorder="little"))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [present, pa.py_buffer(values)])


def _size_column(values: NDArray[np.int64]) -> Any:
    if values.ndim == 1:
        return values
    return pa.ListArray.from_arrays(np.arange(len(values) + 1, dtype=np.int32) * values.shape[1], values.ravel())


def _quotients(numerators: NDArray[Any], denominators: NDArray[Any]) -> NDArray[np.float64]:
    quotients = numerators / denominators
    long = np.flatnonzero(np.maximum(np.abs(numerators), denominators) > 2**53)
    quotients[long] = [a / b for a, b in zip(numerators[long].tolist(), denominators[long].tolist(), strict=True)]
    return quotients


def _rules_table(plan: Plan, grid: Grid, tick: Tick) -> pa.Table:
    """No two columns share memory, and nothing else holds it, so a data frame may take them over."""
    statistic = plan.statistic
    parts = [_rule_columns(plan, grid, one_sided, tick) for one_sided in plan.sweeps]
    found = {
        key: (np.hstack([part[key] for part in parts]) if parts[1:] else parts[0][key]).ravel() for key in parts[0]
    }
    cells, each = len(grid.sizes), len(plan.alphas) * len(plan.alternatives)
    rows = cells * each
    columns: dict[str, Any] = {
        name: _size_column(values.repeat(each, axis=0)) for name, values in statistic.design.columns(grid.sizes).items()
    }
    if statistic.parameter:
        columns[statistic.parameter.name] = pa.repeat(stored_form(grid.parameter), rows)
    columns["alternative"] = _cycled(plan.alternatives, len(plan.alphas), rows)
    columns["alpha"] = np.tile(np.array(plan.alphas, float), cells * len(plan.alternatives))
    fractional = statistic.discrete and not statistic.integer
    for name in SIDES.values():
        bounds = _quotients(found[name], found["denominator"]) if fractional else found[name]
        columns[name] = _masked(bounds, found[f"no {name}"])
    columns["attained"] = found["attained"]
    columns["method"] = pa.repeat(statistic.method, rows)
    if any(map(statistic.is_approximate, (grid if plan.chosen else grid._replace(sizes=grid.sizes[-1:])).cases())):
        approximate = np.repeat([statistic.is_approximate(case) for case in grid.cases()], each)
        columns["attained"] = pa.array(found["attained"], mask=approximate)
        columns["method"] = _repeated([statistic.method, "approximate"], approximate.astype(np.int8))
    if fractional:
        columns["denominator"] = found["denominator"]
        for name in SIDES.values():
            columns[f"{name}_numerator"] = _masked(found[name], found[f"no {name}"])
            columns[f"{name}_accepted"] = _masked(found[f"{name}_accepted"], found[f"no {name}"])
    if statistic.method == "simulated":
        columns["standard_error"] = found["standard_error"]
    if statistic.bounded:
        errors = found["error_bound"]
        columns["method"] = _repeated([statistic.method, "numerical"], (errors > 0).astype(np.int8))
        columns["error_bound"] = pa.array(errors.copy(), mask=errors == 0)
    return pa.table(columns)


def _law_table(plan: Plan, law: Counted, alternative: str) -> pa.Table:
    statistic, rows = plan.statistic, len(law.values)
    sizes = statistic.design.columns(np.tile(law.case.sizes, (rows, 1)))
    columns = {name: _size_column(values) for name, values in sizes.items()}
    if statistic.parameter:
        columns[statistic.parameter.name] = pa.repeat(stored_form(law.case.parameter), rows)
    if any(map(statistic.tails.is_one_sided, plan.alternatives)):
        columns["alternative"] = pa.repeat(alternative, rows)
    try:
        return pa.table(columns | distribution_columns(law.values, law.counts, not statistic.integer))
    except OverflowError:
        raise LimitError(f"the values of {statistic.name} are too long for a table's 64-bit columns here") from None


def _probabilities_table(plan: Plan, grid: Grid, tick: Tick) -> pa.Table:
    """A cell's distributions stand together, so that the rows do not depend on how the grid was cut into parts."""
    tails = plan.statistic.tails
    alternatives = plan.alternatives if tails.other_statistics else [TWO_SIDED]
    sidedness = dict.fromkeys(map(tails.is_one_sided, alternatives))
    laws = {one_sided: counted(plan.statistic, grid._replace(one_sided=one_sided), tick) for one_sided in sidedness}
    tables = (
        _law_table(plan, laws[tails.is_one_sided(name)][cell], name)
        for cell in range(len(grid.sizes))
        for name in alternatives
    )
    return pa.concat_tables(tables).combine_chunks()


def grid_table(plan: Plan, grid: Grid, tick: Tick = lambda cells: None) -> pa.Table:
    return (_probabilities_table if plan.is_of_probabilities else _rules_table)(plan, grid, tick)


def whole_table(plan: Plan) -> pa.Table:
    free = available()
    plan.check_fits(free)
    grids = plan.grids()
    cells = sum(len(grid.sizes) for grid in grids) * len(plan.sweeps)
    with at_most(plan.threads_within(free)), doing(f"computing the table of {plan.statistic.name}", cells) as sweeping:
        return pa.concat_tables(grid_table(plan, grid, sweeping.advance) for grid in grids)
