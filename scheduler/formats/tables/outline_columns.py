"""What an outline's columns hold, where a row of titles above its first date says so."""

import re
from itertools import islice

from scheduler.formats.tables.blocks import Terms
from scheduler.formats.tables.dates import spellings
from scheduler.formats.tables.headings import HEADER_ROWS, Column, heading, is_nobodys
from scheduler.formats.tables.remarks import casts_doubt, denies_work
from scheduler.formats.tables.table import Table

SAMPLE_ROWS = 400
WIDEST = 12
_ROLES = {Column.FIRST_DAY: Column.START, Column.LAST_DAY: Column.END}  # such as 'Starts' and 'Ends'
_READ = (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME, Column.DATE, Column.SHIFT, Column.START, Column.END)


def is_date(text: str) -> bool:
    return any(each.month for each in spellings(text))


def is_time(text: str) -> bool:
    return bool(re.fullmatch(r"\d\d?:\d\d(?::00)?", text))


class OutlineColumns:
    def __init__(self, table: Table, terms: Terms) -> None:
        self.table = table
        self.terms = terms
        self.header = self._header()
        self.titles = table.rows.get(self.header, {})
        self.roles = self._roles(self.header)
        columns = {role: column for column, role in reversed(self.roles.items())}
        self.start = columns.get(Column.START)
        self.end = columns.get(Column.END)
        self.names = columns.get(Column.NAME)

        self.sample = list(islice((row for row in table.rows if row > self.header), SAMPLE_ROWS))
        self.remarks: list[int] = []
        if self.names is not None:
            filled = sorted({column for row in self.sample for column in table.rows[row]})[:WIDEST]
            self.remarks = [column for column in filled if column not in self.roles and self._holds_remarks(column)]

    @property
    def lacks_names(self) -> bool:
        """Whether it has shifts' starts and ends, and nothing else."""
        texts = (text for row in self.sample for text in self.cells(row).values())
        has_times = self.start is not None and self.end is not None and len(self.sample) > 1
        return has_times and all(is_date(text) or is_time(text) for text in texts)

    def cells(self, row: int) -> dict[int, str]:
        """Without its remarks, and with its end after its start."""
        cells = self.table.rows[row]
        if self.remarks:
            cells = {column: text for column, text in cells.items() if column not in self.remarks}
        if self.end in cells and len(cells) > 1:
            cells = dict(sorted(cells.items(), key=lambda cell: cell[0] == self.end))
        return cells

    def remarks_on(self, row: int) -> dict[int, str]:
        """A tick under 'Sick', or a name under 'Covered by', says what its title does."""
        found = {}
        for column in self.remarks:
            text = self.table.at(row, column)
            title = self.titles.get(column, "")
            if denies_work(title, text):
                found[column] = "not worked"
            elif text and casts_doubt(title) and (self.terms.codes.is_tick(text) or self.terms.people.named(text)):
                found[column] = title
            elif text:
                found[column] = text
        return found

    def _header(self) -> int:
        above: list[int] = []
        for row, cells in islice(self.table.rows.items(), HEADER_ROWS):
            texts = list(islice(cells.values(), WIDEST))
            if any(map(self.terms.people.named, texts)) or (above and any(map(is_date, texts))):
                break
            if len(texts) > 1 and self._roles(row):
                above.append(row)
        return max(above, key=lambda row: len(self._roles(row)), default=-1)

    def _roles(self, row: int) -> dict[int, Column]:
        """A row of shifts, such as 'Day' and 'Night', has no titles."""
        found = {}
        for column, text in islice(self.table.rows.get(row, {}).items(), WIDEST):
            role = heading(text, self.terms.columns)
            role = _ROLES.get(role, role) if role else None
            if role and role in _READ and not self.terms.codes.is_shift(text):
                found[column] = role
        return found

    def _holds_remarks(self, column: int) -> bool:
        title = self.titles.get(column, "")
        if casts_doubt(title) or is_nobodys(title):
            return True
        if self.terms.codes.is_shift(title) or any(heading(word, {}) == Column.NAME for word in title.split()):
            return False  # as 'Night' and 'Nurse 2' head names
        texts = [text for row in self.sample if (text := self.table.at(row, column))]
        return 2 * sum(map(self._is_no_remark, texts)) < len(texts)

    def _is_no_remark(self, text: str) -> bool:
        people = self.terms.people
        is_name = any(map(people.named, people.several(text)))
        return is_name or is_date(text) or is_time(text) or self.terms.codes.is_shift(text)
