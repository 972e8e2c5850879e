"""The statistics that a caller makes with `critval.define`."""

from __future__ import annotations

import math
import numbers
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import _laws as laws
from .._common.decimals import terminating
from .._common.inputs import GREATER, LESS, TWO_SIDED, Exact, Number
from .._common.progress import doing
from .._common.words import brief
from .._designs.independent import TwoSamples
from .._designs.pairs import Differences
from .._designs.working import Working, added
from .._errors import CritvalError, LimitError
from .._laws import tuning
from .._laws.base import DiscreteLaw, Law, Scale
from .._laws.enumerated import CountedLaw
from .._laws.null import ENOUGH, Null
from .._laws.route import Route
from .._laws.sweeps import Cuts, GridCuts, Region, Tick
from .._laws.transforms import of_rounded_values
from .._samples.observations import Observations
from .._samples.pooled import Pooled
from .base import Case, Grid, Observed, Statistic
from .families.scores import (
    ANY_SCORES_LIMIT,
    OfScores,
    Scores,
    ScoreSum,
    common_denominator,
    listed_scores,
    scores_of,
    simple_fractions,
)
from .methods import checked_law
from .records import MID_RANKS, SAME_POPULATION, SYMMETRIC_DIFFERENCES, Extent, Layout, Premises, Text
from .tails import LARGE_ONLY, LESS_IS_LOW, SMALL_ONLY

if TYPE_CHECKING:
    from .._laws.simulated import Sampler

# ---- What a caller defines, the words that go with it, and the careful calling of their function

TAILS = {"both": LESS_IS_LOW, "upper": LARGE_ONLY, "lower": SMALL_ONLY}
# Floats may be squared and multiplied without leaving their range.
_LARGEST = 1e100


def _number(value: Any) -> Number | None:
    if isinstance(value, (numbers.Integral, np.bool_)):
        return int(value)
    if isinstance(value, Fraction) or (isinstance(value, Decimal) and value.is_finite()):
        return Fraction(value)
    # A short float stands for the digits that it prints as.
    return float(str(value)) if isinstance(value, np.floating) else value if isinstance(value, float) else None


class Definition(NamedTuple):
    title: str
    #: The keyword under which the function was given.
    kind: str
    function: Callable[..., Any]
    symbol: str
    tails: str
    #: The caller's own account of the statistic; or empty.
    description: str
    smallest: int

    def value(self, first: Any, second: Any, where: Callable[[Any, Any], str]) -> Number:
        """The function's value. `where` puts its arguments into words, if it fails."""
        try:
            given = self.function(first, second)
        except Exception as error:
            cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
            raise CritvalError(f"the function of {brief(self.title)} fails {where(first, second)}: {cause}") from error
        value = given if type(given) in (int, float, Fraction) else _number(given)
        if value is None or not abs(value) <= _LARGEST:
            finite = value is not None and value == value and abs(value) != math.inf  # NaN is unequal to itself.
            wanted = "at most 1e100 in size" if finite else "one finite number"
            raise CritvalError(
                f"the function of {brief(self.title)} gives {brief(given)} {where(first, second)}; it must be {wanted}"
            )
        return value

    def text(self, definition: str, *, premises: Premises, ties: str, limit: str, large_sample: str) -> Text:
        symbol = self.symbol
        small, large = (f"{symbol} tends to be {how} than under the null hypothesis" for how in ("smaller", "larger"))
        either = f"{symbol} tends to be smaller or larger than under the null hypothesis"
        hypotheses = {
            "both": {TWO_SIDED: either, LESS: small, GREATER: large},
            "upper": {TWO_SIDED: large},
            "lower": {TWO_SIDED: small},
        }
        return Text(
            title=self.title,
            symbol=symbol,
            summary="",
            definition=f"{definition} {self.description}".strip(),
            premises=premises,
            ties=ties,
            source="The author's own statistic, counted by critval",
            use="",
            hypotheses=hypotheses[self.tails],
            limit=limit,
            large_sample=large_sample,
        )


# ---- Sums of a caller's scores: over the first of two samples, or over the positive differences

_SHARED = "Tied values share the mean of their scores."


