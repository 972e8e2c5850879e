"""Building tables into a folder, one build at a time: each as Parquet and PDF."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

import pyarrow as pa

from .._common.files import replace
from .._common.inputs import GREATER
from .._common.progress import doing, hide_progress, resume_progress
from .._errors import CritvalError
from .._render.formats import typeset
from .._render.printable import printer
from .._tables.catalogue import find_kinds, shipped_kinds
from .._tables.derived import DERIVED
from .._tables.kinds import Choices, Kind
from .._tables.parts import Part, read_part
from .runners import Cluster, Local, Task, runner

# ---- Letting one build at a time write to a folder. The system frees the lock of a build that is killed

# Seconds between tries for a folder that is in use.
_PAUSE = 0.2


def _in_use(folder: Path, held: ExitStack) -> bool:
    """Whether another build has the lock. If not, it is taken until `held` closes."""
    if sys.platform == "win32":
        path = folder / ".critval-lock"
        try:
            path.unlink(missing_ok=True)  # Windows refuses to remove a file that is open.
            file = path.open("x")
        except (PermissionError, FileExistsError):
            return path.exists()
        held.enter_context(suppress(PermissionError))  # The next build may have the file by the time it is removed.
        held.callback(path.unlink, missing_ok=True)
        held.enter_context(file)
    else:
        import fcntl

        with ExitStack() as opened, suppress(OSError):  # Some network file systems have no locks.
            descriptor = os.open(folder, os.O_RDONLY)
            opened.callback(os.close, descriptor)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return True
            held.push(opened.pop_all())
    return False


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CritvalError(f"cannot write to {folder}: {error.strerror}") from None


@contextmanager
def sole_use_of(folder: Path) -> Iterator[None]:
    """Make the folder, and wait until no other build is writing to it."""
    make_folder(folder)
    with ExitStack() as held:
        if _in_use(folder, held):
            hide_progress()
            print(f"critval: waiting for another build in {folder}", file=sys.stderr, flush=True)
            resume_progress()
            while _in_use(folder, held):
                time.sleep(_PAUSE)
        yield


# ---- The build

PARTS_FOLDER = ".critval-parts"


def table_pdf(kind: Kind, choices: Choices, table: pa.Table) -> bytes:
    return typeset("table.typ.j2", [printer(kind, choices, table)()])


class _Job:
    """One table's parts, and the files that hold them."""

    def __init__(self, kind: Kind, choices: Choices, parts: list[Part] | pa.Table, folder: Path) -> None:
        self.kind, self.choices = kind, choices
        self._whole: pa.Table | None = None
        if not isinstance(parts, list):
            self._whole, parts = parts, []
        self.paths = [(part, folder / part.file_name) for part in parts]

    def _table(self) -> pa.Table:
        if self._whole is not None:
            return self._whole
        return pa.concat_tables([read_part(path) for _, path in self.paths])

    def write(self, out: Path, with_pdf: bool) -> None:
        kind, table = self.kind, self._table()
        files = {"parquet": kind.encode(self.choices, table)}
        if kind.has_pdf and with_pdf:
            files["pdf"] = table_pdf(kind, self.choices, table)
        for ending, content in files.items():
            path = out / f"{kind.stored_as}.{ending}"
            replace(path, content)
            for stale in path.parent.glob(f".{path.name}.*.tmp"):  # Left by a build that was killed.
                stale.unlink(missing_ok=True)


def _wanted(names: Sequence[str], choices: Choices, probabilities: bool) -> dict[Kind, Choices]:
    """With no names it is every shipped table that has such sizes, and one that has no sides keeps its alternative."""
    if names:
        return dict.fromkeys(sorted(find_kinds(names, probabilities), key=lambda kind: kind.name in DERIVED), choices)
    if choices.cases is not None:
        raise CritvalError("chosen sizes need the name of a table")
    undirected = choices._replace(alternatives=None)
    wanted = {kind: choices if kind.takes_alternative(GREATER) else undirected for kind in shipped_kinds(probabilities)}
    return {kind: own for kind, own in wanted.items() if kind.has_sizes(own)}


def _compute(jobs: Sequence[_Job], place: Local | Cluster) -> None:
    """Each part is saved as it is finished. Every table counts alike in the progress, whatever its cells."""
    tasks: dict[Path, Task] = {}
    with doing("computing the tables", sum(bool(job.paths) for job in jobs)) as computing:

        def tick(all_cells: int, cells: int) -> None:
            computing.advance(cells / all_cells)

        for job in jobs:
            own_tick = partial(tick, sum(part.cells for part, _ in job.paths))
            for part, path in job.paths:
                if read_part(path) is None:
                    tasks[path] = Task(part, own_tick)
                else:
                    own_tick(part.cells)
        paths = list(tasks)
        for index, content in place.run(list(tasks.values())):
            replace(paths[index], content)


def build(
    names: Sequence[str], out: Path, choices: Choices, scheduler: str | None = None, probabilities: bool = False,
    with_pdfs: bool = True,
) -> list[Kind]:  # fmt: skip
    """Everything is checked before anything long is computed. Gives the tables written."""
    wanted, folder = _wanted(names, choices, probabilities), out / PARTS_FOLDER
    with ExitStack() as until_done:
        with runner(scheduler) as place:
            available = place.memory()
            parts = {kind: kind.parts(own, available) for kind, own in wanted.items()}
            until_done.enter_context(sole_use_of(out))
            for each in [folder, *(out / kind.folder for kind in wanted)]:
                make_folder(each)
            jobs = [_Job(kind, own, parts[kind], folder) for kind, own in wanted.items()]
            _compute(jobs, place)
        with doing("writing the tables", len(jobs)) as writing:
            for job in jobs:
                with doing(job.kind.label):
                    job.write(out, with_pdfs)
                writing.advance()
        _remove_parts(folder, [kind.label for kind in wanted])
    return list(wanted)


def _remove_parts(folder: Path, names: Sequence[str]) -> None:
    for path in folder.iterdir():
        if path.name.lstrip(".").split(".")[0] in names:
            path.unlink(missing_ok=True)
    with suppress(OSError):
        folder.rmdir()
