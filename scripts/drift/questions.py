"""A wide seeded grid of questions, put through the public interface alone, so that any release can answer them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import critval

Questions = Iterator[tuple[str, Callable[[], Any]]]

_ALTERNATIVES = ("two-sided", "less", "greater")
_TWO = [(1, 4), (3, 3), (7, 8), (12, 5), (19, 24), (43, 32)]
_PAST_LIMIT = [(1500, 1400)]
_SIMULATED = [(6,), (2500,)]
_LARGE = [(130, 150), (3, 900), (2500, 3000)]
_ONE = [(1,), (6,), (17,), (37,), (120,), (2500,)]
_GROUPS = [(4, 6), (3, 3, 3), (3, 4, 6), (9, 9, 9), (3, 3, 3, 3), (48, 48, 48), (8, 8, 8, 8, 8)]
_BLOCKS = [(2, 9), (3, 5), (4, 12), (6, 4), (3, 250), (9, 30)]
#: Each statistic's sizes.
_SIZES: dict[str, list[Any]] = {
    **dict.fromkeys(("runs", "mann-whitney", "rank-sum", "ks-two-sample", "median", "mathisen-median"), _TWO + _LARGE),
    **dict.fromkeys(("lehmann", "dixon", "ansari-bradley", "mood", "cramer-von-mises"), _TWO + _PAST_LIMIT),
    **dict.fromkeys(("hunt-variance", "siegel-tukey"), _TWO[:5] + _PAST_LIMIT),
    **dict.fromkeys(("van-der-waerden", "linear-rank", "pitman", "hunt-integer"), _TWO[:4] + _PAST_LIMIT),
    **dict.fromkeys(("sign", "signed-rank", "binomial", "mcnemar", "kendall", "spearman", "runs-up-down"), _ONE),
    **dict.fromkeys(("ks-one-sample", "chi-square"), _ONE),
    **dict.fromkeys(("lilliefors", "lilliefors-exponential"), _SIMULATED),
    **dict.fromkeys(("anderson-darling", "anderson-darling-normal"), _SIMULATED),
    **dict.fromkeys(("kruskal-wallis", "jonckheere", "kruskal-range"), _GROUPS),
    **dict.fromkeys(("friedman", "page", "friedman-range", "cochran-q"), _BLOCKS),
    "von-neumann": [(5,), (11,), (37,), (2500,)],
    "mathisen-quartiles": [(3, 4), (7, 8), (43, 32), (903, 800)],
    "fisher": [(4, 5, 3), (12, 9, 10), (300, 200, 150), (10**5, 10**5, 30_000)],
}
_OTHER_TABLES = (
    "quantile-interval", "ks-sample-size", "tolerance-sample-size", "normal-points", "t-points", "chi-square-points",
    "range-points",
)  # fmt: skip
_PARAMETERS: dict[str, list[dict[str, Any]]] = {
    "binomial": [{}, {"p": "0.3"}],
    "median": [{}, {"q": 0.25}],
    "chi-square": [{"cells": 4}],
    "linear-rank": [{"scores": "savage"}, {"scores": "klotz"}],
    "kruskal-wallis": [{}, {"form": "S"}],
}
_OWN = {
    "squares": {"scores": lambda r, size: r * r},
    "logs": {"scores": lambda r, size: math.log(r)},
    "signed": {"signed_scores": lambda r, n: r * r},
    "gap": {"statistic": lambda x, y: max(x) - min(y)},
    "root": {"statistic": lambda x, y: math.sqrt(sum(x))},
}


def _generator(*about: Any) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(repr(about).encode()))


def _cases() -> Iterator[tuple[str, Any, Any, dict[str, Any]]]:
    """A label, a name, sizes and parameters."""
    for name, all_sizes in _SIZES.items():
        for sizes, parameters in product(all_sizes, _PARAMETERS.get(name, [{}])):
            yield f"{name} {sizes} {parameters}", name, sizes, parameters
    for title, definition in _OWN.items():
        own = critval.define(title, **definition)  # type: ignore[arg-type]
        for sizes in [(5,), (12,)] if title == "signed" else [(3, 4), (6, 5)]:
            yield f"{title} {sizes}", own, sizes, {}


def _pvalues(name: Any, sizes: Any, side: str, method: str, parameters: dict[str, Any]) -> tuple[Any, ...]:
    """At a rule's bounds: exactly, as floats, rounded, and a little off."""
    rule = critval.critical(name, sizes, 0.2, side, method=method, **parameters)
    found: list[Any] = []
    for bound in (bound for bound in (rule.lower, rule.upper) if bound is not None):
        for value in bound, float(bound), f"{float(bound):.3f}", Fraction(bound) * Fraction(101, 100):
            try:
                found += [critval.pvalue(name, sizes, value, side, method=method, **parameters), rule.rejects(value)]
            except critval.CritvalError as error:
                found.append(error)
    return tuple(found)


