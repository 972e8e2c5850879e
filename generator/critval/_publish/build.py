"""Building tables into a folder: each as Parquet and PDF."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
from tqdm import tqdm

from .._common.files import replace
from .._common.inputs import GREATER
from .._common.progress import hide_progress, resume_progress
from .._errors import CritvalError
from .._render.formats import typeset
from .._render.printers import printer
from .._tables.catalogue import find_kinds, shipped_kinds
from .._tables.derived import DERIVED
from .._tables.kinds import Choices, Kind
from .._tables.parts import Part, read_part
from .folder_lock import make_folder, sole_use_of
from .runners import Task, runner

PARTS_FOLDER = ".critval-parts"


def table_pdf(kind: Kind, choices: Choices, table: pa.Table) -> bytes:
    return typeset("table.typ.j2", [printer(kind, choices, table)()])


class _Job:
    """One table's parts and its progress bar, which appears when the first cell is done."""

    def __init__(self, kind: Kind, choices: Choices, parts: list[Part] | pa.Table, folder: Path) -> None:
        self.kind, self.choices = kind, choices
        self._whole: pa.Table | None = None
        if not isinstance(parts, list):
            self._whole, parts = parts, []
        self.paths = [(part, folder / part.file_name) for part in parts]
        self.waiting: dict[Path, Part] = {path: part for part, path in self.paths if read_part(path) is None}
        self._total = sum(part.cells for part, _ in self.paths)
        self._resumed = self._total - sum(part.cells for part in self.waiting.values())
        self._bar: Any = None

    def tick(self, cells: int) -> None:
        with tqdm.get_lock():
            if self._bar is None:
                name = self.kind.label + (" (resumed)" if self._resumed else "")
                hide_progress()
                self._bar = tqdm(
                    desc=f"{name:24}", total=self._total, initial=self._resumed, unit=" sizes", disable=None
                )
            self._bar.update(cells)
            if self._bar.n >= self._total and not self._bar.disable:
                self._bar.close()
                resume_progress()

    def _table(self) -> pa.Table:
        if self._whole is not None:
            return self._whole
        self.tick(0)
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
            tasks = {path: Task(part, job.tick) for job in jobs for path, part in job.waiting.items()}
            paths = list(tasks)
            for index, content in place.run(list(tasks.values())):
                replace(paths[index], content)
        hide_progress()
        for job in tqdm(jobs, desc=f"{'Parquet and PDF':24}", unit=" tables", disable=None if jobs else True):
            job.write(out, with_pdfs)
        _remove_parts(folder, [kind.label for kind in wanted])
    return list(wanted)


def _remove_parts(folder: Path, names: Sequence[str]) -> None:
    for path in folder.iterdir():
        if path.name.lstrip(".").split(".")[0] in names:
            path.unlink(missing_ok=True)
    with suppress(OSError):
        folder.rmdir()
