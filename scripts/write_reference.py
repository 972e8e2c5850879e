"""Write docs/reference.md from the docstrings of the public names."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import critval

PAGE = Path(__file__).parent.parent / "docs/reference.md"
_OPENING = """\
# Python reference

<!-- scripts/write_reference.py writes this page from the docstrings. -->

These are all the public names; every module is private. The arguments of [critical](#critical) and
[run_test](#run_test) are described here, because the other functions share most of them. `help(critval.NAME)` describes
every argument and field of any name, and gives an example.

Results print as sentences and display in Jupyter, and their `to_dict()` gives what `--json` prints. Bad input raises
`CritvalError`, and input past [a limit](limits.md) raises `LimitError`. The package has type hints."""
#: The functions whose arguments are described. The docstrings of the others refer to these, or repeat them.
IN_FULL = "critical", "run_test"
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*?)(?: : (.*))?\n((?:\n* +.*\n)*)", re.MULTILINE)
_INNER_ENTRY = re.compile(r"^\S.*\n +\S", re.MULTILINE)


def _fill(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 120, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def _call(name: str, function: Callable[..., Any]) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return f"`{name}{inspect.Signature(bare)}`"


def _items(section: str) -> list[str]:
    """A list item for each entry. Entries within one, such as a test's options, make a list within its item."""
    items = []
    for names, _, meaning in _ENTRY.findall(section + "\n"):
        meaning = textwrap.dedent(meaning)
        inner = _INNER_ENTRY.search(meaning)
        end = inner.start() if inner else len(meaning)
        words = " ".join(meaning[:end].split())
        items.append(f"- `{names}`: {words}")
        items += [f"  {item}" for item in _items(meaning[end:])]
    return items


def _sections(found: object) -> tuple[str, dict[str, str]]:
    """The opening paragraphs of a numpydoc docstring, and its sections by their titles."""
    prose, *rest = _SECTION.split((inspect.getdoc(found) or "").replace("``", "`"))
    return prose.strip(), dict(zip(rest[::2], rest[1::2], strict=True))


def _function(name: str, function: Callable[..., Any]) -> list[str]:
    prose, sections = _sections(function)
    kinds = sections["Returns"].splitlines()[0].replace(" or ", "` or `")
    parts = [_call(f"critval.{name}", function), f"{prose} Returns `{kinds}`."]
    if name in IN_FULL:
        parts.append("\n".join(_items(sections["Parameters"])))
    return parts


def _class(found: type) -> list[str]:
    prose, sections = _sections(found)
    parts = [prose]
    if fields := [name for names, *_ in _ENTRY.findall(sections.get("Attributes", "")) for name in names.split(", ")]:
        parts.append(f"Its fields are {', '.join(f'`{name}`' for name in fields)}.")
    methods = [
        f"- {_call(label, method)}: {_sections(method)[0].splitlines()[0]}"
        for label, method in inspect.getmembers(found, inspect.isfunction)
        if not label.startswith("_") and label != "to_dict"
    ]
    return [*parts, "\n".join(methods)] if methods else parts


def _wrapped(part: str) -> str:
    """Paragraphs and list items in lines of up to 120 characters."""
    if part.startswith("- "):
        return "\n".join(_fill(item, " " * (item.index("-") + 2)) for item in part.splitlines())
    return "\n\n".join(map(_fill, part.split("\n\n")))


def page() -> str:
    public = {name: getattr(critval, name) for name in sorted(critval.__all__) if not name.startswith("_")}
    functions, classes = ["## Functions"], ["## Results and errors"]
    for name, found in public.items():
        if inspect.isclass(found):
            classes += [f"### {name}", *_class(found)]
        else:
            functions += [f"### {name}", *_function(name, found)]
    contents = " · ".join(f"[{name}](#{name})" for name, found in public.items() if not inspect.isclass(found))
    return "\n\n".join(map(_wrapped, [_OPENING, contents, *functions, *classes])) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
