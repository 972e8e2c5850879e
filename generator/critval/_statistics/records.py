"""What a statistic has beside its mathematics: its words, the extent of its tables, and their look in print."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from .._common.inputs import GREATER, LESS, TWO_SIDED
from .._designs.base import Example, SizeRows, Sizes, Uniform


def comparing(smaller: str, larger: str) -> Mapping[str, str]:
    return {
        TWO_SIDED: f"one sample tends to be {larger} than the other",
        LESS: f"the first sample tends to be {smaller}",
        GREATER: f"the first sample tends to be {larger}",
    }


LOCATION = comparing("smaller", "larger")
SPREAD = comparing("less spread out", "more spread out")
ANY_DIFFERENCE = {TWO_SIDED: "the two samples come from different distributions"}
CENTRE = {
    TWO_SIDED: "the median (of the differences, for pairs) is not the hypothesised one",
    LESS: "the median (of first minus second, for pairs) is below the hypothesised one",
    GREATER: "the median (of first minus second, for pairs) is above the hypothesised one",
}
ASSOCIATION = {
    TWO_SIDED: "the two variables are associated",
    LESS: "one variable tends to fall as the other rises",
    GREATER: "the two variables tend to rise together",
}


class Premises(NamedTuple):
    """What a test takes for granted, in whole sentences."""

    null: str
    assumes: str


_CONTINUOUS = "The two samples are random and independent of each other, and the populations are continuous."
SAME_POPULATION = Premises("The two samples come from the same distribution.", _CONTINUOUS)
SAME_CENTRE = SAME_POPULATION._replace(
    assumes=f"{_CONTINUOUS} They have the same median: a difference in location can hide or mimic one in spread."
)
SYMMETRIC_DIFFERENCES = Premises(
    "The differences are centred on zero.",
    "The differences are independent, and their distribution is continuous and symmetric.",
)
RANDOM_ORDER = Premises(
    "Every order of the n observations is equally likely.",
    "They are continuous measurements, and stand in the order in which they arose.",
)
SAME_GROUPS = Premises(
    "All the groups come from the same distribution.",
    "The samples are random and independent of each other, and the populations are continuous.",
)
SAME_TREATMENTS = Premises(
    "The treatments do not differ, so that within a block every order of them is equally likely.",
    "The blocks are independent of each other, and each has one measurement of every treatment.",
)
INDEPENDENCE = Premises(
    "The two variables are independent.", "The n observations (x, y) are a random sample, and both can be ranked."
)
STATED_FIT = Premises(
    "The sample comes from the distribution F.",
    "The sample is random. F is continuous, and no parameter of it is estimated from these data.",
)
NORMAL_FIT = Premises(
    "The sample comes from some normal distribution.",
    "The sample is random, and is not coarsely rounded. Its mean and standard deviation are both estimated from it.",
)

MID_RANKS = "Tied values share the mean of their ranks."
#: The end of a correction for ties.
EACH_TIE = "where each tie has t values"
TIED_SCORES = (
    f"{MID_RANKS} Score those ranks, and let ā be the mean of the N scores a(r). For large samples, the mean is then "
    "mā and the variance mnΣ(a − ā)²/(N(N − 1))."
)
BROKEN_TIES = (
    "A tie within one sample does not matter. Order values that are tied between the samples in the way least "
    "favourable to rejection; the table then errs on the safe side."
)


class BookPart(Enum):
    """The parts of the book, in order."""

    ONE_SAMPLE = "One sample and pairs"
    TWO_SAMPLES = "Two independent samples"
    GROUPS = "Several independent samples"
    BLOCKS = "Blocks and repeated measures"
    ASSOCIATION = "Association"
    RANDOMNESS = "Randomness"
    FIT = "Goodness of fit"
    HISTORICAL = "Historical two-sample tests"
    CURVES = "Distributions for larger samples"


@dataclass(frozen=True, kw_only=True)
class Text:
    title: str
    aliases: tuple[str, ...] = ()
    symbol: str
    #: Where the one-sided tests use other statistics.
    one_sided_symbols: Mapping[str, str] | None = None
    #: The statistic in a few words, for the manual's list.
    summary: str
    definition: str
    #: In a PDF: the words that stand in for the definition, if they differ, and Typst mathematics displayed after them.
    notation: str = ""
    formulas: tuple[str, ...] = ()
    #: Its null hypothesis and assumptions. Every section of the book has them.
    premises: Premises | None = None
    #: What to do with tied values, and how they change the large-sample rule. Every test of ranks or signs has it.
    ties: str = ""
    #: A paragraph on something in its table that may surprise.
    remark: str = ""
    #: Its parameter's values as a sentence has them: any value, in the place of `{}`, and those that have names.
    parameter_phrase: str = ""
    parameter_words: Mapping[str, str] | None = None
    #: For the book's index.
    known_as: tuple[str, ...] = ()
    #: Its part of the book, if that is not its design's; and its place there, the most used first.
    part: BookPart | None = None
    place: int = 100
    source: str
    #: The question that it answers, for choosing a test.
    use: str
    #: Each alternative, in words.
    hypotheses: Mapping[str, str]
    #: The limit of the exact method.
    limit: str
    large_sample: str
    #: How the cells past exact reach are approximated, and how well, if its table has such cells.
    approximated: str = ""


@dataclass(frozen=True, kw_only=True)
class Extent:
    """How far tables go. The design says which cells a table up to a given size has."""

    #: The largest size in the shipped table, or 0 if none is shipped; and the largest in any table.
    shipped: int
    most: int
    #: The largest size that is counted, if tables go on past it with an approximation.
    exact_to: float = math.inf
    #: The shipped cells, where they are not the design's.
    shipped_cells: Callable[[], list[SizeRows]] | None = None
    #: Whether a grid's cells can be computed in separate parts without repeating work.
    splittable: bool = True
    #: The bytes that a sweep to a given size works in, beside its results.
    memory: Callable[[int], float] = lambda largest: 0

    @property
    def tabulated(self) -> bool:
        return self.most > 0


#: For a statistic that has no law without data.
NO_TABLE = Extent(shipped=0, most=0)


class Form(NamedTuple):
    """Another way that tables print a statistic, such as mnD: origin + factor × statistic."""

    #: `{}` stands for the statistic's own symbol.
    symbol: str
    #: The origin and the factor at given sizes. A negative factor exchanges the tails.
    line: Callable[[Sizes], tuple[int | Fraction, int | Fraction]]
    #: How the two are related, as the end of a sentence.
    meaning: str
    places: int = 0
    #: Whether it is printed before the statistic itself. Where room is short, only the first of the two is printed.
    first: bool = False
    #: Whether a caller chose it, so that the statistic itself is not printed.
    alone: bool = False


class Mirror(NamedTuple):
    """The law is symmetric, so tables print the bound on one side alone."""

    side: int
    #: The other bound, in words: "mn minus the lower".
    other: str


class Abridged(NamedTuple):
    """A printed list leaves out the sizes that follow by symmetry, and those at which nothing rejects."""

    shows: Callable[[Sizes], bool]
    #: How to bring any data to the sizes shown.
    how: str


@dataclass(frozen=True, kw_only=True)
class Layout:
    #: The largest sizes in the table's own PDF and in the book.
    printed: int
    book: int
    #: Sizes for a worked example, and the alternative that is usual. Every test that has a choice names one.
    example: Sizes
    example_alternative: str | None = None
    #: Makes up data that meet the test's assumptions, where the design's own would not.
    example_data: Callable[[Sizes, Uniform], Example] | None = None
    #: The decimals to print, 0 meaning as many as the value has.
    places: int = 0
    mirror: Mirror | None = None
    #: The levels in the book, where the usual ones would leave no room for two columns to a page.
    book_levels: tuple[str, ...] | None = None
    #: For groups, how far both PDFs go on past those sizes with equal groups alone.
    equal_to: int = 0
    #: How far its own PDF also lists the whole distribution.
    distribution_to: int = 0
    #: The heads of a rule's two bounds, which stand side by side.
    pair_heads: tuple[str, str] = ("≤", "≥")
    #: A further sentence of the rule, for data that must be brought to the table.
    reading: str = ""
    #: The statistic whose table serves, if it has none of its own.
    table_of: str = ""
    abridged: Abridged | None = None
    form: Form | None = None


DUNN, RANGE, STEEL_DWASS = "dunn", "range", "steel-dwass"
#: The tests that allow for all the pairs at once. They are two-sided, and are not adjusted again.
SIMULTANEOUS = (RANGE, STEEL_DWASS)


class FollowUp(NamedTuple):
    """How a test of several samples goes on to say which of them differ."""

    #: `DUNN`, `RANGE`, `STEEL_DWASS` or names of tests of two samples. The first is the default.
    tests: tuple[str, ...]
    #: The statistic behind `RANGE`.
    range: str | None = None
    #: The test that stands in for the default, if that needs distances and only an order is known.
    ordinal: str | None = None
