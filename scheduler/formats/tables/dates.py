"""A date as people write it, and which day it means."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from scheduler import words
from scheduler.formats.tables.calendar_words import Names, vocabularies
from scheduler.formats.tables.table import unaccented
from scheduler.parts.fields import FIRST_YEAR, LAST_YEAR
from scheduler.words import Words, say

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = ("day first", "month first", "year first")
SERIAL_ZERO = date(1899, 12, 30)
BUDDHIST_ERA = 543

_TIME = re.compile(r"(?:^|t|\s)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?(?:z| ?utc| ?[+-]\d\d:?\d\d)?$")
_FILLERS = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|er|[年月日년월일号])|(?<=\d{4}) ?[гr]\b\.?"
    r"|\b(?:of|the|de|del|den|day|feira)\b|\((?:[pb]h|hol\w*)\)"
)


class Spelling(NamedTuple):
    """One way to read a cell."""

    day: int
    month: int | None = None
    year: int | None = None
    order: str = ""  # where its numbers could be read another way
    weekday: str = ""  # the word that it gives for one


@dataclass(frozen=True)
class Window:
    """The days that are wanted from a sheet. They settle what its dates leave open."""

    first: date
    last: date
    is_history: bool = False  # it matters most at its end, and a sheet need not reach its start

    def __contains__(self, when: date) -> bool:
        return self.first <= when <= self.last

    @property
    def dates(self) -> list[date]:
        return [self.first + timedelta(day) for day in range((self.last - self.first).days + 1)]

    @property
    def anchor(self) -> date:
        return self.last if self.is_history else self.first

    def against(self, title: str) -> Words:
        text = say("it says {title!r}, and the period is {first} to {last}")
        return text.having(title=title, first=str(self.first), last=str(self.last))

    def distance(self, when: date) -> int:
        return max((self.first - when).days, (when - self.last).days, 0)


class Ambiguous(Exception):
    """`dates` is one reading of all the cells, and `other` is what the cell at `index` could be instead."""

    def __init__(self, dates: Sequence[date | None], index: int, other: date) -> None:
        self.doubt = say(
            "could be {dates}", dates=words.listed(map(words.full_date, filter(None, (dates[index], other))), "or")
        )
        super().__init__(self.doubt)
        self.dates = list(dates)
        self.index = index

    def about(self, text: str) -> Words:
        return say("{text!r} {doubt}; write the dates in full, as in 2027-01-18", text=text, doubt=self.doubt)


@lru_cache(maxsize=4096)
def spellings(text: str) -> tuple[Spelling, ...]:
    """None if it is no date. A number up to 31 could be a day of some month."""
    if len(text) > 50 or not any(map(str.isdecimal, text)):
        return ()

    head, _, rest = text.rpartition("\n")
    if head and not any(map(str.isdecimal, rest)) and len(rest) > 3 and (found := spellings(head)):
        return found  # with a holiday's name, or its weekday, below

    text = _FILLERS.sub(" ", _TIME.sub("", unaccented(text)))
    numbers = re.findall(r"\d+", text)
    names = [name for part in re.split(r"[\s\d,/()*'-]+", text) if (name := part.replace(".", ""))]
    if not 1 <= len(numbers) <= 3 or len(names) > 2:
        return ()

    for vocabulary in vocabularies():
        if found := tuple(each for each in _named(numbers, names, vocabulary()) if _exists(each)):
            return found
        if not names:
            break
    return ()


def is_weekday(word: str, weekday: int) -> bool:
    word = "".join(filter(str.isalpha, unaccented(word))) if word.isascii() else unaccented(word).strip("(). ")
    return any(weekday in vocabulary().weekdays.get(word, ()) for vocabulary in vocabularies())


def settle(texts: Sequence[str], window: Window | None, order: str = "") -> list[date | None]:
    """The dates of cells that name their months, all read in one order of day and month.

    That is the order which fits most of them, then the one that puts most of them in the window, then the one that
    makes them follow each other. Raises Ambiguous if that still leaves two.
    """
    distinct = list(dict.fromkeys(texts))
    spelt = [[each for each in spellings(text) if each.month and (each.year or window)] for text in distinct]
    ranked = []
    for tried in [order] if order else ORDERS:
        fitting = [[each for each in options if each.order in ("", tried)] for options in spelt]
        dates = [_nearest(fits or options, window) for fits, options in zip(fitting, spelt, strict=True)]
        known = list(filter(None, dates))
        inside = sum(when in window for when in known) if window else 0
        steps = sum(b - a == timedelta(1) for a, b in pairwise(known)) if window else 0
        ranked.append(((sum(map(bool, fitting)), inside, steps, tried != YEAR_FIRST), dates))

    rank, best = max(ranked, key=lambda each: each[0])
    meanings = dict(zip(distinct, best, strict=True))
    for other in (dates for other_rank, dates in ranked if other_rank == rank):
        for text, one, another in zip(distinct, best, other, strict=True):
            if one and another and one != another and (not window or one in window or another in window):
                raise Ambiguous([meanings[each] for each in texts], texts.index(text), another)
    return [meanings[text] for text in texts]


def dates_meant(text: str, window: Window) -> list[date]:
    """Each date that one text can be. With no year, that is the one nearest to the window."""
    options = [each for each in spellings(text) if each.month and each.order != YEAR_FIRST]
    return sorted({when for each in options if (when := _nearest([each], window))})


def weekday_fault(text: str, when: date) -> Words:
    """What is wrong, if the cell names another weekday than its date's."""
    options = [each for each in spellings(text) if each.day == when.day]
    if not options or any(not each.weekday or is_weekday(each.weekday, when.weekday()) for each in options):
        return ""
    return say(
        "it says {text!r}, but {date} is a {weekday}",
        text=text,
        date=words.full_date(when),
        weekday=words.weekday(when.weekday()),
    )


