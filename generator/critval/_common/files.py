"""Where the package's own files are, and how any file is replaced."""

from __future__ import annotations

import os
from pathlib import Path

from .._errors import CritvalError


def shipped(folder: str) -> Path:
    """`tables` or `templates`: inside the package when installed, at the top of a checkout otherwise."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "_shipped"
    return (installed if installed.is_dir() else package.parent.parent) / folder


def replace(path: Path, content: bytes) -> None:
    """Write a file whole or not at all: a kill or a full disk leaves the old one as it was."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # A pipe or device is written to, never renamed over.
        else:
            _rename_over(path.resolve(), content)
    except OSError as error:
        raise CritvalError(f"cannot write {path}: {error.strerror or error}") from None


def _rename_over(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
