"""The order of groups for a test of trend, from labels such as 5 mg, Week 2 and 31/01/2020."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from .._common.words import brief, first_few
from .._errors import CritvalError

# ---- Dates and times that are written as text, in each way that they could be read

_YEAR_LAST = ("%d %m %Y", "%m %d %Y", "%d %b %Y", "%b %d %Y")
_DAYS = ("%Y %m %d", "%Y %b %d", *_YEAR_LAST, "%y %m %d", *(form.replace("Y", "y") for form in _YEAR_LAST))
_HOURS = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p", " %I %p")
_FORMS = (*(day + hour for day in _DAYS for hour in _HOURS), "%Y %m", "%m %Y", "%Y %b", "%b %Y", *_HOURS[3:])
_MONTH = re.compile(
    r"(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:r?uary|ch|il|[eyt]|ust|(?:t?em|o)?ber)?\b"
)
_QUARTER = re.compile(r"(?P<year>\d{4}) ?q(?P<quarter>[1-4])|q(?P<first>[1-4]) (?P<last>\d{4})")
# Years of two digits that lie farther apart than this may be in other centuries than they seem.
_MOST_YEARS = 30
#: The day of a time that is written without one.
NO_DAY = date(1900, 1, 1)


def has_month(text: str) -> bool:
    return bool(_MONTH.search(text.lower()))


def _iso(text: str) -> datetime:
    if text[4:5] != "-":  # Without its hyphens, a date is a number.
        raise ValueError
    moment = datetime.fromisoformat(text)
    if re.search(r"\.\d{7}", text):
        from pandas import Timestamp  # It keeps nanoseconds.

        moment = Timestamp(text)
    return moment


def _in_form(form: str, text: str) -> datetime:
    plain = re.sub(r"[-/., ]+|(?<=\d)(?=[ap]m$)", " ", _MONTH.sub(r"\1", text.lower()))
    if found := _QUARTER.fullmatch(plain):
        plain = f"{found['year'] or found['last']} {3 * int(found['quarter'] or found['first']) - 2}"
    elif re.fullmatch(r"\d+[., ]+\d+|-.*", text):  # Such as 2020.5.
        raise ValueError
    return datetime.strptime(plain, form.strip())


def date_readings(texts: Collection[str]) -> list[dict[str, datetime]]:
    """Each way to read all the texts as dates of one form. There are two if 03/04/2020 is all there is to go by."""
    readers: dict[str, Callable[[str], datetime]] = {"": _iso} | {form: partial(_in_form, form) for form in _FORMS}
    readings = []
    for form, read in readers.items() if texts else ():
        with suppress(ValueError):
            dates = {text: read(text) for text in texts}
            years = [each.year for each in dates.values()]
            one_clock = len({each.tzinfo is None for each in dates.values()}) == 1
            if one_clock and read is _iso:
                return [dates]
            if one_clock and ("%y" not in form or max(years) - min(years) <= _MOST_YEARS):
                readings.append(dates)
    return readings


# ---- Amounts, and the order of the groups

_FIGURES = r"[-+−]?(?:\d+(?:[.,]\d+| \d{3}\b)*|(?<!\w)[.,]\d+)(?:[eE][-+]?\d+)?"
# Words, a number or the start of a range such as 18-25, and more words, which may end in a power, as mg/m2 does.
_AMOUNT = re.compile(rf"(\D*?)({_FIGURES})(?: ?(?:[-–]|to) ?[\d.,]+)?(\D*(?:(?<=m)-?[123])?)")
_PREFIXES = {"p": 1e-12, "n": 1e-9, "μ": 1e-6, "u": 1e-6, "mc": 1e-6, "m": 1e-3, "c": 1e-2, "d": 0.1, "": 1, "k": 1e3}
_SECONDS = {
    "ms": 1e-3, "s sec second": 1, "min minute": 60, "h hr hrs hour": 3600, "d day": 86_400, "w wk wks week": 604_800,
    "mo month": 2_629_800, "y yr yrs year": 31_557_600,
}  # fmt: skip
#: Common units in lower case, each with what it measures and its size.
UNITS = {
    prefix + base: (base, size)
    for base in ("g", "l", "m", "mol", "hz", "pa", "v", "j", "cal", "gy")
    for prefix, size in _PREFIXES.items()
} | {name: ("s", size) for names, size in _SECONDS.items() for name in names.split()}


class _Amount(NamedTuple):
    before: str
    number: float
    after: str


def singular(unit: str) -> str:
    """A unit or a word such as Weeks, in lower case and without a plural's s."""
    return re.sub(r"(?<=\w{3})s$", "", unit.casefold().strip(" ._"))


