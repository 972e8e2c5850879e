"""Running one test on many data sets, or on many outcomes and subgroups of a study."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple, Unpack

import pandas as pd

from .._common.inputs import TWO_SIDED, Written
from .._common.progress import doing
from .._common.words import brief, either
from .._errors import CritvalError
from .._samples.containers import items
from .._samples.frames import Chosen, Named, Study, study_of
from .._samples.numbers import is_missing
from .._samples.observations import Data, Options
from .._samples.stacks import Stack, stack_of
from .._statistics import Name, is_hunt_integer
from .._statistics.methods import Settings
from .._statistics.request import given_parameter, read_alternative, with_default
from .adjusting import read_adjustment
from .batches import Description, Extras, Results, judge_together, samples_in
from .keywords import Adjustment, Alternative, Method, RunOptions
from .run_test import Analysis, analyse_samples, orders_groups, statistic_of, with_reading

# ---- Testing every portion of a study, and any other rows that are tested one at a time

# In a study's table, these come straight after the sizes.
_LEADING = ("statistic", "effect_size", "estimate", "lower", "upper", "pvalue", "adjusted", "method", "reject")


class Asked(NamedTuple):
    """What is the same for every row."""

    name: str
    alternative: str
    settings: Settings
    options: Mapping[str, Any]

    def analysis(self, chosen: Chosen) -> Analysis:
        found = analyse_samples(self.name, chosen.samples, self.alternative, self.settings, self.options, chosen.names)
        return found._replace(result=with_reading(found.result, chosen)) if chosen.names else found


def _is_empty(sample: Any) -> bool:
    try:
        return all(map(is_missing, items(sample, "a sample").values))
    except CritvalError:
        return False


def _finished(asked: Asked, samples_of: Callable[[int], Chosen], results: Results, index: Any = None) -> pd.DataFrame:
    """Test the rows that are left. An error that leaves no row with a result is the call's, and is raised."""
    errors: list[CritvalError] = []
    failed, rows = 0, results.remaining().tolist()
    with doing("running the tests", len(rows)) as activity:
        for row in rows:
            chosen = Chosen([], [], [])
            try:
                chosen = samples_of(row)
                results.record(row, asked.analysis(chosen))
            except CritvalError as error:
                failed += 1
                results.describe(row, Description([f"Not tested: {error}."]))
                if not errors and not any(map(_is_empty, chosen.samples)):
                    errors.append(error)
            activity.advance()
    if errors and failed == len(results.pvalue):
        raise errors[0]
    size_names, alpha = statistic_of(asked.name).design.names, asked.settings.alpha
    return results.frame(size_names, alpha, lambda row: asked.analysis(samples_of(row)).verdict, index)


def run_study(asked: Asked, study: Study, extras: Extras) -> tuple[pd.DataFrame, Results]:
    """A row for each portion. The frame's `attrs` hold what is said of them all."""
    results, orders = Results(len(study.portions), extras), dict[int, str]()

    def samples_of(row: int) -> Chosen:
        chosen = study.portions[row].read()
        orders[row] = " vs ".join(chosen.names)
        return chosen

    found = _finished(asked, samples_of, results)
    sizes = found.loc[:, "standard_error":"dropped"].columns[1:-1]
    leading = [*sizes, *(name for name in _LEADING if name in found)]
    found = found[[*leading, *(name for name in found if name not in (*leading, "notes")), "notes"]]
    labels: dict[str, Any] = {"value": [portion.outcome for portion in study.portions]}
    if study.by is not None:
        heading = "by" if study.by in (*found, "value", "groups") else study.by
        labels[heading] = [portion.subgroup for portion in study.portions]
    labels["groups"] = pd.array([orders.get(row) for row in range(len(found))], "string")
    found = pd.concat([pd.DataFrame(labels), found], axis=1)
    found.attrs.update(adjust=extras.adjust, notes=tuple(study.notes))
    return found, results


# ---- Running one test on many data sets


def _count_tests(stacks: Sequence[Stack]) -> int:
    counts = list(dict.fromkeys(stack.tests for stack in stacks if stack.tests != 1))
    if len(counts) > 1:
        raise CritvalError(f"the samples must hold the same number of tests, not {either(counts, 'and')}; check axis")
    return counts[0] if counts else 1


def _index(stacks: Sequence[Stack], tests: int) -> Any:
    indexes = [stack.index for stack in stacks if stack.index is not None and stack.tests == tests]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise CritvalError("the samples label their tests differently; align them, or match by place with .to_numpy()")
    return indexes[0] if indexes else None


