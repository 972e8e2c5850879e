"""Many tests at once: gathering their results, and judging rows together where they share a null distribution."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._common.inputs import Number
from .._errors import CritvalError
from .._laws.base import LOW, Chance
from .._laws.row_tails import ERROR
from .._samples.observations import Data, Observations
from .._samples.rows import Rows
from .._samples.stacks import Matrix, Stack
from .._statistics.base import Observed, Statistic
from .._statistics.families.by_rows import Counting, ObservedRows
from .._statistics.methods import Choice, Settings, choose
from .adjusting import NONE, adjusted
from .intervals import Interval
from .judging import Verdict, judge, judge_many, rule_of_law
from .question import Question
from .run_test import Analysis, analyse
from .wording import limit_texts

# ---- The results of many tests, gathered in arrays and given as a data frame


class Description(NamedTuple):
    """What many rows have in common. A row that could not be tested has only a note."""

    notes: Sequence[str]
    method: str | None = None
    sizes: tuple[int, ...] = ()
    dropped: int | None = None
    tied: int | None = None


class Extras(NamedTuple):
    """What is worked out only when it is asked for."""

    adjust: str = NONE
    effect_size: bool = False
    interval: bool = False


def _interval_row(interval: Interval | None) -> tuple[list[float], list[str]]:
    """Its estimate, limits and coverage. Dates and categories are no numbers, so they go in a note."""
    if interval is None:
        return [np.nan] * 4, []
    if interval.labels:
        lower, estimate, upper = limit_texts(interval)
        return [*[np.nan] * 3, interval.coverage], [f"The interval is {lower} to {upper}; estimate {estimate}."]
    lower_limit = -np.inf if interval.lower is None else float(interval.lower)
    upper_limit = np.inf if interval.upper is None else float(interval.upper)
    notes = [f"The interval is in {interval.unit}."] if interval.unit else []
    return [float(interval.estimate), lower_limit, upper_limit, interval.coverage], notes


class Results:
    def __init__(self, tests: int, extras: Extras) -> None:
        self.extras = extras
        self.statistic, self.pvalue, self.standard_error, self.large_sample_pvalue = np.full((4, tests), np.nan)
        self._effects: dict[int, tuple[float | None, str | None]] = {}
        self._intervals: dict[int, list[float]] = {}
        self.reject, self.is_bound = np.zeros((2, tests), bool)
        self._descriptions: dict[Description, int] = {}
        self._described = np.full(tests, -1)
        #: Each row's p-value in integers, if the p-values are to be adjusted.
        self.chances: dict[int, Chance] | None = None if extras.adjust == NONE else {}
        #: The form that the test took in each row that was worked by itself.
        self.variants: list[str | None] = []

    def describe(self, rows: Any, description: Description) -> None:
        hashable = description._replace(notes=tuple(description.notes))
        self._described[rows] = self._descriptions.setdefault(hashable, len(self._descriptions))

    def _keep_chance(self, rows: Any, chance: Chance) -> None:
        if self.chances is not None:
            self.chances.update(dict.fromkeys(np.atleast_1d(rows).tolist(), chance))

    def record_verdict(self, rows: Any, verdict: Verdict, alpha: Fraction) -> None:
        self.statistic[rows], self.pvalue[rows] = float(verdict.value), verdict.pvalue
        self.reject[rows], self.is_bound[rows] = verdict.rejects(alpha), verdict.is_bound
        self.standard_error[rows] = verdict.standard_error
        self.large_sample_pvalue[rows] = verdict.large_sample_pvalue()
        self._keep_chance(rows, verdict.chance)

    def record(self, rows: Any, analysis: Analysis) -> None:
        """Several rows may share an analysis only if no effect size or interval was asked for."""
        result = analysis.result
        self._keep_chance(rows, analysis.verdict.chance)
        self.statistic[rows], self.pvalue[rows] = float(result.statistic), result.pvalue
        self.reject[rows], self.is_bound[rows] = result.reject, result.is_bound
        self.standard_error[rows] = result.standard_error
        self.large_sample_pvalue[rows], notes = result.large_sample_pvalue, list(result.notes)
        self.variants.append(result.variant)
        if self.extras.effect_size:
            self._effects[rows] = result.effect_size, result.effect_name
        if self.extras.interval:
            self._intervals[rows], said = _interval_row(result.interval)
            notes += said
        self.describe(rows, Description(notes, result.method, result.sizes, result.dropped, result.tied))

    def remaining(self) -> NDArray[np.int64]:
        return np.flatnonzero(self._described < 0)

    def notes(self) -> list[Sequence[str]]:
        """Each row's."""
        descriptions = list(self._descriptions)
        return [descriptions[place].notes for place in self._described]

    def _adjusted(self, alpha: Fraction, verdict_of: Callable[[int], Verdict]) -> dict[str, Any]:
        """The rows that could be tested are the family, and each decision follows its adjusted p-value."""
        if self.chances is None:
            return {}
        tested = np.flatnonzero(~np.isnan(self.pvalue)).tolist()
        chances, are_bounds = [self.chances[row] for row in tested], self.is_bound[tested].tolist()
        found = adjusted(chances, are_bounds, lambda place: verdict_of(tested[place]), self.extras.adjust, alpha)
        pvalues, reject = np.full(len(self.pvalue), np.nan), np.zeros(len(self.pvalue), bool)
        pvalues[tested], reject[tested] = [each.pvalue for each in found], [not each.accept for each in found]
        return {"adjusted": pvalues, "reject": reject}

    def _findings(self) -> dict[str, Any]:
        rows, columns = range(len(self.pvalue)), dict[str, Any]()
        if self.extras.effect_size:
            effects = [self._effects.get(row, (None, None)) for row in rows]
            columns["effect_size"] = np.array([size for size, _ in effects], float)
            columns["effect_name"] = pd.array([name for _, name in effects], "string")
        if self.extras.interval:
            figures = np.reshape([self._intervals.get(row, [np.nan] * 4) for row in rows], (-1, 4))
            columns |= dict(zip(("estimate", "lower", "upper", "coverage"), figures.T, strict=True))
        return columns

    def frame(
        self, size_names: Sequence[str], alpha: Fraction, verdict_of: Callable[[int], Verdict], index: Any = None
    ) -> pd.DataFrame:
        """The sizes are called n1, n2, ... if there are more of them than names. `verdict_of` tests a row again."""
        descriptions = list(self._descriptions)

        def column(values: list[Any], kind: Any) -> Any:
            return pd.Series(values, dtype=kind).array.take(self._described)

        count = max((len(each.sizes) for each in descriptions), default=0)
        names = size_names if count in (0, len(size_names)) else [f"n{place + 1}" for place in range(count)]
        sizes = {
            name: column([each.sizes[place] if place < len(each.sizes) else None for each in descriptions], "Int64")
            for place, name in enumerate(names)
        }
        columns = {
            "statistic": self.statistic,
            "pvalue": self.pvalue,
            "method": column([each.method for each in descriptions], "string"),
            "reject": self.reject,
            "is_bound": self.is_bound,
            "standard_error": self.standard_error,
            **sizes,
            "dropped": column([each.dropped for each in descriptions], "Int64"),
            "tied": column([each.tied for each in descriptions], "Int64"),
            "notes": column([" ".join(each.notes) for each in descriptions], "string"),
            "large_sample_pvalue": self.large_sample_pvalue,
            **self._adjusted(alpha, verdict_of),
            **self._findings(),
        }
        return pd.DataFrame(columns, index=index)


