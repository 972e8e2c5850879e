"""Delimited text: its encoding and its separator."""

from __future__ import annotations

import codecs
import csv
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from ..._common.words import brief
from ..._errors import CritvalError
from ..values import as_decimal

SPACES = " "
#: In order of preference when the header has one column, where a comma in the figures is not a separator.
DELIMITERS = ("\t", ";", "|", ",", SPACES)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_CODE_PAGES = (
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
    "mac-roman",
    "cp850",
)
_END = "\x1e"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")


def _patched(content: bytes) -> str:
    """As UTF-8 where it is valid, and otherwise as the Western code page: two programs may have written to one file."""
    escaped = content.decode(errors="surrogateescape")
    return re.sub("[\udc80-\udcff]+", lambda run: run[0].encode(errors="surrogateescape").decode("cp1252"), escaped)


def decodings(content: bytes, encoding: str | None) -> Iterator[str]:
    """The text, if its encoding is certain; otherwise each way to read it, the likeliest first.

    Code pages agree on digits and separators, so the choice can change only the names and labels.
    """
    start = content[:4096]
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if not encoding and start.count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[0::2].count(0) else "utf-16-be"
    if not encoding and 0 in start:
        raise CritvalError("it is not text, a spreadsheet, Parquet, SPSS or Stata")
    try:
        yield content.decode(encoding or "utf-8")
        return
    except LookupError:
        raise CritvalError(f"there is no encoding called {brief(encoding)}") from None
    except UnicodeError:
        if encoding:
            raise CritvalError(f"it is not valid {encoding}; it may be cut short, or need another --encoding") from None
    if not content.decode(errors="ignore").isascii():
        with suppress(UnicodeError):
            yield _patched(content)
    with suppress(UnicodeError):
        yield content.decode("cp1252")
    from charset_normalizer import from_bytes

    for name in dict.fromkeys([*(match.encoding for match in from_bytes(content[:100_000])), *_CODE_PAGES]):
        with suppress(UnicodeError):
            yield content.decode(name)


def holding(labels: Sequence[str], content: bytes, encoding: str | None) -> Iterator[str]:
    """The decodings, with those first in which the user's labels can be found."""
    wanted, passed_over = [label.casefold() for label in labels if not label.isascii()], False
    for decoded in decodings(content, encoding):
        if all(label in decoded.casefold() for label in wanted):
            yield decoded
        else:
            passed_over = True
    if passed_over:
        yield from decodings(content, encoding)


def delimiters(text: str) -> tuple[str, ...]:
    declared = re.match(r'\ufeff*"?sep=([^\r\n])"?\s*[\r\n]', text, re.IGNORECASE)  # Excel's hint.
    return (declared[1],) if declared else DELIMITERS


def count_rows(text: str) -> int:
    """The lines up to the last that is not blank, without parsing them."""
    text = text.rstrip()
    return max(text.count("\n"), text.count("\r") if "\r" in text else 0) + 1


def _spaced(line: str) -> list[str]:
    with suppress(ValueError):
        return [cell.strip('"') for cell in shlex.split(line, posix=False)] if '"' in line else line.split()
    return line.split()


def lines(text: str) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(text))


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether, with the quotation marks set aside, each line of a record is a whole row that has a number."""
    parted = [line.split(delimiter) for line in re.split(r"[\r\n]+", delimiter.join(cells))]
    has_number = [any(as_decimal(cell.strip(), mark) for cell in row for mark in ".,") for row in parted]
    return len(cells) > 1 and all(len(row) == len(cells) for row in parted) and all(has_number)


def rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its first line."""
    each = lines(text.lstrip("\ufeff").rstrip("\x1a"))
    if delimiter == SPACES:
        yield from enumerate(map(_spaced, each), 1)
        return
    reader, line = csv.reader(chain(each, [_END]), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise csv.Error
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise CritvalError(
                    f"row {line} opens a quotation mark that takes in the rows to {reader.line_num}; "
                    "remove it, or write out a ditto"
                )
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise CritvalError(f"row {line} opens a quotation mark that is never closed") from None
