"""A staff list's rows, each cell with what its column holds. Each tab or row that it passes over is asked about."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from scheduler import words
from scheduler.formats.tables.blocks import Question
from scheduler.formats.tables.headings import HEADER_ROWS, Column, is_nobodys, is_outsider, is_unfilled
from scheduler.formats.tables.staff_columns import NAMING, Columns, line_label
from scheduler.formats.tables.survey import Report, chosen_tables
from scheduler.formats.tables.table import Book, Table, folded, quoted, skipped_columns, skipped_rows, tokens
from scheduler.words import Words, say

# What she can say of a row or a tab.
READ = "read"
HEADINGS = "headings"
LEFT_OUT = "skip"

_GROUPS = set(tokens("staff list team unit nurses assistants students"))


class StaffAnswers(NamedTuple):
    """Each is by the folded text of its question."""

    columns: Mapping[str, str]
    untitled: Mapping[str, str]
    rows: Mapping[str, str]
    tabs: Mapping[str, str]


class Cell(NamedTuple):
    holds: Column | None  # none in a list with no headings
    text: str
    title: str  # its column's heading
    place: Words


@dataclass(frozen=True)
class StaffRow:
    name: str  # none only if she has said that a row without one is a person's
    place: Words
    cells: list[Cell]  # but for the name's
    is_bare: bool  # a name alone, among rows that say more: it could be the heading of a group

    @property
    def why_nobody(self) -> Words:
        """Why it is not taken for a person, unless the unit has someone of that name."""
        if is_unfilled(self.name):
            return say("as a vacant post")
        if is_outsider(self.name):
            return say("as not one of the unit's own staff")
        return say("as a total, a legend or a note") if is_nobodys(self.name) else ""

    @property
    def may_be_a_post(self) -> bool:
        """As 'Vacancy (maternity cover)' and 'Agency 1 Medico' may."""
        parts = tokens(self.name)
        return any(map(is_unfilled, parts)) or any(map(is_outsider, parts[:1]))


def find_staff(
    book: Book, answers: StaffAnswers, skills: Collection[str], *, tab: str = "", has_header: bool = False
) -> tuple[list[StaffRow], Report]:
    """A column may be headed by one of the folded `skills`.

    With `has_header`, there is a row of headings even if none of them is known.
    """
    report = Report(book.source, list(book.notes))
    tables = [table for table in chosen_tables(book, tab) if table.rows]
    lists = [
        max((_List(each, answers, skills) for each in (table, table.turned())), key=lambda each: each.known)
        for table in tables
    ]
    said = {each: answers.tabs.get(folded(each.table.name)) if len(lists) > 1 else None for each in lists}
    wanted = [each for each in lists if said[each] != LEFT_OUT]
    most = max((each.known for each in wanted), default=0)
    likely = [each for each in wanted if each.known >= min(most, 2)] if most else wanted[:1]

    chosen = [each for each in lists if each in likely or said[each] == READ]
    for each in lists:
        name = each.table.name
        if len(lists) > 1:
            report.ask(Question("tab", name, say("it is read") if each in chosen else say("it is skipped")))
        if said[each] == LEFT_OUT:
            report.notes.append(say("Skipped the tab {table!r}, as you chose.", table=name))
        elif each not in chosen:
            report.notes.append(say("Skipped the tab {table!r}: it has no headings of a staff list.", table=name))

    rows = [row for each in chosen for row in each.read(report, has_header)]
    report.notes = list(dict.fromkeys(report.notes))
    return rows, report


class _List:
    def __init__(self, table: Table, answers: StaffAnswers, skills: Collection[str]) -> None:
        self.table = table
        self.columns = Columns(table, answers.columns, answers.untitled, skills)
        self.answers = answers.rows
        first_rows = list(islice(table.rows, HEADER_ROWS))
        sure = (row for row in first_rows if self._headings_in(row) > 1)
        self.header = next(sure, max(reversed(first_rows), key=self._headings_in))
        self.known = self._headings_in(self.header)

    def read(self, report: Report, has_header: bool) -> Iterator[StaffRow]:
        table = self.table
        header = self.header if self.known else self._unknown_header(has_header)
        titles = table.rows.get(header, {})
        roles = self._read_headings(header, report) if titles else self.columns.without_headings(report)
        body = [cells for row, cells in table.rows.items() if row > header]
        says_more = sum(len(cells) > 1 for cells in body) >= len(body) / 2 and len(body) > 3 and bool(titles)

        skipped: dict[Words, dict[int, str]] = {}
        for row, cells in table.rows.items():
            said = self._said(row)
            if row == header:
                continue
            if row > header and titles and self._headings_in(row) > 1:
                header = row
                titles = cells
                roles = self._read_headings(row, report)
                continue

            named = _name_columns(cells, roles, has_headings=bool(titles), is_insisted=said == READ)
            reason: Words = ""
            if said == LEFT_OUT:
                reason = say("as you chose")
            elif said != READ and (row < header or cells == titles):
                reason = say("as titles")
            elif titles and set(NAMING).isdisjoint(roles.values()):
                fault = say("{rows}: cannot tell which column holds the names", rows=table.name_rows([header]))
                report.faults.append(fault)
                report.lacks_a_column = True
                break
            elif said != READ and not named:
                reason = say("with no person's name")

            if reason:
                skipped.setdefault(reason, {})[row] = next(iter(cells.values()))
                self._ask(report, row, self._labels(row)[1], say("{place}, skipped", place=table.name_rows([row])))
            else:
                yield self._row(row, named, roles, titles, says_more=says_more)

        report.notes += skipped_rows(table, skipped)
        if not titles and (spare := self._unread_columns(roles)):
            report.notes.append(skipped_columns(table.name_columns(spare), ""))

    def _unread_columns(self, roles: dict[int, Column]) -> set[int]:
        """Of a list with no headings."""
        firsts = (next(iter(cells.items())) for cells in self.table.rows.values() if len(cells) > 1)
        numbering = {column for column, text in firsts if _is_running_number(text) and column not in roles}
        return numbering | {column for column, role in roles.items() if role == Column.UNUSED}

    def _row(
        self, row: int, named: list[int], roles: dict[int, Column], titles: dict[int, str], *, says_more: bool
    ) -> StaffRow:
        """With no headings, what comes before the name is a running number."""
        cells = self.table.rows[row]
        name = " ".join(dict.fromkeys(cells[column] for column in named))
        first = named[0] if named else next(iter(cells))
        more = [
            Cell(roles.get(column), text, titles.get(column, ""), self.table.cell(row, column))
            for column, text in cells.items()
            if column not in named and roles.get(column) != Column.UNUSED
            if column in roles or not (titles or (column < first and _is_running_number(text)))
        ]
        is_bare = len(cells) == 1 and (says_more or not _GROUPS.isdisjoint(tokens(name)))
        return StaffRow(name, self.table.cell(row, first), more, is_bare and self._said(row) != READ)

    def _unknown_header(self, has_header: bool) -> int:
        widest = max(map(len, self.table.rows.values()))
        wide = (row for row, cells in self.table.rows.items() if len(cells) >= min(2, widest) and not self._said(row))
        return next(wide, -1) if has_header else -1

    def _read_headings(self, row: int, report: Report) -> dict[int, Column]:
        texts = quoted(self.table.rows[row].values(), 3)
        place = say("{place}, read as headings", place=self.table.name_rows([row]))
        self._ask(report, row, self._labels(row)[0], words.at(place, texts))
        return self.columns.under(row, report)

    def _headings_in(self, row: int) -> int:
        if said := self._said(row):
            return max(2, self.columns.headings_in(row)) if said == HEADINGS else 0
        return self.columns.headings_in(row)

    def _labels(self, row: int) -> tuple[str, str]:
        """A question knows a row of headings by its place, and a skipped row by how it begins as well."""
        label = line_label(self.table, row, is_column=self.table.is_turned)
        return label, f"{label}: {next(iter(self.table.rows[row].values()))}"

    def _said(self, row: int) -> str | None:
        if not self.answers:
            return None
        return next(filter(None, (self.answers.get(folded(label)) for label in self._labels(row))), None)

    def _ask(self, report: Report, row: int, label: str, place: Words) -> None:
        if not self._said(row):  # her answer is shown anyway, under the label that it was given for
            report.ask(Question("row", label, place))


def _name_columns(
    cells: dict[int, str], roles: dict[int, Column], *, has_headings: bool, is_insisted: bool
) -> list[int]:
    """In a row that she insists on, the name may be alone, or in a column that holds nothing else."""
    named = [column for role in NAMING for column in cells if roles.get(column) == role]
    is_placed = has_headings or not set(NAMING).isdisjoint(roles.values())
    if named or (is_placed and not is_insisted):
        return named
    spare = (column for column in cells if column not in roles or (is_insisted and len(cells) == 1))
    return [column for column in spare if not _is_running_number(cells[column])][:1]


def _is_running_number(text: str) -> bool:
    return text.rstrip(".").isdecimal()