class _OwnScores(OfScores):
    bounded = True
    integer = False
    #: The letter for the number of ranks; the largest sizes in print; and the sizes of the example.
    _letter: str
    _printed: int
    _listed: int
    _example: tuple[int, ...]

    def __init__(self, name: str, definition: Definition) -> None:
        self.name, self.tails, self._definition = name, TAILS[definition.tails], definition

    def _by_rank(self, size: int, first: int = 1) -> tuple[Fraction, ...]:
        def where(rank: int, size: int) -> str:
            return f"at rank {rank:,} of {self._letter} = {size:,}"

        return listed_scores([self._definition.value(rank, size, where) for rank in range(first, size + 1)])

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        return scores_of(self._by_rank(pooled.size), pooled)

    @cached_property
    def layout(self) -> Layout:  # type: ignore[override]
        """Scores that are short decimals are printed in full, and any others to three places."""
        smallest, places = self._definition.smallest, 3
        example = tuple(max(size, smallest) for size in self._example)
        with suppress(CritvalError):  # The function's error is reported at the sizes that are asked for.
            scores = self._by_rank(sum(example))
            places = 0 if all(terminating(score, 4) for score in scores) else 3
        printed = max(self._printed, smallest)
        return Layout(printed=printed, book=self._listed, example=example, example_alternative=TWO_SIDED, places=places)


class OwnScoreSum(_OwnScores, ScoreSum):
    extent = Extent(shipped=0, most=40, memory=lambda largest: 3e9 if largest > 16 else 0)
    _letter, _printed, _listed, _example = "N", 12, 10, (5, 7)

    def __init__(self, name: str, definition: Definition) -> None:
        super().__init__(name, definition)
        self.design, symbol = TwoSamples(smallest=definition.smallest), definition.symbol
        self.text = definition.text(
            "Rank the m values of the first sample and the n of the second together, from 1 to N = m + n. Each rank "
            f"has a score, and {symbol} is the sum of the first sample's scores.",
            premises=SAME_POPULATION,
            ties=_SHARED,
            limit=ANY_SCORES_LIMIT,
            large_sample=f"Unless a few scores outweigh the rest, {symbol} is nearly normal, with mean mā and variance "
            "mnΣ(a − ā)²/(N(N − 1)), where ā is the mean of the N scores a.",
        )


class OwnSignedSum(_OwnScores):
    design: Differences
    extent = Extent(shipped=0, most=200, memory=lambda largest: 3e9 if largest > 32 else 0)
    _letter, _printed, _listed, _example = "n", 30, 20, (10,)

    def __init__(self, name: str, definition: Definition) -> None:
        super().__init__(name, definition)
        self.design, symbol = Differences(smallest=definition.smallest), definition.symbol
        self.text = definition.text(
            "Take the n non-zero differences from the hypothesised median, or within pairs, and rank them by absolute "
            f"size. Each rank has a score, and {symbol} is the sum of the scores of the positive differences.",
            premises=SYMMETRIC_DIFFERENCES,
            ties=f"Drop the differences that are zero. {_SHARED}",
            limit="a minute's counting: any scores of up to 35 digits to n = 50, and small whole ones to 2,000",
            large_sample=f"Unless a few scores outweigh the rest, {symbol} is nearly normal. Its mean is half the sum "
            "of the n scores, and its variance a quarter of the sum of their squares.",
        )

    def _given(self, pooled: Pooled, zeros: int) -> Scores:
        """Zeros that are ranked keep the least ranks, whose scores are left out."""
        return scores_of(self._by_rank(pooled.size + zeros, zeros + 1), pooled)

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        differences, pooled, zeros = self.design.differences(data)
        scores, (codes,) = self._given(pooled, zeros), pooled.codes
        unit = scores.denominator or 1000
        whole = scores.values if scores.denominator else np.round(unit * scores.values)
        each = [Fraction(int(whole[code]), unit) for code in codes]
        caption, columns, values = self.design.laid_out(data, names)
        remaining = iter(each)
        columns.append(("score", (next(remaining) if value else "none" for value in values)))
        working = Working.of(f"{caption} Score their ranks by size, whatever their sign.", len(values), columns)
        if not scores.denominator:
            return working.then("Add the scores where d is positive, which are shown to three places.")
        positive = sorted(score for score, difference in zip(each, differences, strict=True) if difference > 0)
        return working.ending(added(f"Where d is positive: {self.text.symbol}", positive, sum(positive)))

    def observe(self, data: Observations) -> Observed:
        differences, pooled, zeros = self.design.differences(data)
        case = Case((len(differences),))
        if not len(differences):
            return Observed([0], case)
        self.design.check(self.name, case.sizes)
        positive = np.bincount(pooled.codes[0][differences > 0], minlength=len(pooled.counts))
        return self.summed(case, self._given(pooled, zeros), pooled, positive, pooled.size >= 4 * ENOUGH)


