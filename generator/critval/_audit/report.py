"""What an audit found, and which entries it had to set aside."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from .._common.inputs import Number
from .._common.words import counted
from .._errors import CritvalError, LimitError
from .._inference.question import Answer
from .entries import PrintedEntry

# ---- The findings


@dataclass(frozen=True, kw_only=True)
class Difference(Answer):
    row: int
    sizes: tuple[int, ...]
    #: None in a table of probabilities.
    alpha: float | None
    alternative: str
    #: The statistic's own tail, `lower` or `upper`; or `point`, for the probability of one value.
    tail: str
    printed: Number | None
    #: Our bound on the statistic itself, or our probability.
    exact: Number | None
    #: The level that the printed value has: its tail's probability, doubled if α is shared between two.
    true_level: float
    #: `liberal` (above α), `conservative` (a wider tail is within α) or `equivalent` (the same decisions).
    verdict: str
    #: What the table should print: `exact` in the table's own units.
    expected: Number | None
    #: In a table of probabilities, the value that this is the probability of.
    value: Number | None = None
    _finding: str

    def _lines(self) -> list[str]:
        return [f"row {self.row}: sizes {', '.join(map(str, self.sizes))}, {self._finding}, {self.verdict}"]


@dataclass(frozen=True, kw_only=True)
class Audit(Answer):
    name: str
    checked: int
    differences: list[Difference]
    #: The name of another convention that the table follows throughout, and how many cells agree with it.
    convention: str | None = None
    convention_agrees: int | None = None
    #: Cells that have no exact value to be held to, each with its row and the reason.
    skipped: list[dict[str, Any]]
    #: `lower bounds`, `upper bounds`, `bounds` for both, or a probability such as `P(R ≤ x)`.
    holds: str
    #: The symbol of the statistic, or of the other form in which the table prints it.
    units: str
    #: Sentences on how the table was read.
    notes: list[str]

    def _lines(self) -> list[str]:
        count = len(self.differences)
        found = {0: "all agree", 1: "1 differs"}.get(count, f"{count:,} differ")
        lines = [f"Checked {counted(self.checked, 'cell')} of {self.name}: {found}.", *self.notes]
        if self.skipped:
            lines.append(
                f"Skipped {counted(len(self.skipped), 'cell')}, the first at row {self.skipped[0]['row']}: "
                f"{self.skipped[0]['why']}."
            )
        return lines + [str(difference) for difference in self.differences]


def in_order(differences: list[Difference]) -> list[Difference]:
    return sorted(differences, key=lambda difference: (difference.row, difference.sizes))


# ---- Working through a table's entries, and setting aside those that cannot be checked

T = TypeVar("T")


def each_entry(
    entries: Iterable[PrintedEntry], work: Callable[[PrintedEntry], T]
) -> tuple[list[T], list[dict[str, Any]]]:
    """The results, and the row and reason of each entry skipped. They come case by case, to make each law once."""
    done, skipped = [], list[dict[str, Any]]()
    for entry in sorted(entries, key=lambda entry: (entry.sizes, str(entry.parameter))):
        try:
            done.append(work(entry))
        except LimitError as error:
            skipped.append({"row": entry.row, "why": str(error).split(";")[0]})
        except CritvalError as error:
            raise CritvalError(f"row {entry.row}: {error}") from None
    skipped.sort(key=lambda item: item["row"])
    if not done:
        raise LimitError(f"no cell could be checked: {skipped[0]['why']}")
    return done, skipped


def refuse_approximate(method: str) -> None:
    if method == "approximate":
        raise LimitError("only an approximation is known at these sizes")
