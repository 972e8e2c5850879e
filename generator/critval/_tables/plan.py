"""What a table holds, whether it fits in memory, and how it may be cut into parts."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._common.inputs import TWO_SIDED, choice, count, proportion, several
from .._common.spelling_out import HANDLER
from .._designs.base import SizeRows
from .._errors import CritvalError, LimitError
from .._statistics.base import Case, Grid, OwnName, Statistic
from .._statistics.request import check_keywords, check_limit, read_alpha, read_alternative, with_default
from .chosen import ChosenSizes
from .probabilities import Largest, check_values, highest, ranges_of, without_counts
from .store import check_distinct, recorded

# ---- Choosing one of the two forms in which a statistic is printed, such as D or mnD

FORM = "form"


def _typed(symbol: str) -> str:
    """As on a keyboard: `chi2` for χ²."""
    return "".join(filter(str.isalnum, symbol.encode("ascii", HANDLER).decode()))


def in_chosen_form(statistic: Statistic, parameters: Mapping[str, Any]) -> tuple[Statistic, Mapping[str, Any]]:
    """The statistic with a layout that has the chosen form alone, and the other parameters."""
    form, symbol = statistic.layout.form, statistic.text.symbol
    if form is None or parameters.get(FORM) is None:
        return statistic, parameters
    names = {each: _typed(each) for each in (symbol, form.symbol.format(symbol))}
    given = parameters[FORM] if isinstance(parameters[FORM], (list, tuple)) else [parameters[FORM]]
    wanted = {choice(value, FORM, list(names.values()), names) for value in given}
    others = {name: value for name, value in parameters.items() if name != FORM}
    if len(wanted) != 1:
        return statistic, others
    alone = None if wanted == {names[symbol]} else form._replace(first=True, alone=True)
    twin = object.__new__(type(statistic))  # `copy` would give the registered statistic itself.
    vars(twin).update(vars(statistic), layout=replace(statistic.layout, form=alone))
    twin.name = OwnName.of(twin)
    if alone:  # A remark is on the figures of the statistic itself.
        twin.text = replace(statistic.text, remark="")
    return twin, others


# ---- The plan

SHIPPED_LEVELS = tuple(map(Fraction, ("0.2", "0.1", "0.05", "0.025", "0.02", "0.01", "0.005", "0.002", "0.001")))

# Bytes for each rule while a table is assembled and written, and for the interpreter and its libraries.
_BYTES_A_RULE, BASE_BYTES = 300, 4e8
# Bytes for each value of a chosen case's distribution, and for a whole table of probabilities at its limit.
_BYTES_A_VALUE, _BYTES_AT_THE_LIMIT = 1000, 1e9
# For a further thread's stack and working arrays.
_BYTES_A_THREAD = 3e7
# Chosen cells come from a sweep of the grid around them only if it has at most this many cells for each of theirs.
_MOST_SWEPT = 8
# Of the chosen cells that are counted apart, so many of the largest say how much memory one needs.
_HEAVIEST = 50


def read_levels(alphas: Any, usual: tuple[Fraction, ...]) -> tuple[Fraction, ...]:
    levels = usual if alphas is None else tuple(sorted(set(map(read_alpha, several(alphas))), reverse=True))
    if not levels:
        raise CritvalError("a table needs at least one level")
    return levels


def read_proportions(given: Any, name: str) -> tuple[Fraction, ...]:
    values = tuple(dict.fromkeys(proportion(value, name) for value in several(given)))
    if not values:
        raise CritvalError(f"a table needs at least one value of {name}")
    check_distinct(values, f"values of {name}")
    return values


def read_values(statistic: Statistic, parameters: Mapping[str, Any]) -> tuple[Any, ...]:
    """The one or several values given for the statistic's parameter: numbers ascending, and names as they came."""
    parameter = statistic.parameter
    check_keywords(statistic.name, parameters, [parameter.name] if parameter else [])
    if parameter is None or parameters.get(parameter.name) is None:
        return ()
    written = several(parameters[parameter.name])
    if parameter.offered and not all(isinstance(value, str) for value in written):
        written = [written]  # A score for each rank.
    values = list(dict.fromkeys(map(parameter.read, written)))
    if not values:
        raise CritvalError(f"a table needs at least one value of {parameter.name}")
    if any(isinstance(value, tuple) for value in values):
        raise CritvalError("a table spans many sizes, so it needs named scores, not a list")
    if isinstance(values[0], str):
        return tuple(values)
    check_distinct(values, f"values of {parameter.name}")
    return tuple(sorted(values))


def _within(statistic: Statistic, rows: SizeRows, largest: Largest) -> SizeRows:
    """The rows have one number of groups or of treatments, and their largest size comes last."""
    if isinstance(largest, int) or not len(rows):
        return rows
    return rows[rows[:, -1] <= largest.get(rows[0, 0] if statistic.design.kind == "blocks" else rows.shape[1], 0)]


