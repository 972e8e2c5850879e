"""Long work says what it is doing on a terminal, and nothing on a pipe."""

import os
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")

# With no patience the line appears at once. The work goes on until it has been drawn, so nothing depends on speed.
WAIT = """
import sys, time
from critval._common import progress, threads
progress._DELAY, progress._REFRESH = 0, 0.01
def until(words):
    for _ in range(2000 if sys.stderr.isatty() else 5):
        if words in progress._line._shown:
            return
        time.sleep(0.01)
"""
SIMULATE = WAIT + "threads.parallel_map(until, ['', '25%', '', ''], worthwhile=False, words='simulating')\n"


def _on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    with subprocess.Popen([sys.executable, *arguments], stdout=theirs, stderr=theirs):
        os.close(theirs)
        written = b""
        try:
            while piece := os.read(ours, 4096):
                written += piece
        except OSError:  # Linux's way to say that the other end has closed.
            pass
    os.close(ours)
    return written.decode()


def _left_on_screen(written):
    lines = []
    for line in written.split("\n"):
        shown = ""
        for piece in line.split("\r"):
            shown = piece + shown[len(piece) :]
        lines.append(shown.rstrip())
    return "\n".join(lines).strip()


def test_progress_is_shown_and_erased():
    written = _on_a_terminal("-c", SIMULATE + "print('done')")
    assert "critval: simulating 25%" in written
    assert _left_on_screen(written) == "done"


@pytest.mark.parametrize(("sizes", "start"), [("8", "Reject when"), ("0", "critval: ")], ids=["answer", "error"])
def test_a_command_erases_the_line_before_it_prints(sizes, start):
    code = f"""{WAIT}
from critval._cli import commands, run
find = commands.Question.read
commands.Question.read = lambda *arguments: until("running lookup") or find(*arguments)
run(["lookup", "runs", "{sizes}", "9"])
"""
    written = _on_a_terminal("-c", code)
    assert "running lookup" in written
    assert "running" not in _left_on_screen(written)
    assert _left_on_screen(written).startswith(start)


def test_compiling_is_announced():
    code = f"""{WAIT}
import os
from numba.extending import overload
from critval._kernels import compiling
os.environ["CRITVAL_COMPILE"], compiling._SOURCE = "always", None
def slow_to_compile(): ...
@overload(slow_to_compile)
def _():
    until("compiling")
    return lambda: 7
print(compiling.kernel(lambda: slow_to_compile())())
"""
    written = _on_a_terminal("-c", code)
    assert "critval: compiling" in written
    assert _left_on_screen(written) == "7"


def test_a_pipe_gets_nothing(process, tmp_path):
    done = subprocess.run([sys.executable, "-c", SIMULATE], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    done = process("build", "sign", "--max", 8, "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, b"")