# ---- Any function of two samples' ranks. Its law is found by calling it on every arrangement

_MOST_ARRANGEMENTS, _MOST_RANKS = 6_000_000, 500
# A look-up's simulation: its draws, and the most observations in each.
_REPLICATIONS, _MOST_SIMULATED = 100_000, 10_000
# Rounded values keep this many places after the largest one's first figure.
_PLACES = 12
# Bytes for an arrangement, if each has a value of its own.
_VALUE_BYTES = 300
# The deals of so many of the highest ranks are listed once, and joined to each deal of the others.
_LISTED = 12
_MOST_SHOWN = 25

#: Ascending. A mid-rank that is not whole is a fraction.
Ranks = tuple[Exact, ...]


def _deals(ranks: Ranks, m: int) -> Iterator[tuple[Ranks, Ranks]]:
    for chosen in combinations(range(len(ranks)), m):
        rest = list(ranks)
        for place in reversed(chosen):
            del rest[place]
        yield tuple(ranks[place] for place in chosen), tuple(rest)


def _where(x: Ranks, y: Ranks) -> str:
    first, second = (", ".join(map(str, r[:_MOST_SHOWN])) + ", ..." * (len(r) > _MOST_SHOWN) for r in (x, y))
    return f"at sizes {len(x):,} and {len(y):,}, with the ranks ({first}) and ({second})"


class _Enumerated(CountedLaw):
    """The law of a function's values, given how often each occurs.

    Floats stand for simple fractions if all of them can. Otherwise the values are rounded, and those that differ
    only by rounding are tied.
    """

    def __init__(self, counts: Mapping[Number, int]) -> None:
        values: list[Any] = list(counts)
        exact = simple_fractions(values) if float in set(map(type, values)) else values
        if exact is not None and (common := common_denominator(exact)):
            keys, scale = [int(value * common) for value in exact], Scale(denominator=common)
        else:
            unit = Fraction(10) ** (math.floor(math.log10(max(map(abs, values)))) - _PLACES)
            keys = np.rint(np.array(values, float) / float(unit)).astype(np.int64).tolist()
            scale, self.error_bound = Scale(0, *unit.as_integer_ratio()), float(unit)
        merged: Counter[int] = Counter()
        for key, count in zip(keys, counts.values(), strict=True):
            merged[key] += count
        ascending = sorted(merged)
        super().__init__(ascending, [merged[key] for key in ascending], scale)
        self._values, self._keys_of_values = values, keys

    def as_counted(self, value: Number) -> Number:
        if value not in self._values:
            raise CritvalError("the function gave two different values for the same ranks")
        return self.scale.value(self._keys_of_values[self._values.index(value)])


@lru_cache(maxsize=2)
def _counted(statistic: OwnFunction, ranks: Ranks, m: int) -> DiscreteLaw:
    value, low, high = statistic.definition.value, ranks[:-_LISTED], ranks[-_LISTED:]
    counts: Counter[Number] = Counter()
    with doing("trying every arrangement", math.comb(len(ranks), m)) as trying:
        for taken in range(max(0, m - len(low)), min(m, len(high)) + 1):
            ends = list(_deals(high, taken))
            for x, y in _deals(low, m - taken):
                counts.update([value(x + more, y + rest, _where) for more, rest in ends])
                trying.advance(len(ends))
    law = _Enumerated(counts)
    return of_rounded_values(law, law.error_bound, tolerance=1) if law.error_bound else law


def _untied(case: Case) -> Ranks:
    return tuple(range(1, sum(case.sizes) + 1))


