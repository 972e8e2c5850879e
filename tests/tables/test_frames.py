"""A computed frame takes over its table's memory, and must still behave as any other."""

import pandas as pd
import pytest

import critval
from critval._statistics import find
from critval._tables.compute import whole_table
from critval._tables.frames import frame
from critval._tables.plan import Plan


@pytest.mark.parametrize("name", ["fisher", "jonckheere", "kendall"])
@pytest.mark.parametrize("alphas", [[0.1], [0.2, 0.05]])
@pytest.mark.parametrize("alternatives", [["less"], ["greater"], ["two-sided", "less"], None])
def test_a_computed_frame_equals_a_copied_one_and_each_column_can_be_edited_alone(name, alphas, alternatives):
    rules = critval.compute_table(name, 5, alphas, alternatives)
    copied = frame(whole_table(Plan.read(find(name), 5, alphas, alternatives)))
    pd.testing.assert_frame_equal(rules, copied, check_exact=True)
    for value, column in enumerate(rules.select_dtypes("number")):
        rules.loc[1, column] = copied.loc[1, column] = value
    pd.testing.assert_frame_equal(rules, copied, check_exact=True)
