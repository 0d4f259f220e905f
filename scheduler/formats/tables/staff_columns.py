"""What each column of a staff list holds. Its owner is shown every reading, and can give another."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import islice

from scheduler.formats.tables.blocks import Question
from scheduler.formats.tables.headings import COLUMN_TITLES, Column, heading
from scheduler.formats.tables.survey import Report
from scheduler.formats.tables.table import Table, column_letters, folded, quoted, skipped_columns, tokens
from scheduler.words import Words, say

NAMING = (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME)
STAFF_COLUMNS = (
    *NAMING,
    *(Column.NUMBER, Column.EMAIL, Column.SKILLS, Column.CONTRACT, Column.HOURS, Column.SHIFTS, Column.FTE),
    *(Column.FIRST_DAY, Column.LAST_DAY),
    *(Column.BALANCE, Column.ENTITLEMENT, Column.CARRIED, Column.RATE, Column.EXPIRY, Column.PHONE),
)
MOST_COLUMNS = 100  # that are looked at for headings, or asked about without one
_DAYS = {Column.START: Column.FIRST_DAY, Column.END: Column.LAST_DAY}
_ANY_NUMBER = {("id",), ("badge",)}
_EXPIRES = re.compile(
    r"\b(expir(y|es|ation)|valid (until|to)|g[üu]e?ltig bis|ablauf(datum)?|caducidad|kedaluwarsa|만료일?)\b"
    r"( (date|on)\b)?",
    re.IGNORECASE,
)


class Columns:
    def __init__(
        self, table: Table, titled: Mapping[str, str], untitled: Mapping[str, str], skills: Collection[str]
    ) -> None:
        """The answers are by folded heading, and by `line_label`. A heading may be one of the folded `skills`."""
        self.table = table
        self.titled = titled
        self.untitled = untitled
        self.skills = skills
        self.last_rows = {column: row for row, cells in table.rows.items() for column in cells}

    def headings_in(self, row: int) -> int:
        """One alone counts only at the start of its row, since 'Nurse' is also a grade."""
        cells = islice(self.table.rows[row].values(), MOST_COLUMNS)
        texts = [text for text in cells if len(text) > 2 or text.lower() in ("id", "vk")]
        roles = {self._role(text) for text in texts} - {None}
        return len(roles) if len(roles) > 1 or (texts and self._role(texts[0]) in NAMING) else 0

    def without_headings(self, report: Report) -> dict[int, Column]:
        """Only those that she has explained. The others are told by what each cell holds."""
        return self._answered(report, sorted(self.last_rows))

    def under(self, header: int, report: Report) -> dict[int, Column]:
        """Those that are read."""
        titles = self.table.rows[header]
        roles = {column: self._role(text) or self._ticks(text) for column, text in titles.items()}
        self._settle_rivals(roles, titles)
        for column, text in titles.items():
            report.ask(Question("column", text, _read_as(self.table.cell(header, column), roles[column])))

        filled = sorted(column for column, last in self.last_rows.items() if last > header)
        roles |= self._answered(report, (column for column in filled if column not in titles))
        used: dict[int, Column] = {column: role for column, role in roles.items() if role and role != Column.UNUSED}
        if spare := [column for column in filled if column not in used]:
            named = quoted(titles[column] for column in spare if column in titles)
            report.notes.append(skipped_columns(self.table.name_columns(spare), named))
        return used

    def _role(self, text: str) -> Column | None:
        role = heading(text, self.titled) or (Column.NAME if tokens(text)[:2] == ("name", "of") else None)
        if role is None and _EXPIRES.search(text):
            return Column.EXPIRY
        return role and (_DAYS.get(role) or (role if role in (*STAFF_COLUMNS, Column.UNUSED) else None))

    def _ticks(self, title: str) -> Column | None:
        return Column.SKILLS if folded(title) in self.skills else None

    def _settle_rivals(self, roles: dict[int, Column | None], titles: Mapping[int, str]) -> None:
        """'Staff' may head their numbers, 'Nurse' a column of ticks, and 'ID' some other number than payroll's."""
        is_guessed = {column: folded(text) not in self.titled for column, text in titles.items()}
        names = [column for column, role in roles.items() if role == Column.NAME]
        for column in sorted(names, key=lambda each: (is_guessed[each], "name" not in tokens(titles[each])))[1:]:
            roles[column] = self._ticks(titles[column])

        numbers = [column for column, role in reversed(roles.items()) if role == Column.NUMBER]
        for column in sorted(numbers, key=lambda each: (is_guessed[each], tokens(titles[each]) in _ANY_NUMBER))[1:]:
            roles[column] = None

        if Column.FIRST_NAME in roles.values() and Column.LAST_NAME not in roles.values():
            roles |= {column: Column.LAST_NAME for column in names if roles[column] == Column.NAME}

    def _answered(self, report: Report, columns: Iterable[int]) -> dict[int, Column]:
        roles = {}
        for column in islice(columns, MOST_COLUMNS):
            label = line_label(self.table, column, is_column=not self.table.is_turned)
            place = say("{columns}, which has no heading", columns=self.table.name_columns([column]))
            report.ask(Question("untitled", label, place))
            if (answer := self.untitled.get(folded(label))) in (*STAFF_COLUMNS, Column.UNUSED):
                roles[column] = Column(answer or "")
        return roles


def what_expires(title: str) -> str:
    """'ALS', of the heading 'ALS expiry date'."""
    return _EXPIRES.sub("", title).strip(" :-–()")


def line_label(table: Table, line: int, *, is_column: bool) -> str:
    """What an answer knows a row or a column of the file by, in any language: '3', 'C' or 'Nights!C'."""
    address = column_letters(line) if is_column else str(line + 1)
    return f"{table.name}!{address}" if table.has_siblings else address


def _read_as(place: Words, role: Column | None) -> Words:
    if role in (None, Column.UNUSED):
        return say("{place}, skipped", place=place)
    return say("{place}, read as {what}", place=place, what=COLUMN_TITLES[role])
