"""A test reads its samples once, into observations that nothing changes."""

import random
from dataclasses import FrozenInstanceError

import pytest

from critval._inference.run_test import analyse_samples
from critval._inference.steps import steps_of
from critval._samples.observations import Reader
from critval._statistics.methods import Settings
from oracles import ORACLES


@pytest.mark.parametrize("name", [*ORACLES, "hunt-integer"])
def test_a_result_and_its_working_need_no_second_reading(name, monkeypatch):
    oracle = ORACLES.get(name, ORACLES["rank-sum"])
    sizes, parameters = oracle.cases[-1]
    samples = oracle.design.draw(random.Random(name), sizes, False, **parameters)
    settings = Settings.read(0.05, "auto", True, None, 0)
    analysis = analyse_samples(name, samples, "two-sided", settings, oracle.options | parameters)
    monkeypatch.delattr(Reader, "items")
    monkeypatch.delattr(Reader, "symbols")
    assert analysis.result.decision in str(analysis.result)
    assert all(working.lines for working in steps_of(analysis, list("abcdefghijkl")[: len(samples)]))
    with pytest.raises(FrozenInstanceError):
        analysis.prepared[0].data.flat = True
