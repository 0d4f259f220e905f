"""Finding the rows of dates that head a grid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import islice, pairwise

from scheduler import words
from scheduler.formats.tables.blocks import Terms
from scheduler.formats.tables.dates import Ambiguous, settle, spellings, weekday_fault
from scheduler.formats.tables.day_numbers import Clues, are_weekdays, months_in, settle_days
from scheduler.formats.tables.guesses import Guess
from scheduler.formats.tables.table import Table
from scheduler.words import Words, say

FEWEST_DATES = 3
MOST_DATES = 1200
TITLE_ROWS = 15
SATURDAY = 5
_MISTYPED = re.compile(r"\d+[-/.]\d+[-/.]\d+")


@dataclass
class Header:
    row: int
    dates: dict[int, date]  # by column
    names_months: bool
    rows: set[int] = field(default_factory=set)  # with those of weekdays, and of the same dates again
    faults: list[Words] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # of day numbers: those that name months


def find_headers(table: Table, terms: Terms, follows: date | None) -> list[Header]:
    """`follows` is the last day of the tab before."""
    headers: list[Header] = []
    for row in table.rows:
        last = headers[-1] if headers else None
        if header := _header(table, row, terms, max(last.dates.values()) if last else follows):
            if last and row - max(last.rows) <= 1:  # the same days, spelt twice
                header = max(headers.pop(), header, key=lambda each: _worth(each, terms))
                header.rows |= {row, *last.rows}
            headers.append(header)
    return headers


def _worth(header: Header, terms: Terms) -> tuple[bool, bool, int]:
    return header.names_months, not header.faults, sum(when in terms.window for when in header.dates.values())


def _header(table: Table, row: int, terms: Terms, follows: date | None) -> Header | None:
    cells = table.rows[row]
    if _is_somebodys(table, row, terms):
        return None

    dated = {column: text for column, text in cells.items() if spellings(text)}
    with_months = {column: text for column, text in dated.items() if any(each.month for each in spellings(text))}
    if len(dated) > MOST_DATES:
        dated = with_months
    if not dated or len(set(with_months.values())) > 4 * MOST_DATES:
        return None

    names_months = 2 * len(with_months) > len(dated)
    dated = with_months if names_months else _run_of_days(dated)
    faults: list[Words] = []
    try:
        found = settle(list(dated.values()), terms.window) if names_months else _days(table, row, dated, terms, follows)
    except Ambiguous as doubt:
        column = list(dated)[doubt.index]
        faults.append(words.at(table.cell(row, column), doubt.about(dated[column])))
        found = doubt.dates

    dates = {column: when for column, when in zip(dated, found, strict=False) if when}
    if not _is_header(list(dates.values()), terms, follows, is_spelt=any(len(text) > 5 for text in dated.values())):
        return None

    header = Header(row, dates, names_months, {row}, faults)
    if not names_months and not _runs_on(spellings(next(iter(dated.values())))[0].day, terms, follows):
        header.titles = [title for title in _titles_around(table, row, dated, terms) if months_in(title)]
    header.faults += _faults(table, header, terms)
    weekdays = [when.weekday() for when in dates.values()]
    if (
        beside := _weekday_row(table, row, list(dates), [when.toordinal() for when in dates.values()], terms)
    ) is not None:
        header.rows.add(beside)
        names = [table.at(beside, column) for column in dates]
        if not are_weekdays(names, weekdays) and not all(each.year for t in dated.values() for each in spellings(t)):
            column, when = next(iter(dates.items()))
            header.faults.append(words.at(table.cell(beside, column), weekday_fault(names[0], when)))
    return header


def _is_header(dates: list[date], terms: Terms, follows: date | None, *, is_spelt: bool) -> bool:
    """Totals, hours and staff numbers can look like dates, but they repeat, jump about or are years away."""
    if not dates or len(set(dates)) < 0.3 * len(dates):
        return False
    steps = sum(abs(b - a) == timedelta(1) for a, b in pairwise(dates))
    if len(set(dates)) < FEWEST_DATES:
        window = terms.window
        ends_a_roster = dates[-1] == window.last and (follows or (is_spelt and steps))
        begins_one = dates[0] == window.first and not follows and steps and dates[-1].weekday() >= SATURDAY
        return bool(ends_a_roster or begins_one) or (len(window.dates) < FEWEST_DATES and is_spelt)
    return steps >= (len(set(dates)) - 1) / 2 or (is_spelt and any(when in terms.window for when in dates))


def _run_of_days(dated: dict[int, str]) -> dict[int, str]:
    """Its numbers, if they count on from day to day as a calendar's do."""
    days = [spellings(text)[0].day for text in dated.values()]
    steps = [b == a + 1 or (b == 1 and a >= 28) for a, b in pairwise(days)]
    skips = sum(b <= a and not (b <= 4 and a >= 26) for a, b in pairwise(days))
    return dated if sum(steps) >= 0.6 * len(steps) and skips <= len(steps) // 10 else {}


