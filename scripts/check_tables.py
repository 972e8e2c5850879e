"""Recompute tables and compare their values with those in a folder. Exits 1 if any differs."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

import pandas as pd

import critval
from critval._publish.build import shipped_names
from critval._publish.downloads import CHECKSUMS, checksums
from critval._tables import store
from critval._tables.frames import frame

# Exact bounds must be equal. Probabilities and numerical bounds may differ in their last places between machines.
_TOLERANCE = 1e-9


def difference(stored: pd.DataFrame, fresh: pd.DataFrame) -> str | None:
    if stored.shape != fresh.shape or list(stored) != list(fresh):
        return f"it has {len(stored):,} rows of {list(stored)}, not {len(fresh):,} of {list(fresh)}"
    for column in stored:
        old, new = (table[column].map(tuple) if column == "sizes" else table[column] for table in (stored, fresh))
        same = (old == new).fillna(False) | (old.isna() & new.isna())
        if old.dtype == float:
            rounded = (stored["method"] != "exact") | (column in ("attained", "coverage"))
            same |= rounded & ((old - new).abs() <= _TOLERANCE * new.abs())
        if not same.all():
            row = int(same.to_numpy(bool).argmin())
            return f"{column} differs in {(~same).sum():,} rows, first {old[row]} for {new[row]} in row {row}"
    return None


def check(folder: Path, names: list[str]) -> bool:
    faults = []
    for name in names or shipped_names():
        try:
            fault = difference(frame(store.read(folder / f"{name}.parquet", name)), critval.compute_table(name))
        except critval.CritvalError as error:
            fault = str(error)
        print(f"{name:26}{fault or 'same'}", flush=True)
        faults.append(fault)
    if not names and (folder / CHECKSUMS).read_bytes() != checksums(folder):
        print(f"{CHECKSUMS} does not match the files")
        return False
    return not any(faults)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    sys.exit(not check(**vars(parser.parse_args())))
