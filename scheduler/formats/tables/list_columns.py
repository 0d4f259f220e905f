"""Which column of a list holds what. Its cells decide that as much as its headings do."""

from collections import Counter
from collections.abc import Callable, Collection
from itertools import islice

from scheduler.formats.tables.blocks import Terms, name_columns
from scheduler.formats.tables.dates import spellings
from scheduler.formats.tables.headings import Column, heading
from scheduler.formats.tables.table import Table, tokens
from scheduler.parts.references import OFF
from scheduler.words import Words, say

SAMPLE_ROWS = 400
WIDEST = 80
_NOT_ON_DUTY = {"by", "manager", "for", "replaces", "with", "mentor"}  # in the heading of a column of other people


class ListColumns:
    def __init__(self, table: Table, terms: Terms) -> None:
        self.table = table
        self.terms = terms
        rows = list(islice((row for row, cells in table.rows.items() if len(cells) > 1), SAMPLE_ROWS))
        first = next((row for row in rows if self._is_data(row)), None)
        above = [row for row in rows if first is None or row < first][:30]
        self.header = max(reversed(above), key=lambda row: (len(self._roles(row)), len(table.rows[row])), default=-1)
        self.titles = table.rows.get(self.header, {})
        self.roles = self._roles(self.header)
        self.sample = [row for row in rows if row > self.header]
        self.all = sorted({column for row in self.sample for column in table.rows[row]})[:WIDEST]
        self._taken = {column for column, text in self.titles.items() if heading(text, terms.columns) == Column.UNUSED}
        self.date = self._dates()
        if self.date is not None:
            self._find_the_rest()

    def _dates(self) -> int | None:
        """A list may also say when each row was made, so a column with the wanted days comes first."""
        wanted = {(when.month, when.day) for when in self.terms.window.dates}
        for test, among in (
            (lambda text: any((each.month, each.day) in wanted for each in spellings(text)), None),
            (_names_a_month, None),
            (spellings, [self.roles.get(Column.DATE)]),
        ):
            if (column := self._take(test, Column.DATE, among)) is not None:
                return column
        return None

    def _find_the_rest(self) -> None:
        roles = self.roles
        codes = self.terms.codes
        ends = [roles.get(Column.END), roles.get(Column.LAST_DAY)]
        self.last_date = self._take(lambda text: _names_a_month(text) and ":" not in text, Column.END, ends)
        self.names = self._names()
        self._taken.update(self.names)
        self.scores = {  # the columns of a sheet of scores, each with its shift
            column: text
            for column, text in self.titles.items()
            if self.terms.has_scores
            and column not in self._taken
            and (codes.is_shift(text) or codes.meaning(text) == OFF)
        }
        self._taken.update(self.scores)
        self.shifts = self._shifts()
        self._taken.update(self.shifts)
        self.score = self._take(
            str.isdecimal, Column.SCORE, self.all if self.terms.has_scores else [roles.get(Column.SCORE)]
        )
        self.more_names = [column for column in self.all if column not in self._taken and self._holds_people(column)]
        chosen = {self.date, self.last_date, self.score, *self.names, *self.scores, *self.shifts, *self.more_names}
        self.spare = [column for column in self.all if column not in chosen]

    @property
    def lacking(self) -> Words:
        if not self.names:
            return say("the names")
        if self.scores or (self.shifts and (self.score is not None or not self.terms.has_scores)):
            return ""
        return say("the scores") if self.shifts else say("the shifts")

    def _is_data(self, row: int) -> bool:
        texts = list(self.table.rows[row].values())[:WIDEST]
        return any(map(self.terms.people.named, texts)) and any(map(spellings, texts))

    def _roles(self, row: int) -> dict[Column, int]:
        cells = islice(self.table.rows.get(row, {}).items(), WIDEST)
        found = [(heading(text, self.terms.columns), column) for column, text in cells]
        return {role: column for role, column in reversed(found) if role and role != Column.UNUSED}

    def _texts(self, column: int) -> list[str]:
        return [text for row in self.sample if (text := self.table.at(row, column))]

    def _take(
        self, test: Callable[[str], object], role: Column, among: Collection[int | None] | None = None
    ) -> int | None:
        """The free column in which most cells pass. One that is headed for it needs only a few."""
        free = [c for c in self.all if c not in self._taken and (among is None or c in among)]
        votes = Counter(column for column in free for text in self._texts(column) if test(text))
        best = [column for column, passed in votes.most_common(1) if passed >= len(self.sample) / 3]
        chosen = self.roles[role] if self.roles.get(role) in votes else next(iter(best), None)
        self._taken.update([] if chosen is None else [chosen])
        return chosen

    def _names(self) -> tuple[int, ...]:
        roles = self.roles
        people = self.terms.people
        free = [column for column in self.all if column not in self._taken and column != roles.get(Column.SHIFT)]
        headed = tuple(roles[each] for each in (Column.NAME, Column.FIRST_NAME, Column.LAST_NAME) if each in roles)
        if found := name_columns(self.table, self.sample, free, people) or headed:
            return found
        crowded = self._take(lambda text: all(map(people.named, people.several(text))), Column.NAME, free)
        return () if crowded is None else (crowded,)

    def _holds_people(self, column: int) -> bool:
        """Such as 'Nurse 2' or 'In charge'."""
        people = self.terms.people
        texts = self._texts(column)
        named = [text for text in texts if all(map(people.named, people.several(text)))]
        is_about_others = not _NOT_ON_DUTY.isdisjoint(tokens(self.titles.get(column, "")))
        return 2 * len(named) > len(texts) and not is_about_others and not all(map(self.terms.codes.understands, named))

    def _shifts(self) -> tuple[int, ...]:
        """The column of codes, or else those of the start and the end."""
        roles = self.roles
        codes = self.terms.codes
        if Column.SHIFT in roles:
            return (roles[Column.SHIFT],)

        times = tuple(
            roles[each] for each in (Column.START, Column.END) if each in roles and roles[each] != self.last_date
        )
        others = [column for column in self.all if column not in times]
        tests = (codes.is_shift, lambda text: codes.understands(text) and not text.isdecimal(), codes.is_telling)
        for test in tests[:1] if self.terms.has_scores else tests:
            if (column := self._take(test, Column.SHIFT, others)) is not None:
                return (column,)
        return times if set(times) - {self.date} else ()


def _names_a_month(text: str) -> bool:
    return any(each.month for each in spellings(text))
