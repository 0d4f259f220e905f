"""Sheets that give weekdays in place of dates. Each is written out as its date, from a title or from the period."""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import islice, pairwise

from scheduler import words
from scheduler.formats.tables.blocks import Terms
from scheduler.formats.tables.calendar_words import vocabularies
from scheduler.formats.tables.dates import dates_meant, is_weekday, ranges
from scheduler.formats.tables.day_numbers import Clues, months_in, without_paper_date
from scheduler.formats.tables.table import Position, Table, tokens, unaccented
from scheduler.words import Words, say

TITLE_ROWS = 6
WEEK = timedelta(7)
_ENDING = set(tokens("ending ended ends we bis"))
_DATE = re.compile(  # it looks ahead, since 'commencing 01' has the shape of a date too, and overlaps the real one
    r"(?<![\w/.])(?=(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?(?:[-/.]\d{2,4})?"
    r"|\d\d?(?:st|nd|rd|th|\.)? (?:of |de )?[^\W\d]{3,}\.?(?:,? (?:de )?\d{4})?"
    r"|[^\W\d]{3,}\.? \d\d?(?!\d)(?:st|nd|rd|th)?(?:,? \d{4})?))"
)
_SAME_MONTH = re.compile(r"\b(\d\d?)(?:st|nd|rd|th|\.)? ?(?:-|to|bis) ?\d\d?(?:st|nd|rd|th|\.)?(?= [^\W\d]{3,})")
_NUMBERED = re.compile(r"\b(?:week|wk|woche|kw|semaine|semana|settimana|vecka|uke|uge)\.? ?(\d\d?)$")


@dataclass
class Dated:
    table: Table
    notes: list[Words] = field(default_factory=list)
    faults: list[Words] = field(default_factory=list)
    doubts: dict[Position, Words] = field(default_factory=dict)  # of titles that speak of another time


def with_dates(table: Table, terms: Terms) -> Dated | None:
    """None if no row is of weekdays. For those in a column, turn the table."""
    dating = _Dating(table, terms)
    floor = -1
    for row in table.rows:
        if weekdays := weekdays_in(table, row, terms):
            dating.read(row, weekdays, floor)
            floor = row
    return Dated(table.with_texts(dating.texts), dating.notes, dating.faults, dating.doubts) if floor >= 0 else None


def weekdays_in(table: Table, row: int, terms: Terms) -> dict[int, int]:
    """By column. Letters such as M T W count only where one follows another."""
    cells = table.rows[row]
    if any(terms.people.named(text) for text in islice(cells.values(), 3)):
        return {}

    for vocabulary in vocabularies():
        known = vocabulary().weekdays
        options = {at: found for at, text in cells.items() if (found := known.get(unaccented(text).strip("(). ")))}
        if len(options) < min(3, len(terms.window.dates)) or len(options) < 0.4 * len(cells):
            continue
        for lead in range(7):
            run = {column: (lead + place) % 7 for place, column in enumerate(options)}
            if all(is_weekday(cells[column], weekday) for column, weekday in run.items()):
                return run
        spelt = {column: min(found) for column, found in options.items() if len(found) == 1 and len(cells[column]) > 2}
        if len(spelt) == len(options):
            return spelt
    return {}


