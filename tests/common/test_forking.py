"""A child that is forked while another thread holds a lock gives its answer."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

PROGRAM = """
import os, signal, sys, threading, time, numpy as np
from critval._common import progress
from critval._inference.evidence import Evidence
from critval._kernels import compiling
from critval._kernels.subset_sums import signed_sums
from critval._laws import partitions as fourier
from numba.core.compiler_lock import global_compiler_lock
import critval

signed_sums.compiled()
held, forking = threading.Event(), threading.Event()
os.register_at_fork(before=forking.set)

def hold():
    with {lock}:
        held.set()
        forking.wait()
        time.sleep(0.3)
        with progress._line._lock, compiling._making:  # A holder may need other locks before it lets go.
            pass

def work():
    with fourier.precision(80):
        progress.hide_progress()
    assert critval.run_test("mann-whitney", [1, 2], [3, 4]).effect_size == -1
    assert signed_sums.compiled()(np.ones(2, np.int64), 1.0, 7.0).tolist() == [1, 2, 1]

precision = fourier.flint.ctx.prec
threading.Thread(target=hold).start()
held.wait()
child = os.fork()
signal.alarm(100)  # Ends a process that hangs.
assert not child or os.waitpid(child, 0)[1] == 0
work()
worker = threading.Thread(target=work)
worker.start()
worker.join()
print(fourier.flint.ctx.prec == precision, flush=True)
"""
LOCKS = ["fourier.precision(999)", "compiling._making", "progress._line._lock", "global_compiler_lock"]
if sys.version_info < (3, 12):
    LOCKS.append("Evidence.finding.lock")


@pytest.mark.parametrize("lock", LOCKS)
def test_child_and_parent_both_go_on(lock):
    program = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", PROGRAM.format(lock=lock)]
    done = subprocess.run(program, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "True\nTrue\n", "")
