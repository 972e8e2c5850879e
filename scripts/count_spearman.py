"""Count Spearman's distribution at each n that has no file yet. An interrupted run resumes from its kept batches."""

from __future__ import annotations

import argparse
import json
import shutil
from pathlib import Path

from critval._common.files import replace
from critval._common.progress import doing
from critval._laws import spearman_counts

from . import permanents


def _count(n: int, kept: Path) -> list[int]:
    kept.mkdir(parents=True, exist_ok=True)
    with doing(f"counting n = {n}", permanents.usual_batches(n)) as counting:

        def resumed(batch: permanents.PermanentBatch) -> list[int]:
            path = kept / f"{batch.prime}-{batch.first}.json"
            if not path.exists():
                replace(path, json.dumps(batch.permanents()).encode())
            counting.advance()
            return json.loads(path.read_text())

        return permanents.counts(n, resumed)


def main(folder: Path, largest: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for n in range(2, largest + 1):
        path, kept = folder / spearman_counts.file_name(n), folder / ".critval-parts" / str(n)
        if not path.exists():
            replace(path, spearman_counts.encoded(_count(n, kept)))
            shutil.rmtree(kept)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("largest", type=int, nargs="?", default=spearman_counts.LARGEST)
    main(**vars(parser.parse_args()))
