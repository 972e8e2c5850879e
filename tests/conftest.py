import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

# Most tests are small, and would never reach the compiled kernels. CRITVAL_COMPILE=never runs them the other way.
os.environ.setdefault("CRITVAL_COMPILE", "always")

_approx = pytest.approx


def _relative_approx(expected, rel=None, abs=None, nan_ok=False):
    """pytest's own also allows 1e-12 either way, and so takes 0 for any small probability. Here `abs` is asked for."""
    if abs is None:
        rel, abs = 1e-6 if rel is None else rel, 0
    return _approx(expected, rel=rel, abs=abs, nan_ok=nan_ok)


pytest.approx = _relative_approx


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(autouse=True)
def _nothing_kept():
    """A law that one test counted must not answer for another, which may have changed how it is counted."""
    if recent := sys.modules.get("critval._inference.recent"):
        recent.forget()


@pytest.fixture
def computed(monkeypatch):
    """Make look-ups compute, as if no table were shipped."""
    for module in "_tables.catalogue", "_render.sections":  # Or they would import the stand-in, and keep it.
        import_module(f"critval.{module}")
    monkeypatch.setattr("critval._tables.shipped.stored_path", lambda name: None)


@pytest.fixture
def command(capsys):
    """Run the command line in this process."""
    from critval._cli import run

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return call


@pytest.fixture
def refused(command):
    """Run a command that must fail cleanly, and give its one line."""

    def call(*arguments):
        code, out, err = command(*arguments)
        assert (code, out, err.count("\n")) == (2, "", 1), err
        return err

    return call


@pytest.fixture
def process():
    """Run the command line as a user does."""

    def call(*arguments, **options):
        return subprocess.run([sys.executable, "-m", "critval", *map(str, arguments)], capture_output=True, **options)

    return call
