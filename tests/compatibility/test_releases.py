"""Each release after the first keeps working: its surface, its seeded simulations and its choice of method."""

import inspect
import os

import pytest

import critval
from compatibility.recorded import HERE, cases, command_answer, differences, python_answer, read

# By commit. db24851 is version 1.1.0.
RELEASES = ["0a31fb0", "db24851"]


def _files(*parts):
    return [f"{release}-{part}.txt" for release in RELEASES for part in parts]


SIGNATURES = [case for case in cases(*_files("surface")) if case.values[0].startswith("signature(")]


@pytest.mark.parametrize(("call", "answer"), cases(*_files("surface", "functions", "simulations")))
def test_a_call_gives_the_released_answer(call, answer):
    assert differences(answer, python_answer(call)) == []


@pytest.mark.parametrize(("call", "answer"), cases(*_files("methods")))
def test_auto_gives_the_released_answer_or_has_become_exact(call, answer):
    """The method that it used to choose, when named, still gives the same figures."""
    now = python_answer(call)
    if now["method"] == "exact" != answer["method"]:
        assert now["pvalue"] == pytest.approx(answer["pvalue"], abs=5 * answer.get("standard_error", 0.002))
        now = python_answer(f"{call[:-1]}, method={answer['method']!r})")
    assert differences(answer, now) == []


@pytest.mark.skipif(not os.environ.get("SLOW_TESTS"), reason="takes minutes and 4 GB; set SLOW_TESTS=1")
@pytest.mark.parametrize("name", _files("slow-methods"))
def test_the_largest_exact_counts_give_the_released_answers(name):
    released = read(name)
    assert differences(released, {call: python_answer(call) for call in released}) == []


@pytest.mark.parametrize(("line", "answer"), cases(*_files("commands")))
def test_a_command_gives_the_released_answer(command, monkeypatch, line, answer):
    monkeypatch.chdir(HERE / "files")
    assert differences(answer, command_answer(command, line)) == []


@pytest.mark.parametrize(("call", "answer"), SIGNATURES)
def test_no_argument_has_become_required(call, answer):
    arguments = inspect.signature(eval(f"critval.{call.removeprefix('signature(')[:-1]}", {"critval": critval}))
    named = [a for a in arguments.parameters.values() if a.kind not in (a.VAR_KEYWORD, a.VAR_POSITIONAL)]
    assert {a.name for a in named if a.default is a.empty and not a.name.startswith("_")} <= set(answer)
