"""A staff list's rows, each cell with what its column holds."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from scheduler.formats.tables.blocks import Question
from scheduler.formats.tables.headings import Column, heading, is_nobodys
from scheduler.formats.tables.survey import Report, chosen_tables
from scheduler.formats.tables.table import Book, Table, folded, quoted, skipped_columns, skipped_rows, tokens
from scheduler.words import Words, say

NAMING = (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME)
STAFF_COLUMNS = (
    *NAMING,
    *(Column.NUMBER, Column.EMAIL, Column.SKILLS, Column.CONTRACT, Column.HOURS, Column.SHIFTS),
    *(Column.FIRST_DAY, Column.LAST_DAY),
)
HEADER_ROWS = 30
_GROUPS = set(tokens("staff list team unit nurses assistants students"))
_DAYS = {Column.START: Column.FIRST_DAY, Column.END: Column.LAST_DAY}


class Cell(NamedTuple):
    holds: Column | None  # none in a list with no headings
    text: str
    title: str  # its column's heading
    place: Words


@dataclass(frozen=True)
class StaffRow:
    name: str
    place: Words
    cells: list[Cell]  # but for the name's
    is_bare: bool  # a name alone, among rows that say more: it could be the heading of a group


def find_staff(
    book: Book, columns: Mapping[str, str], skills: Collection[str], *, tab: str = "", has_header: bool = False
) -> tuple[list[StaffRow], Report]:
    """`columns` has the answers for folded headings. A column may be headed by one of the folded `skills`.

    With `has_header`, there is a row of headings even if none of them is known.
    """
    report = Report(book.source, list(book.notes))
    tables = [table for table in chosen_tables(book, tab) if table.rows]
    lists = [max((_List(t, columns) for t in (table, table.turned())), key=lambda each: each.known) for table in tables]
    most = max((each.known for each in lists), default=0)
    chosen = [each for each in lists if each.known >= min(most, 2)] if most else lists[:1]
    for each in lists:
        if each not in chosen:
            report.notes.append(
                say("Skipped the tab {table!r}: it has no headings of a staff list.", table=each.table.name)
            )
    return [row for each in chosen for row in each.read(report, skills, has_header)], report


class _List:
    def __init__(self, table: Table, answers: Mapping[str, str]) -> None:
        self.table = table
        self.answers = answers
        first_rows = list(islice(table.rows, HEADER_ROWS))
        sure = (row for row in first_rows if self._headings_in(row) > 1)
        self.header = next(sure, max(reversed(first_rows), key=self._headings_in))
        self.known = self._headings_in(self.header)

    def _role(self, text: str) -> Column | None:
        role = heading(text, self.answers) or (Column.NAME if tokens(text)[:2] == ("name", "of") else None)
        return role and (_DAYS.get(role) or (role if role in (*STAFF_COLUMNS, Column.UNUSED) else None))

    def _headings_in(self, row: int) -> int:
        """One alone counts only at the start of its row, since 'Nurse' is also a grade."""
        texts = [text for text in islice(self.table.rows[row].values(), 100) if len(text) > 2 or text.lower() == "id"]
        roles = {self._role(text) for text in texts} - {None}
        return len(roles) if len(roles) > 1 or (texts and self._role(texts[0]) in NAMING) else 0

    def read(self, report: Report, skills: Collection[str], has_header: bool) -> Iterator[StaffRow]:
        table = self.table
        if not self.known:
            widest = max(map(len, table.rows.values()))
            self.header = (
                next(r for r, cells in table.rows.items() if len(cells) >= min(2, widest)) if has_header else -1
            )

        titles = table.rows.get(self.header, {})
        roles = self._roles(report, self.header, skills)
        if titles and not set(NAMING) & set(roles.values()):
            report.faults.append(
                say("{rows}: cannot tell which column holds the names", rows=table.name_rows([self.header]))
            )
            return

        body = [cells for row, cells in table.rows.items() if row > self.header]
        says_more = sum(len(cells) > 1 for cells in body) >= len(body) / 2 and len(body) > 3 and bool(titles)
        skipped: dict[Words, dict[int, str]] = {}
        for row, cells in table.rows.items():
            first = next(iter(cells.values()))
            named = [c for role in NAMING for c in cells if roles.get(c) == role] if titles else _leading_name(cells)
            name = " ".join(dict.fromkeys(cells[column] for column in named))
            if row > self.header and titles and self._headings_in(row) > 1:
                titles = cells
                roles = self._roles(report, row, skills)
            elif row < self.header or (row > self.header and cells == titles):
                skipped.setdefault(say("as titles"), {})[row] = first
            elif row > self.header and (not name or is_nobodys(name)):
                skipped.setdefault(say("with no person's name"), {})[row] = first
            elif row > self.header:
                used = [c for c in cells if c not in named and (c in roles if titles else c > named[0])]
                more = [Cell(roles.get(c), cells[c], titles.get(c, ""), table.cell(row, c)) for c in used]
                yield StaffRow(
                    name,
                    table.cell(row, named[0]),
                    more,
                    len(cells) == 1 and (says_more or not _GROUPS.isdisjoint(tokens(name))),
                )

        report.notes += skipped_rows(table, skipped)

    def _roles(self, report: Report, header: int, skills: Collection[str]) -> dict[int, Column]:
        if not (titles := self.table.rows.get(header, {})):
            return {}

        roles = {
            c: self._role(text) or (Column.SKILLS if folded(text) in skills else None) for c, text in titles.items()
        }
        # 'Staff' may head their numbers, and 'Nurse' a column of ticks.
        rivals = [column for column, role in roles.items() if role == Column.NAME]
        for column in sorted(rivals, key=lambda column: "name" not in tokens(titles[column]))[1:]:
            roles[column] = Column.SKILLS if folded(titles[column]) in skills else None

        if Column.FIRST_NAME in roles.values() and Column.LAST_NAME not in roles.values():
            roles = {column: Column.LAST_NAME if role == Column.NAME else role for column, role in roles.items()}
        for column, text in titles.items():
            if roles[column] is None:
                report.ask(Question("column", text, self.table.cell(header, column)))

        used: dict[int, Column] = {column: role for column, role in roles.items() if role and role != Column.UNUSED}
        filled = {column for row, cells in self.table.rows.items() if row > header for column in cells}
        if spare := sorted(filled - set(used)):
            named = quoted(titles[column] for column in spare if column in titles)
            skipped = self.table.name_columns(spare)
            report.notes.append(skipped_columns(skipped, named))
        return used


def _leading_name(cells: dict[int, str]) -> list[int]:
    """A running number may come before it."""
    return [column for column, text in cells.items() if not text.rstrip(".").isdecimal()][:1]
