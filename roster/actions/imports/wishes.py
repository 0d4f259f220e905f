"""Importing preference sheets."""

from datetime import date

from django.urls import reverse

from roster.actions.imports.preview import Preview
from roster.actions.taps import Taps, save_sheet
from roster.actions.wishes import keep_to_quotas
from roster.bridge.building import build_ward
from roster.models.units import Membership, SheetKind
from roster.store import sheets
from roster.store.sheets import DayWishes
from scheduler import words
from scheduler.formats.spreadsheets import Day, Question, Terms, Window, WishCodes, find_wishes
from scheduler.parts.references import OFF
from scheduler.parts.sheets import FIRST_CHOICE
from scheduler.words import Words, say


class WishesPreview(Preview):
    """It replaces the days that the sheet has, for each person who wished something in it.

    A file with only preferred shifts leaves the days off alone, and the other way round, since wards keep two.
    """

    def work_out(self) -> None:
        period = self.period
        ward = build_ward(self.period)
        self.has_scores = self.unit.sheet_kind == SheetKind.SCORES
        codes = WishCodes(self.catalogue.shifts, self.answers.of("wish"), has_scores=self.has_scores)
        window = Window(period.start, period.end)
        people = self.answers.people(ward.names)
        found = find_wishes(
            self.book,
            Terms(people, codes, window, self.answers.of("column"), self.has_scores, self.answers.of("guess")),
            self.tab,
        )
        self.describe(found.survey)
        wishing = {key: days for key, days in found.days.items() if any(days.values())}
        self.sides = {code == OFF for days in wishing.values() for day in days.values() for code in day}
        self.dates = None if found.survey.is_sparse else found.survey.dates  # a list speaks only of its own rows
        if silent := [ward.names[key] for key in found.survey.people if key not in wishing]:
            self.report.notes.append(
                say("There are no wishes for {silent}: their sheets stay.", silent=words.listed(silent, most=12))
            )

        self.days: dict[Membership, dict[date, DayWishes]] = {}
        for key, days in wishing.items():
            self._plan_sheet(self.catalogue.members[int(key)], days)

    def _plan_sheet(self, member: Membership, wished: dict[date, Day]) -> None:
        sheet = sheets.sheet_of(self.period, member)
        ids = self.catalogue.shift_ids
        if sheet.kind != self.unit.sheet_kind:
            self.warnings.append(
                say("{member} has begun a sheet of another kind, which stays as it is.", member=member)
            )
            return

        before = sheets.wishes_of(sheet)
        days = {}
        for when in sorted(self.dates or wished):
            kept = {
                k: v for k, v in before.get(when, {}).items() if not self.has_scores and (k == OFF) not in self.sides
            }
            days[when] = kept | {str(ids.get(code, OFF)): value for code, value in wished.get(when, {}).items()}

        if not self.has_scores:
            for points, dates in keep_to_quotas(sheet, before, days).items():
                warning = say("{member} has too many second choices. Left out: {days}.")
                if points == FIRST_CHOICE:
                    warning = say("{member} has too many first choices. Left out: {days}.")
                self.warnings.append(warning.having(member=member, days=words.days(dates)))
        if changed := {when: wishes for when, wishes in days.items() if wishes != before.get(when, {})}:
            self.days[member] = changed
            self.changes.append((str(member), [words.at(d, self._spelt(wishes)) for d, wishes in changed.items()]))

    def _spelt(self, wishes: DayWishes) -> Words:
        parts = []
        for key, value in wishes.items():
            code: Words = words.OFF_DUTY if key == OFF else self.catalogue.shift_rows[int(key)].code
            if self.has_scores:
                code = words.joined([code, str(value)], " ")
            elif key == OFF:
                code = say("off (first choice)") if value == FIRST_CHOICE else say("off (second choice)")
            parts.append(code)
        return words.joined(parts) or say("no wish")

    def subject(self, question: Question) -> str:
        return "wish" if question.subject == "code" else question.subject

    def apply(self) -> None:
        for member, days in self.days.items():
            taps = Taps({str(when): day for when, day in days.items()})
            save_sheet(access=self.access, period=self.period, member=member, taps=taps)

    @property
    def back(self) -> str:
        return reverse("wishes-overview", args=[self.unit.pk, self.period.pk])
