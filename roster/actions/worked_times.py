"""The times that a clock recorded. They correct the published roster, as an approved report of hours does."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, time
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from roster.actions.amending import correct_cells
from roster.actions.audit import Subject, audit
from roster.actions.cell_duties import DutyEditor
from roster.actions.vacancies import lock_published
from roster.base.refusal import Refusal
from roster.models.accounts import User
from roster.models.entries import BLANK, Draft, Entry, Reason
from roster.models.publishing import Version
from roster.models.units import Membership, Unit
from roster.store.bookings import days_of_leave
from roster.store.duties import Duty, Published
from roster.store.locks import lock_people
from scheduler import words
from scheduler.parts.cells import Times
from scheduler.words import Message, say


class Worked(NamedTuple):
    member: Membership
    date: date  # the roster's, on which the shift begins
    shift: int
    start: time
    end: time
    place: str  # in what was sent, for a refusal to name


@transaction.atomic
def record_worked_times(*, unit: Unit, worked: Sequence[Worked], user: User) -> list[Version]:
    """All of them or none. Each period gets one new version, unless it had those times already."""
    periods = lock_published(unit, min(each.date for each in worked), max(each.date for each in worked))
    lock_people(unit)
    by_period = defaultdict(list)
    for each in worked:
        period = next((period for period in periods if period.start <= each.date <= period.end), None)
        if period is None:
            raise _refusal(each, say("no roster is published for that day"))
        by_period[period].append(each)

    editor = DutyEditor(unit)
    reason = unit.spell(say("Times from the clock."))
    versions = []
    for period, those in by_period.items():
        old = Published(period.versions.latest("number"))
        if cells := _changed_cells(old, those, editor):
            versions.append(correct_cells(published=old, cells=cells, reason=reason, user=user))
            members = {each.member.pk: each.member for each in those}
            _audit(old, Published(versions[-1]), cells, members, user)
    return versions


def _changed_cells(published: Published, worked: Sequence[Worked], editor: DutyEditor) -> Draft:
    on_leave = {member.pk: days_of_leave(member) for member in {each.member for each in worked}}
    cells = Draft()
    for each in worked:
        key = (each.member.pk, each.date)
        entry = cells.get(key) or published.entries.get(key, BLANK)
        if each.shift not in entry.shift_ids or each.date in on_leave[each.member.pk]:
            raise _refusal(each, say("the published roster does not have that duty"))
        cells[key] = _retimed(published, entry, each, editor)
    return {key: entry for key, entry in cells.items() if entry != published.entries[key]}


def _retimed(published: Published, entry: Entry, worked: Worked, editor: DutyEditor) -> Entry:
    times = Times(worked.start, worked.end)
    (given,) = (each for each in entry.shifts if each.shift == worked.shift)
    usual = _duty(published, Entry((given.as_usual,)), worked.date)
    actual = _duty(published, Entry((given.as_usual._replace(times=times),)), worked.date)
    if actual.end <= usual.start or usual.end <= actual.start:
        raise _refusal(worked, say("those times are not during {shift}", shift=usual.in_words))
    if actual.end > timezone.now():
        raise _refusal(worked, say("that time has not come yet"))
    if given.times == times:
        return entry

    retimed = given._replace(times=times, reason=given.reason or _reason(usual, actual))
    shifts = [retimed if each == given else each for each in entry.shifts]
    try:
        return editor.with_shifts(entry, (worked.member.pk, worked.date), shifts)
    except Refusal as refusal:
        raise Refusal(refusal.args[0], field=worked.place) from None


def _duty(published: Published, entry: Entry, day: date) -> Duty:
    return published.duties_for(entry, day)[0]


def _reason(usual: Duty, actual: Duty) -> Reason:
    """It goes by the larger difference."""
    late_start = actual.start - usual.start
    late_end = actual.end - usual.end
    if abs(late_start) > abs(late_end):
        return "came_late" if actual.start > usual.start else "other"
    return "stayed_late" if actual.end > usual.end else "part"


def _audit(old: Published, new: Published, cells: Draft, members: dict[int, Membership], user: User) -> None:
    for pk, member in members.items():
        if days := sorted(day for whose, day in cells if whose == pk):
            before, after = (side.told_of_days(pk, days) for side in (old, new))
            reason = new.version.correction_reason
            audit(user, member.unit, Subject.CORRECTIONS, member, before=before, after=after, reason=reason)


def _refusal(worked: Worked, fault: Message) -> Refusal:
    place = words.joined([worked.member, worked.date])
    return Refusal(say("{fault}. Nothing was saved.", fault=words.at(place, fault)), field=worked.place)