# ---- Judging many data sets together: ranked at once, with one law for each pattern of sizes and ties

Places = NDArray[np.int64]


def samples_in(stacks: Sequence[Stack], row: int) -> list[Any]:
    return [stack.sample(row if stack.tests > 1 else 0) for stack in stacks]


def _words(array: NDArray[Any]) -> NDArray[Any]:
    """Each row of a matrix as a few integers."""
    if array.ndim == 1:
        return array[:, None]
    padded = np.zeros((len(array), array.shape[1] + -array.shape[1] % 64), array.dtype)
    padded[:, : array.shape[1]] = array
    return (np.packbits(padded).reshape(len(array), -1) if array.dtype == bool else padded).view(np.int64)


def labels_of(*arrays: NDArray[Any]) -> Places:
    """A number for each row, the same for rows that agree in every array. A matrix holds bits or bytes."""
    labels = np.zeros(len(arrays[0]), np.int64)
    for array in arrays:
        for column in _words(array).T:
            if (column != column[:1]).any():
                labels = pd.factorize(labels * len(labels) + pd.factorize(column)[0])[0]
    return labels


def _groups(places: Places, labels: NDArray[Any]) -> list[Places]:
    """The places, split by their labels."""
    if len(places) < 2:
        return [places] if len(places) else []
    own = labels[places]
    # NumPy sorts short integers in linear time.
    ordered = places[np.argsort(own.astype(np.min_scalar_type(own.max())), kind="stable")]
    return np.split(ordered, np.flatnonzero(np.diff(labels[ordered])) + 1)