def _nearest(options: Sequence[Spelling], window: Window | None) -> date | None:
    dates = []
    for each in options:
        years = range(window.first.year - 1, window.last.year + 2) if window and not each.year else [each.year or 0]
        for year in years:
            with suppress(ValueError):
                dates.append(date(year, each.month or 0, each.day))
    return min(dates, key=window.distance if window else date.toordinal, default=None)


def _named(numbers: list[str], names: list[str], known: Names) -> list[Spelling]:
    found = []
    for place, name in enumerate(names):
        weekday = names[1 - place] if len(names) == 2 else ""
        if not weekday or weekday in known.weekdays:
            found += [each._replace(weekday=weekday) for m in known.months.get(name, ()) for each in _in(m, numbers)]
    if not names or (len(names) == 1 and names[0] in known.weekdays):
        found += [each._replace(weekday="".join(names)) for each in _numeric(numbers)]
    return found


def _in(month: int, numbers: list[str]) -> list[Spelling]:
    if len(numbers) == 1:
        return [Spelling(int(numbers[0]), month)]
    if len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return [Spelling(int(day), month, _year(year))]
    return []


def _numeric(numbers: list[str]) -> list[Spelling]:
    if len(numbers) == 1:
        (digits,) = numbers
        if len(digits) == 5:
            when = SERIAL_ZERO + timedelta(int(digits))
            return [Spelling(when.day, when.month, when.year)]
        if len(digits) == 8:
            return _numeric([digits[:4], digits[4:6], digits[6:]]) + _numeric([digits[:2], digits[2:4], digits[4:]])
        return [Spelling(int(digits))] if len(digits) <= 2 else []

    first, second, *rest = map(int, numbers)
    if len(numbers[0]) == 4:
        return [Spelling(rest[0], second, _year(numbers[0]))] if rest else []

    year = _year(numbers[2]) if rest else None
    found = [Spelling(first, second, year, DAY_FIRST), Spelling(second, first, year, MONTH_FIRST)]
    return [*found, Spelling(rest[0], second, _year(numbers[0]), YEAR_FIRST)] if rest else found


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 2:
        return year + (1900 if 1900 + year >= FIRST_YEAR else 2000)
    return year - BUDDHIST_ERA if year > LAST_YEAR else year


def _exists(spelling: Spelling) -> bool:
    year = 2000 if spelling.year is None else spelling.year
    try:
        date(year, 1 if spelling.month is None else spelling.month, spelling.day)
    except (ValueError, OverflowError):
        return False
    return FIRST_YEAR <= year <= LAST_YEAR


def ranges(dates: Sequence[date] | set[date]) -> Words:
    return words.listed(
        (say("{first} to {last}", first=str(a), last=str(b)) if a != b else str(a) for a, b in words.stretches(dates)),
        most=5,
    )