class OwnFunction(Statistic):
    design: TwoSamples
    bounded = True
    integer = False
    past_limit = "simulated"
    extent = Extent(shipped=0, most=12, splittable=False)

    def __init__(self, name: str, definition: Definition) -> None:
        self.name, self.definition, self.tails = name, definition, TAILS[definition.tails]
        self.design = TwoSamples(smallest=definition.smallest)
        self.text = definition.text(
            "Rank the m values of the first sample and the n of the second together, from 1 to m + n. "
            f"{definition.symbol} is a function of the two samples' ranks.",
            premises=SAME_POPULATION,
            ties=MID_RANKS,
            limit=f"{_MOST_ARRANGEMENTS:,} arrangements, as at 12 × 13, of at most {_MOST_RANKS} observations",
            large_sample="",
        )

    @cached_property
    def layout(self) -> Layout:  # type: ignore[override]
        """Values that are whole are printed so, and any others to three places."""
        smallest, places = self.definition.smallest, 3
        example = max(5, smallest), max(6, smallest)
        with suppress(CritvalError):  # The function's error is reported at the sizes that are asked for.
            if smallest <= 6 and self.law(Case(example)).scale.denominator == 1:
                places = 0
        return Layout(printed=max(8, smallest), book=10, example=example, example_alternative=TWO_SIDED, places=places)

    def within_limit(self, case: Case) -> bool:
        return sum(case.sizes) <= _MOST_RANKS and math.comb(sum(case.sizes), case.sizes[0]) <= _MOST_ARRANGEMENTS

    def _null(self, sizes: tuple[int, ...], ranks: Callable[[], Ranks]) -> Null:
        def route(budget: float) -> Route:
            arrangements = math.comb(sum(sizes), sizes[0])
            cost = arrangements * (tuning.OWN_ARRANGEMENT + sum(sizes) * tuning.OWN_RANK)
            return Route("enumeration", cost, arrangements * _VALUE_BYTES, lambda: _counted(self, ranks(), sizes[0]))

        return Null(route=route, support=(-math.inf, math.inf), sampler=lambda: self._sampler(ranks(), sizes[0]))

    def null(self, case: Case) -> Null:
        def moments() -> tuple[Fraction, ...]:
            law = checked_law(self, case)
            assert isinstance(law, DiscreteLaw)
            mean, variance = laws.enumerated.mean_and_variance(*law.counts())
            return law.scale.value(mean), variance * law.scale.spacing**2

        def simulated(continuity: bool) -> Law:
            """No large-sample curve is known, so this is a simulation, and says so."""
            if sum(case.sizes) > _MOST_SIMULATED:
                raise LimitError(f"the limit for simulating {self.name} is {_MOST_SIMULATED:,} observations")
            draws = self._sampler(_untied(case), case.sizes[0]).run(_REPLICATIONS, [0])
            return laws.simulated.SimulatedLaw(draws, discrete=True).around(draws[0])

        return self._null(case.sizes, partial(_untied, case))._replace(moments=moments, approximation=simulated)

    def _sampler(self, ranks: Ranks, m: int) -> Sampler:
        pooled, is_first = np.array(ranks, object), np.arange(len(ranks)) < m

        def draw(rng: np.random.Generator, count: int) -> Any:
            rows = rng.permuted(np.broadcast_to(is_first, (count, len(ranks))), axis=1)
            return np.array([self.definition.value(tuple(pooled[r]), tuple(pooled[~r]), _where) for r in rows], float)

        return laws.simulated.Sampler(draw, 5000 + 50 * len(ranks))

    def sweep(self, grid: Grid, regions: Sequence[Region], tick: Tick) -> GridCuts:
        """On one thread, since the function holds Python's lock."""
        cut = Cuts.cutter(regions, tick)
        return GridCuts.of([cut(checked_law(self, case)) for case in grid.cases()])

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        return self.design.ranking(data, names).table()

    def observe(self, data: Observations) -> Observed:
        def no_curve(continuity: bool) -> Law:
            raise CritvalError(f'{self.name} has no large-sample approximation; use method="simulated"')

        pooled = self.design.pooled(data)
        case = Case(pooled.sizes)
        distinct = np.array([Fraction(r, 2) if r % 2 else r // 2 for r in pooled.doubled.tolist()], object)
        x, y, ranks = (tuple(distinct.repeat(times)) for times in (*pooled.tallies, pooled.counts))
        null = self._null(case.sizes, lambda: ranks)._replace(approximation=no_curve)
        return Observed([self.definition.value(x, y, _where)], case, self.limited(case, null))
