"""Lists: a row for each shift or wish, with its date and its person."""

import re
from collections import Counter
from datetime import date, timedelta

from scheduler import words
from scheduler.formats.tables.blanks import Blanks, Line, is_duty
from scheduler.formats.tables.blocks import Block, Terms, label_at
from scheduler.formats.tables.codes import ABSENCES
from scheduler.formats.tables.dates import Ambiguous, settle, spellings, weekday_fault
from scheduler.formats.tables.day_numbers import Clues, months_in
from scheduler.formats.tables.guesses import Guess
from scheduler.formats.tables.headings import Column, is_nobodys
from scheduler.formats.tables.list_columns import ListColumns
from scheduler.formats.tables.remarks import casts_doubt, denies_work
from scheduler.formats.tables.table import Table, folded, quoted, skipped_columns, tokens, unaccented
from scheduler.parts.references import OFF
from scheduler.words import say

LONGEST_STRETCH = 366  # days, in one row
_CALLED_OFF = set(
    tokens("cancelled canceled deleted declined rejected withdrawn storniert entfällt annulé cancelado geannuleerd")
)
_AGAINST = {"avoid", "not", "unavailable", "not available", "cannot", "dislike"}
_DATE_IN_FRONT = re.compile(r"^\S*\d[-./]\S+[ T](?=\d\d?:)")


def list_block(table: Table, terms: Terms) -> Block | None:
    """None if the table has no column of dates."""
    columns = ListColumns(table, terms)
    return None if columns.date is None else _List(table, terms, columns, columns.date).read()


