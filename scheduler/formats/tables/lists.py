"""Lists: a row for each shift or wish, with its date and its person."""

import re
from collections import Counter
from datetime import date, timedelta

from scheduler import words
from scheduler.formats.tables.blocks import Block, Terms, label_at
from scheduler.formats.tables.dates import Ambiguous, settle, spellings, weekday_fault
from scheduler.formats.tables.day_numbers import Clues, months_in
from scheduler.formats.tables.headings import Column, is_nobodys
from scheduler.formats.tables.list_columns import ListColumns
from scheduler.formats.tables.table import Table, folded, quoted, skipped_columns, tokens
from scheduler.parts.references import OFF
from scheduler.words import say

LONGEST_STRETCH = 366  # days, in one row
_CALLED_OFF = {"cancelled", "canceled", "deleted", "declined", "rejected", "withdrawn", "storniert"}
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
                self.block.faults.append(
                    say(
                        "it says {title!r}, and the period is {first} to {last}",
                        title=title,
                        first=str(window.first),
                        last=str(window.last),
                    )
                )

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
        """A date, a name, or a shift that comes before the names, may stand only at the head of its rows."""
        table = self.table
        columns = self.columns
        block = self.block
        codes = self.terms.codes
        shift_leads = bool(columns.shifts) and columns.shifts[0] < columns.names[0]
        last_date = ""
        last_name = ""
        last_shift = ""
        for row, cells in table.rows.items():
            written = table.at(row, self.dates)
            name = label_at(table, row, columns.names)
            shift = self._shift(row)
            first = next(iter(cells.values()))
            if row <= columns.header or cells == columns.titles:
                if cells != columns.titles:
                    block.skipped[say("before the dates")][row] = first
                continue
            is_hers = bool(name and self.terms.people.find(name))
            if is_hers and not shift and shift_leads and last_shift and written in ("", last_date):
                block.remarks[say("Took a blank shift for the one above it.")] = None
                shift = last_shift
            is_known = bool(shift) and codes.understands(shift) and (codes.is_shift(shift) or not shift.isdecimal())
            if (
                is_known
                and bool(written) != bool(name)
                and (is_hers or self.meanings.get(written))
                and not columns.more_names
            ):
                remark = say("Took a blank date for the one above it.")
                if written:
                    remark = say("Took a blank name for the one above it.")
                block.remarks[remark] = None
                written = written or last_date
                name = name or last_name
            last_date = written or last_date
            last_name = name or last_name
            last_shift = shift
            names = {column: table.at(row, column) for column in columns.more_names} | {columns.names[0]: name}
            names = {column: text for column, text in names.items() if any(map(str.isalnum, text))}
            remarks = {folded(cells[column]): column for column in columns.spare if column in cells}
            if not _CALLED_OFF.isdisjoint(remarks):
                block.skipped[say("as called off")][row] = name or first
            elif against := next((word for word in remarks if word in _AGAINST), None):
                block.faults.append(
                    say(
                        "{place}: a row cannot be read as {against!r}; remove it",
                        place=table.cell(row, remarks[against]),
                        against=against,
                    )
                )
            elif (when := self.meanings.get(written)) is None:
                if (is_hers and shift) or (
                    name and written and is_known and not is_nobodys(written) and not is_nobodys(name)
                ):
                    cause = say("{written!r} is not a date", written=written) if written else say("has no date")
                    block.faults.append(words.at(table.cell(row, self.dates), cause))
                else:
                    block.skipped[say("with no date and shift")][row] = first
            elif not names and is_known:
                block.faults.append(
                    say("{place}: there is a shift here, but no name", place=table.cell(row, columns.names[0]))
                )
            elif not names or (not is_hers and is_nobodys(name)):
                block.skipped[say("with no name")][row] = first
            else:
                for day in self._days(row, when):
                    block.dates.add(day)
                    for column, text in names.items():
                        self._read_people(row, column, text, day, shift)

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
            elif key := block.identify(part, row, at):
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
