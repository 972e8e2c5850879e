"""Tables beside the tests': ranks that bound a quantile, sample sizes, and the points of continuous distributions."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from .._common.decimals import plain
from .._common.inputs import TWO_SIDED, count, several
from .._common.threads import parallel_map
from .._errors import CritvalError, LimitError
from .._laws.base import HIGH, Chance
from .._statistics import STATISTICS
from .._statistics.ks_one_sample import smallest_size
from .._statistics.records import BookPart
from .._statistics.request import check_keywords
from . import store
from .chosen import ChosenSizes
from .compute import whole_table
from .kinds import Choices, Kind
from .plan import Plan, read_levels, read_proportions

# ---- The rows of the normal, t, χ² and range tables, which the rules for larger samples need

_DEGREES = (*range(1, 41), 50, 60, 70, 80, 100)
_T_DEGREES = (*range(1, 31), 35, 40, 50, 60, 80, 100, 120, 200, 500, 1000)
_RANGE_SIZES = range(2, 21)
# z goes by hundredths up to this many.
_HUNDREDTHS = 350


def _numerical(rows: list[dict[str, Any]]) -> pa.Table:
    return pa.Table.from_pylist([row | {"method": "numerical"} for row in rows])


def normal_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    """The point z for each two-tailed level, and then, with no level, z in equal steps. `tail` is P(Z ≥ z)."""
    from scipy.special import ndtr, ndtri

    points = [{"alpha": alpha, "z": -ndtri(alpha / 2), "tail": alpha / 2} for alpha in map(float, alphas)]
    return _numerical(points + [{"z": k / 100, "tail": ndtr(-k / 100)} for k in range(_HUNDREDTHS)])


def t_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    from scipy.special import stdtrit

    cells = ((df, float(alpha)) for df in _T_DEGREES for alpha in alphas)
    return _numerical([{"df": df, "alpha": alpha, "upper": -stdtrit(df, alpha / 2)} for df, alpha in cells])


def chi_square_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    from scipy.special import chdtri, gammaincinv

    return _numerical([
        {"df": df, "alpha": alpha, "lower": 2 * gammaincinv(df / 2, alpha), "upper": chdtri(df, alpha)}
        for df in _DEGREES
        for alpha in map(float, alphas)
    ])  # fmt: skip


def range_rows(_: int, alphas: tuple[Fraction, ...], choices: object) -> pa.Table:
    from .._laws.approximate import normal_range

    cells = ((k, float(alpha)) for k in _RANGE_SIZES for alpha in alphas)
    return _numerical([{"k": k, "alpha": alpha, "upper": normal_range(k).tails[HIGH][1](alpha)} for k, alpha in cells])


# ---- Wilks's sample sizes: the least n whose extremes cover a share of the population

_SHARES = tuple(Fraction(k, 1000) for k in (500, 600, 700, 750, 800, 850, 900, 950, 960, 970, 975, 980, 990, 995, 999))
# The most bits in the nth power of a share.
_MOST_BITS = 4_000_000


def _falling_short(n: int, p: Fraction, limits: int) -> Chance:
    """The chance that one extreme, or the two, cover less than p: pⁿ, or pⁿ + npⁿ⁻¹(1 − p)."""
    top, bottom = p.as_integer_ratio()
    return Chance(top ** (n - 1) * (top + (limits - 1) * n * (bottom - top)), bottom**n)


def _smallest_size(p: Fraction, alpha: Fraction, limits: int) -> int:
    """Floats find the place, and integers decide."""
    most, rest = _MOST_BITS // p.denominator.bit_length(), float(1 - p)

    def seems_enough(n: int) -> bool:
        return (n - 1) * math.log(p) + math.log(p + (limits - 1) * n * rest) <= math.log(alpha)

    n = 1 + bisect_left(range(1, most + 1), True, key=seems_enough)
    if n > most:
        raise LimitError(f"a share of {plain(p)} needs more than {most:,} observations, which is the limit for it")
    while n > limits and _falling_short(n - 1, p, limits).within(alpha):
        n -= 1
    while not _falling_short(n, p, limits).within(alpha):
        n += 1
    return n


def rows(_: int, alphas: tuple[Fraction, ...], choices: Choices) -> pa.Table:
    def row(limits: int, p: Fraction, alpha: Fraction) -> dict[str, Any]:
        n = _smallest_size(p, alpha, limits)
        attained = float(_falling_short(n, p, limits).complement())
        asked = {"limits": limits, "p": float(p), "confidence": float(1 - alpha)}
        return asked | {"n": n, "attained": attained, "method": "exact"}

    given = choices.parameters.get("p")
    shares = _SHARES if given is None else read_proportions(given, "p")
    return pa.Table.from_pylist([row(limits, p, alpha) for limits in (2, 1) for p in shares for alpha in alphas])


# ---- Each table, with its words

LEVELS = tuple(map(Fraction, ("0.2", "0.1", "0.05", "0.02", "0.01")))
_QUANTILES = tuple(map(Fraction, ("0.5", "0.25", "0.75", "0.1", "0.9")))
_ERRORS = tuple(Fraction(k, 100) for k in (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 35, 40, 50))


@dataclass(frozen=True)
class Derived(Kind):
    name: str
    title: str
    #: The question that it answers.
    use: str
    definition: str
    rule: str
    large_sample: str
    source: str
    #: The largest n in the shipped table, its PDF and the book; 0 if the table has no n to choose.
    shipped_size: int
    printed_size: int
    book_size: int
    rows: Callable[[int, tuple[Fraction, ...], Choices], pa.Table]
    #: For the book, as in a statistic's `Text`.
    part: BookPart
    formulas: tuple[str, ...]
    known_as: tuple[str, ...]
    keyword: str | None = None
    #: What print adds to the rule.
    in_print: str = ""
    #: What it takes for granted, and how it is computed.
    assumes: str = ""
    method: str = ""
    levels: tuple[Fraction, ...] = LEVELS

    def compute(self, choices: Choices) -> pa.Table:
        """The table at each α, or at confidence 1 − α."""
        if choices.alternatives is not None and several(choices.alternatives) != [TWO_SIDED]:
            raise CritvalError(f"{self.name} is two-sided only")
        largest = self.shipped_size if choices.max_size is None else count(choices.max_size, "the largest size")
        levels = read_levels(choices.alphas, self.levels)
        check_keywords(self.name, choices.parameters, [self.keyword] if self.keyword else [])
        if choices.cases is not None and not self.shipped_size:
            raise CritvalError(f"{self.name} has no sample sizes to choose")
        return self.rows(largest, levels, choices)

    def encode(self, choices: Choices, table: pa.Table) -> bytes:
        about = {"title": self.title, "definition": self.definition, "rule": self.rule, "source": self.source}
        return store.encode(table, self.name, about, ["n", "q"])


def _quantile_rows(largest: int, alphas: tuple[Fraction, ...], choices: Choices) -> pa.Table:
    binomial, given = STATISTICS["binomial"], choices.parameters.get("q")
    quantiles = _QUANTILES if given is None else read_proportions(given, "q")
    chosen = ChosenSizes.read(binomial, choices.cases, choices.max_size)
    rules = whole_table(Plan(binomial, largest, alphas, (TWO_SIDED,), quantiles, chosen=chosen))
    confidences = [float(1 - alpha) for alpha in alphas] * (len(rules) // len(alphas))
    return pa.table({
        "n": rules["n"], "q": rules["p"], "confidence": confidences, "lower": pc.add(rules["lower"], 1),
        "upper": rules["upper"], "coverage": pc.subtract(1.0, rules["attained"]), "method": rules["method"],
    })  # fmt: skip


def _sample_size_rows(_: int, alphas: tuple[Fraction, ...], choices: Choices) -> pa.Table:
    def row(cell: tuple[Fraction, Fraction]) -> dict[str, Any]:
        error, confidence = map(float, cell)
        return {
            "error": error,
            "confidence": confidence,
            "n": smallest_size(cell[0], 1 - cell[1]),
            "method": "numerical",
        }

    return pa.Table.from_pylist(parallel_map(row, [(error, 1 - alpha) for error in _ERRORS for alpha in alphas]))


QUANTILE_INTERVAL = Derived(
    "quantile-interval",
    "Confidence interval for a quantile",
    "Where does a median, or other quantile, lie?",
    "Put the n observations in order. Two of them enclose the population's q quantile (the median is q = .5) with a "
    "probability, the coverage, that is the same for every continuous population.",
    "The table gives two ranks, a lower and an upper. The interval runs between the two observations that have those "
    "ranks. The chance that it lies wholly above the quantile is at most (1 − confidence)/2, and so is the chance that "
    "it lies wholly below.",
    "The ranks are near nq + 1/2 ∓ z√(nq(1 − q)), where z is the two-tailed normal point.",
    "Thompson (1936); Chakraborty, Das, Biswas and Dutta (2020)",
    1000, 100, 50, _quantile_rows,
    part=BookPart.ONE_SAMPLE,
    formulas=('"coverage" = sum_(i = "lower")^("upper" - 1) binom(n, i) q^i (1 - q)^(n - i)',),
    known_as=("Median, confidence interval for",),
    keyword="q",
    in_print="A dash means no limit on that side, and a row of dashes is left out. Coverage is rounded down.",
    assumes="The sample is random. If the population is not continuous, the coverage is at least that shown.",
    method="Exact: the ranks follow from the binomial test's critical values.",
)  # fmt: skip
KS_SAMPLE_SIZE = Derived(
    "ks-sample-size",
    "Sample size for a distribution function",
    "How many observations do I need?",
    "The empirical distribution function of n observations estimates the population's. Its largest error is the "
    "one-sample Kolmogorov-Smirnov statistic D.",
    "Each entry is the smallest n for which D is below the error with at least the stated confidence.",
    "n is a little under ln(2/(1 − confidence))/(2 × error²).",
    "As presented in Chakraborty, Das, Biswas and Dutta (2020)",
    0, 0, 0, _sample_size_rows,
    part=BookPart.FIT,
    formulas=('P(sup_x abs(F_n (x) - F(x)) < "error") >= "confidence"',),
    known_as=("Confidence band, sample size for",),
    assumes="The sample is random. If the population is not continuous, fewer observations may do.",
    method="Numerical: computed from the exact finite-sample distribution of D.",
)  # fmt: skip
TOLERANCE_SAMPLE_SIZE = Derived(
    "tolerance-sample-size",
    "Sample size for tolerance limits",
    "How many observations until their range covers most of the population?",
    "The least and the greatest of n observations are tolerance limits: with a confidence that is the same for every "
    "continuous population, a share p or more of the population lies between them. One limit alone has that share "
    "below the greatest, or else above the least.",
    "Each entry is the smallest n that covers the share p with at least the stated confidence.",
    "For one limit, n is ln(1 − confidence)/ln p, rounded up. For two, n is near 1/2 + c(1 + p)/(4(1 − p)), where c is "
    "the upper point of χ² with 4 degrees of freedom at α = 1 − confidence.",
    "Wilks (1941)",
    0, 0, 0, rows,
    part=BookPart.ONE_SAMPLE,
    formulas=(
        '"two limits:" quad 1 - p^n - n p^(n - 1) (1 - p) >= "confidence"', '"one:" quad 1 - p^n >= "confidence"',
    ),
    known_as=("Tolerance limits, sample size for", "Wilks's formula"),
    keyword="p",
    assumes="The sample is random. If the population is not continuous, the confidence is at least that shown.",
    method="Exact: each n is decided in integer arithmetic.",
    levels=tuple(map(Fraction, ("0.5", "0.25", "0.2", "0.1", "0.05", "0.025", "0.01", "0.005", "0.001"))),
)  # fmt: skip

_TWO_TAILED = tuple(map(Fraction, ("0.2", "0.1", "0.05", "0.02", "0.01", "0.002", "0.001")))
_ONE_TAILED = tuple(map(Fraction, ("0.2", "0.1", "0.05", "0.025", "0.01", "0.005", "0.001")))
_points = partial(
    Derived, source="", shipped_size=0, printed_size=0, book_size=0, part=BookPart.CURVES, formulas=(),
    method="Numerical: computed from the distribution function, and rounded to the nearest last place.",
)  # fmt: skip
_POINTS = (
    _points(
        "normal-points", "Normal distribution", "Is a standardised statistic z significant?",
        "Z is normal, with mean 0 and variance 1. The first table gives its critical values, and the second the chance "
        "that it is z or more.",
        "Two-tailed: reject when |z| ≥ the critical value. One-tailed: z must also lie in the direction tested. "
        "The chance of |z| or more is then the p-value; double it for two tails.",
        "", rows=normal_rows, levels=_TWO_TAILED, known_as=("Gaussian distribution", "z table"),
    ),
    _points(
        "t-points", "Student's t distribution", "Is a t statistic significant?",
        "The distribution of t is symmetric about 0, and has ν degrees of freedom.",
        "Two-tailed: reject when |t| ≥ the entry. One-tailed: t must also lie in the direction tested. If ν lies "
        "between two rows, the smaller errs on the safe side.",
        "As ν grows, t is nearly normal, with mean 0 and variance 1.",
        rows=t_rows, levels=_TWO_TAILED, known_as=("t distribution",),
    ),
    _points(
        "chi-square-points", "Chi-square distribution", "Is a statistic that is nearly χ² significant?",
        "The sum of the squares of ν independent standard normal values is χ² with ν degrees of freedom.",
        "Reject when the statistic ≥ the upper point. The lower points serve only a test that rejects small values; "
        "with two tails, look up α/2 in both tables. Interpolate if ν lies between two rows.",
        "The upper point is near ν(1 − 2/(9ν) + z√(2/(9ν)))³, where z is the one-tailed normal point. For the lower, "
        "take −z.",
        rows=chi_square_rows, levels=_ONE_TAILED, known_as=(),
    ),
    _points(
        "range-points", "Range of normal values", "Is a standardised range of rank sums significant?",
        "The range is the largest of k independent standard normal values less the smallest. It is the studentized "
        "range with infinite degrees of freedom.",
        "Reject when the standardised range ≥ the entry.",
        "", rows=range_rows, levels=_ONE_TAILED, known_as=("Studentized range",),
    ),
)  # fmt: skip
DERIVED = {table.name: table for table in (QUANTILE_INTERVAL, KS_SAMPLE_SIZE, TOLERANCE_SAMPLE_SIZE, *_POINTS)}
