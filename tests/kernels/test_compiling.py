"""Kernels compile late, and their cache never changes an answer. These run on a copy of the package."""

import os
import shutil
import subprocess
import sys

import pytest

CALLEE = "from .compiling import inlined\n@inlined\ndef step(x):\n    return x + {}\n"
CALLER = "from .compiling import kernel\nfrom .callee import step\n@kernel\ndef call(x):\n    return step(x)\n"
ASK = "from critval._kernels.caller import call; print(call(1), len(call.compiled().stats.cache_hits))"


@pytest.fixture
def kernels(root, tmp_path):
    shutil.copytree(root / "generator/critval", tmp_path / "critval", ignore=shutil.ignore_patterns("__pycache__"))
    folder = tmp_path / "critval/_kernels"
    (folder / "callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER)
    return folder


def _ask(kernels, first=""):
    """The answer, and whether it came from the cache."""
    settings = {"PYTHONPATH": str(kernels.parent.parent), "NUMBA_CACHE_DIR": "", "CRITVAL_COMPILE": "always"}
    done = subprocess.run(
        [sys.executable, "-B", "-c", f"{first}\n{ASK}"], env=os.environ | settings, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return tuple(map(int, done.stdout.split()))


def test_the_cache_follows_a_callee_and_outlives_damage(kernels):
    assert [_ask(kernels), _ask(kernels)] == [(2, 0), (2, 1)]
    (kernels / "callee.py").write_text(CALLEE.format(5))
    assert _ask(kernels) == (6, 0)
    (file,) = (kernels / "__pycache__").iterdir()
    content = bytearray(file.read_bytes())
    content[len(content) // 4] ^= 1
    file.write_bytes(content)
    assert [_ask(kernels), _ask(kernels)] == [(6, 0), (6, 1)]


@pytest.mark.parametrize(
    "fault",
    [
        "import os\ndef full(_): raise OSError(28, 'No space left')\nos.fsync = full",
        "import tempfile\ndef refuse(**_): raise PermissionError\ntempfile.TemporaryFile = refuse",
        "import numba.core.caching as caching; caching.FunctionCache.__init__ = lambda self, one, more: None",
    ],
    ids=["full disk", "no writable folder", "another Numba"],
)
def test_no_cache_costs_only_a_compile(kernels, fault):
    assert _ask(kernels, fault) == (2, 0)
    assert not list(kernels.glob("__pycache__/*"))


def test_importing_the_kernels_does_not_import_numba():
    code = """
import importlib, pkgutil, sys
from critval import _kernels
for module in pkgutil.iter_modules(_kernels.__path__):
    if module.name != "numba_hooks":
        importlib.import_module(f"critval._kernels.{module.name}")
sys.exit("numba" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
