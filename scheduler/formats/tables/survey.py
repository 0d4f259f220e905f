"""A whole file's worth of blocks: which layout each tab has, and which tabs count."""

from dataclasses import dataclass, field, replace

from scheduler import words
from scheduler.errors import InputError
from scheduler.formats.tables.blocks import FilledCell, Question, Terms
from scheduler.formats.tables.calendar_words import is_weekday_name
from scheduler.formats.tables.dates import ranges, spellings
from scheduler.formats.tables.guesses import Guess
from scheduler.formats.tables.layouts import Tab, best_layout
from scheduler.formats.tables.strays import question_strays
from scheduler.formats.tables.table import Book, Table, folded, quoted
from scheduler.words import Words, say


@dataclass
class Report:
    """What a reader has to say of a file, beside what it read."""

    source: str
    notes: list[Words] = field(default_factory=list)
    faults: list[Words] = field(default_factory=list)
    questions: dict[tuple[str, str], Question] = field(default_factory=dict)

    lacks_a_column: bool = False  # so an answer about any column may help

    def ask(self, question: Question) -> None:
        key = (question.subject, folded(question.text))
        if key not in self.questions or (question.fault and not self.questions[key].fault):
            self.questions[key] = question

    @property
    def obstacles(self) -> list[Words]:
        return [*(words.at(each.place, each.fault) for each in self.questions.values() if each.fault), *self.faults]

    def insist(self) -> None:
        if self.obstacles:
            raise InputError.listing(words.at(self.source, obstacle) for obstacle in self.obstacles)


class Survey:
    def __init__(self, book: Book, terms: Terms, tab: str = "") -> None:
        self.terms = terms
        self.report = Report(book.source, list(book.notes))
        tabs: list[Tab] = []
        for table in chosen_tables(book, tab):
            follows = max(tabs[-1].dates, default=None) if tabs else None
            tabs.append(best_layout(table, terms, follows))

        self.blocks = [block for each in self._those_that_count(tabs) for block in each.blocks]
        self.entries: list[FilledCell] = [entry for block in self.blocks for entry in block.entries]
        self.people = {key: None for block in self.blocks if block.wanted_dates for key in block.people}
        self.all_dates = {when for block in self.blocks for when in block.dates}
        self.dates = {when for when in self.all_dates if when in terms.window}
        self.is_sparse = all(block.is_sparse for block in self.blocks)
        self.layout = words.listed(dict.fromkeys(block.layout for block in self.blocks))
        question_strays(self.blocks, terms.window)
        self._check_last_row(book)
        self.report.lacks_a_column = not self.entries
        self._gather(tabs)

    @property
    def other_dates(self) -> Words:
        """The fault of a sheet that lacks the dates which are wanted."""
        window = self.terms.window
        text = say("the sheet has {dates}, and the period is {first} to {last}")
        if window.is_history:
            text = say("the sheet has {dates}, and the days before the period are {first} to {last}")
        return text.having(dates=ranges(self.all_dates), first=str(window.first), last=str(window.last))

    def _those_that_count(self, tabs: list[Tab]) -> list[Tab]:
        found = [each for each in tabs if each.blocks]
        whole = [each for each in found if each.has_shifts and len(each.dates) == len(self.terms.window.dates)]
        in_whole = {key for each in whole for key in each.people}
        tests = {
            say("it has no dates"): lambda each: each.blocks,
            say("it has other dates"): lambda each: each.useful,
            say("it names none of the ward's people"): lambda each: each.people,
            say("it has none of the ward's shifts"): lambda each: each.has_shifts,
            say("another tab has the whole period"): lambda each: each in whole or not each.people <= in_whole,
        }
        for reason, passes in tests.items():
            if kept := [each for each in tabs if passes(each)]:
                dropped = [each.table for each in tabs if not passes(each) and each.table.rows]
                self.report.notes += [
                    say("Skipped the tab {table!r}: {reason}.", table=table.name, reason=reason) for table in dropped
                ]
                tabs = kept
        return tabs

    def _check_last_row(self, book: Book) -> None:
        row = book.short_last_row
        if row is None or not self.dates:
            return
        table = book.tables[0]
        texts = list(table.rows.get(row, {}).values())[:3]
        people = self.terms.people
        has_name = any(people.named(text) or people.likely(text) for text in texts)
        has_name = has_name or any(name.startswith(texts[-1]) for name in people.names.values())
        if not (has_name or people.numbered(texts[0]) or spellings(texts[0]) or is_weekday_name(texts[0])):
            return  # a note, or totals

        doubt = say("it is shorter than the rows above it, so the file may be cut off. If not, add its blank cells")
        is_whole = self.terms.said(Guess.SHORT_ROW)
        self.report.ask(Question("guess", Guess.SHORT_ROW, table.name_rows([row]), "" if is_whole else doubt))

    def _gather(self, tabs: list[Tab]) -> None:
        report = self.report
        if not self.blocks:
            first = next(each.table for each in tabs if each.table.rows) if any(t.table.rows for t in tabs) else None
            fault = say("there is no row or column of dates")
            if first:
                row, cells = max(first.rows.items(), key=lambda item: min(len(item[1]), 4))
                fault = say("there is no row or column of dates; {row} has {texts}")
                fault = fault.having(row=first.name_rows([row]), texts=quoted(list(cells.values())[:4]))
            report.faults.append(fault)
            return

        if not self.dates:
            report.faults += [*self.blocks[0].faults[:1], self.other_dates] if self.all_dates else self.blocks[0].faults
            for question in (each for block in self.blocks for each in block.questions.values()):
                if question.subject == "guess":
                    report.ask(replace(question, fault=""))
            return

        for block in self.blocks:
            report.notes += block.notes
            if block.wanted_dates:
                report.faults += block.faults
            for question in block.questions.values():
                if block.wanted_dates or question.text == Guess.STRAY_DATES:
                    report.ask(question)

        if outside := self.all_dates - self.dates:
            note = say("Skipped {dates}: those days are outside the period.")
            if self.terms.window.is_history:
                note = say("Skipped {dates}: those days are not among the days before the period.")
            report.notes.append(note.having(dates=ranges(outside)))
        report.notes = list(dict.fromkeys(report.notes))


def chosen_tables(book: Book, tab: str) -> list[Table]:
    if not tab:
        return book.tables
    if chosen := [table for table in book.tables if folded(table.name) == folded(tab)]:
        return chosen
    names = [table.name for table in book.tables if table.name]
    fault = say("has no tab {tab!r}; it has {tabs}") if names else say("has no tab {tab!r}")
    raise InputError(words.at(book.source, fault.having(tab=tab, tabs=quoted(names, 12))))
