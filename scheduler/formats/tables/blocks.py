"""What every layout comes down to: who has what on which day, with all that was passed over or is in doubt."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import permutations
from typing import Literal, NamedTuple

from scheduler import words
from scheduler.formats.tables.codes import Codes
from scheduler.formats.tables.dates import Window
from scheduler.formats.tables.guesses import YES, Guess
from scheduler.formats.tables.headings import is_unfilled
from scheduler.formats.tables.people import NOBODY, People
from scheduler.formats.tables.table import Position, Table, folded, skipped_rows
from scheduler.words import Words, say

Subject = Literal["name", "code", "score", "column", "skill", "contract", "dates", "guess"]
StaffSubject = Literal["person", "row", "tab", "untitled", "full time"]
MOST_LABEL_COLUMNS = 8
FIGURE = re.compile(r"[-+±]?\d[\d.,:/ %-]*h?|=.*|#.*")


@dataclass(frozen=True)
class Question:
    """Text that only the sheet's owner can explain."""

    subject: Subject | StaffSubject
    text: str
    place: Words
    fault: Words = ""  # why it cannot go on without an answer; none if it can


@dataclass(frozen=True)
class Terms:
    """What to look for."""

    people: People
    codes: Codes
    window: Window
    columns: Mapping[str, str] = field(default_factory=dict)  # the answers for folded headings
    has_scores: bool = False  # a person has a number for each shift of a day
    guesses: Mapping[str, str] = field(default_factory=dict)  # her answers, by Guess

    def said(self, guess: Guess) -> bool | None:
        return self.guesses[guess] == YES if guess in self.guesses else None


class FilledCell(NamedTuple):
    person: str
    date: date
    text: str
    table: Table
    row: int
    column: int
    scored: str = ""  # the shift that a score is for

    @property
    def place(self) -> Words:
        return self.table.cell(self.row, self.column)


@dataclass
class Block:
    """One header, and the rows under it."""

    table: Table
    terms: Terms
    layout: Words
    dates: set[date] = field(default_factory=set)
    places: dict[date, Position] = field(default_factory=dict)  # where each is first written, in the sheet's order
    is_sparse: bool = False  # it lists shifts, and so says nothing outright of a day off
    people: dict[str, int] = field(default_factory=dict)  # each one's first row
    entries: list[FilledCell] = field(default_factory=list)  # the filled cells within the window
    questions: dict[tuple[str, str], Question] = field(default_factory=dict)
    faults: list[Words] = field(default_factory=list)
    remarks: dict[Words, None] = field(default_factory=dict)
    skipped: dict[Words, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))  # by reason: rows' labels

    @property
    def wanted_dates(self) -> set[date]:
        return {when for when in self.dates if when in self.terms.window}

    @property
    def understood(self) -> int:
        return sum(self.terms.codes.understands(entry.text) for entry in self.entries)

    @property
    def notes(self) -> list[Words]:
        return [*skipped_rows(self.table, self.skipped), *self.remarks]

    def identify(self, text: str, row: int, column: int, *, is_on_duty: bool = False) -> str | None:
        """The person whom a cell names. If there is none, that is asked about or noted.

        `is_on_duty` says that the cell puts her on a shift, and does not just head her row.
        """
        people = self.terms.people
        key = None if is_on_duty and people.is_in_doubt(text) else people.find(text)
        if key is None and (key := people.recognised(text, is_on_duty=is_on_duty)):
            self.remarks[say("Read {text!r} as {name}.", text=text, name=people.names[key])] = None
            self.ask("name", text, row, column)
        elif key and people.was_told(text):
            self.ask("name", text, row, column)

        if key == NOBODY:
            self.skip(say("as you chose"), text, row, column)
        elif key is None and is_unfilled(text):
            self.skip(say("as unfilled"), text, row, column)
        elif key is None and not self._is_asked(text):
            self.questions.pop(("name", folded(text)), None)
            self.ask("name", text, row, column, self._why_unknown(text))
        return key or None

    def _is_asked(self, name: str) -> bool:
        question = self.questions.get(("name", folded(name)))
        return bool(question and question.fault)

    def _why_unknown(self, text: str) -> Words:
        people = self.terms.people
        if likely := people.find(text) or people.likely(text):
            return say(
                "{text!r} says more than a name, so it may not mean {name}", text=text, name=people.names[likely]
            )
        fault: Words = say("the ward has no nurse {text!r}", text=text)
        if len(self.questions) < 20:  # a hint is slow to find
            fault = words.joined([fault, words.hint(text, list(people.names.values()))], "; ")
        return fault

    def skip(self, reason: Words, label: str, row: int, column: int) -> None:
        """Passes over a row whose label she can still say is somebody's name."""
        self.skipped[reason][row] = label
        self.ask("name", label, row, column)

    def guess(self, guess: Guess, row: int, column: int, usual: bool | None, doubt: Words = "") -> bool | None:
        """Her answer, or else the usual one. With neither, she is asked."""
        answer = self.terms.said(guess)
        if answer is None:
            answer = usual
        self.ask("guess", guess, row, column, doubt if answer is None else "")
        return answer

    def add_date(self, when: date, row: int, column: int) -> None:
        self.dates.add(when)
        self.places.setdefault(when, (row, column))

    def ask(self, subject: Subject, text: str, row: int, column: int, fault: Words = "") -> None:
        self.questions.setdefault((subject, folded(text)), Question(subject, text, self.table.cell(row, column), fault))

    def add(self, person: str, when: date, text: str, row: int, column: int, scored: str = "") -> None:
        self.people.setdefault(person, row)
        if text and when in self.terms.window:
            self.entries.append(FilledCell(person, when, text, self.table, row, column, scored))


def name_columns(table: Table, rows: Sequence[int], columns: Sequence[int], people: People) -> tuple[int, ...]:
    """The column, or the pair of columns, that names the most people. None if none names any."""
    columns = columns[:MOST_LABEL_COLUMNS]
    rows = rows[:3000]
    votes: Counter[tuple[int, ...]] = Counter()
    for option in (*((column,) for column in columns), *permutations(columns, 2)):
        texts = {label_at(table, row, option) for row in rows} - {""}
        named = set(map(people.named, texts)) - {None}
        votes[option] = 4 * len(named)
        if len(option) == 1:
            unnamed = [text for text in texts if people.named(text) is None]
            numbered = set(map(people.numbered, unnamed)) - {None} - named
            # Row numbers can pass for staff numbers, so names count for more.
            votes[option] += 2 * len(numbered) + 3 * len(set(map(people.likely, unnamed)) - {None} - named - numbered)
    best = max(votes, key=votes.__getitem__, default=())
    return best if votes[best] else ()


def label_at(table: Table, row: int, columns: Sequence[int]) -> str:
    return " ".join(dict.fromkeys(text for column in columns if (text := table.at(row, column))))
