"""What each release answered, and how today's answers are held to it.

The files in `answers/` hold a call on one line, after `>>>` or `$`, and the release's answer on the next. An answer
may gain keys, but each recorded key keeps its type and value. Recorded answers and the files in `tables/` are never
rewritten, except to correct a wrong result. To pin another call, add its line and run `record.py`.
"""

import csv
import dataclasses
import inspect
import io
import json
import math
import random
import re
import shlex
import subprocess
import sys
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import critval

HERE = Path(__file__).parent
PYTHON, SHELL = ">>> ", "$ "

# Only the type of these is promised: wording, limits and error bounds may improve.
_FREE = {"notes", "limit", "why", "error_bound", "report", "steps"}
_TOLERANCE = 1e-8


def read(name):
    """The answers of one file, by call."""
    lines = (HERE / "answers" / name).read_text(encoding="utf-8").splitlines()
    return {
        call.split(" ", 1)[1]: eval(answer, {"Fraction": Fraction, "inf": math.inf})
        for call, answer in zip(lines, [*lines[1:], ""], strict=True)
        if call.startswith((PYTHON, SHELL))
    }


def cases(*names):
    """A test's case for each answer in these files. A call that two releases recorded is held to both."""
    return [pytest.param(call, answer, id=f"{name}: {call}") for name in names for call, answer in read(name).items()]


def _without_error_wording(text):
    """The part before the bracket that words an error, simulated or numerical."""
    return re.sub(r" \([^(]*(standard error|bounds within).*", "", text)


def _is_free(key, item):
    """A dictionary under such a key describes an argument, which is promised."""
    return key in _FREE and not isinstance(item, dict)


def describe(value):
    """A value as literals that keep its types, with what is not promised left out."""
    if isinstance(value, pd.DataFrame):
        return {name: describe(value[name]) for name in value if name not in _FREE}
    if isinstance(value, pd.Series):
        return [describe(item) for item in value.tolist()]
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if not field.name.startswith("_")]
        fields = describe({name: getattr(value, name) for name in names})
        return {"class": type(value).__name__, **fields, "first line": describe(str(value).splitlines()[0])}
    if isinstance(value, Mapping):
        return {key: type(item)() if _is_free(key, item) else describe(item) for key, item in value.items()}
    if isinstance(value, (np.ndarray, np.generic)):
        return describe(value.tolist())
    if isinstance(value, (tuple, list)):
        return type(value)(map(describe, value))
    if isinstance(value, str):
        return _without_error_wording(value)
    if isinstance(value, float):
        return None if math.isnan(value) else float(f"{value:.11g}")
    return None if value is pd.NA else value


def differences(released, now, where="answer"):
    """Each place where `now` breaks what was released, in words."""
    still_a_fraction = type(released) is Fraction and isinstance(now, Fraction)
    if type(released) is not type(now) and not still_a_fraction:
        return [f"{where} was {released!r} and is {now!r}, of another type"]
    if isinstance(released, dict):
        found = [f"{where} has lost {key!r}" for key in released if key not in now]
        places = [key for key in released if key in now]
    elif where.endswith("['shipped']") and isinstance(released, int):  # A table may grow.
        return [] if now >= released else [f"{where} was {released!r} and is {now!r}"]
    elif isinstance(released, (tuple, list)) and len(released) == len(now):
        found, places = [], range(len(released))
    else:
        same = math.isclose(released, now, rel_tol=_TOLERANCE) if isinstance(now, float) else released == now
        return [] if same else [f"{where} was {released!r} and is {now!r}"]
    for place in places:
        found += differences(released[place], now[place], f"{where}[{place!r}]")
    return found


def pick(result, names):
    """Some attributes of a result."""
    return {name: getattr(result, name) for name in names.split()}


def columns(text):
    """The columns of CSV text, by heading."""
    return {column[0]: " ".join(column[1:]) for column in zip(*csv.reader(io.StringIO(text)), strict=True)}


def dtypes(frame):
    """The types of a table's numeric columns. That of text depends on the release of pandas."""
    return {name: str(dtype) for name, dtype in frame.select_dtypes("number").dtypes.items()}


