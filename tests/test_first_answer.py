"""Small work loads nothing heavy, and a kernel gives the same answer compiled or not."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from flint import fmpz

import small_work
from critval._kernels import compiling
from critval._kernels.arithmetic import running_sum
from critval._kernels.compiling import Kernel
from critval._laws.residues import _is_prime
from critval._statistics import STATISTICS

NOT_OF_RANKS = {
    "binomial", "chi-square", "fisher", "mcnemar", "cochran-q", "ks-one-sample", "lilliefors", "lilliefors-exponential",
    "anderson-darling", "anderson-darling-normal",
}  # fmt: skip


def _python(*arguments):
    settings = os.environ | {"CRITVAL_COMPILE": ""}
    done = subprocess.run([sys.executable, "-W", "error", *arguments], env=settings, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture(scope="module")
def uncompiled():
    return json.loads(_python(small_work.__file__))


def test_the_small_work_covers_every_rank_statistic():
    assert set(STATISTICS) - NOT_OF_RANKS <= {*small_work.SIZES, "linear-rank"}


def test_small_work_loads_nothing_heavy(uncompiled):
    assert next(((label, found["loaded"]) for label, found in uncompiled.items() if found["loaded"]), None) is None


def test_compiled_kernels_give_the_very_same_answers(uncompiled, monkeypatch):
    monkeypatch.setenv("CRITVAL_COMPILE", "always")
    for label, answer in small_work.answers():
        assert json.loads(json.dumps(answer.to_dict())) == uncompiled[label]["answer"], label


@pytest.mark.parametrize("rows", ["1,4\n2,5\n3,7\n6,8\n", "1,2\n2,2\n3,7\n3,8\n"], ids=["distinct", "tied"])
def test_a_small_file_needs_only_numpy(tmp_path, rows):
    (tmp_path / "small.csv").write_text("x,y\n" + rows)
    code = """
import sys
from critval._cli import run
run(["test", "mann-whitney", sys.argv[1], "--columns", "x", "y"])
print(sorted({"numba", "pandas", "scipy", "pyarrow", "flint"} & set(sys.modules)))
"""
    lines = _python("-c", code, tmp_path / "small.csv")
    assert "exact" in lines
    assert lines.endswith("[]\n")


@pytest.fixture
def fresh(monkeypatch):
    """A kernel that has not yet run, on a clock that makes each uncompiled call take 0.2 s."""
    monkeypatch.setenv("CRITVAL_COMPILE", "")
    monkeypatch.setattr(Kernel, "loaded", False)
    monkeypatch.setattr(compiling.time, "thread_time", iter(np.arange(100) * 0.2).__next__)
    return Kernel(running_sum.function)


def test_many_small_calls_come_to_be_compiled(fresh):
    states = []
    for _ in range(5):
        assert fresh(np.ones(3), 0.0).tolist() == [1, 2, 3]
        states.append(Kernel.loaded)
    assert states == [False, False, False, True, True]


def test_one_large_call_is_compiled_at_once(fresh):
    assert fresh(np.ones(10**6), 0.0)[-1] == 10**6
    assert Kernel.loaded


def test_a_short_integer_cannot_wrap_unseen(monkeypatch):
    monkeypatch.setenv("CRITVAL_COMPILE", "never")
    with pytest.raises(FloatingPointError):
        Kernel(lambda values: values[0] * values[0])(np.array([300], np.int16))


def test_primes_found_without_flint_are_flints():
    near_powers = [2**bits - k for bits in (26, 50, 52, 62) for k in range(1500)]
    for number in [*range(2, 3000), *near_powers, 3215031751, 3825123056546413051]:
        assert _is_prime(number) == bool(fmpz(number).is_prime()), number


def test_uncompiled_sweeps_give_the_shipped_tables():
    code = """
import os, sys, critval
from critval._statistics import shipped
os.environ["CRITVAL_COMPILE"] = "never"
for statistic in shipped():
    if statistic.method != "simulated" and not statistic.name.startswith(("kruskal", "friedman")):  # Too many groups.
        ours = critval.compute_table(statistic.name, int(sys.argv[1]), [0.05])
        stored = critval.table(statistic.name).query("alpha == 0.05")
        for column in ours.select_dtypes("integer").columns.intersection(["m", "n", "k"]):
            stored = stored[stored[column].isin(ours[column])]
        keys = list(ours.columns[: ours.columns.get_loc("attained")])
        rows = [{repr(row) for row in table[keys].itertuples(index=False)} for table in (ours, stored)]
        print(statistic.name, len(rows[0]), len(rows[0] - rows[1]), flush=True)
"""
    found = [line.split() for line in _python("-c", code, "4").splitlines()]
    assert [name for name, rows, wrong in found if int(wrong)] == []
    assert sum(int(rows) for _, rows, _ in found) > 300
