"""What every kind of import works out before it touches anything."""

import hashlib
import io
from collections.abc import Sequence
from functools import cached_property

from roster.actions.imports.meanings import Answers, choices
from roster.bridge.catalogue import Catalogue
from roster.models.imports import Upload
from roster.models.rosters import Period
from roster.store.access import Access
from scheduler import words
from scheduler.formats.spreadsheets import Column, Question, Report, Survey, open_book
from scheduler.words import Words, nouns, say

LIST_COLUMNS = (Column.NAME, Column.DATE, Column.SHIFT, Column.START, Column.END, Column.SCORE, Column.UNUSED)


class Preview:
    """It is made afresh for the preview, and again to be applied."""

    report: Report

    def __init__(self, access: Access, upload: Upload) -> None:
        self.access = access
        self.upload = upload
        self.unit = access.unit
        self.catalogue = Catalogue(self.unit)
        self.answers = Answers(self.catalogue, upload.answers)
        self.tab = upload.settings.get("tab", "")
        expected = [*self.catalogue.names.values(), *(shift.name for shift in self.catalogue.shifts)]
        self.book = open_book(
            io.BytesIO(upload.content),
            upload.name,
            expected=expected,
            code_page=upload.settings.get("code_page", ""),
            tab=self.tab,
        )
        self.found: Words = ""
        self.warnings: list[Words] = []
        self.changes: list[tuple[Words, Sequence[Words]]] = []  # by person
        self.work_out()

    def work_out(self) -> None:
        raise NotImplementedError

    def apply(self) -> None:
        """Within a transaction."""
        raise NotImplementedError

    @property
    def back(self) -> str:
        """The page that shows the result."""
        return self.period.get_absolute_url()

    @cached_property
    def period(self) -> Period:
        assert self.upload.period is not None
        return self.upload.period

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(repr(self.changes).encode()).hexdigest()[:32]

    def subject(self, question: Question) -> str:
        return question.subject

    def choices(self, subject: str) -> dict[str, Words]:
        found = choices(self.catalogue, subject)
        return {column: found[column] for column in LIST_COLUMNS} if subject == "column" else found

    def describe(self, survey: Survey) -> None:
        self.report = survey.report
        if survey.dates:
            people = nouns.PEOPLE.counted(len(survey.people))
            days = nouns.DAYS.counted(len(survey.dates))
            self.found = say(
                "{people} over {days}, {dates}, with {layout}.",
                people=people,
                days=days,
                dates=words.span(min(survey.dates), max(survey.dates)),
                layout=survey.layout,
            )
            if not survey.people and not self.report.obstacles:
                self.report.faults.append(say("it names none of the unit's people"))