def _equally_long(matrices: Sequence[Matrix]) -> bool:
    return all((matrix.lengths == matrix.lengths[0]).all() for matrix in matrices)


def _by_sizes(matrices: Sequence[Matrix], matched: bool) -> Iterator[tuple[Places, list[NDArray[np.float64]]]]:
    """Rows that have the same lengths and lose as many values, with their samples less those values."""
    plain = np.logical_and.reduce([matrix.plain for matrix in matrices])
    floats = [matrix.floats for matrix in matrices]
    if matched:
        plain &= np.logical_and.reduce([matrix.lengths == matrices[0].lengths for matrix in matrices])
        width = min(sample.shape[1] for sample in floats)
        floats = [sample[:, :width] for sample in floats]
    present = [~np.isnan(sample) for sample in floats]
    if plain.all() and all(each.all() and each.size for each in present) and _equally_long(matrices):
        yield np.arange(len(plain)), floats
        return
    if matched:
        present = [np.logical_and.reduce(present)] * len(floats)
    sizes = [each.sum(axis=1) for each in present]
    labels = labels_of(*sizes, *(matrix.lengths for matrix in matrices))
    for rows in _groups(np.flatnonzero(plain & np.all(sizes, axis=0)), labels):
        yield (
            rows,
            [sample[rows][kept[rows]].reshape(len(rows), -1) for sample, kept in zip(floats, present, strict=True)],
        )


class _Seen(NamedTuple):
    """One row, read as a test by itself reads it."""

    data: Observations
    observed: Observed
    question: Question

    def description(self, method: str, notes: Sequence[str] = ()) -> Description:
        data = self.data
        return Description([*data.notes, *notes], method, self.observed.case.sizes, data.dropped, data.tied)


