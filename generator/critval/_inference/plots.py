"""Pictures of a null distribution with its rejection region, and of empirical distribution functions."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from .._common import files
from .._common.inputs import GREATER, LESS, Number, choice
from .._errors import CritvalError
from .._laws.base import HIGH, LOW, DiscreteLaw, Law
from .._samples.distributions import hypothesised
from .._samples.observations import Observations
from .evidence import Conclusion, summary
from .question import question_of, value_text
from .rule import Rule, bounds_of

# They differ in lightness too, so they hold in grey.
_ACCEPT, _REJECT, _INK, _GAP = "#b8c4d0", "#b3261e", "#1a1a1a", "#0b6fc2"
_MOST_BARS, _BINS = 160, 100
_UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Picture:
    """Made before the work is done, so that a wrong file name or a missing matplotlib is found at once."""

    def __init__(self, path: str | None = None) -> None:
        """Without a file to write, the figure is pyplot's."""
        self._path = None if path is None else Path(path)
        self._format = self._path and choice(
            self._path.suffix[1:], "the ending of the plot's file name", list(_UNDATED)
        )
        try:
            from matplotlib.figure import Figure
        except ImportError:
            raise CritvalError("a plot needs matplotlib: pip install matplotlib") from None
        self._new_figure = Figure if path else import_module("matplotlib.pyplot").figure

    @cached_property
    def _figure(self) -> Any:
        return self._new_figure(figsize=(8, 4.6), layout="constrained")

    def test(
        self,
        result: Conclusion,
        judged: Sequence[tuple[Number, Law, Rule]],
        data: Observations,
        names: Sequence[str],
    ) -> Any:
        """The picture that suits a test on data. Gives its first axes."""
        if not judged:
            raise CritvalError("a plot draws a rejection region, and a table of counts has only a p-value")
        if result.name in ("ks-one-sample", "ks-two-sample"):
            data, given = replace(data, name="a plot"), data.options
            numbers = data.to_digits()
            data.need_finite(numbers)
            values = [sample.floats for sample in numbers]
            values[0] = values[0] - float(data.shift)
            cdf = None if given.distribution is None else hypothesised(given.distribution, given.args).cdf
            self._distribution_functions(judged[0][2], names, values, cdf, result)
        else:
            self.laws(judged, result)
        return self._figure.axes[0]

    def _save(self, axes: Sequence[Any], rules: Sequence[Rule], result: Conclusion | None) -> None:
        if result:
            self._figure.suptitle(summary(result), fontsize=12, fontweight="bold")
        for each, rule in zip(axes, rules, strict=True):
            each.set_title(f"{question_of(rule).heading(rule.alpha)}\n{rule}", fontsize=10, loc="left")
            each.spines[["top", "right"]].set_visible(False)
            each.legend(frameon=False, fontsize=9)
        if self._path and self._format:
            content = io.BytesIO()
            self._figure.savefig(content, format=self._format, dpi=150, metadata=_UNDATED[self._format])
            files.replace(self._path, content.getvalue())

    def laws(self, panels: Sequence[tuple[Number | None, Law, Rule]], result: Conclusion | None = None) -> None:
        """Each observed value, if there is one, with its law and its rule."""
        self._figure.set_figheight(1 + 3.6 * len(panels))
        axes = self._figure.subplots(len(panels), squeeze=False)[:, 0]
        for each, (observed, law, rule) in zip(axes, panels, strict=True):
            _draw_law(each, rule, law)
            if observed is not None and -1e300 < observed < 1e300:
                each.axvline(float(observed), color=_INK, linestyle="--", label=f"observed, {value_text(observed)}")
            each.set_xlabel(question_of(rule).symbol)
        self._save(list(axes), [rule for _, _, rule in panels], result)

    def _distribution_functions(
        self, rule: Rule, names: Sequence[str], samples: Sequence[Any], cdf: Callable[[Any], Any] | None,
        result: Conclusion,
    ) -> None:  # fmt: skip
        """The test rejects where the other curve reaches the edge of the band around the first sample's."""
        axes = self._figure.subplots()
        low, high = min(map(np.min, samples)), max(map(np.max, samples))
        ends = low - 0.08 * (high - low or 1), high + 0.08 * (high - low or 1)
        for index, (name, sample) in enumerate(zip(names, samples, strict=True)):
            values, counts = np.unique(sample, return_counts=True)
            keep = np.unique(np.linspace(0, len(values) - 1, 4000).astype(int))
            x, y = np.r_[ends[0], values[keep], ends[1]], np.r_[0, np.cumsum(counts)[keep] / len(sample), 1]
            # Between dollar signs matplotlib would read mathematics, and it hides a label that begins with _.
            axes.step(x, y, where="post", color=(_INK, _REJECT)[index], label=" " + name.replace("$", r"\$"))
            if not index and HIGH in bounds_of(rule):
                alternative, width = rule.alternative, float(bounds_of(rule)[HIGH])
                below, above = (1 if alternative == side else width for side in (LESS, GREATER))
                band = (y - below).clip(0, 1), (y + above).clip(0, 1)
                axes.fill_between(
                    x, *band, step="post", color=_ACCEPT, alpha=0.6, linewidth=0, label=" band: no rejection inside"
                )
        if cdf:
            grid = np.linspace(*ends, 400)
            axes.plot(grid, cdf(grid), color=_REJECT, label=" hypothesised")
        at, heights = widest_gap(samples, cdf, rule.alternative)
        label = f" {question_of(rule).symbol} = {value_text(result.statistic)}, the widest gap"
        axes.plot([at, at], heights, color=_GAP, linewidth=3, marker="_", markersize=12, label=label)
        axes.set(xlabel="value", ylabel="share at or below", xlim=ends)
        self._save([axes], [rule], result)


