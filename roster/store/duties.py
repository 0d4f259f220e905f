"""Reading published versions, with the shift times that they were made with."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property
from operator import attrgetter
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from roster.base.refusal import Refusal
from roster.models.entries import BLANK, Assignments, Draft, Entry, Key, PlacedEntry, StoredCells
from roster.models.publishing import SharedSnapshot, Version
from roster.models.rosters import Period
from roster.models.snapshots import Snapshot
from roster.models.spelling import position_phrase
from roster.models.units import Membership, Shift
from roster.store.drafts import draft_cells
from scheduler import Ward, words
from scheduler.formats.spreadsheets import ELSEWHERE_MARK, STUDY_MARK
from scheduler.parts import cells
from scheduler.parts import shifts as parts
from scheduler.parts.colours import shift_colours
from scheduler.parts.pay import PayRules
from scheduler.parts.shifts import minute_of_day
from scheduler.parts.stretches import is_allowed, lay_out
from scheduler.words import Words, say

URGENT = timedelta(hours=48)  # before a duty


@dataclass(frozen=True)
class Duty:
    date: date
    shift: int | None  # none for a study day
    code: str
    title: str
    css: str
    start: datetime
    end: datetime
    paid_hours: float | None
    position: int | None = None
    position_name: Words = ""  # as a sentence has it
    is_at_home: bool = False  # on call
    is_call_out: bool = False
    has_usual_times: bool = True  # those that its shift has that day
    can_be_swapped: bool = False

    @property
    def times(self) -> Words:
        return words.times(self.start.time(), self.end.time())

    @property
    def usual_hours(self) -> float:
        """Paid, on a day with no clock change."""
        if self.is_at_home:
            return 0
        return (self.end - self.start) / timedelta(hours=1) if self.paid_hours is None else self.paid_hours

    @property
    def heading(self) -> Words:
        return say("Call-out") if self.is_call_out else self.title

    @property
    def in_words(self) -> Words:
        text = say("{shift} {times}", shift=self.heading, times=self.times)
        return words.joined([text, self.position_name])

    @property
    def as_told(self) -> tuple[Words, time, time, int | None]:
        """All that its nurse is told of it."""
        return self.heading, self.start.time(), self.end.time(), self.position

    def __str__(self) -> str:
        return str(self.in_words)


class Published:
    def __init__(self, version: Version) -> None:
        self.version = version
        self.period = version.period
        self.zone = version.snapshot.zone
        self.members = version.snapshot.members
        self.speller = version.snapshot.speller
        self._shifts = self.speller.shifts
        self._combinations = version.snapshot.combinations
        self._colours = shift_colours(list(self._shifts.values()))
        self._laid_out: dict[tuple[Assignments, date], list[Duty]] = {}  # most of a day's cells are alike

    @cached_property
    def entries(self) -> Draft:
        """As a draft would hold it, with no pins."""
        entry_of = cache(Entry.of)
        found = {
            (int(member), when): entry_of(cell)
            for member, line in self.version.cells.items()
            for when, cell in zip(self.period.dates, line, strict=True)
            if cell
        }
        return found | {(member, when): entry for member, when, entry in self.version.entries}

    @cached_property
    def cells(self) -> StoredCells:
        """An early version has who is in charge in its entries alone."""
        return draft_cells(self.period, self.entries)

    @property
    def roster(self) -> dict[str, list[str | None]]:
        lines = ((str(m), self.cells.get(str(m), [None] * self.period.days)) for m in self.members)
        return {key: list(map(self.speller.text, line)) for key, line in lines}

    @cached_property
    def leave_days(self) -> set[Key]:
        """As they were when it was published."""
        return self.version.snapshot.leave_days(self.period.dates)

    @cached_property
    def shifts_worked(self) -> set[int]:
        return {shift for entry in self.entries.values() for shift in entry.shift_ids}

    def has_times_of(self, shift: Shift) -> bool:
        """Whether it has that shift, at the times that the unit now has for it on those days."""
        then = self._shifts.get(shift.pk)
        if then is None or self.zone.key != self.period.unit.time_zone:
            return False
        return self._times(then) == self._times(shift)

    def check_shifts_are_unchanged(self, codes: Container[str]) -> None:
        """`codes` are those that the period's ward now has."""
        worked = self.period.unit.shifts.filter(pk__in=self.shifts_worked)
        if not all(shift.code in codes and self.has_times_of(shift) for shift in worked):
            raise Refusal(
                say("The unit's shifts have changed, so swaps must wait until the roster is published again.")
            )

    def _times(self, shift: Shift | parts.Shift) -> list[tuple[time, time]]:
        return [(each.start, each.end) for each in (shift.on(when) for when in self.period.dates)]

    def allows(self, entry: Entry) -> bool:
        """Whether one person may have those shifts on one day."""
        codes = [self._shifts[pk].code for pk in entry.shift_ids if pk in self._shifts]
        return is_allowed(codes, self._combinations)

    def duties_on(self, member: int, when: date) -> list[Duty]:
        return self.duties_for(self.entries.get((member, when), BLANK), when)

    def duties_for(self, entry: Entry, when: date) -> list[Duty]:
        """What the entry would mean on that day of this version, in order of time."""
        key = (entry.shifts, when)
        if key not in self._laid_out:
            self._laid_out[key] = sorted(self._shift_duties(*key), key=attrgetter("start")) if entry.shifts else []
        duties = list(self._laid_out[key])
        if not entry.work:
            return duties

        for work in entry.work:
            starts = datetime.combine(when, work.start, self.zone)
            ends = datetime.combine(when + timedelta(days=1) if work.end <= work.start else when, work.end, self.zone)
            code, css = (ELSEWHERE_MARK, "elsewhere") if work.elsewhere else (STUDY_MARK, "other-work")
            duties.append(
                Duty(when, None, code, work.name, css, starts, ends, work.paid_hours, is_at_home=work.on_call)
            )
        return sorted(duties, key=attrgetter("start"))

    def _shift_duties(self, given: Assignments, when: date) -> Iterator[Duty]:
        shifts = [self._shifts[each.shift].on(when) for each in given]
        cell = tuple(
            cells.Assignment(s.code, "", each.times, each.call_outs) for s, each in zip(shifts, given, strict=True)
        )
        midnight = datetime.combine(when, time(), self.zone)
        for stretch in lay_out(cell, {shift.code: shift for shift in shifts}, self._combinations):
            shift = shifts[stretch.place]
            its = given[stretch.place]
            length = stretch.end - stretch.start
            is_usual = not stretch.is_call_out and (stretch.start, length) == (
                minute_of_day(shift.start),
                shift.clock_minutes,
            )
            yield Duty(
                date=when,
                shift=its.shift,
                code=shift.code,
                title=shift.title,
                css=f"shift-{self._colours[shift.code]}",
                start=midnight + timedelta(minutes=stretch.start),
                end=midnight + timedelta(minutes=stretch.end),
                paid_hours=shift.paid_hours if is_usual else stretch.paid / 60,
                position=its.position,
                position_name=position_phrase(self.speller.positions, its.position),
                is_at_home=not stretch.is_work,
                is_call_out=stretch.is_call_out,
                has_usual_times=is_usual,
                can_be_swapped=its.is_usual,
            )

    def duties(self, member: int) -> list[Duty]:
        return [duty for when in self.period.dates for duty in self.duties_on(member, when)]

    def changes_since(self, earlier: "Published", member: int, days: list[date] | None = None) -> list[Words]:
        changes: list[Words] = []
        for when in self.period.dates if days is None else days:
            old = earlier.duties_on(member, when)
            new = self.duties_on(member, when)
            was = "" if old else earlier._absence(member, when)
            now = "" if new else self._absence(member, when)
            if was != now or [duty.as_told for duty in old] != [duty.as_told for duty in new]:
                changes.append(words.shift_change(when, _listed(old) or was, _listed(new) or now))
        if self.zone != earlier.zone and self.duties(member):
            changes.append(say("The times are now those of {new}, not {old}", new=self.zone, old=earlier.zone))
        return changes

    def told(self, member: int, when: date) -> Words:
        return words.at(when, self._holds(member, when))

    def told_of_days(self, member: int, days: list[date]) -> Words:
        return words.joined((self.told(member, when) for when in days), "; ")

    def _holds(self, member: int, when: date) -> Words:
        return _listed(self.duties_on(member, when)) or self._absence(member, when) or words.OFF_DUTY

    def _absence(self, member: int, when: date) -> Words:
        return say("leave") if (member, when) in self.leave_days else ""

    def matches(self, ward: Ward, draft: Draft) -> bool:
        """Whether publishing the draft would tell nobody anything new."""
        times = {shift.code: self._times(shift) for shift in ward.shifts}
        worked = (self._shifts[pk] for pk in self.shifts_worked)
        return (
            _as_told(self.entries) == _as_told(draft)
            and self.zone.key == ward.time_zone
            and self._has_leave_of(ward)
            and all(times.get(shift.code) == self._times(shift) for shift in worked)
        )

    def _has_leave_of(self, ward: Ward) -> bool:
        """On the days with no duty, of those who are in both."""
        dates = self.period.dates
        now: set[Key] = set()
        for nurse in ward.nurses:
            for leave in nurse.leave:
                now.update((int(nurse.key), when) for when in dates if leave.first <= when <= leave.last)
        differing = ((member, when) for member, when in now ^ self.leave_days if not self.duties_on(member, when))
        return not any(member in self.members and str(member) in ward.names for member, _ in differing)


