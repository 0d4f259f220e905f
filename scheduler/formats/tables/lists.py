"""Lists: a row for each shift or wish, with its date and its person."""

from collections import Counter
from collections.abc import Callable, Collection
from datetime import date, timedelta
from itertools import islice

from scheduler.formats.tables.blocks import Block, Terms, label_at, name_columns
from scheduler.formats.tables.dates import Ambiguous, settle, spellings, weekday_fault
from scheduler.formats.tables.headings import Column, heading, is_nobodys
from scheduler.formats.tables.table import Table, quoted
from scheduler.parts.references import OFF

SAMPLE_ROWS = 400
WIDEST = 80


def list_block(table: Table, terms: Terms) -> Block | None:
    """None if the table has no column of dates."""
    return _List(table, terms).read()


class _List:
    def __init__(self, table: Table, terms: Terms) -> None:
        self.table, self.terms = table, terms
        self.block = Block(table, terms, "a row for each shift", is_sparse=True)
        rows = list(islice((row for row, cells in table.rows.items() if len(cells) > 1), SAMPLE_ROWS))
        first = next((row for row in rows if self._is_data(row)), None)
        above = [row for row in rows if first is None or row < first][:30]
        self.header = max(reversed(above), key=lambda row: (len(self._roles(row)), len(table.rows[row])), default=-1)
        self.sample = [row for row in rows if row > self.header]
        self.columns = sorted({column for row in self.sample for column in table.rows[row]})[:WIDEST]
        self.roles = self._roles(self.header)
        self.scores: dict[int, str] = {}  # the columns of a sheet of scores, each with its shift

    def _is_data(self, row: int) -> bool:
        texts = list(self.table.rows[row].values())[:WIDEST]
        return any(map(self.terms.people.named, texts)) and any(map(spellings, texts))

    def _roles(self, row: int) -> dict[Column, int]:
        cells = islice(self.table.rows.get(row, {}).items(), WIDEST)
        found = [(heading(text, self.terms.columns), column) for column, text in cells]
        return {role: column for role, column in reversed(found) if role and role != Column.UNUSED}

    def _best(self, test: Callable[[str], object], taken: Collection[int | None], role: Column) -> int | None:
        """The column in which most cells pass. One that is headed for it needs only a few."""
        headed, unused = self.roles.get(role), self._unused()
        free = [column for column in self.columns if column not in taken and column not in unused]
        votes = Counter(c for c in free for row in self.sample if (text := self.table.at(row, c)) and test(text))
        if headed in votes:
            return headed
        best = votes.most_common(1)
        return best[0][0] if best and best[0][1] >= len(self.sample) / 3 else None

    def _unused(self) -> set[int]:
        cells = self.table.rows.get(self.header, {}).items()
        return {column for column, text in cells if heading(text, self.terms.columns) == Column.UNUSED}

    def read(self) -> Block | None:
        table, roles, block = self.table, self.roles, self.block
        dates = self._best(lambda text: any(each.month for each in spellings(text)), set(), Column.DATE)
        if dates is None:
            dates = self._best(spellings, set(self.columns) - {roles.get(Column.DATE)}, Column.DATE)
        if dates is None:
            return None
        names = self._names(dates)
        if self.terms.has_scores:
            titles = [each for each in table.rows.get(self.header, {}).items() if each[0] not in (dates, *names)]
            codes = self.terms.codes
            self.scores = {c: text for c, text in titles if codes.is_shift(text) or codes.meaning(text) == OFF}
        taken: set[int | None] = {dates, *names, *self.scores}
        shifts = self._shifts(dates, taken)
        score = self._best(str.isdecimal, taken | set(shifts), Column.SCORE) if self.terms.has_scores else None
        is_whole = bool(self.scores or (shifts and (score is not None or not self.terms.has_scores)))
        spare = [column for column in self.columns if column not in (*taken, *shifts, score)]
        titled = {column: text for column in spare if (text := table.at(self.header, column))}
        for column, text in titled.items():
            block.ask("column", text, self.header, column)
        if not names or not is_whole:
            lacking = "the names" if not names else "the scores" if shifts else "the shifts"
            block.faults.append(f"{table.name_rows([max(0, self.header)])}: cannot tell which column holds {lacking}")
            block.dates = set(filter(None, self._dates(dates).values()))
            named = (self.terms.people.find(label_at(table, row, names)) for row in self.sample if names)
            block.people = dict.fromkeys(filter(None, named), self.header)
            is_list = names or Column.DATE in roles or len(block.dates) < len(self.sample) / 2
            return block if is_list else None
        if spare:
            told = f": {quoted(titled.values())}" if titled else ""
            block.remarks[f"Skipped {table.name_columns(spare)}{told}."] = None
        self._read_rows(dates, names, shifts, score)
        if shifts and block.wanted_dates and block.people and not block.entries and not self.scores:
            block.faults.append(f"{table.name_columns(shifts)} has no shifts")
        return block

    def _names(self, dates: int) -> tuple[int, ...]:
        roles, people = self.roles, self.terms.people
        taken = {dates, roles.get(Column.SHIFT), *self._unused()}
        found = name_columns(self.table, self.sample, [c for c in self.columns if c not in taken], people)
        headed = tuple(roles[each] for each in (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME) if each in roles)
        crowded = self._best(lambda text: all(map(people.named, people.several(text))), taken, Column.NAME)
        return found or headed or (() if crowded is None else (crowded,))

    def _shifts(self, dates: int, taken: set[int | None]) -> tuple[int, ...]:
        """The column of codes, or else those of the start and the end."""
        roles, codes = self.roles, self.terms.codes
        times = tuple(roles[each] for each in (Column.START, Column.END) if each in roles)
        test = codes.is_shift if self.terms.has_scores else codes.understands
        column = roles.get(Column.SHIFT, self._best(test, taken | set(times), Column.SHIFT))
        return times if column is None else (column,)

    def _dates(self, column: int) -> dict[str, date | None]:
        window = self.terms.window
        rows = {self.table.at(row, column): row for row in reversed(self.table.rows) if row > self.header}
        texts = [text for text in sorted(rows, key=rows.__getitem__) if spellings(text)]
        try:
            found = dict(zip(texts, settle(texts, window), strict=True))
        except Ambiguous as doubt:
            place, text = self.table.cell(rows[texts[doubt.index]], column), texts[doubt.index]
            self.block.faults.append(f"{place}: {text!r} {doubt}; write the dates in full, as in 2027-01-18")
            found = dict(zip(texts, doubt.dates, strict=True))
        if not any(found.values()):
            found = self._numbered_days(texts)
        for text, when in found.items():
            if when and when in window and (fault := weekday_fault(text, when)):
                self.block.faults.append(f"{self.table.cell(rows[text], column)}: {fault}")
        return found

    def _numbered_days(self, texts: list[str]) -> dict[str, date | None]:
        """Days of the month if the period has each just once, or else a count of the period's days."""
        window, days = self.terms.window, {text: spellings(text)[0].day for text in texts}
        times = Counter(when.day for when in window.dates)
        if all(times[day] == 1 for day in days.values()):
            self.block.remarks["Read the day numbers as days of the month."] = None
            return {text: next(when for when in window.dates if when.day == day) for text, day in days.items()}
        if window.is_history or max(days.values()) > len(window.dates):
            return {}
        self.block.remarks[f"Read the day numbers as a count from {window.first}."] = None
        return {text: window.first + timedelta(day - 1) for text, day in days.items()}

    def _read_rows(self, dates: int, names: tuple[int, ...], shifts: tuple[int, ...], score: int | None) -> None:
        table, block, people = self.table, self.block, self.terms.people
        meanings, titles = self._dates(dates), table.rows.get(self.header)
        last_date, last_name = "", ""
        for row, cells in table.rows.items():
            written, name, first = table.at(row, dates), label_at(table, row, names), next(iter(cells.values()))
            shift = "-".join(table.at(row, column).rpartition(" ")[2] for column in shifts).strip("-")
            shift = table.at(row, shifts[0]) if len(shifts) == 1 else shift
            if row <= self.header or cells == titles:
                if cells != titles:
                    block.skipped["before the dates"][row] = first
                continue
            is_known = bool(shift and self.terms.codes.understands(shift) and not shift.isdecimal())
            is_hers = bool(people.find(name)) if name else False
            if is_known and bool(written) != bool(name) and (is_hers or meanings.get(written)):
                # A date or a name may stand only at the head of its rows.
                block.remarks[f"Took a blank {'name' if written else 'date'} for the one above it."] = None
                written, name = written or last_date, name or last_name
            last_date, last_name = written or last_date, name or last_name
            if (when := meanings.get(written)) is None:
                if (is_hers or (name and written)) and is_known and not is_nobodys(written):
                    cause = f"{written!r} is not a date" if written else "has no date"
                    block.faults.append(f"{table.cell(row, dates)}: {cause}")
                else:
                    block.skipped["with no date and shift"][row] = first
            elif not name and is_known:
                block.faults.append(f"{table.cell(row, names[0])}: there is a shift here, but no name")
            elif not name or (not is_hers and is_nobodys(name)):
                block.skipped["with no name"][row] = first
            else:
                block.dates.add(when)
                self._read_row(row, when, name, names[0], shift, shifts, score)

    def _read_row(
        self, row: int, when: date, name: str, at: int, shift: str, shifts: tuple[int, ...], score: int | None
    ) -> None:
        block, people = self.block, self.terms.people
        parts = [name] if people.find(name) is not None else people.several(name)
        for part in parts if sum(people.find(part) is not None for part in parts) > 1 else [name]:
            if when not in self.terms.window:
                if key := people.find(part):
                    block.people.setdefault(key, row)
            elif key := block.identify(part, row, at):
                for column, scored in self.scores.items():
                    block.add(key, when, self.table.at(row, column), row, column, scored)
                if not self.scores and score is None:
                    block.add(key, when, shift, row, shifts[0])
                elif not self.scores and score is not None:
                    block.add(key, when, self.table.at(row, score), row, score, shift)