def _distribution(name: Any, sizes: Any, side: str, parameters: dict[str, Any]) -> tuple[Any, ...]:
    law = critval.null(name, sizes, side, **parameters)
    shares = [1e-4, 0.025, 0.3, 0.5, 0.9]
    values = np.concatenate([law.ppf(shares), law.isf(shares)])
    between = values[1:4] + 0.01
    tails = (method(x) for method in (law.pmf, law.cdf, law.sf) for x in (values, between, float(values[1])))
    return repr(law), law.method, values, *tails, law.pvalue(values), law.rvs(3, random_state=1)


def lookups() -> Questions:
    for label, name, sizes, parameters in _cases():
        if name == "kruskal-range" and min(sizes) > 40:  # Each would take a minute.
            continue
        yield f"moments {label}", partial(critval.moments, name, sizes, **parameters)
        is_slow = name == "kruskal-wallis" and min(sizes) > 40
        for side, method in product(_ALTERNATIVES, ("exact", "approximate")):
            for alpha in ["0.05"] if is_slow else ["0.05", "0.037", "0.0001"]:
                ask = partial(critval.critical, name, sizes, alpha, side, method=method, **parameters)
                yield f"critical {label} {alpha} {side} {method}", ask
            yield f"pvalue {label} {side} {method}", partial(_pvalues, name, sizes, side, method, parameters)
        for side in () if is_slow else ("two-sided", "greater"):
            yield f"null {label} {side}", partial(_distribution, name, sizes, side, parameters)


def _values(rng: np.random.Generator, size: Any, ties: str, shift: float) -> Any:
    values = rng.normal(shift, 1, size)
    if ties == "zeros":
        return np.where(values > 1.5, np.round(values, 1), 0)
    return {"none": values, "few": np.round(values, 1), "scale": np.clip(np.round(values), -2, 2)}[ties]


def _data(name: Any, sizes: Any, ties: str, shift: float, rows: tuple[int, ...] = ()) -> tuple[Any, dict[str, Any]]:
    """Samples and their options. With `rows`, so many data sets at once."""
    draw = partial(_values, _generator(str(name), sizes, ties, shift))
    options: dict[str, Any] = {}
    if name in ("friedman", "page", "friedman-range", "cochran-q"):
        samples = [draw((*rows, sizes[1]), ties, shift * j / 2) for j in range(sizes[0])]
    elif name in ("spearman", "kendall", "mcnemar"):
        samples = [draw((*rows, *sizes), ties, 0), draw((*rows, *sizes), ties, 0)]
        samples[1] = samples[1] + samples[0] * (shift > 1)
    else:
        samples = [draw((*rows, size), ties, shift * (j == 0)) for j, size in enumerate(sizes)]
    if name in ("binomial", "mcnemar", "cochran-q", "fisher"):
        samples = [(sample > 0.3).astype(int) for sample in samples[: 2 if name == "fisher" else None]]
    elif name == "chi-square":
        samples = [np.clip(np.round(samples[0]), -1, 2)]
    elif name == "lilliefors-exponential":
        samples = [np.abs(samples[0])]
    elif name in ("ks-one-sample", "anderson-darling"):
        options["distribution"] = "norm"
    return samples, options


def _table_tests() -> Questions:
    for shape, total, name in product([(2, 3), (3, 3), (4, 5)], [12, 70, 5000], ["fisher", "chi-square"]):
        table = 1 + _generator(shape, total).poisson(total / math.prod(shape), shape)
        for method in "auto", "approximate", "simulated":
            ask = partial(critval.run_test, name, *table, counts=True, method=method, replications=2000)
            yield f"table {name} {shape} {total} {method}", ask
    for size, method in product([12, 90, 3000], ["auto", "exact", "approximate", "simulated"]):
        rng = _generator(size)
        test = partial(critval.run_test, method=method, replications=2000)
        counts = rng.multinomial(size, [0.5, 0.2, 0.2, 0.1])
        yield f"ratio {size} {method}", partial(test, "chi-square", counts, counts=True, probabilities="9:3:3:1")
        counts = rng.poisson(2, size)
        yield f"poisson {size} {method}", partial(test, "ks-one-sample", counts, distribution="poisson", args=[2])
        yield f"medians {size} {method}", partial(test, "median", *rng.integers(0, 9, (3, size)))
        yield f"pratt {size} {method}", partial(test, "signed-rank", rng.integers(-2, 5, size), zeros="pratt")
        cells = rng.poisson(size / 4, (2, 2))
        yield f"likelihood {size} {method}", partial(test, "fisher", *cells, counts=True, two_sided="likelihood")