class _Dating:
    def __init__(self, table: Table, terms: Terms) -> None:
        self.table = table
        self.window = terms.window
        self.people = terms.people
        self.texts: dict[Position, str] = {}
        self.notes: list[Words] = []
        self.faults: list[Words] = []
        self.doubts: dict[Position, Words] = {}

    def read(self, row: int, weekdays: dict[int, int], floor: int) -> None:
        """`floor` is the row of weekdays before this one."""
        dates = self._from_titles(row, weekdays, floor)
        if not dates and (dates := self._from_period(weekdays)):
            self._check_titles(row, weekdays, floor)
        if not dates:
            column = min(weekdays)
            fault = say(
                "{text!r} could be in more than one week; write its date, or head it as in 'Week commencing {day}'",
                text=self.table.at(row, column),
                day=str(self.window.first),
            )
            self.faults.append(words.at(self.table.cell(row, column), fault))
            dates = self._in_week(weekdays, self.window.first)

        self.texts |= {(row, column): str(when) for column, when in dates.items()}
        rows = self.table.name_rows([row])
        self.notes.append(say("Read the weekdays in {rows} as {dates}.", rows=rows, dates=ranges(set(dates.values()))))

    def _check_titles(self, row: int, weekdays: dict[int, int], floor: int) -> None:
        """Weekdays are the period's only if no title names another month or week."""
        column = min(weekdays)
        days = self.window.dates
        weeks = {1, *(when.isocalendar().week for when in days)}
        for title, _ in self._titles(row, -1, column, floor, weekdays, _is_run(weekdays)):
            numbered = _NUMBERED.search(unaccented(title))
            is_other_week = numbered is not None and int(numbered[1]) not in weeks
            if is_other_week or not Clues(months=frozenset(months_in(title))).fits_months(days):
                self.doubts[row, column] = self.window.against(title)

    def _from_titles(self, row: int, weekdays: dict[int, int], floor: int) -> dict[int, date]:
        """A week that follows another in the same row needs no title of its own."""
        is_run = _is_run(weekdays)
        length = min(7, len(weekdays)) if is_run else 7
        dates: dict[int, date] = {}
        start = None
        last_column = -1
        for column, weekday in weekdays.items():
            titles = self._titles(row, last_column, column, floor, weekdays, is_run)
            starts = (self._start(*title, weekday, is_run, length) for title in titles)
            if titled := next(filter(None, starts), None):
                start = titled
            elif start is None:
                return {}
            elif is_run:
                start = dates[last_column] + timedelta(1)
            dates[column] = start + timedelta((weekday - start.weekday()) % 7)
            last_column = column
        return dates

    def _titles(
        self, row: int, after: int, column: int, floor: int, weekdays: dict[int, int], is_run: bool
    ) -> list[tuple[str, Words]]:
        """The texts that could date a weekday, nearest first, each with its place."""
        table = self.table
        is_first = after < 0
        reach = max(islice(weekdays, 7)) if is_first and is_run else column  # a title may stand anywhere over its week
        found = []
        for above in range(row, max(floor, row - TITLE_ROWS - 1), -1):
            cells = table.rows.get(above, {})
            if above < row and any(self.people.named(text) for text in islice(cells.values(), 3)):
                break
            last = column - 1 if above == row else reach
            near = [at for at in range(max(after + 1, column - 20), last + 1) if at in cells]
            if near:
                found.append((" ".join(cells[at] for at in near), table.cell(above, near[-1])))
        if is_first and table.is_turned:  # what stands above it in the file, in any column
            for line, cells in islice(table.rows.items(), 20):
                found += [(text, table.cell(line, at)) for at, text in islice(cells.items(), TITLE_ROWS) if at < column]
        if is_first and floor < 0 and table.name:
            found.append((table.name, say("the tab {name!r}", name=table.name)))
        return found

    def _start(self, title: str, place: Words, weekday: int, is_run: bool, length: int) -> date | None:
        """The first day of the week that a title names. One of five days may end on its fifth, or its seventh."""
        text = _SAME_MONTH.sub(r"\1", without_paper_date(unaccented(title)))
        found = next((each for each in _DATE.finditer(text) if dates_meant(each[1], self.window)), None)
        if found is None:
            return self._numbered_week(text, weekday)

        written = dates_meant(found[1], self.window)
        if not _ENDING.isdisjoint(tokens(text[: found.start()].replace("w/e", "we"))):
            written = [when - timedelta(days - 1) for days in sorted({7, length}, reverse=True) for when in written]
        fitting = [when for when in written if not is_run or when.weekday() == weekday]
        near = [when for when in fitting if self.window.first - WEEK < when <= self.window.last]
        if not fitting:
            when = min(written, key=self.window.distance)
            fault = say(
                "by {title!r} the week starts on {day}, but its first day is a {weekday}",
                title=title,
                day=when,
                weekday=words.weekday(weekday),
            )
            self.faults.append(words.at(place, fault))
            return when
        if len(near) > 1:
            doubt = say("{title!r} could be two weeks; write its date in full, as in 2027-01-18", title=title)
            self.faults.append(words.at(place, doubt))
        return min(near or fitting, key=self.window.distance)

    def _numbered_week(self, text: str, weekday: int) -> date | None:
        """Counted from the period's start, or in the year. None if both fit, and differ."""
        if not (found := _NUMBERED.search(text)):
            return None
        number = int(found[1])
        starts = {when for when in self.window.dates if when.weekday() == weekday}
        counted = self.window.first + (number - 1) * WEEK
        fitting = {when for when in starts if when == counted or (weekday == 0 and when.isocalendar().week == number)}
        return fitting.pop() if len(fitting) == 1 else None

    def _from_period(self, weekdays: dict[int, int]) -> dict[int, date]:
        """Only where each can be just one of its days."""
        days = self.window.dates
        if len(days) <= 7 and (len(weekdays) <= 7 or not _is_run(weekdays)):
            return self._in_week(weekdays, days[0])
        is_whole = [when.weekday() for when in days] == list(weekdays.values())
        return dict(zip(weekdays, days, strict=True)) if is_whole else {}

    @staticmethod
    def _in_week(weekdays: dict[int, int], start: date) -> dict[int, date]:
        return {column: start + timedelta((weekday - start.weekday()) % 7) for column, weekday in weekdays.items()}


def _is_run(weekdays: dict[int, int]) -> bool:
    return all((b - a) % 7 == 1 for a, b in pairwise(weekdays.values()))
