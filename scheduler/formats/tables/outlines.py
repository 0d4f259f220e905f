"""Outlines: a date and a shift as headings, and the names on rows of their own under them."""

import re
from datetime import date
from itertools import islice

from scheduler import words
from scheduler.formats.tables.blocks import FIGURE, Block, Terms
from scheduler.formats.tables.calendar_words import is_weekday_name
from scheduler.formats.tables.codes import ABSENCES
from scheduler.formats.tables.dates import Ambiguous, settle, weekday_fault
from scheduler.formats.tables.duty_words import speaks_of_absence
from scheduler.formats.tables.headings import is_nobodys
from scheduler.formats.tables.outline_columns import OutlineColumns, is_date, is_time
from scheduler.formats.tables.own_tabs import owner_of
from scheduler.formats.tables.remarks import casts_doubt
from scheduler.formats.tables.table import Position, Table, folded, quoted, skipped_columns
from scheduler.words import say

WIDEST = 6
_CLOCK = re.compile(r"[ T](\d\d?:\d\d)(?::00)?$")


def outline_block(table: Table, terms: Terms) -> Block | None:
    """None unless names stand on rows with neither a date nor a shift, and no row with a date has a name."""
    if terms.has_scores:
        return None
    columns = OutlineColumns(table, terms)
    if columns.lacks_names and not owner_of(table, terms):
        return _Outline(table, terms, columns).read()

    bare = 0
    for row in islice(table.rows, 400):
        texts = list(columns.cells(row).values())
        if sum(map(is_date, texts[:WIDEST])) > 2:
            return None  # it heads a grid
        if any(terms.people.named(name) for text in texts[:WIDEST] for name in terms.people.several(text)):
            is_bare = len(texts) <= WIDEST and not any(is_date(text) or terms.codes.is_shift(text) for text in texts)
            if not is_bare:
                return None
            bare += 1
    return _Outline(table, terms, columns).read() if bare > 1 else None


