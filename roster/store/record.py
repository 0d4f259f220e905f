"""The part of a published period that has happened: each duty once it has begun, and a day off once it has ended."""

from datetime import date
from functools import cached_property

from django.utils import timezone

from roster.models.entries import BLANK, Draft, Entry, Key
from roster.models.rosters import Period
from roster.store.drafts import read_draft
from roster.store.duties import Published


class Record:
    def __init__(self, published: Published) -> None:
        self.published = published
        self._now = timezone.now()
        self._today = self._now.astimezone(published.zone).date()

    def holds(self, member: int, when: date) -> bool:
        if when != self._today:
            return when < self._today
        duty = self.published.duty(member, when)
        return duty is not None and duty.start <= self._now

    def is_corrected_by(self, key: Key, entry: Entry) -> bool:
        return self.holds(*key) and _duty_of(entry) != _duty_of(self.published.entries.get(key, BLANK))

    def bars(self, key: Key, entry: Entry) -> bool:
        """Whether only a person may give a cell that duty. Nothing automatic hands out a shift that has begun."""
        if self.holds(*key) or key[1] != self._today or entry.shift is None:
            return self.is_corrected_by(key, entry)
        is_new = entry.shift != self.published.entries.get(key, BLANK).shift
        return is_new and entry.shift in self._begun_today

    @cached_property
    def _begun_today(self) -> set[int]:
        clock = self._now.astimezone(self.published.zone).time()
        return {shift.pk for shift in self.published.period.unit.shifts.all() if shift.on(self._today).start <= clock}

    def corrections(self, draft: Draft) -> list[Key]:
        """The cells in which a whole draft differs from it."""
        keys = sorted({*draft, *self.published.entries})
        return [key for key in keys if self.is_corrected_by(key, draft.get(key, BLANK))]


def record_of(period: Period) -> Record | None:
    """None until the period is published and has begun."""
    if period.unit.today() < period.start or (version := period.versions.last()) is None:
        return None
    return Record(Published(version))


def sparing_the_record(period: Period, changes: Draft) -> Draft:
    """The changes to its draft, less those that would move a cell of the record away from what was published."""
    if (record := record_of(period)) is None:
        return changes
    draft = read_draft(period, {member for member, _ in changes})
    return {
        key: entry
        for key, entry in changes.items()
        if not record.bars(key, entry) or _duty_of(entry) == _duty_of(draft.get(key, BLANK))
    }


def _duty_of(entry: Entry) -> Entry:
    """Work for another employer is no part of this unit's record."""
    return Entry(entry.shift, in_charge=entry.in_charge, work=None if entry.is_elsewhere else entry.work)