def _listed(duties: list[Duty]) -> Words:
    return words.listed(duty.in_words for duty in duties)


def _as_told(entries: Draft) -> dict[Any, Any]:
    return {key: (e.shifts, e.work) for key, e in entries.items() if e.shifts or e.work}


def next_version(period: Period, entries: Draft, snapshot: Snapshot, pay: PayRules | None) -> Version:
    """It is not saved."""
    latest = period.versions.values_list("number", flat=True).last()
    kept = {key: entry._replace(pinned=False) for key, entry in entries.items()}
    return Version(
        period=period,
        number=(latest or 0) + 1,
        cells=draft_cells(period, kept),
        entries=[PlacedEntry(*key, entry) for key, entry in kept.items() if entry != Entry(entry.shifts)],
        shared=SharedSnapshot(snapshot=snapshot),
        pay=pay,
    )


def latest_versions(first: date, last: date = date.max) -> QuerySet[Version]:
    """The latest version of each period that touches those dates."""
    newer = Version.objects.filter(period=OuterRef("period"), number__gt=OuterRef("number"))
    touching = Version.objects.filter(~Exists(newer), period__end__gte=first, period__start__lte=last)
    return touching.select_related("period__unit").order_by("period__start")


def planned_versions(period: Period) -> dict[date, int]:
    """For each day, the number of the version that stood as it began, or else of the first."""
    published = list(period.versions.values_list("number", "published_at"))
    found = {}
    for when in period.dates if published else []:
        midnight = datetime.combine(when, time(), period.unit.zone)
        found[when] = max((number for number, at in published if at < midnight), default=published[0][0])
    return found


def coming_duties(member: Membership) -> list[Duty]:
    versions = latest_versions(member.unit.today() - timedelta(days=1)).filter(period__unit=member.unit)
    return [duty for each in versions for duty in Published(each).duties(member.pk) if duty.end > timezone.now()]
