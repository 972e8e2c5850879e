"""Samples of outcomes, and the tables of counts that they make."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common.inputs import count, several
from .._common.words import brief, either, first_few
from .._errors import CritvalError, LimitError
from .containers import Items, differ_in_order
from .observations import CrossTable, Reader
from .symbols import Symbols, label_of, outcome_of, symbols_of, written

# ---- A table of counts with a row for each sample: as it was given, or counted from labels

MOST_CELLS = 100_000
_TOTAL = re.compile(r"(?:grand |row |column )?totals?:?|sum|all", re.IGNORECASE)


def is_table(sample: Any) -> bool:
    """Whether one argument holds several rows of several counts."""
    if hasattr(sample, "shape"):
        return len(sample.shape) == 2 and min(sample.shape) > 1
    return isinstance(sample, (list, tuple)) and len(sample) > 1 and len(several(sample[0])) > 1


def _check_cells(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise LimitError(f"a table of {rows:,} × {columns:,} is past the limit of {MOST_CELLS:,} cells")


def _names(given: Sequence[Any], size: int, noun: str) -> tuple[str, ...]:
    names = tuple(" ".join(str(name).split()) for name in given)
    usable = len(set(names) - {""}) == size
    return names if usable else tuple(f"{noun} {place}" for place in range(1, size + 1))


def given_table(reader: Reader, wanted: str = "a table of at least two rows, all of one length") -> CrossTable:
    """The samples are its rows, or else one sample is the whole of it."""
    whole, names = reader.samples[0] if len(reader.samples) == 1 else None, reader.names
    rows = reader.samples if whole is None else several(whole.to_numpy() if hasattr(whole, "to_numpy") else whole)
    if differ_in_order(rows):
        raise CritvalError("the rows of counts name their outcomes in different orders; put them in one order")
    unordered = any(isinstance(row, (Mapping, set, frozenset)) for row in rows)
    headings = [list(row.index) for row in rows if hasattr(row, "iloc")]
    if whole is not None and hasattr(whole, "columns"):
        names, headings = list(getattr(whole, "index", ())), [list(whole.columns)]
    rows = [several(row) for row in rows]
    if unordered or len(set(map(len, rows))) != 1 or min(len(rows), len(rows[0])) < 2:
        raise CritvalError(f"with counts, {reader.name} takes {wanted}")
    if reader.options.success is not None:
        raise CritvalError("success names an outcome, and counts have none: put the successes first")
    _check_cells(len(rows), len(rows[0]))
    counts = tuple(tuple(x if type(x) is int and x >= 0 else count(x, "each count", 0) for x in row) for row in rows)
    if sum(map(sum, counts)) > 10**12:
        raise LimitError("the counts are past the limit of 10¹² in all")
    columns = headings[0] if headings and all(each == headings[0] for each in headings) else ()
    return CrossTable(_names(names, len(rows), "row"), _names(columns, len(rows[0]), "column"), counts)


def _check_labels(reader: Reader, symbols: Symbols, counts: Any) -> None:
    """Refuse samples of one length that are likelier to be the rows of a table, or two variables."""
    numbers = all(isinstance(symbol, Fraction) for symbol in symbols.distinct) and set(symbols.distinct) - {0, 1}
    if numbers:
        reader.notes.append("Each value is read as the name of a category, not as a count.")
    if len(set(counts.sum(axis=1).tolist())) > 1:
        return
    if numbers and counts.sum() <= 3 * len(symbols.distinct):
        raise CritvalError(
            "outcomes must be categories that recur, and these look like counts: give counts=True (--counts), "
            "or else tally each sample, as {value: count}"
        )
    if len(counts) == 2 and not counts.all(axis=0).any() and (counts > 0).sum(axis=1).min() > 1:
        raise CritvalError(
            f"the samples have no outcome in common ({first_few(symbols.distinct)}); to cross two variables, give one "
            "as the value and the other as the group (--value V --group G)"
        )


def counted_table(reader: Reader, samples: Sequence[Items], symbols: Symbols, codes: Sequence[Any]) -> CrossTable:
    """A column for each symbol. `codes` has each sample's symbols, with −1 where one is missing."""
    kinds = len(symbols.distinct)
    _check_cells(len(samples), kinds)
    tallies = [np.bincount(each + 1, sample.counts, kinds + 1) for sample, each in zip(samples, codes, strict=True)]
    counts = np.array(tallies).astype(np.int64)
    reader.drop(counts[:, 0].sum(), "missing value")
    if not reader.tallied:
        _check_labels(reader, symbols, counts[:, 1:])
    spelt: dict[int, Any] = {}
    for sample, each in zip(samples[::-1], codes[::-1], strict=True):
        found, firsts = np.unique(each[sample.present], return_index=True)
        spelt |= dict(zip(found.tolist(), sample.values[firsts], strict=True))
    levels = [label_of(level) for level in samples[0].levels or ()]
    order = list(range(kinds))
    if set(symbols.distinct) <= set(levels):
        order.sort(key=lambda code: levels.index(symbols.distinct[code]))
    elif all(isinstance(symbol, Fraction) for symbol in symbols.distinct):
        order.sort(key=symbols.distinct.__getitem__)  # type: ignore[arg-type]
    columns = _names([spelt[code] for code in order], kinds, "column")
    return CrossTable(sample_names(reader), columns, tuple(map(tuple, counts[:, 1:][:, order].tolist())))


