"""Building tables into a folder: each as Parquet and PDF."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

import pyarrow as pa

from .._common.files import replace
from .._common.inputs import GREATER
from .._common.progress import doing
from .._errors import CritvalError
from .._render.formats import typeset
from .._render.printers import printer
from .._tables.catalogue import find_kinds, shipped_kinds
from .._tables.derived import DERIVED
from .._tables.kinds import Choices, Kind
from .._tables.parts import Part, read_part
from .folder_lock import make_folder, sole_use_of
from .runners import Cluster, Local, Task, runner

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
