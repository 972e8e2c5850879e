"""Everything that stands beside the tables."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from pathlib import Path

from .books import book, second_volume
from .page import page
from .papers import papers

CHECKSUMS = "SHA256SUMS"

DOWNLOADS: dict[str, Callable[[Path], bytes]] = {
    "papers.pdf": lambda folder: papers(),
    "critval-tables.pdf": book,
    "critval-probabilities.pdf": lambda folder: second_volume(),
    "index.html": page,
}
#: Those that read the folder's tables.
FROM_THE_TABLES = "index.html", "critval-tables.pdf"


def checksums(folder: Path) -> bytes:
    """In the form that `sha256sum --check` reads."""
    files = sorted(path for path in folder.iterdir() if path.suffix in (".parquet", ".pdf", ".html"))
    files += sorted(folder.glob("counts/*.txt")) + sorted(folder.glob("distributions/*.parquet"))
    return "".join(
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(folder).as_posix()}\n" for path in files
    ).encode()
