"""The part of a published period that has happened: each duty once it has begun, and a day off once it has ended."""

from collections.abc import Container
from datetime import date
from functools import cached_property

from django.utils import timezone

from roster.models.entries import BLANK, Draft, Entry, Key
from roster.models.rosters import Period
from roster.store.drafts import read_draft
from roster.store.duties import Duty, Published


class Record:
    def __init__(self, published: Published) -> None:
        self.published = published
        self._now = timezone.now()
        self._today = self._now.astimezone(published.zone).date()

    def holds(self, member: int, when: date) -> bool:
        """Whether any of that cell has happened."""
        if when != self._today:
            return when < self._today
        return bool(self._begun(self.published.duties_on(member, when)))

    def is_corrected_by(self, key: Key, entry: Entry) -> bool:
        """A later duty of today is still open, even if her first has begun."""
        published = self.published.entries.get(key, BLANK)
        if not self.holds(*key) or _duty_of(entry) == _duty_of(published):
            return False
        if key[1] < self._today:
            return True
        begun = {duty.shift for duty in self._begun(self.published.duties_on(*key))} | self._begun_today
        return _duty_of(entry, begun) != _duty_of(published, begun)

    def is_corrected_in(self, new: Published, member: int, when: date) -> bool:
        """Whether what a later version changes in that cell is a correction, and no news."""
        if when != self._today:
            return when < self._today
        kept = [duty.as_told for duty in new.duties_on(member, when)]
        has_lost_one = any(duty.as_told not in kept for duty in self._begun(self.published.duties_on(member, when)))
        return has_lost_one or self.is_corrected_by((member, when), new.entries.get((member, when), BLANK))

    def is_news_in(self, new: Published, member: int, when: date) -> bool:
        """Whether she is told if a later version changes that cell. Today's can be both a correction and news."""
        if not self.is_corrected_in(new, member, when):
            return True
        before, after = (
            [duty.as_told for duty in each.duties_on(member, when) if duty.start > self._now and not duty.is_call_out]
            for each in (self.published, new)
        )
        return before != after

    def bars(self, key: Key, entry: Entry) -> bool:
        """Whether only a person may give a cell those duties. Nothing automatic hands out a shift that has begun."""
        if self.holds(*key) or key[1] != self._today:
            return self.is_corrected_by(key, entry)
        new = set(entry.shift_ids).difference(self.published.entries.get(key, BLANK).shift_ids)
        return bool(new & self._begun_today)

    def _begun(self, duties: list[Duty]) -> list[Duty]:
        return [duty for duty in duties if duty.start <= self._now]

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


def _duty_of(entry: Entry, only: Container[int | None] | None = None) -> Entry:
    """Work for another employer is no part of this unit's record. `only` has shifts' ids, and None for other work."""
    shifts = tuple(each for each in entry.shifts if only is None or each.shift in only)
    return Entry(shifts, work=entry.own_work if only is None or None in only else ())