def sample_names(reader: Reader) -> tuple[str, ...]:
    return _names(reader.names, len(reader.samples), "sample")


def _check_totals(reader: Reader, table: CrossTable) -> None:
    ends = ("row", table.rows[-1], zip(*table.counts, strict=True)), ("column", table.columns[-1], table.counts)
    for noun, name, lines in ends:
        if all(len(line) > 2 and 2 * line[-1] == sum(line) for line in lines):
            if _TOTAL.fullmatch(name):
                raise CritvalError(f"the last {noun}, {name!r}, holds the totals; leave it out")
            reader.notes.append(f"The last {noun} was read as data, but equals the sum of the others.")


def keep_table(reader: Reader, table: CrossTable) -> None:
    """Keep it for the test, without the rows and columns that are empty."""
    rows = [i for i, row in enumerate(table.counts) if any(row)]
    columns = [j for j, column in enumerate(zip(*table.counts, strict=True)) if any(column)]
    if not rows:
        raise CritvalError("the table has no observations")
    _check_totals(reader, table)
    kept = CrossTable(
        tuple(table.rows[i] for i in rows),
        tuple(table.columns[j] for j in columns),
        tuple(tuple(table.counts[i][j] for j in columns) for i in rows),
    )
    for before, after in (table.rows, kept.rows), (table.columns, kept.columns):
        if empty := sorted(set(before) - set(after), key=before.index):
            reader.notes.append(f"Left out {either(map(repr, empty[:8]), 'and')}, with no observations.")
    reader.crossed = kept
    if len(rows) == 1 or len(columns) == 1:
        reader.note_degenerate(f"Every observation is in one {'row' if len(rows) == 1 else 'column'}")


# ---- Samples of successes and failures

MISSING, FAILURE, SUCCESS = -1, 0, 1


def named_success(reader: Reader) -> str | None:
    given = reader.options.success
    return None if given is None else str(int(given) if isinstance(given, bool) else given).strip()


def are_successes(distinct: Sequence[Hashable], reader: Reader) -> NDArray[np.bool_]:
    """Which of the distinct symbols are a success."""
    named = named_success(reader)
    held = f"{'the sample holds' if len(reader.samples) == 1 else 'the samples hold'} {first_few(distinct)}"
    if named is None:
        chosen = [outcome_of(symbol) for symbol in distinct]
        if None in chosen:
            raise CritvalError(f"outcomes must be 0 and 1, or `success` must name one of them; {held}")
        return np.array(chosen, bool)
    given = reader.options.success
    chosen = [symbol == label_of(named, fold=False) for symbol in distinct]
    if not any(chosen):
        chosen = [label_of(symbol) in (label_of(named), label_of(str(given))) for symbol in distinct]
    if sum(map(bool, chosen)) != 1 and len(distinct) > 1:
        raise CritvalError(f"success is {brief(given)}, but {held}")
    return np.array(chosen, bool)


def _coded(reader: Reader, samples: Sequence[Items], fewest: int) -> tuple[Symbols, list[NDArray[np.int64]]]:
    """The symbol at each place of each sample. The samples are read together, so that they share their spellings."""
    alike = len({sample.values.dtype for sample in samples}) == 1
    values = np.concatenate([sample.values if alike else sample.values.astype(object) for sample in samples])
    present = np.concatenate([sample.present for sample in samples])
    symbols = symbols_of(Items(values, present), lambda kinds: kinds >= fewest, named_success(reader))
    reader.notes += symbols.notes
    codes = np.full(len(present), MISSING)
    codes[np.flatnonzero(present)[symbols.kept]] = symbols.codes
    return symbols, np.split(codes, np.cumsum([len(sample.present) for sample in samples[:-1]]))


