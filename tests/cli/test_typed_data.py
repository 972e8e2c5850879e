import json

import pytest


@pytest.mark.parametrize(
    "typed",
    [
        ["-1.5 2 7"], ["-1.5,2,7"], ["-1.5, 2, 7,"], ["−1.5;2; 7"], ["[-1.5, 2, NA, 7]"], ["-1.5\n2\t7"],
        ["-1,5 2 7", "--decimal", "comma"], ["-1,5; 2; 7", "--decimal", "comma"], ["-1,5, 2, 7", "--decimal", "comma"],
    ],
)  # fmt: skip
def test_every_spelling_gives_the_same_values(command, typed):
    assert json.loads(command("interval", "ks-band", "--json", "--data", *typed).out)["values"] == [-1.5, 2, 7]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        *((["--data", text], "one number or two") for text in ("1,5 2,5", "1,5;2,5", "1,5", "1,000,2,000", "1,234.5")),
        (["--data", "1 2; 3 4"], "repeat --data"),
        (["--data", "1 x 3"], "sample 1 has 'x'"),
        (["--data", " "], "needs values"),
        (["--data", "1 2 3", "--data", "1 2"], "equal length"),
        (["--data", "1", "2"], "quotation marks"),
        (["--data", "1 2", "--value", "v"], "--value is for a file"),
        ([], "give a FILE"),
    ],
)
def test_refusals(refused, arguments, cause):
    assert cause in refused("test", "sign", *arguments)


@pytest.mark.parametrize(
    ("arguments", "statistic"),
    [
        (["binomial", "--data", "yes no Yes yes"], 3),
        (["runs", "--data", "HHTHTT"], 4),
        (["runs", "--data", "+ + - + -"], 4),
        (["fisher", "--counts", "--data", "8 2", "--data", "1 5"], 8),
        (["mann-whitney", "--data", "so so, good", "--data", "bad; so so", "--order", "bad", "so so", "good"], 3.5),
    ],
)
def test_words_and_counts(command, arguments, statistic):
    assert json.loads(command("test", *arguments, "--json").out)["statistic"] == statistic
