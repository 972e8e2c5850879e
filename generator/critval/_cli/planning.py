"""The commands `power` and `sample-size`. With --test they plan a study for that test."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import Any

import critval

from .._common.progress import hide_progress
from .._errors import CritvalError
from .output import show

_SHARED = ("shift", "distribution", "alpha", "replications", "seed")
_WITH_TEST = ("p", "alternative")


def add_flags(parser: ArgumentParser) -> None:
    """None has a default here, so that one given in vain can be refused."""
    parser.add_argument("--test", metavar="NAME", help="sign, signed-rank or mann-whitney")
    parser.add_argument("--shift", help="how far the first population is moved up")
    parser.add_argument("--p", help="for the sign test, in place of a shift: the chance of a value above the median")
    parser.add_argument("--distribution", metavar="D", help="normal (default), rectangular or exponential")
    parser.add_argument("--alpha", metavar="A", help="the level, as 0.05, 5%% or 1/20 (default 0.05)")
    parser.add_argument("--alternative", metavar="ALT", help="two-sided (default), less or greater")
    parser.add_argument("--replications", metavar="R", help="the number of simulated samples")
    parser.add_argument("--seed", help="the seed of the simulation (default 0)")


def _given(options: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(options, name) for name in names if getattr(options, name) is not None}


def _refuse_without_test(options: Namespace, names: Iterable[str]) -> None:
    if given := list(_given(options, names)):
        raise CritvalError(f"--{given[0]} needs --test NAME")


def power(options: Namespace) -> None:
    if options.test is not None:
        show(options, critval.plan_study(options.test, options.sizes, **_given(options, _SHARED + _WITH_TEST)))
        return
    _refuse_without_test(options, _WITH_TEST)
    if options.shift is None:
        raise CritvalError("--shift is required (see `critval power --help`)")
    show(options, critval.power(options.sizes, **_given(options, _SHARED)))


def sample_size(options: Namespace) -> None:
    if options.test is not None:
        if _given(options, ("error", "confidence")):
            raise CritvalError("--test takes --power, and neither ERROR nor --confidence")
        wanted = "0.8" if options.power is None else options.power
        show(options, critval.plan_study(options.test, power=wanted, **_given(options, _SHARED + _WITH_TEST)))
        return
    _refuse_without_test(options, ("power", *_SHARED, *_WITH_TEST))
    if options.error is None:
        raise CritvalError("either ERROR or --test NAME is required (see `critval sample-size --help`)")
    confidence = "0.95" if options.confidence is None else options.confidence
    n = critval.ks_sample_size(options.error, confidence)
    sentence = f"n = {n:,} keeps the error under {options.error} everywhere with confidence {confidence} (numerical)"
    hide_progress()
    print(json.dumps({"n": n, "method": "numerical"}) if options.json else sentence)
