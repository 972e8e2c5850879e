"""Building tables into a folder: each as Parquet and PDF."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
from tqdm import tqdm

from .._common import memory
from .._common.files import replace
from .._errors import CritvalError
from .._render.derived import derived_section
from .._render.formats import typeset
from .._render.sections import section
from .._render.selection import printed_plan
from .._statistics import shipped
from .._statistics.families.simulated_fit import REPLICATIONS
from .._statistics.request import tabulated_statistic
from .._tables import derived, store
from .._tables.parts import Part, compute_part, parts_of, read_part
from .._tables.plan import Plan

PARTS_FOLDER = ".critval-parts"

_RULE = (
    "Reject when the statistic is <= lower or >= upper; null means no such region. Each tail is the widest whose null "
    "probability is <= its share of alpha: half each for a two-sided rule with two tails, and otherwise all of it. "
    "attained is the true size of the whole rule."
)


def shipped_names() -> list[str]:
    return [statistic.name for statistic in shipped()] + list(derived.DERIVED)


def encoded(plan: Plan, table: pa.Table) -> bytes:
    statistic, text = plan.statistic, plan.statistic.text
    about = {"title": text.title, "definition": text.definition, "rule": _RULE, "source": text.source}
    about |= {f"alternative {name}": words for name, words in text.hypotheses.items()}
    if statistic.design.symmetric:
        about["order"] = "Sizes are stored ascending; any other order has the same rule."
    if statistic.method == "simulated":
        about["replications"] = str(REPLICATIONS)
    keys = list(statistic.design.column_names)
    if statistic.parameter:
        keys.append(statistic.parameter.name)
    return store.encode(table, statistic.name, about, keys)


def table_pdf(
    plan: Plan, table: pa.Table, alphas: Any = None, alternatives: Any = None,
    parameters: Mapping[str, Any] | None = None,
) -> bytes:  # fmt: skip
    """The printed part of a built table. Levels, alternatives and parameters that are left out are the usual ones."""
    statistic = plan.statistic
    printed = printed_plan(statistic, min(plan.size, statistic.layout.printed), alphas, alternatives, parameters)
    return typeset("table.typ.j2", [section(printed, table)])


def derived_pdf(extra: derived.Derived, table: pa.Table) -> bytes:
    return typeset("table.typ.j2", [derived_section(extra, table, extra.printed_size)])


def _write(out: Path, name: str, parquet: bytes, pdf: bytes) -> None:
    for suffix, content in ("parquet", parquet), ("pdf", pdf):
        replace(out / f"{name}.{suffix}", content)
        for stale in out.glob(f".{name}.{suffix}.*.tmp"):  # Left by a build that was killed.
            stale.unlink(missing_ok=True)


@contextmanager
def _executor(scheduler: str | None) -> Iterator[tuple[Executor, float]]:
    """Where the parts run, and the memory that one may use."""
    if scheduler is None:
        local = ThreadPoolExecutor(1)  # One part at a time bounds the memory; each part uses every core.
        try:
            yield local, memory.available()
        finally:
            local.shutdown(wait=False, cancel_futures=True)
        return
    try:
        from distributed import Client
    except ImportError:
        raise CritvalError("--scheduler needs Dask: pip install distributed") from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CritvalError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
    with client:
        limits = [worker["memory_limit"] for worker in client.scheduler_info()["workers"].values()]
        yield client.get_executor(pure=False), min(filter(None, limits), default=memory.available())


class _Job:
    """One table's parts and its progress bar, which appears when the first cell is done."""

    def __init__(self, plan: Plan, folder: Path) -> None:
        self.plan = plan
        self.paths = [(part, folder / part.file_name) for part in parts_of(plan)]
        self.waiting: dict[Path, Part] = {path: part for part, path in self.paths if read_part(path) is None}
        self._total = sum(part.cells for part, _ in self.paths)
        self._resumed = self._total - sum(part.cells for part in self.waiting.values())
        self._bar: Any = None

    def tick(self, cells: int) -> None:
        with tqdm.get_lock():
            if self._bar is None:
                name = self.plan.statistic.name + (" (resumed)" if self._resumed else "")
                pause = 0.2 if sys.stderr.isatty() else 10
                self._bar = tqdm(
                    desc=f"{name:24}", total=self._total, initial=self._resumed, unit=" sizes", mininterval=pause
                )
            self._bar.update(cells)
            if self._bar.n >= self._total:
                self._bar.close()

    def table(self) -> pa.Table:
        self.tick(0)
        return pa.concat_tables([read_part(path) for _, path in self.paths])


def build(
    names: Sequence[str], out: Path, max_size: Any = None, alphas: Any = None, alternatives: Any = None,
    parameters: Mapping[str, Any] | None = None, scheduler: str | None = None,
) -> list[str]:  # fmt: skip
    """Everything is checked before anything is computed. Gives the names of the tables written."""
    extras = [table for table in dict.fromkeys(map(derived.find, names or shipped_names())) if table]
    statistics = dict.fromkeys(tabulated_statistic(name) for name in names or shipped_names() if not derived.find(name))

    def alternatives_of(statistic: Any) -> Any:  # With no names given, tables that have no sides keep their one.
        return alternatives if names or statistic.tails.directed else None

    plans = [Plan.read(statistic, max_size, alphas, alternatives_of(statistic), parameters) for statistic in statistics]
    plans = [plan for plan in plans if names or any(map(len, plan.statistic.design.grids(min(plan.size, 4))))]
    folder = out / PARTS_FOLDER

    def finish(job: _Job) -> None:
        plan, table = job.plan, job.table()
        pdf = table_pdf(plan, table, alphas, alternatives_of(plan.statistic), parameters)
        _write(out, plan.statistic.name, encoded(plan, table), pdf)

    with _executor(scheduler) as (executor, available):
        for plan in plans:
            plan.check_fits(available)
        jobs = [_Job(plan, folder) for plan in plans]
        tables = [extra.compute(max_size, alphas, alternatives if names else None, parameters) for extra in extras]
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CritvalError(f"cannot write to {out}: {error.strerror}") from None
        futures: dict[Future[bytes], tuple[_Job, Path]] = {
            executor.submit(compute_part, part, job.tick if scheduler is None else None): (job, path)
            for job in jobs
            for path, part in job.waiting.items()
        }
        for future in as_completed(futures):
            job, path = futures.pop(future)
            replace(path, future.result())
            job.tick(0 if scheduler is None else job.waiting[path].cells)
    for job in tqdm(jobs, desc=f"{'Parquet and PDF':24}", unit=" tables", disable=not jobs):
        finish(job)
    for extra, table in zip(extras, tables, strict=True):
        _write(out, extra.name, store.encode(table, extra.name, extra.about, ["n", "q"]), derived_pdf(extra, table))
    written = [plan.statistic.name for plan in plans] + [extra.name for extra in extras]
    for path in folder.iterdir():
        if path.name.lstrip(".").split(".")[0] in written:
            path.unlink(missing_ok=True)
    with suppress(OSError):
        folder.rmdir()
    return written