def _outcomes(reader: Reader, symbols: Symbols, codes: Sequence[NDArray[np.int64]]) -> list[NDArray[np.int64]]:
    named, outcomes = named_success(reader), np.append(are_successes(symbols.distinct, reader), MISSING)
    if named is not None and len(symbols.distinct) > 2:
        if not np.isin(codes[0][codes[0] != MISSING], np.concatenate(codes[1:])).any():
            raise CritvalError(
                f"the samples have no outcome in common ({first_few(symbols.distinct)}); "
                "if one names the groups, use --value V --group G"
            )
        reader.notes.append(f"There are {len(symbols.distinct):,} outcomes; all but {brief(named)} count as failures.")
    return [outcomes[each] for each in codes]


def outcomes_of(reader: Reader, samples: Sequence[Items]) -> list[NDArray[np.int64]]:
    """The outcome at each place of each sample."""
    return _outcomes(reader, *_coded(reader, samples, 0 if named_success(reader) is None else 2))


def _successes(reader: Reader, samples: Sequence[Items], outcomes: Sequence[NDArray[np.int64]]) -> CrossTable:
    counts, missing = [], 0
    for sample, each in zip(samples, outcomes, strict=True):
        times = np.ones(len(each), int) if sample.counts is None else sample.counts
        counts.append(tuple(int(times[each == outcome].sum()) for outcome in (SUCCESS, FAILURE)))
        missing += int(times[each == MISSING].sum())
    reader.drop(missing, "missing value")
    return CrossTable(sample_names(reader), (named_success(reader) or "success", "other"), tuple(counts))


def _tabulated(reader: Reader, *, of_successes: bool) -> CrossTable:
    """A row for each sample. With `of_successes`, two samples of two outcomes must say which is the success."""
    if reader.options.counts and not reader.tallied:
        return given_table(reader)
    if len(reader.samples) < 2:
        raise CritvalError(
            f"{reader.name} takes 2 samples or more, not {len(reader.samples)}; for a table, give counts=True"
        )
    samples, named = reader.items(), named_success(reader)
    # Each key of a tally is meant as a category, whatever its spelling.
    keys = {key for sample in reader.samples if isinstance(sample, Mapping) for key in sample if written(key)}
    symbols, codes = _coded(reader, samples, max(2, len(keys) if named is None else 0))
    are_outcomes = len(symbols.distinct) <= 2 or None not in map(outcome_of, symbols.distinct)
    if named is not None or (of_successes and len(samples) == 2 and are_outcomes):
        table = _successes(reader, samples, _outcomes(reader, symbols, codes))
    else:
        table = counted_table(reader, samples, symbols, codes)
    first, second, *others = reader.samples
    has_names = len(set(reader.names) - {""}) == 2 and not others
    if hasattr(first, "iloc") and hasattr(second, "iloc") and first.index.equals(second.index) and has_names:
        reader.notes.append(
            "The two columns were read as independent samples. If each row is one subject, give data with one of "
            "them as value and the other as group."
        )
    return table


def read_table(reader: Reader) -> None:
    """A table of any size."""
    keep_table(reader, _tabulated(reader, of_successes=False))


def read_independent(reader: Reader) -> None:
    """The table has a row for each of two samples, with its successes and its failures; or else it is larger."""
    crossed = _tabulated(reader, of_successes=True)
    if (len(crossed.rows), len(crossed.columns)) != (2, 2):
        keep_table(reader, crossed)
        return
    table = crossed.counts
    for place, row in enumerate(table, 1):
        if not any(row):
            raise CritvalError(f"sample {place} has no observations")
    reader.table, reader.outcomes = table, [(row[0], sum(row)) for row in table]
    if not all(map(any, zip(*table, strict=True))):
        reader.note_degenerate("Every observation has the same outcome")


def read_paired(reader: Reader) -> None:
    """The table counts pairs by their first outcome (rows) and their second (columns), with success first."""
    reader.refuse_tallies("which values form a pair")
    if reader.options.counts:
        wanted = "the two rows of a table, each of two counts"
        table: Sequence[Sequence[int]] = given_table(reader, wanted).counts
        if (len(table), len(table[0])) != (2, 2):
            raise CritvalError(f"with counts, {reader.name} takes {wanted}")
    else:
        reader.count_samples(2)
        first, second = outcomes_of(reader, reader.items())
        reader.match([len(first), len(second)], "pair")
        reader.drop(int(((first == MISSING) | (second == MISSING)).sum()), "pair", " with a missing value")
        table = [[int(((first == a) & (second == b)).sum()) for b in (SUCCESS, FAILURE)] for a in (SUCCESS, FAILURE)]
    if not any(map(any, table)):
        raise CritvalError("there are no complete pairs")
    (both, only_first), (only_second, _) = reader.table = table
    reader.outcomes = [(both + only, sum(map(sum, table))) for only in (only_first, only_second)]
    if not only_first + only_second:
        reader.note_degenerate("No pair has two different outcomes")
