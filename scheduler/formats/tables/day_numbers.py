"""A header of bare day numbers, such as 30, 31, 1, 2. Its month comes from what is written around it, or the period."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

from scheduler.formats.tables.calendar_words import vocabularies
from scheduler.formats.tables.dates import YEAR_FIRST, Ambiguous, Window, is_weekday, spellings
from scheduler.formats.tables.table import folded, tokens

# What follows these is the date of the paper, not of the roster.
_ABOUT_THE_PAPER = re.compile(
    r"\b(?:printed|updated|issued?|revised|created|published|approved|stand|as of|date|datum)"
    r"(?: on| at|:)? (?=\d|\w+ \d\d?\b).*"
)
_FROM = set(tokens("from commencing starting beginning week wc ab vom du"))
_OF_A_NAME = set(tokens("manager sister matron nurse head hospital clinic klinik klinikum st"))
_THAI = re.compile("[\u0e00-\u0e7f]")
_FULL_DATE = re.compile(r"\b\d\d?[-/.]\d\d?[-/.](?:20)?\d\d\b|\b20\d\d[-/.]\d\d?[-/.]\d\d?\b")
_NUMBERED = re.compile(r"(20\d\d)(?:[-/.]|[年년] ?)(\d\d?)(?!\d)|\b(\d\d?)[-/.](20\d\d)\b|(\d\d?)[月월]")

Month = tuple[int | None, int]  # a year, if one is given, and a month


@dataclass(frozen=True)
class Clues:
    weekdays: Sequence[str] = ()  # a word for each number
    months: frozenset[Month] = frozenset()
    follows: date | None = None  # the last day of the block before it

    def fits_weekdays(self, dates: Sequence[date]) -> bool:
        return not self.weekdays or are_weekdays(self.weekdays, [when.weekday() for when in dates])

    def fits_months(self, dates: Sequence[date]) -> bool:
        spanned = {(year, when.month) for when in dates for year in (when.year, None)}
        return not self.months or not spanned.isdisjoint(self.months)


def are_weekdays(names: Sequence[str], weekdays: Sequence[int]) -> bool:
    return sum(map(is_weekday, names, weekdays)) >= 0.8 * len(weekdays)


def without_paper_date(text: str) -> str:
    return _ABOUT_THE_PAPER.sub("", text)


def months_in(text: str) -> set[Month]:
    """The months that a title or a tab's name speaks of."""
    text = without_paper_date(re.sub(r"(?i)\bmay [^\W\d]{3,}\s*$", "", folded(text)))  # or a May's own name
    if dates := [spellings(each) for each in _FULL_DATE.findall(text)]:
        # A spreadsheet holds a title such as 'March 2027' as the first of that month.
        is_month = len(dates) == 1 and any(each.day == 1 and not each.order for each in dates[0])
        if len(dates) == 1 and not is_month and _FROM.isdisjoint(tokens(text)):
            return set()  # most likely the day on which it was written
        # They are all in one order, so one that can be read in just one way settles the others.
        orders = set.intersection(*({each.order for each in options} - {YEAR_FIRST} for options in dates))
        return {(each.year, each.month or 0) for options in dates for each in options if each.order in orders}

    if numbered := _NUMBERED.findall(text):
        pairs = ((int(a or d) if a or d else None, int(b or c or e)) for a, b, c, d, e in numbered)
        return {(year, month) for year, month in pairs if 1 <= month <= 12}

    parts = tokens(re.sub(r"(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)", " ", text))
    years: list[int | None] = [int(part) for part in parts if re.fullmatch(r"20\d\d", part)]
    if not years and re.search(r"[^\W\d]{3}[-'’ ]+[2-9]\d$", text):
        years = [None]  # in 'Mar 27' the number may be a year or a day, but the word is a month
    names = [part for part in parts if not part.isdecimal()]
    for vocabulary in vocabularies() if names and (years or _OF_A_NAME.isdisjoint(names)) else ():
        known = vocabulary()
        # An abbreviation could be any word.
        is_plain = (len(names) == 1 or years) if vocabulary is vocabularies()[0] else (len(names) == 1 and years)
        found = {month for name in names for month in (known.months if is_plain else known.whole_months).get(name, ())}
        # Thai puts no spaces between its words.
        found.update(*(months for word, months in known.whole_months.items() if _THAI.match(word) and word in text))
        if found:
            return {(year, month) for year in years or [None] for month in found}
    return set()


def settle_days(days: Sequence[int], window: Window, clues: Clues) -> list[date] | None:
    """Raises Ambiguous if two months fit equally well."""
    around = window.anchor.year * 12 + window.anchor.month - 1
    named = {year * 12 + month - back for year, month in clues.months if year for back in (1, 2)}
    months = sorted({*range(around - 13, around + 14), *named})
    options = [dates for month in months if (dates := _starting_in(month, days))]
    if not clues.months and not window.is_history and list(days) == list(range(1, len(window.dates) + 1)):
        options.append(window.dates)  # it counts the period's days

    def rank(dates: list[date]) -> tuple[int, ...]:
        inside = sum(when in window for when in dates)
        follows = bool(inside and clues.follows and dates[0] == clues.follows + timedelta(1))
        is_near = clues.fits_weekdays(dates) and window.distance(dates[0]) < 200
        return clues.fits_months(dates), is_near, follows, window.anchor in dates, inside, -window.distance(dates[0])

    best = max(options, key=rank, default=None)
    for other in options:
        if best and other != best and rank(other) == rank(best) and best[0] in window:
            raise Ambiguous(best, 0, other[0])
    return best


def _starting_in(month: int, days: Sequence[int]) -> list[date] | None:
    """`month` counts from the year 0. A number that is no higher than the last begins the next month."""
    dates: list[date] = []
    with suppress(ValueError):
        for day in days:
            month += bool(dates and day <= dates[-1].day)
            dates.append(date(month // 12, month % 12 + 1, day))
    # A template for any month runs to 31.
    return dates if dates and list(days[len(dates) :]) in ([], [31], [30, 31], [29, 30, 31]) else None