def signature(function):
    """The place and default of each public argument. Keyword-only arguments have no place."""
    found = {}
    for place, (name, argument) in enumerate(inspect.signature(function).parameters.items()):
        if name.startswith("_") or argument.kind is argument.VAR_KEYWORD:
            continue
        found[name] = {}
        if argument.kind is argument.POSITIONAL_OR_KEYWORD:
            found[name]["place"] = place
        if argument.kind is argument.VAR_POSITIONAL:
            found[name]["from"] = place
        if argument.default is not argument.empty:
            found[name]["default"] = argument.default
    return found


def members(kind):
    """The public methods and properties of a class, and its fields that have defaults."""
    return {name: True for name in dir(kind) if not name.startswith("_")}


def flags(command):
    """The flags that a command's help lists."""
    words = subprocess.check_output([sys.executable, "-m", "critval", command, "--help"], encoding="utf-8")
    return dict.fromkeys(re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", words, re.MULTILINE), True)


def drawn(*sizes, levels=None, seed=1):
    """Uniform samples of these sizes: without ties, or whole numbers below `levels`."""
    uniform = random.Random(seed).random  # The one method whose stream Python keeps the same in every version.
    return [[int(uniform() * levels) if levels else round(uniform(), 12) for _ in range(size)] for size in sizes]


def judged(name, *samples, **options):
    """A test's p-value and rule; and a simulation's number of draws, which its standard error gives away."""
    result = critval.run_test(name, *samples, **options)
    found = pick(result, "method pvalue attained") | (pick(result.rule, "lower upper") if result.rule else {})
    if result.standard_error:
        found["standard_error"] = result.standard_error
    return found


def first_pair(name, *samples, **options):
    """The same for the first of the pairwise comparisons."""
    row = critval.pairwise(name, *samples, **options).iloc[0]
    return pick(row, "method pvalue standard_error" if row["method"] == "simulated" else "method pvalue")


def most_draws(name, *samples, **options):
    """The most draws that a simulation allows. On large data the default number is a fixed share of it."""
    with pytest.raises(critval.LimitError) as refusal:
        critval.run_test(name, *samples, method="simulated", replications=10**9, **options)
    return int(re.search(r"([\d,]+) replications", str(refusal.value))[1].replace(",", ""))


SAMPLES = {
    "x": [12.1, 11.4, 13.8, 10.9, 12.7, 9.6, 14.4],
    "y": [14.2, 15.0, 13.1, 16.3, 14.9, 12.5, 17.2, 11.0],
    "z": [15.5, 13.3, 18.0],
    "tied_x": [1, 2, 2, 3, 3, 5, 4],
    "tied_y": [2, 4, 5, 7, 3, 6, 6, 8],
    "before": [7, 5, 9, 4, 6, 8, 10, 3, 12],
    "after": [9, 5, 14, 3, 10, 15, 12, 9, 20],
}


def python_answer(call):
    """Evaluate an expression in the public names, the samples and the helpers above."""
    functions = pick, columns, dtypes, signature, members, flags, drawn, judged, first_pair, most_draws
    helpers = {f.__name__: f for f in functions}
    libraries = {"Decimal": Decimal, "Fraction": Fraction, "json": json, "np": np, "pd": pd, "stats": stats}
    public = {name: getattr(critval, name) for name in critval.__all__}
    return describe(eval(call, public | SAMPLES | helpers | libraries))


def command_answer(command, line):
    """Run a command in `files/`: its exit code, and its CSV or else its first line and its JSON."""
    arguments = shlex.split(line)
    code, out, _ = command(*arguments)
    if arguments[0] == "render":
        return {"exit": code, "csv": columns(out)}
    json_code, json_out, _ = command(*arguments, "--json")
    fields = json.loads(json_out)
    if arguments[0] == "list":  # By name, so that statistics and aliases can be added anywhere.
        rows = {row["name"]: row | {"aliases": _as_keys(row["aliases"])} for row in fields["statistics"]}
        return describe({"exit": (code, json_code), "json": rows})
    return describe({"exit": (code, json_code), "first line": out.splitlines()[0], "json": fields})


def _as_keys(aliases):
    assert isinstance(aliases, list)
    return dict.fromkeys(aliases, True)