def _heaviest_cases(grids: list[Grid]) -> list[Case]:
    largest = (
        grid._replace(sizes=grid.sizes[np.log1p(grid.sizes).sum(axis=1).argsort()[-_HEAVIEST:]]) for grid in grids
    )
    return [case for grid in largest for case in grid.cases()]


class Plan(NamedTuple):
    """A table of rules or, if it has no levels, of probabilities."""

    statistic: Statistic
    #: None for the shipped grid.
    largest: int | None
    alphas: tuple[Fraction, ...]
    #: Of probabilities, they choose the tails in print, and the distribution only where one is one-sided, as D⁺ is.
    alternatives: tuple[str, ...]
    parameters: tuple[Any, ...]
    #: How far it goes on past `largest` with equal sizes alone.
    equal_to: int = 0
    #: Its cases, if they are not all those up to `largest`.
    chosen: ChosenSizes | None = None
    #: Where it stops short of `largest` for some numbers of groups or treatments, the largest size for each number.
    stops: Largest | None = None

    @classmethod
    def read(
        cls, statistic: Statistic, max_size: Any = None, alphas: Any = None, alternatives: Any = None,
        parameters: Mapping[str, Any] | None = None, cases: Any = None,
    ) -> Plan:  # fmt: skip
        """A caller's choices, checked. What is left out is as in the shipped table."""
        statistic, parameters = in_chosen_form(statistic, parameters or {})
        largest = None if max_size is None else count(max_size, "the largest size")
        if chosen := ChosenSizes.read(statistic, cases, max_size):
            largest = chosen.largest
        if largest is None and not statistic.extent.shipped:
            largest = statistic.layout.printed
        named = statistic.tails.alternatives if alternatives is None else several(alternatives)
        wanted = {read_alternative(statistic, alternative) for alternative in named}
        if not wanted:
            raise CritvalError("a table needs at least one alternative")
        shipped = statistic.parameter.shipped if statistic.parameter else ()
        ordered = tuple(alternative for alternative in statistic.tails.alternatives if alternative in wanted)
        values = read_values(statistic, parameters) or shipped or (with_default(statistic, None),)
        return cls(statistic, largest, read_levels(alphas, SHIPPED_LEVELS), ordered, values, chosen=chosen)

    @classmethod
    def read_probabilities(
        cls, statistic: Statistic, max_size: Any, alternatives: Any, parameters: Mapping[str, Any], usual: Largest,
        cases: Any = None,
    ) -> Plan:  # fmt: skip
        """As `read`. Without a `max_size` or `cases` it goes to the `usual` sizes."""
        most, chosen = ranges_of(statistic).most, ChosenSizes.read(statistic, cases, max_size)
        size = highest(usual) if max_size is None else count(max_size, "the largest size")
        if size > highest(most):
            raise LimitError(
                f"the limit for a table of {statistic.name}'s probabilities is size {highest(most):,}; "
                "chosen sizes (--sizes, --case) go further"
            )
        own = statistic.parameter
        offered = own.offered if own and not own.shipped and parameters.get(own.name) is None else ()
        given = {**parameters, own.name: offered[0]} if own and offered else parameters
        plan = cls.read(statistic, size, None, [TWO_SIDED] if alternatives is None else alternatives, given, chosen)
        return plan._replace(
            alphas=(), parameters=offered or plan.parameters, stops=usual if max_size is None else most
        )

    @property
    def is_of_probabilities(self) -> bool:
        return not self.alphas

    @property
    def sweeps(self) -> list[bool]:
        """Whether each sweep of a grid is of the one-sided statistic."""
        return list(dict.fromkeys(map(self.statistic.tails.is_one_sided, self.alternatives)))

    @property
    def size(self) -> int:
        return self.largest or self.statistic.extent.shipped

    @property
    def limit(self) -> int:
        """The largest size that such a table may have, unless its cases are chosen."""
        return highest(ranges_of(self.statistic).most) if self.is_of_probabilities else self.statistic.extent.most

    def rules(self, largest: int) -> int:
        cells = self.chosen.cells if self.chosen else self.statistic.design.cells(largest)
        return cells * len(self.alphas) * len(self.alternatives) * len(self.parameters)

    def swept_cells(self, rows: SizeRows) -> SizeRows | None:
        """The cells of the sweep that gives these; None if each is counted by itself, as a look-up is."""
        statistic, largest = self.statistic, int(rows.max())
        if not self.chosen:
            return rows
        if not (statistic.extent.splittable or statistic.extent.shipped):  # A caller's function, run on one thread.
            return rows
        if largest > statistic.extent.most:
            return None
        if statistic.extent.splittable:
            return rows
        for around in statistic.design.grids(largest):
            is_near = len(around) <= _MOST_SWEPT * len(rows)
            if is_near and set(map(tuple, rows.tolist())) <= set(map(tuple, around.tolist())):
                return around
        return None

    def splits(self, grid: Grid) -> bool:
        """Whether the grid's cells can be computed in separate parts without repeating work."""
        if self.is_of_probabilities:  # Chosen cases stay together, since `counted` holds their sum to the limit.
            return not self.chosen and self.statistic.swept_laws(grid) is None
        return self.statistic.extent.splittable or self.swept_cells(grid.sizes) is None

    def _working_memory(self, largest: int) -> float:
        statistic = self.statistic
        if not self.chosen:
            return statistic.extent.memory(largest)
        grids = self.grids()
        swept = [statistic.extent.memory(int(grid.sizes.max())) for grid in grids if not self.splits(grid)]
        heaviest = _heaviest_cases(list(filter(self.splits, grids)))
        return max(swept + [statistic.limited(case).tabulated().memory for case in heaviest])

    def _chosen_values(self) -> float:
        """The most values that the chosen cases can have, if those are whole. Others are counted as they come."""
        statistic, rows = self.statistic, 0.0
        for case in (case for grid in self.grids() for case in grid.cases()):
            if statistic.is_approximate(case):
                raise without_counts(statistic, case)
            low, high = statistic.null(case).support if statistic.integer else (0, 0)
            check_values(rows := rows + (1 if math.isinf(high) else float(high - low + 1)))
        return rows

    def memory(self, largest: int) -> float:
        """Bytes, on one thread."""
        if not self.is_of_probabilities:
            return BASE_BYTES + self.rules(largest) * _BYTES_A_RULE + self._working_memory(largest)
        if self.chosen:
            return BASE_BYTES + _BYTES_A_VALUE * self._chosen_values()
        # The values grow at least as the square of the size, and each law checks the memory for its own count.
        return BASE_BYTES + _BYTES_AT_THE_LIMIT * (largest / self.limit) ** 2

    def threads_within(self, available: float) -> float:
        """How many threads the memory allows. Where the cells are computed apart, each thread holds one of its own."""
        if self.is_of_probabilities:
            return max(1, available // self.memory(self.size))
        apart = self.statistic.extent.splittable or self.chosen
        each = _BYTES_A_THREAD + (self._working_memory(self.size) if apart else 0)
        return 1 + max(0, available - self.memory(self.size)) // each

    def exact_values(self) -> dict[str, str]:
        """Metadata for the levels and parameters that a double does not spell."""
        parameter = self.statistic.parameter
        return recorded("alpha", self.alphas) | (recorded(parameter.name, self.parameters) if parameter else {})

    def check_fits(self, available: float) -> None:
        """Refuse a grid past its limit or, even on one thread, past the memory, naming the largest that would do."""
        statistic = self.statistic
        if self.chosen:
            self._check_cases()
            if (needed := self.memory(self.size)) > available:
                raise LimitError(
                    f"these cases of {statistic.name} need about {needed / 1e9:,.1f} GB of memory and "
                    f"{available / 1e9:.1f} GB is free; choose fewer or smaller ones"
                )
            return
        fitting = min(self.size, self.limit)
        while fitting and self.memory(fitting) > available:
            fitting -= 1
        if fitting == self.size:
            return
        size, cause = "that size", f"is past the limit of {self.limit:,}"
        if self.size < 10**12:
            size, needed = f"{self.size:,}", self.memory(self.size)
            if needed > available:
                memory = f"needs about {needed / 1e9:,.1f} GB of memory and {available / 1e9:.1f} GB is free"
                cause = memory if self.size <= self.limit else f"{cause} (it {memory})"
        raise LimitError(f"a {statistic.name} table to {size} {cause}; the largest size that fits is {fitting}")

    def _check_cases(self) -> None:
        """Each chosen case must be within the limit of a look-up."""
        for grid in self.grids():
            for one_sided in self.sweeps:
                for case in reversed(grid._replace(one_sided=one_sided).cases()):
                    check_limit(self.statistic, case, "leave it out of the table")

    def grids(self) -> list[Grid]:
        statistic = self.statistic
        if self.chosen:
            return [Grid(rows, parameter) for parameter in self.parameters for rows in self.chosen.grids]
        own = statistic.extent.shipped_cells
        sizes = own() if own and self.largest is None else statistic.design.grids(self.size)
        if self.equal_to > self.size:
            further = statistic.design.grids(self.equal_to)
            sizes = [rows[(rows.max(axis=1) <= self.size) | (rows.min(axis=1) == rows.max(axis=1))] for rows in further]
        if self.stops:
            sizes = [_within(statistic, rows, self.stops) for rows in sizes]
        grids = [Grid(rows, parameter) for parameter in self.parameters for rows in sizes if len(rows)]
        if not grids:
            raise CritvalError(f"{statistic.name} has no sizes as small as {self.largest}")
        for grid in grids:
            check_limit(statistic, Case(tuple(grid.sizes[-1].tolist()), grid.parameter))
        return grids
