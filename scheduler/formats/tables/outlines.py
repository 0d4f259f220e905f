"""Outlines: a date and a shift as headings, and the names on rows of their own under them."""

import re
from datetime import date
from itertools import islice

from scheduler import words
from scheduler.formats.tables.blocks import FIGURE, Block, Terms
from scheduler.formats.tables.calendar_words import is_weekday_name
from scheduler.formats.tables.dates import Ambiguous, settle, spellings, weekday_fault
from scheduler.formats.tables.duty_words import speaks_of_absence
from scheduler.formats.tables.headings import is_nobodys
from scheduler.formats.tables.table import Position, Table
from scheduler.words import say

WIDEST = 6
_CLOCK = re.compile(r"[ T](\d\d?:\d\d)(?::00)?$")


def outline_block(table: Table, terms: Terms) -> Block | None:
    """None unless names stand on rows with neither a date nor a shift, and no row with a date has a name."""
    if terms.has_scores:
        return None
    bare = 0
    for cells in islice(table.rows.values(), 400):
        texts = list(cells.values())
        if sum(map(_is_date, texts[:WIDEST])) > 2:
            return None  # it heads a grid
        if any(terms.people.named(name) for text in texts[:WIDEST] for name in terms.people.several(text)):
            is_bare = len(texts) <= WIDEST and not any(_is_date(text) or terms.codes.is_shift(text) for text in texts)
            if not is_bare:
                return None
            bare += 1
    return _Outline(table, terms).read() if bare > 1 else None


def _is_date(text: str) -> bool:
    return any(each.month for each in spellings(text))


def _is_time(text: str) -> bool:
    return bool(re.fullmatch(r"\d\d?:\d\d(?::00)?", text))


class _Outline:
    def __init__(self, table: Table, terms: Terms) -> None:
        self.table = table
        self.terms = terms
        self.block = Block(table, terms, say("names under the heading of each shift"), is_sparse=True)
        self.day: date | None = None
        self.shift = ""
        self.shift_at: Position = (0, 0)
        self.beside: dict[int, Position] = {}  # by column, headings that stand side by side

    def read(self) -> Block | None:
        headings = {row: found for row in self.table.rows if (found := self._dated(row))}
        texts = [text for _, text, _ in headings.values()]
        try:
            dates = dict(zip(headings, settle(texts, self.terms.window), strict=True))
        except Ambiguous as doubt:
            row = list(headings)[doubt.index]
            self.block.faults.append(words.at(self.table.cell(row, headings[row][0]), doubt.about(texts[doubt.index])))
            dates = dict(zip(headings, doubt.dates, strict=True))

        for row, cells in self.table.rows.items():
            if row in headings:
                self._begin_day(row, *headings[row], dates[row])
            elif self.day is None:
                self.block.skipped[say("before the dates")][row] = next(iter(cells.values()))
            elif not self._begin_shift(row, cells):
                self._read_names(row, cells, self.day)
        return self.block if self.block.entries else None

    def _dated(self, row: int) -> tuple[int, str, str] | None:
        """Its date's column, the date, and what else that cell says, as in 'Mon 1 Feb: Day'."""
        for column, text in islice(self.table.rows[row].items(), WIDEST):
            gaps = list(re.finditer(r"\s*[\s,:–-]\s+|\s", text)) if len(text) < 80 else []
            for gap in reversed(gaps):
                for when, rest in ((text[: gap.start()], text[gap.end() :]), (text[gap.end() :], text[: gap.start()])):
                    if _is_date(when) and self._label(rest) and not _is_time(rest):
                        return column, when, rest
            if _is_date(text):
                return column, text, ""
        return None

    def _begin_day(self, row: int, column: int, written: str, rest: str, when: date | None) -> None:
        self.day = when
        if when:
            self.block.add_date(when, row, column)
            if when in self.terms.window and (fault := weekday_fault(written, when)):
                self.block.faults.append(words.at(self.table.cell(row, column), fault))

        cells = self.table.rows[row]
        others = {at: text for at, text in cells.items() if at != column and not _is_date(text)}
        self.shift = self._label(rest)
        self.beside = {}
        self.shift_at = (row, column)
        if not self.shift and not self._begin_shift(row, others):
            self.shift = "-".join(found[1] for text in cells.values() if (found := _CLOCK.search(text)))

    def _label(self, text: str) -> str:
        label = self.terms.codes.heads(text)
        return "" if label.isdecimal() or is_weekday_name(label) else label

    def _begin_shift(self, row: int, cells: dict[int, str]) -> bool:
        times = [text for text in cells.values() if _is_time(text)]
        wordy = {at: text for at, text in cells.items() if self._label(text) or not FIGURE.fullmatch(text)}
        wordy = {at: text for at, text in wordy.items() if text not in times and not is_weekday_name(text)}
        labels = [(column, self._label(text)) for column, text in wordy.items() if self._label(text)]
        if times:
            labels.append((min(cells), "-".join(times)))
        if not labels or any(self.terms.people.named(text) for text in cells.values()):
            return False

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
        self.block.add(key, day, shift, *((row, column) if self.terms.codes.understands(shift) else heading))
