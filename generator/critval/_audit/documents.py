"""Tables that stand among prose: HTML, LaTeX, Markdown and ruled text, as rows of cells."""

from __future__ import annotations

import codecs
import html
import re
from bisect import bisect_left
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import NamedTuple

from .._common.escaping import latex
from .._errors import CritvalError
from .._reading.formats.text import rows as delimited_rows
from .._reading.sources import Line, Reading
from .._statistics import STATISTICS
from .._statistics.base import Statistic
from . import spellings

# ---- A table whose cells span rows and columns, as the plain rows that a CSV file would hold

_WIDEST = 1000


class Span(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1


def span_count(written: str | None) -> int:
    """The number of columns or rows that a cell's markup says that it takes."""
    written = (written or "").strip()
    return max(1, int(written[:9])) if written.isdecimal() else 1


def plain_rows(rows: list[tuple[int, list[Span]]]) -> Iterator[Line]:
    """Each cell is repeated wherever it reaches. A row of one wide cell is a caption."""
    lines: list[Line] = []
    hanging: dict[int, Span] = {}
    for number, spans in rows:
        placed = {column: span._replace(rows=span.rows - 1) for column, span in hanging.items() if span.rows > 1}
        column = 0
        for span in spans:
            while column in placed:
                column += 1
            if span.columns > 1 and column + span.columns > _WIDEST:
                raise CritvalError(f"row {number} has a cell that spans past column {_WIDEST:,}")
            placed |= dict.fromkeys(range(column, column + span.columns), span)
            column += span.columns
        cells = [" ".join(placed.get(k, Span("")).text.split()) for k in range(max(placed, default=-1) + 1)]
        lines.append((number, cells[:1] if len(spans) == 1 and len(set(cells)) == 1 else cells))
        hanging = placed
    return joined_heads([line for line in lines if any(line[1])])


def _shared_stubs(above: list[str], below: list[str], count: int) -> list[str]:
    """The first `count` heads of two rows that are as wide, if no column has a different one in each."""
    if len(above) != len(below) or any("" != above[k] != below[k] != "" for k in range(count)):
        return []
    return [below[k] or above[k] for k in range(count)]


def _label(cells: list[str], below: list[str]) -> int | None:
    """Where the label starts, if the row is one label over numbers or levels, as `two-tailed α` is."""
    start = cells.index(cells[-1])
    if len(set(cells[start:])) > 1 or not _shared_stubs(cells, below, start):
        return None
    names_values = cells[-1] == "x" and str(below[0]).isalpha()  # Elsewhere an x is a dash.
    if (spellings.is_dash(cells[-1]) and not names_values) or any(map(str.isdigit, cells[-1])):
        return None
    return start if all(spellings.number(cell) or spellings.terms_in(cell).alpha for cell in below[start:]) else None


def joined_heads(lines: list[Line]) -> Iterator[Line]:
    """Each label joins the heads below it. Stubs that are named beside `lower` and `upper` move up to those heads."""
    done: list[Line] = []
    for number, cells in lines:
        if done and (start := _label(done[-1][1], cells)):
            above = done.pop()[1]
            cells = [*_shared_stubs(above, cells, start), *(f"{above[-1]} = {cell}" for cell in cells[start:])]
        roles = [spellings.column_role(cell) for cell in cells]
        start = next((place for place, role in enumerate(roles) if role), 0)
        if done and all(roles[start:]) and (stubs := _shared_stubs(above := done[-1][1], cells, start)):
            done[-1] = done[-1][0], [*stubs, *above[start:]]
            cells = [*[""] * start, *cells[start:]]
        done.append((number, cells))
    # Of a row of one-tailed levels over a row of two-tailed ones, the second says it all.
    for (number, cells), (_, below) in zip(done, [*done[1:], (0, [])], strict=False):
        halves = len(cells) == len(below) and not cells[0] and list(map(spellings.sidedness, (cells[-1], below[-1])))
        if halves != [[1], [2]]:
            yield number, cells


# ---- The tables of a web page, with the words around them

_UNSEEN = ("script", "style", "title", "template")
_BLOCKS = ("table", "caption", "figure", "figcaption", "tr", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6")


class _Page(HTMLParser):
    """Gathers rows of cells. A paragraph or a caption is a row of one."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[Span]]] = [(1, [])]
        self.in_cell = self.unseen = False
        #: The first row of the present figure, where its caption belongs.
        self.top = 0

    def _boundary(self, tag: str) -> None:
        if tag in ("table", "tr") or (tag in _BLOCKS and not self.in_cell):
            self.in_cell = False
            if not self.rows[-1][1]:
                self.rows.pop()
            self.rows.append((self.getpos()[0], []))
        elif tag == "br" or tag in _BLOCKS:
            self.handle_data(" ")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._boundary(tag)
        self.unseen |= tag in _UNSEEN
        if tag == "figure":
            self.top = len(self.rows) - 1
        elif tag in ("td", "th"):
            self.in_cell = True
            self.rows[-1][1].append(Span("", *(span_count(dict(attrs).get(name)) for name in ("colspan", "rowspan"))))
        elif tag == "sup":  # A raised footnote number is no digit of the figure before it.
            self.handle_data("^")

    def handle_endtag(self, tag: str) -> None:
        if tag == "figcaption":
            self.rows.insert(self.top, self.rows.pop())
        self._boundary(tag)
        self.unseen &= tag not in _UNSEEN

    def handle_data(self, data: str) -> None:
        cells = self.rows[-1][1]
        if self.unseen or not (cells or data.strip()):
            return
        last = cells.pop() if cells else Span("")
        cells.append(last._replace(text=last.text + data))


def html_rows(text: str) -> list[Line]:
    page = _Page()
    try:
        page.feed(text)
        page.close()
    except (AssertionError, ValueError):  # How the parser refuses a broken declaration or character reference.
        raise CritvalError(f"its HTML is damaged at line {page.getpos()[0]}") from None
    return list(plain_rows(page.rows))


# ---- The tables of a LaTeX document, with the words around them

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTION = r"(?:\[[^\[\]]*\])?"
#: The start of a table, with its width and the alignment of its columns.
TABLE = re.compile(rf"\\begin\{{(?:tabular[*xy]\}}{_GROUP}|(?:tabular|longtable|array)\}})\s*{_OPTION}\s*{_GROUP}")
_END = r"\\end\{(?:tabular[*xy]?|longtable|array)\}"
_ROW_END = rf"(?:\\\\\*?|\\tabularnewline){_OPTION}"
_PARAGRAPH_END = r"\n(?= *[\n\\])|(?<=\})\n|\Z"
_BREAK = re.compile(rf"(?P<start>{TABLE.pattern})|(?P<end>{_END})|{_ROW_END}|{_PARAGRAPH_END}")
# Commands whose arguments are not printed.
_LAYOUT = re.compile(
    rf"\\(?:(?:setlength|fontsize|rule|renewcommand|addtocounter){_OPTION}{_GROUP}|[hv]space\*?|[hv]?phantom|cline|label|begin|end"
    rf"|cmidrule{_OPTION}(?:\(\w*\))?|(?:row|cell|text)?color{_OPTION}|noalign|parbox{_OPTION}|documentclass{_OPTION}|usepackage{_OPTION})"
    rf"{_GROUP}{_OPTION}|\\(?:addlinespace|toprule|midrule|bottomrule){_OPTION}"
)
_SPAN = re.compile(rf"\\multi(column|row)\{{(\d+)\}}(?:{_GROUP}|\*)")
_SIGNS = {latex(sign).removeprefix(r"\ensuremath{").rstrip("{}"): sign for sign in "αχτΣ≤≥∞×<>†"}
_SIGNS |= {r"\le": "≤", r"\ge": "≥", r"\dagger": "†", r"\ast": "*", r"\textsuperscript": "^", r"\textendash": "–"}
_SIGNS |= {r"\backslash": "\\", r"\textbackslash": "\\", r"\%": "%", r"\_": "_", r"\&": "&"}


def _printed(source: str) -> str:
    source = re.sub(rf"\\(?:diagbox|backslashbox){_OPTION}({_GROUP})", r"\1\\backslash", source)
    source = re.sub(rf"\\[dt]?frac({_GROUP})", r"\1/", source)
    source = re.sub(r"\\q?quad|\\[ ;:]|~", " ", source)
    # A subscript, or a footnote's number, is no digit of the figure before it.
    source = re.sub(r"(?<=\d)[}$]*(?:_|\\[a-zA-Z]+(?=[\s{$]*\d))", "^", source)
    return re.sub(r"\\[a-zA-Z]+|\\.|[{}$]", lambda found: _SIGNS.get(found[0], ""), source).replace("--", "–")


def _span(source: str) -> Span:
    """The rows that a cell spans need no count, as LaTeX has an empty cell in each."""
    columns = dict(_SPAN.findall(source)).get("column")
    return Span(_printed(_SPAN.sub("", source)), span_count(columns))


def latex_rows(text: str) -> list[Line]:
    """A caption below its table is moved above it."""
    rows: list[tuple[int, list[Span]]] = []
    text = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", "\n".join(text.splitlines()))
    start, number, in_table, top = 0, 1, False, None
    for mark in _BREAK.finditer(text):
        if in_table and mark[0] == "\n":
            continue
        source = text[start : mark.start()]
        cells = re.split(r"(?<!\\)&", source) if in_table else [source]
        if r"\begin{table" in source:
            top = None
        row = number + source.count("\n"), [_span(_LAYOUT.sub("", cell)) for cell in cells]
        is_caption = re.search(r"\\caption(?!\[\])", source)  # With `[]` it heads a continuation.
        rows.insert(top if top is not None and is_caption else len(rows), row)
        number += text.count("\n", start, mark.end())
        start, in_table = mark.end(), bool(mark["start"]) or (in_table and not mark["end"])
        top = len(rows) if mark["start"] else top
    return list(plain_rows(rows))


# ---- The tables of `critval render` as text: a caption, heads between two rules, and figures in line below them

_TOP = re.compile(
    r"^(?:[^.\n]+\. )?(?:Critical values|The distribution) of .*\n(-{3,})\n((?:(?!-{3}).+\n){1,5})\1$", re.MULTILINE
)


def _heads(lines: list[str]) -> list[list[str]] | None:
    """Each row of the heading, column by column. The last has a word for each; those above share them out equally."""
    last = lines[-1].split()
    stubs = next((k for k, head in enumerate(last) if spellings.number(head) or spellings.column_role(head)), len(last))
    width, rows = len(last) - stubs, []
    if not stubs or not all(re.fullmatch(r"[\w⁺⁻]+", head) for head in last[:stubs]):
        return None
    if not all(spellings.number(head) or spellings.column_role(head) for head in last[stubs:]):
        return None
    for line in lines[:-1]:
        heads = line.split() if all(map(spellings.number, line.split())) else [line.strip()]
        if not width or width % len(heads) or not re.fullmatch(r" +(\w|(one|two)-tailed α|α|[-+.,e\d ]+)", line):
            return None
        rows.append([""] * stubs + [head for head in heads for _ in range(width // len(heads))])
    return [*rows, last]


def _in_columns(number: int, line: str, edges: list[int]) -> list[str]:
    words = list(re.finditer(r"\S+", line))
    if len(words) >= len(edges):
        return line.split()
    cells = {bisect_left(edges, word.end()): word[0] for word in words}
    if len(cells) < len(words) or any(word.start() < edge < word.end() for word in words for edge in edges):
        raise CritvalError(f"row {number} is out of line with its heads; end each figure under its own")
    return [cells.get(column, "") for column in range(len(edges) + 1)]


def _has_entries(line: str) -> bool:
    """Whether most of it is figures. One that is mistyped must not turn its row into a caption."""
    words = [word.lstrip("<>").rstrip(",;") for word in line.split()]
    figures = [bool(spellings.number(word)) or spellings.is_dash(word) for word in words]
    return len(figures) > 1 and (2 * sum(figures) > len(figures) or figures == [True, False])


def ruled_rows(text: str) -> list[Line] | None:
    """None if the text is laid out in some other way."""
    lines = [line.rstrip() for line in text.splitlines()]
    if not _TOP.search("\n".join(lines)):
        return None
    rows: list[Line] = []
    edges: list[int] = []
    place = 0
    while place < len(lines):
        line, follows = lines[place], place > 0 and not spellings.is_rule([lines[place - 1]])
        if top := _TOP.match("\n".join(lines[place : place + 8])):
            above = top[2].splitlines()
            if len(above[-1]) != len(top[1]) or not (heads := _heads(above)):
                return None
            rows += [(place + 1, [line]), *enumerate(heads, place + 3)]
            edges = [word.end() for word in re.finditer(r"\S+", above[-1])]
            place += len(above) + 2
        elif line.startswith("---"):
            return None
        elif spellings.is_rule([line]):
            pass
        elif edges and _has_entries(line):
            rows.append((place + 1, _in_columns(place + 1, line, edges)))
        elif len(line.split()) > 2 and all(map(spellings.number, line.split())):
            return None  # The entries of a table without rules.
        elif follows and not edges:
            rows[-1][1][0] += f" {line}"
        elif follows and spellings.size(line.split()[0]):
            rows.append((place + 1, line.split()))
        else:
            rows.append((place + 1, [line]))
            edges = []
        place += 1
    return list(joined_heads(rows))


# ---- Markdown, and which kind of document a file is

_TOP_ROWS = 200
_NAMED_CAPTION = re.compile(r"(\**)([^.]+)\. (.+)")
_LOWER_OF_TWO = re.compile(r"[-−–]?(?:[\d.]*,|[\d,]*;)")


def _markdown_rows(text: str) -> Iterator[Line]:
    """A head such as `n = 5 ≤` is parted into two rows, as other formats have it."""
    for number, line in enumerate(text.splitlines(), 1):
        cells = [
            html.unescape(re.sub(r"\\([_|*])", r"\1", cell)).strip(' \t"') for cell in re.split(r"(?<!\\)\|", line)
        ]
        if line.lstrip().startswith("|"):
            del cells[0]
        parted = [cell.rpartition(" ") for cell in cells if cell]
        heads = [(head, role) for head, _, role in parted if "=" in head and spellings.column_role(role)]
        stubs = len(parted) - len(heads)
        if len(heads) > 1 and all("=" not in head for head, _, _ in parted[:stubs]):
            yield number, [*cells[:stubs], *(head for head, _ in heads)]
            cells = [*[""] * stubs, *(role for _, role in heads)]
        yield number, cells


def _as_grid_has_it(statistic: Statistic, cell: str) -> str:
    """Print puts the test's name before a caption, and a comma after the lower of two bounds."""
    if not isinstance(cell, str):
        return cell
    named = _NAMED_CAPTION.fullmatch(cell)
    if named and spellings.letters(named[2]) == spellings.letters(statistic.text.title):
        return named[1] + named[3]
    return cell[:-1] if _LOWER_OF_TWO.fullmatch(cell) else cell


def _rows(text: str) -> list[Line] | None:
    if re.search(r"<table[\s>]", text, re.IGNORECASE) and re.search(r"<t[dh][\s>]", text, re.IGNORECASE):
        return html_rows(text)
    if TABLE.search(text):
        return latex_rows(text)
    if any("|" in line and "--" in line and spellings.is_rule([line]) for line in text.splitlines()):
        return list(_markdown_rows(text))
    return ruled_rows(text)


def _titled(lines: list[Line]) -> list[str | None]:
    """For each row, the statistic whose title it is."""
    titles = {spellings.letters(statistic.text.title): name for name, statistic in STATISTICS.items()}
    return [titles.get(spellings.letters(cells[0])) if len(cells) == 1 else None for _, cells in lines]


def _titles_in(text: str) -> set[str]:
    lines: list[Line] = [(0, [line]) for line in text.splitlines() if line.lstrip('"')[:1].isalpha()]
    return (
        set(filter(None, _titled(lines))) if re.search(r'\n"?(Critical values|The distribution) of ', text) else set()
    )


def _own_section(statistic: Statistic, lines: list[Line]) -> list[Line]:
    """Of a document with a section for each of several statistics, the rows of this one's."""
    titled = _titled(lines)
    if statistic.name not in titled or len(set(titled) - {None}) == 1:
        return lines
    kept, current = [], None
    for line, name in zip(lines, titled, strict=True):
        current = name or current
        if current == statistic.name:
            kept.append(line)
    return kept


def as_document(statistic: Statistic, rivals: list[Reading]) -> Reading | None:
    """The one reading of a text file that is not simply delimited."""
    first = rivals[0]
    if not isinstance(text := first.grid.whole, str):
        return None
    found, delimiter = _rows(text.lstrip(codecs.BOM_UTF8.decode())), "|"
    if found is None and statistic.name in (titled := _titles_in(text)) and len(titled) > 1:
        found, delimiter = list(delimited_rows(text, ",")), ","  # The grids of several statistics.
    if found is None:
        return None
    for _, cells in found:
        cells[:] = (_as_grid_has_it(statistic, cell) for cell in cells)
        while cells and cells[-1] == "":
            cells.pop()
    lines = _own_section(statistic, [line for line in found if line[1]])
    grid = first.grid._replace(delimiter=delimiter)
    return first._replace(top=lines[:_TOP_ROWS], rest=iter(lines[_TOP_ROWS:]), grid=grid)