def widest_gap(samples: Sequence[Any], cdf: Callable[[Any], Any] | None, alternative: str) -> tuple[float, list[float]]:
    """Where the two distribution functions are furthest apart in the direction tested, and their heights there."""
    values = np.unique(np.concatenate(samples))
    points = np.r_[values, np.nextafter(values, -np.inf)]  # The gap may be widest just before a step.
    curves: list[Any] = [np.sort(sample).searchsorted(points, "right") / len(sample) for sample in samples]
    first, second = curves[0], cdf(points) if cdf else curves[1]
    at = np.argmax({GREATER: first - second, LESS: second - first}.get(alternative, np.abs(first - second)))
    return float(points[at]), [float(first[at]), float(second[at])]


def _extent(rule: Rule, law: Law) -> tuple[Fraction, Fraction]:
    """Nearly all of the law, and both bounds."""
    ends = [Fraction(bound) for bound in bounds_of(rule).values()]
    for share in Fraction(999, 1000), Fraction(1, 2), Fraction(1, 50), Fraction(1, 1000):
        cut = law.cuts(HIGH, [share])[0]
        ends += [Fraction(end) / law.scale.denominator for end in (cut.bound, cut.accepted) if end is not None]
        if cut.bound is None and isinstance(law, DiscreteLaw):
            ends.append(law.scale.value(law.highest))
    low, high = min(ends, default=Fraction(0)), max(ends, default=Fraction(1))
    margin = (high - low or Fraction(1)) / 20
    return low - margin, high + margin


def _attainable(law: DiscreteLaw, low: Fraction, high: Fraction) -> list[Fraction]:
    """The values in the range, as far as they are few enough to draw one by one."""
    key, values = max(law.lowest, math.ceil(law.scale.key(low))), list[Fraction]()
    while key <= min(law.highest, math.floor(law.scale.key(high))) and len(values) <= _MOST_BARS:
        key = law.attainable(HIGH, key)
        values.append(law.scale.value(key))
        key += 1
    return values


def _draw_law(axes: Any, rule: Rule, law: Law) -> None:
    low, high = _extent(rule, law)
    values = _attainable(law, low, high) if isinstance(law, DiscreteLaw) else []
    separate = 0 < len(values) <= _MOST_BARS
    if separate:
        edges = [*values, values[-1] + law.scale.spacing]
    else:
        step, start = (high - low) / _BINS, low
        if values:  # Each bin takes equally many of the lattice's points, or the outline would be ragged.
            step, start = math.ceil(step / law.scale.spacing) * law.scale.spacing, values[0]
        bounds = [
            Fraction(bound) + (law.scale.spacing if side == LOW and values else 0)
            for side, bound in bounds_of(rule).items()
        ]
        edges = sorted({*(start + k * step for k in range(math.ceil((high - start) / step) + 1)), *bounds})
    masses = -np.diff([float(law.tail(HIGH, edge)) for edge in edges])
    at, widths = np.array(edges[:-1], float), np.diff(np.array(edges, float))
    middles = (
        values if separate else [(a + b) / 2 - (law.scale.spacing / 2 if values else 0) for a, b in pairwise(edges)]
    )
    rejected = np.array([rule.rejects(value) for value in middles])
    for part, colour, label in (~rejected, _ACCEPT, "do not reject"), (rejected, _REJECT, "reject"):
        if separate and part.any():
            axes.vlines(
                at[part], 0, masses[part], color=colour, linewidth=max(1.5, min(14, 300 / len(values))), label=label
            )
        elif part.any():
            axes.bar(
                at[part], (masses / widths)[part], widths[part], align="edge", color=colour, linewidth=0, label=label
            )
    axes.set_ylabel(("probability" if separate else "probability density") + " under the null hypothesis")
    axes.set_ylim(bottom=0)
