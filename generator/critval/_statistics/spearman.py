"""Spearman's rank correlation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from .. import _laws as laws
from .._common.inputs import TWO_SIDED, Number
from .._designs.pairs import Pairs
from .._designs.working import Working, added, figure, half, outcome, tie_sum
from .._laws import tuning
from .._laws.base import HIGH, Law, Scale
from .._laws.null import Null
from .._laws.route import Route
from .._laws.spearman_counts import LARGEST, counts, extreme_tail, largest_key
from .._laws.transforms import Root, stretched
from .._samples.observations import Observations
from . import findings
from .base import Case, Observed, Statistic
from .findings import Finding, standardised
from .records import ASSOCIATION, INDEPENDENCE, MID_RANKS, BookPart, Extent, Form, Layout, Mirror, Text
from .tails import TREND

if TYPE_CHECKING:
    from .._samples.rows import Rows
    from .families.by_rows import ObservedRows

_TABULATED = 100
_ORDERS = range(0, 21, 2)
# With fewer observations than this, the series is no better than the normal curve.
_SERIES_FROM = 20
# Tied ranks are near enough to the beta curve when each variable has this many observations outside its largest tie.
_ENOUGH = 200


def _lattice(n: int) -> Scale:
    """The law is symmetric, so the key may be read as Σd²/2 counted from either end."""
    return Scale(-largest_key(n), 2, largest_key(n))


@lru_cache(maxsize=4)
def _exact_moments(n: int) -> dict[int, Fraction]:
    power_sum = laws.moment_series.rank_power_sums(n)
    sums = laws.moment_series.pairing_moments(n, power_sum, _ORDERS)
    return {order: moment / power_sum(2) ** order for moment, order in zip(sums, _ORDERS, strict=True)}


def _series(n: int, continuity: bool) -> Law:
    return laws.moment_series.MomentSeries(
        _exact_moments(n), _lattice(n), continuity, lambda r: extreme_tail(n, math.floor((1 - r) * largest_key(n)))
    )


def _counted(n: int) -> Law:
    attained = {key: count for key, count in enumerate(counts(n)) if count}
    return laws.enumerated.CountedLaw(list(attained), list(attained.values()), _lattice(n))


class Spearman(Statistic):
    name = "spearman"
    design: Pairs = Pairs()
    tails = TREND
    integer = False

    text = Text(
        title="Spearman's rank correlation",
        aliases=("spearman-rho", "spearmans-rho", "rho", "spearmanr"),
        symbol="rₛ",
        summary="rₛ = 1 − 6Σd²/(n³ − n)",
        definition=(
            "Rank the n values of x, and those of y. With d the difference between the two ranks of an observation, "
            "rₛ = 1 − 6Σd²/(n³ − n). With ties it is the ordinary correlation of the mid-ranks."
        ),
        notation=(
            "Rank the n values of x, and those of y, and let dᵢ be the difference between the two ranks of "
            "observation i."
        ),
        formulas=("r_s = 1 - (6 sum d_i^2)/(n^3 - n)",),
        known_as=("Rho, Spearman's",),
        part=BookPart.ASSOCIATION,
        place=1,
        premises=INDEPENDENCE,
        ties=(
            f"{MID_RANKS} Take the ordinary correlation of those ranks as rₛ, since the formula with Σd² then fails. "
            "The variance for large samples needs no correction."
        ),
        remark=(
            "At n = 6 and two-tailed α = .05 most books print .886. The .8857 here, or .885 to three places, is no "
            "misprint. The critical value is exactly 31/35 = .885714…, and a sample with that rₛ rejects, although it "
            "falls short of .886. So these entries are rounded down."
        ),
        source="Spearman (1904); Glynn (2010) for the counting",
        use="Do two variables tend to rise together, judged by their ranks?",
        hypotheses=ASSOCIATION,
        limit=f"exact to n = {LARGEST}, and approximate to {_TABULATED}",
        large_sample="rₛ is nearly normal, with mean 0 and variance 1/(n − 1).",
        approximated=(
            f"Past n = {LARGEST} the entries are approximate, from a series on the first 20 exact moments. Tried at "
            "the three largest exact sizes, the series gives every tabulated critical value correctly. Its relative "
            "error there is at most 0.002%, in any tail of .0005 or more."
        ),
    )
    extent = Extent(shipped=_TABULATED, most=_TABULATED, exact_to=LARGEST)
    layout = Layout(
        printed=_TABULATED,
        book=_TABULATED,
        example=(12,),
        example_alternative=TWO_SIDED,
        places=3,
        mirror=Mirror(HIGH, "the negative of the upper"),
        form=Form(
            "Σd²",
            lambda sizes: (largest_key(sizes[0]), -largest_key(sizes[0])),
            "Σd² falls as rₛ rises, and its upper bound is (n³ − n)/3 minus the lower",
        ),
    )

    def within_limit(self, case: Case) -> bool:
        return case.sizes[0] <= _TABULATED

    def null(self, case: Case) -> Null:
        (n,) = case.sizes
        series = partial(_series, n) if n >= _SERIES_FROM else None
        return Null(
            route=lambda _: Route("kept counts", largest_key(n) * tuning.KEPT_COUNT, 0, partial(_counted, n)),
            support=(-1, 1),
            lattice=_lattice(n),
            moments=lambda: (Fraction(0), Fraction(1, n - 1)),
            approximation=series,
            series=series,
            large=True,
        )

    def finding(self, data: Observations, value: Number, case: Case) -> Finding:
        if data.degenerate:
            return Finding()
        return findings.of_correlation("Spearman's rho", value, standardised(value, 0, Fraction(1, case.sizes[0] - 1)))

    def working(self, data: Observations, names: Sequence[str]) -> Working:
        x, y = self.design.ranked(data)
        n, gaps = x.size, (x.doubled[x.codes[0]] - y.doubled[y.codes[0]]).tolist()
        total = Fraction(sum(gap**2 for gap in gaps), 4)
        working = self.design.laid_out(data, names, ("d", map(half, gaps)), ("d²", (half(gap) ** 2 for gap in gaps)))
        working = working.then(added("Σd²", (half(gap) ** 2 for gap in gaps), total))
        if not (x.tied or y.tied):
            value = outcome(1 - 6 * total / (n**3 - n))
            return working.ending(f"rₛ = 1 − 6Σd²/(n³ − n) = 1 − 6 × {figure(total)}/({n}³ − {n}) {value}")
        spreads = []
        for symbol, name, variable in zip("AB", self.design.named(names), (x, y), strict=True):
            ties, line = tie_sum(variable.counts)
            spreads.append(Fraction(n**3 - n - ties, 12))
            spread = f"{symbol} = (n³ − n − Σ(t³ − t))/12 = ({n}³ − {n} − {ties})/12 {outcome(spreads[-1])}"
            working = working.then(*([line] if ties else []), f"For {name}, {spread}")
        a, b = map(figure, spreads)
        value = outcome(float(sum(spreads) - total) / (2 * math.sqrt(math.prod(spreads))))
        return working.ending(f"rₛ = (A + B − Σd²)/(2√(AB)) = ({a} + {b} − {figure(total)})/(2 × √({a} × {b})) {value}")

    def observe(self, data: Observations) -> Observed:
        x, y = self.design.ranked(data)
        case = Case(x.sizes)
        a, b = (variable.doubled[variable.codes[0]] - x.size - 1 for variable in (x, y))
        squares = [int(4 * variable.power_sums()[0]) for variable in (x, y)]
        if not all(squares):
            return Observed([0], case)
        products = int(a.astype(object) @ b.astype(object))
        pairings, root = laws.pairings.Pairings(a, b), Root(Fraction(1, squares[0] * squares[1]))
        if not (x.tied or y.tied):
            null = self.limited(case)._replace(sampler=lambda: pairings.sampler().then(lambda sums: sums / squares[0]))
            return Observed([Fraction(products, squares[0])], case, null)

        def beta(continuity: bool) -> Law:
            """The curve of the usual t test, which has the exact variance."""
            unit = Root(Fraction(squares[0] * squares[1])).value
            return laws.approximate.Approximation(laws.approximate.correlation(x.size - 2), 0, unit, null.support)

        null = pairings.null()._replace(approximation=beta, large=min(x.effective_size, y.effective_size) >= _ENOUGH)
        return Observed([root.times(products)], case, stretched(null, root))

    def observe_rows(self, rows: Rows) -> ObservedRows:
        from .families.by_rows import rank_correlations

        return rank_correlations(rows)


STATISTIC = Spearman()