def tests() -> Questions:
    for (label, name, sizes, parameters), ties in product(_cases(), ("none", "few", "scale", "zeros")):
        is_small = sum(sizes) <= 30
        for shift, method in product([0.5, 3], ("auto", "exact", "approximate", "simulated")):
            if (method == "exact" and not is_small) or (shift > 1 and ties in ("few", "zeros")):
                continue
            samples, options = _data(name, sizes, ties, shift)
            options |= parameters | {"method": method, "replications": None if is_small else 2000}
            if method == "simulated":
                options |= {"replications": 1000, "seed": 7}
            for side in _ALTERNATIVES if is_small else ("two-sided",):
                ask = partial(critval.run_test, name, *samples, alternative=side, **options)
                yield f"{label} {ties} {shift} {method} {side}", ask
    yield from _table_tests()


def batches() -> Questions:
    for (label, name, sizes, parameters), ties in product(_cases(), ("none", "scale")):
        if not 10 <= sum(sizes) <= 45 and sizes != (130, 150):
            continue
        for method, adjust in ("auto", None), ("auto", "holm"), ("approximate", "bh"), ("simulated", "bonferroni"):
            samples, options = _data(name, sizes, ties, 1.2, rows=(5,))
            ask = partial(critval.run_tests, name, *samples, method=method, adjust=adjust, replications=1000)
            yield f"rows {label} {ties} {method} {adjust}", partial(ask, **options, **parameters)
    for name in "kruskal-wallis", "jonckheere", "friedman", "page", "cochran-q":
        follow_ups = [None, "dunn", "range", "steel-dwass", "sign"]
        for sizes, ties, test in product(_SIZES[name][1:5], ("none", "scale"), follow_ups):
            samples, _ = _data(name, sizes, ties, 2)
            for method, control in ("auto", None), ("approximate", 1), ("simulated", None):
                ask = partial(critval.pairwise, name, *samples, test=test, method=method, control=control)
                yield f"pairs {name} {sizes} {ties} {test} {method}", partial(ask, replications=1000)
    for kind, size, side in product(("median", "walsh", "shift", "median-shift", "ks-band"), (4, 31), _ALTERNATIVES):
        samples, _ = _data("mann-whitney", (size, size + 2)[: 1 + ("shift" in kind)], "few", 1)
        yield f"interval {kind} {size} {side}", partial(critval.interval, kind, *samples, alternative=side)
    for name in "sign", "signed-rank", "mann-whitney":
        yield f"plan {name}", partial(critval.plan_study, name, power=0.8, shift=0.8, replications=2000)
    yield "power", partial(critval.power, (10, 12), 1, replications=2000)
    yield "sample sizes", lambda: (critval.quantile_ranks(50, 0.3), critval.ks_sample_size(0.1))


def _printed(name: str, **choices: Any) -> tuple[str, ...]:
    """Three formats, and the model that a PDF is set from."""
    table = critval.printable(name, **choices)
    texts = (str(table.render(format)).replace(critval.__version__, "") for format in ("text", "html", "csv"))
    return (*texts, repr(vars(table)["_sections"]))


def tables() -> Questions:
    for name in *_SIZES, *_OTHER_TABLES:
        cases: dict[str, Any] = {"largest": {"max_size": 7}, "cases": {"cases": _SIZES.get(name, [9, 30])[:2]}}
        for (label, sizes), probabilities in product(cases.items(), (False, True)):
            for side in None, ["greater"]:
                choices = sizes | {"probabilities": probabilities, "alternatives": side}
                yield f"table {name} {label} {probabilities} {side}", partial(critval.compute_table, name, **choices)
                yield f"print {name} {label} {probabilities} {side}", partial(_printed, name, **choices)
        yield f"print {name}", partial(_printed, name)
        yield f"print {name} attained", partial(_printed, name, max_size=12, alphas=[0.05, 0.03], attained=True)
        yield f"print {name} probabilities", partial(_printed, name, probabilities=True)


SECTIONS: dict[str, Callable[[], Questions]] = {each.__name__: each for each in (lookups, tests, batches, tables)}
