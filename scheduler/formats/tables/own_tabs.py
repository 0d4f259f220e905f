"""A tab for each nurse, which names her only in its own name or its title. Her name is written into its rows."""

import re
from datetime import timedelta
from itertools import islice

from scheduler.formats.tables.blocks import Terms
from scheduler.formats.tables.dates import dates_meant, spellings
from scheduler.formats.tables.headings import Column, heading
from scheduler.formats.tables.table import Position, Table
from scheduler.formats.tables.weekdays import weekdays_in

NAME_COLUMN = -1  # before any that the file has
TITLE_ROWS = 5
_LABEL = re.compile(r"^[^:]{1,20}: *")  # as in 'Name: Ana Silva'


def owner_of(table: Table, terms: Terms) -> str | None:
    """The name of the one person whose tab it is."""
    people = terms.people
    codes = terms.codes
    rows = list(table.rows.values())
    titles = [_LABEL.sub("", text) for cells in rows[:TITLE_ROWS] if len(cells) < 5 for text in cells.values()]
    titles = [title for title in titles if not heading(title, terms.columns) and not codes.understands(title)]
    named = [people.named(text) or people.recognised(text, is_on_duty=False) for text in (table.name, *titles) if text]
    owners = {key for key in named if key}
    if len(owners) != 1:
        return None

    for cells in islice(rows, 400):
        is_title = len(cells) < 5 and not any(codes.is_shift(text) or codes.is_tick(text) for text in cells.values())
        if not is_title and any(people.named(text) and not codes.understands(text) for text in cells.values()):
            return None  # its rows say whose they are
    return people.names[owners.pop()]


def as_her_list(table: Table, name: str) -> Table:
    dated = (row for row, cells in table.rows.items() if any(map(spellings, cells.values())))
    return table.with_texts({(row, NAME_COLUMN): name for row in dated})


def as_her_weeks(table: Table, name: str, terms: Terms) -> Table | None:
    """A list, from a calendar with the weekdays across and the first day of each week down its side."""
    header = next((row for row in table.rows if len(weekdays_in(table, row, terms)) == 7), None)
    if header is None:
        return None

    weekdays = weekdays_in(table, header, terms)
    first = min(weekdays)
    rows = {0: {0: Column.NAME.value, 1: Column.DATE.value, 2: Column.SHIFT.value}}
    origins: dict[Position, Position] = {}
    for row, cells in table.rows.items():
        written = [when for column, text in cells.items() if column < first for when in dates_meant(text, terms.window)]
        starts = [when for when in written if when.weekday() == weekdays[first]]
        for day, column in enumerate(weekdays) if starts and row > header else ():
            origins[len(rows), 2] = (row, column)
            when = min(starts, key=terms.window.distance) + timedelta(day)
            rows[len(rows)] = {0: name, 1: str(when), 2: table.at(row, column) or "-"}
    return Table(table.name, rows, has_siblings=table.has_siblings, origins=origins)


def as_her_grid(table: Table, name: str, header_rows: set[int]) -> Table:
    """Her shifts are under each row of dates, even if that row is blank."""
    below = {row + 1 for row in header_rows} - header_rows
    return table.with_texts({(row, NAME_COLUMN): name for row in below})