def _amount(figures: str, mark: str) -> float | None:
    """The other of the point and the comma groups thousands where it can, and otherwise marks decimals too."""
    other = "." if mark == "," else ","
    if re.match(rf"[-+−]?[1-9]\d{{0,2}}(?:[{other} ]\d{{3}})+(?:$|[{mark}])", figures):
        figures = re.sub(f"[{other} ]", "", figures)
    try:
        return float(figures.replace("−", "-").replace(",", "."))
    except ValueError:
        return None


def _amounts(labels: Sequence[str], mark: str) -> dict[str, _Amount]:
    """Those of the labels that hold one number, with the words round it."""
    if any(re.search(rf"(?<![\d.,])0[{other}]\d", label) for other in {".", ","} - {mark} for label in labels):
        mark = "." if mark == "," else ","
    amounts = {}
    for label in labels:
        if len(label) < 100 and (found := _AMOUNT.fullmatch(label)) and (number := _amount(found[2], mark)) is not None:
            after = re.sub(r"^(?:st|nd|rd|th)\b", "", found[3])
            amounts[label] = _Amount(singular(found[1]), number, singular(after))
    return amounts


def _in_one_unit(amounts: Mapping[str, _Amount]) -> list[dict[str, float]]:
    """Each way to read the numbers, if they have one unit. A zero needs none, and T-1 has a minus sign or a hyphen."""
    if len({(each.before, each.after) for each in amounts.values() if each.number or each.before}) > 1:
        return []
    numbers = {label: each.number for label, each in amounts.items()}
    hyphens = all(re.search(r"[^\W\d]-\d", label) for label in amounts)
    return [numbers, {label: abs(number) for label, number in numbers.items()}] if hyphens else [numbers]


def _sorted(labels: list[str], readings: Sequence[Mapping[str, Any]], remedy: str) -> list[str] | None:
    """None where the readings disagree, but the labels already stand as one of them has it."""
    order, *others = (sorted(labels, key=reading.__getitem__) for reading in readings)
    if any(other != order for other in others):
        if labels in (order, *others):
            return None
        raise CritvalError(f"the groups {first_few(labels)} could be put in order in more than one way; {remedy}")
    for low, high in pairwise(order):
        if readings[0][low] == readings[0][high]:
            raise CritvalError(f"the groups {brief(low)} and {brief(high)} rank alike; write them alike, or {remedy}")
    return order


def _check_rising(amounts: Mapping[str, _Amount], remedy: str) -> None:
    """Refuse labels that cannot be sorted, such as those in mixed units, if their numbers fall as they stand."""
    usual = next((each.after for each in amounts.values() if each.after and not each.before), "")
    last: dict[tuple[str, ...], tuple[str, float]] = {}
    measures = set()
    for label, (before, number, after) in amounts.items():
        unit, _, per = (after or before or usual).partition("/")
        measure, size = UNITS.get(unit, ("", 1)) if after or len(unit) > 1 else ("", 1)
        scale = (before if after or not measure else "", measure, per)
        measures |= {measure} if measure and len(unit) > 1 else set()
        if len(measures) > 1 or (scale in last and number * size < last[scale][1]):
            raise CritvalError(
                f"the groups {first_few(list(amounts))} have no sure order; write all the groups as numbers in one "
                f"unit, or {remedy}"
            )
        last[scale] = label, number * size


def trend_order(labels: list[str], remedy: str, mark: str = ".") -> tuple[list[str], str]:
    """The labels from the lowest, and a sentence without its stop that says how they were taken.

    `remedy` tells the user how to give an order, and `mark` is the likelier decimal mark.
    """
    amounts = _amounts([label for label in labels if not has_month(label)], mark)
    if dates := date_readings(labels):
        if (order := _sorted(labels, dates, remedy)) and (order == labels or dates[0][labels[0]].date() != NO_DAY):
            return order, "The groups are dates, so they were taken from the earliest"
        if order:
            raise CritvalError(f"the groups {first_few(labels)} are times of day, which may pass midnight; {remedy}")
    elif len(amounts) == len(labels) and (numbers := _in_one_unit(amounts)):
        if order := _sorted(labels, numbers, remedy):
            return order, "The groups were taken in the order of the numbers in their labels"
    elif any(each.before or each.after for each in amounts.values()):
        _check_rising(amounts, remedy)
    return labels, "The groups were taken as they first appear"
