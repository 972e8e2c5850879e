"""A refusal names sizes that work."""

import re

import pytest

import critval
import internals


@pytest.mark.parametrize(
    ("name", "sizes", "parameters", "advised"),
    [
        ("lehmann", (500, 500), {}, (100, 100)),
        ("kruskal-wallis", (10,) * 5, {}, (5,) * 5),
        ("kruskal-wallis", (5000,) * 3, {}, (2000,) * 3),
        ("kruskal-wallis", (20, 30, 25, 40), {}, None),
        ("kruskal-range", (20,) * 4, {}, (14,) * 4),
        ("friedman", (6, 100), {}, (6, 20)),
        ("page", (30, 5000), {}, (30, 123)),
        ("chi-square", (5000,), {"cells": 4}, (600,)),
        ("mathisen-quartiles", (1999, 2000), {}, None),
        ("mann-whitney", (30, 9_000_000), {}, None),
        ("fisher", (10**10, 10**10, 10**10), {}, None),
    ],
)
def test_the_sizes_that_a_refusal_names_are_within_the_limit(name, sizes, parameters, advised):
    with pytest.raises(critval.LimitError, match="for a study of this shape, it reaches") as refusal:
        critval.critical(name, sizes, **parameters)
    words = str(refusal.value).split("it reaches")[1].split(")")[0]
    named = tuple(int(size.replace(",", "")) for size in re.findall(r"\d+(?:,\d{3})*", words))
    assert len(named) == len(sizes)
    assert internals.within_limit(name, named, **parameters)
    assert advised in (None, named)


def test_a_refusal_says_when_no_size_would_do():
    with pytest.raises(critval.LimitError, match="does not reach even k = 40, b = 1"):
        critval.critical("page", (40, 5))


def test_an_exact_test_of_untied_data_names_sizes_too():
    with pytest.raises(critval.LimitError, match=r"it reaches sizes 5, 5, 5, 5, 5\); method auto"):
        critval.run_test("kruskal-wallis", *(range(start, 50, 5) for start in range(5)), method="exact")