class _List:
    def __init__(self, table: Table, terms: Terms, columns: ListColumns, dates: int) -> None:
        self.table = table
        self.terms = terms
        self.columns = columns
        self.dates = dates
        self.block = Block(table, terms, say("a row for each shift"), is_sparse=True)
        self.meanings = self._meanings()

    def read(self) -> Block | None:
        table = self.table
        columns = self.columns
        block = self.block
        titled = {column: columns.titles[column] for column in columns.spare if column in columns.titles}
        for column, text in titled.items():
            block.ask("column", text, columns.header, column)

        if columns.lacking:
            place = table.name_rows([max(0, columns.header)])
            block.faults.append(
                say("{place}: cannot tell which column holds {lacking}", place=place, lacking=columns.lacking)
            )
            block.dates = set(filter(None, self.meanings.values()))
            named = (self.terms.people.find(label_at(table, row, columns.names)) for row in columns.sample)
            block.people = dict.fromkeys(filter(None, named), columns.header)
            is_list = columns.names or Column.DATE in columns.roles or len(block.dates) < len(columns.sample) / 2
            return block if is_list else None

        if columns.spare:
            block.remarks[skipped_columns(table.name_columns(columns.spare), quoted(titled.values()))] = None
        self._read_rows()
        if columns.shifts and block.wanted_dates and block.people and not block.entries and not columns.scores:
            block.faults.append(say("{columns} has no shifts", columns=table.name_columns(columns.shifts)))
        return block

    def _meanings(self) -> dict[str, date | None]:
        """The date that each text in its columns of dates stands for."""
        table = self.table
        window = self.terms.window
        places: dict[str, tuple[int, int]] = {}
        for column in (each for each in (self.dates, self.columns.last_date) if each is not None):
            for row in table.rows:
                if row > self.columns.header and spellings(text := table.at(row, column)):
                    places.setdefault(text, (row, column))

        texts = list(places)
        try:
            found = dict(zip(texts, settle(texts, window), strict=True))
        except Ambiguous as doubt:
            self.block.faults.append(words.at(table.cell(*places[texts[doubt.index]]), doubt.about(texts[doubt.index])))
            found = dict(zip(texts, doubt.dates, strict=True))

        if 2 * sum(map(bool, found.values())) <= len(texts):
            found = self._numbered_days(texts)
        for text, when in found.items():
            if when and when in window and (fault := weekday_fault(text, when)):
                self.block.faults.append(words.at(table.cell(*places[text]), fault))
        return found

    def _numbered_days(self, texts: list[str]) -> dict[str, date | None]:
        """Days of the month if the period has each just once, or else a count of the period's days."""
        table = self.table
        window = self.terms.window
        days = {text: spellings(text)[0].day for text in texts}
        rows = [row for row in table.rows if row < self.columns.header][-10:] + self.columns.sample[:1]
        for title in (table.name, *(text for row in rows for text in table.rows[row].values())):
            if not self.terms.people.named(title) and not Clues(months=frozenset(months_in(title))).fits_months(
                window.dates
            ):
                doubt = window.against(title)
                if self.block.guess(Guess.OTHER_MONTH, self.columns.sample[0], self.dates, None, doubt) is False:
                    self.block.faults.append(doubt)

        times = Counter(when.day for when in window.dates)
        if all(times[day] == 1 for day in days.values()):
            self.block.remarks[say("Read the day numbers as days of the period's month.")] = None
            return {text: next(when for when in window.dates if when.day == day) for text, day in days.items()}
        if window.is_history or max(days.values(), default=0) > len(window.dates):
            return {}
        self.block.remarks[say("Read the day numbers as a count from {first}.", first=str(window.first))] = None
        return {text: window.first + timedelta(day - 1) for text, day in days.items()}

    def _shift(self, row: int) -> str:
        texts = [self.table.at(row, column) for column in self.columns.shifts]
        return "".join(texts) if len(texts) < 2 else "-".join(_DATE_IN_FRONT.sub("", text) for text in texts).strip("-")

    def _read_rows(self) -> None:
        table = self.table
        columns = self.columns
        lines = []
        for row, cells in table.rows.items():
            if row > columns.header and cells != columns.titles:
                lines.append(
                    Line(row, table.at(row, self.dates), label_at(table, row, columns.names), self._shift(row))
                )
            elif cells != columns.titles:
                self.block.skipped[say("before the dates")][row] = next(iter(cells.values()))

        for line in Blanks(self.block, columns, self.meanings).filled_in(lines):
            self._read_row(line)

    def _read_row(self, line: Line) -> None:
        table = self.table
        columns = self.columns
        block = self.block
        codes = self.terms.codes
        row, written, name, shift = line
        first = next(iter(table.rows[row].values()))
        is_hers = bool(name and self.terms.people.find(name))
        is_known = is_duty(shift, codes)
        names = {column: table.at(row, column) for column in columns.more_names} | {columns.names[0]: name}
        names = {column: text for column, text in names.items() if any(map(str.isalnum, text))}
        when = self.meanings.get(written)

        if self._is_called_off(row):
            block.skipped[say("as called off")][row] = name or first
        elif when is None:
            is_somebodys = name and written and is_known and not is_nobodys(written) and not is_nobodys(name)
            if (is_hers and shift) or is_somebodys:
                cause = say("{written!r} is not a date", written=written) if written else say("has no date")
                block.faults.append(words.at(table.cell(row, self.dates), cause))
            else:
                block.skipped[say("with no date and shift")][row] = first
        elif not names and is_known:
            block.add_date(when, row, self.dates)
            block.skipped[say("as unfilled")][row] = f"{written} {shift}"
        elif not names:
            block.skipped[say("with no name")][row] = first
        elif not is_hers and is_nobodys(name):
            block.skip(say("with no name"), name, row, columns.names[0])
        else:
            shift = self._after_remarks(row, shift, when)
            for day in self._days(row, when):
                block.add_date(day, row, self.dates)
                for column, text in names.items():
                    self._read_people(row, column, text, day, shift)

    def _remarks(self, row: int) -> dict[int, str]:
        """What it has in the other columns, but for those that she has said are unused."""
        columns = self.columns
        cells = self.table.rows[row]
        unused = {at for at, title in columns.titles.items() if self.terms.columns.get(folded(title)) == Column.UNUSED}
        filled = (column for column in columns.spare if column in cells and column not in unused)
        return {column: self._remark(cells[column], columns.titles.get(column, "")) for column in filled}

    def _remark(self, text: str, title: str) -> str:
        """A tick under 'Sick', or a name under 'Covered by', says what its heading does."""
        if denies_work(title, text):
            return "not worked"
        is_telling = casts_doubt(title) or unaccented(title) in _CALLED_OFF
        return title if is_telling and (self.terms.codes.is_tick(text) or self.terms.people.named(text)) else text

    def _is_called_off(self, row: int) -> bool:
        for column, text in self._remarks(row).items():
            if unaccented(text) in _CALLED_OFF:
                return bool(self.block.guess(Guess.CALLED_OFF, row, column, True))
        return False

    def _after_remarks(self, row: int, shift: str, when: date) -> str:
        """A remark such as 'sick' is what the day holds. One that only has such a word in it is asked about."""
        codes = self.terms.codes
        for column, text in self._remarks(row).items() if when in self.terms.window else ():
            place = self.table.cell(row, column)
            if folded(text) in _AGAINST:
                self.block.faults.append(
                    say("{place}: a row cannot be read as {against!r}; remove it", place=place, against=folded(text))
                )
            elif not codes.is_shift(shift) or not casts_doubt(text):
                continue
            elif codes.meaning(text) in ABSENCES:
                return text
            elif not codes.understands(text):
                doubt = say("{text!r} may mean that the shift is not worked", text=text)
                self.block.ask("code", text, row, column, doubt)
        return shift

    def _days(self, row: int, first: date) -> list[date]:
        column = self.columns.last_date
        if column is None or not (text := self.table.at(row, column)):
            return [first]
        last = self.meanings.get(text)
        if last is None or not 0 <= (last - first).days <= LONGEST_STRETCH:
            self.block.faults.append(
                say("{place}: {text!r} cannot be its last day", place=self.table.cell(row, column), text=text)
            )
            return [first]
        stretch = (first + timedelta(day) for day in range((last - first).days + 1))
        return [day for day in stretch if day in self.terms.window or day in (first, last)]

    def _read_people(self, row: int, at: int, text: str, when: date, shift: str) -> None:
        table = self.table
        block = self.block
        columns = self.columns
        people = self.terms.people
        parts = people.several(text)
        known = sum(people.find(part) is not None for part in parts)
        is_crowd = known > 1 or (known and all(people.find(part) or len(tokens(part)) > 1 for part in parts))
        for part in parts if is_crowd else [text]:
            if when not in self.terms.window:
                if key := people.find(part):
                    block.people.setdefault(key, row)
            elif key := block.identify(part, row, at, is_on_duty=True):
                score = "" if columns.score is None else table.at(row, columns.score)
                if columns.scores:
                    for column, scored in columns.scores.items():
                        block.add(key, when, table.at(row, column), row, column, scored)
                elif self.terms.has_scores and columns.score is not None:
                    block.add(key, when, score, row, columns.score, shift)
                else:
                    is_ranked = (
                        score
                        and self.terms.codes.meaning(shift) == OFF
                        and self.terms.codes.understands(f"off {score}")
                    )
                    block.add(key, when, f"off {score}" if is_ranked else shift, row, columns.shifts[0])
