"""Build the tables, PDFs, book and page, and replace those of a folder's that `check_tables.py` finds to differ."""

from __future__ import annotations

import argparse
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from critval import CritvalError
from critval._building.build import PARTS_FOLDER, make_folder, sole_use_of
from critval._common.files import replace
from critval._tables import store

from ..check_tables import compared
from .downloads import CHECKSUMS, checksums


def publish(folder: Path, names: list[str]) -> None:
    fresh = folder / PARTS_FOLDER / "fresh"  # Not a temporary folder, so that an interrupted build resumes.
    with sole_use_of(folder):
        found = dict(compared(folder, names, fresh))
        for name, fault in found.items():
            if fault:
                make_folder((folder / name).parent)
                replace(folder / name, (fresh / name).read_bytes())
                print(f"{name:44}written, as {fault}")
        replace(folder / CHECKSUMS, checksums(folder))
        replace(folder / store.FOOTERS, store.listing(folder))
        shutil.rmtree(fresh)
        with suppress(OSError):
            fresh.parent.rmdir()
    print(f"{sum(not fault for fault in found.values())} of {len(found)} files were already current")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="only these tables, without the book, the papers or the page")
    try:
        publish(**vars(parser.parse_args()))
    except CritvalError as error:
        print(f"critval: {error}", file=sys.stderr, flush=True)
        os._exit(2)
    except KeyboardInterrupt:
        print("\ncritval: interrupted; the same command resumes from the finished parts", file=sys.stderr, flush=True)
        os._exit(130)
