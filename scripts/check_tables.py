"""Build the tables, PDFs, book and page afresh, and compare them with a folder's. Exits 1 if any differs."""

from __future__ import annotations

import argparse
import base64
import gzip
import io
import os
import re
import signal
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr
from itertools import zip_longest
from pathlib import Path

import pandas as pd
from pypdf import PdfReader

import critval
from critval._building.build import build, table_pdf
from critval._tables import store
from critval._tables.catalogue import find_kind, shipped_kinds
from critval._tables.frames import frame
from critval._tables.kinds import Choices

from .publish.downloads import CHECKSUMS, DOWNLOADS, FROM_THE_TABLES, checksums

# Exact bounds must be equal. Probabilities and numerical bounds may differ in their last places between machines.
_TOLERANCE = 1e-9
# Gzip data in base 64.
_PACKED = re.compile(rb"H4sI[A-Za-z0-9+/]+=*")


def difference(stored: pd.DataFrame, fresh: pd.DataFrame) -> str | None:
    if stored.shape != fresh.shape or list(stored) != list(fresh):
        return f"it has {len(stored):,} rows of {list(stored)}, not {len(fresh):,} of {list(fresh)}"
    for column in stored:
        old, new = (table[column].map(tuple) if column == "sizes" else table[column] for table in (stored, fresh))
        same = (old == new).fillna(False) | (old.isna() & new.isna())
        if old.dtype == float:
            rounded = (stored.get("method", "exact") != "exact") | (column in ("attained", "coverage"))
            same |= rounded & ((old - new).abs() <= _TOLERANCE * new.abs())
        if not same.all():
            row = int(same.to_numpy(bool).argmin())
            return f"{column} differs in {(~same).sum():,} rows, first {old[row]} for {new[row]} in row {row}"
    return None


def table_difference(name: str, folder: Path, fresh: Path) -> str | None:
    """Other versions of critval or PyArrow write other bytes, so only the columns, rows and description must agree."""
    if not (folder / f"{name}.parquet").exists():
        return "it is missing"
    try:
        old, new = (store.read(each / f"{name}.parquet", name) for each in (folder, fresh))
    except critval.CritvalError as error:
        return str(error)
    was, now = old.schema.metadata, new.schema.metadata
    for key in sorted({*was, *now} - {b"generator"}):
        if was.get(key) != now.get(key):
            return f"its metadata differ at {key.decode()!r}"
    if old.column_names == new.column_names and old.schema.types != new.schema.types:
        return "its columns have other types"
    return difference(frame(old), frame(new))


def _readable(name: str, content: bytes) -> list[str]:
    """The text of each page of a PDF, or each line of a web page with its data unpacked."""
    if name.endswith(".pdf"):
        return ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]
    return _PACKED.sub(lambda packed: gzip.decompress(base64.b64decode(packed[0])), content).decode().splitlines()


def document_difference(path: Path, fresh: bytes) -> str | None:
    """Another version of Typst or zlib may write other bytes, so only what a reader gets must be the same."""
    if not path.exists():
        return "it is missing"
    stored = path.read_bytes()
    if stored == fresh:
        return None
    try:
        readable = _readable(path.name, stored)
    except Exception:  # Each of the readers has errors of its own.
        return "it is damaged"
    for number, (old, new) in enumerate(zip_longest(readable, _readable(path.name, fresh)), 1):
        if old != new:
            return f"{'page' if path.suffix == '.pdf' else 'line'} {number} is not what `make tables` now writes"
    return None


def _rules(names: list[str], fresh: Path) -> list[str]:
    return [f"{kind.stored_as}.parquet" for kind in build(names, fresh, Choices(), with_pdfs=False)]


def _pdfs(files: list[str], fresh: Path) -> list[str]:
    """Each table's own. They are set apart from the build, so that the book and the page need not wait for them."""
    names = [file.removesuffix(".parquet") for file in files]
    for name, file in zip(names, files, strict=True):
        (fresh / f"{name}.pdf").write_bytes(table_pdf(find_kind(name), Choices(), store.read(fresh / file, name)))
    return [f"{name}.pdf" for name in names]


def _distributions(names: list[str], fresh: Path) -> list[str]:
    """They are built beside the rules, so they have a folder of their own to lock, and show no progress."""
    with redirect_stderr(io.StringIO()):
        files = [f"{kind.stored_as}.parquet" for kind in build(names, fresh / "apart", Choices(), probabilities=True)]
    for name in files:
        os.renames(fresh / "apart" / name, fresh / name)
    return files


def _download(name: str, fresh: Path) -> list[str]:
    (fresh / name).write_bytes(DOWNLOADS[name](fresh))
    return [name]


def _everything(fresh: Path) -> list[str]:
    """Two pieces at a time. Each has a process of its own, since the typesetter does not give its memory back."""
    fresh.mkdir(parents=True, exist_ok=True)
    ends_at_ctrl_c = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_DFL)}
    with ProcessPoolExecutor(2, max_tasks_per_child=1, **ends_at_ctrl_c) as pool:  # type: ignore[call-overload]
        pieces = [pool.submit(_rules, [], fresh), pool.submit(_distributions, [], fresh)]
        pieces += [pool.submit(_download, name, fresh) for name in DOWNLOADS if name not in FROM_THE_TABLES]
        rules = pieces[0].result()
        pieces += [pool.submit(_download, name, fresh) for name in FROM_THE_TABLES]
        pieces.append(pool.submit(_pdfs, rules, fresh))
        return [name for piece in pieces for name in piece.result()]


def _chosen(names: list[str], fresh: Path) -> list[str]:
    files = _rules(names, fresh)
    discrete = [kind.name for kind in shipped_kinds(probabilities=True) if f"{kind.name}.parquet" in files]
    return files + _pdfs(files, fresh) + (_distributions(discrete, fresh) if discrete else [])


def compared(folder: Path, names: list[str], fresh: Path) -> Iterator[tuple[str, str | None]]:
    """Build into `fresh`. Gives each file's name, and how the folder's copy differs, if it does."""
    for name in _chosen(names, fresh) if names else _everything(fresh):
        if name.endswith(".parquet"):
            yield name, table_difference(name.removesuffix(".parquet"), folder, fresh)
        else:
            yield name, document_difference(folder / name, (fresh / name).read_bytes())


def check(folder: Path, names: list[str]) -> bool:
    faults = []

    def report(name: str, fault: str | None) -> None:
        print(f"{name:44}{fault or 'same'}", flush=True)
        faults.append(fault)

    with tempfile.TemporaryDirectory() as fresh:
        for name, fault in compared(folder, names, Path(fresh)):
            report(name, fault)
    if not names:
        report(
            CHECKSUMS, None if (folder / CHECKSUMS).read_bytes() == checksums(folder) else "does not match the files"
        )
    return not any(faults)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    sys.exit(not check(**vars(parser.parse_args())))
