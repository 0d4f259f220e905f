"""Importing a roster: as a period's draft, or as the days before it."""

from datetime import date, timedelta
from functools import cached_property

from roster.actions.imports.preview import Preview
from roster.actions.leave import record_leave
from roster.actions.proposals import accept_proposal
from roster.base.refusal import Refusal
from roster.bridge.building import build_ward
from roster.bridge.judged import JudgedDraft
from roster.bridge.judges import SiteJudge
from roster.models.entries import StoredCells
from roster.models.leave import Leave
from roster.models.rosters import LONGEST_PERIOD, KnownDay, Proposal
from roster.reports.comparing import Comparison, compare
from roster.reports.logbook import pins_at_stake
from roster.reports.scorecards import Scorecard, scorecard
from roster.store.drafts import with_shifts
from scheduler import Ward, words
from scheduler.formats.spreadsheets import Codes, FoundRoster, Terms, Window, find_roster, lacking_dates
from scheduler.parts import staff
from scheduler.parts.references import LEAVE, OFF
from scheduler.words import say


class _ShiftsPreview(Preview):
    def find(self, ward: Ward, window: Window) -> FoundRoster:
        codes = Codes(ward.shifts, self.answers.of("code"))
        terms = Terms(self.answers.people(ward.names), codes, window, self.answers.of("column"))
        found = find_roster(self.book, terms, self.tab)
        self.describe(found.survey)
        return found


class RosterPreview(_ShiftsPreview):
    """Whatever the sheet does not speak of stays as the draft has it."""

    def work_out(self) -> None:
        self.draft = draft = JudgedDraft(self.period)
        found = self.find(draft.ward, Window(self.period.start, self.period.end))
        dates = self.period.dates
        survey = found.survey
        days = found.days
        if survey.dates and lacking_dates(survey):
            self.warnings.append(
                say("The sheet lacks {days}. Those days stay as they are.", days=words.days(set(dates) - survey.dates))
            )
            days = {key: {when: line[when] for when in survey.dates & set(line)} for key, line in days.items()}
        elif survey.is_sparse:
            days = {key: dict.fromkeys(dates, OFF) | line for key, line in days.items()}

        absent = [n.name for n in draft.ward.nurses if n.key not in days and any(map(n.employed, dates))]
        if absent and days:
            self.warnings.append(
                say(
                    "The sheet has no row for {absent}. Nothing changes for them.", absent=words.listed(absent, most=12)
                )
            )
        self.roster = dict(draft.roster)
        self.leave = self._new_leave(days)
        for key, line in days.items():
            cells = (line.get(when, old) for when, old in zip(dates, draft.roster[key], strict=True))
            self.roster[key] = [None if code in (OFF, LEAVE) else code for code in cells]
            pairs = zip(dates, draft.roster[key], self.roster[key], strict=True)
            changes = [words.shift_change(when, old, new) for when, old, new in pairs if old != new]
            changes = [*(say("leave for {days}", days=words.span(*stretch)) for stretch in self.leave[key]), *changes]
            if changes:
                self.changes.append((draft.ward.names[key], changes))
        if pins := pins_at_stake(self.period, with_shifts(self.period, self._cells)):
            self.warnings.append(say("As the draft, it would change and unpin these pinned cells: {pins}.", pins=pins))

    @property
    def _cells(self) -> StoredCells:
        ids: dict[str | None, int] = {**self.catalogue.shift_ids}  # type: ignore[dict-item]
        return {key: [ids.get(code) for code in line] for key, line in self.roster.items()}

    def _new_leave(self, days: dict[str, dict[date, str]]) -> dict[str, list[tuple[date, date]]]:
        """The sheet's leave that the unit has neither granted nor been asked for."""
        standing = Leave.objects.standing().filter(
            member__in=list(map(int, days)), first__lte=self.period.end, last__gte=self.period.start
        )
        known = {
            key: [(a.first, a.last) for a in nurse.leave] for nurse in self.draft.ward.nurses if (key := nurse.key)
        }
        for leave in standing:
            known[str(leave.member_id)].append((leave.first, leave.last))

        return {
            key: words.stretches(
                when for when, code in line.items() if code == LEAVE and not any(a <= when <= b for a, b in known[key])
            )
            for key, line in days.items()
        }

    @cached_property
    def _judge(self) -> SiteJudge:
        """Of the ward as it would be, with the sheet's leave."""
        if not any(self.leave.values()):
            return self.draft.judge
        more = {key: [staff.Leave(first=a, last=b) for a, b in spans] for key, spans in self.leave.items()}
        nurses = [n.model_copy(update={"leave": (*n.leave, *more.get(n.key, ()))}) for n in self.draft.ward.nurses]
        return SiteJudge(self.draft.ward.model_copy(update={"nurses": tuple(nurses)}))

    @cached_property
    def comparison(self) -> Comparison:
        return compare(self._judge, self.draft.roster if self.period.revision else None, self.roster)

    @cached_property
    def cards(self) -> list[Scorecard]:
        own = [scorecard(say("The draft"), "", self.draft.judge, self.draft.roster)] if self.period.revision else []
        return [scorecard(say("This file"), "", self._judge, self.roster), *own]

    def apply(self) -> None:
        for key, stretches in self.leave.items():
            for first, last in stretches:
                member = self.catalogue.members[int(key)]
                record_leave(member=member, first=first, last=last, kind="", reason="", user=self.access.user)
        accept_proposal(proposal=self.propose(), revision=self.period.revision, user=self.access.user)

    def propose(self) -> Proposal:
        cells = self._cells
        same = (each for each in self.period.proposals.filter(is_imported=True) if each.cells == cells)
        return next(same, None) or self.period.proposals.create(
            title=say("Imported: {file}", file=self.upload.name),
            cells=cells,
            base_revision=self.period.revision,
            is_imported=True,
        )


class HistoryPreview(_ShiftsPreview):
    def work_out(self) -> None:
        period = self.period
        day = timedelta(days=1)
        earlier = self.unit.periods.filter(revision__gt=0, end__lt=period.start).last()
        first = max(period.start - LONGEST_PERIOD * day, earlier.end + day if earlier else date.min)
        if period.repeats or first == period.start:
            raise Refusal(say("The days before this period come from a roster that is here already."))

        ward = build_ward(period)
        days = self.find(ward, Window(first, period.start - day, is_history=True)).days
        if days and not any(period.start - day in line for line in days.values()):
            self.warnings.append(
                say("The sheet stops before {day}, so the last days stay unknown.", day=period.start - day)
            )

        stored = KnownDay.objects.filter(member__in=list(map(int, days)), date__gte=first).values_list(
            "member", "date", "shift__code"
        )
        known = {(str(member), when): code or OFF for member, when, code in stored}
        self.known_days = []
        for key, line in days.items():
            codes = {when: OFF if code == LEAVE else code for when, code in sorted(line.items())}
            new = {when: code for when, code in codes.items() if known.get((key, when)) != code}
            if new:
                lines = [words.at(when, words.OFF_DUTY if code == OFF else code) for when, code in new.items()]
                self.changes.append((ward.names[key], lines))
            ids = self.catalogue.shift_ids
            self.known_days += [KnownDay(member_id=int(key), date=when, shift_id=ids.get(c)) for when, c in new.items()]

    def apply(self) -> None:
        KnownDay.objects.bulk_create(
            self.known_days, update_conflicts=True, update_fields=["shift"], unique_fields=["member", "date"]
        )
