"""The races of waiting: a whole process on a small file, and a look-up that is repeated."""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import critval
from critval._inference import recent

from ..measure import Timing, in_python
from ..race import Race, pvalues_agree, samples

_IN_R = "d <- read.csv(commandArgs(TRUE)); cat(sprintf('%.17g', wilcox.test(d$x, d$y, exact = TRUE)$p.value))"


def _on_a_file(size: int, *command: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "small.csv")
        path.write_text("x,y\n" + "".join(f"{x}.5,{y}.5\n" for x, y in zip(*samples(2, size), strict=True)))
        return subprocess.run([*command, path], check=True, stdout=subprocess.PIPE, text=True).stdout


def _command(size: int) -> float:
    return json.loads(_on_a_file(size, sys.executable, "-m", "critval", "test", "mann-whitney", "--json"))["pvalue"]


def _rscript(size: int) -> float:
    return float(_on_a_file(size, "Rscript", "-e", _IN_R))


def _in_rscript(size: int) -> Timing | None:
    return in_python(_rscript, size, imports="json") if shutil.which("Rscript") else None


def _repeated(calls: int) -> list[object]:
    return [critval.critical("mann-whitney", (8, 10)).lower for _ in range(calls)]


def _read_each_time(calls: int) -> list[object]:
    bounds = []
    for _ in range(calls):
        recent.forget()
        bounds += _repeated(1)
    return bounds


RACES = [
    Race(
        name="small-file",
        work="`critval test mann-whitney` on 10 + 10, whole process",
        ours=_command,
        size=10,
        tenth=5,
        peer_name="Rscript",
        peer=_in_rscript,
        agree=pvalues_agree,
        target=0.5,
    ),
    Race(
        name="repeated",
        work="a shipped `critical` call, 200 times",
        ours=_repeated,
        size=200,
        tenth=200,
        peer_name="reading the table each time",
        peer=lambda calls: in_python(_read_each_time, calls, repeats=1),
        agree=lambda ours, theirs: ours == theirs,
        target=100,
    ),
]
