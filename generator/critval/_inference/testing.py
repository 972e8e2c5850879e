"""Running a test on data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .._common.inputs import TWO_SIDED, Written
from .._samples.data import Data
from .._statistics import HUNT_INTEGER, STATISTICS, find, is_hunt_integer
from .._statistics.base import Statistic
from .._statistics.request import given_parameter, read_alternative, with_default
from .analysis import Analysis, analyse
from .hunt_integer import hunt_integer
from .methods import Settings
from .result import Result


def statistic_of(name: object) -> Statistic:
    """The statistic that says what data and options a test takes."""
    return STATISTICS["rank-sum"] if is_hunt_integer(name) else find(name)


def _is_distribution(sample: Any) -> bool:
    return isinstance(sample, str) or hasattr(sample, "cdf") or callable(sample)


def analyse_samples(
    name: str, samples: Sequence[Any], alternative: str, settings: Settings, options: Mapping[str, Any]
) -> Analysis:
    statistic = statistic_of(name)
    keywords = tuple(option.name for option in statistic.design.options)
    if "distribution" in keywords and len(samples) == 2 and _is_distribution(samples[1]):
        options, samples = {**options, "distribution": samples[1]}, samples[:1]
    parameter = given_parameter(statistic, options, keywords)
    tallied = any(isinstance(sample, Mapping) for sample in samples)
    has_counts = options.get("counts") or (tallied and "counts" in keywords)
    data = Data(
        name=HUNT_INTEGER if is_hunt_integer(name) else statistic.name,
        samples=samples,
        options={key: value for key, value in options.items() if value is not None},
        parameter=parameter if has_counts else with_default(statistic, parameter),
        alternative=read_alternative(statistic, alternative),
        method=settings.method,
    )
    return hunt_integer(data, settings) if is_hunt_integer(name) else analyse(statistic, data, settings)


def run_test(
    name: str, *samples: Sequence[Any] | Any, alternative: str = TWO_SIDED, alpha: Written = 0.05, method: str = "auto",
    continuity: bool = True, replications: int | None = None, seed: int = 0, **options: Any,
) -> Result:  # fmt: skip
    """Run a test on data, exactly, with or without ties.

    Values are compared as the decimals that were written. Missing values are dropped and counted. With ties, the
    null distribution is the one given those ties.

    Parameters
    ----------
    name : str
        The test, such as ``"mann-whitney"``. ``critval list`` names them all.
    *samples : sequence
        Lists, NumPy arrays or pandas Series. Give one for each sample or group. The sign and signed-rank tests take
        one sample, or two that are paired. The runs test takes two samples, or one sequence.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        ``"less"`` is the hypothesis that the first sample is the smaller, or the less spread out. The two-sided
        p-value is the smaller tail doubled, and capped at 1.
    alpha : float, Fraction or str, default 0.05
        The level of the decision and of the rule. The p-value does not depend on it.
    method : {"auto", "exact", "approximate", "simulated"}, default "auto"
        ``"auto"`` is exact when that takes a few seconds; otherwise it approximates or simulates, and says so. The
        others insist.
    continuity : bool, default True
        Whether a normal approximation is corrected for continuity.
    replications : int, optional
        The number of draws in a simulation: usually 100,000.
    seed : int, default 0
        The seed of a simulation.
    **options
        The test's parameter, as in `critical`, and these:

        mu : number, default 0
            The hypothesised median, for the sign and signed-rank tests.
        zeros : {"drop", "pratt"}, default "drop"
            Whether zero differences are dropped before ranking or after.
        success : object
            The outcome that counts as a success, for the binomial test. By default it is 1, true or yes.
        counts : bool
            Whether the sample holds the cells' counts, for the chi-square test.
        distribution : str or SciPy distribution
            The hypothesised distribution, for a test of fit.
        args : sequence of number
            The parameters of a distribution that is given by name, in SciPy's order.

    Returns
    -------
    Result
        With ``statistic``, ``pvalue``, ``method``, ``reject`` and ``notes``. Printing it gives them in sentences.

    Raises
    ------
    CritvalError
        If the data or an argument cannot be used.
    LimitError
        If a method that was insisted on is out of reach.

    See Also
    --------
    interval : The confidence interval that goes with a test.
    pvalue : The p-value of a statistic that is already worked out.

    Examples
    --------
    Two samples, with ties:

    >>> result = critval.run_test("mann-whitney", [3, 4, 4, 6], [4, 7, 8, 8, 9], alternative="less")
    >>> result.statistic, round(result.pvalue, 4), result.method
    (2, 0.0317, 'exact')

    Pairs, of which one is incomplete:

    >>> before, after = [7.1, 6.4, 8.0, None, 7.7, 6.9, 7.4], [6.2, 6.1, 7.4, 5.0, 6.6, 6.7, 7.0]
    >>> result = critval.run_test("signed-rank", before, after)
    >>> result.pvalue, result.notes
    (0.03125, ('Dropped 1 pair with a missing value.',))
    """
    settings = Settings.read(alpha, method, continuity, replications, seed)
    return analyse_samples(name, samples, alternative, settings, options).result