class Batch(NamedTuple):
    """Some of the rows, all of the same sizes. Any that it cannot settle stay without a result."""

    statistic: Statistic
    settings: Settings
    #: Reads a row of the whole.
    data_of: Callable[[int], Observations]
    results: Results
    #: Which rows of the whole these are.
    rows: Places

    def _seen(self, place: int) -> _Seen:
        data = self.data_of(int(self.rows[place]))
        observed = self.statistic.observe(data)
        return _Seen(observed.added_to(data), observed, Question(self.statistic, observed.case, data.alternative))

    def judge(self, rows: Rows, observed: ObservedRows) -> None:
        patterns, facts = labels_of(observed.patterns), labels_of(rows.degenerate, *rows.facts)
        degenerate = np.flatnonzero(rows.degenerate & ~rows.odd)
        for places in _groups(degenerate, facts):
            with suppress(CritvalError):
                data = self.data_of(int(self.rows[places[0]]))
                self.results.record(self.rows[places], analyse(self.statistic, data, self.settings))
        waiting = np.flatnonzero(~rows.degenerate & ~rows.odd)
        if observed.counting and len(waiting) and self.settings.method in ("auto", "exact"):
            waiting = self._count(observed.counting, waiting, patterns, facts, rows.alternative)
        if len(waiting):
            keys = labels_of(observed.keys)
            for places in _groups(waiting, patterns):
                with suppress(CritvalError):
                    self._by_one_law(observed, places, facts, keys)

    def _count(self, counting: Counting, places: Places, patterns: Places, facts: Places, alternative: str) -> Places:
        """Settle rows from their counted tails, and give back those that floats leave in doubt."""
        tails, sides = counting.tails(places, patterns[places]), self.statistic.tails.sides[alternative]
        counts = [tails.below if side == LOW else tails.above for side in sides]
        errors = np.where(tails.total < 2**53, 0, ERROR)
        pvalues = judge_many([count / tails.total for count in counts], errors, self.settings.alpha)
        doubtful, alpha = np.isnan(pvalues), float(self.settings.alpha)
        results = self.results
        for alike in _groups(np.flatnonzero(~doubtful), facts[places]):
            rows = self.rows[places[alike]]
            results.describe(rows, self._seen(places[alike[0]]).description("exact"))
            results.statistic[rows], results.pvalue[rows] = counting.statistics[places[alike]], pvalues[alike]
            results.reject[rows] = pvalues[alike] <= alpha
        if results.chances is not None:
            doubled = len(sides) * np.min(counts, axis=0)
            columns = self.rows[places].tolist(), doubled.tolist(), tails.total.tolist(), errors.tolist()
            for row, count, total, error in zip(*columns, strict=True):
                results.chances[row] = Chance(int(count), int(total), math.ceil(count * error))
        return places[doubtful]

    def _by_one_law(self, observed: ObservedRows, places: Places, facts: Places, keys: Places) -> None:
        """Rows of one pattern."""
        first = self._seen(places[0])
        null = self.statistic.null_given(first.observed)
        choice = choose(self.statistic, null, self.settings, len(first.question.sides))
        if not observed.same_draws and choice.law.method == "simulated":
            return
        for alike in _groups(places, facts):
            seen = first if alike[0] == places[0] else self._seen(alike[0])
            for same in _groups(alike, keys):
                if observed.value:
                    value, own = observed.value(same[0]), seen
                else:
                    own = seen if same[0] == alike[0] else self._seen(same[0])
                    value = own.observed.value()
                self._settle(self.rows[same], own, choice, value)

    def _settle(self, rows: Places, seen: _Seen, choice: Choice, value: Number) -> None:
        """Rows with one law and one value."""
        verdict = judge(choice.law, seen.question.sides, value)
        if verdict.law.least_tail or verdict.decides(self.settings.alpha) is None:
            # Making the rule refuses an α that the law cannot resolve, as a test by itself would.
            rule_of_law(seen.question, self.settings.alpha, verdict.law)
        self.results.record_verdict(rows, verdict, self.settings.alpha)
        self.results.describe(rows, seen.description(verdict.method, [*choice.notes, *verdict.notes()]))


def judge_together(
    statistic: Statistic, stacks: Sequence[Stack], asked: Data, settings: Settings, results: Results
) -> None:
    """Give a result to every row that needs no closer look."""
    fewest, most = statistic.design.samples
    if not fewest <= len(stacks) <= most:
        return
    matrices = [matrix.repeated(len(results.pvalue)) for stack in stacks if (matrix := stack.matrix())]
    if len(matrices) < len(stacks):
        return

    def data_of(row: int) -> Observations:
        return statistic.design.observations(asked._replace(samples=samples_in(stacks, row)))

    for places, samples in _by_sizes(matrices, statistic.design.matched):
        rows = Rows(samples, asked.options, asked.parameter, asked.alternative)
        # A test of the row by itself meets the same error, and reports it.
        with suppress(CritvalError):
            if observed := statistic.observe_rows(rows):
                Batch(statistic, settings, data_of, results, places).judge(rows, observed)
