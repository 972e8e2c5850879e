"""The sum of any scores of the first sample's ranks."""

from __future__ import annotations

from typing import Any

from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._designs.independent import TwoSamples
from .._samples.pooled import Pooled
from .base import Parameter
from .families import scores as named
from .families.scores import Scores, ScoreSum
from .records import SAME_POPULATION, Extent, Layout, Text

_SCORES = (
    "Van der Waerden's score of rank r is the point of the standard normal distribution that has r/(N + 1) below it, "
    "and Klotz's is the square of that. Savage's is 1/N + 1/(N − 1) + …, to r terms. Siegel and Tukey give 1 to the "
    "lowest value, 2 and 3 to the two highest, 4 and 5 to the next two lowest, and so on inwards."
)


class LinearRank(ScoreSum):
    name = "linear-rank"
    design = TwoSamples()
    parameter = Parameter(
        "scores",
        named.read_scores,
        None,
        (),
        f"a score for each rank, or one of {', '.join(named.NAMED)}",
        offered=tuple(named.NAMED),
        in_book="savage",
    )
    bounded = True
    integer = False

    text = Text(
        title="Linear rank test",
        aliases=("linear", "scores"),
        symbol="L",
        summary="Σa(r)",
        definition=(
            "With r the pooled ranks of the first sample's m values, N = m + n and a score a(r) for each rank, "
            f"L = Σa(r). {_SCORES}"
        ),
        notation=(
            "Rank the m values of the first sample and the n of the second together, from 1 to N = m + n, and let rᵢ "
            f"be the ranks of the first. {_SCORES} L adds the scores a(r) of the first sample."
        ),
        formulas=("L = sum_(i=1)^m a(r_i)",),
        parameter_words={
            "siegel-tukey": "Siegel and Tukey's scores",
            "van-der-waerden": "van der Waerden's scores",
            "savage": "Savage's scores",
            "klotz": "Klotz's scores",
        },
        known_as=("Savage test", "Klotz test"),
        place=8,
        premises=SAME_POPULATION._replace(
            assumes=f"{SAME_POPULATION.assumes} Klotz's scores, and Siegel and Tukey's, compare spreads, and need "
            "equal medians."
        ),
        ties=(
            "Tied values share the mean of their scores; but for van der Waerden's and Klotz's scores, score the mean "
            "of their ranks. The mean and variance for large samples hold with the scores so found."
        ),
        source="Hájek and Šidák (1967); van der Waerden (1952)",
        use="Any two-sample rank test, given its scores.",
        hypotheses={
            TWO_SIDED: "one sample tends to have the higher scores",
            LESS: "the first sample tends to have the lower scores",
            GREATER: "the first sample tends to have the higher scores",
        },
        limit="a minute's counting: any scores of up to 35 digits to 25 × 25, and the named ones to 400 × 400",
        large_sample="L is nearly normal, with mean mā and variance mnΣ(a − ā)²/(N(N − 1)), where ā is the mean score.",
    )
    extent = Extent(shipped=0, most=40, memory=lambda largest: 3e9 if largest > 16 else 0)
    layout = Layout(printed=12, book=10, example=(5, 7), example_alternative=TWO_SIDED, places=3)

    def scores(self, pooled: Pooled, parameter: Any) -> Scores:
        return named.scores_of(parameter, pooled)


STATISTIC = LinearRank()
