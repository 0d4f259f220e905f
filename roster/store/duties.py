"""Reading published versions, with the shift times that they were made with."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from roster.models.entries import BLANK, Draft, Entry, Key, PlacedEntry, Work
from roster.models.publishing import Version
from roster.models.rosters import Period
from roster.models.snapshots import Snapshot
from roster.models.units import Membership, Shift
from roster.store.drafts import draft_cells
from scheduler import Ward, words
from scheduler.parts import shifts as parts
from scheduler.parts.colours import shift_colours
from scheduler.words import Words, say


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
    in_charge: bool

    @property
    def times(self) -> Words:
        return words.times(self.start.time(), self.end.time())

    @property
    def in_words(self) -> Words:
        text = say("{shift} {times}, in charge") if self.in_charge else say("{shift} {times}")
        return text.having(shift=self.title, times=self.times)

    @property
    def as_told(self) -> tuple[str, time, time, bool]:
        """All that its nurse is told of it."""
        return self.title, self.start.time(), self.end.time(), self.in_charge

    def __str__(self) -> str:
        return str(self.in_words)


class Published:
    def __init__(self, version: Version) -> None:
        self.version = version
        self.period = version.period
        self.zone = version.snapshot.zone
        self.members = version.snapshot.members
        self._shifts = version.snapshot.shifts
        self._colours = shift_colours(list(self._shifts.values()))

    @cached_property
    def entries(self) -> Draft:
        """As a draft would hold it, with no pins."""
        found = {
            (int(member), when): Entry(shift)
            for member, line in self.version.cells.items()
            for when, shift in zip(self.period.dates, line, strict=True)
            if shift
        }
        return found | {(member, when): entry for member, when, entry in self.version.entries}

    @property
    def roster(self) -> dict[str, list[str | None]]:
        lines = ((str(m), self.version.cells.get(str(m), [None] * self.period.days)) for m in self.members)
        return {key: [self._shifts[shift].code if shift else None for shift in line] for key, line in lines}

    @cached_property
    def leave_days(self) -> set[Key]:
        """As they were when it was published."""
        return self.version.snapshot.leave_days(self.period.dates)

    @cached_property
    def shifts_worked(self) -> set[int]:
        return {entry.shift for entry in self.entries.values() if entry.shift}

    def has_times_of(self, shift: Shift) -> bool:
        """Whether it has that shift, at the times that the unit now has for it on those days."""
        then = self._shifts.get(shift.pk)
        if then is None or self.zone.key != self.period.unit.time_zone:
            return False
        return self._times(then) == self._times(shift)

    def _times(self, shift: Shift | parts.Shift) -> list[tuple[time, time]]:
        return [(each.start, each.end) for each in (shift.on(when) for when in self.period.dates)]

    def duty(self, member: int, when: date) -> Duty | None:
        return self.duty_for(self.entries.get((member, when), BLANK), when)

    def duty_for(self, entry: Entry, when: date) -> Duty | None:
        """What the entry would mean on that day of this version."""
        if entry.shift:
            shift = self._shifts[entry.shift].on(when)
            code = shift.code
            css = f"shift-{self._colours[code]}"
            work = Work(shift.title, shift.start, shift.end, shift.paid_hours)
        elif entry.work:
            code = "•"
            css = "other-work"
            work = entry.work
        else:
            return None

        last_day = when + timedelta(days=1) if work.end <= work.start else when
        starts = datetime.combine(when, work.start, self.zone)
        ends = datetime.combine(last_day, work.end, self.zone)
        return Duty(when, entry.shift, code, work.name, css, starts, ends, work.paid_hours, entry.in_charge)

    def duties(self, member: int) -> list[Duty]:
        return [duty for when in self.period.dates if (duty := self.duty(member, when))]

    def changes_since(self, earlier: "Published", member: int, days: list[date] | None = None) -> list[Words]:
        changes: list[Words] = []
        for when in self.period.dates if days is None else days:
            old = earlier.duty(member, when)
            new = self.duty(member, when)
            was = old or earlier._absence(member, when)
            now = new or self._absence(member, when)
            if (old.as_told if old else was) != (new.as_told if new else now):
                changes.append(words.shift_change(when, was, now))
        if self.zone != earlier.zone and self.duties(member):
            changes.append(say("The times are now those of {new}, not {old}", new=self.zone, old=earlier.zone))
        return changes

    def told(self, member: int, when: date) -> Words:
        return words.at(when, self._holds(member, when))

    def _holds(self, member: int, when: date) -> Words:
        duty = self.duty(member, when)
        return duty.in_words if duty else self._absence(member, when) or words.OFF_DUTY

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
        differing = ((member, when) for member, when in now ^ self.leave_days if not self.duty(member, when))
        return not any(member in self.members and str(member) in ward.names for member, _ in differing)


def _as_told(entries: Draft) -> dict[Any, Any]:
    return {key: (e.shift, e.in_charge, e.work) for key, e in entries.items() if e.shift or e.work}


def next_version(period: Period, entries: Draft, snapshot: Snapshot) -> Version:
    """It is not saved."""
    latest = period.versions.values_list("number", flat=True).last()
    kept = {key: entry._replace(pinned=False) for key, entry in entries.items()}
    return Version(
        period=period,
        number=(latest or 0) + 1,
        cells=draft_cells(period, kept),
        entries=[PlacedEntry(*key, entry) for key, entry in kept.items() if entry != Entry(entry.shift)],
        snapshot=snapshot,
    )


def latest_versions(first: date, last: date = date.max) -> QuerySet[Version]:
    """The latest version of each period that touches those dates."""
    newer = Version.objects.filter(period=OuterRef("period"), number__gt=OuterRef("number"))
    touching = Version.objects.filter(~Exists(newer), period__end__gte=first, period__start__lte=last)
    return touching.select_related("period__unit").order_by("period__start")


def coming_duties(member: Membership) -> list[Duty]:
    versions = latest_versions(member.unit.today() - timedelta(days=1)).filter(period__unit=member.unit)
    return [duty for each in versions for duty in Published(each).duties(member.pk) if duty.end > timezone.now()]
