"""Compare the working tree with a commit: each answer to its last bit, the algorithms that gave it, and its time.

The commit's record is kept in .drift/, so only the first comparison with it has to wait for both.
"""

from __future__ import annotations

import argparse
import difflib
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from .questions import SECTIONS

ROOT = Path(__file__).resolve().parents[2]
_KEPT = ROOT / ".drift"
# A call is listed as slower if it takes this many times as long, and this many seconds more.
_SLOWER_RATIO, _SLOWER_SECONDS = 1.5, 0.05


def _checkout(commit: str) -> Path:
    folder = _KEPT / commit
    if not folder.exists():
        command = ["git", "archive", commit, "generator", "templates", "tables"]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
        folder.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def _record(tree: Path, section: str, path: Path) -> None:
    settings = os.environ | {"PYTHONPATH": str(tree / "generator"), "CRITVAL_COMPILE": "always"}
    subprocess.run([sys.executable, "-m", "scripts.drift.record", section, path], cwd=ROOT, env=settings, check=True)


def _lines(entry: dict[str, Any]) -> list[str]:
    return f"{entry['answer']}\nroutes: {entry['routes']}".splitlines()


def _compare(section: str, before: dict[str, Any], after: dict[str, Any]) -> int:
    """Print what differs, and give the number of changed answers."""
    changed = [label for label in before if _lines(before[label]) != _lines(after[label])]
    for label in changed:
        print(f"changed: {label}")
        difference = list(difflib.unified_diff(_lines(before[label]), _lines(after[label]), n=0, lineterm=""))
        print(*(f"    {line[:400]}" for line in difference[2:12] if line[0] != "@"), sep="\n")
    for label in before:
        was, now = before[label]["seconds"], after[label]["seconds"]
        if now > max(_SLOWER_RATIO * was, was + _SLOWER_SECONDS):
            print(f"slower: {label}: {was:.3f} s, now {now:.3f} s")
    was, now = (sum(entry["seconds"] for entry in record.values()) for record in (before, after))
    routes = Counter(route for entry in after.values() for route in entry["routes"])
    print(f"{section}: {len(changed)} of {len(before)} changed; {len(routes)} routes; {was:.1f} s, now {now:.1f} s")
    return len(changed)


def main(commit: str, sections: list[str]) -> int:
    commit = subprocess.check_output(["git", "rev-parse", "--short=7", commit], cwd=ROOT, text=True).strip()
    tree, changed = _checkout(commit), 0
    for section in sections or SECTIONS:
        before, after = _KEPT / f"{commit}-{section}.json", _KEPT / f"tree-{section}.json"
        if not before.exists():
            _record(tree, section, before)
        _record(ROOT, section, after)
        changed += _compare(section, json.loads(before.read_text()), json.loads(after.read_text()))
    return int(changed > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("sections", nargs="*", help=f"only some of: {', '.join(SECTIONS)}")
    sys.exit(main(**vars(parser.parse_args())))