def _days(table: Table, row: int, dated: dict[int, str], terms: Terms, follows: date | None) -> list[date]:
    if not dated:
        return []

    days = [spellings(text)[0].day for text in dated.values()]
    if len(days) < FEWEST_DATES:
        run = [(follows or terms.window.first - timedelta(1)) + timedelta(n) for n in range(1, len(days) + 1)]
        return run if [when.day for when in run] == days else []

    beside = _weekday_row(table, row, list(dated), list(range(len(days))), terms)
    weekdays = [spellings(text)[-1].weekday for text in dated.values()]
    if beside is not None:
        weekdays = [table.at(beside, column) for column in dated]

    months = frozenset(month for title in _titles_around(table, row, dated, terms) for month in months_in(title))
    if _runs_on(days[0], terms, follows) or terms.said(Guess.OTHER_MONTH):
        months = frozenset()
    return settle_days(days, terms.window, Clues(weekdays if all(weekdays) else (), months, follows)) or []


def _runs_on(day: int, terms: Terms, follows: date | None) -> bool:
    """Then a title over several weeks need not name this one's month."""
    return follows is not None and follows + timedelta(1) in terms.window and (follows + timedelta(1)).day == day


def _titles_around(table: Table, row: int, dated: dict[int, str], terms: Terms) -> list[str]:
    beside = _weekday_row(table, row, list(dated), list(range(len(dated))), terms)
    titles = [table.name, *_titles(table, row, beside, terms)]
    if table.is_turned:  # what stands above it in the file
        lines = islice(table.rows.values(), TITLE_ROWS)
        above = (text for cells in lines for column, text in islice(cells.items(), TITLE_ROWS) if column < min(dated))
        titles += [text for text in above if not terms.people.likely(text)]
    return titles


def _titles(table: Table, row: int, weekday_row: int | None, terms: Terms) -> Iterator[str]:
    """The text in and above a header."""
    for above in range(row, max(-1, row - TITLE_ROWS), -1):
        if _is_somebodys(table, above, terms):
            return
        if above != weekday_row:
            texts = islice(table.rows.get(above, {}).values(), 100)
            yield from (text for text in texts if len(text) > 1 and not (above == row and _is_day_number(text)))


def _is_day_number(text: str) -> bool:
    return any(not each.year for each in spellings(text))


def _is_somebodys(table: Table, row: int, terms: Terms) -> bool:
    """A name that is a single letter or a number could as well be a weekday or a day, unless it comes first."""
    texts = enumerate(islice(table.rows.get(row, {}).values(), 3))
    return any(terms.people.named(text) and not text.isdecimal() and (len(text) > 1 or not at) for at, text in texts)


def _weekday_row(table: Table, row: int, columns: list[int], days: list[int], terms: Terms) -> int | None:
    """A row next to the header that names one weekday after another, whichever it starts with."""
    for beside in (row - 1, row + 1, row - 2):
        if _is_somebodys(table, beside, terms):
            continue
        names = [table.at(beside, column) for column in columns]
        is_weekly = all(a == b for a, b, x, y in zip(names, names[7:], days, days[7:], strict=False) if y - x == 7)
        is_likely = (
            all(names) and is_weekly and len(set(names)) >= min(5, max(3, len(names))) and not spellings(names[0])
        )
        if is_likely and any(are_weekdays(names, [(day + lead) % 7 for day in days]) for lead in range(7)):
            return beside
    return None


def _faults(table: Table, header: Header, terms: Terms) -> Iterator[Words]:
    seen: dict[date, int] = {}
    for column, when in header.dates.items():
        if when in terms.window and seen.setdefault(when, column) != column:
            yield say("{place}: {day} appears twice", place=table.cell(header.row, column), day=str(when))
        if when in terms.window and (fault := weekday_fault(table.at(header.row, column), when)):
            yield words.at(table.cell(header.row, column), fault)
    for (left, before), (right, after) in pairwise(header.dates.items()):
        is_hole = 1 < right - left == (after - before).days and before + timedelta(1) in terms.window
        if is_hole and before + timedelta(1) not in seen:
            text = table.at(header.row, left + 1)
            cause = say("{written!r} is not a date", written=text) if text else say("has no date")
            yield words.at(table.cell(header.row, left + 1), cause)
    for column, step in ((min(header.dates), -1), (max(header.dates), 1)):
        text = table.at(header.row, column + step)
        if header.dates[column] + timedelta(step) in terms.window and _MISTYPED.fullmatch(text) and not spellings(text):
            yield words.at(table.cell(header.row, column + step), say("{written!r} is not a date", written=text))
