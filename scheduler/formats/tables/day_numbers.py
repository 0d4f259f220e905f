"""A header of bare day numbers, such as 30, 31, 1, 2. Its month comes from what is written around it, or the period."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

from scheduler.formats.tables.calendar_words import vocabularies
from scheduler.formats.tables.dates import Ambiguous, Window, is_weekday
from scheduler.formats.tables.table import tokens

_ABOUT_THE_PAPER = {"printed", "updated", "issued", "revised", "version", "created", "published", "stand", "approved"}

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


def months_in(text: str) -> set[Month]:
    """The months that a title or a tab's name speaks of."""
    parts = tokens(re.sub(r"(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)", " ", text))
    if not _ABOUT_THE_PAPER.isdisjoint(parts):
        return set()
    if found := re.search(r"\b(20\d\d)(?:[-/.]|[年년] ?)(\d\d?)(?!\d)|(?<![\d./-])(\d\d?)[-/.](20\d\d)\b", text):
        year, month = int(found[1] or found[4]), int(found[2] or found[3])
        return {(year, month)} if 1 <= month <= 12 else set()
    years = [int(part) for part in parts if re.fullmatch(r"20\d\d", part)]
    names = [part for part in parts if not part.isdecimal()]
    for vocabulary in vocabularies() if names else ():
        known = vocabulary()
        # An abbreviation, or 'May', could be any word.
        is_plain = len(names) == 1 or (years and vocabulary is vocabularies()[0])
        months = {
            month
            for name in names
            for month in (known.months if is_plain else known.whole_months).get(name, ())
            if is_plain or len(name) > 3 or len(names) == 2
        }
        if months:
            return {(year, month) for year in years or [None] for month in months}  # type: ignore[list-item]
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
        return dates
    return None