class _Outline:
    def __init__(self, table: Table, terms: Terms, columns: OutlineColumns) -> None:
        self.table = table
        self.columns = columns
        self.terms = terms
        self.block = Block(table, terms, say("names under the heading of each shift"), is_sparse=True)
        self.day: date | None = None
        self.shift = ""
        self.shift_at: Position = (0, 0)
        self.beside: dict[int, Position] = {}  # by column, headings that stand side by side
        self.heading_row = 0
        self.has_bad_times = False

    def read(self) -> Block | None:
        headings = {row: found for row in self.table.rows if (found := self._dated(row))}
        texts = [text for _, text, _ in headings.values()]
        try:
            dates = dict(zip(headings, settle(texts, self.terms.window), strict=True))
        except Ambiguous as doubt:
            row = list(headings)[doubt.index]
            self.block.faults.append(words.at(self.table.cell(row, headings[row][0]), doubt.about(texts[doubt.index])))
            dates = dict(zip(headings, doubt.dates, strict=True))

        for row in self.table.rows:
            cells = self.columns.cells(row)
            if row in headings:
                self._begin_day(row, *headings[row], dates[row])
            elif self.day is None:
                self.block.skipped[say("before the dates")][row] = next(iter(self.table.rows[row].values()))
            elif cells and not self._begin_shift(row, cells):
                self._read_names(row, cells, self.day)

        if remarks := self.columns.remarks:
            titles = quoted(filter(None, map(self.columns.titles.get, remarks)))
            self.block.remarks[skipped_columns(self.table.name_columns(remarks), titles)] = None
        if self.has_bad_times:  # that someone then seems to have two shifts on a day is no fault of its own
            one_a_day = {(entry.person, entry.date): entry for entry in self.block.entries}
            self.block.entries = [one_a_day[entry.person, entry.date] for entry in self.block.entries]
        if self.columns.lacks_names:
            place = self.table.name_rows([self.columns.header])
            self.block.faults.append(say("{place}: there are shifts under this, but no names", place=place))
            return self.block
        return self.block if self.block.entries else None

    def _dated(self, row: int) -> tuple[int, str, str] | None:
        """Its date's column, the date, and what else that cell says, as in 'Mon 1 Feb: Day'."""
        for column, text in islice(self.columns.cells(row).items(), WIDEST):
            gaps = list(re.finditer(r"\s*[\s,:–-]\s+|\s", text)) if len(text) < 80 else []
            for gap in reversed(gaps):
                for when, rest in ((text[: gap.start()], text[gap.end() :]), (text[gap.end() :], text[: gap.start()])):
                    if is_date(when) and self._label(rest) and not is_time(rest):
                        return column, when, rest
            if is_date(text):
                return column, text, ""
        return None

    def _begin_day(self, row: int, column: int, written: str, rest: str, when: date | None) -> None:
        self.day = when
        if when:
            self.block.add_date(when, row, column)
            if when in self.terms.window and (fault := weekday_fault(written, when)):
                self.block.faults.append(words.at(self.table.cell(row, column), fault))

        cells = self.columns.cells(row)
        others = {at: text for at, text in cells.items() if at != column and not is_date(text)}
        self.shift = self._label(rest)
        self.beside = {}
        self.shift_at = (row, column)
        self.heading_row = row
        if not self.shift and not self._begin_shift(row, others):
            timed = {at: found[1] for at, text in cells.items() if (found := _CLOCK.search(text))}
            self.shift = "-".join(timed.values())
            self._check_times(row, timed)

    def _check_times(self, row: int, timed: dict[int, str]) -> None:
        """An end would pass for the start of the next shift."""
        columns = self.columns
        if not timed or self.day is None:
            return
        if list(timed) == [columns.end]:
            fault = say("this shift has an end, but no start")
        elif columns.start is None and columns.end is None and self._runs_backwards(row, timed):
            fault = say("this shift ends before it starts; head its two columns 'Start' and 'End'")
        else:
            return
        self.block.faults.append(words.at(self.table.cell(row, next(iter(timed))), fault))
        self.has_bad_times = True

    def _runs_backwards(self, row: int, timed: dict[int, str]) -> bool:
        try:
            days = settle([self.table.at(row, column) for column in timed], self.terms.window)
        except Ambiguous:
            return False
        moments = [(day, clock.zfill(5)) for day, clock in zip(days, timed.values(), strict=True) if day]
        return len(moments) == 2 and moments[1] < moments[0]

    def _label(self, text: str) -> str:
        label = self.terms.codes.heads(text)
        return "" if label.isdecimal() or is_weekday_name(label) else label

    def _begin_shift(self, row: int, cells: dict[int, str]) -> bool:
        times = [text for text in cells.values() if is_time(text)]
        wordy = {at: text for at, text in cells.items() if self._label(text) or not FIGURE.fullmatch(text)}
        wordy = {at: text for at, text in wordy.items() if text not in times and not is_weekday_name(text)}
        labels = [(column, self._label(text)) for column, text in wordy.items() if self._label(text)]
        if times:
            labels.append((min(cells), "-".join(times)))
        if not labels or any(self.terms.people.named(text) for text in cells.values()):
            return False

        if times and len(labels) == 1:
            self._check_times(row, {at: text for at, text in cells.items() if text in times})
        self.heading_row = row
        column, self.shift = labels[0]
        self.shift_at = (row, column)
        self.beside = {at: (row, at) for at in wordy} if len(wordy) > 1 else {}
        return True

    def _read_names(self, row: int, cells: dict[int, str], day: date) -> None:
        block = self.block
        people = self.terms.people
        wordy = {column: text for column, text in cells.items() if not FIGURE.fullmatch(text)}
        column, first = next(iter(cells.items()))
        if not wordy and sum(map(str.isdecimal, first)) > 2 and people.find(first) is None:  # a count has fewer digits
            block.faults.append(words.at(self.table.cell(row, column), say("{written!r} is not a date", written=first)))
        elif not wordy:
            wordy = {column: text for column, text in cells.items() if people.find(text) and len(text) > 2}
        names = {
            column: text for column, text in wordy.items() if not self.terms.codes.is_grade(text) or people.find(text)
        }
        if not names or day not in self.terms.window:
            return
        column, first = next(iter(names.items()))
        if people.find(first) is None and is_nobodys(first):
            block.skip(say("as a legend or notes"), first, row, column)
            return

        if any(speaks_of_absence(text) and people.find(text) is None for text in names.values()):
            names = {column: " ".join(names.values())}  # it is said of the name, and asked about with it
        for column, text in names.items():
            if len(cells) == 1 and not people.likely(text) and people.find(text) is None:
                block.ask("code", text, row, column)  # it could be a shift's heading
            for name in people.several(text):
                if key := block.identify(name, row, column, is_on_duty=True):
                    self._add(key, day, row, column)

    def _add(self, key: str, day: date, row: int, column: int) -> None:
        shift = self.shift
        heading = self.shift_at
        if left := [at for at in self.beside if at <= column]:
            heading = self.beside[max(left)]
            shift = self._label(self.table.at(*heading)) or self.table.at(*heading)
        if not shift:
            self.block.faults.append(
                say("{place}: there are names here, but no shift", place=self.table.cell(row, column))
            )
        shift = self._after_remarks(row, shift)
        self.block.add(key, day, shift, *((row, column) if self.terms.codes.understands(shift) else heading))

    def _after_remarks(self, row: int, shift: str) -> str:
        """As in a list, 'sick' beside a name is what her day holds. Any other doubt is asked about."""
        codes = self.terms.codes
        for at in (row, self.heading_row) if codes.is_shift(shift) else ():
            for column, text in self.columns.remarks_on(at).items():
                if not casts_doubt(text):
                    continue
                if at == row and codes.meaning(text) in ABSENCES:
                    return text
                if folded(text) not in codes.answers:
                    doubt = say("{text!r} may mean that the shift is not worked", text=text)
                    self.block.ask("code", text, at, column, doubt)
                elif codes.meaning(text) in ABSENCES:
                    return text
        return shift