@doing("running the tests")
def run_tests(
    name: Name, *samples: Any, axis: int = 1, alternative: Alternative = TWO_SIDED, alpha: Written = 0.05,
    method: Method = "auto", continuity: bool = True, replications: int | None = None, seed: int = 0,
    data: Any = None, value: Any = None, group: Any = None, block: Any = None, groups: Sequence[Any] | None = None,
    by: Any = None, adjust: Adjustment | None = None, effect_size: bool | None = None, interval: bool = False,
    **options: Unpack[RunOptions],
) -> pd.DataFrame:  # fmt: skip
    """Run one test on many data sets, or on many outcomes and subgroups, each as `run_test` would.

    The common rank tests rank all the rows at once, and count one null distribution for each pattern of sizes and
    ties.

    Parameters
    ----------
    name : str
        The test, such as ``"mann-whitney"``.
    *samples : array, DataFrame or sequence
        One for each sample or group, with a row for each test: a two-dimensional array, a data frame of pandas,
        polars or Arrow, or a list or Series of samples, which may differ in length. A single sample serves every test.
    axis : {1, 0}, default 1
        The axis along which a test's observations run. With 0, each column is a test.
    alternative, alpha, method, continuity, replications, seed
        As in `run_test`. Every row's simulation starts from the same seed.
    data, group, block, groups
        As in `run_test`. The groups' order is settled on the whole frame, and is the same in every row.
    value : str or list of str, optional
        The columns of `data` that are tested, one after another.
    by : str, optional
        A column of `data` whose subgroups are tested apart.
    adjust : {"holm", "bonferroni", "benjamini-hochberg"}, optional
        How to allow for the number of rows that are tested. It adds ``adjusted``, which ``reject`` then follows.
    effect_size : bool, optional
        Whether to add ``effect_size`` and ``effect_name``; by default, only with `data`. Rows are then tested one at a
        time, which is slower.
    interval : bool, default False
        Whether to add each test's interval, as ``estimate``, ``lower``, ``upper`` and ``coverage``. It is not adjusted.
    **options
        As in `run_test`, and the same for every row.

    Returns
    -------
    pandas.DataFrame
        A row for each test, with the labels of pandas input. The columns are ``statistic`` (as a float), ``pvalue``,
        ``method``, ``reject``, ``is_bound``, ``standard_error``, the sizes that were used, ``dropped``, ``tied``,
        ``notes`` and ``large_sample_pvalue``, as in `Result`. The sizes are named as in the test's table, or ``n1``,
        ``n2``, ... for groups. With `data`, a row starts with ``value``, its subgroup and the ``groups`` in order. A
        row that cannot be tested has a missing p-value, does not reject, and gives the cause in ``notes``.

    Raises
    ------
    CritvalError
        If an argument cannot be used, or there are data and no row can be tested.

    See Also
    --------
    run_test : One test, with its rule and its decision in words.

    Examples
    --------
    >>> treated = [[1, 2, 3, 5], [3, 4, 4, 6], [2, None, 8]]
    >>> control = [4, 6, 7, 8, 9]
    >>> results = critval.run_tests("mann-whitney", treated, control)
    >>> results[["statistic", "pvalue", "method", "reject", "m", "n"]].round(4)
       statistic  pvalue method  reject  m  n
    0        1.0  0.0317  exact    True  4  5
    1        2.5  0.1111  exact   False  4  5
    2        3.5  0.6667  exact   False  2  5

    >>> frame = {"mpg": [21, 33, 15, 18, 30, 14], "hp": [110, 66, 180, 105, 52, 245], "am": [1, 1, 0, 0, 1, 0]}
    >>> results = critval.run_tests("mann-whitney", data=frame, value=["mpg", "hp"], group="am", groups=[1, 0])
    >>> results[["value", "groups", "effect_size", "pvalue"]].round(2)
      value  groups  effect_size  pvalue
    0   mpg  1 vs 0         1.00     0.1
    1    hp  1 vs 0        -0.78     0.2
    """
    statistic, settings = statistic_of(name), Settings.read(alpha, method, continuity, replications, seed)
    parameter = given_parameter(statistic, options, tuple(option.name for option in statistic.design.options))
    if not isinstance(axis, Integral) or axis not in (0, 1, -1, -2):
        raise CritvalError(f"axis must be 1, for a test in each row, or 0, for one in each column, not {brief(axis)}")
    asked, named = Asked(name, alternative, settings, options), Named(value, group, block, groups)
    extras = Extras(read_adjustment(adjust), data is not None if effect_size is None else effect_size, interval)
    if data is not None:
        study = study_of(samples, data, named, by, matched=statistic.design.matched, trend=orders_groups(statistic))
        return run_study(asked, study, extras)[0]
    if any(each is not None for each in (*named, by)):
        raise CritvalError("value, group, block, groups and by go with data, whose columns they name")
    if not samples:
        raise CritvalError(f"{statistic.name} needs samples")
    stacks = [stack_of(sample, axis % 2, f"sample {place}") for place, sample in enumerate(samples, 1)]
    tests = _count_tests(stacks)
    index, results = _index(stacks, tests), Results(tests, extras)
    if tests and statistic.observes_rows and not (is_hunt_integer(name) or extras.effect_size or extras.interval):
        parameter, side = with_default(statistic, parameter), read_alternative(statistic, alternative)
        each = Data(statistic.name, (), Options.of(options), parameter, side)
        judge_together(statistic, stacks, each, settings, results)
    return _finished(asked, lambda row: Chosen([], samples_in(stacks, row), []), results, index)
